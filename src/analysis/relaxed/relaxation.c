#include "analysis/relaxed/relaxation.h"

typedef struct {
    Relaxation *relaxation;
    const FdTask *fd_task;
    uint32_t never; /* an atom that nothing adds */
    uint32_t first_derived, first_formula;
} Builder;

static uint32_t literal_atom(const Builder *builder, FactId fact, bool truth) {
    const StateLayout *layout = builder->fd_task->layout;
    const uint32_t always = builder->relaxation->always, basic = layout->task->basic_fact_count;
    if (fact >= basic)
        return truth ? builder->first_derived + fact - basic : always;
    if (layout->value_of[fact] == NO_ID)
        return bitset_has(layout->constant_facts, fact) == truth ? always : builder->never;
    const Value value = truth ? layout->value_of[fact] : layout_negation(layout, fact);
    return value == NO_ID ? always : value;
}

static uint32_t formula_atom(const Builder *builder, FormulaId id) {
    const Formula *formula = &builder->fd_task->task->formulas[id];
    if (id == FORMULA_TRUE)
        return builder->relaxation->always;
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        return literal_atom(builder, formula->fact, formula->kind == FORMULA_FACT);
    return builder->first_formula + id;
}

static void push_need(const Builder *builder, uint32_t atom, IdVector *needs) {
    if (atom != builder->relaxation->always)
        VECTOR_PUSH(*needs, atom);
}

static void push_condition(const Builder *builder, const Condition *condition, IdVector *needs) {
    VECTOR_EACH (fact, condition->positive)
        push_need(builder, literal_atom(builder, *fact, true), needs);
    VECTOR_EACH (fact, condition->negative)
        push_need(builder, literal_atom(builder, *fact, false), needs);
    push_need(builder, formula_atom(builder, condition->rest), needs);
}

/* Takes over and empties both lists. */
static void add_rule(const Builder *builder, IdVector *needs, IdVector *adds, FdOperatorId action) {
    Relaxation *relaxation = builder->relaxation;
    if (!needs->count)
        VECTOR_PUSH(*needs, relaxation->always);
    ids_sort_unique(needs);
    VECTOR_PUSH(relaxation->rules,
                (RelaxedRule){{ARENA_KEEP(&relaxation->arena, *needs), (uint32_t)needs->count},
                              {ARENA_KEEP(&relaxation->arena, *adds), (uint32_t)adds->count},
                              action});
    VECTOR_FREE(*needs);
    VECTOR_FREE(*adds);
}

static void add_free_rule(const Builder *builder, IdVector *needs, uint32_t atom) {
    IdVector adds = {0};
    VECTOR_PUSH(adds, atom);
    add_rule(builder, needs, &adds, builder->relaxation->free_action);
}

static void push_effects(const Builder *builder, IdList facts, bool truth, IdVector *adds) {
    const StateLayout *layout = builder->fd_task->layout;
    VECTOR_EACH (fact, facts) {
        const Value value = truth ? layout->value_of[*fact] : layout_negation(layout, *fact);
        if (value != NO_ID)
            VECTOR_PUSH(*adds, value);
    }
}

static void add_action(const Builder *builder, FdOperatorId id) {
    const Operator *op = &builder->fd_task->task->operators[builder->fd_task->actions.items[id].id];
    IdVector needs = {0}, adds = {0};
    push_condition(builder, &op->precondition, &needs);
    push_effects(builder, op->adds, true, &adds);
    push_effects(builder, op->deletes, false, &adds);
    add_rule(builder, &needs, &adds, id);
    for (uint32_t i = 0; i < op->effect_count; i++) {
        push_condition(builder, &op->precondition, &needs);
        push_condition(builder, &op->effects[i].condition, &needs);
        push_effects(builder, op->effects[i].adds, true, &adds);
        push_effects(builder, op->effects[i].deletes, false, &adds);
        add_rule(builder, &needs, &adds, id);
    }
}

static void add_definitions(const Builder *builder) {
    const Task *task = builder->fd_task->task;
    IdVector needs = {0};
    for (FormulaId id = FORMULA_FALSE + 1; id < task->formula_count; id++) {
        const Formula *formula = &task->formulas[id];
        VECTOR_EACH (child, formula->children) {
            push_need(builder, formula_atom(builder, *child), &needs);
            if (formula->kind == FORMULA_OR)
                add_free_rule(builder, &needs, formula_atom(builder, id));
        }
        if (formula->kind == FORMULA_AND)
            add_free_rule(builder, &needs, formula_atom(builder, id));
    }
    for (uint32_t i = 0; i < task->rule_count; i++) {
        push_condition(builder, &task->rules[i].body, &needs);
        add_free_rule(builder, &needs, literal_atom(builder, task->rules[i].head, true));
    }
    push_condition(builder, &task->goal, &needs);
    add_free_rule(builder, &needs, builder->relaxation->goal);
}

static IdVector *index_adders(const Relaxation *relaxation) {
    IdVector *added_by = NEW_ARRAY(IdVector, relaxation->atom_count);
    for (uint32_t rule = 0; rule < relaxation->rules.count; rule++)
        VECTOR_EACH (atom, relaxation->rules.items[rule].adds)
            VECTOR_PUSH(added_by[*atom], rule);
    return added_by;
}

static Word *find_helpful_atoms(const Relaxation *relaxation) {
    IdVector *added_by = index_adders(relaxation);
    Word *helpful = bitset_new(relaxation->atom_count);
    IdVector pending = {0};
    bitset_add(helpful, relaxation->goal);
    VECTOR_PUSH(pending, relaxation->goal);
    while (pending.count) {
        const uint32_t atom = VECTOR_POP(pending);
        VECTOR_EACH (rule, added_by[atom])
            VECTOR_EACH (need, relaxation->rules.items[*rule].needs)
                if (!bitset_has(helpful, *need)) {
                    bitset_add(helpful, *need);
                    VECTOR_PUSH(pending, *need);
                }
    }
    VECTOR_FREE(pending);
    id_vectors_free(added_by, relaxation->atom_count);
    return helpful;
}

static void keep_helpful_rules(Relaxation *relaxation) {
    Word *helpful = find_helpful_atoms(relaxation);
    IdVector adds = {0};
    size_t kept = 0;
    VECTOR_EACH (rule, relaxation->rules) {
        adds.count = 0;
        VECTOR_EACH (atom, rule->adds)
            if (bitset_has(helpful, *atom) &&
                ids_find(rule->needs.items, rule->needs.count, *atom) == SIZE_MAX)
                VECTOR_PUSH(adds, *atom);
        ids_sort_unique(&adds);
        if (adds.count)
            relaxation->rules.items[kept++] =
                (RelaxedRule){rule->needs,
                              {ARENA_KEEP(&relaxation->arena, adds), (uint32_t)adds.count},
                              rule->action};
    }
    relaxation->rules.count = kept;
    VECTOR_FREE(adds);
    free(helpful);
}

Relaxation *relaxation_new(const FdTask *fd_task) {
    const Task *task = fd_task->task;
    const uint32_t values = (uint32_t)fd_task->layout->fact_of.count;
    Relaxation *relaxation = NEW(Relaxation);
    relaxation->variable_count = (uint32_t)fd_task->layout->variables.count;
    relaxation->always = values;
    relaxation->goal = values + 1;
    relaxation->free_action = (FdOperatorId)fd_task->actions.count;
    const Builder builder = {.relaxation = relaxation,
                             .fd_task = fd_task,
                             .never = values + 2,
                             .first_derived = values + 3,
                             .first_formula =
                                 values + 3 + task->fact_count - task->basic_fact_count};
    relaxation->atom_count = builder.first_formula + task->formula_count;
    for (FdOperatorId id = 0; id < fd_task->actions.count; id++)
        add_action(&builder, id);
    add_definitions(&builder);
    keep_helpful_rules(relaxation);

    relaxation->added_by = index_adders(relaxation);
    relaxation->needed_by = NEW_ARRAY(IdVector, relaxation->atom_count);
    relaxation->rules_of = NEW_ARRAY(IdVector, relaxation->free_action + 1);
    relaxation->need_counts = ARENA_NEW(&relaxation->arena, uint32_t, relaxation->rules.count);
    for (uint32_t id = 0; id < relaxation->rules.count; id++) {
        const RelaxedRule *rule = &relaxation->rules.items[id];
        VECTOR_EACH (atom, rule->needs)
            VECTOR_PUSH(relaxation->needed_by[*atom], id);
        VECTOR_PUSH(relaxation->rules_of[rule->action], id);
        relaxation->need_counts[id] = rule->needs.count;
    }
    return relaxation;
}

void relaxation_free(Relaxation *relaxation) {
    if (!relaxation)
        return;
    id_vectors_free(relaxation->needed_by, relaxation->atom_count);
    id_vectors_free(relaxation->added_by, relaxation->atom_count);
    id_vectors_free(relaxation->rules_of, relaxation->free_action + 1);
    VECTOR_FREE(relaxation->rules);
    arena_free(&relaxation->arena);
    free(relaxation);
}
