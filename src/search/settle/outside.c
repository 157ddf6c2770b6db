#include "search/settle/outside.h"

#include "analysis/refutation.h"

/* For each operator or fact, the earliest time after the prefix at which it can hold, or NO_ID. */
static uint32_t *earliest_times(const VerdictTracker *tracker, const Walk *prefix) {
    const SearchProblem *problem = tracker->problem;
    const RelaxedTask *relaxed = problem->tools->relaxed;
    HMax hmax = scoped_hmax(problem->scoped, relaxed, tracker->usable, walk_end(prefix));
    const AtomRange *range = &tracker->known->range;
    uint32_t *earliest = NEW_ARRAY(uint32_t, range->width);
    for (uint32_t id = 0; id < range->width; id++) {
        uint64_t level = range->kind.facts ? hmax.level[id] : hmax.costs[id];
        if (!range->kind.facts) {
            const IdList needs = precondition_atoms(relaxed, id);
            VECTOR_EACH (atom, needs)
                if (hmax.level[*atom] + (uint64_t)1 > level)
                    level = hmax.level[*atom] + (uint64_t)1;
        }
        level += prefix->steps.count;
        earliest[id] = level <= problem->scope->max_length ? (uint32_t)level : NO_ID;
    }
    ticks_add(10 * (size_t)range->width + range->count);
    hmax_free(&hmax);
    return earliest;
}

static bool holds_at(const AtomRange *range, const Walk *prefix, uint32_t id, size_t time) {
    return range->kind.facts ? bitset_has(walk_state(prefix, time), id)
                             : prefix->steps.items[time - 1] == id;
}

static void refute_timed(VerdictTracker *tracker, const Walk *prefix, const uint32_t *earliest) {
    const SearchProblem *problem = tracker->problem;
    const AtomRange *range = &tracker->known->range;
    Word *next = NEW_ARRAY(Word, problem->scoped->words);
    for (int value = 0; value < 2; value++)
        for (AtomIndex atom = tracker_next_open(tracker, 0, value); atom != SIZE_MAX;
             atom = tracker_next_open(tracker, atom + 1, value)) {
            const uint32_t id = atom_id(range, atom), time = atom_step(range, atom);
            bool is_refuted = false;
            if (time <= prefix->steps.count)
                is_refuted = holds_at(range, prefix, id, time) != value;
            else if (!value)
                break;
            else
                is_refuted = time < earliest[id] ||
                             (!range->kind.facts &&
                              (time > problem->scope->max_length ||
                               (time == prefix->steps.count + 1 &&
                                !scoped_step(problem->scoped, walk_end(prefix), id, next))));
            if (is_refuted)
                tracker_settle(tracker, atom, value, false);
        }
    free(next);
}

static void refute_untimed(VerdictTracker *tracker, const Walk *prefix, const uint32_t *earliest) {
    const SearchProblem *problem = tracker->problem;
    const AtomRange *range = &tracker->known->range;
    Word *sure = bitset_new(range->count);
    atoms_of_plan(problem->task, range, &prefix->steps, sure);
    if (range->kind.facts)
        VECTOR_EACH (fact, problem->task->goal.positive)
            bitset_add(sure, *fact);
    for (AtomIndex atom = 0; atom < range->count; atom++)
        if (bitset_has(sure, atom))
            tracker_settle(tracker, atom, false, false);
        else if (earliest[atom] == NO_ID)
            tracker_settle(tracker, atom, true, false);
    free(sure);
}

void refute_unreachable(VerdictTracker *tracker, const Walk *prefix) {
    const SearchTools *tools = tracker->problem->tools;
    if (tools->pruned)
        bitset_intersect(tracker->usable, tools->pruned->usable,
                         bitset_words(tools->task->operator_count));
    uint32_t *earliest = earliest_times(tracker, prefix);
    if (tracker->known->range.kind.timed)
        refute_timed(tracker, prefix, earliest);
    else
        refute_untimed(tracker, prefix, earliest);
    free(earliest);
}
