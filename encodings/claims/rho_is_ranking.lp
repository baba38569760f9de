% Claim:   rho is a ranking function (Lemma 9)
% Assumes: any_control
% Tests:   safe_region groups index values ranking

at_least(V,K) :- rho(V,J), value(K), K <= J.

refuted :- is_node(V), not rho(V,_).
refuted :- rho(V,K), not rank(V,K).
