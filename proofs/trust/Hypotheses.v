(** Reads a theorem's hypotheses off its statement, so that an instance cannot leave one out. *)

(** From ∀ x, H₁ → H₂ → conclusion, makes ∃ x, H₁ ∧ H₂ ∧ True. *)
Ltac hypotheses_in statement :=
  lazymatch (eval cbv beta zeta in statement) with
  | forall x : ?A, @?rest x =>
    lazymatch type of A with
    | Prop => lazymatch rest with fun _ => ?B => let B := hypotheses_in B in constr:(A /\ B) end
    | _ => let x := fresh x in
           constr:(exists x : A, ltac:(let B := hypotheses_in (rest x) in exact B))
    end
  | _ => constr:(True)
  end.

Notation hypotheses theorem :=
  ltac:(let statement := type of theorem in let H := hypotheses_in statement in exact H)
  (only parsing).

(** Fails if an implication stands anywhere among the statement's connectives. *)
Ltac unconditional statement := assert_succeeds (assert statement; [
  cbv beta zeta; lazymatch goal with
  | |- forall _ : ?A, _ =>
    lazymatch type of A with
    | Prop => fail
    | _ => intro; lazymatch goal with |- ?B => unconditional B end
    end
  | |- ex ?P => unconditional (forall x, P x)
  | |- _ ?A ?B =>
    lazymatch type of A with Prop => unconditional A; unconditional B | _ => idtac end
  | |- ~ ?A => unconditional A
  | |- _ => idtac
  end |]).

(** Prints what the theorem still needs. *)
Ltac classify theorem :=
  let statement := type of theorem in
  tryif unconditional statement then idtac else idtac "instance" theorem;
  assert_succeeds (assert statement; [
    cbv beta zeta; intros; lazymatch goal with |- ?conclusion =>
      tryif unconditional conclusion then idtac else idtac "buried" theorem
    end |]).
