#include "sat/relaxation.h"

enum { FIRST_FACT_NODE = NODE_GOAL + 1 };

static uint32_t fact_node(FactId fact, bool value) {
    return FIRST_FACT_NODE + 2 * fact + value;
}

static uint32_t formula_node(const Task *task, FormulaId formula) {
    return fact_node(task->fact_count, false) + formula;
}

static void need(Relaxation *relaxation, uint32_t node) {
    VECTOR_PUSH(relaxation->needs.ids, node);
}

static void reach(Relaxation *relaxation, uint32_t node) {
    VECTOR_PUSH(relaxation->reaches.ids, node);
}

/* Makes an action of what has been needed and reached since the last one. */
static void close_action(Relaxation *relaxation, OperatorId owner) {
    if (relaxation->needs.ids.count == VECTOR_LAST(relaxation->needs.starts))
        need(relaxation, NODE_START);
    VECTOR_PUSH(relaxation->needs.starts, (uint32_t)relaxation->needs.ids.count);
    VECTOR_PUSH(relaxation->reaches.starts, (uint32_t)relaxation->reaches.ids.count);
    VECTOR_PUSH(relaxation->owners, owner);
}

static void close_free_action(Relaxation *relaxation, uint32_t reached) {
    reach(relaxation, reached);
    close_action(relaxation, NO_ID);
}

static void need_condition(Relaxation *relaxation, const Task *task, const Condition *condition) {
    VECTOR_EACH (fact, condition->positive)
        need(relaxation, fact_node(*fact, true));
    VECTOR_EACH (fact, condition->negative)
        need(relaxation, fact_node(*fact, false));
    if (condition->rest != FORMULA_TRUE)
        need(relaxation, formula_node(task, condition->rest));
}

static void close_effect(Relaxation *relaxation, OperatorId owner, IdList adds, IdList deletes) {
    VECTOR_EACH (fact, adds)
        reach(relaxation, fact_node(*fact, true));
    VECTOR_EACH (fact, deletes)
        reach(relaxation, fact_node(*fact, false));
    close_action(relaxation, owner);
}

static void add_operator(Relaxation *relaxation, const Task *task, OperatorId id) {
    const Operator *op = &task->operators[id];
    need_condition(relaxation, task, &op->precondition);
    close_effect(relaxation, id, op->adds, op->deletes);
    if (!op->effect_count)
        return;
    const uint32_t applicable = relaxation->node_count++;
    need_condition(relaxation, task, &op->precondition);
    close_free_action(relaxation, applicable);
    for (const Effect *effect = op->effects; effect < op->effects + op->effect_count; effect++) {
        need(relaxation, applicable);
        need_condition(relaxation, task, &effect->condition);
        close_effect(relaxation, id, effect->adds, effect->deletes);
    }
}

static void add_formula(Relaxation *relaxation, const Task *task, FormulaId id) {
    const Formula *formula = &task->formulas[id];
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        need(relaxation, fact_node(formula->fact, formula->kind == FORMULA_FACT));
    VECTOR_EACH (child, formula->children) {
        need(relaxation, formula_node(task, *child));
        if (formula->kind == FORMULA_OR)
            close_free_action(relaxation, formula_node(task, id));
    }
    if (formula->kind != FORMULA_OR)
        close_free_action(relaxation, formula_node(task, id));
}

static void add_initial_state(Relaxation *relaxation, const Task *task) {
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const bool value = bitset_has(task->initial_state, fact);
        reach(relaxation, fact_node(fact, value));
        /* No action makes a derived fact false, so that must come for free. */
        if (value && fact >= task->basic_fact_count)
            reach(relaxation, fact_node(fact, false));
    }
    close_action(relaxation, NO_ID);
}

/* For each id below `id_count`, the keys that list it. */
static ListTable transposed(const ListTable *table, uint32_t id_count) {
    ListTable result = {
        .starts = {NEW_ARRAY(uint32_t, id_count + 1), id_count + 1, id_count + 1},
        .ids = {NEW_ARRAY(uint32_t, table->ids.count), table->ids.count, table->ids.count},
    };
    VECTOR_EACH (id, table->ids)
        result.starts.items[*id]++;
    for (uint32_t id = 0; id < id_count; id++)
        result.starts.items[id + 1] += result.starts.items[id];
    for (uint32_t key = (uint32_t)table->starts.count - 1; key-- > 0;) {
        const IdList ids = list_at(table, key);
        VECTOR_EACH (id, ids)
            result.ids.items[--result.starts.items[*id]] = key;
    }
    return result;
}

Relaxation *relaxation_new(const Task *task, const Word *useless) {
    Relaxation *relaxation = NEW(Relaxation);
    relaxation->node_count = formula_node(task, task->formula_count);
    VECTOR_PUSH(relaxation->needs.starts, 0);
    VECTOR_PUSH(relaxation->reaches.starts, 0);
    add_initial_state(relaxation, task);
    for (FormulaId id = 0; id < task->formula_count; id++)
        add_formula(relaxation, task, id);
    for (const Rule *rule = task->rules; rule < task->rules + task->rule_count; rule++) {
        need_condition(relaxation, task, &rule->body);
        close_free_action(relaxation, fact_node(rule->head, true));
    }
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (!useless || !bitset_has(useless, id))
            add_operator(relaxation, task, id);
    need_condition(relaxation, task, &task->goal);
    close_free_action(relaxation, NODE_GOAL);
    relaxation->consumers = transposed(&relaxation->needs, relaxation->node_count);
    relaxation->achievers = transposed(&relaxation->reaches, relaxation->node_count);
    return relaxation;
}

void relaxation_free(Relaxation *relaxation) {
    if (!relaxation)
        return;
    ListTable *tables[] = {&relaxation->needs, &relaxation->reaches, &relaxation->consumers,
                           &relaxation->achievers};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        VECTOR_FREE(tables[i]->starts);
        VECTOR_FREE(tables[i]->ids);
    }
    VECTOR_FREE(relaxation->owners);
    free(relaxation);
}
