(** In Table 1's first row, level 3 is already too far from the solution. Coq computes the levels and checks them. *)

From NLS Require Export FirstSteps.

Fixpoint interior_total (n : nat) (a : nat -> Z) : Z :=
  match n with O => 0 | S k => interior_total k a + (if (n =? 10)%nat then 0 else a n) end%Z.

Lemma interior_total_le over (a : nat -> Z) (b : nat -> R) : (forall j, 0 <= b j) -> (forall j, (j <= 10)%nat -> IZR (a j) <= IZR (Zpos parts) * b j) ->
  IZR (interior_total 10 a) <= IZR (Zpos parts) * sum_f_R0 (fun j => counted over 10 j * b j) 10.
Proof.
  intros Hb Ha. pose proof (IZR_lt 0 (Zpos parts) eq_refl). set (p := IZR (Zpos parts)) in *. clearbody p.
  assert (Hterm : forall j, 0 <= p * (counted over 10 j * b j)) by (intros; apply Rmult_le_pos, Rmult_le_pos; [lra | apply counted_range | trivial]).
  enough (Hall : forall n, (n <= 10)%nat -> IZR (interior_total n a) <= p * sum_f_R0 (fun j => counted over 10 j * b j) n) by now apply Hall.
  induction n as [| n IH]; intros Hn; [apply Hterm |]. cbn [interior_total sum_f_R0]. rewrite plus_IZR, Rmult_plus_distr_l.
  apply Rplus_le_compat; [apply IH; lia |]. destruct (Nat.eqb_spec (S n) 10); [apply Hterm |].
  specialize (Ha (S n) Hn). destruct over; unfold counted; index_cases; lra.
Qed.

(** A lower bound on |z|² over a ball, in whole numbers of 1/[parts]. *)
Definition least_square b := let (x, y) := centre b in count parts (x * x + y * y - 2 * size (x, y) * radius b).

Lemma least_square_le b z : holds b z -> IZR (least_square b) <= IZR (Zpos parts) * Cmod z ^ 2.
Proof.
  unfold holds, least_square. destruct (centre b) as [x y]. intros Hb. eapply Rle_trans; [apply count_range |].
  apply Rmult_le_compat_l; [now apply IZR_le |]. rewrite Q2R_minus, Q2R_plus, !Q2R_mult, Q2R_integer.
  rewrite Cmod_swap in Hb. pose proof (dot_le (embed (x, y)) (embed (x, y) - z)%C) as Hdot.
  pose proof (Rmult_le_compat _ _ _ _ (Cmod_ge_0 _) (Cmod_ge_0 _) (size_bound (x, y)) Hb) as Hsize.
  apply (Rle_trans _ _ _ Hdot) in Hsize. pose proof (pow2_ge_0 (Cmod (embed (x, y) - z)%C)) as Hgap.
  rewrite Cmod_sqr in *. clear Hb Hdot. unfold dot in Hsize. generalize dependent (Q2R (size (x, y))). simpl in *. intros. lra.
Qed.

Definition squared_error (V : approximation) := let turn := phase 3 in
  interior_total 10 (fun j => interior_total 10 (fun m =>
    least_square (sum (Ball (V j m) (1 # 1000000)) (multiple (-1) (product turn (shape j m)))))).

Lemma squared_error_le over U V : near 1e-6 U V ->
  IZR (squared_error V) <= IZR (Zpos parts) * two_norm over 10 (difference U (exact_level 10 L l 3)) ^ 2.
Proof.
  intros Hnear. unfold two_norm. rewrite pow2_sqrt by auto using counted_nonneg, pow2_ge_0.
  unfold squared_error. cbv zeta. do 2 (apply interior_total_le; [auto using counted_nonneg, pow2_ge_0 | intros]).
  rename j0 into m. apply least_square_le. pose proof (phase_holds 3). pose proof (proj1 (parts_hold j m H H0)).
  assert (holds (Ball (V j m) (1 # 1000000)) (U j m)).
  { eapply Rle_trans; [now apply (norm_le_node _ _ _ j m Hnear) | unfold Q2R; simpl; lra]. }
  formula. change (difference _ _ j m) with (U j m - cis (- (2 * PI ^ 2 / L ^ 2) * (INR 3 * l)) * (v j * v m)%R)%C.
  rewrite Q2R_integer. generalize cis (v j * v m). intros. complex_ring.
Qed.

Notation tiny n := (1 # 10 ^ n).
Notation tight B := (everywhere (fun j m => Qle_bool (radius (B j m)) (tiny 34))).
Ltac rational := clear; cbv [Q2R Qnum Qden Pos.pow Pos.iter Pos.mul Pos.add Pos.add_carry Pos.succ]; lra.
Definition is_large (total : Z) := (64 * Zpos parts <=? 100000000 * total)%Z.

Lemma level_three over D U V V0 V1 V2 V3 : forced_run 10 h l (1 / 4) paper_weights source D (exact_level 10 L l O) U ->
  near (Q2R (tiny 34)) (start l (1 / 4) (source O) (exact_level 10 L l O) D) V -> near (Q2R (tiny 34)) (exact_level 10 L l O) V0 ->
  (solves 8 (known 0 8 V0 V) V1 (tiny 17), solves 16 (known 1 16 V1 V0) V2 (tiny 9), solves 32 (known 2 32 V2 V1) V3 (tiny 5),
   is_large (squared_error V3)) = (true, true, true, true) ->
  8e-4 <= two_norm over 10 (difference (U 3%nat) (exact_level 10 L l 3)).
Proof.
  intros [Hinitial Hrun] Hbefore H0 [[[H1 H2]%pair_equal_spec H3]%pair_equal_spec Hlarge]%pair_equal_spec. rewrite <- Hinitial in H0.
  assert (Hwider : forall r r' X V, near r X V -> r <= r' -> near r' X V) by (clear; unfold near; intros; lra).
  pose proof (step_near 0 8 (tiny 17) _ _ _ V1 V0 V (Hrun O) H1 ltac:(clear; simpl; lra) ltac:(rational)
    (Hwider _ (Q2R (tiny 17) ^ 2) _ _ H0 ltac:(rational)) (Hwider _ (Q2R (tiny 17) ^ 2) _ _ Hbefore ltac:(rational))) as E1.
  pose proof (step_near 1 16 (tiny 9) _ _ _ V2 V1 V0 (Hrun 1%nat) H2 ltac:(clear; simpl; lra) ltac:(rational)
    (Hwider _ (Q2R (tiny 9) ^ 2) _ _ E1 ltac:(rational)) (Hwider _ (Q2R (tiny 9) ^ 2) _ _ H0 ltac:(rational))) as E2.
  pose proof (step_near 2 32 (tiny 5) _ _ _ V3 V2 V1 (Hrun 2%nat) H3 ltac:(clear; simpl; lra) ltac:(rational)
    (Hwider _ (Q2R (tiny 5) ^ 2) _ _ E2 ltac:(rational)) (Hwider _ (Q2R (tiny 5) ^ 2) _ _ E1 ltac:(rational))) as E3.
  pose proof (squared_error_le over _ _ (Hwider _ 1e-6 _ _ E3 ltac:(rational))) as Herror. clear - Herror Hlarge.
  revert Herror Hlarge. generalize (squared_error V3). intros total Herror Hlarge%Z.leb_le%IZR_le. rewrite !mult_IZR in Hlarge.
  apply le_of_sqr; [apply sqrt_pos |]. apply Rmult_le_reg_l with (IZR (Zpos parts)); [now apply IZR_lt | lra].
Qed.

(** All that Coq computes for one start. *)
Notation checks D := (
  let B := before D in let V := centres B in let V0 := centres shape in
  let Y0 := known 0 8 V0 V in let V1 := solve 8 Y0 in
  let Y1 := known 1 16 V1 V0 in let V2 := solve 16 Y1 in
  let Y2 := known 2 32 V2 V1 in let V3 := solve 32 Y2 in
  (tight B, tight shape, (solves 8 Y0 V1 (tiny 17), solves 16 Y1 V2 (tiny 9), solves 32 Y2 V3 (tiny 5), is_large (squared_error V3)))
  = (true, true, (true, true, true, true))).

Lemma too_far B D over U : encloses B (fun j m => (2 * l)%R * D j m)%C -> checks B ->
  forced_run 10 h l (1 / 4) paper_weights source D (exact_level 10 L l O) U ->
  8e-4 <= two_norm over 10 (difference (U 3%nat) (exact_level 10 L l 3)).
Proof.
  cbv zeta. intros HB [[Hbefore Hshape]%pair_equal_spec Hsteps]%pair_equal_spec Hrun.
  exact (level_three over D U _ _ _ _ _ Hrun (centres_near _ _ _ (before_holds B D HB) Hbefore) (centres_near _ _ _ shape_holds Hshape) Hsteps).
Qed.

Lemma analytic_checks : checks analytic.
Proof. vm_cast_no_check (eq_refl (true, true, (true, true, true, true))). Qed.

Lemma taylor_checks : checks taylor.
Proof. vm_cast_no_check (eq_refl (true, true, (true, true, true, true))). Qed.

Lemma first_row_error over N U : (3 <= N)%nat -> example_run 10 L l U -> 8e-4 <= Er over 10 L l N U.
Proof.
  intros HN Hrun. eapply Rle_trans; [| apply (max_upto_ge N _ 3 HN)]. destruct Hrun as [Hrun | Hrun].
  - exact (too_far analytic _ over U analytic_holds analytic_checks Hrun).
  - exact (too_far taylor _ over U (spread_holds _ _ shape_holds) taylor_checks Hrun).
Qed.
