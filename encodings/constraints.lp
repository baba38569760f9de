% Beyond the paper: whole roles, and rules on who may take them. Nature is in assignment.lp,
% and the counts of single harms are in oversight.lp.
%
% In:  assignment.lp, role(R,U), allowed(A,R), apart(R,S), capacity(A,N);
%      optionally waived(Rule), to find out which rules conflict

#defined role/2. #defined apart/2. #defined capacity/2. #defined waived/1.

% All nodes of a role go to one agent.
in_role(R,U) :- role(R,U).

% A role that allows some agents goes to one of them.
:- assign(A,R), allowed(_,R), not allowed(A,R), not waived(allowed(R)).

% Roles that are apart go to different agents.
:- apart(R,S), assign(A,R), assign(A,S), not waived(apart(R,S)).

% No agent takes more roles than its capacity.
:- capacity(A,N), #count { R : assign(A,R) } > N, not waived(capacity(A)).
