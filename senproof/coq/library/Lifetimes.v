(** What is built from independent lifetimes: disjoint parts are independent, and the parts' laws
    fix every probability. An event is read as a set of pairs of a family and an outcome, so that
    another family can be put into it. The proofs are by the π-λ theorem, from boxes. *)

From Coq Require Import Lra Lia Classical Wf_nat.
From Senproof Require Import Countable Definitions Sets Probability Independence Expectation.

Section Dynkin.
  Context {T} (basic : (T -> Prop) -> Prop).

  Inductive dynkin : (T -> Prop) -> Prop :=
  | dynkin_basic A : basic A -> dynkin A
  | dynkin_not A : dynkin A -> dynkin (fun x => ~ A x)
  | dynkin_any (A : nat -> T -> Prop) : (forall m n x, A m x -> A n x -> m = n) ->
      (forall n, dynkin (A n)) -> dynkin (fun x => exists n, A n x).

  Context (whole : dynkin (fun _ => True)).
  Context (meets : forall A B, basic A -> basic B -> dynkin (fun x => A x /\ B x)).

  Lemma dynkin_same A B : dynkin A -> (forall x, A x <-> B x) -> dynkin B.
  Proof. now intros ? <-%same_predicate. Qed.

  Lemma dynkin_meets B : dynkin B -> (forall A, basic A -> dynkin (fun x => A x /\ B x)) ->
    forall A, dynkin A -> dynkin (fun x => A x /\ B x).
  Proof.
    intros HB base. induction 1 as [|A _ IH|A once _ IH]; [auto|..].
    - set (F n x := match n with 0 => A x /\ B x | 1 => ~ B x | _ => ~ True end%nat).
      apply (dynkin_same (fun x => ~ exists n, F n x)).
      + apply dynkin_not, dynkin_any; [intros [|[|m]] [|[|n]] x; simpl; tauto|].
        intros [|[|n]]; [exact IH | now apply dynkin_not ..].
      + split; [|intros ? [[|[|n]] ?]; simpl in *; tauto]. intros none.
        assert (~ F 0%nat x /\ ~ F 1%nat x) by (split; eauto). simpl in *. tauto.
    - apply (dynkin_same (fun x => exists n, A n x /\ B x)); [|firstorder].
      apply dynkin_any; [intros m n x [] []; eauto | exact IH].
  Qed.

  Lemma dynkin_and A B : dynkin A -> dynkin B -> dynkin (fun x => A x /\ B x).
  Proof.
    intros HA HB. apply dynkin_meets; auto. intros C HC.
    apply (dynkin_same (fun x => B x /\ C x)); [|tauto]. apply dynkin_meets; auto using dynkin_basic.
  Qed.

  Lemma dynkin_closed : closed dynkin.
  Proof.
    split; [exact whole | exact dynkin_not|]. intros A H.
    apply (dynkin_same (fun x => exists n, A n x /\ forall m, (m < n)%nat -> ~ A m x)).
    - apply dynkin_any.
      + intros m n x [] []. destruct (Nat.lt_total m n) as [|[|]]; firstorder.
      + intros n. apply dynkin_and; [apply H|]. induction n as [|n IH].
        * apply (dynkin_same _ _ whole). now split.
        * apply (dynkin_same _ _ (dynkin_and _ _ IH (dynkin_not _ (H n)))). split; [|split; auto].
          intros [] m [| ->]%Nat.lt_succ_r%Nat.lt_eq_cases; auto.
    - split; [firstorder|]. intros [n An]. induction n as [n IH] using lt_wf_ind.
      destruct (classic (exists m, (m < n)%nat /\ A m x)) as [(m & ? & ?)|first]; [eauto|].
      exists n. split; [exact An|]. intros m ? ?. eauto.
  Qed.
End Dynkin.

Section Space.
  Context {p : space}.
  Implicit Types (L M : set).

  Definition family := nat -> lifetime.
  Definition box M (b : nat -> R) (x : family * outcome) := ∀ i ∈ M, fst x i (snd x) ≼ Finite (b i).
  Definition depends L := dynkin (fun F => exists M b, FINITE M /\ M ⊆ L /\ F = box M b).

  Lemma depends_box L M b F : FINITE M -> M ⊆ L -> (forall x, box M b x <-> F x) -> depends L F.
  Proof. intros ? ? <-%same_predicate. constructor. eauto. Qed.

  Definition tighter M N (b c : nat -> R) i := If (i ∈ M) (If (i ∈ N) (Rmin (b i) (c i)) (b i)) (c i).

  Lemma boxes_meet M N b c x : box (M UNION N) (tighter M N b c) x <-> box M b x /\ box N c x.
  Proof.
    assert (each : forall i y, (i ∈ M \/ i ∈ N -> y ≼ Finite (tighter M N b c i))
                               <-> (i ∈ M -> y ≼ Finite (b i)) /\ (i ∈ N -> y ≼ Finite (c i))).
    { intros i [y|]; unfold tighter, Rmin; simpl; by_cases; try destruct Rle_dec; intuition lra. }
    split; [intros H; split; intros i; apply (proj1 (each i _) (H i))|].
    intros [HM HN] i. apply each. split; [apply HM | apply HN].
  Qed.

  #[export] Instance depends_closed L : closed (depends L).
  Proof.
    apply dynkin_closed.
    - apply (depends_box L {[]} (fun _ => 0)); [apply finite_empty | intros i [] | now split].
    - intros ? ? (M & b & ? & ? & ->) (N & c & ? & ? & ->).
      refine (depends_box L _ _ _ _ _ (boxes_meet M N b c));
        [now apply finite_union | intros i [?|?]; auto].
  Qed.

  Lemma depends_member L i t : i ∈ L -> depends L (fun x => fst x i (snd x) ≼ Finite t).
  Proof.
    intros H. apply (depends_box L ({[]} UNION {[i]}) (fun _ => t)).
    - apply finite_insert, finite_empty.
    - now intros j [[]|[<-|[]]].
    - split; [intros all; apply all; right; now left | now intros ? j [[]|[<-|[]]]].
  Qed.

  Lemma depends_within L M F : L ⊆ M -> depends L F -> depends M F.
  Proof.
    intros H. induction 1 as [F (N & b & ? & ? & ->)| |]; [|now apply dynkin_not | now apply dynkin_any].
    apply (depends_box M N b); [assumption | intros i ?; auto | easy].
  Qed.

  Lemma depends_each L J (F : nat -> _ -> Prop) :
    (∀ j ∈ J, depends L (F j)) -> depends L (fun x => forall j, j ∈ J -> F j x).
  Proof.
    intros H. apply closed_forall. intros j. destruct (classic (j ∈ J)) as [inside|].
    - apply (closed_same _ _ (H j inside)). tauto.
    - apply (closed_same _ _ closed_all). tauto.
  Qed.

  Lemma depends_some L J (F : nat -> _ -> Prop) :
    (∀ j ∈ J, depends L (F j)) -> depends L (fun x => exists j, j ∈ J /\ F j x).
  Proof.
    intros H. apply (closed_same (fun x => ~ forall j, j ∈ J -> ~ F j x)).
    - apply closed_not, depends_each. intros j ?. apply closed_not. auto.
    - split; [intros ?; apply NNPP|]; firstorder.
  Qed.

  Lemma depends_measurable {L F} : depends L F -> forall X, measurable (fun w => F (X, w)).
  Proof.
    intros H X. induction H as [F (M & b & _ & _ & ->)| |]; [unfold box, forall_in; simpl|..]; by_closure.
  Qed.

  Definition chance (X : family) (F : family * outcome -> Prop) := measure (fun w => F (X, w)).

  Lemma chance_not {L F} X : depends L F -> chance X (fun x => ~ F x) = 1 - chance X F.
  Proof. intros H. apply measure_not, (depends_measurable H). Qed.

  Lemma chance_any L (F : nat -> _ -> Prop) X :
    (forall m n x, F m x -> F n x -> m = n) -> (forall n, depends L (F n)) ->
    Un_cv (sum_f_R0 (fun n => chance X (F n))) (chance X (fun x => exists n, F n x)).
  Proof.
    intros once H. apply (measure_additive (fun n w => F n (X, w))); [|eauto].
    intros n. apply (depends_measurable (H n)).
  Qed.

  Lemma chance_box all X M b : indep_lifetimes all X -> FINITE M -> M ⊆ all ->
    chance X (box M b) = ∏ i ∈ M, CDF (X i) (b i).
  Proof. intros H. exact (H b M). Qed.

  Theorem same_laws all X Y F : indep_lifetimes all X -> indep_lifetimes all Y ->
    (∀ i ∈ all, forall s, CDF (X i) s = CDF (Y i) s) -> depends all F -> chance X F = chance Y F.
  Proof.
    intros HX HY same. induction 1 as [F (M & b & ? & ? & ->)|F H IH|F once H IH].
    - rewrite !(chance_box all) by assumption. apply fold_agrees. intros i ?. auto.
    - now rewrite !(chance_not _ H), IH.
    - eapply UL_sequence; [|apply (chance_any all F Y once H)].
      apply (sum_is_limit _ _ _ IH), (chance_any all F X once H).
  Qed.

  Context (X : family) (all : set) (independent : indep_lifetimes all X).

  Let factors F G := chance X (fun x => F x /\ G x) = chance X F * chance X G.

  Lemma factors_from_boxes L G : L ⊆ all -> depends all G ->
    (forall M b, FINITE M -> M ⊆ L -> factors (box M b) G) -> forall F, depends L F -> factors F G.
  Proof.
    intros inside HG base. induction 1 as [F (M & b & ? & ? & ->)|F H IH|F once H IH]; [auto|..];
      unfold factors in *.
    - pose proof (measure_split _ _ (depends_measurable HG X) (depends_measurable H X)) as parts.
      rewrite (chance_not X H). unfold chance in *.
      rewrite (measure_same (fun w => _ /\ _) _ (fun w => and_comm _ _)) in IH.
      rewrite (measure_same (fun w => _ /\ _) _ (fun w => and_comm _ _)). lra.
    - apply (UL_sequence (sum_f_R0 (fun n => chance X (F n) * chance X G))).
      + apply (sum_is_limit _ _ _ IH). unfold chance at 2.
        rewrite (measure_same _ (fun w => exists n, F n (X, w) /\ G (X, w))) by (clear; firstorder).
        apply (chance_any all (fun n x => F n x /\ G x)); [intros m n x [] []; eauto|].
        intros n. apply closed_and; [apply (depends_within L _ _ inside), H | exact HG].
      + eapply limit_same; [|apply CV_mult; [apply (chance_any L F X once H) | apply limit_constant]].
        intros n. cbv beta. now rewrite Rmult_comm, scal_sum.
  Qed.

  Theorem parts_independent L M F G : L ⊆ all -> M ⊆ all -> apart L M -> depends L F -> depends M G ->
    chance X (fun x => F x /\ G x) = chance X F * chance X G.
  Proof.
    intros inL inM H HF HG. revert F HF.
    apply (factors_from_boxes L G inL (depends_within M _ _ inM HG)). intros L' b ? inL'.
    assert (L' ⊆ all) by (intros i ?; auto).
    enough (turned : factors G (box L' b)).
    { unfold factors in *. rewrite Rmult_comm, <- turned. apply measure_same. tauto. }
    revert G HG. apply (factors_from_boxes M _ inM); [now apply (depends_box all L' b)|].
    intros M' c ? inM'. assert (M' ⊆ all) by (intros i ?; auto).
    assert (away : apart M' L') by (intros i ? ?; apply (H i); auto).
    unfold factors. rewrite <- (same_predicate _ _ (boxes_meet M' L' c b)).
    rewrite !(chance_box all), product_union; auto using finite_union; [|intros i [?|?]; auto].
    f_equal; apply fold_agrees; intros i ?; specialize (away i); cbv beta in away;
      unfold tighter; by_cases; tauto.
  Qed.

  Theorem groups_independent J (support : nat -> set) (F : nat -> family -> event) :
    (forall j, depends (support j) (fun x => F j (fst x) (snd x))) ->
    disjoint_family J support /\ BIGUNION J support ⊆ all -> indep_sets J (fun j => F j X).
  Proof.
    intros HF [disjoint inside] K HK inJ. pattern K. apply finite_induction; [exact HK|..].
    - unfold product. rewrite fold_empty, <- prob_certain. apply same_prob. now split.
    - intros N k (HN & inK & Hk & new & IH). rewrite product_insert, <- IH by tauto.
      rewrite (same_prob _ (F k X ∩ big_inter N (fun j => F j X))).
      + apply (parts_independent (support k) (BIGUNION N support) (fun x => F k (fst x) (snd x))
                 (fun x => forall j, j ∈ N -> F j (fst x) (snd x))); auto.
        * intros i ?. apply inside. exists k. auto.
        * intros i (j & ? & ?). apply inside. exists j. auto.
        * intros i Hi (j & Hj & ?). apply (disjoint k (inJ k Hk) j) with (i := i); auto. congruence.
        * apply depends_each. intros j ?. apply (depends_within (support j)); auto.
          intros i ?. now exists j.
      + simpl. split; [intros each; split; [|intros]; apply each; cbv in *; tauto|].
        intros [? ?] i [?|[<-|[]]]; auto.
  Qed.
End Space.
