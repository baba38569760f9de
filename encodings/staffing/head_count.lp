% Who is hired, and which of their places stay empty. With at_most.lp, this is fewest_agents.lp again.
%
% In:  staffing/allowed_only.lp; places(C), the most roles that any agent can take, if that is few
% Out: hired(A), empty(A,J)

#defined places/1.

{ hired(A) } :- player(A).
:- assign(A,_), not hired(A).
:- hired(A), not assign(A,_).
:- is_role(R), not hired(A) : may(A,R).

empty(A,J) :- hired(A), places(C), J = 1..C, #count { R : assign(A,R) } < J.

% With --heuristic=Domain, those who may take the most roles are hired first.
#heuristic hired(A) : player(A), N = #count { R : may(A,R) }. [N,init]
#heuristic hired(A) : player(A). [1,sign]
