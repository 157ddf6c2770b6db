#include "tui/keys.h"

#include "base/memory.h"

#include <string.h>

/* Within a scope, the keys that matter most come first: a narrow line of keys drops the last. */
const Binding key_bindings[] = {
    {SCOPE_MOVING, REQUEST_UP, "Up k", NULL, "the row above"},
    {SCOPE_MOVING, REQUEST_DOWN, "Down j", NULL, "the row below"},
    {SCOPE_MOVING, REQUEST_LEFT, "Left h", NULL, "the step before"},
    {SCOPE_MOVING, REQUEST_RIGHT, "Right l", NULL, "the step after"},
    {SCOPE_MOVING, REQUEST_PAGE_UP, "PgUp Ctrl-B", NULL, "a page up"},
    {SCOPE_MOVING, REQUEST_PAGE_DOWN, "PgDn Ctrl-F", NULL, "a page down"},
    {SCOPE_MOVING, REQUEST_FIRST, "Home g", NULL, "the first row"},
    {SCOPE_MOVING, REQUEST_LAST, "End G", NULL, "the last row"},
    {SCOPE_MOVING, REQUEST_PANE_UP, "K", NULL, "scroll the second pane up"},
    {SCOPE_MOVING, REQUEST_PANE_DOWN, "J", NULL, "scroll the second pane down"},
    {SCOPE_MOVING, REQUEST_NEXT_VIEW, "Tab", NULL, "the next view"},
    {SCOPE_MOVING, REQUEST_PREVIOUS_VIEW, "Shift-Tab", NULL, "the previous view"},
    {SCOPE_MOVING, REQUEST_VIEW, "1 2 3 4 5 6 7", NULL,
     "the view of that number; 7 opens the route"},

    {SCOPE_EVERYWHERE, REQUEST_UNDO, "u", "undo", "undo the last change of the route"},
    {SCOPE_EVERYWHERE, REQUEST_WHY, "w", "why",
     "explain the selected row, or why there is no plan"},
    {SCOPE_EVERYWHERE, REQUEST_FILTER, "/", "filter", "filter the rows as you type"},
    {SCOPE_EVERYWHERE, REQUEST_LONGER, "+ =", "longer", "a horizon one step longer"},
    {SCOPE_EVERYWHERE, REQUEST_SHORTER, "-", NULL, "a horizon one step shorter"},
    {SCOPE_EVERYWHERE, REQUEST_COMMAND, ":", "command", "run any command; Tab completes"},
    {SCOPE_EVERYWHERE, REQUEST_REDO, "U Ctrl-R", NULL, "redo what was undone"},
    {SCOPE_EVERYWHERE, REQUEST_SAVE, "S", NULL, "save the route to a file"},
    {SCOPE_EVERYWHERE, REQUEST_BEST, "B", NULL, "the horizon of the best plan found"},
    {SCOPE_EVERYWHERE, REQUEST_USES, "#", NULL,
     "the plans by how often they use the selected action"},
    {SCOPE_EVERYWHERE, REQUEST_MAX_COST, "$", NULL, "bound the cost of plans"},
    {SCOPE_EVERYWHERE, REQUEST_COUNT, "c", NULL, "the exact count; resumes work that was stopped"},
    {SCOPE_EVERYWHERE, REQUEST_REPAIR, "p", NULL, "propose repairs to a model that has no plan"},
    {SCOPE_EVERYWHERE, REQUEST_RELOAD, "R", NULL, "read the task's files again"},
    {SCOPE_EVERYWHERE, REQUEST_MOUSE, "m", NULL, "switch the mouse on or off"},
    {SCOPE_EVERYWHERE, REQUEST_CANCEL, "Esc Ctrl-C", NULL, "clear the filter, or stop the work"},
    {SCOPE_EVERYWHERE, REQUEST_REDRAW, "Ctrl-L", NULL, "draw the screen afresh"},
    {SCOPE_EVERYWHERE, REQUEST_HELP, "? F1", "help", "these keys"},
    {SCOPE_EVERYWHERE, REQUEST_QUIT, "q", "quit", "close a page of text, or quit"},

    {SCOPE_FACETS, REQUEST_REQUIRE, "r Enter", "require", "keep the plans with the atom"},
    {SCOPE_FACETS, REQUEST_FORBID, "f", "forbid", "keep the plans without it"},
    {SCOPE_FACETS, REQUEST_SORT, "s", "sort", "sort by name, share, significance or price"},
    {SCOPE_FACETS, REQUEST_KIND, "o", "facts", "operators or facts"},
    {SCOPE_FACETS, REQUEST_TIMED, "t", "timed", "with or without steps"},
    {SCOPE_FACETS, REQUEST_MINIMAL, "n", "no detours",
     "only the choices among minimal plans, or all"},
    {SCOPE_FACETS, REQUEST_GROUP, "b", NULL, "group by schema, or not"},
    {SCOPE_FACETS, REQUEST_FOLD, "z", NULL, "one row for atoms with equal figures, or not"},
    {SCOPE_FACETS, REQUEST_BEYOND, "x", "beyond",
     "also the operators that only a longer horizon allows"},

    {SCOPE_BUILD, REQUEST_STEP, "Enter", "step",
     "take the selected step, stretching the horizon if need be"},
    {SCOPE_BUILD, REQUEST_LEFT, "Left", "edit", "select a step of the plan, to change it"},
    {SCOPE_BUILD, REQUEST_NEARLY, "n", "nearly", "the steps that nearly apply, and what they lack"},
    {SCOPE_BUILD, REQUEST_COMPLETE, "e", "finish", "finish the plan in the shortest way"},
    {SCOPE_BUILD, REQUEST_BACK, "Backspace", "back", "take the last step back"},
    {SCOPE_BUILD, REQUEST_FORCED, "a", "forced", "take all steps that leave no choice"},
    {SCOPE_BUILD, REQUEST_COMPARE, "v", NULL,
     "mark the step that w compares with, in place of the best other"},
    {SCOPE_BUILD, REQUEST_CHEAPEST, "E", NULL, "finish the plan in the cheapest way"},
    {SCOPE_BUILD, REQUEST_KIND, "o", NULL, "tick off the landmarks that are operators, or facts"},
    {SCOPE_BUILD, REQUEST_SORT, "s", NULL, "sort by the prices that are known by now"},
    {SCOPE_BUILD, REQUEST_RANDOM, "x", NULL, "finish the plan at random"},
    {SCOPE_BUILD, REQUEST_WRITE, "W", "write", "write the finished plan to a file"},
    {SCOPE_BUILD, REQUEST_TYPE_STEP, "i", NULL,
     "type a step; if it is refused, p proposes repairs"},
    {SCOPE_BUILD, REQUEST_REJECT, "!", NULL, "these steps should not be possible: propose repairs"},

    {SCOPE_PLAN_STEP, REQUEST_STEP, "Enter", "replace",
     "replace it by the step selected in the list"},
    {SCOPE_PLAN_STEP, REQUEST_INSERT, "i", "insert", "insert that step before it"},
    {SCOPE_PLAN_STEP, REQUEST_DROP, "d Delete", "delete", "delete it"},
    {SCOPE_PLAN_STEP, REQUEST_EARLIER, "[", "up", "move it one place earlier"},
    {SCOPE_PLAN_STEP, REQUEST_LATER, "]", "down", "move it one place later"},
    {SCOPE_PLAN_STEP, REQUEST_CANCEL, "Esc", "done", "go back to the end of the plan"},
    {SCOPE_PLAN_STEP, REQUEST_MOVE_TO, "M", NULL, "type the place to move it to"},
    {SCOPE_PLAN_STEP, REQUEST_TYPE_STEP, "I", NULL, "type a step to insert, which need not apply"},

    {SCOPE_NEARLY, REQUEST_REPAIR, "p Enter", "repairs",
     "this step should be possible: propose repairs"},
    {SCOPE_NEARLY, REQUEST_NEARLY, "n", "steps that apply", "go back to the steps that apply"},

    {SCOPE_TIMELINE, REQUEST_REQUIRE, "r Enter", "require", "keep the plans with the cell"},
    {SCOPE_TIMELINE, REQUEST_FORBID, "f", "forbid", "keep the plans without it"},
    {SCOPE_TIMELINE, REQUEST_KIND, "o", "facts", "operators or facts"},
    {SCOPE_TIMELINE, REQUEST_DEADLINE, "b", "by here", "keep the plans with the atom by this step"},
    {SCOPE_TIMELINE, REQUEST_EARLIEST, "e", "earliest",
     "keep those that have it as early as any does"},
    {SCOPE_TIMELINE, REQUEST_SORT, "s", "sort", "sort by time or by name"},

    {SCOPE_LANDMARKS, REQUEST_KIND, "o", "facts", "operators or facts"},
    {SCOPE_LANDMARKS, REQUEST_EARLIEST, "e", "earliest",
     "keep the plans that have it as early as any does"},
    {SCOPE_LANDMARKS, REQUEST_DEADLINE, "b", "by step",
     "keep those that have it by a step that you type"},
    {SCOPE_LANDMARKS, REQUEST_WRITE, "W", "export", "write the graph as SVG, or as DOT"},

    {SCOPE_PLANS, REQUEST_RIGHT, "Right", "walk", "walk through the plan, and see its states"},
    {SCOPE_PLANS, REQUEST_KIND, "o", "kind", "minimal, unordered, loopless or all plans"},
    {SCOPE_PLANS, REQUEST_COMPLETE, "e", NULL, "all plans, the shortest first"},
    {SCOPE_PLANS, REQUEST_RANDOM, "x", "sample", "draw plans at random"},
    {SCOPE_PLANS, REQUEST_COMPARE, "v", "compare", "compare the others with this plan, or stop"},
    {SCOPE_PLANS, REQUEST_WRITE, "W", "write", "write the plan to a file"},
    {SCOPE_PLANS, REQUEST_SORT, "s", "sort", "all plans by cost, by length, or by makespan"},
    {SCOPE_PLANS, REQUEST_REJECT, "!", "wrong",
     "this plan should not be possible: propose repairs"},

    {SCOPE_MODEL, REQUEST_EDIT, "e Enter", "edit", "open $EDITOR at the place, then reload"},

    {SCOPE_ROUTE, REQUEST_DROP, "d Delete Backspace", "drop", "remove the selected entry"},
    {SCOPE_ROUTE, REQUEST_RESET, "X", "drop all", "remove every entry"},
    {SCOPE_ROUTE, REQUEST_CANCEL, "Esc", "close", "go back to the view"},

    {SCOPE_USES, REQUEST_REQUIRE, "Enter r", "at most", "keep the plans with at most so many uses"},
    {SCOPE_USES, REQUEST_EXACTLY, "e", "exactly", "keep those with exactly so many"},
    {SCOPE_USES, REQUEST_AT_LEAST, "a", "at least", "keep those with at least so many"},
    {SCOPE_USES, REQUEST_CANCEL, "Esc", "close", "go back to the view"},

    {SCOPE_PAGE, REQUEST_APPLY, "a", "apply", "apply a proposed repair"},
    {SCOPE_PAGE, REQUEST_STRETCH, "s", "stretch",
     "lengthen the horizon for a refused choice, and make it"},
    {SCOPE_PAGE, REQUEST_BUILD, "b", "build", "open the steps that it shows in Build"},
    {SCOPE_PAGE, REQUEST_REJECT, "!", "rule out",
     "those steps should not be possible: propose repairs"},
    {SCOPE_PAGE, REQUEST_EDIT, "e", "edit", "open $EDITOR at the place, then reload"},

    {SCOPE_OFFER, REQUEST_OLDER, "o", NULL, "shows the next older one"},
    {SCOPE_OFFER, REQUEST_DROP, "D", NULL, "discards it for good"},

    {SCOPE_LESSON, REQUEST_CONTINUE, "Space >", NULL, "the next page"},
    {SCOPE_LESSON, REQUEST_REVISIT, "<", NULL, "the page before"},

    {SCOPE_EXERCISE, REQUEST_ANSWER, "a", "answer", "answer the question"},
    {SCOPE_EXERCISE, REQUEST_EDIT, "e", "edit", "open $EDITOR on your copy of the domain"},
    {SCOPE_EXERCISE, REQUEST_HINT, "H", "hint", "the next hint"},
};
const size_t key_binding_count = COUNT_OF(key_bindings);

const char *key_scope_name(KeyScope scope) {
    static const char *const names[SCOPE_COUNT] = {
        [SCOPE_MOVING] = "Moving",
        [SCOPE_EVERYWHERE] = "Everywhere",
        [SCOPE_FACETS] = "Facets",
        [SCOPE_BUILD] = "Build",
        [SCOPE_PLAN_STEP] = "On a step of the plan",
        [SCOPE_NEARLY] = "On a step that nearly applies",
        [SCOPE_TIMELINE] = "Timeline",
        [SCOPE_LANDMARKS] = "Landmarks",
        [SCOPE_PLANS] = "Plans",
        [SCOPE_MODEL] = "Model",
        [SCOPE_ROUTE] = "Route",
        [SCOPE_USES] = "Uses",
        [SCOPE_PAGE] = "On a page",
        [SCOPE_OFFER] = "When a route is offered",
        [SCOPE_LESSON] = "In a lesson",
        [SCOPE_EXERCISE] = "On a page of a lesson that offers them",
    };
    return names[scope];
}

bool key_is_among(const char *key, const char *names) {
    for (const char *name = names; *name; name += strspn(name, " ")) {
        const size_t length = strcspn(name, " ");
        if (strlen(key) == length && strncmp(name, key, length) == 0)
            return true;
        name += length;
    }
    return false;
}

KeyRequest key_request(KeyScope scope, const char *key) {
    for (size_t i = 0; i < key_binding_count; i++) {
        const Binding *binding = &key_bindings[i];
        if ((binding->scope == scope || binding->scope <= SCOPE_EVERYWHERE) &&
            key_is_among(key, binding->keys))
            return binding->request;
    }
    return REQUEST_NONE;
}
