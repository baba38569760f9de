% Higher-order ability. Order 1 is safe_region.lp. For each further order, the nodes at which
% someone was able so far count as safe sinks: from there, harm would be somebody's fault.
%
% In:  mechanism.lp, values.lp, player(A), decides(A,U)
% Out: order(O), able(O,A,U), open(O,U)
% Run: clingo mechanism.lp today.lp values.lp notions/higher_order.lp ../instances/three_factories.lp

order(1..N) :- bound(N).

% A node is open at each order up to the first at which someone is able there.
open(1,U) :- is_node(U).
open(O+1,U) :- order(O), open(O,U), not able(O,_,U).

% The safe region again. Only at an open node can an agent be powerless.
powerless(O,A,V) :- order(O), player(A), harmful(V).
powerless(O,A,U) :- open(O,U), edge(U,V), powerless(O,A,V), not decides(A,U).
powerless(O,A,U) :- order(O), open(O,U), decides(A,U), powerless(O,A,V) : edge(U,V).

able(O,A,U) :- order(O), open(O,U), player(A), not powerless(O,A,U).

#show able/3.
