% Beyond the paper: the fewest people who must fail, where seats are filled from large teams.
%
% The process has been unfolded with placeholders in those seats. So a move blames a seat, a named
% person or nobody. One person may take several seats, but seats that are apart need different logins.
% A seat that no move of the path blames needs no thought, since its team always has someone left.
%
% In:  initial(V), target(H), blames(U,V,X) and, for initial nodes, able(X,V),
%      where X is nobody, seat(S) or person(P); open_to(S,L), can_use(P,L), apart(S,T)
% Out: fails(P), takes(S,L)

#defined blames/3. #defined able/2. #defined open_to/2. #defined can_use/2. #defined apart/2.

% Choose who fails, and for some seats a login that one of them can use.
{ fails(P) } :- can_use(P,_).
{ fails(P) } :- blames(_,_,person(P)).
{ takes(S,L) : open_to(S,L) } 1 :- open_to(S,_).

in_bad_hands(L) :- can_use(P,L), fails(P).
:- takes(_,L), not in_bad_hands(L).

:- takes(S,L), takes(T,L), apart(S,T).

% A path may blame only those people and those seats.
may_blame(nobody).
may_blame(person(P)) :- fails(P).
may_blame(seat(S)) :- takes(S,_).

reach(V) :- initial(V), may_blame(X) : able(X,V).
reach(V) :- reach(U), blames(U,V,X), may_blame(X).

:- not reach(H) : target(H).

#minimize { 1,P : fails(P) }.

#show fails/1.
#show takes/2.
