(** The table's definitions of sums, sizes, powers, quotients and votes. *)

From Coq Require Import Lra Lia Classical Permutation.
From Senproof Require Import Definitions Sets Probability Rules.

Lemma finite_diff L M : FINITE L -> FINITE (L DIFF M).
Proof.
  intros H. pattern L. apply finite_induction; [exact H|..].
  - rewrite (same_set _ {[]}) by (cbv; tauto). apply finite_empty.
  - intros N k (_ & _ & _ & _ & IH). destruct (classic (k ∈ M)).
    + now rewrite (same_set _ (N DIFF M)) by (cbv in *; intuition congruence).
    + rewrite (same_set _ (N DIFF M UNION {[k]})) by (cbv in *; intuition congruence).
      now apply finite_insert.
Qed.

Definition table_total_empty (_ : space) f : total {[]} f = 0 := fold_empty _ _ f.

Lemma table_total_insert (_ : space) L f k :
  FINITE L /\ ~ k ∈ L -> total (L UNION {[k]}) f = f k + total L f.
Proof. apply fold_insert. intros. ring. Qed.

Lemma table_finite_range (_ : space) k n : FINITE (index_range k n).
Proof.
  exists (seq k (n - k)). split; [apply seq_NoDup|]. intros i. rewrite in_seq.
  unfold member, index_range. lia.
Qed.

Lemma table_card_empty (_ : space) : CARD {[]} = 0%nat.
Proof. unfold CARD. now rewrite members_empty. Qed.

Lemma table_card_insert (_ : space) L k :
  FINITE L /\ ~ k ∈ L -> CARD (L UNION {[k]}) = (CARD L + 1)%nat.
Proof. intros [H new]. unfold CARD. now rewrite (members_insert L k H new), Nat.add_1_r. Qed.

Lemma table_choose_zero (_ : space) n : choose n 0 = 1%nat.
Proof. now destruct n. Qed.

Lemma table_choose_empty (_ : space) k : choose 0 (k + 1) = 0%nat.
Proof. now rewrite Nat.add_1_r. Qed.

Lemma table_choose_next (_ : space) k n :
  choose (n + 1) (k + 1) = (choose n k + choose n (k + 1))%nat.
Proof. now rewrite !Nat.add_1_r. Qed.

Definition table_power_zero (_ : space) x : x ^ 0 = 1 := eq_refl.

Lemma table_power_next (_ : space) n x : x ^ (n + 1) = x * x ^ n.
Proof. now rewrite Nat.add_1_r. Qed.

Definition table_exp_add (_ : space) := exp_plus.
Definition table_exp_bound (_ : space) := exp_ineq1_le.

Lemma table_div (_ : space) x y : y <> 0 -> x / y * y = x.
Proof. intros. now field. Qed.

Definition table_index_mul (_ : space) := mult_INR.
Definition table_index_power (_ : space) := pow_INR.

Section Votes.
  Context (p : space).

  Definition table_at_least_of_zero E L : at_least_of L E 0 = certain := eq_refl.

  Lemma table_at_least_of_empty E n : at_least_of {[]} E (n + 1) = impossible.
  Proof. rewrite Nat.add_1_r. apply same_event. split; [now intros (i & [] & _) | intros []]. Qed.

  Lemma one_more E k w n : forall L, ~ k ∈ L ->
    at_least_of (L UNION {[k]}) E (S n) w <-> at_least_of L E (S n) w \/ E k w /\ at_least_of L E n w.
  Proof.
    induction n as [|n IH]; intros L new.
    { cbv. split; [intros (i & [?|[<-|[]]] & ? & _) | intros [(i & ? & ?)|[]]]; eauto 7. }
    assert (without : L UNION {[k]} DIFF {[k]} = L) by (apply same_set; cbv in *; intuition congruence).
    assert (other : forall i, i ∈ L -> L UNION {[k]} DIFF {[i]} = L DIFF {[i]} UNION {[k]})
      by (intros; apply same_set; cbv in *; intuition congruence).
    assert (still : forall i, ~ k ∈ L DIFF {[i]}) by now intros i [].
    split.
    - intros (i & [inside|[<-|[]]] & one & rest); [|rewrite without in rest; now right].
      rewrite (other i inside) in rest. apply IH in rest as [?|[]]; [left | right; split |]; auto;
        now exists i.
    - intros [(i & inside & one & rest)|[]].
      + exists i. split; [now left|]. split; [exact one|]. rewrite (other i inside). apply IH; auto.
      + exists k. rewrite without. split; [right; now left | now split].
  Qed.

  Lemma table_at_least_of_insert E L k n : FINITE L /\ ~ k ∈ L ->
    at_least_of (L UNION {[k]}) E (n + 1) = at_least_of L E (n + 1) ∪ E k ∩ at_least_of L E n.
  Proof. intros [_ new]. rewrite Nat.add_1_r. apply same_event. intros w. now apply one_more. Qed.

  Definition table_vote_zero L X : vote L X 0 = const 0 := eq_refl.

  Lemma first_failure L X t : FINITE L -> DFT_event (n_OR L X) t = ⋃ i ∈ L, DFT_event (X i) t.
  Proof.
    intros [_ same]%members_list. apply same_event. intros w. cbn [occurs DFT_event big_union].
    setoid_rewrite <- same.
    clear same. unfold n_OR, fold. induction (members L) as [|k l IH]; [simpl; firstorder|].
    cbn [map fold_right]. rewrite earliest_le, IH. clear. simpl. firstorder congruence.
  Qed.

  Lemma table_vote_event L X n t : FINITE L /\ (1 <= n)%nat ->
    DFT_event (vote L X n) t = at_least_of L (fun i => DFT_event (X i) t) n.
  Proof.
    intros [H positive]. destruct n as [|n]; [lia|]. clear positive. revert L H.
    induction n as [|n IH]; intros L H; (etransitivity; [now apply first_failure|]);
      apply agrees_big_union; intros i _; [apply same_event; simpl; tauto|].
    transitivity (DFT_event (X i) t ∩ DFT_event (vote (L DIFF {[i]}) X (S n)) t).
    - apply same_event. intros w. apply latest_le.
    - now rewrite IH by now apply finite_diff.
  Qed.
End Votes.
