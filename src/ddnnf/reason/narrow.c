/* Narrowing a set by the conjuncts of a scope. Any queries will do, but those in normal form are
 * quickest. */
#include "ddnnf/reason/symmetry/views.h"
#include "ddnnf/variety/variety.h"
#include "query/normal_scope.h"

/* Constraints are applied in this order, so that those which can only remove edges shrink the
 * graph before the others multiply it. */
typedef enum {
    STAGE_LENGTH,
    STAGE_MASK,
    STAGE_STEP,
    STAGE_PATH,
    STAGE_MIXED,
    STAGE_COST,
    STAGE_LOOPS
} Stage;

typedef struct {
    const Query *query;
    bool negated;
    Stage stage;
    size_t position;
} Conjunct;

typedef VECTOR(Conjunct) Conjuncts;

static Stage stage_of(const Query *query, bool negated) {
    switch (query->kind) {
    case QUERY_LENGTH:
        return STAGE_LENGTH;
    case QUERY_OCCURS:
    case QUERY_SOMETIME:
        return negated ? STAGE_MASK : STAGE_PATH;
    case QUERY_ALWAYS:
        return negated ? STAGE_PATH : STAGE_MASK;
    case QUERY_GOAL_PART:
        return STAGE_MASK;
    case QUERY_AT_END:
        return query->atoms.facts ? STAGE_MASK : STAGE_PATH;
    case QUERY_AT_STEP:
    case QUERY_IN_RANGE:
        return STAGE_STEP;
    case QUERY_BEFORE:
        return STAGE_PATH;
    case QUERY_COST:
    case QUERY_MAKESPAN:
    case QUERY_USES:
        return STAGE_COST;
    case QUERY_LOOPLESS:
        return STAGE_LOOPS;
    default:
        return STAGE_MIXED;
    }
}

static int compare_conjuncts(const void *left, const void *right) {
    const Conjunct *a = left, *b = right;
    if (a->stage != b->stage)
        return a->stage < b->stage ? -1 : 1;
    if (a->query->step != b->query->step)
        return a->query->step < b->query->step ? -1 : 1;
    return a->position < b->position ? -1 : 1;
}

/* Whether it asks for a step that all plans take. That shows in one layer, where a product would
 * pass over the whole graph for each step of a long route. */
static bool is_forced_step(const PlanSet *set, const Conjunct *conjunct) {
    const Query *query = conjunct->query;
    const Circuit *graph = set->graph;
    if (query->kind != QUERY_AT_STEP || query->atoms.facts || conjunct->negated || !query->step ||
        query->step > graph->to_goal[0] || !planset_has_real_labels(set))
        return false;
    LIVE_EACH (node, graph, query->step - 1)
        EDGES_EACH (edge, graph, node)
            if (circuit_in_time(graph, edge->target, query->step) &&
                !atom_set_holds(&query->atoms, NULL, edge->label))
                return false;
    return true;
}

/* NULL, after a failure, changes nothing. */
static void replace_set(PlanSet **set, PlanSet *narrower) {
    if (!narrower)
        return;
    planset_free(*set);
    *set = narrower;
}

static void apply_conjuncts(PlanSet **set, const Conjuncts *conjuncts, Work *work) {
    int64_t limit = (*set)->graph->limit;
    /* A lower limit is far cheaper than a step counter. */
    VECTOR_EACH (conjunct, *conjuncts)
        if (conjunct->query->kind == QUERY_LENGTH && !conjunct->negated &&
            conjunct->query->high >= 0 && conjunct->query->high < limit)
            limit = conjunct->query->high;
    if (limit < (*set)->graph->limit && !planset_is_empty(*set))
        replace_set(set, planset_shorten(*set, (uint32_t)limit, work));
    for (size_t i = 0; i < conjuncts->count && !planset_is_empty(*set) && !work->failed; i++) {
        const Conjunct *conjunct = &conjuncts->items[i];
        if (is_forced_step(*set, conjunct))
            continue;
        budget_report(work->budget, "applying constraint %zu of %zu to %zu edges", i + 1,
                      conjuncts->count, (*set)->graph->edge_count);
        PlanSet *narrower = NULL;
        if (conjunct->stage != STAGE_LOOPS)
            narrower = planset_restrict(*set, conjunct->query, conjunct->negated, work);
        else
            work_note(work, planset_of_variety(*set, VARIETY_LOOPLESS, work->budget, &narrower,
                                               work->error));
        replace_set(set, narrower);
    }
}

bool planset_narrow(PlanSet *set, Constraints constraints, Budget *budget, PlanSet **narrowed,
                    Error *error) {
    Work work = {.budget = budget, .error = error};
    Conjuncts conjuncts = {0};
    VECTOR_EACH (query, constraints) {
        const SignedQuery part = query_signed(*query, false);
        if (part.query->kind == QUERY_COST && !part.negated && part.query->low <= 0 &&
            set->graph->costs_below && set->graph->costs_below - 1 <= part.query->high)
            continue;
        VECTOR_PUSH(conjuncts, (Conjunct){part.query, part.negated,
                                          stage_of(part.query, part.negated), conjuncts.count});
    }
    if (conjuncts.count) {
        qsort(conjuncts.items, conjuncts.count, sizeof *conjuncts.items, compare_conjuncts);
        set = planset_unfolded_if_small(set, &work);
    }
    set->references++;
    apply_conjuncts(&set, &conjuncts, &work);
    free(conjuncts.items);
    *narrowed = work.failed ? NULL : set;
    if (work.failed)
        planset_free(set);
    return !work.failed;
}

bool planset_new(const Circuit *circuit, Constraints constraints, Budget *budget, PlanSet **set,
                 Error *error) {
    PlanSet *all = planset_over(circuit, &(Work){.budget = budget, .error = error});
    *set = NULL;
    const bool ok = all && planset_narrow(all, constraints, budget, set, error);
    planset_free(all);
    return ok;
}
