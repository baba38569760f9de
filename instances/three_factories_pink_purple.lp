% The three factories, where company Pink owns the first and company Purple the other two.
% Purple has an answer to either move of Pink's, so it is responsible for every harm.
%
% Known answers: max_oversight = 1, degree = 1

#include "three_factories.lp".

owns("Pink","F1").
owns("Purple",("F2"; "F3")).
