% repair.lp with information sets. No theorem holds here, so vetoes and control are searched together.
%
% In:  assignment.lp, hidden/ability.lp, oversight.lp; may_veto(R), for roles that are one set
% Out: veto(R)

#defined may_veto/1.

% A veto is one more action, at every node of the set. It ends play, and so leads to no node.
{ veto(R) } :- may_veto(R).
offers(I,veto) :- veto(R), covers(R,U), looks(U,I).

#minimize { 1,R : veto(R) }.

#show veto/1.
