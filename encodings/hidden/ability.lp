% Ability where information is hidden, in place of safe_region.lp. Different sets may need different
% strategies, so it is no fixed point: each claim to be able gets a strategy of its own.
%
% An answer set may leave a true claim out. That will do for oversight.lp, where more able agents
% are never worse. most_able.lp leaves none out.
%
% In:  hidden/sets.lp, player(A), decides(A,U)
% Out: able(A,U), claims(A,Q), picks(A,Q,I,X)
% Run: clingo mechanism.lp assignment.lp constraints.lp hidden/sets.lp hidden/ability.lp groups.lp oversight.lp ../instances/six_factories_concurrent.lp -c oversight_agents=2 -c oversight_k=2

% An agent may claim to be able from the start, and at each of its own sets.
{ claims(A,start) } :- player(A).
{ claims(A,I) } :- decides(A,U), looks(U,I).

% The claim is about every initial node, or every node of the set.
able(A,U) :- claims(A,start), initial(U).
able(A,U) :- claims(A,I), looks(U,I).
visits(A,start,U) :- claims(A,start), initial(U).
visits(A,I,U) :- claims(A,I), looks(U,I).

% Its strategy picks one action for each set of the agent's that play comes to.
meets(A,Q,I) :- visits(A,Q,U), decides(A,U), looks(U,I).
{ picks(A,Q,I,X) : offers(I,X) } = 1 :- meets(A,Q,I).

% Play follows the strategy at the agent's own nodes. Elsewhere it may take any edge.
visits(A,Q,V) :- visits(A,Q,U), looks(U,I), picks(A,Q,I,X), leads(U,X,V).
visits(A,Q,V) :- visits(A,Q,U), edge(U,V), not decides(A,U).

% It never comes to harm.
:- visits(_,_,H), harmful(H).
