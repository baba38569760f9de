% Claim:   higher-order rho is a ranking function, and so at most iota
% Assumes: any_control
% Tests:   values notions/higher_order
% Small:   slow_claims/higher_order_index_is_ranking

% This follows from the conditions of the lemma in docs/theory.md. They are about one move and one
% path, while rho itself needs every group of agents.

% Choose a move, and a path from there on. Who is responsible depends only on the nodes of a path,
% so any set of nodes may stand for one.
{ move(U,V) : edge(U,V) } 1.
on(path,V) :- move(_,V).
{ on(path,W) : node(W) } :- move(_,_).

% The same path, with the move before it.
on(longer,W) :- on(path,W).
on(longer,U) :- move(U,_).

% Those are responsible who are able on a path, at an order at which all its nodes are open.
responsible(P,A) :- on(P,W), able(O,A,W), open(O,X) : on(P,X).
added(A) :- responsible(longer,A), not responsible(path,A).
dropped(A) :- responsible(path,A), not responsible(longer,A).

% Nobody is responsible for a harm that has happened already.
refuted(harm_blames) :- harmful(V), able(_,_,V).

% Condition 1. A move adds nobody but the agent who makes it.
refuted(adds_another) :- move(U,_), added(A), not decides(A,U).

% Condition 2. A move is good if all who were able can still avoid harm, and then it changes nothing.
% Each decision node has such a move, and nature has no other.
bad(U,V) :- edge(U,V), able(O,A,U), powerless(O,A,V).
refuted(good_move_adds) :- move(U,V), not bad(U,V), added(_).
refuted(good_move_drops) :- move(U,V), not bad(U,V), dropped(_).
refuted(no_good_move) :- decision(U), bad(U,V) : edge(U,V).
refuted(nature_is_bad) :- nature(U), bad(U,_).

% `prove` rules out one reason at a time, which is several times as quick as all at once.
refuted :- refuted(_).
