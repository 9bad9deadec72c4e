(** Values that meet each theorem's hypotheses, so that none is true for lack of cases.
    [hypotheses name] is read off the theorem; the values follow the order of its variables. *)

From NLS Require Fixture.
From NLS Require Import Hypotheses Inversion PrintedPrincipalPart Ripple StableWeights Symmetry Table Theorems.

Definition h := 1 / 100.
Definition l := 1 / 1000000.
Definition θ := 1 / 4.
Definition w := {| alpha := 3 / 8; beta := 1 / 8; gamma := 1 / 2 |}.

(** Three uneven levels, and the source that makes them a step. *)
Definition X : level := fun j m => (INR j, 1 + 2 * INR m).
Definition Y : level := fun j m => (INR (j * m), -1).
Definition Z : level := fun j m => (2, INR j - INR m).
Definition g := left_side 3 h l θ w X Y Z.
Definition one := constant 1.

Lemma cube : Rpower h (2 + 1) = l.
Proof. unfold h, l. rewrite Rpower_two_plus, Rpower_1; lra. Qed.

Lemma threshold : Rpower (2 * 4) (- 1 / 1) = 1 / 8.
Proof. replace (- 1 / 1) with (- (1)) by lra. rewrite Rpower_Ropp, Rpower_1; lra. Qed.

Lemma steady_run : run_from 3 h l θ (fun _ => w) one (fun _ => one).
Proof. intros []; apply steady_step. Qed.

Lemma distance x y : Cmod (RtoC x - RtoC y)%C = Rabs (x - y).
Proof. now rewrite <- RtoC_minus, Cmod_R. Qed.

Ltac arithmetic :=
  pose proof PI_RGT_0; unfold drift; rewrite ?cube, ?threshold, ?distance, ?Cmod_R; unfold h, l, θ;
  rewrite ?Rpower_1, ?Rabs_pos_eq by lra; simpl; lra.
Ltac meet := repeat split; lazymatch goal with
  | |- (_ <= _)%nat => simpl; lia
  | |- RtoC _ <> _ => apply RtoC_neq_0; lra
  | |- step _ _ _ _ _ _ _ _ _ => apply steady_step
  | |- run_from _ _ _ _ _ _ _ => apply steady_run
  | |- norm _ _ <= _ => apply Rle_refl
  | |- _ => arithmetic
  end.

Example matrix_form_is_scheme_instance : hypotheses matrix_form_is_scheme.
Proof. exists 3%nat, h, l, θ, w, g, X, Y, Z. meet. Qed.

Example matrix_form_as_printed_differs_instance : hypotheses matrix_form_as_printed_differs.
Proof. exists 3%nat, h, l, θ, w, 1%nat, 3%nat. meet. Qed.

Example step_is_next_level_instance : hypotheses step_is_next_level.
Proof. exact matrix_form_is_scheme_instance. Qed.

Example split_step_is_next_level_instance : hypotheses split_step_is_next_level.
Proof. exists 3%nat, h, l, θ, g, X, Y, Z. meet. Qed.

Example boundary_cases_are_matrix_form_instance : hypotheses boundary_cases_are_matrix_form.
Proof. exists 3%nat, 5, w, X, Y, Z. meet. Qed.

Example boundary_cases_as_printed_differ_instance : hypotheses boundary_cases_as_printed_differ.
Proof. exists 3%nat, 5, w, X, Y, Z. meet. Qed.

Example gathered_form_differs_instance : hypotheses gathered_form_differs.
Proof. exists 3%nat, 5, w. meet. Qed.

Example near_identity_norm_instance : hypotheses near_identity_norm.
Proof. exists 3%nat, 5, (1 / 4). meet. Qed.

Example near_identity_rate_instance : hypotheses near_identity_rate.
Proof. exists 3%nat, h, l, 1, (1 / 4), X. meet. Qed.

Example bound_b_norm_instance : hypotheses bound_b_norm.
Proof. exists 3%nat, 5, (1 / 4). meet. Qed.

Example bound_b_rate_instance : hypotheses bound_b_rate.
Proof. exists 3%nat, h, l, 1, (1 / 4), X. meet. Qed.

Example bound_c_norm_instance : hypotheses bound_c_norm.
Proof. exists 3%nat, 5, (1 / 4). meet. Qed.

Example bound_c_at_least_one_instance : hypotheses bound_c_at_least_one.
Proof. exists 3%nat, 5, (1 / 4). meet. Qed.

Example bound_c_rate_instance : hypotheses bound_c_rate.
Proof. exists 3%nat, h, l, 1, (1 / 4), X. meet. Qed.

Example two_sided_bound_instance : hypotheses two_sided_bound.
Proof. exists 3%nat, h, l, 1, (1 / 4), X, 4. meet. Qed.

Example two_sided_bound_printed_threshold_fails_instance : hypotheses two_sided_bound_printed_threshold_fails.
Proof. exists 3%nat, (1 / 4), 1. meet. Qed.

(** L_A with σ = 2⁻ⁿ tends to i. *)
Example inversion_lemma_instance : hypotheses inversion_lemma.
Proof.
  exists 3%nat, (fun n => L_A 3 ((1 / 2) ^ n) (1 / 8)), times_i, 1.
  repeat split; auto using L_A_linear_map, times_i_linear, times_i_invertible, Rlt_0_1. intros c Hc.
  destruct (pow_lt_1_zero (1 / 2) ltac:(rewrite Rabs_pos_eq; lra) c Hc) as [first Hfirst].
  exists first. intros n Hn%Hfirst V. pose proof (pow_le (1 / 2) n ltac:(lra)). rewrite Rabs_pos_eq in Hn by assumption.
  eapply Rle_trans; [apply (near_identity_norm 3 ((1 / 2) ^ n) (1 / 8)); lia || lra |].
  apply Rmult_le_compat_r; [apply norm_nonneg | lra].
Qed.

Example inversion_lemma_operators_instance : hypotheses inversion_lemma_operators.
Proof. exists 3%nat, h, l, 1, (1 / 4). meet. Qed.

Example solvability_exists_instance : hypotheses solvability_exists.
Proof. exists 3%nat, h, l, θ, w, g, Y, Z. meet. Qed.

Example solvability_unique_instance : hypotheses solvability_unique.
Proof. exists 3%nat, h, l, θ, w, g, X, X, Y, Z. meet. Qed.

Example solvability_run_unique_instance : hypotheses solvability_run_unique.
Proof. exists 3%nat, h, l, θ, (fun _ => w), one, (fun _ => one), (fun _ => one), 7%nat. meet. Qed.

Example solvability_inverse_bound_instance : hypotheses solvability_inverse_bound.
Proof. exists 3%nat, 5, (1 / 4), X. meet. Qed.

Example solvability_weighted_bound_instance : hypotheses solvability_weighted_bound.
Proof. exists 3%nat, 5, (1 / 4), X. meet. Qed.

Example start_bound_instance : hypotheses start_bound.
Proof. exists 3%nat, l, θ, Y, X. meet. Qed.

Example one_step_bound_instance : hypotheses one_step_bound.
Proof. exists 3%nat, h, l, θ, w, g, X, Y, Z. meet. Qed.

Example one_step_bound_as_printed_instance : hypotheses one_step_bound_as_printed.
Proof. exists 3%nat, h, l, θ, 1, w, one, one, one. meet. Qed.

Example first_step_bound_instance : hypotheses first_step_bound.
Proof.
  destruct (step_exists 3 h l θ w (constant 0) X (start l θ (constant 0) X Y)) as [next ?]; [meet .. |].
  exists 3%nat, h, l, θ, 1, w, (Rmax 68 (2 * (norm 3 Y + norm 3 X + power (norm 3 X) (1 - 2 * θ)))), Y, X, next.
  do 6 (split; [meet |]). auto using Rmax_l, Rmax_r.
Qed.

Example first_step_small_instance : hypotheses first_step_small.
Proof. exists θ, 68, h, 1, (1 / 2), 1. meet. Qed.

Example first_step_threshold_instance : hypotheses first_step_threshold.
Proof. exists θ, (1 / 10). meet. Qed.

Example first_step_fixed_grid_fails_instance : hypotheses first_step_fixed_grid_fails.
Proof. exists θ, 68, h, 1, 0. meet. Qed.

Example boundedness_fails_for_mode_instance : hypotheses boundedness_fails_for_mode.
Proof. exists 4%nat, (PI / 4), (1 / 100), w, 4%nat, 0%nat, 1. meet. Qed.

Example boundedness_fails_for_mode_paper_start_instance : hypotheses boundedness_fails_for_mode_paper_start.
Proof. exists 4%nat, (PI / 4), (1 / 100), w, 4%nat, 0%nat, 1, 16. meet. Qed.

Example boundedness_fails_for_paper_weights_instance : hypotheses boundedness_fails_for_paper_weights.
Proof. exists 4%nat, (PI / 4), (1 / 100), 4%nat, 0%nat, 0, 1. do 4 (split; [meet |]). split; [right |]; meet. Qed.

Example boundedness_fails_for_paper_weights_both_starts_instance : hypotheses boundedness_fails_for_paper_weights_both_starts.
Proof. exists 4%nat, (PI / 4), (1 / 100), 4%nat, 0%nat, 1, 16. meet. Qed.

Example boundedness_fails_for_constant_instance : hypotheses boundedness_fails_for_constant.
Proof. exists 1%nat, (4 * PI), (1 / 100), θ, paper_weights. meet. Qed.

Example boundedness_fails_beyond_one_instance : hypotheses boundedness_fails_beyond_one.
Proof. exists 1%nat, (4 * PI), (1 / 100), θ, paper_weights, (3 / 2). meet. Qed.

Example boundedness_fails_from_euler_start_instance : hypotheses boundedness_fails_from_euler_start.
Proof. exists 1%nat, (4 * PI), (1 / 100), θ, paper_weights, (3 / 2). meet. Qed.

Example lyapunov_criterion_fails_instance : hypotheses lyapunov_criterion_fails.
Proof. exists 1%nat, (4 * PI), (1 / 100), θ, paper_weights, (1 / 2). meet. Qed.

Example convergence_fails_near_steady_state_instance : hypotheses convergence_fails_near_steady_state.
Proof. exists θ, paper_weights, 1, 1000. split; [meet | split; [now left | meet]]. Qed.

Example convergence_fails_for_small_data_instance : hypotheses convergence_fails_for_small_data.
Proof. exists paper_weights, 1, 1000. split; [now left | meet]. Qed.

Example convergence_fails_instance : hypotheses convergence_fails.
Proof. exists paper_weights. split; [now left | meet]. Qed.

Example stable_weights_root_instance : hypotheses stable_weights_root.
Proof.
  destruct (root_exists (2 * l * mode_rate 3 h 1 2) w) as [z ?].
  exists 3%nat, h, l, w, 1%nat, 2%nat, z. split; [meet | easy].
Qed.

Example stable_weights_instance : hypotheses stable_weights.
Proof. exists 4, w. meet. Qed.

Example varying_weights_can_grow_instance : hypotheses varying_weights_can_grow.
Proof. exists 4%nat, 1, 1. meet. Qed.

(** The solution 4·exp(it/2), and f of it. *)
Definition u := wave 4 0 (1 / 2).
Definition F := wave 2 0 (1 / 2).

Ltac meet_smooth := repeat lazymatch goal with |- _ /\ _ => split end; lazymatch goal with
  | |- smooth _ => apply wave_smooth
  | |- bounded_to_order _ _ _ => eapply bounded_more; [apply unit_wave_bounded |]; lra
  | |- flat _ _ _ _ => apply wave_flat; now left
  | |- on_box _ _ _ _ _ => intros x y t _ _ _; unfold u; rewrite ?rotation_size;
                           first [apply Rle_refl | apply f_of_rotation | apply rotation_is_solution]
  | |- on_edges _ _ _ _ _ => intros x y t _ _ _ _; apply Cmod_gt_0; unfold u; rewrite rotation_size; lra
  | |- _ => unfold spacing; meet
  end.

Example principal_part_instance : hypotheses principal_part.
Proof. exists 3%nat, 0, 1, l, θ, w, u, F, 4, 0. meet_smooth. Qed.

Example principal_part_as_printed_misses_f_instance : hypotheses principal_part_as_printed_misses_f.
Proof. exists 1000%nat, 0, 1, l, w, 0. meet. Qed.

Example principal_part_as_printed_misses_beta_instance : hypotheses principal_part_as_printed_misses_beta.
Proof. exists 100%nat, l, w, 0. meet. Qed.

Example order_general_instance : hypotheses order_general.
Proof. exists 3%nat, 0, 1, l, θ, w, u, 4, 4, 0. meet_smooth. Qed.

Example order_general_solution_instance : hypotheses order_general_solution.
Proof. exists 3%nat, 0, 1, l, θ, w, u, 4, 0. meet_smooth. Qed.

Example midpoint_remark_instance : hypotheses midpoint_remark.
Proof. exists u, 4, 0, 0, 0, l. meet_smooth. Qed.

Example order_symmetric_first_order_instance : hypotheses order_symmetric_first_order.
Proof. exists 3%nat, 0, h, l, (Build_triple (1 / 2) 0 (1 / 2)), 0. meet. Qed.

Example order_symmetric_fails_instance : hypotheses order_symmetric_fails.
Proof. exists 0, 1, (Build_triple (1 / 2) 0 (1 / 2)), 0, 1000, (1 / 10). meet. Qed.

Example exact_solution_instance : hypotheses exact_solution.
Proof. exists θ, (2 * PI). meet. Qed.

Example exact_solution_curvature_instance : hypotheses exact_solution_curvature.
Proof. exists (2 * PI). meet. Qed.

Example table_first_row_fails_instance : hypotheses table_first_row_fails.
Proof.
  assert (exists U, example_run 10 (2 * PI) (1 / 100) U) as [U ?].
  { edestruct forced_run_exists as [U HU]; [| | exists U; left; exact HU]; [meet | apply paper_weights_range]. }
  exists Interior, 100%nat, U. split; [lia | easy].
Qed.

Example table_columns_ratio_instance : hypotheses table_columns_ratio.
Proof. exists Interior, 10%nat, (2 * PI), (1 / 100), 100%nat, (fun _ => X). meet. Qed.

Example table_columns_disagree_instance : hypotheses table_columns_disagree.
Proof.
  exists Interior, 10%nat, (2 * PI), (1 / 100), 100%nat, (exact_level 10 (2 * PI) (1 / 100)).
  rewrite exact_has_no_error. meet.
Qed.

Example table_ratio_of_norms_instance : hypotheses table_ratio_of_norms.
Proof. exists Interior, 10%nat, (2 * PI), (1 / 100), 100%nat, (fun _ => X), 7%nat. meet. Qed.

Example table_ratio_at_nodes_fails_instance : hypotheses table_ratio_at_nodes_fails.
Proof. exists Interior, 10%nat, (2 * PI), (1 / 100), 100%nat. meet. Qed.

Example certificate_propagation_instance : hypotheses certificate_propagation.
Proof.
  exists 3%nat, h, l, θ, w, g, X, Y, Z, Y, Z, X. do 5 eexists. meet.
Qed.

Example certificate_solve_instance : hypotheses certificate_solve.
Proof. exists 3%nat, 5, (1 / 4), X, Y, (L_A 3 5 (1 / 4) X). meet. Qed.

Example certificate_lipschitz_instance : hypotheses certificate_lipschitz.
Proof. exists θ, 2, (1 / 2), (9 / 4), (5 / 2). meet. Qed.

Example certificate_power_radius_instance : hypotheses certificate_power_radius.
Proof. exists θ, 2, (1 / 2), (5 / 2). meet. Qed.

Example certificate_singular_radius_instance : hypotheses certificate_singular_radius.
Proof. exists θ, 2, (1 / 2), (5 / 2). meet. Qed.

Example certificate_largest_value_instance : hypotheses certificate_largest_value.
Proof. exists θ, 1, 2, 3. meet. Qed.

Example weighted_norm_against_max_instance : hypotheses weighted_norm_against_max.
Proof. exists 3%nat, X. meet. Qed.

Example weighted_norm_monotone_instance : hypotheses weighted_norm_monotone.
Proof. exists 3%nat, (flow_of l θ X), X, 1. repeat split; [lra |]. intros j m _ _. unfold flow_of. rewrite flow_modulus. lra. Qed.

Example certificate_weighted_solve_instance : hypotheses certificate_weighted_solve.
Proof. exists 3%nat, 5, (1 / 4), X, Y, (L_A 3 5 (1 / 4) X). meet. Qed.

Example certificate_weighted_propagation_instance : hypotheses certificate_weighted_propagation.
Proof. exists 3%nat, h, l, θ, w, g, X, Y, Z, Y, Z, X. meet. Qed.

Example certificate_weighted_linear_part_instance : hypotheses certificate_weighted_linear_part.
Proof. exists 3%nat, 5, w, X, Y, Z. meet. Qed.

Example certificate_midpoint_isometry_instance : hypotheses certificate_midpoint_isometry.
Proof.
  destruct (L_A_solve 3 5 (1 / 2)) with (Y := fun j m => (- L_C 3 5 (1 / 2) X j m)%C) as [V HV]; [meet .. |].
  exists 3%nat, 5, (1 / 2), V, X. repeat split; [lia |]. intros j m Hj Hm. rewrite HV by assumption. unfold constant. ring.
Qed.

Example certificate_midpoint_step_instance : hypotheses certificate_midpoint_step.
Proof. exists 3%nat, 5, (1 / 2), (fun j m => L_A 3 5 (1 / 2) X j m + L_C 3 5 (1 / 2) Y j m)%C, X, Y, Z, X. meet. Qed.

Lemma X_clear j m : 1 <= Cmod (X j m).
Proof. apply le_of_sqr; [apply Cmod_ge_0 |]. rewrite Cmod_sqr. simpl. pose proof (pos_INR m). nra. Qed.

Lemma Y_clear j m : 1 <= Cmod (Y j m).
Proof. apply le_of_sqr; [apply Cmod_ge_0 |]. rewrite Cmod_sqr. simpl. nra. Qed.

Lemma power_clear x : 1 <= x -> power x (-2 * θ) <= 1.
Proof. intros. rewrite power_pos, <- (Rpower_base_1 (-2 * θ)) by lra. apply Rpower_antitone; unfold θ; lra. Qed.

#[local] Hint Resolve X_clear Y_clear power_clear : core.
Ltac clear_of_zero := repeat split; try solve [meet]; unfold at_all_nodes; auto.

Example certificate_weighted_flow_instance : hypotheses certificate_weighted_flow.
Proof. exists 3%nat, l, θ, X, Y, 1. clear_of_zero. Qed.

Example certificate_weighted_f_instance : hypotheses certificate_weighted_f.
Proof. exists 3%nat, θ, X, Y, 1. clear_of_zero. Qed.

Example certificate_weighted_flow_one_sided_instance : hypotheses certificate_weighted_flow_one_sided.
Proof. exists 3%nat, l, θ, Z, X, 1. clear_of_zero. Qed.

(** x + iy on a 5 × 5 grid about its centre. A quarter turn multiplies it by i. *)
Definition vortex : level := fun j m => (INR j - 2, INR m - 2).
Definition quarter_turn := Build_symmetry false true true.

Lemma vortex_symmetric : symmetric 4 quarter_turn Ci vortex.
Proof. intros j m Hj Hm. unfold vortex, image. cbn - [Nat.sub INR]. rewrite minus_INR by assumption. complex_ring. Qed.

#[local] Hint Resolve vortex_symmetric Cmod_Ci : core.

Example symmetry_of_step_instance : hypotheses symmetry_of_step.
Proof.
  destruct (step_exists 4 h l θ w vortex vortex vortex) as [next ?]; [meet .. |].
  exists 4%nat, quarter_turn, Ci, h, l, θ, w, vortex, next, vortex, vortex. do 2 (split; [meet |]). auto 7.
Qed.

Example symmetry_of_repair_step_instance : hypotheses symmetry_of_repair_step.
Proof.
  destruct (split_step_exists 4 h l θ vortex vortex) as [next ?]; [meet |].
  exists 4%nat, quarter_turn, Ci, h, l, θ, vortex, next, vortex. split; [meet | auto 6].
Qed.

Example symmetry_of_start_instance : hypotheses symmetry_of_start.
Proof. exists 4%nat, quarter_turn, Ci, l, θ, vortex, vortex, (laplacian 4 h vortex). repeat split; auto 7 using laplacian_kept. Qed.

Example symmetry_of_terms_instance : hypotheses symmetry_of_terms.
Proof. exists 4%nat, quarter_turn, Ci, h, l, θ, (Tridiagonal Ci 3), vortex. auto 7. Qed.

Example symmetry_of_solve_instance : hypotheses symmetry_of_solve.
Proof. exists 4%nat, quarter_turn, Ci, 5, (1 / 4), vortex. repeat split; [meet .. | apply lyapunov_kept; auto]. Qed.

Example symmetry_keeps_zero_instance : hypotheses symmetry_keeps_zero.
Proof. exists 4%nat, quarter_turn, Ci, vortex, 2%nat, 2%nat. repeat split; auto. intros [= ? ?]. lra. Qed.

Example repair_step_exists_instance : hypotheses repair_step_exists.
Proof. exists 3%nat, h, l, θ, g, X. meet. Qed.

Example repair_step_unique_instance : hypotheses repair_step_unique.
Proof.
  destruct (split_step_exists 3 h l θ g X) as [next ?]; [meet |].
  exists 3%nat, h, l, θ, g, next, next, X. split; [meet | easy].
Qed.

Example repair_mass_instance : hypotheses repair_mass.
Proof.
  destruct (split_run_exists 3 h l θ X Y) as (U & _ & ?); [meet |].
  exists 3%nat, h, l, θ, X, U, 7%nat. auto.
Qed.

Example repair_bounded_instance : hypotheses repair_bounded.
Proof. exact repair_mass_instance. Qed.

Example repair_flow_lipschitz_instance : hypotheses repair_flow_lipschitz.
Proof. exists l, θ, (X 1 2)%nat, (Y 1 2)%nat, 1. clear_of_zero. Qed.

Example repair_flow_lipschitz_one_sided_instance : hypotheses repair_flow_lipschitz_one_sided.
Proof. exists l, θ, Ci, 3. meet. Qed.

Example repair_step_error_instance : hypotheses repair_step_error.
Proof.
  destruct (split_step_exists 3 h l θ g Z) as [next ?]; [meet |].
  exists 3%nat, h, l, θ, g, next, Z, X, Y, 1. clear_of_zero.
Qed.

Example repair_error_bound_instance : hypotheses repair_error_bound.
Proof.
  destruct (forced_split_run_exists 3 h l θ (fun _ => g) Y Z) as (U & _ & ?); [meet |].
  exists 3%nat, h, l, θ, (fun _ => g), Y, U, Y, (fun _ => X), 1, 7%nat. clear_of_zero.
Qed.

Example repair_order_instance : hypotheses repair_order.
Proof. exists u, θ, 0, 1, 4, (1 / 10), 0. meet_smooth. Qed.

Example repair_convergence_instance : hypotheses repair_convergence.
Proof. exists u, θ, 0, 1, 4, (1 / 10), 1. meet_smooth. Qed.

Example conditional_convergence_instance : hypotheses conditional_convergence.
Proof.
  exists u, θ, 0, 1, 4, (1 / 10), 1, paper_weights, 1.
  do 8 (split; [meet_smooth |]). split; [exact paper_weights_rise | meet].
Qed.

Example conditional_convergence_constant_weights_instance : hypotheses conditional_convergence_constant_weights.
Proof. exists u, θ, 0, 1, 4, (1 / 10), 1, midpoint. meet_smooth. Qed.

Example conditional_convergence_paper_weights_instance : hypotheses conditional_convergence_paper_weights.
Proof. exists u, θ, 0, 1, 4, (1 / 10), 1, 1. meet_smooth. Qed.

Example fixture_values_are_exact_instance : hypotheses Fixture.fixture_values_are_exact.
Proof. exists Fixture.smallest, Fixture.Stencil, 1%nat, 0%nat. meet. Qed.

Example fixture_levels_are_steps_instance : hypotheses Fixture.fixture_levels_are_steps.
Proof. exists Fixture.singular_scheme. repeat split; simpl; lia || lra. Qed.

Example fixture_balls_hold_values_instance : hypotheses Fixture.fixture_balls_hold_values.
Proof. exists Fixture.singular_scheme, Fixture.Source, 0%nat, 1%nat. repeat split; simpl; lia || lra. Qed.
