% The six factories, all run by the one agent Red. There is no gap, and no second safeguard.
%
% Known answers: max_oversight = 3, degree = 1

#include "six_factories.lp".

runs("Red",F) :- shore(F,_).
