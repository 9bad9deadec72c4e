(** The text of fixtures/coq-values.txt. Coq's reals do not compute, so the values are
    found in rationals and proved equal to the definitions that the theorems are about. *)

From Coq Require Import QArith Qreals String List DecimalString.
From NLS Require Import Forms.
Import ListNotations.

Definition gaussian := (Q * Q)%type.
Definition embed (z : gaussian) : C := (Q2R (fst z), Q2R (snd z)).
Definition add (a b : gaussian) : gaussian := (fst a + fst b, snd a + snd b)%Q.
Definition multiply (a b : gaussian) : gaussian :=
  (fst a * fst b - snd a * snd b, fst a * snd b + snd a * fst b)%Q.

(** No symmetry in j and m, and no two levels alike. *)
Definition data (seed : Z) (j m : nat) : gaussian :=
  let x := Z.of_nat j in let y := Z.of_nat m in
  (Qmake ((7 * x * x + 3 * y + 5 * x * y + 11 * seed) mod 23 - 11) (Z.to_pos (2 + x + 2 * y)),
   Qmake ((2 * x + 9 * y * y + seed * x * y + 5 * seed) mod 19 - 9) (Z.to_pos (seed + 3 * x + y))).

Record grid := { J : nat; σ : Q; α : Q; β : Q; γ : Q }.
Definition smallest := Build_grid 1 (3 # 7) (1 # 6) (1 # 3) (1 # 2).
Definition grids := [
  smallest;
  Build_grid 2 (5 # 2) (4 # 7) (1 # 7) (2 # 7);
  Build_grid 3 (2 # 9) (3 # 8) (1 # 8) (1 # 2);
  Build_grid 4 (11 # 3) (3 # 10) (1 # 2) (1 # 5)].

Inductive quantity := Next | Now | Old | LA | LB | LC | Stencil | Printed.

Definition meaning (g : grid) (q : quantity) : level :=
  let input seed : level := fun j m => embed (data seed j m) in
  let next := input 1%Z in let now := input 2%Z in let old := input 3%Z in
  let s := Q2R (σ g) in
  let w := {| alpha := Q2R (α g); beta := Q2R (β g); gamma := Q2R (γ g) |} in
  match q with
  | Next => next | Now => now | Old => old
  | LA => L_A (J g) s (alpha w) next
  | LB => L_B (J g) s (beta w) now
  | LC => L_C (J g) s (gamma w) old
  | Stencil => stencil (J g) s w next now old
  | Printed => printed_stencil (J g) s w next now old
  end.

Definition value (g : grid) (q : quantity) (j m : nat) : gaussian :=
  let five_point (centre : gaussian) (beside : Q) X :=
    add (multiply centre (X j m)) (multiply (beside, 0%Q)
      (add (add (X (below j) m) (X (above (J g) j) m))
           (add (X j (below m)) (X j (above (J g) m))))) in
  let a := five_point (-4 * σ g * α g, 1)%Q (σ g * α g)%Q (data 1) in
  let b := five_point (-4 * σ g * β g, 0)%Q (σ g * β g)%Q (data 2) in
  let c sign := five_point (sign * 4 * σ g * γ g, sign)%Q (σ g * γ g)%Q (data 3) in
  match q with
  | Next => data 1 j m | Now => data 2 j m | Old => data 3 j m
  | LA => a | LB => b | LC => c (-1)%Q
  | Stencil => add (add a b) (c (-1)%Q)
  | Printed => add (add a b) (c 1%Q)
  end.

Lemma embed_add a b : embed (add a b) = (embed a + embed b)%C.
Proof. by_parts; apply Q2R_plus. Qed.

Lemma embed_multiply a b : embed (multiply a b) = (embed a * embed b)%C.
Proof. by_parts; now rewrite ?Q2R_minus, ?Q2R_plus, !Q2R_mult. Qed.

Lemma Q2R_integer n : Q2R (n # 1) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.

Theorem fixture_values_are_exact g q j m : (1 <= J g)%nat -> (j <= J g)%nat -> (m <= J g)%nat ->
  embed (value g q j m) = meaning g q j m.
Proof.
  intros HJ Hj Hm. unfold value, meaning. generalize data. intros X.
  destruct q; try exact (eq_refl (embed (X _ j m)));
    unfold stencil, printed_stencil, stencil_with, L_A, L_B, L_C;
    rewrite ?nine_cases_at, ?lyapunov_at by assumption;
    repeat rewrite ?embed_add, ?embed_multiply;
    by_parts; rewrite !Q2R_mult, !Q2R_integer; field.
Qed.

(** * The text *)

Local Open Scope string_scope.

Definition integer (n : Z) := NilZero.string_of_int (Z.to_int n).
Definition natural (n : nat) := integer (Z.of_nat n).
Definition fraction (x : Q) := integer (Qnum (Qred x)) ++ "/" ++ integer (Zpos (Qden (Qred x))).
Definition words := String.concat " ".

Definition names := [(Next, "next"); (Now, "now"); (Old, "old");
  (LA, "LA"); (LB, "LB"); (LC, "LC"); (Stencil, "stencil"); (Printed, "printed")].

Definition grid_lines (g : grid) : list string :=
  let indices := seq 0 (S (J g)) in
  words ("grid" :: natural (J g) :: map fraction [σ g; α g; β g; γ g]) ::
  map (fun '((q, name), (j, m)) =>
         let z := value g q j m in words [name; natural j; natural m; fraction (fst z); fraction (snd z)])
      (list_prod names (list_prod indices indices)).

Definition lines :=
  "# Written by `make -C proofs fixture` from proofs/Fixture.v. Do not edit." ::
  "# grid J sigma alpha beta gamma, then NAME j m re im." ::
  "# next, now, old: the levels n+1, n and n-1." ::
  "# LA, LB, LC: L_A(next), L_B(now) and L_C(old), with -psi on the diagonal of C." ::
  "# stencil: the linear part by the nine cases, with -psi. printed: the same with +psi." ::
  flat_map grid_lines grids.

Ltac print_each texts := lazymatch texts with ?text :: ?rest => idtac text; print_each rest | [] => idtac end.
Ltac print_fixture := let texts := eval vm_compute in lines in print_each texts.
