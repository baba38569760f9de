% Of the assignments that differ only by renaming interchangeable agents, keep one.
%
% In:  assignment.lp; optionally twin(A,B) for named agents, and next_role(R,S) with roles_ordered
% Run: clingo mechanism.lp assignment.lp constraints.lp symmetry.lp safe_region.lp groups.lp oversight.lp ../instances/six_factories.lp -c oversight_agents=3 -c oversight_k=3 0

#defined roles_ordered/0.

twin(A,A+1) :- A = 1..oversight_agents-1.

next_role(R,S) :- not roles_ordered, is_role(R), S = #min { T : is_role(T), T > R }, is_role(S).

% A has some role that comes before S.
started(A,S) :- assign(A,R), next_role(R,S).
started(A,S) :- started(A,R), next_role(R,S).

% The second of two twins gets a role only after the first has.
:- twin(A,B), assign(B,R), not started(A,R).
