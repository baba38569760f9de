% Claim:   higher-order rho is a ranking function, and so at most iota
% Assumes: any_control
% Tests:   safe_region groups notions/higher_order notions/higher_order_index
% Tests:   values ranking

% That no ranking function exceeds iota is the claim of none_exceeds_iota.lp.
#include "rho_is_ranking.lp".

% The first order is the paper's.
refuted :- able(A,U), not able(1,A,U).
refuted :- able(1,A,U), not able(A,U).
