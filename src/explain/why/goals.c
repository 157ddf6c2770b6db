/* Dualize and Advance (Gunopulos et al., "Discovering All Most Specific Sentences", 2003).
 * The frontier holds the minimal sets that lie within no achievable set found
 * so far. One that proves achievable is grown to a maximal set, which moves the frontier on. One
 * that does not is a minimal conflict, as all its subsets lie within achievable sets. */
#include "explain/why/goals.h"

#include "explain/why/conflict.h"
#include "explain/why/reach.h"
#include "task/state.h"

typedef struct {
    Inquiry *inquiry;
    PlanScope scope;
    IdVector parts;
    IdSets frontier;
    GoalSets *sets;
} GoalSubsets;

static bool contains(const IdVector *set, uint32_t id) {
    return ids_find(set->items, set->count, id) != SIZE_MAX;
}

static bool lies_within(const IdVector *inner, const IdVector *outer) {
    VECTOR_EACH (id, *inner)
        if (!contains(outer, *id))
            return false;
    return true;
}

static bool covers_any(const IdVector *set, const IdSets *others) {
    VECTOR_EACH (other, *others)
        if (lies_within(other, set))
            return true;
    return false;
}

static IdVector ids_with(const IdVector *set, uint32_t id) {
    IdVector larger = ids_without(set, SIZE_MAX);
    ids_insert(&larger, id);
    return larger;
}

static void id_sets_free(IdSets *sets) {
    id_vectors_free(sets->items, sets->count);
    *sets = (IdSets){0};
}

/* If the set is achievable, it gains whatever else the witness achieves. */
static bool achieve(GoalSubsets *subsets, IdVector *set, bool *achievable, Error *error) {
    Inquiry *inquiry = subsets->inquiry;
    const Task *task = inquiry->task;
    budget_report(inquiry->budget, "comparing goals: %zu achievable sets, %zu conflicts",
                  subsets->sets->achievable.count, subsets->sets->conflicts.count);
    Queries queries = {0};
    VECTOR_EACH (entry, subsets->scope.constraints)
        VECTOR_PUSH(queries, *entry);
    VECTOR_EACH (part, *set)
        VECTOR_PUSH(queries, inquiry_goal(inquiry, *part));
    const PlanScope scope = {subsets->scope.horizon, {queries.items, queries.count}};
    Existence answer;
    const bool finished =
        exists_with(inquiry_goalless(inquiry), scope, NULL, inquiry->budget, &answer, error);
    VECTOR_FREE(queries);
    if (!finished)
        return false;
    *achievable = answer.exists;
    if (answer.exists) {
        Word *states = plan_states(task, &answer.plan);
        const Word *last = states + answer.plan.count * state_words(task);
        set->count = 0;
        VECTOR_EACH (part, subsets->parts)
            if (condition_holds(task, &task->goal_parts[*part].condition, last))
                VECTOR_PUSH(*set, *part);
        free(states);
    }
    existence_free(&answer);
    return true;
}

static bool grow(GoalSubsets *subsets, IdVector *set, Error *error) {
    VECTOR_EACH (part, subsets->parts) {
        if (contains(set, *part))
            continue;
        IdVector larger = ids_with(set, *part);
        bool achievable = false;
        const bool hopeless =
            larger.count == subsets->parts.count || covers_any(&larger, &subsets->sets->conflicts);
        const bool finished = hopeless || achieve(subsets, &larger, &achievable, error);
        if (achievable) {
            VECTOR_FREE(*set);
            *set = larger;
        } else {
            VECTOR_FREE(larger);
        }
        if (!finished)
            return false;
    }
    return true;
}

/* Replaces each frontier set within `achieved` by its minimal extensions beyond it. */
static bool advance(GoalSubsets *subsets, const IdVector *achieved, Error *error) {
    IdSets beyond = {0}, within = {0}, extended = {0};
    VECTOR_EACH (set, subsets->frontier) {
        IdSets *side = lies_within(set, achieved) ? &within : &beyond;
        VECTOR_PUSH(*side, *set);
    }
    bool finished = true;
    VECTOR_EACH (set, within) {
        finished = finished && budget_poll(subsets->inquiry->budget, error);
        VECTOR_EACH (part, subsets->parts) {
            if (!finished || contains(achieved, *part))
                continue;
            IdVector larger = ids_with(set, *part);
            if (covers_any(&larger, &beyond) || covers_any(&larger, &subsets->sets->conflicts))
                VECTOR_FREE(larger);
            else
                VECTOR_PUSH(extended, larger);
        }
    }
    VECTOR_EACH (set, extended)
        VECTOR_PUSH(beyond, *set);
    VECTOR_FREE(extended);
    id_sets_free(&within);
    VECTOR_FREE(subsets->frontier);
    subsets->frontier = beyond;
    return finished;
}

static bool settle_next(GoalSubsets *subsets, Error *error) {
    GoalSets *sets = subsets->sets;
    if (sets->achievable.count + sets->conflicts.count >= LIMIT_GOAL_SETS)
        return FAIL(error, ERROR_SIZE,
                    "not finished: the goals form more than %d sets, which is the limit; `why` "
                    "says what stands in the way of the whole goal",
                    LIMIT_GOAL_SETS);
    IdVector set = ids_without(&VECTOR_LAST(subsets->frontier), SIZE_MAX);
    bool achievable = false;
    if (!achieve(subsets, &set, &achievable, error) ||
        (achievable && !grow(subsets, &set, error))) {
        VECTOR_FREE(set);
        return false;
    }
    if (achievable) {
        VECTOR_PUSH(sets->achievable, set);
        return advance(subsets, &set, error);
    }
    VECTOR_PUSH(sets->conflicts, set);
    free(VECTOR_POP(subsets->frontier).items);
    return true;
}

/* `sign` is 1 for the smaller first, and -1 for the larger. */
static int compare_sets(const void *left, const void *right, void *sign) {
    const IdVector *a = left, *b = right;
    if (a->count != b->count)
        return (a->count < b->count ? -1 : 1) * *(const int *)sign;
    for (size_t i = 0; i < a->count; i++)
        if (a->items[i] != b->items[i])
            return a->items[i] < b->items[i] ? -1 : 1;
    return 0;
}

static bool prove_unsolvable(Inquiry *inquiry, bool *unsolvable, Error *error) {
    /* A relative horizon may already have paid for the search. */
    const LengthBounds bounds = portfolio_bounds(inquiry->portfolio, (Constraints){0});
    *unsolvable = bounds.at_least == NO_ID;
    if (*unsolvable || bounds.at_most != NO_ID)
        return true;
    Reach reach;
    if (!reach_find(inquiry, (ReachQuestion){inquiry->task->goal, .depth = DEPTH_GLANCE}, &reach,
                    error))
        return false;
    *unsolvable = reach.outcome == REACH_NEVER;
    return true;
}

bool goals_analyse(Inquiry *inquiry, PlanScope scope, GoalSets *sets, Error *error) {
    *sets = (GoalSets){0};
    bool solvable;
    if (!any_plan_with(inquiry->portfolio, scope, NULL, inquiry->budget, &solvable, error))
        return false;
    if (solvable) {
        VECTOR_PUSH(sets->achievable, inquiry_goal_parts(inquiry));
        return true;
    }
    if (!prove_unsolvable(inquiry, &sets->unsolvable, error))
        return false;
    GoalSubsets subsets = {inquiry, scope, inquiry_goal_parts(inquiry), .sets = sets};
    VECTOR_PUSH(subsets.frontier, (IdVector){0});
    bool finished = true;
    while (finished && subsets.frontier.count > 0)
        finished = settle_next(&subsets, error);
    id_sets_free(&subsets.frontier);
    VECTOR_FREE(subsets.parts);
    if (!finished) {
        goal_sets_free(sets);
        return false;
    }
    sort_with(sets->achievable.items, sets->achievable.count, sizeof(IdVector), compare_sets,
              &(int){-1});
    sort_with(sets->conflicts.items, sets->conflicts.count, sizeof(IdVector), compare_sets,
              &(int){1});
    return true;
}

void goal_sets_free(GoalSets *sets) {
    id_sets_free(&sets->achievable);
    id_sets_free(&sets->conflicts);
}
