#include "explain/repair/trial.h"

#include "analysis/breadth_first.h"
#include "explain/why/refute.h"
#include "read/ground/ground.h"

#include <string.h>

/* In operators tried. An explanation may take a few dozen trials. */
static const size_t TRIAL_WORK = 500000;

static void *arena_extended(Arena *arena, const void *items, size_t count, size_t more,
                            size_t size) {
    void *copy = arena_alloc(arena, count + more, size);
    if (count > 0)
        memcpy(copy, items, count * size);
    return copy;
}

/* A copy of the list's items, with room for `more`. */
#define EXTENDED(arena, list, more)                                                                \
    arena_extended(arena, (list).items, (list).count, more, sizeof *(list).items)

static void add_mirrors(Model *model, const AtomRefs *facts, Arena *arena) {
    LiftedAtom *init = EXTENDED(arena, model->init, facts->count);
    model->init.items = init;
    VECTOR_EACH (fact, *facts) {
        Term *terms = EXTENDED(arena, (*fact)->arguments, 0);
        terms[0] = (*fact)->arguments.items[1];
        terms[1] = (*fact)->arguments.items[0];
        init[model->init.count++] = (LiftedAtom){(*fact)->predicate, {terms, 2}, (*fact)->place};
    }
}

static void add_effect(Model *model, const Action *original, const LiftedAtom *added,
                       Arena *arena) {
    Action *actions = EXTENDED(arena, model->actions, 0);
    Action *action = &actions[original - model->actions.items];
    LiftedEffect *effects = EXTENDED(arena, action->effects, 0);
    LiftedAtom *adds = EXTENDED(arena, effects->adds, 1);
    Predicate *predicates = EXTENDED(arena, model->predicates, 0);
    adds[effects->adds.count++] = *added;
    predicates[added->predicate].is_added = true;
    effects->adds.items = adds;
    action->effects.items = effects;
    model->actions.items = actions;
    model->predicates.items = predicates;
}

static bool glance(const Task *task, Constraints constraints, Budget *budget, TrialOutcome *outcome,
                   Error *error) {
    Reach reach = {REACH_OPEN, 0};
    Analysis *analysis = analysis_new(task);
    BreadthFirst *search = breadth_first_new(analysis, &task->goal, constraints, SIZE_MAX);
    bool finished = breadth_first_run(search, TRIAL_WORK, budget, &reach, error);
    breadth_first_free(search);
    bool refuted = reach.outcome == REACH_NEVER;
    if (finished && reach.outcome == REACH_OPEN)
        finished = refute_goal(analysis, &task->goal, constraints, budget, &refuted, error);
    analysis_free(analysis);
    *outcome = refuted ? TRIAL_FAILS : reach.outcome == REACH_FOUND ? TRIAL_REACHES : TRIAL_OPEN;
    return finished;
}

/* Gives the model the target's goal parts as its whole goal. */
static void narrow_goal(Model *model, const IdVector *parts, Arena *arena) {
    Expression *goals = EXTENDED(arena, model->goal.children, 0);
    for (size_t i = 0; i < parts->count; i++)
        goals[i] = model->goal.children.items[parts->items[i]];
    model->goal.children.items = goals;
    model->goal.children.count = (uint32_t)parts->count;
}

bool trial_run(const Inquiry *inquiry, Target target, ModelChange change, TrialOutcome *outcome,
               Error *error) {
    Arena arena = {0};
    Model model = *inquiry->model;
    narrow_goal(&model, &target.goals, &arena);
    add_mirrors(&model, &change.mirrored, &arena);
    if (change.action)
        add_effect(&model, change.action, change.added, &arena);
    Diagnostics log = {.budget = inquiry->budget, .error = error};
    Task *task = ground_model(&model, space_settings(inquiry->space)->keep_noops, &log);
    Query *query = NULL;
    const bool tried = diagnostics_finish(&log, NULL) &&
                       (!target.query || query_parse(task, target.query->text, &query, error)) &&
                       glance(task, (Constraints){(const Query *const *)&query, query != NULL},
                              inquiry->budget, outcome, error);
    query_free(query);
    task_free(task);
    arena_free(&arena);
    if (tried)
        return true;
    /* A copy that is too large to ground is only no help. */
    *outcome = TRIAL_FAILS;
    error_clear(error);
    return budget_poll(inquiry->budget, error);
}
