(** The expectation of a bounded random variable is linear and monotone, and follows a rising
    sequence to its limit. Such a variable is a uniform limit of sums of indicators. *)

From Coq Require Import Lra Lia Classical ClassicalEpsilon.
From Senproof Require Import Countable Definitions Sets Probability.

Definition indicator (c : Prop) : R := If c 1 0.

Ltac by_indicators := unfold indicator, Rmax; by_cases; repeat destruct Rle_dec.

Lemma sup_is_lub P x : is_lub P x -> sup P = x.
Proof. intros H. apply (is_lub_u P); [unfold sup; apply epsilon_spec; now exists x | exact H]. Qed.

Lemma multiple_above h b : 0 < h -> exists n, b <= INR (S n) * h.
Proof.
  intros H. pose proof (Rabs_pos b).
  destruct (archimed_cor1 (h / (Rabs b + 1))) as (n & small & many%lt_0_INR).
  { apply Rdiv_lt_0_compat; lra. }
  exists n. rewrite S_INR. apply (Rmult_lt_compat_r (INR n * (Rabs b + 1))) in small; [|nra].
  field_simplify in small; [split_Rabs|..]; lra.
Qed.

Lemma no_gap x y : (forall e, 0 < e -> x <= y + e) -> x <= y.
Proof. intros H. apply Rnot_lt_le. intros ?. specialize (H ((x - y) / 2)). lra. Qed.

Lemma limit_same u v x : (forall n, u n = v n) -> Un_cv u x -> Un_cv v x.
Proof. intros same H e [k near]%H. exists k. intros n. rewrite <- same. apply near. Qed.

Lemma limit_constant x : Un_cv (fun _ => x) x.
Proof. intros e ?. exists O. intros. now rewrite R_dist_eq. Qed.

Section Space.
  Context {p : space}.
  Implicit Types (Z V : outcome -> R).

  (** ** The measure, on plain sets *)

  Lemma measure_same (A B : outcome -> Prop) : (forall w, A w <-> B w) -> measure A = measure B.
  Proof. now intros ->%same_predicate. Qed.

  Lemma measure_split A B : measurable A -> measurable B ->
    measure A = measure (fun w => A w /\ B w) + measure (fun w => A w /\ ~ B w).
  Proof. intros HA HB. exact (prob_split (Build_event p A HA) (Build_event p B HB)). Qed.

  Lemma measure_not A : measurable A -> measure (fun w => ~ A w) = 1 - measure A.
  Proof. intros H. exact (prob_complement (Build_event p A H)). Qed.

  Lemma measure_none (A : outcome -> Prop) : (forall w, ~ A w) -> measure A = 0.
  Proof. intros H. rewrite <- prob_impossible. apply measure_same. simpl. firstorder. Qed.

  Lemma measure_range A : measurable A -> 0 <= measure A <= 1.
  Proof.
    intros H. pose proof (measure_nonnegative _ (measurable_not _ H)) as rest.
    rewrite measure_not in rest by exact H. pose proof (measure_nonnegative _ H). lra.
  Qed.

  Lemma measure_rises (A : nat -> outcome -> Prop) :
    (forall n, measurable (A n)) -> (forall n w, A n w -> A (S n) w) ->
    Un_cv (fun n => measure (A n)) (measure (fun w => exists n, A n w)).
  Proof.
    intros H rises. set (D n w := match n with O => A O w | S m => A n w /\ ~ A m w end).
    assert (stays : forall m n w, (m <= n)%nat -> A m w -> A n w) by (induction 1; auto).
    assert (inside : forall n w, D n w -> A n w) by (intros [|n] w; simpl; tauto).
    assert (first : forall m n w, D m w -> D n w -> (n <= m)%nat).
    { intros m [|n] w Dm; [lia|]. intros [_ new]. apply not_gt. intros ?.
      apply new, (stays m); [lia | auto]. }
    rewrite (measure_same _ (fun w => exists n, D n w)).
    - apply (limit_same (sum_f_R0 (fun n => measure (D n)))).
      + induction n as [|n IH]; [reflexivity|].
        rewrite tech5, IH, (measure_split (A (S n)) (A n)) by apply H. f_equal.
        apply measure_same. firstorder.
      + apply measure_additive; [intros [|n]; unfold D; by_closure|].
        intros m n w ? ?. apply Nat.le_antisymm; eauto.
    - split; intros [n An]; [|eauto]. induction n as [|n IH]; [now exists O|].
      destruct (classic (A n w)); [auto | now exists (S n)].
  Qed.

  (** ** Bounded random variables *)

  Definition variable Z :=
    (forall s, measurable (fun w => s < Z w)) /\ exists b, forall w, - b <= Z w <= b.

  Lemma variable_same Z V : variable Z -> (forall w, Z w = V w) -> variable V.
  Proof. now intros ? <-%FunctionalExtensionality.functional_extensionality. Qed.

  Lemma variable_constant c : variable (fun _ => c).
  Proof. split; [intros; by_closure | exists (Rabs c); intros _; split_Rabs; lra]. Qed.

  Lemma variable_indicator A : measurable A -> variable (fun w => indicator (A w)).
  Proof.
    split; [intros s | exists 1; intros; by_indicators; lra].
    apply (closed_same (fun w => s < 0 \/ s < 1 /\ A w)); [by_closure|].
    intros w. by_indicators; intuition lra.
  Qed.

  Lemma variable_opposite Z : variable Z -> variable (fun w => - Z w).
  Proof.
    intros [H [b range]]. split; [intros s | exists b; intros w; specialize (range w); lra].
    apply (closed_same (fun w => exists n, rational n < - s /\ ~ rational n < Z w)); [by_closure|].
    split; [intros [n ?]; lra | intros ?].
    destruct (rational_between (Z w) (- s)) as [n ?]; [|exists n]; lra.
  Qed.

  Lemma variable_sum Z V : variable Z -> variable V -> variable (fun w => Z w + V w).
  Proof.
    intros [HZ [b inZ]] [HV [c inV]].
    split; [intros s | exists (b + c); intros w; specialize (inZ w); specialize (inV w); lra].
    apply (closed_same (fun w => exists n, rational n < Z w /\ s - rational n < V w)); [by_closure|].
    split; [intros [n ?]; lra | intros ?].
    destruct (rational_between (s - V w) (Z w)) as [n ?]; [|exists n]; lra.
  Qed.

  Lemma variable_rising f Z :
    (forall x y, x <= y -> f x <= f y) -> variable Z -> variable (fun w => f (Z w)).
  Proof.
    intros rises HZ. destruct (variable_opposite Z HZ) as [below _], HZ as [above [b range]]. split.
    - intros s. destruct (classic (exists c, s < f c /\ forall x, s < f x -> c <= x))
        as [(c & ? & least)|open].
      + apply (closed_same (fun w => ~ - c < - Z w)); [by_closure|].
        intros w. specialize (least (Z w)). specialize (rises c (Z w)). lra.
      + apply (closed_same (fun w => exists n, s < f (rational n) /\ rational n < Z w)); [by_closure|].
        split; [intros [n ?]; specialize (rises (rational n) (Z w)); lra|].
        intros ?. apply NNPP. intros none. apply open. exists (Z w). split; [assumption|].
        intros x ?. apply Rnot_lt_le. intros [n ?]%rational_between. apply none. exists n.
        specialize (rises x (rational n)). lra.
    - exists (Rabs (f b) + Rabs (f (- b))). intros w.
      destruct (range w) as [?%rises ?%rises]. split_Rabs; lra.
  Qed.

  Lemma variable_product Z V : variable Z -> variable V -> variable (fun w => Z w * V w).
  Proof.
    set (f x := Rmax 0 x * Rmax 0 x / 4).
    assert (rises : forall x y, x <= y -> f x <= f y) by (intros; unfold f; by_indicators; nra).
    assert (square : forall U, variable U -> variable (fun w => U w * U w / 4)).
    { intros U H. apply (variable_same (fun w => f (U w) + f (- U w))).
      - apply variable_sum; apply (variable_rising f); auto using variable_opposite.
      - intros w. unfold f. by_indicators; nra. }
    intros HZ HV. eapply variable_same.
    - apply variable_sum; [apply square, (variable_sum Z V HZ HV)|].
      apply variable_opposite, square, (variable_sum Z _ HZ (variable_opposite V HV)).
    - intros w. simpl. lra.
  Qed.

  (** ** Sums of indicators *)

  Definition steps := list (R * event).
  Fixpoint height (l : steps) w : R :=
    match l with [] => 0 | (c, A) :: rest => c * indicator (A w) + height rest w end.
  Fixpoint weight (l : steps) (B : event) : R :=
    match l with [] => 0 | (c, A) :: rest => c * prob (B ∩ A) + weight rest B end.

  Lemma weight_split l (B C : event) : weight l B = weight l (B ∩ C) + weight l (B ∩ complement C).
  Proof.
    induction l as [|[c A] l IH]; cbn [weight]; [lra|]. rewrite IH, (prob_split (B ∩ A) C).
    rewrite (same_prob (B ∩ A ∩ C) (B ∩ C ∩ A)), (same_prob (B ∩ A ∩ _) (B ∩ complement C ∩ A));
      [lra | ..]; simpl; tauto.
  Qed.

  Lemma weight_positive l : forall (B : event) d,
    (forall w, B w -> 0 <= d + height l w) -> 0 <= d * prob B + weight l B.
  Proof.
    induction l as [|[c A] l IH]; cbn [weight height]; intros B d H.
    - destruct (classic (exists w, B w)) as [[w ?%H]|none]; [pose proof (prob_nonnegative B); nra|].
      unfold prob. rewrite measure_none by firstorder. lra.
    - rewrite (weight_split l B A), (prob_split B A).
      enough (0 <= (d + c) * prob (B ∩ A) + weight l (B ∩ A)
              /\ 0 <= d * prob (B ∩ complement A) + weight l (B ∩ complement A)) by lra.
      split; apply IH; simpl; intros w [inside%H ?]; revert inside; by_indicators; tauto || lra.
  Qed.

  Lemma combined c (l m : steps) : exists both,
    (forall w, height both w = c * height l w + height m w)
    /\ weight both certain = c * weight l certain + weight m certain.
  Proof.
    induction l as [|[d A] l (both & heights & weights)]; [exists m | exists ((c * d, A) :: both)];
      cbn [height weight]; split; intros; rewrite ?heights; lra.
  Qed.

  Lemma weight_below l m d :
    (forall w, height l w <= height m w + d) -> weight l certain <= weight m certain + d.
  Proof.
    intros H. destruct (combined (-1) l m) as (both & heights & weights).
    lapply (weight_positive both certain d); [rewrite prob_certain; lra|].
    intros w _. specialize (H w). rewrite heights. lra.
  Qed.

  (** ** The expectation *)

  Definition worth Z x := forall e, 0 < e -> exists l,
    (forall w, - e <= Z w - height l w <= e) /\ - e <= x - weight l certain <= e.

  Lemma worth_linear c Z V x y : worth Z x -> worth V y -> worth (fun w => c * Z w + V w) (c * x + y).
  Proof.
    intros HZ HV e positive. set (d := e / (Rabs c + 1)). pose proof (Rabs_pos c).
    assert (small : 0 < d) by (apply Rdiv_lt_0_compat; lra).
    assert (scaled : forall u v, - d <= u <= d -> - d <= v <= d -> - e <= c * u + v <= e).
    { replace e with (d * (Rabs c + 1)) by (unfold d; field; lra). intros. split_Rabs; nra. }
    destruct (HZ d small) as (l & nearZ & nearx), (HV d small) as (m & nearV & neary).
    destruct (combined c l m) as (both & heights & weights). exists both. split.
    - intros w. rewrite heights. specialize (scaled _ _ (nearZ w) (nearV w)). lra.
    - rewrite weights. specialize (scaled _ _ nearx neary). lra.
  Qed.

  Lemma staircase Z h n : (forall s, measurable (fun w => s < Z w)) -> 0 < h -> exists l,
    weight l certain = lower_sum (fun s => measure (fun w => s < Z w)) h n
    /\ forall w, INR (S n) * h < Z w /\ height l w = INR (S n) * h
                 \/ Z w <= INR (S n) * h /\ Rmax 0 (Z w) - h <= height l w <= Rmax 0 (Z w).
  Proof.
    intros H positive. set (A k := Build_event p _ (H (INR (S k) * h))).
    assert (whole : forall k, prob (certain ∩ A k) = measure (fun w => INR (S k) * h < Z w))
      by (intros; apply measure_same; simpl; tauto).
    unfold lower_sum. induction n as [|n (l & weights & heights)];
      [exists [(h, A O)] | exists ((h, A (S n)) :: l)];
      cbn [weight height sum_f_R0]; (split; [rewrite whole; lra|]); intros w; cbn [A occurs].
    - simpl. by_indicators; lra.
    - specialize (heights w). assert (0 <= INR (S n) * h) by (pose proof (pos_INR (S n)); nra).
      revert heights. rewrite (S_INR (S n)). by_indicators; lra.
  Qed.

  Lemma worth_area Z :
    variable Z -> worth (fun w => Rmax 0 (Z w)) (area (fun s => measure (fun w => s < Z w))).
  Proof.
    intros [H [b range]] e positive. destruct (multiple_above e b positive) as [n tall].
    destruct (staircase Z e n H positive) as (l & weights & heights). exists l.
    assert (near : forall w, 0 <= Rmax 0 (Z w) - height l w <= e)
      by (intros w; specialize (range w); specialize (heights w); lra).
    split; [intros w; specialize (near w); lra|]. unfold area. set (sums x := exists _, _).
    assert (top : is_upper_bound sums (weight l certain + e)).
    { intros x (h & k & step & ->). destruct (staircase Z h k H step) as (m & <- & low).
      apply weight_below. intros w. specialize (near w). specialize (low w).
      pose proof (Rmax_r 0 (Z w)). lra. }
    assert (inside : sums (weight l certain)) by now exists e, n.
    destruct (completeness sums) as [x least]; [eexists; eassumption .. |].
    rewrite (sup_is_lub _ _ least). apply least in top. apply (proj1 least) in inside. lra.
  Qed.

  Definition expects Z x := variable Z /\ worth Z x.

  Lemma expects_same Z V x y : expects Z x -> (forall w, Z w = V w) -> x = y -> expects V y.
  Proof. now intros ? <-%FunctionalExtensionality.functional_extensionality <-. Qed.

  Lemma expects_linear c {Z V x y} :
    expects Z x -> expects V y -> expects (fun w => c * Z w + V w) (c * x + y).
  Proof.
    intros [] []. split; [|now apply worth_linear].
    apply variable_sum; [apply variable_product; [apply variable_constant|]|]; assumption.
  Qed.

  Lemma expects_indicator c A : measurable A -> expects (fun w => c * indicator (A w)) (c * measure A).
  Proof.
    intros H. split; [apply variable_product; auto using variable_constant, variable_indicator|].
    intros e ?. exists [(c, Build_event p A H)]. cbn [height weight occurs]. unfold prob.
    rewrite (measure_same (_ ∩ _) A) by (simpl; tauto). split; intros; lra.
  Qed.

  Lemma expects_constant c : expects (fun _ => c) c.
  Proof.
    apply (expects_same _ _ _ _ (expects_indicator c _ measurable_all));
      [intros; by_indicators; tauto || lra | rewrite measure_all; lra].
  Qed.

  Lemma expects_monotone {Z V x y} : expects Z x -> expects V y -> (forall w, Z w <= V w) -> x <= y.
  Proof.
    intros [_ HZ] [_ HV] H. apply no_gap. intros e ?.
    destruct (HZ (e / 4)) as (l & nearZ & ?); [lra|]. destruct (HV (e / 4)) as (m & nearV & ?); [lra|].
    lapply (weight_below l m (e / 2)); [lra|].
    intros w. specialize (H w). specialize (nearZ w). specialize (nearV w). lra.
  Qed.

  Lemma expects_unique {Z V x y} : expects Z x -> expects V y -> (forall w, Z w = V w) -> x = y.
  Proof. intros HZ HV H. apply Rle_antisym; eapply expects_monotone; eauto; intros w; rewrite H; lra. Qed.

  Theorem expects_expectation Z : variable Z -> expects Z (expectation Z).
  Proof.
    intros H. split; [exact H|]. intros e positive.
    destruct (worth_linear (-1) _ _ _ _ (worth_area _ (variable_opposite Z H)) (worth_area Z H) e positive)
      as (l & near & ?).
    exists l. split; [intros w; generalize (near w); by_indicators | unfold expectation]; lra.
  Qed.

  Lemma expectation_is Z x : expects Z x -> expectation Z = x.
  Proof. intros H. now apply (expects_unique (expects_expectation Z (proj1 H)) H). Qed.

  (** Monotone convergence, between 0 and 1. *)
  Theorem expects_limit (Z : nat -> outcome -> R) V x y :
    (forall n, expects (Z n) (x n)) -> (forall n w, 0 <= Z n w <= Z (S n) w) -> (forall w, V w <= 1) ->
    (forall w, Un_cv (fun n => Z n w) (V w)) -> Un_cv x y -> expects V y.
  Proof.
    intros H rises top pointwise limit.
    assert (below : forall n w, Z n w <= V w).
    { intros n w. apply (growing_ineq (fun n => Z n w)); [intros k; apply rises | apply pointwise]. }
    assert (close : forall w s, s < V w -> exists n, s < Z n w).
    { intros w s ?. destruct (pointwise w (V w - s)) as [n near]; [lra|]. exists n.
      specialize (near n (le_n n)). unfold R_dist in near. split_Rabs; lra. }
    assert (HV : expects V (expectation V)).
    { apply expects_expectation. split.
      - intros s. apply (closed_same (fun w => exists n, s < Z n w)).
        + apply measurable_union. intros n. apply (H n).
        + split; [intros [n ?]; specialize (below n w); lra | apply close].
      - exists 1. intros w. specialize (top w). specialize (rises O w). specialize (below O w). lra. }
    apply (expects_same _ _ _ _ HV); [reflexivity|]. apply (UL_sequence x); [|exact limit].
    intros e positive. set (A n w := - (e / 2) < -1 * V w + Z n w).
    assert (HA : forall n, measurable (A n)) by (intros n; apply (expects_linear (-1) HV (H n))).
    destruct (measure_rises A HA) with (eps := e / 2) as [k near]; [|lra|].
    { unfold A. intros n w. specialize (rises n w). lra. }
    exists k. intros n late%near. rewrite (measure_same (fun w => exists n, _) (fun _ => True)) in late.
    - assert (low := expects_monotone (H n) HV (below n)).
      lapply (expects_monotone (expects_linear (-1) (H n) HV)
                (expects_linear (-1) (expects_indicator 1 _ (HA n)) (expects_constant (1 + e / 2)))).
      + rewrite measure_all in late. unfold R_dist in *. split_Rabs; lra.
      + intros w. specialize (top w). specialize (rises n w). unfold A. by_indicators; lra.
    - split; [easy|]. intros _. destruct (close w (V w - e / 2)) as [m ?]; [|exists m; unfold A]; lra.
  Qed.
End Space.
