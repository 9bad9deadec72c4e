(** Derivatives of complex functions of a real variable, and Taylor's theorem. *)

From Coquelicot Require Import Hierarchy Derive AutoDerive.
From NLS Require Export Numbers.

Definition derivative_at (F : R -> C) (s : R) (slope : C) :=
  derivable_pt_lim (fun s => Re (F s)) s (Re slope) /\ derivable_pt_lim (fun s => Im (F s)) s (Im slope).

Lemma limit_ext (F G : R -> R) s a b :
  derivable_pt_lim F s a -> (forall s, F s = G s) -> a = b -> derivable_pt_lim G s b.
Proof. intros H%is_derive_Reals E <-. now apply is_derive_Reals, (is_derive_ext F). Qed.

Lemma derivative_ext F G s a b : derivative_at F s a -> (forall s, F s = G s) -> a = b -> derivative_at G s b.
Proof. intros [Hre Him] E <-. split; [apply (limit_ext _ _ _ _ _ Hre) | apply (limit_ext _ _ _ _ _ Him)]; intros; now rewrite <- ?E. Qed.

Lemma derivative_const c s : derivative_at (fun _ => c) s 0.
Proof. split; apply derivable_pt_lim_const. Qed.

Lemma derivative_real (F : R -> R) s a : derivable_pt_lim F s a -> derivative_at (fun s => RtoC (F s)) s (RtoC a).
Proof. split; [assumption | apply (derivable_pt_lim_const 0)]. Qed.

Lemma derivative_plus F G s a b :
  derivative_at F s a -> derivative_at G s b -> derivative_at (fun s => F s + G s)%C s (a + b)%C.
Proof. intros [? ?] [? ?]. split; now apply (derivable_pt_lim_plus (fun s => _ (F s)) (fun s => _ (G s))). Qed.

Lemma derivative_mult F G s a b :
  derivative_at F s a -> derivative_at G s b -> derivative_at (fun s => F s * G s)%C s (a * G s + F s * b)%C.
Proof.
  intros [F1 F2] [G1 G2]. pose proof (fun F G => derivable_pt_lim_mult F G s) as product. split.
  - eapply limit_ext; [apply (derivable_pt_lim_minus _ _ _ _ _ (product _ _ _ _ F1 G1) (product _ _ _ _ F2 G2)) | easy |].
    unfold Re, Im. simpl. ring.
  - eapply limit_ext; [apply (derivable_pt_lim_plus _ _ _ _ _ (product _ _ _ _ F1 G2) (product _ _ _ _ F2 G1)) | easy |].
    unfold Re, Im. simpl. ring.
Qed.

Lemma derivative_scale c F s a : derivative_at F s a -> derivative_at (fun s => c * F s)%C s (c * a)%C.
Proof.
  intros H. eapply derivative_ext; [apply (derivative_mult _ _ _ _ _ (derivative_const c s) H) | easy | cbv beta; ring].
Qed.

Lemma derivative_conj F s a : derivative_at F s a -> derivative_at (fun s => Cconj (F s)) s (Cconj a).
Proof. intros [? ?]. split; [assumption | now apply (derivable_pt_lim_opp (fun s => Im (F s)))]. Qed.

Lemma derivative_cis F s a : derivable_pt_lim F s a -> derivative_at (fun s => cis (F s)) s (Ci * a * cis (F s))%C.
Proof.
  intros H. split.
  - apply (limit_ext _ _ _ _ _ (derivable_pt_lim_comp F _ _ _ _ H (derivable_pt_lim_cos _))); [easy | simpl; ring].
  - apply (limit_ext _ _ _ _ _ (derivable_pt_lim_comp F _ _ _ _ H (derivable_pt_lim_sin _))); [easy | simpl; ring].
Qed.

Lemma derivative_of_zero (F : R -> C) s a : derivative_at F s a -> (forall s, F s = 0) -> a = 0.
Proof.
  intros H E. destruct (derivative_ext _ (fun _ => 0) _ _ _ H E eq_refl), (derivative_const 0 s).
  apply injective_projections; eapply uniqueness_limite; eassumption.
Qed.

(** * Taylor's theorem *)

(** Lagrange's remainder on [0, 1], by the mean value theorem. *)
Lemma lagrange (G : nat -> R -> R) n :
  (forall k τ, 0 <= τ <= 1 -> derivable_pt_lim (G k) τ (G (S k) τ)) ->
  exists τ, 0 <= τ <= 1 /\ G O 1 - sum_f_R0 (fun k => G k 0 / INR (fact k)) n = G (S n) τ / INR (fact (S n)).
Proof.
  intros HG. set (rest := _ - _).
  set (sum := fun n τ => sum_f_R0 (fun k => G k τ * ((1 - τ) ^ k / INR (fact k))) n).
  assert (Hpower : forall k c τ, derivable_pt_lim (fun τ => (1 - τ) ^ S k * c) τ (- INR (S k) * (1 - τ) ^ k * c)).
  { intros. generalize (S k) (eq_refl : pred (S k) = k). intros i <-. apply is_derive_Reals. auto_derive; trivial. unfold Rminus. ring. }
  assert (Hfact : forall k, INR (fact (S k)) = INR (S k) * INR (fact k)) by (intros; apply (mult_INR (S k))).
  assert (Hsum : forall k τ, 0 <= τ <= 1 -> derivable_pt_lim (sum k) τ (G (S k) τ * ((1 - τ) ^ k / INR (fact k)))).
  { intros k τ Hτ. induction k; [eapply limit_ext; [now apply (HG O) | intros; unfold sum | ]; simpl; field |].
    eapply limit_ext; [apply (derivable_pt_lim_plus _ _ _ _ _ IHk
      (derivable_pt_lim_mult _ _ _ _ _ (HG (S k) τ Hτ) (Hpower k (/ INR (fact (S k))) τ))) | easy |].
    rewrite Hfact. field. split; [apply INR_fact_neq_0 | now apply not_0_INR]. }
  destruct (MVT_cor2 (fun τ => sum n τ + (1 - τ) ^ S n * rest)
    (fun τ => G (S n) τ * ((1 - τ) ^ n / INR (fact n)) + - INR (S n) * (1 - τ) ^ n * rest) 0 1) as (τ & E & Hτ);
    [lra | intros; apply (derivable_pt_lim_plus (sum n)); auto |].
  exists τ. split; [lra |].
  assert (E1 : forall k, sum k 1 = G O 1) by (unfold sum; induction k; cbn [sum_f_R0]; rewrite ?IHk; simpl; lra).
  assert (E0 : sum n 0 = G O 1 - rest).
  { unfold rest, sum. rewrite (sum_eq _ (fun k => G k 0 / INR (fact k))); [ring |]. intros. rewrite Rminus_0_r, pow1. lra. }
  rewrite E1, E0, !Rminus_0_r, pow1, Rminus_eq_0, pow_i in E by lia.
  assert (0 < (1 - τ) ^ n) by (apply pow_lt; lra). pose proof (INR_fact_neq_0 n). pose proof (not_0_INR (S n) ltac:(lia)).
  apply Rmult_eq_reg_l with (INR (S n) * (1 - τ) ^ n); [| apply Rmult_integral_contrapositive; lra].
  transitivity (G (S n) τ * ((1 - τ) ^ n / INR (fact n))); [lra | rewrite Hfact; now field].
Qed.

(** Entry k + 1 is the derivative of entry k, from x to x + d. *)
Definition chain (F : nat -> R -> C) (x d : R) :=
  forall k τ, 0 <= τ <= 1 -> derivative_at (F k) (x + τ * d) (F (S k) (x + τ * d)).
Definition remainder (F : nat -> R -> C) n (x d : R) :=
  (F O (x + d)%R - sum_upto n (fun k => (d ^ k / INR (fact k))%R * F k x))%C.

(** Lagrange's remainder for the component along the remainder itself. *)
Lemma taylor_remainder F n x d M : chain F x d -> (forall τ, 0 <= τ <= 1 -> Cmod (F (S n) (x + τ * d)) <= M) ->
  Cmod (remainder F n x d) <= M * Rabs d ^ S n / INR (fact (S n)).
Proof.
  intros HF HM. remember (remainder F n x d) as z eqn:Ez.
  destruct (lagrange (fun k τ => dot ((d ^ k)%R * F k (x + τ * d)%R)%C z) n) as (τ & Hτ & E).
  { intros k τ Hτ. destruct (derivative_scale ((d ^ k)%R * Cconj z)%C _ _ _ (HF k τ Hτ)) as [H _].
    assert (Hline : derivable_pt_lim (fun τ => x + τ * d) τ d) by (apply is_derive_Reals; auto_derive; trivial; ring).
    apply (limit_ext _ _ _ _ _ (derivable_pt_lim_comp _ _ _ _ _ Hline H)); intros; unfold comp, dot; simpl; ring. }
  replace (_ - _) with (dot (remainder F n x d) z) in E.
  - rewrite <- Ez in E. pose proof (INR_fact_lt_0 (S n)). apply Rcomplements.Rle_div_r; [assumption |].
    pose proof (dot_le ((d ^ S n)%R * F (S n) (x + τ * d)%R)%C z) as Hdot. rewrite Cmod_mult, Cmod_R, <- RPow_abs in Hdot.
    apply (f_equal (fun y => y * INR (fact (S n)))) in E. unfold Rdiv in E. rewrite Rmult_assoc, Rinv_l in E by lra.
    replace (dot z z) with (Cmod z ^ 2) in E by (rewrite Cmod_sqr; unfold dot; ring).
    specialize (HM τ Hτ). pose proof (pow_le _ (S n) (Rabs_pos d)). pose proof (Cmod_ge_0 (F (S n) (x + τ * d))).
    apply Rle_trans with (Rabs d ^ S n * Cmod (F (S n) (x + τ * d))); [| nra].
    destruct (Cmod_ge_0 z) as [? | <-]; [apply Rmult_le_reg_r with (Cmod z); lra | nra].
  - unfold remainder. rewrite Rmult_1_l, Rmult_0_l, Rplus_0_r. clear. unfold dot. induction n; [simpl; field |].
    cbn [sum_upto sum_f_R0]. generalize (INR (fact (S n))). intros. simpl in *. lra.
Qed.

(** The usual case: the chain and the bound hold everywhere, and |d| = h. *)
Lemma taylor_everywhere F n x d h M : (forall k, derivative (F k) (F (S k))) -> (forall s, Cmod (F (S n) s) <= M) ->
  0 <= h -> d = h \/ d = - h -> Cmod (remainder F n x d) <= M * h ^ S n / INR (fact (S n)).
Proof.
  intros HF HM Hh Hd. replace h with (Rabs d) by (destruct Hd as [-> | ->]; now rewrite ?Rabs_Ropp, Rabs_pos_eq).
  apply taylor_remainder; [intros k τ _; apply HF | auto].
Qed.

(** * Estimates *)

Lemma bound_by w z a b : Cmod w <= a -> z = w -> a <= b -> Cmod z <= b.
Proof. intros ? -> ?. lra. Qed.

Lemma Cmod_Ci_le z a : Cmod z <= a -> Cmod (Ci * z)%C <= a.
Proof. now rewrite Cmod_mult, Cmod_Ci, Rmult_1_l. Qed.

Ltac nonneg := solve [lra | repeat first [lra | apply Rmult_le_pos | apply pow_le | left; apply Rinv_0_lt_compat; nra]].

(** Bounds a sum by the triangle inequality, from the bounds in the context. *)
Ltac triangle := match goal with
  | H : Cmod ?z <= _ |- Cmod ?z <= _ => exact H
  | H : bounded_to_order _ _ ?u |- Cmod (partial ?u _ _ _ _ _ _) <= _ => apply H; lia
  | |- Cmod (_ + _)%C <= _ => eapply Cmod_plus_le; triangle
  | |- Cmod (_ - _)%C <= _ => eapply Cmod_minus_le; triangle
  | |- Cmod (Ci * _)%C <= _ => eapply Cmod_Ci_le; triangle
  | |- Cmod (RtoC _ * _)%C <= _ => eapply Cmod_scale_le; [nonneg | triangle]
  end.

(** For the goal |z| ≤ b, leaves z = w and that the triangle inequality's bound on w is at most b. *)
Ltac estimate w := eapply (bound_by w); [triangle | |].

Ltac factorials := repeat match goal with |- context [INR (fact ?k)] =>
  let z := eval compute in (Z.of_nat (fact k)) in
  replace (INR (fact k)) with (IZR z) by (now rewrite INR_IZR_INZ) end.
Ltac open_remainders := unfold remainder; cbn [sum_upto]; factorials.

(** * Smooth functions *)

Section Smooth.
  Variable u : jet.
  Hypothesis Hu : smooth u.

  Lemma along_x a b c x y t : derivative_at (fun x => partial u a b c x y t) x (partial u (S a) b c x y t).
  Proof. apply (proj1 Hu a b c x y t). Qed.
  Lemma along_y a b c x y t : derivative_at (fun y => partial u a b c x y t) y (partial u a (S b) c x y t).
  Proof. apply (proj1 Hu a b c x y t). Qed.
  Lemma along_t a b c x y t : derivative_at (fun t => partial u a b c x y t) t (partial u a b (S c) x y t).
  Proof. apply (proj1 Hu a b c x y t). Qed.

  Definition in_time a b c x y : nat -> R -> C := fun k t => partial u a b (k + c) x y t.

  Lemma taylor_in_time order M a b c n x y t d l : bounded_to_order order M u -> (a + b + c + n < order)%nat ->
    0 <= l -> d = l \/ d = - l -> Cmod (remainder (in_time a b c x y) n t d) <= M * l ^ S n / INR (fact (S n)).
  Proof. intros HM ?. apply taylor_everywhere; [intros k s; apply along_t | intros; apply HM; lia]. Qed.

  (** What vanishes on an edge has derivatives along the edge that vanish too. *)
  Lemma flat_in_time a b edge z t c : flat 1 a b u -> edge = a \/ edge = b ->
    partial u 1 0 c edge z t = 0 /\ partial u 0 1 c z edge t = 0.
  Proof.
    intros Hflat Hedge. revert t. induction c; intros t; [now apply Hflat |].
    split; (eapply derivative_of_zero; [apply along_t | apply IHc]).
  Qed.

  Lemma flat_along_edge a b edge z t k : flat 1 a b u -> edge = a \/ edge = b -> partial u 1 k 0 edge z t = 0.
  Proof.
    intros Hflat Hedge. revert z. induction k; intros z; [now apply Hflat |].
    eapply derivative_of_zero; [apply along_y | apply IHk].
  Qed.
End Smooth.

Lemma bound_nonneg n M u : bounded_to_order n M u -> 0 <= M.
Proof. intros H. eapply Rle_trans; [apply Cmod_ge_0 | apply (H O O O 0 0 0); lia]. Qed.

(** * Waves *)

Lemma cos_turned x n : cos (x + INR (S n) * (PI / 2)) = - sin (x + INR n * (PI / 2)).
Proof. rewrite S_INR, Rmult_plus_distr_r, <- Rplus_assoc, Rmult_1_l, cos_plus, cos_PI2, sin_PI2. ring. Qed.

Lemma sin_turned x n : sin (x + INR (S n) * (PI / 2)) = cos (x + INR n * (PI / 2)).
Proof. rewrite S_INR, Rmult_plus_distr_r, <- Rplus_assoc, Rmult_1_l, sin_plus, cos_PI2, sin_PI2. ring. Qed.

(** Writes each derivative of a wave with the sines and cosines of kx and ωt alone. *)
Ltac open_wave := unfold value; cbn [partial wave]; unfold cis;
  repeat rewrite ?cos_turned, ?sin_turned; change (INR 0) with 0; rewrite ?(Rmult_0_l (PI / 2)), ?Rplus_0_r.

Lemma wave_bound A k ω L a b c x y t : 1 <= L -> Rabs k <= L -> Rabs ω <= L ->
  Cmod (partial (wave A k ω) a b c x y t) <= Rabs A * L ^ (a + b + c).
Proof.
  intros HL Hk Hω. cbn [partial wave]. rewrite Cmod_mult, Cmod_cis, Cmod_R, Rmult_1_r, !pow_add, <- !Rmult_assoc.
  rewrite <- (Rmult_1_r (_ * L ^ c)).
  repeat (rewrite Rabs_mult at 1; apply Rmult_le_compat; try apply Rabs_pos); try apply Rle_refl;
    try apply Rabs_le, COS_bound; rewrite <- RPow_abs; apply pow_incr; split; auto using Rabs_pos.
  rewrite Rabs_R0. lra.
Qed.

Lemma wave_bounded A k ω L n : 1 <= L -> Rabs k <= L -> Rabs ω <= L -> bounded_to_order n (Rabs A * L ^ n) (wave A k ω).
Proof.
  intros HL Hk Hω a b c x y t Hn. eapply Rle_trans; [now apply (wave_bound A k ω L) |].
  apply Rmult_le_compat_l; [apply Rabs_pos | now apply Rle_pow].
Qed.

Lemma wave_smooth A k ω : smooth (wave A k ω).
Proof.
  split.
  - intros a b c x y t. cbn [partial wave]. unfold cis.
    repeat split; rewrite ?cos_turned, ?sin_turned; apply is_derive_Reals; simpl; auto_derive; trivial; ring.
  - intros n. pose proof (Rabs_pos k). pose proof (Rabs_pos ω). eexists. apply (wave_bounded A k ω (1 + Rabs k + Rabs ω)); lra.
Qed.

Lemma wave_flat A k ω a b : k = 0 \/ sin (k * a) = 0 /\ sin (k * b) = 0 ->
  flat 1 a b (wave A k ω) /\ flat 3 a b (wave A k ω).
Proof.
  intros H. split; intros edge z t Hedge; open_wave;
    (replace (sin (k * edge)) with 0 by (destruct H as [-> | [? ?]], Hedge as [-> | ->]; now rewrite ?Rmult_0_l, ?sin_0));
    split; complex_ring.
Qed.
