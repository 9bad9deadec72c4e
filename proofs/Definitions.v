(** Everything that the statements in Theorems.v mention.

    The scheme is that of Chteoui, Ben Mabrouk and Ounaies, "Lyapunov-Sylvester
    Operators for Numerical Solutions of NLS Equation". *)

From Coq Require Export Reals.
From Coquelicot Require Export Complex.
Open Scope R_scope.

(** * Levels and norms *)

(** One time level. Only the nodes 0 ≤ j, m ≤ J count. *)
Definition level := nat -> nat -> C.
Definition constant (c : C) : level := fun _ _ => c.
Definition difference (X Y : level) : level := fun j m => (X j m - Y j m)%C.
Definition same (J : nat) (X Y : level) :=
  forall j m, (j <= J)%nat -> (m <= J)%nat -> X j m = Y j m.

(** These run over 0 … n, as does the standard library's real sum [sum_f_R0 a n]. *)
Fixpoint max_upto (n : nat) (a : nat -> R) : R :=
  match n with O => a O | S k => Rmax (max_upto k a) (a n) end.
Fixpoint sum_upto (n : nat) (a : nat -> C) : C :=
  match n with O => a O | S k => (sum_upto k a + a n)%C end.

(** The max norm. *)
Definition norm J (X : level) := max_upto J (fun j => max_upto J (fun m => Cmod (X j m))).

(** ‖L‖ = c: the bound holds and is attained. *)
Definition operator_norm_is J (L : level -> level) (c : R) :=
  (forall X, norm J (L X) <= c * norm J X) /\ exists X, norm J X = 1 /\ norm J (L X) = c.

Definition exceeds J (U : nat -> level) (M : R) := exists n, M < norm J (U n).
Definition unbounded J (U : nat -> level) := forall M, exceeds J U M.
Definition for_all_large (P : C -> Prop) := exists size, forall c, size <= Cmod c -> P c.
Definition for_all_small (P : C -> Prop) := exists η, 0 < η /\ forall c, 0 < Cmod c <= η -> P c.

(** * The difference equation *)

Definition valid_grid (J : nat) (h l : R) := (1 <= J)%nat /\ 0 < h /\ 0 < l.
Definition sigma (h l : R) := 2 * l / h ^ 2.

Record weights := { alpha : R; beta : R; gamma : R }.
Definition nonnegative w := 0 <= alpha w /\ 0 <= beta w /\ 0 <= gamma w.
Definition barycentric w := nonnegative w /\ alpha w + beta w + gamma w = 1.

(** x^p for x ≥ 0, taken as 0 at x = 0. *)
Definition power (x p : R) := if Rlt_dec 0 x then Rpower x p else 0.
Definition singular (θ : R) (u : C) : C := (power (Cmod u) (-2 * θ) * u)%C.
Definition f (θ : R) (u : C) : C := (u - singular θ u)%C.
Definition f_of θ (X : level) : level := fun j m => f θ (X j m).
Definition f_hat θ (now old : level) : level :=
  fun j m => ((f θ (now j m) + f θ (old j m)) / 2)%C.

(** Mirrored ghost nodes: node −1 is node 1, and node J+1 is node J−1. *)
Definition below (j : nat) := (if j =? 0 then 1 else j - 1)%nat.
Definition above (J j : nat) := (if j =? J then J - 1 else j + 1)%nat.
Definition laplacian J (h : R) (X : level) : level := fun j m =>
  ((X (below j) m - 2 * X j m + X (above J j) m) / (h ^ 2)%R +
   (X j (below m) - 2 * X j m + X j (above J m)) / (h ^ 2)%R)%C.

(** The left side of the scheme; next, now and old are Uⁿ⁺¹, Uⁿ and Uⁿ⁻¹. *)
Definition difference_form J (h l θ : R) w (next now old : level) : level := fun j m =>
  (Ci * (next j m - old j m) / (2 * l)%R
   + laplacian J h (fun j m => alpha w * next j m + beta w * now j m + gamma w * old j m) j m
   + f_hat θ now old j m)%C.

(** One step with source g. *)
Definition step J h l θ w (g next now old : level) :=
  same J (difference_form J h l θ w next now old) g.

(** A run U⁰, U¹, … without a source. [before] is U⁻¹, and step n has weights [w n]. *)
Definition previous (before : level) (U : nat -> level) n :=
  match n with O => before | S k => U k end.
Definition run J h l θ (w : nat -> weights) before (U : nat -> level) :=
  forall n, step J h l θ (w n) (constant 0) (U (S n)) (U n) (previous before U n).

(** U⁻¹ = U⁰ − il(D + f(U⁰)). The paper's start has D = Δu₀, and the "taylor" start
    has D = ΔₕU⁰. For constant data they are the same. *)
Definition start (l θ : R) (D X : level) : level :=
  fun j m => (X j m - Ci * l * (D j m + f θ (X j m)))%C.
Definition taylor J h l θ (X : level) := start l θ (laplacian J h X) X.
Definition taylor_run J h l θ w (initial : level) (U : nat -> level) :=
  U O = initial /\ run J h l θ w (taylor J h l θ initial) U.

(** * The matrix form *)

Definition phi (σ α : R) : C := ((Ci - 4 * σ * α) / 2)%C.
Definition psi (σ γ : R) : C := ((Ci + 4 * σ * γ) / 2)%C.

(** Diagonal d; e beside it, doubled in the first and last rows. *)
Definition tridiagonal J (d e : C) (j k : nat) : C :=
  if (k =? j)%nat then d
  else if ((k =? j + 1) || (j =? k + 1))%nat%bool
       then if ((j =? 0) || (j =? J))%nat%bool then (2 * e)%C else e
       else 0.

(** L_W(X) = WX + XWᵀ. *)
Definition lyapunov J (W : nat -> nat -> C) (X : level) : level := fun j m =>
  (sum_upto J (fun k => W j k * X k m) + sum_upto J (fun k => X j k * W m k))%C.

Definition L_A J (σ α : R) := lyapunov J (tridiagonal J (phi σ α) (σ * α)%C).
Definition L_B J (σ β : R) := lyapunov J (tridiagonal J (- (2 * σ * β))%C (σ * β)%C).
Definition L_C J (σ γ : R) := lyapunov J (tridiagonal J (- psi σ γ)%C (σ * γ)%C).
Definition L_A_minus_i J σ α (X : level) : level :=
  fun j m => (L_A J σ α X j m - Ci * X j m)%C.

(** The bound on ‖L_A⁻¹‖. *)
Definition K (σ α : R) := sqrt (1 + 16 * σ ^ 2 * α ^ 2) + 4 * σ * α.

(** L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹), with [diagonal] and [beside] as C's entries. *)
Definition matrix_form_with (diagonal beside : C) J σ w (next now old : level) : level :=
  fun j m => (L_A J σ (alpha w) next j m + L_B J σ (beta w) now j m
              + lyapunov J (tridiagonal J diagonal beside) old j m)%C.
Definition matrix_form J σ w := matrix_form_with (- psi σ (gamma w))%C (σ * gamma w)%C J σ w.
Definition printed_form J σ w := matrix_form_with (psi σ (gamma w)) (σ * gamma w)%C J σ w.
Definition gathered_form J σ w := matrix_form_with (- psi σ (gamma w))%C (σ * alpha w)%C J σ w.

(** L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹) + F − 2l·g, with F = 2l·f̂. *)
Definition residual J (h l θ : R) w (g next now old : level) : level := fun j m =>
  (matrix_form J (sigma h l) w next now old j m + 2 * l * (f_hat θ now old j m - g j m))%C.

(** * The nine stencil cases *)

Definition nine_cases J (d e : C) (X : level) : level := fun j m =>
  let centre := (d * X j m)%C in
  let west := X (j - 1)%nat m in let east := X (j + 1)%nat m in
  let south := X j (m - 1)%nat in let north := X j (m + 1)%nat in
  (if (j =? 0)%nat then
     if (m =? 0)%nat      then (centre + 2 * e * east) + (centre + 2 * e * north)
     else if (m =? J)%nat then (centre + 2 * e * east) + (2 * e * south + centre)
     else                      (centre + 2 * e * east) + (e * south + centre + e * north)
   else if (j =? J)%nat then
     if (m =? 0)%nat      then (2 * e * west + centre) + (centre + 2 * e * north)
     else if (m =? J)%nat then (2 * e * west + centre) + (2 * e * south + centre)
     else                      (2 * e * west + centre) + (e * south + centre + e * north)
   else
     if (m =? 0)%nat      then (e * west + centre + e * east) + (centre + 2 * e * north)
     else if (m =? J)%nat then (e * west + centre + e * east) + (2 * e * south + centre)
     else (e * west + centre + e * east) + (e * south + centre + e * north))%C.

Definition stencil_with (diagonal : C) J (σ : R) w (next now old : level) : level := fun j m =>
  (nine_cases J (phi σ (alpha w)) (σ * alpha w) next j m
   + nine_cases J (- (2 * σ * beta w)) (σ * beta w) now j m
   + nine_cases J diagonal (σ * gamma w) old j m)%C.
Definition stencil J σ w := stencil_with (- psi σ (gamma w))%C J σ w.
Definition printed_stencil J σ w := stencil_with (psi σ (gamma w)) J σ w.

(** A mode of Δₕ, for 0 ≤ p, q ≤ J. *)
Definition mode J (p q : nat) (c : C) : level := fun j m =>
  (c * (cos (INR j * (INR p * PI / INR J)) * cos (INR m * (INR q * PI / INR J)))%R)%C.

(** * The differential equation and the truncation error *)

Definition cis (x : R) : C := (cos x, sin x).
Definition derivative (F F' : R -> C) := forall s,
  derivable_pt_lim (fun s => Re (F s)) s (Re (F' s)) /\
  derivable_pt_lim (fun s => Im (F s)) s (Im (F' s)).

(** u(x, y, t) solves iuₜ + Δu + f(u) = 0, with ∂u/∂n = 0 on the edges of [a, b]². *)
Definition solves_equation (θ a b : R) (u : R -> R -> R -> C) :=
  exists ut ux uy uxx uyy : R -> R -> R -> C, forall x y t,
    derivative (u x y) (ut x y) /\
    derivative (fun x => u x y t) (fun x => ux x y t) /\
    derivative (fun y => u x y t) (fun y => uy x y t) /\
    derivative (fun x => ux x y t) (fun x => uxx x y t) /\
    derivative (fun y => uy x y t) (fun y => uyy x y t) /\
    (Ci * ut x y t + uxx x y t + uyy x y t + f θ (u x y t))%C = 0 /\
    ux a y t = 0 /\ ux b y t = 0 /\ uy x a t = 0 /\ uy x b t = 0.

Definition sample (a h : R) (u : R -> R -> R -> C) (t : R) : level :=
  fun j m => u (a + INR j * h) (a + INR m * h) t.
Definition truncation_error J (a h l θ : R) w u (t : R) := norm J
  (difference_form J h l θ w (sample a h u (t + l)) (sample a h u t) (sample a h u (t - l))).

Definition rotation (x y t : R) : C := (4 * cis (t / 2))%C.

(** * Table 1 *)

Definition two_particles (L x y t : R) : C :=
  (cis (- (2 * PI ^ 2 / L ^ 2) * t)
   * (cos (PI / (2 * L) * x) ^ 2 * cos (PI / (2 * L) * y) ^ 2)%R)%C.
Definition exact_level J (L l : R) n := sample (- L) (2 * L / INR J) (two_particles L) (INR n * l).

(** The paper's ‖·‖₂, and its two errors over the levels 0 … N. *)
Definition frobenius J (X : level) :=
  sqrt (sum_f_R0 (fun j => sum_f_R0 (fun m => Cmod (X j m) ^ 2) J) J).
Definition Er J L l N (U : nat -> level) :=
  max_upto N (fun n => frobenius J (difference (U n) (exact_level J L l n))).
Definition relative_Er J L l N (U : nat -> level) := max_upto N (fun n =>
  frobenius J (difference (U n) (exact_level J L l n)) / frobenius J (exact_level J L l n)).

(** * The certificate *)

(** Over the disc of radius r about c, log |z|^(−2θ) moves by at most this. *)
Definition drift (θ : R) (c : C) (r : R) := 2 * Rabs θ * r / (Cmod c - r).

(** * The repair, which is not the paper's scheme *)

(** The exact flow of iuₜ + f(u) = 0 over a time l. *)
Definition flow_at (l θ : R) (u : C) : C := (u * cis (l * (1 - power (Cmod u) (-2 * θ))))%C.
Definition flow (l θ : R) (X : level) : level := fun j m => flow_at l θ (X j m).

(** W = N(Uⁿ⁻¹); L_A(V) + L_C(W) = 2l·g with α = γ = 1/2; Uⁿ⁺¹ = N(V). *)
Definition split_step J (h l θ : R) (g next old : level) := exists V,
  same J (fun j m => L_A J (sigma h l) (1 / 2) V j m
                     + L_C J (sigma h l) (1 / 2) (flow l θ old) j m - 2 * l * g j m)%C (constant 0) /\
  same J next (flow l θ V).
Definition split_run J h l θ before (U : nat -> level) :=
  forall n, split_step J h l θ (constant 0) (U (S n)) (previous before U n).

Definition trapezoid (J j : nat) := if ((j =? 0) || (j =? J))%nat%bool then 1 / 2 else 1.
Definition mass J (X : level) :=
  sum_f_R0 (fun j => trapezoid J j * sum_f_R0 (fun m => trapezoid J m * Cmod (X j m) ^ 2) J) J.
Definition weighted_norm J (X : level) := sqrt (mass J X).
Definition weighted_distance J (X Y : level) := weighted_norm J (difference X Y).

(** How far three levels are from being a step of the repair. N⁻¹ is the flow over −l. *)
Definition split_defect J (h l θ : R) (g next old : level) : level := fun j m =>
  (L_A J (sigma h l) (1 / 2) (flow (- l) θ next) j m
   + L_C J (sigma h l) (1 / 2) (flow l θ old) j m - 2 * l * g j m)%C.

(** A run of the repair in which step n has the source [g n]. *)
Definition forced_split_run J h l θ (g : nat -> level) before (U : nat -> level) :=
  forall n, split_step J h l θ (g n) (U (S n)) (previous before U n).

Definition at_all_nodes J (P : nat -> nat -> Prop) := forall j m, (j <= J)%nat -> (m <= J)%nat -> P j m.
Fixpoint sum_below (n : nat) (a : nat -> R) : R := match n with O => 0 | S k => sum_below k a + a k end.

(** In the weighted norm, L_A⁻¹L_B and L_A⁻¹L_C multiply by at most these. *)
Definition gain_B σ w := 8 * σ * beta w / sqrt (1 + (8 * σ * alpha w) ^ 2).
Definition gain_C σ w := Rmax 1 (sqrt (1 + (8 * σ * gamma w) ^ 2) / sqrt (1 + (8 * σ * alpha w) ^ 2)).

(** * Symmetry *)

(** The eight symmetries of the square: reflect j or not, reflect m or not, then transpose or not. *)
Record symmetry := { reflects_j : bool; reflects_m : bool; transposes : bool }.
Definition image J (s : symmetry) (j m : nat) : nat * nat :=
  let p := if reflects_j s then (J - j)%nat else j in
  let q := if reflects_m s then (J - m)%nat else m in
  if transposes s then (q, p) else (p, q).

(** X at the image of a node is ω times X at the node. *)
Definition symmetric J s (ω : C) (X : level) :=
  at_all_nodes J (fun j m => X (fst (image J s j m)) (snd (image J s j m)) = (ω * X j m)%C).
