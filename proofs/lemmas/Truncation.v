(** The truncation error on u = 4·exp(it/2), θ = 1/4, is first order in l. *)

From Coquelicot Require Import Hierarchy Derive AutoDerive.
From NLS Require Export Forms.

Lemma f_rotation x y t : f (1 / 4) (rotation x y t) = (rotation x y t / 2)%C.
Proof.
  unfold f, singular. replace (Cmod (rotation x y t)) with (2 * 2)
    by (unfold rotation; rewrite Cmod_scale, Cmod_cis; lra).
  rewrite power_quarter, sqrt_square by lra. complex_field.
Qed.

Lemma derivative_constant c : derivative (fun _ => c) (fun _ => 0).
Proof. split; apply derivable_pt_lim_const. Qed.

Lemma rotation_solves a b : solves_equation (1 / 4) a b (fun _ _ _ => 0) rotation.
Proof.
  exists (fun x y t => Ci * rotation x y t / 2)%C. do 4 exists (fun _ _ _ => RtoC 0).
  intros x y t. split.
  - split; apply is_derive_Reals; simpl; auto_derive; trivial; unfold Rdiv; field.
  - do 4 (split; [exact (derivative_constant _) |]). rewrite f_rotation. repeat split. complex_field.
Qed.

(** The part at right angles to u comes from f̂ alone, which is centred at t − l/2. *)
Lemma rotation_truncation J a h l w t : valid_grid J h l ->
  sin (l / 2) <= truncation_error J a h l (1 / 4) w rotation t.
Proof.
  intros (_ & Hh & Hl). eapply Rle_trans; [| apply (norm_ge J _ O O); lia].
  replace (Cmod _) with (Cmod (left_side J h l (1 / 4) w (sample a h rotation (t + l))
    (sample a h rotation t) (sample a h rotation (t - l)) O O) * Cmod (cis (t / 2)))
    by (rewrite Cmod_cis; ring).
  eapply Rle_trans; [right | apply cross_ge].
  unfold left_side, difference_form, f_hat, laplacian, sample. rewrite !f_rotation. unfold cross, rotation.
  replace ((t + l) / 2) with (t / 2 + l / 2) by field.
  replace ((t - l) / 2) with (t / 2 - l / 2) by field.
  rewrite <- (Rmult_1_r (sin (l / 2))), <- (sin2_cos2 (t / 2)) at 1. unfold Rsqr. simpl.
  rewrite cos_plus, sin_plus, cos_minus, sin_minus. field. lra.
Qed.

Lemma rotation_first_order J a h l w t : valid_grid J h l -> l <= 2 ->
  l / 4 <= truncation_error J a h l (1 / 4) w rotation t.
Proof.
  intros Hgrid Hsmall. eapply Rle_trans; [| now apply rotation_truncation].
  destruct Hgrid as (_ & _ & Hl). pose proof PI2_1.
  eapply Rle_trans; [| apply (sin_bound (l / 2) 0); lra].
  unfold sin_approx, sin_term. simpl. assert (l * l <= 4) by nra. nra.
Qed.

Lemma not_second_order a b w t c δ : a < b -> 0 < δ ->
  exists J l, let h := (b - a) / INR J in
  valid_grid J h l /\ h < δ /\ l < δ /\
  c * (l ^ 2 + h ^ 2) < truncation_error J a h l (1 / 4) w rotation t.
Proof.
  intros Hab Hδ. pose proof (Rabs_pos c). pose proof (Rle_abs c).
  set (small := Rmin δ (/ (8 * Rabs c + 1))).
  assert (Hsmall : 0 < small) by (apply Rmin_pos, Rinv_0_lt_compat; lra).
  destruct (multiple_exceeds small (b - a) Hsmall) as [J HJ].
  assert (0 < INR J) by nra. exists J, ((b - a) / INR J). intros h. fold h.
  assert (Hh : 0 < h) by (apply Rdiv_lt_0_compat; lra).
  assert (h < δ /\ h < / (8 * Rabs c + 1)) as [? Hinverse].
  { apply Rmin_Rgt_l, Rcomplements.Rlt_div_l; [assumption | fold small; lra]. }
  rewrite <- (Rmult_1_l (/ _)) in Hinverse. apply Rcomplements.Rlt_div_r in Hinverse; [| lra].
  assert (Hgrid : valid_grid J h h) by (repeat split; auto; now apply (INR_lt 0)).
  do 3 (split; [assumption |]).
  eapply Rlt_le_trans; [| apply rotation_first_order; [assumption | nra]].
  assert (8 * c * h < 1) by nra. nra.
Qed.
