(** Balls in whole numbers of 2⁻¹²⁸, and tables of them over the grid with J = 10. *)

From Coq Require List.
From NLS Require Export Balls.

(** * Arithmetic on balls *)

Definition parts := (2 ^ 128)%positive.

(** Every ball here is in whole numbers of 1/[parts]. This sum keeps a common denominator, which [Qplus] would square. *)
Definition join (x y : Q) : Q := if (Qden x =? Qden y)%positive then Qnum x + Qnum y # Qden x else (x + y)%Q.
Definition extent (z : gaussian) := join (Qabs (fst z)) (Qabs (snd z)).

Definition exactly (z : gaussian) := Ball z (0 # parts).
Definition sum '(Ball (x, y) r) '(Ball (x', y') r') := Ball (join x x', join y y') (join r r').
Definition product '(Ball (x, y) r) '(Ball (x', y') r') := rounded parts
  (Ball (join (x * x') (- (y * y')), join (x * y') (y * x')) (join (extent (x, y) * r') (r * join r' (extent (x', y'))))).
Definition multiple (c : Q) '(Ball (x, y) r) := rounded parts (Ball (c * x, c * y)%Q (Qabs c * r)).
Definition turned '(Ball (x, y) r) := Ball (- y, x)%Q r.
Definition f_at z := rounded parts (f_ball parts Quarter z).
Definition at_most (bound : Q) b := Qle_bool (radius b + size (centre b)) bound.

Lemma Q2R_join x y : Q2R (join x y) = Q2R x + Q2R y.
Proof.
  unfold join. destruct (Pos.eqb_spec (Qden x) (Qden y)) as [E |]; [| apply Q2R_plus].
  unfold Q2R. cbn [Qnum Qden]. rewrite plus_IZR, E. ring.
Qed.

Lemma holds_alike a b z : holds a z -> embed (centre b) = embed (centre a) -> Q2R (radius b) = Q2R (radius a) -> holds b z.
Proof. unfold holds. now intros ? -> ->. Qed.

Ltac alike H := apply (holds_alike _ _ _ H); [apply injective_projections |]; unfold extent;
  cbv [plus scaled widened point centre radius embed add multiply size fst snd];
  repeat rewrite ?Q2R_join, ?Q2R_plus, ?Q2R_minus, ?Q2R_opp, ?Q2R_mult, <- ?Q2R_abs, ?Q2R_integer, ?Rabs_R0, ?Rabs_R1; ring.

Lemma exactly_holds z : holds (exactly z) (embed z).
Proof. apply (holds_alike _ _ _ (point_holds z)); [reflexivity |]. unfold Q2R. cbn [exactly point radius Qnum]. ring. Qed.

Lemma sum_holds a b x y : holds a x -> holds b y -> holds (sum a b) (x + y)%C.
Proof. destruct a as [[] ?], b as [[] ?]. intros Ha Hb. unfold sum. alike (plus_holds _ _ _ _ Ha Hb). Qed.

Lemma product_holds a b x y : holds a x -> holds b y -> holds (product a b) (x * y)%C.
Proof.
  intros Ha Hb. assert (H : holds (widened (scaled (centre a) b) (radius a * (radius b + size (centre b)))) (x * y)%C).
  { apply (widened_holds _ _ _ _ (scaled_holds _ _ _ Hb)).
    replace (_ - _)%C with ((x - embed (centre a)) * y)%C by ring. rewrite Cmod_mult, Q2R_mult.
    apply Rmult_le_compat; auto using Cmod_ge_0, holds_size. }
  destruct a as [[] ?], b as [[] ?]. apply rounded_holds. alike H.
Qed.

Lemma multiple_holds c b z : holds b z -> holds (multiple c b) (Q2R c * z)%C.
Proof.
  destruct b as [[] ?]. intros H. apply rounded_holds, (holds_eq _ (embed (c, 0%Q) * z)%C); [alike (scaled_holds (c, 0%Q) _ _ H) |].
  by_parts; rewrite Q2R_integer; ring.
Qed.

Lemma turned_holds b z : holds b z -> holds (turned b) (Ci * z)%C.
Proof.
  destruct b as [[] ?]. intros H. apply (holds_eq _ (embed (0, 1)%Q * z)%C); [unfold turned; alike (scaled_holds (0, 1)%Q _ _ H) |].
  by_parts; rewrite !Q2R_integer; ring.
Qed.

Lemma f_at_holds z : holds (f_at z) (f (1 / 4) (embed z)).
Proof. replace (1 / 4) with (Q2R (theta Quarter)) by (unfold Q2R; simpl; lra). apply rounded_holds, f_holds. Qed.

Lemma at_most_holds bound b z : holds b z -> at_most bound b = true -> Cmod z <= Q2R bound.
Proof. intros ?%holds_size ?%Qle_bool_iff%Qle_Rle. lra. Qed.

(** Finds the number that a ball's formula stands for. *)
Ltac follow := match goal with
  | H : holds ?a _ |- holds ?b _ => constr_eq a b; exact H
  | |- holds (sum _ _) _ => apply sum_holds; follow
  | |- holds (product _ _) _ => apply product_holds; follow
  | |- holds (multiple _ _) _ => apply multiple_holds; follow
  | |- holds (turned _) _ => apply turned_holds; follow
  | |- holds (exactly _) _ => apply exactly_holds
  | |- holds (f_at _) _ => apply f_at_holds
  end.
Ltac formula := eapply holds_eq; [follow |].

(** * Tables, so that nothing is computed twice *)

Definition indices := List.seq 0 11.
Definition stored {A} (F : nat -> A) : nat -> A := let values := List.map F indices in let first := F O in fun j => List.nth j values first.
Definition table {A} (F : nat -> nat -> A) := stored (fun j => stored (F j)).
Definition everywhere (P : nat -> nat -> bool) := List.forallb (fun j => List.forallb (P j) indices) indices.

Lemma stored_at {A} (F : nat -> A) j : (j <= 10)%nat -> stored F j = F j.
Proof. intros. unfold stored, indices. now rewrite List.map_nth, List.seq_nth by lia. Qed.

Lemma table_at {A} (F : nat -> nat -> A) j m : (j <= 10)%nat -> (m <= 10)%nat -> table F j m = F j m.
Proof. intros. unfold table. now rewrite !stored_at. Qed.

Lemma everywhere_at P j m : everywhere P = true -> (j <= 10)%nat -> (m <= 10)%nat -> P j m = true.
Proof.
  intros H Hj Hm. eapply List.forallb_forall in H; [eapply List.forallb_forall in H |]; [exact H | ..]; apply List.in_seq; lia.
Qed.
