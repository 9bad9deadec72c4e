(** Expressions in a smooth function u that is clear of 0. They are closed under differentiation
    and each is bounded, which spares us writing out the derivatives of the flow N(u). *)

From NLS Require Export Calculus Nonlinearity.

Inductive axis := AlongX | AlongY | AlongT.
Inductive term :=
  | Const (c : C) | Partial (a b c : nat) | Conjugate (a b c : nat)
  | Elapsed | Modulus (p : R) | Turn | Sum (e e' : term) | Product (e e' : term).

Section Terms.
  Variables (u : jet) (θ : R).
  Hypothesis Hu : smooth u.

  (** [Turn] is the factor by which the flow over t0 − t multiplies u. *)
  Fixpoint evaluate (t0 : R) (e : term) (x y t : R) : C :=
    match e with
    | Const c => c
    | Partial a b c => partial u a b c x y t
    | Conjugate a b c => Cconj (partial u a b c x y t)
    | Elapsed => RtoC (t - t0)
    | Modulus p => RtoC (Rpower (Cmod (value u x y t) ^ 2) p)
    | Turn => cis ((t - t0) * (Rpower (Cmod (value u x y t) ^ 2) (- θ) - 1))
    | Sum e e' => (evaluate t0 e x y t + evaluate t0 e' x y t)%C
    | Product e e' => (evaluate t0 e x y t * evaluate t0 e' x y t)%C
    end.

  Definition raise (ax : axis) (make : nat -> nat -> nat -> term) a b c :=
    match ax with AlongX => make (S a) b c | AlongY => make a (S b) c | AlongT => make a b (S c) end.
  Definition speed (ax : axis) := match ax with AlongT => 1 | _ => 0 end.
  Definition modulus_slope ax (p : R) := Product (Product (Const p) (Modulus (p - 1)))
    (Sum (Product (raise ax Partial 0 0 0) (Conjugate 0 0 0)) (Product (Partial 0 0 0) (raise ax Conjugate 0 0 0))).

  Fixpoint differentiate (ax : axis) (e : term) : term :=
    match e with
    | Const _ => Const 0
    | Partial a b c => raise ax Partial a b c
    | Conjugate a b c => raise ax Conjugate a b c
    | Elapsed => Const (speed ax)
    | Modulus p => modulus_slope ax p
    | Turn => Product (Product (Const Ci) Turn)
        (Sum (Product (Const (speed ax)) (Sum (Modulus (- θ)) (Const (-1)))) (Product Elapsed (modulus_slope ax (- θ))))
    | Sum e e' => Sum (differentiate ax e) (differentiate ax e')
    | Product e e' => Sum (Product (differentiate ax e) e') (Product e (differentiate ax e'))
    end.

  (** F on the line through (x, y, t) along an axis. *)
  Definition line (ax : axis) (x y t : R) (F : function) (s : R) :=
    F (match ax with AlongX => s | _ => x end) (match ax with AlongY => s | _ => y end) (match ax with AlongT => s | _ => t end).

  Lemma differentiate_correct ax t0 x y t s e : line ax x y t (value u) s <> 0 ->
    derivative_at (line ax x y t (evaluate t0 e)) s (line ax x y t (evaluate t0 (differentiate ax e)) s).
  Proof.
    intros Hnonzero%Cmod_gt_0. set (at_ := fun e => line ax x y t (evaluate t0 e)).
    change (derivative_at (at_ e) s (at_ (differentiate ax e) s)).
    assert (Hpartial : forall a b c, derivative_at (at_ (Partial a b c)) s (at_ (raise ax Partial a b c) s)).
    { intros. destruct ax; [apply (along_x u Hu a b c s y t) | apply (along_y u Hu a b c x s t) | apply (along_t u Hu a b c x y s)]. }
    assert (Hconjugate : forall a b c, derivative_at (at_ (Conjugate a b c)) s (at_ (raise ax Conjugate a b c) s)).
    { intros. destruct ax; apply (derivative_conj _ _ _ (Hpartial a b c)). }
    assert (Helapsed : derivable_pt_lim (fun s => fst (at_ Elapsed s)) s (speed ax)).
    { destruct ax; try apply (derivable_pt_lim_const (t - t0)).
      apply (limit_ext _ _ _ _ _ (derivable_pt_lim_minus _ _ _ _ _ (derivable_pt_lim_id s) (derivable_pt_lim_const t0 s)));
        [easy | simpl; ring]. }
    assert (Hreal : forall p, snd (at_ (modulus_slope ax p) s) = 0) by (intros; destruct ax; simpl; ring).
    assert (Hmodulus : forall p, derivable_pt_lim (fun s => fst (at_ (Modulus p) s)) s (fst (at_ (modulus_slope ax p) s))).
    { intros p. destruct (derivative_mult _ _ _ _ _ (Hpartial O O O) (Hconjugate O O O)) as [Hproduct _].
      eapply (limit_ext _ (fun s => Cmod (line ax x y t (value u) s) ^ 2)) in Hproduct;
        [| intros; rewrite Cmod_sqr; unfold at_, line, value; simpl; ring | reflexivity].
      apply (limit_ext _ _ _ _ _ (derivable_pt_lim_comp _ _ _ _ _ Hproduct
        (derivable_pt_lim_power _ p (pow_lt _ 2 Hnonzero)))); [easy |].
      unfold at_, line. simpl. ring. }
    induction e as [c | | | | p | | e IH e' IH' | e IH e' IH']; try solve [cbn [differentiate]; auto].
    - apply (derivative_const c).
    - apply (derivative_real _ _ _ Helapsed).
    - apply (derivative_ext _ _ _ _ _ (derivative_real _ _ _ (Hmodulus p))); [easy |].
      apply injective_projections; [reflexivity | symmetry; apply Hreal].
    - apply (derivative_ext _ _ _ _ _ (derivative_cis _ _ _ (derivable_pt_lim_mult _ _ _ _ _ Helapsed
        (derivable_pt_lim_minus _ _ _ _ _ (Hmodulus (- θ)) (derivable_pt_lim_const 1 s))))); [easy |].
      specialize (Hreal (- θ)). unfold at_, line, mult_fct, minus_fct, fct_cte in *. cbn [differentiate evaluate].
      revert Hreal. generalize (modulus_slope ax (- θ)). intros e Hreal. by_parts; rewrite Hreal; ring.
    - apply (derivative_plus _ _ _ _ _ IH IH').
    - apply (derivative_mult _ _ _ _ _ IH IH').
  Qed.

  Lemma term_bounded least δ e : 0 < least -> exists K, 0 <= K /\ forall t0 x y t,
    least <= Cmod (value u x y t) -> - δ <= t - t0 <= δ -> Cmod (evaluate t0 e x y t) <= K.
  Proof.
    intros Hleast. induction e as [c | a b c | a b c | | p | | e (K & ? & HK) e' (K' & ? & HK') | e (K & ? & HK) e' (K' & ? & HK')];
      cbn [evaluate].
    - exists (Cmod c). auto using Cmod_ge_0, Rle_refl.
    - destruct (proj2 Hu (a + b + c)%nat) as [M HM]. exists M. eauto using bound_nonneg.
    - destruct (proj2 Hu (a + b + c)%nat) as [M HM]. exists M. split; [eauto using bound_nonneg |]. intros.
      eapply Rle_trans; [right | now apply (HM a b c x y t)]. unfold Cmod. f_equal. simpl. ring.
    - exists (Rabs δ). split; [apply Rabs_pos |]. intros. rewrite Cmod_R. pose proof (Rle_abs δ). apply Rabs_le. lra.
    - destruct (proj2 Hu O) as [M HM]. exists (Rpower (least ^ 2) p + Rpower (M ^ 2) p).
      pose proof (Rpower_gt_0 (least ^ 2) p). pose proof (Rpower_gt_0 (M ^ 2) p). split; [lra |]. intros t0 x y t ? _.
      assert (Cmod (value u x y t) <= M) by (now apply HM). rewrite Cmod_real by (left; apply Rpower_gt_0).
      destruct (Rle_dec 0 p); [pose proof (Rle_Rpower_l (Cmod (value u x y t) ^ 2) (M ^ 2) p ltac:(lra) ltac:(nra))
        | pose proof (Rpower_antitone (least ^ 2) (Cmod (value u x y t) ^ 2) p ltac:(lra) ltac:(nra))]; lra.
    - exists 1. split; intros; rewrite ?Cmod_cis; lra.
    - exists (K + K'). split; [lra | auto using Cmod_plus_le].
    - exists (K * K'). split; [nra |]. intros. rewrite Cmod_mult. auto using Rmult_le_compat, Cmod_ge_0.
  Qed.

  (** The term holds no derivative in x or y. *)
  Fixpoint plain (e : term) := match e with
    | Partial a b _ | Conjugate a b _ => a = O /\ b = O
    | Sum e e' | Product e e' => plain e /\ plain e'
    | _ => True
    end.

  Lemma plain_in_time e : plain e -> plain (differentiate AlongT e).
  Proof. induction e; simpl; tauto. Qed.

  Lemma plain_flat a b t0 edge z t e : flat 1 a b u -> edge = a \/ edge = b -> plain e ->
    evaluate t0 (differentiate AlongX e) edge z t = 0 /\ evaluate t0 (differentiate AlongY e) z edge t = 0.
  Proof.
    intros Hflat Hedge. pose proof (fun c => proj1 (flat_in_time u Hu a b edge z t c Hflat Hedge)) as Ex.
    pose proof (fun c => proj2 (flat_in_time u Hu a b edge z t c Hflat Hedge)) as Ey.
    induction e as [| | | | | | e IH e' IH' | e IH e' IH']; cbn [plain differentiate modulus_slope raise speed evaluate];
      try (intros [[-> ->]%IH [-> ->]%IH']); try (intros [-> ->]); rewrite ?Ex, ?Ey; split; complex_ring.
  Qed.
End Terms.
