(** For θ = 0 a mode has an energy that each step raises if γ > α. So it grows at a known rate,
    under constant weights and under the paper's. *)

From NLS Require Export Amplitude.

Definition energy (β : R) (now old : C) := Cmod (now + old)%C ^ 2 + (1 - 2 * β) * Cmod (now - old)%C ^ 2.
Definition blend (β : R) (a b : C) := Cmod ((1 - β)%R * a + β * b)%C ^ 2.

(** The difference of two levels is at right angles to their barycentre. *)
Lemma energy_step s w next now old : 0 < s -> barycentric w -> characteristic s w next now old = 0 ->
  energy (beta w) next now = energy (beta w) now old + 2 * (gamma w - alpha w) * Cmod (next - old)%C ^ 2.
Proof.
  intros Hs [_ Hsum] E%(f_equal (dot (next - old)%C)). apply Rmult_eq_reg_l with s; [| lra].
  unfold energy, characteristic, dot in *. rewrite !Cmod_sqr.
  replace (beta w) with (1 - alpha w - gamma w) in * by lra. simpl in *. lra.
Qed.

Lemma step_moves s w next now old : barycentric w -> characteristic s w next now old = 0 ->
  s ^ 2 / (1 + s ^ 2) * blend (beta w) old now <= Cmod (next - old)%C ^ 2 /\
  s ^ 2 / (1 + s ^ 2) * blend (beta w) next now <= Cmod (next - old)%C ^ 2.
Proof.
  intros ((Hα & Hβ & Hγ) & Hsum) E.
  assert (Hcompare : forall (c : R) z, -1 <= c <= 1 -> ((Ci + s * c) * (next - old) = s * z)%C ->
    s ^ 2 / (1 + s ^ 2) * Cmod z ^ 2 <= Cmod (next - old)%C ^ 2).
  { intros c z Hc Ez%(f_equal (fun u => Cmod u ^ 2)).
    rewrite !Cmod_mult, !Rpow_mult_distr, Cmod_R, pow2_abs, (Cmod_sqr (Ci + _)%C) in Ez.
    pose proof (pow2_ge_0 (Cmod (next - old)%C)). set (gap := Cmod (next - old)%C ^ 2) in *.
    apply Rmult_le_reg_l with (1 + s ^ 2); [nra |].
    replace (_ * (_ / _ * _)) with (s ^ 2 * Cmod z ^ 2) by (field; nra). rewrite <- Ez.
    apply Rmult_le_compat_r; [assumption |]. assert (c ^ 2 <= 1) by nra. simpl. nra. }
  split; [apply (Hcompare (- alpha w)) | apply (Hcompare (gamma w))]; try lra;
    apply eq_of_Cminus; rewrite <- E; replace (1 - beta w) with (alpha w + gamma w) by lra; complex_ring.
Qed.

Lemma energy_le β a b : 0 <= β -> energy β a b <= 2 * (Cmod a ^ 2 + Cmod b ^ 2).
Proof.
  intros. unfold energy. pose proof (Rmult_le_pos β _ H (pow2_ge_0 (Cmod (a - b)%C))).
  rewrite !Cmod_sqr in *. simpl in *. lra.
Qed.

(** Every two steps multiply the energy by at least 1 + κs²/(1 + s²). *)
Definition amplifies (w : nat -> triple) (κ : R) := forall s (x : nat -> C), 0 < s ->
  (forall n, characteristic s (w n) (x (S (S n))) (x (S n)) (x n) = 0) ->
  0 <= energy (beta (w O)) (x 1%nat) (x O) -> forall k, exists n, (n <= 2 * k + 1)%nat /\
  energy (beta (w O)) (x 1%nat) (x O) * (1 + κ * (s ^ 2 / (1 + s ^ 2))) ^ k <= 8 * Cmod (x (S n)) ^ 2.

(** The factor [scale n] makes up for the change of β from one step to the next. *)
Lemma amplifies_if w (scale : nat -> R) gap κ : 0 < gap -> 0 < κ ->
  (forall n, barycentric (w n) /\ gap <= gamma (w n) - alpha (w n)) ->
  (forall n, 1 <= scale n <= 2 /\ scale n <= scale (S n) /\
             scale n * (1 - 2 * beta (w n)) = scale (S n) * (1 - 2 * beta (w (S n)))) ->
  (forall n a b, κ * energy (beta (w n)) a b <= blend (beta (w n)) a b + blend (beta (w (S n))) b a) ->
  amplifies w (2 * gap * κ).
Proof.
  intros Hgap Hκ Hw Hscale Hblend s x Hs Hx Hstart.
  assert (Hq : 0 < s ^ 2 / (1 + s ^ 2)) by (apply Rdiv_lt_0_compat; nra).
  pose proof (fun n => step_moves s _ _ _ _ (proj1 (Hw n)) (Hx n)) as Hmoves.
  set (q := s ^ 2 / (1 + s ^ 2)) in *.
  set (before := fun n => scale n * energy (beta (w n)) (x (S n)) (x n)).
  set (after := fun n => scale n * energy (beta (w n)) (x (S (S n))) (x (S n))).
  set (move := fun n => Cmod (x (S (S n)) - x n)%C ^ 2).
  assert (Hmove : forall n, 0 <= move n) by (intros; apply pow2_ge_0).
  assert (Hgain : forall n, before n + 2 * gap * (scale n * move n) <= after n /\ before n <= after n).
  { intros n. destruct (Hw n) as [Hn ?], (Hscale n) as [? _]. unfold before, after.
    rewrite (energy_step s _ _ _ _ Hs Hn (Hx n)). fold (move n). specialize (Hmove n).
    assert (0 <= scale n * move n) by nra. split; nra. }
  assert (Hcarry : forall n, after n <= before (S n)).
  { intros n. destruct (Hscale n) as (_ & ? & E). unfold before, after, energy.
    rewrite !Rmult_plus_distr_l, <- !Rmult_assoc, E. pose proof (pow2_ge_0 (Cmod (x (S (S n)) + x (S n))%C)). nra. }
  assert (Htwo : forall n, (1 + 2 * gap * κ * q) * before n <= before (S (S n))).
  { intros n. destruct (Hgain n), (Hgain (S n)), (Hscale n) as (? & ? & _).
    pose proof (Hcarry n). pose proof (Hcarry (S n)).
    enough (q * κ * before n <= scale n * move n + scale (S n) * move (S n)) by nra.
    apply Rle_trans with (q * κ * after n); [apply Rmult_le_compat_l; nra |].
    apply Rle_trans with (scale n * (move n + move (S n))); [| specialize (Hmove (S n)); nra].
    unfold after. rewrite (Rmult_comm (q * κ)), Rmult_assoc. apply Rmult_le_compat_l; [lra |].
    pose proof (Rmult_le_compat_l q _ _ (Rlt_le _ _ Hq) (Hblend n (x (S (S n))) (x (S n)))).
    destruct (Hmoves n), (Hmoves (S n)). unfold move. lra. }
  assert (0 < 2 * gap * κ * q) by (apply Rmult_lt_0_compat; nra).
  assert (Hall : forall k, energy (beta (w O)) (x 1%nat) (x O) * (1 + 2 * gap * κ * q) ^ k <= before (2 * k)%nat).
  { induction k; [destruct (Hscale O); unfold before; simpl; nra |].
    replace (2 * S k)%nat with (S (S (2 * k))) by lia. eapply Rle_trans; [| apply Htwo]. cbn [pow]. nra. }
  intros k. specialize (Hall k). set (n := (2 * k)%nat) in *.
  assert (after n <= 4 * (Cmod (x (S (S n))) ^ 2 + Cmod (x (S n)) ^ 2)).
  { destruct (Hw n) as (((_ & Hβ & _) & _) & _), (Hscale n) as [? _]. unfold after.
    pose proof (energy_le _ (x (S (S n))) (x (S n)) Hβ).
    pose proof (pow2_ge_0 (Cmod (x (S n)))). pose proof (pow2_ge_0 (Cmod (x (S (S n))))).
    eapply Rle_trans; [apply Rmult_le_compat_l; [lra | eassumption] | nra]. }
  destruct (Hgain n), (Rle_dec (Cmod (x (S (S n))) ^ 2) (Cmod (x (S n)) ^ 2));
    [exists n | exists (S n)]; split; lia || lra.
Qed.

Lemma blends β β' a b : 4 * (blend β a b + blend β' b a) =
  2 * Cmod (a + b)%C ^ 2 + ((1 - 2 * β) ^ 2 + (1 - 2 * β') ^ 2) * Cmod (a - b)%C ^ 2
  + 4 * (β' - β) * dot (a + b)%C (a - b)%C.
Proof. unfold blend, dot. rewrite !Cmod_sqr. simpl. ring. Qed.

Lemma constant_weights_amplify w : barycentric w -> alpha w < gamma w -> exists κ, 0 < κ /\ amplifies (fun _ => w) κ.
Proof.
  intros Hw Hgap. pose proof Hw as ((_ & Hβ & _) & _). set (b := 1 - 2 * beta w).
  assert (exists κ, 0 < κ <= 1 / 2 /\ 2 * κ * b <= b ^ 2) as (κ & Hκ & Hb).
  { destruct (Rle_dec b 0); [exists (1 / 2) | exists (b / 2)]; unfold b in *; nra. }
  exists (2 * (gamma w - alpha w) * κ). split; [nra |].
  apply (amplifies_if _ (fun _ => 1)); try solve [lra | intros; split; [assumption | lra] | intros; lra].
  intros _ u v. pose proof (blends (beta w) (beta w) u v) as E. unfold energy. fold b in E |- *.
  pose proof (pow2_ge_0 (Cmod (u + v)%C)). pose proof (pow2_ge_0 (Cmod (u - v)%C)).
  set (sum := Cmod (u + v)%C ^ 2) in *. set (gap := Cmod (u - v)%C ^ 2) in *. clearbody b. nra.
Qed.

Lemma paper_weights_range n : barycentric (paper_weights n) /\ 1 / 8 <= beta (paper_weights n) <= 1 / 4 /\
  beta (paper_weights n) <= beta (paper_weights (S n)) /\ 1 / 8 <= gamma (paper_weights n) - alpha (paper_weights n).
Proof.
  assert (8 <= 2 ^ (n + 3)) by (rewrite pow_add; pose proof (pow_R1_Rle 2 n); simpl; lra).
  assert (0 < / 2 ^ (n + 3) <= / 8) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  unfold barycentric, nonnegative. simpl. rewrite Rinv_mult. lra.
Qed.

Lemma paper_weights_amplify : amplifies paper_weights (2 * (1 / 8) * (1 / 16)).
Proof.
  apply (amplifies_if _ (fun n => / (1 - 2 * beta (paper_weights n)))); try lra; intros n;
    destruct (paper_weights_range n) as (Hw & Hβ & Hrising & Hgap), (paper_weights_range (S n)) as (_ & Hβ' & _);
    [easy | clear Hw Hgap ..]; set (β := beta (paper_weights n)) in *; set (β' := beta (paper_weights (S n))) in *;
    clearbody β β'.
  - pose proof (Rinv_l (1 - 2 * β) ltac:(lra)). pose proof (Rinv_l (1 - 2 * β') ltac:(lra)).
    assert (0 < / (1 - 2 * β)) by (apply Rinv_0_lt_compat; lra).
    repeat split; [nra | nra | apply Rinv_le_contravar; lra | lra].
  - intros a b. pose proof (blends β β' a b) as E. unfold energy.
    assert (Hdot : 0 <= Cmod (a + b)%C ^ 2 + Cmod (a - b)%C ^ 2 + 2 * dot (a + b)%C (a - b)%C)
      by (rewrite !Cmod_sqr; unfold dot; simpl; nra).
    pose proof (pow2_ge_0 (Cmod (a + b)%C)). pose proof (pow2_ge_0 (Cmod (a - b)%C)).
    set (sum := Cmod (a + b)%C ^ 2) in *. set (gap := Cmod (a - b)%C ^ 2) in *.
    apply (Rmult_le_pos (β' - β)) in Hdot; [| lra].
    assert (0 <= ((1 - 2 * β) ^ 2 + (1 - 2 * β') ^ 2 - 2 * (β' - β) - (1 - 2 * β) / 4) * gap) by (apply Rmult_le_pos; nra).
    assert (0 <= (1 - 2 * (β' - β)) * sum) by (apply Rmult_le_pos; lra). lra.
Qed.

Lemma favours_old_amplifies w : favours_old_level w ->
  (forall n, barycentric (w n)) /\ exists κ, 0 < κ /\ amplifies w κ.
Proof.
  intros [-> | (fixed & -> & ? & ?)]; split; auto using constant_weights_amplify; [apply paper_weights_range |].
  eexists. split; [| apply paper_weights_amplify]. lra.
Qed.

(** The same in terms of the levels of a run, whatever other modes they hold. *)
Lemma run_amplified J h l w κ p q before U : valid_grid J h l -> amplifies w κ -> run_from J h l 0 w before U ->
  let s := 2 * l * mode_rate J h p q in
  let start := energy (beta (w O)) (amplitude J p q (U O)) (amplitude J p q before) in
  0 < s -> 0 <= start -> forall k, exists n, (n <= 2 * k + 1)%nat /\
  start * (1 + κ * (s ^ 2 / (1 + s ^ 2))) ^ k <= 8 * (INR J ^ 2 * norm J (U n)) ^ 2.
Proof.
  intros (HJ & Hh & Hl) Hw Hrun s start Hs Hstart k.
  destruct (Hw s _ Hs (amplitude_run J p q HJ h l w before U Hh Hl Hrun) Hstart k) as (n & Hn & Hlarge).
  exists n. split; [assumption |]. eapply Rle_trans; [exact Hlarge |].
  apply Rmult_le_compat_l, pow_incr; [lra |]. auto using Cmod_ge_0, amplitude_le.
Qed.

Lemma paper_weights_grow J h l p q (b c : C) U : valid_grid J h l ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> b <> 0 \/ c <> 0 ->
  U O = mode J p q c -> run_from J h l 0 paper_weights (mode J p q b) U -> unbounded J U.
Proof.
  intros Hgrid Hp Hq Hvarying Hnonzero H0 Hrun M.
  pose proof (mode_rate_pos J h l p q Hgrid Hp Hq Hvarying) as Hs.
  pose proof (run_amplified J h l _ _ p q _ U Hgrid paper_weights_amplify Hrun Hs) as Hgrowth.
  set (s := 2 * l * _) in *. set (start := energy _ _ _) in *. set (factor := 1 + _ * _) in *.
  assert (1 < factor) by (assert (0 < s ^ 2 / (1 + s ^ 2)) by (apply Rdiv_lt_0_compat; nra); unfold factor; lra).
  assert (Hstart : 0 < start).
  { destruct (amplitude_mode J p q) as (size & ? & E). unfold start. rewrite H0, !E.
    assert (0 < Cmod b ^ 2 + Cmod c ^ 2) by (destruct Hnonzero as [?%Cmod_gt_0 | ?%Cmod_gt_0]; nra).
    replace (energy _ _ _) with (size ^ 2 * (3 / 2 * (Cmod b ^ 2 + Cmod c ^ 2) + Cmod (b + c)%C ^ 2 / 4))
      by (unfold energy; rewrite !Cmod_sqr; simpl; field).
    apply Rmult_lt_0_compat; nra. }
  destruct (geometric_growth (fun k => start * factor ^ k) factor) with (M := 8 * (INR J ^ 2 * M) ^ 2) as [k Hk];
    try solve [intros; simpl; lra].
  destruct (Hgrowth (Rlt_le _ _ Hstart) k) as (n & _ & Hn). exists n. apply Rnot_le_lt. intros Hsmall.
  enough ((INR J ^ 2 * norm J (U n)) ^ 2 <= (INR J ^ 2 * M) ^ 2) by lra.
  pose proof (norm_nonneg J (U n)). pose proof (pow2_ge_0 (INR J)). apply pow_incr. nra.
Qed.

Lemma paper_weights_run_grows J h l p q (b c : C) : valid_grid J h l ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> b <> 0 \/ c <> 0 ->
  exists U, U O = mode J p q c /\ run_from J h l 0 paper_weights (mode J p q b) U /\ unbounded J U.
Proof.
  intros Hgrid **. destruct (run_exists J h l 0 paper_weights (mode J p q b) (mode J p q c) Hgrid) as (U & ? & ?);
    [apply paper_weights_range |].
  exists U. repeat split; try assumption. now apply (paper_weights_grow J h l p q b c).
Qed.

Lemma paper_weights_starts_grow J h l p q (c : C) (μ : R) : valid_grid J h l ->
  (p <= J)%nat -> (q <= J)%nat -> (1 <= p + q)%nat -> c <> 0 ->
  (exists U, analytic_run J h l 0 paper_weights (mode J p q (- μ * c)%C) (mode J p q c) U /\ unbounded J U) /\
  (exists U, run J h l 0 paper_weights no_source (mode J p q c) U /\ unbounded J U).
Proof.
  intros Hgrid Hp Hq Hvarying Hc.
  pose proof (fun τ : R => paper_weights_run_grows J h l p q ((1 + Ci * τ) * c)%C c Hgrid Hp Hq Hvarying (or_intror Hc)) as Hgrows.
  split; [destruct (Hgrows (l * μ)) as (U & ? & Hrun & ?) | destruct (Hgrows (l * mode_rate J h p q)) as (U & ? & Hrun & ?)];
    exists U; repeat split; try assumption; revert Hrun; apply run_same_start; intros j m;
    unfold start; rewrite ?laplacian_mode, f_linear_case by apply Hgrid; complex_ring.
Qed.
