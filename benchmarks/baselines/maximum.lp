% The largest ranking function, by an order encoding with 22 levels at every node.
% The top level stands for infinity.

level(1..22).
decision(U) :- edge(U,_).
is_node(V) :- edge(V,_).
is_node(V) :- edge(_,V).

{ at_least(V,K) } :- is_node(V), level(K).
:- at_least(V,K), K > 1, not at_least(V,K-1).
:- harmful(V), at_least(V,1).
:- is_node(V), not decision(V), not harmful(V), not at_least(V,22).
:- edge(U,V), at_least(U,K), K > 1, not at_least(V,K-1).
:- decision(U), at_least(U,K), not at_least(V,K) : edge(U,V).

#maximize { 1,V,K : at_least(V,K) }.
#show.
#show answer(K) : initial(V), at_least(V,K), not at_least(V,K+1).
