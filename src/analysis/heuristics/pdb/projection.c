#include "analysis/heuristics/pdb/projection.h"

#include "base/vectorised.h"

/* A table with an entry for each rank is made for a projection that proves useful. */
enum { MOST_RANKS = 1 << 25, RANKS_PER_TRANSITION = 32, MOST_FACTS = 2048 };
enum { FIRST_SLOT_BITS = 6, SPARSEST_SLOTS = 8, STATES_PER_BLOCK = 64, SLOT_LEAD = 16 };

typedef struct {
    uint32_t target, label;
} OutTransition;

/* What a label does to a rank: it takes out some digits' terms, and adds a constant. */
typedef struct {
    uint32_t by, cleared[2];
    uint32_t first_more, more_count;
} LabelShift;

typedef struct {
    const Projector *projector;
    Projection *projection;
    Labels labels;
    LabelShift *shifts;
    IdVector more_cleared;
    uint32_t *terms;      /* by digit, its part of the rank at hand; and then a 0 */
    Value *first_values;  /* by digit */
    const Word **allowed; /* by digit: the labels that its value at hand allows */
    Word regions;         /* those in which all of them have some */
    VECTOR(OutTransition) outgoing;
    IdVector outgoing_ends; /* by state: where its outgoing end */
    size_t most_transitions;
    Budget *budget;
    Error *error;
    bool has_failed;

    /* For conditions, in the block of states at hand. Labels are tested when they first apply. */
    uint32_t block_start;
    Word goal_lanes;
    Word *tested;   /* labels */
    Word *lanes;    /* by label: where its precondition may hold */
    Truth *happens; /* by conditional change */
    IdVector outcomes;
} Explorer;

static bool has_slot_for_each_rank(const Projection *projection) {
    return projection->rank_count <= 1U << projection->slot_bits;
}

static inline uint32_t home_slot(const Projection *projection, uint32_t rank) {
    return has_slot_for_each_rank(projection)
               ? rank
               : (rank * 0x9E3779B1U) >> (32 - projection->slot_bits);
}

static inline uint32_t *slot_for(const Projection *projection, uint32_t rank) {
    uint32_t slot = home_slot(projection, rank);
    if (has_slot_for_each_rank(projection))
        return &projection->slots[slot];
    const uint32_t mask = (1U << projection->slot_bits) - 1;
    while (projection->slots[slot] && projection->ranks.items[projection->slots[slot] - 1] != rank)
        slot = (slot + 1) & mask;
    return &projection->slots[slot];
}

/* Hashing is slow, so it ends as soon as a slot for each rank is not many times larger. */
static void grow_slots(Projection *projection) {
    free(projection->slots);
    projection->slot_bits = projection->slot_bits ? projection->slot_bits + 1 : FIRST_SLOT_BITS;
    if (projection->rank_count >> projection->slot_bits < SPARSEST_SLOTS)
        while (!has_slot_for_each_rank(projection))
            projection->slot_bits++;
    projection->slots = NEW_ARRAY(uint32_t, has_slot_for_each_rank(projection)
                                                ? projection->rank_count
                                                : (size_t)1 << projection->slot_bits);
    for (uint32_t state = 0; state < projection->ranks.count; state++)
        *slot_for(projection, projection->ranks.items[state]) = state + 1;
}

static inline uint32_t state_for(Projection *projection, uint32_t rank) {
    uint32_t *slot = slot_for(projection, rank);
    if (*slot)
        return *slot - 1;
    VECTOR_PUSH(projection->ranks, rank);
    *slot = (uint32_t)projection->ranks.count;
    if (projection->ranks.count >> (projection->slot_bits - 2) &&
        !has_slot_for_each_rank(projection))
        grow_slots(projection);
    return (uint32_t)projection->ranks.count - 1;
}

uint32_t projection_state(const Projection *projection, const Value *values) {
    uint32_t rank = projection->rank_offset;
    ticks_add(8 + 2 * projection->digits.count);
    VECTOR_EACH (digit, projection->digits)
        rank += values[digit->variable] * digit->weight;
    const uint32_t held = *slot_for(projection, rank);
    return held && projection->distances[held - 1] != ESTIMATE_DEAD_END ? held - 1 : NO_ID;
}

/* Splits the rank into digits, and tells whether it is a goal. */
static bool load_state(Explorer *explorer, uint32_t rank) {
    const Labels *labels = &explorer->labels;
    bool is_goal = true;
    explorer->regions = ~(Word)0;
    for (size_t digit = explorer->projection->digits.count; digit--;) {
        const uint32_t weight = explorer->projection->digits.items[digit].weight;
        const uint32_t value = rank / weight;
        rank %= weight;
        explorer->terms[digit] = value * weight;
        is_goal &=
            bitset_has(explorer->projector->final_values, explorer->first_values[digit] + value);
        explorer->regions &= labels->regions[labels->first_fact[digit] + value];
        explorer->allowed[digit] =
            labels->allowed + (labels->first_fact[digit] + value) * labels->words;
    }
    return is_goal;
}

static inline uint32_t shifted(const Explorer *explorer, uint32_t rank, uint32_t label) {
    const uint32_t *terms = explorer->terms;
    const LabelShift shift = explorer->shifts[label];
    uint32_t target = rank + shift.by - terms[shift.cleared[0]] - terms[shift.cleared[1]];
    for (uint32_t i = 0; i < shift.more_count; i++)
        target -= terms[explorer->more_cleared.items[shift.first_more + i]];
    return target;
}

/* Appends the outgoing for one word of labels, with targets that are still ranks. */
static void apply_labels(Explorer *explorer, uint32_t rank, size_t word, Word labels) {
    OutTransition *transition = explorer->outgoing.items + explorer->outgoing.count;
    for (; labels; labels &= labels - 1) {
        const uint32_t label = (uint32_t)(word * WORD_BITS) + (uint32_t)__builtin_ctzll(labels);
        const uint32_t target = shifted(explorer, rank, label);
        *transition = (OutTransition){target, label};
        transition += target != rank;
    }
    explorer->outgoing.count = (size_t)(transition - explorer->outgoing.items);
}

/* ---- Conditions ---- */

static void load_block(Explorer *explorer, uint32_t first, size_t count) {
    const Projection *projection = explorer->projection;
    const FdTask *fd_task = explorer->projector->fd_task;
    Labels *labels = &explorer->labels;
    for (size_t i = 0; i < projection->digits.count; i++) {
        const uint32_t size = labels->first_fact[i + 1] - labels->first_fact[i];
        Word holds[MOST_FACTS];
        memset(holds, 0, size * sizeof *holds);
        for (size_t lane = 0; lane < count; lane++)
            holds[projection->ranks.items[first + lane] / projection->digits.items[i].weight %
                  size] |= (Word)1 << lane;
        for (uint32_t value = 0; value < size; value++)
            partial_states_set(&labels->states, explorer->first_values[i] + value, holds[value]);
        ticks_add(8 * count + 2 * (size_t)size);
    }
    partial_states_derive(&labels->states);
    explorer->goal_lanes = partial_states_test(&labels->states, &fd_task->task->goal).may_hold;
    memset(explorer->tested, 0, labels->words * sizeof(Word));
}

static void test_label(Explorer *explorer, uint32_t label) {
    const Labels *labels = &explorer->labels;
    const LabelConditions *conditions = &labels->conditions.items[label];
    bitset_add(explorer->tested, label);
    explorer->lanes[label] =
        partial_states_test(&labels->states, conditions->precondition).may_hold;
    for (uint32_t i = conditions->first_change;
         i < conditions->first_change + conditions->change_count; i++)
        explorer->happens[i] =
            partial_states_test(&labels->states, labels->conditional_changes.items[i].condition);
}

/* Lists the terms that a digit may have after its changes, which begin at `at`. Returns their end.
 */
static uint32_t find_outcomes(Explorer *explorer, Word lane, uint32_t at, uint32_t end) {
    const ConditionalChange *changes = explorer->labels.conditional_changes.items;
    const uint32_t digit = changes[at].digit, before = explorer->terms[digit];
    const uint32_t weight = explorer->projection->digits.items[digit].weight;
    IdVector *outcomes = &explorer->outcomes;
    if (changes[at].update) {
        partial_states_update(&explorer->labels.states, (size_t)__builtin_ctzll(lane),
                              changes[at].update, outcomes);
        VECTOR_EACH (outcome, *outcomes)
            *outcome *= weight;
        return at + 1;
    }
    uint32_t added = NO_ID;
    bool may_stay = true;
    for (outcomes->count = 0; at < end && changes[at].digit == digit; at++) {
        const uint32_t term = changes[at].value * weight;
        if (!(explorer->happens[at].may_hold & lane) || (!changes[at].adds && term != before))
            continue;
        VECTOR_PUSH(*outcomes, changes[at].adds ? term : 0);
        if (!(explorer->happens[at].may_fail & lane)) {
            may_stay = false;
            added = changes[at].adds ? term : added;
        }
    }
    if (added != NO_ID) /* an add wins, and no two of one variable happen together */
        outcomes->count = 0;
    if (added != NO_ID || may_stay)
        VECTOR_PUSH(*outcomes, may_stay ? before : added);
    ids_sort_unique(outcomes);
    return at;
}

/* Keeps room for a block's transitions beyond these. */
static bool make_room(Explorer *explorer, size_t transitions) {
    explorer->has_failed =
        explorer->has_failed || transitions > 2 * explorer->most_transitions ||
        !VECTOR_TRY_RESERVE(explorer->outgoing,
                            transitions + (size_t)STATES_PER_BLOCK * explorer->labels.count + 1,
                            explorer->budget, explorer->error);
    return !explorer->has_failed;
}

/* An effect whose condition is not known both happens and does not, on each digit by itself. */
static void apply_conditional(Explorer *explorer, uint32_t state, uint32_t label) {
    const Word lane = (Word)1 << (state - explorer->block_start);
    if (!bitset_has(explorer->tested, label))
        test_label(explorer, label);
    const LabelConditions *conditions = &explorer->labels.conditions.items[label];
    ticks_add(6 + 12 * (size_t)conditions->change_count);
    if (!(explorer->lanes[label] & lane))
        return;
    const uint32_t rank = explorer->projection->ranks.items[state];
    const size_t first = explorer->outgoing.count;
    size_t count = 1;
    explorer->outgoing.items[first] = (OutTransition){shifted(explorer, rank, label), label};
    for (uint32_t at = conditions->first_change, end = at + conditions->change_count; at < end;) {
        const uint32_t before =
            explorer->terms[explorer->labels.conditional_changes.items[at].digit];
        at = find_outcomes(explorer, lane, at, end);
        const IdVector *outcomes = &explorer->outcomes;
        if (outcomes->count > 1 && !make_room(explorer, first + count * outcomes->count))
            return;
        OutTransition *targets = explorer->outgoing.items + first;
        for (size_t i = count * outcomes->count; i--;)
            targets[i] = (OutTransition){
                targets[i % count].target - before + outcomes->items[i / count], label};
        count *= outcomes->count;
    }
    for (size_t i = first; i < first + count; i++)
        if (explorer->outgoing.items[i].target != rank)
            explorer->outgoing.items[explorer->outgoing.count++] = explorer->outgoing.items[i];
}

/* ---- The graph ---- */

static void expand(Explorer *explorer, uint32_t state) {
    Projection *projection = explorer->projection;
    const uint32_t rank = projection->ranks.items[state];
    if (load_state(explorer, rank) && explorer->goal_lanes >> (state - explorer->block_start) & 1)
        VECTOR_PUSH(projection->goals, state);
    const size_t span = explorer->labels.region_words, words = explorer->labels.words;
    for (Word regions = explorer->regions; regions; regions &= regions - 1) {
        const size_t first = (size_t)__builtin_ctzll(regions) * span;
        for (size_t word = first; word < first + span && word < words; word++) {
            Word applicable = ~(Word)0;
            for (size_t digit = 0; digit < projection->digits.count; digit++)
                applicable &= explorer->allowed[digit][word];
            if (!applicable)
                continue;
            const Word conditional = applicable & explorer->labels.conditional[word];
            apply_labels(explorer, rank, word, applicable & ~conditional);
            BITSET_EACH (bit, &conditional, 1)
                apply_conditional(explorer, state, (uint32_t)(word * WORD_BITS + bit));
        }
    }
    VECTOR_PUSH(explorer->outgoing_ends, (uint32_t)explorer->outgoing.count);
}

static void find_targets(Explorer *explorer, size_t first) {
    Projection *projection = explorer->projection;
    OutTransition *outgoing = explorer->outgoing.items;
    for (size_t at = first, end = explorer->outgoing.count; at < end; at++) {
        if (at + SLOT_LEAD < end)
            __builtin_prefetch(
                &projection->slots[home_slot(projection, outgoing[at + SLOT_LEAD].target)]);
        outgoing[at].target = state_for(projection, outgoing[at].target);
    }
}

VECTORISED static bool explore(Explorer *explorer) {
    const bool has_conditions = explorer->projector->fd_task->goal.is_partial ||
                                bitset_count(explorer->labels.conditional, explorer->labels.words);
    for (uint32_t state = 0; state < explorer->projection->ranks.count;) {
        const size_t first = explorer->outgoing.count, known = explorer->projection->ranks.count;
        const size_t block = known - state < STATES_PER_BLOCK ? known - state : STATES_PER_BLOCK;
        if (first > explorer->most_transitions || !budget_poll(explorer->budget, explorer->error) ||
            !make_room(explorer, first))
            return false;
        explorer->block_start = state;
        if (has_conditions)
            load_block(explorer, state, block);
        for (const size_t end = state + block; state < end; state++)
            expand(explorer, state);
        find_targets(explorer, first);
        ticks_add(block *
                      (30 + explorer->projection->digits.count * (8 + explorer->labels.words / 4)) +
                  6 * (explorer->outgoing.count - first));
    }
    return !explorer->has_failed;
}

/* A digit that the label allows only one value of needs no clearing: it shifts by a constant. */
static LabelShift shift_of(Explorer *explorer, uint32_t label) {
    const Labels *labels = &explorer->labels;
    const uint32_t no_digit = (uint32_t)explorer->projection->digits.count;
    LabelShift shift = {.cleared = {no_digit, no_digit},
                        .first_more = (uint32_t)explorer->more_cleared.count};
    size_t cleared = 0;
    for (uint32_t i = labels->first_change.items[label]; i < labels->first_change.items[label + 1];
         i++) {
        const DigitChange change = labels->changes.items[i];
        const uint32_t weight = explorer->projection->digits.items[change.digit].weight;
        shift.by += (change.value - (change.before == NO_ID ? 0 : change.before)) * weight;
        if (change.before != NO_ID)
            continue;
        if (cleared < COUNT_OF(shift.cleared))
            shift.cleared[cleared++] = change.digit;
        else
            VECTOR_PUSH(explorer->more_cleared, change.digit);
    }
    shift.more_count = (uint32_t)explorer->more_cleared.count - shift.first_more;
    return shift;
}

static bool reverse(const Explorer *explorer, Budget *budget, Error *error) {
    Projection *projection = explorer->projection;
    const size_t states = projection->ranks.count;
    projection->transition_count = explorer->outgoing.count;
    ticks_add(2000 + 8 * projection->transition_count);
    projection->transitions =
        budget_alloc(budget, projection->transition_count, sizeof(Transition), error);
    if (!projection->transitions)
        return false;
    uint32_t *first = projection->first_transition = NEW_ARRAY(uint32_t, states + 2);
    VECTOR_EACH (transition, explorer->outgoing)
        first[transition->target + 2]++;
    for (size_t state = 0; state < states; state++)
        first[state + 2] += first[state + 1];
    for (uint32_t source = 0, at = 0; source < states; source++)
        for (; at < explorer->outgoing_ends.items[source]; at++) {
            const OutTransition transition = explorer->outgoing.items[at];
            projection->transitions[first[transition.target + 1]++] =
                (Transition){source, transition.label};
        }
    return true;
}

static bool set_digits(const StateLayout *layout, const IdVector *pattern, size_t most_transitions,
                       Projection *projection) {
    uint64_t ranks = 1, facts = 0;
    VECTOR_EACH (index, *pattern) {
        const FdVariable *variable = &layout->variables.items[*index];
        VECTOR_PUSH(projection->digits, (Digit){*index, (uint32_t)ranks});
        projection->rank_offset -= variable->first * (uint32_t)ranks;
        ranks *= variable->size;
        facts += variable->size;
        if (ranks > MOST_RANKS || ranks > RANKS_PER_TRANSITION * most_transitions ||
            facts > MOST_FACTS)
            return false;
    }
    projection->rank_count = (uint32_t)ranks;
    return true;
}

static bool build_graph(const Projector *projector, const IdVector *pattern, Projection *projection,
                        size_t most_transitions, Budget *budget) {
    const FdTask *fd_task = projector->fd_task;
    const size_t digits = projection->digits.count;
    Error ignored = {0};
    Explorer explorer = {.projector = projector,
                         .projection = projection,
                         .labels = labels_new(projector, pattern),
                         .terms = NEW_ARRAY(uint32_t, digits + 1),
                         .first_values = NEW_ARRAY(Value, digits),
                         .most_transitions = most_transitions,
                         .budget = budget,
                         .error = &ignored,
                         .goal_lanes = ~(Word)0};
    explorer.tested = bitset_new(explorer.labels.count);
    explorer.lanes = NEW_ARRAY(Word, explorer.labels.count);
    explorer.happens = NEW_ARRAY(Truth, explorer.labels.conditional_changes.count);
    projection->label_count = explorer.labels.count;
    projection->first_action = explorer.labels.first_action;
    projection->actions = explorer.labels.actions;
    explorer.allowed = NEW_ARRAY(const Word *, digits);
    explorer.shifts = NEW_ARRAY(LabelShift, explorer.labels.count);
    for (uint32_t label = 0; label < explorer.labels.count; label++)
        explorer.shifts[label] = shift_of(&explorer, label);
    uint32_t initial = projection->rank_offset;
    for (size_t i = 0; i < digits; i++) {
        const Digit digit = projection->digits.items[i];
        const FdVariable *variable = &fd_task->layout->variables.items[digit.variable];
        initial += variable_read(variable, fd_task->initial) * digit.weight;
        explorer.first_values[i] = variable->first;
    }
    grow_slots(projection);
    state_for(projection, initial);
    const bool built = explore(&explorer) && reverse(&explorer, budget, &ignored);
    error_clear(&ignored);
    labels_free(&explorer.labels);
    free(explorer.shifts);
    VECTOR_FREE(explorer.more_cleared);
    free(explorer.tested);
    free(explorer.lanes);
    free(explorer.happens);
    VECTOR_FREE(explorer.outcomes);
    free(explorer.terms);
    free(explorer.first_values);
    free(explorer.allowed);
    VECTOR_FREE(explorer.outgoing);
    VECTOR_FREE(explorer.outgoing_ends);
    return built;
}

Projection *projection_new(const Projector *projector, const IdVector *pattern,
                           size_t most_transitions, Budget *budget) {
    Projection *projection = NEW(Projection);
    if (!set_digits(projector->fd_task->layout, pattern, most_transitions, projection) ||
        !build_graph(projector, pattern, projection, most_transitions, budget)) {
        projection_free(projection);
        return NULL;
    }
    uint32_t *costs = projector_copy_costs(projector);
    projection->distances = NEW_ARRAY(uint16_t, projection->ranks.count);
    projection->toward = ids_new_unset(projection->ranks.count);
    projection->saturated_cost =
        projection_saturate(projection, costs, NO_ID, projection->distances, projection->toward);
    free(costs);
    return projection;
}

void projection_free(Projection *projection) {
    if (!projection)
        return;
    VECTOR_FREE(projection->digits);
    VECTOR_FREE(projection->ranks);
    VECTOR_FREE(projection->goals);
    free(projection->slots);
    free(projection->first_transition);
    free(projection->transitions);
    free(projection->first_action);
    free(projection->actions);
    free(projection->distances);
    free(projection->toward);
    free(projection);
}
