#include "tui/jobs/position.h"

#include "task/vocabulary.h"
#include "tui/widgets/draw.h"

#include <string.h>

static void forget_task(Position *position) {
    free(position->problem_name);
    free(position->domain_name);
    free(position->problem_path);
    free(position->domain_path);
    strings_free(&position->constraints);
    intern_free(&position->words);
    subjects_free(position->subjects);
    position->subjects = NULL;
}

static void forget_route(Position *position) {
    VECTOR_EACH (entry, position->route) {
        free(entry->argument);
        free(entry->query);
        free(entry->reason);
    }
    VECTOR_FREE(position->route);
    VECTOR_FREE(position->prefix);
    free(position->max_cost);
}

static void copy_task(Position *position, const LoadedTask *loaded) {
    forget_task(position);
    const Task *task = position->task = loaded->task;
    position->problem_name = mem_strdup(task->problem_name);
    position->domain_name = mem_strdup(task->domain_name);
    position->problem_path = mem_strdup(loaded->problem_path);
    position->domain_path = loaded->domain_path ? mem_strdup(loaded->domain_path) : NULL;
    position->words = (Interner){0};
    position->has_costs = task->has_costs;
    position->has_time = task_has_time(task);
    position->sequential = task->sequential;
    for (uint32_t i = 0; i < task->constraint_count; i++)
        VECTOR_PUSH(position->constraints, mem_strdup(task->constraints[i].text));
    position->widest_operator = 0;
    for (OperatorId id = 0; id < task->operator_count; id++)
        position->widest_operator =
            larger(position->widest_operator, (int)strlen(task->operators[id].name.text));
    const Vocabulary *vocabulary = task->vocabulary;
    for (uint32_t i = 0; i < vocabulary->action_count; i++)
        intern_string(&position->words, vocabulary->actions[i].name);
    for (uint32_t i = 0; i < vocabulary->predicate_count; i++)
        intern_string(&position->words, vocabulary->predicates[i].name);
    for (uint32_t i = 0; i < vocabulary->object_count; i++)
        intern_string(&position->words, vocabulary->objects[i]);
}

static char *query_text(const Entry *entry) {
    if (entry->query)
        return mem_strdup(entry->query->text);
    return entry->kind == ENTRY_STEP ? text_format("%s@%u", entry->argument, entry->after.steps + 1)
                                     : entry_command(entry);
}

static void copy_route(Position *position, const Space *space) {
    size_t aside = 0;
    position->in_force = 0;
    VECTOR_EACH (entry, *space_whole_route(space))
        VECTOR_PUSH(position->route,
                    (RouteEntry){entry->kind, mem_strdup(entry->argument), query_text(entry),
                                 entry->reason ? mem_strdup(entry->reason) : NULL,
                                 entry->reason ? ++aside : ++position->in_force});
}

void position_update(Position *position, Session *session) {
    Space *space = session_space(session);
    if (!position->task)
        copy_task(position, space_loaded(space));
    const Invariants *invariants =
        analysis_known_invariants(portfolio_analysis(space_portfolio(space)));
    if (!position->subjects || (invariants && !position->knows_mutexes)) {
        subjects_free(position->subjects);
        position->subjects = subjects_new(position->task, invariants);
        position->knows_mutexes = invariants;
    }
    forget_route(position);
    copy_route(position, space);
    position->prefix = space_prefix(space);
    position->horizon_known = space_known_horizon(space, &position->horizon);
    if (!space_provisional(space, &position->adopted))
        position->adopted = NO_ID;
    position->better = session_better_length(session);
    position->shortest = portfolio_bounds(space_portfolio(space), (Constraints){0});
    const CostBound *bound = space_known_cost_bound(space);
    Text text = {0};
    if (bound && bound->query)
        cost_write(position->task, bound->query->amount, &text);
    position->max_cost = text.count ? text_take(&text) : NULL;
    position->length_by_cost = settings_length_by_cost(space_settings(space));
    position->circuit = session_circuit_status(session);
}

void position_free(Position *position) {
    forget_task(position);
    forget_route(position);
    *position = (Position){.revision = position->revision};
}
