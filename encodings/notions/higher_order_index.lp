% index.lp for higher-order responsibility. The order of a path is the lowest at which someone is
% able on it, and those who are able on it at that order are responsible.
%
% In:  notions/higher_order.lp, groups.lp
% Out: rho(V,K)
% Run: clingo mechanism.lp today.lp values.lp safe_region.lp groups.lp notions/higher_order.lp notions/higher_order_index.lp ../instances/three_factories.lp

size(0..N) :- head_count(N).

% From these nodes some path to harm stays open at order O, with nobody able outside the group.
fits(G,O,U) :- group(G,_), open(O,U), not able(O,A,U) : outsider(A,G).
clear(G,O,V) :- fits(G,O,V), harmful(V).
clear(G,O,U) :- fits(G,O,U), edge(U,V), clear(G,O,V).

% It has that order if someone is able on it. If it is open beyond the last, it is a gap.
within(G,O,U) :- clear(G,O,U), able(O,_,U).
within(G,O,U) :- fits(G,O,U), edge(U,V), within(G,O,V).
within(G,O,U) :- clear(G,O,U), not order(O).

at_most(V,N) :- within(G,_,V), group(G,N).
rho(V,N) :- at_most(V,N), not at_most(V,N-1).
rho(V,inf) :- is_node(V), not at_most(V,_).

#show rho/2.
