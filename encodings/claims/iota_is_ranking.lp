% Claim:   iota is a ranking function (Lemma 21)
% Tests:   values closure tl chain ranking

at_least(V,K) :- iota(V,J), value(K), K <= J.

refuted :- is_node(V), not iota(V,_).
refuted :- iota(V,K), not rank(V,K).
