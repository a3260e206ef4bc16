(** * The law of a spare gate whose parts have exponential lifetimes

    The main part fails at Y, with rate a. A waiting spare fails at Xd, with rate d. A spare that
    is switched in serves for Z, with rate b, and so fails at Xa = Y + Z. A rate may be 0.

    A reader needs this first section and the two theorems at the end. *)

From Coq Require Import Lra Lia Classical.
From Senproof Require Import Definitions Sets Probability Independence Rules Clauses.

Definition exponential {p : space} (rate : R) (X : lifetime) : Prop :=
  0 <= rate /\ forall t, 0 <= t -> Rel X t = exp (- rate * t).

Definition independent_lifetimes {p : space} (X Y Z : lifetime) : Prop :=
  forall x y z, prob (DRBD_event X x ∩ DRBD_event Y y ∩ DRBD_event Z z) = Rel X x * Rel Y y * Rel Z z.

Definition exponential_spare {p : space} (a b d : R) (Y Xa Xd : lifetime) : Prop :=
  exists Z, exponential a Y /\ exponential b Z /\ exponential d Xd
            /\ independent_lifetimes Y Xd Z /\ forall w, Xa w = later_by (Y w) (Z w).

Definition spare_law (a b d t r : R) : Prop :=
  (a + d <> b -> r = exp (- a * t) + a * (exp (- b * t) - exp (- (a + d) * t)) / (a + d - b))
  /\ (a + d = b -> r = exp (- a * t) + a * t * exp (- b * t)).

(** ** Calculus *)

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [?| ->]; [now left; apply exp_increasing | lra]. Qed.

Lemma decay_slope c k y : derivable_pt_lim (fun y => c * exp (k * y)) y (c * (exp (k * y) * k)).
Proof.
  apply (derivable_pt_lim_scal (fun y => exp (k * y))), (derivable_pt_lim_comp (Rmult k) exp).
  - rewrite <- (Rmult_1_r k) at 2. apply (derivable_pt_lim_scal id), derivable_pt_lim_id.
  - apply derivable_pt_lim_exp.
Qed.

Lemma rises f slope u v :
  u < v -> (forall y, derivable_pt_lim f y (slope y)) -> (forall y, u < y < v -> 0 <= slope y) ->
  f u <= f v.
Proof. intros less H sign. destruct (MVT_cor2 f slope u v less) as (y & ? & ?%sign); [auto | nra]. Qed.

(** A function is constant if over short steps it changes much less than a bounded one does. *)
Lemma no_change (f g : R -> R) t c :
  0 < t -> 0 <= c -> g 0 - g t <= 1 ->
  (forall u v, 0 <= u -> u < v -> v <= t -> f v - f u <= c * (v - u) * (g u - g v)) -> f t <= f 0.
Proof.
  intros positive sign bounded step. apply Rnot_lt_le. intros grows.
  assert (0 <= c * t) by nra.
  destruct (archimed_cor1 ((f t - f 0) / (c * t + 1))) as (n & fine & many%lt_0_INR).
  { apply Rdiv_lt_0_compat; lra. }
  apply (Rmult_lt_compat_r (c * t + 1)) in fine; [|lra].
  replace (_ / _ * _) with (f t - f 0) in fine by (field; lra).
  pose proof (Rinv_0_lt_compat _ many). set (h := t / INR n).
  assert (whole : INR n * h = t) by (unfold h; field; lra). assert (0 < h) by nra.
  assert (sum : forall k, (k <= n)%nat -> f (INR k * h) - f 0 <= c * h * (g 0 - g (INR k * h))).
  { induction k as [|k IH]; intros inside; [rewrite Rmult_0_l; lra|].
    specialize (IH ltac:(lia)). apply le_INR in inside. rewrite S_INR in *. pose proof (pos_INR k).
    specialize (step (INR k * h) ((INR k + 1) * h) ltac:(nra) ltac:(lra) ltac:(nra)). lra. }
  specialize (sum n (le_n n)). rewrite whole in sum. assert (0 <= c * h) by nra.
  assert (f t - f 0 <= c * h) by nra. unfold h, Rdiv in *. lra.
Qed.

(** ** Slices by the time at which the main part fails *)

Section Slices.
  Context {p : space} (a b d t : R) (Y Xa Xd Z Q : lifetime).
  Context (main : exponential a Y) (serving : exponential b Z) (waiting : exponential d Xd).
  Context (independent : independent_lifetimes Y Xd Z) (ends : forall w, Xa w = later_by (Y w) (Z w)).
  Context (gate : Q = WSP Y Xa Xd \/ Q = R_WSP Y Xa Xd) (now : 0 <= t).

  Let up := DRBD_event.
  Let slice u v := up Y u ∩ DFT_event Y v.
  Let covered y := prob (slice 0 y ∩ up Q t).

  (** The chance that a spare waits until y, and then serves from z to t. *)
  Let lasts y z := exp (- d * y) * exp (- b * (t - z)).

  Ltac at_outcome w :=
    destruct gate as [-> | ->]; unfold slice, up, WSP, R_WSP;
    cbn [occurs inter complement DRBD_event DFT_event];
    rewrite !earliest_le, ?latest_le, ?before_le, ?after_le, ?simultaneous_le, (ends w);
    clear - now; destruct (Y w), (Xd w), (Z w); simpl; lra.

  Lemma surely_starts rate X A : exponential rate X -> prob A = prob (A ∩ up X 0).
  Proof.
    intros [_ law]. rewrite (prob_split A (up X 0)).
    assert (small : prob (A ∩ complement (up X 0)) <= prob (complement (up X 0)))
      by (apply prob_monotone; now intros w []).
    rewrite prob_complement in small. fold (Rel X 0) in small. unfold up in small at 2.
    fold (Rel X 0) in small. rewrite law, Rmult_0_r, exp_0 in small by lra.
    pose proof (prob_nonnegative (A ∩ complement (up X 0))). lra.
  Qed.

  Lemma slices u v A : u <= v -> prob (slice u v ∩ A) = prob (up Y u ∩ A) - prob (up Y v ∩ A).
  Proof.
    intros H. rewrite (prob_split (up Y u ∩ A) (DFT_event Y v)).
    rewrite (same_prob (_ ∩ DFT_event Y v) (slice u v ∩ A)) by (simpl; tauto).
    rewrite (same_prob (_ ∩ complement (DFT_event Y v)) (up Y v ∩ A)); [lra|].
    intros w. simpl. destruct (Y w); simpl; intuition lra.
  Qed.

  Lemma box u v y z : 0 <= u <= v -> 0 <= y -> z <= t ->
    prob (slice u v ∩ (up Xd y ∩ up Z (t - z))) = (exp (- a * u) - exp (- a * v)) * lasts y z.
  Proof.
    intros. assert (assoc : forall A B C, prob (A ∩ (B ∩ C)) = prob (A ∩ B ∩ C))
      by (intros; apply same_prob; simpl; tauto).
    rewrite slices, !assoc by lra. unfold up, lasts.
    rewrite !independent, !(proj2 main), (proj2 serving), (proj2 waiting) by lra. ring.
  Qed.

  Lemma covered_between u v : 0 <= u -> u < v -> v <= t ->
    (exp (- a * u) - exp (- a * v)) * lasts v u <= covered v - covered u
    <= (exp (- a * u) - exp (- a * v)) * lasts u v.
  Proof.
    intros from less to. replace (covered v - covered u) with (prob (slice u v ∩ up Q t))
      by (unfold covered; rewrite !slices by lra; ring).
    rewrite <- !box by lra. split; [|rewrite (surely_starts b Z _ serving)];
      apply prob_monotone; intros w; revert from less to; at_outcome w.
  Qed.

  Lemma reliability_parts : Rel Q t = exp (- a * t) + covered t.
  Proof.
    unfold covered, Rel. rewrite slices, <- (proj2 main) by lra.
    rewrite (surely_starts a Y _ main), inter_comm, (surely_starts b Z (up Y t ∩ _) serving).
    unfold Rel. rewrite (surely_starts b Z (DRBD_event Y t) serving).
    rewrite (same_prob (up Y t ∩ _ ∩ _) (DRBD_event Y t ∩ up Z 0)); [unfold up; lra|].
    intros w. at_outcome w.
  Qed.

  Lemma lasts_monotone y z y' z' : y' <= y -> z <= z' -> lasts y z <= lasts y' z'.
  Proof.
    intros. destruct serving, waiting. unfold lasts. rewrite <- !exp_plus. apply exp_monotone. nra.
  Qed.

  Lemma lasts_close u v : 0 <= u -> u < v -> v <= t -> lasts u v - lasts v u <= (b + d) * (v - u).
  Proof.
    intros. destruct serving, waiting.
    assert (lasts u v <= 1) by (unfold lasts; rewrite <- exp_plus, <- exp_0; apply exp_monotone; nra).
    assert (0 < lasts u v) by (apply Rmult_lt_0_compat; apply exp_pos).
    replace (lasts v u) with (lasts u v * exp (- ((b + d) * (v - u))))
      by (unfold lasts; rewrite <- !exp_plus; f_equal; ring).
    pose proof (exp_ineq1_le (- ((b + d) * (v - u)))). assert (0 <= (b + d) * (v - u)) by nra. nra.
  Qed.

  Context (F : R -> R) (slope : forall y, derivable_pt_lim F y (a * exp (- a * y) * lasts y y)).

  Lemma integral_between u v : u < v ->
    (exp (- a * u) - exp (- a * v)) * lasts v u <= F v - F u
    <= (exp (- a * u) - exp (- a * v)) * lasts u v.
  Proof.
    intros less.
    assert (density : forall y, 0 <= a * exp (- a * y))
      by (intros; apply Rmult_le_pos; [apply main | left; apply exp_pos]).
    assert (gap := fun c y => derivable_pt_lim_plus _ _ y _ _ (slope y) (decay_slope c (- a) y)).
    assert (low := rises _ _ u v less (gap (lasts v u))).
    assert (high := rises _ _ u v less (fun y => derivable_pt_lim_opp _ y _ (gap (lasts u v) y))).
    unfold opp_fct, plus_fct in *. split; [lapply low | lapply high]; try lra; intros y ?;
      specialize (density y);
      [assert (lasts v u <= lasts y y) | assert (lasts y y <= lasts u v)];
      try (apply lasts_monotone; lra); nra.
  Qed.

  Lemma reliability : Rel Q t = exp (- a * t) + (F t - F 0).
  Proof.
    rewrite reliability_parts. assert (covered 0 = 0) by (unfold covered; rewrite slices; lra).
    destruct (Req_dec t 0) as [zero|]; [rewrite zero at 2 4; lra|].
    assert (steady : forall sign, sign = 1 \/ sign = -1 ->
                     sign * (covered t - F t) <= sign * (covered 0 - F 0)).
    { intros sign either.
      apply (no_change (fun y => sign * (covered y - F y)) (fun y => exp (- a * y)) t (b + d));
        [lra | destruct serving, waiting; lra | |].
      - rewrite Rmult_0_r, exp_0. pose proof (exp_pos (- a * t)). lra.
      - intros u v from less to. pose proof (covered_between u v from less to).
        pose proof (integral_between u v less). pose proof (lasts_close u v from less to).
        assert (exp (- a * v) <= exp (- a * u)) by (destruct main; apply exp_monotone; nra).
        destruct either as [-> | ->]; nra. }
    pose proof (steady 1 ltac:(lra)). pose proof (steady (-1) ltac:(lra)). lra.
  Qed.
End Slices.

Lemma both_forms {p : space} a b d t Y Xa Xd Q :
  exponential_spare a b d Y Xa Xd -> 0 <= t -> Q = WSP Y Xa Xd \/ Q = R_WSP Y Xa Xd ->
  spare_law a b d t (Rel Q t).
Proof.
  intros (Z & main & serving & waiting & independent & ends) now gate.
  pose proof (reliability a b d t Y Xa Xd Z Q main serving waiting independent ends gate now) as law.
  assert (merged : forall y, a * exp (- a * y) * (exp (- d * y) * exp (- b * (t - y)))
                             = a * exp (- b * t) * exp ((b - a - d) * y)).
  { intros. rewrite !Rmult_assoc, <- !exp_plus. do 2 f_equal. ring. }
  split; intros case.
  - rewrite (law (fun y => a * exp (- b * t) / (b - a - d) * exp ((b - a - d) * y))).
    + replace (- (a + d) * t) with (- b * t + (b - a - d) * t) by ring.
      rewrite Rmult_0_r, exp_0, exp_plus. field. lra.
    + intros y. rewrite merged. set (c := _ / _).
      replace (a * _ * _) with (c * (exp ((b - a - d) * y) * (b - a - d))) by (unfold c; field; lra).
      apply decay_slope.
  - rewrite (law (fun y => a * exp (- b * t) * y)); [ring|].
    intros y. rewrite merged. replace ((b - a - d) * y) with 0 by nra. rewrite exp_0.
    apply (derivable_pt_lim_scal id), derivable_pt_lim_id.
Qed.

(** ** The two theorems *)

Theorem wsp_law {p : space} a b d t Y Xa Xd :
  exponential_spare a b d Y Xa Xd -> 0 <= t -> spare_law a b d t (Rel (WSP Y Xa Xd) t).
Proof. eauto using both_forms. Qed.

Theorem r_wsp_law {p : space} a b d t Y Xa Xd :
  exponential_spare a b d Y Xa Xd -> 0 <= t -> spare_law a b d t (Rel (R_WSP Y Xa Xd) t).
Proof. eauto using both_forms. Qed.
