(** The facts of [integral] that hold for every law: the rules [integrate], [linearity] and
    [conditioning], and the table's entries on constants, ties and the limit t → ∞. *)

From Coq Require Import Lra Lia Classical FunctionalExtensionality.
From Senproof Require Import Countable Definitions Sets Probability Counting.
From Senproof Require Import Expectation Lifetimes Shapes.

Definition within (W : R -> Prop) (x : time) := match x with Finite y => W y | Infinite => False end.
Definition cut_off (W : R -> Prop) (g : R -> R) (x : time) :=
  match x with Finite y => If (W y) (g y) 0 | Infinite => 0 end.

Lemma exp_rises x y : x <= y -> exp x <= exp y.
Proof. intros [?| ->]; [now left; apply exp_increasing | lra]. Qed.

Section Space.
  Context (p : space).

  Definition window (Y : lifetime) t := complement (fails (Y ◁ const 0)) ∩ DFT_event Y t.

  Lemma in_window Y t w : window Y t w <-> within (fun y => 0 <= y <= t) (Y w).
  Proof. simpl. by_cases; destruct (Y w); simpl in *; lra. Qed.

  Lemma cdf_rises Q x y : x <= y -> CDF Q x <= CDF Q y.
  Proof. intros H. apply prob_monotone. intros w. simpl. destruct (Q w); simpl; lra. Qed.

  Lemma rel_cdf Q t : Rel Q t = 1 - CDF Q t.
  Proof. apply prob_complement. Qed.

  (** ** Integrands: functions that keep a random variable measurable and bounded *)

  Record integrand := Integrand {
    at_instant :> R -> R;
    is_tame : forall Z, variable Z -> variable (fun w => at_instant (Z w)) }.

  Definition integrand_constant c := Integrand (fun _ => c) (fun _ _ => variable_constant c).
  Definition integrand_bound_real := Integrand (fun y => y) (fun _ H => H).
  Definition integrand_add (f g : integrand) :=
    Integrand (fun y => f y + g y) (fun Z H => variable_sum _ _ (is_tame f Z H) (is_tame g Z H)).
  Definition integrand_sub (f g : integrand) := Integrand (fun y => f y - g y)
    (fun Z H => variable_sum _ _ (is_tame f Z H) (variable_opposite _ (is_tame g Z H))).
  Definition integrand_mul (f g : integrand) :=
    Integrand (fun y => f y * g y) (fun Z H => variable_product _ _ (is_tame f Z H) (is_tame g Z H)).
  Definition integrand_exp (f : integrand) :=
    Integrand (fun y => exp (f y)) (fun Z H => variable_rising _ _ exp_rises (is_tame f Z H)).
  Definition integrand_cdf Q (f : integrand) :=
    Integrand (fun y => CDF Q (f y)) (fun Z H => variable_rising _ _ (cdf_rises Q) (is_tame f Z H)).

  Lemma variable_rel Q Z : variable Z -> variable (fun w => Rel Q (Z w)).
  Proof.
    intros H. apply (variable_same _ _
      (is_tame (integrand_sub (integrand_constant 1) (integrand_cdf Q integrand_bound_real)) Z H)).
    intros w. now rewrite rel_cdf.
  Qed.

  Lemma variable_power n Z : variable Z -> variable (fun w => Z w ^ n).
  Proof. intros H. induction n; [apply (variable_constant 1) | now apply variable_product]. Qed.

  Definition integrand_rel Q (f : integrand) :=
    Integrand (fun y => Rel Q (f y)) (fun Z H => variable_rel Q _ (is_tame f Z H)).
  Definition integrand_power (f : integrand) n :=
    Integrand (fun y => f y ^ n) (fun Z H => variable_power n _ (is_tame f Z H)).

  Lemma expects_integral (Y : lifetime) t (g : integrand) :
    expects (fun w => cut_off (fun y => 0 <= y <= t) g (Y w)) (integral Y t g).
  Proof.
    assert (clipped : variable (fun w => cut_off (fun y => 0 <= y <= t) (fun y => y) (Y w))).
    { split; [intros s | exists (Rabs t); intros w; destruct (Y w); simpl; by_cases; split_Rabs; lra].
      apply (closed_same (fun w => s < 0 \/ window Y t w /\ ~ Y w ≼ Finite s)); [by_closure|].
      intros w. rewrite in_window. destruct (Y w); simpl; by_cases; lra. }
    apply expects_expectation. eapply variable_same.
    - apply variable_product; [apply (variable_indicator (window Y t)), event_measurable|].
      apply (is_tame g _ clipped).
    - intros w. cbv beta. generalize (in_window Y t w). generalize (window Y t w). intros inside.
      destruct (Y w); simpl; by_indicators; tauto || lra.
  Qed.

  (** ** integrate and linearity *)

  Lemma rule_integrate_eq Y t (f g : R -> R) :
    (forall y, 0 <= y /\ y <= t -> f y = g y) -> integral Y t f = integral Y t g.
  Proof. intros H. unfold integral. f_equal. extensionality w. destruct (Y w); by_cases; auto. Qed.

  Lemma rule_integrate_le Y t (f g : integrand) :
    (forall y, 0 <= y /\ y <= t -> f y <= g y) -> integral Y t f <= integral Y t g.
  Proof.
    intros H. apply (expects_monotone (expects_integral Y t f) (expects_integral Y t g)).
    intros w. destruct (Y w); simpl; by_cases; auto; lra.
  Qed.

  Lemma rule_linearity Y t c (f g : integrand) :
    integral Y t (fun y => c * f y + g y) = c * integral Y t f + integral Y t g.
  Proof.
    apply expectation_is.
    apply (expects_same _ _ _ _ (expects_linear c (expects_integral Y t f) (expects_integral Y t g)));
      [intros w; destruct (Y w); simpl; by_cases|]; lra.
  Qed.

  Lemma table_integral_constant Y t x : integral Y t (fun _ => x) = x * prob (window Y t).
  Proof.
    apply expectation_is.
    apply (expects_same _ _ _ _ (expects_indicator x _ (event_measurable (window Y t)))); [|reflexivity].
    intros w. generalize (in_window Y t w). generalize (window Y t w). intros inside.
    destruct (Y w); simpl; by_indicators; tauto || lra.
  Qed.

  (** ** The limit t → ∞ *)

  Lemma table_continuity a x : (forall s, 0 <= s -> CDF a s <= x) -> prob (fails a) <= x.
  Proof.
    intros H. unfold prob. rewrite (measure_same _ (fun w => exists n, DFT_event a (INR n) w)).
    - apply (Rle_cv_lim (fun n => H (INR n) (pos_INR n))); [|apply limit_constant].
      apply (measure_rises (fun n => DFT_event a (INR n))); [intros n; apply event_measurable|].
      intros n w. rewrite S_INR. simpl. destruct (a w); simpl; lra.
    - intros w. simpl. destruct (a w) as [y|]; simpl; [|firstorder]. split; [intros _ | tauto].
      destruct (multiple_above 1 y) as [n ?]; [|exists (S n)]; lra.
  Qed.

  (** ** conditioning *)

  Context (X : family) (all : set) (independent : indep_lifetimes all X).

  Definition pinned k y : family := fun i => If (i = k) (const y) (X i).

  Section Pinned.
    Context (k : nat) (inside : k ∈ all) (W : R -> Prop).
    Context (HW : depends {[k]} (fun x => within W (fst x k (snd x)))).

    Let conditioned F :=
      expects (fun w => cut_off W (fun y => chance (pinned k y) F) (X k w))
              (measure (fun w => F (X, w) /\ within W (X k w))).

    Lemma conditioned_box M b : FINITE M -> M ⊆ all -> conditioned (box M b).
    Proof.
      intros HM inM. set (rest := box (M DIFF {[k]}) b).
      set (own (x : family * outcome) :=
             within W (fst x k (snd x)) /\ (k ∈ M -> fst x k (snd x) ≼ Finite (b k))).
      assert (Hown : depends {[k]} own).
      { apply closed_and, closed_implies, depends_member; [exact HW | apply closed_constant | now left]. }
      assert (parts : forall x, box M b x <-> (k ∈ M -> fst x k (snd x) ≼ Finite (b k)) /\ rest x).
      { split; [intros H; split; [|intros i []]; now apply H|]. intros [? H] i ?.
        destruct (classic (k = i)) as [<-|]; [auto|]. apply H. split; [assumption | now intros [|[]]]. }
      assert (others : forall y w, rest (pinned k y, w) <-> rest (X, w)).
      { split; intros H i away; generalize (H i away); unfold pinned; simpl;
          rewrite If_false; auto; intros ->; apply away; now left. }
      apply (expects_same _ _ _ _ (expects_indicator (chance X rest) _ (depends_measurable Hown X))).
      - intros w. unfold own. simpl. destruct (X k w) as [y|]; simpl; [|by_indicators; tauto || lra].
        assert (here : forall v, box M b (pinned k y, v) <-> (k ∈ M -> y <= b k) /\ rest (X, v)).
        { intros v. rewrite parts, others. unfold pinned. simpl. now rewrite If_true. }
        unfold chance at 2. rewrite (measure_same _ _ here). destruct (classic (k ∈ M -> y <= b k)).
        + rewrite (measure_same _ (fun v => rest (X, v))) by tauto.
          unfold chance. by_indicators; tauto || lra.
        + rewrite measure_none by tauto. by_indicators; tauto || lra.
      - etransitivity; [symmetry; apply (parts_independent X all independent (M DIFF {[k]}) {[k]} rest own)|].
        + intros i []. auto.
        + now intros i [<-|[]].
        + now intros i [].
        + apply (depends_box _ (M DIFF {[k]}) b); [now apply finite_diff | now intros i | easy].
        + exact Hown.
        + apply measure_same. intros w. rewrite parts. unfold own. simpl. tauto.
    Qed.

    Theorem conditioning F : depends all F -> conditioned F.
    Proof.
      assert (seen := depends_measurable HW X). cbn [fst snd] in seen.
      induction 1 as [F (M & b & ? & ? & ->)|F H IH|F once H IH]; [now apply conditioned_box|..].
      - apply (expects_same _ _ _ _ (expects_linear (-1) IH (expects_indicator 1 _ seen))).
        + intros w. destruct (X k w); simpl; rewrite ?(chance_not _ H); by_indicators; tauto || lra.
        + rewrite (measure_split _ _ seen (depends_measurable H X)).
          rewrite !(measure_same (fun w => within W _ /\ _) _ (fun w => and_comm _ _)). lra.
      - assert (range : forall G Y, depends all G -> 0 <= chance Y G <= 1)
          by (intros G Y HG; apply measure_range, (depends_measurable HG)).
        apply (expects_limit
                 (fun n w => cut_off W (fun y => sum_f_R0 (fun m => chance (pinned k y) (F m)) n) (X k w)) _
                 (sum_f_R0 (fun m => measure (fun w => F m (X, w) /\ within W (X k w))))).
        + induction n as [|n sums]; [apply IH|].
          apply (expects_same _ _ _ _ (expects_linear 1 sums (IH (S n))));
            [intros w; destruct (X k w); simpl; by_cases | simpl]; lra.
        + intros n w. destruct (X k w) as [y|]; simpl; by_cases; try lra.
          pose proof (range _ (pinned k y) (H (S n))). split; [|lra].
          apply cond_pos_sum. intros m. apply range, H.
        + intros w. destruct (X k w); simpl; by_cases; try lra. now apply range, dynkin_any.
        + intros w. destruct (X k w); simpl; by_cases; try apply limit_constant.
          now apply (chance_any all).
        + rewrite (measure_same _ (fun w => exists n, F n (X, w) /\ within W (X k w))) by (clear; firstorder).
          apply (measure_additive (fun n w => F n (X, w) /\ within W (X k w))); [|intros m n w [] []; eauto].
          intros n. apply closed_and; [apply (depends_measurable (H n)) | exact seen].
    Qed.
  End Pinned.

  Lemma rule_conditioning (a : shape p) k t : k ∈ all /\ basis p a ⊆ all ->
    prob (happens p a X ∩ window (X k) t) = integral (X k) t (fun y => prob (happens p a (pinned k y))).
  Proof.
    intros [inside fits]. symmetry. apply expectation_is.
    refine (expects_same _ _ _ _ (conditioning k inside (fun y => 0 <= y <= t) _ _ (shape_within p a _ fits))
              (fun _ => eq_refl) _).
    - set (Y := gate_member p k). refine (closed_same _ _ _ (fun x => in_window (fst x k) t (snd x))).
      apply (shape_within p (shape_inter p
        (shape_complement p (shape_fails p (gate_before p Y (gate_at p 0)))) (shape_dft_event p Y t))).
      now intros i [[?|[]]|?].
    - apply measure_same. intros w. cbn [fst snd]. now rewrite <- in_window.
  Qed.

  Lemma no_ties k n : k ∈ all -> n ∈ all -> k <> n ->
    (forall s, prob (fails (simultaneous (X k) (const s))) = 0) ->
    prob (fails (simultaneous (X k) (X n))) = 0.
  Proof.
    intros Hk Hn different continuous.
    set (tie := shape_fails p (gate_simultaneous p (gate_member p k) (gate_member p n))).
    assert (fits : basis p tie ⊆ all) by now intros i [[<-|[]]|[<-|[]]].
    assert (finite : depends {[n]} (fun x => within (fun _ => True) (fst x n (snd x)))).
    { apply (closed_same _ _ (is_decided p (shape_fails p (gate_member p n)))).
      intros x. simpl. destruct (fst x n (snd x)); simpl; tauto. }
    etransitivity; [|apply (expects_unique (conditioning n Hn _ finite _ (shape_within p tie _ fits))
                              (expects_constant 0))].
    - apply measure_same. intros w. simpl. by_cases; destruct (X k w), (X n w); simpl in *; tauto.
    - intros w. destruct (X n w) as [y|]; [|reflexivity]. unfold cut_off. rewrite If_true by trivial.
      change (prob (fails (simultaneous (pinned n y k) (pinned n y n))) = 0).
      unfold pinned. now rewrite If_false, If_true.
  Qed.
End Space.

Lemma table_no_ties (p : space) L X k n :
  indep_lifetimes L X /\ k ∈ L /\ n ∈ L /\ k <> n
  /\ (forall s, prob (fails (simultaneous (X k) (const s))) = 0) ->
  prob (fails (simultaneous (X k) (X n))) = 0.
Proof. intros (? & ? & ? & ? & ?). now apply (no_ties p X L). Qed.
