(** The scheme of Chteoui, Ben Mabrouk and Ounaies, "Lyapunov-Sylvester Operators for Numerical Solutions of
    NLS Equation", in exact arithmetic.

    Each part is a file of src/spec/, and has its names. Where the Rust code computes a level, this file says
    which equation that level solves. [next], [now] and [old] are Uⁿ⁺¹, Uⁿ and Uⁿ⁻¹. *)

From Coq Require Export Reals.
From Coq Require List.
Import List.ListNotations.
From Coquelicot Require Export Complex.
Open Scope R_scope.

(** One time level. Only the nodes 0 ≤ j, m ≤ J count. *)
Definition level := nat -> nat -> C.
Definition constant (c : C) : level := fun _ _ => c.
Definition same (J : nat) (X Y : level) :=
  forall j m, (j <= J)%nat -> (m <= J)%nat -> X j m = Y j m.

(** * grid.rs *)

Definition valid_grid (J : nat) (h l : R) := (1 <= J)%nat /\ 0 < h /\ 0 < l.
Definition spacing (lower upper : R) (J : nat) := (upper - lower) / INR J.
Definition sigma (h l : R) := 2 * l / h ^ 2.

(** * weights.rs *)

Record triple := { alpha : R; beta : R; gamma : R }.
Definition nonnegative w := 0 <= alpha w /\ 0 <= beta w /\ 0 <= gamma w.
Definition barycentric w := nonnegative w /\ alpha w + beta w + gamma w = 1.
Definition midpoint := {| alpha := 1 / 2; beta := 0; gamma := 1 / 2 |}.

(** A triple for every step. *)
Definition weights := nat -> triple.
Definition paper_weights : weights := fun n =>
  {| alpha := 1 / 4 + / 2 ^ (n + 3); beta := 1 / 4 - / 2 ^ (n + 3); gamma := 1 / 2 |}.

(** * difference.rs *)

(** x^p for x ≥ 0, taken as 0 at x = 0. *)
Definition power (x p : R) := if Rlt_dec 0 x then Rpower x p else 0.
Definition singular (θ : R) (u : C) : C := (power (Cmod u) (-2 * θ) * u)%C.
Definition f (θ : R) (u : C) : C := (u - singular θ u)%C.
Definition f_of θ (X : level) : level := fun j m => f θ (X j m).
Definition f_hat θ (now old : level) : level :=
  fun j m => ((f θ (now j m) + f θ (old j m)) / 2)%C.

(** Node −1 is node 1, and node J + 1 is node J − 1. *)
Definition below (j : nat) := (if j =? 0 then 1 else j - 1)%nat.
Definition above (J j : nat) := (if j =? J then J - 1 else j + 1)%nat.
Notation neighbours J j := (below j, above J j) (only parsing).

Definition laplacian J (h : R) (X : level) : level := fun j m =>
  let (west, east) := neighbours J j in let (south, north) := neighbours J m in
  ((X west m - 2 * X j m + X east m) / (h ^ 2)%R + (X j south - 2 * X j m + X j north) / (h ^ 2)%R)%C.

Definition difference_form J (h l : R) w (next now old : level) : level := fun j m =>
  (Ci * (next j m - old j m) / (2 * l)%R
   + laplacian J h (fun j m => alpha w * next j m + beta w * now j m + gamma w * old j m) j m)%C.

(** The scheme says that this is g(tₙ). *)
Definition left_side J (h l θ : R) w (next now old : level) : level :=
  fun j m => (difference_form J h l w next now old j m + f_hat θ now old j m)%C.

(** * matrices.rs *)

Record tridiagonal := Tridiagonal { diagonal : C; beside : C }.

(** The entry beside the diagonal is doubled in the first and last rows. *)
Definition to_matrix J (W : tridiagonal) (j k : nat) : C :=
  if (k =? j)%nat then diagonal W
  else if ((k =? j + 1) || (j =? k + 1))%nat%bool
       then if ((j =? 0) || (j =? J))%nat%bool then (2 * beside W)%C else beside W
       else 0.

(** The paper prints +ψ on the diagonal of C. Its difference equation gives −ψ. *)
Definition phi (σ α : R) : C := ((Ci - 4 * σ * α) / 2)%C.
Definition psi (σ γ : R) : C := ((Ci + 4 * σ * γ) / 2)%C.
Definition matrix_A (σ α : R) := Tridiagonal (phi σ α) (σ * α).
Definition matrix_B (σ β : R) := Tridiagonal (- (2 * σ * β)) (σ * β).
Definition matrix_C (σ γ : R) := Tridiagonal (- psi σ γ)%C (σ * γ).
Definition operators σ w := (matrix_A σ (alpha w), matrix_B σ (beta w), matrix_C σ (gamma w)).

(** a 0 + … + a n. *)
Fixpoint sum_upto (n : nat) (a : nat -> C) : C :=
  match n with O => a O | S k => (sum_upto k a + a n)%C end.

(** L_W(X) = WX + XWᵀ. *)
Definition lyapunov J (W : nat -> nat -> C) (X : level) : level := fun j m =>
  (sum_upto J (fun k => W j k * X k m) + sum_upto J (fun k => X j k * W m k))%C.
Definition L_A J σ α := lyapunov J (to_matrix J (matrix_A σ α)).
Definition L_B J σ β := lyapunov J (to_matrix J (matrix_B σ β)).
Definition L_C J σ γ := lyapunov J (to_matrix J (matrix_C σ γ)).

(** L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹), for any three matrices and for the scheme's. *)
Definition matrix_form_with J '(a, b, c) (next now old : level) : level := fun j m =>
  (lyapunov J (to_matrix J a) next j m + lyapunov J (to_matrix J b) now j m + lyapunov J (to_matrix J c) old j m)%C.
Definition matrix_form J σ w := matrix_form_with J (operators σ w).

(** The Lyapunov equation says that this is 0. *)
Definition residual J (h l θ : R) w (g next now old : level) : level := fun j m =>
  (matrix_form J (sigma h l) w next now old j m + 2 * l * (f_hat θ now old j m - g j m))%C.

(** * nine_cases.rs *)

Inductive position := First | Inside | Last.
Definition case_of (J j m : nat) :=
  let position index := if (index =? 0)%nat then First else if (index =? J)%nat then Last else Inside in
  (position j, position m).

(** Each term is a coefficient and the node that it multiplies. The first line is along j, the second along m. *)
Definition terms (J : nat) (W : tridiagonal) (j m : nat) : list (C * (nat * nat)) :=
  let d := diagonal W in let e := beside W in let e2 := (2 * beside W)%C in
  match case_of J j m with
  | (Inside, Inside) => [(e, (j - 1, m)); (d, (j, m)); (e, (j + 1, m));
                         (e, (j, m - 1)); (d, (j, m)); (e, (j, m + 1))]
  | (First, First)   => [(d, (0, 0)); (e2, (1, 0));
                         (d, (0, 0)); (e2, (0, 1))]
  | (First, Last)    => [(d, (0, J)); (e2, (1, J));
                         (e2, (0, J - 1)); (d, (0, J))]
  | (First, Inside)  => [(d, (0, m)); (e2, (1, m));
                         (e, (0, m - 1)); (d, (0, m)); (e, (0, m + 1))]
  | (Last, First)    => [(e2, (J - 1, 0)); (d, (J, 0));
                         (d, (J, 0)); (e2, (J, 1))]
  | (Last, Last)     => [(e2, (J - 1, J)); (d, (J, J));
                         (e2, (J, J - 1)); (d, (J, J))]
  | (Last, Inside)   => [(e2, (J - 1, m)); (d, (J, m));
                         (e, (J, m - 1)); (d, (J, m)); (e, (J, m + 1))]
  | (Inside, First)  => [(e, (j - 1, 0)); (d, (j, 0)); (e, (j + 1, 0));
                         (d, (j, 0)); (e2, (j, 1))]
  | (Inside, Last)   => [(e, (j - 1, J)); (d, (j, J)); (e, (j + 1, J));
                         (e2, (j, J - 1)); (d, (j, J))]
  end%nat%list.

Definition nine_cases J W (X : level) : level := fun j m =>
  List.fold_left (fun sum '(factor, (p, q)) => sum + factor * X p q)%C (terms J W j m) (RtoC 0).

(** The nine cases of all three levels. *)
Definition stencil_with J '(a, b, c) (next now old : level) : level :=
  fun j m => (nine_cases J a next j m + nine_cases J b now j m + nine_cases J c old j m)%C.
Definition stencil J σ w := stencil_with J (operators σ w).

(** * scheme.rs *)

(** U⁻¹ = U⁰ − il(D + f(U⁰) − g), where D stands for the Laplacian of the data. *)
Definition start (l θ : R) (g initial D : level) : level :=
  fun j m => (initial j m - Ci * l * (D j m + f θ (initial j m) - g j m))%C.

(** The linear system that elimination.rs solves for [next]. *)
Definition next_level J operators (forcing next now old : level) :=
  same J (stencil_with J operators next now old) forcing.

(** One step with source g. It is [next_level] with the forcing 2l(g − f̂), by [step_is_next_level]. *)
Definition step J h l θ w (g next now old : level) := same J (left_side J h l θ w next now old) g.

(** Uⁿ⁻¹, where [before] is U⁻¹. *)
Definition previous (before : level) (U : nat -> level) n := match n with O => before | S k => U k end.

(** The levels U⁰, U¹, … Step n has the weights [w n] and the source [g n]. The start takes ΔₕU⁰ for D. *)
Definition run J h l θ (w : weights) (g : nat -> level) initial (U : nat -> level) :=
  let before := start l θ (g O) initial (laplacian J h initial) in
  U O = initial /\ forall n, step J h l θ (w n) (g n) (U (S n)) (U n) (previous before U n).
Definition no_source : nat -> level := fun _ => constant 0.

(** * reading.rs and variants.rs *)

(** The paper prints C with +ψ, and, in the gathered form, with σα in place of σγ. *)
Inductive matrices := Derived | Printed | Gathered.
Definition as_read '((a, b, c) : tridiagonal * tridiagonal * tridiagonal) (reading : matrices) :=
  (a, b, match reading with
         | Derived => c
         | Printed => Tridiagonal (- diagonal c)%C (beside c)
         | Gathered => Tridiagonal (diagonal c) (beside a)
         end).
Definition printed_form J σ w := matrix_form_with J (as_read (operators σ w) Printed).
Definition printed_stencil J σ w := stencil_with J (as_read (operators σ w) Printed).
Definition gathered_form J σ w := matrix_form_with J (as_read (operators σ w) Gathered).

(** A run without a source from a given U⁻¹. *)
Definition run_from J h l θ (w : weights) before (U : nat -> level) :=
  forall n, step J h l θ (w n) (constant 0) (U (S n)) (U n) (previous before U n).

(** A run without a source from the paper's start, in which D is the true Δu₀. *)
Definition analytic_run J h l θ w (D initial : level) (U : nat -> level) :=
  U O = initial /\ run_from J h l θ w (start l θ (constant 0) initial D) U.

(** A run with a source, from either start: D is Δu₀ for the paper's, and ΔₕU⁰ for the "taylor" start. *)
Definition forced_run J h l θ (w : weights) (g : nat -> level) (D initial : level) (U : nat -> level) :=
  let before := start l θ (g O) initial D in
  U O = initial /\ forall n, step J h l θ (w n) (g n) (U (S n)) (U n) (previous before U n).

(** * repair.rs, which is not in the paper *)

(** N(u), the solution of iu′ + f(u) = 0 after a time l. *)
Definition cis (x : R) : C := (cos x, sin x).
Definition flow (l θ : R) (u : C) : C := (u * cis (l * (1 - power (Cmod u) (-2 * θ))))%C.
Definition flow_of (l θ : R) (X : level) : level := fun j m => flow l θ (X j m).

(** W = N(Uⁿ⁻¹), then L_A(V) + L_C(W) = 2l·g with α = γ = 1/2, then Uⁿ⁺¹ = N(V). *)
Definition split_step J (h l θ : R) (g next old : level) := exists V,
  same J (fun j m => L_A J (sigma h l) (1 / 2) V j m
                     + L_C J (sigma h l) (1 / 2) (flow_of l θ old) j m - 2 * l * g j m)%C (constant 0) /\
  same J next (flow_of l θ V).
Definition split_run J h l θ (g : nat -> level) before (U : nat -> level) :=
  forall n, split_step J h l θ (g n) (U (S n)) (previous before U n).
