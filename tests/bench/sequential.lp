% Plans of at most `horizon` steps, one answer set for each. The ground task comes as facts:
% action/1, pre/2, pre_not/2, add/2, del/2, init/1, goal/1, goal_not/1, and member/2 for the
% mutex groups, which `-c groups=0` ignores.

#const groups = 1.
#defined pre_not/2. #defined goal_not/1. #defined member/2.

step(1..horizon).

{ occurs(A, T) : action(A) } 1 :- step(T).
busy(T) :- occurs(_, T).
:- busy(T), T > 1, not busy(T - 1).

:- occurs(A, T), pre(A, F), not holds(F, T - 1).
:- occurs(A, T), pre_not(A, F), holds(F, T - 1).

holds(F, 0) :- init(F).
holds(F, T) :- occurs(A, T), add(A, F).
holds(F, T) :- holds(F, T - 1), step(T), not deleted(F, T).
deleted(F, T) :- occurs(A, T), del(A, F).

:- goal(F), not holds(F, horizon).
:- goal_not(F), holds(F, horizon).

group(G) :- member(G, _), groups = 1.
:- group(G), step(T), 2 { holds(F, T) : member(G, F) }.

used(A) :- occurs(A, _).
#show used/1.

% Both modes share one grounding, and the second keeps what the first has learnt.
#script (lua)
function main(control)
    control:ground({{"base", {}}})
    control.configuration.solve.models = 0
    for _, mode in ipairs({"brave", "cautious"}) do
        control.configuration.solve.enum_mode = mode
        control:solve()
    end
end
#end.
