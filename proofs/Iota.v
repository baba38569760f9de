(** * Iota is the largest ranking function (Lemmas 21 and 22) *)

From Coq Require Import Arith Lia List.
From Oversight Require Import Statements Basics.

Section Iota.
Variable M : mechanism.

Lemma chain_grows i j u : i <= j -> chain M i u -> chain M j u.
Proof.
  induction 1 as [|j _ IH]; [trivial|]. intro inside. apply in_the_set. left. exact (IH inside).
Qed.

Lemma chain_by_all_moves i u :
  decision M u -> (forall v, edge M u v -> chain M i v) -> chain M i u.
Proof. destruct i; apply by_all_moves. Qed.

Lemma chain_by_nature i u v : is_nature M u -> edge M u v -> chain M i v -> chain M i u.
Proof. destruct i; apply by_one_move. Qed.

(** Lemmas 11 and 14. *)
Lemma chain_has_no_safe_sink i u : chain M i u -> decision M u \/ is_harmful M u.
Proof.
  revert u. induction i as [|i IH]; intros u inside.
  - destruct inside; unfold decision in *; eauto.
  - destruct inside as [u [earlier|[v [move _]]]| |]; unfold decision in *; eauto.
Qed.

(** Lemma 13. *)
Lemma ranking_on_closure phi (X : node -> Prop) r u :
  is_ranking M phi -> (forall v, X v -> phi v ≤ r) -> closure M (is_nature M) X u -> phi u ≤ r.
Proof.
  intros ranking bound. induction 1 as [u inside|u decides _ IH|u v natural move _ IH]; [auto| |].
  - destruct (need_not_fall _ _ ranking u decides) as [v [move no_lower]].
    eapply at_most_trans; eauto.
  - eapply at_most_trans; [eapply nature_never_lowers|]; eauto.
Qed.

(** Lemma 16. *)
Lemma ranking_on_chain phi i u : is_ranking M phi -> chain M i u -> phi u ≤ Finite i.
Proof.
  intro ranking. revert u. induction i as [|i IH]; intro u; apply ranking_on_closure; auto.
  - intros v harm. rewrite (zero_at_harm _ _ ranking v harm). apply at_most_refl.
  - intros v [earlier|[w [move earlier]]]; apply IH in earlier; revert earlier.
    + generalize (phi v). intros. by_cases_on_ranks.
    + generalize (falls_by_one _ _ ranking v w move). generalize (phi v), (phi w).
      intros. by_cases_on_ranks.
Qed.

Lemma highest_of (f : node -> rank) v l :
  exists best, In best (v :: l) /\ forall w, In w (v :: l) -> f w ≤ f best.
Proof.
  revert v. induction l as [|x l IH]; intro v.
  - exists v. split; [now left|]. intros w [<-|[]]. apply at_most_refl.
  - destruct (IH x) as [best [inside highest]]. destruct (at_most_total (f v) (f best)).
    + exists best. split; [now right|]. intros w [<-|later]; auto.
    + exists v. split; [now left|].
      intros w [<-|later]; [apply at_most_refl|eapply at_most_trans; eauto].
Qed.

Variable iota : node -> rank.
Hypothesis definition_13 : is_iota M iota.

Lemma iota_and_chain i u : iota u ≤ Finite i <-> chain M i u.
Proof.
  split; [|apply (least_is_lower_bound _ _ _ (definition_13 u))].
  generalize (definition_13 u). destruct (iota u); simpl; [|easy].
  intros [inside _] earlier. eapply chain_grows; eauto.
Qed.

(** To bound iota by the iota of another node, show that it is in each set that the other is in. *)
Lemma iota_at_most u v : (forall i, chain M i v -> chain M i u) -> iota u ≤ iota v.
Proof.
  intro follows. destruct (iota v) as [i|] eqn:value; [|apply at_most_infinity].
  apply iota_and_chain, follows, iota_and_chain. rewrite value. apply at_most_refl.
Qed.

Theorem iota_is_ranking : is_ranking M iota.
Proof.
  split.
  - intros u harm. apply at_most_zero, iota_and_chain. now apply in_the_set.
  - intros u sink safe. apply (least_is_infinite _ _ (definition_13 u)).
    intros i inside. apply chain_has_no_safe_sink in inside. tauto.
  - intros u v move. destruct (iota v) as [i|] eqn:value; [|apply at_most_infinity].
    apply iota_and_chain, in_the_set. right. exists v. split; [assumption|].
    apply iota_and_chain. rewrite value. apply at_most_refl.
  - intros u [v move]. destruct (highest_of iota v (successors M u)) as [best [inside highest]].
    exists best. split; [destruct inside as [<-|]; [|apply successors_spec]; assumption|].
    apply iota_at_most. intros i best_inside. apply chain_by_all_moves; [now exists v|].
    intros w other. apply iota_and_chain. apply iota_and_chain in best_inside.
    eapply at_most_trans; [apply highest; right; now apply successors_spec|assumption].
  - intros u v natural move. apply iota_at_most. intro i. now apply chain_by_nature.
Qed.

Theorem none_exceeds_iota phi u : is_ranking M phi -> phi u ≤ iota u.
Proof.
  intro ranking. generalize (definition_13 u).
  destruct (iota u); [|intro; apply at_most_infinity].
  intros [inside _]. now apply ranking_on_chain.
Qed.

End Iota.
