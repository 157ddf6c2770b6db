#include "analysis/heuristics/lmcut.h"

#include <string.h>

#define UNREACHED UINT32_MAX

LmCut *lmcut_new(const Relaxation *relaxation) {
    LmCut *lmcut = NEW(LmCut);
    lmcut->relaxation = relaxation;
    lmcut->costs = NEW_ARRAY(uint8_t, relaxation->free_action + 1);
    lmcut->level = NEW_ARRAY(uint32_t, relaxation->atom_count);
    lmcut->unmet = NEW_ARRAY(uint32_t, relaxation->rules.count);
    lmcut->supporter = NEW_ARRAY(uint32_t, relaxation->rules.count);
    lmcut->in_zone = NEW_ARRAY(uint8_t, relaxation->atom_count);
    lmcut->queue = NEW_ARRAY(uint32_t, relaxation->atom_count);
    lmcut->later = NEW_ARRAY(uint32_t, relaxation->atom_count);
    return lmcut;
}

void lmcut_free(LmCut *lmcut) {
    if (!lmcut)
        return;
    VECTOR_FREE(lmcut->cuts);
    free(lmcut->costs);
    free(lmcut->level);
    free(lmcut->unmet);
    free(lmcut->supporter);
    free(lmcut->in_zone);
    free(lmcut->queue);
    free(lmcut->later);
    id_vectors_free(lmcut->buckets.items, lmcut->buckets.count);
    VECTOR_FREE(lmcut->zone);
    VECTOR_FREE(lmcut->draft);
    intern_free(&lmcut->known_cuts);
    free(lmcut);
}

void lmcut_forget(LmCut *lmcut) {
    intern_free(&lmcut->known_cuts);
}

static void price(LmCut *lmcut, const Cut *cut, uint8_t cost) {
    uint8_t *restrict costs = lmcut->costs;
    for (uint32_t i = 0, count = cut->count; i < count; i++)
        costs[cut->actions[i]] = cost;
}

static void inherit(LmCut *lmcut, const Cut *const *inherited, FdOperatorId step) {
    const FdOperatorId actions = lmcut->relaxation->free_action;
    memset(lmcut->costs, 1, actions);
    lmcut->cuts.count = 0;
    for (; *inherited; inherited++) {
        price(lmcut, *inherited, 0);
        if (lmcut->costs[step])
            VECTOR_PUSH(lmcut->cuts, *inherited);
        else
            price(lmcut, *inherited, 1);
    }
}

/* Computes h^max level by level. A rule's supporter is the last of its needs to be reached. */
static void explore(LmCut *lmcut, const Value *values) {
    const Relaxation *relaxation = lmcut->relaxation;
    const RelaxedRule *rules = relaxation->rules.items;
    uint32_t *restrict level = lmcut->level, *restrict unmet = lmcut->unmet;
    uint32_t *restrict queue = lmcut->queue, *restrict later = lmcut->later;
    memset(level, 0xff, relaxation->atom_count * sizeof *level);
    memcpy(unmet, relaxation->need_counts, relaxation->rules.count * sizeof *unmet);
    size_t deferred = 0;
    later[deferred++] = relaxation->always;
    for (uint32_t i = 0; i < relaxation->variable_count; i++)
        later[deferred++] = values[i];
    for (size_t i = 0; i < deferred; i++)
        level[later[i]] = 0;

    for (uint32_t now = 0; deferred; now++) {
        size_t queued = 0;
        for (size_t i = 0; i < deferred; i++)
            if (level[later[i]] == now)
                queue[queued++] = later[i];
        deferred = 0;
        for (size_t next = 0; next < queued; next++) {
            const IdVector users = relaxation->needed_by[queue[next]];
            VECTOR_EACH (id, users) {
                if (--unmet[*id])
                    continue;
                const RelaxedRule rule = rules[*id];
                const uint32_t reached = now + lmcut->costs[rule.action];
                lmcut->supporter[*id] = queue[next];
                VECTOR_EACH (atom, rule.adds) {
                    if (level[*atom] <= reached)
                        continue;
                    level[*atom] = reached;
                    if (reached == now)
                        queue[queued++] = *atom;
                    else
                        later[deferred++] = *atom;
                }
            }
        }
    }
}

/* Chooses the rule's supporter anew, and queues the atoms that it now reaches sooner. */
static void revisit(LmCut *lmcut, uint32_t id) {
    const RelaxedRule *rule = &lmcut->relaxation->rules.items[id];
    uint32_t *level = lmcut->level, supporter = lmcut->supporter[id];
    VECTOR_EACH (atom, rule->needs)
        if (level[*atom] > level[supporter])
            supporter = *atom;
    lmcut->supporter[id] = supporter;
    const uint32_t reached = level[supporter] + lmcut->costs[rule->action];
    VECTOR_EACH (atom, rule->adds) {
        if (level[*atom] <= reached)
            continue;
        level[*atom] = reached;
        while (lmcut->buckets.count <= reached)
            VECTOR_PUSH(lmcut->buckets, (IdVector){0});
        VECTOR_PUSH(lmcut->buckets.items[reached], *atom);
    }
}

/* Brings h^max up to date after the cut's actions have become free. */
static void lower_levels(LmCut *lmcut, const Cut *cut) {
    const Relaxation *relaxation = lmcut->relaxation;
    for (uint32_t i = 0; i < cut->count; i++)
        VECTOR_EACH (id, relaxation->rules_of[cut->actions[i]])
            if (!lmcut->unmet[*id])
                revisit(lmcut, *id);
    for (uint32_t now = 0; now < lmcut->buckets.count; now++)
        while (lmcut->buckets.items[now].count) {
            const uint32_t atom = VECTOR_POP(lmcut->buckets.items[now]);
            if (lmcut->level[atom] != now)
                continue;
            const IdVector users = relaxation->needed_by[atom];
            VECTOR_EACH (id, users)
                if (lmcut->supporter[*id] == atom && !lmcut->unmet[*id])
                    revisit(lmcut, *id);
        }
}

/* The zone holds the atoms from which supporters lead to the goal for free. */
static void mark_zone(LmCut *lmcut) {
    const Relaxation *relaxation = lmcut->relaxation;
    lmcut->zone.count = 0;
    VECTOR_PUSH(lmcut->zone, relaxation->goal);
    lmcut->in_zone[relaxation->goal] = 1;
    for (size_t next = 0; next < lmcut->zone.count; next++) {
        const IdVector adders = relaxation->added_by[lmcut->zone.items[next]];
        VECTOR_EACH (id, adders) {
            const uint32_t supporter = lmcut->supporter[*id];
            if (lmcut->unmet[*id] || lmcut->in_zone[supporter] ||
                lmcut->costs[relaxation->rules.items[*id].action])
                continue;
            lmcut->in_zone[supporter] = 1;
            VECTOR_PUSH(lmcut->zone, supporter);
        }
    }
}

static bool starts_in_zone(const LmCut *lmcut, const RelaxedRule *rule) {
    VECTOR_EACH (atom, rule->needs)
        if (lmcut->in_zone[*atom])
            return true;
    return false;
}

/* The actions that can be the first to enter the zone. They become free. */
static const Cut *cut_off_zone(LmCut *lmcut) {
    const Relaxation *relaxation = lmcut->relaxation;
    IdVector *draft = &lmcut->draft;
    draft->count = 0;
    VECTOR_PUSH(*draft, 0);
    VECTOR_EACH (atom, lmcut->zone)
        VECTOR_EACH (id, relaxation->added_by[*atom]) {
            const RelaxedRule *rule = &relaxation->rules.items[*id];
            if (lmcut->unmet[*id] || !lmcut->costs[rule->action] || starts_in_zone(lmcut, rule))
                continue;
            lmcut->costs[rule->action] = 0;
            VECTOR_PUSH(*draft, rule->action);
        }
    VECTOR_EACH (atom, lmcut->zone)
        lmcut->in_zone[*atom] = 0;
    draft->items[0] = (uint32_t)draft->count - 1;
    return intern_key(&lmcut->known_cuts,
                      intern(&lmcut->known_cuts, draft->items, draft->count * sizeof(uint32_t)));
}

Estimate lmcut_evaluate(LmCut *lmcut, const Value *values, const Cut *const *inherited,
                        FdOperatorId step, Estimate allowed, Budget *budget) {
    inherit(lmcut, inherited, step);
    explore(lmcut, values);
    const uint32_t *goal_level = &lmcut->level[lmcut->relaxation->goal];
    if (*goal_level == UNREACHED)
        return ESTIMATE_DEAD_END;
    Error ignored = {0};
    while (*goal_level && lmcut->cuts.count + *goal_level <= allowed &&
           budget_poll(budget, &ignored)) {
        mark_zone(lmcut);
        const Cut *cut = cut_off_zone(lmcut);
        VECTOR_PUSH(lmcut->cuts, cut);
        lower_levels(lmcut, cut);
    }
    error_clear(&ignored);
    const size_t bound = lmcut->cuts.count + *goal_level;
    return bound < ESTIMATE_DEAD_END ? (Estimate)bound : ESTIMATE_DEAD_END - 1;
}
