% A false invoice arrives. A clerk checks it, a manager approves it, and the treasury releases
% the money. The manager may send it back for rework, any number of times; an invoice that goes
% round for ever is never paid, and so does no harm.
%
% Three steps can each stop the payment. But today the manager also signs for the treasury,
% so two people are enough to let it through.
%
% Known answers: max_oversight = 3, degree = 2

initial(check).
harmful(paid).

action(check,approve,"pass on").   action(check,rejected,"reject").
action(approve,release,"approve"). action(approve,rework,"send back").
action(rework,check,"resubmit").
action(release,paid,"pay").        action(release,held,"hold").

edge(U,V) :- action(U,V,_).

controls(clerk,(check; rework)).
controls(manager,(approve; release)).

label(paid,"false invoice paid").
