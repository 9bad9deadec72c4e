(** For 0 < θ < 1/2, small constant data does not stay small. *)

From NLS Require Export Euler.

Section SmallData.
  Variables (l θ : R).
  Hypotheses (Hl : 0 < l) (Hθ : 0 < θ < 1 / 2).

  Lemma euler_expands_inside a u : 0 < a -> 1 <= Rpower a (-2 * θ) -> Cmod u <= a ->
    gain (l * (Rpower a (-2 * θ) - 1)) * Cmod u <= Cmod (euler l θ u).
  Proof. intros. apply euler_expands; try lra. intros. apply rate_inside; lra. Qed.

  Lemma euler_steep k : 0 < k -> exists a, 0 < a /\
    forall u, Cmod u <= a -> k * Cmod u <= Cmod (euler l θ u).
  Proof.
    intros Hk. assert (0 < k / l) by now apply Rdiv_lt_0_compat.
    destruct (singular_factor_takes θ (1 + k / l)) as (a & Ha & Hfactor); try lra.
    exists a. split; [assumption |]. intros u Hu.
    eapply Rle_trans; [| apply (euler_expands_inside a); lra].
    replace (l * _) with k by (rewrite Hfactor; field; lra).
    apply Rmult_le_compat_r; [apply Cmod_ge_0 | left; now apply gain_large].
  Qed.

  Lemma euler_continuous b : 0 < b -> exists a, 0 < a /\
    forall u, Cmod u <= a -> Cmod (euler l θ u) <= b.
  Proof.
    intros Hb. set (t := b / (1 + 2 * l)). assert (Ht : 0 < t) by (apply Rdiv_lt_0_compat; lra).
    set (root := Rpower t (/ (1 - 2 * θ))). assert (0 < root) by apply Rpower_gt_0.
    exists (Rmin t root). split; [now apply Rmin_pos |]. intros u Hu.
    pose proof (Rmin_l t root). pose proof (Rmin_r t root).
    assert (Cmod (f θ u) <= t + t).
    { apply Cmod_minus_le; [lra |]. rewrite Cmod_singular.
      eapply Rle_trans; [apply (power_le _ root); lra |]. rewrite power_pos by assumption.
      unfold root. rewrite Rpower_mult, Rinv_l, Rpower_1; lra. }
    eapply Rle_trans; [apply euler_size; lra |].
    replace b with (t * (1 + 2 * l)) by (unfold t; field; lra). nra.
  Qed.

  (** A level much larger than the defect would grow geometrically. *)
  Lemma bounded_by_defect ε : 0 < ε < 1 -> exists A, 0 < A /\
    forall x, constant_scheme l θ x -> (forall n, Cmod (x n) <= ε) ->
    forall n, Cmod (x n) <= A * Cmod (defect l θ x O).
  Proof.
    intros Hε. pose proof (singular_factor_falls θ ε 1 (proj1 Hθ) Hε) as Hr.
    rewrite Rpower_base_1 in Hr. set (ρ := gain (l * (Rpower ε (-2 * θ) - 1))).
    assert (Hρ : 1 < ρ) by (apply gain_large; nra).
    exists (/ (ρ - 1)). split; [apply Rinv_0_lt_compat; lra |]. intros x Hx Hstays first.
    set (d := Cmod (defect l θ x O)). apply Rnot_lt_le. intros Hfirst.
    destruct (geometric_growth (fun n => Cmod (x (n + first)%nat) - / (ρ - 1) * d) ρ Hρ)
      with (M := ε - / (ρ - 1) * d) as [n Hn].
    - simpl. lra.
    - intros n. pose proof (euler_near_next l θ x (n + first) Hx) as Hnear.
      pose proof (euler_expands_inside ε _ ltac:(lra) ltac:(lra) (Hstays (n + first)%nat)) as Hgain.
      fold d ρ in Hnear, Hgain. rewrite Rmult_minus_distr_l. cbn [Nat.add].
      replace (ρ * (/ (ρ - 1) * d)) with (d + / (ρ - 1) * d) by (field; lra). lra.
    - specialize (Hstays (n + first)%nat). lra.
  Qed.

  (** Where the Euler step is steep, the first levels cannot all be as small as the defect. *)
  Lemma not_bounded_by_defect A : 0 < A -> exists a, 0 < a /\
    forall x, constant_scheme l θ x -> x O = euler_back l θ (x 1%nat) ->
    A * Cmod (defect l θ x O) <= a -> (forall n, Cmod (x n) <= A * Cmod (defect l θ x O)) ->
    Cmod (x 1%nat) <= 0.
  Proof.
    intros HA. destruct (euler_steep (3 * (A + 1))) as (a & Ha & Hsteep); [lra |].
    exists a. split; [assumption |]. intros x Hx Hstart Hsmall Hbounded.
    set (d := Cmod (defect l θ x O)) in *.
    assert (Hthird : forall n, 3 * Cmod (x n) <= d).
    { intros n. pose proof (Hsteep (x n) (Rle_trans _ _ _ (Hbounded n) Hsmall)).
      pose proof (euler_near_next l θ x n Hx) as Hnear. fold d in Hnear.
      specialize (Hbounded (S n)). apply (Rmult_le_reg_l (A + 1)); lra. }
    assert (d <= Cmod (x 2%nat) + Cmod (x O)).
    { unfold d. rewrite <- (defect_size l θ x 1 Hx), Hstart, euler_back_size.
      apply Cmod_minus_le; lra. }
    pose proof (Hthird O). pose proof (Hthird 1%nat). pose proof (Hthird 2%nat). lra.
  Qed.

  Lemma start_small b : 0 < b -> exists a, 0 < a /\
    forall x, x O = euler_back l θ (x 1%nat) -> Cmod (x 1%nat) <= a ->
    Cmod (x O) <= b /\ Cmod (defect l θ x O) <= 2 * b.
  Proof.
    intros Hb. destruct (euler_continuous b Hb) as (a1 & Ha1 & H1).
    destruct (euler_continuous a1 Ha1) as (a & Ha & H0). exists a. split; [assumption |].
    intros x Hstart Hsmall%H0. pose proof (euler_lengthens l θ (x 1%nat)) as Hfirst.
    rewrite <- euler_back_size, <- Hstart in Hsmall, Hfirst. apply H1 in Hsmall.
    pose proof (euler_lengthens l θ (x O)). split; [lra |].
    replace (2 * b) with (b + b) by ring. apply Cmod_minus_le; lra.
  Qed.

  Lemma small_data_escapes J h w ε : valid_grid J h l -> 0 < ε < 1 ->
    for_all_small (fun c => exists U, run J h l θ w no_source (constant c) U /\ exceeds J U ε).
  Proof.
    intros Hgrid Hε. destruct (bounded_by_defect ε Hε) as (A & HA & Hbounded).
    destruct (not_bounded_by_defect A HA) as (a & Ha & Hzero).
    destruct (start_small (Rmin ε (a / (2 * A)))) as (η & Hη & Hsmall).
    { apply Rmin_pos, Rdiv_lt_0_compat; lra. }
    exists η. split; [assumption |]. intros c Hc.
    destruct (constant_scheme_exists l θ (euler_back l θ c) c) as (x & Hstart & <- & Hx).
    exists (fun n => constant (x (S n))). split; [now apply constant_taylor_run |].
    apply constant_exceeds.
    destruct (exceeds_or_stays (fun n => Cmod (x (S n))) ε) as [| Hstays]; [easy | exfalso].
    destruct (Hsmall x Hstart (proj2 Hc)) as [Hbefore Hdefect].
    pose proof (Rmin_l ε (a / (2 * A))). pose proof (Rmin_r ε (a / (2 * A))).
    apply (Rlt_not_le _ _ (proj1 Hc)), Hzero; try assumption.
    - replace a with (A * (2 * (a / (2 * A)))) by (field; lra). apply Rmult_le_compat_l; lra.
    - apply Hbounded; [assumption |]. intros [| n]; [lra | apply Hstays].
  Qed.
End SmallData.
