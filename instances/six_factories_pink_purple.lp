% The six factories, run by two agents as in the paper's Proposition 2.
% Either can spread its three dumps over the three lakes, and that alone saves the fish.
%
% Known answers: max_oversight = 3, degree = 2

#include "six_factories.lp".

runs("Pink",("F1"; "F2"; "F3")).
runs("Purple",("F4"; "F5"; "F6")).
