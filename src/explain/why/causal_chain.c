#include "explain/why/causal_chain.h"

#include "explain/plans/links.h"

typedef struct {
    const Inquiry *inquiry;
    const Plan *plan;
    const Deordering *order;
    const IdVector *goals;
    /* By step: the link that starts its shortest path to one of the goals, and that path's length.
     */
    const CausalLink **onward;
    uint32_t *distances;
} LinkPaths;

/* The one of the goals that the link serves, or NO_ID. A lone formula is served by any. */
static uint32_t goal_served(const LinkPaths *paths, const CausalLink *link) {
    const Task *task = paths->inquiry->task;
    uint32_t formula = NO_ID;
    VECTOR_EACH (part, *paths->goals) {
        const Condition *goal = &task->goal_parts[*part].condition;
        const IdList facts = link->negated ? goal->negative : goal->positive;
        if (ids_find(facts.items, facts.count, link->fact) != SIZE_MAX)
            return *part;
        if (goal->rest != FORMULA_TRUE ||
            (goal->positive.count > 0 && VECTOR_LAST(goal->positive) >= task->basic_fact_count))
            formula = *part;
    }
    return task->goal_part_count == 1 ? formula : NO_ID;
}

/* The links from here to the goal, this one included; 0 if it leads to none of the goals. */
static uint32_t path_length(const LinkPaths *paths, const CausalLink *link) {
    if (link->to > paths->plan->count)
        return goal_served(paths, link) != NO_ID;
    return paths->onward[link->to] ? paths->distances[link->to] + 1 : 0;
}

static bool starts_at(const LinkPaths *paths, const CausalLink *link, const AtomSet *atoms) {
    if (atoms->facts ? link->negated : link->from == 0)
        return false;
    const uint32_t id = atoms->facts ? link->fact : paths->plan->items[link->from - 1];
    return ids_find(atoms->ids.items, atoms->ids.count, id) != SIZE_MAX;
}

static const CausalLink *find_path(LinkPaths *paths, const AtomSet *atoms) {
    const CausalLink *first = NULL;
    for (size_t i = paths->order->links.count; i-- > 0;) {
        const CausalLink *link = &paths->order->links.items[i];
        const uint32_t length = path_length(paths, link);
        if (length == 0)
            continue;
        if (!paths->onward[link->from] || length <= paths->distances[link->from]) {
            paths->onward[link->from] = link;
            paths->distances[link->from] = length;
        }
        if (starts_at(paths, link, atoms) && (!first || length <= path_length(paths, first)))
            first = link;
    }
    return first;
}

static void add_link(const LinkPaths *paths, const CausalLink *link, Remarks *chain) {
    const Inquiry *inquiry = paths->inquiry;
    const Operator *operators = inquiry->task->operators;
    const bool last = link->to > paths->plan->count;
    const AtomName *user = last ? NULL : &operators[paths->plan->items[link->to - 1]].name;
    remarks_add(chain,
                user ? inquiry_action_place(inquiry, user->symbol)
                     : inquiry_goal_place(inquiry, goal_served(paths, link)),
                "%s gives %s%s%s, which %s needs",
                link->from ? operators[paths->plan->items[link->from - 1]].name.text : "the start",
                link->negated ? "(not " : "", inquiry->task->facts[link->fact].text,
                link->negated ? ")" : "", user ? user->text : "the goal");
}

bool explain_purpose(Inquiry *inquiry, PlanScope scope, const AtomSet *atoms,
                     Explanation *explanation, Error *error) {
    Existence witness = {0};
    Deordering order = {0};
    bool first;
    const bool finished =
        portfolio_witness(inquiry->portfolio, scope, inquiry->budget, &witness, &first, error) &&
        deorder(inquiry->task, &witness.plan, inquiry->budget, &order, error);
    const size_t steps = witness.plan.count;
    LinkPaths paths = {inquiry,
                       &witness.plan,
                       &order,
                       &explanation->goals,
                       NEW_ARRAY(const CausalLink *, steps + 1),
                       NEW_ARRAY(uint32_t, steps + 1)};
    const CausalLink *link = finished ? find_path(&paths, atoms) : NULL;
    if (link)
        explanation_detail(explanation, "One plan shows what it is for:");
    for (; link; link = link->to > steps ? NULL : paths.onward[link->to])
        add_link(&paths, link, &explanation->chain);
    free(paths.onward);
    free(paths.distances);
    deordering_free(&order);
    existence_free(&witness);
    return finished;
}
