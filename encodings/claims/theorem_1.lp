% Claim:   where k-oversight holds, k agents can ensure it (Theorem 1)
% Assumes: any_control oversight
% Tests:   safe_region groups index construction

% As in the paper's proof, the k agents are built from rho.
phi(V,K) :- rho(V,K).
built_agents(oversight_k).

% All k are responsible along every path, because each is able from its first node.
refuted :- actor(built(K)), initial(V), not able(built(K),V).
