(** A linear map near an invertible one is invertible, by Neumann's series. No constant depends on J. *)

From NLS Require Export Halving Runs.

Lemma linear_same J L X Y : linear_map J L -> same J X Y -> same J (L X) (L Y).
Proof.
  intros HL E j m Hj Hm. rewrite (HL 0 Y Y X); try assumption; [ring |]. intros p q ? ?. rewrite E by assumption. ring.
Qed.

Lemma linear_difference J L X Y : linear_map J L -> same J (L (difference X Y)) (difference (L X) (L Y)).
Proof.
  intros HL j m Hj Hm. rewrite (HL (- (1))%C X Y); try assumption; [| intros p q _ _]; unfold difference; ring.
Qed.

Section Contraction.
  Variables (J : nat) (T : level -> level).
  Hypotheses (Hlinear : linear_map J T) (Hhalves : forall X, norm J (T X) <= 1 / 2 * norm J X).

  Definition neumann (Y : level) : level := fun j m => series (fun k => Nat.iter k T Y j m).

  Lemma neumann_solves Y : same J (difference (neumann Y) (T (neumann Y))) Y.
  Proof.
    set (sum := fun n j m => sum_upto n (fun k => Nat.iter k T Y j m)).
    assert (Hterms : forall k, norm J (Nat.iter k T Y) <= norm J Y * (1 / 2) ^ k).
    { induction k; [simpl; lra |]. apply Rle_trans with (1 / 2 * (norm J Y * (1 / 2) ^ k)); [| simpl; lra].
      eapply Rle_trans; [apply Hhalves | apply Rmult_le_compat_l; [lra | exact IHk]]. }
    assert (Htail : forall n, norm J (difference (neumann Y) (sum n)) <= 2 * norm J Y * (1 / 2) ^ n).
    { intros n. apply norm_le. intros j m Hj Hm. apply series_tail. intros k. now apply (norm_le_node J). }
    assert (Hshift : forall n, same J (T (sum n)) (difference (sum (S n)) Y)).
    { induction n; intros j m Hj Hm; [unfold difference, sum; simpl; change (fun j m => Y j m) with Y; ring |].
      rewrite (Hlinear 1 (sum n) (Nat.iter (S n) T Y)), IHn; try assumption; [| intros p q _ _]; unfold difference, sum; simpl; ring. }
    intros j m Hj Hm. apply eq_of_Cminus, (zero_in_the_limit _ (2 * norm J Y) O). intros n _.
    replace (_ - _)%C with (difference (neumann Y) (sum (S n)) j m - T (difference (neumann Y) (sum n)) j m)%C.
    - eapply Rle_trans; [apply Cmod_minus_le; apply (norm_le_node J); [apply Htail | | | apply Hhalves | |]; assumption |].
      specialize (Htail n). cbn [pow]. lra.
    - rewrite (linear_difference J T) by assumption. unfold difference. rewrite Hshift by assumption. unfold difference. ring.
  Qed.
End Contraction.

Lemma invertible_if_onto J L (solve : level -> level) k : linear_map J L ->
  (forall Y, same J (L (solve Y)) Y) -> (forall X, norm J X <= k * norm J (L X)) -> invertible J L k.
Proof.
  intros HL Hsolves Hbelow.
  assert (Hinjective : forall X Y, same J (L X) (L Y) -> same J X Y).
  { intros X Y E j m Hj Hm. apply eq_of_Cminus, (zero_of_norm J (difference X Y)); try assumption.
    eapply Rle_trans; [apply Hbelow |]. rewrite (norm_same J _ _ (linear_difference J L X Y HL)).
    rewrite (Rle_antisym _ _ (distance_of_same J _ _ E) (norm_nonneg _ _)). lra. }
  exists solve. split.
  - intros c X Y Z E. apply Hinjective. intros j m Hj Hm.
    now rewrite (HL c (solve X) (solve Y) _ (fun _ _ _ _ => eq_refl)), !Hsolves, E.
  - intros X. repeat split; auto. rewrite <- (norm_same J _ _ (Hsolves X)). apply Hbelow.
Qed.

(** Φ⁻¹L = I − T, where T halves. *)
Lemma near_invertible J L Φ k c : linear_map J L -> linear_map J Φ -> invertible J Φ k ->
  operators_within J c L Φ -> 0 <= k -> k * c <= 1 / 2 -> invertible J L (2 * k).
Proof.
  intros HL HΦ (inverse & Hlinear & Hinverse) Hnear Hk Hc. set (T := fun X => difference X (inverse (L X))).
  assert (HT : linear_map J T).
  { intros a X Y Z E j m Hj Hm. unfold T, difference. rewrite (Hlinear a _ _ _ (HL a X Y Z E)), E by assumption. ring. }
  assert (Hhalves : forall X, norm J (T X) <= 1 / 2 * norm J X).
  { intros X. apply Rle_trans with (norm J (inverse (difference (L X) (Φ X)))).
    - apply norm_le. intros j m Hj Hm. eapply Rle_trans; [right | now apply (norm_ge J _ j m)].
      rewrite (linear_difference J inverse) by assumption. unfold T, difference.
      rewrite (proj1 (proj2 (Hinverse X))) by assumption. apply Cmod_swap.
    - eapply Rle_trans; [apply Hinverse |]. specialize (Hnear X). pose proof (norm_nonneg J X). nra. }
  apply (invertible_if_onto J L (fun Y => neumann T (inverse Y))); [assumption | |].
  - intros Y j m Hj Hm. rewrite <- (proj1 (Hinverse Y)), <- (proj1 (Hinverse (L _))) by assumption.
    apply (linear_same J); try assumption. intros p q Hp Hq.
    rewrite <- (neumann_solves J T HT Hhalves (inverse Y) p q Hp Hq). generalize (neumann T (inverse Y)). intros X.
    unfold T, difference. ring.
  - intros X. enough (norm J X <= k * norm J (L X) + 1 / 2 * norm J X) by lra. apply norm_le. intros j m Hj Hm.
    replace (X j m) with (inverse (L X) j m + T X j m)%C by (unfold T, difference; ring).
    apply Cmod_plus_le; apply (norm_le_node J); auto. apply Hinverse.
Qed.

Lemma eventually_invertible J L Φ k : (forall n, linear_map J (L n)) -> linear_map J Φ -> 0 < k -> invertible J Φ k ->
  converges_uniformly J L Φ -> for_large_enough (fun n => invertible J (L n) (2 * k)).
Proof.
  intros HL HΦ Hk Hinvertible Hlimit. destruct (Hlimit (/ (2 * k))) as [first Hfirst]; [apply Rinv_0_lt_compat; lra |].
  exists first. intros n Hn. apply (near_invertible J _ Φ k (/ (2 * k))); auto; [lra | right; field; lra].
Qed.

Lemma times_i_linear J : linear_map J times_i.
Proof. intros c X Y Z E j m Hj Hm. unfold times_i. rewrite E by assumption. ring. Qed.

Lemma times_i_invertible J : invertible J times_i 1.
Proof.
  apply (invertible_if_onto J _ (fun Y j m => - Ci * Y j m)%C); [apply times_i_linear | intros Y j m _ _; complex_ring |].
  intros X. rewrite Rmult_1_l. apply norm_le. intros j m Hj Hm. eapply Rle_trans; [right | now apply (norm_ge J _ j m)].
  unfold times_i. rewrite Cmod_mult, Cmod_Ci. ring.
Qed.

Lemma L_A_linear_map J σ α : (1 <= J)%nat -> linear_map J (L_A J σ α).
Proof.
  intros HJ c X Y Z E j m Hj Hm. rewrite !L_A_five_point by assumption. unfold five_point, neighbour_sum.
  rewrite !E by auto. ring.
Qed.

Lemma L_A_near_i J h l ε α : valid_grid J h l -> 0 <= α -> l <= Rpower h (2 + ε) -> 16 * α * Rpower h ε <= 1 / 2 ->
  let L := L_A J (sigma h l) α in
  linear_map J L /\ operators_within J (16 * α * Rpower h ε) L times_i /\ invertible J L 2.
Proof.
  intros Hgrid Hα Hl Hsmall L. pose proof (L_A_linear_map J (sigma h l) α (proj1 Hgrid)).
  assert (operators_within J (16 * α * Rpower h ε) L times_i) by (intros X; now apply L_A_minus_i_rate).
  do 2 (split; [assumption |]). replace 2 with (2 * 1) by ring.
  apply (near_invertible J L times_i 1 (16 * α * Rpower h ε)); auto using times_i_linear, times_i_invertible; lra.
Qed.
