#include "analysis/scoped_task.h"

#include "base/ticks.h"
#include "task/state.h"

/* ---- What the conjuncts imply. Pruning by it loses no plan. ---- */

static bool lists_any(IdList facts, const IdVector *sorted) {
    VECTOR_EACH (fact, facts)
        if (id_list_has(steps_of(sorted), *fact))
            return true;
    return false;
}

/* Bans the operators that surely make false a literal which must hold in every state. */
static void ban_violators(ScopedTask *scoped, SignedQuery literal) {
    const Task *task = scoped->task;
    const AtomSet *atoms = &literal.query->atoms;
    if (!atoms->facts && literal.negated)
        VECTOR_EACH (id, atoms->ids)
            bitset_add(scoped->banned, *id);
    if (!atoms->facts || (!literal.negated && (atoms->ids.count != 1 || atoms->always_true)))
        return;
    ticks_add(10 * (size_t)task->operator_count);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        if (literal.negated ? lists_any(op->adds, &atoms->ids)
                            : !op->effect_count && lists_any(op->deletes, &atoms->ids))
            bitset_add(scoped->banned, id);
    }
}

/* Adds atoms of which one must still come for the part to turn true. False if none are known. */
static bool gather_atoms(SignedQuery part, Subgoal *subgoal) {
    const Query *query = part.query;
    switch (query->kind) {
    case QUERY_OCCURS:
    case QUERY_AT_STEP:
    case QUERY_IN_RANGE:
    case QUERY_AT_END:
    case QUERY_NOW:
        if (!part.negated && atom_set_condition(&query->atoms))
            return gather_atoms(query_signed(atom_set_condition(&query->atoms), false), subgoal);
        if (part.negated || query->atoms.always_true || query->atoms.test)
            return false;
        plan_append(query->atoms.facts ? &subgoal->facts : &subgoal->operators,
                    steps_of(&query->atoms.ids));
        return true;
    case QUERY_USES:
        if (part.negated || query->low <= 0 || query->high < INT64_MAX)
            return false;
        plan_append(&subgoal->operators, steps_of(&query->atoms.ids));
        return true;
    case QUERY_SOMETIME:
    case QUERY_ALWAYS:
        return part.negated == (query->kind == QUERY_ALWAYS) &&
               gather_atoms(query_signed(query->children.items[0], part.negated), subgoal);
    case QUERY_AND:
    case QUERY_OR:
        if (part.negated != (query->kind == QUERY_AND))
            return false;
        VECTOR_EACH (child, query->children)
            if (!gather_atoms(query_signed(*child, part.negated), subgoal))
                return false;
        return true;
    default:
        return false;
    }
}

static void subgoal_free(Subgoal *subgoal) {
    VECTOR_FREE(subgoal->facts);
    VECTOR_FREE(subgoal->operators);
}

static void add_subgoal(ScopedTask *scoped, SignedQuery part) {
    Subgoal subgoal = {.monitor = (uint32_t)scoped->monitors.count - 1};
    if (gather_atoms(part, &subgoal))
        VECTOR_PUSH(scoped->subgoals, subgoal);
    else
        subgoal_free(&subgoal);
}

static void add_conjunct(ScopedTask *scoped, SignedQuery conjunct) {
    const Query *query = conjunct.query;
    if (!conjunct.negated && is_quota_or_deadline(query))
        VECTOR_PUSH(scoped->allowances, (Allowance){query, (uint32_t)scoped->monitors.count});
    VECTOR_PUSH(scoped->monitors, monitor_new(scoped->task, query, conjunct.negated));
    SignedQueries literals = {0};
    const Query *formula = query->kind == QUERY_SOMETIME || query->kind == QUERY_ALWAYS
                               ? query->children.items[0]
                               : atom_set_condition(&query->atoms);
    if (formula)
        query_split(query_signed(formula, conjunct.negated), &literals);
    else
        VECTOR_PUSH(literals, conjunct);
    const bool holds_throughout = conjunct.negated
                                      ? query->kind == QUERY_SOMETIME || query->kind == QUERY_OCCURS
                                      : query->kind == QUERY_ALWAYS;
    VECTOR_EACH (literal, literals)
        (holds_throughout ? ban_violators : add_subgoal)(scoped, *literal);
    VECTOR_FREE(literals);
    /* Both atoms must occur. With a monitor of its own, each is a subgoal until it has. */
    if (query->kind == QUERY_BEFORE && !conjunct.negated)
        VECTOR_EACH (child, query->children)
            add_conjunct(scoped, (SignedQuery){*child, false});
}

/* ---- States ---- */

static size_t memory_words(const ScopedTask *scoped) {
    return scoped->words - scoped->task_words;
}

/* Moves on the undecided monitors, which know nothing of the steps to come. False if one fails. */
static bool advance_monitors(const ScopedTask *scoped, Moment moment, const Word *state,
                             OperatorId op, Word *memory) {
    BITSET_EACH (index, memory, bitset_words(scoped->monitors.count)) {
        const Monitor *monitor = &scoped->monitors.items[index];
        for (size_t i = 0; i < monitor->probes.count; i++)
            scoped->readings[i] =
                (Reading){.value = probe_value(scoped->task, &monitor->probes.items[i], state, op),
                          .most = INT64_MAX};
        ticks_add(20 * monitor->width);
        const Decision decision = monitor_advance(monitor, moment, scoped->readings,
                                                  (int64_t *)memory + scoped->monitor_at[index]);
        if (decision == DECISION_FALSE)
            return false;
        if (decision == DECISION_TRUE)
            bitset_remove(memory, index);
    }
    return true;
}

static void lay_out_memory(ScopedTask *scoped) {
    size_t most_probes = 0, words = bitset_words(scoped->monitors.count);
    scoped->monitor_at = NEW_ARRAY(uint32_t, scoped->monitors.count);
    VECTOR_EACH (monitor, scoped->monitors) {
        scoped->monitor_at[monitor - scoped->monitors.items] = (uint32_t)words;
        words += monitor->width;
        most_probes = monitor->probes.count > most_probes ? monitor->probes.count : most_probes;
    }
    scoped->steps_at = (uint32_t)words;
    words += (scoped->scope->prefix.count || scoped->counts_steps) + scoped->counts_cost;
    scoped->words = scoped->task_words + (uint32_t)words;
    scoped->readings = NEW_ARRAY(Reading, most_probes);
    scoped->scratch = NEW_ARRAY(Word, words);
}

static void set_start(ScopedTask *scoped) {
    Word *start = scoped->start = NEW_ARRAY(Word, scoped->words),
         *memory = start + scoped->task_words;
    memcpy(start, scoped->task->initial_state, scoped->task_words * sizeof *start);
    for (size_t i = 0; i < scoped->monitors.count; i++)
        bitset_add(memory, i);
    scoped->is_empty =
        scoped->scope->is_empty || !advance_monitors(scoped, MOMENT_START, start, NO_ID, memory);
}

ScopedTask *scoped_task_new(const NormalScope *scope, Measure measure) {
    const Task *task = scope->task;
    ScopedTask *scoped = NEW(ScopedTask);
    *scoped = (ScopedTask){
        .task = task,
        .scope = normal_scope_share(scope),
        .banned = mem_copy(scope->banned, bitset_words(task->operator_count), sizeof(Word)),
        .counts_steps = measure == MEASURE_COST && scope->max_length != NO_HORIZON,
        .counts_cost = measure == MEASURE_LENGTH && scope->max_cost != NO_COST_BOUND,
        .task_words = (uint32_t)state_words(task)};
    VECTOR_EACH (query, scope->others)
        add_conjunct(scoped, query_signed(*query, false));
    lay_out_memory(scoped);
    set_start(scoped);
    return scoped;
}

void scoped_task_free(ScopedTask *scoped) {
    if (!scoped)
        return;
    VECTOR_EACH (monitor, scoped->monitors)
        monitor_free(monitor);
    VECTOR_EACH (subgoal, scoped->subgoals)
        subgoal_free(subgoal);
    normal_scope_free(scoped->scope);
    VECTOR_FREE(scoped->monitors);
    VECTOR_FREE(scoped->subgoals);
    VECTOR_FREE(scoped->allowances);
    free(scoped->banned);
    free(scoped->start);
    free(scoped->monitor_at);
    free(scoped->readings);
    free(scoped->scratch);
    free(scoped);
}

/* The step that the prefix fixes next, or NO_ID. */
static OperatorId fixed_step(const ScopedTask *scoped, const Word *memory) {
    const Plan *prefix = &scoped->scope->prefix;
    return prefix->count && memory[scoped->steps_at] < prefix->count
               ? prefix->items[memory[scoped->steps_at]]
               : NO_ID;
}

bool scoped_allows(const ScopedTask *scoped, const Word *memory, OperatorId op) {
    const OperatorId fixed = fixed_step(scoped, memory);
    return !bitset_has(scoped->banned, op) && (fixed == NO_ID || op == fixed);
}

bool scoped_advance(const ScopedTask *scoped, const Word *state, OperatorId op, Word *memory) {
    if ((scoped->counts_steps || fixed_step(scoped, memory) != NO_ID) &&
        ++memory[scoped->steps_at] > scoped->scope->max_length && scoped->counts_steps)
        return false;
    if (scoped->counts_cost) {
        Word *spent = &memory[memory_words(scoped) - 1];
        const Cost cost = state_step_cost(scoped->task, op, state);
        if (cost > scoped->scope->max_cost - (Cost)*spent)
            return false;
        *spent += (Word)cost;
    }
    return advance_monitors(scoped, MOMENT_STEP, state, op, memory);
}

bool scoped_may_end(const ScopedTask *scoped, const Word *state, const Word *memory) {
    memcpy(scoped->scratch, memory, memory_words(scoped) * sizeof *memory);
    return !scoped->is_empty && fixed_step(scoped, memory) == NO_ID &&
           advance_monitors(scoped, MOMENT_END, state, NO_ID, scoped->scratch);
}

bool scoped_step(const ScopedTask *scoped, const Word *state, OperatorId op, Word *next) {
    const Task *task = scoped->task;
    const Word *memory = scoped_memory(scoped, state);
    if (!condition_holds(task, &task->operators[op].precondition, state) ||
        !scoped_allows(scoped, memory, op))
        return false;
    state_apply(task, op, state, next);
    if (!memory_words(scoped))
        return true;
    memcpy(next + scoped->task_words, memory, memory_words(scoped) * sizeof *next);
    return scoped_advance(scoped, state, op, next + scoped->task_words);
}

bool scoped_is_goal(const ScopedTask *scoped, const Word *state) {
    return condition_holds(scoped->task, &scoped->task->goal, state) &&
           scoped_may_end(scoped, state, scoped_memory(scoped, state));
}
