/* `invariants`: the groups of facts that are proved to exclude each other. */
#include "command/handlers/checking/commands.h"

#include "command/call.h"
#include "command/render/page.h"
#include "explain/states/group_patterns.h"

static bool run_invariants(Call *call, Error *error) {
    const Invariants *invariants =
        analysis_invariants(portfolio_analysis(call->portfolio), call->budget, error);
    GroupPatterns patterns = {0};
    const bool done =
        invariants && group_patterns_find(call->task, invariants, call->budget, &patterns, error);
    json_t *groups = json_array();
    VECTOR_EACH (pattern, patterns) {
        json_t *atoms = json_array();
        VECTOR_EACH (atom, pattern->atoms)
            json_array_append_new(atoms, json_text(*atom));
        json_array_append_new(
            groups, json_pack("{sosbso*}", "atoms", atoms, "exactly_one",
                              pattern->strength == GROUP_EXACTLY_ONE, "one_at_rest",
                              pattern->strength == GROUP_ONE_AT_REST ? json_true() : NULL));
    }
    call_set(call, "groups", groups);
    group_patterns_free(&patterns);
    return done;
}

static void render_invariants(const json_t *result, Page *page) {
    const json_t *groups = array_at(result, "groups");
    page_line(page, json_array_size(groups)
                        ? "In every state that steps can reach:"
                        : "No group of facts that exclude each other was proved.");
    for (size_t i = 0; i < json_array_size(groups); i++) {
        const json_t *group = json_array_get(groups, i);
        page_run(page,
                 true_at(group, "exactly_one") ? "exactly one of"
                 : true_at(group, "one_at_rest")
                     ? "at most one, and exactly one while nothing runs, of"
                     : "at most one of",
                 array_at(group, "atoms"));
    }
    page_line(page,
              "More may hold. `assert invariant FORMULA` proves one, or shows how it breaks.");
}

const Command INVARIANTS_COMMAND = {
    .name = "invariants",
    .summary = "list groups of facts of which at most one is ever true",
    .help =
        "Each group is proved for all states that steps can reach. * stands for any object, and a "
        "group holds for each value of its variables, which are named after their types. A group "
        "that you expect and miss may point to a forgotten delete effect.",
    .takes = TAKES_SO_FAR,
    .generalises = true,
    .run = run_invariants,
    .render = render_invariants,
};
