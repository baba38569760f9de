% Claim:   contributory rho is a ranking function, and so at most iota
% Assumes: any_control
% Tests:   safe_region closure tl chain notions/contributory groups index values ranking

% That no ranking function exceeds iota is the claim of none_exceeds_iota.lp.
#include "rho_is_ranking.lp".

% Any moves may be forbidden, but not all those of a node.
{ forbidden_move(U,V) } :- edge(U,V), decides(_,U).
:- decision(U), forbidden_move(U,V) : edge(U,V).
