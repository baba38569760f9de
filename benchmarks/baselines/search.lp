% An assignment for k = 4, with one copy of reachability for each set of three agents.

#include "regions.lp".

{ assign(A,R) : agent(A) } = 1 :- role(R,_).
:- capacity(A,N), #count { R : assign(A,R) } > N.
controls(A,U) :- assign(A,R), role(R,U).

trio((A,B,C)) :- agent(A), agent(B), agent(C), A < B, B < C.
outside((A,B,C),D) :- trio((A,B,C)), agent(D), D != A, D != B, D != C.
guarded(T,U) :- outside(T,A), able(A,U).
reach(T,V) :- trio(T), initial(V).
reach(T,V) :- reach(T,U), edge(U,V), not guarded(T,U).
:- reach(T,H), harmful(H).

#show.
#show answer(4).
