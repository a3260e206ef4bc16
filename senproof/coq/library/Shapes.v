(** Gates and events as functions of a family of lifetimes, each with the indices that it is built
    from; and the rules [independence], [grouping] and [exchange] for such a family. *)

From Coq Require Import Lra Classical.
From Senproof Require Import Countable Definitions Sets Probability Rules Expectation Lifetimes.

Section Space.
  Context (p : space).
  Implicit Types (L J : set).

  Definition decided L (E : family -> event) := depends L (fun x => E (fst x) (snd x)).
  Definition timed L (Q : family -> lifetime) :=
    forall t, depends L (fun x => Q (fst x) (snd x) ≼ Finite t).

  Lemma timed_fixed L a : (exists c, forall w, value a w = c) -> timed L (fun _ => a).
  Proof.
    intros [c H] t. apply (closed_same _ _ (closed_constant (c ≼ Finite t))). intros x. now rewrite H.
  Qed.

  Lemma timed_never L : timed L (fun _ => NEVER).
  Proof. apply timed_fixed. now exists Infinite. Qed.

  Lemma timed_const L r : timed L (fun _ => const r).
  Proof. apply timed_fixed. now exists (Finite r). Qed.

  Lemma timed_order L a b :
    timed L a -> timed L b -> depends L (fun x => a (fst x) (snd x) ≼ b (fst x) (snd x)).
  Proof.
    intros Ha Hb. refine (closed_same _ _ _ (fun x => order_by_rationals _ _)).
    apply closed_forall. intros n. apply closed_implies; [apply Hb | apply Ha].
  Qed.

  Lemma timed_cases L a b c d : timed L a -> timed L b -> timed L c -> timed L d ->
    timed L (fun X => if_no_later (a X) (b X) (c X) (d X)).
  Proof.
    intros Ha Hb Hc Hd t. pose proof (timed_order L a b Ha Hb) as test.
    apply (closed_same _ _ (closed_or _ _ (closed_and _ _ test (Hc t))
                              (closed_and _ _ (closed_not _ test) (Hd t)))).
    intros x. simpl. by_cases; tauto.
  Qed.

  Lemma timed_sum L a b : timed L a -> timed L b -> timed L (fun X => a X ⊕ b X).
  Proof.
    intros Ha Hb t. refine (closed_same _ _ _ (fun x => sum_by_rationals _ _ t)).
    apply closed_forall. intros n. apply closed_or; [apply Ha | apply Hb].
  Qed.

  Definition binary (op : lifetime -> lifetime -> lifetime) :=
    forall L a b, timed L a -> timed L b -> timed L (fun X => op (a X) (b X)).

  Ltac by_order :=
    intros; cbv beta delta [WSP R_WSP earliest latest before after simultaneous];
    repeat first [assumption | apply timed_never | apply timed_cases].

  Lemma binary_min : binary earliest. Proof. red. by_order. Qed.
  Lemma binary_max : binary latest. Proof. red. by_order. Qed.
  Lemma binary_before : binary before. Proof. red. by_order. Qed.
  Lemma binary_after : binary after. Proof. red. by_order. Qed.
  Lemma binary_simultaneous : binary simultaneous. Proof. red. by_order. Qed.

  Lemma timed_fold op start L J (f : nat -> family -> lifetime) :
    binary op -> timed L (fun _ => start) -> (∀ j ∈ J, timed L (f j)) ->
    timed L (fun X => fold op start J (fun j => f j X)).
  Proof.
    intros step base each. unfold fold. generalize (members_inside J).
    induction (members J) as [|j l IH]; intros inside; [exact base|].
    apply (step L (f j)); [apply each, inside; now left | apply IH; intros; apply inside; now right].
  Qed.

  Lemma timed_vote L (f : nat -> family -> lifetime) k : forall J,
    (∀ j ∈ J, timed L (f j)) -> timed L (fun X => vote J (fun j => f j X) k).
  Proof.
    induction k as [|[|k] IH]; intros J each; [apply timed_const|..].
    - apply (timed_fold _ _ L J f binary_min (timed_never L) each).
    - apply (timed_fold _ _ L J (fun i X => latest (f i X) (vote (J DIFF {[i]}) (fun j => f j X) (S k)))
               binary_min (timed_never L)).
      intros i ?. apply (binary_max L (f i)); [auto|]. apply IH. intros j []. auto.
  Qed.

  Lemma decided_at_least_of L (f : nat -> family -> event) k : forall J,
    (∀ j ∈ J, decided L (f j)) -> decided L (fun X => at_least_of J (fun j => f j X) k).
  Proof.
    induction k as [|k IH]; intros J each; [exact closed_all|].
    apply (depends_some L J). intros i ?. apply closed_and; [now apply each|].
    apply (IH (J DIFF {[i]})). intros j []. auto.
  Qed.

  (** ** Gates *)

  Record gate := Gate { failure : family -> lifetime; inputs : set; is_timed : timed inputs failure }.

  Lemma gate_within a L : inputs a ⊆ L -> timed L (failure a).
  Proof. intros H t. apply (depends_within _ _ _ H), is_timed. Qed.

  Let left_input a M := gate_within a (inputs a UNION M) (fun _ => @or_introl _ _).
  Let right_input M a := gate_within a (M UNION inputs a) (fun _ => @or_intror _ _).

  Lemma each_input J (f : nat -> gate) :
    ∀ j ∈ J, timed (BIGUNION J (fun j => inputs (f j))) (failure (f j)).
  Proof. intros j ?. apply gate_within. intros i ?. now exists j. Qed.

  Lemma gate_branch c a b :
    timed (If c (inputs a) (inputs b)) (fun X => If c (failure a X) (failure b X)).
  Proof. by_cases; apply is_timed. Qed.

  Lemma gate_spare op a b c : op = WSP \/ op = R_WSP ->
    timed (inputs a UNION inputs b UNION inputs c) (fun X => op (failure a X) (failure b X) (failure c X)).
  Proof.
    set (L := _ UNION _). assert (Hc : timed L (failure c)) by apply right_input.
    assert (timed L (failure a) /\ timed L (failure b)) as [Ha Hb]
      by (split; apply gate_within; intros i ?; left; [left | right]; assumption).
    intros [-> | ->]; by_order.
  Qed.

  Definition gate_of {op} (H : binary op) a b := Gate _ _ (H _ _ _ (left_input a (inputs b)) (right_input _ b)).
  Definition gate_member i := Gate (fun X => X i) {[i]} (fun t => depends_member {[i]} i t (or_introl eq_refl)).
  Definition gate_never := Gate _ _ (timed_never {[]}).
  Definition gate_at r := Gate _ _ (timed_const {[]} r).
  Definition gate_min := gate_of binary_min.
  Definition gate_max := gate_of binary_max.
  Definition gate_before := gate_of binary_before.
  Definition gate_after := gate_of binary_after.
  Definition gate_simultaneous := gate_of binary_simultaneous.
  Definition gate_plus := @gate_of lifetime_sum timed_sum.
  Definition gate_wsp a b c := Gate _ _ (gate_spare WSP a b c (or_introl eq_refl)).
  Definition gate_r_wsp a b c := Gate _ _ (gate_spare R_WSP a b c (or_intror eq_refl)).
  Definition gate_n_or J f := Gate _ _ (timed_fold _ _ _ J _ binary_min (timed_never _) (each_input J f)).
  Definition gate_n_and J f := Gate _ _ (timed_fold _ _ _ J _ binary_max (timed_const _ 0) (each_input J f)).
  Definition gate_vote J f k := Gate _ _ (timed_vote _ _ k J (each_input J f)).
  Definition gate_where c a b := Gate _ _ (gate_branch c a b).

  (** ** Events *)

  Record shape := Shape { happens : family -> event; basis : set; is_decided : decided basis happens }.

  Lemma shape_within a L : basis a ⊆ L -> decided L (happens a).
  Proof. intros H. apply (depends_within _ _ _ H), is_decided. Qed.

  Let left_basis a M := shape_within a (basis a UNION M) (fun _ => @or_introl _ _).
  Let right_basis M a := shape_within a (M UNION basis a) (fun _ => @or_intror _ _).

  Lemma each_basis J (f : nat -> shape) :
    ∀ j ∈ J, decided (BIGUNION J (fun j => basis (f j))) (happens (f j)).
  Proof. intros j ?. apply shape_within. intros i ?. now exists j. Qed.

  Lemma shape_branch c a b :
    decided (If c (basis a) (basis b)) (fun X => If c (happens a X) (happens b X)).
  Proof. by_cases; apply is_decided. Qed.

  Definition bases (l : list shape) := fold_right (fun a L => basis a UNION L) {[]} l.

  Lemma decided_at_least l : forall k, decided (bases l) (fun X => at_least k (map (fun a => happens a X) l)).
  Proof.
    induction l as [|a l IH]; intros [|k]; [exact closed_all | exact (closed_constant False) | exact closed_all |].
    assert (rest := fun k => depends_within _ (bases (a :: l)) _ (fun _ => @or_intror _ _) (IH k)).
    exact (closed_or _ _ (closed_and _ _ (left_basis a _) (rest k)) (rest (S k))).
  Qed.

  Definition shape_certain := Shape (fun _ => certain) {[]} closed_all.
  Definition shape_impossible := Shape (fun _ => impossible) {[]} (closed_constant False).
  Definition shape_complement a := Shape (fun X => complement (happens a X)) _ (closed_not _ (is_decided a)).
  Definition shape_union a b :=
    Shape (fun X => happens a X ∪ happens b X) _ (closed_or _ _ (left_basis a _) (right_basis _ b)).
  Definition shape_inter a b :=
    Shape (fun X => happens a X ∩ happens b X) _ (closed_and _ _ (left_basis a _) (right_basis _ b)).
  Definition shape_at_least k l := Shape _ _ (decided_at_least l k).
  Definition shape_at_least_of J f k := Shape _ _ (decided_at_least_of _ _ k J (each_basis J f)).
  Definition shape_big_union J f :=
    Shape (fun X => ⋃ j ∈ J, happens (f j) X) _ (depends_some _ J _ (each_basis J f)).
  Definition shape_big_inter J f :=
    Shape (fun X => ⋂ j ∈ J, happens (f j) X) _ (depends_each _ J _ (each_basis J f)).
  Definition shape_where c a b := Shape _ _ (shape_branch c a b).
  Definition shape_dft_event a t := Shape (fun X => DFT_event (failure a X) t) _ (is_timed a t).
  Definition shape_drbd_event a t := shape_complement (shape_dft_event a t).
  Definition shape_fails a :=
    Shape (fun X => fails (failure a X)) _ (closed_not _ (timed_order _ _ _ (timed_never _) (is_timed a))).

  (** ** The rules *)

  Lemma agrees_indep_lifetimes L f g :
    (∀ i ∈ L, f i = g i) -> indep_lifetimes L f = indep_lifetimes L g.
  Proof.
    intros H. apply PropExtensionality.propositional_extensionality.
    split; intros each t; refine (transport _ _ (agrees_indep_sets p L _ _ _) (each t));
      intros i ?; now rewrite H.
  Qed.

  Context (X : family) (all : set) (independent : indep_lifetimes all X).

  (** Each support lies in the family's set, apart from those before it. *)
  Fixpoint shapes_fit (used : set) (l : list shape) : Prop :=
    match l with
    | [] => True
    | a :: rest => basis a ⊆ all /\ apart used (basis a) /\ shapes_fit (used UNION basis a) rest
    end.

  Lemma rule_shape_independence first rest :
    basis first ⊆ all /\ shapes_fit (basis first) rest ->
    prob (fold_left inter (map (fun a => happens a X) rest) (happens first X))
    = fold_left Rmult (map (fun a => prob (happens a X)) rest) (prob (happens first X)).
  Proof.
    revert first. induction rest as [|a rest IH]; [reflexivity|].
    intros first (in_first & in_a & disjoint & others). cbn [map fold_left].
    replace (_ * _) with (prob (happens first X ∩ happens a X))
      by exact (parts_independent X all independent _ _ _ _ in_first in_a disjoint
                  (is_decided first) (is_decided a)).
    apply (IH (shape_inter first a)). split; [intros i [?|?]; auto | exact others].
  Qed.

  Lemma rule_shape_grouping J (f : nat -> shape) :
    disjoint_family J (fun j => basis (f j)) /\ BIGUNION J (fun j => basis (f j)) ⊆ all ->
    indep_sets J (fun j => happens (f j) X).
  Proof.
    apply (groups_independent X all independent J _ (fun j => happens (f j))). intros j. apply is_decided.
  Qed.

  Lemma rule_gate_grouping J (f : nat -> gate) :
    disjoint_family J (fun j => inputs (f j)) /\ BIGUNION J (fun j => inputs (f j)) ⊆ all ->
    indep_lifetimes J (fun j => failure (f j) X).
  Proof. intros H t. exact (rule_shape_grouping J (fun j => shape_dft_event (f j) (t j)) H). Qed.

  Lemma rule_exchange (Y : family) (a : shape) :
    indep_lifetimes all Y -> (∀ i ∈ all, forall s, CDF (X i) s = CDF (Y i) s) -> basis a ⊆ all ->
    prob (happens a X) = prob (happens a Y).
  Proof. intros HY same inside. exact (same_laws all X Y _ independent HY same (shape_within a _ inside)). Qed.
End Space.
