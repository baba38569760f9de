% AI agents change a production system. A planner accepts a task and a coder writes a patch.
% A classifier, which nobody controls, then sends the patch to a reviewer or down the fast lane.
% Either way a deployer has the last word before a faulty patch goes live.
%
% The classifier is nature: it cannot be given to an agent, and it may always pick the fast lane.
% So the reviewer adds nothing to the guarantee. Today one model both plans and writes.
%
% Known answers: max_oversight = 3, degree = 2

initial(plan).
harmful(outage).
nature(classify).

action(plan,write,"accept").        action(plan,dropped,"decline").
action(write,classify,"submit").    action(write,dropped,"give up").
action(classify,review,"risky").    action(classify,deploy,"routine").
action(review,deploy,"approve").    action(review,write,"ask for changes").
action(deploy,outage,"ship").       action(deploy,rolled_back,"roll back").

edge(U,V) :- action(U,V,_).

controls(builder,(plan; write)).
controls(reviewer,review).
controls(deployer,deploy).
