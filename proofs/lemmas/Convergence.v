(** Away from zeros the paper's scheme converges, if (γ − α)·l ≤ c·h⁴. The error has the energy of a mode,
    summed over the grid, and a step raises it by a share of order l. *)

From NLS Require Export Energy RepairOrder.

Definition grid_energy J β (now old : level) := grid_sum J (fun j m => energy β (now j m) (old j m)).

(** Compares sums over the grid term by term. *)
Lemma grid_sum_plus J a b : grid_sum J (fun j m => a j m + b j m) = grid_sum J a + grid_sum J b.
Proof. rewrite <- (Rmult_1_l (grid_sum J b)), <- grid_sum_linear. apply grid_sum_ext. intros. ring. Qed.
Ltac at_each_node := unfold grid_energy; rewrite ?mass_as_sum; repeat rewrite <- ?grid_sum_scale, <- ?grid_sum_plus;
  apply grid_sum_le; intros j m Hj Hm.

Lemma energy_ge β k a b : 0 <= k <= 1 - 2 * β -> 0 <= β -> 2 * k * (Cmod a ^ 2 + Cmod b ^ 2) <= energy β a b.
Proof.
  intros. assert (0 <= (1 - k) * Cmod (a + b)%C ^ 2 /\ 0 <= (1 - 2 * β - k) * Cmod (a - b)%C ^ 2)
    by (split; apply Rmult_le_pos; solve [apply pow2_ge_0 | lra]).
  unfold energy. rewrite !Cmod_sqr in *. simpl in *. lra.
Qed.

Lemma grid_energy_ge J β k X Y : 0 <= k <= 1 - 2 * β -> 0 <= β -> 2 * k * (mass J X + mass J Y) <= grid_energy J β X Y.
Proof. intros. at_each_node. now apply energy_ge. Qed.

Lemma grid_energy_le J β X Y : 0 <= β -> grid_energy J β X Y <= 2 * (mass J X + mass J Y).
Proof. intros. at_each_node. now apply energy_le. Qed.

Lemma grid_energy_falls J β β' X Y : β <= β' -> grid_energy J β' X Y <= grid_energy J β X Y.
Proof. intros. at_each_node. apply Rplus_le_compat_l, Rmult_le_compat_r; [apply pow2_ge_0 | lra]. Qed.

Lemma square_of_sum (z : C) x y : Cmod z <= x + y -> Cmod z ^ 2 <= 2 * x ^ 2 + 2 * y ^ 2.
Proof. intros H. pose proof (pow_incr _ _ 2 (conj (Cmod_ge_0 z) H)). pose proof (pow2_ge_0 (x - y)). lra. Qed.

Definition barycentre w (next now old : level) : level :=
  fun j m => (alpha w * next j m + beta w * now j m + gamma w * old j m)%C.

Lemma barycentre_mass J w next now old : barycentric w ->
  mass J (barycentre w next now old) <= mass J next + mass J now + mass J old.
Proof.
  intros ((Hα & Hβ & Hγ) & Hsum). at_each_node.
  assert (Hreal : forall x y z, (alpha w * x + beta w * y + gamma w * z) ^ 2 <= x ^ 2 + y ^ 2 + z ^ 2).
  { intros. assert (Hweights : alpha w ^ 2 + beta w ^ 2 + gamma w ^ 2 <= 1) by nra.
    apply (Rmult_le_compat_r (x ^ 2 + y ^ 2 + z ^ 2)) in Hweights; [| nra].
    pose proof (pow2_ge_0 (alpha w * y - beta w * x)). pose proof (pow2_ge_0 (alpha w * z - gamma w * x)).
    pose proof (pow2_ge_0 (beta w * z - gamma w * y)). lra. }
  unfold barycentre. rewrite !Cmod_sqr. destruct (next j m) as [x x'], (now j m) as [y y'], (old j m) as [z z'].
  pose proof (Hreal x y z). pose proof (Hreal x' y' z'). simpl. lra.
Qed.

(** * One step of the linear scheme, with the right side r *)

Section Linear.
  Variables (J : nat) (h l : R) (w : triple) (next now old r : level).
  Hypotheses (Hgrid : valid_grid J h l) (Hw : barycentric w) (Hstep : same J (difference_form J h l w next now old) r).
  Let W := barycentre w next now old.
  Let D := difference next old.

  Let equation j m : (j <= J)%nat -> (m <= J)%nat ->
    (Ci * D j m + sigma h l * second_difference J W j m = (2 * l)%R * r j m)%C.
  Proof.
    intros Hj Hm. rewrite <- Hstep by assumption. destruct Hgrid as (_ & ? & ?).
    unfold difference_form. fold (barycentre w next now old). fold W. clearbody W. unfold D, sigma. complex_field.
  Qed.

  (** Multiply by the conjugate of W and sum the imaginary parts: the fluxes cancel. *)
  Lemma energy_balance η : 0 < η -> grid_energy J (beta w) next now
    <= grid_energy J (beta w) now old + 2 * (gamma w - alpha w) * mass J D + l * (η * mass J W + 16 * / η * mass J r).
  Proof.
    intros Hη. pose proof Hgrid as (HJ & _ & Hl).
    rewrite <- (Rplus_0_r (grid_energy _ _ next _)), <- (Rmult_0_r (4 * sigma h l)), <- (neighbours_symmetric J W HJ).
    at_each_node. apply Rle_trans with (energy (beta w) (now j m) (old j m)
      + 2 * (gamma w - alpha w) * Cmod (D j m) ^ 2 + l * (8 * cross (r j m) (W j m))).
    - pose proof (f_equal (fun z => cross z (W j m)) (equation j m Hj Hm)) as E. cbv beta in E.
      unfold second_difference in E. revert E. generalize (neighbour_sum J W j m). intros around.
      unfold energy, cross. rewrite !Cmod_sqr. unfold W, D, barycentre.
      replace (beta w) with (1 - alpha w - gamma w) by (destruct Hw; lra). simpl. lra.
    - apply Rplus_le_compat_l, Rmult_le_compat_l; [lra |]. apply Rmult_le_reg_l with η; [assumption |].
      replace (η * (η * _ + _)) with (η ^ 2 * Cmod (W j m) ^ 2 + 16 * Cmod (r j m) ^ 2) by (field; lra).
      rewrite !Cmod_sqr. unfold cross. destruct (r j m) as [x y], (W j m) as [p q].
      pose proof (pow2_ge_0 (η * p - 4 * y)). pose proof (pow2_ge_0 (η * q + 4 * x)). simpl. lra.
  Qed.

  (** L_A takes D to terms in the two known levels, and does not shorten it. *)
  Lemma move_mass : mass J D <= 8 * l ^ 2 * mass J r + 256 * sigma h l ^ 2 * (mass J now + mass J old).
  Proof.
    pose proof Hgrid as (HJ & _ & Hl). pose proof (sigma_pos J h l Hgrid) as Hσ. set (V := barycentre w old now old).
    eapply Rle_trans; [apply (L_A_expands_mass J (sigma h l) (alpha w) D HJ) |].
    apply Rle_trans with (8 * l ^ 2 * mass J r + 2 * sigma h l ^ 2 * mass J (second_difference J V)).
    - at_each_node. eapply Rle_trans; [apply (square_of_sum _ (2 * l * Cmod (r j m)) (sigma h l * Cmod (second_difference J V j m))) | lra].
      replace (L_A _ _ _ D j m) with ((2 * l)%R * r j m - sigma h l * second_difference J V j m)%C.
      + apply Cmod_minus_le; apply Cmod_scale_le; lra.
      + rewrite <- equation, L_A_five_point by assumption. unfold V, W, D. complex_ring.
    - pose proof (second_difference_mass J V HJ). pose proof (barycentre_mass J w old now old Hw) as HV. fold V in HV.
      pose proof (mass_nonneg J now).
      assert (0 <= sigma h l ^ 2 * (128 * (mass J now + mass J old) - mass J (second_difference J V))) by nonneg. lra.
  Qed.

  (** With η = k/δ, the new level's share of the right side is at most half of the left. *)
  Lemma energy_growth k c δ : 0 < k <= 1 - 2 * beta w -> l <= δ -> 0 <= c -> (gamma w - alpha w) * l <= c * h ^ 4 ->
    let E := grid_energy J (beta w) now old in
    grid_energy J (beta w) next now <= E + l * ((2 * / δ + 2048 * c * / k) * E + 32 * δ * (1 + / k) * mass J r).
  Proof.
    intros Hk Hδ Hc Hsmall E. pose proof Hgrid as (_ & Hh & Hl). pose proof Hw as ((Hα & Hβ & Hγ) & Hsum).
    assert (0 < / k /\ 0 < / δ) as [? ?] by (split; apply Rinv_0_lt_compat; lra).
    pose proof (energy_balance (k * / δ) ltac:(nra)) as Hbalance. fold E in Hbalance.
    replace (/ (k * / δ)) with (δ * / k) in Hbalance by (field; lra).
    pose proof (grid_energy_ge J (beta w) k now old ltac:(lra) Hβ) as Hold. fold E in Hold.
    pose proof (grid_energy_ge J (beta w) k next now ltac:(lra) Hβ) as Hnew. set (E' := grid_energy _ _ next now) in *.
    pose proof (mass_nonneg J next). pose proof (mass_nonneg J now). pose proof (mass_nonneg J old). pose proof (mass_nonneg J r).
    pose proof (barycentre_mass J w next now old Hw) as HW. fold W in HW.
    assert (HE : 0 <= E) by (eapply Rle_trans; [| exact Hold]; nonneg).
    assert (Hknown : 2 * (mass J now + mass J old) <= / k * E).
    { apply Rmult_le_reg_l with k; [lra |]. replace (k * (/ k * E)) with E by (field; lra). lra. }
    assert (Hmove : (gamma w - alpha w) * mass J D <= l * (8 * δ * mass J r + 512 * c * (/ k * E))).
    { destruct (Rle_dec (gamma w - alpha w) 0) as [Hgap | Hgap].
      { apply Rle_trans with 0; [pose proof (mass_nonneg J D); clear - Hgap H5; nra |].
        apply Rmult_le_pos, Rplus_le_le_0_compat; nonneg. }
      eapply Rle_trans; [apply Rmult_le_compat_l, move_mass; lra |].
      assert ((gamma w - alpha w) * sigma h l ^ 2 <= 4 * c * l).
      { apply Rmult_le_reg_r with (h ^ 4); [now apply pow_lt |].
        replace (_ * sigma h l ^ 2 * _) with (4 * l * ((gamma w - alpha w) * l)) by (unfold sigma; field; lra).
        pose proof (Rmult_le_compat_l l _ _ ltac:(lra) Hsmall). lra. }
      assert (0 <= (4 * c * l - (gamma w - alpha w) * sigma h l ^ 2) * (mass J now + mass J old)) by nonneg.
      assert (0 <= c * l * (/ k * E - 2 * (mass J now + mass J old))) by nonneg.
      assert (0 <= (1 - (gamma w - alpha w)) * l * l * mass J r /\ 0 <= (δ - l) * l * mass J r) by (split; nonneg). lra. }
    assert (0 <= k * (mass J next + mass J now + mass J old - mass J W) /\ 0 <= k * mass J now) by (split; nonneg).
    assert (0 <= l * / δ * (E + E' - 2 * k * mass J W)) by nonneg.
    assert (l * / δ <= 1) by (apply Rcomplements.Rle_div_l; lra).
    destruct (Rle_dec E' E).
    - assert (0 <= l * / δ * E /\ 0 <= l * c * / k * E /\ 0 <= l * δ * (1 + / k) * mass J r) by (repeat split; nonneg). lra.
    - assert (0 <= (1 - l * / δ) * (E' - E)) by nonneg. lra.
  Qed.
End Linear.

(** * The error of a run *)

Lemma gronwall (F : nat -> R) A l T N : 0 <= A -> 0 < l -> INR N * l <= T -> 0 <= F O ->
  (forall n, (n < N)%nat -> F (S n) <= (1 + A * l) * F n) -> F N <= exp (A * T) * F O.
Proof.
  intros HA Hl HT H0 Hstep. apply Rle_trans with (exp (A * (INR N * l)) * F O);
    [clear HT | apply Rmult_le_compat_r, exp_le, Rmult_le_compat_l; assumption].
  induction N as [| n IH]; [simpl; rewrite Rmult_0_l, Rmult_0_r, exp_0; lra |].
  eapply Rle_trans; [apply Hstep; lia |]. eapply Rle_trans; [apply Rmult_le_compat_l, IH; [nra | auto] |].
  replace (A * (INR (S n) * l)) with (A * l + A * (INR n * l)) by (rewrite S_INR; ring). rewrite exp_plus, Rmult_assoc.
  apply Rmult_le_compat_r, exp_ineq1_le. apply Rmult_le_pos; [left; apply exp_pos | assumption].
Qed.

Lemma f_lipschitz_clear θ (z u : C) least : 0 <= θ <= 1 / 2 -> 0 < least <= Cmod u ->
  Cmod (f θ z - f θ u)%C <= (1 + 2 * Rpower least (-2 * θ)) * Cmod (z - u)%C.
Proof.
  intros Hθ Hu. eapply Rle_trans; [apply f_lipschitz_one_sided, Cmod_gt_0; lra |].
  apply Rmult_le_compat_r; [apply Cmod_ge_0 |]. rewrite power_pos by lra.
  pose proof (Rpower_antitone least (Cmod u) (-2 * θ) ltac:(lra) Hu). lra.
Qed.

(** The error solves the linear scheme. Its right side is the defect of V and the error in f̂. *)
Lemma error_equation J h l θ w g U2 U1 U0 V2 V1 V0 least : 0 <= θ <= 1 / 2 -> 0 < least -> step J h l θ w g U2 U1 U0 ->
  at_all_nodes J (fun j m => least <= Cmod (V1 j m) /\ least <= Cmod (V0 j m)) ->
  mass J (difference_form J h l w (difference U2 V2) (difference U1 V1) (difference U0 V0))
  <= 2 * mass J (difference (left_side J h l θ w V2 V1 V0) g)
     + (1 + 2 * Rpower least (-2 * θ)) ^ 2 * (mass J (difference U1 V1) + mass J (difference U0 V0)).
Proof.
  intros Hθ Hleast Hstep Hclear. at_each_node. destruct (Hclear j m Hj Hm).
  pose proof (f_lipschitz_clear θ (U1 j m) (V1 j m) least Hθ ltac:(lra)).
  pose proof (f_lipschitz_clear θ (U0 j m) (V0 j m) least Hθ ltac:(lra)).
  set (L := 1 + _) in *. set (defect := difference (left_side _ _ _ _ _ _ _ _) g j m). pose proof (Rle_refl (Cmod defect)).
  eapply Rle_trans; [apply (square_of_sum _ (Cmod defect) (L * (Cmod (U1 j m - V1 j m)%C + Cmod (U0 j m - V0 j m)%C) / 2)) |].
  - rewrite <- Cmod_opp. estimate (defect + (/ 2)%R * ((f θ (U1 j m) - f θ (V1 j m)) + (f θ (U0 j m) - f θ (V0 j m))))%C; [| lra].
    unfold defect, difference. rewrite <- Hstep by assumption. rewrite RtoC_inv by lra.
    unfold left_side, difference_form, laplacian, f_hat, Cdiv. ring.
  - pose proof (pow2_ge_0 (L * (Cmod (U1 j m - V1 j m)%C - Cmod (U0 j m - V0 j m)%C))). unfold difference. lra.
Qed.

(** Stability: a run stays near any sequence V that is clear of 0, if the masses of V's defects and of the
    starting error are at most [small]. *)
Lemma run_error θ least w c δ T : 0 <= θ <= 1 / 2 -> 0 < least -> beta_rises_below_half w -> 0 <= c -> 0 < δ ->
  exists A, 0 <= A /\ forall J h l g (U V : nat -> level) N small,
  valid_grid J h l -> l <= δ -> (forall n, (gamma (w n) - alpha (w n)) * l <= c * h ^ 4) -> INR N * l <= T ->
  (forall n, step J h l θ (w n) (g n) (U (S (S n))) (U (S n)) (U n)) ->
  (forall n, (n <= N)%nat -> at_all_nodes J (fun j m => least <= Cmod (V n j m))) ->
  (forall n, (n < N)%nat -> mass J (difference (left_side J h l θ (w n) (V (S (S n))) (V (S n)) (V n)) (g n)) <= small) ->
  (forall n, (n <= 1)%nat -> mass J (difference (U n) (V n)) <= small) ->
  mass J (difference (U (S N)) (V (S N))) <= A * small.
Proof.
  intros Hθ Hleast (most & Hmost & Hw) Hc Hδ. set (k := 1 - 2 * most). assert (Hk : 0 < k) by (unfold k; lra).
  assert (0 < / k /\ 0 < / δ) as [? ?] by (split; now apply Rinv_0_lt_compat).
  set (L := (1 + 2 * Rpower least (-2 * θ)) ^ 2). assert (0 <= L) by apply pow2_ge_0.
  set (P := 2 * / δ + 2048 * c * / k). set (Q := 32 * δ * (1 + / k)). set (A := P + Q * (2 + L * / k)).
  assert (0 <= P /\ 0 <= Q /\ 0 <= L * / k) as (? & ? & ?) by (unfold P, Q; repeat split; try apply Rplus_le_le_0_compat; nonneg).
  pose proof (exp_pos (A * T)). exists (/ k * (exp (A * T) * 5)). split; [nonneg |].
  intros J h l g U V N small Hgrid Hl Hsteps HT Hrun Hclear Hdefect Hstart. pose proof Hgrid as (_ & _ & ?).
  set (e := fun n => difference (U n) (V n)). set (E := fun n => grid_energy J (beta (w n)) (e (S n)) (e n)).
  assert (Hβ : forall n, 0 <= beta (w n) /\ k <= 1 - 2 * beta (w n))
    by (intros n; destruct (Hw n) as (((_ & ? & _) & _) & ?); unfold k; lra).
  assert (Hlow : forall n, 0 <= E n /\ mass J (e (S n)) + mass J (e n) <= / k * E n).
  { intros n. destruct (Hβ n). pose proof (grid_energy_ge J (beta (w n)) k (e (S n)) (e n) ltac:(lra) ltac:(lra)) as HE.
    pose proof (mass_nonneg J (e (S n))). pose proof (mass_nonneg J (e n)). fold (E n) in HE.
    assert (0 <= k * (mass J (e (S n)) + mass J (e n))) by nonneg. split; [lra |].
    apply Rmult_le_reg_l with k; [lra |]. replace (k * (/ k * E n)) with (E n) by (field; lra). lra. }
  assert (Hsmall : 0 <= small) by (eapply Rle_trans; [apply mass_nonneg | now apply (Hstart 1%nat)]).
  assert (Hfinal : E N + small <= exp (A * T) * (5 * small)).
  { eapply Rle_trans; [apply (gronwall (fun n => E n + small) A l T); trivial |].
    - apply Rplus_le_le_0_compat; nonneg.
    - destruct (Hlow O). lra.
    - intros n Hn. destruct (Hw n) as (Hbary & Hrises & _), (Hβ n), (Hlow n).
      pose proof (grid_energy_falls J _ _ (e (S (S n))) (e (S n)) Hrises) as Hfalls. fold (E (S n)) in Hfalls.
      set (r := difference_form J h l (w n) (e (S (S n))) (e (S n)) (e n)).
      pose proof (energy_growth J h l (w n) (e (S (S n))) (e (S n)) (e n) r Hgrid Hbary (fun _ _ _ _ => eq_refl)
        k c δ ltac:(lra) Hl Hc (Hsteps n)) as Hgrowth. cbv zeta in Hgrowth. fold (E n) P Q in Hgrowth.
      assert (mass J r <= 2 * small + L * (/ k * E n)).
      { eapply Rle_trans; [apply (error_equation J h l θ (w n) (g n)) with (least := least); trivial |].
        - intros j m Hj Hm. split; apply Hclear; auto with arith.
        - apply Rplus_le_compat; apply Rmult_le_compat_l; auto; lra. }
      assert (0 <= l * Q * (2 * small + L * (/ k * E n) - mass J r)) by nonneg.
      assert (0 <= l * P * small /\ 0 <= l * Q * E n /\ 0 <= l * Q * (L * / k) * small) by (repeat split; nonneg).
      unfold A. lra.
    - apply Rmult_le_compat_l; [lra |]. pose proof (grid_energy_le J _ (e 1%nat) (e O) (proj1 (Hβ O))).
      pose proof (Hstart O ltac:(lia)). pose proof (Hstart 1%nat ltac:(lia)). unfold E, e in *. lra. }
  destruct (Hlow N). pose proof (mass_nonneg J (e N)). fold (e (S N)).
  assert (0 <= / k * (exp (A * T) * (5 * small) - E N)) by nonneg. lra.
Qed.

Lemma paper_weights_rise : beta_rises_below_half paper_weights.
Proof.
  exists (1 / 4). split; [lra |]. intros n.
  destruct (paper_weights_range n) as (? & _ & ? & _), (paper_weights_range (S n)) as (_ & [_ ?] & _). easy.
Qed.

(** * Against a smooth solution *)

Section Solution.
  Variables (u : jet) (θ a b least δ : R).
  Hypotheses (Hu : smooth u) (Hfirst : flat 1 a b u) (Hthird : flat 3 a b u) (Hleast : 0 < least) (Hab : a < b).
  Hypotheses (Hθ : 0 <= θ <= 1 / 2) (Hδ : 0 < δ).

  Let width J h : covers J h a b -> 0 < h <= b - a.
  Proof. intros (HJ%le_INR & ? & ?). simpl in HJ. nra. Qed.

  Lemma truncation_first_order : exists K, 0 <= K /\ forall J h l w t, covers J h a b -> 0 < l <= δ -> barycentric w ->
    at_all_nodes J (fun j m => least <= Cmod (sample a h (value u) t j m)) ->
    norm J (truncation J a h l θ w u t) <= K * (l + h ^ 2).
  Proof.
    destruct (proj2 Hu 5%nat) as [M HM]. pose proof (bound_nonneg _ _ _ HM). pose proof (Rpower_gt_0 least (-2 * θ)).
    set (L := 1 + 2 * Rpower least (-2 * θ)). assert (0 <= L) by (unfold L; lra).
    exists (M * (L + 2 + 2 * δ + δ ^ 2 + (b - a))). split; [apply Rmult_le_pos; nra |].
    intros J h l w t Hgrid Hl Hw Hclear. pose proof (width J h Hgrid). apply norm_le. intros j m Hj Hm.
    pose proof (linear_expansion J h a b M u j m Hgrid Hu HM Hfirst Hj Hm l θ t w (proj1 Hl) Hw
      (fun s _ => flat_third a b u s Hthird)) as Hrest. specialize (Hclear j m Hj Hm). unfold sample in Hclear.
    destruct Hw as ((Hα & Hβ & Hγ) & Hsum). set (x := a + INR j * h) in *. set (y := a + INR m * h) in *.
    set (lag := (f θ _ - f θ _)%C) in Hrest. set (rest := (_ - _ * lag)%C) in Hrest.
    assert (Cmod lag <= L * (M * l)).
    { eapply Rle_trans; [apply (f_lipschitz_clear θ _ _ least); lra | apply Rmult_le_compat_l, change_in_time; trivial; lia || lra]. }
    assert (Hdelta : forall c, (c <= 3)%nat -> Cmod (delta u c x y t) <= M + M) by (intros; unfold delta; triangle).
    pose proof (Hdelta 1%nat ltac:(lia)). pose proof (Hdelta 2%nat ltac:(lia)).
    estimate (rest + (1 / 2)%R * lag + Ci * ((l ^ 2 / 6)%R * partial u 0 0 3 x y t)
      + l * (alpha w * delta u 1 x y t - gamma w * delta u 1 x y t) + ((alpha w + gamma w) / 2 * l ^ 2)%R * delta u 2 x y t
      + (h ^ 2 / 12)%R * (partial u 4 0 0 x y t + partial u 0 4 0 x y t))%C.
    - unfold rest, principal_terms. rewrite Rmult_1_l, (RtoC_mult (_ - _) l), RtoC_minus. ring.
    - assert (0 <= M * (1 - alpha w - gamma w) * l * (2 + l) /\ 0 <= M * (δ - l) * l /\ 0 <= M * (δ - l) * (δ + l) * l /\
              0 <= M * (b - a - h) * h ^ 2 /\ 0 <= M * L * l /\ 0 <= M * L * h ^ 2 /\ 0 <= M * h ^ 2 /\ 0 <= M * δ * h ^ 2 /\
              0 <= M * δ ^ 2 * h ^ 2 /\ 0 <= M * (b - a) * l /\ 0 <= M * l ^ 2 /\ 0 <= M * l ^ 3 /\ 0 <= M * h ^ 3)
        by (repeat split; nonneg). lra.
  Qed.

  Lemma starts_first_order : exists K, 0 <= K /\ forall J h l D, covers J h a b -> 0 < l <= δ ->
    let level := sample a h (value u) in D = sample a h (delta u 0) 0 \/ D = laplacian J h (level 0) ->
    norm J (difference (start l θ (sample a h (equation θ u) 0) (level 0) D) (level (0 - l))) <= K * (l + h ^ 2).
  Proof.
    destruct (start_second_order u θ a b δ Hu Hfirst Hthird Hab Hδ) as (K & ? & HK).
    destruct (laplacian_second_order u a b Hu Hfirst Hthird Hab) as (K' & ? & HK').
    exists (K + δ * K + δ * K'). split; [nra |]. intros J h l D Hgrid Hl level HD. destruct (width J h Hgrid).
    apply norm_le. intros j m Hj Hm. pose proof (norm_le_node _ _ _ j m (HK J h l Hgrid Hl) Hj Hm) as Htaylor. fold level in Htaylor.
    assert (Cmod (laplacian J h (level 0) j m - D j m)%C <= K' * h ^ 2).
    { destruct HD as [-> | ->]; [now apply HK' |]. unfold Cminus. rewrite Cplus_opp_r, Cmod_0. nonneg. }
    set (taylor := difference _ _ j m) in Htaylor. estimate (taylor + Ci * (l * (laplacian J h (level 0) j m - D j m)))%C.
    - unfold taylor, difference, start. ring.
    - assert (0 <= K * (δ - l) * l /\ 0 <= K' * (δ - l) * h ^ 2 /\ 0 <= K * l /\ 0 <= δ * K * h ^ 2 /\ 0 <= δ * K' * l)
        by (repeat split; nonneg). lra.
  Qed.

  Lemma scheme_converges T w c : on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) ->
    beta_rises_below_half w -> 0 <= c ->
    converges_to u θ a b δ T w (fun h l => forall n, (gamma (w n) - alpha (w n)) * l <= c * h ^ 4).
  Proof.
    intros Hclear Hw Hc. destruct (run_error θ least w c δ T Hθ Hleast Hw Hc Hδ) as (A & ? & HA).
    destruct truncation_first_order as (K & ? & HK), starts_first_order as (K' & ? & HK'), Hw as (most & _ & Hw).
    exists (sqrt A * (b - a) * (K + K')). intros J l HJ Hl h Hsteps exact g follows.
    pose proof (covers_square J a b HJ Hab) as Hcovers. change ((b - a) / INR J) with h in Hcovers.
    pose proof Hcovers as (_ & Hh & Hwidth). assert (Hgrid : valid_grid J h l) by (repeat split; auto; lra).
    assert (Ezero : INR 0 * l = 0) by (simpl; ring).
    enough (Hboth : forall D, D = sample a h (delta u 0) 0 \/ D = laplacian J h (exact O) -> follows D) by auto.
    intros D HD. destruct (forced_run_exists J h l θ w g D (exact O) Hgrid) as (U & Hinitial & Hrun); [apply Hw |].
    exists U. split; [easy |]. intros N HN. set (before := start _ _ _ _ _) in Hrun.
    set (V := fun n => sample a h (value u) (INR n * l - l)).
    assert (EV : forall n, V (S n) = exact n) by (intros; unfold V, exact; rewrite S_INR; f_equal; ring).
    assert (Hnodes : forall n, (n <= N)%nat -> at_all_nodes J (fun j m => least <= Cmod (V n j m))).
    { intros n ?%le_INR j m Hj Hm. pose proof (pos_INR n). apply Hclear; eauto using node_inside. nra. }
    set (bound := (K + K') * (l + h ^ 2)). assert (0 <= K * (l + h ^ 2) /\ 0 <= K' * (l + h ^ 2)) by (split; apply Rmult_le_pos; nra).
    assert (Hmass : forall X, norm J X <= bound -> mass J X <= (INR J * bound) ^ 2).
    { intros X ?. eapply Rle_trans; [now apply mass_le_norm | apply pow_incr].
      split; [apply Rmult_le_pos | apply Rmult_le_compat_l]; auto using pos_INR, norm_nonneg. }
    apply Rle_trans with (h * (sqrt A * (INR J * bound))); [| replace (b - a) with (INR J * h) by lra; unfold bound; lra].
    apply Rmult_le_compat_l; [lra |].
    rewrite <- (sqrt_pow2 (INR J * bound)) by (apply Rmult_le_pos; [apply pos_INR | unfold bound; lra]).
    rewrite <- sqrt_mult_alt, <- EV by assumption.
    apply sqrt_le_1_alt, (HA J h l g (previous before U) V N); trivial; [lra | |].
    - intros n Hn. apply Hmass. rewrite !EV. unfold exact. rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l.
      eapply Rle_trans; [apply (HK J h l (w n) (INR n * l)); trivial; [apply Hw |] | unfold bound; lra].
      fold (exact n). rewrite <- EV. now apply Hnodes.
    - intros [| [| n]] Hn; [| | lia]; apply Hmass; cbn [previous].
      + unfold before, V, g, exact in *. rewrite Ezero in *. eapply Rle_trans; [now apply HK' | unfold bound; lra].
      + rewrite EV, Hinitial. eapply Rle_trans; [now apply distance_of_same | unfold bound; lra].
  Qed.

  Let fewer_steps T w (P Q : R -> R -> Prop) : (forall h l, 0 < l -> Q h l -> P h l) ->
    converges_to u θ a b δ T w P -> converges_to u θ a b δ T w Q.
  Proof. intros H [c Hc]. exists c. intros J l HJ Hl h HQ. now apply Hc, H. Qed.

  Lemma constant_weights_converge T w : on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) ->
    barycentric w -> gamma w <= alpha w -> beta w < 1 / 2 -> converges_to u θ a b δ T (fun _ => w) (fun _ _ => True).
  Proof.
    intros Hclear Hw ? ?. eapply fewer_steps; [| apply (scheme_converges T _ 0 Hclear); [exists (beta w) | lra]].
    - intros h l ? _ n. nra.
    - split; [assumption | intros _; split; [assumption | lra]].
  Qed.

  Lemma paper_weights_converge T c : on_box a b (- δ) T (fun x y t => least <= Cmod (value u x y t)) -> 0 <= c ->
    converges_to u θ a b δ T paper_weights (fun h l => l <= c * h ^ 4).
  Proof.
    intros Hclear Hc. eapply fewer_steps; [| apply (scheme_converges T _ c Hclear paper_weights_rise Hc)].
    intros h l Hl Hsmall n. destruct (paper_weights_range n) as (((? & ? & _) & ?) & _).
    assert (0 <= (1 - (gamma (paper_weights n) - alpha (paper_weights n))) * l) by (apply Rmult_le_pos; lra). lra.
  Qed.
End Solution.
