begin_version
3
end_version
begin_metric
1
end_metric
4
begin_variable
var0
-1
2
Atom open(a)
NegatedAtom open(a)
end_variable
begin_variable
level
-1
3
low
half
high
end_variable
begin_variable
var2
0
2
Atom wet(c)
NegatedAtom wet(c)
end_variable
begin_variable
var3
1
2
Atom dry(c)
NegatedAtom dry(c)
end_variable
0
begin_state
1
0
1
0
end_state
begin_goal
2
1 2
3 0
end_goal
3
begin_operator
turn a
0
2
1 0 0 0 -1 1
1 0 1 0 -1 0
2
end_operator
begin_operator
wait
1
2 0
2
1 1 0 1 -1 1
1 0 0 1 -1 2
1
end_operator
begin_operator
wait
1
1 1
1
0 0 -1 1
3
end_operator
4
begin_rule
1
0 0
2 1 0
end_rule
begin_rule
2
2 0
1 1
2 1 0
end_rule
begin_rule
1
2 0
3 0 1
end_rule
begin_rule
1
2 1
3 1 0
end_rule
