% seeing_to_harm.lp with information sets: the agent must know that its action makes harm certain.
%
% In:  hidden/sets.lp, closure.lp, decides(A,U)
% Out: sees_to(A,U,V)

set(harm).
in(harm,V) :- harmful(V).

% An action dooms if it makes harm certain from every node of its set.
dooms(I,X) :- offers(I,X), plus(harm,V) : looks(U,I), leads(U,X,V).

% A move sees to harm if each action that makes it dooms.
sees_to(A,U,V) :- decides(A,U), edge(U,V), not plus(harm,U), looks(U,I), dooms(I,X) : leads(U,X,V).

#show sees_to/3.
