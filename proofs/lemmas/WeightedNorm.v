(** The weighted norm, and what L_A, L_B and L_C do to it. *)

From NLS Require Export Repair.

Lemma grid_sum_le J a b : at_all_nodes J (fun j m => a j m <= b j m) -> grid_sum J a <= grid_sum J b.
Proof. intros H. do 2 (apply line_sum_le; intros). now apply H. Qed.

Lemma line_sum_scale J c a : line_sum J (fun j => c * a j) = c * line_sum J a.
Proof. unfold line_sum. rewrite <- sum_scale. apply sum_eq. intros. ring. Qed.

Lemma grid_sum_scale J c a : grid_sum J (fun j m => c * a j m) = c * grid_sum J a.
Proof. unfold grid_sum. rewrite <- line_sum_scale. apply line_sum_ext. intros. apply line_sum_scale. Qed.

Lemma mass_nonneg J X : 0 <= mass J X.
Proof. pose proof (norm_le_mass J X). nra. Qed.

Lemma mass_same J X Y : same J X Y -> mass J X = mass J Y.
Proof. intros E. rewrite !mass_as_sum. apply grid_sum_ext. intros. now rewrite E. Qed.

Lemma weighted_nonneg J X : 0 <= weighted_norm J X.
Proof. apply sqrt_pos. Qed.

Lemma weighted_sqr J X : weighted_norm J X ^ 2 = mass J X.
Proof. apply pow2_sqrt, mass_nonneg. Qed.

Lemma weighted_same J X Y : same J X Y -> weighted_norm J X = weighted_norm J Y.
Proof. intros E. unfold weighted_norm. f_equal. now apply mass_same. Qed.

Lemma weighted_of_mass J X Y c :
  0 <= c -> mass J X <= c ^ 2 * mass J Y -> weighted_norm J X <= c * weighted_norm J Y.
Proof.
  intros. apply le_of_sqr; [apply Rmult_le_pos; auto using weighted_nonneg |].
  now rewrite Rpow_mult_distr, !weighted_sqr.
Qed.

Lemma weighted_le J (X Y : level) c : 0 <= c ->
  at_all_nodes J (fun j m => Cmod (X j m) <= c * Cmod (Y j m)) -> weighted_norm J X <= c * weighted_norm J Y.
Proof.
  intros Hc H. apply weighted_of_mass; [assumption |]. rewrite !mass_as_sum, <- grid_sum_scale.
  apply grid_sum_le. intros j m Hj Hm. rewrite <- Rpow_mult_distr. apply pow_incr. auto using Cmod_ge_0.
Qed.

(** Minkowski's inequality, from (y + z)² ≤ (p + q)(y²/p + z²/q). *)
Lemma weighted_sum_le J (X Y Z : level) :
  at_all_nodes J (fun j m => Cmod (X j m) <= Cmod (Y j m) + Cmod (Z j m)) ->
  weighted_norm J X <= weighted_norm J Y + weighted_norm J Z.
Proof.
  intros H. apply le_epsilon. intros ε Hε.
  pose proof (weighted_nonneg J Y). pose proof (weighted_nonneg J Z).
  set (p := weighted_norm J Y + ε / 2). set (q := weighted_norm J Z + ε / 2).
  assert (Hp : 0 < p /\ mass J Y <= p ^ 2) by (rewrite <- weighted_sqr; unfold p; nra).
  assert (Hq : 0 < q /\ mass J Z <= q ^ 2) by (rewrite <- weighted_sqr; unfold q; nra).
  enough (weighted_norm J X <= p + q) by (unfold p, q in *; lra). clearbody p q.
  apply le_of_sqr; [lra |]. rewrite weighted_sqr. apply Rmult_le_reg_l with (p * q); [nra |].
  apply Rle_trans with ((p + q) * q * mass J Y + (p + q) * p * mass J Z).
  - rewrite !mass_as_sum, <- grid_sum_scale, <- (grid_sum_scale J (_ * q)), <- grid_sum_linear.
    apply grid_sum_le. intros j m Hj Hm.
    apply Rle_trans with (p * q * (Cmod (Y j m) + Cmod (Z j m)) ^ 2).
    + apply Rmult_le_compat_l; [nra | apply pow_incr; auto using Cmod_ge_0].
    + pose proof (pow2_ge_0 (q * Cmod (Y j m) - p * Cmod (Z j m))). lra.
  - apply Rle_trans with ((p + q) * q * p ^ 2 + (p + q) * p * q ^ 2); [| lra].
    apply Rplus_le_compat; apply Rmult_le_compat_l; try apply Rmult_le_pos; lra.
Qed.

Lemma weighted_triangle J X Y Z :
  weighted_distance J X Z <= weighted_distance J X Y + weighted_distance J Y Z.
Proof.
  apply weighted_sum_le. intros j m _ _. eapply Rle_trans; [right | apply Cmod_triangle].
  f_equal. unfold difference. ring.
Qed.

Lemma weighted_distance_same J X Y X' Y' :
  same J X X' -> same J Y Y' -> weighted_distance J X Y = weighted_distance J X' Y'.
Proof. intros EX EY. apply weighted_same. intros j m Hj Hm. unfold difference. now rewrite EX, EY. Qed.

Lemma weighted_against_max J X : (1 <= J)%nat ->
  norm J X <= 2 * weighted_norm J X /\ weighted_norm J X <= INR J * norm J X.
Proof.
  intros HJ. pose proof (weighted_nonneg J X). pose proof (weighted_sqr J X).
  pose proof (norm_le_mass J X). pose proof (mass_le_norm J X HJ).
  pose proof (Rmult_le_pos _ _ (pos_INR J) (norm_nonneg J X)). split; apply le_of_sqr; lra.
Qed.

(** * The operators, through the second difference h²Δₕ *)

Definition second_difference J (X : level) : level := fun j m => (neighbour_sum J X j m - 4 * X j m)%C.

(** The sum over the neighbours is self-adjoint. *)
Lemma neighbours_adjoint J (a b : nat -> nat -> R) : (1 <= J)%nat ->
  let around (c : nat -> nat -> R) j m :=
    c (below j) m + c (above J j) m + c j (below m) + c j (above J m) in
  grid_sum J (fun j m => a j m * around b j m) = grid_sum J (fun j m => around a j m * b j m).
Proof.
  intros HJ around. pose proof (neighbours_symmetric J (fun j m => (a j m, b j m)) HJ) as E.
  rewrite (grid_sum_ext J _ (fun j m => a j m * around b j m + -1 * (around a j m * b j m))),
    grid_sum_linear in E; [lra |]. intros. unfold cross, around. simpl. ring.
Qed.

Lemma second_difference_mass J X : (1 <= J)%nat -> mass J (second_difference J X) <= 64 * mass J X.
Proof.
  intros HJ. pose proof (neighbours_adjoint J (fun _ _ => 1) (fun j m => Cmod (X j m) ^ 2) HJ) as E.
  cbv beta zeta in E. rewrite (grid_sum_scale J (1 + 1 + 1 + 1)), <- mass_as_sum in E.
  replace (64 * mass J X) with (32 * mass J X + 8 * ((1 + 1 + 1 + 1) * mass J X)) by ring.
  rewrite <- E, !mass_as_sum, <- grid_sum_scale, <- grid_sum_linear. apply grid_sum_le. intros j m _ _.
  assert (Hsquares : forall a b c d e,
    (a + b + c + d - 4 * e) ^ 2 <= 32 * e ^ 2 + 8 * (a ^ 2 + b ^ 2 + c ^ 2 + d ^ 2)).
  { intros. pose proof (pow2_ge_0 (a + b + c + d + 4 * e)). pose proof (pow2_ge_0 (a + b - c - d)).
    pose proof (pow2_ge_0 (a - b)). pose proof (pow2_ge_0 (c - d)). lra. }
  rewrite !Cmod_sqr. unfold second_difference, neighbour_sum.
  destruct (X (below j) m) as [a a'], (X (above J j) m) as [b b'], (X j (below m)) as [c c'],
    (X j (above J m)) as [d d'], (X j m) as [e e'].
  pose proof (Hsquares a b c d e). pose proof (Hsquares a' b' c' d' e'). simpl. lra.
Qed.

(** L_A, L_B and L_C all have the form ir·X + e·h²ΔₕX, with r = 1, 0 and −1. *)
Definition shifted J (r e : R) := five_point J (- (4 * e), r) e.

Lemma shifted_mass J r e X : (1 <= J)%nat ->
  mass J (shifted J r e X) = r ^ 2 * mass J X + e ^ 2 * mass J (second_difference J X).
Proof.
  intros HJ. rewrite <- (Rplus_0_r (_ + _)), <- (Rmult_0_r (2 * r * e)), <- (neighbours_symmetric J X HJ).
  rewrite !mass_as_sum, <- grid_sum_scale, <- !grid_sum_linear. apply grid_sum_ext. intros.
  rewrite !Cmod_sqr. unfold cross, second_difference, shifted, five_point.
  generalize (neighbour_sum J X j m). intros. simpl. ring.
Qed.

Lemma shifted_same J r e X Y : (1 <= J)%nat -> same J X Y -> same J (shifted J r e X) (shifted J r e Y).
Proof. intros HJ E j m Hj Hm. unfold shifted, five_point, neighbour_sum. rewrite !E; auto. Qed.

Lemma L_A_weighted_inverse J σ α X : (1 <= J)%nat -> weighted_norm J X <= weighted_norm J (L_A J σ α X).
Proof. intros. now apply sqrt_le_1_alt, L_A_expands_mass. Qed.

(** The operators commute, so L_A⁻¹ may be taken first. What is left is a comparison of masses. *)
Lemma solve_shifted J σ α r e c X : (1 <= J)%nat -> 0 <= σ -> 0 <= α -> 0 <= c ->
  r ^ 2 <= c ^ 2 -> r ^ 2 + 64 * e ^ 2 <= c ^ 2 * (1 + (8 * σ * α) ^ 2) ->
  exists V, same J (L_A J σ α V) (shifted J r e X) /\ weighted_norm J V <= c * weighted_norm J X.
Proof.
  intros HJ Hσ Hα Hc Hlow Hhigh. destruct (L_A_solve J σ α HJ Hσ Hα X) as [Y HY].
  assert (E : same J X (shifted J 1 (σ * α) Y)).
  { intros j m Hj Hm. rewrite <- HY by assumption. now apply L_A_five_point. }
  exists (shifted J r e Y). split.
  - intros j m Hj Hm. rewrite L_A_five_point, (shifted_same J r e _ _ HJ E) by assumption.
    unfold shifted, five_point, neighbour_sum. ring.
  - apply weighted_of_mass; [assumption |]. rewrite (mass_same _ _ _ E), !shifted_mass by assumption.
    pose proof (second_difference_mass J Y HJ). pose proof (mass_nonneg J (second_difference J Y)).
    set (rough := mass J (second_difference J Y)) in *.
    assert (0 <= (c ^ 2 - r ^ 2) * (64 * mass J Y - rough)) by (apply Rmult_le_pos; lra).
    assert (0 <= (c ^ 2 * (1 + (8 * σ * α) ^ 2) - r ^ 2 - 64 * e ^ 2) * rough) by (apply Rmult_le_pos; lra).
    lra.
Qed.

Lemma root_one_plus x : 0 < sqrt (1 + x ^ 2) /\ sqrt (1 + x ^ 2) ^ 2 = 1 + x ^ 2.
Proof. split; [apply sqrt_lt_R0 | apply pow2_sqrt]; nra. Qed.

Lemma solve_L_B J σ w X : (1 <= J)%nat -> 0 <= σ -> nonnegative w -> exists V,
  same J (L_A J σ (alpha w) V) (L_B J σ (beta w) X) /\ weighted_norm J V <= gain_B σ w * weighted_norm J X.
Proof.
  intros HJ Hσ (Hα & Hβ & _). destruct (root_one_plus (8 * σ * alpha w)) as [Hpos Hsqr].
  destruct (solve_shifted J σ (alpha w) 0 (σ * beta w) (gain_B σ w) X) as (V & HV & ?); try assumption.
  - apply Rcomplements.Rdiv_le_0_compat; [nra | assumption].
  - nra.
  - rewrite <- Hsqr. unfold gain_B. right. field. lra.
  - exists V. split; [| assumption]. intros j m Hj Hm. now rewrite HV, L_B_five_point.
Qed.

Lemma solve_L_C J σ w X : (1 <= J)%nat -> 0 <= σ -> nonnegative w -> exists V,
  same J (L_A J σ (alpha w) V) (L_C J σ (gamma w) X) /\ weighted_norm J V <= gain_C σ w * weighted_norm J X.
Proof.
  intros HJ Hσ (Hα & _). destruct (root_one_plus (8 * σ * alpha w)) as [Hpos Hsqr].
  destruct (root_one_plus (8 * σ * gamma w)) as [Hpos' Hsqr'].
  assert (1 <= gain_C σ w) by apply Rmax_l.
  destruct (solve_shifted J σ (alpha w) (-1) (σ * gamma w) (gain_C σ w) X) as (V & HV & ?);
    try solve [assumption | lra].
  - nra.
  - rewrite <- Hsqr, <- Rpow_mult_distr. apply Rle_trans with (sqrt (1 + (8 * σ * gamma w) ^ 2) ^ 2); [lra |].
    apply pow_incr. split; [lra |]. apply Rcomplements.Rle_div_l; [assumption | apply Rmax_r].
  - exists V. split; [| assumption]. intros j m Hj Hm. now rewrite HV, L_C_five_point.
Qed.

Lemma weighted_next_bound J σ w next now old : (1 <= J)%nat -> 0 <= σ -> nonnegative w ->
  weighted_norm J next <= weighted_norm J (matrix_form J σ w next now old)
                          + gain_B σ w * weighted_norm J now + gain_C σ w * weighted_norm J old.
Proof.
  intros HJ Hσ Hw.
  destruct (solve_L_B J σ w now HJ Hσ Hw) as (V & HV & ?), (solve_L_C J σ w old HJ Hσ Hw) as (W & HW & ?).
  set (Y := combination next 1 V). set (Z := combination Y 1 W).
  assert (weighted_norm J Z <= weighted_norm J (matrix_form J σ w next now old)).
  { eapply Rle_trans; [now apply (L_A_weighted_inverse J σ (alpha w)) | right]. apply weighted_same.
    intros j m Hj Hm. rewrite matrix_form_terms, <- HV, <- HW, !L_A_five_point by assumption.
    unfold Z, Y, five_point, neighbour_sum, combination. ring. }
  assert (Hremove : forall A B, weighted_norm J A <= weighted_norm J (combination A 1 B) + weighted_norm J B).
  { intros A B. apply weighted_sum_le. intros j m _ _. unfold combination. rewrite Cmult_1_l.
    pose proof (Cmod_reverse (A j m) (B j m)). lra. }
  pose proof (Hremove next V). pose proof (Hremove Y W). subst Z Y. lra.
Qed.

Lemma weighted_solve_error J σ α X approximation Y : (1 <= J)%nat -> same J (L_A J σ α X) Y ->
  weighted_distance J X approximation <= weighted_distance J Y (L_A J σ α approximation).
Proof.
  intros HJ HX. eapply Rle_trans; [now apply (L_A_weighted_inverse J σ α) | right].
  apply weighted_same. intros j m Hj Hm. unfold L_A in *.
  rewrite lyapunov_difference by assumption. unfold difference. now rewrite HX.
Qed.

Lemma weighted_propagation J h l θ w g U2 U1 U0 V2 V1 V0 :
  valid_grid J h l -> nonnegative w -> step J h l θ w g U2 U1 U0 ->
  let σ := sigma h l in
  weighted_distance J U2 V2 <= weighted_norm J (residual J h l θ w g V2 V1 V0)
    + gain_B σ w * weighted_distance J U1 V1 + gain_C σ w * weighted_distance J U0 V0
    + l * (weighted_distance J (f_of θ U1) (f_of θ V1) + weighted_distance J (f_of θ U0) (f_of θ V0)).
Proof.
  intros Hgrid Hw Hstep σ. pose proof (sigma_pos J h l Hgrid) as Hσ. pose proof Hgrid as (HJ & _ & Hl).
  pose proof (weighted_next_bound J σ w (difference U2 V2) (difference U1 V1) (difference U0 V0)
    HJ (Rlt_le _ _ Hσ) Hw).
  unfold weighted_distance.
  set (D1 := difference (f_of θ U1) (f_of θ V1)). set (D0 := difference (f_of θ U0) (f_of θ V0)).
  set (D := fun j m => (D1 j m + D0 j m)%C). set (F := fun j m => (l * D j m)%C).
  assert (weighted_norm J D <= weighted_norm J D1 + weighted_norm J D0)
    by (apply weighted_sum_le; intros j m _ _; apply Cmod_triangle).
  assert (weighted_norm J F <= l * weighted_norm J D)
    by (apply weighted_le; [| intros j m _ _; apply Cmod_scale_le]; lra).
  enough (weighted_norm J (matrix_form J σ w (difference U2 V2) (difference U1 V1) (difference U0 V0))
          <= weighted_norm J (residual J h l θ w g V2 V1 V0) + weighted_norm J F) by nra.
  apply weighted_sum_le. intros j m Hj Hm. rewrite matrix_form_difference by assumption.
  unfold difference at 1. rewrite Cmod_swap, (matrix_form_of_step _ _ _ _ _ _ _ _ _ Hgrid Hstep)
    by assumption.
  eapply Rle_trans; [right | apply Cmod_triangle]. f_equal.
  unfold F, D, D1, D0, residual, f_hat, difference, f_of. fold σ.
  generalize (matrix_form J σ w V2 V1 V0 j m). intros. complex_field.
Qed.

Lemma weighted_linear_step J σ α G V W V' W' : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  same J (fun j m => L_A J σ α V j m + L_C J σ α W j m)%C G ->
  weighted_distance J V V' <=
  weighted_distance J W W' + weighted_distance J (fun j m => L_A J σ α V' j m + L_C J σ α W' j m)%C G.
Proof.
  intros HJ Hσ Hα Hstep. set (w := Build_triple α 0 α).
  eapply Rle_trans; [apply (weighted_next_bound J σ w _ (constant 0) (difference W W')); repeat split; simpl; auto; lra |].
  unfold gain_B, gain_C. cbn [w alpha beta gamma]. destruct (root_one_plus (8 * σ * α)).
  unfold Rdiv. rewrite Rinv_r, Rmax_left by lra. fold (weighted_distance J W W').
  enough (weighted_norm J (matrix_form J σ w (difference V V') (constant 0) (difference W W'))
          <= 1 * weighted_distance J (fun j m => L_A J σ α V' j m + L_C J σ α W' j m)%C G) by lra.
  apply weighted_le; [lra |]. intros j m Hj Hm. rewrite Rmult_1_l, <- Cmod_opp. right. f_equal.
  unfold difference at 3. rewrite <- Hstep, matrix_form_terms, !L_A_five_point, L_B_five_point,
    !L_C_five_point by assumption.
  unfold five_point, neighbour_sum, difference, constant. cbn [w alpha beta gamma]. ring.
Qed.
