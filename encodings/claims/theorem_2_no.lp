% Claim:   where iota is below k, no control ensures k-oversight (Theorem 2)
% Assumes: any_control oversight
% Tests:   safe_region groups values closure tl chain

refuted :- initial(V), iota(V,K), K < oversight_k.
