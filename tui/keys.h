/* The keys of the navigator. A key stands for a named request, and nothing else knows which key
 * that is: the help page and the line of keys are made from the one table here. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    REQUEST_NONE,
    /* Moving */
    REQUEST_UP,
    REQUEST_DOWN,
    REQUEST_LEFT,
    REQUEST_RIGHT,
    REQUEST_PAGE_UP,
    REQUEST_PAGE_DOWN,
    REQUEST_FIRST,
    REQUEST_LAST,
    REQUEST_PANE_UP,
    REQUEST_PANE_DOWN,
    REQUEST_NEXT_VIEW,
    REQUEST_PREVIOUS_VIEW,
    REQUEST_VIEW, /* the key says which */
    /* Everywhere */
    REQUEST_FILTER,
    REQUEST_COMMAND,
    REQUEST_WHY,
    REQUEST_UNDO,
    REQUEST_REDO,
    REQUEST_LONGER,
    REQUEST_SHORTER,
    REQUEST_BEST,
    REQUEST_MAX_COST,
    REQUEST_COUNT,
    REQUEST_USES,
    REQUEST_SAVE,
    REQUEST_RELOAD,
    REQUEST_REPAIR,
    REQUEST_MOUSE,
    REQUEST_CANCEL,
    REQUEST_REDRAW,
    REQUEST_HELP,
    REQUEST_QUIT,
    /* In some views */
    REQUEST_REQUIRE,
    REQUEST_FORBID,
    REQUEST_EXACTLY,
    REQUEST_AT_LEAST,
    REQUEST_EARLIEST,
    REQUEST_DEADLINE,
    REQUEST_KIND,
    REQUEST_TIMED,
    REQUEST_MINIMAL,
    REQUEST_GROUP,
    REQUEST_FOLD,
    REQUEST_SORT,
    REQUEST_BEYOND,
    REQUEST_STEP,
    REQUEST_BACK,
    REQUEST_FORCED,
    REQUEST_COMPLETE,
    REQUEST_CHEAPEST,
    REQUEST_RANDOM,
    REQUEST_NEARLY,
    REQUEST_INSERT,
    REQUEST_EARLIER,
    REQUEST_LATER,
    REQUEST_MOVE_TO,
    REQUEST_WRITE,
    REQUEST_COMPARE,
    REQUEST_TYPE_STEP,
    REQUEST_REJECT,
    REQUEST_EDIT,
    REQUEST_APPLY,
    REQUEST_BUILD,
    REQUEST_STRETCH,
    REQUEST_DROP,
    REQUEST_RESET,
    REQUEST_OLDER,
    REQUEST_CONTINUE,
    REQUEST_REVISIT,
    REQUEST_ANSWER,
    REQUEST_HINT,
} KeyRequest;

/* Where a key applies. */
typedef enum {
    SCOPE_MOVING,
    SCOPE_EVERYWHERE,
    SCOPE_FACETS,
    SCOPE_BUILD,
    SCOPE_PLAN_STEP,
    SCOPE_NEARLY,
    SCOPE_TIMELINE,
    SCOPE_LANDMARKS,
    SCOPE_PLANS,
    SCOPE_MODEL,
    SCOPE_ROUTE,
    SCOPE_USES,
    SCOPE_PAGE,
    SCOPE_OFFER,
    SCOPE_LESSON,
    SCOPE_EXERCISE,
    SCOPE_COUNT,
} KeyScope;

typedef struct {
    KeyScope scope;
    KeyRequest request;
    const char *keys;  /* their names, separated by spaces: "Up k", "Ctrl-R" */
    const char *label; /* for the line of keys; NULL keeps it off that line */
    const char *help;
} Binding;

extern const Binding key_bindings[];
extern const size_t key_binding_count;

const char *key_scope_name(KeyScope scope);
/* `names` is as in a binding. */
bool key_is_among(const char *key, const char *names);
/* What the key asks for in that scope, or else everywhere. */
KeyRequest key_request(KeyScope scope, const char *key);
