(** Bounds on one step: on its result, and on how it carries errors forward. *)

From NLS Require Export SmallSteps.

Lemma lyapunov_difference J W X Y : (1 <= J)%nat ->
  let L := lyapunov J (to_matrix J W) in same J (L (difference X Y)) (difference (L X) (L Y)).
Proof.
  intros HJ L j m Hj Hm. unfold L, difference. rewrite !lyapunov_at by assumption.
  unfold neighbour_sum. ring.
Qed.

Lemma solve_error J σ α X approximation Y : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  same J (L_A J σ α X) Y ->
  norm J (difference X approximation) <= K σ α * norm J (difference Y (L_A J σ α approximation)).
Proof.
  intros HJ Hσ Hα HX. eapply Rle_trans; [now apply (L_A_inverse_bound J σ α) |].
  right. f_equal. apply norm_same. intros j m Hj Hm. unfold L_A in *.
  rewrite lyapunov_difference by assumption. unfold difference. now rewrite HX.
Qed.

Lemma next_bound J σ w next now old b e1 e0 : (1 <= J)%nat -> 0 <= σ -> nonnegative w ->
  norm J (matrix_form J σ w next now old) <= b -> norm J now <= e1 -> norm J old <= e0 ->
  norm J next <= K σ (alpha w) * (b + 8 * σ * beta w * e1 + (1 + 8 * σ * gamma w) * e0).
Proof.
  intros HJ Hσ (Hα & Hβ & Hγ) Hb H1 H0.
  eapply Rle_trans; [now apply (L_A_inverse_bound J σ (alpha w)) |].
  apply Rmult_le_compat_l; [pose proof (K_range σ _ Hσ Hα); lra |].
  apply norm_le. intros j m Hj Hm.
  replace (L_A J σ (alpha w) next j m) with
    (matrix_form J σ w next now old j m - L_B J σ (beta w) now j m - L_C J σ (gamma w) old j m)%C
    by (rewrite matrix_form_terms; ring).
  apply Cmod_minus_le; [apply Cmod_minus_le |]; apply (norm_le_node J); try assumption.
  - eapply Rle_trans; [now apply L_B_norm | apply Rmult_le_compat_l; nra].
  - eapply Rle_trans; [now apply L_C_norm_le | apply Rmult_le_compat_l; nra].
Qed.

Lemma matrix_form_difference J σ w U2 U1 U0 V2 V1 V0 : (1 <= J)%nat ->
  same J (matrix_form J σ w (difference U2 V2) (difference U1 V1) (difference U0 V0))
         (difference (matrix_form J σ w U2 U1 U0) (matrix_form J σ w V2 V1 V0)).
Proof.
  intros HJ j m Hj Hm. unfold matrix_form, matrix_form_with, operators.
  rewrite !lyapunov_difference by assumption. unfold difference. ring.
Qed.

Lemma matrix_form_of_step J h l θ w g next now old :
  valid_grid J h l -> step J h l θ w g next now old ->
  same J (matrix_form J (sigma h l) w next now old)
         (fun j m => (2 * l)%R * g j m - l * (f θ (now j m) + f θ (old j m)))%C.
Proof.
  intros Hgrid Hstep j m Hj Hm. apply step_iff_residual in Hstep; [| assumption].
  apply eq_of_Cminus. etransitivity; [| apply (Hstep j m Hj Hm)]. unfold residual, f_hat.
  generalize (matrix_form J (sigma h l) w next now old j m). intros. complex_field.
Qed.

Lemma propagation J h l θ w g U2 U1 U0 V2 V1 V0 ρ e1 e0 d1 d0 :
  valid_grid J h l -> nonnegative w -> step J h l θ w g U2 U1 U0 ->
  norm J (residual J h l θ w g V2 V1 V0) <= ρ ->
  norm J (difference U1 V1) <= e1 -> norm J (difference U0 V0) <= e0 ->
  norm J (difference (f_of θ U1) (f_of θ V1)) <= d1 ->
  norm J (difference (f_of θ U0) (f_of θ V0)) <= d0 ->
  let σ := sigma h l in
  norm J (difference U2 V2)
  <= K σ (alpha w) * (ρ + 8 * σ * beta w * e1 + (1 + 8 * σ * gamma w) * e0 + l * (d1 + d0)).
Proof.
  intros Hgrid Hw Hstep Hρ He1 He0 Hd1 Hd0 σ.
  pose proof (sigma_pos J h l Hgrid) as Hσ. pose proof Hgrid as (HJ & _ & Hl).
  eapply Rle_trans;
    [apply (next_bound J σ w _ (difference U1 V1) (difference U0 V0) (ρ + l * (d1 + d0)) e1 e0);
     auto using Rlt_le | lra].
  apply norm_le. intros j m Hj Hm. rewrite matrix_form_difference by assumption.
  unfold difference at 1. rewrite Cmod_swap, (matrix_form_of_step _ _ _ _ _ _ _ _ _ Hgrid Hstep)
    by assumption.
  replace (_ - _)%C with (residual J h l θ w g V2 V1 V0 j m + l *
    (difference (f_of θ U1) (f_of θ V1) j m + difference (f_of θ U0) (f_of θ V0) j m))%C.
  - apply Cmod_plus_le, Cmod_scale_le, Cmod_plus_le; try lra; now apply (norm_le_node J).
  - unfold residual, f_hat, difference, f_of. fold σ.
    generalize (matrix_form J σ w V2 V1 V0 j m). intros. complex_field.
Qed.

Lemma one_step J h l θ w g next now old :
  valid_grid J h l -> nonnegative w -> θ < 1 / 2 -> step J h l θ w g next now old ->
  let σ := sigma h l in
  norm J next <= K σ (alpha w) *
    ((8 * σ * beta w + l) * norm J now + (1 + 8 * σ * gamma w + l) * norm J old
     + l * (power (norm J now) (1 - 2 * θ) + power (norm J old) (1 - 2 * θ)) + 2 * l * norm J g).
Proof.
  intros Hgrid Hw Hθ Hstep σ.
  pose proof (sigma_pos J h l Hgrid) as Hσ. pose proof Hgrid as (HJ & _ & Hl).
  set (size := fun X => norm J X + power (norm J X) (1 - 2 * θ)).
  eapply Rle_trans;
    [apply (next_bound J σ w next now old (2 * l * norm J g + l * (size now + size old))
              (norm J now) (norm J old)); auto using Rlt_le, Rle_refl | unfold size; lra].
  apply norm_le. intros j m Hj Hm.
  rewrite (matrix_form_of_step _ _ _ _ _ _ _ _ _ Hgrid Hstep) by assumption.
  apply Cmod_minus_le; apply Cmod_scale_le; try lra; [now apply norm_ge |].
  apply Cmod_plus_le; apply f_size; auto using norm_ge.
Qed.

Lemma one_step_small J h l θ ε w next now old :
  valid_grid J h l -> barycentric w -> θ < 1 / 2 ->
  h <= 1 -> l <= Rpower h (2 + ε) -> 17 * Rpower h ε <= 1 / 2 ->
  step J h l θ w (constant 0) next now old ->
  norm J next <= (1 + 2 * 17 * Rpower h ε) * norm J now + 2 * (1 + 17 * Rpower h ε) * norm J old
                 + power (norm J old) (1 - 2 * θ) + power (norm J now) (1 - 2 * θ).
Proof.
  intros Hgrid [Hw Hsum] Hθ Hh Hl Hsmall Hstep.
  eapply Rle_trans; [now apply (one_step J h l θ w (constant 0) next now old) |].
  rewrite norm_constant, Cmod_0.
  pose proof (sigma_small J h l ε Hgrid Hl) as Hσ.
  destruct Hgrid as (_ & Hpos & Hlpos), Hw as (Hα & Hβ & Hγ).
  rewrite Rpower_two_plus in Hl by assumption.
  set (σ := sigma h l) in *. set (t := Rpower h ε) in *.
  assert (Hlt : l <= t) by (assert (h ^ 2 <= 1) by nra; nra). clear Hl Hh Hpos.
  assert (0 <= σ * alpha w <= 2 * t /\ 0 <= σ * beta w <= 2 * t /\ 0 <= σ * gamma w <= 2 * t)
    as (? & ? & ?) by (repeat split; nra).
  pose proof (K_range σ (alpha w) (proj1 Hσ) Hα). set (k := K σ (alpha w)) in *.
  assert (Hterm : forall a b x, 0 <= x -> 0 <= a -> 2 * a <= b -> k * (a * x) <= b * x).
  { intros a b x ? ? ?. rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [assumption |].
    apply Rle_trans with (2 * a); [apply Rmult_le_compat_r |]; lra. }
  pose proof (Hterm (8 * σ * beta w + l) (1 + 2 * 17 * t) _ (norm_nonneg J now)).
  pose proof (Hterm (1 + 8 * σ * gamma w + l) (2 * (1 + 17 * t)) _ (norm_nonneg J old)).
  pose proof (Hterm l 1 _ (power_nonneg (norm J now) (1 - 2 * θ))).
  pose proof (Hterm l 1 _ (power_nonneg (norm J old) (1 - 2 * θ))). lra.
Qed.

Lemma start_size J l θ D X : 0 <= l -> θ < 1 / 2 ->
  norm J (start l θ (constant 0) X D) <= norm J X + l * (norm J D + norm J X + power (norm J X) (1 - 2 * θ)).
Proof.
  intros Hl Hθ. apply norm_le. intros j m Hj Hm. apply Cmod_minus_le; [now apply norm_ge |].
  rewrite <- Cmult_assoc, Cmod_mult, Cmod_Ci, Rmult_1_l, Rplus_assoc.
  replace (_ - constant 0 j m)%C with (D j m + f θ (X j m))%C by (unfold constant; ring).
  apply Cmod_scale_le, Cmod_plus_le, f_size; auto using norm_ge.
Qed.
