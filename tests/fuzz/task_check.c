#include "harness.h"
#include "query/syntax/formula_text.h"
#include "query/trajectory.h"
#include "task/plan_text.h"
#include "task/size_limits.h"
#include "task/state.h"
#include "task/time/event.h"

#include <string.h>

static void check_facts(IdList facts, uint32_t limit) {
    for (uint32_t i = 0; i < facts.count; i++)
        assert(facts.items[i] < limit && (i == 0 || facts.items[i - 1] < facts.items[i]));
}

static void check_disjoint(IdList a, IdList b, uint32_t limit) {
    check_facts(a, limit);
    check_facts(b, limit);
    VECTOR_EACH (fact, a)
        assert(ids_find(b.items, b.count, *fact) == SIZE_MAX);
}

static void check_condition(const Task *task, const Condition *condition) {
    check_disjoint(condition->positive, condition->negative, task->fact_count);
    assert(condition->rest < task->formula_count);
}

static void check_name(const Task *task, const char *prefix, const AtomName *name,
                       const Symbol *symbols) {
    Text text = {0};
    text_printf(&text, "%s(%s", prefix, symbols[name->symbol].name);
    assert(name->arguments.count == symbols[name->symbol].parameter_types.count);
    VECTOR_EACH (object, name->arguments)
        text_printf(&text, " %s", task->vocabulary->objects[*object]);
    text_append(&text, ")");
    assert(strcmp(text.items, name->text) == 0);
    check_safe(name->text);
    text_free(&text);
}

static void check_formulas(const Task *task) {
    for (FormulaId id = FORMULA_FALSE + 1; id < task->formula_count; id++) {
        const Formula *formula = &task->formulas[id];
        const bool junction = formula->kind == FORMULA_AND || formula->kind == FORMULA_OR;
        if (formula->comparison)
            assert(task->fluent_count && formula->kind == FORMULA_AND && !formula->children.count);
        else
            assert(junction ? formula->children.count > 1 : formula->fact < task->fact_count);
        VECTOR_EACH (child, formula->children)
            assert(*child > FORMULA_FALSE && *child < id);
    }
}

static void check_operator(const Task *task, OperatorId id) {
    const Operator *op = &task->operators[id];
    const bool ends = operator_event(op) == EVENT_END;
    if (operator_event(op) != EVENT_TIMED)
        check_name(task, ends ? END_PREFIX : "", &op->name, task->vocabulary->actions);
    assert(!ends || operator_partner(task, operator_partner(task, id)) == id);
    assert(task_find_operator(task, op->name.text) == id);
    check_condition(task, &op->precondition);
    check_disjoint(op->adds, op->deletes, task->basic_fact_count);
    Cost most = op->cost;
    for (const Effect *effect = op->effects; effect < op->effects + op->effect_count; effect++) {
        check_condition(task, &effect->condition);
        check_disjoint(effect->adds, effect->deletes, task->basic_fact_count);
        assert(effect->cost >= 0);
        most += effect->cost;
    }
    assert(op->cost >= 0 && most <= INT64_MAX / LIMIT_HORIZON && (task->has_costs || most == 1));
}

static void check_read(const Rule *rule, const Rule *const *rule_of, FactId fact, bool positively) {
    const Rule *read = rule_of[fact];
    assert(!read || read->stratum < rule->stratum ||
           (read->stratum == rule->stratum && positively && rule->recursive));
}

static void check_formula_reads(const Task *task, const Rule *rule, const Rule *const *rule_of,
                                FormulaId id) {
    const Formula *formula = &task->formulas[id];
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        check_read(rule, rule_of, formula->fact, formula->kind == FORMULA_FACT);
    VECTOR_EACH (child, formula->children)
        check_formula_reads(task, rule, rule_of, *child);
}

static void check_rules(const Task *task) {
    assert(task->rule_count == task->fact_count - task->basic_fact_count);
    const Rule **rule_of = NEW_ARRAY(const Rule *, task->fact_count);
    const Rule *end = task->rules + task->rule_count;
    for (const Rule *rule = task->rules; rule < end; rule++) {
        assert(rule->head >= task->basic_fact_count && !rule_of[rule->head]);
        assert(rule == task->rules || rule[-1].stratum <= rule->stratum);
        rule_of[rule->head] = rule;
    }
    for (const Rule *rule = task->rules; rule < end; rule++) {
        check_condition(task, &rule->body);
        VECTOR_EACH (fact, rule->body.positive)
            check_read(rule, rule_of, *fact, true);
        VECTOR_EACH (fact, rule->body.negative)
            check_read(rule, rule_of, *fact, false);
        check_formula_reads(task, rule, rule_of, rule->body.rest);
    }
    free(rule_of);
}

static void check_goal(const Task *task) {
    bool all_hold = true;
    for (uint32_t i = 0; i < task->goal_part_count; i++) {
        check_safe(task->goal_parts[i].text);
        check_condition(task, &task->goal_parts[i].condition);
        all_hold &= condition_holds(task, &task->goal_parts[i].condition, task->initial_state);
    }
    check_condition(task, &task->goal);
    all_hold &= next_timed_event(task, task->initial_state) == NO_ID;
    assert(all_hold == condition_holds(task, &task->goal, task->initial_state));
}

/* A step that can be taken has defined values and a duration, and everything can be written out. */
static void check_first_steps(const Task *task) {
    enum { MOST_TRIED = 20 };
    Constraints constraints = trajectory_queries(task);
    for (OperatorId id = 0; id < task->operator_count && id < MOST_TRIED; id++) {
        const Operator *op = &task->operators[id];
        if (!condition_holds(task, &op->precondition, task->initial_state))
            continue;
        const Plan plan = {&id, 1, 1};
        Word *states = plan_states(task, &plan);
        const Word *values = states + state_words(task) + fact_words(task);
        const bool timed = !op->duration || quantity_value(task, op->duration, states);
        const bool spoilt = rational_take_fault(task->rationals);
        Text text = {0};
        for (uint32_t i = 0; i < op->update_count; i++) {
            assert(values[op->updates[i].fluent] || spoilt);
            if (!fluent_is_internal(task, op->updates[i].fluent))
                update_write(task, &op->updates[i], op->duration, &text);
        }
        assert(timed || spoilt);
        formula_write(task, op->precondition.rest, &text);
        plan_write(task, &plan, &text);
        check_safe(text.items);
        VECTOR_EACH (query, constraints)
            query_holds(task, *query, &plan);
        text_free(&text);
        free(states);
    }
    trajectory_queries_free(&constraints);
}

void check_task(const Task *task) {
    const Vocabulary *vocabulary = task->vocabulary;
    for (FactId fact = 0; fact < task->fact_count; fact++) {
        if (!fact_is_internal(task, fact))
            check_name(task, "", &task->facts[fact], vocabulary->predicates);
        assert(task_find_fact(task, task->facts[fact].text) == fact);
    }
    for (uint32_t i = 0; i < vocabulary->constant_fact_count; i++) {
        check_name(task, "", &vocabulary->constant_facts[i], vocabulary->predicates);
        assert(task_find_fact(task, vocabulary->constant_facts[i].text) == NO_ID);
    }
    for (OperatorId id = task->operator_count; id < task->operator_count + task->idle_count; id++) {
        check_name(task, "", &task->operators[id].name, vocabulary->actions);
        assert(task_find_idle_operator(task, task->operators[id].name.text) == id);
    }
    check_formulas(task);
    for (OperatorId id = 0; id < task->operator_count; id++)
        check_operator(task, id);
    check_rules(task);
    check_goal(task);
    check_first_steps(task);
}
