#include "sat/backbone/variations.h"

#include "task/state.h"

#include <string.h>

/* In the units of replay_work. */
enum { MOST_WORK = 2000000 };

/* A plan, or the start of one, with the states along it. */
typedef struct {
    Plan plan;
    Word *states;
} TracedPlan;

typedef struct {
    const Subject *subject;
    const Task *task;
    size_t words;
    TracedPlan base, trial;
    size_t work;
    /* Not for trimming: */
    const SuccessorGenerator *tree;
    SatListing *listing;
    Pool *pool;
} Varier;

static Word *state_at(const Varier *varier, const TracedPlan *walk, size_t index) {
    return walk->states + index * varier->words;
}

static Word *trial_end(const Varier *varier) {
    return state_at(varier, &varier->trial, varier->trial.plan.count);
}

static bool trial_ends_in(const Varier *varier, size_t base_state) {
    return memcmp(trial_end(varier), state_at(varier, &varier->base, base_state),
                  varier->words * sizeof(Word)) == 0;
}

static bool is_tired(const Varier *varier) {
    return varier->work > MOST_WORK;
}

static void set_base(Varier *varier, const Plan *plan) {
    plan_set(&varier->base.plan, steps_of(plan));
    free(varier->base.states);
    varier->base.states = plan_states(varier->task, plan);
    varier->work += replay_work(varier->task, plan);
}

static Varier varier_new(const Subject *subject, const Plan *plan) {
    enum { MOST_INSERTED = 2 };
    Varier varier = {
        .subject = subject, .task = subject->task, .words = state_words(subject->task)};
    set_base(&varier, plan);
    VECTOR_RESERVE(varier.trial.plan, plan->count + MOST_INSERTED);
    varier.trial.states = NEW_ARRAY(Word, (plan->count + MOST_INSERTED + 1) * varier.words);
    return varier;
}

static void varier_free(Varier *varier) {
    VECTOR_FREE(varier->base.plan);
    VECTOR_FREE(varier->trial.plan);
    free(varier->base.states);
    free(varier->trial.states);
}

/* Makes the trial the first steps of the base. Of its states only the last is then valid. */
static void branch_at(Varier *varier, size_t steps) {
    memcpy(varier->trial.plan.items, varier->base.plan.items, steps * sizeof(OperatorId));
    varier->trial.plan.count = steps;
    varier->work += steps / WORK_PER_STEP;
    memcpy(trial_end(varier), state_at(varier, &varier->base, steps), varier->words * sizeof(Word));
}

/* Adds the step to the trial if it is applicable. */
static bool take(Varier *varier, OperatorId op) {
    const Task *task = varier->task;
    Word *state = trial_end(varier);
    varier->work += WORK_PER_STEP;
    if (!condition_holds(task, &task->operators[op].precondition, state))
        return false;
    state_apply(task, op, state, state + varier->words);
    varier->trial.plan.items[varier->trial.plan.count++] = op;
    varier->work += varier->words + task->operators[op].effect_count +
                    (task->rule_count ? task->rule_count + task->formula_count : 0);
    return true;
}

/* Goes on with the base's steps from `next`, leaving out those that no longer apply, and tells
 * whether that makes a plan. */
static bool rejoin(Varier *varier, size_t next) {
    const Plan *base = &varier->base.plan;
    Plan *trial = &varier->trial.plan;
    for (; !trial_ends_in(varier, next); next++) {
        if (next == base->count)
            return condition_holds(varier->task, &varier->task->goal, trial_end(varier));
        take(varier, base->items[next]);
    }
    while (next < base->count)
        trial->items[trial->count++] = base->items[next++];
    return true;
}

static void offer_trial(Varier *varier) {
    const Plan *plan = &varier->trial.plan;
    varier->work += varier->listing->known->words + replay_work(varier->task, plan);
    if (listing_offer(varier->listing, varier->subject, plan))
        pool_add(varier->pool, plan);
}

static bool trial_is_in_subject(Varier *varier) {
    const Plan *plan = &varier->trial.plan;
    varier->work += varier->subject->constraints.count * replay_work(varier->task, plan);
    return subject_has(varier->subject, plan);
}

/* Makes the base as short as dropping steps can. */
static void drop_steps(Varier *varier) {
    for (size_t step = 0; step < varier->base.plan.count && !is_tired(varier);) {
        branch_at(varier, step);
        if (!rejoin(varier, step + 1) || !trial_is_in_subject(varier)) {
            step++;
            continue;
        }
        if (varier->listing)
            offer_trial(varier);
        set_base(varier, &varier->trial.plan);
    }
}

/* Whether a plan with this operator after so many steps could show something new. */
static bool is_promising(const Varier *varier, OperatorId op, size_t steps) {
    const SatListing *listing = varier->listing;
    const AtomRange *range = &listing->known->range;
    if (range->kind.facts)
        return true;
    return bitset_has(listing->known->open[true],
                      range->kind.timed ? atom_at(range, op, (uint32_t)steps + 1) : op);
}

static void find_applicable(Varier *varier, IdVector *operators) {
    applicable_operators(varier->tree, varier->task, trial_end(varier), operators);
    varier->work += operators->count * WORK_PER_STEP + varier->task->fact_count / 2;
}

/* Puts two steps, of which the first is given, in the place of up to two. */
static void detour(Varier *varier, size_t steps, OperatorId op, IdVector *seconds) {
    branch_at(varier, steps);
    take(varier, op);
    find_applicable(varier, seconds);
    VECTOR_EACH (second, *seconds) {
        varier->trial.plan.count = steps + 1;
        take(varier, *second);
        for (size_t next = steps; next <= steps + 2 && next <= varier->base.plan.count; next++)
            if (trial_ends_in(varier, next)) {
                rejoin(varier, next);
                offer_trial(varier);
                break;
            }
    }
}

static void bring_in_steps(Varier *varier) {
    const size_t length = varier->base.plan.count;
    IdVector firsts = {0}, seconds = {0};
    for (size_t steps = 0; steps <= length && steps < varier->subject->horizon; steps++) {
        if (is_tired(varier))
            break;
        branch_at(varier, steps);
        find_applicable(varier, &firsts);
        VECTOR_EACH (op, firsts) {
            /* As an extra step, and in the place of the next. */
            for (size_t next = steps; next <= steps + 1 && next <= length; next++) {
                if (is_tired(varier) || !is_promising(varier, *op, steps))
                    break;
                branch_at(varier, steps);
                if (take(varier, *op) && rejoin(varier, next))
                    offer_trial(varier);
            }
            if (!is_tired(varier) && is_promising(varier, *op, steps))
                detour(varier, steps, *op, &seconds);
        }
    }
    VECTOR_FREE(firsts);
    VECTOR_FREE(seconds);
}

void vary_plan(const Subject *subject, const SuccessorGenerator *tree, const Plan *plan,
               SatListing *listing, Pool *pool) {
    Varier varier = varier_new(subject, plan);
    varier.tree = tree;
    varier.listing = listing;
    varier.pool = pool;
    /* The steps that the plan could do without may prepare for others, or make room for them. */
    bring_in_steps(&varier);
    drop_steps(&varier);
    if (varier.base.plan.count < plan->count)
        bring_in_steps(&varier);
    varier_free(&varier);
}

void trim_plan(const Subject *subject, Plan *plan) {
    Varier varier = varier_new(subject, plan);
    drop_steps(&varier);
    plan_set(plan, steps_of(&varier.base.plan));
    varier_free(&varier);
}
