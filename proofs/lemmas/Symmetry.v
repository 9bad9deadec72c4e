(** Every part of a step keeps a symmetry of the square that is combined with a factor of modulus 1. *)

From NLS Require Export Repair.

Definition moved J s (X : level) : level := fun j m => X (fst (image J s j m)) (snd (image J s j m)).

Lemma image_on_grid J s j m : (j <= J)%nat -> (m <= J)%nat ->
  (fst (image J s j m) <= J)%nat /\ (snd (image J s j m) <= J)%nat.
Proof. destruct s as [[] [] []]; simpl; lia. Qed.

Lemma reflected_neighbours J j : (1 <= J)%nat -> (j <= J)%nat ->
  below (J - j) = (J - above J j)%nat /\ above J (J - j) = (J - below j)%nat.
Proof. intros. unfold below, above. index_cases; lia. Qed.

Lemma neighbours_moved J s X : (1 <= J)%nat ->
  same J (moved J s (neighbour_sum J X)) (neighbour_sum J (moved J s X)).
Proof.
  intros HJ j m Hj Hm.
  destruct (reflected_neighbours J j HJ Hj) as [Ej Ej'], (reflected_neighbours J m HJ Hm) as [Em Em'].
  unfold moved, neighbour_sum. destruct s as [[] [] []]; simpl; rewrite ?Ej, ?Ej', ?Em, ?Em'; ring.
Qed.

Section Kept.
  Variables (J : nat) (s : symmetry) (ω : C).
  Hypothesis HJ : (1 <= J)%nat.
  Notation kept := (symmetric J s ω).

  Lemma symmetric_same X Y : same J X Y -> kept Y -> kept X.
  Proof. intros E HY j m Hj Hm. destruct (image_on_grid J s j m Hj Hm). rewrite !E; auto. Qed.

  Lemma neighbours_kept X : kept X -> kept (neighbour_sum J X).
  Proof.
    intros HX j m Hj Hm. etransitivity; [now apply (neighbours_moved J s X) |].
    unfold neighbour_sum, moved. rewrite !HX by auto. ring.
  Qed.

  Lemma lyapunov_kept W X : kept X -> kept (lyapunov J (to_matrix J W) X).
  Proof.
    intros HX j m Hj Hm. destruct (image_on_grid J s j m Hj Hm).
    rewrite !lyapunov_at, HX, neighbours_kept by assumption. ring.
  Qed.

  Lemma laplacian_kept h X : kept X -> kept (laplacian J h X).
  Proof.
    assert (E : forall j m, laplacian J h X j m = ((neighbour_sum J X j m - 4 * X j m) / (h ^ 2)%R)%C).
    { intros. unfold laplacian, neighbour_sum, Cdiv. generalize (/ (h ^ 2)%R)%C. intros. complex_ring. }
    intros HX j m Hj Hm. rewrite !E, HX, neighbours_kept by assumption. unfold Cdiv. ring.
  Qed.

  (** The moved solution and ω times the solution solve the same system. *)
  Lemma solve_kept σ α X : 0 <= σ -> 0 <= α -> kept (L_A J σ α X) -> kept X.
  Proof.
    intros Hσ Hα HX. apply (L_A_injective J σ α (moved J s X) (fun j m => ω * X j m)%C); try assumption.
    intros j m Hj Hm. specialize (HX j m Hj Hm). destruct (image_on_grid J s j m Hj Hm). cbv beta in HX.
    rewrite !L_A_five_point in * by assumption. unfold five_point in *.
    rewrite <- neighbours_moved by assumption. unfold moved. rewrite HX. unfold neighbour_sum. ring.
  Qed.

  Hypothesis Hω : Cmod ω = 1.

  Lemma f_kept θ X : kept X -> kept (f_of θ X).
  Proof.
    intros HX j m Hj Hm. unfold f_of, f, singular. rewrite HX, Cmod_mult, Hω, Rmult_1_l by assumption. ring.
  Qed.

  Lemma flow_kept l θ X : kept X -> kept (flow_of l θ X).
  Proof.
    intros HX j m Hj Hm. unfold flow_of, flow. rewrite HX, Cmod_mult, Hω, Rmult_1_l by assumption. ring.
  Qed.

  Lemma start_kept l θ g X D : kept g -> kept X -> kept D -> kept (start l θ g X D).
  Proof.
    intros Hg HX HD j m Hj Hm. pose proof (f_kept θ X HX j m Hj Hm) as Hf. unfold f_of in Hf.
    unfold start. rewrite Hf, Hg, HD, HX by assumption. ring.
  Qed.

  Lemma step_kept h l θ w g next now old : valid_grid J h l -> nonnegative w ->
    step J h l θ w g next now old -> kept g -> kept now -> kept old -> kept next.
  Proof.
    intros Hgrid [Hα _] Hstep Hg Hnow Hold. pose proof (sigma_pos J h l Hgrid).
    apply (solve_kept (sigma h l) (alpha w)); try lra.
    apply symmetric_same with (Y := fun j m =>
      ((2 * l)%R * g j m - l * (f_of θ now j m + f_of θ old j m)
       - L_B J (sigma h l) (beta w) now j m - L_C J (sigma h l) (gamma w) old j m)%C); intros j m Hj Hm.
    - unfold f_of. rewrite <- (matrix_form_of_step _ _ _ _ _ _ _ _ _ Hgrid Hstep), matrix_form_terms
        by assumption. ring.
    - unfold L_B, L_C. rewrite Hg, (f_kept θ now), (f_kept θ old), (lyapunov_kept _ now), (lyapunov_kept _ old)
        by assumption. ring.
  Qed.

  Lemma split_step_kept h l θ g next old : valid_grid J h l ->
    split_step J h l θ g next old -> kept g -> kept old -> kept next.
  Proof.
    intros Hgrid (V & HV & Hnext) Hg Hold. pose proof (sigma_pos J h l Hgrid).
    apply (symmetric_same _ _ Hnext), flow_kept, (solve_kept (sigma h l) (1 / 2)); try lra.
    apply symmetric_same with (Y := fun j m => (2 * l * g j m - L_C J (sigma h l) (1 / 2) (flow_of l θ old) j m)%C);
      intros j m Hj Hm.
    - apply eq_of_Cminus. etransitivity; [| apply (HV j m Hj Hm)]. cbv beta. ring.
    - unfold L_C. rewrite Hg, lyapunov_kept by auto using flow_kept. ring.
  Qed.
End Kept.

Lemma fixed_node_zero J s (ω : C) X j m : symmetric J s ω X -> ω <> 1 ->
  (j <= J)%nat -> (m <= J)%nat -> image J s j m = (j, m) -> X j m = 0.
Proof.
  intros HX Hω Hj Hm Hfixed. specialize (HX j m Hj Hm). cbv beta in HX. rewrite Hfixed in HX. cbn [fst snd] in HX.
  apply Cminus_eq_contra in Hω. transitivity ((ω * X j m - X j m) / (ω - 1))%C; [now field |].
  rewrite <- HX. now field.
Qed.
