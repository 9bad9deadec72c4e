(** The repaired scheme keeps the trapezoid-weighted mass. *)

From NLS Require Export Runs.

Definition line_sum J (a : nat -> R) := sum_f_R0 (fun j => trapezoid J j * a j) J.
Definition grid_sum J (a : nat -> nat -> R) := line_sum J (fun j => line_sum J (a j)).

Lemma trapezoid_range J j : 1 / 2 <= trapezoid J j <= 1.
Proof. unfold trapezoid. destruct (_ || _)%bool; lra. Qed.

Lemma line_sum_le J a b : (forall j, (j <= J)%nat -> a j <= b j) -> line_sum J a <= line_sum J b.
Proof.
  intros H. apply sum_Rle. intros j Hj%H. pose proof (trapezoid_range J j). nra.
Qed.

Lemma line_sum_ext J a b : (forall j, (j <= J)%nat -> a j = b j) -> line_sum J a = line_sum J b.
Proof. intros E. apply sum_eq. now intros j ->%E. Qed.

Lemma line_sum_linear J a c b :
  line_sum J (fun j => a j + c * b j) = line_sum J a + c * line_sum J b.
Proof. unfold line_sum. rewrite <- sum_scale, <- plus_sum. apply sum_eq. intros. ring. Qed.

Lemma grid_sum_ext J a b :
  (forall j m, (j <= J)%nat -> (m <= J)%nat -> a j m = b j m) -> grid_sum J a = grid_sum J b.
Proof. intros. do 2 (apply line_sum_ext; intros). auto. Qed.

Lemma grid_sum_linear J a c b :
  grid_sum J (fun j m => a j m + c * b j m) = grid_sum J a + c * grid_sum J b.
Proof. unfold grid_sum. rewrite <- line_sum_linear. apply line_sum_ext. intros. apply line_sum_linear. Qed.

Lemma sums_commute (a : nat -> nat -> R) n k :
  sum_f_R0 (fun j => sum_f_R0 (a j) k) n = sum_f_R0 (fun m => sum_f_R0 (fun j => a j m) n) k.
Proof. induction n; simpl; [reflexivity | now rewrite IHn, plus_sum]. Qed.

Lemma grid_sum_transpose J a : grid_sum J a = grid_sum J (fun m j => a j m).
Proof.
  unfold grid_sum, line_sum. erewrite sum_eq by (intros; now rewrite <- sum_scale).
  rewrite sums_commute. apply sum_eq. intros. rewrite <- sum_scale. apply sum_eq. intros. ring.
Qed.

Lemma line_sum_constant J c : (1 <= J)%nat -> line_sum J (fun _ => c) = INR J * c.
Proof.
  assert (Hpartial : forall n, (n < J)%nat ->
    sum_f_R0 (fun j => trapezoid J j * c) n = (INR n + 1 / 2) * c).
  { induction n; intros; cbn [sum_f_R0]; rewrite ?IHn, ?S_INR by lia;
      unfold trapezoid; index_cases; cbn [INR]; ring. }
  intros HJ. destruct J as [| n]; [lia |]. unfold line_sum. rewrite tech5, Hpartial, S_INR by lia.
  unfold trapezoid. index_cases. field.
Qed.

(** Summation by parts: each partial sum is the flux through its last edge. *)
Lemma fluxes_cancel J (z : nat -> C) : (1 <= J)%nat ->
  line_sum J (fun j => cross (z (below j) + z (above J j))%C (z j)) = 0.
Proof.
  assert (Hpartial : forall n, (n < J)%nat ->
    sum_f_R0 (fun j => trapezoid J j * cross (z (below j) + z (above J j))%C (z j)) n
    = cross (z (S n)) (z n)).
  { induction n; intros; cbn [sum_f_R0]; rewrite ?IHn by lia; unfold trapezoid, below, above;
      index_cases; rewrite ?Nat.add_1_r; unfold cross; simpl; rewrite ?Nat.sub_0_r; field. }
  intros HJ. destruct J as [| n]; [lia |]. unfold line_sum. rewrite tech5, Hpartial by lia.
  unfold trapezoid, below, above. index_cases. unfold cross. simpl. rewrite Nat.sub_0_r. field.
Qed.

Lemma neighbours_symmetric J Z : (1 <= J)%nat ->
  grid_sum J (fun j m => cross (neighbour_sum J Z j m) (Z j m)) = 0.
Proof.
  intros HJ.
  assert (Hrows : forall Y : level,
    grid_sum J (fun j m => cross (Y j (below m) + Y j (above J m))%C (Y j m)) = 0).
  { intros Y. unfold grid_sum. rewrite (line_sum_ext J _ (fun _ => 0)), line_sum_constant;
      [ring | assumption | intros j _; now apply (fluxes_cancel J (Y j))]. }
  rewrite (grid_sum_ext J _ (fun j m => cross (Z j (below m) + Z j (above J m))%C (Z j m)
    + 1 * cross (Z (below j) m + Z (above J j) m)%C (Z j m))) by (intros; unfold cross; simpl; ring).
  rewrite grid_sum_linear, Hrows, grid_sum_transpose, (Hrows (fun m j => Z j m)). ring.
Qed.

Lemma mass_as_sum J X : mass J X = grid_sum J (fun j m => Cmod (X j m) ^ 2).
Proof. reflexivity. Qed.

(** Multiply the step by the conjugate of V + W, and sum the imaginary parts. *)
Lemma linear_step_mass J σ α V W : (1 <= J)%nat ->
  same J (fun j m => L_A J σ α V j m + L_C J σ α W j m)%C (constant 0) -> mass J V = mass J W.
Proof.
  intros HJ Hstep. set (Z := fun j m => (V j m + W j m)%C). rewrite !mass_as_sum. symmetry.
  rewrite (grid_sum_ext J _ (fun j m => Cmod (V j m) ^ 2 + σ * α * cross (neighbour_sum J Z j m) (Z j m))).
  - rewrite grid_sum_linear, neighbours_symmetric by assumption. ring.
  - intros j m Hj Hm. pose proof (f_equal (fun u => cross u (Z j m)) (Hstep j m Hj Hm)) as E.
    cbv beta in E. rewrite L_A_five_point, L_C_five_point in E by assumption.
    rewrite !Cmod_sqr. unfold cross in *. simpl in *. lra.
Qed.

Lemma flow_mass J l θ X Y : same J Y (flow_of l θ X) -> mass J Y = mass J X.
Proof.
  intros E. rewrite !mass_as_sum. apply grid_sum_ext. intros. rewrite E by assumption. unfold flow_of, flow.
  now rewrite Cmod_mult, Cmod_cis, Rmult_1_r.
Qed.

Lemma split_step_mass J h l θ next old :
  (1 <= J)%nat -> split_step J h l θ (constant 0) next old -> mass J next = mass J old.
Proof.
  intros HJ (V & Hstep & Hnext).
  rewrite (flow_mass _ _ _ _ _ Hnext), (linear_step_mass J (sigma h l) (1 / 2) V (flow_of l θ old) HJ).
  - now apply (flow_mass J l θ).
  - intros j m Hj Hm. rewrite <- Hstep by assumption. unfold constant. ring.
Qed.

Lemma split_run_mass J h l θ before U : (1 <= J)%nat -> split_run J h l θ no_source before U ->
  forall n, mass J (U n) = if Nat.even n then mass J (U O) else mass J before.
Proof.
  intros HJ Hrun. apply Nat.pair_induction; [now intros ? ? -> | reflexivity | | intros n IH _];
    now rewrite (split_step_mass _ _ _ _ _ _ HJ (Hrun _)).
Qed.

Lemma term_le_sum (a : nat -> R) k n : (forall j, 0 <= a j) -> (k <= n)%nat -> a k <= sum_f_R0 a n.
Proof.
  intros Ha. induction 1 as [| n _ IH]; [destruct k |]; simpl;
    [| pose proof (cond_pos_sum a k Ha) | specialize (Ha (S n))]; lra.
Qed.

Lemma term_le_line_sum J a k : (forall j, 0 <= a j) -> (k <= J)%nat -> a k <= 2 * line_sum J a.
Proof.
  intros Ha Hk. assert (Hhalf : forall j, 0 <= a j <= 2 * (trapezoid J j * a j)).
  { intros j. specialize (Ha j). pose proof (trapezoid_range J j). nra. }
  eapply Rle_trans; [apply Hhalf |]. apply Rmult_le_compat_l; [lra |].
  apply (term_le_sum (fun j => trapezoid J j * a j)); [| assumption].
  intros j. specialize (Hhalf j). lra.
Qed.

Lemma norm_le_mass J X : norm J X ^ 2 <= 4 * mass J X.
Proof.
  destruct (norm_attained J X) as (j & m & Hj & Hm & ->).
  set (row := fun j => line_sum J (fun m => Cmod (X j m) ^ 2)).
  assert (Hrow : forall j, Cmod (X j m) ^ 2 <= 2 * row j).
  { intros k. apply (term_le_line_sum J (fun m => Cmod (X k m) ^ 2)); auto using pow2_ge_0. }
  enough (row j <= 2 * mass J X) by (specialize (Hrow j); lra).
  apply (term_le_line_sum J row); [| assumption]. intros k. specialize (Hrow k). nra.
Qed.

Lemma mass_le_norm J X : (1 <= J)%nat -> mass J X <= (INR J * norm J X) ^ 2.
Proof.
  intros HJ. apply Rle_trans with (grid_sum J (fun _ _ => norm J X ^ 2)).
  - rewrite mass_as_sum. do 2 (apply line_sum_le; intros). apply pow_incr. auto using Cmod_ge_0, norm_ge.
  - unfold grid_sum. rewrite !line_sum_constant by assumption. lra.
Qed.

Lemma split_run_bounded J h l θ before U : (1 <= J)%nat -> split_run J h l θ no_source before U ->
  forall n, norm J (U n) <= 2 * INR J * if Nat.even n then norm J (U O) else norm J before.
Proof.
  intros HJ Hrun n.
  assert (Hsame : forall X, mass J (U n) = mass J X -> norm J (U n) <= 2 * INR J * norm J X).
  { intros X E. pose proof (norm_le_mass J (U n)). pose proof (mass_le_norm J X HJ).
    pose proof (Rmult_le_pos _ _ (pos_INR J) (norm_nonneg J X)). apply le_of_sqr; lra. }
  pose proof (split_run_mass J h l θ before U HJ Hrun n). destruct (Nat.even n); auto.
Qed.

Lemma split_step_solve J h l θ g old : valid_grid J h l -> {next | split_step J h l θ g next old}.
Proof.
  intros Hgrid. pose proof (sigma_pos J h l Hgrid).
  destruct (L_A_solve J (sigma h l) (1 / 2) (proj1 Hgrid) ltac:(lra) ltac:(lra)
    (fun j m => 2 * l * g j m - L_C J (sigma h l) (1 / 2) (flow_of l θ old) j m)%C) as [V HV].
  exists (flow_of l θ V), V. split; [| easy]. intros j m Hj Hm. rewrite HV by assumption.
  unfold constant. ring.
Qed.

Lemma split_step_exists J h l θ g old :
  valid_grid J h l -> exists next, split_step J h l θ g next old.
Proof. intros Hgrid. destruct (split_step_solve J h l θ g old Hgrid). eauto. Qed.

Lemma split_step_unique J h l θ g next other old : valid_grid J h l ->
  split_step J h l θ g next old -> split_step J h l θ g other old -> same J next other.
Proof.
  intros Hgrid (V & HV & Hnext) (W & HW & Hother) j m Hj Hm. pose proof (sigma_pos J h l Hgrid).
  rewrite Hnext, Hother by assumption. unfold flow_of. enough (V j m = W j m) as -> by reflexivity.
  apply (L_A_injective J (sigma h l) (1 / 2)); try solve [assumption | apply Hgrid | lra].
  intros p q Hp Hq. apply eq_of_Cminus.
  transitivity (constant 0 p q - constant 0 p q)%C; [| ring].
  rewrite <- (HV p q Hp Hq) at 1. rewrite <- (HW p q Hp Hq). ring.
Qed.

Lemma split_run_exists J h l θ before initial : valid_grid J h l ->
  exists U, U O = initial /\ split_run J h l θ no_source before U.
Proof.
  intros. apply (sequence_of_steps (fun _ next _ old => split_step J h l θ (constant 0) next old)).
  intros. now apply split_step_solve.
Qed.

(** The same sum shows that L_A⁻¹ has weighted norm at most 1. *)
Lemma L_A_expands_mass J σ α X : (1 <= J)%nat -> mass J X <= mass J (L_A J σ α X).
Proof.
  intros HJ. rewrite !mass_as_sum.
  apply Rle_trans with
    (grid_sum J (fun j m => Cmod (X j m) ^ 2 + 2 * σ * α * cross (neighbour_sum J X j m) (X j m))).
  - rewrite grid_sum_linear, neighbours_symmetric by assumption. lra.
  - apply line_sum_le. intros j Hj. apply line_sum_le. intros m Hm.
    rewrite L_A_five_point by assumption.
    pose proof (pow2_ge_0 (Cmod (five_point J (- (4 * (σ * α)), 0) (σ * α) X j m))).
    rewrite !Cmod_sqr in *. unfold cross. simpl in *. lra.
Qed.
