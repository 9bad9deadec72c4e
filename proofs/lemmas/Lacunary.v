(** One smooth solution, Σ exp(−√p)·exp(−ip²t)·cos(px) over p = 1, 2, 4, …, to which the scheme does not
    converge. On the grid J = 2ᵏ, the term p = J is all that it has along the last mode. *)

From NLS Require Export Calculus FiniteTime Halving.

(** * Series whose terms halve *)

Lemma derivative_by_quadratic (F : R -> C) s a K :
  (forall d : R, Cmod (F (s + d)%R - F s - d * a)%C <= K * d ^ 2) -> derivative_at F s a.
Proof.
  assert (Hreal : forall (G : R -> R) b, (forall d, Rabs (G (s + d) - G s - d * b) <= K * d ^ 2) -> derivable_pt_lim G s b).
  { intros G b H ε Hε. pose proof (Rabs_pos K). pose proof (Rle_abs K).
    exists (mkposreal _ (Rdiv_lt_0_compat ε (Rabs K + 1) Hε ltac:(lra))). intros d Hd Hsmall%Rcomplements.Rlt_div_r; [| lra].
    specialize (H d). replace (_ - d * b) with (d * ((G (s + d) - G s) / d - b)) in H by (now field).
    rewrite Rabs_mult, <- (pow2_abs d) in H. apply Rabs_pos_lt in Hd.
    assert (Rabs ((G (s + d) - G s) / d - b) <= K * Rabs d) by (apply Rmult_le_reg_l with (Rabs d); lra). nra. }
  intros H. split; apply Hreal; intros d; (eapply Rle_trans; [| apply H]);
    [eapply Rle_trans; [right | apply (proj1 (parts_le _))] | eapply Rle_trans; [right | apply (proj2 (parts_le _))]];
    f_equal; unfold Re, Im; simpl; ring.
Qed.

(** Such a series may be differentiated term by term. *)
Lemma series_derivative (F : nat -> nat -> R -> C) B s :
  (forall k i, derivative (F k i) (F k (S i))) -> (forall i s, (i <= 2)%nat -> halving (fun k => F k i s) B) ->
  derivative_at (fun s => series (fun k => F k O s)) s (series (fun k => F k 1%nat s)).
Proof.
  intros HF HB. apply (derivative_by_quadratic _ _ _ B). intros d.
  apply (in_the_limit _ _ ((2 + Rabs d) * 2 * B) O). intros n _.
  set (sum := fun i s => sum_upto n (fun k => F k i s)).
  assert (Htaylor : Cmod (remainder sum 1 s d) <= 2 * B * Rabs d ^ 2 / INR (fact 2)).
  { apply (taylor_remainder sum 1); [| intros; now apply partial_sum_le, HB]. intros i τ _. unfold sum. clear sum.
    induction n; cbn [sum_upto]; [| apply (derivative_plus _ _ _ _ _ IHn)]; apply HF. }
  pose proof (series_tail _ B n (HB O (s + d) ltac:(lia))) as Hthere. pose proof (series_tail _ B n (HB O s ltac:(lia))) as Hhere.
  pose proof (Rmult_le_compat_l _ _ _ (Rabs_pos d) (series_tail _ B n (HB 1%nat s ltac:(lia)))) as Hslope.
  rewrite <- Cmod_R, <- Cmod_mult, Cmod_R in Hslope. rewrite pow2_abs in Htaylor.
  eapply bound_by; [exact (Cmod_minus_le _ _ _ _ (Cmod_minus_le _ _ _ _ (Cmod_plus_le _ _ _ _ Htaylor Hthere) Hhere) Hslope) | | factorials; lra].
  open_remainders. unfold sum. generalize series. intros. complex_field.
Qed.

(** * The solution *)

Definition coefficient k := exp (- sqrt (2 ^ k)).
Definition harmonic k := wave (coefficient k) (2 ^ k) (- (2 ^ k) ^ 2).
Definition lacunary := {| partial := fun a b c x y t => series (fun k => partial (harmonic k) a b c x y t) |}.

Lemma harmonics_halve n : exists B, forall a b c x y t, (a + b + c <= n)%nat ->
  halving (fun k => partial (harmonic k) a b c x y t) B.
Proof.
  set (p := (2 * (2 * n + 1))%nat). assert (Hp : 0 < INR p) by (apply lt_0_INR; lia).
  exists (INR p ^ p). intros a b c x y t Hn k. pose proof (pow_R1_Rle 2 k ltac:(lra)).
  eapply Rle_trans; [apply (wave_bounded _ _ _ ((2 ^ k) ^ 2) n); rewrite ?Rabs_Ropp, ?Rabs_pos_eq; assumption || nra |].
  unfold coefficient. set (r := sqrt _). pose proof (sqrt_pos (2 ^ k) : 0 <= r).
  rewrite Rabs_pos_eq by (left; apply exp_pos). apply Rmult_le_reg_r with (2 ^ k * exp r); [pose proof (exp_pos r); nra |].
  replace (_ * (2 ^ k * exp r)) with (exp (- r) * exp r * r ^ p)
    by (unfold p, r; rewrite pow_mult, pow2_sqrt, pow_add, pow_mult by lra; ring).
  replace (_ * (2 ^ k * exp r)) with (INR p ^ p * exp r * (1 / 2 * 2) ^ k) by (rewrite Rpow_mult_distr; ring).
  replace (1 / 2 * 2) with 1 by lra. rewrite <- exp_plus, Rplus_opp_l, exp_0, pow1, Rmult_1_l, Rmult_1_r.
  replace (exp r) with (exp (r / INR p) ^ p) by (rewrite exp_pow; f_equal; field; lra).
  rewrite <- Rpow_mult_distr. apply pow_incr. split; [assumption |].
  rewrite Rmult_comm. apply Rcomplements.Rle_div_l, le_exp. assumption.
Qed.

Lemma lacunary_smooth : smooth lacunary.
Proof.
  split.
  - intros a b c x y t. destruct (harmonics_halve (a + b + c + 2)) as [B HB].
    split; [| split]; intros s;
      [ apply (series_derivative (fun k i x => partial (harmonic k) (i + a) b c x y t) B)
      | apply (series_derivative (fun k i y => partial (harmonic k) a (i + b) c x y t) B)
      | apply (series_derivative (fun k i t => partial (harmonic k) a b (i + c) x y t) B)];
      try (intros; apply HB; lia); intros k i z; [apply along_x | apply along_y | apply along_t]; apply wave_smooth.
  - intros n. destruct (harmonics_halve n) as [B HB]. exists (4 * B). intros a b c x y t Hn.
    specialize (HB a b c x y t Hn). cbn [partial lacunary].
    eapply bound_by; [exact (Cmod_plus_le _ _ _ _ (series_tail _ B O HB) (partial_sum_le _ B O HB)) | ring | simpl; lra].
Qed.

Lemma sum_of_zeros n (a : nat -> C) : (forall k, a k = 0) -> sum_upto n a = 0.
Proof. intros H. induction n; simpl; rewrite H, ?IHn; ring. Qed.

Lemma sum_upto_scale n c a : sum_upto n (fun k => c * a k)%C = (c * sum_upto n a)%C.
Proof. induction n; simpl; rewrite ?IHn; ring. Qed.

Lemma lacunary_tail : exists K, forall a b c x y t n, (a + b + c <= 2)%nat ->
  Cmod (partial lacunary a b c x y t - sum_upto n (fun k => partial (harmonic k) a b c x y t))%C <= K * (1 / 2) ^ n.
Proof. destruct (harmonics_halve 2) as [B HB]. exists (2 * B). intros. now apply series_tail, HB. Qed.

Lemma lacunary_flat : flat 1 0 PI lacunary.
Proof.
  intros edge z t Hedge. destruct lacunary_tail as [K HK].
  assert (Hflat : forall k, flat 1 0 PI (harmonic k)).
  { intros k. apply wave_flat. right. rewrite Rmult_0_r, sin_0. split; [reflexivity |].
    apply sin_eq_0_1. exists (2 ^ Z.of_nat k)%Z. now rewrite <- pow_IZR. }
  split; apply (zero_in_the_limit _ K O); intros n _;
    [specialize (HK 1 0 0 edge z t n ltac:(lia))%nat | specialize (HK 0 1 0 z edge t n ltac:(lia))%nat];
    rewrite sum_of_zeros in HK by (intros; now apply Hflat); (eapply bound_by; [exact HK | ring | lra]).
Qed.

Lemma lacunary_solves x y t : equation 0 lacunary x y t = 0.
Proof.
  destruct lacunary_tail as [K HK]. apply (zero_in_the_limit _ (3 * K) O). intros n _.
  eapply bound_by; [apply Cmod_plus_le; [apply Cmod_Ci_le, (HK 0 0 1 x y t n)%nat
    | apply Cmod_plus_le; [apply (HK 2 0 0 x y t n)%nat | apply (HK 0 2 0 x y t n)%nat]]; lia | | lra].
  apply eq_of_Cminus. rewrite <- (sum_of_zeros n (fun k => Ci * partial (harmonic k) 0 0 1 x y t
    + (partial (harmonic k) 2 0 0 x y t + partial (harmonic k) 0 2 0 x y t))%C).
  - unfold equation, delta. rewrite f_linear_case, !sum_upto_plus, sum_upto_scale. ring.
  - intros k. unfold harmonic. open_wave. complex_ring.
Qed.

(** * Its component along the last mode *)

Lemma INR_two_power k : INR (2 ^ k) = 2 ^ k.
Proof. now rewrite pow_INR. Qed.

Lemma other_harmonics_vanish last k c : k <> last -> let J := (2 ^ last)%nat in amplitude J J 0 (mode J (2 ^ k) 0 c) = 0.
Proof.
  intros Hk J. assert (HJ : (1 <= J)%nat) by (pose proof (Nat.pow_nonzero 2 last); lia).
  pose proof (amplitude_laplacian J J 0 HJ 1 (mode J (2 ^ k) 0 c) Rlt_0_1) as E.
  rewrite (amplitude_same _ _ _ _ _ (fun j m _ _ => laplacian_mode J 1 _ _ c j m HJ Rlt_0_1)), amplitude_scale in E.
  assert (Hrates : mode_rate J 1 (2 ^ k) 0 < mode_rate J 1 J 0).
  { enough (cos PI < cos (INR (2 ^ k) * PI / INR J)).
    { unfold mode_rate, eigenvalue. replace (INR J * PI / INR J) with PI by (field; apply not_0_INR; lia). lra. }
    unfold J. rewrite !INR_two_power. pose proof PI_RGT_0. pose proof (pow_lt 2 k Rlt_0_2). pose proof (pow_lt 2 last Rlt_0_2).
    destruct (le_lt_dec k last).
    - pose proof (Rlt_pow 2 k last ltac:(lra) ltac:(lia)).
      assert (2 ^ k * PI / 2 ^ last < PI) by (apply Rcomplements.Rlt_div_l; nra).
      apply cos_decreasing_1; try lra. apply Rcomplements.Rdiv_le_0_compat; nra.
    - replace (2 ^ k * PI / 2 ^ last) with (0 + 2 * INR (2 ^ (k - last - 1)) * PI); [rewrite cos_period, cos_0, cos_PI; lra |].
      replace k with (S (k - last - 1) + last)%nat at 2 by lia. rewrite INR_two_power, pow_add. simpl. field. lra. }
  revert E Hrates. generalize (amplitude J J 0 (mode J (2 ^ k) 0 c)) (mode_rate J 1 (2 ^ k) 0) (mode_rate J 1 J 0).
  intros z r r' [= Hre Him] ?. by_parts; nra.
Qed.

Lemma amplitude_of_series last (Z : level) (c : nat -> C) K : let J := (2 ^ last)%nat in
  (forall n j m, Cmod (Z j m - sum_upto n (fun k => mode J (2 ^ k) 0 (c k) j m))%C <= K * (1 / 2) ^ n) ->
  amplitude J J 0 Z = amplitude J J 0 (mode J J 0 (c last)).
Proof.
  intros J H. assert (HJ : (1 <= J)%nat) by (pose proof (Nat.pow_nonzero 2 last); lia).
  apply eq_of_Cminus, (zero_in_the_limit _ (INR J ^ 2 * K) last). intros n Hn.
  set (sum := fun n j m => sum_upto n (fun k => mode J (2 ^ k) 0 (c k) j m)).
  assert (E : amplitude J J 0 (sum n) = amplitude J J 0 (mode J J 0 (c last))).
  { transitivity (sum_upto n (fun k => amplitude J J 0 (mode J (2 ^ k) 0 (c k)))).
    - clear. unfold sum. induction n; cbn [sum_upto]; [reflexivity | now rewrite amplitude_plus, IHn].
    - rewrite <- (sum_only n last (fun k => amplitude J J 0 (mode J (2 ^ k) 0 (c k))) Hn : _ = amplitude J J 0 (mode J J 0 _)).
      apply sum_upto_ext. intros k _. unfold only. index_cases; [reflexivity | now apply other_harmonics_vanish]. }
  eapply bound_by; [apply (amplitude_le J J 0 HJ (fun j m => Z j m + (-1) * sum n j m)%C) | |].
  - rewrite amplitude_plus, amplitude_scale, E. generalize (amplitude J J 0). intros. complex_ring.
  - rewrite Rmult_assoc. apply Rmult_le_compat_l; [apply pow2_ge_0 |]. apply norm_le. intros j m _ _.
    eapply bound_by; [apply (H n j m) | unfold sum; complex_ring | lra].
Qed.

Lemma lacunary_amplitudes last : let J := (2 ^ last)%nat in let h := PI / INR J in
  amplitude J J 0 (sample 0 h (value lacunary) 0) = amplitude J J 0 (mode J J 0 (coefficient last)) /\
  amplitude J J 0 (sample 0 h (delta lacunary 0) 0) = amplitude J J 0 (mode J J 0 (- (2 ^ last) ^ 2 * coefficient last)%R).
Proof.
  intros J h. destruct lacunary_tail as [K HK].
  assert (Hmode : forall k c j m, mode J (2 ^ k) 0 c j m = (c * cos (2 ^ k * (0 + INR j * h)))%C).
  { intros. unfold mode, h. rewrite INR_two_power. do 2 f_equal.
    replace (INR m * _) with 0 by (simpl; unfold Rdiv; ring). rewrite cos_0, Rmult_1_r. f_equal. unfold Rdiv. ring. }
  split.
  - apply (amplitude_of_series last _ coefficient K). intros n j m. fold J.
    eapply bound_by; [apply (HK 0 0 0 (0 + INR j * h)%R (0 + INR m * h)%R 0%R n)%nat; lia | | lra].
    unfold sample, value. f_equal. apply sum_upto_ext. intros k _. rewrite Hmode. unfold harmonic. open_wave.
    rewrite Rmult_0_r, cos_0, sin_0. complex_ring.
  - apply (amplitude_of_series last _ (fun k => RtoC (- (2 ^ k) ^ 2 * coefficient k)) (2 * K)). intros n j m. fold J.
    unfold sample, delta. set (x := 0 + INR j * h). set (y := 0 + INR m * h).
    eapply bound_by; [apply Cmod_plus_le; [apply (HK 2 0 0 x y 0%R n)%nat | apply (HK 0 2 0 x y 0%R n)%nat]; lia | | lra].
    rewrite (sum_upto_ext n (fun k => mode J _ _ _ _ _)
      (fun k => partial (harmonic k) 2 0 0 x y 0 + partial (harmonic k) 0 2 0 x y 0)%C), sum_upto_plus; [ring |].
    intros k _. rewrite Hmode. fold x. unfold harmonic. open_wave. rewrite Rmult_0_r, cos_0, sin_0. complex_ring.
Qed.

Lemma lacunary_diverges w T M : favours_old_level w -> 0 < T -> for_large_enough (fun k =>
  let J := (2 ^ k)%nat in let h := PI / INR J in let l := h ^ 3 in let exact := sample 0 h (value lacunary) in
  let diverges D := exists U, analytic_run J h l 0 w D (exact 0) U /\
    exceeds_by_time J l T (fun n => difference (U n) (exact (INR n * l))) M in
  diverges (sample 0 h (delta lacunary 0) 0) /\ diverges (laplacian J h (exact 0))).
Proof.
  intros Hw HT. destruct (proj2 lacunary_smooth O) as [B HB].
  destruct (last_mode_blows_up w T (M + B) Hw HT) as [first Hfirst]. exists first. intros k Hk J h l exact diverges.
  destruct (Hfirst J) as [HJ Hblows]; [pose proof (Nat.pow_gt_lin_r 2 k); lia |].
  destruct (amplitude_mode J J 0) as (weight & ? & E), (lacunary_amplitudes k) as [Evalue Edelta].
  fold J in Evalue, Edelta. fold h in Evalue, Edelta. fold exact in Evalue. rewrite E in Evalue, Edelta.
  assert (Hdiverges : forall D (μ : R), amplitude J J 0 D = (- μ * amplitude J J 0 (exact 0))%C -> diverges D).
  { intros D μ HD. destruct (Hblows D (exact 0) μ HD) as (U & HU & n & Hn & Hlarge).
    - unfold J at 1. rewrite INR_two_power, Evalue. fold (coefficient k).
      assert (0 < coefficient k) by apply exp_pos. rewrite Cmod_scale, Cmod_real; nra.
    - exists U. split; [exact HU |]. exists n. split; [exact Hn |].
      enough (norm J (U n) <= norm J (difference (U n) (exact (INR n * l))) + B) by lra.
      apply norm_le. intros j m Hj Hm.
      replace (U n j m) with (difference (U n) (exact (INR n * l)%R) j m + exact (INR n * l)%R j m)%C by (unfold difference; ring).
      apply Cmod_plus_le; [exact (norm_ge J _ j m Hj Hm) | exact (HB O O O _ _ _ (le_n O))]. }
  split; [apply (Hdiverges _ ((2 ^ k) ^ 2)) | apply (Hdiverges _ (mode_rate J h J 0))].
  - rewrite Evalue, Edelta. complex_ring.
  - apply amplitude_laplacian, Rdiv_lt_0_compat; [assumption | apply PI_RGT_0 | apply lt_0_INR; lia].
Qed.

Lemma smooth_solution_diverges w : favours_old_level w ->
  exists u, smooth u /\ flat 1 0 PI u /\ (forall x y t, equation 0 u x y t = 0) /\
  forall (T : posreal) M, for_large_enough (fun k =>
    let J := (2 ^ k)%nat in let h := PI / INR J in let l := h ^ 3 in let exact := sample 0 h (value u) in
    let diverges D := exists U, analytic_run J h l 0 w D (exact 0) U /\
      exceeds_by_time J l T (fun n => difference (U n) (exact (INR n * l))) M in
    diverges (sample 0 h (delta u 0) 0) /\ diverges (laplacian J h (exact 0))).
Proof.
  intros Hw. exists lacunary. refine (conj lacunary_smooth (conj lacunary_flat (conj lacunary_solves _))).
  intros T M. apply (lacunary_diverges w T M Hw), cond_pos.
Qed.
