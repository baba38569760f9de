% Every true claim to be able. No claim bears on another, so the most that can be made are all.
%
% In:  hidden/ability.lp
% Run: clingo mechanism.lp today.lp hidden/sets.lp hidden/ability.lp hidden/most_able.lp ../instances/three_factories_concurrent.lp

#maximize { 1,A,Q : claims(A,Q) }.

#show claims/2.
