#include "command/handlers/help/glossary.h"

#include "base/memory.h"

#include <string.h>

static const Topic TOPICS[] = {
    {"plan", NULL,
     "A plan is a sequence of operators that can be applied one after another from the initial "
     "state, and ends in a goal state. It may be empty, revisit a state, or take steps that do "
     "nothing for the goal. The plan space is all plans within the horizon.",
     "count    ; 2 plans\n"
     "plans 1  ; (wake-up) (go-to-aaai) (give-talk)"},
    {"operator", "action",
     "An operator is an action with its arguments filled in, such as (stack a b). It can be "
     "applied in a state where its preconditions hold, and then adds and deletes facts.",
     "show (wake-up)  ; needs (in-bed), which it deletes, and adds (at-home)"},
    {"fact", "predicate",
     "A fact is a predicate with its arguments filled in, such as (on a b). A state is the set of "
     "facts that are true. Listings range over facts with --facts, and leave out those of the "
     "initial state unless they are also --timed.",
     "facets --facts  ; (ready)"},
    {"atom", NULL,
     "An atom is an operator or a fact, either at any time or at one step. Names ignore case, and "
     "an atom without arguments needs no parentheses. Where an action and a predicate share a "
     "name, op:(...) and fact:(...) tell them apart.",
     "status get-ready       ; facet\n"
     "status (wake-up)@1     ; landmark\n"
     "status (at-home)@end   ; never"},
    {"horizon", NULL,
     "The horizon is the most steps that a plan may have. It keeps the plan space finite, and a "
     "longer one lets in more plans and detours. Cost has a bound of its own.",
     "horizon 3\n"
     "count      ; 1 plan: there is no time to get ready\n"
     "horizon 4\n"
     "count      ; 2 plans"},
    {"cost", "metric",
     "A plan's cost is the sum of its steps' costs. Where the task gives none, each step costs 1. "
     "The cheapest plan need not be the shortest, and `cheapest` finds it at any length. "
     "`max-cost`, or --max-cost, keeps the current plans within a cost. With a horizon "
     "that you have set, both bounds hold. Otherwise the cost alone bounds the length, unless "
     "free operators can go round in a loop.",
     "cheapest     ; (wake-up) (go-to-aaai) (give-talk), at cost 3\n"
     "max-cost +0\n"
     "count        ; 1 plan\n"
     "max-cost +1\n"
     "costs        ; one plan costs 3, and one 4"},
    {"detour", "stretch|dead-end",
     "A step is a detour if the best plan with it is longer or dearer than the best of all, and a "
     "dead end if no plan of any length follows. `price` and `next --all` say by how much. With "
     "--stretch, a choice lengthens the horizon by the least that leaves a plan.",
     "horizon 3\n"
     "price (get-ready)              ; 4 steps with it, and 3 without\n"
     "require --stretch (get-ready)  ; the horizon is now 4"},
    {"event", "time|makespan|durative",
     "In a task with durative actions or timed literals, each start, each end (end:(...)) and the "
     "literals of each time (at:9) are a step. A plan is an order of them that some times allow. "
     "Its "
     "makespan is the earliest time by which it can be done. `chart` draws it, `fastest` finds the "
     "best, and `makespan <= 30` and running:(...) are queries. Try --example pharmacy.",
     ""},
    {"variety", "unordered|minimal|loopless",
     "Most plans are reorderings of each other, or add detours. Listings and counts set those "
     "aside with a flag. --unordered takes one plan for each multiset of operators: the operators "
     "of a plan, each as often as it occurs. --minimal leaves out the multisets that properly "
     "contain another plan's. --loopless takes the plans that visit no state twice, "
     "and goes with most questions about the current plans.",
     "count --unordered  ; 2 plans\n"
     "plans --minimal    ; the one without (get-ready), which nothing needs\n"
     "facets --minimal   ; none: no choice matters"},
    {"route", NULL,
     "The route is the list of queries that you have committed to with require, forbid and step. "
     "Every answer is about the plans that satisfy all of it. An entry that no longer fits after "
     "an edit of the task is set aside, and constrains nothing until it fits again.",
     "forbid (get-ready)\n"
     "count  ; 1 plan\n"
     "undo\n"
     "count  ; 2 plans"},
    {"landmark", "cautious",
     "A landmark, or cautious atom, holds in every plan. A route can make new ones, and so can a "
     "tight "
     "horizon. Where there is no plan there is no landmark.",
     "landmarks               ; (give-talk) (go-to-aaai) (wake-up)\n"
     "landmarks --any-length  ; the same: no longer plan avoids one\n"
     "require (get-ready)\n"
     "landmarks --order       ; now also (get-ready), by the route"},
    {"ordering", "achiever",
     "A fact's first achievers are the operators that make it true for the first time in some "
     "plan. "
     "It needs the landmarks that every plan has in the state just before that, which is a "
     "greedy-necessary ordering. It comes after those that every plan has earlier, which is a "
     "natural one.",
     "landmarks --order --facts  ; (at-aaai) is by (go-to-aaai), and needs (at-home)"},
    {"brave", NULL, "A brave atom holds in at least one plan. The others never hold.",
     "brave  ; all operators but (sleep)\n"
     "never  ; (sleep), a dead end"},
    {"facet", NULL,
     "A facet is an open choice: an atom that holds in some plans but not in all. It can be "
     "required or forbidden, and either way plans are left. So each such atom gives two facets, "
     "with and without, and the facet count is twice their number.",
     "facets  ; (get-ready), so 2 facets"},
    {"probability", "share",
     "The probability of a query is the share of the current plans that satisfy it, all plans "
     "being equally likely. It is an exact fraction, and 0 where there is no plan.",
     "probability (get-ready)  ; 1/2: one of the two plans"},
    {"significance", NULL,
     "The significance of a facet is the part of all facets that are settled once it is enforced: "
     "(facets before - facets after) / facets before. Near 1 it decides nearly everything, and "
     "near 0 it leaves the rest open. Requiring and forbidding an atom each have their own.",
     "significance  ; (get-ready) settles 100% either way: no choice is left"},
    {"timed", NULL,
     "A timed atom is an atom at a step: OP@3 is step 3, and FACT@3 is true in the state after it. "
     "Steps count from 1, and state 0 is the initial state. After a plan's last step its final "
     "state persists. Listings range over timed atoms with --timed.",
     "facets --timed (go-to-aaai)  ; it can be step 2 or step 3"},
    {"pattern", "wildcard",
     "A pattern is an atom with * for some arguments, such as (stack a *). In a query it holds "
     "where any matching atom does, and in a listing it selects the rows. A bare name stands for "
     "all atoms of that action or predicate, and a bare object for the operators that have it as "
     "an argument. Where an object shares its name, write obj:NAME.",
     "brave --timed give-talk  ; (give-talk)@3 (give-talk)@4"},
    {"query", "queries|before|sometime|always|range|deadline",
     "A query is a property that each plan has or lacks. It is made of atoms and patterns, at any "
     "time, at a step (@3), within a range (@3..7, @..7, @3..) or at the end (@end); A before B; "
     "sometime [...] and always [...] over single states; and bounds on length, on cost and on the "
     "steps that match a pattern (uses PATTERN <= 4). These are joined by ! (not), & (and) and "
     "| (or), which bind in that order, and grouped by [ and ]. A PDDL condition, such as (exists "
     "(?d - door) (open ?d)), may stand wherever a fact may.",
     "count (go-to-aaai)@2                    ; 1 plan\n"
     "count (give-talk)@..3                   ; 1 plan\n"
     "count uses get-ready = 0                ; 1 plan\n"
     "count (get-ready) before (go-to-aaai)   ; 1 plan\n"
     "count sometime [(at-aaai) & !(ready)]   ; 1 plan\n"
     "count length <= 3 | (ready)@end         ; 2 plans"},
    {"idle", "noop",
     "An idle operator is one whose text shows that it never changes a state, such as (move a a). "
     "These are dropped, unless planscope is started with --keep-noops. One that changes a "
     "function of a metric which is no cost, such as a maximised one, is never idle.",
     "info  ; says how many were dropped"},
    {"engine", "sat|ddnnf|circuit|search",
     "Three engines answer. SAT finds out what holds in some or all plans, without counting. The "
     "circuit, a d-DNNF, is compiled once for a horizon and then answers everything, counts "
     "included. Search finds plans quickly, and proves what it can from them. By default they "
     "race, and where the circuit is out of reach the others go on alone.",
     "lengths  ; needs the circuit\n"
     "facets   ; any engine can answer"},
};

const Topic *topic_at(size_t index) {
    return index < COUNT_OF(TOPICS) ? &TOPICS[index] : NULL;
}

static bool is_named(const char *names, const char *name) {
    for (; names && *names; names += *names == '|') {
        const size_t length = strcspn(names, "|");
        if (strncmp(names, name, length) == 0 && (!name[length] || strcmp(name + length, "s") == 0))
            return true;
        names += length;
    }
    return false;
}

const Topic *topic_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(TOPICS); i++)
        if (is_named(TOPICS[i].name, name) || is_named(TOPICS[i].other_names, name))
            return &TOPICS[i];
    return NULL;
}
