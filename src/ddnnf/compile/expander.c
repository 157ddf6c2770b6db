#include "ddnnf/compile/expander.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* With this many steps to spare, a successor is seldom pruned, and is not worth a look ahead. */
enum { AMPLE_SLACK = 1 };

/* The sum that bounds a state best is the one to try on its successors. */
typedef struct {
    const CostPartitioning *partition;
    Estimate bound;
    const uint32_t *places;
} BestSum;

void yield_clear(Yield *yield) {
    yield->expansions.count = yield->successors.count = yield->cuts.count = 0;
    yield->met_horizon = false;
    yield->tally = (CutTally){0};
    yield->landmark_prunings = 0;
}

void yield_free(Yield *yield) {
    VECTOR_FREE(yield->expansions);
    VECTOR_FREE(yield->successors);
    VECTOR_FREE(yield->cuts);
}

Expander *expander_new(const Heuristics *heuristics, const SymmetryReduction *reduction) {
    const StateLayout *layout = heuristics->fd_task->layout;
    Expander *expander = NEW(Expander);
    *expander = (Expander){
        .heuristics = heuristics,
        .reduction = reduction,
        .key_words = reduction ? reduction->key_words : layout->words,
        .record_words = 1 + layout->words + (reduction ? reduction->key_words : 0),
        .view = view_new(heuristics->fd_task),
        .agenda = agenda_new(&heuristics->landmark_count),
        .sorted = reduction ? sorted_state_new(reduction) : (SortedState){0},
        .lmcut = heuristics->relaxed ? lmcut_new(heuristics->relaxed) : NULL,
        .placed = NEW_ARRAY(Value, layout->variables.count),
        .changed = NEW_ARRAY(uint32_t, layout->variables.count),
        .applicable = NEW_ARRAY(FdOperatorId, heuristics->fd_task->actions.count),
        .value_set = bitset_new(layout->fact_of.count),
    };
    return expander;
}

void expander_free(Expander *expander) {
    yield_free(&expander->yield);
    view_free(&expander->view);
    agenda_free(&expander->agenda);
    sorted_state_free(&expander->sorted);
    lmcut_free(expander->lmcut);
    VECTOR_FREE(expander->places);
    VECTOR_FREE(expander->moved);
    free(expander->placed);
    free(expander->changed);
    free(expander->applicable);
    free(expander->value_set);
    free(expander);
}

void expander_reset(Expander *expander) {
    const Heuristics *heuristics = expander->heuristics;
    yield_clear(&expander->yield);
    memset(expander->placed, 0, heuristics->fd_task->layout->variables.count * sizeof(Value));
    expander->places.count = 0;
    VECTOR_EACH (partition, heuristics->partitions)
        for (uint32_t table = 0; table < partition->table_count; table++)
            VECTOR_PUSH(expander->places, partition->origins[table]);
    VECTOR_RESERVE(expander->places, 1);
    VECTOR_RESERVE(expander->moved, expander->places.count);
}

static inline Word *append_record(Expander *expander) {
    VECTOR_RESERVE(expander->yield.successors,
                   expander->yield.successors.count + expander->record_words);
    expander->yield.successors.count += expander->record_words;
    return expander->yield.successors.items + expander->yield.successors.count -
           expander->record_words;
}

static inline void seal_record(const Expander *expander, Word *record, FdOperatorId action) {
    const Word *key = record + expander->record_words - expander->key_words;
    record[0] = XXH3_64bits(key, expander->key_words * sizeof(Word)) << 32 | action;
}

void expander_start(Expander *expander) {
    const FdTask *fd_task = expander->heuristics->fd_task;
    Word *record = append_record(expander);
    memcpy(record + 1, fd_task->initial, fd_task->layout->words * sizeof *record);
    if (expander->reduction) {
        view_load(&expander->view, fd_task, fd_task->initial);
        reduction_load(expander->reduction, &expander->view, &expander->sorted);
        memcpy(record + 1 + fd_task->layout->words, expander->sorted.key,
               expander->key_words * sizeof *record);
    }
    seal_record(expander, record, NO_ID);
}

static inline bool prunes(Expander *expander, Estimate bound, Estimate allowed) {
    expander->yield.met_horizon |= bound > allowed && bound != ESTIMATE_DEAD_END;
    return bound > allowed;
}

static BestSum best_sum(Expander *expander, Estimate allowed) {
    const CostPartitioningVector partitions = expander->heuristics->partitions;
    const Value *values = expander->view.values;
    BestSum best = {0};
    if (!partitions.count)
        return best;
    const size_t variables = expander->heuristics->fd_task->layout->variables.count;
    size_t changes = 0;
    for (uint32_t variable = 0; variable < variables; variable++) {
        expander->changed[changes] = variable;
        changes += values[variable] != expander->placed[variable];
    }
    uint32_t *places = expander->places.items;
    VECTOR_EACH (partition, partitions) {
        for (size_t i = 0; i < changes; i++) {
            const uint32_t variable = expander->changed[i];
            partition_move(partition, variable, values[variable] - expander->placed[variable],
                           places);
        }
        const Estimate bound = best.bound > allowed ? 0 : partition_sum(partition, places);
        if (!best.partition || bound > best.bound)
            best = (BestSum){partition, bound, places};
        places += partition->table_count;
    }
    memcpy(expander->placed, values, variables * sizeof *values);
    return best;
}

static Estimate bound_by_cuts(Expander *expander, const Visit *visit, Budget *budget) {
    const double start = budget_thread_seconds();
    const FdTask *fd_task = expander->heuristics->fd_task;
    if (!fd_task->reads_facts)
        layout_facts(fd_task->layout, visit->packed, expander->view.facts);
    lmcut_begin(expander->lmcut, expander->view.facts, visit->inherited,
                *visit->inherited ? fd_task->actions.items[visit->step].id : NO_ID);
    const uint32_t cost = lmcut_finish(expander->lmcut, visit->allowed, budget);
    const Estimate bound = cost == HMAX_INFINITE ? ESTIMATE_DEAD_END : estimate_of(cost);
    expander->yield.tally.seconds += budget_thread_seconds() - start;
    expander->yield.tally.states++;
    expander->yield.tally.pruned_states += bound > visit->allowed;
    return bound;
}

/* Keeps those of the applicable operators after which the sum is at most `allowed`. */
static size_t filter_by_sum(Expander *expander, BestSum sum, Estimate allowed, size_t count) {
    const FdTask *fd_task = expander->heuristics->fd_task;
    const Value *values = expander->view.values;
    FdOperatorId *ids = expander->applicable;
    size_t kept = 0;
    memcpy(expander->moved.items, sum.places, sum.partition->table_count * sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        /* Most states have no step to spare, and most steps do not lower the sum. */
        if (sum.bound > allowed &&
            !partition_may_fall(sum.partition, fd_task, values, ids[i], sum.places)) {
            expander->yield.met_horizon = true;
            continue;
        }
        const Estimate bound =
            partition_after(sum.partition, fd_task->layout, values, &fd_task->actions.items[ids[i]],
                            sum.bound, sum.places, expander->moved.items);
        ids[kept] = ids[i];
        kept += !prunes(expander, bound, allowed);
    }
    return kept;
}

static size_t filter_by_landmarks(Expander *expander, Estimate allowed, size_t count) {
    const LandmarkCount *landmarks = &expander->heuristics->landmark_count;
    const Agenda *agenda = &expander->agenda;
    FdOperatorId *ids = expander->applicable;
    if (agenda->bound + AMPLE_SLACK <= allowed)
        return count;
    size_t promising = 0, kept = 0;
    for (size_t i = 0; i < count; i++) {
        ids[promising] = ids[i];
        promising += agenda->bound <= allowed || landmark_count_may_fall(landmarks, agenda, ids[i]);
    }
    for (size_t i = 0; i < promising; i++) {
        ids[kept] = ids[i];
        kept += landmark_count_after(landmarks, agenda, ids[i]) <= allowed;
    }
    expander->yield.met_horizon |= kept < count;
    expander->yield.landmark_prunings += count - kept;
    return kept;
}

static uint32_t list_successors(Expander *expander, const Visit *visit, BestSum sum) {
    const Heuristics *heuristics = expander->heuristics;
    const FdTask *fd_task = heuristics->fd_task;
    const StateView *view = &expander->view;
    const Estimate allowed = visit->allowed - 1;
    /* With as many cuts as steps left, each step must be in one of them. */
    const uint32_t *outside_cuts = visit->inherited && expander->lmcut->cut_cost > allowed
                                       ? expander->lmcut->hmax.costs
                                       : NULL;
    size_t applicable = successor_generator_applicable(&heuristics->pruned->successor_generator,
                                                       fd_task, view, expander->applicable);
    const bool landmarks_lead = visit->counts_landmarks && expander->agenda.bound > sum.bound;
    if (landmarks_lead)
        applicable = filter_by_landmarks(expander, allowed, applicable);
    if (sum.partition && sum.bound + AMPLE_SLACK > allowed)
        applicable = filter_by_sum(expander, sum, allowed, applicable);
    if (visit->counts_landmarks && !landmarks_lead)
        applicable = filter_by_landmarks(expander, allowed, applicable);
    uint32_t count = 0;
    for (size_t i = 0; i < applicable; i++) {
        const FdOperatorId id = expander->applicable[i];
        const FdOperator *action = &fd_task->actions.items[id];
        if (outside_cuts && outside_cuts[action->id]) {
            expander->yield.met_horizon = true;
            expander->yield.tally.pruned_successors++;
            continue;
        }
        Word *record = append_record(expander);
        action_apply(fd_task, action, view, record + 1);
        if (expander->reduction) {
            if (!count)
                reduction_load(expander->reduction, view, &expander->sorted);
            reduction_key_after(expander->reduction, &expander->sorted, view, action, record + 1,
                                record + 1 + fd_task->layout->words);
        }
        seal_record(expander, record, id);
        count++;
    }
    return count;
}

static Expansion expand(Expander *expander, const Visit *visit, Budget *budget) {
    const Heuristics *heuristics = expander->heuristics;
    const Value *values = expander->view.values;
    view_load(&expander->view, heuristics->fd_task, visit->packed);
    const BestSum sum = best_sum(expander, visit->allowed);
    Estimate bound = sum.bound;
    if (visit->counts_landmarks && bound <= visit->allowed) {
        bound = estimate_max(
            bound, landmark_count_evaluate(&heuristics->landmark_count, values, &expander->agenda));
        expander->yield.landmark_prunings += bound > visit->allowed;
    }
    if (!bound && !view_is_goal(&expander->view, heuristics->fd_task))
        bound = 1;
    if (bound && bound <= visit->allowed &&
        h2_dead_end(&heuristics->pruned->mutexes, heuristics->fd_task->layout, values,
                    expander->value_set))
        bound = ESTIMATE_DEAD_END;
    if (visit->allowed && bound <= visit->allowed && visit->inherited)
        bound = estimate_max(bound, bound_by_cuts(expander, visit, budget));
    if (prunes(expander, bound, visit->allowed))
        return (Expansion){.bound = ESTIMATE_DEAD_END};
    if (!visit->allowed)
        return (Expansion){.bound = bound};

    Expansion expansion = {.bound = bound,
                           .successor_count = list_successors(expander, visit, sum)};
    if (visit->inherited && expansion.successor_count) {
        expander->yield.tally.successors += expansion.successor_count;
        expansion.cut_count = (uint32_t)expander->lmcut->cuts.count;
        VECTOR_EACH (cut, expander->lmcut->cuts)
            VECTOR_PUSH(expander->yield.cuts, *cut);
    }
    return expansion;
}

void expander_visit(Expander *expander, const Visit *visit, Budget *budget) {
    const Expansion expansion = expand(expander, visit, budget);
    VECTOR_PUSH(expander->yield.expansions, expansion);
}
