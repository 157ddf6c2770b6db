#include "ddnnf/compile/expander.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* With this many steps to spare, a successor is seldom pruned, and is not worth a look ahead. */
enum { AMPLE_SLACK = 2 };
enum { LANDMARKS_PER_STATE = 128 };

static void expansion_result_clear(ExpansionResult *result) {
    result->expansions.count = result->successors.count = result->cuts.count = 0;
    result->met_horizon = false;
    result->tally = (LmCutTally){0};
}

void expansion_result_free(ExpansionResult *result) {
    VECTOR_FREE(result->expansions);
    VECTOR_FREE(result->successors);
    VECTOR_FREE(result->cuts);
}

Expander *expander_new(const Heuristics *heuristics, const SymmetryReduction *reduction) {
    const FdTask *fd_task = heuristics->fd_task;
    const StateLayout *layout = fd_task->layout;
    Expander *expander = NEW(Expander);
    *expander = (Expander){
        .heuristics = heuristics,
        .reduction = reduction,
        .key_words = reduction ? reduction->key_words : layout->words,
        .record_words = 1 + layout->words + (reduction ? reduction->key_words : 0),
        .keys = reduction ? key_maker_new(reduction) : (KeyMaker){0},
        .lmcut = heuristics->relaxed ? lmcut_new(heuristics->relaxed) : NULL,
        .states = state_lanes_new(layout),
        .values = NEW_ARRAY(Column, layout->variables.count),
        .demands = landmark_demands_new(&heuristics->landmark_count),
        .facts = NEW_ARRAY(Word, LANE_COUNT * state_words(fd_task->task)),
        .applicable = bitset_new(fd_task->actions.count),
        .where = NEW_ARRAY(Lanes, fd_task->actions.count),
        .path = NEW_ARRAY(Lanes, heuristics->pruned->successor_generator.depth + 1),
    };
    return expander;
}

void expander_free(Expander *expander) {
    key_maker_free(&expander->keys);
    lmcut_free(expander->lmcut);
    state_lanes_free(&expander->states);
    free(expander->values);
    free(expander->demands);
    VECTOR_FREE(expander->tests);
    VECTOR_FREE(expander->places);
    VECTOR_FREE(expander->shifts);
    free(expander->facts);
    free(expander->applicable);
    free(expander->where);
    free(expander->path);
    free(expander);
}

/* ---- The states ---- */

/* The tuner may have changed them since the last request. */
static void load_partitionings(Expander *expander) {
    const Heuristics *heuristics = expander->heuristics;
    size_t table_count = 0;
    VECTOR_EACH (tables, heuristics->partitionings)
        table_count += tables->table_count;
    VECTOR_RESERVE(expander->places, table_count);
    memset(VECTOR_RESERVE(expander->shifts, table_count), 0, table_count * sizeof(uint32_t));
    VECTOR_RESERVE(expander->tests, expander->tests.count = heuristics->partitionings.count);
    Column *places = expander->places.items;
    for (size_t i = 0; i < expander->tests.count; i++) {
        LaneEstimates *lookup = &expander->tests.items[i].lookup;
        lookup->tables = &heuristics->partitionings.items[i];
        lookup->layout = heuristics->fd_task->layout;
        lookup->values = (const Column *)expander->values;
        lookup->places = places;
        lookup->shifts = expander->shifts.items;
        places += lookup->tables->table_count;
    }
}

static StateView view_of(Expander *expander, const ExpansionRequest *request, size_t lane) {
    const StateLayout *layout = expander->heuristics->fd_task->layout;
    const StateView view = {.packed = request->packed + lane * layout->words,
                            .facts = expander->facts + lane * state_words(layout->task)};
    if (!lanes_has(&expander->has_facts, lane))
        state_lanes_facts(&expander->states, lane, view.packed, view.facts);
    lanes_add(&expander->has_facts, lane);
    return view;
}

static void filter_by_condition(Expander *expander, const ExpansionRequest *request,
                                const Condition *condition, Lanes *lanes) {
    const Task *task = expander->heuristics->fd_task->task;
    if (!task->fluent_count) {
        state_lanes_filter(&expander->states, condition, lanes);
        return;
    }
    Lane list[LANE_LIST];
    for (size_t i = 0, count = lanes_list(lanes, list); i < count; i++)
        if (!condition_holds(task, condition, view_of(expander, request, list[i]).facts))
            lanes_remove(lanes, list[i]);
}

/* The partitioning that gives a state's estimate is the one to try on its successors. */
static void bound_by_pdbs(Expander *expander, const ExpansionRequest *request) {
    if (!expander->tests.count)
        return;
    state_columns(expander->states.layout, request->packed, request->count, expander->values);
    Column best = {0}, leader = {0};
    for (uint32_t index = 0; index < expander->tests.count; index++) {
        SuccessorTest *test = &expander->tests.items[index];
        test->tested = test->tight = (Lanes){0};
        pdb_tables_evaluate(&test->lookup, request->count);
        for (size_t block = 0; block < request->count; block += COLUMN_BLOCK)
            for (size_t i = 0; i < COLUMN_BLOCK; i++) {
                const Estimate total = test->lookup.estimates[block + i];
                leader[block + i] = total > best[block + i] ? index : leader[block + i];
                best[block + i] = estimate_max(total, best[block + i]);
            }
    }
    for (size_t lane = 0; lane < request->count; lane++) {
        SuccessorTest *test = &expander->tests.items[leader[lane]];
        lanes_add_if(&test->tested, lane, best[lane] + AMPLE_SLACK > request->allowed);
        lanes_add_if(&test->tight, lane, best[lane] >= request->allowed);
        expander->bounds[lane] = estimate_max(expander->bounds[lane], best[lane]);
    }
}

/* The count costs as much for one lane as for all, which in narrow layers with many landmarks would
 * be most of the work. So it is skipped, and taken as 0, until enough states have come by. A count
 * of 0 leaves the stale `demands` unread, unless the horizon is one step away. */
static void count_landmarks(Expander *expander, const ExpansionRequest *request) {
    const LandmarkCount *landmark_count = &expander->heuristics->landmark_count;
    const size_t paid = request->count * LANDMARKS_PER_STATE;
    if (expander->landmark_debt > paid && request->allowed > 1) {
        expander->landmark_debt -= paid;
        memset(expander->landmarks, 0, request->count * sizeof(Estimate));
        return;
    }
    expander->landmark_debt = landmark_count->landmarks.count;
    ticks_add(15 * landmark_count->landmarks.count + 20 * landmark_count->orders.count);
    landmark_count_evaluate(landmark_count, &expander->states, expander->demands,
                            expander->landmarks);
}

/* Sets the bounds, and path[0] to the lanes that are to be expanded. */
static void evaluate(Expander *expander, const ExpansionRequest *request, ExpansionResult *result) {
    const Heuristics *heuristics = expander->heuristics;
    const FdTask *fd_task = heuristics->fd_task;
    const StateLanes *states = &expander->states;
    state_lanes_load(&expander->states, request->packed, fd_task->layout->words, request->count);
    state_lanes_derive(&expander->states);
    expander->has_facts = (Lanes){0};
    count_landmarks(expander, request);
    memcpy(expander->bounds, expander->landmarks, request->count * sizeof(Estimate));
    bound_by_pdbs(expander, request);
    if (!result->expansions.count)
        result->first_bound = expander->bounds[0];
    Lanes goals = states->used, open = {0};
    VECTOR_EACH (value, fd_task->goal.needs)
        goals &= states->holds[*value];
    if (fd_task->goal.is_partial)
        filter_by_condition(expander, request, &fd_task->task->goal, &goals);
    for (size_t lane = 0; lane < request->count; lane++) {
        const bool is_goal = lanes_has(&goals, lane);
        const Estimate bound = estimate_max(expander->bounds[lane], !is_goal);
        result->met_horizon |= (bound > request->allowed) & (bound != ESTIMATE_DEAD_END);
        expander->bounds[lane] = bound > request->allowed ? ESTIMATE_DEAD_END : bound;
        lanes_add_if(&open, lane, bound <= request->allowed);
    }
    expander->path[0] = request->allowed ? open : (Lanes){0};
}

/* ---- Their successors ---- */

#define APPLICABLE_EACH(id, expander)                                                              \
    BITSET_EACH (id, (expander)->applicable,                                                       \
                 bitset_words((expander)->heuristics->fd_task->actions.count))

/* Lanes that agree on the variables that the action sets are tested together. */
static void filter_by_pdbs(const Expander *expander, const SuccessorTest *test, FdOperatorId id,
                           Estimate allowed, Lanes *lanes) {
    Lanes rest = *lanes & test->tested;
    if (!lanes_any(&rest))
        return;
    const FdTask *fd_task = expander->heuristics->fd_task;
    const FdOperator *action = &fd_task->actions.items[id];
    if (!bitset_has(test->lookup.tables->paying, id)) {
        *lanes &= ~test->tight;
        rest &= ~test->tight;
    }
    while (lanes_any(&rest)) {
        const size_t example = lanes_first(&rest);
        Lanes alike = rest;
        VECTOR_EACH (value, action->sets)
            alike &=
                expander->states
                    .holds[expander->values[fd_task->layout->variable_of.items[*value]][example]];
        pdb_tables_filter(&test->lookup, fd_task, id, allowed, &alike, lanes);
        rest &= ~alike;
    }
}

static void find_actions(Expander *expander, const ExpansionRequest *request,
                         ExpansionResult *result) {
    const Heuristics *heuristics = expander->heuristics;
    const FdTask *fd_task = heuristics->fd_task;
    memset(expander->applicable, 0, bitset_words(fd_task->actions.count) * sizeof(Word));
    successor_generator_lanes(&heuristics->pruned->successor_generator, &expander->states,
                              expander->path, expander->applicable, expander->where);
    Lanes must_fall = {0}, must_not_rise = {0}, pruned = {0};
    for (size_t lane = 0; lane < request->count; lane++) {
        lanes_add_if(&must_fall, lane, expander->landmarks[lane] >= request->allowed);
        lanes_add_if(&must_not_rise, lane, expander->landmarks[lane] + 1 >= request->allowed);
    }
    APPLICABLE_EACH(id, expander) {
        Lanes lanes = expander->where[id];
        ticks_add(40 + 2 * expander->tests.count);
        landmark_count_filter(&heuristics->landmark_count, expander->demands, (FdOperatorId)id,
                              &must_fall, &must_not_rise, &lanes);
        VECTOR_EACH (test, expander->tests)
            filter_by_pdbs(expander, test, (FdOperatorId)id, request->allowed - 1, &lanes);
        pruned |= lanes ^ expander->where[id];
        if (fd_task->reads_facts && fd_task->actions.items[id].precondition.is_partial)
            filter_by_condition(
                expander, request,
                &fd_task->task->operators[fd_task->actions.items[id].id].precondition, &lanes);
        expander->where[id] = lanes;
        expander->applicable[id / WORD_BITS] ^= (Word)!lanes_any(&lanes) << id % WORD_BITS;
    }
    result->met_horizon |= lanes_any(&pruned);
}

/* Returns the number of cuts for its successors to inherit. */
static uint32_t filter_by_cuts(Expander *expander, const ExpansionRequest *request, size_t lane,
                               ExpansionResult *result, Budget *budget) {
    const FdOperator *actions = expander->heuristics->fd_task->actions.items;
    LmCut *lmcut = expander->lmcut;
    const ParentLink parent = request->parents[lane];
    const uint32_t cost =
        lmcut_evaluate(lmcut, view_of(expander, request, lane).facts, request->cuts + parent.cuts,
                       parent.step, request->allowed, &result->tally, budget);
    const bool is_pruned = cost > request->allowed;
    ticks_add(expander->heuristics->fd_task->actions.count / 4);
    result->met_horizon |= cost >= request->allowed && cost != HMAX_INFINITE;
    expander->bounds[lane] =
        is_pruned ? ESTIMATE_DEAD_END : estimate_max(expander->bounds[lane], cost);
    size_t successors = 0, pruned = 0;
    APPLICABLE_EACH(id, expander) {
        if (!lanes_has(&expander->where[id], lane))
            continue;
        /* With as many cuts as steps left, each step must be in one of them. */
        const bool is_outside =
            lmcut->cut_cost >= request->allowed && lmcut->hmax.costs[actions[id].id];
        if (is_pruned || is_outside)
            lanes_remove(&expander->where[id], lane);
        successors++;
        pruned += is_outside;
    }
    /* Many a pruned successor is reached another way, so those count for half. */
    result->tally.benefit += is_pruned ? 1 : pruned ? (double)pruned / (double)successors / 2 : 0;
    if (is_pruned)
        return 0;
    VECTOR_EACH (cut, lmcut->cuts)
        VECTOR_PUSH(result->cuts, *cut);
    return (uint32_t)lmcut->cuts.count;
}

/* Some lanes, and where the successor of each goes. */
typedef struct {
    Lane lanes[LANE_LIST];
    Word *packed[LANE_COUNT];
    size_t count;
} Successors;

static void write_sets(const StateLayout *layout, const ExpansionRequest *request,
                       const FdOperator *action, const Successors *successors) {
    for (size_t word = 0, words = layout->words; word < words; word++) {
        Word kept = ~(Word)0, set = 0;
        VECTOR_EACH (value, action->sets) {
            const FdVariable *variable = layout_variable(layout, *value);
            const Word here = variable->word == word ? variable->mask : 0;
            kept &= ~here;
            set |= here & (Word)(*value - variable->first) << variable->shift;
        }
        const Word *packed = request->packed + word;
        for (size_t i = 0, count = successors->count; i < count; i++)
            successors->packed[i][word] = (packed[successors->lanes[i] * words] & kept) | set;
    }
}

/* The deletes that `sets` leaves out, as they change a variable only if it has the deleted value.
 */
static void write_deletes(const StateLanes *states, const FdOperator *action,
                          const Successors *successors) {
    const StateLayout *layout = states->layout;
    VECTOR_EACH (fact, layout->task->operators[action->id].deletes) {
        const Value value = layout->value_of[*fact];
        const FdVariable *variable = value == NO_ID ? NULL : layout_variable(layout, value);
        if (!variable || values_find(action->may_set, variable) == NO_ID)
            continue;
        for (size_t i = 0; i < successors->count; i++)
            if (lanes_has(&states->holds[value], successors->lanes[i]))
                variable_write(variable, variable->first, successors->packed[i]);
    }
}

/* `next` has the place of each lane's next record. */
static void write_successors(Expander *expander, const ExpansionRequest *request, FdOperatorId id,
                             Word **next) {
    const FdTask *fd_task = expander->heuristics->fd_task;
    const FdOperator *action = &fd_task->actions.items[id];
    const size_t stride = expander->record_words;
    const Word label = action->id;
    Successors successors;
    const size_t count = successors.count = lanes_list(&expander->where[id], successors.lanes);
    for (size_t i = 0; i < count; i++) {
        Word *record = next[successors.lanes[i]];
        next[successors.lanes[i]] = record + stride;
        *record = label;
        successors.packed[i] = record + 1;
    }
    ticks_add(30 + count * (3 + 2 * stride) +
              2 * (size_t)action->sets.count * fd_task->layout->words);
    if (fd_task->task->fluent_count ||
        (action->may_set.count && fd_task->task->operators[action->id].effect_count)) {
        for (size_t i = 0; i < count; i++) {
            const StateView view = view_of(expander, request, successors.lanes[i]);
            action_apply(fd_task, action, &view, successors.packed[i]);
        }
        return;
    }
    write_sets(fd_task->layout, request, action, &successors);
    if (action->may_set.count)
        write_deletes(&expander->states, action, &successors);
}

VECTORISED static void expand_lanes(Expander *expander, const ExpansionRequest *request,
                                    ExpansionResult *result, Budget *budget) {
    evaluate(expander, request, result);
    ticks_add(1500 + 20 * request->count + 2 * expander->states.layout->fact_of.count);
    const Lanes open = expander->path[0];
    find_actions(expander, request, result);
    Expansion *expansions = result->expansions.items + result->expansions.count;
    result->expansions.count += request->count;
    memset(expansions, 0, request->count * sizeof *expansions);
    Lane list[LANE_LIST];
    if (request->parents)
        for (size_t i = 0, count = lanes_list(&open, list); i < count; i++)
            expansions[list[i]].cut_count =
                filter_by_cuts(expander, request, list[i], result, budget);
    LaneCounters successors = {0};
    APPLICABLE_EACH(id, expander)
    lane_counters_increment(&successors, &expander->where[id]);
    Word counts[LANE_COUNT];
    lanes_to_words(successors.bits, 1, request->count, counts);
    size_t total = result->successors.count;
    for (size_t lane = 0; lane < request->count; lane++)
        total += counts[lane] * expander->record_words;
    Word *record = VECTOR_RESERVE(result->successors, total) + result->successors.count;
    result->successors.count = total;
    Word *next[LANE_COUNT];
    for (size_t lane = 0; lane < request->count; lane++) {
        expansions[lane].bound = expander->bounds[lane];
        expansions[lane].successor_count = (uint32_t)counts[lane];
        next[lane] = record;
        record += counts[lane] * expander->record_words;
    }
    APPLICABLE_EACH(id, expander)
    write_successors(expander, request, (FdOperatorId)id, next);
}

static inline __attribute__((always_inline)) void hash_keys(Word *records, size_t stride,
                                                            size_t count, const size_t words) {
    for (Word *record = records; record < records + count * stride; record += stride)
        *record |= XXH3_64bits(record + stride - words, words * sizeof(Word)) << 32;
}

__attribute__((flatten)) static void add_keys(Expander *expander, const ExpansionResult *result) {
    const size_t stride = expander->record_words, total = result->successors.count / stride;
    for (size_t first = 0; first < total; first += LANE_COUNT) {
        const size_t count = total - first < LANE_COUNT ? total - first : LANE_COUNT;
        Word *records = result->successors.items + first * stride;
        if (expander->reduction)
            key_maker_run(&expander->keys, records + 1, stride, count,
                          records + stride - expander->key_words);
        /* With a constant length the hash is a few instructions. */
        if (expander->key_words == 1)
            hash_keys(records, stride, count, 1);
        else if (expander->key_words == 2)
            hash_keys(records, stride, count, 2);
        else
            hash_keys(records, stride, count, expander->key_words);
    }
}

void expander_expand(Expander *expander, const ExpansionRequest *request, ExpansionResult *result,
                     Budget *budget) {
    expansion_result_clear(result);
    VECTOR_RESERVE(result->expansions, request->count);
    load_partitionings(expander);
    for (size_t first = 0; first < request->count; first += LANE_COUNT) {
        ExpansionRequest part = *request;
        part.packed += first * expander->states.layout->words;
        part.count = request->count - first < LANE_COUNT ? request->count - first : LANE_COUNT;
        part.parents = request->parents ? request->parents + first : NULL;
        expand_lanes(expander, &part, result, budget);
    }
    add_keys(expander, result);
}

void expander_start(Expander *expander, ExpansionResult *result) {
    const FdTask *fd_task = expander->heuristics->fd_task;
    expansion_result_clear(result);
    Word *record =
        VECTOR_RESERVE(result->successors, result->successors.count = expander->record_words);
    *record = NO_ID;
    memcpy(record + 1, fd_task->initial, fd_task->layout->words * sizeof *record);
    add_keys(expander, result);
}
