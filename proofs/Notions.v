(** * Each notion of responsibility meets the conditions of the lemma *)

From Coq Require Import Arith Classical Lia List.
From Oversight Require Import Statements Basics Iota Ability.
Import ListNotations.

Section Notions.
Variables (M : mechanism) (C : control M).

(** ** Notions that blame single moves *)

Section Blaming.
Variable blamed : node -> node -> Prop.
Hypothesis one_is_free : forall u, decision M u -> exists v, edge M u v /\ ~ blamed u v.
Let R := also_blaming M blamed.

Lemma responsible_on_longer u v p a :
  path_to_harm M v p ->
  (R C (u :: p) a <-> R C p a \/ able M C a u \/ controller M C u = Some a /\ blamed u v).
Proof.
  intro path. unfold R, also_blaming, counterfactual.
  setoid_rewrite (moves_of_longer M u v p); [|assumption..]. split.
  - intros [[w [[<-|later] is_able]]|[x [y [[[-> ->]|later] fault]]]]; eauto 7.
  - intros [[[w [later is_able]]|[x [y [later fault]]]]|[is_able|fault]].
    + left. exists w. auto with datatypes.
    + right. exists x, y. auto.
    + left. exists u. auto with datatypes.
    + right. exists u, v. auto.
Qed.

Lemma responsible_if_able v p a : path_to_harm M v p -> able M C a v -> R C p a.
Proof. left. exists v. eauto using start_on_path. Qed.

Lemma only_the_mover_is_added u v p a :
  edge M u v -> path_to_harm M v p -> R C (u :: p) a -> R C p a \/ controller M C u = Some a.
Proof.
  intros move path responsible. destruct (classic (controller M C u = Some a)); [now right|left].
  apply (responsible_on_longer u v p a path) in responsible as [|[is_able|]]; try tauto.
  apply (responsible_if_able v); [assumption|].
  rewrite able_within_all in *. now apply (lemma_2 M C _ a u).
Qed.

Lemma unchanged_unless_the_mover u v :
  edge M u v ->
  (forall c, controller M C u = Some c -> able M C c v \/ ~ able M C c u /\ ~ blamed u v) ->
  changes_nothing M R C u v.
Proof.
  intros move mover p a path. split; [|rewrite (responsible_on_longer u v p a path); tauto].
  intro responsible. destruct (only_the_mover_is_added u v p a) as [|own]; auto.
  destruct (mover a own); [now apply (responsible_if_able v)|].
  apply (responsible_on_longer u v p a path) in responsible. tauto.
Qed.

Theorem blaming_meets_conditions : meets_conditions M R C.
Proof.
  split.
  - intros h a harm [[u [[<-|[]] is_able]]|[u [v [move _]]]].
    + apply able_within_all in is_able. exact (lemma_1 M C _ a h I harm is_able).
    + now apply no_move_at_harm in move.
  - intros u v p n move path count. apply (exactly_one_more n _ _ (controller M C u) count).
    intro a. now apply (only_the_mover_is_added u v).
  - intros u decides.
    destruct (classic (exists c, controller M C u = Some c /\ able M C c u))
      as [[c [own is_able]]|not_able].
    + apply able_within_all, lemma_3 in is_able as [v [move still_able]]; auto.
      exists v. split; [assumption|]. apply unchanged_unless_the_mover; [assumption|].
      intros b also_own. left. apply able_within_all. congruence.
    + destruct (one_is_free u decides) as [v [move free]].
      exists v. split; [assumption|]. apply unchanged_unless_the_mover; [assumption|].
      intros c own. right. split; eauto.
  - intros u v natural move. apply unchanged_unless_the_mover; [assumption|].
    intros c own. now apply nature_has_no_controller in own.
Qed.

End Blaming.

Theorem counterfactual_meets_conditions : meets_conditions M (counterfactual M) C.
Proof.
  assert (same : forall p a, also_blaming M (fun _ _ => False) C p a <-> counterfactual M C p a).
  { unfold also_blaming. firstorder. }
  destruct (blaming_meets_conditions (fun _ _ => False)) as [nobody one some_move natures_moves].
  { intros u [v move]. eauto. }
  unfold changes_nothing in *. setoid_rewrite same in nobody.
  setoid_rewrite same in some_move. setoid_rewrite same in natures_moves.
  split; auto. intros u v p n move path count.
  destruct (one u v p n move path) as [m [few longer]].
  - revert count. apply exactly_iff. intro a. symmetry. apply same.
  - exists m. split; [assumption|]. revert longer. apply exactly_iff, same.
Qed.

Theorem bimodal_meets_conditions : meets_conditions M (bimodal M) C.
Proof.
  apply blaming_meets_conditions. intros u decides. apply NNPP. intro none.
  assert (all : forall v, edge M u v -> ~ harm_is_certain M u /\ harm_is_certain M v).
  { intros v move. apply NNPP. eauto. }
  destruct decides as [v move]. apply (all v move), by_all_moves; [now exists v|]. apply all.
Qed.

Theorem contributory_meets_conditions iota forbidden :
  is_iota M iota -> (forall u, decision M u -> exists v, edge M u v /\ ~ forbidden u v) ->
  meets_conditions M (contributory M iota forbidden) C.
Proof.
  intros definition_13 one_is_allowed. apply blaming_meets_conditions. intros u decides.
  destruct (classic (forall w, ~ forbidden u w)) as [no_rule|has_rule].
  - destruct (need_not_fall _ _
    (iota_is_ranking M iota definition_13) u decides) as [v [move keeps]].
    exists v. specialize (no_rule v). tauto.
  - destruct (one_is_allowed u decides) as [v [move allowed]]. exists v. tauto.
Qed.

(** ** Higher orders *)

Let open := open_after M C.
Let able_at n := able_within M (open n) C.

Lemma open_earlier m n u : m <= n -> open n u -> open m u.
Proof. induction 1 as [|n _ IH]; [trivial|]. intros [still _]. auto. Qed.

Lemma one_order_for_a_node m n a b u :
  open m u -> able_at m a u -> open n u -> able_at n b u -> m = n.
Proof.
  intros open_m able_m open_n able_n. destruct (lt_eq_lt_dec m n) as [[less|]|less]; [|assumption|].
  - now destruct (open_earlier (S m) n u less open_n) as [_ nobody]; apply nobody in able_m.
  - now destruct (open_earlier (S n) m u less open_m) as [_ nobody]; apply nobody in able_n.
Qed.

(** A move is good if all who were able at the order of its node can still avoid harm. *)
Definition good (u v : node) : Prop := forall n a, open n u -> able_at n a u -> able_at n a v.

Lemma responsible_on_shorter u v p a :
  path_to_harm M v p -> (forall n, open n u -> able_at n a u -> able_at n a v) ->
  higher_order M C (u :: p) a -> higher_order M C p a.
Proof.
  intros path keeps [n [w [all_open [on_path is_able]]]]. inversion all_open; subst.
  destruct on_path as [<-|later]; [exists n, v|exists n, w]; repeat split; auto.
  - eapply start_on_path; eauto.
  - now apply keeps.
Qed.

Lemma good_changes_nothing u v : good u v -> changes_nothing M (higher_order M) C u v.
Proof.
  intros keeps p a path. split; [apply (responsible_on_shorter u v); auto|].
  assert (open_before : forall n, open n v -> open n u).
  { induction n as [|n IH]; [trivial|]. intros [still nobody]. split; [now apply IH|].
    intros b is_able. apply (nobody b), keeps; auto. }
  intros [n [w [all_open [on_path is_able]]]]. exists n, w. repeat split; auto with datatypes.
  constructor; [|assumption]. apply open_before.
  apply (proj1 (Forall_forall _ _) all_open). eapply start_on_path; eauto.
Qed.

Theorem higher_order_meets_conditions : meets_conditions M (higher_order M) C.
Proof.
  split.
  - intros h a harm [n [u [all_open [[<-|[]] is_able]]]].
    exact (lemma_1 M C _ a h (Forall_inv all_open) harm is_able).
  - intros u v p n move path count. apply (exactly_one_more n _ _ (controller M C u) count).
    intros a responsible. destruct (classic (controller M C u = Some a)); [now right|left].
    apply (responsible_on_shorter u v); auto. intros. now apply (lemma_2 M C _ a u).
  - intros u decides.
    enough (exists v, edge M u v /\ good u v) as [v [move keeps]]
      by eauto using good_changes_nothing.
    destruct (classic (exists n a,
      open n u /\ able_at n a u)) as [[n [a [is_open is_able]]]|nobody].
    + destruct (some_move_keeps_ability M C (open n) u is_open decides) as [v [move keeps]].
      exists v. split; [assumption|]. intros m b open_m able_m.
      assert (m = n) as -> by eauto using one_order_for_a_node. now apply keeps.
    + destruct decides as [v move]. exists v. split; [assumption|]. intros n a ? ?. exfalso. eauto.
  - intros u v natural move. apply good_changes_nothing. intros n a is_open is_able.
    apply (lemma_2 M C _ a u); auto using nature_has_no_controller.
Qed.

Lemma first_order_is_counterfactual p a : counterfactual M C p a -> higher_order M C p a.
Proof.
  intros [u [on_path is_able]]. exists 0, u.
  split; [now apply Forall_forall|]. split; [assumption|now apply able_within_all].
Qed.

End Notions.
