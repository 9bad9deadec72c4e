(** Series whose terms halve. *)

From Coquelicot Require Import Hierarchy.
From Coquelicot Require Series.
From NLS Require Export Numbers.

Definition halving (a : nat -> C) B := forall k, Cmod (a k) <= B * (1 / 2) ^ k.
Definition series (a : nat -> C) : C := (Series.Series (fun k => fst (a k)), Series.Series (fun k => snd (a k))).

Lemma real_tail (a : nat -> R) B n : (forall k, Rabs (a k) <= B * (1 / 2) ^ k) ->
  Rabs (Series.Series a - sum_f_R0 a n) <= B * (1 / 2) ^ n.
Proof.
  assert (Hgeometric : forall c, Series.is_series (fun k => c * (1 / 2) ^ k) (c * / (1 - 1 / 2))).
  { intros c. apply (Series.is_series_scal_l c (fun k => (1 / 2) ^ k)), Series.is_series_geom. rewrite Rabs_pos_eq; lra. }
  assert (Hsummable : forall (b : nat -> R) c, (forall k, Rabs (b k) <= c * (1 / 2) ^ k) -> Series.ex_series b).
  { intros b c H. apply (Series.ex_series_le b _ H). eexists. apply Hgeometric. }
  intros H. rewrite (Series.Series_incr_n a (S n)) by (lia || now apply (Hsummable a B)).
  cbn [pred]. replace (_ + _ - _) with (Series.Series (fun k => a (S n + k)%nat)) by ring.
  assert (Htail : forall k, Rabs (a (S n + k)%nat) <= B * (1 / 2) ^ S n * (1 / 2) ^ k)
    by (intros; now rewrite Rmult_assoc, <- pow_add).
  eapply Rle_trans; [apply Series.Series_Rabs; eapply Hsummable; intros k; rewrite Rabs_Rabsolu; apply Htail |].
  eapply Rle_trans; [apply (Series.Series_le _ (fun k => B * (1 / 2) ^ S n * (1 / 2) ^ k)) |].
  - auto using Rabs_pos.
  - eexists. apply Hgeometric.
  - rewrite (Series.is_series_unique _ _ (Hgeometric _)). right. simpl. field.
Qed.

Lemma parts_le z : Rabs (fst z) <= Cmod z /\ Rabs (snd z) <= Cmod z.
Proof. split; (eapply Rle_trans; [| apply Rmax_Cmod]); [apply Rmax_l | apply Rmax_r]. Qed.

Lemma series_tail a B n : halving a B -> Cmod (series a - sum_upto n a)%C <= 2 * B * (1 / 2) ^ n.
Proof.
  intros H. replace (sum_upto n a) with (sum_f_R0 (fun k => fst (a k)) n, sum_f_R0 (fun k => snd (a k)) n)
    by (induction n; simpl; [now destruct (a O) | now rewrite <- IHn]).
  pose proof (real_tail _ B n (fun k => Rle_trans _ _ _ (proj1 (parts_le (a k))) (H k))) as Hre%Rcomplements.Rabs_le_between.
  pose proof (real_tail _ B n (fun k => Rle_trans _ _ _ (proj2 (parts_le (a k))) (H k))) as Him%Rcomplements.Rabs_le_between.
  rewrite Rmult_assoc. set (bound := B * _) in *. apply le_of_sqr; [lra |]. rewrite Cmod_sqr. cbn [series fst snd Cminus Cplus Copp]. nra.
Qed.

Lemma partial_sum_le a B n : halving a B -> Cmod (sum_upto n a) <= 2 * B.
Proof.
  intros H. assert (Cmod (sum_upto n a) <= 2 * B - B * (1 / 2) ^ n).
  { induction n; [specialize (H O); simpl in *; lra |].
    eapply Rle_trans; [apply Cmod_plus_le; [apply IHn | apply H] | simpl; lra]. }
  pose proof (H n). pose proof (Cmod_ge_0 (a n)). lra.
Qed.

Lemma in_the_limit x y K first : (forall n, (first <= n)%nat -> x <= y + K * (1 / 2) ^ n) -> x <= y.
Proof.
  intros H. apply le_epsilon. intros ε Hε. pose proof (Rabs_pos K). pose proof (Rle_abs K).
  destruct (pow_lt_1_zero (1 / 2) ltac:(rewrite Rabs_pos_eq; lra) (ε / (Rabs K + 1))) as [N HN]; [apply Rdiv_lt_0_compat; lra |].
  specialize (H (first + N)%nat ltac:(lia)). specialize (HN (first + N)%nat ltac:(lia)).
  pose proof (pow_lt (1 / 2) (first + N) ltac:(lra)). rewrite Rabs_pos_eq in HN by lra.
  apply Rcomplements.Rlt_div_r in HN; nra.
Qed.

Lemma zero_in_the_limit (z : C) K first : (forall n, (first <= n)%nat -> Cmod z <= K * (1 / 2) ^ n) -> z = 0.
Proof.
  intros H. apply Cmod_eq_0, Rle_antisym, Cmod_ge_0. apply (in_the_limit _ _ K first). intros n ?%H. lra.
Qed.
