#include "task/time/footprint.h"

#include "base/ticks.h"
#include "task/quantity.h"
#include "task/state.h"
#include "task/time/event.h"

Footprint footprint_new(const Task *task) {
    const Footprint footprint = {
        .task = task,
        .uses = NEW_ARRAY(uint8_t, (size_t)task->fact_count + task->fluent_count),
        .rules = NEW_ARRAY(uint32_t, task->rule_count),
        .is_read = bitset_new(task->formula_count)};
    for (uint32_t i = 0; i < task->rule_count; i++)
        footprint.rules[task->rules[i].head - task->basic_fact_count] = i;
    return footprint;
}

void footprint_free(Footprint *footprint) {
    VECTOR_FREE(footprint->variables);
    VECTOR_FREE(footprint->formulas);
    free(footprint->uses);
    free(footprint->rules);
    free(footprint->is_read);
}

static void read_condition(Footprint *footprint, const Condition *condition);
static void read_formula(Footprint *footprint, FormulaId id);

static void use(Footprint *footprint, uint32_t variable, uint8_t way) {
    const Task *task = footprint->task;
    const bool is_new = !footprint->uses[variable];
    footprint->uses[variable] |= way;
    if (is_new)
        VECTOR_PUSH(footprint->variables, variable);
    if (is_new && variable >= task->basic_fact_count && variable < task->fact_count)
        read_condition(footprint,
                       &task->rules[footprint->rules[variable - task->basic_fact_count]].body);
}

static void use_facts(Footprint *footprint, IdList facts, uint8_t way) {
    VECTOR_EACH (fact, facts)
        use(footprint, *fact, way);
}

static void read_quantity(Footprint *footprint, const Quantity *quantity) {
    if (quantity->kind == QUANTITY_FLUENT && !fluent_is_internal(footprint->task, quantity->fluent))
        use(footprint, footprint->task->fact_count + quantity->fluent, USE_READ);
    if (quantity->kind == QUANTITY_IF)
        read_formula(footprint, quantity->condition);
    if (quantity->left) {
        read_quantity(footprint, quantity->left);
        read_quantity(footprint, quantity->right);
    }
}

static void read_formula(Footprint *footprint, FormulaId id) {
    const Formula *formula = &footprint->task->formulas[id];
    if (bitset_has(footprint->is_read, id))
        return;
    bitset_add(footprint->is_read, id);
    VECTOR_PUSH(footprint->formulas, id);
    if (formula->comparison) {
        read_quantity(footprint, formula->comparison->left);
        read_quantity(footprint, formula->comparison->right);
    }
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        use(footprint, formula->fact, USE_READ);
    VECTOR_EACH (child, formula->children)
        read_formula(footprint, *child);
}

static void read_condition(Footprint *footprint, const Condition *condition) {
    use_facts(footprint, condition->positive, USE_READ);
    use_facts(footprint, condition->negative, USE_READ);
    read_formula(footprint, condition->rest);
}

/* Reads the fluent's new value, and tells what taking it does to the fluent. */
static uint8_t read_update(Footprint *footprint, FluentId fluent, const Quantity *value,
                           const Word *state) {
    if (value->kind == QUANTITY_FLUENT && value->fluent == fluent)
        return 0;
    if (value->kind == QUANTITY_IF) {
        read_formula(footprint, value->condition);
        const bool holds = formula_holds(footprint->task, value->condition, state);
        return read_update(footprint, fluent, holds ? value->left : value->right, state);
    }
    if (value->kind == QUANTITY_ARITHMETIC && value->operation <= ARITHMETIC_SUBTRACT) {
        read_quantity(footprint, value->right);
        return USE_ADD | read_update(footprint, fluent, value->left, state);
    }
    read_quantity(footprint, value);
    return USE_ALL;
}

void footprint_take(Footprint *footprint, OperatorId id, const Word *state) {
    const Task *task = footprint->task;
    const Operator *op = &task->operators[id];
    while (footprint->variables.count)
        footprint->uses[VECTOR_POP(footprint->variables)] = 0;
    while (footprint->formulas.count)
        bitset_remove(footprint->is_read, VECTOR_POP(footprint->formulas));
    read_condition(footprint, &op->precondition);
    use_facts(footprint, op->adds, USE_ADD);
    use_facts(footprint, op->deletes, USE_DELETE);
    for (uint32_t i = 0; i < op->effect_count; i++) {
        read_condition(footprint, &op->effects[i].condition);
        if (condition_holds(task, &op->effects[i].condition, state)) {
            use_facts(footprint, op->effects[i].adds, USE_ADD);
            use_facts(footprint, op->effects[i].deletes, USE_DELETE);
        }
    }
    for (uint32_t i = 0; i < op->update_count; i++) {
        const Update *update = &op->updates[i];
        const uint8_t way = read_update(footprint, update->fluent, update->value, state);
        if (way && !fluent_is_internal(task, update->fluent))
            use(footprint, task->fact_count + update->fluent, way);
    }
    if (op->varying_cost)
        read_quantity(footprint, op->varying_cost);
    ticks_add(30 + 6 * (footprint->variables.count + footprint->formulas.count));
}
