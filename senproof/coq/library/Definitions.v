(** * What senproof's statements mean

    An exported statement is written in the words of this file and of Coq's standard library.
    To believe a theorem, read this file and the statement. Coq checks everything else,
    including the few proofs here, which only show that sets are measurable. *)

From Coq Require Export Reals List.
From Coq Require Import Lra ClassicalEpsilon.
From Senproof Require Import Countable.
Export ListNotations.
Open Scope R_scope.

(** ** Sets of indices *)

Notation real := R (only parsing).
Definition set := nat -> Prop.

(** [If c a b] is a where c holds, and otherwise b. *)
Definition If {T : Type} (c : Prop) (a b : T) : T :=
  if excluded_middle_informative c then a else b.

Definition member (i : nat) (L : set) : Prop := L i.
Definition forall_in (L : set) (f : nat -> Prop) : Prop := forall i, member i L -> f i.
Definition exists_in (L : set) (f : nat -> Prop) : Prop := exists i, member i L /\ f i.
Notation "i ∈ L" := (member i L) (at level 70).
Notation "∀ i ∈ L , f" := (forall_in L (fun i => f)) (at level 200, i name).
Notation "∃ i ∈ L , f" := (exists_in L (fun i => f)) (at level 200, i name).
Notation "X .[ i ]" := (X i%nat) (at level 2, left associativity, only parsing).

Definition indices (l : list nat) : set := fun i => In i l.
Definition index_range (m n : nat) : set := fun i => (m <= i /\ ~ n <= i)%nat.
Definition set_union (L M : set) : set := fun i => i ∈ L \/ i ∈ M.
Definition set_inter (L M : set) : set := fun i => i ∈ L /\ i ∈ M.
Definition set_diff (L M : set) : set := fun i => i ∈ L /\ ~ i ∈ M.
Definition IMAGE (L : set) (f : nat -> nat) : set := fun i => ∃ j ∈ L, i = f j.
Definition BIGUNION (L : set) (f : nat -> set) : set := fun i => ∃ j ∈ L, i ∈ f j.
Definition subset (L M : set) : Prop := ∀ i ∈ L, i ∈ M.
Definition nonempty (L : set) : Prop := ∃ i ∈ L, True.
Notation "{[ ]}" := (indices nil).
Notation "{[ i ; .. ; j ]}" := (indices (cons i%nat .. (cons j%nat nil) ..)).
Infix "UNION" := set_union (at level 50, left associativity).
Infix "DIFF" := set_diff (at level 50, left associativity).
Infix "INTER" := set_inter (at level 40, left associativity).
Infix "⊆" := subset (at level 70).

(** The report's [ind_set]: set number i of the list, counted from 0, or else the empty set. *)
Fixpoint numbered (n : nat) (sets : list set) (i : nat) : set :=
  match sets with [] => {[]} | L :: rest => If (i = n) L (numbered (S n) rest i) end.
Definition ind_set := numbered 0.

(** Each item of the list is related to each later one. *)
Fixpoint pairwise {T} (related : T -> T -> Prop) (l : list T) : Prop :=
  match l with
  | [] => True
  | a :: rest => fold_right (fun b others => related a b /\ others) (pairwise related rest) rest
  end.

Definition apart (L M : set) : Prop := ∀ i ∈ L, ~ i ∈ M.
Definition DISJOINT (sets : list set) : Prop := pairwise apart sets.
Definition disjoint_family (L : set) (f : nat -> set) : Prop :=
  ∀ j ∈ L, ∀ k ∈ L, j <> k -> apart (f j) (f k).

(** A set is finite if some list holds each of its members once, and nothing else.
    [members] is such a list. For an infinite set it is empty, a choice that no proof uses. *)
Definition lists (L : set) (l : list nat) : Prop := NoDup l /\ forall i, In i l <-> i ∈ L.
Definition FINITE (L : set) : Prop := exists l, lists L l.
Definition members (L : set) : list nat := If (FINITE L) (epsilon (inhabits []) (lists L)) [].

Definition fold {T} (combine : T -> T -> T) (start : T) (L : set) (f : nat -> T) : T :=
  fold_right combine start (map f (members L)).
Definition product := fold Rmult 1.
Definition total := fold Rplus 0.
Definition CARD (L : set) : nat := length (members L).
Notation "∏ i ∈ L , f" := (product L (fun i => f)) (at level 200, i name).
Notation "∑ i ∈ L , f" := (total L (fun i => f)) (at level 200, i name).

Fixpoint choose (n k : nat) : nat :=
  match n, k with
  | _, O => 1
  | O, S _ => 0
  | S m, S j => choose m j + choose m k
  end.

(** ** Areas *)

(** The least upper bound. Where there is none it is some real, of which nothing can be proved. *)
Definition sup (P : R -> Prop) : R := epsilon (inhabits 0) (is_lub P).

(** ∫ g(s) ds over s ≥ 0, for a g ≥ 0 that never rises: the supremum of its lower sums. *)
Definition lower_sum (g : R -> R) (h : R) (n : nat) := sum_f_R0 (fun k => h * g (INR (S k) * h)) n.
Definition area (g : R -> R) : R := sup (fun x => exists h n, 0 < h /\ x = lower_sum g h n).

(** ** Kolmogorov's axioms *)

Class space := {
  outcome : Type;
  measurable : (outcome -> Prop) -> Prop;
  measure : (outcome -> Prop) -> R;

  (** The measurable sets are a σ-algebra. *)
  measurable_all : measurable (fun _ => True);
  measurable_not : forall A, measurable A -> measurable (fun w => ~ A w);
  measurable_union : forall A : nat -> outcome -> Prop,
    (forall n, measurable (A n)) -> measurable (fun w => exists n, A n w);

  (** The measure is not negative, has mass 1, and is countably additive. *)
  measure_nonnegative : forall A, measurable A -> 0 <= measure A;
  measure_all : measure (fun _ => True) = 1;
  measure_additive : forall A : nat -> outcome -> Prop,
    (forall n, measurable (A n)) -> (forall m n w, A m w -> A n w -> m = n) ->
    infinite_sum (fun n => measure (A n)) (measure (fun w => exists n, A n w)) }.

(** A failure time is a real number or +∞. *)
Inductive time := Finite (r : R) | Infinite.

Definition no_later (x y : time) : Prop :=
  match x, y with
  | _, Infinite => True
  | Infinite, Finite _ => False
  | Finite r, Finite s => r <= s
  end.
Infix "≼" := no_later (at level 70).

Definition later_by (x y : time) : time :=
  match x, y with Finite r, Finite s => Finite (r + s) | _, _ => Infinite end.

(** An event is a measurable set, and a lifetime a measurable function. Two of them are equal
    if they agree at every outcome. *)
Record event {p : space} := {
  occurs :> outcome -> Prop;
  event_measurable : measurable occurs }.

Record lifetime {p : space} := {
  value :> outcome -> time;
  lifetime_measurable : forall t, measurable (fun w => value w ≼ Finite t) }.

(** *** Proofs of measurability, which a reader may skip *)

#[export] Instance sigma_algebra {p : space} : closed measurable :=
  Build_closed _ _ measurable_all measurable_not measurable_union.
#[export] Hint Resolve event_measurable lifetime_measurable : measurable.

Lemma order_by_rationals x y :
  (forall n, y ≼ Finite (rational n) -> x ≼ Finite (rational n)) <-> x ≼ y.
Proof.
  destruct x as [x|], y as [y|]; simpl; split; intros H; try tauto.
  - apply Rnot_lt_le. intros [n ?]%rational_between. specialize (H n). lra.
  - intros n. lra.
  - destruct (rational_between y (y + 1)) as [n ?]; [|apply (H n)]; lra.
Qed.

Lemma sum_by_rationals x y t :
  (forall n, x ≼ Finite (rational n) \/ y ≼ Finite (t - rational n)) <-> later_by x y ≼ Finite t.
Proof.
  destruct x as [x|], y as [y|]; simpl; (split; intros H; [|intros; lra]).
  - apply Rnot_lt_le. intros ?. destruct (rational_between (t - y) x) as [n ?]; [|specialize (H n)]; lra.
  - destruct (rational_between (x - 1) x) as [n ?]; [|specialize (H n)]; lra.
  - destruct (rational_between (t - y) (t - y + 1)) as [n ?]; [|specialize (H n)]; lra.
  - now destruct (H O).
Qed.

Lemma order_measurable {p : space} (a b : lifetime) : measurable (fun w => a w ≼ b w).
Proof. refine (closed_same _ _ _ (fun w => order_by_rationals (a w) (b w))). by_closure. Qed.

Lemma sum_measurable {p : space} (a b : lifetime) t :
  measurable (fun w => later_by (a w) (b w) ≼ Finite t).
Proof. refine (closed_same _ _ _ (fun w => sum_by_rationals (a w) (b w) t)). by_closure. Qed.

Lemma cases_measurable {p : space} (c : outcome -> Prop) (a b : lifetime) t :
  measurable c -> measurable (fun w => If (c w) (a w) (b w) ≼ Finite t).
Proof.
  intros H. apply (closed_same (fun w => c w /\ a w ≼ Finite t \/ ~ c w /\ b w ≼ Finite t)).
  { by_closure. }
  intros w. unfold If. destruct excluded_middle_informative; tauto.
Qed.

#[local] Hint Resolve order_measurable sum_measurable cases_measurable : measurable.
#[local] Obligation Tactic := intros; cbv beta; by_closure.

Section Space.
  Context {p : space}.

  (** ** Events *)

  Program Definition certain : event := {| occurs w := True |}.
  Program Definition impossible : event := {| occurs w := False |}.
  Program Definition complement (A : event) : event := {| occurs w := ~ A w |}.
  Program Definition union (A B : event) : event := {| occurs w := A w \/ B w |}.
  Program Definition inter (A B : event) : event := {| occurs w := A w /\ B w |}.
  Program Definition big_union (L : set) (E : nat -> event) : event :=
    {| occurs w := exists i, i ∈ L /\ E i w |}.
  Program Definition big_inter (L : set) (E : nat -> event) : event :=
    {| occurs w := forall i, i ∈ L -> E i w |}.

  (** k or more of the events occur: the first and k − 1 of the rest, or k of the rest. *)
  Fixpoint at_least (k : nat) (events : list event) {struct events} : event :=
    match k, events with
    | O, _ => certain
    | S _, [] => impossible
    | S j, A :: rest => union (inter A (at_least j rest)) (at_least k rest)
    end.

  (** k or more of the E i, i ∈ L, occur: one of them, and k − 1 of the others. *)
  Fixpoint at_least_of (L : set) (E : nat -> event) (k : nat) : event :=
    match k with
    | O => certain
    | S j => big_union L (fun i => inter (E i) (at_least_of (L DIFF {[i]}) E j))
    end.

  Definition prob (A : event) : R := measure A.

  (** Mutual independence: the product rule holds for every finite subfamily. *)
  Definition indep_sets (L : set) (E : nat -> event) : Prop :=
    forall M, FINITE M -> M ⊆ L -> prob (big_inter M E) = ∏ i ∈ M, prob (E i).

  (** ** Lifetimes and gates *)

  Program Definition const (t : R) : lifetime := {| value w := Finite t |}.
  Program Definition NEVER : lifetime := {| value w := Infinite |}.

  (** At each outcome: x if a fails no later than b, and otherwise y. *)
  Program Definition if_no_later (a b x y : lifetime) : lifetime :=
    {| value w := If (a w ≼ b w) (x w) (y w) |}.

  Program Definition lifetime_sum (a b : lifetime) : lifetime :=
    {| value w := later_by (a w) (b w) |}.

  Definition earliest a b := if_no_later a b a b.
  Definition latest a b := if_no_later a b b a.
  Definition before a b := if_no_later b a NEVER a.
  Definition after a b := if_no_later a b NEVER a.
  Definition simultaneous a b := if_no_later a b (if_no_later b a a NEVER) NEVER.

  (** The gates of a dynamic fault tree. Y is a main part; Xa and Xd are the times at which its
      spare fails in service and while it waits. *)
  Definition D_OR := earliest.
  Definition D_AND := latest.
  Definition inclusive_before a b := D_OR (before a b) (simultaneous a b).
  Definition P_AND a b := D_AND b (inclusive_before a b).
  Definition n_OR := fold earliest NEVER.
  Definition n_AND := fold latest (const 0).
  Definition WSP Y Xa Xd :=
    earliest (earliest (latest Y (before Xd Y)) (latest Xa (before Y Xa)))
             (earliest (simultaneous Y Xa) (simultaneous Y Xd)).

  (** The k-th failure among the X i: the earliest time when one and k − 1 others have failed. *)
  Fixpoint vote (L : set) (X : nat -> lifetime) (k : nat) : lifetime :=
    match k with
    | O => const 0
    | S O => n_OR L X
    | S j => n_OR L (fun i => latest (X i) (vote (L DIFF {[i]}) X j))
    end.

  (** The operators of a dynamic reliability block diagram. *)
  Definition R_AND := earliest.
  Definition R_OR := latest.
  Definition nR_AND := fold earliest NEVER.
  Definition nR_OR := fold latest (const 0).
  Definition R_WSP Y Xa Xd := earliest (after Xa Y) (after Y Xd).

  (** Failure by the time t, survival past it, and their probabilities. *)
  Program Definition DFT_event (a : lifetime) (t : R) : event := {| occurs w := a w ≼ Finite t |}.
  Definition DRBD_event a t := complement (DFT_event a t).
  Definition CDF a t := prob (DFT_event a t).
  Definition Rel a t := prob (DRBD_event a t).

  (** ** Laws *)

  Program Definition fails (a : lifetime) : event := {| occurs w := ~ NEVER w ≼ a w |}.

  Definition indep_lifetimes (L : set) (X : nat -> lifetime) : Prop :=
    forall t : nat -> R, indep_sets L (fun i => DFT_event (X i) (t i)).

  Definition mean_life (a : lifetime) : R := area (Rel a).

  (** E[Z] = ∫ P(Z > s) ds − ∫ P(−Z > s) ds, over s ≥ 0. *)
  Definition expectation (Z : outcome -> R) : R :=
    area (fun s => measure (fun w => s < Z w)) - area (fun s => measure (fun w => s < - Z w)).

  (** ∫ g(y) dF_Y(y) over 0 ≤ y ≤ t, which is E[g(Y); 0 ≤ Y ≤ t]. *)
  Definition integral (Y : lifetime) (t : R) (g : R -> R) : R :=
    expectation (fun w => match Y w with Finite y => If (0 <= y <= t) (g y) 0 | Infinite => 0 end).

  (** Relations that hold at every outcome. *)
  Definition fails_first (a b : lifetime) : Prop := forall w, a w ≼ b w.
  Definition ALL_DISTINCT := pairwise (fun a b : lifetime => forall w, a w <> b w).
  Definition rv_gt0_ninfinity (a : lifetime) : Prop :=
    forall w, Finite 0 ≼ a w /\ ~ Infinite ≼ a w.
End Space.

Infix "∪" := union (at level 50, left associativity).
Infix "∩" := inter (at level 40, left associativity).
Infix "⊕" := lifetime_sum (at level 50, left associativity).
Infix "◁" := before (at level 45, no associativity).
Infix "▷" := after (at level 45, no associativity).
Infix "≤" := fails_first (at level 70).
Notation "⋃ i ∈ L , E" := (big_union L (fun i => E)) (at level 200, i name).
Notation "⋂ i ∈ L , E" := (big_inter L (fun i => E)) (at level 200, i name).
