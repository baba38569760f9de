% Claim:   bimodal rho is a ranking function
% Assumes: any_control
% Tests:   safe_region closure seeing_to_harm groups index values ranking

#include "rho_is_ranking.lp".
