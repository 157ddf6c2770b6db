#include "analysis/heuristics/pdb/saturated_partitioning.h"

ScpBuilder scp_new(const PatternPool *pool) {
    return (ScpBuilder){.projector = &pool->projector,
                        .costs = projector_copy_costs(&pool->projector)};
}

void scp_add(ScpBuilder *scp, const Projection *projection, double weight) {
    VECTOR_PUSH(scp->candidates, (ScpCandidate){.pdb.projection = projection, .weight = weight});
}

static void find_plan(ScpCandidate *candidate, const Value *values) {
    const Projection *projection = candidate->pdb.projection;
    candidate->plan.count = 0;
    uint32_t state = candidate->is_saturated ? NO_ID : projection_state(projection, values);
    for (uint32_t label;
         state != NO_ID && (state = projection_step(projection, state, &label)) != NO_ID;)
        VECTOR_PUSH(candidate->plan, label);
    ticks_add(30 + 50 * candidate->plan.count);
}

/* Tells whether the score still stands. */
static bool update_score(const ScpBuilder *scp, ScpCandidate *candidate) {
    const double before = candidate->score;
    size_t kept = 0, plan_cost = 0;
    VECTOR_EACH (label, candidate->plan) {
        const uint32_t cost = projection_label_cost(candidate->pdb.projection, *label, scp->costs);
        if (cost)
            candidate->plan.items[kept++] = *label;
        plan_cost += cost;
    }
    candidate->plan.count = kept;
    candidate->score = (double)plan_cost * candidate->weight;
    return candidate->score >= before;
}

/* Scores only fall, so a stale one is checked when it leads. NULL if all are 0. */
static ScpCandidate *best_candidate(const ScpBuilder *scp) {
    for (;;) {
        ScpCandidate *best = NULL;
        ticks_add(50 + 2 * scp->candidates.count);
        VECTOR_EACH (candidate, scp->candidates)
            if (candidate->score > (best ? best->score : 0))
                best = candidate;
        if (!best || update_score(scp, best))
            return best;
    }
}

static void saturate_pdb(const ScpBuilder *scp, Pdb *pdb, uint32_t perimeter) {
    const size_t states = pdb->projection->ranks.count;
    uint16_t *distances = mem_resize(NULL, states, sizeof *distances);
    if (!projection_saturate(pdb->projection, scp->costs, perimeter, distances, NULL)) {
        free(distances);
        return;
    }
    for (size_t i = 0; i < states; i++) {
        const uint32_t sum = (uint32_t)distances[i] + (pdb->distances ? pdb->distances[i] : 0);
        distances[i] = (uint16_t)(sum < MOST_PDB_DISTANCE ? sum : MOST_PDB_DISTANCE);
    }
    free(pdb->distances);
    pdb->distances = distances;
}

/* A projection in which the state is a dead end has no plan to score, but needs no costs either. */
static void keep_a_dead_end_detector(ScpBuilder *scp, const Value *state) {
    VECTOR_EACH (candidate, scp->candidates) {
        Pdb *pdb = &candidate->pdb;
        if (projection_state(pdb->projection, state) != NO_ID)
            continue;
        if (!pdb->distances)
            pdb->distances = NEW_ARRAY(uint16_t, pdb->projection->ranks.count);
        return;
    }
}

void scp_saturate_for(ScpBuilder *scp, const Value *state, bool perimeter_only, Budget *budget) {
    keep_a_dead_end_detector(scp, state);
    VECTOR_EACH (candidate, scp->candidates) {
        find_plan(candidate, state);
        update_score(scp, candidate);
    }
    Error ignored = {0};
    for (ScpCandidate *candidate;
         budget_poll(budget, &ignored) && (candidate = best_candidate(scp));) {
        saturate_pdb(scp, &candidate->pdb,
                     perimeter_only ? projection_state(candidate->pdb.projection, state) : NO_ID);
        candidate->score = 0;
        candidate->is_saturated = !perimeter_only;
    }
    error_clear(&ignored);
}

CostPartitioning scp_finish(ScpBuilder *scp) {
    const size_t actions = scp->projector->fd_task->actions.count;
    CostPartitioning sum = {.paying = bitset_new(actions)};
    for (size_t action = 0; action < actions; action++)
        if (scp->costs[action] < scp->projector->costs[action])
            bitset_add(sum.paying, action);
    ticks_add(2 * actions);
    VECTOR_EACH (candidate, scp->candidates) {
        if (candidate->pdb.distances)
            VECTOR_PUSH(sum.pdbs, candidate->pdb);
        VECTOR_FREE(candidate->plan);
    }
    VECTOR_FREE(scp->candidates);
    free(scp->costs);
    return sum;
}
