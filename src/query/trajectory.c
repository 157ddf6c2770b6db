#include "query/trajectory.h"

#include "query/syntax/comparison.h"

/* `kind` is NOW or AT_END. */
static Query *query_of_formula(const Task *task, FormulaId id, QueryKind kind) {
    const Formula *formula = &task->formulas[id];
    if (formula->comparison)
        return query_of_atoms(task, kind, comparison_atoms(task, formula->comparison), 0);
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT) {
        Query *atom = query_atom(task, kind, true, formula->fact, 0);
        return formula->kind == FORMULA_FACT ? atom : query_not(atom);
    }
    VECTOR(Query *) children = {0};
    VECTOR_EACH (child, formula->children)
        VECTOR_PUSH(children, query_of_formula(task, *child, kind));
    Query *query = query_join(formula->kind == FORMULA_AND ? QUERY_AND : QUERY_OR, children.items,
                              children.count);
    free(children.items);
    return query;
}

static Query *both(Query *first, Query *second) {
    return query_join(QUERY_AND, (Query *[]){first, second}, 2);
}

/* That a formula holds in the middle of the step taken from this state, or here if it has none. */
static Query *query_midway(const Task *task, const TrajectoryConstraint *constraint,
                           size_t formula) {
    VECTOR(Query *) cases = {0}, others = {0};
    for (uint32_t i = 0; i < constraint->midway_count; i++) {
        const MidwayFormulas *midway = &constraint->midway[i];
        Query *step = query_atom(task, QUERY_NOW, false, midway->op, 0);
        VECTOR_PUSH(others, query_not(query_copy(step)));
        VECTOR_PUSH(cases,
                    both(step, query_of_formula(task, midway->formulas[formula], QUERY_NOW)));
    }
    VECTOR_PUSH(others, query_of_formula(task, constraint->formulas[formula], QUERY_NOW));
    VECTOR_PUSH(cases, query_join(QUERY_AND, others.items, others.count));
    Query *query = query_join(QUERY_OR, cases.items, cases.count);
    free(cases.items);
    free(others.items);
    return query;
}

static Query *query_of_constraint(const Task *task, const TrajectoryConstraint *constraint) {
    const TrajectoryKind kind = constraint->kind;
    Query *query = NEW(Query);
    *query = (Query){.kind = kind == TRAJECTORY_AT_END     ? QUERY_AND
                             : kind == TRAJECTORY_ALWAYS   ? QUERY_ALWAYS
                             : kind == TRAJECTORY_SOMETIME ? QUERY_SOMETIME
                                                           : QUERY_TRAJECTORY,
                     .trajectory = kind,
                     .text = mem_strdup(constraint->text)};
    const size_t formulas = query->kind == QUERY_TRAJECTORY ? 2 : 1;
    for (size_t i = 0; i < formulas; i++)
        VECTOR_PUSH(query->children,
                    query_of_formula(task, constraint->formulas[i],
                                     kind == TRAJECTORY_AT_END ? QUERY_AT_END : QUERY_NOW));
    for (size_t i = 0; constraint->midway_count && i < formulas; i++)
        VECTOR_PUSH(query->children, query_midway(task, constraint, i));
    if (formulas < query->children.count && query->kind != QUERY_TRAJECTORY) {
        query->children.items[0] =
            query_join(kind == TRAJECTORY_ALWAYS ? QUERY_AND : QUERY_OR, query->children.items, 2);
        query->children.count = 1;
    }
    return query;
}

Constraints trajectory_queries(const Task *task) {
    const Query **queries = NEW_ARRAY(const Query *, task->constraint_count);
    for (uint32_t i = 0; i < task->constraint_count; i++)
        queries[i] = query_of_constraint(task, &task->constraints[i]);
    return (Constraints){queries, task->constraint_count};
}

void trajectory_queries_free(Constraints *queries) {
    for (size_t i = 0; i < queries->count; i++)
        query_free((Query *)queries->items[i]);
    free((void *)queries->items);
    *queries = (Constraints){0};
}

bool trajectory_is_kept(const Task *task, const Plan *steps) {
    Constraints constraints = trajectory_queries(task);
    bool kept = true;
    VECTOR_EACH (query, constraints)
        kept = kept && query_holds(task, *query, steps);
    trajectory_queries_free(&constraints);
    return kept;
}

int trajectory_advance(TrajectoryKind kind, int phase, bool first, bool second) {
    enum { NOT_YET, HOLDING, OVER };
    if (phase < 0)
        return phase;
    if (kind == TRAJECTORY_AT_MOST_ONCE && first)
        return phase == OVER ? PHASE_BROKEN : HOLDING;
    if (kind == TRAJECTORY_AT_MOST_ONCE)
        return phase == NOT_YET ? NOT_YET : OVER;
    if (kind == TRAJECTORY_SOMETIME_BEFORE)
        return first ? PHASE_BROKEN : second ? PHASE_KEPT : 0;
    if (kind == TRAJECTORY_FIRST_AFTER)
        return !first ? second : phase ? PHASE_KEPT : PHASE_BROKEN;
    /* Phase 1 waits for the second formula. */
    return !second && (first || phase);
}

bool trajectory_accepts(TrajectoryKind kind, int phase) {
    return phase != PHASE_BROKEN && (kind != TRAJECTORY_SOMETIME_AFTER || phase == 0);
}
