(** Facts on complex numbers and real sequences that the libraries lack. *)

From Coq Require Export Lra Lia Psatz.
From NLS Require Export Notions.

(** Splits an equation in C into its real and imaginary parts. *)
Ltac by_parts := apply injective_projections; simpl.
Ltac complex_ring := by_parts; ring.
Ltac complex_field := by_parts; field; repeat split; lra.

(** Decides every comparison of indices in the goal, dropping the impossible cases. *)
Ltac index_cases :=
  repeat match goal with |- context [(?a =? ?b)%nat] =>
    destruct (Nat.eqb_spec a b); try (exfalso; lia); cbn [orb andb] end.

Lemma Cmod_sqr z : Cmod z ^ 2 = fst z ^ 2 + snd z ^ 2.
Proof. apply pow2_sqrt. nra. Qed.

Lemma le_of_sqr x y : 0 <= y -> x ^ 2 <= y ^ 2 -> x <= y.
Proof. nra. Qed.

Lemma Cmod_real x : 0 <= x -> Cmod (RtoC x) = x.
Proof. intros. rewrite Cmod_R. now apply Rabs_pos_eq. Qed.

Lemma Cmod_scale (x : R) z : 0 <= x -> Cmod (x * z)%C = x * Cmod z.
Proof. intros. now rewrite Cmod_mult, Cmod_real. Qed.

Lemma Cmod_Ci : Cmod Ci = 1.
Proof. rewrite <- sqrt_1. unfold Cmod. f_equal. simpl. ring. Qed.

Lemma Cmod_cis x : Cmod (cis x) = 1.
Proof. rewrite <- sqrt_1, <- (sin2_cos2 x). unfold Cmod, Rsqr. f_equal. simpl. ring. Qed.

Lemma Cmod_plus_le x y a b : Cmod x <= a -> Cmod y <= b -> Cmod (x + y)%C <= a + b.
Proof. pose proof (Cmod_triangle x y). lra. Qed.

Lemma Cmod_minus_le x y a b : Cmod x <= a -> Cmod y <= b -> Cmod (x - y)%C <= a + b.
Proof. intros. apply Cmod_plus_le; now rewrite ?Cmod_opp. Qed.

Lemma Cmod_scale_le (x : R) z a : 0 <= x -> Cmod z <= a -> Cmod (x * z)%C <= x * a.
Proof. intros. rewrite Cmod_scale; nra. Qed.

Lemma Cmod_reverse x y : Cmod x - Cmod y <= Cmod (x + y)%C.
Proof.
  pose proof (Cmod_minus_le (x + y)%C y _ _ (Rle_refl _) (Rle_refl _)) as H.
  replace (x + y - y)%C with x in H by ring. lra.
Qed.

Lemma Cmod_swap x y : Cmod (x - y)%C = Cmod (y - x)%C.
Proof. now rewrite <- Cmod_opp, Copp_minus_distr. Qed.

Lemma eq_of_Cminus (x y : C) : (x - y)%C = 0 -> x = y.
Proof. intros H. replace x with (x - y + y)%C by ring. rewrite H. ring. Qed.

Lemma RtoC_neq_0 x : x <> 0 -> RtoC x <> 0.
Proof. intros H E. now apply H, RtoC_inj. Qed.

(** The real and imaginary parts of u·conj(v). *)
Definition dot (u v : C) := fst u * fst v + snd u * snd v.
Definition cross (u v : C) := snd u * fst v - fst u * snd v.

Lemma dot_cross_sqr u v : dot u v ^ 2 + cross u v ^ 2 = (Cmod u * Cmod v) ^ 2.
Proof. rewrite Rpow_mult_distr, !Cmod_sqr. unfold dot, cross. ring. Qed.

Lemma Cmod_product_nonneg u v : 0 <= Cmod u * Cmod v.
Proof. apply Rmult_le_pos; apply Cmod_ge_0. Qed.

Lemma dot_le u v : dot u v <= Cmod u * Cmod v.
Proof. apply le_of_sqr; [apply Cmod_product_nonneg | rewrite <- dot_cross_sqr; nra]. Qed.

Lemma cross_ge u v : - cross u v <= Cmod u * Cmod v.
Proof. apply le_of_sqr; [apply Cmod_product_nonneg | rewrite <- dot_cross_sqr; nra]. Qed.

(** Multiplying by 1 + it lengthens. *)
Lemma Cmod_turn_sqr z (t : R) : Cmod (z * (1 + Ci * t))%C ^ 2 = Cmod z ^ 2 * (1 + t ^ 2).
Proof. rewrite !Cmod_sqr. simpl. ring. Qed.

Lemma multiple_exceeds c M : 0 < c -> exists n, M < INR n * c.
Proof.
  intros Hc. destruct (archimed (Rabs (M / c))) as [Hup _].
  pose proof (Rabs_pos (M / c)). pose proof (Rle_abs (M / c)).
  exists (Z.to_nat (up (Rabs (M / c)))). rewrite INR_IZR_INZ, Z2Nat.id by (apply le_IZR; lra).
  replace M with (M / c * c) at 1 by (field; lra). nra.
Qed.

Lemma arithmetic_growth (a : nat -> R) c :
  0 < c -> (forall n, a O <= a n -> a n + c <= a (S n)) -> forall M, exists n, M < a n.
Proof.
  intros Hc Hstep M.
  assert (Hlinear : forall n, a O + INR n * c <= a n).
  { induction n; [simpl; lra |]. rewrite S_INR.
    pose proof (pos_INR n). specialize (Hstep n ltac:(nra)). lra. }
  destruct (multiple_exceeds c (M - a O) Hc) as [n Hn].
  exists n. specialize (Hlinear n). lra.
Qed.

Lemma geometric_growth (a : nat -> R) q :
  1 < q -> 0 < a O -> (forall n, q * a n <= a (S n)) -> forall M, exists n, M < a n.
Proof.
  intros Hq H0 Hstep. apply (arithmetic_growth a ((q - 1) * a O)); [nra |].
  intros n Hn. specialize (Hstep n). nra.
Qed.

Lemma exceeds_or_stays (a : nat -> R) M : (exists n, M < a n) \/ (forall n, a n <= M).
Proof.
  destruct (Classical_Prop.classic (exists n, M < a n)) as [| Hnone]; [now left | right].
  intros n. apply Rnot_lt_le. eauto.
Qed.

Lemma sum_scale c (a : nat -> R) n : sum_f_R0 (fun j => c * a j) n = c * sum_f_R0 a n.
Proof. induction n; simpl; [| rewrite IHn]; ring. Qed.
