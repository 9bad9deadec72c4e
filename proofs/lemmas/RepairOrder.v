(** Away from zeros the repair has order 2. Its step is the midpoint rule on V(s) = N₋ₛ(u(t + s)),
    which is as smooth as u and has iV′(0) = iuₜ + f(u). *)

From NLS Require Export Composite Consistency.

Lemma second_quotient_bounded J h a b (F : nat -> R -> C) K j : covers J h a b -> (j <= J)%nat ->
  (forall k x, a <= x <= b -> derivative_at (F k) x (F (S k) x)) -> (forall x, a <= x <= b -> Cmod (F 2%nat x) <= K) ->
  (forall edge, edge = a \/ edge = b -> F 1%nat edge = 0) -> Cmod (second_quotient J a h (F O) j) <= K.
Proof.
  intros Hgrid Hj HF HK Hedge. unfold second_quotient. pose proof Hgrid as (HJ & Hh & _).
  pose proof (node_inside J h a b j Hgrid Hj) as Hx.
  generalize (node_inside J h a b (below j) Hgrid ltac:(auto)) (node_inside J h a b (above J j) Hgrid ltac:(auto)).
  destruct (mirrored_nodes J h a b j Hgrid) as (d & d' & -> & -> & Hd & Hd'). set (x := a + INR j * h) in *. clearbody x.
  assert (Hrest : forall d, d = h \/ d = - h -> a <= x + d <= b -> Cmod (remainder F 1 x d) <= K * h ^ 2 / 2).
  { intros e He Hinside. replace (h ^ 2) with (Rabs e ^ 2) by (rewrite pow2_abs; destruct He as [-> | ->]; ring).
    apply (taylor_remainder F 1); [intros k τ Hτ; apply HF | intros τ Hτ; apply HK]; destruct He as [-> | ->]; nra. }
  intros ?%Hrest ?%Hrest; try lra. estimate ((/ h ^ 2)%R * (remainder F 1 x d + remainder F 1 x d'))%C; [| right; field; lra].
  open_remainders. destruct Hd' as [-> | [-> ->%Hedge]]; complex_field.
Qed.

Lemma laplacian_same J h X Y : (1 <= J)%nat -> same J X Y -> same J (laplacian J h X) (laplacian J h Y).
Proof. intros HJ E j m Hj Hm. unfold laplacian. rewrite !E; auto. Qed.

Lemma laplacian_derivative J h (X : R -> level) X' s j m : (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  at_all_nodes J (fun j m => derivative_at (fun s => X s j m) s (X' j m)) ->
  derivative_at (fun s => laplacian J h (X s) j m) s (laplacian J h X' j m).
Proof.
  intros HJ Hj Hm H.
  assert (E : forall Y, laplacian J h Y j m = (/ (h ^ 2)%R * (neighbour_sum J Y j m + (-4) * Y j m))%C).
  { intros. unfold laplacian, neighbour_sum, Cdiv. generalize (/ (h ^ 2)%R)%C. intros. complex_ring. }
  eapply derivative_ext; [| intros; symmetry; apply E | symmetry; apply E]. unfold neighbour_sum.
  apply derivative_scale. repeat apply derivative_plus; try apply derivative_scale; apply H; auto.
Qed.

Section Order.
  Variables (u : jet) (θ a b least δ : R).
  Hypotheses (Hu : smooth u) (Hfirst : flat 1 a b u) (Hthird : flat 3 a b u) (Hleast : 0 < least) (Hab : a < b).

  Let clear t0 t1 := on_box a b t0 t1 (fun x y t => least <= Cmod (value u x y t)).
  Let nonzero (z : C) : least <= Cmod z -> z <> 0.
  Proof. intros. apply Cmod_gt_0. lra. Qed.

  Lemma laplacian_of_term e : plain e -> exists K, 0 <= K /\ forall J h t0 t j m, covers J h a b -> (j <= J)%nat -> (m <= J)%nat ->
    clear t t -> - δ <= t - t0 <= δ -> Cmod (laplacian J h (sample a h (evaluate u θ t0 e) t) j m) <= K.
  Proof.
    intros He. set (along := fun ax k => Nat.iter k (differentiate θ ax) e).
    destruct (term_bounded u θ Hu least δ (along AlongX 2%nat) Hleast) as (K & ? & HK),
             (term_bounded u θ Hu least δ (along AlongY 2%nat) Hleast) as (K' & ? & HK').
    exists (K + K'). split; [lra |]. intros J h t0 t j m Hgrid Hj Hm Hclear Ht. rewrite laplacian_of_sample.
    pose proof (node_inside J h a b j Hgrid Hj). pose proof (node_inside J h a b m Hgrid Hm).
    set (x := a + INR j * h) in *. set (y := a + INR m * h) in *. assert (t <= t <= t) by lra.
    apply Cmod_plus_le;
      [apply (second_quotient_bounded J h a b (fun k => line AlongX x y t (evaluate u θ t0 (along AlongX k))))
      | apply (second_quotient_bounded J h a b (fun k => line AlongY x y t (evaluate u θ t0 (along AlongY k))))];
      try assumption;
      solve [intros; apply differentiate_correct, nonzero, Hclear; assumption
            | intros; apply HK; auto | intros; apply HK'; auto | intros; now apply (plain_flat u θ Hu a b)].
  Qed.

  Lemma laplacian_second_order : exists K, 0 <= K /\ forall J h t j m, covers J h a b -> (j <= J)%nat -> (m <= J)%nat ->
    Cmod (laplacian J h (sample a h (value u) t) j m - sample a h (delta u 0) t j m)%C <= K * h ^ 2.
  Proof.
    destruct (proj2 Hu 5%nat) as [M HM]. pose proof (bound_nonneg _ _ _ HM). exists (M * (1 + (b - a))). split; [nra |].
    intros J h t j m Hgrid Hj Hm. eapply Rle_trans; [apply (laplacian_error J h a b M); auto using flat_third |].
    destruct Hgrid as (HJ%le_INR & ? & ?). simpl in HJ. apply Rmult_le_compat_r, Rmult_le_compat_l; nra.
  Qed.

  Let unwound k := Nat.iter k (differentiate θ AlongT) (Product (Partial 0 0 0) Turn).

  Lemma power_of_square (z : C) : z <> 0 -> Rpower (Cmod z ^ 2) (- θ) = power (Cmod z) (-2 * θ).
  Proof.
    intros ?%Cmod_gt_0. rewrite power_pos, <- Rpower_pow, Rpower_mult by assumption. f_equal. simpl. ring.
  Qed.

  Lemma unwound_value t d x y : value u x y (t + d) <> 0 ->
    flow (- d) θ (value u x y (t + d)) = evaluate u θ t (unwound 0) x y (t + d).
  Proof.
    intros. cbn - [pow]. rewrite power_of_square by assumption. unfold flow, value. do 2 f_equal. ring.
  Qed.

  Lemma unwound_at_centre t x y : evaluate u θ t (unwound 0) x y t = value u x y t.
  Proof. cbn - [pow]. unfold cis, value. rewrite Rminus_eq_0, Rmult_0_l, cos_0, sin_0. complex_ring. Qed.

  Lemma unwound_slope t x y : value u x y t <> 0 ->
    equation θ u x y t = (Ci * evaluate u θ t (unwound 1) x y t + delta u 0 x y t)%C.
  Proof.
    intros. unfold unwound. cbn [Nat.iter nat_rect differentiate raise speed evaluate]. generalize (modulus_slope AlongT (- θ)). intros e.
    unfold cis, equation, f, singular. rewrite power_of_square, Rminus_eq_0, Rmult_0_l, cos_0, sin_0 by assumption.
    unfold value. complex_ring.
  Qed.

  Lemma defect_second_order : exists K, 0 <= K /\ forall J h l t, covers J h a b -> 0 < l <= δ -> clear (t - l) (t + l) ->
    let level := sample a h (value u) in
    norm J (split_defect J h l θ (sample a h (equation θ u) t) (level (t + l)) (level (t - l))) <= 2 * l * (K * (h ^ 2 + l ^ 2)).
  Proof.
    destruct (term_bounded u θ Hu least δ (unwound 3) Hleast) as (K1 & ? & HK1), laplacian_second_order as (K3 & ? & HK3).
    destruct (laplacian_of_term (unwound 2)) as (K2 & ? & HK2); [do 2 apply plain_in_time; simpl; tauto |].
    exists (K1 + K2 + K3). split; [lra |]. intros J h l t Hgrid Hl Hclear level. pose proof Hgrid as (HJ & Hh & _).
    apply norm_le. intros j m Hj Hm. set (V := fun k s => sample a h (evaluate u θ t (unwound k)) s).
    assert (Hnode : forall s, t - l <= s <= t + l -> at_all_nodes J (fun j m => least <= Cmod (level s j m))).
    { intros s Hs p q Hp Hq. apply Hclear; eauto using node_inside. }
    assert (Hchain : forall k s, t - l <= s <= t + l ->
      at_all_nodes J (fun j m => derivative_at (fun s => V k s j m) s (V (S k) s j m))).
    { intros k s Hs p q Hp Hq. apply (differentiate_correct u θ Hu AlongT t _ _ 0 s (unwound k)), nonzero. now apply Hnode. }
    set (time := remainder (fun k s => V k s j m) 2 t). set (space := remainder (fun k s => laplacian J h (V k s) j m) 1 t).
    assert (Hrest : forall d, d = l \/ d = - l -> Cmod (time d) <= K1 * l ^ 3 / INR (fact 3) /\ Cmod (space d) <= K2 * l ^ 2 / INR (fact 2)).
    { intros d Hd. assert (Hwithin : forall τ, 0 <= τ <= 1 -> t - l <= t + τ * d <= t + l) by (destruct Hd as [-> | ->]; intros; nra).
      replace l with (Rabs d) by (destruct Hd as [-> | ->]; rewrite ?Rabs_Ropp, Rabs_pos_eq; lra).
      split; apply taylor_remainder.
      - intros k τ ?%Hwithin. now apply Hchain.
      - intros τ ?%Hwithin. apply HK1; [now apply Hnode | lra].
      - intros k τ ?%Hwithin. apply laplacian_derivative; auto.
      - intros τ ?%Hwithin. apply HK2; auto; [| lra]. intros x y s ? ? ?. apply Hclear; lra. }
    destruct (Hrest l), (Hrest (- l)); try lra. specialize (HK3 J h t j m Hgrid Hj Hm). fold level in HK3.
    estimate (Ci * (time l - time (- l)%R) + l * (space l + space (- l)%R)
              + (2 * l)%R * (laplacian J h (level t) j m - sample a h (delta u 0) t j m))%C.
    - assert (Hflow : forall d, d = l \/ d = - l -> same J (flow_of (- d) θ (level (t + d))) (V O (t + d))).
      { intros d Hd p q Hp Hq. apply unwound_value, nonzero, Hnode; auto; lra. }
      pose proof (Hflow l ltac:(lra)) as Enext. pose proof (Hflow (- l) ltac:(lra)) as Eold. rewrite Ropp_involutive in Eold.
      transitivity (Ci * (flow_of (- l) θ (level (t + l)%R) j m - flow_of l θ (level (t + - l)%R) j m)
        + l * (laplacian J h (flow_of (- l) θ (level (t + l)%R)) j m + laplacian J h (flow_of l θ (level (t + - l)%R)) j m)
        - 2 * l * sample a h (equation θ u) t j m)%C.
      { unfold split_defect, Rminus. rewrite L_A_five_point, L_C_five_point by assumption.
        generalize (flow_of (- l) θ (level (t + l))) (flow_of l θ (level (t + - l))) (sample a h (equation θ u) t). intros.
        unfold sigma. complex_field. }
      rewrite Enext, Eold, (laplacian_same J h _ _ HJ Enext), (laplacian_same J h _ _ HJ Eold),
        (laplacian_same J h (level t) (V O t)) by (assumption || (intros ? ? ? ?; symmetry; apply unwound_at_centre)).
      replace (sample a h (equation θ u) t j m) with (Ci * V 1%nat t j m + sample a h (delta u 0) t j m)%C
        by (symmetry; apply unwound_slope, nonzero, Hnode; auto; lra).
      unfold time, space. open_remainders. generalize (laplacian J h) (sample a h (delta u 0)). intros. clearbody V. complex_field.
    - factorials. assert (0 <= K1 * l ^ 3 /\ 0 <= K2 * l ^ 3 /\ 0 <= K3 * l ^ 3 /\ 0 <= (K1 + K2) * l * h ^ 2) by (repeat split; nonneg).
      lra.
  Qed.

  Lemma repair_second_order t : clear (t - δ) (t + δ) -> to_second_order a b δ (fun J h l bound =>
    let level := sample a h (value u) in
    norm J (split_defect J h l θ (sample a h (equation θ u) t) (level (t + l)) (level (t - l))) <= 2 * l * bound).
  Proof.
    intros Hclear. destruct defect_second_order as (K & _ & HK). exists K. intros J l HJ Hl.
    apply HK; [now apply covers_square | assumption |]. intros x y s ? ? ?. apply Hclear; lra.
  Qed.

  Lemma start_second_order : 0 < δ -> exists K, 0 <= K /\ forall J h l, covers J h a b -> 0 < l <= δ ->
    let level := sample a h (value u) in
    norm J (difference (start l θ (sample a h (equation θ u) 0) (level 0) (laplacian J h (level 0))) (level (0 - l)))
    <= K * (h ^ 2 + l ^ 2).
  Proof.
    intros Hδ. destruct (proj2 Hu 2%nat) as [M HM], laplacian_second_order as (K & ? & HK). pose proof (bound_nonneg _ _ _ HM).
    exists (M + δ * K). split; [nra |]. intros J h l Hgrid Hl level. apply norm_le. intros j m Hj Hm.
    specialize (HK J h 0 j m Hgrid Hj Hm). fold level in HK. rewrite <- Cmod_opp.
    pose proof (taylor_in_time u Hu 2 M 0 0 0 1 (a + INR j * h) (a + INR m * h) 0 (- l) l HM ltac:(lia) ltac:(lra) ltac:(lra)).
    estimate (remainder (in_time u 0 0 0 (a + INR j * h) (a + INR m * h)) 1 0 (- l)
              + Ci * (l * (laplacian J h (level 0) j m - sample a h (delta u 0) 0 j m)))%C.
    - unfold difference, start. generalize (laplacian J h (level 0) j m). intros. open_remainders.
      unfold level, sample, equation, in_time, value, Rminus. generalize (f θ) (delta u 0). intros. complex_field.
    - factorials. destruct Hgrid as (_ & ? & _).
      assert (0 <= (δ - l) * K * h ^ 2 /\ 0 <= δ * K * l ^ 2 /\ 0 <= M * h ^ 2 /\ 0 <= M * l ^ 2) by (repeat split; nonneg). lra.
  Qed.

  Lemma sum_below_le n (e : nat -> R) c : (forall k, (k < n)%nat -> e k <= c) -> sum_below n e <= INR n * c.
  Proof.
    induction n; intros H; [simpl; lra |]. rewrite S_INR. cbn [sum_below].
    specialize (IHn ltac:(auto)). specialize (H n ltac:(lia)). lra.
  Qed.

  Lemma repair_converges T : 0 <= θ <= 1 / 2 -> 0 < δ -> clear (- δ) T -> to_second_order a b δ (fun J h l bound =>
    let exact n := sample a h (value u) (INR n * l) in let g n := sample a h (equation θ u) (INR n * l) in
    exists U, U O = exact O /\ split_run J h l θ g (start l θ (g O) (exact O) (laplacian J h (exact O))) U /\
      until_time l T (fun n => h * weighted_distance J (U n) (exact n) <= bound)).
  Proof.
    intros Hθ Hδ Hclear. destruct defect_second_order as (K & ? & HK), (start_second_order Hδ) as (K' & ? & HK').
    pose proof (Rpower_gt_0 least (-2 * θ)).
    exists (exp ((T + δ) * Rpower least (-2 * θ)) * (b - a) * (K' + 2 * T * K)). intros J l HJ Hl h exact g.
    pose proof (covers_square J a b HJ Hab) as Hcovers. change ((b - a) / INR J) with h in Hcovers. pose proof Hcovers as (_ & Hh & Hwidth).
    assert (Hgrid : valid_grid J h l) by (repeat split; auto; lra). set (before := start _ _ _ _ _).
    destruct (forced_split_run_exists J h l θ g before (exact O) Hgrid) as (U & Hinitial & Hrun).
    exists U. do 2 (split; [assumption |]). intros N HN. pose proof (pos_INR N). pose proof (pos_INR J).
    assert (Htime : forall n, (n <= N)%nat -> 0 <= INR n * l <= T) by (intros n ?%le_INR; pose proof (pos_INR n); nra).
    set (small := h ^ 2 + l ^ 2). assert (0 <= small) by (unfold small; nra).
    assert (Hweighted : forall X c, norm J X <= c -> weighted_norm J X <= INR J * c).
    { intros X c ?. destruct (weighted_against_max J X HJ). nra. }
    apply Rle_trans with (h * (exp ((T + δ) * Rpower least (-2 * θ)) * (INR J * (K' * small) + T * (2 * INR J * K * small))));
      [apply Rmult_le_compat_l; [lra |] | replace (b - a) with (INR J * h) by lra; lra].
    eapply Rle_trans; [apply (split_run_error J h l θ g before U (sample a h (value u) (0 - l)) exact least N); auto |].
    { intros j m Hj Hm. specialize (Htime N (le_n _)). apply Hclear; eauto using node_inside. lra. }
    { intros n ?%Htime j m Hj Hm. apply Hclear; eauto using node_inside. lra. }
    eapply Rle_trans; [apply Rmult_le_compat_l; [left; apply exp_pos |]
      | apply Rmult_le_compat_r; [assert (0 <= T) by nra; apply Rplus_le_le_0_compat; nonneg | apply exp_le; nra]].
    apply Rplus_le_compat; [apply Rmax_lub; apply Hweighted |].
    - unfold before, exact, g. cbn [INR]. rewrite Rmult_0_l. now apply HK'.
    - rewrite Hinitial. eapply Rle_trans; [now apply distance_of_same | nra].
    - eapply Rle_trans; [apply (sum_below_le _ _ (INR J * (2 * l * (K * small)))) |].
      + intros n Hn. apply Hweighted. pose proof (Htime n ltac:(lia)). pose proof (Htime (S n) Hn) as Hnext.
        replace (previous _ exact n) with (sample a h (value u) (INR n * l - l))
          by (unfold exact; destruct n; cbn [previous]; f_equal; rewrite ?S_INR; simpl; ring).
        unfold exact. rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l in *. apply HK; auto. intros x y s ? ? ?. apply Hclear; lra.
      + assert (0 <= (T - INR N * l) * INR J * K * small) by nonneg. lra.
  Qed.
End Order.
