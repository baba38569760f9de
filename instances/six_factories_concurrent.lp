% The six factories dump at the same time.
%
% Iota is still 3, but no arrangement reaches more than 2: Theorem 2 fails where information is
% hidden. To try an arrangement, add facts such as runs(pink,("F1"; "F2"; "F3")).
%
% Known answers: iota = 3, max_oversight = 2, degree = 0, search = 2

#include "six_factories.lp".

information_set(U,F) :- role(F,U).
