(** Discs with a rational centre and radius, which Coq can compute with, for f and the flow. *)

From Coq Require Export QArith Qabs Qreals Qround.
From NLS Require Export Calculus RepairError.
Open Scope R_scope.

(** * Complex rationals *)

Definition gaussian := (Q * Q)%type.
Definition embed (z : gaussian) : C := (Q2R (fst z), Q2R (snd z)).
Definition add (a b : gaussian) : gaussian := (fst a + fst b, snd a + snd b)%Q.
Definition multiply (a b : gaussian) : gaussian :=
  (fst a * fst b - snd a * snd b, fst a * snd b + snd a * fst b)%Q.
Definition size (z : gaussian) := (Qabs (fst z) + Qabs (snd z))%Q.

Lemma embed_add a b : embed (add a b) = (embed a + embed b)%C.
Proof. by_parts; apply Q2R_plus. Qed.

Lemma embed_multiply a b : embed (multiply a b) = (embed a * embed b)%C.
Proof. by_parts; now rewrite ?Q2R_minus, ?Q2R_plus, !Q2R_mult. Qed.

Lemma Q2R_integer n : Q2R (n # 1) = IZR n.
Proof. unfold Q2R. simpl. field. Qed.

Lemma Q2R_abs x : Rabs (Q2R x) = Q2R (Qabs x).
Proof.
  apply Qabs_case; intros H%Qle_Rle; rewrite Q2R_integer in H; [| rewrite Q2R_opp]; auto using Rabs_pos_eq, Rabs_left1.
Qed.

Lemma Cmod_le_parts z : Cmod z <= Rabs (fst z) + Rabs (snd z).
Proof.
  pose proof (Rabs_pos (fst z)). pose proof (Rabs_pos (snd z)). apply le_of_sqr; [lra |].
  rewrite Cmod_sqr, <- (pow2_abs (fst z)), <- (pow2_abs (snd z)). nra.
Qed.

Lemma size_bound z : Cmod (embed z) <= Q2R (size z).
Proof. unfold size. rewrite Q2R_plus, <- !Q2R_abs. apply Cmod_le_parts. Qed.

(** * Balls *)

Record ball := Ball { centre : gaussian; radius : Q }.
Definition holds (b : ball) (z : C) := Cmod (z - embed (centre b))%C <= Q2R (radius b).

Definition point z := Ball z 0.
Definition plus a b := Ball (add (centre a) (centre b)) (radius a + radius b).
Definition scaled c b := Ball (multiply c (centre b)) (size c * radius b).
Definition widened b r := Ball (centre b) (radius b + r).

Lemma holds_eq b z z' : holds b z -> z = z' -> holds b z'.
Proof. now intros ? <-. Qed.

Lemma point_holds z : holds (point z) (embed z).
Proof. unfold holds, Cminus. cbn [point centre radius]. rewrite Cplus_opp_r, Cmod_0, Q2R_integer. lra. Qed.

Lemma plus_holds a b x y : holds a x -> holds b y -> holds (plus a b) (x + y)%C.
Proof.
  intros Ha Hb. unfold holds. cbn [plus centre radius]. rewrite embed_add, Q2R_plus.
  eapply bound_by; [exact (Cmod_plus_le _ _ _ _ Ha Hb) | ring | lra].
Qed.

Lemma scaled_holds c b z : holds b z -> holds (scaled c b) (embed c * z)%C.
Proof.
  intros Hb. unfold holds. cbn [scaled centre radius]. rewrite embed_multiply, Q2R_mult.
  replace (_ - _)%C with (embed c * (z - embed (centre b)))%C by ring. rewrite Cmod_mult.
  apply Rmult_le_compat; auto using Cmod_ge_0, size_bound.
Qed.

Lemma widened_holds b r x y : holds b x -> Cmod (y - x)%C <= Q2R r -> holds (widened b r) y.
Proof.
  intros Hb Hr. unfold holds. cbn [widened centre radius]. rewrite Q2R_plus.
  eapply bound_by; [exact (Cmod_plus_le _ _ _ _ Hb Hr) | ring | lra].
Qed.

Lemma holds_size b z : holds b z -> Cmod z <= Q2R (radius b + size (centre b)).
Proof. intros Hb. rewrite Q2R_plus. eapply bound_by; [exact (Cmod_plus_le _ _ _ _ Hb (size_bound (centre b))) | ring | lra]. Qed.

(** * Rounding, to whole numbers of 1/[parts] *)

Section Rounding.
  Variable parts : positive.
  Let unit := / IZR (Zpos parts).
  Let unit_pos : 0 < unit.
  Proof. now apply Rinv_0_lt_compat, IZR_lt. Qed.
  Let in_units x : x = IZR (Zpos parts) * x * unit.
  Proof. unfold unit. field. now apply not_0_IZR. Qed.

  Definition count (x : Q) := Qfloor ((Zpos parts # 1) * x).
  Definition rounded b :=
    Ball (count (fst (centre b)) # parts, count (snd (centre b)) # parts) (count (radius b) + 3 # parts).

  Lemma count_range x : IZR (count x) <= IZR (Zpos parts) * Q2R x < IZR (count x) + 1.
  Proof.
    rewrite <- plus_IZR, <- !Q2R_integer, <- Q2R_mult. split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor].
  Qed.

  Lemma count_error x : 0 <= Q2R x - IZR (count x) * unit <= unit.
  Proof. pose proof (count_range x). pose proof unit_pos. rewrite (in_units (Q2R x)). nra. Qed.

  Lemma rounded_holds b z : holds b z -> holds (rounded b) z.
  Proof.
    intros Hb. unfold holds.
    eapply bound_by; [exact (Cmod_plus_le _ _ _ _ Hb (Cmod_le_parts (embed (centre b) - embed (centre (rounded b)))%C)) | ring |].
    pose proof (count_error (fst (centre b))). pose proof (count_error (snd (centre b))). pose proof (count_error (radius b)).
    cbn [rounded centre radius embed fst snd Cminus Cplus Copp].
    repeat change (Q2R (?n # parts)) with (IZR n * unit). rewrite plus_IZR, !Rabs_pos_eq; lra.
  Qed.

  (** The fourth root, rounded down. *)
  Definition fourth_root (x : Q) := Z.sqrt (Z.sqrt (Qfloor ((Zpos parts ^ 4 # 1) * x))) # parts.

  Lemma fourth_root_error x y : 0 <= y -> y ^ 4 = Q2R x -> Rabs (y - Q2R (fourth_root x)) <= Q2R (1 # parts).
  Proof.
    intros Hy E. unfold fourth_root. set (n := Qfloor _). repeat change (Q2R (?n # parts)) with (IZR n * unit).
    set (z := IZR (Zpos parts) * y). assert (Hz : 0 <= z) by (apply Rmult_le_pos; [now apply IZR_le | assumption]).
    assert (IZR n <= z ^ 4 < IZR n + 1) as [Hbelow Habove].
    { unfold z. rewrite Rpow_mult_distr, E, pow_IZR, <- plus_IZR, <- !Q2R_integer, <- Q2R_mult.
      split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor]. }
    assert (Hroot : forall k v, 0 <= v -> IZR k <= v ^ 2 < IZR k + 1 -> IZR (Z.sqrt k) <= v < IZR (Z.sqrt k) + 1).
    { clear. intros k v Hv Hk. assert (-1 < k)%Z by (apply lt_IZR; nra).
      destruct (Z.sqrt_spec k) as [Hlow%IZR_le Hhigh%Zlt_le_succ%IZR_le]; [lia |].
      pose proof (IZR_le _ _ (Z.sqrt_nonneg k)). rewrite !mult_IZR, ?succ_IZR in *. split; nra. }
    pose proof (Hroot _ z Hz (Hroot n (z ^ 2) (pow2_ge_0 z) ltac:(lra))) as Hrange.
    rewrite (in_units y). fold z. clear - Hrange unit_pos. pose proof unit_pos. apply Rabs_le. nra.
  Qed.

  (** * exp(ix) *)

  (** Taylor's sum up to the power n, and the next term. *)
  Fixpoint taylor_sum (x : Q) (n : nat) : ball * ball :=
    match n with
    | O => (point (1, 0), point (0, x))%Q
    | S k => let (sum, term) := taylor_sum x k in
             (rounded (plus sum term), rounded (scaled (0, x * (1 # Pos.of_succ_nat n))%Q term))
    end.

  Definition cis_ball (terms : nat) (x : Q) :=
    let (sum, term) := taylor_sum x terms in widened sum (radius term + size (centre term)).

  Lemma cis_holds terms x : holds (cis_ball terms x) (cis (Q2R x)).
  Proof.
    set (F := fix F k s := match k with O => cis s | S k => (Ci * F k s)%C end).
    assert (Hsize : forall k s, Cmod (F k s) = 1)
      by (induction k; intros; cbn [F]; [apply Cmod_cis | rewrite Cmod_mult, Cmod_Ci, IHk; ring]).
    assert (HF : forall k s, derivative_at (F k) s (F (S k) s)).
    { induction k; intros s; [| apply derivative_scale, IHk].
      apply (derivative_ext _ _ _ _ _ (derivative_cis _ _ _ (derivable_pt_lim_id s))); [easy | unfold id; cbn [F]; ring]. }
    set (term := fun k => ((Q2R x ^ k / INR (fact k))%R * F k 0)%C).
    assert (H : holds (fst (taylor_sum x terms)) (sum_upto terms term) /\ holds (snd (taylor_sum x terms)) (term (S terms))).
    { induction terms as [| n [Hsum Hterm]]; cbn [taylor_sum].
      - split; apply (holds_eq _ _ _ (point_holds _)); by_parts; rewrite ?Q2R_integer, cos_0, sin_0; field.
      - destruct (taylor_sum x n). split; apply rounded_holds; [now apply plus_holds |].
        apply (holds_eq _ _ _ (scaled_holds _ _ _ Hterm)). unfold term, embed. cbn [fst snd].
        rewrite Q2R_integer, Q2R_mult. change (Q2R (1 # ?p)) with (1 * / IZR (Zpos p)).
        change (Zpos (Pos.of_succ_nat (S n))) with (Z.of_nat (S (S n))). rewrite <- INR_IZR_INZ.
        rewrite (fact_simpl (S n)), mult_INR. change (F (S (S n)) 0) with (Ci * F (S n) 0)%C.
        generalize (INR_fact_lt_0 (S n)) (lt_0_INR (S (S n)) ltac:(lia)).
        generalize (F (S n) 0) (INR (fact (S n))) (INR (S (S n))). intros. complex_field. }
    unfold cis_ball. destruct (taylor_sum x terms), H as [Hsum Hterm%holds_size]. apply (widened_holds _ _ _ _ Hsum).
    eapply bound_by; [apply (taylor_remainder F terms 0 (Q2R x) 1); [intros k τ _; apply HF | right; apply Hsize] | |].
    - unfold remainder. now rewrite Rplus_0_l.
    - eapply Rle_trans; [right | exact Hterm]. unfold term, Rdiv.
      rewrite Cmod_mult, Hsize, Cmod_R, Rabs_mult, <- RPow_abs, (Rabs_pos_eq (/ _)); [ring |].
      left. apply Rinv_0_lt_compat, INR_fact_lt_0.
  Qed.

  (** * f and the flow *)

  Inductive exponent := Zero | MinusOne | Quarter.
  Definition theta (e : exponent) : Q := match e with Zero => 0 | MinusOne => -1 | Quarter => 1 # 4 end.

  (** |u|^(−2θ), and a bound on its error. *)
  Definition modulus_power (e : exponent) (u : gaussian) : Q * Q :=
    let square := (fst u * fst u + snd u * snd u)%Q in
    if Qlt_le_dec 0 square
    then match e with Zero => (1, 0) | MinusOne => (square, 0) | Quarter => (fourth_root (/ square), 1 # parts) end%Q
    else (0, 0)%Q.

  Lemma modulus_power_error e u :
    Rabs (power (Cmod (embed u)) (-2 * Q2R (theta e)) - Q2R (fst (modulus_power e u))) <= Q2R (snd (modulus_power e u)).
  Proof.
    unfold modulus_power. set (square := (_ + _)%Q). pose proof (Cmod_ge_0 (embed u)).
    assert (E : Q2R square = Cmod (embed u) ^ 2) by (unfold square; rewrite Cmod_sqr, Q2R_plus, !Q2R_mult; simpl; ring).
    clearbody square. set (r := Cmod (embed u)) in *. clearbody r.
    destruct Qlt_le_dec as [Hpos | Hzero%Qle_Rle].
    - pose proof (Qlt_Rlt _ _ Hpos) as Hsquare. rewrite Q2R_integer in Hsquare. assert (0 < r) by nra.
      rewrite power_pos by assumption. destruct e; cbn [theta fst snd]; rewrite ?Q2R_integer.
      + rewrite Rmult_0_r, Rpower_O by assumption. apply Rabs_le. lra.
      + replace (-2 * -1) with (INR 2) by (simpl; lra). rewrite Rpower_pow by assumption. apply Rabs_le. lra.
      + apply fourth_root_error; [left; apply Rpower_gt_0 |].
        rewrite Q2R_inv, E, <- !Rpower_pow, Rpower_mult, <- Rpower_Ropp by (auto using Rpower_gt_0, Qnot_eq_sym, Qlt_not_eq).
        f_equal. unfold Q2R. simpl. lra.
    - cbn [fst snd]. rewrite Q2R_integer in *. unfold power. destruct Rlt_dec; [nra | apply Rabs_le; lra].
  Qed.

  Definition f_ball e u := let (p, error) := modulus_power e u in scaled u (Ball (1 - p, 0)%Q error).
  Definition flow_ball terms (l : Q) e u := let (p, error) := modulus_power e u in
    rounded (scaled u (widened (cis_ball terms (l * (1 - p))) (Qabs l * error))).

  Lemma f_holds e u : holds (f_ball e u) (f (Q2R (theta e)) (embed u)).
  Proof.
    pose proof (modulus_power_error e u) as H. unfold f_ball. destruct (modulus_power e u) as [p error].
    rewrite f_rate, Cmult_comm. apply scaled_holds. rewrite <- Cmod_R, <- Cmod_opp in H.
    eapply bound_by; [exact H | | apply Rle_refl]. unfold rate. by_parts; rewrite ?Q2R_minus, Q2R_integer; ring.
  Qed.

  Lemma flow_holds terms l e u : holds (flow_ball terms l e u) (flow (Q2R l) (Q2R (theta e)) (embed u)).
  Proof.
    pose proof (modulus_power_error e u) as H. unfold flow_ball. destruct (modulus_power e u) as [p error].
    apply rounded_holds, scaled_holds, (widened_holds _ _ _ _ (cis_holds _ _)).
    eapply Rle_trans; [apply cis_lipschitz |]. rewrite !Q2R_mult, Q2R_minus, Q2R_integer, <- Q2R_abs, <- Rmult_minus_distr_l, Rabs_mult.
    apply Rmult_le_compat_l; [apply Rabs_pos |]. apply Rcomplements.Rabs_le_between in H. apply Rabs_le. cbn [fst snd] in H. lra.
  Qed.
End Rounding.

Lemma flow_undone l θ u : flow l θ (flow (- l) θ u) = u.
Proof.
  unfold flow at 1. rewrite flow_modulus. unfold flow. rewrite <- Cmult_assoc, <- cis_plus.
  replace (- l * _ + _) with 0 by ring. unfold cis. rewrite cos_0, sin_0. complex_ring.
Qed.
