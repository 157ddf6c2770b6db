#include "sat/encode/relaxed_task.h"

enum { FIRST_FACT_NODE = NODE_GOAL + 1 };

static uint32_t fact_node(FactId fact, bool value) {
    return FIRST_FACT_NODE + 2 * fact + value;
}

static uint32_t formula_node(const Task *task, FormulaId formula) {
    return fact_node(task->fact_count, false) + formula;
}

static void need(RelaxedTask *relaxed, uint32_t node) {
    VECTOR_PUSH(relaxed->needs.ids, node);
}

static void reach(RelaxedTask *relaxed, uint32_t node) {
    VECTOR_PUSH(relaxed->reaches.ids, node);
}

/* Makes an action of what has been needed and reached since the last one. */
static void close_action(RelaxedTask *relaxed, OperatorId owner) {
    if (relaxed->needs.ids.count == VECTOR_LAST(relaxed->needs.starts))
        need(relaxed, NODE_START);
    VECTOR_PUSH(relaxed->needs.starts, (uint32_t)relaxed->needs.ids.count);
    VECTOR_PUSH(relaxed->reaches.starts, (uint32_t)relaxed->reaches.ids.count);
    VECTOR_PUSH(relaxed->owners, owner);
}

static void close_free_action(RelaxedTask *relaxed, uint32_t reached) {
    reach(relaxed, reached);
    close_action(relaxed, NO_ID);
}

static void need_condition(RelaxedTask *relaxed, const Task *task, const Condition *condition) {
    VECTOR_EACH (fact, condition->positive)
        need(relaxed, fact_node(*fact, true));
    VECTOR_EACH (fact, condition->negative)
        need(relaxed, fact_node(*fact, false));
    if (condition->rest != FORMULA_TRUE)
        need(relaxed, formula_node(task, condition->rest));
}

static void close_effect(RelaxedTask *relaxed, OperatorId owner, IdList adds, IdList deletes) {
    VECTOR_EACH (fact, adds)
        reach(relaxed, fact_node(*fact, true));
    VECTOR_EACH (fact, deletes)
        reach(relaxed, fact_node(*fact, false));
    close_action(relaxed, owner);
}

static void add_operator(RelaxedTask *relaxed, const Task *task, OperatorId id) {
    const Operator *op = &task->operators[id];
    need_condition(relaxed, task, &op->precondition);
    close_effect(relaxed, id, op->adds, op->deletes);
    if (!op->effect_count)
        return;
    const uint32_t applicable = relaxed->node_count++;
    need_condition(relaxed, task, &op->precondition);
    close_free_action(relaxed, applicable);
    for (const Effect *effect = op->effects; effect < op->effects + op->effect_count; effect++) {
        need(relaxed, applicable);
        need_condition(relaxed, task, &effect->condition);
        close_effect(relaxed, id, effect->adds, effect->deletes);
    }
}

static void add_formula(RelaxedTask *relaxed, const Task *task, FormulaId id) {
    const Formula *formula = &task->formulas[id];
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        need(relaxed, fact_node(formula->fact, formula->kind == FORMULA_FACT));
    VECTOR_EACH (child, formula->children) {
        need(relaxed, formula_node(task, *child));
        if (formula->kind == FORMULA_OR)
            close_free_action(relaxed, formula_node(task, id));
    }
    if (formula->kind != FORMULA_OR)
        close_free_action(relaxed, formula_node(task, id));
}

static void add_initial_state(RelaxedTask *relaxed, const Task *task) {
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        const bool value = bitset_has(task->initial_state, fact);
        reach(relaxed, fact_node(fact, value));
        /* No action makes a derived fact false, so that must come for free. */
        if (value && fact >= task->basic_fact_count)
            reach(relaxed, fact_node(fact, false));
    }
    close_action(relaxed, NO_ID);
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

RelaxedTask *relaxed_task_new(const Task *task, const Word *useless) {
    RelaxedTask *relaxed = NEW(RelaxedTask);
    relaxed->node_count = formula_node(task, task->formula_count);
    VECTOR_PUSH(relaxed->needs.starts, 0);
    VECTOR_PUSH(relaxed->reaches.starts, 0);
    add_initial_state(relaxed, task);
    for (FormulaId id = 0; id < task->formula_count; id++)
        add_formula(relaxed, task, id);
    for (const Rule *rule = task->rules; rule < task->rules + task->rule_count; rule++) {
        need_condition(relaxed, task, &rule->body);
        close_free_action(relaxed, fact_node(rule->head, true));
    }
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (!useless || !bitset_has(useless, id))
            add_operator(relaxed, task, id);
    need_condition(relaxed, task, &task->goal);
    close_free_action(relaxed, NODE_GOAL);
    relaxed->consumers = transposed(&relaxed->needs, relaxed->node_count);
    relaxed->achievers = transposed(&relaxed->reaches, relaxed->node_count);
    return relaxed;
}

void relaxed_task_free(RelaxedTask *relaxed) {
    if (!relaxed)
        return;
    ListTable *tables[] = {&relaxed->needs, &relaxed->reaches, &relaxed->consumers,
                           &relaxed->achievers};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        VECTOR_FREE(tables[i]->starts);
        VECTOR_FREE(tables[i]->ids);
    }
    VECTOR_FREE(relaxed->owners);
    free(relaxed);
}
