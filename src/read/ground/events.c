/* The internal facts and fluents of a task with time (task/time/event.h). */
#include "read/ground/grounder.h"

#include "task/time/zone.h"

static bool has_internal_facts(const Grounder *grounder, const Action *action) {
    return action->time || (action->durative && !grounder->builder.task.sequential);
}

/* Of the timed literals that the action stands for, if there is such an action. */
static Rational time_of(Grounder *grounder, uint32_t action) {
    const Model *model = grounder->model;
    return action < model->actions.count && model->actions.items[action].time
               ? ground_number(grounder, model->actions.items[action].time)
               : RATIONAL_UNDEFINED;
}

/* An event could not know either of them, since other steps may come between start and end. */
static void refuse_hindsight(Grounder *grounder, const Action *action) {
    static const char REMEDY[] =
        "is not supported where actions may overlap; --sequential takes it";
    VECTOR_EACH (term, action->durative->read_late)
        if (grounder->model->functions.items[term->predicate].updates)
            report_error(grounder->log, term->place,
                         "a duration's bound 'at end' that reads a changing function %s", REMEDY);
    VECTOR_EACH (effect, action->durative->effects)
        VECTOR_EACH (conjunct, effect->end_condition.children)
            if (conjunct->is_invariant)
                report_error(grounder->log, conjunct->place, "'over all' inside a 'when' %s",
                             REMEDY);
}

void prepare_events(Grounder *grounder) {
    const Model *model = grounder->model;
    Task *task = &grounder->builder.task;
    grounder->events.zone = NO_ID;
    if (!model_has_time(model))
        return;
    task->zones = zone_table_new(grounder->builder.quantities.rationals);
    for (uint32_t id = 0; id < model->actions.count; id++) {
        if (model->actions.items[id].durative && !task->sequential)
            refuse_hindsight(grounder, &model->actions.items[id]);
        if (!task->first_timed)
            task->first_timed = time_of(grounder, id);
    }
    if (!task->sequential || task->first_timed)
        grounder->events.zone =
            add_internal_fluent(grounder, "(zone)",
                                zone_initial(task->zones, task->first_timed, false),
                                model->problem_place)
                ->fluent;
}

Symbol internal_predicate(Arena *arena, const Symbol *action) {
    Symbol symbol = *action;
    if (action->is_timed) {
        char *name = text_format("after%s", strchr(action->name, ':'));
        symbol.name = arena_strdup(arena, name);
        free(name);
    }
    return symbol;
}

void draft_internal_facts(Grounder *grounder) {
    const Model *model = grounder->model;
    TaskBuilder *builder = &grounder->builder;
    for (uint32_t id = 0; id < model->actions.count; id++) {
        const Action *action = &model->actions.items[id];
        const Instances *instances = &grounder->operators[id];
        const uint32_t arity = action->scope.parameter_count;
        VECTOR_PUSH(grounder->events.first_facts, (FactId)builder->facts.count);
        if (!has_internal_facts(grounder, action) ||
            !DIAGNOSTICS_RESERVE(grounder->log, builder->facts, instances->count))
            continue;
        for (uint32_t i = 0; i < instances->count; i++) {
            VECTOR_PUSH(builder->at_rest, literal_of((FactId)builder->facts.count, action->time));
            VECTOR_PUSH(
                builder->facts,
                (DraftFact){model->predicates.count + id,
                            .arguments = {instances->arguments.items + (size_t)i * arity, arity}});
        }
    }
}

FactId running_fact(const Grounder *grounder, uint32_t action, uint32_t instance) {
    return grounder->events.first_facts.items[action] + instance;
}

const Quantity *ground_event(Grounder *grounder, EventKind kind, FactId running,
                             const Quantity *least, const Quantity *most) {
    return pool_event(&grounder->builder.quantities, kind, grounder->events.zone,
                      rational_of((int32_t)running), least, most);
}

const Quantity *ground_instant(Grounder *grounder, uint32_t action, IdVector *required,
                               FormulaId *change) {
    QuantityPool *pool = &grounder->builder.quantities;
    const Rational time = time_of(grounder, action);
    *change = FORMULA_TRUE;
    if (!grounder->builder.task.zones)
        return NULL;
    if (!time)
        return ground_event(grounder, EVENT_WHOLE, NO_ID, pool_number(pool, rational_of(0)),
                            pool_number(pool, rational_of(0)));
    const FactId past = running_fact(grounder, action, 0);
    *change = literal_of(past, true);
    VECTOR_PUSH(*required, literal_of(past, false));
    if (time != grounder->builder.task.first_timed)
        VECTOR_PUSH(*required, literal_of(past - 1, true));
    return ground_event(grounder, EVENT_TIMED, NO_ID, pool_number(pool, time),
                        pool_number(pool, time_of(grounder, action + 1)));
}

void ground_events_free(GroundEvents *events) {
    VECTOR_FREE(events->first_facts);
    VECTOR_FREE(events->invariants);
}
