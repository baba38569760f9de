% assignment.lp, constraints.lp and symmetry.lp again, for a large staff. Only the pairs that are
% allowed are ever guessed.
%
% In:  agent(A), role(R,U) for every role, allowed(A,R), apart(R,S), capacity(A,N);
%      twin(A,B), next_role(R,S)
% Out: player(A), is_role(R), covers(R,U), may(A,R), assign(A,R), decides(A,U)

#defined allowed/2. #defined apart/2. #defined capacity/2. #defined twin/2. #defined next_role/2.

covers(R,U) :- role(R,U).
is_role(R) :- role(R,_).

may(A,R) :- allowed(A,R).
may(A,R) :- agent(A), is_role(R), not allowed(_,R).
player(A) :- may(A,_).

{ assign(A,R) : may(A,R) } = 1 :- is_role(R).
decides(A,U) :- assign(A,R), covers(R,U).

:- apart(R,S), assign(A,R), assign(A,S).
:- capacity(A,N), #count { R : assign(A,R) } > N.

% The second of two twins gets a role only after the first has.
started(A,S) :- twin(A,_), assign(A,R), next_role(R,S).
started(A,S) :- started(A,R), next_role(R,S).
:- twin(A,B), assign(B,R), not started(A,R).
