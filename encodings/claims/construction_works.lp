% Claim:   the construction works from any ranking function (Lemma 10)
% Assumes: ranking strategy
% Tests:   values construction avoids_harm

phi(V,K) :- rank(V,K).
built_agents(N) :- bound(N).

% Any one agent, whose number is no higher than the rank of any initial node.
{ player(A) : actor(A) } = 1.
:- player(built(K)), initial(V), not at_least(V,K).

% The result is a mechanism, and the agent has moves that do not lower the rank.
refuted :- decides(_,U), not decision(U).
refuted :- decides(built(K),U), not at_least(V,K) : edge(U,V).

% A strategy of such moves avoids harm from every initial node.
lowers(built(K)) :- move(built(K),_,V), not at_least(V,K).
refuted :- player(A), not lowers(A), initial(V), not avoids(A,V).
