% Move as few roles as possible. A role stays only if its new agent has all its nodes today.
%
% In:  assignment.lp, controls(A,U)

changed(R) :- assign(A,R), covers(R,U), not controls(A,U).

#minimize { 1,R : changed(R) }.
