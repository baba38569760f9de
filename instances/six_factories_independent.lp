% The six factories, each its own agent. More agents do not mean more oversight.
%
% Known answers: max_oversight = 3, degree = 2

#include "six_factories.lp".

runs(F,F) :- shore(F,_).
