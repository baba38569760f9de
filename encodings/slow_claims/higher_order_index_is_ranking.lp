% Claim:   higher-order rho, worked out for every group of agents, is a ranking function
% Assumes: any_control
% Tests:   safe_region groups notions/higher_order notions/higher_order_index
% Tests:   values ranking

#include "../claims/rho_is_ranking.lp".

% The first order is the paper's.
refuted :- able(A,U), not able(1,A,U).
refuted :- able(1,A,U), not able(A,U).
