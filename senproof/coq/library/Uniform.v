(** Lebesgue measure on [0, 1] is a [space], and on it a lifetime is exponential at any rate r > 0.
    So the hypothesis [exponential] can be met.

    The construction is Carathéodory's. A set is covered at the cost x if some function that rises
    from 0 to at most x has a slope of at least 1 at each of the set's points. *)

From Coq Require Import Lra Lia Classical ClassicalEpsilon.
From Senproof Require Import Countable Definitions Sets Probability Expectation Lifetimes.

Definition rises_to (G : R -> R) x := (forall u v, u <= v -> G u <= G v) /\ forall w, 0 <= G w <= x.
Definition steep (G : R -> R) w :=
  exists d, 0 < d /\ forall u v, w - d <= u <= w -> w <= v <= w + d -> v - u <= G v - G u.
Definition covers (A : R -> Prop) x :=
  exists G, rises_to G x /\ forall w, 0 <= w <= 1 -> A w -> steep G w.
Definition outer (A : R -> Prop) := - sup (fun y => covers A (- y)).

Definition ramp a b w := Rmax 0 (Rmin w b - a).
Ltac by_bounds := unfold ramp, Rmax, Rmin; repeat destruct Rle_dec; lra.

Lemma covers_interval (A : R -> Prop) a b e : 0 < e -> a <= b ->
  (forall w, 0 <= w <= 1 -> A w -> a <= w <= b) -> covers A (b - a + 2 * e).
Proof.
  intros ? ? H. exists (ramp (a - e) (b + e)). split; [split; intros; by_bounds|].
  intros w inside ?%(H w inside). exists e. split; [assumption | intros; by_bounds].
Qed.

Lemma outer_least A : is_lub (fun y => covers A (- y)) (- outer A).
Proof.
  destruct (completeness (fun y => covers A (- y))) as [x H].
  - exists 0. intros y (G & [_ range] & _). specialize (range 0). lra.
  - exists (- (1 - 0 + 2 * 1)). rewrite Ropp_involutive. apply covers_interval; auto; lra.
  - unfold outer. now rewrite Ropp_involutive, (sup_is_lub _ _ H).
Qed.

Lemma outer_below A x : covers A x -> outer A <= x.
Proof. intros H. apply Ropp_le_cancel, outer_least. now rewrite Ropp_involutive. Qed.

Lemma outer_above A c : (forall x, covers A x -> c <= x) -> c <= outer A.
Proof. intros H. apply Ropp_le_cancel, outer_least. intros y ?%H. lra. Qed.

Lemma outer_nonnegative A : 0 <= outer A.
Proof. apply outer_above. intros x (G & [_ range] & _). specialize (range 0). lra. Qed.

Lemma outer_monotone (A B : R -> Prop) : (forall w, A w -> B w) -> outer A <= outer B.
Proof. intros H. apply outer_above. intros x (G & ? & ?). apply outer_below. exists G. auto. Qed.

Lemma outer_short (A : R -> Prop) a b :
  a <= b -> (forall w, 0 <= w <= 1 -> A w -> a <= w <= b) -> outer A <= b - a.
Proof.
  intros ? H. apply no_gap. intros e ?. replace e with (2 * (e / 2)) by lra.
  apply outer_below, covers_interval; auto; lra.
Qed.

Lemma outer_long (A : R -> Prop) c : 0 <= c <= 1 -> (forall w, w <= c -> A w) -> c <= outer A.
Proof.
  intros ? H. apply outer_above. intros x (G & [rises range] & slope).
  destruct (completeness (fun s => s <= c /\ s <= G s)) as [m [above least]].
  { exists c. now intros s []. } { exists 0. specialize (range 0). lra. }
  assert (0 <= m) by (apply above; specialize (range 0); lra).
  assert (m <= c) by (apply least; now intros s []).
  assert (m <= G m) by (apply least; intros s past; specialize (rises s m (above s past)); lra).
  destruct (slope m) as (d & ? & step); [lra | auto |].
  assert (reach : Rmin c (m + d) <= m).
  { apply above. specialize (step m (Rmin c (m + d))). revert step. by_bounds. }
  specialize (range m). revert reach. by_bounds.
Qed.

Lemma outer_union (A : nat -> R -> Prop) x :
  (forall n, sum_f_R0 (fun k => outer (A k)) n <= x) -> outer (fun w => exists n, A n w) <= x.
Proof.
  intros H. apply no_gap. intros e ?.
  assert (halves : forall n, 0 < e * (/ 2) ^ n) by (intros; apply Rmult_lt_0_compat, pow_lt; lra).
  destruct (choice (fun n G => rises_to G (outer (A n) + e * (/ 2) ^ S n)
                               /\ forall w, 0 <= w <= 1 -> A n w -> steep G w)) as [G HG].
  { intros n. apply NNPP. intros none. specialize (halves (S n)).
    enough (outer (A n) + e * (/ 2) ^ S n <= outer (A n)) by lra.
    apply outer_above. intros y (G & [? range] & ?). apply Rnot_lt_le. intros ?. apply none.
    exists G. repeat split; auto; specialize (range w); lra. }
  set (sum w := sum_f_R0 (fun k => G k w)).
  assert (range : forall k w, 0 <= G k w <= outer (A k) + e * (/ 2) ^ S k) by apply HG.
  assert (rises : forall k u v, u <= v -> G k u <= G k v) by apply HG.
  assert (top : forall w n, sum w n <= x + e).
  { intros w n. specialize (H n). specialize (halves (S n)).
    enough (sum w n <= sum_f_R0 (fun k => outer (A k)) n + e - e * (/ 2) ^ S n) by lra. clear H halves.
    unfold sum. induction n as [|n IH]; [specialize (range O w) | specialize (range (S n) w)];
      simpl in *; lra. }
  destruct (choice (fun w => is_lub (fun y => exists n, y = sum w n))) as [total least].
  { intros w. destruct (completeness (fun y => exists n, y = sum w n)); [|exists (sum w O)|]; eauto.
    exists (x + e). now intros y [n ->]. }
  assert (below : forall w n, sum w n <= total w) by (intros; apply least; eauto).
  assert (gain : forall k u v, u <= v -> total u + (G k v - G k u) <= total v).
  { intros k u v order. enough (total u <= total v - (G k v - G k u)) by lra.
    apply least. intros y [n ->]. specialize (below v (n + k)%nat).
    assert (grows : forall j, sum u n <= sum u (n + j)%nat).
    { induction j; [rewrite Nat.add_0_r; lra|]. rewrite Nat.add_succ_r.
      specialize (range (S (n + j)) u). unfold sum in *. simpl. lra. }
    specialize (grows k). enough (sum u (n + k)%nat + (G k v - G k u) <= sum v (n + k)%nat) by lra.
    clear - rises order. unfold sum. induction n as [|n IH]; simpl.
    - destruct k; simpl; [lra|]. pose proof (sum_growing _ _ k (fun j => rises j u v order)). lra.
    - specialize (rises (S (n + k)) u v order). lra. }
  apply outer_below. exists total. repeat split.
  - intros u v order. specialize (gain O u v order). specialize (rises O u v order). lra.
  - specialize (below w O). specialize (range O w). unfold sum in below. simpl in below. lra.
  - apply least. now intros y [n ->].
  - intros w inside [k (d & ? & step)%(proj2 (HG k) w inside)]. exists d. split; [assumption|].
    intros u v ? ?. specialize (step u v). specialize (gain k u v). lra.
Qed.

(** ** The sets that split every other *)

Definition splits (A : R -> Prop) :=
  forall B, outer (fun w => B w /\ A w) + outer (fun w => B w /\ ~ A w) <= outer B.

Lemma splits_at c : splits (fun w => w <= c).
Proof.
  intros B. apply outer_above. intros x (G & [rises range] & slope). apply no_gap. intros e ?.
  enough (outer (fun w => B w /\ w <= c) <= G c + e /\ outer (fun w => B w /\ ~ w <= c) <= x - G c) by lra.
  split; apply outer_below.
  - exists (fun w => G (Rmin w c) + ramp (c - e / 2) (c + e / 2) w).
    assert (low : forall u v, u <= v -> G (Rmin u c) <= G (Rmin v c)) by (intros; apply rises; by_bounds).
    split; [split|].
    + intros u v order. generalize (low u v order). generalize (G (Rmin u c)) (G (Rmin v c)). intros. by_bounds.
    + intros w. generalize (range (Rmin w c)) (rises _ _ (Rmin_r w c)). generalize (G (Rmin w c)). intros. by_bounds.
    + intros w inside [(d & ? & step)%(slope w inside) [?| ->]].
      * exists (Rmin d (c - w)). split; [by_bounds|]. pose proof (Rmin_l d (c - w)). pose proof (Rmin_r d (c - w)).
        intros u v ? ?. rewrite !(Rmin_left _ c) by lra. specialize (step u v ltac:(lra) ltac:(lra)). by_bounds.
      * exists (e / 2). split; [lra|]. intros u v ? ?. generalize (low u v ltac:(lra)).
        generalize (G (Rmin u c)) (G (Rmin v c)). intros. by_bounds.
  - exists (fun w => G (Rmax w c) - G c). split; [split|].
    + intros u v ?. apply Rplus_le_compat_r, rises. by_bounds.
    + intros w. generalize (range (Rmax w c)) (rises _ _ (Rmax_r w c)). lra.
    + intros w inside [(d & ? & step)%(slope w inside) ?]. exists (Rmin d (w - c)). split; [by_bounds|].
      pose proof (Rmin_l d (w - c)). pose proof (Rmin_r d (w - c)).
      intros u v ? ?. rewrite !Rmax_left by lra. specialize (step u v). lra.
Qed.

Lemma splits_each (A : nat -> R -> Prop) B n :
  (forall m n w, A m w -> A n w -> m = n) -> (forall n, splits (A n)) ->
  sum_f_R0 (fun k => outer (fun w => B w /\ A k w)) n + outer (fun w => B w /\ ~ exists k, A k w) <= outer B.
Proof.
  intros once H. set (rest n w := B w /\ forall k, (k <= n)%nat -> ~ A k w).
  apply (Rle_trans _ (sum_f_R0 (fun k => outer (fun w => B w /\ A k w)) n + outer (rest n))).
  { apply Rplus_le_compat_l, outer_monotone. clear. firstorder. }
  induction n as [|n IH]; simpl.
  - refine (Rle_trans _ _ _ _ (H O B)). apply Rplus_le_compat_l, outer_monotone. intros w []. auto.
  - specialize (H (S n) (rest n)).
    lapply (outer_monotone (fun w => B w /\ A (S n) w) (fun w => rest n w /\ A (S n) w)).
    + lapply (outer_monotone (rest (S n)) (fun w => rest n w /\ ~ A (S n) w)); [lra|].
      intros w []. repeat split; auto.
    + intros w [? new]. repeat split; auto. intros k ? ?%(once _ _ _ new). lia.
Qed.

Definition borel := dynkin (fun A => exists c, A = fun w => Finite w ≼ c).

#[local] Instance borel_closed : closed borel.
Proof.
  apply dynkin_closed; [constructor; now exists Infinite|]. intros ? ? [b ->] [c ->]. constructor.
  exists (If (b ≼ c) b c). apply same_predicate. intros w. by_cases; destruct b, c; simpl in *; lra.
Qed.

Lemma borel_splits A : borel A -> splits A.
Proof.
  induction 1 as [A [[c|] ->]|A _ IH|A once _ IH]; [apply splits_at | intros B ..].
  - pose proof (outer_short (fun w => B w /\ ~ True) 0 0 (Rle_refl 0) ltac:(cbv beta; intro; tauto)).
    pose proof (outer_monotone (fun w => B w /\ True) B ltac:(cbv beta; intro; tauto)). simpl. lra.
  - specialize (IH B).
    pose proof (outer_monotone (fun w => B w /\ ~ ~ A w) (fun w => B w /\ A w) ltac:(cbv beta; intro; tauto)). lra.
  - rewrite (same_predicate (fun w => B w /\ exists n, A n w) (fun w => exists n, B w /\ A n w)) by (clear; firstorder).
    lapply (outer_union (fun n w => B w /\ A n w) (outer B - outer (fun w => B w /\ ~ exists k, A k w))); [lra|].
    intros n. pose proof (splits_each A B n once IH). lra.
Qed.

#[local, refine] Instance uniform : space := {| outcome := R; measurable := borel; measure := outer |}.
Proof.
  1-3: apply borel_closed.
  - intros. apply outer_nonnegative.
  - apply Rle_antisym; [rewrite <- Rminus_0_r; apply outer_short | apply outer_long]; auto; lra.
  - intros A H once. apply Un_cv_crit_lub; [intros n; pose proof (outer_nonnegative (A (S n))); simpl; lra|].
    split; [intros y [n ->] | intros x above; apply outer_union; intros n; apply above; now exists n].
    refine (Rle_trans _ _ _ _ (splits_each A _ n once (fun k => borel_splits _ (H k)))).
    rewrite <- (Rplus_0_r (sum_f_R0 _ n)) at 1. apply Rplus_le_compat; [|apply outer_nonnegative].
    apply sum_growing. intros k. apply outer_monotone. eauto.
Defined.

Theorem exponential_exists r : 0 < r ->
  exists (p : space) (X : lifetime), forall s, 0 <= s -> Rel X s = exp (0 - r * s).
Proof.
  intros positive. set (X w := If (w < 1) (Finite (- ln (1 - w) / r)) Infinite).
  assert (failed : forall s, (fun w => X w ≼ Finite s) = (fun w => w <= 1 - exp (0 - r * s))).
  { intros s. apply same_predicate. intros w. unfold X. pose proof (exp_pos (0 - r * s)).
    by_cases; simpl; [|lra]. pose proof (exp_ln (1 - w) ltac:(lra)).
    assert (ln (1 - w) = - r * (- ln (1 - w) / r)) by (field; lra).
    pose proof (exp_increasing (ln (1 - w)) (0 - r * s)). pose proof (exp_lt_inv (ln (1 - w)) (0 - r * s)).
    split; intros; [assert (0 - r * s <= ln (1 - w)) by nra | assert (0 - r * s <= ln (1 - w)) by lra; nra].
    destruct (Rle_dec w (1 - exp (0 - r * s))); lra. }
  assert (H : forall s, borel (fun w => X w ≼ Finite s)).
  { intros s. rewrite failed. constructor. now exists (Finite (1 - exp (0 - r * s))). }
  exists uniform, (Build_lifetime uniform X H). intros s now. unfold Rel, DRBD_event. rewrite prob_complement.
  change (1 - outer (fun w => X w ≼ Finite s) = exp (0 - r * s)). rewrite failed.
  assert (range : 0 < exp (0 - r * s) <= 1).
  { split; [apply exp_pos|]. apply Rnot_lt_le. rewrite <- exp_0 at 1. intros ?%exp_lt_inv. nra. }
  set (c := 1 - exp (0 - r * s)). assert (0 <= c <= 1) by (unfold c; lra).
  enough (c <= outer (fun w => w <= c) <= c - 0) by (unfold c in *; lra).
  split; [apply outer_long | apply outer_short]; intros; lra.
Qed.
