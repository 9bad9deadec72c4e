(** On constant data the scheme is forward Euler, up to a defect of fixed size. *)

From NLS Require Export Runs.

Definition euler (l θ : R) (u : C) : C := (u + Ci * l * f θ u)%C.
Definition euler_back (l θ : R) (u : C) : C := (u - Ci * l * f θ u)%C.

(** x₀ is U⁻¹, and xₙ₊₁ is Uⁿ. *)
Definition constant_scheme (l θ : R) (x : nat -> C) :=
  forall n, x (S (S n)) = (x n + Ci * l * (f θ (x (S n)) + f θ (x n)))%C.

Lemma constant_scheme_exists l θ x0 x1 : exists x, x O = x0 /\ x 1%nat = x1 /\ constant_scheme l θ x.
Proof. apply (two_step_sequence (fun _ now old => old + Ci * l * (f θ now + f θ old))%C). Qed.

Lemma constant_run J h l θ w x : valid_grid J h l -> constant_scheme l θ x ->
  run_from J h l θ w (constant (x O)) (fun n => constant (x (S n))).
Proof.
  intros (_ & Hh & Hl) Hx n j m _ _.
  replace (previous _ _ n) with (constant (x n)) by now destruct n.
  unfold left_side, difference_form, laplacian, f_hat, constant. rewrite Hx.
  generalize (f θ (x n)) (f θ (x (S n))). intros. complex_field.
Qed.

Lemma constant_taylor_run J h l θ w x :
  valid_grid J h l -> constant_scheme l θ x -> x O = euler_back l θ (x 1%nat) ->
  run J h l θ w no_source (constant (x 1%nat)) (fun n => constant (x (S n))).
Proof.
  intros Hgrid Hx H0. split; [reflexivity |].
  refine (run_same_start J h l θ w (constant (x O)) _ _ _ (constant_run J h l θ w x Hgrid Hx)).
  intros j m. rewrite H0. by_parts; unfold no_source, constant, Rdiv; ring.
Qed.

Lemma constant_exceeds J (x : nat -> C) M :
  (exists n, M < Cmod (x (S n))) -> exceeds J (fun n => constant (x (S n))) M.
Proof. intros [n Hn]. exists n. now rewrite norm_constant. Qed.

Definition defect l θ (x : nat -> C) n := (x (S n) - euler l θ (x n))%C.

Lemma defect_size l θ x n : constant_scheme l θ x -> Cmod (defect l θ x n) = Cmod (defect l θ x O).
Proof.
  intros Hx. induction n as [| n <-]; [reflexivity |]. rewrite <- Cmod_opp. f_equal.
  unfold defect, euler. rewrite Hx. ring.
Qed.

Lemma euler_sqr l θ u : Cmod (euler l θ u) ^ 2 = Cmod u ^ 2 * (1 + (l * rate θ u) ^ 2).
Proof. rewrite <- Cmod_turn_sqr. do 2 f_equal. unfold rate. complex_ring. Qed.

Lemma euler_back_size l θ u : Cmod (euler_back l θ u) = Cmod (euler l θ u).
Proof. unfold Cmod. f_equal. simpl. ring. Qed.

Definition gain (t : R) := sqrt (1 + t ^ 2).

Lemma gain_sqr t : gain t ^ 2 = 1 + t ^ 2.
Proof. apply pow2_sqrt. nra. Qed.

Lemma gain_large t : 0 < t -> 1 < gain t /\ t < gain t.
Proof. pose proof (gain_sqr t). assert (0 <= gain t) by apply sqrt_pos. nra. Qed.

Lemma euler_expands l θ u r : 0 <= l -> 0 <= r -> (0 < Cmod u -> r <= Rabs (rate θ u)) ->
  gain (l * r) * Cmod u <= Cmod (euler l θ u).
Proof.
  intros Hl Hr Hrate. apply le_of_sqr; [apply Cmod_ge_0 |].
  rewrite euler_sqr, Rpow_mult_distr, gain_sqr, Rmult_comm.
  destruct (Cmod_ge_0 u) as [Hu | <-]; [| lra].
  apply Rmult_le_compat_l; [nra |]. rewrite !Rpow_mult_distr, <- (pow2_abs (rate θ u)).
  apply Rplus_le_compat_l, Rmult_le_compat_l, pow_incr; auto using pow2_ge_0.
Qed.

Lemma euler_lengthens l θ u : Cmod u <= Cmod (euler l θ u).
Proof.
  apply le_of_sqr; [apply Cmod_ge_0 |]. rewrite euler_sqr.
  pose proof (pow2_ge_0 (Cmod u * (l * rate θ u))). lra.
Qed.

Lemma euler_size l θ u : 0 <= l -> Cmod (euler l θ u) <= Cmod u + l * Cmod (f θ u).
Proof.
  intros. apply Cmod_plus_le; [lra |]. rewrite !Cmod_mult, Cmod_Ci, Cmod_real by assumption. lra.
Qed.

Lemma euler_near_next l θ x n : constant_scheme l θ x ->
  Cmod (euler l θ (x n)) <= Cmod (x (S n)) + Cmod (defect l θ x O).
Proof.
  intros Hx. rewrite <- (defect_size l θ x n Hx).
  replace (euler l θ (x n)) with (x (S n) - defect l θ x n)%C by (unfold defect; ring).
  apply Cmod_minus_le; lra.
Qed.

(** For θ > 0, |u|^(−2θ) falls from infinity to 0, passing 1 at |u| = 1. *)
Lemma singular_factor_takes θ y : 0 < θ -> 0 < y -> exists x, 0 < x /\ Rpower x (-2 * θ) = y.
Proof.
  intros. exists (Rpower y (/ (-2 * θ))). split; [apply Rpower_gt_0 |].
  now rewrite Rpower_mult, Rinv_l, Rpower_1 by lra.
Qed.

Lemma singular_factor_falls θ x y : 0 < θ -> 0 < x < y -> Rpower y (-2 * θ) < Rpower x (-2 * θ).
Proof. intros Hθ [Hx Hxy]. apply exp_increasing. pose proof (ln_increasing x y Hx Hxy). nra. Qed.

Lemma rate_outside θ a u : 0 < θ -> 0 < a <= Cmod u -> 1 - Rpower a (-2 * θ) <= rate θ u < 1.
Proof.
  intros Hθ Ha. unfold rate. rewrite power_pos by lra.
  pose proof (Rpower_antitone _ _ (-2 * θ) ltac:(lra) Ha).
  pose proof (Rpower_gt_0 (Cmod u) (-2 * θ)). lra.
Qed.

Lemma rate_inside θ a u : 0 < θ -> 0 < Cmod u <= a -> Rpower a (-2 * θ) - 1 <= Rabs (rate θ u).
Proof.
  intros Hθ Ha. rewrite <- Rabs_Ropp. eapply Rle_trans; [| apply Rle_abs].
  unfold rate. rewrite power_pos by lra.
  pose proof (Rpower_antitone _ _ (-2 * θ) ltac:(lra) Ha). lra.
Qed.
