#include "tui/keys.h"

#include "base/memory.h"

#include <string.h>

/* Within a scope, the keys that matter most come first: a narrow line of keys drops the last. */
const Binding key_bindings[] = {
    {SCOPE_MOVING, "Up k", REQUEST_UP, NULL, "the row above"},
    {SCOPE_MOVING, "Down j", REQUEST_DOWN, NULL, "the row below"},
    {SCOPE_MOVING, "Left h", REQUEST_LEFT, NULL, "the step before"},
    {SCOPE_MOVING, "Right l", REQUEST_RIGHT, NULL, "the step after"},
    {SCOPE_MOVING, "PgUp Ctrl-B", REQUEST_PAGE_UP, NULL, "a page up"},
    {SCOPE_MOVING, "PgDn Ctrl-F", REQUEST_PAGE_DOWN, NULL, "a page down"},
    {SCOPE_MOVING, "Home g", REQUEST_FIRST, NULL, "the first row"},
    {SCOPE_MOVING, "End G", REQUEST_LAST, NULL, "the last row"},
    {SCOPE_MOVING, "K", REQUEST_PANE_UP, NULL, "scroll the second pane up"},
    {SCOPE_MOVING, "J", REQUEST_PANE_DOWN, NULL, "scroll the second pane down"},
    {SCOPE_MOVING, "Tab", REQUEST_NEXT_VIEW, NULL, "the next view"},
    {SCOPE_MOVING, "Shift-Tab", REQUEST_PREVIOUS_VIEW, NULL, "the previous view"},
    {SCOPE_MOVING, "1 2 3 4 5 6 7", REQUEST_VIEW, NULL, "the view of that number"},

    {SCOPE_EVERYWHERE, "u", REQUEST_UNDO, "undo", "undo the last change of the route"},
    {SCOPE_EVERYWHERE, "w", REQUEST_WHY, "why",
     "explain the selected row, or why there is no plan"},
    {SCOPE_EVERYWHERE, "/", REQUEST_FILTER, "filter", "filter the rows as you type"},
    {SCOPE_EVERYWHERE, "+ =", REQUEST_LONGER, "longer", "a horizon one step longer"},
    {SCOPE_EVERYWHERE, "-", REQUEST_SHORTER, "shorter", "a horizon one step shorter"},
    {SCOPE_EVERYWHERE, ":", REQUEST_COMMAND, "command", "run any command; Tab completes"},
    {SCOPE_EVERYWHERE, "U Ctrl-R", REQUEST_REDO, "redo", "redo what was undone"},
    {SCOPE_EVERYWHERE, "S", REQUEST_SAVE, "save", "save the route to a file"},
    {SCOPE_EVERYWHERE, "c", REQUEST_COUNT, NULL, "the exact count; resumes work that was stopped"},
    {SCOPE_EVERYWHERE, "m", REQUEST_MOUSE, NULL, "switch the mouse on or off"},
    {SCOPE_EVERYWHERE, "Esc Ctrl-C", REQUEST_CANCEL, NULL, "clear the filter, or stop the work"},
    {SCOPE_EVERYWHERE, "Ctrl-L", REQUEST_REDRAW, NULL, "draw the screen afresh"},
    {SCOPE_EVERYWHERE, "? F1", REQUEST_HELP, "help", "these keys"},
    {SCOPE_EVERYWHERE, "q", REQUEST_QUIT, "quit", "close a page of text, or quit"},

    {SCOPE_FACETS, "r Enter", REQUEST_REQUIRE, "require", "keep the plans with the atom"},
    {SCOPE_FACETS, "f", REQUEST_FORBID, "forbid", "keep the plans without it"},
    {SCOPE_FACETS, "s", REQUEST_SORT, "sort", "sort by name, share, or significance either way"},
    {SCOPE_FACETS, "o", REQUEST_KIND, "facts", "operators or facts"},
    {SCOPE_FACETS, "t", REQUEST_TIMED, "timed", "with or without steps"},
    {SCOPE_FACETS, "b", REQUEST_GROUP, "by schema", "group by schema, or not"},
    {SCOPE_FACETS, "d", REQUEST_DETAIL, "detail", "hide or show the detail pane"},

    {SCOPE_BUILD, "Enter", REQUEST_STEP, "step", "take the selected step"},
    {SCOPE_BUILD, "Backspace", REQUEST_BACK, "back", "take the last step back"},
    {SCOPE_BUILD, "a", REQUEST_FORCED, "forced", "take all steps that leave no choice"},
    {SCOPE_BUILD, "e", REQUEST_COMPLETE, "finish", "finish the plan in the shortest way"},
    {SCOPE_BUILD, "x", REQUEST_RANDOM, "random", "finish the plan at random"},
    {SCOPE_BUILD, "W", REQUEST_WRITE, "write", "write the finished plan to a file"},

    {SCOPE_TIMELINE, "r Enter", REQUEST_REQUIRE, "require", "keep the plans with the cell"},
    {SCOPE_TIMELINE, "f", REQUEST_FORBID, "forbid", "keep the plans without it"},
    {SCOPE_TIMELINE, "o", REQUEST_KIND, "facts", "operators or facts"},
    {SCOPE_TIMELINE, "s", REQUEST_SORT, "sort", "sort by time or by name"},

    {SCOPE_LANDMARKS, "o", REQUEST_KIND, "kind", "operators and facts, or one of the two"},

    {SCOPE_PLANS, "x", REQUEST_RANDOM, "sample", "draw plans at random"},
    {SCOPE_PLANS, "e", REQUEST_COMPLETE, "shortest", "list plans, the shortest first"},
    {SCOPE_PLANS, "v", REQUEST_COMPARE, "compare", "compare the others with this plan, or stop"},
    {SCOPE_PLANS, "W", REQUEST_WRITE, "write", "write the plan to a file"},

    {SCOPE_MODEL, "e Enter", REQUEST_EDIT, "edit", "open $EDITOR at the place, then reload"},
    {SCOPE_MODEL, "R", REQUEST_RELOAD, "reload", "read the task's files again"},

    {SCOPE_ROUTE, "d Delete Backspace", REQUEST_DROP, "drop", "remove the selected entry"},
    {SCOPE_ROUTE, "X", REQUEST_RESET, "drop all", "remove every entry"},

    {SCOPE_LESSON, "Space >", REQUEST_CONTINUE, NULL, "the next page"},
    {SCOPE_LESSON, "<", REQUEST_REVISIT, NULL, "the page before"},
};
const size_t key_binding_count = COUNT_OF(key_bindings);

const char *key_scope_name(KeyScope scope) {
    static const char *const names[SCOPE_COUNT] = {
        [SCOPE_MOVING] = "Moving",     [SCOPE_EVERYWHERE] = "Everywhere",
        [SCOPE_FACETS] = "Facets",     [SCOPE_BUILD] = "Build",
        [SCOPE_TIMELINE] = "Timeline", [SCOPE_LANDMARKS] = "Landmarks",
        [SCOPE_PLANS] = "Plans",       [SCOPE_MODEL] = "Model",
        [SCOPE_ROUTE] = "Route",       [SCOPE_LESSON] = "In a lesson",
    };
    return names[scope];
}

static bool binds(const Binding *binding, const char *key) {
    for (const char *name = binding->keys; *name; name += strspn(name, " ")) {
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
        if ((binding->scope == scope || binding->scope <= SCOPE_EVERYWHERE) && binds(binding, key))
            return binding->request;
    }
    return REQUEST_NONE;
}
