% collusion.lp for higher-order responsibility. It guesses the order of the path too. A detour can
% lower that order, so the path may pass a node twice: before someone was able, and after.
%
% In:  notions/higher_order.lp; optionally ignored(H) for harms that do not count
% Out: rogue(A), passes(U,S,V,T), where S and T are before or after
% Run: clingo mechanism.lp today.lp values.lp notions/higher_order.lp notions/higher_order_collusion.lp ../instances/three_factories.lp

#defined ignored/1.

{ rogue(A) } :- player(A).
{ lowest(O) : open(O,_) } = 1.

% The path keeps to nodes that are open at its order, and at which only rogues are able.
fits(U) :- lowest(O), open(O,U), rogue(A) : able(O,A,U).

% It is past the point once someone was able. A gap, beyond the last order, needs no such point.
point(U) :- lowest(O), able(O,_,U).
gap :- lowest(O), not order(O).

reached(V,before) :- initial(V).
reached(V,T) :- passes(_,_,V,T).
passes(U,S,V,S) :- reached(U,S), fits(U), edge(U,V), not point(U).
passes(U,S,V,after) :- reached(U,S), fits(U), edge(U,V), point(U).

ends(H,after) :- reached(H,after), harmful(H), not ignored(H).
ends(H,before) :- reached(H,before), harmful(H), not ignored(H), gap.
:- not ends(_,_).

#minimize { 1,A : rogue(A) }.

#show rogue/1.
