% A shortcut for large graphs. By conditions 1 and 3, no rank is above the distance to harm,
% so higher values need not be tried. This uses nothing but the graph.
%
% In:  distance(V,D), for each node from which harm can be reached
% Out: level(V,K)

level(V,1..D) :- distance(V,D).
