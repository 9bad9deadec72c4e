(** How far |z|^(−2θ) and s(z) move over a disc: the bounds of src/certify/nonlinearity.rs. *)

From NLS Require Export Nonlinearity.

Lemma modulus_in_disc c r z : Cmod (z - c)%C <= r -> Cmod c - r <= Cmod z <= Cmod c + r.
Proof.
  intros Hz. pose proof (Cmod_reverse c (z - c)%C). pose proof (Cmod_triangle c (z - c)%C).
  replace (c + (z - c))%C with z in * by ring. lra.
Qed.

Lemma clear_of_zero c r (z : C) : r < Cmod c -> Cmod (z - c)%C <= r -> z <> 0.
Proof. intros Hr Hz%modulus_in_disc. apply Cmod_gt_0. lra. Qed.

Lemma singular_in_disc θ c r z : θ < 1 / 2 -> Cmod (z - c)%C <= r ->
  Cmod (singular θ z) <= power (Cmod c + r) (1 - 2 * θ).
Proof. intros Hθ Hz%modulus_in_disc. rewrite Cmod_singular. apply power_le; lra. Qed.

Lemma singular_lipschitz_by θ (u v : C) M : θ < 1 / 2 -> u <> 0 -> v <> 0 ->
  power (Cmod u) (-2 * θ) <= M -> power (Cmod v) (-2 * θ) <= M ->
  Cmod (singular θ u - singular θ v)%C <= Rmax 1 (1 - 2 * θ) * M * Cmod (u - v)%C.
Proof.
  intros. eapply Rle_trans; [now apply singular_lipschitz |]. pose proof (Rmax_l 1 (1 - 2 * θ)).
  apply Rmult_le_compat_r, Rmult_le_compat_l; [apply Cmod_ge_0 | lra | now apply Rmax_lub].
Qed.

Lemma power_between a x b q : 0 < a -> a <= x <= b -> power x q <= Rmax (power a q) (power b q).
Proof.
  intros Ha Hx. apply Rmax_Rle. destruct (Rle_dec 0 q); [right; apply power_le; lra | left].
  rewrite !power_pos by lra. apply Rpower_antitone; lra.
Qed.

Lemma lipschitz_in_disc θ c r u v :
  θ < 1 / 2 -> r < Cmod c -> Cmod (u - c)%C <= r -> Cmod (v - c)%C <= r ->
  Cmod (singular θ u - singular θ v)%C <= Rmax 1 (1 - 2 * θ)
    * Rmax (power (Cmod c - r) (-2 * θ)) (power (Cmod c + r) (-2 * θ)) * Cmod (u - v)%C.
Proof.
  intros. apply singular_lipschitz_by; eauto using clear_of_zero;
    apply power_between; solve [lra | now apply modulus_in_disc].
Qed.

Lemma ln_difference x y : 0 < x -> 0 < y -> ln x - ln y <= (x - y) / y.
Proof.
  intros Hx Hy. pose proof (exp_ineq1_le (ln x + - ln y)) as H.
  rewrite exp_plus, exp_Ropp, !exp_ln in H by assumption.
  replace ((x - y) / y) with (x * / y - 1) by (field; lra). lra.
Qed.

Lemma exp_near_one x d : Rabs x <= d < 1 -> Rabs (exp x - 1) <= d / (1 - d).
Proof.
  intros [Hx%Rcomplements.Rabs_le_between Hd]. apply Rcomplements.Rle_div_r; [lra |].
  pose proof (exp_ineq1_le x). pose proof (exp_pos x).
  assert (exp x * (1 - x) <= 1).
  { apply Rle_trans with (exp x * exp (- x)); [| rewrite <- exp_plus, Rplus_opp_r, exp_0; lra].
    apply Rmult_le_compat_l, exp_ineq1_le. lra. }
  unfold Rabs. destruct Rcase_abs; nra.
Qed.

Section Drift.
  Variables (θ : R) (c : C) (r : R).
  Hypotheses (Hclear : r < Cmod c) (Hdrift : drift θ c r < 1).

  Lemma power_in_disc z : Cmod (z - c)%C <= r ->
    Rabs (power (Cmod z) (-2 * θ) - power (Cmod c) (-2 * θ))
    <= power (Cmod c) (-2 * θ) * (drift θ c r / (1 - drift θ c r)).
  Proof.
    intros Hz. pose proof (Cmod_ge_0 (z - c)%C). pose proof (modulus_in_disc c r z Hz).
    assert (Hlog : forall x y, Cmod c - r <= x -> Cmod c - r <= y -> x - y <= r ->
      ln x - ln y <= r / (Cmod c - r)).
    { intros x y ? ? ?. eapply Rle_trans; [apply ln_difference; lra |].
      apply Rle_trans with (r / y); [apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat |]
                                    | apply Rmult_le_compat_l, Rinv_le_contravar]; lra. }
    rewrite !power_pos by lra. pose proof (Rpower_gt_0 (Cmod c) (-2 * θ)).
    replace (Rpower (Cmod z) _ - _)
      with (Rpower (Cmod c) (-2 * θ) * (exp (-2 * θ * (ln (Cmod z) - ln (Cmod c))) - 1))
      by (unfold Rpower; rewrite Rmult_minus_distr_l, <- exp_plus, Rmult_1_r; do 2 f_equal; ring).
    rewrite Rabs_mult, Rabs_pos_eq by lra. apply Rmult_le_compat_l, exp_near_one; [lra |].
    split; [| assumption]. rewrite !Rabs_mult, (Rabs_left (-2)) by lra.
    assert (Rabs (ln (Cmod z) - ln (Cmod c)) <= r / (Cmod c - r)).
    { unfold Rabs. destruct Rcase_abs; rewrite ?Ropp_minus_distr; apply Hlog; lra. }
    pose proof (Rabs_pos θ). unfold drift. nra.
  Qed.

  Lemma singular_radius z : θ < 1 / 2 -> Cmod (z - c)%C <= r ->
    Cmod (singular θ z - singular θ c)%C
    <= Rmax 1 (1 - 2 * θ) * (power (Cmod c) (-2 * θ) / (1 - drift θ c r)) * r.
  Proof.
    intros Hθ Hz.
    assert (Hc : Cmod (c - c)%C <= r).
    { unfold Cminus. rewrite Cplus_opp_r, Cmod_0. pose proof (Cmod_ge_0 (z - c)%C). lra. }
    set (M := power (Cmod c) (-2 * θ) / (1 - drift θ c r)).
    assert (HM : forall u, Cmod (u - c)%C <= r -> power (Cmod u) (-2 * θ) <= M).
    { intros u Hu%power_in_disc%Rcomplements.Rabs_le_between.
      replace M with (power (Cmod c) (-2 * θ) * (1 + drift θ c r / (1 - drift θ c r)))
        by (unfold M; field; lra). lra. }
    eapply Rle_trans; [apply (singular_lipschitz_by θ z c M); eauto using clear_of_zero |].
    pose proof (Rmax_l 1 (1 - 2 * θ)). pose proof (power_nonneg (Cmod c) (-2 * θ)).
    specialize (HM c Hc). apply Rmult_le_compat_l; [apply Rmult_le_pos |]; lra.
  Qed.
End Drift.
