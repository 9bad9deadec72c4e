(** The paper's bound on ‖U¹‖, and its search for an η. *)

From NLS Require Export StepBounds.

Lemma first_step_size J h l θ ε w c next now old :
  valid_grid J h l -> barycentric w -> θ < 1 / 2 -> h <= 1 -> l <= Rpower h (2 + ε) -> 17 * Rpower h ε <= 1 / 2 ->
  68 <= c -> norm J old <= norm J now + c / 2 * l -> step J h l θ w (constant 0) next now old ->
  norm J next <= first_step_estimate θ c h ε (norm J now).
Proof.
  intros Hgrid Hw Hθ Hh Hl Hsmall Hc Hold Hstep. eapply Rle_trans; [now apply (one_step_small J h l θ ε w next now old) |].
  unfold first_step_estimate. pose proof (Rpower_gt_0 h ε). pose proof (Rpower_gt_0 h (2 + ε)). pose proof (norm_nonneg J now).
  set (t := Rpower h ε) in *. set (p := Rpower h (2 + ε)) in *. set (x := norm J now) in *.
  assert (0 < c * p) by nra. assert (Hbefore : norm J old <= x + c * p / 2) by nra.
  pose proof (power_le (norm J old) (x + c * p) (1 - 2 * θ) ltac:(lra) ltac:(lra)).
  pose proof (power_le x (x + c * p) (1 - 2 * θ) ltac:(lra) ltac:(lra)).
  apply (Rmult_le_compat_l (2 * (1 + 17 * t))) in Hbefore; [| lra].
  assert (0 <= (c - 68) * t * x /\ 0 <= (c - 17) * t * (c * p)) by (split; repeat apply Rmult_le_pos; lra). lra.
Qed.

Lemma estimate_below_condition θ c h ε x η : θ < 1 / 2 -> 1 <= c -> 0 < h <= 1 -> c * Rpower h ε <= 1 ->
  h <= η / c -> 0 <= x <= η -> first_step_estimate θ c h ε x <= first_step_condition θ η.
Proof.
  intros Hθ Hc Hh Hsmall Hfine%Rcomplements.Rle_div_r Hx; [| lra]. unfold first_step_estimate, first_step_condition.
  rewrite Rpower_two_plus by lra. pose proof (Rpower_gt_0 h ε). assert (h <= η) by nra.
  replace (c * (h ^ 2 * _)) with (h ^ 2 * (c * Rpower h ε)) by ring. assert (0 < c * Rpower h ε) by nra.
  set (t := c * Rpower h ε) in *. assert (0 <= h ^ 2 * t <= h ^ 2) by nra. assert (h ^ 2 <= η /\ h ^ 2 <= η ^ 2) by nra.
  pose proof (power_le (x + h ^ 2 * t) (2 * η) (1 - 2 * θ) ltac:(lra) ltac:(lra)) as Hpower.
  rewrite (power_pos (2 * η)), <- Rpower_mult_distr in Hpower by lra.
  replace (2 - 2 * θ) with (1 + (1 - 2 * θ)) by ring. rewrite Rpower_succ, (power_pos η) by lra.
  assert (t * x <= η) by nra. assert (h ^ 2 * t * t <= h ^ 2) by (set (y := h ^ 2 * t) in *; nra). lra.
Qed.

Lemma condition_solvable θ ε : θ < 1 / 2 -> 0 < ε -> exists η, 0 < η /\ first_step_condition θ η < ε.
Proof.
  intros Hθ Hε. unfold first_step_condition. pose proof (Rpower_gt_0 2 (2 - 2 * θ)). set (k := Rpower 2 _) in *.
  set (root := Rpower (ε / (2 * k)) (/ (1 - 2 * θ))). assert (0 < root) by apply Rpower_gt_0.
  assert (exists η, 0 < η /\ η <= 1 /\ η <= ε / 13 /\ η <= root) as (η & ? & ? & ? & Hroot)
    by (exists (Rmin 1 (Rmin (ε / 13) root)); unfold Rmin; repeat destruct Rle_dec; lra).
  exists η. split; [assumption |]. apply (power_le _ _ (1 - 2 * θ)) in Hroot; [| lra].
  rewrite (power_pos root) in Hroot by assumption. unfold root in Hroot.
  rewrite Rpower_mult, Rinv_l, Rpower_1 in Hroot by (try apply Rdiv_lt_0_compat; lra).
  apply Rcomplements.Rle_div_r in Hroot; nra.
Qed.

Lemma estimate_floor θ c h ε x : θ < 1 / 2 -> 0 < c -> 0 <= x ->
  2 * Rpower (c * Rpower h (2 + ε)) (1 - 2 * θ) <= first_step_estimate θ c h ε x.
Proof.
  intros Hθ Hc Hx. unfold first_step_estimate.
  pose proof (Rmult_lt_0_compat _ _ Hc (Rpower_gt_0 h ε)). pose proof (Rmult_lt_0_compat _ _ Hc (Rpower_gt_0 h (2 + ε))).
  set (t := c * Rpower h ε) in *. set (p := c * Rpower h (2 + ε)) in *.
  rewrite <- power_pos by assumption. pose proof (power_le p (x + p) (1 - 2 * θ) ltac:(lra) ltac:(lra)). nra.
Qed.

Lemma condition_tends_to_zero θ ε : θ < 1 / 2 -> 0 < ε -> for_all_small (fun c => first_step_condition θ (Cmod c) < ε).
Proof.
  intros Hθ Hε. destruct (condition_solvable θ ε Hθ Hε) as (η & ? & Hη). exists η. split; [assumption |]. intros c Hc.
  unfold first_step_condition in *. pose proof (Rpower_gt_0 2 (2 - 2 * θ)).
  pose proof (power_le (Cmod c) η (1 - 2 * θ) ltac:(lra) ltac:(lra)). nra.
Qed.

Lemma first_step_from_start J h l θ ε w c D X next :
  valid_grid J h l -> barycentric w -> θ < 1 / 2 -> h <= 1 -> l <= Rpower h (2 + ε) -> 17 * Rpower h ε <= 1 / 2 ->
  68 <= c -> 2 * (norm J D + norm J X + power (norm J X) (1 - 2 * θ)) <= c ->
  step J h l θ w (constant 0) next X (start l θ (constant 0) X D) ->
  norm J next <= first_step_estimate θ c h ε (norm J X).
Proof.
  intros Hgrid ? ? ? ? ? ? Hc. apply first_step_size; try assumption. destruct Hgrid as (_ & _ & Hl).
  eapply Rle_trans; [apply start_size; lra |]. clear - Hc Hl. nra.
Qed.
