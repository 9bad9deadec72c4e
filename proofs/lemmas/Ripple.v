(** With l = h³ on [0, π]², a ripple on the steady state 1 passes any bound within any time, for every θ in [0, 1/2).
    Levels a + b·(−1)ʲ keep their form under f. A bounded run keeps a near 1 for a while. There f is Lipschitz, and
    costs the energy of b a share of order h⁴ a step, against a gain of order h². *)

From NLS Require Export Convergence FiniteTime.

(** * A mode whose recurrence is disturbed *)

Section Disturbed.
  Variables k s λ : R.
  Hypotheses (Hk : 0 < k <= 1) (Hs : 0 < s <= 1) (Hλ : 0 <= 64 * λ <= k ^ 3 * s).

  Definition has_margin w := barycentric w /\ k <= gamma w - alpha w /\ k <= 1 - 2 * beta w.
  Definition nearly_steps w next now old := Cmod (characteristic s w next now old) <= λ * s * (Cmod now + Cmod old).

  (** The energy, scaled so that a rise in β does not lower it. *)
  Definition scaled_energy w now old := / (1 - 2 * beta w) * energy (beta w) now old.

  Lemma scaled_energy_range w a b : has_margin w ->
    2 * (Cmod a ^ 2 + Cmod b ^ 2) <= scaled_energy w a b /\ k * scaled_energy w a b <= 2 * (Cmod a ^ 2 + Cmod b ^ 2).
  Proof.
    intros (((_ & Hβ & _) & _) & _ & Hhalf). pose proof (energy_le _ a b Hβ).
    pose proof (energy_ge (beta w) (1 - 2 * beta w) a b ltac:(lra) Hβ).
    assert (E : (1 - 2 * beta w) * scaled_energy w a b = energy (beta w) a b) by (unfold scaled_energy; field; lra).
    assert (2 * (Cmod a ^ 2 + Cmod b ^ 2) <= scaled_energy w a b) by (apply Rmult_le_reg_l with (1 - 2 * beta w); lra).
    pose proof (pow2_ge_0 (Cmod a)). pose proof (pow2_ge_0 (Cmod b)).
    assert (0 <= (1 - 2 * beta w - k) * scaled_energy w a b) by nonneg. lra.
  Qed.

  Lemma disturbance_size w next now old : has_margin w -> nearly_steps w next now old ->
    4096 * Cmod (characteristic s w next now old) ^ 2 <= k ^ 6 * s ^ 4 * scaled_energy w now old.
  Proof.
    intros Hw Hnear. destruct (scaled_energy_range w now old Hw) as [Hlow _].
    pose proof (pow_incr _ _ 2 (conj (Cmod_ge_0 _) Hnear)). pose proof (pow2_ge_0 (Cmod now - Cmod old)).
    enough ((64 * λ) ^ 2 * s ^ 2 * (Cmod now + Cmod old) ^ 2 <= (k ^ 3 * s) ^ 2 * s ^ 2 * scaled_energy w now old) by lra.
    apply Rmult_le_compat; [nonneg | apply pow2_ge_0 | apply Rmult_le_compat_r, pow_incr; [nonneg | assumption] | lra].
  Qed.

  Let gain := k ^ 4 * s ^ 2 / 64.

  Lemma disturbed_step w w' next now old : has_margin w -> has_margin w' -> beta w <= beta w' -> nearly_steps w next now old ->
    (1 - gain / 16) * scaled_energy w now old + k * Cmod (next - old)%C ^ 2 <= scaled_energy w' next now.
  Proof.
    intros Hw (_ & _ & Hhalf') Hrises Hnear. pose proof (disturbance_size w next now old Hw Hnear) as Hsize.
    destruct Hw as (((_ & Hβ & _) & Hsum) & Hgap & Hhalf). set (ρ := characteristic s w next now old) in *.
    set (move := Cmod (next - old)%C ^ 2). assert (0 <= move) by apply pow2_ge_0.
    assert (Hbalance : k * s ^ 2 * (energy (beta w) now old + (2 * (gamma w - alpha w) - k) * move) - 4 * Cmod ρ ^ 2
                       <= k * s ^ 2 * energy (beta w) next now).
    { pose proof (pow2_ge_0 (Cmod ((k * s)%R * (next - old) - 2 * ρ)%C)) as Hsquare. revert Hsquare.
      unfold energy, move, ρ, characteristic. rewrite !Cmod_sqr. replace (beta w) with (1 - alpha w - gamma w) by lra. simpl. lra. }
    apply Rle_trans with (scaled_energy w next now).
    - assert (E : forall a b, energy (beta w) a b = (1 - 2 * beta w) * scaled_energy w a b) by (intros; unfold scaled_energy; field; lra).
      rewrite !E in Hbalance. apply Rmult_le_reg_l with (k * s ^ 2 * (1 - 2 * beta w)); [repeat apply Rmult_lt_0_compat; lra |].
      pose proof (pow2_ge_0 (Cmod ρ)).
      assert (0 <= scaled_energy w now old) by (apply Rmult_le_reg_l with (k ^ 6 * s ^ 4); [repeat apply Rmult_lt_0_compat |]; lra).
      assert (0 <= k ^ 5 * s ^ 4 * (1 - 2 * beta w - k) * scaled_energy w now old /\
              0 <= k * s ^ 2 * (gamma w - alpha w - k) * move /\ 0 <= k ^ 2 * s ^ 2 * beta w * move) by (repeat split; nonneg).
      unfold gain. lra.
    - unfold scaled_energy, energy. rewrite !Rmult_plus_distr_l, <- !Rmult_assoc, !Rinv_l by lra.
      apply Rplus_le_compat_r, Rmult_le_compat_r; [apply pow2_ge_0 | apply Rinv_le_contravar; lra].
  Qed.

  (** Two steps in a row cannot both stand still. *)
  Lemma disturbed_moves w w' x0 x1 x2 x3 : has_margin w -> has_margin w' ->
    let total := 2 * (Cmod (x2 - x0)%C + Cmod (x3 - x1)%C)
                 + (Cmod (characteristic s w x2 x1 x0) + Cmod (characteristic s w' x3 x2 x1)) in
    Cmod ((k * s)%R * x1)%C <= total /\ Cmod ((k * s)%R * x2)%C <= total.
  Proof.
    intros (((? & ? & ?) & ?) & _ & ?) (((? & ? & ?) & ?) & _ & ?) total.
    assert (Hblend : forall (c : R) d ρ, -1 <= c <= 1 -> Cmod (Ci * d + (s * c)%R * d - ρ)%C <= 2 * Cmod d + Cmod ρ).
    { intros c d ρ Hc. replace (2 * Cmod d) with (Cmod d + 1 * Cmod d) by ring.
      apply Cmod_minus_le, Rle_refl. apply Cmod_plus_le; [apply Cmod_Ci_le, Rle_refl |]. rewrite Cmod_mult, Cmod_R.
      apply Rmult_le_compat_r; [apply Cmod_ge_0 | apply Rabs_le; clear - Hs Hc; nra]. }
    pose proof (Hblend (gamma w) (x2 - x0)%C (characteristic s w x2 x1 x0) ltac:(lra)) as HP.
    pose proof (Hblend (- alpha w') (x3 - x1)%C (characteristic s w' x3 x2 x1) ltac:(lra)) as HQ.
    set (P := (_ - characteristic s w x2 x1 x0)%C) in HP. set (Q := (_ - characteristic s w' x3 x2 x1)%C) in HQ.
    assert (Hsolve : forall x (p q : R) (Y Z : C), 0 <= p <= 1 -> 0 <= q <= 1 -> Cmod Y + Cmod Z <= total ->
      (((1 - beta w - beta w') * s)%R * x = p * Y - q * Z)%C -> Cmod ((k * s)%R * x)%C <= total).
    { intros x p q Y Z ? ? ? E%(f_equal Cmod). rewrite Cmod_scale in * by nonneg.
      assert (Cmod (p * Y - q * Z)%C <= p * Cmod Y + q * Cmod Z) by (apply Cmod_minus_le; apply Cmod_scale_le; lra).
      pose proof (Cmod_ge_0 x). pose proof (Cmod_ge_0 Y). pose proof (Cmod_ge_0 Z).
      assert (0 <= (1 - p) * Cmod Y /\ 0 <= (1 - q) * Cmod Z /\ 0 <= (1 - beta w - beta w' - k) * s * Cmod x)
        by (repeat split; nonneg). lra. }
    split; [apply (Hsolve _ (1 - beta w) (beta w') Q P) | apply (Hsolve _ (1 - beta w') (beta w) P Q)]; try (unfold total; lra);
      unfold P, Q, characteristic; replace (gamma w) with (1 - alpha w - beta w) by lra;
      replace (gamma w') with (1 - alpha w' - beta w') by lra; complex_ring.
  Qed.

  Lemma disturbed_growth (w : weights) (x : nat -> C) pairs :
    (forall n, has_margin (w n) /\ beta (w n) <= beta (w (S n))) ->
    (forall n, (n < 2 * pairs)%nat -> nearly_steps (w n) (x (S (S n))) (x (S n)) (x n)) ->
    k * ((1 + gain / 4) ^ pairs * Cmod (x 1%nat) ^ 2) <= Cmod (x (S (2 * pairs))) ^ 2 + Cmod (x (2 * pairs)%nat) ^ 2.
  Proof.
    intros Hw Hnear. set (G := fun n => scaled_energy (w n) (x (S n)) (x n)).
    pose proof (fun n => scaled_energy_range (w n) (x (S n)) (x n) (proj1 (Hw n))) as Hrange.
    assert (HG : forall n, 0 <= G n).
    { intros n. destruct (Hrange n). pose proof (pow2_ge_0 (Cmod (x n))). pose proof (pow2_ge_0 (Cmod (x (S n)))). unfold G. lra. }
    assert (Hunit : forall p q, 0 <= k ^ p * s ^ q <= 1).
    { intros p q. rewrite <- (Rmult_1_l 1), <- (pow1 p) at 1. rewrite <- (pow1 q) at 2.
      split; [nonneg | apply Rmult_le_compat; try nonneg; apply pow_incr; lra]. }
    assert (0 <= gain <= 1) by (pose proof (Hunit 4 2)%nat; unfold gain; lra).
    enough (Hall : 2 * ((1 + gain / 4) ^ pairs * Cmod (x 1%nat) ^ 2) <= G (2 * pairs)%nat).
    { apply (Rmult_le_compat_l k) in Hall; [| lra]. destruct (Hrange (2 * pairs)%nat). unfold G in Hall. lra. }
    induction pairs as [| p IH].
    { destruct (Hrange O). pose proof (pow2_ge_0 (Cmod (x O))). change (2 * 0)%nat with O. unfold G. lra. }
    specialize (IH ltac:(intros; apply Hnear; lia)). replace (2 * S p)%nat with (S (S (2 * p))) in * by lia.
    set (n := (2 * p)%nat) in *. apply Rle_trans with ((1 + gain / 4) * G n).
    { apply (Rmult_le_compat_l (1 + gain / 4)) in IH; [cbn [pow] in * |]; lra. }
    destruct (Hw n) as [Hw0 Hrise0], (Hw (S n)) as [Hw1 Hrise1], (Hw (S (S n))) as [Hw2 _].
    pose proof (Hnear n ltac:(lia)) as Hnear0. pose proof (Hnear (S n) ltac:(lia)) as Hnear1.
    pose proof (disturbed_step _ _ _ _ _ Hw0 Hw1 Hrise0 Hnear0) as Hstep0.
    pose proof (disturbed_step _ _ _ _ _ Hw1 Hw2 Hrise1 Hnear1) as Hstep1.
    pose proof (disturbance_size _ _ _ _ Hw0 Hnear0) as Hsize0. pose proof (disturbance_size _ _ _ _ Hw1 Hnear1) as Hsize1.
    destruct (disturbed_moves _ _ (x n) (x (S n)) (x (S (S n))) (x (S (S (S n)))) Hw0 Hw1) as [Hx1%square_of_sum Hx2%square_of_sum].
    rewrite Cmod_scale in Hx1, Hx2 by nonneg. destruct (Hrange (S n)) as [_ Hhigh].
    fold (G n) (G (S n)) (G (S (S n))) in *. pose proof (HG n). pose proof (HG (S n)).
    set (d0 := Cmod (_ - x n)%C) in *. set (d1 := Cmod (_ - x (S n))%C) in *.
    set (ρ0 := Cmod (characteristic s (w n) _ _ _)) in *. set (ρ1 := Cmod (characteristic s (w (S n)) _ _ _)) in *.
    assert (Hmoves : k ^ 3 * s ^ 2 * G (S n) <= 64 * (d0 ^ 2 + d1 ^ 2) + k ^ 6 * s ^ 4 / 256 * (G n + G (S n))).
    { apply (Rmult_le_compat_l ((k * s) ^ 2)) in Hhigh; [| apply pow2_ge_0].
      pose proof (pow2_ge_0 (d0 - d1)). pose proof (pow2_ge_0 (ρ0 - ρ1)). lra. }
    apply (Rmult_le_compat_l k) in Hmoves; [| lra]. pose proof (Hunit 3 2)%nat.
    assert (0 <= k * d0 ^ 2) by (apply Rmult_le_pos; [lra | apply pow2_ge_0]).
    assert (0 <= (1 - gain) * G n /\ 0 <= gain * G n /\ 0 <= gain * (1 - k ^ 3 * s ^ 2) * (G n + G (S n))) by (repeat split; nonneg).
    assert (0 <= gain * (G (S n) - 15 / 16 * G n)) by nonneg. unfold gain in *. lra.
  Qed.
End Disturbed.

(** * The scheme on two numbers *)

Definition striped J (z : C * C) : level := fun j m => (fst z + mode J J 0 (snd z) j m)%C.
Definition f_even θ (z : C * C) := ((/ 2)%R * (f θ (fst z + snd z) + f θ (fst z - snd z)))%C.
Definition f_odd θ (z : C * C) := ((/ 2)%R * (f θ (fst z + snd z) - f θ (fst z - snd z)))%C.

Section Stripes.
  Variables (J : nat) (h l θ : R).
  Hypothesis Hgrid : valid_grid J h l.

  Lemma last_mode c j m : mode J J 0 c j m = if Nat.even j then c else (- c)%C.
  Proof.
    assert (0 < INR J) by (apply lt_0_INR, Hgrid). unfold mode.
    replace (INR J * PI / INR J) with PI by (field; lra). replace (INR m * _) with 0 by (simpl; field; lra).
    replace (cos (INR j * PI)) with (if Nat.even j then 1 else -1); [rewrite cos_0; destruct (Nat.even j); complex_ring |].
    induction j as [| j IH]; [simpl; now rewrite Rmult_0_l, cos_0 |].
    rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, neg_cos, <- IH, Nat.even_succ, <- Nat.negb_even. destruct (Nat.even j); simpl; ring.
  Qed.

  Lemma f_striped z j m : f θ (striped J z j m) = striped J (f_even θ z, f_odd θ z) j m.
  Proof.
    unfold striped, f_even, f_odd, Cminus. rewrite !last_mode. destruct (Nat.even j); generalize (f θ); intros; complex_field.
  Qed.

  Lemma laplacian_striped z j m : laplacian J h (striped J z) j m = mode J J 0 (- (4 / h ^ 2)%R * snd z)%C j m.
  Proof.
    transitivity (laplacian J h (mode J J 0 (snd z)) j m); [unfold laplacian, striped, Cdiv; generalize (mode J J 0 (snd z)) (/ (h ^ 2)%R)%C; intros; complex_ring |].
    rewrite laplacian_mode, last_mode_rate by apply Hgrid. generalize (4 / h ^ 2). intros. complex_ring.
  Qed.

  Lemma striped_norm z : Cmod (fst z + snd z)%C <= norm J (striped J z) /\ Cmod (fst z - snd z)%C <= norm J (striped J z).
  Proof.
    destruct Hgrid as (HJ & _). pose proof (norm_ge J (striped J z) 0 0) as H0. pose proof (norm_ge J (striped J z) 1 0) as H1.
    unfold striped at 1 in H0. unfold striped at 1 in H1. rewrite last_mode in H0, H1. split; [apply H0 | apply H1]; lia.
  Qed.

  Definition stripes_step w (next now old : C * C) :=
    fst next = (fst old + Ci * (l * (f_even θ now + f_even θ old)))%C /\
    characteristic (8 * l / h ^ 2) w (snd next) (snd now) (snd old) = (- (l * (f_odd θ now + f_odd θ old)))%C.

  Lemma stripes_exist (w : weights) z0 z1 :
    exists z, z O = z0 /\ z 1%nat = z1 /\ forall n, stripes_step (w n) (z (S (S n))) (z (S n)) (z n).
  Proof.
    set (s := 8 * l / h ^ 2).
    destruct (two_step_sequence (fun n now old => (fst old + Ci * (l * (f_even θ now + f_even θ old)),
      (s * beta (w n) * snd now + (Ci + s * gamma (w n)) * snd old - l * (f_odd θ now + f_odd θ old))
      / (Ci - s * alpha (w n)))%C) z0 z1) as (z & ? & ? & Hz).
    exists z. do 2 (split; [assumption |]). intros n. rewrite Hz. split; [reflexivity |]. fold s.
    unfold characteristic. cbn [snd]. field. intros E%(f_equal snd). simpl in E. lra.
  Qed.

  Lemma striped_step w next now old : stripes_step w next now old ->
    step J h l θ w (constant 0) (striped J next) (striped J now) (striped J old).
  Proof.
    intros [Ea Eb] j m _ _. destruct Hgrid as (_ & Hh & Hl). unfold left_side, difference_form, f_hat.
    replace (laplacian _ _ _ j m) with (alpha w * laplacian J h (striped J next) j m + beta w * laplacian J h (striped J now) j m
      + gamma w * laplacian J h (striped J old) j m)%C by (unfold laplacian, Cdiv; ring).
    rewrite !f_striped, !laplacian_striped. unfold striped. cbn [fst snd]. rewrite Ea.
    replace (f_odd θ now) with (- (characteristic (8 * l / h ^ 2) w (snd next) (snd now) (snd old) / l) - f_odd θ old)%C
      by (rewrite Eb; field; apply RtoC_neq_0; lra).
    generalize (f_even θ) (f_odd θ). intros. unfold characteristic. rewrite !last_mode. destruct (Nat.even j); complex_field.
  Qed.
End Stripes.

(** * A bounded run *)

Section Bounded.
  Variable θ : R.
  Hypothesis Hθ : 0 <= θ < 1 / 2.

  Lemma f_odd_small z : Cmod (fst z - 1)%C <= 1 / 2 -> Cmod (f_odd θ z) <= 5 * Cmod (snd z).
  Proof.
    destruct z as [a b]. cbn [fst snd]. intros Ha%modulus_in_disc. rewrite Cmod_1 in Ha.
    assert (Rpower (1 / 2) (-2 * θ) <= 2).
    { replace (1 / 2) with (Rpower 2 (- (1))) by (rewrite Rpower_Ropp, Rpower_1; lra).
      rewrite Rpower_mult. rewrite <- (Rpower_1 2) at 2 by lra. apply Rle_Rpower; lra. }
    assert (Hf : forall d, Cmod (f θ (a + d) - f θ a)%C <= 5 * Cmod d).
    { intros d. eapply Rle_trans; [apply (f_lipschitz_clear θ _ _ (1 / 2)); lra |].
      replace (a + d - a)%C with d by ring. apply Rmult_le_compat_r; [apply Cmod_ge_0 | lra]. }
    pose proof (Hf b). pose proof (Hf (- b)%C).
    estimate ((/ 2)%R * ((f θ (a + b) - f θ a) - (f θ (a + - b) - f θ a)))%C; [unfold f_odd, Cminus; cbn [fst snd]; ring |].
    rewrite Cmod_opp. lra.
  Qed.

  Definition within M (z : C * C) := Cmod (fst z + snd z)%C <= M /\ Cmod (fst z - snd z)%C <= M.

  Lemma within_parts M z : within M z -> Cmod (snd z) <= M /\ Cmod (f_even θ z) <= M + power M (1 - 2 * θ).
  Proof.
    intros [Hplus Hminus]. pose proof (f_size θ _ M (proj2 Hθ) Hplus). pose proof (f_size θ _ M (proj2 Hθ) Hminus). split.
    - estimate ((/ 2)%R * ((fst z + snd z) - (fst z - snd z)))%C; [complex_field | lra].
    - eapply Rle_trans; [unfold f_even; triangle | lra].
  Qed.

  (** Entry n is level n − 1. The mean a moves by at most l·F a step, where F bounds f. *)
  Lemma mean_stays h l (w : weights) z M N : 0 < l -> (forall n, stripes_step h l θ (w n) (z (S (S n))) (z (S n)) (z n)) ->
    (forall n, (n <= N)%nat -> within M (z n)) -> Cmod (fst (z O) - 1)%C <= 1 / 4 -> fst (z 1%nat) = 1 ->
    INR N * l * (M + power M (1 - 2 * θ)) <= 1 / 4 -> forall n, (n <= N)%nat -> Cmod (fst (z n) - 1)%C <= 1 / 2.
  Proof.
    intros Hl Hz Hwithin H0 H1 Htime. set (F := M + _) in *.
    assert (HF : forall n, (n <= N)%nat -> Cmod (f_even θ (z n)) <= F) by (intros; now apply within_parts, Hwithin).
    assert (0 <= l * F) by (apply Rmult_le_pos; [lra | eapply Rle_trans; [apply Cmod_ge_0 | now apply (HF N)]]).
    assert (Hdrift : forall n, (n <= N)%nat -> Cmod (fst (z n) - 1)%C <= 1 / 4 + INR n * (l * F)).
    { apply (Nat.pair_induction (fun n => (n <= N)%nat -> Cmod (fst (z n) - 1)%C <= 1 / 4 + INR n * (l * F))); [now intros ? ? -> | cbn [INR]; lra | |].
      - intros _. unfold Cminus. rewrite H1, Cplus_opp_r, Cmod_0. cbn [INR]. lra.
      - intros n IH _ Hn. specialize (IH ltac:(lia)). pose proof (HF n ltac:(lia)). pose proof (HF (S n) ltac:(lia)).
        estimate ((fst (z n) - 1) + Ci * (l * (f_even θ (z (S n)) + f_even θ (z n))))%C; [rewrite (proj1 (Hz n)); ring |].
        rewrite !S_INR. lra. }
    intros n Hn. specialize (Hdrift n Hn). apply le_INR, (Rmult_le_compat_r (l * F)) in Hn; lra.
  Qed.

  (** The start in which D is −μ times the ripple. *)
  Definition stripes_start (l μ : R) (c : C) : C * C :=
    (1 - Ci * (l * f_even θ (RtoC 1, c)), c + Ci * ((l * μ)%R * c - l * f_odd θ (RtoC 1, c)))%C.

  Lemma stripes_start_small l μ c : 0 <= l <= 1 / 16 -> 0 <= l * μ <= 1 / 2 -> Cmod c <= 1 ->
    Cmod (fst (stripes_start l μ c) - 1)%C <= 1 / 4 /\ within 4 (stripes_start l μ c).
  Proof.
    intros Hl Hμ Hc. assert (Hone : Cmod 1 <= 1) by (rewrite Cmod_1; lra).
    assert (Cmod (f_even θ (RtoC 1, c)) <= 4).
    { eapply Rle_trans; [apply (within_parts (1 + 1)); split; cbn [fst snd]; triangle |].
      rewrite power_pos by lra. pose proof (Rle_Rpower (1 + 1) (1 - 2 * θ) 1) as H. rewrite Rpower_1 in H; lra. }
    assert (Cmod (f_odd θ (RtoC 1, c)) <= 5).
    { eapply Rle_trans; [apply f_odd_small |]; cbn [fst snd]; [unfold Cminus; rewrite Cplus_opp_r, Cmod_0 |]; lra. }
    unfold within, stripes_start. cbn [fst snd]. split; [| split; (eapply Rle_trans; [triangle | lra])].
    rewrite <- Cmod_opp. estimate (Ci * (l * f_even θ (RtoC 1, c)))%C; [ring | lra].
  Qed.

  Lemma ripple_escapes J h k w (μ size T M : R) pairs (D : level) :
    valid_grid J h (h ^ 3) -> 0 < k <= 1 -> 8 * h <= k ^ 3 -> 4 <= M -> T * (M + power M (1 - 2 * θ)) <= 1 / 4 ->
    (forall n, has_margin k (w n) /\ beta (w n) <= beta (w (S n))) -> 0 <= h ^ 3 * μ <= 1 / 2 -> 0 <= size <= 1 ->
    (forall j m, D j m = mode J J 0 (- μ * size)%C j m) -> INR (2 * pairs + 1) * h ^ 3 <= T ->
    2 * M ^ 2 < k * ((1 + k ^ 4 * h ^ 2 / 4) ^ pairs * size ^ 2) ->
    exists U, analytic_run J h (h ^ 3) θ w D (ripple J size) U /\ exceeds_by_time J (h ^ 3) T U M.
  Proof.
    intros Hgrid Hk Hfine HM HT Hw Hμ Hsize HD Htime Hgain. pose proof Hgrid as (_ & Hh & Hl).
    assert (k ^ 3 <= 1) by (rewrite <- (pow1 3); apply pow_incr; lra). assert (h ^ 3 <= (1 / 8) ^ 3) by (apply pow_incr; lra).
    destruct (stripes_start_small (h ^ 3) μ size) as [Hmean Hbefore]; [lra | lra | rewrite Cmod_real; lra |].
    destruct (stripes_exist h (h ^ 3) θ w (stripes_start (h ^ 3) μ size) (RtoC 1, RtoC size)) as (z & Hzero & H1 & Hz).
    exists (fun n => striped J (z (S n))). split; [split; [now rewrite H1 |] |].
    { apply (run_same_start _ _ _ _ _ (striped J (z O))); [| intros [| n]; now apply striped_step].
      intros j m. unfold start. change (ripple J size) with (striped J (RtoC 1, RtoC size)).
      rewrite (f_striped J h (h ^ 3)), HD, Hzero by assumption. unfold striped, stripes_start, mode, constant. cbn [fst snd].
      rewrite (RtoC_mult (h ^ 3) μ). ring. }
    apply Classical_Prop.NNPP. intros Hbounded.
    assert (Hwithin : forall n, (n <= 2 * pairs + 1)%nat -> within M (z n)).
    { intros [| n] Hn; [rewrite Hzero; destruct Hbefore; split; lra |]. destruct (striped_norm J h _ Hgrid (z (S n))).
      enough (norm J (striped J (z (S n))) <= M) by (split; lra). apply Rnot_lt_le. intros Hlarge. apply Hbounded. exists n.
      split; [| assumption]. eapply Rle_trans; [apply Rmult_le_compat_r, le_INR | exact Htime]; [lra | lia]. }
    assert (Hodd : forall n, (n <= 2 * pairs + 1)%nat -> Cmod (f_odd θ (z n)) <= 5 * Cmod (snd (z n))).
    { intros n Hn. apply f_odd_small, (mean_stays h (h ^ 3) w z M (2 * pairs + 1)); rewrite ?Hzero, ?H1; trivial.
      eapply Rle_trans; [apply Rmult_le_compat_r, Htime | assumption]. pose proof (power_nonneg M (1 - 2 * θ)). lra. }
    apply (Rlt_not_le _ _ Hgain). eapply Rle_trans; [right |
      eapply Rle_trans; [apply (disturbed_growth k (8 * h) (5 * h ^ 2 / 8)) with (w := w) (x := fun n => snd (z n)) (pairs := pairs) |]];
      trivial; try lra.
    - rewrite H1. cbn [snd]. rewrite Cmod_real by lra. do 3 f_equal. field.
    - clear - Hh Hfine. nra.
    - intros n Hn. unfold nearly_steps. replace (8 * h) with (8 * h ^ 3 / h ^ 2) at 1 by (field; lra).
      rewrite (proj2 (Hz n)), Cmod_opp. pose proof (Hodd n ltac:(lia)). pose proof (Hodd (S n) ltac:(lia)).
      eapply Rle_trans; [triangle | lra].
    - replace (2 * M ^ 2) with (M ^ 2 + M ^ 2) by ring.
      apply Rplus_le_compat; apply pow_incr; (split; [apply Cmod_ge_0 | apply within_parts, Hwithin; lia]).
  Qed.
End Bounded.

Lemma favours_old_margin w : favours_old_level w -> beta (w O) < 1 / 2 ->
  exists k, 0 < k <= 1 /\ forall n, has_margin k (w n) /\ beta (w n) <= beta (w (S n)).
Proof.
  intros [-> | (fixed & -> & Hw & ?)] ?.
  - exists (1 / 8). split; [lra |]. intros n. destruct (paper_weights_range n) as (? & ? & ? & ?). split; [split |]; trivial; lra.
  - pose proof Hw as ((_ & ? & _) & _). exists (Rmin (gamma fixed - alpha fixed) (1 - 2 * beta fixed)).
    unfold has_margin, Rmin. destruct Rle_dec; (split; [| intros _; split; [split; [assumption |] |]]); lra.
Qed.

Lemma ripple_blows_up θ w T M : 0 <= θ < 1 / 2 -> favours_old_level w -> beta (w O) < 1 / 2 -> 0 < T ->
  for_large_enough (fun J =>
    let h := PI / INR J in let l := h ^ 3 in let size := exp (- sqrt (INR J)) in let data := ripple J size in
    let escapes D := exists U, analytic_run J h l θ w D data U /\ exceeds_by_time J l T U M in
    escapes (mode J J 0 (- INR J ^ 2 * size)%R) /\ escapes (laplacian J h data)).
Proof.
  intros Hθ Hold Hhalf HT. destruct (favours_old_margin w Hold Hhalf) as (k & Hk & Hw). pose proof PI_RGT_0. pose proof PI_4.
  pose proof (Rmax_l M 4). pose proof (Rmax_r M 4). set (B := Rmax M 4) in *.
  assert (exists t, 0 < t <= T /\ t * (B + power B (1 - 2 * θ)) <= 1 / 4) as (t & Ht & Hshort).
  { pose proof (power_nonneg B (1 - 2 * θ)). set (F := B + _). assert (0 < F) by (unfold F; lra).
    exists (Rmin T (1 / 4 / F)). split; [split; [apply Rmin_pos, Rdiv_lt_0_compat; lra | apply Rmin_l] |].
    now apply Rcomplements.Rle_div_r, Rmin_r. }
  assert (Hpower : forall n, 0 < k ^ n <= 1) by (intros n; rewrite <- (pow1 n) at 1; split; [apply pow_lt | apply pow_incr]; lra).
  pose proof (Hpower 3%nat). pose proof (Hpower 4%nat).
  set (κ := k ^ 4 / 256). set (c := 4 * κ * t / PI). assert (Hc : 0 < c) by (unfold c, κ; repeat apply Rmult_lt_0_compat; try apply Rinv_0_lt_compat; lra).
  set (root := (11 + 32 * (B / k) ^ 2) / c). assert (0 < / t /\ 0 < / k ^ 3) as [? ?] by (split; apply Rinv_0_lt_compat; lra).
  destruct (large_enough_beyond (128 + 32 * / k ^ 3 + 24 * / t + root ^ 2)) as [first Hfirst].
  exists first. intros J HJ%Hfirst h l size data escapes. pose proof (pow2_ge_0 root).
  assert (HJ1 : (1 <= J)%nat) by (apply INR_le; simpl; lra). assert (Hh : 0 < h) by (apply Rdiv_lt_0_compat; lra).
  assert (Hfine : forall x, x <= INR J -> x * h <= 4).
  { intros x Hx. apply Rle_trans with (INR J * h); [apply Rmult_le_compat_r | replace (INR J * h) with PI by (unfold h; field; lra)]; lra. }
  assert (Hby : forall x y, 0 < y -> 4 * x * / y <= INR J -> x * h <= y).
  { intros x y ? Hx%Hfine%(Rmult_le_compat_r y); [| lra]. replace (_ * y) with (4 * (x * h)) in Hx by (field; lra). lra. }
  pose proof (Hfine 128 ltac:(lra)) as Hsmall. assert (Hsquare : 0 <= h ^ 2 <= 1) by (clear - Hh Hsmall; nra).
  assert (Hgrid : valid_grid J h (h ^ 3)) by (repeat split; auto using pow_lt).
  destruct (pairs_of_steps κ t h) as (pairs & Htime & Hgain); try (unfold κ; lra).
  { assert (0 <= (1 - k ^ 4) * h ^ 2) by (apply Rmult_le_pos; lra). unfold κ. lra. }
  { pose proof (Hby 6 t ltac:(lra) ltac:(lra)). assert (0 <= (1 - h ^ 2) * h) by (apply Rmult_le_pos; lra). lra. }
  set (r := sqrt (INR J)) in *. assert (Hr : r ^ 2 = INR J) by (apply pow2_sqrt; lra).
  assert (1 <= r /\ root <= r) as [Hone Hroot%Rcomplements.Rle_div_l]; [split; apply le_of_sqr; solve [apply sqrt_pos | lra] | | lra].
  assert (Hsize : 0 <= size <= 1) by (rewrite <- exp_0; split; [left; apply exp_pos | apply exp_le; lra]).
  assert (Hlarge : 2 * B ^ 2 < k * ((1 + k ^ 4 * h ^ 2 / 4) ^ pairs * size ^ 2)).
  { pose proof (gaussian_wins c (B / k) r Hone ltac:(lra)) as Hwins. rewrite Hr in Hwins. fold size in Hwins.
    replace (4 * κ * t / h) with (c * INR J) in Hgain by (unfold c, h; field; lra).
    assert (Hfactor : exp (c * INR J) <= (1 + k ^ 4 * h ^ 2 / 4) ^ pairs).
    { eapply Rle_trans; [exact Hgain | apply pow_incr].
      assert (0 <= (8 * h) ^ 2 / (1 + (8 * h) ^ 2) <= (8 * h) ^ 2)
        by (split; [apply Rcomplements.Rdiv_le_0_compat | apply Rcomplements.Rle_div_l]; clear; nra).
      set (share := _ / (1 + _)) in *. unfold κ.
      assert (0 <= k ^ 4 * share /\ 0 <= k ^ 4 * ((8 * h) ^ 2 - share)) by (split; apply Rmult_le_pos; lra). lra. }
    apply (Rmult_le_compat_l (size ^ 2)) in Hfactor; [| apply pow2_ge_0].
    pose proof (pow_R1_Rle (INR J) 4 ltac:(lra)). pose proof (pow2_ge_0 (B / k)).
    replace (2 * B ^ 2) with (k * (2 * k * (B / k) ^ 2)) by (field; lra). apply Rmult_lt_compat_l; [lra |].
    assert (0 <= (32 * INR J ^ 4 - 2 * k) * (B / k) ^ 2) by (apply Rmult_le_pos; lra). lra. }
  assert (Hescapes : forall D (μ : R), 0 <= μ * h ^ 2 <= 16 -> (forall j m, D j m = mode J J 0 (- μ * size)%C j m) -> escapes D).
  { intros D μ Hμ HD. destruct (ripple_escapes θ Hθ J h k w μ size t B pairs D) as (U & Hrun & n & ? & ?); trivial.
    - apply Hby; lra.
    - replace (h ^ 3 * μ) with (h * (μ * h ^ 2)) by ring. clear - Hμ Hh Hsmall. nra.
    - exists U. split; [assumption |]. exists n. unfold l. lra. }
  split; [apply (Hescapes _ (INR J ^ 2)) | apply (Hescapes _ (4 / h ^ 2))].
  - replace (_ * h ^ 2) with (PI ^ 2) by (unfold h; field; lra). clear - H H0. nra.
  - intros j m. f_equal. complex_ring.
  - replace (_ * h ^ 2) with 4 by (field; lra). lra.
  - apply (laplacian_striped J h _ Hgrid (RtoC 1, RtoC size)).
Qed.
