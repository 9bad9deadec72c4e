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

Definition node_profile J L j := profile L (- L + INR j * (2 * L / INR J)).

Lemma node_profile_sine J L j : (1 <= J)%nat -> 0 < L -> node_profile J L j = sin (INR j * (PI / INR J)) ^ 2.
Proof.
  intros HJ HL. assert (0 < INR J) by (apply lt_0_INR; lia). unfold node_profile, profile.
  replace (PI / (2 * L) * _) with (INR j * (PI / INR J) - PI / 2) by (field; lra).
  rewrite cos_minus, cos_PI2, sin_PI2. ring.
Qed.

(** The profile vanishes at both ends, so the two sums are the same. *)
Lemma profile_sum over J L : (3 <= J)%nat -> 0 < L ->
  sum_f_R0 (fun j => counted over J j * node_profile J L j ^ 2) J = 3 * INR J / 8.
Proof.
  intros HJ HL. assert (0 < INR J) by (apply lt_0_INR; lia).
  set (wave := fun k j => cos (2 * (INR j * (INR k * PI / INR J)))).
  rewrite (sum_eq _ (fun j => 3 / 8 - 1 / 2 * wave 1%nat j + 1 / 8 * wave 2%nat j)).
  - rewrite plus_sum, minus_sum, sum_cte, !sum_scale. unfold wave.
    rewrite !cosine_sum, S_INR by lia. field.
  - intros j _. rewrite node_profile_sine by (assumption || lia). set (x := INR j * (PI / INR J)).
    transitivity ((sin x ^ 2) ^ 2).
    + destruct over; unfold counted, x; index_cases; subst; try ring.
      * cbn [INR]. rewrite (Rmult_0_l (PI / _)), sin_0. ring.
      * replace (INR J * _) with PI by (field; lra). rewrite sin_PI. ring.
    + unfold wave. replace (INR j * (INR 1 * PI / INR J)) with x by (unfold x; simpl; field; lra).
      replace (INR j * (INR 2 * PI / INR J)) with (2 * x) by (unfold x; simpl; field; lra).
      rewrite (cos_2a_cos (2 * x)), cos_2a_sin. field.
Qed.

Lemma exact_modulus J L l n j m : Cmod (exact_level J L l n j m) = node_profile J L j * node_profile J L m.
Proof.
  unfold exact_level, sample, two_particles. rewrite Cmod_mult, Cmod_cis, Rmult_1_l.
  apply Cmod_real, Rmult_le_pos; apply pow2_ge_0.
Qed.

Lemma exact_level_size over J L l n : (3 <= J)%nat -> 0 < L ->
  two_norm over J (exact_level J L l n) = 3 * INR J / 8.
Proof.
  intros HJ HL. unfold two_norm. pose proof (pos_INR J).
  rewrite (sum_eq _ (fun j => 3 * INR J / 8 * (counted over J j * node_profile J L j ^ 2))).
  - rewrite sum_scale, profile_sum by assumption. apply sqrt_square. lra.
  - intros j _. rewrite <- (profile_sum over J L), (Rmult_comm (sum_f_R0 _ _)), <- !sum_scale by assumption.
    apply sum_eq. intros m _. rewrite exact_modulus. ring.
Qed.

Lemma columns_ratio over J L l N U : (3 <= J)%nat -> 0 < L ->
  Er over J L l N U = 3 * INR J / 8 * relative_Er over J L l N U.
Proof.
  intros HJ HL. assert (0 < INR J) by (apply lt_0_INR; lia).
  apply max_upto_scale; [lra |]. intros n. rewrite exact_level_size by assumption. field. lra.
Qed.

Lemma columns_disagree over J L l N U : (10 <= J)%nat -> 0 < L ->
  Er over J L l N U <= 1 / 1000 -> relative_Er over J L l N U < 3 / 10000.
Proof.
  intros HJ HL. rewrite columns_ratio by (assumption || lia). apply le_INR in HJ. simpl in HJ. nra.
Qed.

Lemma exact_has_no_error over J L l N : Er over J L l N (exact_level J L l) = 0.
Proof.
  unfold Er. edestruct (max_upto_attained N) as (n & _ & ->). rewrite <- sqrt_0. unfold two_norm.
  f_equal. do 2 (apply sum_eq_R0; intros; apply Rmult_eq_0_compat_l). unfold difference. rewrite Cmod_sqr. simpl. ring.
Qed.

(** * The ratio of the numerical to the exact solution *)

Lemma counted_range over J j : 0 <= counted over J j <= 1.
Proof. destruct over; unfold counted; index_cases; lra. Qed.

Lemma counted_le over J (a b : nat -> R) : (forall j, a j <= b j) ->
  sum_f_R0 (fun j => counted over J j * a j) J <= sum_f_R0 (fun j => counted over J j * b j) J.
Proof. intros H. apply sum_Rle. intros j _. apply Rmult_le_compat_l; [apply counted_range | apply H]. Qed.

Lemma counted_nonneg over J (a : nat -> R) : (forall j, 0 <= a j) -> 0 <= sum_f_R0 (fun j => counted over J j * a j) J.
Proof. intros H. apply cond_pos_sum. intros j. apply Rmult_le_pos; [apply counted_range | apply H]. Qed.

(** Each new term is one use of the triangle inequality in the plane. *)
Lemma minkowski (a b c : nat -> R) n : (forall k, 0 <= a k /\ 0 <= b k /\ 0 <= c k) ->
  (forall k, sqrt (a k) <= sqrt (b k) + sqrt (c k)) ->
  sqrt (sum_f_R0 a n) <= sqrt (sum_f_R0 b n) + sqrt (sum_f_R0 c n).
Proof.
  intros Hsign H. induction n; [apply H |]. cbn [sum_f_R0].
  assert (E : forall x y, 0 <= x -> 0 <= y -> sqrt (x + y) = Cmod (sqrt x, sqrt y))
    by (intros; unfold Cmod, fst, snd; now rewrite !pow2_sqrt).
  rewrite !E by (try apply cond_pos_sum; apply Hsign). eapply Rle_trans; [| apply Cmod_triangle].
  apply sqrt_le_1_alt, Rplus_le_compat; apply pow_incr; cbn [fst snd Cplus]; auto using sqrt_pos.
Qed.

Lemma two_norm_triangle over J (X Y Z : level) : (forall j m, Cmod (X j m) <= Cmod (Y j m) + Cmod (Z j m)) ->
  two_norm over J X <= two_norm over J Y + two_norm over J Z.
Proof.
  intros H. pose proof (fun j => proj1 (counted_range over J j)) as Hcounted.
  do 2 (apply minkowski; intros; [repeat split; apply Rmult_le_pos; auto using counted_nonneg, pow2_ge_0 |];
        rewrite !sqrt_mult_alt, <- Rmult_plus_distr_l by apply Hcounted; apply Rmult_le_compat_l; [apply sqrt_pos |]).
  rewrite !sqrt_pow2 by apply Cmod_ge_0. apply H.
Qed.

Lemma ratio_of_norms over J L l N U n : (3 <= J)%nat -> 0 < L -> (n <= N)%nat ->
  Rabs (two_norm over J (U n) / two_norm over J (exact_level J L l n) - 1) <= relative_Er over J L l N U.
Proof.
  intros HJ HL Hn. eapply Rle_trans; [| apply (max_upto_ge N _ n Hn)]. cbv beta.
  assert (Hsize : 0 < two_norm over J (exact_level J L l n))
    by (rewrite exact_level_size by assumption; apply le_INR in HJ; simpl in HJ; lra).
  set (u := exact_level J L l n) in *. clearbody u.
  assert (two_norm over J (U n) <= two_norm over J u + two_norm over J (difference (U n) u)).
  { apply two_norm_triangle. intros j m. eapply Rle_trans; [right | apply Cmod_triangle]. f_equal. unfold difference. ring. }
  assert (two_norm over J u <= two_norm over J (U n) + two_norm over J (difference (U n) u)).
  { apply two_norm_triangle. intros j m. eapply Rle_trans; [right | apply Cmod_minus_le; apply Rle_refl]. f_equal. unfold difference. ring. }
  apply Rabs_le. split; apply (Rmult_le_reg_r _ _ _ Hsize); field_simplify; lra.
Qed.

Lemma counted_single over J x : 0 <= x -> sum_f_R0 (fun j => counted over J j * if (j =? 1)%nat then x else 0) J <= x.
Proof.
  intros Hx. generalize (counted_range over J). generalize (counted over J). intros c Hc.
  destruct J as [| J]; [simpl; lra |]. induction J; [specialize (Hc 1%nat); simpl; nra |]. rewrite tech5. cbn [Nat.eqb]. lra.
Qed.

(** The exact solution, with 0 at the node (1, 1). *)
Lemma ratio_at_nodes_fails over J L l N : (10 <= J)%nat -> 0 < L -> exists U,
  relative_Er over J L l N U <= 4 / 100 /\ forall n, exact_level J L l n 1%nat 1%nat <> 0 /\ U n 1%nat 1%nat = 0.
Proof.
  intros HJ HL. assert (Hten : 10 <= INR J) by (apply le_INR in HJ; simpl in HJ; lra). pose proof PI_RGT_0. pose proof PI_4.
  assert (Hprofile : 0 < node_profile J L 1 <= 1 / 4).
  { rewrite node_profile_sine by (assumption || lia). cbn [INR]. rewrite Rmult_1_l.
    assert (0 < PI / INR J <= 1 / 2) by (split; [apply Rdiv_lt_0_compat | apply Rcomplements.Rle_div_l]; lra).
    pose proof PI2_1. pose proof (sin_gt_0 (PI / INR J)). pose proof (sin_lt_x (PI / INR J)).
    assert (0 < sin (PI / INR J) <= 1 / 2) by lra. clear - H5. nra. }
  exists (fun n j m => if ((j =? 1) && (m =? 1))%nat%bool then RtoC 0 else exact_level J L l n j m). split.
  - unfold relative_Er. edestruct (max_upto_attained N) as (n & _ & ->). rewrite exact_level_size by (assumption || lia).
    apply Rcomplements.Rle_div_l; [lra |]. apply Rle_trans with (sqrt ((1 / 16) ^ 2)); [| rewrite sqrt_pow2; lra].
    apply sqrt_le_1_alt. eapply Rle_trans; [apply counted_le | apply (counted_single over J); lra]. intros j.
    eapply Rle_trans; [apply counted_le | apply (counted_single over J); index_cases; lra]. intros m.
    unfold difference, Cminus. index_cases; subst; rewrite ?Cplus_opp_r, ?Cmod_0; try lra.
    rewrite Cplus_0_l, Cmod_opp, exact_modulus. apply pow_incr. nra.
  - intros n. split; [| reflexivity]. apply Cmod_gt_0. rewrite exact_modulus. nra.
Qed.
