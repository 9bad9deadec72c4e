(** Which constant weights are stable for θ = 0, and a cycle of stable weights that is not. *)

From NLS Require Export Energy.

Lemma square_root_exists (z : C) : exists r, (r * r)%C = z.
Proof.
  destruct z as [x y]. pose proof (Cmod_sqr (x, y)) as E. pose proof (Cmod_ge_0 (x, y)). cbn [fst snd] in E.
  set (size := Cmod (x, y)) in *. assert (x <= size /\ - x <= size) as [? ?] by (split; apply le_of_sqr; nra).
  pose proof (sqrt_sqrt ((size + x) / 2) ltac:(lra)). pose proof (sqrt_sqrt ((size - x) / 2) ltac:(lra)).
  set (p := sqrt ((size + x) / 2)) in *. set (q := sqrt ((size - x) / 2)) in *.
  assert (Hproduct : (2 * p * q - y) * (2 * p * q + y) = 0) by nra.
  apply Rmult_integral in Hproduct as [? | ?]; [exists (p, q) | exists (p, - q)]; by_parts; lra.
Qed.

Lemma schur_cohn (z z' : C) : let P := (z * z')%C in let S := (z + z')%C in
  (1 - Cmod P ^ 2) ^ 2 - Cmod (S - P * Cconj S)%C ^ 2 = (1 - Cmod z ^ 2) * (1 - Cmod z' ^ 2) * Cmod (1 - z * Cconj z')%C ^ 2.
Proof. cbv zeta. rewrite !Cmod_sqr. simpl. ring. Qed.

Section Roots.
  Variables (s : R) (w : triple).
  Hypotheses (Hs : 0 < s) (Hw : barycentric w).
  Let leading := (Ci - s * alpha w)%C.
  Let size := 1 + (s * alpha w) ^ 2.

  Let leading_nonzero : leading <> 0.
  Proof. intros E%(f_equal snd). simpl in E. lra. Qed.

  Lemma root_exists : exists z, is_root s w z.
  Proof.
    destruct (square_root_exists ((s * beta w / (2 * leading)) * (s * beta w / (2 * leading)) + (Ci + s * gamma w) / leading)%C) as [r E].
    exists (s * beta w / (2 * leading) + r)%C. unfold is_root. fold leading.
    assert (Htwo : (1 + 1)%C <> 0) by (intros [= ? _]; lra). replace (RtoC 2) with (1 + 1)%C in * by complex_ring.
    replace (Ci + s * gamma w)%C with (leading * (r * r - (s * beta w / ((1 + 1) * leading)) * (s * beta w / ((1 + 1) * leading))))%C
      by (rewrite E; now field).
    now field.
  Qed.

  (** Vieta's formulas, in the three forms that the test of Schur and Cohn needs. *)
  Lemma other_root z : is_root s w z -> exists z', is_root s w z' /\
    let P := (z * z')%C in let S := (z + z')%C in
    size * Cmod P ^ 2 = 1 + (s * gamma w) ^ 2 /\ size * Cmod S ^ 2 = (s * beta w) ^ 2 /\
    size ^ 2 * Cmod (S - P * Cconj S)%C ^ 2 = (s ^ 2 * beta w * (alpha w - gamma w)) ^ 2.
  Proof.
    intros Hz. unfold is_root in *. fold leading in Hz |- *. set (z' := (s * beta w / leading - z)%C). exists z'.
    split; [rewrite <- Hz; unfold z'; now field |].
    replace (z + z')%C with (s * beta w / leading)%C by (unfold z'; ring).
    replace (z * z')%C with (- (Ci + s * gamma w) / leading)%C.
    - cbv zeta. rewrite !Cmod_sqr. unfold size, leading. simpl. repeat split; field; nra.
    - apply eq_of_Cminus. transitivity (0 / leading)%C; [rewrite <- Hz; unfold z' |]; now field.
  Qed.

  Lemma stable_only_if : roots_in_unit_disc s w ->
    gamma w < alpha w /\ beta w <= 1 / 2 \/ alpha w = gamma w /\ s ^ 2 * (beta w ^ 2 - 4 * alpha w ^ 2) <= 4.
  Proof.
    intros Hstable. destruct root_exists as [z Hz], (other_root z Hz) as (z' & Hz' & Hproduct & Hsum & Hcross).
    destruct Hw as ((Hα & Hβ & Hγ) & Hone). apply Hstable in Hz, Hz'. pose proof (Cmod_ge_0 z). pose proof (Cmod_ge_0 z').
    assert (Hsize : 0 < size) by (unfold size; nra). pose proof (schur_cohn z z') as Hschur. cbv zeta in Hschur.
    assert (0 <= (1 - Cmod z ^ 2) * (1 - Cmod z' ^ 2) * Cmod (1 - z * Cconj z')%C ^ 2) as Hinside
      by (apply Rmult_le_pos; [apply Rmult_le_pos; clear - Hz Hz' H H0; nra | apply pow2_ge_0]).
    rewrite <- Hschur in Hinside. clear Hschur.
    assert (HP : Cmod (z * z')%C ^ 2 <= 1 ^ 2) by (rewrite Cmod_mult; apply pow_incr; clear - Hz Hz' H H0; nra).
    assert (HS : Cmod (z + z')%C ^ 2 <= (1 + 1) ^ 2) by (apply pow_incr; auto using Cmod_ge_0, Cmod_plus_le).
    apply (Rmult_le_compat_l size) in HP, HS; try lra. apply (Rmult_le_pos _ _ (pow2_ge_0 size)) in Hinside.
    rewrite Rmult_minus_distr_l, Hcross, <- Rpow_mult_distr, (Rmult_minus_distr_l size), Hproduct in Hinside.
    rewrite Hproduct in HP. rewrite Hsum in HS. unfold size in *. clear - HP HS Hinside Hs Hα Hβ Hγ Hone.
    assert (s * gamma w <= s * alpha w) as Hordered by (apply le_of_sqr; [apply Rmult_le_pos |]; lra).
    apply Rmult_le_reg_l in Hordered as [Hless | ->]; [left; split; [assumption |] | right; lra | assumption].
    assert (Hfactor : 0 < s ^ 2 * (alpha w - gamma w)) by (apply Rmult_lt_0_compat; [apply pow_lt |]; lra).
    enough (beta w <= alpha w + gamma w) by lra. apply (Rmult_le_reg_l _ _ _ Hfactor), le_of_sqr; [apply Rmult_le_pos |]; lra.
  Qed.

  (** Along a root outside the disc the energy would rise. *)
  Lemma stable_if_damped : gamma w < alpha w -> beta w <= 1 / 2 -> roots_in_unit_disc s w.
  Proof.
    intros Hdamped Hβ z Hz. apply Rnot_lt_le. intros Hlarge.
    pose proof (energy_step s w (z * z)%C z 1 Hs Hw ltac:(rewrite <- Hz; unfold characteristic; ring)) as E.
    replace (energy _ (z * z)%C z) with (Cmod z ^ 2 * energy (beta w) z 1) in E by (unfold energy; rewrite !Cmod_sqr; simpl; ring).
    assert (0 <= energy (beta w) z 1) by (apply Rplus_le_le_0_compat, Rmult_le_pos; auto using pow2_ge_0; lra).
    pose proof (Cmod_reverse (z * z)%C (- (1))%C) as Hgap. rewrite Cmod_opp, Cmod_1, Cmod_mult in Hgap.
    assert (1 < Cmod z ^ 2) by (clear - Hlarge; nra). assert (0 < Cmod (z * z - 1)%C ^ 2) by (apply pow_lt; unfold Cminus; lra).
    set (growth := Cmod z ^ 2) in *. set (gap := Cmod (z * z - 1)%C ^ 2) in *. clear Hgap. nra.
  Qed.

  (** A root outside the disc would have its mirror image as the other, and their sum would exceed 2. *)
  Lemma stable_if_even : alpha w = gamma w -> s ^ 2 * (beta w ^ 2 - 4 * alpha w ^ 2) <= 4 -> roots_in_unit_disc s w.
  Proof.
    intros Heven Hsmall z Hz. apply Rnot_lt_le. intros Hlarge.
    destruct (other_root z Hz) as (z' & _ & Hproduct & Hsum & Hcross). rewrite <- Heven in *.
    assert (Hsize : 0 < size) by (unfold size; clear; nra). pose proof (schur_cohn z z') as Hschur. cbv zeta in Hschur.
    assert (HP : Cmod (z * z')%C ^ 2 = 1) by (apply (Rmult_eq_reg_l size); [rewrite Hproduct; unfold size |]; lra).
    assert (HS : Cmod (z + z')%C ^ 2 <= 4) by (apply (Rmult_le_reg_l size); [| rewrite Hsum; unfold size]; lra).
    assert (Cmod (z + z' - z * z' * Cconj (z + z'))%C ^ 2 = 0) as E
      by (apply (Rmult_eq_reg_l (size ^ 2)); [rewrite Hcross; ring | apply pow_nonzero; lra]).
    rewrite E, HP in Hschur. rewrite Cmod_mult, Rpow_mult_distr in HP.
    assert (Esum : Cmod (z + z')%C ^ 2 = Cmod z ^ 2 + Cmod z' ^ 2 + 1 + Cmod z ^ 2 * Cmod z' ^ 2 - Cmod (1 - z * Cconj z')%C ^ 2)
      by (rewrite !Cmod_sqr; simpl; ring).
    assert (Hout : 1 < Cmod z ^ 2) by (clear - Hlarge; nra). clear - Hout Esum HP HS Hschur.
    set (r := Cmod z ^ 2) in *. set (r' := Cmod z' ^ 2) in *. set (gap := Cmod (1 - _)%C ^ 2) in *. clearbody r r' gap.
    assert (r' < 1) by nra. assert (0 < (r - 1) * (1 - r')) by nra. assert (gap = 0) by nra. lra.
  Qed.

  Lemma stable_iff : roots_in_unit_disc s w <->
    gamma w < alpha w /\ beta w <= 1 / 2 \/ alpha w = gamma w /\ s ^ 2 * (beta w ^ 2 - 4 * alpha w ^ 2) <= 4.
  Proof. split; [apply stable_only_if | intros [[? ?] | [? ?]]; auto using stable_if_damped, stable_if_even]. Qed.
End Roots.

Lemma cycling_weights_stable n s : 0 < s -> barycentric (cycling_weights n) /\ roots_in_unit_disc s (cycling_weights n).
Proof.
  intros Hs. assert (barycentric (cycling_weights n)) by (unfold cycling_weights; destruct (_ =? _)%nat; repeat split; simpl; lra).
  split; [assumption |]. apply stable_if_even; try assumption; unfold cycling_weights; destruct (_ =? _)%nat; simpl; nra.
Qed.

(** At s = 4, each cycle multiplies the difference of two levels in a row by −1 + 2i. *)
Lemma cycling_weights_grow J h (c : C) : (1 <= J)%nat -> 0 < h -> c <> 0 ->
  exists U, run J h (h ^ 2 / 2) 0 cycling_weights no_source (mode J J 0 c) U /\ unbounded J U.
Proof.
  intros HJ Hh Hc%Cmod_gt_0. assert (Hl : 0 < h ^ 2 / 2) by nra.
  set (before := start (h ^ 2 / 2) 0 (constant 0) (mode J J 0 c) (laplacian J h (mode J J 0 c))).
  destruct (run_exists J h (h ^ 2 / 2) 0 cycling_weights before (mode J J 0 c)) as (U & HU & Hrun);
    [easy | intros; apply (cycling_weights_stable _ 1), Rlt_0_1 |].
  exists U. split; [easy |]. intros M. pose proof (amplitude_run J J 0 HJ _ _ _ _ U Hh Hl Hrun) as Hx. cbv zeta in Hx.
  rewrite last_mode_rate in Hx by assumption. replace (2 * (h ^ 2 / 2) * _) with 4 in Hx by (field; lra).
  set (x := fun n => amplitude J J 0 (previous before U n)).
  change (forall n, characteristic 4 (cycling_weights n) (x (S (S n))) (x (S n)) (x n) = 0) in Hx.
  set (gap := fun k => Cmod (x (S (k * 3)) - x (k * 3)%nat)%C).
  assert (Hcycle : forall k, 2 * gap k <= gap (S k)).
  { intros k. generalize (Hx (0 + k * 3)%nat) (Hx (1 + k * 3)%nat) (Hx (2 + k * 3)%nat).
    unfold cycling_weights, gap. rewrite !Nat.mod_add by lia. clearbody x. clear. cbn [Nat.add Nat.mul].
    intros [= ? ?] [= ? ?] [= ? ?].
    replace (x (S (S (S (S (k * 3))))) - _)%C with ((-1, 2) * (x (S (k * 3)) - x (k * 3)%nat))%C by (by_parts; lra).
    rewrite Cmod_mult. apply Rmult_le_compat_r, le_of_sqr; auto using Cmod_ge_0. rewrite Cmod_sqr. simpl. lra. }
  assert (Hstart : 0 < gap O).
  { destruct (amplitude_mode J J 0) as (size & ? & E). unfold gap, x, before. cbn [Nat.mul previous].
    rewrite HU, amplitude_start, amplitude_laplacian, E, last_mode_rate by assumption.
    replace (_ - _)%C with (- (Ci * ((2 * size)%R * c)))%C by complex_field.
    rewrite Cmod_opp, Cmod_mult, Cmod_Ci, Cmod_scale; nra. }
  destruct (exceeds_or_stays (fun n => norm J (U n)) M) as [| Hstays]; [easy |].
  destruct (geometric_growth (fun k => gap (S k)) 2) with (M := INR J ^ 2 * M + INR J ^ 2 * M) as [k Hk];
    [lra | specialize (Hcycle O); lra | auto |].
  apply Rlt_not_le in Hk as []. apply Cmod_minus_le;
    (eapply Rle_trans; [now apply amplitude_le | apply Rmult_le_compat_l; [apply pow2_ge_0 | apply Hstays]]).
Qed.
