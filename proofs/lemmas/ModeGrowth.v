(** For θ = 0 and constant γ > α, every non-constant mode grows without bound. *)

From NLS Require Export Runs.

Lemma cosine_neighbours J p j : (1 <= J)%nat ->
  let a := INR p * PI / INR J in
  cos (INR (below j) * a) + cos (INR (above J j) * a) = (2 - eigenvalue J p) * cos (INR j * a).
Proof.
  intros HJ a. unfold eigenvalue. fold a.
  assert (Hend : sin (INR J * a) = 0).
  { apply sin_eq_0_1. exists (Z.of_nat p). rewrite <- INR_IZR_INZ. unfold a. field.
    apply not_0_INR. lia. }
  unfold below, above. index_cases; subst; rewrite ?minus_INR, ?plus_INR by lia;
    cbn [INR]; rewrite ?Rmult_minus_distr_r, ?Rmult_plus_distr_r, ?Rmult_0_l, !Rmult_1_l,
      ?cos_minus, ?cos_plus, ?Hend, ?cos_0, ?sin_0; ring.
Qed.

Lemma eigenvalue_nonneg J p : 0 <= eigenvalue J p.
Proof. unfold eigenvalue. pose proof (COS_bound (INR p * PI / INR J)). lra. Qed.

Lemma eigenvalue_pos J p : (1 <= p <= J)%nat -> 0 < eigenvalue J p.
Proof.
  intros [Hp%le_INR HJ%le_INR]. simpl in Hp. pose proof PI_RGT_0.
  assert (0 < INR p * PI / INR J) by (apply Rdiv_lt_0_compat; nra).
  assert (INR p * PI / INR J <= PI) by (apply Rcomplements.Rle_div_l; nra).
  pose proof (cos_decreasing_1 0 (INR p * PI / INR J)) as Hcos. rewrite cos_0 in Hcos.
  unfold eigenvalue. lra.
Qed.

Lemma laplacian_mode J h p q c j m : (1 <= J)%nat -> 0 < h ->
  laplacian J h (mode J p q c) j m = (- mode_rate J h p q * mode J p q c j m)%C.
Proof.
  intros HJ Hh. unfold laplacian, mode, mode_rate.
  pose proof (cosine_neighbours J p j HJ) as Hp. pose proof (cosine_neighbours J q m HJ) as Hq.
  assert (Hmove : forall x y z : R, x + y = z -> x = z - y) by (intros; lra).
  rewrite (Hmove _ _ _ Hp), (Hmove _ _ _ Hq). complex_field.
Qed.

Lemma mode_norm_ge J p q c : Cmod c <= norm J (mode J p q c).
Proof.
  eapply Rle_trans; [| apply (norm_ge J _ O O); lia]. right. f_equal.
  unfold mode. cbn [INR]. rewrite !Rmult_0_l, cos_0. complex_ring.
Qed.

(** The recurrence of a mode's amplitude, with s = 2lμ. *)
Definition characteristic (s : R) w (next now old : C) : C :=
  ((Ci - s * alpha w) * next - s * beta w * now - (Ci + s * gamma w) * old)%C.

Lemma mode_step J h l w p q next now old : valid_grid J h l ->
  characteristic (2 * l * mode_rate J h p q) w next now old = 0 ->
  step J h l 0 w (constant 0) (mode J p q next) (mode J p q now) (mode J p q old).
Proof.
  intros (HJ & Hh & Hl) Hzero j m _ _. unfold left_side, difference_form, f_hat. rewrite !f_linear_case.
  replace (laplacian _ _ _ j m) with
    (laplacian J h (mode J p q (alpha w * next + beta w * now + gamma w * old)%C) j m)
    by (unfold laplacian, mode, Cdiv; ring).
  rewrite laplacian_mode by assumption.
  transitivity (mode J p q (characteristic (2 * l * mode_rate J h p q) w next now old) j m
                / (2 * l)%R)%C.
  - complex_field.
  - rewrite Hzero. complex_field.
Qed.

Section Amplitude.
  Variables (s : R) (w : triple).
  Hypotheses (Hs : 0 < s) (Hw : barycentric w) (Hunstable : alpha w < gamma w).

  Let leading := (Ci - s * alpha w)%C.
  Let trailing := (Ci + s * gamma w)%C.

  Let leading_nonzero : leading <> 0.
  Proof. intros E%(f_equal snd). simpl in E. lra. Qed.

  Lemma amplitudes_exist x0 x1 : exists x, x O = x0 /\ x 1%nat = x1 /\
    forall n, characteristic s w (x (S (S n))) (x (S n)) (x n) = 0.
  Proof.
    destruct (two_step_sequence
      (fun _ now old => (s * beta w * now + trailing * old) / leading)%C x0 x1) as (x & ? & ? & Hx).
    exists x. repeat split; try assumption. intros n. rewrite Hx. unfold characteristic.
    fold leading trailing. now field.
  Qed.

  (** A start whose ratio is 1 + iτ never lies on one root of the recurrence. *)
  Lemma start_is_no_root (τ : R) : let z := (1 + Ci * τ)%C in characteristic s w 1 z (z * z)%C <> 0.
  Proof.
    destruct Hw as ((Hα & Hβ & Hγ) & Hsum). intros z [= Hre Him].
    replace (beta w) with (1 - alpha w - gamma w) in * by lra.
    assert (Hreal : 2 * τ - s + s * gamma w * τ ^ 2 = 0) by lra.
    assert (Himaginary : τ * (τ - s * (1 + gamma w - alpha w)) = 0) by lra.
    clear Hre Him. apply Rmult_integral in Himaginary as [-> | Hτ]; [lra |].
    assert (0 <= s * gamma w * τ ^ 2) by (apply Rmult_le_pos; nra). nra.
  Qed.

  Variable x : nat -> C.
  Hypothesis Hx : forall n, characteristic s w (x (S (S n))) (x (S n)) (x n) = 0.

  Let casoratian n := (x (S (S n)) * x n - x (S n) * x (S n))%C.

  Lemma casoratian_step n : (leading * casoratian (S n) = - (trailing * casoratian n))%C.
  Proof.
    apply eq_of_Cminus.
    transitivity (characteristic s w (x (S (S (S n)))) (x (S (S n))) (x (S n)) * x (S n)
                  - characteristic s w (x (S (S n))) (x (S n)) (x n) * x (S (S n)))%C.
    - unfold characteristic, casoratian, leading, trailing. ring.
    - rewrite !Hx. ring.
  Qed.

  Lemma casoratian_start (c : C) (τ : R) :
    c <> 0 -> x O = ((1 + Ci * τ) * c)%C -> x 1%nat = c -> casoratian O <> 0.
  Proof.
    intros Hc H0 H1 Hzero.
    apply (Cmult_neq_0 _ _ (start_is_no_root τ) (Cmult_neq_0 _ _ Hc Hc)).
    transitivity (characteristic s w (x 2%nat) (x 1%nat) (x O) * x O - leading * casoratian O)%C.
    - unfold characteristic, casoratian, leading. rewrite H0, H1. ring.
    - rewrite Hx, Hzero. ring.
  Qed.

  Lemma casoratian_unbounded : casoratian O <> 0 -> forall M, exists n, M < Cmod (casoratian (S n)).
  Proof.
    intros Hstart%Cmod_gt_0. pose proof (proj1 (Cmod_gt_0 _) leading_nonzero) as Hleading.
    assert (Hratio : 1 < Cmod trailing / Cmod leading).
    { apply Rcomplements.Rlt_div_r; [assumption |]. rewrite Rmult_1_l.
      destruct Hw as ((Hα & _) & _). assert (0 <= s * alpha w < s * gamma w) by nra.
      apply sqrt_lt_1_alt. simpl. nra. }
    assert (Hstep : forall n,
      Cmod (casoratian (S n)) = Cmod trailing / Cmod leading * Cmod (casoratian n)).
    { intros n. pose proof (f_equal Cmod (casoratian_step n)) as E.
      rewrite Cmod_opp, !Cmod_mult in E. field_simplify_eq; lra. }
    apply (geometric_growth _ _ Hratio); [rewrite Hstep; nra | intros n; rewrite (Hstep (S n)); lra].
  Qed.

  Lemma amplitude_unbounded : casoratian O <> 0 -> forall M, exists n, M < Cmod (x (S n)).
  Proof.
    intros Hstart M. destruct (exceeds_or_stays (fun n => Cmod (x (S n))) M) as [| Hstays]; [easy |].
    destruct (casoratian_unbounded Hstart (M * M + M * M)) as [n Hn].
    apply Rlt_not_le in Hn as []. apply Cmod_minus_le; rewrite Cmod_mult;
      apply Rmult_le_compat; auto using Cmod_ge_0.
  Qed.
End Amplitude.

Section Growth.
  Variables (J : nat) (h l : R) (w : triple) (p q : nat) (c : C).
  Hypotheses (Hgrid : valid_grid J h l) (Hw : barycentric w) (Hunstable : alpha w < gamma w).
  Hypotheses (Hp : (p <= J)%nat) (Hq : (q <= J)%nat) (Hvarying : (1 <= p + q)%nat) (Hc : c <> 0).

  Lemma mode_rate_pos : 0 < 2 * l * mode_rate J h p q.
  Proof.
    destruct Hgrid as (_ & ? & ?). apply Rmult_lt_0_compat, Rdiv_lt_0_compat; try nra.
    pose proof (eigenvalue_nonneg J p). pose proof (eigenvalue_nonneg J q).
    destruct p as [| k]; [pose proof (eigenvalue_pos J q ltac:(lia))
                         | pose proof (eigenvalue_pos J (S k) ltac:(lia))]; lra.
  Qed.

  Lemma mode_grows (τ : R) : exists U, U O = mode J p q c /\
    run_from J h l 0 (fun _ => w) (mode J p q ((1 + Ci * τ) * c)%C) U /\ unbounded J U.
  Proof.
    destruct (amplitudes_exist (2 * l * mode_rate J h p q) w ((1 + Ci * τ) * c)%C c)
      as (x & H0 & H1 & Hx).
    exists (fun n => mode J p q (x (S n))). split; [now rewrite H1 | split].
    - rewrite <- H0. intros [| n]; now apply mode_step.
    - intros M. destruct (amplitude_unbounded _ w mode_rate_pos Hw Hunstable x Hx) with (M := M)
        as [n Hn]; [now apply (casoratian_start _ w mode_rate_pos Hw Hunstable x Hx c τ) |].
      exists n. eapply Rlt_le_trans; [exact Hn | apply mode_norm_ge].
  Qed.

  Lemma mode_grows_taylor :
    exists U, run J h l 0 (fun _ => w) no_source (mode J p q c) U /\ unbounded J U.
  Proof.
    destruct (mode_grows (l * mode_rate J h p q)) as (U & H0 & Hrun & Hunbounded).
    exists U. repeat split; try assumption. revert Hrun. apply run_same_start. intros j m.
    unfold start. rewrite laplacian_mode, f_linear_case by apply Hgrid. complex_ring.
  Qed.

  Lemma mode_grows_analytic (μ : R) :
    exists U, analytic_run J h l 0 (fun _ => w) (mode J p q (- μ * c)%C) (mode J p q c) U /\ unbounded J U.
  Proof.
    destruct (mode_grows (l * μ)) as (U & H0 & Hrun & Hunbounded).
    exists U. repeat split; try assumption. revert Hrun. apply run_same_start. intros j m.
    unfold start. rewrite f_linear_case. complex_ring.
  Qed.
End Growth.
