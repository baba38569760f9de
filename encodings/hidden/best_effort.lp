% Best-effort responsibility, for one simultaneous round: it falls on whoever takes a weakly
% dominated action.
%
% In:  hidden/sets.lp, decides(A,U)
% Out: dominated(I,X), sees_to(A,U,V)
% Run: clingo mechanism.lp today.lp hidden/sets.lp hidden/best_effort.lp ../instances/cat_ballot.lp

% Play goes on from V after action X, and from W after Y, while all others act the same in both.
versus(I,X,Y,V,W) :- decides(_,U), looks(U,I), leads(U,X,V), leads(U,Y,W), X != Y.
versus(I,X,Y,V,W) :- versus(I,X,Y,T,U), looks(T,J), looks(U,J), leads(T,Z,V), leads(U,Z,W).

% Nature may act as it likes at two nodes that it can tell apart.
versus(I,X,Y,V,W) :- versus(I,X,Y,T,U), looks(T,J), not looks(U,J), edge(T,V), edge(U,W).

% An action is dominated if another is sometimes better, and never worse.
worse(I,X,Y) :- versus(I,X,Y,V,W), harmful(V), not harmful(W).
dominated(I,X) :- worse(I,X,Y), not worse(I,Y,X).

% An agent answers for a move if each action that makes it is dominated.
sees_to(A,U,V) :- decides(A,U), edge(U,V), looks(U,I), dominated(I,X) : leads(U,X,V).

#show dominated/2.
