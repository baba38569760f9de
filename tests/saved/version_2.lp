node(dice).
node(a).
node(b).
node("Lake A").
node(ok).

edge(dice,a).
edge(dice,b).
edge(a,"Lake A").
edge(a,ok).
edge(b,ok).

initial(dice).
harmful("Lake A").
nature(dice).
forbidden_move(a,"Lake A").
information_set(a,"the booth").
information_set(b,"the booth").

agent("Zoë").
controls("Zoë",a).
controls("Zoë",b).

action(a,"Lake A","aye").
action(a,ok,"no / never").
action(b,ok,"aye").
action(b,ok,"no / never").
