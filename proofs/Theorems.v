(** The main statements, in the terms of Definitions.v. README.md maps claims to them.
    [norm] is the max norm. Instances.v meets the hypotheses of every one. *)

From NLS Require Import BeyondOne Discs ModeGrowth RepairError SmallData Symmetry Table Truncation.
(* Last, so that no name from lemmas/ can hide a definition. *)
From NLS Require Import Definitions.

(** * The forms of the scheme *)

Theorem matrix_form_is_scheme J h l θ w g next now old : valid_grid J h l ->
  step J h l θ w g next now old <-> same J (residual J h l θ w g next now old) (constant 0).
Proof. apply step_iff_residual. Qed.

(** With +ψ, the scheme's steady state U = 1 fails at every node. *)
Theorem matrix_form_as_printed_differs J h l θ w j m :
  (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  let one := constant 1 in
  step J h l θ w (constant 0) one one one /\
  (printed_form J (sigma h l) w one one one j m + 2 * l * f_hat θ one one j m)%C <> 0.
Proof. apply printed_form_misses_steady. Qed.

Theorem boundary_cases_are_matrix_form J σ w next now old : (1 <= J)%nat ->
  same J (stencil J σ w next now old) (matrix_form J σ w next now old).
Proof. apply stencil_with_matrix. Qed.

(** With +ψ, each case is off by 4ψUⁿ⁻¹ = (2i + 8σγ)Uⁿ⁻¹. *)
Theorem boundary_cases_as_printed_differ J σ w next now old : (1 <= J)%nat ->
  same J (difference (printed_stencil J σ w next now old) (matrix_form J σ w next now old))
         (fun j m => 4 * psi σ (gamma w) * old j m)%C.
Proof. apply printed_stencil_gap. Qed.

Theorem gathered_form_differs J σ w : (1 <= J)%nat -> 0 < σ ->
  (forall next now old, same J (gathered_form J σ w next now old) (matrix_form J σ w next now old))
  <-> alpha w = gamma w.
Proof. apply gathered_form_iff. Qed.

(** * The operators *)

Theorem near_identity_norm J σ α : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  operator_norm_is J (L_A_minus_i J σ α) (8 * σ * α).
Proof. apply L_A_minus_i_norm. Qed.

Theorem near_identity_rate J h l ε α X : valid_grid J h l -> 0 <= α -> l <= Rpower h (2 + ε) ->
  norm J (L_A_minus_i J (sigma h l) α X) <= 16 * α * Rpower h ε * norm J X.
Proof. apply L_A_minus_i_rate. Qed.

Theorem bound_b_norm J σ β : (1 <= J)%nat -> 0 <= σ -> 0 <= β ->
  operator_norm_is J (L_B J σ β) (8 * σ * β).
Proof. apply L_B_norm. Qed.

Theorem bound_b_rate J h l ε β X : valid_grid J h l -> 0 <= β -> l <= Rpower h (2 + ε) ->
  norm J (L_B J (sigma h l) β X) <= 16 * β * Rpower h ε * norm J X.
Proof. apply L_B_rate. Qed.

Theorem bound_c_norm J σ γ : (1 <= J)%nat -> 0 <= σ -> 0 <= γ ->
  operator_norm_is J (L_C J σ γ) (K σ γ).
Proof. apply L_C_norm. Qed.

Theorem bound_c_at_least_one J σ γ : (1 <= J)%nat -> 0 <= σ -> 0 <= γ ->
  exists X, norm J X = 1 /\ 1 <= norm J (L_C J σ γ X).
Proof. apply L_C_norm_ge. Qed.

Theorem bound_c_rate J h l ε γ X : valid_grid J h l -> 0 <= γ -> l <= Rpower h (2 + ε) ->
  norm J (L_C J (sigma h l) γ X) <= (1 + 16 * γ * Rpower h ε) * norm J X.
Proof. apply L_C_rate. Qed.

(** c is the paper's C. *)
Theorem two_sided_bound J h l ε α X c : valid_grid J h l -> 0 <= α -> l <= Rpower h (2 + ε) ->
  0 < ε -> 0 < c -> 16 * α <= c -> h <= Rpower (2 * c) (- 1 / ε) ->
  1 / 2 * norm J X <= norm J (L_A J (sigma h l) α X) <= 3 / 2 * norm J X.
Proof. intros; now apply two_sided_below_threshold with (ε := ε) (c := c). Qed.

Theorem two_sided_bound_printed_threshold_fails J α ε : (1 <= J)%nat -> 0 < α -> 0 < ε ->
  let h := Rpower (16 * α) (- 1 / ε) in
  exists X, 3 / 2 * norm J X < norm J (L_A J (sigma h (Rpower h (2 + ε))) α X).
Proof. apply printed_threshold_fails. Qed.

(** * Solvability, for every h and l *)

Theorem solvability_exists J h l θ w g now old : valid_grid J h l -> nonnegative w ->
  exists next, step J h l θ w g next now old.
Proof. apply step_exists. Qed.

Theorem solvability_unique J h l θ w g next other now old : valid_grid J h l -> nonnegative w ->
  step J h l θ w g next now old -> step J h l θ w g other now old -> same J next other.
Proof. intros; now apply (step_unique J h l θ w g next now old other now old). Qed.

(** So "some run" in the refutations below means "the run". *)
Theorem solvability_run_unique J h l θ w before U V n :
  valid_grid J h l -> (forall k, nonnegative (w k)) ->
  run J h l θ w before U -> run J h l θ w before V -> same J (U O) (V O) -> same J (U n) (V n).
Proof. intros; now apply (run_unique J h l θ w before before). Qed.

Theorem solvability_inverse_bound J σ α X : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  norm J X <= K σ α * norm J (L_A J σ α X).
Proof. intros; now apply L_A_inverse_bound. Qed.

Theorem solvability_weighted_bound J σ α X : (1 <= J)%nat -> mass J X <= mass J (L_A J σ α X).
Proof. apply L_A_expands_mass. Qed.

(** * Bounds on the start and on one step *)

Theorem start_bound J l θ D X : 0 <= l -> θ < 1 / 2 ->
  norm J (start l θ D X) <= norm J X + l * (norm J D + norm J X + power (norm J X) (1 - 2 * θ)).
Proof. apply start_size. Qed.

Theorem one_step_bound J h l θ w g next now old :
  valid_grid J h l -> nonnegative w -> θ < 1 / 2 -> step J h l θ w g next now old ->
  let σ := sigma h l in
  norm J next <= K σ (alpha w) *
    ((8 * σ * beta w + l) * norm J now + (1 + 8 * σ * gamma w + l) * norm J old
     + l * (power (norm J now) (1 - 2 * θ) + power (norm J old) (1 - 2 * θ)) + 2 * l * norm J g).
Proof. apply one_step. Qed.

(** The paper's inequality, with C = 17. *)
Theorem one_step_bound_as_printed J h l θ ε w next now old :
  valid_grid J h l -> barycentric w -> θ < 1 / 2 ->
  h <= 1 -> l <= Rpower h (2 + ε) -> 17 * Rpower h ε <= 1 / 2 ->
  step J h l θ w (constant 0) next now old ->
  norm J next <= (1 + 2 * 17 * Rpower h ε) * norm J now + 2 * (1 + 17 * Rpower h ε) * norm J old
                 + power (norm J old) (1 - 2 * θ) + power (norm J now) (1 - 2 * θ).
Proof. apply one_step_small. Qed.

(** * The scheme is not stable *)

(** θ = 0, constant weights, the "taylor" start. *)
Theorem boundedness_fails_for_mode J h l w p q (c : C) :
  valid_grid J h l -> barycentric w -> alpha w < gamma w ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> c <> 0 ->
  exists U, taylor_run J h l 0 (fun _ => w) (mode J p q c) U /\ unbounded J U.
Proof. apply mode_grows_taylor. Qed.

(** The same from the paper's start, where Δu₀ = −μ·u₀. *)
Theorem boundedness_fails_for_mode_paper_start J h l w p q (c : C) (μ : R) :
  valid_grid J h l -> barycentric w -> alpha w < gamma w ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> c <> 0 ->
  exists U, U O = mode J p q c /\
    run J h l 0 (fun _ => w) (start l 0 (mode J p q (- μ * c)%C) (mode J p q c)) U /\ unbounded J U.
Proof. intros; now apply mode_grows_analytic. Qed.

(** Any sequence of weights; the paper's start. *)
Theorem boundedness_fails_for_constant J h l θ w : valid_grid J h l -> 0 < θ < 1 / 2 ->
  for_all_large (fun c => exists U, taylor_run J h l θ w (constant c) U /\ unbounded J U).
Proof. apply large_data_grows. Qed.

(** The same for every |c| > 1, if l ≤ 1/10. *)
Theorem boundedness_fails_beyond_one J h l θ w c :
  valid_grid J h l -> l <= 1 / 10 -> 0 < θ < 1 / 2 -> 1 < Cmod c ->
  exists U, taylor_run J h l θ w (constant c) U /\ unbounded J U.
Proof. intros Hgrid **; apply beyond_one_grows; trivial; split; [apply Hgrid | trivial]. Qed.

(** Any sequence of weights; the first two levels are c and its Euler step. *)
Theorem boundedness_fails_from_euler_start J h l θ w c : valid_grid J h l -> 0 < θ -> 1 < Cmod c ->
  exists U, U O = constant (c + Ci * l * f θ c)%C /\ run J h l θ w (constant c) U /\ unbounded J U.
Proof. apply euler_start_grows. Qed.

(** Any sequence of weights; the paper's start. No η serves for any ε < 1. *)
Theorem lyapunov_criterion_fails J h l θ w ε : valid_grid J h l -> 0 < θ < 1 / 2 -> 0 < ε < 1 ->
  for_all_small (fun c => exists U, taylor_run J h l θ w (constant c) U /\ exceeds J U ε).
Proof. intros Hgrid **; apply small_data_escapes; trivial; apply Hgrid. Qed.

(** * The truncation error, for any weights and so for α = γ *)

Theorem order_symmetric_solution a b : solves_equation (1 / 4) a b rotation.
Proof. apply rotation_solves. Qed.

Theorem order_symmetric_first_order J a h l w t : valid_grid J h l -> l <= 2 ->
  l / 4 <= truncation_error J a h l (1 / 4) w rotation t.
Proof. apply rotation_first_order. Qed.

Theorem order_symmetric_fails a b w t c δ : a < b -> 0 < δ ->
  exists J l, let h := (b - a) / INR J in
  valid_grid J h l /\ h < δ /\ l < δ /\
  c * (l ^ 2 + h ^ 2) < truncation_error J a h l (1 / 4) w rotation t.
Proof. apply not_second_order. Qed.

(** * Table 1, whatever levels U a solver gives *)

Theorem table_columns_ratio J L l N U : (3 <= J)%nat -> 0 < L ->
  Er J L l N U = 3 * INR J / 8 * relative_Er J L l N U.
Proof. apply columns_ratio. Qed.

(** Every printed row has J ≥ 10, Er < 1/1000, and a relative error of 4 or 4%. *)
Theorem table_columns_disagree J L l N U : (10 <= J)%nat -> 0 < L ->
  Er J L l N U <= 1 / 1000 -> relative_Er J L l N U < 3 / 10000.
Proof. apply columns_disagree. Qed.

(** * The certificate *)

(** U is the scheme in exact arithmetic, and V any three computed levels. *)
Theorem certificate_propagation J h l θ w g U2 U1 U0 V2 V1 V0 ρ e1 e0 d1 d0 :
  valid_grid J h l -> nonnegative w -> step J h l θ w g U2 U1 U0 ->
  norm J (residual J h l θ w g V2 V1 V0) <= ρ ->
  norm J (difference U1 V1) <= e1 -> norm J (difference U0 V0) <= e0 ->
  norm J (difference (f_of θ U1) (f_of θ V1)) <= d1 ->
  norm J (difference (f_of θ U0) (f_of θ V0)) <= d0 ->
  let σ := sigma h l in
  norm J (difference U2 V2)
  <= K σ (alpha w) * (ρ + 8 * σ * beta w * e1 + (1 + 8 * σ * gamma w) * e0 + l * (d1 + d0)).
Proof. apply propagation. Qed.

Theorem certificate_solve J σ α X approximation Y : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  same J (L_A J σ α X) Y ->
  norm J (difference X approximation) <= K σ α * norm J (difference Y (L_A J σ α approximation)).
Proof. apply solve_error. Qed.

(** Over a disc of radius r about c that is clear of 0. *)
Theorem certificate_lipschitz θ c r u v :
  θ < 1 / 2 -> r < Cmod c -> Cmod (u - c)%C <= r -> Cmod (v - c)%C <= r ->
  Cmod (singular θ u - singular θ v)%C <= Rmax 1 (1 - 2 * θ)
    * Rmax (power (Cmod c - r) (-2 * θ)) (power (Cmod c + r) (-2 * θ)) * Cmod (u - v)%C.
Proof. apply lipschitz_in_disc. Qed.

(** The next two are the radii as the code computes them, with one power a disc. *)
Theorem certificate_power_radius θ c r z : r < Cmod c -> drift θ c r < 1 -> Cmod (z - c)%C <= r ->
  Rabs (power (Cmod z) (-2 * θ) - power (Cmod c) (-2 * θ))
  <= power (Cmod c) (-2 * θ) * (drift θ c r / (1 - drift θ c r)).
Proof. intros; now apply power_in_disc. Qed.

Theorem certificate_singular_radius θ c r z :
  θ < 1 / 2 -> r < Cmod c -> drift θ c r < 1 -> Cmod (z - c)%C <= r ->
  Cmod (singular θ z - singular θ c)%C
  <= Rmax 1 (1 - 2 * θ) * (power (Cmod c) (-2 * θ) / (1 - drift θ c r)) * r.
Proof. intros; now apply singular_radius. Qed.

(** The last two hold anywhere, and serve near 0. *)
Theorem certificate_near_zero θ u v :
  Cmod (singular θ u - singular θ v)%C <= power (Cmod u) (1 - 2 * θ) + power (Cmod v) (1 - 2 * θ).
Proof. apply singular_near_zero. Qed.

Theorem certificate_largest_value θ c r z : θ < 1 / 2 -> Cmod (z - c)%C <= r ->
  Cmod (singular θ z) <= power (Cmod c + r) (1 - 2 * θ).
Proof. apply singular_in_disc. Qed.

(** * The certificate in the weighted norm *)

Theorem weighted_norm_triangle J X Y Z :
  weighted_distance J X Z <= weighted_distance J X Y + weighted_distance J Y Z.
Proof. apply weighted_triangle. Qed.

Theorem weighted_norm_against_max J X : (1 <= J)%nat ->
  norm J X <= 2 * weighted_norm J X /\ weighted_norm J X <= INR J * norm J X.
Proof. apply weighted_against_max. Qed.

(** So a Lipschitz bound at each node, such as [certificate_lipschitz], holds for whole levels. *)
Theorem weighted_norm_monotone J (X Y : level) c : 0 <= c ->
  at_all_nodes J (fun j m => Cmod (X j m) <= c * Cmod (Y j m)) -> weighted_norm J X <= c * weighted_norm J Y.
Proof. apply weighted_le. Qed.

(** ‖L_A⁻¹‖ ≤ 1. *)
Theorem certificate_weighted_solve J σ α X approximation Y : (1 <= J)%nat -> same J (L_A J σ α X) Y ->
  weighted_distance J X approximation <= weighted_distance J Y (L_A J σ α approximation).
Proof. apply weighted_solve_error. Qed.

(** U is the paper's scheme in exact arithmetic, and V any three computed levels. *)
Theorem certificate_weighted_propagation J h l θ w g U2 U1 U0 V2 V1 V0 :
  valid_grid J h l -> nonnegative w -> step J h l θ w g U2 U1 U0 ->
  let σ := sigma h l in
  weighted_distance J U2 V2 <= weighted_norm J (residual J h l θ w g V2 V1 V0)
    + gain_B σ w * weighted_distance J U1 V1 + gain_C σ w * weighted_distance J U0 V0
    + l * (weighted_distance J (f_of θ U1) (f_of θ V1) + weighted_distance J (f_of θ U0) (f_of θ V0)).
Proof. apply weighted_propagation. Qed.

(** The linear part alone, for any weights and any right side. Apply it to differences of levels. *)
Theorem certificate_weighted_linear_part J σ w next now old : (1 <= J)%nat -> 0 <= σ -> nonnegative w ->
  weighted_norm J next <= weighted_norm J (matrix_form J σ w next now old)
                          + gain_B σ w * weighted_norm J now + gain_C σ w * weighted_norm J old.
Proof. apply weighted_next_bound. Qed.

(** With α = γ and β = 0, the linear step is an isometry, … *)
Theorem certificate_midpoint_isometry J σ α V W : (1 <= J)%nat ->
  same J (fun j m => L_A J σ α V j m + L_C J σ α W j m)%C (constant 0) ->
  weighted_norm J V = weighted_norm J W.
Proof. intros; unfold weighted_norm; f_equal; now apply (linear_step_mass J σ α). Qed.

(** … so the error of computed levels V', W' grows by no more than their residual. *)
Theorem certificate_midpoint_step J σ α G V W V' W' : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  same J (fun j m => L_A J σ α V j m + L_C J σ α W j m)%C G ->
  weighted_distance J V V' <=
  weighted_distance J W W' + weighted_distance J (fun j m => L_A J σ α V' j m + L_C J σ α W' j m)%C G.
Proof. apply weighted_linear_step. Qed.

(** For every θ. P bounds |·|^(−2θ) on both levels; a value that is exactly 0 needs no bound. *)
Theorem certificate_weighted_flow J l θ (X Y : level) P : 0 <= l ->
  at_all_nodes J (fun j m => power (Cmod (X j m)) (-2 * θ) <= P /\ power (Cmod (Y j m)) (-2 * θ) <= P) ->
  weighted_distance J (flow l θ X) (flow l θ Y) <= (1 + 2 * Rabs θ * l * P) * weighted_distance J X Y.
Proof. apply weighted_flow. Qed.

(** Here only Y need be clear of 0, and only where the two levels differ. *)
Theorem certificate_weighted_flow_one_sided J l θ (X Y : level) least :
  0 <= l -> 0 <= θ <= 1 / 2 -> 0 < least ->
  at_all_nodes J (fun j m => least <= Cmod (Y j m) \/ X j m = Y j m) ->
  weighted_distance J (flow l θ X) (flow l θ Y) <= (1 + l * Rpower least (-2 * θ)) * weighted_distance J X Y.
Proof. apply weighted_flow_one_sided. Qed.

(** * The scheme keeps a symmetry of its data *)

Theorem symmetry_of_step J s ω h l θ w g next now old :
  valid_grid J h l -> nonnegative w -> Cmod ω = 1 -> step J h l θ w g next now old ->
  symmetric J s ω g -> symmetric J s ω now -> symmetric J s ω old -> symmetric J s ω next.
Proof. intros Hgrid ? ?; now apply step_kept; [apply Hgrid | ..]. Qed.

Theorem symmetry_of_repair_step J s ω h l θ g next old :
  valid_grid J h l -> Cmod ω = 1 -> split_step J h l θ g next old ->
  symmetric J s ω g -> symmetric J s ω old -> symmetric J s ω next.
Proof. intros Hgrid ?; now apply split_step_kept; [apply Hgrid | ..]. Qed.

Theorem symmetry_of_start J s ω l θ D X : Cmod ω = 1 ->
  symmetric J s ω D -> symmetric J s ω X -> symmetric J s ω (start l θ D X).
Proof. intros; now apply start_kept. Qed.

(** The next two cover every other reading of the scheme, since each is made of these parts. *)
Theorem symmetry_of_terms J s ω h l θ d e X : (1 <= J)%nat -> Cmod ω = 1 -> symmetric J s ω X ->
  symmetric J s ω (laplacian J h X) /\ symmetric J s ω (lyapunov J (tridiagonal J d e) X) /\
  symmetric J s ω (f_of θ X) /\ symmetric J s ω (flow l θ X).
Proof. auto 6 using laplacian_kept, lyapunov_kept, f_kept, flow_kept. Qed.

Theorem symmetry_of_solve J s ω σ α X : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  symmetric J s ω (L_A J σ α X) -> symmetric J s ω X.
Proof. intros HJ; now apply solve_kept. Qed.

Theorem symmetry_keeps_zero J s (ω : C) X j m : symmetric J s ω X -> ω <> 1 ->
  (j <= J)%nat -> (m <= J)%nat -> image J s j m = (j, m) -> X j m = 0.
Proof. apply fixed_node_zero. Qed.

(** * The repair, for every h and l and from any U⁻¹ *)

Theorem repair_step_exists J h l θ g old : valid_grid J h l ->
  exists next, split_step J h l θ g next old.
Proof. apply split_step_exists. Qed.

Theorem repair_step_unique J h l θ g next other old : valid_grid J h l ->
  split_step J h l θ g next old -> split_step J h l θ g other old -> same J next other.
Proof. apply split_step_unique. Qed.

Theorem repair_mass J h l θ before U n : (1 <= J)%nat -> split_run J h l θ before U ->
  mass J (U n) = if Nat.even n then mass J (U O) else mass J before.
Proof. intros; now apply (split_run_mass J h l θ). Qed.

Theorem repair_bounded J h l θ before U n : (1 <= J)%nat -> split_run J h l θ before U ->
  norm J (U n) <= 2 * INR J * if Nat.even n then norm J (U O) else norm J before.
Proof. intros; now apply (split_run_bounded J h l θ). Qed.

Theorem repair_flow_lipschitz l θ a b P : 0 <= l ->
  power (Cmod a) (-2 * θ) <= P -> power (Cmod b) (-2 * θ) <= P ->
  Cmod (flow_at l θ a - flow_at l θ b)%C <= (1 + 2 * Rabs θ * l * P) * Cmod (a - b)%C.
Proof. apply flow_lipschitz. Qed.

(** Here a may be as near to 0 as it likes. *)
Theorem repair_flow_lipschitz_one_sided l θ (a b : C) : 0 <= l -> 0 <= θ <= 1 / 2 -> b <> 0 ->
  Cmod (flow_at l θ a - flow_at l θ b)%C <= (1 + l * power (Cmod b) (-2 * θ)) * Cmod (a - b)%C.
Proof. apply flow_lipschitz_one_sided. Qed.

(** One exact step of the repair, against any two levels that are clear of 0. *)
Theorem repair_step_error J h l θ g next old next' old' least :
  valid_grid J h l -> 0 <= θ <= 1 / 2 -> 0 < least -> split_step J h l θ g next old ->
  at_all_nodes J (fun j m => least <= Cmod (next' j m) /\ least <= Cmod (old' j m)) ->
  let k := 1 + l * Rpower least (-2 * θ) in
  weighted_distance J next next'
  <= k * (k * weighted_distance J old old' + weighted_norm J (split_defect J h l θ g next' old')).
Proof. apply split_step_error. Qed.

(** A run of the repair, against any sequence U' that is clear of 0: the error at time t is at most
    exp((t + l)·least^(−2θ)) times the starting error plus the defects of U'. *)
Theorem repair_error_bound J h l θ g before U before' U' least N :
  valid_grid J h l -> 0 <= θ <= 1 / 2 -> 0 < least -> forced_split_run J h l θ g before U ->
  at_all_nodes J (fun j m => least <= Cmod (before' j m)) ->
  (forall n, (n <= N)%nat -> at_all_nodes J (fun j m => least <= Cmod (U' n j m))) ->
  weighted_distance J (U N) (U' N) <= exp ((INR N * l + l) * Rpower least (-2 * θ)) *
    (Rmax (weighted_distance J before before') (weighted_distance J (U O) (U' O))
     + sum_below N (fun n => weighted_norm J (split_defect J h l θ (g n) (U' (S n)) (previous before' U' n)))).
Proof. apply split_run_error. Qed.
