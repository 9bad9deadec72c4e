(** The component of any level along a mode. For θ = 0 it obeys the mode's recurrence. *)

From NLS Require Export ModeGrowth WeightedNorm.

Section Component.
  Variables J p q : nat.

  Definition shape j m := cos (INR j * (INR p * PI / INR J)) * cos (INR m * (INR q * PI / INR J)).
  Definition amplitude (X : level) : C :=
    (grid_sum J (fun j m => shape j m * fst (X j m)), grid_sum J (fun j m => shape j m * snd (X j m))).

  Lemma amplitude_same X Y : same J X Y -> amplitude X = amplitude Y.
  Proof. intros E. unfold amplitude. f_equal; apply grid_sum_ext; intros; now rewrite E. Qed.

  Lemma amplitude_plus X Y : amplitude (fun j m => X j m + Y j m)%C = (amplitude X + amplitude Y)%C.
  Proof.
    by_parts; symmetry; rewrite <- (Rmult_1_l (grid_sum J (fun j m => _ * _ (Y j m)))), <- grid_sum_linear;
      apply grid_sum_ext; intros; ring.
  Qed.

  Lemma amplitude_scale c X : amplitude (fun j m => c * X j m)%C = (c * amplitude X)%C.
  Proof.
    by_parts; unfold Rminus; rewrite ?Ropp_mult_distr_l, <- (grid_sum_scale J (fst c)), <- grid_sum_linear;
      apply grid_sum_ext; intros; ring.
  Qed.

  Hypothesis HJ : (1 <= J)%nat.

  Lemma amplitude_neighbours X :
    amplitude (neighbour_sum J X) = ((4 - eigenvalue J p - eigenvalue J q)%R * amplitude X)%C.
  Proof.
    assert (E : forall b, grid_sum J (fun j m => shape j m *
        (b (below j) m + b (above J j) m + b j (below m) + b j (above J m)))
      = (4 - eigenvalue J p - eigenvalue J q) * grid_sum J (fun j m => shape j m * b j m)).
    { intros b. rewrite (neighbours_adjoint J shape b HJ), <- grid_sum_scale. apply grid_sum_ext. intros j m _ _.
      assert (Hmove : forall x y z : R, x + y = z -> x = z - y) by (intros; lra). unfold shape.
      rewrite (Hmove _ _ _ (cosine_neighbours J p j HJ)), (Hmove _ _ _ (cosine_neighbours J q m HJ)). ring. }
    by_parts; [rewrite (E (fun j m => fst (X j m))) | rewrite (E (fun j m => snd (X j m)))]; ring.
  Qed.

  Lemma amplitude_laplacian h X : 0 < h -> amplitude (laplacian J h X) = (- mode_rate J h p q * amplitude X)%C.
  Proof.
    intros Hh. rewrite (amplitude_same _ (fun j m => (/ h ^ 2)%R * neighbour_sum J X j m + (-4 / h ^ 2)%R * X j m)%C)
      by (intros j m _ _; complex_field).
    rewrite amplitude_plus, !amplitude_scale, amplitude_neighbours. unfold mode_rate.
    generalize (amplitude X). intros. complex_field.
  Qed.

  Lemma amplitude_step h l w next now old : 0 < h -> 0 < l -> step J h l 0 w (constant 0) next now old ->
    characteristic (2 * l * mode_rate J h p q) w (amplitude next) (amplitude now) (amplitude old) = 0.
  Proof.
    intros Hh Hl Hstep. rewrite <- (Cmult_0_l (amplitude now)), <- amplitude_scale.
    rewrite (amplitude_same (fun j m => 0 * now j m)%C (fun j m => Ci * next j m + - Ci * old j m + (2 * l)%R *
      laplacian J h (fun j m => alpha w * next j m + beta w * now j m + gamma w * old j m) j m)%C).
    - rewrite !amplitude_plus, !amplitude_scale, amplitude_laplacian, !amplitude_plus, !amplitude_scale by assumption.
      unfold characteristic. rewrite !RtoC_mult. ring.
    - intros j m Hj Hm. transitivity ((2 * l)%R * constant 0 j m)%C; [unfold constant; ring |].
      rewrite <- (Hstep j m Hj Hm). unfold left_side, difference_form, f_hat. rewrite !f_linear_case.
      set (spread := laplacian _ _ _ _ _). clearbody spread. complex_field.
  Qed.

  Lemma amplitude_start l D X : amplitude (start l 0 (constant 0) X D) = (amplitude X - Ci * l * amplitude D)%C.
  Proof.
    rewrite (amplitude_same _ (fun j m => X j m + (- Ci * l) * D j m)%C), amplitude_plus, amplitude_scale; [ring |].
    intros j m _ _. unfold start, constant. rewrite f_linear_case. ring.
  Qed.

  Lemma amplitude_le X : Cmod (amplitude X) <= INR J ^ 2 * norm J X.
  Proof.
    set (z := amplitude X). pose proof (Cmod_ge_0 z). pose proof (norm_nonneg J X).
    assert (0 <= INR J ^ 2 * norm J X) by (apply Rmult_le_pos; nra).
    enough (Cmod z ^ 2 <= INR J * (INR J * (norm J X * Cmod z))) by nra.
    rewrite <- !line_sum_constant by assumption. change (line_sum J _) with (grid_sum J (fun _ _ => norm J X * Cmod z)).
    replace (Cmod z ^ 2) with (fst z * fst (amplitude X) + snd z * snd (amplitude X)) by (rewrite Cmod_sqr; fold z; ring).
    clearbody z. cbn [amplitude fst snd]. rewrite <- (grid_sum_scale J (fst z)), <- grid_sum_linear.
    apply grid_sum_le. intros j m Hj Hm.
    apply Rle_trans with (dot (shape j m * X j m)%C z); [unfold dot; simpl; lra |].
    eapply Rle_trans; [apply dot_le | apply Rmult_le_compat_r; [assumption |]].
    rewrite Cmod_mult, Cmod_R, <- (Rmult_1_l (norm J X)).
    apply Rmult_le_compat; auto using Rabs_pos, Cmod_ge_0, norm_ge.
    unfold shape. rewrite Rabs_mult, <- (Rmult_1_l 1).
    apply Rmult_le_compat; try apply Rabs_pos; apply Rabs_le, COS_bound.
  Qed.

  Lemma amplitude_mode : exists size, 1 / 4 <= size /\ forall c, amplitude (mode J p q c) = (size * c)%C.
  Proof.
    exists (mass J (mode J p q 1)). split.
    - pose proof (mode_norm_ge J p q 1) as H. rewrite Cmod_1 in H. pose proof (norm_le_mass J (mode J p q 1)). nra.
    - intros c. rewrite mass_as_sum, (grid_sum_ext J _ (fun j m => shape j m ^ 2))
        by (intros; rewrite Cmod_sqr; unfold shape; simpl; ring).
      apply injective_projections; cbn [amplitude fst snd Cmult RtoC];
        rewrite Rmult_0_l, ?Rminus_0_r, ?Rplus_0_r, Rmult_comm, <- grid_sum_scale;
        apply grid_sum_ext; intros; unfold shape; simpl; ring.
  Qed.

  (** Entry n is the amplitude of level n − 1. *)
  Lemma amplitude_run h l w before U : 0 < h -> 0 < l -> run_from J h l 0 w before U ->
    let x n := amplitude (previous before U n) in
    forall n, characteristic (2 * l * mode_rate J h p q) (w n) (x (S (S n))) (x (S n)) (x n) = 0.
  Proof. intros Hh Hl Hrun x n. now apply amplitude_step, Hrun. Qed.
End Component.

Lemma last_mode_rate J h : (1 <= J)%nat -> mode_rate J h J 0 = 4 / h ^ 2.
Proof.
  intros HJ. assert (0 < INR J) by (apply lt_0_INR; lia). unfold mode_rate, eigenvalue.
  replace (INR J * PI / INR J) with PI by (field; lra).
  replace (INR 0 * PI / INR J) with 0 by (simpl; field; lra). rewrite cos_PI, cos_0. lra.
Qed.

Lemma run_exists J h l θ w before initial : valid_grid J h l -> (forall n, nonnegative (w n)) ->
  exists U, U O = initial /\ run_from J h l θ w before U.
Proof.
  intros. apply (sequence_of_steps (fun n => step J h l θ (w n) (constant 0))). intros. now apply step_solve.
Qed.
