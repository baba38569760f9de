% Beyond the paper: contributory responsibility, which also falls on whoever takes a safeguard away.
%
% sees_to/3 is how any notion says that an agent answers for a move. So adding this file to any of
% the encodings of responsibility makes it contributory. No node may forbid all its moves.
%
% In:  chain.lp, decides(A,U); optionally forbidden_move(U,V)
% Out: sees_to(A,U,V)
% Run: clingo mechanism.lp today.lp values.lp closure.lp tl.lp chain.lp notions/contributory.lp ../instances/vote_in_turn.lp

#defined forbidden_move/2.

% A move contributes if it lowers iota, which it can do by one at most.
contributes(U,V) :- edge(U,V), iota(U,K), next(J,K), iota(V,J), not forbidden_move(U,_).

% Where the rules forbid some moves, exactly those contribute instead.
contributes(U,V) :- forbidden_move(U,V).

sees_to(A,U,V) :- decides(A,U), contributes(U,V).

#show sees_to/3.
