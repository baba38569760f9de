% Claim:   rho equals iota
% Assumes: any_control
% Tests:   safe_region groups index values closure tl chain
%
% This is false, and is here to show what a counterexample looks like.

refuted :- rho(V,K), not iota(V,K).
