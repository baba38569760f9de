% Three people vote by paper ballot on the life of a cat, and the majority decides. This is the
% paper's example of best-effort responsibility.
%
% Nobody could have saved the cat alone, and no one vote made its death certain. But a vote to kill
% is never better for the cat than one to spare it, so each who casts one falls short.
%
% Known answers: iota = 2, max_oversight = 1, degree = 0, contributory = 2, best_effort = 2

voter(1,ann; 2,bob; 3,cy).

% votes(I,N): it is the turn of voter I, after N votes to kill.
turn(A,votes(I,0..I-1)) :- voter(I,A).
action(votes(I,N),votes(I+1,N+1),kill) :- turn(_,votes(I,N)).
action(votes(I,N),votes(I+1,N),spare) :- turn(_,votes(I,N)).
edge(U,V) :- action(U,V,_).

initial(votes(1,0)).
harmful(votes(4,2..3)).
controls(A,U) :- turn(A,U).

% A voter does not know how the others have voted.
information_set(U,A) :- turn(A,U).
