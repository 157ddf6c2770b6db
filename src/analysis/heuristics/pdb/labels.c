/* A label is identified by two sets of facts: those that rule the action out, and those it sets. */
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
} LabelBuilder;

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
        VECTOR_EACH (value, fd_task->actions.items[id].sets)
            VECTOR_PUSH(projector.changers[layout->variable_of.items[*value]], id);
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
        for (uint32_t i = 0; i < variable->size; i++)
            bitset_remove(barred, builder->first_fact[digit] + i);
        bitset_add(set, builder->first_fact[digit] + *value - variable->first);
    }
    VECTOR_EACH (value, action->precondition.needs)
        bitset_unite(barred, builder->ruled_out + *value * words, words);
}

static void group_actions(const LabelBuilder *builder, Interner *keys, Labels *labels) {
    const FdTask *fd_task = builder->projector->fd_task;
    const size_t words = bitset_words(fd_task->actions.count);
    Word *relevant = NEW_ARRAY(Word, words), *key = NEW_ARRAY(Word, 2 * builder->words);
    VECTOR_EACH (variable, *builder->pattern)
        VECTOR_EACH (action, builder->projector->changers[*variable])
            bitset_add(relevant, *action);
    IdVector label_of = {0};
    BITSET_EACH (action, relevant, words) {
        describe(builder, &fd_task->actions.items[action], key);
        VECTOR_PUSH(label_of, intern(keys, key, 2 * builder->words * sizeof *key));
    }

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
                            .digit_of = ids_new_unset(layout->variables.count)};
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
    labels.regions = NEW_ARRAY(Word, builder.facts);
    labels.allowed = NEW_ARRAY(Word, builder.facts * labels.words);
    VECTOR_PUSH(labels.first_change, 0);
    for (uint32_t label = 0; label < labels.count; label++)
        enter_label(&builder, intern_key(&keys, label), label, &labels);
    intern_free(&keys);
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
}
