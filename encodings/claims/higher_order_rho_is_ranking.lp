% Claim:   higher-order rho is a ranking function, and at most iota
% Assumes: any_control
% Tests:   safe_region groups notions/higher_order notions/higher_order_index
% Tests:   values ranking closure tl chain

#include "rho_is_ranking.lp".

refuted :- iota(V,J), at_least(V,K), K > J.

% The first order is the paper's.
refuted :- able(A,U), not able(1,A,U).
refuted :- able(1,A,U), not able(A,U).
