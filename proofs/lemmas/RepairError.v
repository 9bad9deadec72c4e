(** How the flow N and a step of the repair carry an error forward. *)

From NLS Require Export Discs WeightedNorm.

Lemma cis_plus x y : cis (x + y) = (cis x * cis y)%C.
Proof. by_parts; [apply cos_plus | rewrite sin_plus; ring]. Qed.

Lemma sin_sqr_le x : sin x ^ 2 <= x ^ 2.
Proof.
  destruct (MVT_abs sin cos 0 x) as (c & E & _); [intros; apply derivable_pt_lim_sin |].
  rewrite sin_0, !Rminus_0_r in E. rewrite <- pow2_abs, E, Rpow_mult_distr, !pow2_abs.
  pose proof (COS_bound c). assert (cos c ^ 2 <= 1) by nra. nra.
Qed.

(** A chord is no longer than its arc. *)
Lemma cis_lipschitz x y : Cmod (cis x - cis y)%C <= Rabs (x - y).
Proof.
  apply le_of_sqr; [apply Rabs_pos |]. rewrite Cmod_sqr, pow2_abs.
  pose proof (cos_2a_sin ((x - y) / 2)) as E. replace (2 * ((x - y) / 2)) with (x - y) in E by lra.
  rewrite cos_minus in E. pose proof (sin_sqr_le ((x - y) / 2)).
  pose proof (sin2_cos2 x). pose proof (sin2_cos2 y). unfold Rsqr in *. simpl. lra.
Qed.

Lemma flow_split l θ a b : 0 <= l -> Cmod (flow l θ a - flow l θ b)%C
  <= Cmod (a - b)%C + l * (Cmod a * Rabs (power (Cmod a) (-2 * θ) - power (Cmod b) (-2 * θ))).
Proof.
  intros Hl. unfold flow. set (A := power (Cmod a) _). set (B := power (Cmod b) _).
  replace (a * _ - _)%C with ((a - b) * cis (l * (1 - B)) + a * (cis (l * (1 - A)) - cis (l * (1 - B))))%C
    by ring.
  apply Cmod_plus_le; rewrite Cmod_mult; [rewrite Cmod_cis; lra |].
  eapply Rle_trans; [apply Rmult_le_compat_l; [apply Cmod_ge_0 | apply cis_lipschitz] |].
  replace (l * (1 - A) - _) with (l * (B - A)) by ring.
  rewrite Rabs_mult, (Rabs_pos_eq l), Rabs_minus_sym by assumption. lra.
Qed.

Lemma modulus_lipschitz a b : Rabs (Cmod a - Cmod b) <= Cmod (a - b)%C.
Proof.
  pose proof (Cmod_reverse a (- b)%C) as Ha. pose proof (Cmod_reverse b (- a)%C) as Hb.
  rewrite Cmod_opp in *. pose proof (Cmod_swap a b). unfold Cminus in *. apply Rabs_le. lra.
Qed.

(** The mean value theorem, with the smaller of the two as the factor. *)
Lemma power_gap_ordered x y q P : 0 <= x <= y -> power x q <= P -> power y q <= P ->
  x * Rabs (power x q - power y q) <= Rabs q * P * (y - x).
Proof.
  intros Hxy Hx Hy. pose proof (power_nonneg x q). pose proof (Rabs_pos q).
  assert (0 <= Rabs q * P) by nra.
  destruct (Req_dec x 0) as [-> | ?]; [nra |].
  destruct (Req_dec x y) as [<- | ?]; [rewrite Rminus_eq_0, Rabs_R0; lra |].
  rewrite !power_pos in * by lra. rewrite Rabs_minus_sym.
  destruct (MVT_cor2 (fun x => Rpower x q) (fun x => q * Rpower x (q - 1)) x y) as (c & -> & Hc);
    [lra | intros; apply derivable_pt_lim_power; lra |].
  assert (Hbetween : Rpower c q <= P).
  { destruct (Rle_dec 0 q).
    - eapply Rle_trans; [apply Rle_Rpower_l | exact Hy]; lra.
    - eapply Rle_trans; [apply Rpower_antitone | exact Hx]; lra. }
  replace q with (1 + (q - 1)) in Hbetween by ring. rewrite Rpower_succ in Hbetween by lra.
  pose proof (Rpower_gt_0 c (q - 1)). rewrite !Rabs_mult, (Rabs_pos_eq (y - x)), (Rabs_pos_eq (Rpower _ _)) by lra.
  assert (0 <= Rabs q * (y - x) * (P - x * Rpower c (q - 1))) by (apply Rmult_le_pos; nra). lra.
Qed.

(** With t = x/y, this says that t^(1+q) lies between t and 1. *)
Lemma power_gap_one_sided x y q : -1 <= q <= 0 -> 0 <= x -> 0 < y ->
  x * Rabs (power x q - power y q) <= power y q * Rabs (x - y).
Proof.
  intros Hq Hx Hy. pose proof (power_nonneg y q).
  destruct (Req_dec x 0) as [-> | ?]; [pose proof (Rabs_pos (0 - y)); nra |].
  rewrite !power_pos in * by lra.
  assert (Hordered : forall a b, 0 < a <= b -> Rpower b q <= Rpower a q /\ Rpower a q * a <= Rpower b q * b).
  { intros a b Hab. rewrite <- !Rpower_succ by lra. split; [apply Rpower_antitone | apply Rle_Rpower_l]; lra. }
  destruct (Rle_dec x y); [destruct (Hordered x y) | destruct (Hordered y x)]; try lra.
  - rewrite Rabs_pos_eq, Rabs_left1; lra.
  - rewrite Rabs_left1, Rabs_pos_eq; lra.
Qed.

Lemma flow_lipschitz l θ a b P : 0 <= l ->
  power (Cmod a) (-2 * θ) <= P -> power (Cmod b) (-2 * θ) <= P ->
  Cmod (flow l θ a - flow l θ b)%C <= (1 + 2 * Rabs θ * l * P) * Cmod (a - b)%C.
Proof.
  intros Hl. revert a b.
  assert (Hordered : forall a b, Cmod a <= Cmod b ->
    power (Cmod a) (-2 * θ) <= P -> power (Cmod b) (-2 * θ) <= P ->
    Cmod (flow l θ a - flow l θ b)%C <= (1 + 2 * Rabs θ * l * P) * Cmod (a - b)%C).
  { intros a b Hab Ha Hb. eapply Rle_trans; [now apply flow_split |].
    pose proof (power_gap_ordered _ _ _ _ (conj (Cmod_ge_0 a) Hab) Ha Hb) as Hgap.
    rewrite Rabs_mult, (Rabs_left (-2)) in Hgap by lra. apply (Rmult_le_compat_l l _ _ Hl) in Hgap.
    pose proof (modulus_lipschitz a b) as Hmod. rewrite Rabs_left1 in Hmod by lra.
    pose proof (power_nonneg (Cmod a) (-2 * θ)). pose proof (Rabs_pos θ).
    assert (0 <= Rabs θ * l * P * (Cmod (a - b)%C + (Cmod a - Cmod b))) by (repeat apply Rmult_le_pos; lra).
    lra. }
  intros a b Ha Hb. destruct (Rle_dec (Cmod a) (Cmod b)); [auto |].
  rewrite Cmod_swap, (Cmod_swap a). apply Hordered; lra.
Qed.

Lemma gap_one_sided θ (a b : C) : 0 <= θ <= 1 / 2 -> b <> 0 ->
  Cmod a * Rabs (power (Cmod a) (-2 * θ) - power (Cmod b) (-2 * θ))
  <= power (Cmod b) (-2 * θ) * Cmod (a - b)%C.
Proof.
  intros Hθ Hb%Cmod_gt_0. eapply Rle_trans; [apply power_gap_one_sided; auto using Cmod_ge_0; lra |].
  apply Rmult_le_compat_l; [apply power_nonneg | apply modulus_lipschitz].
Qed.

Lemma flow_lipschitz_one_sided l θ (a b : C) : 0 <= l -> 0 <= θ <= 1 / 2 -> b <> 0 ->
  Cmod (flow l θ a - flow l θ b)%C <= (1 + l * power (Cmod b) (-2 * θ)) * Cmod (a - b)%C.
Proof.
  intros Hl Hθ Hb. eapply Rle_trans; [now apply flow_split |].
  pose proof (Rmult_le_compat_l l _ _ Hl (gap_one_sided θ a b Hθ Hb)). lra.
Qed.

Lemma flow_modulus l θ a : Cmod (flow l θ a) = Cmod a.
Proof. unfold flow. now rewrite Cmod_mult, Cmod_cis, Rmult_1_r. Qed.

Lemma flow_undone l θ a : flow l θ (flow (- l) θ a) = a.
Proof.
  unfold flow at 1. rewrite flow_modulus. unfold flow. rewrite <- Cmult_assoc, <- cis_plus.
  replace (_ + _) with 0 by ring. unfold cis. rewrite cos_0, sin_0. complex_ring.
Qed.

Lemma weighted_flow J l θ (X Y : level) P : 0 <= l ->
  at_all_nodes J (fun j m => power (Cmod (X j m)) (-2 * θ) <= P /\ power (Cmod (Y j m)) (-2 * θ) <= P) ->
  weighted_distance J (flow_of l θ X) (flow_of l θ Y) <= (1 + 2 * Rabs θ * l * P) * weighted_distance J X Y.
Proof.
  intros Hl H. apply weighted_le; [| intros j m Hj Hm; now apply flow_lipschitz; [| apply H ..]].
  destruct (H O O) as [HP _]; try lia. pose proof (power_nonneg (Cmod (X O O)) (-2 * θ)).
  pose proof (Rabs_pos θ). assert (0 <= Rabs θ * l * P) by (repeat apply Rmult_le_pos; lra). lra.
Qed.

Lemma weighted_flow_one_sided J l θ (X Y : level) least : 0 <= l -> 0 <= θ <= 1 / 2 -> 0 < least ->
  at_all_nodes J (fun j m => least <= Cmod (Y j m) \/ X j m = Y j m) ->
  weighted_distance J (flow_of l θ X) (flow_of l θ Y) <= (1 + l * Rpower least (-2 * θ)) * weighted_distance J X Y.
Proof.
  intros Hl Hθ Hleast H. pose proof (Rpower_gt_0 least (-2 * θ)). apply weighted_le; [nra |].
  intros j m Hj Hm. unfold difference, flow_of. destruct (H j m Hj Hm) as [Hclear | ->].
  - eapply Rle_trans; [apply flow_lipschitz_one_sided, Cmod_gt_0; lra |].
    apply Rmult_le_compat_r; [apply Cmod_ge_0 |]. rewrite power_pos by lra.
    pose proof (Rpower_antitone least (Cmod (Y j m)) (-2 * θ) ltac:(lra) ltac:(lra)). nra.
  - unfold Cminus. rewrite !Cplus_opp_r, Cmod_0. lra.
Qed.

Lemma split_step_error J h l θ g next old next' old' least :
  valid_grid J h l -> 0 <= θ <= 1 / 2 -> 0 < least -> split_step J h l θ g next old ->
  at_all_nodes J (fun j m => least <= Cmod (next' j m) /\ least <= Cmod (old' j m)) ->
  let k := 1 + l * Rpower least (-2 * θ) in
  weighted_distance J next next'
  <= k * (k * weighted_distance J old old' + weighted_norm J (split_defect J h l θ g next' old')).
Proof.
  intros Hgrid Hθ Hleast (V & HV & Hnext) Hclear k.
  pose proof (sigma_pos J h l Hgrid). destruct Hgrid as (HJ & _ & Hl).
  rewrite (weighted_distance_same J _ _ (flow_of l θ V) (flow_of l θ (flow_of (- l) θ next')) Hnext)
    by (intros j m _ _; symmetry; apply flow_undone).
  eapply Rle_trans; [apply (weighted_flow_one_sided J l θ _ _ least); try lra |].
  { intros j m Hj Hm. left. unfold flow_of. rewrite flow_modulus. now apply Hclear. }
  fold k. apply Rmult_le_compat_l; [pose proof (Rpower_gt_0 least (-2 * θ)); unfold k; nra |].
  eapply Rle_trans; [apply (weighted_linear_step J (sigma h l) (1 / 2) (fun j m => 2 * l * g j m)%C
    V (flow_of l θ old) _ (flow_of l θ old') HJ); try lra |].
  - intros j m Hj Hm. now apply eq_of_Cminus, HV.
  - apply Rplus_le_compat_r, weighted_flow_one_sided; try lra. intros j m Hj Hm. left. now apply Hclear.
Qed.

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [? | ->]; [left; now apply exp_increasing | lra]. Qed.

(** Each level n is n + 1 or fewer applications of N away from the start. *)
Lemma split_run_error J h l θ g before U before' U' least N :
  valid_grid J h l -> 0 <= θ <= 1 / 2 -> 0 < least -> split_run J h l θ g before U ->
  at_all_nodes J (fun j m => least <= Cmod (before' j m)) ->
  (forall n, (n <= N)%nat -> at_all_nodes J (fun j m => least <= Cmod (U' n j m))) ->
  weighted_distance J (U N) (U' N) <= exp ((INR N * l + l) * Rpower least (-2 * θ)) *
    (Rmax (weighted_distance J before before') (weighted_distance J (U O) (U' O))
     + sum_below N (fun n => weighted_norm J (split_defect J h l θ (g n) (U' (S n)) (previous before' U' n)))).
Proof.
  intros Hgrid Hθ Hleast Hrun Hbefore Hclear. pose proof Hgrid as (_ & _ & Hl).
  pose proof (Rpower_gt_0 least (-2 * θ)) as Hrate. set (rate := Rpower least (-2 * θ)) in *.
  set (start := Rmax _ _). set (defect := fun n => weighted_norm J _).
  set (growth := fun n => exp (INR n * l * rate)). set (k := exp (l * rate)).
  assert (Hk : 1 <= 1 + l * rate <= k) by (split; [nra | apply exp_ineq1_le]).
  assert (Hnext : forall n, growth (S n) = k * growth n)
    by (intros; unfold growth, k; rewrite <- exp_plus, S_INR; f_equal; ring).
  assert (Hzero : growth O = 1) by (unfold growth; simpl; now rewrite !Rmult_0_l, exp_0).
  assert (Hgrowth : forall n, 1 <= growth n) by (induction n; rewrite ?Hnext; nra).
  enough (H : forall n, (n <= N)%nat ->
    weighted_distance J (U n) (U' n) <= growth (S n) * (start + sum_below n defect) /\
    weighted_distance J (previous before U n) (previous before' U' n) <= growth n * (start + sum_below n defect)).
  { destruct (H N) as [HN _]; [lia |]. unfold growth in HN. now rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l in HN. }
  induction n as [| n IH]; intros Hn; cbn [sum_below previous].
  - rewrite Hnext, Hzero. assert (weighted_distance J before before' <= start) by apply Rmax_l.
    assert (0 <= weighted_distance J (U O) (U' O) <= start) by (split; [apply weighted_nonneg | apply Rmax_r]).
    nra.
  - destruct IH as [Hnow Hold]; [lia |]. assert (0 <= defect n) by apply weighted_nonneg.
    split; [| pose proof (Hgrowth (S n)); nra].
    eapply Rle_trans; [apply (split_step_error J h l θ (g n) _ (previous before U n) _ (previous before' U' n) least); auto |].
    { intros j m Hj Hm. split; [| destruct n; [now apply Hbefore |]]; apply Hclear; auto; lia. }
    fold rate (defect n). set (old := weighted_distance J (previous _ _ _) _) in *.
    assert (0 <= old) by apply weighted_nonneg. pose proof (Hgrowth (S n)) as Hone.
    rewrite (Hnext (S n)), Rmult_assoc. apply Rmult_le_compat; try lra; [nra |].
    rewrite <- Rplus_assoc, Rmult_plus_distr_l. apply Rplus_le_compat; [| nra].
    rewrite Hnext, Rmult_assoc. apply Rmult_le_compat; lra.
Qed.

Lemma forced_split_run_exists J h l θ g before initial : valid_grid J h l ->
  exists U, U O = initial /\ split_run J h l θ g before U.
Proof.
  intros. apply (sequence_of_steps (fun n next _ old => split_step J h l θ (g n) next old)).
  intros. now apply split_step_solve.
Qed.

Lemma f_lipschitz θ (a b : C) P : θ < 1 / 2 -> power (Cmod a) (-2 * θ) <= P -> power (Cmod b) (-2 * θ) <= P ->
  Cmod (f θ a - f θ b)%C <= (1 + Rmax 1 (1 - 2 * θ) * P) * Cmod (a - b)%C.
Proof.
  intros Hθ Ha Hb. replace (f θ a - f θ b)%C with ((a - b) - (singular θ a - singular θ b))%C by (unfold f; ring).
  rewrite Rmult_plus_distr_r. apply Cmod_minus_le; [lra |].
  assert (Hzero : forall z, power (Cmod z) (-2 * θ) <= P ->
    Cmod (singular θ z - singular θ 0)%C <= Rmax 1 (1 - 2 * θ) * P * Cmod (z - 0)%C).
  { intros z Hz. replace (singular θ z - _)%C with (power (Cmod z) (-2 * θ) * (z - 0))%C by (unfold singular; ring).
    pose proof (power_nonneg (Cmod z) (-2 * θ)). pose proof (Rmax_l 1 (1 - 2 * θ)). rewrite Cmod_scale by assumption.
    apply Rmult_le_compat_r; [apply Cmod_ge_0 | nra]. }
  destruct (Ceq_dec b 0) as [-> | ?]; [now apply Hzero |].
  destruct (Ceq_dec a 0) as [-> | ?]; [rewrite Cmod_swap, (Cmod_swap 0); now apply Hzero |].
  now apply singular_lipschitz_by.
Qed.

Lemma weighted_f J θ (X Y : level) P : θ < 1 / 2 ->
  at_all_nodes J (fun j m => power (Cmod (X j m)) (-2 * θ) <= P /\ power (Cmod (Y j m)) (-2 * θ) <= P) ->
  weighted_distance J (f_of θ X) (f_of θ Y) <= (1 + Rmax 1 (1 - 2 * θ) * P) * weighted_distance J X Y.
Proof.
  intros Hθ HP. apply weighted_le; [| intros j m Hj Hm; apply f_lipschitz; now try apply HP].
  destruct (HP O O) as [? _]; try lia. pose proof (power_nonneg (Cmod (X O O)) (-2 * θ)). pose proof (Rmax_l 1 (1 - 2 * θ)). nra.
Qed.
