(** The steps from which the export builds its own proof of each first-order step of a log.

    It refutes the premises together with the negated goal. Most lemmas here therefore say that
    some facts cannot all hold; the others rewrite a fact into simpler ones. *)

From Coq Require Import Lra Lia Classical ClassicalEpsilon PropExtensionality.
From Coq Require Import NArith ZArith.
From Coq Require DecimalNat DecimalPos.
From Senproof Require Import Definitions Sets Probability Rules.

(** ** Connectives *)

Section Connectives.
  Context (a b : Prop).
  Lemma and_left : a /\ b -> ~ a -> False. Proof. tauto. Qed.
  Lemma and_right : a /\ b -> ~ b -> False. Proof. tauto. Qed.
  Lemma not_and : ~ (a /\ b) -> a -> b -> False. Proof. tauto. Qed.
  Lemma or_cases : a \/ b -> ~ a -> ~ b -> False. Proof. tauto. Qed.
  Lemma not_or_left : ~ (a \/ b) -> a -> False. Proof. tauto. Qed.
  Lemma not_or_right : ~ (a \/ b) -> b -> False. Proof. tauto. Qed.
  Lemma implies_cases : (a -> b) -> a -> ~ b -> False. Proof. tauto. Qed.
  Lemma not_implies_left : ~ (a -> b) -> ~ a -> False. Proof. tauto. Qed.
  Lemma not_implies_right : ~ (a -> b) -> b -> False. Proof. tauto. Qed.
  Lemma forward : (a <-> b) -> a -> ~ b -> False. Proof. tauto. Qed.
  Lemma backward : (a <-> b) -> ~ a -> b -> False. Proof. tauto. Qed.
  Lemma clash : ~ a -> a -> False. Proof. tauto. Qed.
  Lemma not_not : ~ ~ a -> ~ a -> False. Proof. tauto. Qed.
  Lemma either_way : a \/ ~ a. Proof. tauto. Qed.
  Lemma known : a -> ~ a -> False. Proof. tauto. Qed.
  Lemma by_contradiction : (~ a -> False) -> a. Proof. tauto. Qed.
  Lemma same_prop : a = b <-> (a -> b) /\ (b -> a).
  Proof. split; [now intros -> | apply propositional_extensionality]. Qed.
End Connectives.

Lemma flip_equal T (x y : T) : x = y <-> y = x.
Proof. easy. Qed.

Lemma If_cases T (f : T -> Prop) c a b : f (If c a b) <-> (c -> f a) /\ (~ c -> f b).
Proof. by_cases; tauto. Qed.

Lemma If_same T (f : T -> Prop) (n : nat) a b : f (If (n = n) a b) <-> f a.
Proof. now rewrite If_true. Qed.

Lemma If_different T (f : T -> Prop) m n a b : Nat.eqb m n = false -> f (If (m = n) a b) <-> f b.
Proof. intros ?%Nat.eqb_neq. now rewrite If_false. Qed.

Lemma If_value T (f : T -> T) (c : Prop) a b :
  (c -> f (If c a b) = f a) /\ (~ c -> f (If c a b) = f b).
Proof. by_cases; tauto. Qed.

(** ** Quantifiers over a set, by the set's shape *)

Definition offender (L : set) (f : nat -> Prop) := epsilon (inhabits O) (fun i => i ∈ L /\ ~ f i).

Section Quantifiers.
  Context (f : nat -> Prop).

  Lemma offends L : ~ forall_in L f -> ~ (offender L f ∈ L /\ ~ f (offender L f)) -> False.
  Proof.
    intros H no. apply no. unfold offender. apply epsilon_spec, NNPP. intros none. apply H.
    intros i ?. apply NNPP. eauto.
  Qed.

  Lemma forall_at L i : forall_in L f -> i ∈ L -> ~ f i -> False.
  Proof. auto. Qed.

  Lemma exists_not_forall L : exists_in L f <-> ~ ∀ i ∈ L, ~ f i.
  Proof. split; [firstorder|]. intros H. apply NNPP. firstorder. Qed.

  Lemma forall_indices l :
    forall_in (indices l) f <-> fold_right (fun i rest => f i /\ rest) True l.
  Proof.
    induction l as [|a l IH]; simpl; [split; [easy | intros _ i []]|]. rewrite <- IH. cbv.
    split; [auto | intros [] i [<-|?]; auto].
  Qed.

  Lemma forall_union L M : forall_in (L UNION M) f <-> forall_in L f /\ forall_in M f.
  Proof. firstorder. Qed.

  Lemma forall_inter L M : forall_in (L INTER M) f <-> ∀ i ∈ L, i ∈ M -> f i.
  Proof. firstorder. Qed.

  Lemma forall_diff L M : forall_in (L DIFF M) f <-> ∀ i ∈ L, ~ i ∈ M -> f i.
  Proof. firstorder. Qed.

  Lemma forall_image L g : forall_in (IMAGE L g) f <-> ∀ i ∈ L, f (g i).
  Proof. split; [intros H i ?; apply H; now exists i | intros H i (j & ? & ->); auto]. Qed.

  Lemma forall_big_union L g : forall_in (BIGUNION L g) f <-> ∀ j ∈ L, forall_in (g j) f.
  Proof. firstorder. Qed.
End Quantifiers.

Lemma nonempty_not_forall L : nonempty L <-> ~ ∀ i ∈ L, False.
Proof. split; [firstorder|]. intros H. apply NNPP. firstorder. Qed.

Lemma equal_sets L M : L = M <-> L ⊆ M /\ M ⊆ L.
Proof. split; [now intros -> | intros []; apply same_set; split; auto]. Qed.

(** ** Numbers *)

Lemma different_numerals m n : Nat.eqb m n = false -> m = n -> False.
Proof. apply Nat.eqb_neq. Qed.

Lemma index_antisymmetry (m n : nat) : (m <> n -> m <= n -> n <= m -> False)%nat.
Proof. lia. Qed.

Lemma real_antisymmetry x y : x <> y -> x <= y -> y <= x -> False.
Proof. lra. Qed.

Lemma monus_value (m n : nat) : ((n <= m -> m - n + n = m) /\ (~ n <= m -> m - n = 0))%nat.
Proof. lia. Qed.

Lemma cast_numeral n : INR n = IZR (Z.of_nat n).
Proof. apply INR_IZR_INZ. Qed.

(** Coq leaves a numeral above 5000 as its digits, which [lia] cannot read. *)
Lemma large_numeral d : Nat.of_num_uint (Number.UIntDecimal d) = N.to_nat (N.of_uint d).
Proof.
  unfold N.of_uint. rewrite DecimalPos.Unsigned.of_uint_alt.
  transitivity (DecimalNat.Unsigned.of_lu (Decimal.rev d));
    [apply DecimalNat.Unsigned.of_uint_alt|].
  induction (Decimal.rev d); cbn [DecimalNat.Unsigned.of_lu DecimalPos.Unsigned.of_lu]; lia.
Qed.

Lemma cast_large_numeral d : INR (Nat.of_num_uint (Number.UIntDecimal d)) = IZR (Z.of_N (N.of_uint d)).
Proof. now rewrite large_numeral, INR_IZR_INZ, N_nat_Z. Qed.

#[global] Strategy 1000 [Nat.of_num_uint].

Ltac binary_numerals :=
  repeat match goal with |- context [Nat.of_num_uint (Number.UIntDecimal ?d)] =>
    let n := eval compute in (N.of_uint d) in
    generalize (eq_trans (large_numeral d) (f_equal N.to_nat (eq_refl : N.of_uint d = n)));
    generalize (Nat.of_num_uint (Number.UIntDecimal d)); intros ? ->
  end.

Lemma cast_order (m n : nat) :
  ((m <= n)%nat -> INR m <= INR n) /\ (~ (m <= n)%nat -> INR n + 1 <= INR m).
Proof. split; [apply le_INR|]. intros H. rewrite <- S_INR. apply le_INR. lia. Qed.

Lemma square_sign x : 0 <= x * x. Proof. apply Rle_0_sqr. Qed.
Lemma weak_gap x y : x <= y -> 0 <= y - x. Proof. lra. Qed.
Lemma denied_gap x y : ~ x <= y -> 0 <= x - y. Proof. lra. Qed.
Lemma strict_gap x y : ~ x <= y -> 0 < x - y. Proof. lra. Qed.

(** ** Events and lifetimes at one outcome *)

Section Outcomes.
  Context (p : space).

  Definition odd_outcome (f : outcome -> Prop) := epsilon some_outcome (fun w => ~ f w).

  Lemma is_odd (f : outcome -> Prop) : ~ (forall w, f w) -> f (odd_outcome f) -> False.
  Proof. intros H%not_all_ex_not. exact (epsilon_spec _ _ H). Qed.

  Lemma always_at (f : outcome -> Prop) w : (forall w, f w) -> ~ f w -> False.
  Proof. auto. Qed.

  Lemma equal_events (A B : event) : A = B <-> forall w, (A w -> B w) /\ (B w -> A w).
  Proof. split; [now intros -> | apply same_event]. Qed.

  Lemma equal_lifetimes (a b : lifetime) : a = b <-> forall w, a w = b w.
  Proof. split; [now intros -> | apply same_lifetime]. Qed.

  Lemma le_never x : x ≼ Infinite.
  Proof. now destruct x. Qed.

  (** The value of a lifetime, where it is finite. *)
  Definition time_of (a : lifetime) w : R := match a w with Finite r => r | Infinite => 0 end.

  Lemma sum_value (a b : lifetime) w :
    let is (c : lifetime) r := c w ≼ const r w /\ const r w ≼ c w in
    (NEVER w ≼ a w \/ NEVER w ≼ b w) /\ NEVER w ≼ (a ⊕ b) w
    \/ is a (time_of a w) /\ is b (time_of b w) /\ is (a ⊕ b) (time_of a w + time_of b w).
  Proof. unfold time_of. simpl. destruct (a w), (b w); simpl; lra. Qed.

  Context (a b : lifetime) (x : time) (w : outcome).

  Ltac by_times := simpl; by_cases; destruct (a w), (b w), x; simpl in *; lra.

  Lemma le_earliest : x ≼ earliest a b w <-> x ≼ a w /\ x ≼ b w.
  Proof. by_times. Qed.

  Lemma le_latest : x ≼ latest a b w <-> x ≼ a w \/ x ≼ b w.
  Proof. by_times. Qed.

  Lemma before_le : before a b w ≼ x <-> ~ b w ≼ a w /\ a w ≼ x \/ NEVER w ≼ x.
  Proof. by_times. Qed.

  Lemma le_before : x ≼ before a b w <-> b w ≼ a w \/ x ≼ a w.
  Proof. by_times. Qed.

  Lemma after_le : after a b w ≼ x <-> ~ a w ≼ b w /\ a w ≼ x \/ NEVER w ≼ x.
  Proof. by_times. Qed.

  Lemma le_after : x ≼ after a b w <-> a w ≼ b w \/ x ≼ a w.
  Proof. by_times. Qed.

  Lemma simultaneous_le :
    simultaneous a b w ≼ x <-> (a w ≼ b w /\ b w ≼ a w) /\ a w ≼ x \/ NEVER w ≼ x.
  Proof. by_times. Qed.

  Lemma le_simultaneous : x ≼ simultaneous a b w <-> ~ (a w ≼ b w /\ b w ≼ a w) \/ x ≼ a w.
  Proof. by_times. Qed.
End Outcomes.
