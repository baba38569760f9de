% safe_set.lp again, where many nodes have a safe exit. Whoever decides there is able, so a safe
% set is guessed only from the other nodes on. Ability at another's node is left out where no such
% set needs it: an agent who is responsible along a path is able at a node of its own on it.
%
% In:  mechanism.lp, decides(A,U); risky(U), for the nodes that can reach harm
% Out: able(A,U)

#defined risky/1.

has_exit(U) :- edge(U,V), risky(U), not risky(V).
able(A,U) :- decides(A,U), has_exit(U).

% A safe set begins at a node of the agent's, and may spread along moves that are not safe as it is.
wanted(A,U) :- may(A,R), covers(R,U), risky(U), not has_exit(U).
wanted(A,V) :- wanted(A,U), edge(U,V), risky(V), not harmful(V).
{ able(A,U) } :- wanted(A,U).

% At another's node, every move stays inside. At its own, some move does.
:- able(A,U), wanted(A,U), edge(U,V), risky(V), not able(A,V), not decides(A,U).
:- able(A,U), wanted(A,U), not has_exit(U), not able(A,V) : edge(U,V).
