(** The operator norms in the paper's terms: l ≤ h^(2+ε), and bounds c·h^ε. *)

From NLS Require Export Operators.

Lemma Rpower_two_plus h ε : 0 < h -> Rpower h (2 + ε) = h ^ 2 * Rpower h ε.
Proof. intros. rewrite Rpower_plus, <- (Rpower_pow 2) by assumption. reflexivity. Qed.

Lemma sigma_small J h l ε :
  valid_grid J h l -> l <= Rpower h (2 + ε) -> 0 <= sigma h l <= 2 * Rpower h ε.
Proof.
  intros Hgrid Hl. split; [left; now apply (sigma_pos J) |]. destruct Hgrid as (_ & Hh & _).
  rewrite Rpower_two_plus in Hl by assumption.
  apply Rmult_le_reg_r with (h ^ 2); [nra |]. unfold sigma.
  replace (2 * l / h ^ 2 * h ^ 2) with (2 * l) by (field; lra). lra.
Qed.

Lemma threshold_power c ε : 0 < c -> 0 < ε -> c * Rpower (Rpower c (- 1 / ε)) ε = 1.
Proof.
  intros. rewrite Rpower_mult. replace (- 1 / ε * ε) with (- (1)) by (field; lra).
  rewrite Rpower_Ropp, Rpower_1 by assumption. field. lra.
Qed.

Lemma below_threshold c h ε :
  0 < c -> 0 < ε -> 0 < h <= Rpower (2 * c) (- 1 / ε) -> c * Rpower h ε <= 1 / 2.
Proof.
  intros Hc Hε Hh. pose proof (threshold_power (2 * c) ε ltac:(lra) Hε).
  pose proof (Rle_Rpower_l _ _ ε ltac:(lra) Hh). nra.
Qed.

Section Rates.
  Variables (J : nat) (h l ε weight : R) (X : level).
  Hypotheses (Hgrid : valid_grid J h l) (Hweight : 0 <= weight) (Hl : l <= Rpower h (2 + ε)).

  Let Hσ := sigma_small J h l ε Hgrid Hl.

  Lemma eight_sigma_small : 8 * sigma h l * weight <= 16 * weight * Rpower h ε.
  Proof. nra. Qed.

  Lemma L_A_minus_i_rate :
    norm J (L_A_minus_i J (sigma h l) weight X) <= 16 * weight * Rpower h ε * norm J X.
  Proof.
    eapply Rle_trans; [apply L_A_minus_i_norm; solve [apply Hgrid | lra] |].
    apply Rmult_le_compat_r; [apply norm_nonneg | apply eight_sigma_small].
  Qed.

  Lemma L_B_rate : norm J (L_B J (sigma h l) weight X) <= 16 * weight * Rpower h ε * norm J X.
  Proof.
    eapply Rle_trans; [apply L_B_norm; solve [apply Hgrid | lra] |].
    apply Rmult_le_compat_r; [apply norm_nonneg | apply eight_sigma_small].
  Qed.

  Lemma L_C_rate :
    norm J (L_C J (sigma h l) weight X) <= (1 + 16 * weight * Rpower h ε) * norm J X.
  Proof.
    eapply Rle_trans; [apply L_C_norm_le; solve [apply Hgrid | lra] |].
    apply Rmult_le_compat_r; [apply norm_nonneg | pose proof eight_sigma_small; lra].
  Qed.

  Lemma two_sided_below_threshold c :
    0 < ε -> 0 < c -> 16 * weight <= c -> h <= Rpower (2 * c) (- 1 / ε) ->
    1 / 2 * norm J X <= norm J (L_A J (sigma h l) weight X) <= 3 / 2 * norm J X.
  Proof.
    intros Hε Hc Hlarge Hh. pose proof Hgrid as (HJ & Hpos & _).
    apply L_A_two_sided; try solve [assumption | lra].
    pose proof (below_threshold c h ε Hc Hε (conj Hpos Hh)). pose proof eight_sigma_small. nra.
  Qed.
End Rates.

(** At h = c^(−1/ε) we have 8σα = 1, so ‖L_A‖ is the golden ratio. *)
Lemma printed_threshold_fails J α ε : (1 <= J)%nat -> 0 < α -> 0 < ε ->
  let h := Rpower (16 * α) (- 1 / ε) in
  exists X, 3 / 2 * norm J X < norm J (L_A J (sigma h (Rpower h (2 + ε))) α X).
Proof.
  intros HJ Hα Hε h. assert (Hh : 0 < h) by apply Rpower_gt_0.
  replace (sigma h _) with (2 * Rpower h ε)
    by (unfold sigma; rewrite Rpower_two_plus by assumption; field; lra).
  pose proof (threshold_power (16 * α) ε ltac:(lra) Hε) as Hone. fold h in Hone.
  pose proof (Rpower_gt_0 h ε).
  destruct (L_A_norm J (2 * Rpower h ε) α) as (_ & X & HX & HL); try solve [assumption | lra].
  exists X. rewrite HX, HL. destruct (K_root (2 * Rpower h ε) α) as [Hge Hroot].
  replace (4 * (2 * Rpower h ε) * α) with (1 / 2) in * by lra.
  replace (2 * Rpower h ε * α) with (1 / 8) in * by lra. nra.
Qed.
