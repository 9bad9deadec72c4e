(** With l = h³ on [0, π]², the last mode gains a factor exp(cJ) within any time T. *)

From NLS Require Export Energy RepairError.

Lemma exp_pow x n : exp x ^ n = exp (INR n * x).
Proof. rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

Lemma le_exp x : x <= exp x.
Proof. pose proof (exp_ineq1_le x). lra. Qed.

Lemma compound_interest x k : 0 <= x <= 1 -> exp (INR k * (x / 2)) <= (1 + x) ^ k.
Proof.
  intros Hx. rewrite <- exp_pow. pose proof (exp_pos (x / 2)). apply pow_incr. split; [lra |].
  pose proof (exp_ineq1_le (- (x / 2))).
  assert (exp (x / 2) * exp (- (x / 2)) = 1) by (now rewrite <- exp_plus, Rplus_opp_r, exp_0).
  assert (exp (x / 2) * (1 - x / 2) <= 1) by nra. assert (1 <= (1 + x) * (1 - x / 2)) by nra. nra.
Qed.

Lemma floor_exists x : 0 <= x -> exists k, INR k <= x < INR k + 1.
Proof. intros H. destruct (Rcomplements.nfloor_ex x H) as [k ?]. eauto. Qed.

Lemma large_enough_beyond x : for_large_enough (fun J => x <= INR J).
Proof.
  destruct (multiple_exceeds 1 x) as [first ?]; [lra |]. exists first. intros n ?%le_INR. lra.
Qed.

(** Within the time T there is room for enough pairs of steps. *)
Lemma pairs_of_steps κ T h : 0 < κ -> 0 < h <= 1 / 8 -> 32 * κ * h ^ 2 <= 1 -> 6 * h ^ 3 <= T ->
  exists k, INR (2 * k + 1) * h ^ 3 <= T /\
    exp (4 * κ * T / h) <= (1 + κ * ((8 * h) ^ 2 / (1 + (8 * h) ^ 2))) ^ k.
Proof.
  intros Hκ Hh Hsmall HT. assert (Hl : 0 < h ^ 3) by (apply pow_lt; lra).
  assert (Hroom : 6 <= T / h ^ 3) by (apply (Rcomplements.Rle_div_r 6); lra).
  destruct (floor_exists ((T / h ^ 3 - 1) / 2)) as [k Hk]; [lra |]. exists k. split.
  - apply Rcomplements.Rle_div_r; [assumption |]. rewrite plus_INR, mult_INR. cbn [INR]. lra.
  - assert (0 < κ * h ^ 2) by (apply Rmult_lt_0_compat; nra).
    apply Rle_trans with ((1 + 32 * κ * h ^ 2) ^ k).
    + eapply Rle_trans; [apply exp_le | apply compound_interest; lra].
      replace (4 * κ * T / h) with (T / h ^ 3 / 4 * (32 * κ * h ^ 2 / 2)) by (field; lra).
      apply Rmult_le_compat_r; lra.
    + apply pow_incr. assert (h ^ 2 <= 1 / 64) by nra.
      assert (32 * h ^ 2 <= (8 * h) ^ 2 / (1 + (8 * h) ^ 2)) by (apply (Rcomplements.Rle_div_r (32 * h ^ 2)); nra).
      split; nra.
Qed.

(** exp(cr²) outgrows exp(2r) times any power of r. *)
Lemma gaussian_wins c M r : 1 <= r -> 10 + 32 * M ^ 2 < c * r ->
  8 * ((r ^ 2) ^ 2 * M) ^ 2 < exp (- r) ^ 2 / 4 * exp (c * r ^ 2).
Proof.
  intros Hr Hc. assert (Hpower : r ^ 8 <= exp (INR 8 * r)).
  { rewrite <- exp_pow. apply pow_incr. pose proof (le_exp r). lra. }
  apply Rle_lt_trans with (exp (32 * M ^ 2) * exp (INR 8 * r) / 4).
  - enough (32 * M ^ 2 * r ^ 8 <= exp (32 * M ^ 2) * exp (INR 8 * r)) by lra.
    apply Rmult_le_compat; [nra | apply pow_le; lra | apply le_exp | assumption].
  - enough (exp (32 * M ^ 2) * exp (INR 8 * r) < exp (- r) ^ 2 * exp (c * r ^ 2)) by lra.
    rewrite exp_pow, <- !exp_plus. apply exp_increasing. cbn [INR]. pose proof (pow2_ge_0 M). nra.
Qed.

Lemma start_energy β (τ : R) c : β <= 1 -> 4 * Cmod c ^ 2 <= energy β c (c + Ci * τ * c)%C.
Proof.
  intros. assert (0 <= (1 - β) * (τ * Cmod c) ^ 2) by (apply Rmult_le_pos; [lra | apply pow2_ge_0]).
  unfold energy. rewrite Rpow_mult_distr, !Cmod_sqr in *. simpl in *. lra.
Qed.

Lemma last_mode_blows_up w T M : favours_old_level w -> 0 < T -> for_large_enough (fun J =>
  (1 <= J)%nat /\ forall D X (μ : R), let h := PI / INR J in
  amplitude J J 0 D = (- μ * amplitude J J 0 X)%C -> exp (- sqrt (INR J)) / 4 <= Cmod (amplitude J J 0 X) ->
  exists U, analytic_run J h (h ^ 3) 0 w D X U /\ exceeds_by_time J (h ^ 3) T U M).
Proof.
  intros (Hw & κ & Hκ & Hamplifies)%favours_old_amplifies HT. pose proof PI_RGT_0. pose proof PI_4.
  set (c := 4 * κ * T / PI). assert (Hc : 0 < c) by (apply Rdiv_lt_0_compat; nra).
  set (root := (11 + 32 * M ^ 2) / c). assert (0 < / T) by (now apply Rinv_0_lt_compat).
  destruct (large_enough_beyond (32 + 128 * κ + 24 * / T + root ^ 2)) as [first Hfirst].
  exists first. intros J HJ%Hfirst. pose proof (pow2_ge_0 root).
  assert (HJ1 : (1 <= J)%nat) by (apply INR_le; simpl; lra). split; [assumption |]. intros D X μ h HD HX.
  assert (Hh : 0 < h) by (apply Rdiv_lt_0_compat; lra).
  assert (Hwidth : h * INR J = PI) by (unfold h; field; lra).
  assert (Hfine : forall x, x <= INR J -> h * x <= 4) by (intros; nra).
  assert (h <= 1 / 8) by (specialize (Hfine 32); lra).
  assert (Hgrid : valid_grid J h (h ^ 3)) by (repeat split; auto using pow_lt).
  destruct (pairs_of_steps κ T h) as (k & Htime & Hgain); try lra.
  { specialize (Hfine (128 * κ) ltac:(lra)). assert (0 < κ * h) by nra. nra. }
  { specialize (Hfine (24 * / T) ltac:(lra)). pose proof (Rinv_l T ltac:(lra)).
    assert (6 * h <= T) by nra. assert (h ^ 2 <= 1) by nra. nra. }
  destruct (run_exists J h (h ^ 3) 0 w (start (h ^ 3) 0 (constant 0) X D) X Hgrid (fun n => proj1 (Hw n))) as (U & HU & Hrun).
  exists U. split; [easy |].
  pose proof (run_amplified J h _ w κ J 0 _ U Hgrid Hamplifies Hrun) as Hgrowth. cbv zeta in Hgrowth.
  rewrite last_mode_rate, HU, amplitude_start, HD in Hgrowth by assumption.
  replace (2 * h ^ 3 * (4 / h ^ 2)) with (8 * h) in Hgrowth by (field; lra).
  set (a := amplitude J J 0 X) in *. clearbody a.
  replace (a - _)%C with (a + Ci * (h ^ 3 * μ)%R * a)%C in Hgrowth by complex_ring.
  pose proof (start_energy (beta (w O)) (h ^ 3 * μ) a ltac:(destruct (Hw O) as ((? & ? & ?) & ?); lra)) as Hstart.
  pose proof (pow2_ge_0 (Cmod a)). destruct (Hgrowth ltac:(lra) ltac:(lra) k) as (n & Hn%le_INR & Hlarge).
  exists n. split; [eapply Rle_trans; [apply Rmult_le_compat_r, Hn; apply pow_le; lra | assumption] |].
  apply Rnot_le_lt. intros Hsmall.
  assert ((INR J ^ 2 * norm J (U n)) ^ 2 <= (INR J ^ 2 * M) ^ 2).
  { apply pow_incr. split; [apply Rmult_le_pos | apply Rmult_le_compat_l]; auto using pow2_ge_0, norm_nonneg. }
  set (r := sqrt (INR J)) in *. assert (Hr : r ^ 2 = INR J) by (apply pow2_sqrt; lra).
  assert (1 <= r /\ root <= r) as [Hone Hroot%Rcomplements.Rle_div_l];
    [split; apply le_of_sqr; solve [apply sqrt_pos | lra] | | lra].
  pose proof (gaussian_wins c M r Hone ltac:(lra)) as Hwins. rewrite Hr in Hwins.
  replace (4 * κ * T / h) with (c * INR J) in Hgain by (unfold c, h; field; lra).
  apply (Rlt_not_le _ _ Hwins). apply Rle_trans with (8 * (INR J ^ 2 * norm J (U n)) ^ 2); [| lra].
  eapply Rle_trans; [| exact Hlarge]. pose proof (exp_pos (- r)). pose proof (pow2_ge_0 (exp (- r))).
  apply Rmult_le_compat; [lra | left; apply exp_pos | | assumption].
  pose proof (pow_incr (exp (- r) / 4) (Cmod a) 2 ltac:(lra)). lra.
Qed.

Lemma small_data_blow_up w T M : favours_old_level w -> 0 < T -> for_large_enough (fun J =>
  let h := PI / INR J in let l := h ^ 3 in let size := exp (- sqrt (INR J)) in
  let data := mode J J 0 size in
  (exists U, analytic_run J h l 0 w (mode J J 0 (- INR J ^ 2 * size)%R) data U /\ exceeds_by_time J l T U M) /\
  (exists U, run J h l 0 w no_source data U /\ exceeds_by_time J l T U M)).
Proof.
  intros Hw HT. destruct (last_mode_blows_up w T M Hw HT) as [first Hfirst].
  exists first. intros J [HJ Hblows]%Hfirst h l size data.
  destruct (amplitude_mode J J 0) as (weight & ? & E). assert (0 < size) by apply exp_pos.
  assert (size / 4 <= Cmod (amplitude J J 0 data)) by (unfold data; rewrite E, Cmod_scale, Cmod_real; nra).
  split; [apply (Hblows _ _ (INR J ^ 2)) | apply (Hblows _ _ (mode_rate J h J 0))]; try assumption.
  - unfold data. rewrite !E. complex_ring.
  - apply amplitude_laplacian, Rdiv_lt_0_compat; [assumption | apply PI_RGT_0 | apply lt_0_INR; lia].
Qed.
