#include "read/ground/ground.h"

#include "read/ground/grounder.h"

bool count_instance(Grounder *grounder, const Join *join, const char *owner, Place place) {
    if (++grounder->instance_count > LIMIT_INSTANCES ||
        (join && join->multiplicity > LIMIT_INSTANCES))
        report_limit(grounder->log, place,
                     "with '%s', the task has more instances of quantified formulas, effects and "
                     "rules than the limit of %d",
                     owner, LIMIT_INSTANCES);
    return !grounder->log->stopped;
}

static Symbol copy_symbol(Arena *arena, const char *name, const Scope *scope) {
    uint32_t *types = ARENA_NEW(arena, uint32_t, scope->parameter_count);
    for (uint32_t i = 0; i < scope->parameter_count; i++)
        types[i] = scope->items[i].type;
    return (Symbol){.name = arena_strdup(arena, name),
                    .parameter_types = {types, scope->parameter_count}};
}

/* The task gets its own copy, since it may outlive the model. */
static void copy_vocabulary(Grounder *grounder) {
    const Model *model = grounder->model;
    TaskBuilder *builder = &grounder->builder;
    Arena *arena = &builder->arena;
    const char **objects = ARENA_NEW(arena, const char *, model->objects.count);
    for (uint32_t id = 0; id < model->objects.count; id++)
        objects[id] = arena_strdup(arena, model->objects.items[id].name);
    ObjectType *types = ARENA_NEW(arena, ObjectType, model->types.count);
    for (uint32_t id = 0; id < model->types.count; id++)
        types[id] = (ObjectType){arena_strdup(arena, model->types.items[id].name),
                                 arena_copy(arena, model->types.items[id].objects,
                                            bitset_words(model->objects.count), sizeof(Word))};
    Symbol *actions = ARENA_NEW(arena, Symbol, model->actions.count);
    for (uint32_t id = 0; id < model->actions.count; id++) {
        const Action *action = &model->actions.items[id];
        actions[id] = copy_symbol(arena, action->name, &action->scope);
        actions[id].is_timed = action->time != NULL;
    }
    const uint32_t internal_count = model_has_time(model) ? model->actions.count : 0;
    Symbol *predicates = ARENA_NEW(arena, Symbol, model->predicates.count + internal_count);
    for (uint32_t id = 0; id < internal_count; id++)
        predicates[model->predicates.count + id] = internal_predicate(arena, &actions[id]);
    for (uint32_t id = 0; id < model->predicates.count; id++)
        predicates[id] = copy_symbol(arena, model->predicates.items[id].name,
                                     &model->predicates.items[id].parameters);
    Symbol *functions = ARENA_NEW(arena, Symbol, model->functions.count);
    for (uint32_t id = 0; id < model->functions.count; id++) {
        const Predicate *function = &model->functions.items[id];
        functions[id] = copy_symbol(arena, function->name, &function->parameters);
        functions[id].is_untracked = function_is_untracked(function);
    }
    builder->vocabulary = (Vocabulary){.objects = objects,
                                       .object_count = model->objects.count,
                                       .types = types,
                                       .type_count = model->types.count,
                                       .actions = actions,
                                       .action_count = model->actions.count,
                                       .predicates = predicates,
                                       .predicate_count = model->predicates.count,
                                       .internal_count = internal_count,
                                       .functions = functions,
                                       .function_count = model->functions.count};
    builder->task.domain_name = arena_strdup(arena, model->domain_name);
    builder->task.problem_name = arena_strdup(arena, model->problem_name);
}

/* Auxiliary atoms become facts that nothing makes true, and so the builder drops them. */
static void draft_facts(Grounder *grounder) {
    const Model *model = grounder->model;
    const Interner *atoms = &grounder->database.atoms;
    if (!DIAGNOSTICS_RESERVE(grounder->log, grounder->builder.facts, intern_count(atoms)))
        return;
    for (uint32_t id = 0; id < intern_count(atoms); id++) {
        const uint32_t *key = intern_key(atoms, id);
        const DraftFact fact = {.predicate = key[0],
                                .arguments = key_arguments(atoms, id),
                                .derived = key[0] < model->predicates.count &&
                                           model->predicates.items[key[0]].is_derived,
                                .initially_true = id < model->init.count};
        VECTOR_PUSH(grounder->builder.facts, fact);
    }
    draft_internal_facts(grounder);
    builder_close_facts(&grounder->builder);
}

/* Leaves the grounder as it is before the model is relaxed. */
static void forget_reached(Grounder *grounder) {
    for (uint32_t id = 0; id < grounder->model->actions.count; id++) {
        VECTOR_FREE(grounder->operators[id].arguments);
        grounder->operators[id].count = 0;
    }
    VECTOR_FREE(grounder->rules);
    reached_pairs_free(grounder->pairs);
    grounder->pairs = NULL;
    database_free(&grounder->database);
    grounder->database = (Database){.model = grounder->model};
    grounder->operator_count = grounder->operators_met = grounder->instance_count = 0;
    grounder->gave_up = false;
}

static void find_operators(Grounder *grounder) {
    for (;; grounder->method++) {
        relax_model(grounder);
        if (diagnostics_clean(grounder->log))
            reach_all(grounder);
        if (!grounder->gave_up)
            return;
        forget_reached(grounder);
    }
}

static void grounder_free(Grounder *grounder) {
    forget_reached(grounder);
    free(grounder->operators);
    numbers_free(&grounder->numbers);
    ground_events_free(&grounder->events);
    free(grounder->costs.weights.items);
    free(grounder->costs.of_effect.items);
    builder_free(&grounder->builder);
    joiner_free(&grounder->joiner);
}

Task *ground_model(const Model *model, unsigned flags, const Interner *steps, Diagnostics *log) {
    Grounder grounder = {.model = model,
                         .log = log,
                         .keep_noops = flags & READ_KEEP_NOOPS,
                         .steps = steps,
                         .method = steps ? FIND_ALL : FIND_WHILE_FEW,
                         .builder.task.sequential = flags & READ_SEQUENTIAL && model->is_durative,
                         .database = {.model = model},
                         .joiner = {.database = &grounder.database, .log = log},
                         .operators = NEW_ARRAY(Instances, model->actions.count)};
    void (*const phases[])(Grounder *) = {
        copy_vocabulary, prepare_numbers, prepare_costs,      prepare_events,   find_operators,
        draft_facts,     ground_rules,    ground_constraints, ground_operators, guard_invariants,
        ground_goal,     finish_numbers,  finish_costs};
    for (size_t i = 0; i < COUNT_OF(phases) && diagnostics_clean(log); i++)
        phases[i](&grounder);
    Task *task = NULL;
    if (diagnostics_clean(log))
        log->stopped = !builder_finish(&grounder.builder, log->budget, &task, log->error);
    grounder_free(&grounder);
    return task;
}
