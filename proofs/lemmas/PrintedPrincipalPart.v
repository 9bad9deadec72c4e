(** Two solutions on which the printed principal part is off, one for each of its slips. *)

From NLS Require Export Consistency.

Lemma unit_wave_bounded A k ω n : 0 <= A -> -1 <= k <= 1 -> -1 <= ω <= 1 -> bounded_to_order n A (wave A k ω).
Proof.
  intros. replace A with (Rabs A * 1 ^ n) at 1 by (rewrite pow1, Rabs_pos_eq; lra).
  apply wave_bounded; [lra | now apply Rabs_le ..].
Qed.

Lemma bounded_more n M M' u : bounded_to_order n M u -> M <= M' -> bounded_to_order n M' u.
Proof. intros H ? a b c x y t Hn. specialize (H a b c x y t Hn). lra. Qed.

Lemma rotation_value A x y t : value (wave A 0 (1 / 2)) x y t = (A * cis (1 / 2 * t))%C.
Proof. open_wave. rewrite Rmult_0_l, cos_0. complex_ring. Qed.

Lemma rotation_size x y t : Cmod (value (wave 4 0 (1 / 2)) x y t) = 4.
Proof. rewrite rotation_value, Cmod_scale, Cmod_cis; lra. Qed.

Lemma f_of_rotation x y t : value (wave 2 0 (1 / 2)) x y t = f (1 / 4) (value (wave 4 0 (1 / 2)) x y t).
Proof.
  unfold f, singular. rewrite rotation_size, power_quarter, !rotation_value by lra.
  replace (sqrt 4) with 2 by (rewrite <- (sqrt_square 2) by lra; f_equal; lra). complex_field.
Qed.

Lemma rotation_is_solution x y t : equation (1 / 4) (wave 4 0 (1 / 2)) x y t = 0.
Proof. unfold equation, delta. rewrite <- f_of_rotation. open_wave. complex_field. Qed.

Lemma cosine_is_solution x y t : equation 0 (wave 1 1 (-1)) x y t = 0.
Proof. unfold equation, delta. rewrite f_linear_case. open_wave. complex_ring. Qed.

Lemma cosine_flat : flat 1 0 PI (wave 1 1 (-1)) /\ flat 3 0 PI (wave 1 1 (-1)).
Proof. apply wave_flat. right. now rewrite !Rmult_1_l, sin_0, sin_PI. Qed.

Lemma off_at_corner J a h T (corrected printed : function) t gap rest :
  norm J (difference T (sample a h corrected t)) <= rest -> gap <= Cmod (corrected a a t - printed a a t)%C ->
  gap - rest <= norm J (difference T (sample a h printed t)).
Proof.
  intros Hrest Hgap. pose proof (norm_le_node J _ _ O O Hrest ltac:(lia) ltac:(lia)) as Hcorrected.
  pose proof (norm_ge J (difference T (sample a h printed t)) O O ltac:(lia) ltac:(lia)) as Hprinted.
  pose proof (Cmod_minus_le _ _ _ _ Hprinted Hcorrected) as H.
  replace (_ - _)%C with (corrected a a t - printed a a t)%C in H; [lra |].
  unfold difference, sample. cbn [INR]. rewrite Rmult_0_l, Rplus_0_r. ring.
Qed.

Lemma printed_misses_f J a b l w t : (1 <= J)%nat -> a < b -> 0 < l -> barycentric w ->
  let h := (b - a) / INR J in let u := wave 4 0 (1 / 2) in
  l / 2 - 4 * (l ^ 3 + h ^ 3)
  <= norm J (difference (truncation J a h l (1 / 4) w u t) (sample a h (printed_principal_part h l w u) t)).
Proof.
  intros HJ Hab Hl Hw h u. destruct (wave_flat 4 0 (1 / 2) a b); [now left |]. eapply off_at_corner.
  - apply (principal_part_bound J a b l (1 / 4) w u (wave 2 0 (1 / 2))); try assumption; try apply wave_smooth.
    + apply unit_wave_bounded; lra.
    + apply (bounded_more _ 2); [apply unit_wave_bounded |]; lra.
    + intros x y s _ _ _. apply f_of_rotation.
  - eapply Rle_trans; [| right; apply (Rmult_1_r (Cmod _))].
    eapply Rle_trans; [| apply Rmult_le_compat_l; [apply Cmod_ge_0 | right; apply (Cmod_cis (1 / 2 * t))]].
    eapply Rle_trans; [right | apply cross_ge].
    rewrite <- (Rmult_1_r (l / 2)), <- (sin2_cos2 (1 / 2 * t)) at 1. fold h.
    unfold corrected_principal_part, printed_principal_part, principal_terms, delta, u, cross, Rsqr.
    open_wave. rewrite (Rmult_0_l a), cos_0. simpl. field.
Qed.

Lemma printed_misses_beta J l w t : (1 <= J)%nat -> 0 < l -> barycentric w ->
  let h := (PI - 0) / INR J in let u := wave 1 1 (-1) in
  (1 - beta w) * h ^ 2 / 12 - 1 * (l ^ 3 + h ^ 3)
  <= norm J (difference (truncation J 0 h l 0 w u t) (sample 0 h (printed_principal_part h l w u) t)).
Proof.
  intros HJ Hl Hw h u. destruct cosine_flat. pose proof PI_RGT_0. eapply off_at_corner.
  - apply (principal_part_bound J 0 PI l 0 w u (wave 0 0 0)); try assumption; try apply wave_smooth.
    + apply unit_wave_bounded; lra.
    + apply (bounded_more _ 0); [apply unit_wave_bounded |]; lra.
    + intros x y s _ _ _. rewrite f_linear_case. complex_ring.
  - fold h. replace (_ - _)%C with (((1 - beta w) * h ^ 2 / 12)%R * cis (-1 * t))%C.
    + rewrite Cmod_mult, Cmod_cis, Cmod_R, Rmult_1_r. apply Rle_abs.
    + unfold corrected_principal_part, printed_principal_part, principal_terms, delta, u.
      open_wave. rewrite (Rmult_0_r 1), cos_0. complex_field.
Qed.
