% Claim:   elsewhere, the construction from iota ensures it (Theorem 2)
% Tests:   values closure tl chain construction safe_region groups oversight

:- initial(V), iota(V,K), K < oversight_k.

phi(V,K) :- iota(V,K).
built_agents(oversight_k).
player(built(1..oversight_k)).
