#include "explain/states/dead_ends.h"

#include "analysis/relaxed/hmax.h"
#include "analysis/state_registry.h"
#include "base/random.h"
#include "ddnnf/eager.h"
#include "explain/states/harmless.h"
#include "task/state.h"

/* The turns double with each round. The first is enough to visit all states of a small task. */
static const Ticks FIRST_TURN = MEGATICKS(100);
enum { MOST_DOUBLINGS = 16, QUESTIONS_IN_A_TURN = 4, WALKS_IN_A_TURN = 20, LONGEST_WALK = 200 };
/* For tests: so little exploring that the other proofs have work on a small task too. */
static const double EAGER_SHARE = 1e-5;
static const char PAUSED_KEY[] = "{dead ends}";

typedef enum { FATE_OPEN, FATE_LIVE, FATE_DEAD } Fate;

/* An edge, in the list of its target. One into a state that is known to be live is not kept. */
typedef struct {
    uint32_t source;
    OperatorId label;
    uint32_t earlier; /* or NO_ID */
} Arrival;

typedef struct {
    uint32_t first_arrival, last_arrival; /* the first ends a shortest way here */
    Fate fate;
} VisitedState;

// NOLINTBEGIN(bugprone-macro-parentheses): `arrival` is being declared
#define ARRIVALS_EACH(arrival, search, state)                                                      \
    for (const Arrival *arrival = arrival_at(search, (search)->states.items[state].last_arrival);  \
         (arrival); (arrival) = arrival_at(search, (arrival)->earlier))
// NOLINTEND(bugprone-macro-parentheses)

typedef struct {
    Task task; /* without constraints */
    Portfolio *portfolio;
    StateRegistry registry;
    VECTOR(VisitedState) states; /* in breadth-first order */
    VECTOR(Arrival) arrivals;
    uint32_t expanded, relaxed; /* so many states have had that done */
    Word *fatal, *harmless;     /* operators */
    bool knows_harmless;
    Existence stray; /* the shortest way to a dead end that a random walk has found */
    Random random;
    unsigned turns;

    IdVector pending; /* has room for all states */
    IdVector applicable, atoms;
    HMax hmax; /* made when it is first needed */
    Word *successor;
} DeadEndSearch;

static void dead_end_search_free(void *work) {
    DeadEndSearch *search = work;
    portfolio_free(search->portfolio);
    registry_free(&search->registry);
    VECTOR_FREE(search->states);
    VECTOR_FREE(search->arrivals);
    VECTOR_FREE(search->pending);
    VECTOR_FREE(search->applicable);
    VECTOR_FREE(search->atoms);
    hmax_free(&search->hmax);
    existence_free(&search->stray);
    free(search->fatal);
    free(search->harmless);
    free(search->successor);
    free(search);
}

static DeadEndSearch *dead_end_search_new(const Space *space) {
    const Task *task = space_task(space);
    DeadEndSearch *search = NEW(DeadEndSearch);
    *search = (DeadEndSearch){*task,
                              .registry = {.words = state_words(task)},
                              .random = random_seeded(1),
                              .fatal = bitset_new(task->operator_count),
                              .harmless = bitset_new(task->operator_count),
                              .successor = state_copy(task, task->initial_state)};
    search->task.constraint_count = 0;
    search->task.storage = NULL;
    search->portfolio = space_sibling(space, &search->task);
    return search;
}

/* ---- The graph ---- */

static const Arrival *arrival_at(const DeadEndSearch *search, uint32_t position) {
    return position == NO_ID ? NULL : &search->arrivals.items[position];
}

static Fate fate_of(const DeadEndSearch *search, uint32_t state) {
    return search->states.items[state].fate;
}

/* The caller frees it. */
static Plan steps_to(const DeadEndSearch *search, uint32_t state) {
    Plan backwards = {0}, steps = {0};
    for (const Arrival *arrival;
         (arrival = arrival_at(search, search->states.items[state].first_arrival));
         state = arrival->source)
        VECTOR_PUSH(backwards, arrival->label);
    while (backwards.count)
        VECTOR_PUSH(steps, VECTOR_POP(backwards));
    VECTOR_FREE(backwards);
    return steps;
}

static void enqueue_live(DeadEndSearch *search, uint32_t state) {
    ticks_add(TICKS_PER_CACHE_MISS);
    if (fate_of(search, state) == FATE_OPEN) {
        search->states.items[state].fate = FATE_LIVE;
        VECTOR_PUSH(search->pending, state);
    }
}

/* So are all states that lead to it. */
static void mark_live(DeadEndSearch *search, uint32_t state) {
    for (enqueue_live(search, state); search->pending.count;) {
        const uint32_t target = VECTOR_POP(search->pending);
        ARRIVALS_EACH(arrival, search, target)
        enqueue_live(search, arrival->source);
    }
}

static bool make_room(DeadEndSearch *search, size_t more, Budget *budget, Error *error) {
    if (search->arrivals.count + more >= NO_ID)
        return FAIL(error, ERROR_SIZE,
                    "not finished: the states have more than %u steps between them", NO_ID);
    return registry_reserve(&search->registry, more, budget, error) &&
           VECTOR_TRY_RESERVE(search->states, search->states.count + more, budget, error) &&
           VECTOR_TRY_RESERVE(search->pending, search->states.count + more, budget, error) &&
           VECTOR_TRY_RESERVE(search->arrivals, search->arrivals.count + more, budget, error);
}

/* Takes in `successor`, which is the start if the source is NO_ID. There must be room. */
static void visit(DeadEndSearch *search, uint32_t source, OperatorId label) {
    const uint32_t id = registry_insert(&search->registry, search->successor);
    const uint32_t position = source == NO_ID ? NO_ID : (uint32_t)search->arrivals.count;
    const bool is_new = id == search->states.count;
    if (is_new)
        VECTOR_PUSH(search->states, (VisitedState){position, NO_ID, FATE_OPEN});
    VisitedState *state = &search->states.items[id];
    if (source != NO_ID && state->fate == FATE_LIVE) {
        mark_live(search, source);
    } else if (source != NO_ID) {
        VECTOR_PUSH(search->arrivals, (Arrival){source, label, state->last_arrival});
        state->last_arrival = position;
    }
    if (is_new && condition_holds(&search->task, &search->task.goal, search->successor))
        mark_live(search, id);
}

static void list_applicable(DeadEndSearch *search, const Word *state) {
    applicable_operators(analysis_successor_generator(portfolio_analysis(search->portfolio)),
                         &search->task, state, &search->applicable);
    ids_sort_unique(&search->applicable);
}

static bool expand(DeadEndSearch *search, uint32_t id, Budget *budget, Error *error) {
    const Task *task = &search->task;
    list_applicable(search, registry_state(&search->registry, id));
    if (!make_room(search, search->applicable.count, budget, error))
        return false;
    VECTOR_EACH (op, search->applicable) {
        state_apply(task, *op, registry_state(&search->registry, id), search->successor);
        if (task->fluent_count && !task_values_fit(task, error))
            return false;
        visit(search, id, *op);
    }
    return !task->fluent_count || task_values_fit(task, error);
}

static bool is_explored(const DeadEndSearch *search) {
    return search->expanded == search->states.count;
}

/* Draws what follows from the fates that are known. */
static void propagate_fates(DeadEndSearch *search) {
    ticks_add(TICKS_PER_CACHE_MISS / 4 * search->arrivals.count);
    for (uint32_t id = 0; id < search->states.count; id++) {
        Fate *fate = &search->states.items[id].fate;
        if (*fate == FATE_LIVE)
            continue;
        ARRIVALS_EACH(arrival, search, id) {
            const Fate before = fate_of(search, arrival->source);
            if (before == FATE_DEAD)
                *fate = FATE_DEAD;
            else if (before == FATE_LIVE && bitset_has(search->harmless, arrival->label))
                mark_live(search, id);
        }
        if (*fate == FATE_OPEN && is_explored(search))
            *fate = FATE_DEAD;
        if (*fate == FATE_DEAD)
            ARRIVALS_EACH(arrival, search, id)
        if (fate_of(search, arrival->source) == FATE_LIVE)
            bitset_add(search->fatal, arrival->label);
    }
}

/* ---- The kinds of turn ---- */

/* All that follows a dead end is dead, so none needs expanding. */
static bool explore(DeadEndSearch *search, Budget *budget, Error *error) {
    for (; !is_explored(search); search->expanded++)
        if (!budget_poll(budget, error) || (fate_of(search, search->expanded) != FATE_DEAD &&
                                            !expand(search, search->expanded, budget, error)))
            return false;
    return true;
}

static bool find_harmless(DeadEndSearch *search, Budget *budget, Error *error) {
    search->knows_harmless =
        search->knows_harmless || harmless_operators_find(portfolio_analysis(search->portfolio),
                                                          budget, search->harmless, error);
    return search->knows_harmless;
}

static bool relaxation_fails(DeadEndSearch *search, const Word *state) {
    const RelaxedTask *relaxed = analysis_relaxed_task(portfolio_analysis(search->portfolio));
    if (!search->hmax.relaxed)
        search->hmax = hmax_new(relaxed);
    relaxed_atoms_of(relaxed, state, &search->atoms);
    hmax_explore(&search->hmax, &search->atoms);
    return search->hmax.level[relaxed->goal] == HMAX_INFINITE;
}

static bool relax_states(DeadEndSearch *search, Budget *budget, Error *error) {
    for (; search->relaxed < search->states.count; search->relaxed++) {
        if (!budget_poll(budget, error))
            return false;
        if (fate_of(search, search->relaxed) == FATE_OPEN &&
            relaxation_fails(search, registry_state(&search->registry, search->relaxed)))
            search->states.items[search->relaxed].fate = FATE_DEAD;
    }
    return true;
}

/* Takes random steps from the start, but fewer than a way that is known has. */
static bool take_random_walk(DeadEndSearch *search, Word *state, Plan *walk, Budget *budget,
                             Error *error) {
    const Task *task = &search->task;
    memcpy(state, task->initial_state, state_words(task) * sizeof *state);
    for (walk->count = 0;
         walk->count < (search->stray.exists ? search->stray.plan.count : LONGEST_WALK);) {
        list_applicable(search, state);
        const bool is_stuck =
            !search->applicable.count && !condition_holds(task, &task->goal, state);
        if (!task_values_fit(task, error) || !budget_poll(budget, error))
            return false;
        if (is_stuck || relaxation_fails(search, state)) {
            search->stray.exists = true;
            plan_set(&search->stray.plan, steps_of(walk));
        }
        if (!search->applicable.count)
            break;
        VECTOR_PUSH(
            *walk,
            search->applicable.items[random_below(&search->random, search->applicable.count)]);
        state_apply(task, VECTOR_LAST(*walk), state, search->successor);
        memcpy(state, search->successor, state_words(task) * sizeof *state);
    }
    return task_values_fit(task, error);
}

/* For dead ends that lie too deep for the graph. A number that grows past its limit out there ends
 * only the turn. */
static bool wander(DeadEndSearch *search, Budget *budget, Error *error) {
    Word *state = state_copy(&search->task, search->task.initial_state);
    Plan walk = {0};
    bool going = true;
    for (unsigned i = 0; going && i < WALKS_IN_A_TURN; i++)
        going = take_random_walk(search, state, &walk, budget, error);
    VECTOR_FREE(walk);
    free(state);
    return going || error->kind == ERROR_SIZE;
}

/* Asks for a plan that begins with the steps to the state. That may be left open. */
static bool ask_fate(DeadEndSearch *search, uint32_t state, Budget *budget, Error *error) {
    Plan steps = steps_to(search, state);
    Entries entries = {0};
    for (uint32_t i = 0; i < steps.count; i++)
        VECTOR_PUSH(entries, entry_step(&search->task, steps.items[i], i + 1));
    Budget attempt;
    budget_slice(&attempt, budget, budget->allowance / (state ? QUESTIONS_IN_A_TURN : 1));
    bool live;
    const bool answered = entries_leave_plan(search->portfolio, (PlanScope){.horizon = NO_HORIZON},
                                             &entries, &attempt, &live, error);
    const bool known = portfolio_values_fit(search->portfolio, error) && answered;
    portfolio_recover(search->portfolio);
    entries_free(&entries);
    VECTOR_FREE(steps);
    if (known && live)
        mark_live(search, state);
    else if (known)
        search->states.items[state].fate = FATE_DEAD;
    else if (error->kind == ERROR_MEMORY)
        portfolio_shed(search->portfolio);
    error_clear(error);
    return budget_poll(budget, error);
}

static bool ask_start(DeadEndSearch *search, Budget *budget, Error *error) {
    return fate_of(search, 0) != FATE_OPEN || ask_fate(search, 0, budget, error);
}

/* About the states before dead ends, where that may show another operator to be fatal. */
static bool ask_before_dead(DeadEndSearch *search, Budget *budget, Error *error) {
    for (uint32_t id = 0; id < search->states.count; id++) {
        if (fate_of(search, id) != FATE_DEAD)
            continue;
        ARRIVALS_EACH(arrival, search, id) {
            if (bitset_has(search->fatal, arrival->label) ||
                bitset_has(search->harmless, arrival->label))
                continue;
            if (fate_of(search, arrival->source) == FATE_OPEN &&
                !ask_fate(search, arrival->source, budget, error))
                return false;
            if (fate_of(search, arrival->source) == FATE_LIVE)
                bitset_add(search->fatal, arrival->label);
        }
    }
    return true;
}

/* The same about the states after live ones, and about all that are nearer than any dead end. */
static bool ask_after_live(DeadEndSearch *search, Budget *budget, Error *error) {
    bool past_dead = false;
    for (uint32_t id = 0; id < search->states.count; id++) {
        bool wanted = false;
        if (fate_of(search, id) == FATE_OPEN)
            ARRIVALS_EACH(arrival, search, id) {
                if (fate_of(search, arrival->source) != FATE_LIVE)
                    continue;
                wanted |= !past_dead || !bitset_has(search->fatal, arrival->label);
                if (bitset_has(search->harmless, arrival->label))
                    mark_live(search, id);
            }
        if (wanted && fate_of(search, id) == FATE_OPEN && !ask_fate(search, id, budget, error))
            return false;
        past_dead |= fate_of(search, id) == FATE_DEAD;
    }
    return true;
}

static const struct {
    bool (*run)(DeadEndSearch *search, Budget *budget, Error *error);
    double share;
} TURNS[] = {{explore, 1},  {find_harmless, 2},      {ask_start, 1},        {relax_states, 0.2},
             {wander, 0.1}, {ask_before_dead, 0.25}, {ask_after_live, 0.25}};

static bool take_turn(DeadEndSearch *search, Budget *budget, Error *error) {
    const size_t kind = search->turns % COUNT_OF(TURNS), round = search->turns++ / COUNT_OF(TURNS);
    const Ticks whole = FIRST_TURN << (round < MOST_DOUBLINGS ? round : MOST_DOUBLINGS);
    const double share = is_eager() && TURNS[kind].run == explore ? EAGER_SHARE : TURNS[kind].share;
    Budget slice;
    budget_slice(&slice, budget, (Ticks)(share * (double)whole));
    if (!TURNS[kind].run(search, &slice, error) && error->kind != ERROR_TIME)
        return false;
    error_clear(error);
    return true;
}

/* ---- The answer ---- */

static uint32_t depth_of(const DeadEndSearch *search, uint32_t state) {
    Plan steps = steps_to(search, state);
    free(steps.items);
    return (uint32_t)steps.count;
}

/* Fills an empty report, and tells whether the answer is whole. */
static bool read_answer(DeadEndSearch *search, DeadEndReport *found) {
    propagate_fates(search);
    const uint32_t count = (uint32_t)search->states.count;
    uint32_t first = 0;
    while (first < count && fate_of(search, first) == FATE_LIVE)
        first++;
    uint32_t dead = first;
    while (dead < count && fate_of(search, dead) != FATE_DEAD)
        dead++;
    if (dead < count)
        found->way.best = (Existence){true, steps_to(search, dead)};
    if (search->stray.exists &&
        (dead == count || search->stray.plan.count < found->way.best.plan.count)) {
        found->way.best.exists = true;
        plan_set(&found->way.best.plan, steps_of(&search->stray.plan));
    }
    const bool all_seen = is_explored(search) || dead == 0;
    for (OperatorId op = 0; op < search->task.operator_count; op++) {
        if (bitset_has(search->fatal, op))
            VECTOR_PUSH(found->fatal, op);
        else if (!all_seen && !bitset_has(search->harmless, op))
            VECTOR_PUSH(found->undecided, op);
    }
    if (first > 0 && !found->fatal.count && !found->undecided.count)
        found->way.at_least = NO_ID;
    else
        found->way.at_least =
            first < count ? depth_of(search, first) : depth_of(search, search->expanded) + 1;
    return found->way.at_least == NO_ID ||
           (!found->undecided.count && way_is_shortest(&found->way));
}

bool dead_ends_find(Space *space, Budget *budget, DeadEndReport *found, Error *error) {
    *found = (DeadEndReport){0};
    DeadEndSearch *search = space_take_paused(space, PAUSED_KEY);
    if (!search) {
        search = dead_end_search_new(space);
        /* The start is visited whatever the budget, so that there is something to say. */
        Budget unlimited;
        budget_init(&unlimited, NULL, 0, 0);
        if (!make_room(search, 1, &unlimited, error)) {
            dead_end_search_free(search);
            return false;
        }
        visit(search, NO_ID, NO_ID);
    }
    bool whole = false;
    for (bool going = true; going && !whole;) {
        going = budget_poll(budget, error) && take_turn(search, budget, error);
        DeadEndReport latest = {0};
        whole = read_answer(search, &latest);
        dead_end_report_free(found);
        *found = latest;
    }
    if (whole)
        error_clear(error);
    if (whole || error_outgrew(error))
        dead_end_search_free(search);
    else
        space_pause(space, PAUSED_KEY, search, dead_end_search_free);
    return whole;
}

void dead_end_report_free(DeadEndReport *found) {
    existence_free(&found->way.best);
    VECTOR_FREE(found->fatal);
    VECTOR_FREE(found->undecided);
    *found = (DeadEndReport){0};
}
