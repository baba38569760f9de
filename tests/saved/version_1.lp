node(ask).
node(dice).
node(ok).
node("sign\\").
node("Lake A").

edge(ask,dice).
edge(ask,ok).
edge(dice,"sign\\").
edge("sign\\","Lake A").
edge("sign\\",ok).

initial(ask).
harmful("Lake A").
nature(dice).
requires("Lake A",2).
can_veto(ask).

agent(ann).
agent("Zoë").
agent(idle).
controls(ann,ask).
controls("Zoë","sign\\").

role(desk,ask).
allowed(ann,desk).
allowed(idle,desk).
apart(desk,"sign\\").
capacity(ann,1).

label(ask,"first\nlook").
action(ask,ok,"say \"no\"").
