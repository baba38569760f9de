(** * Ranks, counting and paths *)

From Coq Require Import Arith Classical Lia List.
From Oversight Require Import Statements.
Import ListNotations.

(** Decides a fact about ranks by cases, once they have been generalised or destructed. *)
Ltac by_cases_on_ranks :=
  repeat match goal with r : rank |- _ => destruct r end; simpl in *; try tauto; try lia.

Lemma at_most_trans r s t : r ≤ s -> s ≤ t -> r ≤ t.
Proof. by_cases_on_ranks. Qed.

Lemma at_most_total r s : r ≤ s \/ s ≤ r.
Proof. by_cases_on_ranks. Qed.

Lemma at_most_refl r : r ≤ r.
Proof. by_cases_on_ranks. Qed.

Lemma at_most_infinity r : r ≤ Infinity.
Proof. by_cases_on_ranks. Qed.

Lemma at_most_zero r : r ≤ Finite 0 -> r = Finite 0.
Proof. destruct r; simpl; [intro; f_equal; lia | tauto]. Qed.

Definition at_mostb (r s : rank) : bool :=
  match r, s with
  | _, Infinity => true
  | Infinity, Finite _ => false
  | Finite m, Finite n => m <=? n
  end.

Lemma at_mostb_spec r s : at_mostb r s = true <-> r ≤ s.
Proof. destruct r, s; simpl; try apply Nat.leb_le; intuition discriminate. Qed.

Lemma least_is_lower_bound P r n : is_least P r -> P n -> r ≤ Finite n.
Proof. destruct r; simpl; firstorder. Qed.

Lemma least_is_infinite P r : is_least P r -> (forall n, ~ P n) -> r = Infinity.
Proof. destruct r; simpl; firstorder. Qed.

Lemma least_is_unique P r s : is_least P r -> is_least P s -> r = s.
Proof.
  destruct r as [m|], s as [n|]; simpl; try (firstorder; fail).
  intros [Pm m_least] [Pn n_least]. f_equal. apply Nat.le_antisymm; auto.
Qed.

Lemma least_exists P : exists r, is_least P r.
Proof.
  destruct (classic (exists n, P n)) as [[n Pn]|none]; [|exists Infinity; firstorder].
  induction n as [n IH] using lt_wf_ind.
  destruct (classic (exists m, m < n /\ P m)) as [[m [below Pm]]|no_smaller]; [eauto|].
  exists (Finite n). split; [assumption|].
  intros m Pm. destruct (le_lt_dec n m); [assumption|]. exfalso; eauto.
Qed.

(** Choice for finitely many nodes, which needs no axiom of choice. *)
Lemma finite_choice (Q : node -> rank -> Prop) (l : list node) :
  (forall u, exists r, Q u r) -> (forall u, ~ In u l -> Q u Infinity) ->
  exists f, forall u, Q u (f u).
Proof.
  intros total outside.
  assert (exists f, forall u, In u l \/ Q u Infinity -> Q u (f u)) as [f works].
  { clear outside. induction l as [|w l [f IH]].
    - exists (fun _ => Infinity). simpl. tauto.
    - destruct (total w) as [r Qr]. exists (fun u => if Nat.eq_dec w u then r else f u).
      intros u premise. destruct (Nat.eq_dec w u); [now subst|]. apply IH. simpl in premise. tauto.
        }
  exists f. intro u. apply works. destruct (classic (In u l)); auto.
Qed.

(** ** Counting agents *)

Lemma exactly_iff n (P Q : agent -> Prop) :
  (forall a, P a <-> Q a) -> are_exactly n P -> are_exactly n Q.
Proof.
  intros same [l [distinct [size members]]]. exists l.
  split; [|split]; auto. intro a. now rewrite members.
Qed.

Lemma exactly_none (P : agent -> Prop) : (forall a, ~ P a) -> are_exactly 0 P.
Proof. intro none. exists []. split; [constructor|]. firstorder. Qed.

Lemma at_least_exactly k n P : are_at_least k P -> are_exactly n P -> k <= n.
Proof.
  intros [l [distinct [<- inside]]] [all [_ [<- members]]].
  apply NoDup_incl_length; [assumption|]. intros a a_in. apply members. auto.
Qed.

Lemma at_least_one (P : agent -> Prop) a : P a -> are_at_least 1 P.
Proof. exists [a]. split; [repeat constructor; auto|]. split; auto. now intros b [<-|[]]. Qed.

Lemma exactly_some_of l : forall P : agent -> Prop,
  (forall a, P a -> In a l) -> exists m, m <= length l /\ are_exactly m P.
Proof.
  induction l as [|b l IH]; intros P inside.
  - exists 0. split; [auto|]. now apply exactly_none.
  - destruct (IH (fun a => P a /\ b <> a)) as [m [few [found [distinct [size members]]]]].
    { intros a [Pa other]. now destruct (inside a Pa). }
    destruct (classic (P b)) as [Pb|not_Pb].
    + exists (S m). split; [simpl; lia|]. exists (b :: found). split; [|split].
      * constructor; [rewrite members; tauto|assumption].
      * simpl. now rewrite size.
      * intro a. simpl. rewrite members. destruct (Nat.eq_dec b a); subst; tauto.
    + exists m. split; [simpl; lia|]. exists found. split; [|split]; auto.
      intro a. rewrite members. destruct (Nat.eq_dec b a); subst; tauto.
Qed.

(** Adding at most the agent in an option adds at most one. *)
Lemma exactly_one_more n (P Q : agent -> Prop) (mover : option agent) :
  are_exactly n P -> (forall a, Q a -> P a \/ mover = Some a) ->
  exists m, m <= n + 1 /\ are_exactly m Q.
Proof.
  intros [l [_ [<- members]]] grows. rewrite Nat.add_1_r.
  apply (exactly_some_of (match mover with Some b => b | None => 0 end :: l)).
  intros a Qa. destruct (grows a Qa) as [Pa| ->]; [right; now apply members|now left].
Qed.

(** ** Paths *)

Section Paths.
Variable M : mechanism.

Definition successors (u : node) : list node := map snd (filter (fun e => fst e =? u) (edges M)).

Lemma successors_spec u v : In v (successors u) <-> edge M u v.
Proof.
  unfold successors, edge. rewrite in_map_iff. split.
  - intros [[t h] [<- found]]. apply filter_In in found as [found same].
    apply Nat.eqb_eq in same. simpl in *. now subst.
  - intro found. exists (u, v). split; auto. apply filter_In. split; auto. apply Nat.eqb_refl.
Qed.

Definition decisions : list node := nodup Nat.eq_dec (map fst (edges M)).

Lemma decisions_spec u : In u decisions <-> decision M u.
Proof.
  unfold decisions. rewrite nodup_In, in_map_iff. split.
  - intros [[t h] [<- found]]. now exists h.
  - intros [v found]. now exists (u, v).
Qed.

Lemma path_begins u p : path_to_harm M u p -> exists rest, p = u :: rest.
Proof. destruct 1; eauto. Qed.

Lemma start_on_path u p : path_to_harm M u p -> In u p.
Proof. destruct 1; now left. Qed.

Lemma no_path_when_safe u p : ~ decision M u -> ~ is_harmful M u -> ~ path_to_harm M u p.
Proof. intros sink safe path. destruct path; [auto|]. apply sink. now exists v. Qed.

Lemma no_move_at_harm (h u v : node) : ~ has_move [h] u v.
Proof. intros [[|? [|? ?]] [after same]]; discriminate. Qed.

Lemma moves_of_longer u v p x y :
  path_to_harm M v p -> (has_move (u :: p) x y <-> (x = u /\ y = v) \/ has_move p x y).
Proof.
  intro path. destruct (path_begins _ _ path) as [rest ->]. split.
  - intros [[|w before] [after same]]; simpl in same.
    + left. now inversion same.
    + right. exists before, after. now inversion same.
  - intros [[-> ->]|[before [after same]]].
    + now exists [], rest.
    + exists (u :: before), after. simpl. now rewrite same.
Qed.

(** The first successor that passes a test, as a function that a strategy can be made of. *)
Definition first_successor (test : node -> bool) (u : node) : node :=
  match find test (successors u) with Some v => v | None => hd u (successors u) end.

Lemma first_successor_is_one test u : decision M u -> edge M u (first_successor test u).
Proof.
  intros [v move]. apply successors_spec. apply successors_spec in move. unfold first_successor.
  destruct (find test (successors u)) eqn:found; [now apply find_some in found|].
  destruct (successors u); [easy|now left].
Qed.

Lemma first_successor_passes test u v :
  edge M u v -> test v = true -> test (first_successor test u) = true.
Proof.
  intros move passes. apply successors_spec in move. unfold first_successor.
  destruct (find test (successors u)) eqn:found; [now apply find_some in found|].
  now rewrite (find_none _ _ found v move) in passes.
Qed.

End Paths.
