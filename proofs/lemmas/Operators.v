(** The max norms of L_A, L_B and L_C, and the lower bound on L_A. *)

From NLS Require Export Forms.

Lemma neighbours_le J X j m : (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  Cmod (neighbour_sum J X j m) <= 4 * norm J X.
Proof.
  intros. eapply Rle_trans; [unfold neighbour_sum; repeat apply Cmod_plus_le; apply (norm_ge J); auto |].
  lra.
Qed.

(** The witness lines the centre's term up with the four neighbours' at the corner (0, 0). *)
Lemma five_point_norm J d e :
  (1 <= J)%nat -> 0 <= e -> operator_norm_is J (five_point J d e) (Cmod d + 4 * e).
Proof.
  intros HJ He.
  assert (Hbound : forall X, norm J (five_point J d e X) <= (Cmod d + 4 * e) * norm J X).
  { intros X. apply norm_le. intros j m Hj Hm.
    eapply Rle_trans; [apply Cmod_triangle |]. rewrite Cmod_mult, Cmod_scale by assumption.
    pose proof (neighbours_le J X j m HJ Hj Hm). pose proof (norm_ge J X j m Hj Hm).
    pose proof (Cmod_ge_0 d). nra. }
  split; [exact Hbound |].
  assert (exists u : C, Cmod u = 1 /\ (d * u)%C = Cmod d) as (u & Hu & Hdu).
  { destruct (Ceq_dec d 0) as [-> | Hd].
    - exists 1. rewrite Cmod_1, Cmod_0. split; ring.
    - exists (Cmod d / d)%C. split; [| now field]. pose proof (proj1 (Cmod_gt_0 d) Hd).
      rewrite Cmod_div, Cmod_real by (assumption || lra). field. lra. }
  set (X := fun j m => match j, m with O, O => u | _, _ => RtoC 1 end).
  assert (HX : norm J X = 1) by (apply norm_uniform; intros [] [] _ _; simpl; auto using Cmod_1).
  exists X. split; [exact HX |]. apply Rle_antisym; [rewrite <- Rmult_1_r, <- HX; apply Hbound |].
  eapply Rle_trans; [| apply (norm_ge J _ O O); lia].
  replace (five_point J d e X O O) with (RtoC (Cmod d + 4 * e)).
  - rewrite Cmod_R. apply Rle_abs.
  - unfold five_point, neighbour_sum, above, below. index_cases. simpl X. rewrite Hdu. complex_ring.
Qed.

Lemma diagonal_modulus σ α s : s ^ 2 = 1 -> Cmod (- (4 * (σ * α)), s) + 4 * (σ * α) = K σ α.
Proof. intros Hs. unfold K, Cmod, fst, snd. rewrite Hs. f_equal; [f_equal |]; ring. Qed.

Lemma K_root σ α :
  let r := K σ α - 4 * σ * α in 1 <= r /\ r * r = 1 + 16 * (σ * α) ^ 2.
Proof.
  unfold K. pose proof (pow2_ge_0 (σ * α)). set (x := 1 + 16 * σ ^ 2 * α ^ 2).
  assert (1 <= x) by (unfold x; lra).
  pose proof (sqrt_pos x). pose proof (sqrt_sqrt x ltac:(lra)). split; [nra | unfold x in *; lra].
Qed.

Lemma K_range σ α : 0 <= σ -> 0 <= α -> 1 <= K σ α <= 1 + 8 * σ * α.
Proof.
  intros. destruct (K_root σ α). assert (0 <= σ * α) by nra.
  assert (K σ α - 4 * σ * α <= 1 + 4 * (σ * α)) by (apply le_of_sqr; lra). lra.
Qed.

Section Norms.
  Variables (J : nat) (σ weight : R).
  Hypotheses (HJ : (1 <= J)%nat) (Hσ : 0 <= σ) (Hweight : 0 <= weight).

  Let Hproduct : 0 <= σ * weight := Rmult_le_pos _ _ Hσ Hweight.

  Lemma L_A_norm : operator_norm_is J (L_A J σ weight) (K σ weight).
  Proof.
    eapply operator_norm_same; [intros; now apply L_A_five_point |].
    rewrite <- (diagonal_modulus _ _ 1) by ring. now apply five_point_norm.
  Qed.

  Lemma L_C_norm : operator_norm_is J (L_C J σ weight) (K σ weight).
  Proof.
    eapply operator_norm_same; [intros; now apply L_C_five_point |].
    rewrite <- (diagonal_modulus _ _ (-1)) by ring. now apply five_point_norm.
  Qed.

  Lemma L_B_norm : operator_norm_is J (L_B J σ weight) (8 * σ * weight).
  Proof.
    eapply operator_norm_same; [intros; now apply L_B_five_point |].
    replace (8 * σ * weight) with (Cmod (RtoC (- (4 * (σ * weight)))) + 4 * (σ * weight)).
    - now apply five_point_norm.
    - rewrite Cmod_R, Rabs_left1; lra.
  Qed.

  Lemma L_A_minus_i_norm : operator_norm_is J (L_A_minus_i J σ weight) (8 * σ * weight).
  Proof.
    eapply operator_norm_same; [| apply L_B_norm]. intros X j m Hj Hm. unfold L_A_minus_i.
    rewrite L_A_five_point, L_B_five_point by assumption. complex_ring.
  Qed.

  Lemma L_C_norm_le X : norm J (L_C J σ weight X) <= (1 + 8 * σ * weight) * norm J X.
  Proof.
    eapply Rle_trans; [apply L_C_norm |].
    apply Rmult_le_compat_r; [apply norm_nonneg | now apply K_range].
  Qed.

  Lemma L_C_norm_ge : exists X, norm J X = 1 /\ 1 <= norm J (L_C J σ weight X).
  Proof.
    destruct L_C_norm as (_ & X & HX & HL). exists X. rewrite HL. split; [easy | now apply K_range].
  Qed.

  (** Diagonal dominance at a node where |X| is largest: |i − 4σα| − 4σα = 1/K. *)
  Lemma maximum_principle X j m : (j <= J)%nat -> (m <= J)%nat -> norm J X = Cmod (X j m) ->
    norm J X <= K σ weight * Cmod (L_A J σ weight X j m).
  Proof.
    intros Hj Hm Hmax. rewrite L_A_five_point by assumption. unfold five_point.
    pose proof (K_range σ weight Hσ Hweight). destruct (K_root σ weight) as [_ Hroot].
    apply Rle_trans with (K σ weight * ((K σ weight - 8 * σ * weight) * norm J X)).
    { rewrite <- Rmult_assoc. replace (K σ weight * _) with 1; lra. }
    apply Rmult_le_compat_l; [lra |]. eapply Rle_trans; [| apply Cmod_reverse].
    rewrite Cmod_mult, Cmod_scale, <- Hmax, <- (diagonal_modulus _ _ 1) by (assumption || ring).
    pose proof (Rmult_le_compat_l _ _ _ Hproduct (neighbours_le J X j m HJ Hj Hm)). lra.
  Qed.

  Lemma L_A_inverse_bound X : norm J X <= K σ weight * norm J (L_A J σ weight X).
  Proof.
    destruct (norm_attained J X) as (j & m & Hj & Hm & Hmax).
    eapply Rle_trans; [now apply (maximum_principle X j m) |].
    pose proof (K_range σ weight Hσ Hweight). apply Rmult_le_compat_l; [lra | now apply norm_ge].
  Qed.

  Lemma L_A_two_sided X : 8 * σ * weight <= 1 / 2 ->
    1 / 2 * norm J X <= norm J (L_A J σ weight X) <= 3 / 2 * norm J X.
  Proof.
    intros. pose proof (K_range σ weight Hσ Hweight).
    pose proof (L_A_inverse_bound X). pose proof (proj1 L_A_norm X).
    pose proof (norm_nonneg J X). pose proof (norm_nonneg J (L_A J σ weight X)). nra.
  Qed.
End Norms.
