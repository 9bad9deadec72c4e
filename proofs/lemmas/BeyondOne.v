(** For l ≤ 1/10, all constant data with |c| > 1 grows from the paper's start.
    The sum of two levels in a row turns at the larger level's rate, up to an
    error that is smaller than what the turn adds. *)

From NLS Require Export LargeData.

Section BeyondOne.
  Variables l θ : R.
  Hypotheses (Hl : 0 < l <= 1 / 10) (Hθ : 0 < θ < 1 / 2).

  Lemma rate_order A B : 1 < Cmod B <= Cmod A -> 0 < rate θ B <= rate θ A /\ rate θ A < 1.
  Proof.
    intros HB. pose proof (rate_outside θ (Cmod B) A ltac:(lra) ltac:(lra)).
    pose proof (singular_factor_falls θ 1 (Cmod B) ltac:(lra) ltac:(lra)) as Hfalls.
    rewrite Rpower_base_1 in Hfalls. unfold rate at 1 2. rewrite power_pos; lra.
  Qed.

  Lemma rate_gap A B : 1 < Cmod A -> Cmod B <= Cmod A ->
    Cmod ((rate θ A - rate θ B)%R * B)%C <= Cmod A - Cmod B.
  Proof.
    intros HA HB. rewrite Cmod_mult, Cmod_R. destruct (Cmod_ge_0 B) as [Hpos | <-]; [| lra].
    pose proof (Rpower_antitone (Cmod B) (Cmod A) (-2 * θ) ltac:(lra) ltac:(lra)).
    pose proof (Rle_Rpower_l (Cmod B) (Cmod A) (1 + -2 * θ) ltac:(lra) ltac:(lra)) as Hsingular.
    pose proof (rate_order A A ltac:(lra)) as Hrate. unfold rate in *.
    rewrite !Rpower_succ in Hsingular by lra. rewrite !power_pos in * by lra.
    rewrite Rabs_pos_eq; nra.
  Qed.

  Lemma turn_of_sum A B : 1 < Cmod A -> Cmod B <= Cmod A ->
    gain (l * rate θ A) * Cmod (A + B)%C <= Cmod (euler l θ A + euler l θ B)%C + l * (Cmod A - Cmod B).
  Proof.
    intros HA HB. apply Rle_trans with (Cmod ((A + B) * (1 + Ci * (l * rate θ A)%R))%C).
    { apply le_of_sqr; [apply Cmod_ge_0 |]. rewrite Cmod_turn_sqr, Rpow_mult_distr, gain_sqr. lra. }
    replace ((A + B) * _)%C
      with (euler l θ A + euler l θ B + l * (Ci * ((rate θ A - rate θ B)%R * B)))%C
      by (unfold rate; complex_ring).
    apply Cmod_plus_le, Cmod_scale_le; try lra.
    rewrite Cmod_mult, Cmod_Ci, Rmult_1_l. now apply rate_gap.
  Qed.

  (** The Euler step changes a modulus only at second order. *)
  Lemma moduli_close A B : 1 < Cmod A -> Cmod B <= Cmod A ->
    let t := l * rate θ A in
    Cmod A <= Cmod (euler l θ B) + 2 * (t ^ 2 * Cmod A) -> Cmod A - Cmod B <= 3 * (t ^ 2 * Cmod A).
  Proof.
    intros HA HB t Hnear. pose proof (rate_order A A ltac:(lra)) as Hrate.
    assert (Ht : 0 < t <= 1 / 10) by (unfold t; nra).
    set (move := l * Cmod (f θ B)). pose proof (Cmod_ge_0 B).
    assert (0 <= move) by (apply Rmult_le_pos; [lra | apply Cmod_ge_0]).
    assert (Hmove : move <= t * Cmod B + l * (Cmod A - Cmod B)).
    { unfold move, t. rewrite Rmult_assoc, <- Rmult_plus_distr_l. apply Rmult_le_compat_l; [lra |].
      replace (f θ B) with (rate θ A * B - (rate θ A - rate θ B)%R * B)%C by (unfold rate; complex_ring).
      apply Cmod_minus_le; [apply Cmod_scale_le; lra | now apply rate_gap]. }
    assert (Hsqr : Cmod (euler l θ B) ^ 2 = Cmod B ^ 2 + move ^ 2).
    { unfold move. rewrite euler_sqr, f_rate, Cmod_mult, Cmod_R, !Rpow_mult_distr, pow2_abs. ring. }
    pose proof (euler_size l θ B ltac:(lra)) as Hsize. fold move in Hsize. clearbody move t.
    assert (0 <= t ^ 2 * Cmod A <= t * Cmod A / 10 /\ t * Cmod A <= Cmod A / 10 /\
            t * Cmod B <= t * Cmod A /\ l * (Cmod A - Cmod B) <= (Cmod A - Cmod B) / 10)
      as (? & ? & ? & ?) by (assert (0 < t * Cmod A) by (clear - Ht HA; nra);
                             clear Hsqr Hmove Hnear; repeat split; nra).
    assert (move ^ 2 <= (6 / 5 * (t * Cmod A)) ^ 2) by (apply pow_incr; lra).
    assert (t ^ 2 * Cmod A * (4 / 5 * Cmod A) <= t ^ 2 * Cmod A * Cmod B)
      by (apply Rmult_le_compat_l; lra).
    enough (Cmod (euler l θ B) <= Cmod B + t ^ 2 * Cmod A) by lra.
    pose proof (pow2_ge_0 (t ^ 2 * Cmod A)). pose proof (pow2_ge_0 (t * Cmod A)).
    apply le_of_sqr; lra.
  Qed.

  Lemma sum_grows c A B d : 1 < Cmod c -> d <= 2 * ((l * rate θ c) ^ 2 * Cmod c) ->
    Cmod B <= Cmod A <= Cmod (euler l θ B) + d ->
    2 * Cmod c <= Cmod (A + B)%C -> Cmod A + Cmod B <= 2 * Cmod (A + B)%C + d ->
    Cmod (A + B)%C + (l * rate θ c) ^ 2 / 20 <= Cmod (euler l θ A + euler l θ B)%C.
  Proof.
    intros Hc Hd [HB Hnear] Hsum Hlevels. pose proof (Cmod_triangle A B).
    pose proof (rate_order A c ltac:(lra)) as Hrate.
    pose proof (turn_of_sum A B ltac:(lra) HB) as Hturn.
    pose proof (moduli_close A B ltac:(lra) HB) as Hclose. cbv zeta in Hclose.
    assert (Ht : 0 <= l * rate θ c <= l * rate θ A /\ l * rate θ A <= 1 / 10)
      by (clear - Hl Hrate; nra).
    set (t := l * rate θ A) in *. set (least := l * rate θ c) in *. clearbody t least.
    assert (Hsquares : 0 <= least ^ 2 <= t ^ 2 /\ t ^ 2 <= 1 / 100) by (clear - Ht; nra).
    assert (least ^ 2 * Cmod c <= t ^ 2 * Cmod A <= 1 / 100 * Cmod A)
      by (split; apply Rmult_le_compat; lra).
    specialize (Hclose ltac:(lra)).
    assert (Hgain : 1 + 2 / 5 * t ^ 2 <= gain t).
    { apply le_of_sqr; [apply sqrt_pos |]. rewrite gain_sqr. clear - Hsquares.
      revert Hsquares. generalize (t ^ 2). intros. nra. }
    apply (Rmult_le_compat_r _ _ _ (Cmod_ge_0 (A + B)%C)) in Hgain.
    assert (t ^ 2 * Cmod A <= t ^ 2 * (11 / 10 * Cmod (A + B)%C)) by (apply Rmult_le_compat_l; lra).
    assert (least ^ 2 * 1 <= t ^ 2 * Cmod (A + B)%C) by (apply Rmult_le_compat; lra).
    assert (l * (Cmod A - Cmod B) <= 1 / 10 * (Cmod A - Cmod B)) by (apply Rmult_le_compat_r; lra).
    lra.
  Qed.

  Lemma start_defect c : 1 < Cmod c ->
    Cmod (c - euler l θ (euler_back l θ c))%C <= 2 * ((l * rate θ c) ^ 2 * Cmod c).
  Proof.
    intros Hc. pose proof (euler_lengthens l θ c) as Hlow. pose proof (euler_sqr l θ c) as Hsqr.
    rewrite <- euler_back_size in Hlow, Hsqr. set (before := euler_back l θ c) in *.
    pose proof (rate_order before c ltac:(lra)) as Hrate.
    pose proof (rate_gap before c ltac:(lra) Hlow) as Hgap.
    replace (c - _)%C with ((- (l ^ 2 * rate θ before * rate θ c))%R * c
                            - l * (Ci * ((rate θ before - rate θ c)%R * c)))%C.
    2: { unfold euler. rewrite (f_rate θ before). generalize (rate θ before). intros.
         unfold before, rate. complex_ring. }
    eapply Rle_trans; [apply Cmod_minus_le; [apply Rle_refl | apply Cmod_scale_le; [lra |]] |].
    { rewrite Cmod_mult, Cmod_Ci, Rmult_1_l. exact Hgap. }
    rewrite Cmod_scale in Hgap by lra.
    rewrite Cmod_mult, Cmod_R, Rabs_Ropp, Rabs_pos_eq by (repeat apply Rmult_le_pos; lra).
    set (r := rate θ c) in *. set (bound := (l * r) ^ 2 * Cmod c).
    assert (0 <= bound) by (apply Rmult_le_pos; [apply pow2_ge_0 | lra]).
    assert (Hhigh : Cmod before <= Cmod c + bound / 2).
    { pose proof (pow2_ge_0 bound). apply le_of_sqr; unfold bound in *; lra. }
    assert (l ^ 2 * r * ((rate θ before - r) * Cmod c) <= 1 * (bound / 2)).
    { apply Rmult_le_compat; try lra; clear - Hl Hrate Hc; nra. }
    assert (l * (Cmod before - Cmod c) <= 1 * (bound / 2)) by (apply Rmult_le_compat; lra).
    unfold bound in *. lra.
  Qed.

  Lemma beyond_one_grows J h w c : valid_grid J h l -> 1 < Cmod c ->
    exists U, run J h l θ w no_source (constant c) U /\ unbounded J U.
  Proof.
    intros Hgrid Hc. pose proof (start_defect c Hc) as Hd. pose proof (rate_order c c ltac:(lra)).
    destruct (constant_scheme_exists l θ (euler_back l θ c) c) as (x & Hstart & <- & Hx).
    exists (fun n => constant (x (S n))). split; [now apply constant_taylor_run |].
    rewrite <- Hstart in Hd. fold (defect l θ x O) in Hd. apply unbounded_of_pairs.
    apply (arithmetic_growth _ ((l * rate θ (x 1%nat)) ^ 2 / 20)).
    { apply Rdiv_lt_0_compat; [apply pow_lt, Rmult_lt_0_compat |]; lra. }
    intros n Hn. pose proof (Rle_trans _ _ _ (first_pair l θ x Hstart) Hn) as Hsum. cbv beta in Hsum.
    pose proof (levels_le_pair l θ x Hx n) as Hlevels. cbv beta in Hlevels.
    replace (x (S (S n)) + _)%C with (euler l θ (x (S n)) + euler l θ (x n))%C
      by (rewrite Hx; unfold euler; ring).
    destruct (Rle_dec (Cmod (x n)) (Cmod (x (S n)))).
    - apply (sum_grows _ _ _ _ Hc Hd); try split; try assumption.
      rewrite <- (defect_size l θ x n Hx).
      replace (x (S n)) with (euler l θ (x n) + defect l θ x n)%C at 1 by (unfold defect; ring).
      apply Cmod_triangle.
    - rewrite (Cplus_comm (x (S n))) in *. rewrite (Cplus_comm (euler _ _ _)).
      pose proof (euler_near_next l θ x n Hx).
      pose proof (euler_lengthens l θ (x n)). pose proof (euler_lengthens l θ (x (S n))).
      apply (sum_grows _ _ _ _ Hc Hd); lra.
  Qed.
End BeyondOne.
