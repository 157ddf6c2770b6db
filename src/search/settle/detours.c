#include "search/settle/detours.h"

#include "search/find/lookahead.h"

enum { KEPT_WITNESSES = 64, EVALUATIONS = 20, RANKS = 512 };

typedef struct {
    uint32_t nearest;     /* its least h^add value from any state so far */
    uint16_t failures[2]; /* by thoroughness */
    uint16_t rank;        /* from the present cut; the least is tried first */
} AtomRecord;

/* A witness, as a base that leads further afield. */
typedef struct {
    Plan plan;
    size_t arrival; /* the steps before its new atom; others are likely to be near there */
} Witness;

struct Detours {
    VerdictTracker *tracker;
    const SearchProblem *problem;
    SearchTools *tools;
    AtomRecord *records;           /* by atom */
    IdVector candidates, unsorted; /* the open atoms within reach of the cut */

    BasePlan base, rough;

    size_t cut; /* the steps of the base before the detour */
    Walk walk;
    Plan found;
    Witness witnesses[KEPT_WITNESSES];
    size_t witness_count, fresh_count; /* the latest ones are fresh until they are set out from */
};

Detours *detours_new(VerdictTracker *tracker) {
    const SearchProblem *problem = tracker->problem;
    Detours *detours = NEW(Detours);
    *detours = (Detours){.tracker = tracker,
                         .problem = problem,
                         .tools = problem->tools,
                         .records = NEW_ARRAY(AtomRecord, tracker->known->range.count),
                         .base = base_new(problem),
                         .rough = base_new(problem),
                         .walk = walk_new(problem)};
    for (AtomIndex atom = 0; atom < tracker->known->range.count; atom++)
        detours->records[atom].nearest = FF_UNREACHED;
    return detours;
}

void detours_free(Detours *detours) {
    if (!detours)
        return;
    base_free(&detours->base);
    base_free(&detours->rough);
    walk_free(&detours->walk);
    for (size_t i = 0; i < KEPT_WITNESSES; i++)
        VECTOR_FREE(detours->witnesses[i].plan);
    VECTOR_FREE(detours->found);
    VECTOR_FREE(detours->candidates);
    VECTOR_FREE(detours->unsorted);
    free(detours->records);
    free(detours);
}

static bool lists_facts(const Detours *detours) {
    return detours->tracker->known->range.kind.facts;
}

static void choose_cut(Detours *detours, const Plan *shortest, bool thorough) {
    SearchTools *tools = detours->tools;
    BasePlan *base = &detours->base;
    const size_t fixed = detours->problem->scope->prefix.count;
    const size_t kept =
        detours->witness_count < KEPT_WITNESSES ? detours->witness_count : KEPT_WITNESSES;
    if (kept && draw(tools, 2)) {
        const size_t age =
            !thorough && detours->fresh_count ? --detours->fresh_count : draw(tools, kept);
        const Witness *witness =
            &detours->witnesses[(detours->witness_count - 1 - age) % KEPT_WITNESSES];
        base_set(base, steps_of(&witness->plan));
        detours->cut = draw(tools, 4) ? witness->arrival + draw(tools, 2) : SIZE_MAX;
    } else {
        base_set(base, steps_of(shortest));
        detours->cut = SIZE_MAX;
    }
    if (detours->cut < fixed || detours->cut > base->plan.count) {
        base_shuffle(base, draw(tools, base->plan.count / 4 + 1));
        detours->cut = fixed + draw(tools, base->plan.count - fixed + 1);
    }
    walk_branch(&detours->walk, &base->walk, detours->cut);
}

/* A counting sort, of candidates in random order. */
static void sort_candidates(Detours *detours) {
    uint32_t starts[RANKS + 1] = {0};
    const IdVector *unsorted = &detours->unsorted;
    random_shuffle(&detours->tools->random, unsorted->items, unsorted->count);
    VECTOR_EACH (atom, *unsorted)
        starts[detours->records[*atom].rank + 1]++;
    for (size_t rank = 0; rank < RANKS; rank++)
        starts[rank + 1] += starts[rank];
    VECTOR_RESERVE(detours->candidates, unsorted->count);
    detours->candidates.count = unsorted->count;
    VECTOR_EACH (atom, *unsorted)
        detours->candidates.items[starts[detours->records[*atom].rank]++] = *atom;
}

/* Near atoms come first, unless they have often failed or are nearer to other states. */
static void rank_candidates(Detours *detours, bool thorough) {
    Ff *ff = &detours->tools->ff;
    problem_explore(detours->problem, walk_end(&detours->walk));
    detours->unsorted.count = 0;
    for (AtomIndex atom = tracker_next_open(detours->tracker, 0, true); atom != SIZE_MAX;
         atom = tracker_next_open(detours->tracker, atom + 1, true)) {
        const uint32_t id = (uint32_t)atom;
        const uint32_t cost =
            lists_facts(detours) ? ff_atom_cost(ff, id) : ff_operator_cost(ff, id);
        AtomRecord *record = &detours->records[atom];
        if (cost == FF_UNREACHED)
            continue;
        record->nearest = cost < record->nearest ? cost : record->nearest;
        const uint32_t rank = cost + 3 * (cost - record->nearest) + 4 * record->failures[thorough];
        record->rank = (uint16_t)(rank < RANKS ? rank : RANKS - 1);
        VECTOR_PUSH(detours->unsorted, id);
    }
    sort_candidates(detours);
    ticks_add(1000 + 50 * detours->candidates.count);
}

static bool has_reached(const Detours *detours, uint32_t atom) {
    const Walk *walk = &detours->walk;
    for (size_t steps = walk->steps.count; steps > detours->cut; steps--)
        if (lists_facts(detours) ? bitset_has(walk_state(walk, steps), atom)
                                 : walk->steps.items[steps - 1] == atom)
            return true;
    return false;
}

static void keep_found(Detours *detours, uint32_t atom) {
    Witness *witness = &detours->witnesses[detours->witness_count++ % KEPT_WITNESSES];
    plan_set(&witness->plan, steps_of(&detours->found));
    witness->arrival = detours->walk.steps.count - 1;
    for (size_t i = 0; !lists_facts(detours) && i < witness->plan.count; i++)
        if (witness->plan.items[i] == atom)
            witness->arrival = i;
    detours->fresh_count += detours->fresh_count < KEPT_WITNESSES;
}

/* Shows the plan that the base's steps make of the walk, if they make one that fits. */
static bool follow_base(Detours *detours, bool substitutes) {
    const size_t length = detours->walk.steps.count;
    const bool fits =
        base_follow(&detours->base, &detours->walk, detours->cut, substitutes, &detours->found) &&
        detours->found.count <= detours->problem->scope->max_length;
    detours->walk.steps.count = length;
    if (fits)
        tracker_show(detours->tracker, &detours->found);
    return fits;
}

static bool return_quickly(Detours *detours) {
    Walk *walk = &detours->walk;
    const size_t length = walk->steps.count;
    if (detours->base.plan.count + 2 * (length - detours->cut) <=
        detours->problem->scope->max_length) {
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
    look_ahead(&detours->walk, (IdList){0}, detours->problem->scope->max_length);
    return has_reached(detours, atom) && return_quickly(detours);
}

/* Shows the plan found, once it has lost enough steps to fit. */
static bool trim_and_show(Detours *detours, uint32_t atom, Budget *budget, Error *error) {
    const uint32_t horizon = detours->problem->scope->max_length;
    Elimination progress = {.kept = lists_facts(detours) ? NO_ID : atom};
    if (detours->found.count > horizon) {
        base_set(&detours->rough, steps_of(&detours->found));
        while (!progress.finished)
            if (!eliminate_steps(&detours->rough, &progress, horizon, budget, error))
                return false;
        plan_set(&detours->found, steps_of(&detours->rough.plan));
    }
    if (detours->found.count <= horizon) {
        tracker_show(detours->tracker, &detours->found);
        keep_found(detours, atom);
    }
    return true;
}

static bool try_thoroughly(Detours *detours, uint32_t atom, Budget *budget, Error *error) {
    const SearchProblem *problem = detours->problem;
    SearchTools *tools = detours->tools;
    const IdList itself = {&atom, 1};
    const SearchTarget target =
        lists_facts(detours) ? (SearchTarget){.atoms = itself, .test = {.positive = itself}}
                             : (SearchTarget){.atoms = precondition_atoms(tools->relaxed, atom),
                                              .test = problem->task->operators[atom].precondition,
                                              .tail = itself};
    const Ticks work =
        EVALUATIONS * tools->evaluation_ticks * (1 + detours->records[atom].failures[true]);
    const Strategy strategy = {.ff = true, .lookahead = draw(tools, 4), .trusts_ff = true};
    SearchOutcome outcome =
        best_first_try(&detours->walk, target, strategy, problem->scope->max_length, work,
                       &detours->found, budget, error);
    if (outcome != SEARCH_FOUND)
        return outcome != SEARCH_STOPPED;
    walk_take_all(&detours->walk, steps_after(steps_of(&detours->found), detours->cut));
    if (return_quickly(detours)) {
        keep_found(detours, atom);
        return true;
    }
    outcome = base_rejoin(&detours->base, &detours->walk, detours->cut,
                          problem->scope->max_length + problem->scope->max_length / 4, 2 * work,
                          &detours->found, budget, error);
    return outcome == SEARCH_FOUND ? trim_and_show(detours, atom, budget, error)
                                   : outcome != SEARCH_STOPPED;
}

bool detours_run(Detours *detours, const Plan *shortest, bool thorough, Budget *budget,
                 Error *error) {
    const Ticks start = ticks_now();
    choose_cut(detours, shortest, thorough);
    rank_candidates(detours, thorough);
    /* Failures may cost a few times what it took to get here. Successes earn some of that back. */
    const Ticks allowance = 4 * (ticks_now() - start);
    Ticks credit = allowance;
    VECTOR_EACH (atom, detours->candidates) {
        if (!tracker_is_open(detours->tracker, *atom, true))
            continue;
        const Ticks before = ticks_now();
        detours->walk.steps.count = detours->cut;
        if (!budget_poll(budget, error) ||
            (thorough && !try_thoroughly(detours, *atom, budget, error)))
            return false;
        if (!thorough && try_quickly(detours, *atom) && !draw(detours->tools, 16))
            keep_found(detours, *atom);
        uint16_t *failures = &detours->records[*atom].failures[thorough];
        const bool failed = tracker_is_open(detours->tracker, *atom, true);
        *failures += failed && *failures < UINT16_MAX;
        const Ticks spent = ticks_now() - before;
        credit += failed || thorough ? -spent : credit < allowance ? spent : 0;
        if (credit < 0)
            break;
    }
    return true;
}
