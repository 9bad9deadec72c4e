(** Everything else that the statements in Theorems.v mention: norms, growth, smooth functions and Table 1. *)

From NLS Require Export Definitions.

(** * Norms *)

Definition difference (X Y : level) : level := fun j m => (X j m - Y j m)%C.
Definition at_all_nodes J (P : nat -> nat -> Prop) := forall j m, (j <= J)%nat -> (m <= J)%nat -> P j m.

(** The maximum runs over 0 … n, as does the standard library's [sum_f_R0 a n]. The sum runs over 0 … n − 1. *)
Fixpoint max_upto (n : nat) (a : nat -> R) : R := match n with O => a O | S k => Rmax (max_upto k a) (a n) end.
Fixpoint sum_below (n : nat) (a : nat -> R) : R := match n with O => 0 | S k => sum_below k a + a k end.

(** The max norm. *)
Definition norm J (X : level) := max_upto J (fun j => max_upto J (fun m => Cmod (X j m))).

(** The weighted norm has the trapezoid rule's weights. Times h, it is the discrete L² norm. *)
Definition trapezoid (J j : nat) := if ((j =? 0) || (j =? J))%nat%bool then 1 / 2 else 1.
Definition mass J (X : level) :=
  sum_f_R0 (fun j => trapezoid J j * sum_f_R0 (fun m => trapezoid J m * Cmod (X j m) ^ 2) J) J.
Definition weighted_norm J (X : level) := sqrt (mass J X).
Definition weighted_distance J (X Y : level) := weighted_norm J (difference X Y).

(** * Operators, in the max norm *)

(** ‖L‖ = c: the bound holds and is attained. *)
Definition operator_norm_is J (L : level -> level) (c : R) :=
  (forall X, norm J (L X) <= c * norm J X) /\ exists X, norm J X = 1 /\ norm J (L X) = c.

(** ‖L − L'‖ ≤ c. *)
Definition operators_within J (c : R) (L L' : level -> level) :=
  forall X, norm J (difference (L X) (L' X)) <= c * norm J X.

Definition linear_map J (L : level -> level) := forall (c : C) X Y Z,
  same J Z (fun j m => X j m + c * Y j m)%C -> same J (L Z) (fun j m => L X j m + c * L Y j m)%C.

(** L has a linear inverse, of norm at most k. *)
Definition invertible J (L : level -> level) (k : R) := exists inverse, linear_map J inverse /\
  forall X, same J (L (inverse X)) X /\ same J (inverse (L X)) X /\ norm J (inverse X) <= k * norm J X.

Definition for_large_enough (P : nat -> Prop) := exists first, forall n, (first <= n)%nat -> P n.
Definition converges_uniformly J (L : nat -> level -> level) (limit : level -> level) :=
  forall c, 0 < c -> for_large_enough (fun n => operators_within J c (L n) limit).

Definition times_i (X : level) : level := fun j m => (Ci * X j m)%C.
Definition L_A_minus_i J σ α (X : level) : level := fun j m => (L_A J σ α X j m - Ci * X j m)%C.

(** The bound on ‖L_A⁻¹‖. *)
Definition K (σ α : R) := sqrt (1 + 16 * σ ^ 2 * α ^ 2) + 4 * σ * α.

(** * Stability *)

(** The paper's bound on ‖U¹‖ for ‖U⁰‖ = x, with c for its C, and the left side of its last condition on η. *)
Definition first_step_estimate (θ c h ε x : R) :=
  (3 + c * Rpower h ε) * x + c * Rpower h (2 + ε) * (1 + c * Rpower h ε)
  + 2 * power (x + c * Rpower h (2 + ε)) (1 - 2 * θ).
Definition first_step_condition (θ η : R) := 2 * η * (η + 2) + Rpower 2 (2 - 2 * θ) * power η (1 - 2 * θ).

Definition exceeds J (U : nat -> level) (M : R) := exists n, M < norm J (U n).
Definition exceeds_by_time J (l T : R) (U : nat -> level) (M : R) := exists n, INR n * l <= T /\ M < norm J (U n).
Definition unbounded J (U : nat -> level) := forall M, exceeds J U M.
Definition for_all_large (P : C -> Prop) := exists size, forall c, size <= Cmod c -> P c.
Definition for_all_small (P : C -> Prop) := exists η, 0 < η /\ forall c, 0 < Cmod c <= η -> P c.

(** A mode of Δₕ, for 0 ≤ p, q ≤ J. On [0, π]² it is c·cos(px)·cos(qy). *)
Definition mode J (p q : nat) (c : C) : level := fun j m =>
  (c * (cos (INR j * (INR p * PI / INR J)) * cos (INR m * (INR q * PI / INR J)))%R)%C.

(** −Δₕ multiplies that mode by [mode_rate]. *)
Definition eigenvalue J p := 2 - 2 * cos (INR p * PI / INR J).
Definition mode_rate J (h : R) p q := (eigenvalue J p + eigenvalue J q) / h ^ 2.

(** For θ = 0, the amplitudes zⁿ solve the scheme. Here s is 2l times the mode's rate. *)
Definition is_root (s : R) w (z : C) :=
  ((Ci - s * alpha w) * (z * z) - s * beta w * z - (Ci + s * gamma w))%C = 0.
Definition roots_in_unit_disc s w := forall z, is_root s w z -> Cmod z <= 1.

(** 1 + c·cos(Jx) on [0, π]²: the steady state 1 and the last mode. *)
Definition ripple J (c : C) : level := fun j m => (1 + mode J J 0 c j m)%C.

(** The paper's weights, or any constant weights that also have γ > α. *)
Definition favours_old_level (w : weights) :=
  w = paper_weights \/ exists fixed, w = (fun _ => fixed) /\ barycentric fixed /\ alpha fixed < gamma fixed.

(** (1/2, 0, 1/2), then (1/4, 1/2, 1/4) twice, and so on. *)
Definition cycling_weights : weights := fun n =>
  if (n mod 3 =? 0)%nat then midpoint else {| alpha := 1 / 4; beta := 1 / 2; gamma := 1 / 4 |}.

(** * The differential equation *)

(** A function of x, y and t, and its values on the grid with x₀ = y₀ = a. *)
Definition function := R -> R -> R -> C.
Definition sample (a h : R) (u : function) (t : R) : level := fun j m => u (a + INR j * h) (a + INR m * h) t.

Definition derivative (F F' : R -> C) := forall s,
  derivable_pt_lim (fun s => Re (F s)) s (Re (F' s)) /\
  derivable_pt_lim (fun s => Im (F s)) s (Im (F' s)).

(** u solves iuₜ + Δu + f(u) = g, with ∂u/∂n = 0 on the edges of [a, b]². *)
Definition solves_equation (θ a b : R) (g u : function) :=
  exists ut ux uy uxx uyy : function, forall x y t,
    derivative (u x y) (ut x y) /\
    derivative (fun x => u x y t) (fun x => ux x y t) /\
    derivative (fun y => u x y t) (fun y => uy x y t) /\
    derivative (fun x => ux x y t) (fun x => uxx x y t) /\
    derivative (fun y => uy x y t) (fun y => uyy x y t) /\
    (Ci * ut x y t + uxx x y t + uyy x y t + f θ (u x y t))%C = g x y t /\
    ux a y t = 0 /\ ux b y t = 0 /\ uy x a t = 0 /\ uy x b t = 0.

Definition rotation (x y t : R) : C := (4 * cis (t / 2))%C.

(** The size of the truncation error of a solution without a source. *)
Definition truncation_error J (a h l θ : R) w u (t : R) :=
  norm J (left_side J h l θ w (sample a h u (t + l)) (sample a h u t) (sample a h u (t - l))).

(** * Smooth functions *)

(** A function with all its derivatives. [partial u a b c] is u differentiated a times in x, b times in y and
    c times in t. *)
Record jet := { partial : nat -> nat -> nat -> R -> R -> R -> C }.
Definition value (u : jet) (x y t : R) := partial u 0 0 0 x y t.
Definition bounded_to_order (n : nat) (M : R) (u : jet) :=
  forall a b c x y t, (a + b + c <= n)%nat -> Cmod (partial u a b c x y t) <= M.

(** The entries really are the derivatives, and each is bounded. *)
Definition smooth (u : jet) :=
  (forall a b c x y t,
     derivative (fun x => partial u a b c x y t) (fun x => partial u (S a) b c x y t) /\
     derivative (fun y => partial u a b c x y t) (fun y => partial u a (S b) c x y t) /\
     derivative (fun t => partial u a b c x y t) (fun t => partial u a b (S c) x y t)) /\
  forall n, exists M, bounded_to_order n M u.

(** Δu, differentiated c times in t. *)
Definition delta (u : jet) (c : nat) (x y t : R) := (partial u 2 0 c x y t + partial u 0 2 c x y t)%C.

(** iuₜ + Δu + f(u), which is the source g that makes u a solution. *)
Definition equation θ (u : jet) (x y t : R) :=
  (Ci * partial u 0 0 1 x y t + delta u 0 x y t + f θ (value u x y t))%C.

(** The normal derivative of order k vanishes along the edges of [a, b]². With k = 1 this is ∂u/∂n = 0. *)
Definition flat (k : nat) (a b : R) (u : jet) := forall edge z t, edge = a \/ edge = b ->
  partial u k 0 0 edge z t = 0 /\ partial u 0 k 0 z edge t = 0.

(** P holds on [a, b]², or on its edges, from time t0 to time t1. *)
Definition on_box (a b t0 t1 : R) (P : R -> R -> R -> Prop) :=
  forall x y t, a <= x <= b -> a <= y <= b -> t0 <= t <= t1 -> P x y t.
Definition on_edges (a b t0 t1 : R) (P : R -> R -> R -> Prop) :=
  on_box a b t0 t1 (fun x y t => (x = a \/ x = b) \/ (y = a \/ y = b) -> P x y t).

(** A·exp(iωt)·cos(kx). Each derivative turns a phase by a right angle. *)
Definition wave (A k ω : R) : jet := {| partial := fun a b c x y t =>
  ((A * k ^ a * 0 ^ b * ω ^ c * cos (k * x + INR a * (PI / 2)))%R * cis (ω * t + INR c * (PI / 2)))%C |}.

(** * Consistency *)

(** The truncation error at each node: the scheme's left side on u, less that of the equation. *)
Definition truncation J (a h l θ : R) w (u : jet) (t : R) : level :=
  let level := sample a h (value u) in
  difference (left_side J h l θ w (level (t + l)) (level t) (level (t - l))) (sample a h (equation θ u) t).

(** The paper's principal part, with [factor] on the h² term, where it prints β. *)
Definition principal_terms (factor h l : R) w (u : jet) : function := fun x y t =>
  (Ci * (l ^ 2 / 6)%R * partial u 0 0 3 x y t
   + ((alpha w - gamma w) * l)%R * delta u 1 x y t
   + ((alpha w + gamma w) / 2 * l ^ 2)%R * delta u 2 x y t
   + (factor * h ^ 2 / 12)%R * (partial u 4 0 0 x y t + partial u 0 4 0 x y t))%C.
Definition printed_principal_part h l w := principal_terms (beta w) h l w.

(** F stands for f(u). *)
Definition corrected_principal_part h l w (u F : jet) : function := fun x y t =>
  (principal_terms 1 h l w u x y t
   - (l / 2)%R * partial F 0 0 1 x y t + (l ^ 2 / 4)%R * partial F 0 0 2 x y t)%C.

(** How far two levels are from being a step of the repair. N⁻¹ is the flow over −l. *)
Definition split_defect J (h l θ : R) (g next old : level) : level := fun j m =>
  (L_A J (sigma h l) (1 / 2) (flow_of (- l) θ next) j m
   + L_C J (sigma h l) (1 / 2) (flow_of l θ old) j m - 2 * l * g j m)%C.

(** [P J h l bound] holds with bound = c(h² + l²), for one c, on every grid on [a, b]² and for every l ≤ δ. *)
Definition to_second_order (a b δ : R) (P : nat -> R -> R -> R -> Prop) := exists c,
  forall J l, (1 <= J)%nat -> 0 < l <= δ -> let h := spacing a b J in P J h l (c * (h ^ 2 + l ^ 2)).
Definition until_time (l T : R) (P : nat -> Prop) := forall n, INR n * l <= T -> P n.

(** * Convergence of the paper's scheme *)

(** β never falls, and stays clear of 1/2. *)
Definition beta_rises_below_half (w : weights) := exists most, most < 1 / 2 /\
  forall n, barycentric (w n) /\ beta (w n) <= beta (w (S n)) <= most.

(** The runs from both starts are within c(l + h²) of u until the time T, in the discrete L² norm. One c serves
    for every grid on [a, b]² and every l ≤ δ that is [allowed] with its h. *)
Definition converges_to (u : jet) (θ a b δ T : R) w (allowed : R -> R -> Prop) := exists c,
  forall J l, (1 <= J)%nat -> 0 < l <= δ -> let h := spacing a b J in allowed h l ->
  let exact n := sample a h (value u) (INR n * l) in let g n := sample a h (equation θ u) (INR n * l) in
  let follows D := exists U, forced_run J h l θ w g D (exact O) U /\
    until_time l T (fun n => h * weighted_distance J (U n) (exact n) <= c * (l + h ^ 2)) in
  follows (sample a h (delta u 0) 0) /\ follows (laplacian J h (exact O)).

(** * The example on [−L, L]², and Table 1 *)

Definition profile (L x : R) := cos (PI / (2 * L) * x) ^ 2.
Definition two_particles (L x y t : R) : C :=
  (cis (- (2 * PI ^ 2 / L ^ 2) * t) * (profile L x * profile L y)%R)%C.
Definition two_particles_source (θ L x y t : R) : C :=
  let v := profile L in
  (cis (- (2 * PI ^ 2 / L ^ 2) * t)
   * (PI ^ 2 / (2 * L ^ 2) * (v x + v y) + v x * v y - power (v x) (1 - 2 * θ) * power (v y) (1 - 2 * θ))%R)%C.
Definition exact_level J (L l : R) n := sample (- L) (2 * L / INR J) (two_particles L) (INR n * l).

(** The profile's second derivative, and Δu₀. *)
Definition curvature (L x : R) := PI ^ 2 / (2 * L ^ 2) * (1 - 2 * profile L x).
Definition initial_laplacian (L x y _ : R) : C := (curvature L x * profile L y + profile L x * curvature L y)%R.

(** U is the scheme on the example with the paper's θ and weights, from the paper's start or the "taylor" one. *)
Definition example_run J (L l : R) (U : nat -> level) :=
  let h := 2 * L / INR J in let initial := exact_level J L l O in
  let from D := forced_run J h l (1 / 4) paper_weights
    (fun n => sample (- L) h (two_particles_source (1 / 4) L) (INR n * l)) D initial U in
  from (sample (- L) h (initial_laplacian L) 0) \/ from (laplacian J h initial).

(** The paper's ‖·‖₂ sums over the interior nodes. The sum over all nodes is the Frobenius norm. *)
Inductive nodes := Interior | AllNodes.
Definition counted (over : nodes) (J j : nat) :=
  match over with Interior => if ((j =? 0) || (j =? J))%nat%bool then 0 else 1 | AllNodes => 1 end.
Definition two_norm over J (X : level) :=
  sqrt (sum_f_R0 (fun j => counted over J j * sum_f_R0 (fun m => counted over J m * Cmod (X j m) ^ 2) J) J).

(** The paper's two errors over the levels 0 … N. *)
Definition Er over J L l N (U : nat -> level) :=
  max_upto N (fun n => two_norm over J (difference (U n) (exact_level J L l n))).
Definition relative_Er over J L l N (U : nat -> level) := max_upto N (fun n =>
  two_norm over J (difference (U n) (exact_level J L l n)) / two_norm over J (exact_level J L l n)).

(** x is printed as [figure] when the digits below [unit] are cut off. *)
Definition cuts_to (figure unit x : R) :=
  0 < figure /\ figure <= x < figure + unit \/ figure < 0 /\ figure - unit < x <= figure.

(** In a row with l = 1/steps and h = 4π/J, the columns log l/log h and Er/(l² + h²) follow from an Er that is
    printed as [er]. *)
Definition row_follows (J steps log_ratio er er_unit quotient : R) :=
  let h := 4 * PI / J in let l := 1 / steps in
  cuts_to log_ratio 0.01 (ln l / ln h) /\
  exists error, cuts_to er er_unit error /\ cuts_to quotient 1e-6 (error / (l ^ 2 + h ^ 2)).

(** * The certificate *)

(** Over the disc of radius r about c, log |z|^(−2θ) moves by at most this. *)
Definition drift (θ : R) (c : C) (r : R) := 2 * Rabs θ * r / (Cmod c - r).

(** In the weighted norm, L_A⁻¹L_B and L_A⁻¹L_C multiply by at most these. *)
Definition gain_B σ w := 8 * σ * beta w / sqrt (1 + (8 * σ * alpha w) ^ 2).
Definition gain_C σ w := Rmax 1 (sqrt (1 + (8 * σ * gamma w) ^ 2) / sqrt (1 + (8 * σ * alpha w) ^ 2)).

(** The eight symmetries of the square: reflect j or not, reflect m or not, then transpose or not. *)
Record symmetry := { reflects_j : bool; reflects_m : bool; transposes : bool }.
Definition image J (s : symmetry) (j m : nat) : nat * nat :=
  let p := if reflects_j s then (J - j)%nat else j in
  let q := if reflects_m s then (J - m)%nat else m in
  if transposes s then (q, p) else (p, q).

(** X at the image of a node is ω times X at the node. *)
Definition symmetric J s (ω : C) (X : level) :=
  at_all_nodes J (fun j m => X (fst (image J s j m)) (snd (image J s j m)) = (ω * X j m)%C).
