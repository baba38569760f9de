% Skips mechanisms that are renamings of others. It looks only at edges and harm, and assumes
% none of the claims: the nodes of any mechanism can be numbered as a breadth-first search
% meets them, going backwards from harm.
%
% In:  any_mechanism.lp

% The harmful sinks come first.
:- harmful(V), V > 1, not harmful(V-1).

% The other nodes follow in the order of their lowest successors.
leads_below(U,W) :- edge(U,W), W < U.
leads_below(U,W+1) :- leads_below(U,W), W+1 < U.
:- leads_below(U,W), W < U-1, not harmful(U-1), not leads_below(U-1,W).

% Once the search has run out of nodes, none that is left leads to one that it met.
met(V) :- harmful(V).
met(U) :- edge(U,V), V < U, met(V).
:- met(U), U > 1, not met(U-1).
:- edge(U,V), met(V), not met(U).
