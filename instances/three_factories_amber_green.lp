% The three factories, where company Amber owns the first two and company Green the third.
% Amber cannot save the fish whatever Green does, so the responsibility gap stays.
%
% Known answers: max_oversight = 1, degree = 0

#include "three_factories.lp".

owns("Amber",("F1"; "F2")).
owns("Green","F3").
