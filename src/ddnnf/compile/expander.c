#include "ddnnf/compile/expander.h"

#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* The sum that bounds a state best is the one to try on its successors. */
typedef struct {
    const Partition *partition;
    Bound bound;
} BestSum;

Expander *expander_new(const Guide *guide, const Lumping *lumping) {
    const StateLayout *layout = guide->dynamics->layout;
    Expander *expander = NEW(Expander);
    *expander = (Expander){
        .guide = guide,
        .lumping = lumping,
        .key_words = lumping ? lumping->key_words : layout->words,
        .record_words = 1 + layout->words + (lumping ? lumping->key_words : 0),
        .view = view_new(guide->dynamics),
        .agenda = agenda_new(&guide->necessity),
        .sorted = lumping ? sorted_state_new(lumping) : (SortedState){0},
        .lmcut = guide->relaxation ? lmcut_new(guide->relaxation) : NULL,
        .applicable = NEW_ARRAY(ActionId, guide->dynamics->actions.count),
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

static inline void seal_record(const Expander *expander, Word *record, ActionId action) {
    record[0] = XXH3_64bits(record_key(expander, record), expander->key_words * sizeof(Word))
                    << 32 |
                action;
}

void expander_start(Expander *expander) {
    const Dynamics *dynamics = expander->guide->dynamics;
    Word *record = append_record(expander);
    memcpy(record + 1, dynamics->initial, dynamics->layout->words * sizeof *record);
    if (expander->lumping) {
        view_load(&expander->view, dynamics, dynamics->initial);
        lumping_load(expander->lumping, &expander->view, &expander->sorted);
        memcpy(record + 1 + dynamics->layout->words, expander->sorted.key,
               expander->key_words * sizeof *record);
    }
    seal_record(expander, record, NO_ID);
}

static inline bool prunes(Expander *expander, Bound bound, Bound allowed) {
    expander->met_horizon |= bound > allowed && bound != BOUND_DEAD_END;
    return bound > allowed;
}

static BestSum best_sum(Expander *expander, Bound allowed) {
    BestSum best = {0};
    VECTOR_EACH (partition, expander->guide->partitions) {
        VECTOR_RESERVE(expander->places, partition->table_count);
        const Bound bound =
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

static Bound bound_by_cuts(Expander *expander, const Visit *visit, Budget *budget) {
    const double start = budget_thread_seconds();
    const Bound bound = lmcut_evaluate(expander->lmcut, expander->view.values, visit->inherited,
                                       visit->step, visit->allowed, budget);
    expander->tally.seconds += budget_thread_seconds() - start;
    expander->tally.states++;
    expander->tally.pruned_states += bound > visit->allowed;
    return bound;
}

static uint32_t list_successors(Expander *expander, const Visit *visit, BestSum sum) {
    const Guide *guide = expander->guide;
    const Dynamics *dynamics = guide->dynamics;
    const StateView *view = &expander->view;
    const Bound allowed = visit->allowed - 1;
    /* With as many cuts as steps left, each step must be in one of them. */
    const uint8_t *outside_cuts =
        visit->inherited && expander->lmcut->cuts.count > allowed ? expander->lmcut->costs : NULL;
    const size_t applicable = action_tree_find(&guide->tree, dynamics, view, expander->applicable);
    uint32_t count = 0;
    for (size_t i = 0; i < applicable; i++) {
        const ActionId id = expander->applicable[i];
        const Action *action = &dynamics->actions.items[id];
        if (prunes(expander, necessity_after(&guide->necessity, &expander->agenda, id), allowed))
            continue;
        if (sum.partition &&
            prunes(expander,
                   partition_after(sum.partition, dynamics->layout, view->values, action, sum.bound,
                                   expander->best_places.items, expander->places.items),
                   allowed))
            continue;
        if (outside_cuts && outside_cuts[id]) {
            expander->met_horizon = true;
            expander->tally.pruned_successors++;
            continue;
        }
        Word *record = append_record(expander);
        action_apply(dynamics, action, view, record + 1);
        if (expander->lumping) {
            if (!count)
                lumping_load(expander->lumping, view, &expander->sorted);
            lumping_key_after(expander->lumping, &expander->sorted, view, action, record + 1,
                              record + 1 + dynamics->layout->words);
        }
        seal_record(expander, record, id);
        count++;
    }
    return count;
}

static Expansion expand(Expander *expander, const Visit *visit, Budget *budget) {
    const Guide *guide = expander->guide;
    const Value *values = expander->view.values;
    view_load(&expander->view, guide->dynamics, visit->packed);
    const BestSum sum = best_sum(expander, visit->allowed);
    Bound bound = sum.bound;
    if (bound <= visit->allowed)
        bound = bound_max(bound, necessity_evaluate(&guide->necessity, values, &expander->agenda));
    if (!bound && !view_is_goal(&expander->view, guide->dynamics))
        bound = 1;
    if (bound && bound <= visit->allowed &&
        clashes_in_state(&guide->clashes, guide->dynamics->layout, values, expander->value_set))
        bound = BOUND_DEAD_END;
    if (visit->allowed && bound <= visit->allowed && visit->inherited)
        bound = bound_max(bound, bound_by_cuts(expander, visit, budget));
    if (prunes(expander, bound, visit->allowed))
        return (Expansion){.bound = BOUND_DEAD_END};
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
