#include "ddnnf/compile/expander.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* The sum that bounds a state best is the one to try on its successors. */
typedef struct {
    const CostPartitioning *partition;
    Estimate bound;
} BestSum;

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
        .applicable = NEW_ARRAY(FdOperatorId, heuristics->fd_task->actions.count),
        .value_set = bitset_new(layout->fact_of.count),
    };
    return expander;
}

void expander_free(Expander *expander) {
    VECTOR_FREE(expander->expansions);
    VECTOR_FREE(expander->successors);
    VECTOR_FREE(expander->cuts);
    view_free(&expander->view);
    agenda_free(&expander->agenda);
    sorted_state_free(&expander->sorted);
    lmcut_free(expander->lmcut);
    VECTOR_FREE(expander->places);
    VECTOR_FREE(expander->best_places);
    free(expander->applicable);
    free(expander->value_set);
    free(expander);
}

void expander_reset(Expander *expander) {
    expander->expansions.count = expander->successors.count = expander->cuts.count = 0;
    expander->met_horizon = false;
    expander->tally = (CutTally){0};
}

static inline Word *append_record(Expander *expander) {
    VECTOR_RESERVE(expander->successors, expander->successors.count + expander->record_words);
    expander->successors.count += expander->record_words;
    return expander->successors.items + expander->successors.count - expander->record_words;
}

static inline void seal_record(const Expander *expander, Word *record, FdOperatorId action) {
    record[0] = XXH3_64bits(record_key(expander, record), expander->key_words * sizeof(Word))
                    << 32 |
                action;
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
    expander->met_horizon |= bound > allowed && bound != ESTIMATE_DEAD_END;
    return bound > allowed;
}

static BestSum best_sum(Expander *expander, Estimate allowed) {
    BestSum best = {0};
    VECTOR_EACH (partition, expander->heuristics->partitions) {
        VECTOR_RESERVE(expander->places, partition->table_count);
        const Estimate bound =
            partition_evaluate(partition, expander->view.values, expander->places.items);
        if (best.partition && bound <= best.bound)
            continue;
        best = (BestSum){partition, bound};
        if (bound > allowed)
            return best;
        const IdVector places = expander->places;
        expander->places = expander->best_places;
        expander->best_places = places;
    }
    if (best.partition) {
        VECTOR_RESERVE(expander->places, best.partition->table_count);
        memcpy(expander->places.items, expander->best_places.items,
               best.partition->table_count * sizeof(uint32_t));
    }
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
    expander->tally.seconds += budget_thread_seconds() - start;
    expander->tally.states++;
    expander->tally.pruned_states += bound > visit->allowed;
    return bound;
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
    const size_t applicable = successor_generator_applicable(
        &heuristics->pruned->successor_generator, fd_task, view, expander->applicable);
    uint32_t count = 0;
    for (size_t i = 0; i < applicable; i++) {
        const FdOperatorId id = expander->applicable[i];
        const FdOperator *action = &fd_task->actions.items[id];
        if (prunes(expander,
                   landmark_count_after(&heuristics->landmark_count, &expander->agenda, id),
                   allowed))
            continue;
        if (sum.partition &&
            prunes(expander,
                   partition_after(sum.partition, fd_task->layout, view->values, action, sum.bound,
                                   expander->best_places.items, expander->places.items),
                   allowed))
            continue;
        if (outside_cuts && outside_cuts[action->id]) {
            expander->met_horizon = true;
            expander->tally.pruned_successors++;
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
    if (bound <= visit->allowed)
        bound = estimate_max(
            bound, landmark_count_evaluate(&heuristics->landmark_count, values, &expander->agenda));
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
        expander->tally.successors += expansion.successor_count;
        expansion.cut_count = (uint32_t)expander->lmcut->cuts.count;
        VECTOR_EACH (cut, expander->lmcut->cuts)
            VECTOR_PUSH(expander->cuts, *cut);
    }
    return expansion;
}

void expander_visit(Expander *expander, const Visit *visit, Budget *budget) {
    const Expansion expansion = expand(expander, visit, budget);
    VECTOR_PUSH(expander->expansions, expansion);
}
