/* A label is identified by two sets of facts: those that rule the action out, and those it sets.
 * For a conditional one, a description of its conditions follows. */
#include "analysis/heuristics/pdb/labels.h"

typedef struct {
    const Projector *projector;
    const StateLayout *layout;
    const IdVector *pattern;
    const uint32_t *first_fact;
    uint32_t facts;
    size_t words;       /* of a set of facts */
    uint32_t *digit_of; /* by variable, or NO_ID */
    Word *ruled_out;    /* for each value, the facts that are mutex with it */
    Labels *labels;
    IdVector key;
} LabelBuilder;

static const Condition ALWAYS = {.rest = FORMULA_TRUE};

static void note_changer(Projector *projector, FdOperatorId id, IdList values) {
    VECTOR_EACH (value, values) {
        IdVector *changers =
            &projector->changers[projector->fd_task->layout->variable_of.items[*value]];
        if (!changers->count || VECTOR_LAST(*changers) != id)
            VECTOR_PUSH(*changers, id);
    }
}

Projector projector_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs) {
    const StateLayout *layout = fd_task->layout;
    Projector projector = {fd_task, mutexes, NEW_ARRAY(uint32_t, fd_task->actions.count),
                           NEW_ARRAY(IdVector, layout->variables.count),
                           bitset_new(layout->fact_of.count)};
    for (Value value = 0; value < layout->fact_of.count; value++) {
        const Value needed = values_find(fd_task->goal.needs, layout_variable(layout, value));
        if (needed == NO_ID
                ? !mutexes->pairs.bits || !h2_excludes(&mutexes->pairs, fd_task->goal.needs, value)
                : needed == value)
            bitset_add(projector.final_values, value);
    }
    for (FdOperatorId id = 0; id < fd_task->actions.count; id++) {
        projector.costs[id] = costs ? costs[id] : 1;
        note_changer(&projector, id, fd_task->actions.items[id].sets);
        note_changer(&projector, id, fd_task->actions.items[id].may_set);
    }
    return projector;
}

uint32_t *projector_copy_costs(const Projector *projector) {
    return mem_copy(projector->costs, projector->fd_task->actions.count, sizeof *projector->costs);
}

void projector_free(Projector *projector) {
    free(projector->costs);
    free(projector->final_values);
    id_vectors_free(projector->changers, projector->fd_task->layout->variables.count);
}

static const FdVariable *digit_variable(const LabelBuilder *builder, uint32_t digit) {
    return &builder->layout->variables.items[builder->pattern->items[digit]];
}

static void note_mutexes(LabelBuilder *builder, uint32_t digit) {
    const PairTable *pairs = &builder->projector->mutexes->pairs;
    const FdVariable *variable = digit_variable(builder, digit);
    for (uint32_t i = 0; i < variable->size; i++) {
        const uint32_t fact = builder->first_fact[digit] + i;
        if (pairs->bits)
            BITSET_EACH (other, pairs_row(pairs, variable->first + i), pairs->row_words)
                bitset_add(builder->ruled_out + other * builder->words, fact);
        for (uint32_t j = 0; !pairs->bits && j < variable->size; j++)
            if (j != i)
                bitset_add(builder->ruled_out + (variable->first + j) * builder->words, fact);
    }
}

static void describe(const LabelBuilder *builder, const FdOperator *action, Word *key) {
    const size_t words = builder->words;
    Word *barred = key, *set = key + words;
    memset(key, 0, 2 * words * sizeof *key);
    /* What stays as it is must also get on with what the action brings about. */
    if (!action->may_set.count)
        VECTOR_EACH (value, action->sets)
            bitset_unite(barred, builder->ruled_out + *value * words, words);
    VECTOR_EACH (value, action->sets) {
        const uint32_t digit = builder->digit_of[builder->layout->variable_of.items[*value]];
        if (digit == NO_ID)
            continue;
        const FdVariable *variable = digit_variable(builder, digit);
        if (values_find(action->may_set, variable) != NO_ID)
            continue;
        for (uint32_t i = 0; i < variable->size; i++)
            bitset_remove(barred, builder->first_fact[digit] + i);
        bitset_add(set, builder->first_fact[digit] + *value - variable->first);
    }
    VECTOR_EACH (value, action->precondition.needs)
        bitset_unite(barred, builder->ruled_out + *value * words, words);
}

static void add_changes(const LabelBuilder *builder, const FdOperator *action, const Effect *effect,
                        const Condition *condition) {
    for (int adds = 0; adds <= 1; adds++)
        VECTOR_EACH (fact, adds ? effect->adds : effect->deletes) {
            const Value value = builder->layout->value_of[*fact];
            const uint32_t digit =
                value == NO_ID ? NO_ID
                               : builder->digit_of[builder->layout->variable_of.items[value]];
            if (digit == NO_ID)
                continue;
            const FdVariable *variable = digit_variable(builder, digit);
            /* Without a "none", a fact is lost only to an add. */
            if ((adds || variable->has_none) && values_find(action->may_set, variable) != NO_ID)
                VECTOR_PUSH(
                    builder->labels->conditional_changes,
                    (ConditionalChange){condition, digit, value - variable->first, adds, NULL});
        }
}

static void add_updates(const LabelBuilder *builder, const Operator *op) {
    for (const Update *update = op->updates; update != op->updates + op->update_count; update++) {
        const uint32_t variable = builder->layout->variable_of_fluent[update->fluent];
        if (variable != NO_ID && builder->digit_of[variable] != NO_ID)
            VECTOR_PUSH(
                builder->labels->conditional_changes,
                (ConditionalChange){&ALWAYS, builder->digit_of[variable], .update = update});
    }
}

/* Equal quantities have one address. */
static void describe_update(const Update *update, IdVector *key) {
    const uint64_t address = (uintptr_t)update->value;
    VECTOR_PUSH(*key, (uint32_t)address);
    VECTOR_PUSH(*key, (uint32_t)(address >> 32));
}

static int compare_digits(const void *left, const void *right) {
    return (int)((const ConditionalChange *)left)->digit -
           (int)((const ConditionalChange *)right)->digit;
}

/* Appends to the key what else decides the action's transitions. If nothing does, the result has no
 * precondition. */
static LabelConditions describe_conditions(LabelBuilder *builder, const FdOperator *action) {
    Labels *labels = builder->labels;
    const Operator *op = &builder->layout->task->operators[action->id];
    const size_t plain = builder->key.count, first = labels->conditional_changes.count;
    if (action->may_set.count) {
        ticks_add(40 + 15 * (size_t)op->effect_count);
        add_changes(builder, action, &(Effect){.adds = op->adds, .deletes = op->deletes}, &ALWAYS);
        for (uint32_t i = 0; i < op->effect_count; i++)
            add_changes(builder, action, &op->effects[i], &op->effects[i].condition);
        add_updates(builder, op);
    }
    const size_t count = labels->conditional_changes.count - first;
    const bool is_tested = action->precondition.is_partial &&
                           partial_states_may_refute(&labels->states, &op->precondition);
    if (!count && !is_tested)
        return (LabelConditions){0};
    const Condition *precondition = is_tested ? &op->precondition : &ALWAYS;
    partial_states_describe(&labels->states, precondition, &builder->key);
    if (count)
        qsort(labels->conditional_changes.items + first, count, sizeof(ConditionalChange),
              compare_digits);
    for (size_t i = first; i < first + count; i++) {
        const ConditionalChange *change = &labels->conditional_changes.items[i];
        VECTOR_PUSH(builder->key,
                    2 * (builder->first_fact[change->digit] + change->value) + change->adds);
        if (change->update)
            describe_update(change->update, &builder->key);
        partial_states_describe(&labels->states, change->condition, &builder->key);
    }
    ticks_add(5 * (builder->key.count - plain));
    return (LabelConditions){precondition, (uint32_t)first, (uint32_t)count};
}

/* `sets` is room for two sets of facts. */
static uint32_t find_label(LabelBuilder *builder, const FdOperator *action, Word *sets,
                           Interner *keys) {
    Labels *labels = builder->labels;
    const size_t bytes = 2 * builder->words * sizeof *sets;
    describe(builder, action, sets);
    VECTOR_RESERVE(builder->key, builder->key.count = bytes / sizeof(uint32_t));
    memcpy(builder->key.items, sets, bytes);
    const LabelConditions conditions = describe_conditions(builder, action);
    const uint32_t label = intern(keys, builder->key.items, builder->key.count * sizeof(uint32_t));
    if (label == labels->conditions.count)
        VECTOR_PUSH(labels->conditions, conditions);
    else
        labels->conditional_changes.count -= conditions.change_count;
    return label;
}

static void group_actions(LabelBuilder *builder, Interner *keys, Labels *labels) {
    const FdTask *fd_task = builder->projector->fd_task;
    const size_t words = bitset_words(fd_task->actions.count);
    Word *relevant = NEW_ARRAY(Word, words), *key = NEW_ARRAY(Word, 2 * builder->words);
    VECTOR_EACH (variable, *builder->pattern)
        VECTOR_EACH (action, builder->projector->changers[*variable])
            bitset_add(relevant, *action);
    IdVector label_of = {0};
    BITSET_EACH (action, relevant, words)
        VECTOR_PUSH(label_of, find_label(builder, &fd_task->actions.items[action], key, keys));

    labels->count = intern_count(keys);
    ticks_add(500 + 60 * label_of.count + (size_t)labels->count * (50 + 2 * builder->facts));
    uint32_t *first = NEW_ARRAY(uint32_t, labels->count + 2);
    VECTOR_EACH (label, label_of)
        first[*label + 2]++;
    for (uint32_t label = 0; label < labels->count; label++)
        first[label + 2] += first[label + 1];
    labels->actions = NEW_ARRAY(FdOperatorId, label_of.count);
    size_t action = bitset_next(relevant, words, 0);
    VECTOR_EACH (label, label_of) {
        labels->actions[first[*label + 1]++] = (FdOperatorId)action;
        action = bitset_next(relevant, words, action + 1);
    }
    labels->first_action = first;
    VECTOR_FREE(label_of);
    free(relevant);
    free(key);
}

static uint32_t only_value(const LabelBuilder *builder, const Word *barred, uint32_t digit) {
    uint32_t only = NO_ID, open = 0;
    for (uint32_t fact = builder->first_fact[digit]; fact < builder->first_fact[digit + 1]; fact++)
        if (!bitset_has(barred, fact)) {
            only = fact - builder->first_fact[digit];
            open++;
        }
    return open == 1 ? only : NO_ID;
}

static void enter_label(const LabelBuilder *builder, const Word *key, uint32_t label,
                        Labels *labels) {
    const Word region = (Word)1 << label / WORD_BITS / labels->region_words;
    for (size_t word = 0; word < builder->words; word++)
        for (Word open = ~key[word]; open; open &= open - 1) {
            const size_t fact = word * WORD_BITS + (size_t)__builtin_ctzll(open);
            if (fact >= builder->facts)
                break;
            bitset_add(labels->allowed + fact * labels->words, label);
            labels->regions[fact] |= region;
        }
    if (labels->conditions.items[label].precondition)
        bitset_add(labels->conditional, label);
    uint32_t digit = 0;
    BITSET_EACH (fact, key + builder->words, builder->words) {
        while (fact >= builder->first_fact[digit + 1])
            digit++;
        VECTOR_PUSH(labels->changes,
                    (DigitChange){digit, (uint32_t)fact - builder->first_fact[digit],
                                  only_value(builder, key, digit)});
    }
    VECTOR_PUSH(labels->first_change, (uint32_t)labels->changes.count);
}

Labels labels_new(const Projector *projector, const IdVector *pattern) {
    const StateLayout *layout = projector->fd_task->layout;
    const uint32_t digits = (uint32_t)pattern->count;
    Labels labels = {.first_fact = NEW_ARRAY(uint32_t, digits + 1)};
    LabelBuilder builder = {.projector = projector,
                            .layout = layout,
                            .pattern = pattern,
                            .first_fact = labels.first_fact,
                            .digit_of = ids_new_unset(layout->variables.count),
                            .labels = &labels};
    if (projector->fd_task->reads_facts)
        labels.states = partial_states_new(layout, pattern);
    for (uint32_t digit = 0; digit < digits; digit++) {
        builder.digit_of[pattern->items[digit]] = digit;
        labels.first_fact[digit + 1] = builder.facts += digit_variable(&builder, digit)->size;
    }
    builder.words = bitset_words(builder.facts);
    builder.ruled_out = NEW_ARRAY(Word, layout->fact_of.count * builder.words);
    for (uint32_t digit = 0; digit < digits; digit++)
        note_mutexes(&builder, digit);

    ticks_add((size_t)builder.facts * (10 + layout->variables.count / 8) +
              layout->fact_of.count * builder.words);
    Interner keys = {0};
    group_actions(&builder, &keys, &labels);
    labels.words = bitset_words(labels.count);
    labels.region_words = bitset_words(labels.words);
    labels.conditional = bitset_new(labels.count);
    labels.regions = NEW_ARRAY(Word, builder.facts);
    labels.allowed = NEW_ARRAY(Word, builder.facts * labels.words);
    VECTOR_PUSH(labels.first_change, 0);
    for (uint32_t label = 0; label < labels.count; label++)
        enter_label(&builder, intern_key(&keys, label), label, &labels);
    intern_free(&keys);
    VECTOR_FREE(builder.key);
    free(builder.digit_of);
    free(builder.ruled_out);
    return labels;
}

void labels_free(Labels *labels) {
    free(labels->first_fact);
    free(labels->allowed);
    free(labels->regions);
    VECTOR_FREE(labels->first_change);
    VECTOR_FREE(labels->changes);
    free(labels->conditional);
    VECTOR_FREE(labels->conditions);
    VECTOR_FREE(labels->conditional_changes);
    partial_states_free(&labels->states);
}
