(** The main statements, in the terms of Definitions.v and Notions.v. README.md maps claims to them.
    [norm] is the max norm. Instances.v meets the hypotheses of every one. *)

From NLS Require Import BeyondOne DerivedColumns ExactSolution FirstStep Inversion Lacunary Ripple.
From NLS Require Import PrintedPrincipalPart RepairOrder SmallData StableWeights Symmetry Table Truncation.
From NLS Require FirstRow.
(* Last, so that no name from lemmas/ can hide a definition. *)
From NLS Require Import Definitions Notions.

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

Theorem step_is_next_level J h l θ w g next now old : valid_grid J h l ->
  step J h l θ w g next now old <->
  next_level J (operators (sigma h l) w) (fun j m => 2 * l * (g j m - f_hat θ now old j m))%C next now old.
Proof. apply step_iff_next_level. Qed.

Theorem split_step_is_next_level J h l θ g next now old : (1 <= J)%nat ->
  split_step J h l θ g next old <-> exists V,
    next_level J (operators (sigma h l) midpoint) (fun j m => 2 * l * g j m)%C V now (flow_of l θ old) /\
    same J next (flow_of l θ V).
Proof. apply split_step_iff_next_level. Qed.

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

(** Some smallness of h is needed: C·h^ε = 1 is too large. *)
Theorem two_sided_bound_printed_threshold_fails J α ε : (1 <= J)%nat -> 0 < α -> 0 < ε ->
  let h := Rpower (16 * α) (- 1 / ε) in
  exists X, 3 / 2 * norm J X < norm J (L_A J (sigma h (Rpower h (2 + ε))) α X).
Proof. apply printed_threshold_fails. Qed.

(** * The inversion lemma, for linear maps on levels *)

Theorem inversion_lemma J L Φ k : (forall n, linear_map J (L n)) -> linear_map J Φ ->
  0 < k -> invertible J Φ k -> converges_uniformly J L Φ ->
  for_large_enough (fun n => invertible J (L n) (2 * k)).
Proof. apply eventually_invertible. Qed.

(** The paper's sequence changes J as it goes, so it needs this form, where nothing depends on J. *)
Theorem inversion_lemma_operators J h l ε α :
  valid_grid J h l -> 0 <= α -> l <= Rpower h (2 + ε) -> 16 * α * Rpower h ε <= 1 / 2 ->
  let L := L_A J (sigma h l) α in
  linear_map J L /\ operators_within J (16 * α * Rpower h ε) L times_i /\ invertible J L 2.
Proof. apply L_A_near_i. Qed.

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
  run_from J h l θ w before U -> run_from J h l θ w before V -> same J (U O) (V O) -> same J (U n) (V n).
Proof. intros; now apply (run_unique J h l θ w before before). Qed.

Theorem solvability_inverse_bound J σ α X : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  norm J X <= K σ α * norm J (L_A J σ α X).
Proof. intros; now apply L_A_inverse_bound. Qed.

Theorem solvability_weighted_bound J σ α X : (1 <= J)%nat -> mass J X <= mass J (L_A J σ α X).
Proof. apply L_A_expands_mass. Qed.

(** * Bounds on the start and on one step *)

Theorem start_bound J l θ D X : 0 <= l -> θ < 1 / 2 ->
  norm J (start l θ (constant 0) X D) <= norm J X + l * (norm J D + norm J X + power (norm J X) (1 - 2 * θ)).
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

(** c is the paper's C. It depends on the data, through the start. *)
Theorem first_step_bound J h l θ ε w c D X next :
  valid_grid J h l -> barycentric w -> θ < 1 / 2 ->
  h <= 1 -> l <= Rpower h (2 + ε) -> 17 * Rpower h ε <= 1 / 2 ->
  68 <= c -> 2 * (norm J D + norm J X + power (norm J X) (1 - 2 * θ)) <= c ->
  step J h l θ w (constant 0) next X (start l θ (constant 0) X D) ->
  norm J next <= first_step_estimate θ c h ε (norm J X).
Proof. apply first_step_from_start. Qed.

Theorem first_step_small θ c h ε x η :
  θ < 1 / 2 -> 1 <= c -> 0 < h <= 1 -> c * Rpower h ε <= 1 -> h <= η / c -> 0 <= x <= η ->
  first_step_estimate θ c h ε x <= first_step_condition θ η.
Proof. apply estimate_below_condition. Qed.

Theorem first_step_threshold θ ε : θ < 1 / 2 -> 0 < ε ->
  for_all_small (fun η => first_step_condition θ (Cmod η) < ε).
Proof. apply condition_tends_to_zero. Qed.

(** On a fixed grid the estimate has a positive floor, however small the data. *)
Theorem first_step_fixed_grid_fails θ c h ε x : θ < 1 / 2 -> 0 < c -> 0 <= x ->
  0 < 2 * Rpower (c * Rpower h (2 + ε)) (1 - 2 * θ) <= first_step_estimate θ c h ε x.
Proof. split; [apply Rmult_lt_0_compat, Rpower_gt_0; lra | now apply estimate_floor]. Qed.

(** * The scheme is not stable *)

(** θ = 0, constant weights, the "taylor" start. *)
Theorem boundedness_fails_for_mode J h l w p q (c : C) :
  valid_grid J h l -> barycentric w -> alpha w < gamma w ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> c <> 0 ->
  exists U, run J h l 0 (fun _ => w) no_source (mode J p q c) U /\ unbounded J U.
Proof. apply mode_grows_taylor. Qed.

(** The same from the paper's start, where Δu₀ = −μ·u₀. *)
Theorem boundedness_fails_for_mode_paper_start J h l w p q (c : C) (μ : R) :
  valid_grid J h l -> barycentric w -> alpha w < gamma w ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> c <> 0 ->
  exists U, analytic_run J h l 0 (fun _ => w) (mode J p q (- μ * c)%C) (mode J p q c) U /\ unbounded J U.
Proof. intros; now apply mode_grows_analytic. Qed.

(** θ = 0 and the paper's own weights, from any amplitudes b of U⁻¹ and c of U⁰ that are not both 0. *)
Theorem boundedness_fails_for_paper_weights J h l p q (b c : C) : valid_grid J h l ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> b <> 0 \/ c <> 0 ->
  exists U, U O = mode J p q c /\ run_from J h l 0 paper_weights (mode J p q b) U /\ unbounded J U.
Proof. apply paper_weights_run_grows. Qed.

(** So from the paper's start, and from the "taylor" start. *)
Theorem boundedness_fails_for_paper_weights_both_starts J h l p q (c : C) (μ : R) : valid_grid J h l ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> c <> 0 ->
  (exists U, analytic_run J h l 0 paper_weights (mode J p q (- μ * c)%C) (mode J p q c) U /\ unbounded J U) /\
  (exists U, run J h l 0 paper_weights no_source (mode J p q c) U /\ unbounded J U).
Proof. apply paper_weights_starts_grow. Qed.

(** Any sequence of weights; the paper's start. *)
Theorem boundedness_fails_for_constant J h l θ w : valid_grid J h l -> 0 < θ < 1 / 2 ->
  for_all_large (fun c => exists U, run J h l θ w no_source (constant c) U /\ unbounded J U).
Proof. apply large_data_grows. Qed.

(** The same for every |c| > 1, if l ≤ 1/10. *)
Theorem boundedness_fails_beyond_one J h l θ w c :
  valid_grid J h l -> l <= 1 / 10 -> 0 < θ < 1 / 2 -> 1 < Cmod c ->
  exists U, run J h l θ w no_source (constant c) U /\ unbounded J U.
Proof. intros Hgrid **; apply beyond_one_grows; trivial; split; [apply Hgrid | trivial]. Qed.

(** Any sequence of weights; the first two levels are c and its Euler step. *)
Theorem boundedness_fails_from_euler_start J h l θ w c : valid_grid J h l -> 0 < θ -> 1 < Cmod c ->
  exists U, U O = constant (c + Ci * l * f θ c)%C /\ run_from J h l θ w (constant c) U /\ unbounded J U.
Proof. apply euler_start_grows. Qed.

(** Any sequence of weights; the paper's start. No η serves for any ε < 1. *)
Theorem lyapunov_criterion_fails J h l θ w ε : valid_grid J h l -> 0 < θ < 1 / 2 -> 0 < ε < 1 ->
  for_all_small (fun c => exists U, run J h l θ w no_source (constant c) U /\ exceeds J U ε).
Proof. intros Hgrid **; apply small_data_escapes; trivial; apply Hgrid. Qed.

(** * The scheme need not converge: the square [0, π]², l = h³ and both starts *)

(** For every θ of the paper. The data 1 + exp(−√J)·cos(Jx) tend to the steady state 1 with all their derivatives,
    yet the run passes M by the time T. *)
Theorem convergence_fails_near_steady_state θ w T M :
  0 <= θ < 1 / 2 -> favours_old_level w -> beta (w O) < 1 / 2 -> 0 < T ->
  for_large_enough (fun J =>
    let h := PI / INR J in let l := h ^ 3 in let size := exp (- sqrt (INR J)) in let data := ripple J size in
    let escapes D := exists U, analytic_run J h l θ w D data U /\ exceeds_by_time J l T U M in
    escapes (mode J J 0 (- INR J ^ 2 * size)%R) /\ escapes (laplacian J h data)).
Proof. apply ripple_blows_up. Qed.

(** θ = 0. The data exp(−√J)·cos(Jx) tend to 0 with all their derivatives, yet the run passes M by the time T. *)
Theorem convergence_fails_for_small_data w T M : favours_old_level w -> 0 < T ->
  for_large_enough (fun J =>
    let h := PI / INR J in let l := h ^ 3 in let size := exp (- sqrt (INR J)) in
    let data := mode J J 0 size in
    (exists U, analytic_run J h l 0 w (mode J J 0 (- INR J ^ 2 * size)%R) data U /\ exceeds_by_time J l T U M) /\
    (exists U, run J h l 0 w no_source data U /\ exceeds_by_time J l T U M)).
Proof. apply small_data_blow_up. Qed.

(** θ = 0. For one smooth solution, the error passes M by the time T on every fine enough grid with J = 2ᵏ. *)
Theorem convergence_fails w : favours_old_level w ->
  exists u, smooth u /\ flat 1 0 PI u /\ (forall x y t, equation 0 u x y t = 0) /\
  forall (T : posreal) M, for_large_enough (fun k =>
    let J := (2 ^ k)%nat in let h := PI / INR J in let l := h ^ 3 in let exact := sample 0 h (value u) in
    let diverges D := exists U, analytic_run J h l 0 w D (exact 0) U /\
      exceeds_by_time J l T (fun n => difference (U n) (exact (INR n * l))) M in
    diverges (sample 0 h (delta u 0) 0) /\ diverges (laplacian J h (exact 0))).
Proof. apply smooth_solution_diverges. Qed.

(** * The scheme does converge to a smooth solution that is clear of 0, with an error O(l + h²) *)

(** Any weights whose β rises and stays clear of 1/2, with any steps for which (γ − α)·l ≤ c·h⁴. *)
Theorem conditional_convergence u θ a b least δ T w c :
  smooth u -> flat 1 a b u -> flat 3 a b u -> 0 < least -> a < b -> 0 <= θ <= 1 / 2 -> 0 < δ ->
  on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) -> beta_rises_below_half w -> 0 <= c ->
  converges_to u θ a b δ T w (fun h l => forall n, (gamma (w n) - alpha (w n)) * l <= c * h ^ 4).
Proof. intros; now apply (scheme_converges u θ a b least). Qed.

(** So constant weights with α ≥ γ and β < 1/2 need no condition between h and l, … *)
Theorem conditional_convergence_constant_weights u θ a b least δ T w :
  smooth u -> flat 1 a b u -> flat 3 a b u -> 0 < least -> a < b -> 0 <= θ <= 1 / 2 -> 0 < δ ->
  on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) ->
  barycentric w -> gamma w <= alpha w -> beta w < 1 / 2 ->
  converges_to u θ a b δ T (fun _ => w) (fun _ _ => True).
Proof. intros; now apply (constant_weights_converge u θ a b least). Qed.

(** … and the paper's weights serve if l ≤ c·h⁴. *)
Theorem conditional_convergence_paper_weights u θ a b least δ T c :
  smooth u -> flat 1 a b u -> flat 3 a b u -> 0 < least -> a < b -> 0 <= θ <= 1 / 2 -> 0 < δ ->
  on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) -> 0 < c ->
  converges_to u θ a b δ T paper_weights (fun h l => l <= c * h ^ 4).
Proof. intros; apply (paper_weights_converge u θ a b least); trivial; lra. Qed.

(** * Which weights are stable, for θ = 0 *)

Theorem stable_weights_root J h l w p q z : valid_grid J h l -> is_root (2 * l * mode_rate J h p q) w z ->
  step J h l 0 w (constant 0) (mode J p q (z * z)%C) (mode J p q z) (mode J p q 1).
Proof. intros ? Hroot; apply mode_step; [| rewrite <- Hroot; unfold characteristic; ring]; assumption. Qed.

Theorem stable_weights s w : 0 < s -> barycentric w ->
  roots_in_unit_disc s w <->
  gamma w < alpha w /\ beta w <= 1 / 2 \/ alpha w = gamma w /\ s ^ 2 * (beta w ^ 2 - 4 * alpha w ^ 2) <= 4.
Proof. apply stable_iff. Qed.

(** Each triple of the cycle is stable for every s when it is held constant. *)
Theorem varying_weights_can_grow J h (c : C) : (1 <= J)%nat -> 0 < h -> c <> 0 ->
  (forall n (s : posreal), barycentric (cycling_weights n) /\ roots_in_unit_disc s (cycling_weights n)) /\
  exists U, run J h (h ^ 2 / 2) 0 cycling_weights no_source (mode J J 0 c) U /\ unbounded J U.
Proof. split; [intros; apply cycling_weights_stable, cond_pos | now apply cycling_weights_grow]. Qed.

(** * The truncation error of a smooth function, at every node *)

(** The printed terms with 1 in place of β, and two more from f̂. On an edge, the mirrored neighbour leaves
    an error (h/3)·∂³u/∂n³, hence [flat 3]. *)
Theorem principal_part J a b l θ w u F M t : (1 <= J)%nat -> a < b -> 0 < l -> barycentric w ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u -> flat 3 a b u ->
  smooth F -> bounded_to_order 3 M F ->
  on_box a b (t - l) (t + l) (fun x y t => value F x y t = f θ (value u x y t)) ->
  let h := spacing a b J in
  norm J (difference (truncation J a h l θ w u t) (sample a h (corrected_principal_part h l w u F) t))
  <= M * (l ^ 3 + h ^ 3).
Proof. apply principal_part_bound. Qed.

(** On the solution 4·exp(it/2), the printed terms are off at first order in l. *)
Theorem principal_part_as_printed_misses_f J a b l w t : (1 <= J)%nat -> a < b -> 0 < l -> barycentric w ->
  let h := spacing a b J in let u := wave 4 0 (1 / 2) in
  (forall x y t, equation (1 / 4) u x y t = 0) /\
  l / 2 - 4 * (l ^ 3 + h ^ 3)
  <= norm J (difference (truncation J a h l (1 / 4) w u t) (sample a h (printed_principal_part h l w u) t)).
Proof. split; [apply rotation_is_solution | now apply printed_misses_f]. Qed.

(** On the solution exp(−it)·cos(x) for θ = 0, they are off at second order in h unless β = 1. *)
Theorem principal_part_as_printed_misses_beta J l w t : (1 <= J)%nat -> 0 < l -> barycentric w ->
  let h := spacing 0 PI J in let u := wave 1 1 (-1) in
  (forall x y t, equation 0 u x y t = 0) /\
  (1 - beta w) * h ^ 2 / 12 - (l ^ 3 + h ^ 3)
  <= norm J (difference (truncation J 0 h l 0 w u t) (sample 0 h (printed_principal_part h l w u) t)).
Proof. split; [apply cosine_is_solution | rewrite <- (Rmult_1_l (l ^ 3 + _)); now apply printed_misses_beta]. Qed.

(** Any weights and any source, if u is clear of 0. *)
Theorem order_general J a b l θ w u M least t : (1 <= J)%nat -> a < b -> barycentric w -> 0 <= θ <= 1 / 2 ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u -> flat 3 a b u ->
  0 < least -> on_box a b t t (fun x y t => least <= Cmod (value u x y t)) ->
  let h := spacing a b J in h <= 1 -> 0 < l <= h ^ 2 ->
  norm J (truncation J a h l θ w u t) <= (7 + Rpower least (-2 * θ)) * M * h ^ 2.
Proof. apply order_with_source. Qed.

(** A solution without a source needs no [flat 3], and may have zeros inside the square. *)
Theorem order_general_solution J a b l θ w u M t : (1 <= J)%nat -> a < b -> barycentric w -> 0 <= θ <= 1 / 2 ->
  smooth u -> bounded_to_order 5 M u -> flat 1 a b u ->
  on_box a b (t - l) (t + l) (fun x y t => equation θ u x y t = 0) ->
  on_edges a b (t - l) (t + l) (fun x y t => value u x y t <> 0) ->
  let h := spacing a b J in h <= 1 -> 0 < l <= h ^ 2 ->
  norm J (truncation J a h l θ w u t) <= 8 * M * h ^ 2.
Proof. apply order_of_solution. Qed.

Theorem midpoint_remark u M x y t l : smooth u -> bounded_to_order 2 M u -> 0 < l ->
  Cmod ((value u x y (t + l)%R + value u x y (t - l)%R) / 2 - value u x y t)%C <= M * l ^ 2 / 2.
Proof. apply midpoint_second_order. Qed.

(** * The order in l is 1, for any weights and so for α = γ *)

Theorem order_symmetric_solution a b : solves_equation (1 / 4) a b (fun _ _ _ => 0) rotation.
Proof. apply rotation_solves. Qed.

Theorem order_symmetric_first_order J a h l w t : valid_grid J h l -> l <= 2 ->
  l / 4 <= truncation_error J a h l (1 / 4) w rotation t.
Proof. apply rotation_first_order. Qed.

Theorem order_symmetric_fails a b w t c δ : a < b -> 0 < δ ->
  exists J l, let h := (b - a) / INR J in
  valid_grid J h l /\ h < δ /\ l < δ /\
  c * (l ^ 2 + h ^ 2) < truncation_error J a h l (1 / 4) w rotation t.
Proof. apply not_second_order. Qed.

(** * The example *)

Theorem exact_solution θ L : 0 < L -> solves_equation θ (- L) L (two_particles_source θ L) (two_particles L).
Proof. apply two_particles_solves. Qed.

(** The rows of Table 1: J, 1/l, log l/log h, Er with the unit of its last digit, and Er/(l² + h²). *)
Theorem table_derived_columns :
  row_follows 10 100 (-20.15) 7.50e-4 1e-6 4.74e-4 /\
  row_follows 16 120 19.81 3.90e-4 1e-6 6.33e-4 /\
  row_follows 20 200 11.40 1.87e-4 1e-6 4.74e-4 /\
  row_follows 24 220 8.33 1.42e-4 1e-6 5.18e-4 /\
  row_follows 30 280 6.47 8.92e-5 1e-7 5.08e-4 /\
  row_follows 40 400 5.17 4.68e-5 1e-7 4.74e-4 /\
  row_follows 50 500 4.50 3.00e-5 1e-7 4.74e-4.
Proof. apply rows_follow. Qed.

(** The paper's start takes the true Δu₀. *)
Theorem exact_solution_curvature L : 0 < L -> exists slope, forall x,
  derivable_pt_lim (profile L) x (slope x) /\ derivable_pt_lim slope x (curvature L x).
Proof. apply profile_curvature. Qed.

(** The first row prints 7.50e-4, for N = 100. From either start, and with either sum, three steps pass that. *)
Theorem table_first_row_fails over N U : (3 <= N)%nat -> example_run 10 (2 * PI) (1 / 100) U ->
  8e-4 <= Er over 10 (2 * PI) (1 / 100) N U.
Proof. apply FirstRow.first_row_error. Qed.

(** * Table 1, whatever levels U a solver gives, and over the interior or all nodes *)

Theorem table_columns_ratio over J L l N U : (3 <= J)%nat -> 0 < L ->
  Er over J L l N U = 3 * INR J / 8 * relative_Er over J L l N U.
Proof. apply columns_ratio. Qed.

(** Every printed row has J ≥ 10, Er < 1/1000, and a relative error of 4 or 4%. *)
Theorem table_columns_disagree over J L l N U : (10 <= J)%nat -> 0 < L ->
  Er over J L l N U <= 1 / 1000 -> relative_Er over J L l N U < 3 / 10000.
Proof. apply columns_disagree. Qed.

Theorem table_ratio_of_norms over J L l N U n : (3 <= J)%nat -> 0 < L -> (n <= N)%nat ->
  Rabs (two_norm over J (U n) / two_norm over J (exact_level J L l n) - 1) <= relative_Er over J L l N U.
Proof. apply ratio_of_norms. Qed.

(** Within 4%, the ratio U/u can be 0 at an interior node. *)
Theorem table_ratio_at_nodes_fails over J L l N : (10 <= J)%nat -> 0 < L ->
  exists U, relative_Er over J L l N U <= 4 / 100 /\
    forall n, exact_level J L l n 1%nat 1%nat <> 0 /\ U n 1%nat 1%nat = 0.
Proof. apply ratio_at_nodes_fails. Qed.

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
  weighted_distance J (flow_of l θ X) (flow_of l θ Y) <= (1 + 2 * Rabs θ * l * P) * weighted_distance J X Y.
Proof. apply weighted_flow. Qed.

Theorem certificate_weighted_f J θ (X Y : level) P : θ < 1 / 2 ->
  at_all_nodes J (fun j m => power (Cmod (X j m)) (-2 * θ) <= P /\ power (Cmod (Y j m)) (-2 * θ) <= P) ->
  weighted_distance J (f_of θ X) (f_of θ Y) <= (1 + Rmax 1 (1 - 2 * θ) * P) * weighted_distance J X Y.
Proof. apply weighted_f. Qed.

(** Here only Y need be clear of 0, and only where the two levels differ. *)
Theorem certificate_weighted_flow_one_sided J l θ (X Y : level) least :
  0 <= l -> 0 <= θ <= 1 / 2 -> 0 < least ->
  at_all_nodes J (fun j m => least <= Cmod (Y j m) \/ X j m = Y j m) ->
  weighted_distance J (flow_of l θ X) (flow_of l θ Y) <= (1 + l * Rpower least (-2 * θ)) * weighted_distance J X Y.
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

Theorem symmetry_of_start J s ω l θ g X D : Cmod ω = 1 ->
  symmetric J s ω g -> symmetric J s ω X -> symmetric J s ω D -> symmetric J s ω (start l θ g X D).
Proof. intros; now apply start_kept. Qed.

(** The next two cover every other reading of the scheme, since each is made of these parts. *)
Theorem symmetry_of_terms J s ω h l θ W X : (1 <= J)%nat -> Cmod ω = 1 -> symmetric J s ω X ->
  symmetric J s ω (laplacian J h X) /\ symmetric J s ω (lyapunov J (to_matrix J W) X) /\
  symmetric J s ω (f_of θ X) /\ symmetric J s ω (flow_of l θ X).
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

Theorem repair_mass J h l θ before U n : (1 <= J)%nat -> split_run J h l θ no_source before U ->
  mass J (U n) = if Nat.even n then mass J (U O) else mass J before.
Proof. intros; now apply (split_run_mass J h l θ). Qed.

Theorem repair_bounded J h l θ before U n : (1 <= J)%nat -> split_run J h l θ no_source before U ->
  norm J (U n) <= 2 * INR J * if Nat.even n then norm J (U O) else norm J before.
Proof. intros; now apply (split_run_bounded J h l θ). Qed.

Theorem repair_flow_lipschitz l θ a b P : 0 <= l ->
  power (Cmod a) (-2 * θ) <= P -> power (Cmod b) (-2 * θ) <= P ->
  Cmod (flow l θ a - flow l θ b)%C <= (1 + 2 * Rabs θ * l * P) * Cmod (a - b)%C.
Proof. apply flow_lipschitz. Qed.

(** Here a may be as near to 0 as it likes. *)
Theorem repair_flow_lipschitz_one_sided l θ (a b : C) : 0 <= l -> 0 <= θ <= 1 / 2 -> b <> 0 ->
  Cmod (flow l θ a - flow l θ b)%C <= (1 + l * power (Cmod b) (-2 * θ)) * Cmod (a - b)%C.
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
  valid_grid J h l -> 0 <= θ <= 1 / 2 -> 0 < least -> split_run J h l θ g before U ->
  at_all_nodes J (fun j m => least <= Cmod (before' j m)) ->
  (forall n, (n <= N)%nat -> at_all_nodes J (fun j m => least <= Cmod (U' n j m))) ->
  weighted_distance J (U N) (U' N) <= exp ((INR N * l + l) * Rpower least (-2 * θ)) *
    (Rmax (weighted_distance J before before') (weighted_distance J (U O) (U' O))
     + sum_below N (fun n => weighted_norm J (split_defect J h l θ (g n) (U' (S n)) (previous before' U' n)))).
Proof. apply split_run_error. Qed.

(** Away from zeros, the defect of a smooth function is 2l·O(h² + l²), with no condition between h and l. *)
Theorem repair_order u θ a b least δ t : smooth u -> flat 1 a b u -> flat 3 a b u -> 0 < least -> a < b ->
  on_box a b (t - δ) (t + δ) (fun x y t => least <= Cmod (value u x y t)) ->
  to_second_order a b δ (fun J h l bound =>
    let level := sample a h (value u) in
    norm J (split_defect J h l θ (sample a h (equation θ u) t) (level (t + l)) (level (t - l))) <= 2 * l * bound).
Proof. intros; now apply (repair_second_order u θ a b least). Qed.

(** So the run from the "taylor" start is within O(h² + l²) of u until the time T, in the discrete L² norm. *)
Theorem repair_convergence u θ a b least δ T : smooth u -> flat 1 a b u -> flat 3 a b u -> 0 < least -> a < b ->
  0 <= θ <= 1 / 2 -> 0 < δ -> on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) ->
  to_second_order a b δ (fun J h l bound =>
    let exact n := sample a h (value u) (INR n * l) in let g n := sample a h (equation θ u) (INR n * l) in
    exists U, U O = exact O /\ split_run J h l θ g (start l θ (g O) (exact O) (laplacian J h (exact O))) U /\
      until_time l T (fun n => h * weighted_distance J (U n) (exact n) <= bound)).
Proof. intros; now apply (repair_converges u θ a b least). Qed.
