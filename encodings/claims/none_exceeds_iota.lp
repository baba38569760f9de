% Claim:   no ranking function exceeds iota (Lemma 22)
% Assumes: ranking
% Tests:   values closure tl chain

refuted :- iota(V,J), at_least(V,K), K > J.
