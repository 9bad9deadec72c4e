(** The first steps of Table 1's first row, where J = 10 and l = 1/100. The residuals of approximate levels can be
    enclosed, and the true levels are then near them. *)

From NLS Require Export Consistency DerivedColumns FixedPoint Table.

(** * The example *)

Notation L := (2 * PI).
Notation h := (2 * L / INR 10).
Notation l := (1 / 100).
Notation v j := (node_profile 10 L j).
Definition node_sine j := sin (INR j * (PI / INR 10)).
Definition source n := sample (- L) h (two_particles_source (1 / 4) L) (INR n * l).

Definition pi_below : Q := 1069028584064966747859680373161870783300 # parts.
Definition sigma_ball := Ball (4309726523630721227244436576872259804 # parts, 0)%Q (1 # parts).
Ltac enclose_closely := Tactic.do_interval (@None R) (@nil R) 150%Z O O false false Interval_helper.itm_naive.

Lemma pi_close : 0 <= PI - Q2R pi_below <= Q2R (1 # parts).
Proof. unfold Q2R. cbn [Qnum Qden pi_below]. let p := eval compute in parts in change parts with p. split; enclose_closely. Qed.

Lemma sigma_holds : holds sigma_ball (sigma h l) /\ 0 <= sigma h l <= 1 / 64.
Proof.
  replace (sigma h l) with (1 / (8 * PI ^ 2)) by (pose proof PI_RGT_0; unfold sigma; simpl; field; lra).
  split; [| split; enclose]. unfold holds, embed. cbn [sigma_ball centre radius fst snd]. rewrite Q2R_integer.
  change (?x, 0) with (RtoC x). rewrite <- RtoC_minus, Cmod_R. unfold Q2R. cbn [Qnum Qden].
  let p := eval compute in parts in change parts with p. apply Rabs_le. split; enclose_closely.
Qed.

Definition sine := stored (fun j =>
  let b := widened (cis_ball parts 50 ((Z.of_nat j # 10) * pi_below)) (1 # parts) in
  rounded parts (Ball (snd (centre b), 0%Q) (radius b))).
Definition square := stored (fun j => product (sine j) (sine j)).
Definition phase n := rounded parts (cis_ball parts 16 (- Z.of_nat n # 200)).
Definition shape := table (fun j m => product (square j) (square m)).
Definition margin := table (fun j m => multiple (1 # 8) (sum (square j) (square m))).
Definition f_of_shape := table (fun j m => sum (shape j m) (multiple (-1) (product (sine j) (sine m)))).
Definition source_shape := table (fun j m => sum (margin j m) (f_of_shape j m)).

Lemma sine_holds j : (j <= 10)%nat -> holds (sine j) (node_sine j) /\ 0 <= node_sine j /\ v j = node_sine j ^ 2.
Proof.
  intros Hj. pose proof PI_RGT_0. pose proof (pos_INR j). pose proof (le_INR _ _ Hj) as Hten. simpl in Hten.
  split; [| split; [apply sin_ge_0; simpl; nra | apply node_profile_sine; lia || lra]].
  unfold sine. rewrite stored_at by assumption. set (b := widened _ _). cbv zeta. apply rounded_holds.
  assert (Hb : holds b (cis (INR j * (PI / INR 10)))).
  { apply (widened_holds _ _ _ _ (cis_holds _ _ _)). eapply Rle_trans; [apply cis_lipschitz |]. pose proof pi_close.
    rewrite Q2R_mult. change (Q2R (Z.of_nat j # 10)) with (IZR (Z.of_nat j) * / 10). rewrite <- INR_IZR_INZ.
    replace (INR 10) with 10 by (simpl; ring). apply Rabs_le. nra. }
  clearbody b. eapply Rle_trans; [| exact Hb]. apply le_of_sqr; [apply Cmod_ge_0 |]. rewrite !Cmod_sqr. unfold node_sine.
  generalize (INR j * (PI / INR 10)). intros x. pose proof (pow2_ge_0 (cos x - Q2R (fst (centre b)))). simpl. rewrite Q2R_integer. lra.
Qed.

Lemma phase_holds n : holds (phase n) (cis (- (2 * PI ^ 2 / L ^ 2) * (INR n * l))).
Proof.
  apply rounded_holds, (holds_eq _ _ _ (cis_holds _ _ _)). f_equal. unfold Q2R. cbn [Qnum Qden].
  rewrite opp_IZR, <- INR_IZR_INZ. field. apply PI_neq0.
Qed.

Lemma power_of_square s : 0 <= s -> power (s ^ 2) (1 - 2 * (1 / 4)) = s.
Proof.
  intros [? | <-]; [| unfold power; destruct Rlt_dec; lra].
  rewrite power_pos by nra. replace (1 - _) with (/ 2) by lra. rewrite Rpower_sqrt by nra. apply sqrt_pow2. lra.
Qed.

Lemma f_of_square s : 0 <= s -> f (1 / 4) (s ^ 2)%R = (s ^ 2 - s)%R.
Proof.
  intros [? | <-]; [| complex_ring]. unfold f, singular.
  rewrite Cmod_real, power_quarter, sqrt_pow2 by nra. complex_field.
Qed.

Section Node.
  Variables j m : nat.
  Hypotheses (Hj : (j <= 10)%nat) (Hm : (m <= 10)%nat).

  Lemma parts_hold : holds (shape j m) (v j * v m)%R /\ holds (margin j m) ((v j + v m) / 8)%R /\
    holds (f_of_shape j m) (v j * v m - node_sine j * node_sine m)%R.
  Proof.
    destruct (sine_holds j Hj) as (? & _ & ->), (sine_holds m Hm) as (? & _ & ->).
    unfold f_of_shape, shape, margin, square. rewrite !table_at, !stored_at by assumption.
    repeat split; formula; unfold Q2R; complex_field.
  Qed.

  Lemma initial_value : exact_level 10 L l O j m = (v j * v m)%R.
  Proof.
    change (exact_level _ _ _ _ _ _) with (cis (- (2 * PI ^ 2 / L ^ 2) * (0 * l)) * (v j * v m)%R)%C.
    unfold cis. rewrite Rmult_0_l, Rmult_0_r, cos_0, sin_0. generalize (v j * v m). intros. complex_ring.
  Qed.

  Lemma f_initial_holds : holds (f_of_shape j m) (f (1 / 4) (exact_level 10 L l O j m)).
  Proof.
    apply (holds_eq _ _ _ (proj2 (proj2 parts_hold))). rewrite initial_value.
    destruct (sine_holds j Hj) as (_ & ? & ->), (sine_holds m Hm) as (_ & ? & ->).
    now rewrite <- Rpow_mult_distr, f_of_square by now apply Rmult_le_pos.
  Qed.

  Lemma source_holds n : holds (product (phase n) (source_shape j m)) (source n j m).
  Proof.
    apply product_holds; [apply phase_holds |]. destruct parts_hold as (_ & ? & ?).
    unfold source_shape. rewrite table_at by assumption. formula. fold (v j) (v m). rewrite <- RtoC_plus. f_equal.
    destruct (sine_holds j Hj) as (_ & ? & ->), (sine_holds m Hm) as (_ & ? & ->). rewrite !power_of_square by assumption.
    field. apply PI_neq0.
  Qed.
End Node.

(** * The start *)

Definition encloses (B : nat -> nat -> ball) (X : level) := at_all_nodes 10 (fun j m => holds (B j m) (X j m)).

(** σh²ΔₕX, which is 2l·ΔₕX. *)
Definition spread (B : nat -> nat -> ball) j m := product sigma_ball
  (sum (multiple (-4) (B j m)) (sum (sum (B (below j) m) (B (above 10 j) m)) (sum (B j (below m)) (B j (above 10 m))))).

Lemma spread_holds B X : encloses B X -> encloses (spread B) (fun j m => (2 * l)%R * laplacian 10 h X j m)%C.
Proof.
  intros H j m Hj Hm. destruct sigma_holds as [? _]. assert (1 <= 10)%nat by lia. pose proof (H j m Hj Hm).
  pose proof (H (below j) m ltac:(auto) Hm). pose proof (H (above 10 j) m ltac:(auto) Hm).
  pose proof (H j (below m) Hj ltac:(auto)). pose proof (H j (above 10 m) Hj ltac:(auto)). cbv beta in *.
  unfold spread. formula. assert (Hh : 0 < h) by (pose proof PI_RGT_0; simpl; lra). revert Hh. generalize h. intros.
  rewrite Q2R_integer. unfold sigma, laplacian. generalize (above 10). intros. complex_field.
Qed.

(** The two starts, by their 2l·D. *)
Definition analytic j m := multiple (1 # 50) (sum (margin j m) (multiple (-1 # 2) (shape j m))).
Definition taylor := spread shape.
Definition before (D : nat -> nat -> ball) := let turn := phase O in table (fun j m =>
  sum (shape j m) (turned (sum (multiple (-1 # 2) (D j m))
    (multiple (1 # 100) (sum (product turn (source_shape j m)) (multiple (-1) (f_of_shape j m))))))).

Lemma shape_holds : encloses shape (exact_level 10 L l O).
Proof. intros j m Hj Hm. rewrite initial_value. exact (proj1 (parts_hold j m Hj Hm)). Qed.

Lemma analytic_holds : encloses analytic (fun j m => (2 * l)%R * sample (- L) h (initial_laplacian L) 0 j m)%C.
Proof.
  intros j m Hj Hm. destruct (parts_hold j m Hj Hm) as (? & ? & _). unfold analytic. formula.
  unfold sample, initial_laplacian, curvature. fold (v j) (v m). generalize (v j) (v m). intros. pose proof PI_RGT_0.
  unfold Q2R. complex_field.
Qed.

Lemma before_holds B D : encloses B (fun j m => (2 * l)%R * D j m)%C ->
  encloses (before B) (start l (1 / 4) (source O) (exact_level 10 L l O) D).
Proof.
  intros HB j m Hj Hm. pose proof (HB j m Hj Hm). pose proof (shape_holds j m Hj Hm). pose proof (f_initial_holds j m Hj Hm).
  pose proof (source_holds j m Hj Hm O). unfold before. cbv beta zeta in *. rewrite table_at by assumption. formula.
  unfold start. generalize (f (1 / 4)) (source O) (exact_level 10 L l O). intros. unfold Q2R. complex_field.
Qed.

(** * A step *)

Definition approximation := nat -> nat -> gaussian.
Definition level_of (V : approximation) : level := fun j m => embed (V j m).
Definition near (r : R) (U : level) (V : approximation) := norm 10 (difference U (level_of V)) <= r.
Definition centres (B : nat -> nat -> ball) : approximation := fun j m => centre (B j m).

Lemma centres_near B X r : encloses B X -> everywhere (fun j m => Qle_bool (radius (B j m)) r) = true -> near (Q2R r) X (centres B).
Proof.
  intros HB H. apply norm_le. intros j m Hj Hm. eapply Rle_trans; [now apply HB |].
  now apply Qle_Rle, Qle_bool_iff, (everywhere_at _ j m H).
Qed.

(** The weights of step n, for d = 2ⁿ⁺³. *)
Definition weight_alpha d := ((1 # 4) + (1 # d))%Q.
Definition weight_beta d := ((1 # 4) - (1 # d))%Q.

(** The residual's terms in the two known levels, and the whole residual. *)
Definition known n d (V1 V0 : approximation) :=
  let turn := phase n in
  let blend := table (fun j m => sum (multiple (weight_beta d) (exactly (V1 j m))) (multiple (1 # 2) (exactly (V0 j m)))) in
  table (fun j m => sum (sum (spread blend j m) (multiple (-1) (turned (exactly (V0 j m)))))
    (multiple (1 # 100) (sum (sum (f_at (V1 j m)) (f_at (V0 j m)))
                             (multiple (-2) (product turn (source_shape j m)))))).
Definition remaining d (Y : nat -> nat -> ball) (V2 : approximation) j m :=
  sum (sum (Y j m) (turned (exactly (V2 j m)))) (multiple (weight_alpha d) (spread (fun j m => exactly (V2 j m)) j m)).

Lemma valid : valid_grid 10 h l.
Proof. pose proof PI_RGT_0. repeat split; simpl; lia || lra. Qed.

Lemma remaining_holds n d V2 V1 V0 : IZR (Zpos d) = 2 ^ (n + 3) -> encloses (remaining d (known n d V1 V0) V2)
  (residual 10 h l (1 / 4) (paper_weights n) (source n) (level_of V2) (level_of V1) (level_of V0)).
Proof.
  intros Hd j m Hj Hm. rewrite (residual_difference_form _ _ _ _ _ _ _ _ _ valid) by assumption.
  unfold remaining, known. cbv zeta. rewrite table_at by assumption. set (blend := table _).
  assert (Hblend : encloses blend (fun j m => Q2R (weight_beta d) * level_of V1 j m + Q2R (1 # 2) * level_of V0 j m)%C).
  { intros p q Hp Hq. unfold blend, level_of. rewrite table_at by assumption. follow. }
  clearbody blend. pose proof (spread_holds _ _ Hblend j m Hj Hm). pose proof (source_holds j m Hj Hm n).
  pose proof (spread_holds (fun j m => exactly (V2 j m)) (level_of V2) (fun _ _ _ _ => exactly_holds _) j m Hj Hm). cbv beta in *.
  formula.
  unfold left_side, difference_form, f_hat, laplacian, level_of, weight_alpha, weight_beta. rewrite Q2R_plus, Q2R_minus.
  cbn [paper_weights alpha beta gamma]. rewrite <- Hd. unfold Q2R. cbn [Qnum Qden]. destruct valid as (_ & Hh & _). revert Hh.
  generalize h (source n) (f (1 / 4)) embed (above 10). intros. pose proof (IZR_lt 0 (Zpos d) eq_refl). complex_field.
Qed.

(** f is Hölder continuous with exponent 1/2, which serves at the zeros along the edges too. *)
Lemma f_holder r (a b : C) : 0 < r <= 1 -> Cmod (a - b)%C <= r ^ 2 -> Cmod (f (1 / 4) a - f (1 / 4) b)%C <= 4 * r.
Proof.
  intros Hr Hab. assert (r ^ 2 <= r) by nra. destruct (Rle_dec (Cmod b) (r ^ 2)).
  - pose proof (modulus_in_disc _ _ _ Hab).
    assert (Hsmall : forall z x, 0 <= x -> Cmod z <= x ^ 2 -> Cmod (singular (1 / 4) z) <= x).
    { intros z x ? ?. rewrite Cmod_singular, <- (power_of_square x) by assumption. apply power_le; lra. }
    pose proof (Hsmall b r ltac:(lra) ltac:(lra)). pose proof (Hsmall a (2 * r) ltac:(lra) ltac:(nra)).
    estimate ((a - b) - singular (1 / 4) a + singular (1 / 4) b)%C; [unfold f; ring | lra].
  - assert (0 < Cmod b) by nra. eapply Rle_trans; [apply f_lipschitz_one_sided, Cmod_gt_0; lra |]. rewrite power_quarter by assumption.
    assert (r <= sqrt (Cmod b)) by (apply le_of_sqr; [apply sqrt_pos | rewrite pow2_sqrt; lra]).
    apply Rle_trans with ((1 + 2 * / r) * r ^ 2); [| replace (_ * r ^ 2) with (r ^ 2 + 2 * r) by (field; lra); lra].
    assert (0 < / sqrt (Cmod b) <= / r) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
    apply Rmult_le_compat; auto using Cmod_ge_0; lra.
Qed.

Notation solves d Y V2 r := (everywhere (fun j m => at_most (r * r) (remaining d Y V2 j m))).

(** A step takes errors of r² to an error of r/10. *)
Lemma step_near n d r U2 U1 U0 V2 V1 V0 : step 10 h l (1 / 4) (paper_weights n) (source n) U2 U1 U0 ->
  solves d (known n d V1 V0) V2 r = true -> IZR (Zpos d) = 2 ^ (n + 3) -> 0 < Q2R r <= 1 / 1000 ->
  near (Q2R r ^ 2) U1 V1 -> near (Q2R r ^ 2) U0 V0 -> near (Q2R r / 10) U2 V2.
Proof.
  intros Hstep Hsolves Hd Hr H1 H0. destruct sigma_holds as [_ Hσ].
  assert (0 < / 2 ^ (n + 3) <= / 8).
  { assert (8 <= 2 ^ (n + 3)) by (rewrite pow_add; pose proof (pow_R1_Rle 2 n); simpl; lra).
    split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra. }
  assert (Hw : 0 <= alpha (paper_weights n) <= 1 / 2 /\ 0 <= beta (paper_weights n) <= 1 / 2 /\ 0 <= gamma (paper_weights n) <= 1 / 2)
    by (cbn [paper_weights alpha beta gamma]; lra).
  assert (Hf : forall U V, near (Q2R r ^ 2) U V -> norm 10 (difference (f_of (1 / 4) U) (f_of (1 / 4) (level_of V))) <= 4 * Q2R r).
  { intros U V Hnear. apply norm_le. intros j m Hj Hm. apply f_holder; [lra | now apply (norm_le_node _ _ _ j m Hnear)]. }
  eapply Rle_trans; [apply (propagation _ _ _ _ _ _ _ _ _ (level_of V2) (level_of V1) (level_of V0) (Q2R (r * r)) _ _ _ _
    valid ltac:(unfold nonnegative; apply (conj (proj1 (proj1 Hw))); lra) Hstep)
    with (2 := H1) (3 := H0) (4 := Hf _ _ H1) (5 := Hf _ _ H0) |].
  - apply norm_le. intros j m Hj Hm.
    apply (at_most_holds _ _ _ (remaining_holds n d V2 V1 V0 Hd j m Hj Hm) (everywhere_at _ j m Hsolves Hj Hm)).
  - rewrite Q2R_mult. revert Hσ Hw Hr. generalize (sigma h l) (paper_weights n) (Q2R r). clear. intros σ w r Hσ Hw Hr.
    pose proof (K_range σ (alpha w) ltac:(lra) ltac:(lra)).
    assert (0 <= σ * alpha w <= 1 / 128 /\ 0 <= σ * (beta w + gamma w) <= 1 / 64) as [? ?] by (split; nra).
    assert (0 <= r ^ 2 <= r / 1000) by nra. assert (0 <= σ * (beta w + gamma w) * r ^ 2 <= r / 64000) by nra.
    apply Rle_trans with (17 / 16 * (r / 12)); [apply Rmult_le_compat |]; lra.
Qed.

(** Nothing is proved of this solver. It iterates X ← i(σαh²ΔₕX + Y) in whole numbers of 1/[parts]. *)
Definition solve d (Y : nat -> nat -> ball) : approximation :=
  let factor := count parts (fst (centre sigma_ball) * weight_alpha d) in
  let side (part : gaussian -> Q) (X : nat -> nat -> Z) j m := (Qnum (part (centre (Y j m))) + Z.shiftr
    (factor * (X (below j) m + X (above 10 j) m + X j (below m) + X j (above 10 m) - 4 * X j m)) 128)%Z in
  let '(re, im) := Nat.iter 25 (fun '(re, im) => (table (fun j m => - side snd im j m)%Z, table (side fst re)))
                              (fun _ _ => 0%Z, fun _ _ => 0%Z) in
  fun j m => (re j m # parts, im j m # parts).
