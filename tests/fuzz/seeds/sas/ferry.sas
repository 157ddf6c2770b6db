begin_version
3
end_version
begin_metric
0
end_metric
2
begin_variable
var0
-1
2
Atom moored(east)
Atom moored(west)
end_variable
begin_variable
var1
-1
3
Atom on(g, east)
Atom on(g, west)
<none of those>
end_variable
1
begin_mutex_group
2
1 0
1 1
end_mutex_group
begin_state
0
0
end_state
begin_goal
1
1 1
end_goal
5
begin_operator
row east west
0
1
0 0 0 1
1
end_operator
begin_operator
board g
1
0 0
1
0 1 0 2
1
end_operator
begin_operator
land g
1
0 1
1
0 1 2 1
1
end_operator
begin_operator
call
1
1 0
1
0 0 -1 0
1
end_operator
begin_operator
call
1
1 2
1
0 0 -1 0
1
end_operator
0
