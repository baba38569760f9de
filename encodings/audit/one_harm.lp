% The groups of each harm. With this file, collusion.lp picks one harm and lets just that through.
%
% Its optimal answer sets are the smallest groups. Rule out each, with all that contain it, and the
% next optimal ones are the next smallest that are minimal.
%
% In:  collusion.lp
% Out: target(H), ignored(H)
% Run: clingo mechanism.lp today.lp safe_region.lp collusion.lp audit/one_harm.lp ../instances/payment_approval.lp --opt-mode=optN --project

{ target(H) : harmful(H) } = 1.
ignored(H) :- harmful(H), not target(H).

#project rogue/1. #project target/1.

#show target/1.
