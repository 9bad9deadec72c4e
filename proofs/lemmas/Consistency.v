(** The truncation error of a smooth function, by Taylor's theorem, at every node. *)

From NLS Require Export Calculus RepairError.

(** The grid of J cells of width h covers [a, b]. *)
Definition covers J (h a b : R) := (1 <= J)%nat /\ 0 < h /\ b = a + INR J * h.

Lemma covers_square J a b : (1 <= J)%nat -> a < b -> covers J ((b - a) / INR J) a b.
Proof.
  intros HJ ?. assert (0 < INR J) by (apply lt_0_INR; lia).
  repeat split; [assumption | apply Rdiv_lt_0_compat | field]; lra.
Qed.

Lemma node_inside J h a b j : covers J h a b -> (j <= J)%nat -> a <= a + INR j * h <= b.
Proof. intros (_ & ? & ->) ?%le_INR. pose proof (pos_INR j). nra. Qed.

(** A node's neighbours lie on opposite sides of it, or coincide if it is an end. *)
Lemma mirrored_nodes J h a b j : covers J h a b -> let x := a + INR j * h in
  exists d d', a + INR (below j) * h = x + d /\ a + INR (above J j) * h = x + d' /\
    (d = h \/ d = - h) /\ (d' = - d \/ d' = d /\ (x = a \/ x = b)).
Proof.
  intros (HJ & _ & ->) x. unfold x, below, above.
  index_cases; [exists h, h | exists (- h), (- h) | exists (- h), h]; subst;
    rewrite ?minus_INR, ?plus_INR by lia; cbn [INR]; lra.
Qed.

Definition second_quotient J (a h : R) (F : R -> C) j :=
  ((F (a + INR (below j) * h)%R - 2 * F (a + INR j * h)%R + F (a + INR (above J j) * h)%R) / (h ^ 2)%R)%C.

Lemma laplacian_of_sample J a h (u : function) t j m : laplacian J h (sample a h u t) j m =
  (second_quotient J a h (fun x => u x (a + INR m * h)%R t) j
   + second_quotient J a h (fun y => u (a + INR j * h)%R y t) m)%C.
Proof. reflexivity. Qed.

(** At an end the odd terms add up where they would cancel, so they must vanish there. *)
Lemma second_quotient_expansion J h a b (F : nat -> R -> C) M j : covers J h a b ->
  (forall k, derivative (F k) (F (S k))) -> (forall x, Cmod (F 5%nat x) <= M) ->
  (forall edge, edge = a \/ edge = b -> F 1%nat edge = 0 /\ F 3%nat edge = 0) ->
  let x := a + INR j * h in
  Cmod (second_quotient J a h (F O) j - F 2%nat x - (h ^ 2 / 12)%R * F 4%nat x)%C <= M * h ^ 3 / 60.
Proof.
  intros Hgrid HF HM Hedge x. unfold second_quotient.
  destruct (mirrored_nodes J h a b j Hgrid) as (d & d' & -> & -> & Hd & Hd'). fold x in Hd' |- *.
  destruct Hgrid as (_ & Hh & _). clearbody x.
  pose proof (taylor_everywhere F 4 x d h M HF HM ltac:(lra) Hd).
  pose proof (taylor_everywhere F 4 x d' h M HF HM ltac:(lra) ltac:(lra)).
  estimate ((/ h ^ 2)%R * (remainder F 4 x d + remainder F 4 x d'))%C; [| factorials; right; field; lra].
  open_remainders. destruct Hd' as [-> | [-> [-> ->]%Hedge]], Hd as [-> | ->]; complex_field.
Qed.

Definition third_vanishes (a b : R) u (t : R) := forall edge z, edge = a \/ edge = b -> a <= z <= b ->
  partial u 3 0 0 edge z t = 0 /\ partial u 0 3 0 z edge t = 0.

Lemma flat_third a b u t : flat 3 a b u -> third_vanishes a b u t.
Proof. intros H edge z ? _. now apply H. Qed.

Section Node.
  Variables (J : nat) (h a b M : R) (u : jet) (j m : nat).
  Hypotheses (Hgrid : covers J h a b) (Hu : smooth u) (HM : bounded_to_order 5 M u) (Hflat : flat 1 a b u).
  Hypotheses (Hj : (j <= J)%nat) (Hm : (m <= J)%nat).
  Let x := a + INR j * h.
  Let y := a + INR m * h.

  Definition space_remainder t := (laplacian J h (sample a h (value u) t) j m - delta u 0 x y t
    - (h ^ 2 / 12)%R * (partial u 4 0 0 x y t + partial u 0 4 0 x y t))%C.

  Lemma space_expansion t : third_vanishes a b u t -> Cmod (space_remainder t) <= M * h ^ 3 / 30.
  Proof.
    intros Hthird. pose proof (node_inside J h a b j Hgrid Hj). pose proof (node_inside J h a b m Hgrid Hm).
    eapply bound_by; [eapply Cmod_plus_le;
      [apply (second_quotient_expansion J h a b (fun k x => partial u k 0 0 x y t) M j Hgrid)
      | apply (second_quotient_expansion J h a b (fun k y => partial u 0 k 0 x y t) M m Hgrid)] | | lra];
      try (intros; apply HM; lia).
    - intros k s. now apply along_x.
    - intros edge Hedge. split; [now apply Hflat | now apply Hthird].
    - intros k s. now apply along_y.
    - intros edge Hedge. split; [now apply Hflat | now apply Hthird].
    - unfold space_remainder, delta, value. rewrite laplacian_of_sample. fold x y. ring.
  Qed.

  Lemma laplacian_error t : third_vanishes a b u t ->
    Cmod (laplacian J h (sample a h (value u) t) j m - delta u 0 x y t)%C <= M * (1 + h) * h ^ 2.
  Proof.
    intros Hspace%space_expansion. destruct Hgrid as (_ & ? & _). pose proof (bound_nonneg _ _ _ HM).
    estimate (space_remainder t + (h ^ 2 / 12)%R * (partial u 4 0 0 x y t + partial u 0 4 0 x y t))%C.
    - unfold space_remainder. ring.
    - assert (0 <= M * h ^ 2) by nonneg. nra.
  Qed.

  Variables (l θ t : R) (w : triple).
  Hypotheses (Hl : 0 < l) (Hw : barycentric w).
  Hypothesis Hthird : forall s, t - l <= s <= t + l -> third_vanishes a b u s.

  (** What f̂ adds to f(u), as it is centred at t − l/2. *)
  Let lag := (f θ (value u x y (t - l)) - f θ (value u x y t))%C.
  Let linear_remainder := (truncation J a h l θ w u t j m - principal_terms 1 h l w u x y t - (1 / 2)%R * lag)%C.

  Lemma linear_expansion : Cmod linear_remainder <= 2 / 3 * M * (l ^ 3 + h ^ 3).
  Proof.
    destruct Hw as ((Hα & Hβ & Hγ) & Hsum). pose proof Hgrid as (_ & Hh & _). pose proof (bound_nonneg _ _ _ HM).
    set (rest := fun a b n d => remainder (in_time u a b 0 x y) n t d).
    assert (Hrest : forall a b n d, (a + b + n < 5)%nat -> d = l \/ d = - l ->
      Cmod (rest a b n d) <= M * l ^ S n / INR (fact (S n))).
    { intros. apply (taylor_in_time u Hu 5); auto; lia || lra. }
    set (level := fun d => (space_remainder (t + d) + rest 2 0 2 d + rest 0 2 2 d
                            + (h ^ 2 / 12)%R * (rest 4 0 0 d + rest 0 4 0 d))%C%nat).
    assert (Hlevel : forall d, d = l \/ d = - l -> Cmod (level d) <= M * (h ^ 3 / 30 + l ^ 3 / 3 + h ^ 2 * l / 6)).
    { intros d Hd. pose proof (space_expansion (t + d) (Hthird (t + d) ltac:(lra))).
      pose proof (Hrest 2 0 2 d ltac:(lia) Hd)%nat. pose proof (Hrest 0 2 2 d ltac:(lia) Hd)%nat.
      pose proof (Hrest 4 0 0 d ltac:(lia) Hd)%nat. pose proof (Hrest 0 4 0 d ltac:(lia) Hd)%nat.
      eapply Rle_trans; [unfold level; triangle | factorials; lra]. }
    pose proof (Hlevel l ltac:(lra)). pose proof (Hlevel (- l) ltac:(lra)).
    pose proof (space_expansion t (Hthird t ltac:(lra))).
    pose proof (Hrest 0 0 3 l ltac:(lia) ltac:(lra))%nat. pose proof (Hrest 0 0 3 (- l)%R ltac:(lia) ltac:(lra))%nat.
    estimate (Ci * ((/ (2 * l))%R * (rest 0 0 3 l - rest 0 0 3 (- l)%R))
              + alpha w * level l + beta w * space_remainder t + gamma w * level (- l)%R)%C%nat.
    - unfold linear_remainder, truncation, difference, left_side, difference_form.
      replace (laplacian J h _ j m) with (alpha w * laplacian J h (sample a h (value u) (t + l)) j m
        + beta w * laplacian J h (sample a h (value u) t) j m
        + gamma w * laplacian J h (sample a h (value u) (t - l)) j m)%C by (unfold laplacian, Cdiv; ring).
      unfold level, space_remainder, rest, lag, Rminus.
      generalize (laplacian J h (sample a h (value u) (t + l)) j m) (laplacian J h (sample a h (value u) t) j m)
        (laplacian J h (sample a h (value u) (t + - l)) j m). intros next now old.
      open_remainders. unfold f_hat, sample, equation, principal_terms, delta, value, in_time. fold x y.
      generalize (f θ). intros F. replace (beta w) with (1 - alpha w - gamma w) by lra. complex_field.
    - factorials. replace (/ (2 * l) * _) with (M * l ^ 3 / 24) by (field; lra).
      assert (0 <= M * l ^ 3 /\ 0 <= M * h ^ 3 /\ 0 <= M * h ^ 2 * l) as (? & ? & ?) by (repeat split; nonneg).
      assert (0 <= M * (h + l) * (h - l) ^ 2) by (apply Rmult_le_pos; [nonneg | apply pow2_ge_0]).
      assert (0 <= M * h * l ^ 2) by nonneg.
      assert (0 <= beta w * (M * l ^ 3 / 3 + M * h ^ 2 * l / 6)) by (apply Rmult_le_pos; lra).
      replace (alpha w) with (1 - beta w - gamma w) by lra. lra.
  Qed.

  Lemma principal_expansion F : smooth F -> bounded_to_order 3 M F ->
    (forall s, t - l <= s <= t + l -> value F x y s = f θ (value u x y s)) ->
    Cmod (truncation J a h l θ w u t j m - corrected_principal_part h l w u F x y t)%C <= M * (l ^ 3 + h ^ 3).
  Proof.
    intros HF HMF E. pose proof linear_expansion. pose proof Hgrid as (_ & Hh & _). pose proof (bound_nonneg _ _ _ HM).
    pose proof (taylor_in_time F HF 3 M 0 0 0 2 x y t (- l) l HMF ltac:(lia) ltac:(lra) ltac:(lra)).
    estimate (linear_remainder + (1 / 2)%R * remainder (in_time F 0 0 0 x y) 2 t (- l))%C.
    - unfold linear_remainder, lag, corrected_principal_part. rewrite <- !E by lra. open_remainders.
      generalize (truncation J a h l θ w u t j m) (principal_terms 1 h l w u x y t). intros.
      unfold in_time, value, Rminus. complex_field.
    - factorials. assert (0 <= M * l ^ 3 /\ 0 <= M * h ^ 3) by (split; nonneg). lra.
  Qed.

  Lemma second_order_if slope : h <= 1 -> l <= h ^ 2 -> 0 <= slope -> Cmod lag <= slope * l ->
    Cmod (truncation J a h l θ w u t j m) <= (6 * M + slope / 2) * h ^ 2.
  Proof.
    intros Hsmall Hstep Hslope Hlag. pose proof linear_expansion. destruct Hw as ((Hα & Hβ & Hγ) & Hsum).
    pose proof Hgrid as (_ & Hh & _). pose proof (bound_nonneg _ _ _ HM).
    assert (Hdelta : forall c, (c <= 3)%nat -> Cmod (delta u c x y t) <= M + M) by (intros; unfold delta; triangle).
    pose proof (Hdelta 1%nat ltac:(lia)). pose proof (Hdelta 2%nat ltac:(lia)).
    estimate (linear_remainder + (1 / 2)%R * lag + Ci * ((l ^ 2 / 6)%R * partial u 0 0 3 x y t)
      + l * (alpha w * delta u 1 x y t - gamma w * delta u 1 x y t) + ((alpha w + gamma w) / 2 * l ^ 2)%R * delta u 2 x y t
      + (h ^ 2 / 12)%R * (partial u 4 0 0 x y t + partial u 0 4 0 x y t))%C.
    - unfold linear_remainder, principal_terms. rewrite Rmult_1_l, (RtoC_mult (_ - _) l), RtoC_minus. ring.
    - assert (h ^ 2 <= 1) by nra. assert (l ^ 2 <= l) by nra. assert (l ^ 3 <= l) by nra. assert (h ^ 3 <= h ^ 2) by nra.
      assert ((alpha w + gamma w) * (2 * l + l ^ 2) <= 3 * l) by nra.
      assert (0 <= M * (6 * h ^ 2 - 2 / 3 * (l ^ 3 + h ^ 3) - l ^ 2 / 6 - (alpha w + gamma w) * (2 * l + l ^ 2) - h ^ 2 / 6))
        by (apply Rmult_le_pos; lra).
      pose proof (Rmult_le_compat_l slope _ _ Hslope Hstep). lra.
  Qed.
End Node.

Lemma principal_part_bound J a b l θ w u F M t : (1 <= J)%nat -> a < b -> 0 < l -> barycentric w ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u -> flat 3 a b u ->
  smooth F -> bounded_to_order 3 M F ->
  on_box a b (t - l) (t + l) (fun x y t => value F x y t = f θ (value u x y t)) ->
  let h := (b - a) / INR J in
  norm J (difference (truncation J a h l θ w u t) (sample a h (corrected_principal_part h l w u F) t))
  <= M * (l ^ 3 + h ^ 3).
Proof.
  intros HJ Hab Hl Hw Hu HM Hfirst Hthird HF HMF E h. pose proof (covers_square J a b HJ Hab) as Hgrid.
  apply norm_le. intros j m Hj Hm. apply (principal_expansion J h a b); auto using flat_third.
  intros. apply E; eauto using node_inside.
Qed.

Lemma change_in_time u M a b c x y t l : smooth u -> bounded_to_order 5 M u -> (a + b + c < 5)%nat -> 0 < l ->
  Cmod (partial u a b c x y (t - l) - partial u a b c x y t)%C <= M * l.
Proof.
  intros Hu HM ? ?. eapply bound_by; [apply (taylor_in_time u Hu 5 M a b c 0 x y t (- l) l HM); lia || lra | | simpl; lra].
  open_remainders. unfold in_time, Rminus. complex_field.
Qed.

Lemma f_lipschitz_one_sided θ (a b : C) : 0 <= θ <= 1 / 2 -> b <> 0 ->
  Cmod (f θ a - f θ b)%C <= (1 + 2 * power (Cmod b) (-2 * θ)) * Cmod (a - b)%C.
Proof.
  intros Hθ Hb. pose proof (gap_one_sided θ a b Hθ Hb) as Hgap. rewrite <- Cmod_R, <- Cmod_mult in Hgap.
  pose proof (power_nonneg (Cmod b) (-2 * θ)). pose proof (Rle_refl (Cmod (a - b)%C)). unfold f, singular.
  set (A := power (Cmod a) _) in *. set (B := power (Cmod b) _) in *.
  estimate ((a - b) - B * (a - b) - a * (A - B)%R)%C; [complex_ring | lra].
Qed.

Lemma order_with_source J a b l θ w u M least t : (1 <= J)%nat -> a < b -> barycentric w -> 0 <= θ <= 1 / 2 ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u -> flat 3 a b u ->
  0 < least -> on_box a b t t (fun x y t => least <= Cmod (value u x y t)) ->
  let h := (b - a) / INR J in h <= 1 -> 0 < l <= h ^ 2 ->
  norm J (truncation J a h l θ w u t) <= (7 + Rpower least (-2 * θ)) * M * h ^ 2.
Proof.
  intros HJ Hab Hw Hθ Hu HM Hfirst Hthird Hleast Hclear h Hh [Hl Hstep].
  pose proof (covers_square J a b HJ Hab) as Hgrid. fold h in Hgrid.
  pose proof (bound_nonneg _ _ _ HM). pose proof (Rpower_gt_0 least (-2 * θ)).
  apply norm_le. intros j m Hj Hm. eapply Rle_trans;
    [apply (second_order_if J h a b M) with (slope := (1 + 2 * Rpower least (-2 * θ)) * M); auto using flat_third; [nra |]
    | assert (0 <= M * h ^ 2) by nra; lra].
  specialize (Hclear _ _ t (node_inside _ _ _ _ _ Hgrid Hj) (node_inside _ _ _ _ _ Hgrid Hm) ltac:(lra)). cbv beta in Hclear.
  eapply Rle_trans; [apply f_lipschitz_one_sided, Cmod_gt_0; lra |]. rewrite Rmult_assoc.
  set (size := Cmod (value u _ _ t)) in *. pose proof (power_nonneg size (-2 * θ)). rewrite power_pos in * by lra.
  pose proof (Rpower_antitone least size (-2 * θ) ltac:(lra) ltac:(lra)).
  apply Rmult_le_compat; [lra | apply Cmod_ge_0 | lra | apply change_in_time; auto; lia].
Qed.

(** * A solution needs no hypothesis on its third normal derivative, or on f *)

Lemma below_every_multiple x K reach : 0 < reach -> (forall d, 0 < d <= reach -> x <= K * d) -> x <= 0.
Proof.
  intros Hreach H. apply Rnot_lt_le. intros Hx. assert (0 < K) by (specialize (H reach); nra).
  specialize (H (Rmin reach (x / (2 * K)))). pose proof (Rmin_l reach (x / (2 * K))).
  pose proof (Rmin_r reach (x / (2 * K))) as Hhalf%Rcomplements.Rle_div_r; [| lra].
  assert (0 < Rmin reach (x / (2 * K))) by (apply Rmin_pos, Rdiv_lt_0_compat; lra). lra.
Qed.

(** Near an edge u moves by O(d²), and so does f(u) = −iuₜ − Δu. So the normal derivative of iuₜ + Δu vanishes. *)
Lemma third_derivative_in_x θ a b u M edge z t : a < b -> 0 <= θ <= 1 / 2 ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u -> edge = a \/ edge = b ->
  (forall x, a <= x <= b -> equation θ u x z t = 0) -> value u edge z t <> 0 -> partial u 3 0 0 edge z t = 0.
Proof.
  intros Hab Hθ Hu HM Hflat Hedge Hsolves Hnonzero. apply Cmod_eq_0, Rle_antisym; [| apply Cmod_ge_0].
  pose proof (power_nonneg (Cmod (value u edge z t)) (-2 * θ)).
  apply (below_every_multiple _ ((2 + power (Cmod (value u edge z t)) (-2 * θ)) * M) (b - a)); [lra |]. intros size Hsize.
  assert (exists d, (d = size \/ d = - size) /\ a <= edge + d <= b) as (d & Hd & Hinside)
    by (destruct Hedge; [exists size | exists (- size)]; lra).
  set (rest := fun p q c => remainder (fun k x => partial u (k + p) q c x z t) 1 edge d).
  assert (Hrest : forall p q c, (p + q + c <= 3)%nat -> Cmod (rest p q c) <= M * size ^ 2 / 2).
  { intros. apply (taylor_everywhere _ 1); [intros k s; now apply along_x | intros; apply HM; lia | lra | assumption]. }
  assert (Hf : Cmod (f θ (value u (edge + d) z t) - f θ (value u edge z t))%C
               <= (1 + 2 * power (Cmod (value u edge z t)) (-2 * θ)) * (M * size ^ 2 / 2)).
  { eapply Rle_trans; [now apply f_lipschitz_one_sided | apply Rmult_le_compat_l; [lra |]].
    eapply bound_by; [apply (Hrest O O O); lia | | lra]. unfold rest, value. open_remainders. cbn [Nat.add].
    rewrite (proj1 (Hflat edge z t Hedge)). complex_field. }
  apply Rmult_le_reg_l with size; [lra |].
  replace (size * Cmod _) with (Cmod (d * partial u 3 0 0 edge z t)%C)
    by (rewrite Cmod_mult, Cmod_R; destruct Hd as [-> | ->]; rewrite ?Rabs_Ropp, Rabs_pos_eq; lra).
  pose proof (Hrest 0 0 1 ltac:(lia))%nat. pose proof (Hrest 2 0 0 ltac:(lia))%nat. pose proof (Hrest 0 2 0 ltac:(lia))%nat.
  rewrite <- Cmod_opp.
  estimate (Ci * rest 0 0 1 + rest 2 0 0 + rest 0 2 0 + (f θ (value u (edge + d)%R z t) - f θ (value u edge z t)))%C%nat; [| lra].
  apply eq_of_Cminus. transitivity (equation θ u edge z t - equation θ u (edge + d)%R z t)%C;
    [| rewrite !Hsolves by lra; ring].
  unfold rest, equation, delta. open_remainders. cbn [Nat.add]. generalize (f θ). intros F.
  rewrite (proj1 (flat_in_time u Hu a b edge z t 1 Hflat Hedge)), (flat_along_edge u Hu a b edge z t 2 Hflat Hedge).
  complex_field.
Qed.

Definition transposed (u : jet) := {| partial := fun a b c x y t => partial u b a c y x t |}.

Lemma third_derivative_of_solution θ a b u M t0 t1 t : a < b -> 0 <= θ <= 1 / 2 ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u ->
  on_box a b t0 t1 (fun x y t => equation θ u x y t = 0) -> on_edges a b t0 t1 (fun x y t => value u x y t <> 0) ->
  t0 <= t <= t1 -> third_vanishes a b u t.
Proof.
  intros Hab Hθ Hu HM Hflat Hsolves Hnonzero Ht edge z Hedge Hz. split.
  - apply (third_derivative_in_x θ a b u M); auto. apply Hnonzero; auto; lra.
  - apply (third_derivative_in_x θ a b (transposed u) M); auto.
    + split.
      * intros p q c x y s. destruct (proj1 Hu q p c y x s) as (? & ? & ?). auto.
      * intros n. destruct (proj2 Hu n) as [B HB]. exists B. intros p q c x y s ?. apply HB. lia.
    + intros p q c x y s ?. apply HM. lia.
    + intros e y s He. now apply and_comm, Hflat.
    + intros x Hx. rewrite <- (Hsolves z x t) by assumption. unfold equation, delta, value. cbn [transposed partial]. ring.
    + apply Hnonzero; auto; lra.
Qed.

Lemma order_of_solution J a b l θ w u M t : (1 <= J)%nat -> a < b -> barycentric w -> 0 <= θ <= 1 / 2 ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u ->
  on_box a b (t - l) (t + l) (fun x y t => equation θ u x y t = 0) ->
  on_edges a b (t - l) (t + l) (fun x y t => value u x y t <> 0) ->
  let h := (b - a) / INR J in h <= 1 -> 0 < l <= h ^ 2 ->
  norm J (truncation J a h l θ w u t) <= 8 * M * h ^ 2.
Proof.
  intros HJ Hab Hw Hθ Hu HM Hflat Hsolves Hnonzero h Hh [Hl Hstep].
  pose proof (covers_square J a b HJ Hab) as Hgrid. fold h in Hgrid. pose proof (bound_nonneg _ _ _ HM).
  apply norm_le. intros j m Hj Hm. eapply Rle_trans;
    [apply (second_order_if J h a b M) with (slope := 3 * M); auto; [| lra |] | assert (0 <= M * h ^ 2) by nra; lra].
  { intros s. now apply (third_derivative_of_solution θ a b u M). }
  pose proof (node_inside _ _ _ _ _ Hgrid Hj). pose proof (node_inside _ _ _ _ _ Hgrid Hm).
  set (x := a + INR j * h) in *. set (y := a + INR m * h) in *.
  set (change := fun p q c => (partial u p q c x y (t - l)%R - partial u p q c x y t)%C).
  assert (Cmod (change 0 0 1)%nat <= M * l /\ Cmod (change 2 0 0)%nat <= M * l /\ Cmod (change 0 2 0)%nat <= M * l)
    as (? & ? & ?) by (repeat split; apply change_in_time; auto).
  rewrite <- Cmod_opp. estimate (Ci * change 0 0 1 + change 2 0 0 + change 0 2 0)%C%nat; [| lra].
  apply eq_of_Cminus. transitivity (equation θ u x y t - equation θ u x y (t - l)%R)%C;
    [unfold equation, delta, change | rewrite !Hsolves by lra]; ring.
Qed.

(** * The barycentre of three levels *)

Lemma barycentre_expansion w u M x y t l : barycentric w -> smooth u -> bounded_to_order 2 M u -> 0 < l ->
  Cmod (alpha w * value u x y (t + l)%R + beta w * value u x y t + gamma w * value u x y (t - l)%R
        - value u x y t - ((alpha w - gamma w) * l)%R * partial u 0 0 1 x y t)%C <= M * l ^ 2 / 2.
Proof.
  intros ((? & ? & ?) & Hsum) Hu HM Hl. pose proof (bound_nonneg _ _ _ HM).
  pose proof (taylor_in_time u Hu 2 M 0 0 0 1 x y t l l HM ltac:(lia) ltac:(lra) ltac:(lra)).
  pose proof (taylor_in_time u Hu 2 M 0 0 0 1 x y t (- l) l HM ltac:(lia) ltac:(lra) ltac:(lra)).
  estimate (alpha w * remainder (in_time u 0 0 0 x y) 1 t l + gamma w * remainder (in_time u 0 0 0 x y) 1 t (- l))%C.
  - open_remainders. unfold in_time, value, Rminus. replace (beta w) with (1 - alpha w - gamma w) by lra. complex_field.
  - factorials. assert (0 <= beta w * (M * l ^ 2)) by nonneg. replace (alpha w) with (1 - beta w - gamma w) by lra. lra.
Qed.

Lemma midpoint_second_order u M x y t l : smooth u -> bounded_to_order 2 M u -> 0 < l ->
  Cmod ((value u x y (t + l)%R + value u x y (t - l)%R) / 2 - value u x y t)%C <= M * l ^ 2 / 2.
Proof.
  intros. eapply bound_by; [apply (barycentre_expansion midpoint u M x y t l); auto | complex_field | lra].
  repeat split; simpl; lra.
Qed.
