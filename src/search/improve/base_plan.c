#include "search/improve/base_plan.h"

#include "task/state.h"

enum { MOST_TARGETS_TRIED = 24 };

BasePlan base_new(const SearchProblem *problem) {
    return (BasePlan){.walk = walk_new(problem)};
}

static void forget_needs(BasePlan *base) {
    free(base->needs);
    free(base->met_within);
    base->needs = NULL;
    base->met_within = NULL;
}

void base_free(BasePlan *base) {
    forget_needs(base);
    walk_free(&base->walk);
    VECTOR_FREE(base->plan);
    VECTOR_FREE(base->atoms);
    VECTOR_FREE(base->literals[false]);
    VECTOR_FREE(base->literals[true]);
}

void base_set(BasePlan *base, IdList steps) {
    forget_needs(base);
    plan_set(&base->plan, steps);
    base->obeys = walk_replay(&base->walk, steps);
}

void base_shuffle(BasePlan *base, size_t moves) {
    forget_needs(base);
    walk_shuffle(&base->walk, moves);
    plan_set(&base->plan, steps_of(&base->walk.steps));
}

bool base_follow(const BasePlan *base, Walk *walk, size_t skipped, bool substitutes, Plan *found) {
    const SearchProblem *problem = walk->problem;
    size_t next = skipped;
    for (; !base->obeys ||
           !scoped_states_equal(problem->scoped, walk_end(walk), walk_state(&base->walk, next));
         next++) {
        if (next == base->plan.count) {
            if (!scoped_is_goal(problem->scoped, walk_end(walk)))
                return false;
            break;
        }
        if (!walk_take(walk, base->plan.items[next]) && substitutes)
            walk_take_similar(walk, base->plan.items[next]);
    }
    plan_set(found, steps_of(&walk->steps));
    plan_append(found, steps_after(steps_of(&base->plan), next));
    return true;
}

static size_t fact_set_words(const BasePlan *base) {
    return bitset_words(base->walk.problem->task->fact_count);
}

static Word *needs_at(const BasePlan *base, size_t skipped, bool value) {
    return base->needs + (2 * skipped + value) * fact_set_words(base);
}

/* Needs the literals through which the formula holds in the state. */
static void need_formula(const BasePlan *base, size_t at, FormulaId id, const Word *state) {
    const Task *task = base->walk.problem->task;
    const Formula *formula = &task->formulas[id];
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        bitset_add(needs_at(base, at, formula->kind == FORMULA_FACT), formula->fact);
    VECTOR_EACH (child, formula->children)
        if (formula->kind == FORMULA_AND || formula_holds(task, *child, state)) {
            need_formula(base, at, *child, state);
            if (formula->kind == FORMULA_OR)
                break;
        }
}

static void need_condition(const BasePlan *base, size_t at, const Condition *condition,
                           const Word *state) {
    VECTOR_EACH (fact, condition->positive)
        bitset_add(needs_at(base, at, true), *fact);
    VECTOR_EACH (fact, condition->negative)
        bitset_add(needs_at(base, at, false), *fact);
    need_formula(base, at, condition->rest, state);
}

static bool has_any(const Word *set, IdList facts) {
    VECTOR_EACH (fact, facts)
        if (bitset_has(set, *fact))
            return true;
    return false;
}

/* What step `at` + 1 and those after it need, from what those after it do. */
static void regress(const BasePlan *base, size_t at, const Word *state) {
    const Task *task = base->walk.problem->task;
    const Operator *op = &task->operators[base->plan.items[at]];
    const Word *later[] = {needs_at(base, at + 1, false), needs_at(base, at + 1, true)};
    Word *now[] = {needs_at(base, at, false), needs_at(base, at, true)};
    for (size_t i = 0; i < fact_set_words(base); i++) {
        now[false][i] = later[false][i] & ~state[i];
        now[true][i] = later[true][i] & state[i];
    }
    VECTOR_EACH (fact, op->adds)
        bitset_remove(now[true], *fact);
    VECTOR_EACH (fact, op->deletes)
        bitset_remove(now[false], *fact);
    need_condition(base, at, &op->precondition, state);
    for (const Effect *effect = op->effects; effect != op->effects + op->effect_count; effect++)
        if ((has_any(later[true], effect->adds) || has_any(later[false], effect->deletes)) &&
            condition_holds(task, &effect->condition, state))
            need_condition(base, at, &effect->condition, state);
}

static uint32_t met_within(const BasePlan *base, const Subgoal *subgoal, const Word *states) {
    const size_t words = state_words(base->walk.problem->task), length = base->plan.count;
    for (size_t at = length + 1; at-- > 0;) {
        if (has_any(states + at * words, steps_of(&subgoal->facts)))
            return (uint32_t)(length - at + 1);
        VECTOR_EACH (op, subgoal->operators)
            if (at < length && *op == base->plan.items[at])
                return (uint32_t)(length - at);
    }
    return UINT32_MAX;
}

static void find_needs(BasePlan *base) {
    if (base->needs)
        return;
    const SearchProblem *problem = base->walk.problem;
    const size_t words = state_words(problem->task), length = base->plan.count;
    Word *states = plan_states(problem->task, &base->plan);
    base->needs = NEW_ARRAY(Word, 2 * (length + 1) * fact_set_words(base));
    need_condition(base, length, &problem->task->goal, states + length * words);
    for (size_t at = length; at-- > 0;)
        regress(base, at, states + at * words);
    /* A goal that the steps miss must be reached before them. */
    VECTOR_EACH (fact, problem->task->goal.positive)
        for (size_t at = 0; at < length && !bitset_has(states + length * words, *fact); at++)
            bitset_add(needs_at(base, at, true), *fact);
    base->met_within = NEW_ARRAY(uint32_t, problem->scoped->subgoals.count);
    for (size_t i = 0; i < problem->scoped->subgoals.count; i++)
        base->met_within[i] = met_within(base, &problem->scoped->subgoals.items[i], states);
    ticks_add((length + 1) * (100 + 4 * words + 5 * problem->scoped->subgoals.count));
    free(states);
}

SearchTarget base_target(BasePlan *base, size_t skipped) {
    const SearchProblem *problem = base->walk.problem;
    if (skipped == base->plan.count)
        return goal_target(problem);
    find_needs(base);
    base->atoms.count = 0;
    for (int value = 0; value < 2; value++) {
        base->literals[value].count = 0;
        BITSET_EACH (fact, needs_at(base, skipped, value), fact_set_words(base)) {
            const uint32_t atom = value ? (uint32_t)fact : problem->tools->relaxed->negation[fact];
            VECTOR_PUSH(base->literals[value], (FactId)fact);
            if (atom != NO_ID)
                VECTOR_PUSH(base->atoms, atom);
        }
    }
    ticks_add(50 + 15 * base->atoms.count);
    return (SearchTarget){
        .atoms = steps_of(&base->atoms),
        .test = {steps_of(&base->literals[true]), steps_of(&base->literals[false]), FORMULA_TRUE},
        .tail = steps_after(steps_of(&base->plan), skipped),
        .ends_plan = true,
        .met_within = base->met_within};
}

/* The number of steps to skip, at least `least`, for which the target is near the state and leaves
 * few steps. SIZE_MAX if the state is a dead end. */
static size_t nearest_target(BasePlan *base, const Word *state, size_t least) {
    const SearchProblem *problem = base->walk.problem;
    SearchTools *tools = problem->tools;
    const size_t length = base->plan.count;
    for (size_t at = least; at < length; at++)
        if (bitset_has(problem->scoped->banned, base->plan.items[at]))
            least = at + 1;
    problem_explore(problem, state);
    /* A step to be searched for costs more than one that is known, by a varying factor. */
    const size_t half_weights = 3 + draw(tools, 6);
    size_t nearest = SIZE_MAX, best = SIZE_MAX;
    for (size_t at = least, tried = 0;; tried++) {
        const SearchTarget target = base_target(base, at);
        if (plan_for_target(problem, state, &target) &&
            half_weights * (size_t)tools->ff.length + 2 * (length - at) <= best) {
            best = half_weights * (size_t)tools->ff.length + 2 * (length - at);
            nearest = at;
        }
        if (at == length)
            return nearest;
        at +=
            1 +
            (tried < MOST_TARGETS_TRIED / 2 ? 0 : draw(tools, 1 + 4 * length / MOST_TARGETS_TRIED));
        at = at < length ? at : length;
    }
}

SearchOutcome base_rejoin(BasePlan *base, Walk *walk, size_t skipped, uint32_t most_steps,
                          Ticks work, Plan *found, Budget *budget, Error *error) {
    SearchTools *tools = walk->problem->tools;
    const size_t length = walk->steps.count;
    for (int substitutes = 0; substitutes < 2; substitutes++) {
        const bool fits =
            base_follow(base, walk, skipped, substitutes, found) && found->count <= most_steps;
        walk->steps.count = length;
        if (fits)
            return SEARCH_FOUND;
    }
    /* Either the base's steps do what they still can and a search does the rest, or the reverse. */
    size_t nearest = base->plan.count;
    if (!draw(tools, 4))
        base_follow(base, walk, skipped, draw(tools, 2), found);
    else
        nearest = nearest_target(base, walk_end(walk), skipped);
    const Strategy strategy = {.ff = true, .lookahead = draw(tools, 4), .trusts_ff = true};
    const SearchOutcome outcome = nearest == SIZE_MAX
                                      ? SEARCH_GAVE_UP
                                      : best_first_try(walk, base_target(base, nearest), strategy,
                                                       most_steps, work, found, budget, error);
    walk->steps.count = length;
    return outcome;
}
