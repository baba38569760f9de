% notions/contributory.lp with information sets: the agent must have had an action that it knew to
% take no safeguard away.
%
% In:  hidden/sets.lp, chain.lp, decides(A,U); optionally forbidden_move(U,V)
% Out: sees_to(A,U,V)
% Run: clingo mechanism.lp today.lp values.lp closure.lp tl.lp chain.lp hidden/sets.lp hidden/contributory.lp ../instances/cat_ballot.lp

#defined forbidden_move/2.

lowers(U,V) :- edge(U,V), iota(U,K), next(J,K), iota(V,J).

% An action is blameless if it lowers iota at no node of its set.
blameless(I,X) :- offers(I,X), not lowers(U,V) : looks(U,I), leads(U,X,V).

contributes(U,V) :- lowers(U,V), looks(U,I), blameless(I,_), not forbidden_move(U,_).
contributes(U,V) :- forbidden_move(U,V).

sees_to(A,U,V) :- decides(A,U), contributes(U,V).

#show sees_to/3.
