(** The columns of Table 1 that follow from the others, by interval arithmetic. *)

From Interval Require Float_full Interval_helper Specific_ops Specific_stdz.
From NLS Require Export Numbers.

(** The library's own tactic computes with machine integers, whose laws are axioms. This one uses Z. *)
Module Floats := Specific_ops.SpecificFloat Specific_stdz.StdZRadix2.
Module Intervals := Float_full.FloatIntervalFull Floats.
Module Tactic := Interval_helper.IntervalTacticAux Intervals.
Ltac enclose := Tactic.do_interval (@None R) (@nil R) 40%Z O O false false Interval_helper.itm_naive.

(** In every row Er = 3l/(4J) serves. *)
Ltac row := lazymatch goal with |- row_follows ?J ?steps _ _ _ _ =>
  split; [first [left; split; [lra |] | right; split; [lra |]]; split; enclose |];
  exists (3 / (4 * J * steps)); split; left; [lra | split; [lra | split; enclose]] end.

Lemma rows_follow :
  row_follows 10 100 (-20.15) 7.50e-4 1e-6 4.74e-4 /\
  row_follows 16 120 19.81 3.90e-4 1e-6 6.33e-4 /\
  row_follows 20 200 11.40 1.87e-4 1e-6 4.74e-4 /\
  row_follows 24 220 8.33 1.42e-4 1e-6 5.18e-4 /\
  row_follows 30 280 6.47 8.92e-5 1e-7 5.08e-4 /\
  row_follows 40 400 5.17 4.68e-5 1e-7 4.74e-4 /\
  row_follows 50 500 4.50 3.00e-5 1e-7 4.74e-4.
Proof. do 6 (split; [row |]). row. Qed.
