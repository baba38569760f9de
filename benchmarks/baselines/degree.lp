% The least set of agents that lets harm through.

#include "regions.lp".

{ rogue(A) } :- agent(A).
guarded(U) :- able(A,U), not rogue(A).
reach(V) :- initial(V).
reach(V) :- reach(U), edge(U,V), not guarded(U).
:- not reach(H) : harmful(H).

#minimize { 1,A : rogue(A) }.
#show.
#show answer(N) : N = #count { A : rogue(A) }.
