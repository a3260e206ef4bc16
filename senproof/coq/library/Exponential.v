(** The table's entries that take calculus: integrals over an exponential law, and mean lives. *)

From Coq Require Import Lra Lia Classical FunctionalExtensionality.
From Senproof Require Import Countable Definitions Sets Probability Counting Expectation Integrals.

Definition slope_of (G g : R -> R) := forall y, derivable_pt_lim G y (g y).

Lemma slope_same G g h : slope_of G g -> (forall y, g y = h y) -> slope_of G h.
Proof. intros H same y. now rewrite <- same. Qed.

Lemma slope_linear c {F f G g} :
  slope_of F f -> slope_of G g -> slope_of (fun y => c * F y + G y) (fun y => c * f y + g y).
Proof. intros HF HG y. exact (derivable_pt_lim_plus _ _ y _ _ (derivable_pt_lim_scal _ c y _ (HF y)) (HG y)). Qed.

Lemma slope_zero : slope_of (fun _ => 0) (fun _ => 0).
Proof. exact (derivable_pt_lim_const 0). Qed.

Definition wave n x y := y ^ n * exp (x * y).

Lemma slope_wave n x : slope_of (wave n x) (fun y => INR n * wave (n - 1) x y + x * wave n x y).
Proof.
  eapply slope_same.
  - intros y. apply (derivable_pt_lim_mult (fun y => y ^ n) (fun y => exp (x * y))); [apply derivable_pt_lim_pow|].
    apply (derivable_pt_lim_comp (Rmult x) exp); [|apply derivable_pt_lim_exp].
    apply (derivable_pt_lim_scal id), derivable_pt_lim_id.
  - intros y. unfold wave. rewrite Nat.sub_1_r. cbv beta. ring.
Qed.

Lemma mean_value {G g} : slope_of G g -> forall u v, u < v -> exists y, G v - G u = g y * (v - u) /\ u < y < v.
Proof. intros H u v less. apply MVT_cor2; auto. Qed.

Lemma by_short_steps (H : R -> R) t c d : 0 < d -> 0 <= t ->
  (forall u v, 0 <= u -> u < v -> v <= t -> v - u < d -> - c * (v - u) <= H v - H u <= c * (v - u)) ->
  - c * t <= H t - H 0 <= c * t.
Proof.
  intros positive now step. destruct (multiple_above (d / 2) t) as [n reach]; [lra|].
  enough (all : forall k v, 0 <= v <= t -> v <= INR k * (d / 2) -> - c * v <= H v - H 0 <= c * v)
    by (apply (all (S n)); lra).
  induction k as [|k IH]; intros v ?; [simpl; intros; replace v with 0; lra|].
  rewrite S_INR. intros ?. assert (0 <= INR k * (d / 2)) by (pose proof (pos_INR k); nra).
  destruct (Rle_dec v (INR k * (d / 2))); [auto|].
  specialize (IH (INR k * (d / 2))). specialize (step (INR k * (d / 2)) v). lra.
Qed.

Section Law.
  Context (p : space) (Y : lifetime) (r : R).
  Context (sign : 0 <= r) (law : forall s, 0 <= s -> Rel Y s = exp (0 - r * s)).

  Lemma exponential_cdf s : 0 <= s -> CDF Y s = 1 - wave 0 (- r) s.
  Proof.
    intros H%law. rewrite rel_cdf in H. unfold wave. replace (- r * s) with (0 - r * s); simpl; lra.
  Qed.

  Lemma integral_at_zero (g : integrand p) : integral Y 0 g = 0.
  Proof.
    rewrite (rule_integrate_eq p Y 0 g (fun _ => g 0)), table_integral_constant
      by (intros; f_equal; lra).
    assert (small : prob (window p Y 0) <= CDF Y 0) by (apply prob_monotone; now intros w []).
    rewrite exponential_cdf in small by lra. unfold wave in small. rewrite Rmult_0_r, exp_0 in small.
    pose proof (prob_nonnegative (window p Y 0)). simpl pow in small.
    replace (prob _) with 0; lra.
  Qed.

  Lemma integral_slice (g : integrand p) u v low high : 0 <= u <= v ->
    (forall y, u <= y <= v -> low <= g y <= high) ->
    low * (CDF Y v - CDF Y u) <= integral Y v g - integral Y u g <= high * (CDF Y v - CDF Y u).
  Proof.
    intros order range.
    assert (slice := expects_linear (-1) (expects_integral p Y u g) (expects_integral p Y v g)).
    assert (flat := fun c => expects_linear (-1) (expects_indicator c _ (lifetime_measurable Y u))
                                                 (expects_indicator c _ (lifetime_measurable Y v))).
    unfold CDF, prob. cbn [occurs DFT_event].
    split; [lapply (expects_monotone (flat low) slice) | lapply (expects_monotone slice (flat high))];
      try lra; intros w; destruct (Y w) as [y|]; simpl; try specialize (range y); by_indicators; lra.
  Qed.

  (** The fundamental theorem of calculus, with the density r · exp(−r · y). *)
  Theorem by_density (g : integrand p) G t : continuity g ->
    slope_of G (fun y => r * wave 0 (- r) y * g y) -> 0 <= t -> integral Y t g = G t - G 0.
  Proof.
    intros continuous slope now. set (H s := integral Y s g - G s).
    assert (density : forall y, 0 <= y -> 0 <= r * wave 0 (- r) y <= r).
    { intros y ?. unfold wave. pose proof (exp_pos (- r * y)). simpl.
      assert (exp (- r * y) <= 1) by (rewrite <- exp_0; apply exp_rises; nra). nra. }
    assert (small : forall e, 0 < e -> - (2 * r * e) * t <= H t - H 0 <= 2 * r * e * t).
    { intros e positive.
      destruct (Heine_cor2 (a := 0) (b := t) (fun x _ => continuous x) (mkposreal e positive)) as [[d ?] close].
      apply (by_short_steps H t _ d); auto. intros u v ? less ? ?. simpl in close.
      assert (near : forall y, u <= y <= v -> g u - e <= g y <= g u + e).
      { intros y ?. assert (Rabs (g y - g u) < e) by (apply close; split_Rabs; lra). split_Rabs; lra. }
      pose proof (integral_slice g u v _ _ ltac:(lra) near) as slice. rewrite !exponential_cdf in slice by lra.
      destruct (mean_value (slope_wave 0 (- r)) u v less) as (y & falls & ?).
      destruct (mean_value (slope_linear (g u) (slope_wave 0 (- r)) slope) u v less) as (z & gains & ?).
      simpl INR in *. pose proof (density y ltac:(lra)). pose proof (density z ltac:(lra)).
      specialize (near z ltac:(lra)). unfold H.
      assert (short : 0 <= e * (v - u)) by (clear - positive less; nra).
      assert (e * (wave 0 (- r) u - wave 0 (- r) v) <= r * e * (v - u)).
      { replace (_ - _) with (r * wave 0 (- r) y * (v - u)) by lra.
        pose proof (Rmult_le_compat_l _ _ _ short (proj2 (density y ltac:(lra)))). lra. }
      assert (off : - (r * e) <= r * wave 0 (- r) z * (g z - g u) <= r * e).
      { generalize (density z ltac:(lra)). generalize (r * wave 0 (- r) z). clear - near. intros. nra. }
      destruct off as [?%(Rmult_le_compat_r (v - u)) ?%(Rmult_le_compat_r (v - u))]; lra. }
    assert (0 <= r * t) by nra.
    assert (tight : forall e, 0 < e -> - e <= H t - H 0 <= e).
    { intros e ?. set (d := e / (2 * r * t + 1)). assert (0 < d) by (apply Rdiv_lt_0_compat; lra).
      replace e with (d * (2 * r * t + 1)) by (unfold d; field; lra). specialize (small d). lra. }
    enough (H t = H 0) by (unfold H in *; rewrite integral_at_zero in *; lra).
    apply Rle_antisym; apply no_gap; intros e ?%tight; lra.
  Qed.
End Law.

Lemma table_exponential_integral (p : space) Y n r t x :
  0 <= r /\ (forall s, 0 <= s -> Rel Y s = exp (0 - r * s)) /\ 0 <= t ->
  (r - x) * integral Y t (fun y => y ^ n * exp (x * y))
  = INR n * integral Y t (fun y => y ^ (n - 1) * exp (x * y)) + r * (0 ^ n - t ^ n * exp ((x - r) * t)).
Proof.
  intros (sign & law & now). set (y := integrand_bound_real p). set (c := integrand_constant p).
  set (f k := integrand_mul p (integrand_power p y k) (integrand_exp p (integrand_mul p (c x) y))).
  set (scaled a g h := integrand_add p (integrand_mul p (c a) g) h).
  set (rest := scaled (x - r) (f n) (c 0)).
  lapply (by_density p Y r sign law (scaled (INR n) (f (n - 1)%nat) rest) (fun y => r * wave n (x - r) y + 0) t).
  - intros whole. lapply whole; clear whole.
    + intros whole. specialize (whole now).
      pose proof (rule_linearity p Y t (INR n) (f (n - 1)%nat) rest) as first.
      pose proof (rule_linearity p Y t (x - r) (f n) (c 0)) as second.
      unfold wave in whole. simpl in whole, first, second.
      rewrite first, second, table_integral_constant, Rmult_0_r, exp_0 in whole. lra.
    + apply (slope_same _ _ _ (slope_linear r (slope_wave n (x - r)) slope_zero)). intros s.
      unfold wave. simpl. replace ((x - r) * s) with (- r * s + x * s) by ring. rewrite exp_plus. ring.
  - intros s. apply derivable_continuous_pt. eexists.
    exact (slope_linear _ (slope_wave (n - 1) x) (slope_linear _ (slope_wave n x) slope_zero) s).
Qed.

(** ** Mean lives *)

Definition vanishes (G : R -> R) := forall e, 0 < e -> exists b, forall s, b <= s -> Rabs (G s) <= e.

(** ∫ g(s) ds over s ≥ 0 converges to x. *)
Definition integrates g x := exists G, slope_of G g /\ G 0 = - x /\ vanishes G.

Lemma vanishes_linear c {F G} : vanishes F -> vanishes G -> vanishes (fun s => c * F s + G s).
Proof.
  intros HF HG e ?. pose proof (Rabs_pos c). set (d := e / (Rabs c + 1)).
  assert (small : 0 < d) by (apply Rdiv_lt_0_compat; lra).
  destruct (HF d small) as [a Ha], (HG d small) as [b Hb]. exists (Rmax a b). intros s ?.
  pose proof (Rmax_l a b). pose proof (Rmax_r a b). specialize (Ha s ltac:(lra)). specialize (Hb s ltac:(lra)).
  replace e with (d * (Rabs c + 1)) by (unfold d; field; lra).
  eapply Rle_trans; [apply Rabs_triang|]. rewrite Rabs_mult. nra.
Qed.

Lemma vanishes_zero : vanishes (fun _ => 0).
Proof. intros e ?. exists 0. intros. rewrite Rabs_R0. lra. Qed.

Lemma linear_decay r s : r * s * exp (- r * s) <= 1.
Proof.
  assert (exp (r * s) * exp (- r * s) = 1) by (rewrite <- exp_plus, <- exp_0; f_equal; ring).
  pose proof (exp_ineq1_le (r * s)). pose proof (exp_pos (- r * s)). nra.
Qed.

Lemma vanishes_wave n : forall r, 0 < r -> vanishes (wave n (- r)).
Proof.
  induction n as [|n IH]; intros r ? e ?.
  - exists (/ (r * e)). intros s far. pose proof (linear_decay r s). pose proof (exp_pos (- r * s)).
    apply (Rmult_le_compat_l (r * e)) in far; [|nra]. rewrite Rinv_r in far by nra.
    unfold wave. simpl. rewrite Rabs_pos_eq by lra. nra.
  - destruct (IH (r / 2) ltac:(lra) (r / 2 * e) ltac:(nra)) as [b near]. exists (Rmax 0 b). intros s ?.
    pose proof (Rmax_l 0 b). pose proof (Rmax_r 0 b). specialize (near s ltac:(lra)).
    replace (wave (S n) (- r) s) with (s * exp (- (r / 2) * s) * wave n (- (r / 2)) s).
    + pose proof (linear_decay (r / 2) s) as top. rewrite Rmult_assoc in top.
      assert (low : 0 <= s * exp (- (r / 2) * s)) by (apply Rmult_le_pos; [lra | left; apply exp_pos]).
      rewrite Rabs_mult, (Rabs_pos_eq _ low). revert top low. generalize (s * exp (- (r / 2) * s)). intros. nra.
    + unfold wave. replace (- r * s) with (- (r / 2) * s + - (r / 2) * s) by lra. rewrite exp_plus. simpl. ring.
Qed.

Definition factorial n := ∏ j ∈ index_range 0 n, INR j + 1.

Lemma integrates_wave (p : space) r n : 0 < r -> integrates (wave n (- r)) (factorial n / r ^ (n + 1)).
Proof.
  intros positive. unfold factorial. induction n as [|n (G & slope & start & far)].
  - exists (fun s => - / r * wave 0 (- r) s + 0). repeat split.
    + apply (slope_same _ _ _ (slope_linear _ (slope_wave _ _) slope_zero)). intros. simpl. field. lra.
    + unfold wave, product. rewrite (same_set (index_range 0 0) {[]}) by (cbv; lia).
      rewrite fold_empty, Rmult_0_r, exp_0. simpl. field. lra.
    + apply vanishes_linear; auto using vanishes_wave, vanishes_zero.
  - exists (fun s => - / r * wave (S n) (- r) s + (INR (S n) / r * G s + 0)). repeat split.
    + apply (slope_same _ _ _ (slope_linear _ (slope_wave _ _) (slope_linear _ slope slope_zero))).
      intros. replace (S n - 1)%nat with n by lia. field. lra.
    + rewrite (same_set _ (index_range 0 n UNION {[n]})), product_insert, start, S_INR.
      * unfold wave. simpl. field. split; [apply pow_nonzero|]; lra.
      * split; [apply (table_finite_range p) | cbv; lia].
      * cbv. lia.
    + repeat apply vanishes_linear; auto using vanishes_wave, vanishes_zero.
Qed.

Lemma area_is g f x : (forall u v, u <= v -> g v <= g u) -> (forall s, 0 <= g s <= 1) ->
  (forall s, 0 <= s -> g s = f s) -> integrates f x -> area g = x.
Proof.
  intros falls range same (G & slope & start & far).
  assert (step : forall u v, 0 <= u -> u < v -> (v - u) * g v <= G v - G u <= (v - u) * g u).
  { intros u v ? less. destruct (mean_value slope u v less) as (y & -> & ?). rewrite <- same by lra.
    pose proof (falls u y ltac:(lra)). pose proof (falls y v ltac:(lra)). nra. }
  assert (sums : forall h n, 0 < h ->
            G (INR (S n) * h) + x - h * (1 - g (INR (S n) * h)) <= lower_sum g h n <= G (INR (S n) * h) + x).
  { intros h n ?. unfold lower_sum. induction n as [|n IH]; cbn [sum_f_R0].
    - simpl. rewrite Rmult_1_l. specialize (step 0 h). specialize (range 0). nra.
    - assert (0 <= INR (S n) * h) by (pose proof (pos_INR (S n)); nra).
      specialize (step (INR (S n) * h) (INR (S (S n)) * h)). rewrite (S_INR (S n)) in *. lra. }
  apply sup_is_lub. split.
  - intros ? (h & n & positive & ->). specialize (sums h n positive). set (s := INR (S n) * h) in *.
    assert (0 <= s) by (pose proof (pos_INR (S n)); unfold s; nra).
    apply no_gap. intros e [b near]%far. pose proof (Rmax_l s b). pose proof (Rmax_r s b).
    specialize (near (Rmax s b + 1) ltac:(lra)). specialize (step s (Rmax s b + 1) ltac:(lra) ltac:(lra)).
    assert (0 <= (Rmax s b + 1 - s) * g (Rmax s b + 1)) by (apply Rmult_le_pos; [lra | apply range]).
    split_Rabs; lra.
  - intros top above. apply no_gap. intros e ?. assert (positive : 0 < e / 2) by lra.
    destruct (far _ positive) as [b near], (multiple_above _ b positive) as [n ?%near].
    assert (lower_sum g (e / 2) n <= top) by (apply above; eauto). specialize (sums _ n positive).
    assert (0 <= e / 2 * g (INR (S n) * (e / 2))) by (apply Rmult_le_pos; [lra | apply range]).
    split_Rabs; lra.
Qed.

Lemma table_mean_life (p : space) L a (f g : nat -> R) (m : nat -> nat) :
  FINITE L /\ (∀ i ∈ L, ~ g i <= 0)
  /\ (forall s, 0 <= s -> Rel a s = ∑ i ∈ L, f i * s ^ m i * exp (0 - g i * s)) ->
  mean_life a = ∑ i ∈ L, f i * (factorial (m i) / g i ^ (m i + 1)).
Proof.
  intros (HL & positive & law). refine (area_is _ _ _ _ _ law _).
  - intros u v ?%(cdf_rises p a). rewrite !rel_cdf. lra.
  - intros s. apply measure_range, event_measurable.
  - unfold total, fold. generalize (members_inside L). induction (members L) as [|i l IH]; intros inside.
    + exists (fun _ => 0). simpl. repeat split; [apply slope_zero | lra | apply vanishes_zero].
    + destruct IH as (G & slope & start & far); [intros; apply inside; now right|].
      destruct (integrates_wave p (g i) (m i)) as (F & own & first & late).
      { apply Rnot_le_lt, positive, inside. now left. }
      exists (fun s => f i * F s + G s). cbn [map fold_right].
      repeat split; [|rewrite first, start; lra | now apply vanishes_linear].
      apply (slope_same _ _ _ (slope_linear _ own slope)). intros s. unfold wave.
      replace (0 - g i * s) with (- g i * s) by ring. ring.
Qed.
