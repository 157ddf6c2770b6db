#include "search/allowances.h"

/* The tuner gets its share of a search that has so many successors for each state that is asked
 * about. */
enum { TICKS_PER_STATE = 30000 };
/* Beyond so many uses the tables would be scaled down, and round each to nothing. */
enum { MOST_LEFT = MOST_PDB_DISTANCE / 16 };

/* Each is made when it is first needed. */
typedef struct {
    LmCut *lmcut; /* it owns its relaxed task */
    CostHeuristic *pdbs;
} AllowanceBound;

struct AllowanceBounds {
    const ScopedTask *scoped;
    CountingHeuristics *known;
    AllowanceBound *items; /* by allowance */
    StateView view;
    Word *packed;
};

static CostHeuristic *counting_heuristic(CountingHeuristics *known, const PrunedTask *pruned,
                                         const AtomSet *operators) {
    const size_t words = bitset_words(pruned->fd_task->task->operator_count);
    Word *counted = NEW_ARRAY(Word, words);
    VECTOR_EACH (op, operators->ids)
        bitset_add(counted, *op);
    VECTOR_EACH (heuristic, *known)
        if (memcmp((*heuristic)->counted, counted, words * sizeof *counted) == 0) {
            free(counted);
            return *heuristic;
        }
    VECTOR_PUSH(*known, cost_heuristic_counting(pruned, counted));
    return VECTOR_LAST(*known);
}

void counting_heuristics_free(CountingHeuristics *known) {
    VECTOR_EACH (heuristic, *known)
        cost_heuristic_free(*heuristic);
    VECTOR_FREE(*known);
}

AllowanceBounds *allowance_bounds_new(const ScopedTask *scoped, CountingHeuristics *known) {
    if (!scoped->allowances.count)
        return NULL;
    AllowanceBounds *bounds = NEW(AllowanceBounds);
    *bounds = (AllowanceBounds){scoped, known,
                                .items = NEW_ARRAY(AllowanceBound, scoped->allowances.count)};
    return bounds;
}

void allowance_bounds_free(AllowanceBounds *bounds) {
    if (!bounds)
        return;
    for (size_t i = 0; i < bounds->scoped->allowances.count; i++) {
        LmCut *lmcut = bounds->items[i].lmcut;
        relaxed_task_free(lmcut ? (RelaxedTask *)lmcut->hmax.relaxed : NULL);
        lmcut_free(lmcut);
    }
    free(bounds->items);
    view_free(&bounds->view);
    free(bounds->packed);
    free(bounds);
}

static RelaxedTask *relax_deadline(const ScopedTask *scoped, const Allowance *deadline) {
    VECTOR(Disjunction) goals = {0};
    VECTOR_EACH (subgoal, scoped->subgoals)
        if (subgoal->monitor == deadline->monitor)
            VECTOR_PUSH(goals,
                        (Disjunction){steps_of(&subgoal->facts), steps_of(&subgoal->operators)});
    RelaxedTask *relaxed = relaxed_task_towards(scoped->task, goals.items, (uint32_t)goals.count);
    VECTOR_FREE(goals);
    return relaxed;
}

static LmCut *lmcut_for(const ScopedTask *scoped, const Allowance *allowance) {
    const Query *query = allowance->query;
    const bool is_quota = query->kind == QUERY_USES;
    const RelaxedTask *relaxed =
        is_quota ? relaxed_task_new(scoped->task, NULL, true) : relax_deadline(scoped, allowance);
    ticks_add(200 * (size_t)scoped->task->operator_count);
    LmCut *lmcut = lmcut_new(relaxed);
    for (OperatorId op = 0; op < scoped->task->operator_count; op++)
        lmcut->full_costs[op] = bitset_has(scoped->banned, op)
                                    ? HMAX_INFINITE
                                    : !is_quota || atom_set_holds(&query->atoms, NULL, op);
    return lmcut;
}

bool allowances_fail_lmcut(AllowanceBounds *bounds, const Word *facts, const Word *memory,
                           Budget *budget) {
    for (size_t i = 0; bounds && i < bounds->scoped->allowances.count; i++) {
        const Allowance *allowance = &bounds->scoped->allowances.items[i];
        const uint32_t left = allowance_left(bounds->scoped, allowance, memory);
        if (left == NO_ID)
            continue;
        LmCut **lmcut = &bounds->items[i].lmcut;
        if (!*lmcut)
            *lmcut = lmcut_for(bounds->scoped, allowance);
        lmcut_forget(*lmcut);
        lmcut_begin(*lmcut, facts, NULL, NO_ID);
        if (lmcut_finish(*lmcut, left, budget) > left)
            return true;
    }
    return false;
}

static void load_view(AllowanceBounds *bounds, const FdTask *fd_task, const Word *facts) {
    if (!bounds->packed) {
        bounds->view = view_new(fd_task);
        bounds->packed = NEW_ARRAY(Word, fd_task->layout->words);
    }
    layout_pack(fd_task->layout, facts, bounds->packed);
    view_load(&bounds->view, fd_task, bounds->packed);
}

bool allowances_fail_pdbs(AllowanceBounds *bounds, const PrunedTask *pruned, const Word *facts,
                          const Word *memory, Budget *budget) {
    if (!bounds || !pruned || pruned->fd_task->unsolvable)
        return false;
    for (size_t i = 0; i < bounds->scoped->allowances.count; i++) {
        const Allowance *quota = &bounds->scoped->allowances.items[i];
        const uint32_t left = allowance_left(bounds->scoped, quota, memory);
        if (quota->query->kind != QUERY_USES || left > MOST_LEFT)
            continue;
        CostHeuristic **pdbs = &bounds->items[i].pdbs;
        if (!*pdbs)
            *pdbs = counting_heuristic(bounds->known, pruned, &quota->query->atoms);
        load_view(bounds, pruned->fd_task, facts);
        if (cost_heuristic_pdbs(*pdbs, &bounds->view) > left)
            return true;
        cost_heuristic_note_expansion(*pdbs, &bounds->view, left);
        cost_heuristic_note_search(*pdbs, TICKS_PER_STATE, left, budget);
    }
    return false;
}
