% Six factories dump their waste in turn, each in one of two lakes. It takes four dumps to kill
% a lake's fish. This is Mohsen and Naumov's second example, written as rules.
%
% Nobody runs the factories here: the files six_factories_*.lp add the paper's arrangements.
% Those reach 2-oversight at best, but three agents can reach 3, even with whole factories.
%
% Known answers: max_oversight = 3, degree = 0, search = 3

shore(("F1"; "F4"),(a; b)).
shore(("F2"; "F5"),(b; c)).
shore(("F3"; "F6"),(a; c)).

% A node lists the lakes chosen so far. dump(Factory,From,Lake,To):
dump("F1",start,           A,after(A))           :- shore("F1",A).
dump("F2",after(A),        B,after(A,B))         :- shore("F2",B), dump(_,_,_,after(A)).
dump("F3",after(A,B),      C,after(A,B,C))       :- shore("F3",C), dump(_,_,_,after(A,B)).
dump("F4",after(A,B,C),    D,after(A,B,C,D))     :- shore("F4",D), dump(_,_,_,after(A,B,C)).
dump("F5",after(A,B,C,D),  E,after(A,B,C,D,E))   :- shore("F5",E), dump(_,_,_,after(A,B,C,D)).
dump("F6",after(A,B,C,D,E),F,after(A,B,C,D,E,F)) :- shore("F6",F), dump(_,_,_,after(A,B,C,D,E)).

% Who has dumped in which lake, on the way to a node.
dumped(F,L,V) :- dump(F,_,L,V).
dumped(F,L,V) :- dumped(F,L,U), dump(_,U,_,V).

initial(start).
edge(U,V) :- dump(_,U,_,V).
action(U,V,L) :- dump(_,U,L,V).
role(F,U) :- dump(F,U,_,_).
harmful(V) :- dump("F6",_,_,V), shore(_,L), #count { F : dumped(F,L,V) } >= 4.

#defined runs/2.
controls(A,U) :- runs(A,F), role(F,U).
