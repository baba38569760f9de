% Rules for `search tool_use.lp --with rules/vendors.lp`.
% Models of one vendor may share a blind spot, so the confirmer comes from another vendor.

:- assign(A,confirmer), assign(B,(planner; operator)), vendor(A,V), vendor(B,V).
