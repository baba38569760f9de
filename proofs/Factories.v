(** * The paper's three factories

    Their known values follow from the definitions, which shows that those are not hollow. The
    mechanism is that of instances/three_factories.lp. *)

From Coq Require Import Arith Lia List.
From Oversight Require Import Statements Basics Compute Ability OneLemma.
From Oversight Require Theorems.
Import ListNotations.

Notation v1 := 1 (only parsing). Notation v2 := 2 (only parsing).
Notation v3 := 3 (only parsing). Notation v4 := 4 (only parsing).
Notation v5 := 5 (only parsing). Notation v6 := 6 (only parsing).
Notation v7 := 7 (only parsing).
Notation u1 := 11 (only parsing). Notation u2 := 12 (only parsing).
Notation u3 := 13 (only parsing). Notation u4 := 14 (only parsing).
Notation u5 := 15 (only parsing). Notation u6 := 16 (only parsing).
Notation s1 := 21 (only parsing). Notation s2 := 22 (only parsing).

Definition factories : mechanism :=
  checked
    [(v1, v2); (v1, v3); (v2, v4); (v2, v5); (v3, v6); (v3, v7);
     (v4, u1); (v4, s1); (v5, u2); (v5, u3); (v6, u4); (v6, u5); (v7, s2); (v7, u6)]
    [v1] [u1; u2; u3; u4; u5; u6] [] eq_refl.

Definition at_decisions (f : node -> rank) : list rank := map f [v1; v2; v3; v4; v5; v6; v7].

(** The control under which the three factories belong to these agents. *)
Definition owners (first second third : agent) : control factories.
Proof.
  exists (fun u => match u with
                   | v1 => Some first
                   | v2 | v3 => Some second
                   | v4 | v5 | v6 | v7 => Some third
                   | _ => None
                   end).
  intros u a own. split; [|easy]. apply decisions_spec, mem_spec.
  do 8 (destruct u as [|u]; try easy).
Defined.

Definition each_alone := owners 1 2 3.
Definition amber_and_green := owners 1 1 2.
Definition pink_and_purple := owners 1 2 2.

(** ** Helpers *)

Ltac is_listed := cbv; tauto.

Lemma path_of_four a b c h :
  edge factories a b -> edge factories b c -> edge factories c h -> is_harmful factories h ->
  path_to_harm factories a [a; b; c; h].
Proof. eauto using path_to_harm. Qed.

Lemma the_gap : path_to_harm factories v1 [v1; v2; v5; u2].
Proof. apply path_of_four; is_listed. Qed.

(** On a path to harm, it is enough to look at the owners. *)
Lemma nobody_responsible first second third u p :
  path_to_harm factories u p ->
  forallb (fun a => forallb (fun w => mem w (powerless _ (owners first second third) a)) p)
    [first; second; third] = true ->
  forall a, ~ counterfactual factories (owners first second third) p a.
Proof.
  intros path all_powerless a [w [on_path is_able]].
  assert (owner : In a [first; second; third]).
  { assert (exists rest, path_to_harm factories w rest) as [rest onward].
    { clear all_powerless. induction path as [h harm|x y q move path IH].
      - destruct on_path as [<-|[]]. eauto using path_to_harm.
      - destruct on_path as [<-|later]; eauto using path_to_harm. }
    destruct is_able as [s [_ avoids]]. destruct (avoids rest onward) as [x [_ [_ [own _]]]].
    simpl in own. do 8 (destruct x as [|x]; try (inversion own; simpl; tauto)). }
  rewrite forallb_forall in all_powerless. specialize (all_powerless a owner).
  rewrite forallb_forall in all_powerless. apply able_spec in is_able.
  now rewrite (all_powerless w on_path) in is_able.
Qed.

Lemma one_is_responsible C a u p :
  mem u (powerless factories C a) = false -> path_to_harm factories u p ->
  are_at_least 1 (counterfactual factories C p).
Proof.
  intros is_able path. apply (at_least_one _ a). exists u.
  split; [eapply start_on_path; eauto|now apply able_spec].
Qed.

(** ** Iota *)

Theorem factories_iota iota : is_iota factories iota ->
  at_decisions iota = map Finite [1; 1; 1; 1; 0; 0; 1] /\ iota u1 = Finite 0 /\ iota s1 = Infinity.
Proof.
  intro definition_13. unfold at_decisions. cbn [map].
  now rewrite !(Theorems.iota_is_computed _ _ _ definition_13).
Qed.

Theorem factories_never_have_2_oversight C : ~ ensures factories (counterfactual factories) C 2.
Proof.
  intro holds.
  assert (high : Finite 2 ≤ computed_iota factories v1).
  { apply (proj1 (Theorems.theorem_2 factories _ 2 (computed_iota_is_iota _))); [eauto|now left]. }
  cbv in high. lia.
Qed.

(** ** Oversight under the paper's arrangements *)

Lemma fails_by_the_gap C :
  (forall a, ~ counterfactual factories C [v1; v2; v5; u2] a) ->
  ~ ensures factories (counterfactual factories) C 1.
Proof.
  intros nobody holds.
  destruct (holds v1 _ (or_introl eq_refl) the_gap) as [[|a l] [_ [size inside]]]; [easy|].
  apply (nobody a), inside. now left.
Qed.

Theorem factories_have_a_gap : ~ ensures factories (counterfactual factories) each_alone 1.
Proof. apply fails_by_the_gap, (nobody_responsible 1 2 3 _ _ the_gap eq_refl). Qed.

Theorem amber_and_green_have_a_gap :
  ~ ensures factories (counterfactual factories) amber_and_green 1.
Proof. apply fails_by_the_gap, (nobody_responsible 1 1 2 _ _ the_gap eq_refl). Qed.

Theorem pink_and_purple_have_1_oversight :
  ensures factories (counterfactual factories) pink_and_purple 1.
Proof. intros q p [<-|[]]. now apply (one_is_responsible _ 2). Qed.

(** ** Rho *)

Theorem factories_rho rho : is_rho factories (counterfactual factories) each_alone rho ->
  at_decisions rho = map Finite [0; 0; 0; 1; 0; 0; 1].
Proof.
  intro definition_9.
  assert (zero : forall u p, path_to_harm factories u p ->
                   (forall a, ~ counterfactual factories each_alone p a) -> rho u = Finite 0).
  { intros u p path nobody. eapply at_most_zero, rho_at_most; eauto using exactly_none. }
  assert (one : forall u, mem u (powerless _ each_alone 3) = false ->
                  computed_iota factories u = Finite 1 -> rho u = Finite 1).
  { intros u is_able value.
    assert (low : Finite 1 ≤ rho u) by (eapply rho_at_least; eauto using one_is_responsible).
    assert (high : rho u ≤ computed_iota factories u).
    { apply (Theorems.none_exceeds_iota factories); [apply computed_iota_is_iota|].
      now apply (Theorems.lemma_9 factories each_alone). }
    rewrite value in high. destruct (rho u); simpl in *; [f_equal; lia|easy]. }
  assert (from_v5 : path_to_harm factories v5 [v5; u2]) by (eapply one_more, at_harm; is_listed).
  assert (from_v6 : path_to_harm factories v6 [v6; u4]) by (eapply one_more, at_harm; is_listed).
  assert (from_v2 : path_to_harm factories v2 [v2; v5; u2]) by (eapply one_more; eauto; is_listed).
  assert (from_v3 : path_to_harm factories v3 [v3; v6; u4]) by (eapply one_more; eauto; is_listed).
  assert (gap : forall u p (path : path_to_harm factories u p),
    forallb (fun a => forallb (fun w => mem w (powerless _ each_alone a)) p) [1; 2; 3] = true ->
    rho u = Finite 0) by eauto using nobody_responsible.
  unfold at_decisions. cbn [map].
  now rewrite (gap _ _ the_gap), (gap _ _ from_v2), (gap _ _ from_v3), (gap _ _ from_v5),
    (gap _ _ from_v6), (one v4), (one v7).
Qed.

(** ** The other notions close the gap: F2 is responsible for it *)

Lemma f2_moves_to_v5 : has_move [v1; v2; v5; u2] v2 v5.
Proof. now exists [v1], [u2]. Qed.

Theorem bimodal_closes_the_gap : bimodal factories each_alone [v1; v2; v5; u2] 2.
Proof.
  right. exists v2, v5. split; [apply f2_moves_to_v5|]. split; [reflexivity|].
  unfold harm_is_certain.
  rewrite <- !(close_spec factories (fun _ => false) _ _ (harmful factories)) by easy.
  now rewrite <- not_mem_spec, <- mem_spec.
Qed.

Theorem contributory_closes_the_gap iota : is_iota factories iota ->
  contributory factories iota (fun _ _ => False) each_alone [v1; v2; v5; u2] 2.
Proof.
  intro definition_13. right. exists v2, v5. split; [apply f2_moves_to_v5|]. split; [reflexivity|].
  right. split; [tauto|]. rewrite !(Theorems.iota_is_computed _ _ _ definition_13). cbv. lia.
Qed.

(** F2 can move to v4, where F3 is able at the first order. *)
Theorem higher_order_closes_the_gap : higher_order factories each_alone [v1; v2; v5; u2] 2.
Proof.
  exists 1, v2. split; [|split; [is_listed|]].
  - apply Forall_forall. intros w on_path. split; [exact I|]. intros a is_able.
    apply (nobody_responsible 1 2 3 _ _ the_gap eq_refl a). exists w.
    split; [assumption|now apply able_within_all].
  - exists (fun u => match u with v2 => v4 | _ => v7 end). split.
    + intros u own. simpl in own. do 8 (destruct u as [|u]; [easy || is_listed|]). easy.
    + intros p path all_open. inversion path as [h harm|u v rest move onward]; subst.
      * cbv in harm. lia.
      * apply (departs_from_longer _ _ _ _ _ v _ onward). left. split; [reflexivity|]. intros ->.
        apply Forall_inv_tail in all_open. rewrite Forall_forall in all_open.
        destruct (all_open v4 (start_on_path _ _ _ onward)) as [_ nobody].
        now apply (nobody 3), able_within_all, able_spec.
Qed.

(** ** There are 14 ranking functions

    Every ranking function is 0 at v5, v6 and the harmful sinks, and infinite at the safe ones. *)

Definition fourteen : list (list rank) :=
  map (map Finite)
    [[0;0;0;0;0;0;0]; [0;0;0;0;0;0;1]; [0;0;0;1;0;0;0]; [0;0;0;1;0;0;1]; [0;0;1;0;0;0;1];
     [0;0;1;1;0;0;1]; [0;1;0;1;0;0;0]; [0;1;0;1;0;0;1]; [0;1;1;1;0;0;1]; [1;0;1;0;0;0;1];
     [1;0;1;1;0;0;1]; [1;1;0;1;0;0;0]; [1;1;0;1;0;0;1]; [1;1;1;1;0;0;1]].

Lemma one_move_keeps phi u v w :
  is_ranking factories phi -> successors factories u = [v; w] -> phi u ≤ phi v \/ phi u ≤ phi w.
Proof.
  intros ranking two. destruct (need_not_fall _ _ ranking u) as [x [move keeps]].
  - exists v. apply successors_spec. rewrite two. now left.
  - apply successors_spec in move. rewrite two in move. destruct move as [<-|[<-|[]]]; auto.
Qed.

Lemma only_these_rank phi : is_ranking factories phi -> In (at_decisions phi) fourteen.
Proof.
  intro ranking.
  assert (bound : forall u, phi u ≤ computed_iota factories u).
  { intro u. apply (Theorems.none_exceeds_iota factories); auto using computed_iota_is_iota. }
  assert (low :
    forall u, computed_iota factories u = Finite 1 -> phi u = Finite 0 \/ phi u = Finite 1).
  { intros u value. specialize (bound u). rewrite value in bound.
    destruct (phi u) as [[|[|n]]|]; simpl in bound; auto; lia. }
  generalize (one_move_keeps phi v1 v2 v3 ranking eq_refl),
    (one_move_keeps phi v2 v4 v5 ranking eq_refl), (one_move_keeps phi v3 v6 v7 ranking eq_refl).
  unfold at_decisions. cbn [map]. rewrite (at_most_zero _ (bound v5)), (at_most_zero _ (bound v6)).
  destruct (low v1 eq_refl) as [-> | ->], (low v2 eq_refl) as [-> | ->],
    (low v3 eq_refl) as [-> | ->],
    (low v4 eq_refl) as [-> | ->], (low v7 eq_refl) as [-> | ->]; simpl; intros; try lia; auto 15.
Qed.

Definition with_values (values : list rank) (u : node) : rank :=
  if mem u (harmful factories) then Finite 0
  else if mem u (decisions factories) then nth (u - 1) values Infinity
  else Infinity.

Lemma these_rank values : In values fourteen -> is_ranking factories (with_values values).
Proof.
  intro listed. set (phi := with_values values).
  assert (falls : forallb (fun e => at_mostb (phi (fst e)) (plus_one (phi (snd e))))
                    (edges factories) = true)
    by (repeat (destruct listed as [<-|listed]; [reflexivity|]); easy).
  assert (stays :
    forallb (fun u => existsb (fun v => at_mostb (phi u) (phi v)) (successors factories u))
                    (decisions factories) = true)
    by (repeat (destruct listed as [<-|listed]; [reflexivity|]); easy).
  rewrite forallb_forall in falls, stays. split.
  - intros u harm. apply mem_spec in harm. unfold phi, with_values. now rewrite harm.
  - intros u sink safe. rewrite <- decisions_spec in sink. apply not_mem_spec in sink, safe.
    unfold phi, with_values. now rewrite safe, sink.
  - intros u v move. apply at_mostb_spec, (falls (u, v) move).
  - intros u decides. apply decisions_spec, stays, existsb_exists in decides as [v [move keeps]].
    exists v. split; [now apply successors_spec|now apply at_mostb_spec].
  - intros u v [].
Qed.

Theorem factories_have_14_rankings :
  length fourteen = 14 /\ NoDup fourteen /\
  forall values, In values fourteen <->
    exists phi, is_ranking factories phi /\ at_decisions phi = values.
Proof.
  split; [reflexivity|]. split; [repeat constructor; simpl; intuition discriminate|].
  intro values. split.
  - intro listed. exists (with_values values). split; [now apply these_rank|].
    repeat (destruct listed as [<-|listed]; [reflexivity|]). easy.
  - intros [phi [ranking <-]]. now apply only_these_rank.
Qed.
