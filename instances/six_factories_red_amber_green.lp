% The six factories, run by three agents as in the paper's Proposition 1.
% Whichever lake is in danger after three dumps, two agents can still spare it.
%
% Known answers: max_oversight = 3, degree = 2

#include "six_factories.lp".

runs("Red",("F1"; "F4")).
runs("Amber",("F2"; "F5")).
runs("Green",("F3"; "F6")).
