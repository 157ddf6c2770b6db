/* Makes over-all conditions a part of the preconditions of the events that could break them: after
 * such an event, the condition holds or none of the actions that need it is running. */
#include "base/containers/digraph.h"
#include "read/ground/regression.h"

typedef struct {
    Grounder *grounder;
    IdVector conjuncts; /* the distinct ones of all over-all conditions */
    IdVector unneeded;  /* by those: that none of the actions that need it is running */
    /* From a literal that an event makes true, or past those a fluent that it changes. */
    ArcVector arcs;
    Digraph threatened;
    uint32_t *met; /* by formula: the last conjunct in which it was, plus one */
} Guards;

void note_invariant(Grounder *grounder, FactId running, FormulaId formula) {
    const FormulaPool *pool = &grounder->builder.pool;
    const bool splits =
        formula >= pool_first_junction(pool) && pool_kind(pool, formula) == FORMULA_AND;
    const IdList conjuncts = splits ? pool_children(pool, formula) : (IdList){&formula, 1};
    VECTOR_EACH (conjunct, conjuncts)
        if (*conjunct != FORMULA_TRUE)
            VECTOR_PUSH(grounder->events.invariants, (Invariant){*conjunct, running});
}

static uint32_t fluent_node(const Guards *guards, FluentId fluent) {
    return pool_first_junction(&guards->grounder->builder.pool) + fluent;
}

static void watch_quantity(Guards *guards, const Quantity *quantity, uint32_t conjunct) {
    if (quantity->kind == QUANTITY_FLUENT)
        VECTOR_PUSH(guards->arcs, (Arc){fluent_node(guards, quantity->fluent), conjunct});
    if (quantity->left) {
        watch_quantity(guards, quantity->left, conjunct);
        watch_quantity(guards, quantity->right, conjunct);
    }
}

/* Notes what can make the formula false. Inside the rule of a derived fact, any change may. */
static void watch(Guards *guards, FormulaId formula, uint32_t conjunct, bool in_rule) {
    const TaskBuilder *builder = &guards->grounder->builder;
    const FormulaPool *pool = &builder->pool;
    if (formula <= FORMULA_FALSE || (in_rule && guards->met[formula] == conjunct + 1))
        return;
    guards->met[formula] = in_rule ? conjunct + 1 : guards->met[formula];
    ticks_add(10);
    if (formula < pool_first_junction(pool)) {
        const DraftFact *fact = &builder->facts.items[literal_fact(formula)];
        if (fact->derived)
            watch(guards, fact->rule, conjunct, true);
        VECTOR_PUSH(guards->arcs, (Arc){literal_opposite(formula), conjunct});
        if (in_rule)
            VECTOR_PUSH(guards->arcs, (Arc){formula, conjunct});
    } else if (pool_is_comparison(pool, formula)) {
        const Comparison *comparison =
            intern_key(&builder->quantities.comparisons, pool_comparison_number(pool, formula));
        watch_quantity(guards, comparison->left, conjunct);
        watch_quantity(guards, comparison->right, conjunct);
    } else {
        const IdList children = pool_children(pool, formula);
        VECTOR_EACH (child, children)
            watch(guards, *child, conjunct, in_rule);
    }
}

static int compare_invariants(const void *left, const void *right) {
    const Invariant *a = left, *b = right;
    return a->conjunct != b->conjunct ? (a->conjunct < b->conjunct ? -1 : 1)
                                      : (a->running > b->running) - (a->running < b->running);
}

static void make_guards(Guards *guards) {
    Grounder *grounder = guards->grounder;
    FormulaPool *pool = &grounder->builder.pool;
    Invariant *invariants = grounder->events.invariants.items;
    const size_t count = grounder->events.invariants.count;
    qsort(invariants, count, sizeof *invariants, compare_invariants);
    for (size_t i = 0; i < count && diagnostics_going(grounder->log);) {
        const FormulaId conjunct = invariants[i].conjunct;
        const uint32_t number = (uint32_t)guards->conjuncts.count;
        for (; i < count && invariants[i].conjunct == conjunct; i++) {
            pool_push(pool, literal_of(invariants[i].running, false));
            VECTOR_PUSH(guards->arcs, (Arc){literal_of(invariants[i].running, true), number});
        }
        VECTOR_PUSH(guards->conjuncts, conjunct);
        VECTOR_PUSH(guards->unneeded, pool_combine(pool, FORMULA_AND, 0));
        watch(guards, conjunct, number, false);
    }
    guards->threatened = digraph_take(
        fluent_node(guards, (FluentId)grounder->builder.quantities.initial.count), &guards->arcs);
}

static void add_threatened(const Guards *guards, uint32_t node, IdVector *found) {
    for (size_t i = guards->threatened.starts[node]; i < guards->threatened.starts[node + 1]; i++)
        VECTOR_PUSH(*found, guards->threatened.targets[i]);
}

/* Whether the operator surely leaves an action running that needs the conjunct. */
static bool is_start_of(const Guards *guards, const DraftOperator *op, uint32_t number) {
    const Quantity *event = op->numbers->event;
    if (event->event != EVENT_START)
        return false;
    const uint32_t node = literal_of((FactId)rational_whole(event->number), true);
    for (size_t i = guards->threatened.starts[node]; i < guards->threatened.starts[node + 1]; i++)
        if (guards->threatened.targets[i] == number)
            return event->right->kind == QUANTITY_NUMBER;
    return false;
}

static void guard_operator(const Guards *guards, const DraftOperator *op, Regression *regression) {
    Grounder *grounder = guards->grounder;
    TaskBuilder *builder = &grounder->builder;
    FormulaPool *pool = &builder->pool;
    const Updates updates = {(Update *)op->numbers->updates, op->numbers->update_count, 0};
    const uint32_t end = op->first_effect + op->effect_count;
    IdVector found = {0};
    for (uint32_t i = op->first_effect; i < end; i++)
        VECTOR_EACH (literal, builder->effects.items[i].changes)
            add_threatened(guards, *literal, &found);
    VECTOR_EACH (update, updates)
        add_threatened(guards, fluent_node(guards, update->fluent), &found);
    ids_sort_unique(&found);
    regression_begin(regression, op->first_effect, end, &updates, NULL);
    VECTOR_EACH (number, found) {
        const FormulaId kept = regress_formula(regression, guards->conjuncts.items[*number]);
        const FormulaId unneeded = guards->unneeded.items[*number];
        if (kept == FORMULA_TRUE || is_start_of(guards, op, *number)) {
            *number = kept;
            continue;
        }
        if (unneeded >= pool_first_junction(pool))
            grounder->instance_count += pool_children(pool, unneeded).count;
        *number = pool_or(pool, kept, regress_formula(regression, unneeded));
    }
    IdList *precondition = &builder->effects.items[op->first_effect].condition;
    VECTOR_APPEND(pool->stack, *precondition);
    VECTOR_APPEND(pool->stack, found);
    static const FormulaId NEVER = FORMULA_FALSE;
    if (!builder_take_condition(builder, 0, precondition))
        *precondition = (IdList){&NEVER, 1};
    VECTOR_FREE(found);
}

void guard_invariants(Grounder *grounder) {
    if (!grounder->events.invariants.count)
        return;
    TaskBuilder *builder = &grounder->builder;
    Guards guards = {grounder, .met = NEW_ARRAY(uint32_t, pool_size(&builder->pool))};
    make_guards(&guards);
    Regression regression = {0};
    VECTOR_EACH (op, builder->operators) {
        const Action *action = &grounder->model->actions.items[op->action];
        if (!count_instance(grounder, NULL, action->name, action->place) ||
            !diagnostics_going(grounder->log))
            break;
        if (regression.action != action) {
            regression_free(&regression);
            regression = regression_new(grounder, action, true);
        }
        guard_operator(&guards, op, &regression);
    }
    regression_free(&regression);
    digraph_free(&guards.threatened);
    VECTOR_FREE(guards.conjuncts);
    VECTOR_FREE(guards.unneeded);
    free(guards.met);
}
