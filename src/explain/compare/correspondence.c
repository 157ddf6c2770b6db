#include "explain/compare/correspondence.h"

#include "explain/compare/translation.h"
#include "task/time/event.h"
#include "task/time/zone.h"

/* Gives each fact and fluent of one task a signature: a list of notes on what happens to it. A note
 * is interned with the list before it, so equal lists are equal ids. */
typedef struct {
    Translation translation;
    Interner *notes;
    uint32_t *facts, *fluents;
    ZoneTable *zones;
} Signer;

static void note(Signer *signer, uint32_t *signature, uint32_t subject, uint64_t value) {
    const uint64_t key[] = {(uint64_t)*signature << 32 | subject, value};
    ticks_add(2 * (size_t)TICKS_PER_CACHE_MISS);
    *signature = intern(signer->notes, key, sizeof key);
}

static void sign_start(Signer *signer) {
    const Task *task = signer->translation.task;
    for (FactId fact = 0; fact < task->fact_count; fact++)
        if (fact < task->basic_fact_count)
            note(signer, &signer->facts[fact], NO_ID, bitset_has(task->initial_state, fact));
        else
            signer->facts[fact] = intern_string(signer->notes, task->facts[fact].text);
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        note(signer, &signer->fluents[fluent], NO_ID,
             translate_initial_value(&signer->translation, signer->zones, fluent));
}

static void sign_rules(Signer *signer) {
    const Task *task = signer->translation.task;
    for (const Rule *rule = task->rules; rule < task->rules + task->rule_count; rule++)
        note(signer, &signer->facts[rule->head], NO_ID,
             translate_condition(&signer->translation, &rule->body));
}

static void sign_effect(Signer *signer, uint32_t step, FormulaId condition, IdList adds,
                        IdList deletes) {
    VECTOR_EACH (fact, adds)
        note(signer, &signer->facts[*fact], step, 2 * (uint64_t)condition + 1);
    VECTOR_EACH (fact, deletes)
        note(signer, &signer->facts[*fact], step, 2 * (uint64_t)condition);
}

/* `step` stands for the operator in both tasks. */
static void sign_operator(Signer *signer, uint32_t step, OperatorId id) {
    Translation *translation = &signer->translation;
    const Operator *op = &translation->task->operators[id];
    sign_effect(signer, step, FORMULA_TRUE, op->adds, op->deletes);
    for (uint32_t i = 0; i < op->effect_count; i++)
        sign_effect(signer, step, translate_condition(translation, &op->effects[i].condition),
                    op->effects[i].adds, op->effects[i].deletes);
    for (uint32_t i = 0; i < op->update_count; i++)
        note(signer, &signer->fluents[op->updates[i].fluent], step,
             (uintptr_t)translate_quantity(translation, op->updates[i].value));
}

/* Numbers them by their signatures, and tells whether that has changed anything. */
static bool regroup(Agreement *agreement, const uint32_t *signatures, const Interner *notes) {
    uint32_t *number_of = ids_new_unset(intern_count(notes));
    bool changed = false;
    agreement->end = agreement->first_count;
    for (uint32_t i = 0; i < agreement->total; i++) {
        uint32_t *number = &number_of[signatures[i]];
        if (*number == NO_ID)
            *number = i < agreement->first_count ? i : agreement->end++;
        changed |= agreement->numbers[i] != *number;
        agreement->numbers[i] = *number;
    }
    free(number_of);
    return changed;
}

/* So that what has been told apart stays apart. */
static uint32_t *signatures_from(const Agreement *agreement, Interner *notes) {
    uint32_t *signatures = NEW_ARRAY(uint32_t, agreement->total);
    for (uint32_t i = 0; i < agreement->total; i++)
        signatures[i] = intern(notes, &agreement->numbers[i], sizeof *agreement->numbers);
    return signatures;
}

/* Whether it has told any more apart. The first round looks only at the start. */
static bool refine(Correspondence *found, const Task *first, const Task *second, bool is_first,
                   Work *work) {
    Agreement *facts = &found->facts, *fluents = &found->fluents;
    FormulaPool formulas = {.fact_count = facts->end};
    QuantityPool pool = {.formulas = &formulas, .rationals = rational_table_new()};
    ZoneTable *zones =
        is_first && (first->zones || second->zones) ? zone_table_new(pool.rationals) : NULL;
    Interner notes = {0};
    uint32_t *of_facts = signatures_from(facts, &notes);
    uint32_t *of_fluents = signatures_from(fluents, &notes);
    Signer signers[] = {
        {translation_new(first, first, &pool, facts->numbers, fluents->numbers), &notes, of_facts,
         of_fluents, zones},
        {translation_new(second, first, &pool, second_numbers(facts), second_numbers(fluents)),
         &notes, of_facts + facts->first_count, of_fluents + fluents->first_count, zones}};
    for (size_t side = 0; side < COUNT_OF(signers); side++) {
        (is_first ? sign_start : sign_rules)(&signers[side]);
        for (OperatorId id = 0; !is_first && id < first->operator_count && work_poll(work); id++)
            if (found->counterparts[id] != NO_ID)
                sign_operator(&signers[side], id, side ? found->counterparts[id] : id);
        translation_free(&signers[side].translation);
    }
    const bool facts_changed = regroup(facts, of_facts, &notes);
    const bool changed = regroup(fluents, of_fluents, &notes) || facts_changed;
    free(of_facts);
    free(of_fluents);
    intern_free(&notes);
    zone_table_free(zones);
    pool_free(&formulas);
    quantity_pool_free(&pool);
    return changed;
}

static Agreement agreement_new(uint32_t first_count, uint32_t second_count) {
    const uint32_t total = first_count + second_count;
    return (Agreement){NEW_ARRAY(uint32_t, total), first_count, total, total};
}

Correspondence correspondence_find(const Task *first, const Task *second, Work *work) {
    Correspondence found = {ids_new_unset(first->operator_count),
                            agreement_new(first->fact_count, second->fact_count),
                            agreement_new(first->fluent_count, second->fluent_count)};
    for (OperatorId id = 0; id < first->operator_count && work_spend(work, 200); id++)
        found.counterparts[id] = task_find_operator(second, first->operators[id].name.text);
    refine(&found, first, second, true, work);
    while (work_poll(work) && refine(&found, first, second, false, work))
        continue;
    return found;
}

void correspondence_free(Correspondence *correspondence) {
    free(correspondence->counterparts);
    free(correspondence->facts.numbers);
    free(correspondence->fluents.numbers);
}

static int compare_names(const void *left, const void *right) {
    const Operator *a = left, *b = right;
    return strcmp(a->name.text, b->name.text);
}

Task task_keeping_as(const Task *task, const Task *other) {
    Task copy = *task;
    const uint32_t all = task->operator_count + task->idle_count;
    Operator *operators = mem_copy(task->operators, all, sizeof *operators);
    for (OperatorId id = task->operator_count; id < all; id++)
        if (task_find_operator(other, operators[id].name.text) != NO_ID)
            operators[copy.operator_count++] = operators[id];
    if (copy.operator_count > task->operator_count)
        qsort(operators, copy.operator_count, sizeof *operators, compare_names);
    copy.operators = operators;
    copy.idle_count = 0;
    copy.storage = NULL;
    TrajectoryConstraint *constraints =
        mem_copy(task->constraints, task->constraint_count, sizeof *constraints);
    for (TrajectoryConstraint *kept = constraints; kept < constraints + task->constraint_count;
         kept++) {
        MidwayFormulas *midway = mem_copy(kept->midway, kept->midway_count, sizeof *midway);
        for (uint32_t i = 0; i < kept->midway_count; i++)
            midway[i].op = task_find_operator(&copy, task->operators[midway[i].op].name.text);
        kept->midway = midway;
    }
    copy.constraints = constraints;
    return copy;
}

void task_kept_free(Task *copy) {
    for (uint32_t i = 0; i < copy->constraint_count; i++)
        free((void *)copy->constraints[i].midway);
    free((void *)copy->constraints);
    free((void *)copy->operators);
}
