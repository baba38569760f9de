% A faulty change is on its way to production. It is written, reviewed, tested, and deployed.
% Nobody controls whether an incident is raging: if one is, the change is a hotfix, and an
% on-call approval stands in for review and tests.
%
% Separation of duty keeps the author from reviewing and deploying. Yet today Ana both writes
% and is on call, so a hotfix passes only two people, and an outage requires three.
% `search --minimize changes` hands the on-call duty to someone else.
%
% Known answers: max_oversight = 3, degree = 2, changes = 1

initial(write).
harmful(outage).
requires(outage,3).
nature(triage).

% gate(Step,Role,Next): the step passes the change on, or stops it.
gate(write,author,triage).
gate(review,reviewer,test).
gate(test,tester,deploy).
gate(hotfix,on_call,deploy).
gate(deploy,deployer,outage).

action(S,Next,"pass") :- gate(S,_,Next).
action(S,stopped,"stop") :- gate(S,_,_).
action(review,write,"ask for changes").
action(triage,review,"normal").
action(triage,hotfix,"incident").

edge(U,V) :- action(U,V,_).
role(R,S) :- gate(S,R,_).

% Who is there, and what each may do.
team((ana; ben),development).
team((cho; dev),operations).
agent(A) :- team(A,_).
capacity(A,2) :- agent(A).
allowed(A,(author; reviewer)) :- team(A,development).
allowed(A,deployer) :- team(A,operations).
apart(author,(reviewer; deployer)).

holds(ana,(author; on_call)).
holds(ben,reviewer).
holds(cho,tester).
holds(dev,deployer).
controls(A,S) :- holds(A,R), role(R,S).
