#include "search/find/best_first.h"

#include "analysis/heuristics/novelty.h"
#include "analysis/state_registry.h"
#include "base/containers/heap.h"
#include "search/find/lookahead.h"
#include "task/state.h"

#include <assert.h>

/* The lists take turns (Roeger and Helmert, ICAPS 2010). Those with odd numbers follow preferred
 * operators only, and get so many extra turns after progress. */
typedef enum {
    OPEN_FF,
    OPEN_FF_PREFERRED,
    OPEN_LANDMARKS,
    OPEN_LANDMARKS_PREFERRED,
    OPEN_NOVELTY,
    OPEN_LIST_COUNT,
} OpenListKind;
enum { BOOST = 1000 };
enum { MOST_FORCED_STEPS = 256 }; /* they may go round in a loop */
/* Without FF, looking for forced steps is most of a state's cost. It ends once too few have any. */
enum { FIRST_LOOKS = 200, LOOKS_PER_FIND = 8 };
/* In an estimate: a use of a quota, and a step towards a deadline. */
enum { USE_WEIGHT = 4, URGENT_WEIGHT = 3 };

/* A stretch of BestFirst.operators. */
typedef struct {
    uint32_t next, end;
} OperatorRange;

typedef struct {
    uint32_t parent;
    OperatorRange way; /* the steps from the parent */
    uint32_t length;   /* from the start of the task */
    uint32_t place;    /* its state without the cost, in BestFirst.places */
    uint32_t previous; /* the node before it at that place, or NO_ID */
    Cost cost;
    OperatorRange untried[2]; /* all successors, which start as NO_ID, and the preferred ones */
    uint32_t landmarks_left;
} SearchNode;

struct BestFirst {
    const SearchProblem *problem;
    SearchTools *tools;
    SearchTarget target;
    Strategy strategy;
    uint32_t most_steps;
    bool met_bound, passed_over;
    int64_t urgent_until; /* the deadlines up to this step go before all else */

    Plan start;
    VECTOR(SearchNode) nodes;
    StateRegistry places;
    IdVector latest; /* node, by place */
    IdVector operators, applicable;
    /* For each node the landmarks reached, and for width search the facts of the latest relaxed
     * plan that are not. */
    VECTOR(Word) notes;
    size_t landmark_words, note_words;
    Novelty novelty;
    Heap open[OPEN_LIST_COUNT];
    int64_t turns[OPEN_LIST_COUNT];
    uint32_t least_ff, least_landmarks;
    int64_t looks_left;

    /* Starts at the node `path_from`, and not at the task's start. */
    Walk path;
    uint32_t path_from;
    bool has_path; /* its end is yet to be visited */
};

BestFirst *best_first_new(const Walk *from, SearchTarget target, Strategy strategy) {
    const SearchProblem *problem = from->problem;
    BestFirst *search = NEW(BestFirst);
    *search =
        (BestFirst){.problem = problem,
                    .tools = problem->tools,
                    .target = target,
                    .strategy = strategy,
                    .places = {.words = problem->scoped->words - problem->scoped->counts_cost},
                    .landmark_words = strategy.landmarks ? strategy.landmarks->words : 0,
                    .passed_over = strategy.settles,
                    .looks_left = strategy.ff ? INT64_MAX / 2 : FIRST_LOOKS,
                    .least_ff = UINT32_MAX,
                    .least_landmarks = UINT32_MAX,
                    .path = walk_new(problem),
                    .path_from = NO_ID,
                    .has_path = true};
    search->note_words =
        search->landmark_words + (strategy.ff ? 0 : bitset_words(problem->task->fact_count));
    if (strategy.novelty)
        search->novelty = novelty_new(problem->task);
    plan_set(&search->start, steps_of(&from->steps));
    memcpy(search->path.states.items, walk_end(from), problem->scoped->words * sizeof(Word));
    ticks_add(1500);
    return search;
}

void best_first_free(BestFirst *search) {
    if (!search)
        return;
    registry_free(&search->places);
    novelty_free(&search->novelty);
    for (OpenListKind list = 0; list < OPEN_LIST_COUNT; list++)
        VECTOR_FREE(search->open[list]);
    walk_free(&search->path);
    void *blocks[] = {search->start.items,
                      search->nodes.items,
                      search->latest.items,
                      search->operators.items,
                      search->applicable.items,
                      search->notes.items,
                      search};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

/* Makes the path an empty one from the node. */
static void stand_at(BestFirst *search, uint32_t id) {
    assert(search->nodes.items);
    const SearchNode *node = &search->nodes.items[id];
    search->path_from = id;
    search->path.steps.count = 0;
    search->path.states.items[search->problem->scoped->words - 1] = (Word)node->cost;
    memcpy(search->path.states.items, registry_state(&search->places, node->place),
           search->places.words * sizeof(Word));
}

static OperatorRange keep_operators(BestFirst *search, IdList operators) {
    const uint32_t first = (uint32_t)search->operators.count;
    plan_append(&search->operators, operators);
    return (OperatorRange){first, first + operators.count};
}

/* Makes a node of the path's end, unless it is too far or a node there is as good. */
static bool add_node(BestFirst *search) {
    const SearchProblem *problem = search->problem;
    const Word *state = walk_end(&search->path);
    const size_t before = search->path_from == NO_ID
                              ? search->start.count
                              : search->nodes.items[search->path_from].length;
    SearchNode node = {.parent = search->path_from,
                       .length = (uint32_t)(before + search->path.steps.count),
                       .cost = scoped_cost(problem->scoped, state),
                       .untried = {{NO_ID, NO_ID}}};
    if ((uint64_t)node.length + search->target.tail.count > search->most_steps) {
        search->met_bound = true;
        return false;
    }
    /* Only a step within the horizon may break the limit on digits. */
    if (node.length > problem->scope->max_length && state_has_long_value(problem->task, state)) {
        search->passed_over = true;
        return false;
    }
    ticks_add(60);
    node.place = registry_insert(&search->places, state);
    if (node.place == search->latest.count)
        VECTOR_PUSH(search->latest, NO_ID);
    node.previous = search->latest.items[node.place];
    for (uint32_t id = node.previous; id != NO_ID; id = search->nodes.items[id].previous) {
        const SearchNode *rival = &search->nodes.items[id];
        if (rival->cost <= node.cost &&
            (rival->length <= node.length || !search->strategy.half_weights))
            return false;
    }
    search->latest.items[node.place] = (uint32_t)search->nodes.count;
    node.way = keep_operators(search, steps_of(&search->path.steps));
    VECTOR_PUSH(search->nodes, node);
    return true;
}

/* Brings the parent's notes along the path. */
static Word *add_notes(BestFirst *search) {
    const size_t words = search->note_words, id = search->nodes.count - 1;
    VECTOR_RESERVE(search->notes, search->notes.count = (id + 1) * words);
    Word *notes = search->notes.items + id * words;
    if (search->path_from == NO_ID)
        memset(notes, 0, words * sizeof *notes);
    else
        memcpy(notes, search->notes.items + search->path_from * words, words * sizeof *notes);
    for (size_t i = search->path_from != NO_ID; i <= search->path.steps.count; i++) {
        const Word *state = walk_state(&search->path, i);
        if (search->strategy.landmarks)
            landmarks_reach(search->strategy.landmarks, state, notes);
        bitset_subtract(notes + search->landmark_words, state, words - search->landmark_words);
    }
    return notes;
}

static void write_plan(const BestFirst *search, const SearchNode *node, Plan *plan) {
    plan_set(plan, steps_of(&search->start));
    VECTOR_RESERVE(*plan, node->length);
    plan->count = node->length;
    for (size_t at = node->length; node->parent != NO_ID; node = &search->nodes.items[node->parent])
        for (uint32_t i = node->way.end; i > node->way.next;)
            plan->items[--at] = search->operators.items[--i];
    plan_append(plan, search->target.tail);
}

static uint32_t count_landmarks(const BestFirst *search, const Word *state, const Word *notes) {
    const LandmarkGraph *graph = search->strategy.landmarks;
    uint32_t left = landmarks_left(graph, state, notes);
    const Task *task = search->problem->task;
    ticks_add(6 * (graph->facts.count + task->goal_part_count));
    /* Negations, formulas and comparisons of numbers are no landmarks, but they are progress. */
    for (uint32_t i = 0; i < task->goal_part_count; i++) {
        const Condition *part = &task->goal_parts[i].condition;
        if (part->negative.count || part->rest != FORMULA_TRUE)
            left += !condition_holds(task, part, state);
    }
    VECTOR_EACH (subgoal, search->problem->scoped->subgoals)
        left += subgoal_is_open(search->problem->scoped, subgoal, state);
    return left;
}

static void note_progress(BestFirst *search, uint32_t *least, uint32_t estimate) {
    if (estimate < *least) {
        *least = estimate;
        search->turns[OPEN_FF_PREFERRED] -= BOOST;
        search->turns[OPEN_LANDMARKS_PREFERRED] -= BOOST;
    }
}

/* The oldest node wins a tie. */
static void open_node(BestFirst *search, OpenListKind list, uint64_t priority) {
    heap_push(&search->open[list],
              (HeapEntry){(int64_t)priority, search->path_from, search->path_from});
}

static void enter(BestFirst *search, OpenListKind list, const SearchNode *node, uint64_t estimate) {
    const uint32_t weight = search->strategy.half_weights;
    const uint64_t spent =
        node->length + (uint64_t)((double)node->cost * search->problem->steps_per_cost);
    const uint64_t priority = weight ? (2 * spent + weight * estimate) << 24 | estimate : estimate;
    open_node(search, list, priority);
    if (node->untried[true].next < node->untried[true].end)
        open_node(search, list + 1, priority);
}

/* The uses of all quotas so far, in the relaxed plan and in the tail. */
static uint32_t foresee_uses(const BestFirst *search, const Word *state, bool *fits) {
    const ScopedTask *scoped = search->problem->scoped;
    uint32_t total = 0;
    VECTOR_EACH (quota, scoped->allowances) {
        const uint32_t left = allowance_left(scoped, quota, scoped_memory(scoped, state));
        if (quota->query->kind != QUERY_USES || left == NO_ID)
            continue;
        uint32_t planned = 0;
        VECTOR_EACH (step, search->tools->ff.steps)
            planned += step->repeats * atom_set_holds(&quota->query->atoms, NULL, step->op);
        VECTOR_EACH (op, search->target.tail)
            planned += atom_set_holds(&quota->query->atoms, NULL, *op);
        *fits &= planned <= left;
        total += (uint32_t)(quota->query->high - left) + planned;
    }
    return total;
}

/* Cuts the relaxed plan down to the earliest urgent deadline that needs any steps. Returns the
 * steps that they all need. */
static uint32_t turn_to_deadline(BestFirst *search, const Word *state, bool *fits) {
    const SearchProblem *problem = search->problem;
    Ff *ff = &search->tools->ff;
    const Allowance *earliest = NULL;
    uint32_t total = 0;
    bool is_cut = false;
    VECTOR_EACH (deadline, problem->scoped->allowances) {
        const uint32_t left =
            allowance_left(problem->scoped, deadline, scoped_memory(problem->scoped, state));
        if (deadline->query->kind != QUERY_IN_RANGE ||
            deadline->query->high > search->urgent_until || left == NO_ID)
            continue;
        is_cut = true;
        problem_plan_deadline(problem, state, deadline);
        total += ff->length;
        *fits &= ff->length <= left;
        if (ff->length && (!earliest || deadline->query->high < earliest->query->high))
            earliest = deadline;
    }
    if (earliest)
        problem_plan_deadline(problem, state, earliest);
    else if (is_cut)
        plan_for_target(problem, state, &search->target);
    return total;
}

/* Enters the node by its relaxed plan, and sets off along that. False for a dead end. */
static bool follow_relaxed_plan(BestFirst *search, SearchNode *node, const Word *state,
                                Budget *budget) {
    const SearchProblem *problem = search->problem;
    const Ff *ff = &search->tools->ff;
    problem_explore(problem, state);
    if (!plan_for_target(problem, state, &search->target))
        return false;
    double cost = 0;
    VECTOR_EACH (step, ff->steps)
        cost += step->repeats * (double)problem->task->operators[step->op].cost;
    const uint32_t room = search->most_steps - node->length - search->target.tail.count;
    const bool fits_bounds =
        ff->length <= room && cost <= (double)(problem->scope->max_cost - node->cost);
    /* Real plans are longer than relaxed ones. */
    if (node->parent == NO_ID)
        search->urgent_until = node->length + 2 * (int64_t)(ff->length + search->target.tail.count);
    bool fits = true;
    uint32_t estimate = ff->length + (uint32_t)(cost * problem->steps_per_cost);
    estimate += USE_WEIGHT * foresee_uses(search, state, &fits);
    estimate += URGENT_WEIGHT * turn_to_deadline(search, state, &fits);
    if (search->strategy.trusts_ff && !(fits && fits_bounds)) {
        search->passed_over = true;
        return false;
    }
    /* LM-cut is never above a relaxed plan. */
    if (!fits && problem_fails_lmcut(problem, state, budget))
        return false;
    search->applicable.count = 0;
    VECTOR_EACH (step, ff->steps)
        if (condition_holds(problem->task, &problem->task->operators[step->op].precondition, state))
            VECTOR_PUSH(search->applicable, step->op);
    random_shuffle(&search->tools->random, search->applicable.items, search->applicable.count);
    node->untried[true] = keep_operators(search, steps_of(&search->applicable));
    note_progress(search, &search->least_ff, estimate);
    enter(search, OPEN_FF, node, estimate);
    return true;
}

/* Width search makes a relaxed plan only after progress, and then counts its facts. */
static bool await_relaxed_plan(BestFirst *search, const SearchNode *node, const Word *state,
                               Word *awaited) {
    if (!search->strategy.landmarks ||
        (node->parent != NO_ID &&
         node->landmarks_left >= search->nodes.items[node->parent].landmarks_left))
        return true;
    problem_explore(search->problem, state);
    if (!plan_for_target(search->problem, state, &search->target))
        return false;
    memset(awaited, 0, (search->note_words - search->landmark_words) * sizeof *awaited);
    VECTOR_EACH (atom, search->tools->ff.needed)
        if (*atom < search->problem->task->fact_count && !bitset_has(state, *atom))
            bitset_add(awaited, *atom);
    return true;
}

static void evaluate(BestFirst *search, SearchNode *node, Word *notes, Budget *budget) {
    const Strategy strategy = search->strategy;
    const Word *state = walk_end(&search->path);
    Word *awaited = notes + search->landmark_words;
    if (strategy.landmarks)
        node->landmarks_left = count_landmarks(search, state, notes);
    if (!(strategy.ff ? follow_relaxed_plan(search, node, state, budget)
                      : await_relaxed_plan(search, node, state, awaited)))
        return;
    if (strategy.landmarks && strategy.ff) {
        note_progress(search, &search->least_landmarks, node->landmarks_left);
        enter(search, OPEN_LANDMARKS, node, node->landmarks_left);
    }
    if (strategy.novelty) {
        const uint64_t left = node->landmarks_left;
        const uint64_t missing = bitset_count(awaited, search->note_words - search->landmark_words);
        const uint64_t novelty = novelty_visit(&search->novelty, left << 32 | missing, state);
        const uint64_t priority =
            strategy.half_weights
                ? (2 * (uint64_t)node->length + strategy.half_weights * left) << 16 | left
                : left << 32 | node->length;
        open_node(search, OPEN_NOVELTY, novelty << 60 | priority);
    }
    if (strategy.lookahead) {
        look_ahead(&search->path, search->target.test.positive,
                   search->most_steps - node->length - search->target.tail.count);
        search->has_path = search->path.steps.count > 1;
    }
}

/* Where there is no choice, an estimate would tell nothing worth its price. False at a dead end. */
static bool take_forced_steps(BestFirst *search) {
    Walk *path = &search->path;
    if (search->path_from == NO_ID || !search->looks_left)
        return true;
    search->looks_left--;
    while (path->steps.count < MOST_FORCED_STEPS &&
           (search->strategy.settles || !ends_at_target(path, &search->target))) {
        problem_applicable(search->problem, walk_end(path), &search->applicable);
        if (search->applicable.count != 1 || !walk_take(path, search->applicable.items[0]))
            return search->applicable.count > 1;
        search->looks_left += LOOKS_PER_FIND;
    }
    return true;
}

/* Takes up the end of the path, and tells whether that is at the target. */
static bool visit(BestFirst *search, Plan *found, Budget *budget) {
    search->has_path = false;
    if (!take_forced_steps(search) || !add_node(search))
        return false;
    Word *notes = add_notes(search);
    SearchNode *node = &VECTOR_LAST(search->nodes);
    stand_at(search, (uint32_t)search->nodes.count - 1);
    if (ends_at_target(&search->path, &search->target)) {
        write_plan(search, node, found);
        return true;
    }
    if (!problem_fails_pdbs(search->problem, walk_end(&search->path), budget))
        evaluate(search, node, notes, budget);
    return false;
}

/* Tries one more successor of the list's first node, or drops that node. */
static void try_successor(BestFirst *search, OpenListKind list) {
    const uint32_t id = search->open[list].items[0].id;
    OperatorRange *untried = &search->nodes.items[id].untried[list % 2];
    stand_at(search, id);
    ticks_add(50);
    if (untried->next == NO_ID) {
        problem_applicable(search->problem, walk_end(&search->path), &search->applicable);
        random_shuffle(&search->tools->random, search->applicable.items, search->applicable.count);
        *untried = keep_operators(search, steps_of(&search->applicable));
    }
    if (untried->next == untried->end) {
        heap_pop(&search->open[list]);
    } else {
        search->turns[list]++;
        search->has_path = walk_take(&search->path, search->operators.items[untried->next++]);
    }
}

/* OPEN_LIST_COUNT if all are empty. */
static OpenListKind next_list(const BestFirst *search) {
    OpenListKind next = OPEN_LIST_COUNT;
    for (OpenListKind list = 0; list < OPEN_LIST_COUNT; list++)
        if (search->open[list].count &&
            (next == OPEN_LIST_COUNT || search->turns[list] < search->turns[next]))
            next = list;
    return next;
}

/* Keeps an eighth of all that grows with the search free, so that the budget sees it grow. */
static bool make_room(BestFirst *search, Budget *budget, Error *error) {
#define SPARE(vector) VECTOR_TRY_RESERVE(vector, (vector).count + (vector).count / 8, budget, error)
    bool fits = registry_reserve(&search->places, 1, budget, error) && SPARE(search->nodes) &&
                SPARE(search->latest) && SPARE(search->operators) && SPARE(search->notes);
    for (OpenListKind list = 0; fits && list < OPEN_LIST_COUNT; list++)
        fits = SPARE(search->open[list]);
    return fits;
#undef SPARE
}

SearchOutcome best_first_run(BestFirst *search, uint32_t most_steps, Ticks work, Plan *found,
                             Budget *budget, Error *error) {
    search->most_steps = most_steps;
    for (const Ticks end = ticks_now() + work; ticks_now() < end;) {
        if (!budget_poll(budget, error) || !make_room(search, budget, error))
            return SEARCH_STOPPED;
        if (!search->has_path) {
            const OpenListKind list = next_list(search);
            if (list == OPEN_LIST_COUNT)
                return search->passed_over || (search->met_bound && !search->strategy.half_weights)
                           ? SEARCH_GAVE_UP
                           : SEARCH_EXHAUSTED;
            try_successor(search, list);
        }
        if (search->has_path && visit(search, found, budget))
            return SEARCH_FOUND;
    }
    return SEARCH_PAUSED;
}

SearchOutcome best_first_try(const Walk *from, SearchTarget target, Strategy strategy,
                             uint32_t most_steps, Ticks work, Plan *found, Budget *budget,
                             Error *error) {
    BestFirst *search = best_first_new(from, target, strategy);
    const SearchOutcome outcome = best_first_run(search, most_steps, work, found, budget, error);
    best_first_free(search);
    return outcome;
}
