(** The nine cases, the matrix form and the difference equation are one five-point formula. *)

From NLS Require Export MaxNorm Nonlinearity.

Definition neighbour_sum J (X : level) : level := fun j m =>
  (X (below j) m + X (above J j) m + X j (below m) + X j (above J m))%C.
Definition five_point J (d : C) (e : R) (X : level) : level :=
  fun j m => (d * X j m + e * neighbour_sum J X j m)%C.

Lemma below_le J j : (1 <= J)%nat -> (j <= J)%nat -> (below j <= J)%nat.
Proof. intros. unfold below. index_cases; lia. Qed.

Lemma above_le J j : (j <= J)%nat -> (above J j <= J)%nat.
Proof. intros. unfold above. index_cases; lia. Qed.

#[export] Hint Resolve below_le above_le : core.

Lemma sum_upto_ext n a b : (forall k, (k <= n)%nat -> a k = b k) -> sum_upto n a = sum_upto n b.
Proof. induction n; intros E; simpl; rewrite E, ?IHn; auto. Qed.

Lemma sum_upto_plus n a b : sum_upto n (fun k => a k + b k)%C = (sum_upto n a + sum_upto n b)%C.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.

Definition only (j : nat) (a : nat -> C) (k : nat) : C := if (k =? j)%nat then a k else 0.

Lemma sum_only_beyond n j a : (n < j)%nat -> sum_upto n (only j a) = 0.
Proof.
  induction n; intros; cbn [sum_upto]; rewrite ?IHn by lia; unfold only; index_cases; ring.
Qed.

Lemma sum_only n j a : (j <= n)%nat -> sum_upto n (only j a) = a j.
Proof.
  induction 1 as [| n Hn IH]; [destruct j; [reflexivity |] |]; cbn [sum_upto];
    rewrite ?IH, ?sum_only_beyond by lia; unfold only; index_cases; ring.
Qed.

Lemma tridiagonal_row J W x j : (1 <= J)%nat -> (j <= J)%nat ->
  sum_upto J (fun k => to_matrix J W j k * x k)%C
  = (diagonal W * x j + beside W * x (below j) + beside W * x (above J j))%C.
Proof.
  intros HJ Hj.
  rewrite (sum_upto_ext J _ (fun k => only j (fun k => diagonal W * x k) k
    + only (below j) (fun k => beside W * x k) k + only (above J j) (fun k => beside W * x k) k)%C).
  - rewrite !sum_upto_plus, !sum_only; auto.
  - intros k Hk. unfold to_matrix, only, below, above.
    destruct (Nat.eqb_spec j 0), (Nat.eqb_spec j J); index_cases; complex_ring.
Qed.

Lemma lyapunov_at J W X j m : (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  lyapunov J (to_matrix J W) X j m = (2 * diagonal W * X j m + beside W * neighbour_sum J X j m)%C.
Proof.
  intros. unfold lyapunov, neighbour_sum.
  rewrite (sum_upto_ext J (fun k => X j k * _)%C (fun k => to_matrix J W m k * X j k)%C)
    by (intros; ring).
  rewrite !tridiagonal_row by assumption. complex_ring.
Qed.

Lemma nine_cases_at J W X j m : (1 <= J)%nat ->
  nine_cases J W X j m = (2 * diagonal W * X j m + beside W * neighbour_sum J X j m)%C.
Proof.
  intros. unfold nine_cases, terms, case_of, neighbour_sum, below, above.
  index_cases; subst; cbn [Nat.add List.fold_left]; complex_ring.
Qed.

Lemma stencil_with_matrix J matrices next now old : (1 <= J)%nat ->
  same J (stencil_with J matrices next now old) (matrix_form_with J matrices next now old).
Proof.
  intros HJ j m Hj Hm. destruct matrices as [[a b] c]. unfold stencil_with, matrix_form_with.
  now rewrite !nine_cases_at, !lyapunov_at.
Qed.

Section Operators.
  Variables (J : nat) (σ weight : R) (X : level).
  Hypothesis HJ : (1 <= J)%nat.
  Let a := σ * weight.

  Lemma L_A_five_point : same J (L_A J σ weight X) (five_point J (- (4 * a), 1) a X).
  Proof. intros j m ? ?. unfold L_A, a. rewrite lyapunov_at by assumption. complex_field. Qed.

  Lemma L_B_five_point : same J (L_B J σ weight X) (five_point J (- (4 * a), 0) a X).
  Proof. intros j m ? ?. unfold L_B, a. rewrite lyapunov_at by assumption. complex_field. Qed.

  Lemma L_C_five_point : same J (L_C J σ weight X) (five_point J (- (4 * a), -1) a X).
  Proof. intros j m ? ?. unfold L_C, a. rewrite lyapunov_at by assumption. complex_field. Qed.
End Operators.

Lemma sigma_pos J h l : valid_grid J h l -> 0 < sigma h l.
Proof. intros (_ & ? & ?). apply Rdiv_lt_0_compat; nra. Qed.

Lemma matrix_form_terms J σ w next now old j m : matrix_form J σ w next now old j m =
  (L_A J σ (alpha w) next j m + L_B J σ (beta w) now j m + L_C J σ (gamma w) old j m)%C.
Proof. reflexivity. Qed.

Lemma residual_difference_form J h l θ w g next now old : valid_grid J h l ->
  same J (residual J h l θ w g next now old)
         (fun j m => 2 * l * (left_side J h l θ w next now old j m - g j m))%C.
Proof.
  intros (HJ & Hh & Hl) j m Hj Hm. unfold residual, left_side, difference_form.
  rewrite matrix_form_terms, L_A_five_point, L_B_five_point, L_C_five_point by assumption.
  generalize (f_hat θ now old j m). intros F. unfold sigma. complex_field.
Qed.

Lemma step_iff_residual J h l θ w g next now old : valid_grid J h l ->
  step J h l θ w g next now old <-> same J (residual J h l θ w g next now old) (constant 0).
Proof.
  intros Hgrid. split; intros H j m Hj Hm; specialize (H j m Hj Hm).
  - rewrite residual_difference_form, H by assumption. unfold constant. ring.
  - rewrite residual_difference_form in H by assumption.
    apply eq_of_Cminus. destruct Hgrid as (_ & _ & Hl).
    set (gap := (_ - _)%C) in *. clearbody gap.
    injection H as Hre Him. by_parts; nra.
Qed.

Lemma step_iff_next_level J h l θ w g next now old : valid_grid J h l ->
  step J h l θ w g next now old <->
  next_level J (operators (sigma h l) w) (fun j m => 2 * l * (g j m - f_hat θ now old j m))%C next now old.
Proof.
  intros Hgrid. rewrite step_iff_residual by assumption. unfold residual, matrix_form, constant.
  split; intros H j m Hj Hm; specialize (H j m Hj Hm); cbv beta in *;
    rewrite (stencil_with_matrix J _ next now old (proj1 Hgrid) j m Hj Hm) in *.
  - apply eq_of_Cminus. rewrite <- H. ring.
  - rewrite H. ring.
Qed.

Lemma split_step_iff_next_level J h l θ g next now old : (1 <= J)%nat ->
  split_step J h l θ g next old <-> exists V,
    next_level J (operators (sigma h l) midpoint) (fun j m => 2 * l * g j m)%C V now (flow_of l θ old) /\
    same J next (flow_of l θ V).
Proof.
  intros HJ. assert (E : forall V W, same J (stencil_with J (operators (sigma h l) midpoint) V now W)
    (fun j m => L_A J (sigma h l) (1 / 2) V j m + L_C J (sigma h l) (1 / 2) W j m)%C).
  { intros V W j m Hj Hm. rewrite stencil_with_matrix by assumption. etransitivity; [apply matrix_form_terms |].
    cbn [midpoint alpha beta gamma]. rewrite L_B_five_point by assumption. complex_ring. }
  split; intros (V & HV & Hnext); exists V; (split; [| assumption]); intros j m Hj Hm; specialize (HV j m Hj Hm).
  - rewrite E by assumption. now apply eq_of_Cminus.
  - rewrite E in HV by assumption. rewrite HV. unfold constant. ring.
Qed.

Lemma printed_form_gap J σ w next now old : (1 <= J)%nat ->
  same J (difference (printed_form J σ w next now old) (matrix_form J σ w next now old))
         (fun j m => 4 * psi σ (gamma w) * old j m)%C.
Proof.
  intros HJ j m Hj Hm. unfold difference, printed_form, matrix_form, matrix_form_with, as_read, operators.
  rewrite !lyapunov_at by assumption. unfold matrix_C. generalize (psi σ (gamma w)). intros. complex_ring.
Qed.

Lemma printed_stencil_gap J σ w next now old : (1 <= J)%nat ->
  same J (difference (printed_stencil J σ w next now old) (matrix_form J σ w next now old))
         (fun j m => 4 * psi σ (gamma w) * old j m)%C.
Proof.
  intros HJ j m Hj Hm. rewrite <- (printed_form_gap J σ w next now old) by assumption.
  unfold difference, printed_stencil. now rewrite stencil_with_matrix.
Qed.

(** u = 1 is a steady state of the equation and of the scheme. *)
Lemma steady_step J h l θ w : step J h l θ w (constant 0) (constant 1) (constant 1) (constant 1).
Proof.
  intros j m _ _. unfold left_side, difference_form, f_hat, laplacian, constant. rewrite f_one.
  by_parts; unfold Rdiv; ring.
Qed.

Lemma steady_matrix_form c J σ α β j m :
  (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  (matrix_form_with J (matrix_A σ α, matrix_B σ β, c) (constant 1) (constant 1) (constant 1) j m
   = Ci + 2 * diagonal c + 4 * beside c)%C.
Proof. intros. unfold matrix_form_with. rewrite !lyapunov_at by assumption. complex_field. Qed.

Lemma printed_form_misses_steady J h l θ w j m :
  (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  let one := constant 1 in
  step J h l θ w (constant 0) one one one /\
  (printed_form J (sigma h l) w one one one j m + 2 * l * f_hat θ one one j m)%C <> 0.
Proof.
  intros HJ Hj Hm one. split; [apply steady_step |]. unfold printed_form, as_read, operators, f_hat, one.
  rewrite steady_matrix_form by assumption. unfold constant. rewrite f_one.
  intros E%(f_equal snd). simpl in E. field_simplify in E. lra.
Qed.

Lemma gathered_form_iff J σ w : (1 <= J)%nat -> 0 < σ ->
  (forall next now old, same J (gathered_form J σ w next now old) (matrix_form J σ w next now old))
  <-> alpha w = gamma w.
Proof.
  intros HJ Hσ. unfold gathered_form, matrix_form, as_read, operators, matrix_C. split; [| now intros ->].
  intros E. specialize (E (constant 1) (constant 1) (constant 1) O O ltac:(lia) ltac:(lia)).
  rewrite !steady_matrix_form in E by lia.
  generalize dependent (psi σ (gamma w)). intros ψ E%(f_equal fst). simpl in E. nra.
Qed.
