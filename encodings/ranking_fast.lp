% ranking.lp again, for maximising on large graphs. It uses the graph's distances, and no iota.
%
% By conditions 1 and 3, no rank is above the distance to harm, so higher ones are not tried.
% Raising all nodes that cannot reach harm to infinity keeps every condition, so they are fixed
% there. Conditions 1 and 2 then hold by themselves.
%
% In:  mechanism.lp; distance(V,D), for each node from which harm can be reached
% Out: at_least(V,K), rank(V,K)

#defined distance/2.

{ at_least(V,K) } :- distance(V,D), K = 1..D.
:- at_least(V,K), K > 1, not at_least(V,K-1).

% No condition is broken by a move to infinity, and one such move satisfies condition 4.
risk(U,V) :- edge(U,V), distance(V,_).
has_exit(U) :- edge(U,V), not distance(V,_).

% Condition 3.
:- risk(U,V), at_least(U,K), K > 1, not at_least(V,K-1).

% Condition 4.
:- decision(U), not has_exit(U), at_least(U,K), not at_least(V,K) : risk(U,V).

% Nature.
:- nature(U), risk(U,V), at_least(U,K), not at_least(V,K).

rank(V,0) :- distance(V,_), not at_least(V,1).
rank(V,K) :- at_least(V,K), not at_least(V,K+1).
rank(V,inf) :- is_node(V), not distance(V,_).

#show rank/2.
