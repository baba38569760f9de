% Every true claim to be able. With --heuristic=Domain, the first answer set drops a claim only if
% it cannot be kept. No claim bears on another, so it then has them all.
%
% In:  hidden/ability.lp
% Run: clingo mechanism.lp today.lp hidden/sets.lp hidden/ability.lp hidden/most_able.lp ../instances/three_factories_concurrent.lp --heuristic=Domain

#heuristic claims(A,Q). [1,true]

#show claims/2.
