% Three factories stand at three lakes. In turn, F1 dumps its waste in lake A or B, F2 in B or C,
% and F3 in A or C. Two dumps in one lake kill its fish. This is Mohsen and Naumov's first example.
%
% Each factory decides for itself. Once F1 has chosen A and F2 has chosen C, the fish are lost,
% and yet no factory could ever have saved them on its own: a responsibility gap.
%
% Known answers: max_oversight = 1, degree = 0, rankings = 14

initial(v1).
harmful(u1; u2; u3; u4; u5; u6).

action(v1,v2,"A").  action(v1,v3,"B").
action(v2,v4,"B").  action(v2,v5,"C").
action(v3,v6,"B").  action(v3,v7,"C").
action(v4,u1,"A").  action(v4,s1,"C").
action(v5,u2,"A").  action(v5,u3,"C").
action(v6,u4,"A").  action(v6,u5,"C").
action(v7,s2,"A").  action(v7,u6,"C").

edge(U,V) :- action(U,V,_).

factory("F1",v1).
factory("F2",(v2; v3)).
factory("F3",(v4; v5; v6; v7)).

% A factory is its own agent, unless a company owns it.
#defined owns/2.
controls(F,U) :- factory(F,U), not owns(_,F).
controls(A,U) :- factory(F,U), owns(A,F).
