#include "search/settle/detours.h"

#include "search/find/lookahead.h"

enum { KEPT_PLANS = 64, CUTS_A_BASE = 4, EVALUATIONS = 20, THOROUGH_TRIES = 4 };

typedef struct {
    uint32_t rank; /* the least is tried first */
    uint32_t atom;
} Prospect;

typedef struct {
    uint32_t nearest;     /* its least h^add value from any state so far */
    uint16_t failures[2]; /* by thoroughness */
} Record;

struct Detours {
    Ledger *ledger;
    const RoutedTask *routed;
    SearchTools *tools;
    Record *records; /* by atom */
    VECTOR(Prospect) prospects;

    BasePlan base, rough;
    uint64_t turns;
    size_t cut; /* the steps of the base before the detour */
    Walk walk;
    Plan found;
    /* Witnesses, as bases that lead further afield. */
    Plan kept[KEPT_PLANS];
    size_t kept_count;
};

Detours *detours_new(Ledger *ledger) {
    const RoutedTask *routed = ledger->routed;
    Detours *detours = NEW(Detours);
    *detours = (Detours){.ledger = ledger,
                         .routed = routed,
                         .tools = routed->tools,
                         .records = NEW_ARRAY(Record, ledger->known->range.count),
                         .base = base_new(routed),
                         .rough = base_new(routed),
                         .walk = walk_new(routed)};
    for (AtomIndex atom = 0; atom < ledger->known->range.count; atom++)
        detours->records[atom].nearest = FF_UNREACHED;
    return detours;
}

void detours_free(Detours *detours) {
    if (!detours)
        return;
    base_free(&detours->base);
    base_free(&detours->rough);
    walk_free(&detours->walk);
    for (size_t i = 0; i < KEPT_PLANS; i++)
        VECTOR_FREE(detours->kept[i]);
    VECTOR_FREE(detours->found);
    VECTOR_FREE(detours->prospects);
    free(detours->records);
    free(detours);
}

static bool lists_facts(const Detours *detours) {
    return detours->ledger->known->range.kind.facts;
}

static void choose_cut(Detours *detours, const Plan *shortest) {
    SearchTools *tools = detours->tools;
    BasePlan *base = &detours->base;
    if (detours->turns++ % CUTS_A_BASE == 0) {
        const size_t kept = detours->kept_count < KEPT_PLANS ? detours->kept_count : KEPT_PLANS;
        base_set(base,
                 steps_of(kept && draw(tools, 2) ? &detours->kept[draw(tools, kept)] : shortest));
        base_shuffle(base, draw(tools, base->plan.count + 1));
    }
    const size_t fixed = detours->routed->prefix.count;
    detours->cut = fixed + draw(tools, base->plan.count - fixed + 1);
    walk_branch(&detours->walk, &base->walk, detours->cut);
}

static int compare_prospects(const void *left, const void *right) {
    const Prospect *a = left, *b = right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank)
                              : (a->atom > b->atom) - (a->atom < b->atom);
}

/* Near atoms come first, unless they have often failed or are nearer to other states. */
static void rank_prospects(Detours *detours, bool thorough) {
    Ff *ff = &detours->tools->ff;
    routed_explore(detours->routed, walk_end(&detours->walk));
    detours->prospects.count = 0;
    for (AtomIndex atom = ledger_next_open(detours->ledger, 0, true); atom != SIZE_MAX;
         atom = ledger_next_open(detours->ledger, atom + 1, true)) {
        const uint32_t id = (uint32_t)atom;
        const uint32_t cost =
            lists_facts(detours) ? ff_atom_cost(ff, id) : ff_operator_cost(ff, id);
        Record *record = &detours->records[atom];
        if (cost == FF_UNREACHED)
            continue;
        record->nearest = cost < record->nearest ? cost : record->nearest;
        const uint32_t rank = cost + 3 * (cost - record->nearest) + 4 * record->failures[thorough];
        VECTOR_PUSH(detours->prospects, (Prospect){rank * 256 + draw(detours->tools, 256), id});
    }
    if (detours->prospects.count)
        qsort(detours->prospects.items, detours->prospects.count, sizeof(Prospect),
              compare_prospects);
    detours->tools->work += 150 * detours->prospects.count;
}

static bool has_reached(const Detours *detours, uint32_t atom) {
    const Walk *walk = &detours->walk;
    for (size_t steps = walk->steps.count; steps > detours->cut; steps--)
        if (lists_facts(detours) ? bitset_has(walk_point(walk, steps), atom)
                                 : walk->steps.items[steps - 1] == atom)
            return true;
    return false;
}

static void keep_found(Detours *detours) {
    plan_set(&detours->kept[detours->kept_count++ % KEPT_PLANS], steps_of(&detours->found));
}

/* Shows the plan that the base's steps make of the walk, if they make one that fits. */
static bool follow_base(Detours *detours, bool substitutes) {
    const size_t length = detours->walk.steps.count;
    const bool fits =
        base_follow(&detours->base, &detours->walk, detours->cut, substitutes, &detours->found) &&
        detours->found.count <= detours->routed->horizon;
    detours->walk.steps.count = length;
    if (fits)
        ledger_show(detours->ledger, &detours->found);
    return fits;
}

static bool return_quickly(Detours *detours) {
    Walk *walk = &detours->walk;
    const size_t length = walk->steps.count;
    if (detours->base.plan.count + 2 * (length - detours->cut) <= detours->routed->horizon) {
        for (size_t steps = length; steps > detours->cut; steps--)
            walk_take_inverse(walk, walk->steps.items[steps - 1]);
        const bool returned = walk->steps.count > length && follow_base(detours, false);
        walk->steps.count = length;
        if (returned)
            return true;
    }
    return follow_base(detours, false) || follow_base(detours, true);
}

/* Needs FF's exploration from the cut. */
static bool try_quickly(Detours *detours, uint32_t atom) {
    Ff *ff = &detours->tools->ff;
    ff_clear_plan(ff);
    (lists_facts(detours) ? ff_plan_atom : ff_plan_operator)(ff, atom);
    look_ahead(&detours->walk, (IdList){0}, detours->routed->horizon);
    return has_reached(detours, atom) && return_quickly(detours);
}

/* Shows the plan found, once it has lost enough steps to fit. */
static bool trim_and_show(Detours *detours, uint32_t atom, Budget *budget, Error *error) {
    const uint32_t horizon = detours->routed->horizon;
    Elimination progress = {.kept = lists_facts(detours) ? NO_ID : atom};
    if (detours->found.count > horizon) {
        base_set(&detours->rough, steps_of(&detours->found));
        while (!progress.finished)
            if (!eliminate_steps(&detours->rough, &progress, horizon, budget, error))
                return false;
        plan_set(&detours->found, steps_of(&detours->rough.plan));
    }
    if (detours->found.count <= horizon) {
        ledger_show(detours->ledger, &detours->found);
        keep_found(detours);
    }
    return true;
}

static bool try_thoroughly(Detours *detours, uint32_t atom, Budget *budget, Error *error) {
    const RoutedTask *routed = detours->routed;
    SearchTools *tools = detours->tools;
    const IdList itself = {&atom, 1};
    const SearchTarget target =
        lists_facts(detours) ? (SearchTarget){.atoms = itself, .test = {.positive = itself}}
                             : (SearchTarget){.atoms = precondition_atoms(tools->relaxed, atom),
                                              .test = routed->task->operators[atom].precondition,
                                              .tail = itself};
    const uint64_t work =
        EVALUATIONS * tools->evaluation_work * (1 + detours->records[atom].failures[true]);
    const Strategy strategy = {.ff = true, .lookahead = draw(tools, 4), .trusts_ff = true};
    SearchOutcome outcome = best_first_try(&detours->walk, target, strategy, routed->horizon, work,
                                           &detours->found, budget, error);
    if (outcome != SEARCH_FOUND)
        return outcome != SEARCH_STOPPED;
    walk_take_all(&detours->walk, steps_after(steps_of(&detours->found), detours->cut));
    if (return_quickly(detours)) {
        keep_found(detours);
        return true;
    }
    outcome = base_rejoin(&detours->base, &detours->walk, detours->cut,
                          routed->horizon + routed->horizon / 4, 2 * work, &detours->found, budget,
                          error);
    return outcome == SEARCH_FOUND ? trim_and_show(detours, atom, budget, error)
                                   : outcome != SEARCH_STOPPED;
}

bool detours_run(Detours *detours, const Plan *shortest, bool thorough, Budget *budget,
                 Error *error) {
    const SearchTools *tools = detours->tools;
    const uint64_t start = work_done(tools);
    choose_cut(detours, shortest);
    rank_prospects(detours, thorough);
    /* Failures may cost a few times what it took to get here. Successes earn some of that back. */
    const int64_t allowance = 4 * (int64_t)(work_done(tools) - start);
    int64_t credit = allowance;
    VECTOR_EACH (prospect, detours->prospects) {
        if (!ledger_is_open(detours->ledger, prospect->atom, true))
            continue;
        const uint64_t before = work_done(tools);
        detours->walk.steps.count = detours->cut;
        if (!budget_poll(budget, error) ||
            (thorough && !try_thoroughly(detours, prospect->atom, budget, error)))
            return false;
        if (!thorough && try_quickly(detours, prospect->atom) && !draw(detours->tools, 16))
            keep_found(detours);
        uint16_t *failures = &detours->records[prospect->atom].failures[thorough];
        const bool failed = ledger_is_open(detours->ledger, prospect->atom, true);
        *failures += failed && *failures < UINT16_MAX;
        const int64_t spent = (int64_t)(work_done(tools) - before);
        credit += failed || thorough ? -spent : credit < allowance ? spent : 0;
        if (credit < 0)
            break;
    }
    return true;
}
