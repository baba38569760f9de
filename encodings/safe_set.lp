% safe_region.lp again, for searching large graphs. It guesses any set of nodes in which an agent
% can stay, where that file derives the largest. Every such set lies within the largest, so this
% will do wherever more able agents are never worse, as in suspects.lp.
%
% In:  mechanism.lp, player(A), decides(A,U)
% Out: able(A,U)

% Only the nodes that play can come to matter.
in_play(V) :- initial(V).
in_play(V) :- in_play(U), edge(U,V).

{ able(A,U) } :- player(A), in_play(U), not harmful(U).

% At another's node, every move stays inside.
:- able(A,U), edge(U,V), not able(A,V), not decides(A,U).

% At any decision node, some move does.
:- able(A,U), decision(U), not able(A,V) : edge(U,V).
