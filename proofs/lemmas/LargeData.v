(** For θ > 0, large constant data grows without bound, whatever the weights. *)

From NLS Require Export Euler.

Lemma euler_start_grows J h l θ w (c : C) : valid_grid J h l -> 0 < θ -> 1 < Cmod c ->
  exists U, U O = constant (c + Ci * l * f θ c)%C /\ run_from J h l θ w (constant c) U /\ unbounded J U.
Proof.
  intros Hgrid Hθ Hc. pose proof Hgrid as (_ & _ & Hl).
  destruct (constant_scheme_exists l θ c (euler l θ c)) as (x & H0 & H1 & Hx).
  exists (fun n => constant (x (S n))). split; [now rewrite H1 |].
  split; [rewrite <- H0; now apply constant_run |].
  assert (Heuler : forall n, Cmod (euler l θ (x n)) <= Cmod (x (S n))).
  { intros n. eapply Rle_trans; [now apply euler_near_next |].
    unfold defect, Cminus. rewrite H0, H1, Cplus_opp_r, Cmod_0. lra. }
  assert (Hlarge : forall n, Cmod c <= Cmod (x n)).
  { induction n; [rewrite H0; lra |]. pose proof (euler_lengthens l θ (x n)). specialize (Heuler n). lra. }
  pose proof (singular_factor_falls θ 1 (Cmod c) Hθ ltac:(lra)) as Hr. rewrite Rpower_base_1 in Hr.
  set (r := 1 - Rpower (Cmod c) (-2 * θ)).
  intros M. apply constant_exceeds, (geometric_growth (fun n => Cmod (x (S n))) (gain (l * r))).
  - apply gain_large. unfold r. nra.
  - specialize (Hlarge 1%nat). lra.
  - intros n. eapply Rle_trans; [apply euler_expands | apply Heuler]; unfold r; try lra.
    intros _. eapply Rle_trans; [| apply Rle_abs]. apply rate_outside; [| split]; auto; lra.
Qed.

Lemma singular_sublinear θ η : 0 < θ < 1 / 2 -> 0 < η ->
  exists b, forall u, Cmod (singular θ u) <= η * (Cmod u + b).
Proof.
  intros Hθ Hη. destruct (singular_factor_takes θ η) as (b & Hb & Hfactor); try lra.
  exists b. intros u. pose proof (Cmod_ge_0 u). rewrite Cmod_singular.
  eapply Rle_trans; [apply (power_le _ (Cmod u + b)); lra |].
  replace (1 - 2 * θ) with (1 + -2 * θ) by ring.
  rewrite power_pos, Rpower_succ, <- Hfactor by lra.
  apply Rmult_le_compat_r, Rpower_antitone; lra.
Qed.

(** Adding two levels in a row cancels the alternating defect. *)
Section Pairs.
  Variables (l θ : R) (x : nat -> C).
  Hypotheses (Hl : 0 < l) (Hx : constant_scheme l θ x).

  Let pair n := (x (S n) + x n)%C.

  Lemma pair_step n : gain l * Cmod (pair n)
    <= Cmod (pair (S n)) + l * (Cmod (singular θ (x (S n))) + Cmod (singular θ (x n))).
  Proof.
    apply Rle_trans with (Cmod (pair n * (1 + Ci * l))%C).
    { apply le_of_sqr; [apply Cmod_ge_0 |]. rewrite Cmod_turn_sqr, Rpow_mult_distr, gain_sqr. lra. }
    replace (pair n * _)%C with (pair (S n) + l * (Ci * (singular θ (x (S n)) + singular θ (x n))))%C
      by (unfold pair; rewrite Hx; unfold f; ring).
    apply Cmod_plus_le, Cmod_scale_le; try lra.
    rewrite Cmod_mult, Cmod_Ci, Rmult_1_l. apply Cmod_triangle.
  Qed.

  Lemma twice_le_turn (t : R) u : 2 * Cmod u <= Cmod (u + euler t θ u)%C.
  Proof.
    apply le_of_sqr; [apply Cmod_ge_0 |].
    replace (u + _)%C with (2 * euler (t / 2) θ u)%C by complex_field.
    rewrite Cmod_scale by lra. pose proof (euler_lengthens (t / 2) θ u). pose proof (Cmod_ge_0 u). nra.
  Qed.

  Lemma levels_le_pair n :
    Cmod (x (S n)) + Cmod (x n) <= 2 * Cmod (pair n) + Cmod (defect l θ x O).
  Proof.
    pose proof (twice_le_turn l (x n)) as Hold. rewrite <- (defect_size l θ x n Hx).
    replace (x n + _)%C with (pair n - defect l θ x n)%C in Hold by (unfold pair, defect; ring).
    pose proof (Cmod_minus_le (pair n) (defect l θ x n) _ _ (Rle_refl _) (Rle_refl _)).
    replace (x (S n)) with (pair n - x n)%C at 1 by (unfold pair; ring).
    pose proof (Cmod_minus_le (pair n) (x n) _ _ (Rle_refl _) (Rle_refl _)). lra.
  Qed.

  Hypotheses (Hθ : 0 < θ) (Hstart : x O = euler_back l θ (x 1%nat)) (Hlarge : 1 <= Cmod (x 1%nat)).

  Lemma first_pair : 2 * Cmod (x 1%nat) <= Cmod (pair O).
  Proof.
    unfold pair. rewrite Hstart.
    replace (euler_back l θ _) with (euler (- l) θ (x 1%nat)) by complex_ring. apply twice_le_turn.
  Qed.

  Lemma euler_outside u : 1 <= Cmod u -> Cmod (euler l θ u) <= (1 + l) * Cmod u.
  Proof.
    intros Hu. pose proof (rate_outside θ 1 u Hθ ltac:(lra)) as Hrate. rewrite Rpower_base_1 in Hrate.
    eapply Rle_trans; [apply euler_size; lra |]. rewrite f_rate, Cmod_scale by lra.
    assert (rate θ u * Cmod u <= Cmod u) by nra. nra.
  Qed.

  Lemma first_defect : Cmod (defect l θ x O) <= (1 + (1 + l) ^ 2) * Cmod (x 1%nat).
  Proof.
    pose proof (euler_lengthens l θ (x 1%nat)) as Hlow. pose proof (euler_outside _ Hlarge) as Hhigh.
    rewrite <- euler_back_size, <- Hstart in Hlow, Hhigh.
    eapply Rle_trans; [apply Cmod_minus_le; [apply Rle_refl | apply euler_outside; lra] | nra].
  Qed.

  (** The singular term takes less than half of what the rotation adds. *)
  Lemma pairs_grow η : 0 < η -> l * η * (5 + (1 + l) ^ 2) = (gain l - 1) / 2 ->
    (forall u, Cmod (singular θ u) <= η * (Cmod u + Cmod (x 1%nat))) ->
    forall M, exists n, M < Cmod (pair (S n)).
  Proof.
    intros Hη Hshare Hsingular. destruct (gain_large l Hl) as [Hgain _]. pose proof first_pair.
    assert (Hstep : forall n, Cmod (x 1%nat) <= Cmod (pair n) ->
      Cmod (pair n) + (gain l - 1) / 2 <= Cmod (pair (S n))).
    { intros n Hn. pose proof (pair_step n) as Hpair.
      assert (Hsum : Cmod (singular θ (x (S n))) + Cmod (singular θ (x n))
                     <= η * ((5 + (1 + l) ^ 2) * Cmod (pair n))).
      { eapply Rle_trans; [apply Rplus_le_compat; apply Hsingular |].
        rewrite <- Rmult_plus_distr_l. apply Rmult_le_compat_l; [lra |].
        pose proof (levels_le_pair n). pose proof first_defect.
        pose proof (Rmult_le_compat_l _ _ _ (pow2_ge_0 (1 + l)) Hn). lra. }
      apply (Rmult_le_compat_l l) in Hsum; [| lra]. rewrite <- !Rmult_assoc, Hshare in Hsum.
      clear Hshare. nra. }
    pose proof (Hstep O ltac:(lra)).
    apply (arithmetic_growth _ ((gain l - 1) / 2)); [lra |]. intros n Hn. apply Hstep. lra.
  Qed.
End Pairs.

Lemma unbounded_of_pairs J (x : nat -> C) :
  (forall M, exists n, M < Cmod (x (S n) + x n)%C) -> unbounded J (fun n => constant (x (S n))).
Proof.
  intros Hpairs M. apply constant_exceeds.
  destruct (exceeds_or_stays (fun n => Cmod (x (S n))) M) as [| Hstays]; [easy | exfalso].
  destruct (Hpairs (M + Rmax (Cmod (x O)) M)) as [n Hn]. apply (Rlt_not_le _ _ Hn), Cmod_plus_le; [easy |].
  apply Rmax_Rle. destruct n; auto using Rle_refl.
Qed.

Lemma large_data_grows J h l θ w : valid_grid J h l -> 0 < θ < 1 / 2 ->
  for_all_large (fun c => exists U, run J h l θ w no_source (constant c) U /\ unbounded J U).
Proof.
  intros Hgrid Hθ. pose proof Hgrid as (_ & _ & Hl). destruct (gain_large l Hl) as [Hgain _].
  set (η := (gain l - 1) / (2 * l * (5 + (1 + l) ^ 2))).
  assert (Hη : 0 < η) by (apply Rdiv_lt_0_compat; nra).
  destruct (singular_sublinear θ η Hθ Hη) as [b Hb].
  exists (Rmax 1 b). intros c Hc. pose proof (Rmax_l 1 b). pose proof (Rmax_r 1 b).
  destruct (constant_scheme_exists l θ (euler_back l θ c) c) as (x & Hstart & <- & Hx).
  exists (fun n => constant (x (S n))). split; [now apply constant_taylor_run |].
  apply unbounded_of_pairs. intros M.
  destruct (pairs_grow l θ x Hl Hx (proj1 Hθ) Hstart ltac:(lra) η Hη) with (M := M) as [n Hn].
  - unfold η. field. nra.
  - intros u. eapply Rle_trans; [apply Hb | apply Rmult_le_compat_l; lra].
  - now exists (S n).
Qed.
