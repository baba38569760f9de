% Where each agent is able to avoid harm.

powerless(A,V) :- agent(A), harmful(V).
powerless(A,U) :- edge(U,V), powerless(A,V), not controls(A,U).
powerless(A,U) :- controls(A,U), powerless(A,V) : edge(U,V).
able(A,U) :- agent(A), edge(U,_), not powerless(A,U).
