% Use as few agents as possible.
%
% In:  assignment.lp

#minimize { 1,A : assign(A,_) }.
