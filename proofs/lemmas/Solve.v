(** L_A X = R has a solution, by Gaussian elimination one node at a time.
    The maximum principle shows that no pivot vanishes. *)

From Coq Require Import List.
From NLS Require Export Operators.

Definition combination (X : level) (c : C) (Y : level) : level :=
  fun j m => (X j m + c * Y j m)%C.

Section Elimination.
  Variables (J : nat) (σ α : R).
  Hypotheses (HJ : (1 <= J)%nat) (Hσ : 0 <= σ) (Hα : 0 <= α).

  Let L := L_A J σ α.
  Let supported (nodes : list (nat * nat)) (X : level) :=
    forall j m, ~ In (j, m) nodes -> X j m = 0.
  Let solves (nodes : list (nat * nat)) (X Y : level) :=
    forall j m, (j <= J)%nat -> (m <= J)%nat -> In (j, m) nodes -> L X j m = Y j m.

  Let node_eq_dec (a b : nat * nat) : {a = b} + {a <> b}.
  Proof. repeat decide equality. Qed.

  Lemma L_A_linear X c Y : same J (L (combination X c Y)) (combination (L X) c (L Y)).
  Proof.
    intros j m Hj Hm. unfold combination, L. rewrite !L_A_five_point by assumption.
    unfold five_point, neighbour_sum. ring.
  Qed.

  Lemma restriction_injective nodes X :
    supported nodes X -> solves nodes X (constant 0) -> same J X (constant 0).
  Proof.
    intros Hsupport Hsolves. apply zero_of_norm.
    destruct (norm_attained J X) as (j & m & Hj & Hm & Hmax).
    destruct (in_dec node_eq_dec (j, m) nodes) as [Hin | Hout].
    - eapply Rle_trans; [now apply (maximum_principle J σ α HJ Hσ Hα X j m) |].
      fold L. rewrite Hsolves by assumption. unfold constant. rewrite Cmod_0. lra.
    - rewrite Hmax, Hsupport, Cmod_0 by assumption. lra.
  Qed.

  Let solvable nodes := forall Y, {X | supported nodes X /\ solves nodes X Y}.

  (** The direction that moves the new node's equation and keeps the earlier ones. *)
  Lemma pivot nodes p q :
    (p <= J)%nat -> (q <= J)%nat -> ~ In (p, q) nodes -> solvable nodes ->
    {Z | supported ((p, q) :: nodes) Z /\ solves nodes Z (constant 0) /\ L Z p q <> 0}.
  Proof.
    intros Hp Hq Hnew Hsolvable.
    set (spike := fun j m => if node_eq_dec (p, q) (j, m) then RtoC 1 else RtoC 0).
    destruct (Hsolvable (L spike)) as (Y & HYsupport & HY).
    set (Z := combination spike (-1) Y).
    assert (Hsupport : supported ((p, q) :: nodes) Z).
    { intros j m Hout. simpl in Hout. unfold Z, combination, spike.
      rewrite HYsupport by tauto. destruct node_eq_dec; [tauto | ring]. }
    assert (Hsolves : solves nodes Z (constant 0)).
    { intros j m Hj Hm Hin. unfold Z. rewrite L_A_linear by assumption.
      unfold combination. rewrite HY by assumption. complex_ring. }
    exists Z. repeat split; try assumption. intros Hzero.
    assert (HZ : Z p q = 0).
    { apply (restriction_injective _ Z Hsupport); try assumption.
      intros j m Hj Hm [[= <- <-] | Hin]; auto. }
    unfold Z, combination, spike in HZ. rewrite HYsupport in HZ by assumption.
    destruct node_eq_dec; [| tauto]. injection HZ. lra.
  Qed.

  Lemma eliminate nodes :
    (forall j m, In (j, m) nodes -> (j <= J)%nat /\ (m <= J)%nat) -> solvable nodes.
  Proof.
    induction nodes as [| [p q] nodes IH]; intros Hgrid Y.
    { exists (constant 0). split; [now intros j m | intros j m _ _ []]. }
    specialize (IH (fun j m H => Hgrid j m (or_intror H))).
    destruct (Hgrid p q (or_introl eq_refl)) as [Hp Hq], (IH Y) as (X & HXsupport & HX).
    destruct (in_dec node_eq_dec (p, q) nodes) as [Hold | Hnew].
    { exists X. split; [intros j m Hout; simpl in Hout | intros j m ? ? [[= <- <-] | ?]]; auto. }
    destruct (pivot nodes p q Hp Hq Hnew IH) as (Z & HZsupport & HZ & Hpivot).
    exists (combination X ((Y p q - L X p q) / L Z p q)%C Z). split.
    - intros j m Hout. unfold combination.
      rewrite HXsupport, HZsupport by (simpl in *; tauto). ring.
    - intros j m Hj Hm Hin. rewrite L_A_linear by assumption. unfold combination.
      destruct Hin as [[= <- <-] | Hin]; [now field |].
      rewrite (HX j m), (HZ j m) by assumption. unfold constant. ring.
  Qed.

  Lemma L_A_solve Y : {X | same J (L_A J σ α X) Y}.
  Proof.
    destruct (eliminate (list_prod (seq 0 (S J)) (seq 0 (S J)))) with (Y := Y) as (X & _ & HX).
    - intros j m. rewrite in_prod_iff, !in_seq. lia.
    - exists X. intros j m Hj Hm. apply HX; try assumption. rewrite in_prod_iff, !in_seq. lia.
  Qed.
End Elimination.
