(** The max norm. *)

From NLS Require Export Numbers.

Lemma max_upto_ge n a k : (k <= n)%nat -> a k <= max_upto n a.
Proof.
  induction 1; [destruct k; simpl; [lra | apply Rmax_r] |].
  eapply Rle_trans; [eassumption | apply Rmax_l].
Qed.

Lemma max_upto_attained n a : exists k, (k <= n)%nat /\ max_upto n a = a k.
Proof.
  induction n as [| n (k & Hk & E)]; [now exists O |]. simpl.
  apply Rmax_case; [exists k | exists (S n)]; auto.
Qed.

Lemma max_upto_scale n c a b :
  0 <= c -> (forall k, a k = c * b k) -> max_upto n a = c * max_upto n b.
Proof. intros Hc E. induction n; simpl; now rewrite E, ?IHn, ?RmaxRmult. Qed.

Lemma norm_ge J X j m : (j <= J)%nat -> (m <= J)%nat -> Cmod (X j m) <= norm J X.
Proof.
  intros Hj Hm. eapply Rle_trans; [| apply (max_upto_ge _ _ j Hj)].
  apply (max_upto_ge J (fun m => Cmod (X j m)) m Hm).
Qed.

Lemma norm_attained J X : exists j m, (j <= J)%nat /\ (m <= J)%nat /\ norm J X = Cmod (X j m).
Proof.
  unfold norm.
  destruct (max_upto_attained J (fun j => max_upto J (fun m => Cmod (X j m)))) as (j & Hj & ->).
  destruct (max_upto_attained J (fun m => Cmod (X j m))) as (m & Hm & ->). eauto.
Qed.

Lemma norm_le J X c :
  (forall j m, (j <= J)%nat -> (m <= J)%nat -> Cmod (X j m) <= c) -> norm J X <= c.
Proof. destruct (norm_attained J X) as (j & m & ? & ? & ->). auto. Qed.

Lemma norm_le_node J X c j m : norm J X <= c -> (j <= J)%nat -> (m <= J)%nat -> Cmod (X j m) <= c.
Proof. intros. eapply Rle_trans; [apply (norm_ge J) |]; assumption. Qed.

Lemma norm_nonneg J X : 0 <= norm J X.
Proof. destruct (norm_attained J X) as (j & m & _ & _ & ->). apply Cmod_ge_0. Qed.

Lemma norm_uniform J X c :
  (forall j m, (j <= J)%nat -> (m <= J)%nat -> Cmod (X j m) = c) -> norm J X = c.
Proof. destruct (norm_attained J X) as (j & m & ? & ? & ->). auto. Qed.

Lemma norm_constant J c : norm J (constant c) = Cmod c.
Proof. now apply norm_uniform. Qed.

Lemma norm_same J X Y : same J X Y -> norm J X = norm J Y.
Proof.
  intros E. apply Rle_antisym; apply norm_le; intros;
    [rewrite E | rewrite <- E]; auto using norm_ge.
Qed.

Lemma zero_of_norm J X : norm J X <= 0 -> same J X (constant 0).
Proof.
  intros H j m Hj Hm. apply Cmod_eq_0, Rle_antisym; [now apply (norm_le_node J) | apply Cmod_ge_0].
Qed.

Lemma operator_norm_same J L L' c :
  (forall X, same J (L X) (L' X)) -> operator_norm_is J L' c -> operator_norm_is J L c.
Proof.
  intros E [Hbound [X HX]]. split; [intros Y | exists X]; rewrite (norm_same J _ _ (E _)); auto.
Qed.
