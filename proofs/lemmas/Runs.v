(** Steps and runs exist, and are unique. *)

From NLS Require Export Solve StepBounds.

Lemma step_solve J h l θ w g now old :
  valid_grid J h l -> nonnegative w -> {next | step J h l θ w g next now old}.
Proof.
  intros Hgrid [Hα _]. set (σ := sigma h l).
  destruct (L_A_solve J σ (alpha w) (proj1 Hgrid) (Rlt_le _ _ (sigma_pos J h l Hgrid)) Hα
    (fun j m => 2 * l * (g j m - f_hat θ now old j m)
                - L_B J σ (beta w) now j m - L_C J σ (gamma w) old j m)%C) as [next Hnext].
  exists next. apply step_iff_residual; [assumption |]. intros j m Hj Hm.
  unfold residual, constant. fold σ. rewrite matrix_form_terms, Hnext by assumption. ring.
Qed.

Lemma distance_of_same J X Y : same J X Y -> norm J (difference X Y) <= 0.
Proof.
  intros E. apply norm_le. intros j m Hj Hm. unfold difference, Cminus.
  rewrite E, Cplus_opp_r, Cmod_0 by assumption. lra.
Qed.

(** The propagation inequality with every error zero. *)
Lemma step_unique J h l θ w g U2 U1 U0 V2 V1 V0 : valid_grid J h l -> nonnegative w ->
  step J h l θ w g U2 U1 U0 -> step J h l θ w g V2 V1 V0 ->
  same J U1 V1 -> same J U0 V0 -> same J U2 V2.
Proof.
  intros Hgrid Hw HU HV E1 E0 j m Hj Hm.
  apply eq_of_Cminus, (zero_of_norm J (difference U2 V2)); try assumption.
  eapply Rle_trans; [apply (propagation J h l θ w g U2 U1 U0 V2 V1 V0 0 0 0 0 0) | lra];
    auto using distance_of_same.
  - apply step_iff_residual in HV; [| assumption].
    rewrite (norm_same _ _ _ HV), norm_constant, Cmod_0. lra.
  - apply distance_of_same. intros ? ? ? ?. unfold f_of. now rewrite E1.
  - apply distance_of_same. intros ? ? ? ?. unfold f_of. now rewrite E0.
Qed.

Lemma step_exists J h l θ w g now old : valid_grid J h l -> nonnegative w ->
  exists next, step J h l θ w g next now old.
Proof. intros Hgrid Hw. destruct (step_solve J h l θ w g now old Hgrid Hw). eauto. Qed.

Lemma L_A_injective J σ α X Y : (1 <= J)%nat -> 0 <= σ -> 0 <= α ->
  same J (L_A J σ α X) (L_A J σ α Y) -> same J X Y.
Proof.
  intros HJ Hσ Hα E j m Hj Hm. apply eq_of_Cminus, (zero_of_norm J (difference X Y)); try assumption.
  eapply Rle_trans; [now apply (solve_error J σ α X Y (L_A J σ α X)) |].
  pose proof (distance_of_same _ _ _ E). pose proof (K_range σ α Hσ Hα). nra.
Qed.

(** The sequence x₀, x₁, … with xₙ₊₂ = advance n xₙ₊₁ xₙ. *)
Lemma two_step_sequence {A} (advance : nat -> A -> A -> A) x0 x1 :
  exists x, x O = x0 /\ x 1%nat = x1 /\ forall n, x (S (S n)) = advance n (x (S n)) (x n).
Proof.
  set (pair := fix pair n := match n with
    | O => (x0, x1) | S k => (snd (pair k), advance k (snd (pair k)) (fst (pair k))) end).
  now exists (fun n => fst (pair n)).
Qed.

Lemma sequence_of_steps (P : nat -> level -> level -> level -> Prop) before initial :
  (forall n now old, {next | P n next now old}) ->
  exists U, U O = initial /\ forall n, P n (U (S n)) (U n) (previous before U n).
Proof.
  intros solve.
  destruct (two_step_sequence (fun n now old => proj1_sig (solve n now old)) before initial)
    as (x & H0 & H1 & Hx).
  exists (fun n => x (S n)). split; [assumption |]. intros n.
  replace (previous _ _ n) with (x n) by now destruct n. rewrite Hx. apply proj2_sig.
Qed.

Lemma forced_run_exists J h l θ w g D initial : valid_grid J h l -> (forall n, nonnegative (w n)) ->
  exists U, forced_run J h l θ w g D initial U.
Proof. intros. apply (sequence_of_steps (fun n => step J h l θ (w n) (g n))). intros. now apply step_solve. Qed.

Lemma run_unique J h l θ w before before' U V : valid_grid J h l -> (forall n, nonnegative (w n)) ->
  run_from J h l θ w before U -> run_from J h l θ w before' V ->
  same J before before' -> same J (U O) (V O) -> forall n, same J (U n) (V n).
Proof.
  intros Hgrid Hw HU HV Hbefore H0.
  enough (H : forall n, same J (U n) (V n) /\ same J (previous before U n) (previous before' V n))
    by apply H.
  induction n as [| n [Hnow Hold]]; split; try assumption.
  now apply (step_unique _ _ _ _ _ _ _ _ _ _ _ _ Hgrid (Hw n) (HU n) (HV n)).
Qed.

Lemma run_same_start J h l θ w (before before' : level) U :
  (forall j m, before' j m = before j m) -> run_from J h l θ w before U -> run_from J h l θ w before' U.
Proof.
  intros E Hrun [| n]; [| apply Hrun]. intros j m Hj Hm. rewrite <- (Hrun O j m Hj Hm).
  unfold left_side, difference_form, laplacian, f_hat, previous. now rewrite !E.
Qed.
