% Three people vote in turn, in the open, and two ayes do harm.
%
% If Ann and Bob both say aye, neither could have stopped the harm alone, so the paper's degree is 0.
% Yet it takes two to do it: --responsibility contributory counts them.
%
% Known answers: max_oversight = 2, degree = 0, contributory = 2

voter(1,ann; 2,bob; 3,cy).

% votes(I,N): it is the turn of voter I, after N ayes.
initial(votes(1,0)).
action(votes(I,N),votes(I+1,N+1),"aye") :- voter(I,_), N = 0..I-1.
action(votes(I,N),votes(I+1,N),"no") :- voter(I,_), N = 0..I-1.
edge(U,V) :- action(U,V,_).

controls(A,votes(I,N)) :- voter(I,A), N = 0..I-1.
harmful(votes(4,2..3)).
