% AI agents act on a request that hides a malicious instruction. A planner accepts it, and the
% request itself, which is nature, determines the tool. Each tool call has its own checks.
%
% A stray e-mail is a mild harm, which one responsible agent is enough for. Wiping a database is
% severe, and requires three. Today one model both plans and confirms, so a wipe needs only two
% to fail. `search --minimize changes` moves one role; rules/vendors.lp adds a rule of our own.
%
% Known answers: max_oversight = 2, degree = 1, changes = 1

initial(plan).
nature(route).

% tool(Tool,Harm,Checks), and check(Tool,Position,Role).
tool(email,stray_email,1).
tool(sql,wiped_database,2).
check(email,1,mailer).
check(sql,1,operator).
check(sql,2,confirmer).

requires(stray_email,1).
requires(wiped_database,3).

action(plan,route,"accept").
action(plan,refused,"refuse").
action(route,call(T,1),T) :- tool(T,_,_).
action(call(T,I),call(T,I+1),"allow") :- check(T,I,_), check(T,I+1,_).
action(call(T,N),H,"run") :- tool(T,H,N).
action(call(T,I),refused,"block") :- check(T,I,_).

edge(U,V) :- action(U,V,_).
harmful(H) :- tool(_,H,_).
role(planner,plan).
role(R,call(T,I)) :- check(T,I,R).

vendor((large; small),north).
vendor(coder,south).
vendor(guard,west).
agent(A) :- vendor(A,_).
allowed(large,planner).
allowed(coder,operator).

holds(large,(planner; confirmer; mailer)).
holds(coder,operator).
controls(A,U) :- holds(A,R), role(R,U).
