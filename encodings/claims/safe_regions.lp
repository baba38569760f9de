% Claim:   safe regions are where some strategy avoids harm (Definition 3)
% Assumes: strategy
% Tests:   avoids_harm safe_region

% One agent stands for all, since the others' nodes are simply not its own.
player(1).
{ controls(1,U) } :- decision(U), not nature(U).
decides(A,U) :- controls(A,U).

% No strategy avoids harm from outside the region.
refuted :- avoids(A,U), not able(A,U).

% Inside it there are safe moves, and a strategy that keeps to them avoids harm.
refuted :- able(A,U), decides(A,U), not safe_move(A,U,_).
careless(A) :- able(A,U), move(A,U,V), not safe_move(A,U,V).
refuted :- able(A,U), not careless(A), not avoids(A,U).
