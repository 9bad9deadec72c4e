(** The example's u solves the equation with the printed source. *)

From Coquelicot Require Import Hierarchy Derive AutoDerive.
From NLS Require Export Nonlinearity.

Lemma power_product x y p : 0 <= x -> 0 <= y -> power (x * y) p * (x * y) = power x (1 + p) * power y (1 + p).
Proof.
  intros [Hx | <-] [Hy | <-]; try (unfold power; destruct (Rlt_dec 0 0); lra).
  rewrite !power_pos, !Rpower_succ, <- Rpower_mult_distr by nra. ring.
Qed.

Lemma two_particles_solves θ L : 0 < L -> solves_equation θ (- L) L (two_particles_source θ L) (two_particles L).
Proof.
  intros HL. set (k := PI / (2 * L)). set (ω := - (2 * PI ^ 2 / L ^ 2)).
  set (v := fun x => cos (k * x) ^ 2). set (v' := fun x => -2 * k * cos (k * x) * sin (k * x)).
  set (v'' := fun x => 2 * k ^ 2 * (sin (k * x) ^ 2 - cos (k * x) ^ 2)).
  set (term := fun (p q : R -> R) x y t => (cis (ω * t) * (p x * q y)%R)%C).
  exists (fun x y t => Ci * ω * term v v x y t)%C, (term v' v), (term v v'), (term v'' v), (term v v'').
  intros x y t. change (two_particles L) with (term v v).
  do 5 (split; [unfold term, v, v', v''; clearbody k ω; split; apply is_derive_Reals; simpl; auto_derive; trivial; ring |]). split.
  - assert (forall x, 0 <= v x) by (intros; apply pow2_ge_0).
    unfold two_particles_source, f, singular. change (profile L) with v. fold ω.
    replace (Cmod (term v v x y t)) with (v x * v y)
      by (unfold term; rewrite Cmod_mult, Cmod_cis, Cmod_real; auto using Rmult_le_pos; ring).
    replace (1 - 2 * θ) with (1 + -2 * θ) by ring. cbv zeta. rewrite <- power_product by auto.
    assert (E : forall x, v'' x = PI ^ 2 / (2 * L ^ 2) * (1 - 2 * v x)).
    { intros z. unfold v'', v. rewrite <- !Rsqr_pow2, sin2. unfold k, Rsqr. field. lra. }
    unfold term. rewrite !E. generalize (cis (ω * t)). intros. unfold ω. complex_field.
  - assert (v' L = 0 /\ v' (- L) = 0) as [E E'].
    { unfold v'. rewrite <- Ropp_mult_distr_r, cos_neg. replace (k * L) with (PI / 2) by (unfold k; field; lra). rewrite cos_PI2. lra. }
    unfold term. rewrite E, E'. repeat split; complex_ring.
Qed.

Lemma profile_curvature L : 0 < L -> exists slope, forall x,
  derivable_pt_lim (profile L) x (slope x) /\ derivable_pt_lim slope x (curvature L x).
Proof.
  intros HL. unfold curvature, profile. replace (PI ^ 2 / (2 * L ^ 2)) with (2 * (PI / (2 * L)) ^ 2) by (field; lra).
  generalize (PI / (2 * L)). intros k. exists (fun x => -2 * k * cos (k * x) * sin (k * x)). intros x.
  split; apply is_derive_Reals; auto_derive; trivial; [ring |].
  pose proof (f_equal (Rmult (k ^ 2)) (sin2_cos2 (k * x))) as E. unfold Rsqr in E. lra.
Qed.
