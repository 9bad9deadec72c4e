(** The text of fixtures/coq-values.txt. Coq's reals do not compute, so the values are
    found in rationals and proved to equal or enclose the definitions that the theorems are about. *)

From Coq Require Import String List DecimalString.
From NLS Require Import Balls.
Import ListNotations.

(** No symmetry in j and m, and no two levels alike. *)
Definition data (seed : Z) (j m : nat) : gaussian :=
  let x := Z.of_nat j in let y := Z.of_nat m in
  (Qmake ((7 * x * x + 3 * y + 5 * x * y + 11 * seed) mod 23 - 11) (Z.to_pos (2 + x + 2 * y)),
   Qmake ((2 * x + 9 * y * y + seed * x * y + 5 * seed) mod 19 - 9) (Z.to_pos (seed + 3 * x + y))).

(** * The operators *)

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

Theorem fixture_values_are_exact g q j m : (1 <= J g)%nat -> (j <= J g)%nat -> (m <= J g)%nat ->
  embed (value g q j m) = meaning g q j m.
Proof.
  intros HJ Hj Hm. unfold value, meaning. generalize data. intros X.
  destruct q; try exact (eq_refl (embed (X _ j m)));
    unfold stencil, printed_stencil, stencil_with, as_read, operators, L_A, L_B, L_C;
    rewrite ?nine_cases_at, ?lyapunov_at by assumption;
    repeat rewrite ?embed_add, ?embed_multiply;
    by_parts; rewrite !Q2R_mult, !Q2R_integer; field.
Qed.

(** * f, the start, the flow and whole steps

    A step needs no solver here. We choose its three levels and compute the source that makes them a step. *)

(** The step is number [index] under the paper's weights. *)
Record scheme := { cells : nat; h : Q; l : Q; θ : exponent; index : nat }.
Definition singular_scheme := Build_scheme 2 (3 # 4) (1 # 5) Quarter 1.
Definition schemes := [
  Build_scheme 3 (2 # 5) (1 # 7) Zero 0;
  Build_scheme 2 (1 # 9) (1 # 60) MinusOne 3;
  singular_scheme].

(** The old level has a zero, where f is singular. *)
Definition data_with_zero (j m : nat) : gaussian := if ((j =? 0) && (m =? 1))%nat%bool then (0, 0)%Q else data 3 j m.

Inductive part := NextLevel | NowLevel | OldLevel | FNow | FOld | StartSource | Start | Source | SplitNext | SplitOld | SplitSource.

Definition part_meaning (s : scheme) (p : part) : level :=
  let input X : level := fun j m => embed (X j m) in
  let next := input (data 1) in let now := input (data 2) in let old := input data_with_zero in let g := input (data 4) in
  let J := cells s in let h := Q2R (h s) in let l := Q2R (l s) in let θ := Q2R (theta (θ s)) in
  match p with
  | NextLevel => next | NowLevel => now | OldLevel => old
  | FNow => f_of θ now | FOld => f_of θ old
  | StartSource => g
  | Start => start l θ g old (laplacian J h old)
  | Source => left_side J h l θ (paper_weights (index s)) next now old
  | SplitNext => flow_of l θ next
  | SplitOld => flow_of (- l) θ old
  | SplitSource => difference_form J h l midpoint next now old
  end.

Theorem fixture_levels_are_steps s : valid_grid (cells s) (Q2R (h s)) (Q2R (l s)) ->
  let level := part_meaning s in
  step (cells s) (Q2R (h s)) (Q2R (l s)) (Q2R (theta (θ s))) (paper_weights (index s))
    (level Source) (level NextLevel) (level NowLevel) (level OldLevel) /\
  split_step (cells s) (Q2R (h s)) (Q2R (l s)) (Q2R (theta (θ s))) (level SplitSource) (level SplitNext) (level SplitOld).
Proof.
  intros (HJ & Hh & Hl) level. split; [easy |]. exists (level NextLevel). split; [| easy]. intros j m Hj Hm.
  rewrite L_A_five_point, L_C_five_point by assumption. unfold five_point, neighbour_sum, level, part_meaning, flow_of.
  rewrite !flow_undone. generalize data data_with_zero embed. intros. unfold sigma. complex_field.
Qed.

Definition times (x : Q) := multiply (x, 0%Q).
Definition halved (n : nat) := Nat.iter n (Qmult (1 # 2)) 1%Q.
Definition parts := (2 ^ 96)%positive.
Definition series_terms := 30%nat.

Definition laplacian_value J (h : Q) (X : nat -> nat -> gaussian) j m := times (/ h * / h)
  (add (times (-4) (X j m)) (add (add (X (below j) m) (X (above J j) m)) (add (X j (below m)) (X j (above J m))))).

Definition part_value (s : scheme) (p : part) (j m : nat) : ball :=
  let next := data 1 in let now := data 2 in let old := data_with_zero in let g := data 4 in
  let f X := f_ball parts (θ s) (X j m) in
  let flow time X := flow_ball parts series_terms time (θ s) (X j m) in
  let difference_form α β γ := point (add (multiply (0, (1 # 2) * / l s)%Q (add (next j m) (times (-1) (old j m))))
    (laplacian_value (cells s) (h s) (fun j m => add (add (times α (next j m)) (times β (now j m))) (times γ (old j m))) j m)) in
  let offset := halved (index s + 3) in
  match p with
  | NextLevel => point (next j m) | NowLevel => point (now j m) | OldLevel => point (old j m)
  | FNow => f now | FOld => f old
  | StartSource => point (g j m)
  | Start => plus (point (old j m)) (scaled (0, - l s)
      (plus (f old) (point (add (laplacian_value (cells s) (h s) old j m) (times (-1) (g j m))))))
  | Source => plus (difference_form ((1 # 4) + offset) ((1 # 4) - offset) (1 # 2)) (scaled (1 # 2, 0) (plus (f now) (f old)))
  | SplitNext => flow (l s) next
  | SplitOld => flow (- l s) old
  | SplitSource => difference_form (1 # 2) 0 (1 # 2)
  end%Q.

Lemma halved_value n : Q2R (halved n) = / 2 ^ n.
Proof.
  induction n; [unfold Q2R; simpl; lra |]. change (halved (S n)) with ((1 # 2) * halved n)%Q.
  rewrite Q2R_mult, IHn. cbn [pow]. rewrite Rinv_mult. unfold Q2R. simpl. lra.
Qed.

Lemma embed_times x z : embed (times x z) = (Q2R x * embed z)%C.
Proof. unfold times. rewrite embed_multiply. f_equal. by_parts; now rewrite ?Q2R_integer. Qed.

Lemma embed_pair x y : embed (x, y) = (Q2R x, Q2R y).
Proof. reflexivity. Qed.

Theorem fixture_balls_hold_values s p j m : valid_grid (cells s) (Q2R (h s)) (Q2R (l s)) ->
  holds (part_value s p j m) (part_meaning s p j m).
Proof.
  intros (_ & Hh & Hl). unfold part_value, part_meaning, flow_of, f_of. generalize data data_with_zero. intros X old.
  assert (Hinverse : forall x, 0 < Q2R x -> Q2R (/ x) = / Q2R x).
  { intros x ?. apply Q2R_inv. intros E%Qeq_eqR. rewrite Q2R_integer in E. lra. }
  assert (Hfraction : forall d, Q2R (1 # d) = / IZR (Zpos d)) by (intros; apply Rmult_1_l).
  destruct p; cbv beta iota zeta;
    [apply point_holds | apply point_holds | apply point_holds | apply f_holds | apply f_holds | apply point_holds | |
    | apply flow_holds | rewrite <- Q2R_opp; apply flow_holds |];
    (eapply holds_eq;
       [repeat lazymatch goal with
          | |- holds (point _) _ => apply point_holds | |- holds (plus _ _) _ => apply plus_holds
          | |- holds (scaled _ _) _ => apply scaled_holds | |- _ => apply f_holds end |]);
    unfold laplacian_value; repeat rewrite ?embed_add, ?embed_times; rewrite ?embed_multiply, ?embed_add, ?embed_times, !embed_pair;
    rewrite ?Q2R_plus, ?Q2R_minus, ?Q2R_mult, ?Q2R_opp, ?halved_value, ?Q2R_integer, ?Hfraction, !Hinverse by assumption;
    unfold start, left_side, f_hat, paper_weights; generalize f embed (/ 2 ^ (index s + 3)); intros; complex_field.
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

Definition part_names := [(NextLevel, "next"); (NowLevel, "now"); (OldLevel, "old"); (FNow, "f-now"); (FOld, "f-old");
  (StartSource, "start-source"); (Start, "start"); (Source, "source");
  (SplitNext, "split-next"); (SplitOld, "split-old"); (SplitSource, "split-source")].

Definition scheme_lines (s : scheme) : list string :=
  let indices := seq 0 (S (cells s)) in
  words ["scheme"; natural (cells s); fraction (h s); fraction (l s); fraction (theta (θ s)); natural (index s)] ::
  map (fun '((p, name), (j, m)) => let b := part_value s p j m in
         words (name :: natural j :: natural m :: map fraction [fst (centre b); snd (centre b); radius b]))
      (list_prod part_names (list_prod indices indices)).

Definition lines :=
  "# Written by `make -C proofs fixture` from proofs/Fixture.v. Do not edit." ::
  "# grid J sigma alpha beta gamma, then NAME j m re im." ::
  "# next, now, old: the levels n+1, n and n-1." ::
  "# LA, LB, LC: L_A(next), L_B(now) and L_C(old), with -psi on the diagonal of C." ::
  "# stencil: the linear part by the nine cases, with -psi. printed: the same with +psi." ::
  "# scheme J h l theta n, then NAME j m re im radius. The true value is within the radius." ::
  "# f-now, f-old: f of those levels. start: the level before old, for the source start-source." ::
  "# source: the g with which step n, under the paper's weights, makes next from now and old." ::
  "# split-next, split-old: the flow of next over l, and of old over -l." ::
  "# split-source: the g with which the repair makes split-next from split-old." ::
  flat_map grid_lines grids ++ flat_map scheme_lines schemes.

Ltac print_each texts := lazymatch texts with ?text :: ?rest => idtac text; print_each rest | [] => idtac end.
Ltac print_fixture := let texts := eval vm_compute in lines in print_each texts.
