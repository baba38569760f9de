% The three factories dump at the same time, as in the paper's opening example.
%
% Moves made at once are moves in turn that nobody sees: all nodes of a factory look alike to it.
% "Always C" would save the fish from v4, but F3 cannot know that it is at v4. So nobody is ever
% able, and only one agent who runs all three factories could be.
%
% Known answers: iota = 1, max_oversight = 1, degree = 0

#include "three_factories.lp".

information_set(U,F) :- factory(F,U).
