(** The size of s(u) = |u|^(−2θ)·u and its moduli of continuity. *)

From NLS Require Export Numbers.

Lemma power_pos x p : 0 < x -> power x p = Rpower x p.
Proof. unfold power. now destruct Rlt_dec. Qed.

Lemma Rpower_gt_0 x p : 0 < Rpower x p.
Proof. apply exp_pos. Qed.

Lemma power_nonneg x p : 0 <= power x p.
Proof. unfold power. destruct Rlt_dec; [left; apply Rpower_gt_0 | lra]. Qed.

Lemma power_le x y p : 0 <= p -> x <= y -> power x p <= power y p.
Proof.
  intros Hp Hxy. unfold power at 1. destruct Rlt_dec; [| apply power_nonneg].
  rewrite power_pos by lra. apply Rle_Rpower_l; lra.
Qed.

Lemma Rpower_base_1 p : Rpower 1 p = 1.
Proof. unfold Rpower. now rewrite ln_1, Rmult_0_r, exp_0. Qed.

Lemma Rpower_antitone x y p : p <= 0 -> 0 < x <= y -> Rpower y p <= Rpower x p.
Proof.
  intros Hp Hxy. rewrite <- (Ropp_involutive p), !(Rpower_Ropp _ (- p)).
  apply Rinv_le_contravar; [apply Rpower_gt_0 | apply Rle_Rpower_l; lra].
Qed.

Lemma Rpower_succ x p : 0 < x -> Rpower x (1 + p) = Rpower x p * x.
Proof. intros. rewrite Rpower_plus, Rpower_1 by assumption. ring. Qed.

Lemma Cmod_singular θ u : Cmod (singular θ u) = power (Cmod u) (1 - 2 * θ).
Proof.
  unfold singular. rewrite Cmod_scale by apply power_nonneg.
  unfold power. destruct Rlt_dec; [| ring]. rewrite <- Rpower_succ by assumption. f_equal. ring.
Qed.

(** f turns u by a real rate: f(u) = rate·u. *)
Definition rate θ u := 1 - power (Cmod u) (-2 * θ).

Lemma f_rate θ u : f θ u = (rate θ u * u)%C.
Proof. unfold rate. complex_ring. Qed.

Lemma f_zero θ : f θ 0 = 0.
Proof. complex_ring. Qed.

Lemma f_one θ : f θ 1 = 0.
Proof. unfold f, singular. rewrite Cmod_1, power_pos, Rpower_base_1 by lra. ring. Qed.

Lemma f_linear_case u : f 0 u = 0.
Proof.
  destruct (Ceq_dec u 0) as [-> | Hu%Cmod_gt_0]; [apply f_zero |].
  unfold f, singular. rewrite power_pos, Rmult_0_r, Rpower_O by assumption. ring.
Qed.

Lemma power_quarter x : 0 < x -> power x (-2 * (1 / 4)) = / sqrt x.
Proof.
  intros. rewrite power_pos, <- Rpower_sqrt, <- Rpower_Ropp by assumption. f_equal. lra.
Qed.

Lemma f_size θ u M : θ < 1 / 2 -> Cmod u <= M -> Cmod (f θ u) <= M + power M (1 - 2 * θ).
Proof. intros. apply Cmod_minus_le; [| rewrite Cmod_singular; apply power_le]; lra. Qed.

Lemma singular_near_zero θ u v :
  Cmod (singular θ u - singular θ v)%C <= power (Cmod u) (1 - 2 * θ) + power (Cmod v) (1 - 2 * θ).
Proof. apply Cmod_minus_le; rewrite Cmod_singular; lra. Qed.

(** The mean value theorem for x^(1+q); x^q is monotone, so it is largest at an end. *)
Lemma Rpower_difference a b q M :
  0 < a -> 0 < b -> Rpower a q <= M -> Rpower b q <= M ->
  (Rpower a (1 + q) - Rpower b (1 + q)) ^ 2 <= ((1 + q) * M) ^ 2 * (a - b) ^ 2.
Proof.
  assert (Hordered : forall a b, 0 < a < b -> Rpower a q <= M -> Rpower b q <= M ->
    (Rpower b (1 + q) - Rpower a (1 + q)) ^ 2 <= ((1 + q) * M) ^ 2 * (b - a) ^ 2).
  { clear a b. intros a b Hab Ha Hb.
    destruct (MVT_cor2 (fun x => Rpower x (1 + q)) (fun x => (1 + q) * Rpower x (1 + q - 1)) a b)
      as (c & -> & Hc); [lra | intros; apply derivable_pt_lim_power; lra |].
    replace (1 + q - 1) with q by ring.
    assert (Rpower c q <= M).
    { destruct (Rle_dec 0 q).
      - eapply Rle_trans; [apply Rle_Rpower_l | exact Hb]; lra.
      - eapply Rle_trans; [apply Rpower_antitone | exact Ha]; lra. }
    rewrite !Rpow_mult_distr. pose proof (Rpower_gt_0 c q).
    apply Rmult_le_compat_r, Rmult_le_compat_l; try apply pow2_ge_0. nra. }
  intros Ha Hb HA HB. destruct (Rtotal_order a b) as [Hlt | [-> | Hlt]].
  - specialize (Hordered a b (conj Ha Hlt) HA HB). lra.
  - lra.
  - now apply Hordered.
Qed.

(** A squared distance is a radial part plus an angular part. *)
Lemma radial_angular (A B : R) u v : Cmod (A * u - B * v)%C ^ 2 =
  (A * Cmod u - B * Cmod v) ^ 2 + A * B * (2 * (Cmod u * Cmod v - dot u v)).
Proof.
  transitivity (A ^ 2 * Cmod u ^ 2 + B ^ 2 * Cmod v ^ 2 - 2 * A * B * dot u v); [| ring].
  rewrite !Cmod_sqr. unfold dot. simpl. ring.
Qed.

Lemma singular_lipschitz θ (u v : C) : θ < 1 / 2 -> u <> 0 -> v <> 0 ->
  Cmod (singular θ u - singular θ v)%C <=
  Rmax 1 (1 - 2 * θ) * Rmax (power (Cmod u) (-2 * θ)) (power (Cmod v) (-2 * θ)) * Cmod (u - v)%C.
Proof.
  intros Hθ Hu%Cmod_gt_0 Hv%Cmod_gt_0. unfold singular. rewrite !power_pos by assumption.
  replace (1 - 2 * θ) with (1 + -2 * θ) by ring.
  assert (Hq : 0 < 1 + -2 * θ) by lra. revert Hq. generalize (-2 * θ). intros q Hq.
  pose proof (Rpower_difference _ _ q _ Hu Hv (Rmax_l _ _) (Rmax_r _ _)) as Hradial.
  rewrite !Rpower_succ in Hradial by assumption.
  pose proof (Rpower_gt_0 (Cmod u) q) as HA. pose proof (Rpower_gt_0 (Cmod v) q) as HB.
  set (A := Rpower (Cmod u) q) in *. set (B := Rpower (Cmod v) q) in *.
  pose proof (Rmax_l A B). pose proof (Rmax_r A B). set (M := Rmax A B) in *.
  pose proof (Rmax_l 1 (1 + q)). pose proof (Rmax_r 1 (1 + q)). set (P := Rmax 1 (1 + q)) in *.
  assert (M <= P * M) by (clear Hradial; nra).
  apply le_of_sqr; [apply Rmult_le_pos; [lra | apply Cmod_ge_0] |].
  replace (u - v)%C with (1 * u - 1 * v)%C by ring.
  rewrite (Rpow_mult_distr (P * M)), !radial_angular, Rmult_plus_distr_l, !Rmult_1_l.
  apply Rplus_le_compat.
  - eapply Rle_trans; [exact Hradial |]. clear Hradial.
    apply Rmult_le_compat_r; [apply pow2_ge_0 | apply pow_incr; nra].
  - apply Rmult_le_compat_r; [pose proof (dot_le u v); lra |].
    simpl. apply Rmult_le_compat; lra.
Qed.
