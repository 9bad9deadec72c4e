(** The example's solution has ‖u‖₂ = 3J/8 at every time, which ties Table 1's columns. *)

From NLS Require Export MaxNorm.

Lemma cosine_sum_telescopes a n :
  2 * sin a * sum_f_R0 (fun j => cos (2 * (INR j * a))) n = sin (2 * (INR n * a) + a) + sin a.
Proof.
  induction n; [simpl; rewrite Rmult_0_l, Rmult_0_r, Rplus_0_l, cos_0; ring |].
  rewrite tech5, Rmult_plus_distr_l, IHn.
  replace (2 * (INR n * a) + a) with (2 * (INR (S n) * a) - a) by (rewrite S_INR; ring).
  rewrite sin_minus, sin_plus. ring.
Qed.

Lemma cosine_sum J k : (0 < k < J)%nat ->
  sum_f_R0 (fun j => cos (2 * (INR j * (INR k * PI / INR J)))) J = 1.
Proof.
  intros [Hk%lt_INR HJ%lt_INR]. simpl in Hk. pose proof PI_RGT_0. set (a := INR k * PI / INR J).
  assert (0 < sin a) by (apply sin_gt_0; [apply Rdiv_lt_0_compat | apply Rcomplements.Rlt_div_l]; nra).
  pose proof (cosine_sum_telescopes a J) as E.
  replace (2 * (INR J * a) + a) with (a + 2 * INR k * PI) in E by (unfold a; field; lra).
  rewrite sin_period in E. nra.
Qed.

Definition profile J L j := cos (PI / (2 * L) * (- L + INR j * (2 * L / INR J))) ^ 2.

Lemma profile_sum J L : (3 <= J)%nat -> 0 < L ->
  sum_f_R0 (fun j => profile J L j ^ 2) J = 3 * INR J / 8.
Proof.
  intros HJ HL. assert (0 < INR J) by (apply lt_0_INR; lia).
  set (wave := fun k j => cos (2 * (INR j * (INR k * PI / INR J)))).
  rewrite (sum_eq _ (fun j => 3 / 8 - 1 / 2 * wave 1%nat j + 1 / 8 * wave 2%nat j)).
  - rewrite plus_sum, minus_sum, sum_cte, !sum_scale. unfold wave.
    rewrite !cosine_sum, S_INR by lia. field.
  - intros j _. unfold profile, wave. set (x := INR j * (INR 1 * PI / INR J)).
    replace (PI / (2 * L) * _) with (x - PI / 2) by (unfold x; simpl; field; lra).
    replace (INR j * (INR 2 * PI / INR J)) with (2 * x) by (unfold x; simpl; field; lra).
    rewrite cos_minus, cos_PI2, sin_PI2, (cos_2a_cos (2 * x)), cos_2a_sin. field.
Qed.

Lemma exact_level_size J L l n : (3 <= J)%nat -> 0 < L ->
  frobenius J (exact_level J L l n) = 3 * INR J / 8.
Proof.
  intros HJ HL. unfold frobenius. pose proof (pos_INR J).
  rewrite (sum_eq _ (fun j => 3 * INR J / 8 * profile J L j ^ 2)).
  - rewrite sum_scale, profile_sum by assumption. apply sqrt_square. lra.
  - intros j _. rewrite <- (profile_sum J L), Rmult_comm, <- sum_scale by assumption.
    apply sum_eq. intros m _. unfold exact_level, sample, two_particles, profile.
    rewrite Cmod_mult, Cmod_cis, Cmod_R, Rmult_1_l, pow2_abs. ring.
Qed.

Lemma columns_ratio J L l N U : (3 <= J)%nat -> 0 < L ->
  Er J L l N U = 3 * INR J / 8 * relative_Er J L l N U.
Proof.
  intros HJ HL. assert (0 < INR J) by (apply lt_0_INR; lia).
  apply max_upto_scale; [lra |]. intros n. rewrite exact_level_size by assumption. field. lra.
Qed.

Lemma columns_disagree J L l N U : (10 <= J)%nat -> 0 < L ->
  Er J L l N U <= 1 / 1000 -> relative_Er J L l N U < 3 / 10000.
Proof.
  intros HJ HL. rewrite columns_ratio by (assumption || lia). apply le_INR in HJ. simpl in HJ. nra.
Qed.

Lemma exact_has_no_error J L l N : Er J L l N (exact_level J L l) = 0.
Proof.
  unfold Er. edestruct (max_upto_attained N) as (n & _ & ->). rewrite <- sqrt_0. unfold frobenius.
  f_equal. do 2 (apply sum_eq_R0; intros). unfold difference. rewrite Cmod_sqr. simpl. ring.
Qed.
