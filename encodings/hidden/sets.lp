% Beyond the paper: information sets. The nodes of one look alike to whoever decides there, so a
% strategy picks an action for the whole set. Moves made at once are moves in turn, unseen.
%
% In:  mechanism.lp; information_set(U,I), with action(U,V,X) for every move out of U
% Out: looks(U,I), leads(U,X,V), offers(I,X), in_role(I,U)

#defined information_set/2. #defined action/3. #defined role/2.

% The actions are those that the instance names.
looks(U,set(I)) :- information_set(U,I).
leads(U,X,V) :- information_set(U,_), action(U,V,X).

% Any other decision node is a set by itself, and its actions are its moves.
looks(U,node(U)) :- decision(U), not information_set(U,_).
leads(U,V,V) :- edge(U,V), not information_set(U,_).

offers(I,X) :- looks(U,I), leads(U,X,_).

% A set that is in no role is given out whole.
in_role(I,U) :- information_set(U,I), not role(_,U).
