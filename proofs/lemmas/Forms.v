(** The nine cases, the matrix form and the difference equation are one five-point formula. *)

From NLS Require Export MaxNorm Nonlinearity.

Definition neighbours J (X : level) : level := fun j m =>
  (X (below j) m + X (above J j) m + X j (below m) + X j (above J m))%C.
Definition five_point J (d : C) (e : R) (X : level) : level :=
  fun j m => (d * X j m + e * neighbours J X j m)%C.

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

Lemma tridiagonal_row J d e x j : (1 <= J)%nat -> (j <= J)%nat ->
  sum_upto J (fun k => tridiagonal J d e j k * x k)%C
  = (d * x j + e * x (below j) + e * x (above J j))%C.
Proof.
  intros HJ Hj.
  rewrite (sum_upto_ext J _ (fun k => only j (fun k => d * x k) k
    + only (below j) (fun k => e * x k) k + only (above J j) (fun k => e * x k) k)%C).
  - rewrite !sum_upto_plus, !sum_only; auto.
  - intros k Hk. unfold tridiagonal, only, below, above.
    destruct (Nat.eqb_spec j 0), (Nat.eqb_spec j J); index_cases; complex_ring.
Qed.

Lemma lyapunov_at J d e X j m : (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  lyapunov J (tridiagonal J d e) X j m = (2 * d * X j m + e * neighbours J X j m)%C.
Proof.
  intros. unfold lyapunov, neighbours.
  rewrite (sum_upto_ext J (fun k => X j k * _)%C (fun k => tridiagonal J d e m k * X j k)%C)
    by (intros; ring).
  rewrite !tridiagonal_row by assumption. complex_ring.
Qed.

Lemma nine_cases_at J d e X j m : (1 <= J)%nat ->
  nine_cases J d e X j m = (2 * d * X j m + e * neighbours J X j m)%C.
Proof.
  intros. unfold nine_cases, neighbours, below, above.
  index_cases; subst; cbn [Nat.add]; complex_ring.
Qed.

Lemma stencil_with_matrix diagonal J (σ : R) w next now old : (1 <= J)%nat ->
  same J (stencil_with diagonal J σ w next now old)
         (matrix_form_with diagonal (σ * gamma w)%C J σ w next now old).
Proof.
  intros HJ j m Hj Hm. unfold stencil_with, matrix_form_with, L_A, L_B.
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
         (fun j m => 2 * l * (difference_form J h l θ w next now old j m - g j m))%C.
Proof.
  intros (HJ & Hh & Hl) j m Hj Hm. unfold residual, difference_form.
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

Lemma printed_form_gap J σ w next now old : (1 <= J)%nat ->
  same J (difference (printed_form J σ w next now old) (matrix_form J σ w next now old))
         (fun j m => 4 * psi σ (gamma w) * old j m)%C.
Proof.
  intros HJ j m Hj Hm. unfold difference, printed_form, matrix_form, matrix_form_with.
  rewrite !lyapunov_at by assumption. generalize (psi σ (gamma w)). intros. complex_ring.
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
  intros j m _ _. unfold difference_form, f_hat, laplacian, constant. rewrite f_one.
  by_parts; unfold Rdiv; ring.
Qed.

Lemma steady_matrix_form diagonal beside J σ w j m :
  (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  (matrix_form_with diagonal beside J σ w (constant 1) (constant 1) (constant 1) j m
   = Ci + 2 * diagonal + 4 * beside)%C.
Proof.
  intros. unfold matrix_form_with, L_A, L_B. rewrite !lyapunov_at by assumption. complex_field.
Qed.

Lemma printed_form_misses_steady J h l θ w j m :
  (1 <= J)%nat -> (j <= J)%nat -> (m <= J)%nat ->
  let one := constant 1 in
  step J h l θ w (constant 0) one one one /\
  (printed_form J (sigma h l) w one one one j m + 2 * l * f_hat θ one one j m)%C <> 0.
Proof.
  intros HJ Hj Hm one. split; [apply steady_step |]. unfold printed_form, f_hat, one.
  rewrite steady_matrix_form by assumption. unfold constant. rewrite f_one.
  intros E%(f_equal snd). simpl in E. field_simplify in E. lra.
Qed.

Lemma gathered_form_iff J σ w : (1 <= J)%nat -> 0 < σ ->
  (forall next now old, same J (gathered_form J σ w next now old) (matrix_form J σ w next now old))
  <-> alpha w = gamma w.
Proof.
  intros HJ Hσ. unfold gathered_form, matrix_form. split; [| now intros ->].
  intros E. specialize (E (constant 1) (constant 1) (constant 1) O O ltac:(lia) ltac:(lia)).
  rewrite !steady_matrix_form in E by lia.
  generalize dependent (psi σ (gamma w)). intros ψ E%(f_equal fst). simpl in E. nra.
Qed.
