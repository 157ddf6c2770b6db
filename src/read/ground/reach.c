/* Semi-naive evaluation of the Datalog program: a rule is joined again only when a
 * view of its body has grown, and then only with the new rows, so that it meets each binding once.
 * Pairs also admit bindings of old rows, so under them actions are joined anew until none is added.
 */
#include "read/ground/grounder.h"

#include <math.h>
#include <string.h>

static const double MOST_SHOWN = 1e15; /* a double is exact up to here */
/* Writing out so many operators takes about a second. */
enum { MANY_OPERATORS = 500000 };

typedef struct {
    Grounder *grounder;
    DatalogRule *rule;
} Firing;

static bool add_heads(Grounder *grounder, const DatalogRule *rule, const uint32_t *binding) {
    VECTOR_EACH (head, rule->heads)
        database_add(&grounder->database, head, binding);
    if (rule->marker)
        database_add(&grounder->database, rule->marker, binding);
    if (intern_count(&grounder->database.atoms) > LIMIT_FACTS)
        report_limit(grounder->log, rule->place,
                     "with '%s', the task has more ground facts than the limit of %d", rule->owner,
                     LIMIT_FACTS);
    return !grounder->log->stopped;
}

static bool visit_instance(void *context) {
    const Firing *firing = context;
    return count_instance(firing->grounder, firing->rule->body, firing->rule->owner,
                          firing->rule->place) &&
           add_heads(firing->grounder, firing->rule, firing->grounder->joiner.binding.items);
}

static void refuse_operators(Grounder *grounder, const DatalogRule *rule) {
    uint32_t worst = rule->action;
    double most = rule->body->multiplicity;
    for (uint32_t id = 0; id < grounder->model->actions.count; id++) {
        if (grounder->operators[id].count > most) {
            worst = id;
            most = grounder->operators[id].count;
        }
    }
    const Action *action = &grounder->model->actions.items[worst];
    report_limit(grounder->log, action->place,
                 "the task has more ground operators than the limit of %d; the action '%s', with "
                 "%u parameters, has at least %.0f",
                 LIMIT_OPERATORS, action->name, action->scope.parameter_count,
                 most < MOST_SHOWN ? most : MOST_SHOWN);
}

/* Pairs are worth a try where there are fewer of them than operators, or nothing else is left. */
static bool should_give_up(const Grounder *grounder, double operators) {
    if (grounder->pairs)
        return grounder->operators_met > LIMIT_OPERATORS || operators > LIMIT_OPERATORS;
    const double atoms = intern_count(&grounder->database.atoms);
    return grounder->method == FIND_WHILE_FEW && operators > MANY_OPERATORS &&
           operators > fmin(atoms * atoms, LIMIT_OPERATORS);
}

/* Only notes the operator. Its effects can wait, and so a task that is too large is refused fast.
 */
static bool visit_operator(void *context) {
    const Firing *firing = context;
    Grounder *grounder = firing->grounder;
    const Joiner *joiner = &grounder->joiner;
    if (grounder->pairs)
        reached_pairs_apply(
            grounder->pairs, (IdList){joiner->matched.items, (uint32_t)joiner->matched.count},
            action_effects(&grounder->model->actions.items[firing->rule->action]).items,
            joiner->binding.items);
    grounder->operators_met++;
    const double at_least =
        fmax((double)++grounder->operator_count, firing->rule->body->multiplicity);
    grounder->gave_up = should_give_up(grounder, at_least);
    if (grounder->gave_up)
        return false;
    if (at_least > LIMIT_OPERATORS) {
        refuse_operators(grounder, firing->rule);
        return false;
    }
    Instances *instances = &grounder->operators[firing->rule->action];
    IdVector *arguments = &instances->arguments;
    const uint32_t arity = firing->rule->body->variables.count;
    if (!DIAGNOSTICS_RESERVE(grounder->log, *arguments, arity + 1))
        return false;
    memcpy(arguments->items + arguments->count, joiner->binding.items,
           arity * sizeof *arguments->items);
    arguments->count += arity;
    instances->count++;
    return true;
}

static bool is_going(Grounder *grounder) {
    return !grounder->gave_up && diagnostics_going(grounder->log);
}

static void join_rule(Grounder *grounder, DatalogRule *rule) {
    Firing firing = {grounder, rule};
    if (!is_going(grounder))
        return;
    join_plan(&grounder->joiner, rule->body);
    join_run(&grounder->joiner, rule->body, rule->action == NO_ID ? visit_instance : visit_operator,
             &firing);
}

static void join_new_rows(Grounder *grounder, DatalogRule *rule) {
    Join *body = rule->body;
    for (uint32_t i = 0; i < body->atom_count; i++)
        body->atoms[i].end = body->atoms[i].view->row_count;
    if (!rule->fired)
        join_rule(grounder, rule);
    /* A new binding is met at the first of its atoms that is new: the earlier ones are all old. */
    for (uint32_t i = 0; rule->fired && i < body->atom_count; i++) {
        JoinAtom *atom = &body->atoms[i];
        atom->first = atom->joined;
        if (atom->first < atom->end)
            join_rule(grounder, rule);
        atom->first = 0;
        atom->end = atom->joined;
    }
    for (uint32_t i = 0; i < body->atom_count; i++)
        body->atoms[i].joined = body->atoms[i].view->row_count;
    rule->fired = true;
}

static void fire(Grounder *grounder, DatalogRule *rule) {
    const Join *body = rule->body;
    while (rule->filled < body->atom_count && body->atoms[rule->filled].view->row_count)
        rule->filled++;
    if (rule->filled < body->atom_count)
        return;
    if (rule->action == NO_ID) {
        join_new_rows(grounder, rule);
        return;
    }
    Instances *instances = &grounder->operators[rule->action];
    if (grounder->pairs) {
        grounder->operator_count -= instances->count;
        instances->arguments.count = instances->count = 0;
        rule->body->pairs = grounder->pairs;
        rule->fired = false;
    }
    uint32_t next = instances->count;
    join_new_rows(grounder, rule);
    for (; next < instances->count && is_going(grounder); next++)
        add_heads(grounder, rule,
                  instances->arguments.items + (size_t)next * body->variables.count);
}

static void enqueue(Grounder *grounder, IdVector *queue, uint32_t id) {
    if (!grounder->rules.items[id].queued)
        VECTOR_PUSH(*queue, id);
    grounder->rules.items[id].queued = true;
}

static void publish(Grounder *grounder, IdVector *queue) {
    Database *database = &grounder->database;
    while (database->published < intern_count(&database->atoms) && diagnostics_going(grounder->log))
        database_publish_next(database);
    while (database->grown.count) {
        View *view = VECTOR_POP(database->grown);
        view->listed = false;
        VECTOR_EACH (reader, view->readers)
            enqueue(grounder, queue, *reader);
    }
}

static void rejoin_if_pairs_grew(Grounder *grounder, IdVector *queue) {
    if (!grounder->pairs || !grounder->pairs->grown)
        return;
    grounder->pairs->grown = false;
    for (uint32_t id = 0; id < grounder->rules.count; id++)
        if (grounder->rules.items[id].action != NO_ID)
            enqueue(grounder, queue, id);
}

static void add_steps(Grounder *grounder) {
    VECTOR_EACH (rule, grounder->rules)
        for (uint32_t id = 0; rule->chosen && id < intern_count(grounder->steps); id++)
            if (*(const uint32_t *)intern_key(grounder->steps, id) == rule->action)
                database_add(&grounder->database, rule->chosen,
                             key_arguments(grounder->steps, id).items);
}

void reach_all(Grounder *grounder) {
    IdVector next = {0};
    for (uint32_t id = 0; id < grounder->rules.count; id++) {
        const Join *body = grounder->rules.items[id].body;
        for (uint32_t i = 0; i < body->atom_count; i++)
            VECTOR_PUSH(body->atoms[i].view->readers, id);
        enqueue(grounder, &next, id);
    }
    VECTOR_EACH (atom, grounder->model->init)
        database_add(&grounder->database, atom, NULL);
    add_steps(grounder);
    if (grounder->method == FIND_BY_PAIRS)
        grounder->pairs = reached_pairs_new(&grounder->database);
    publish(grounder, &next);
    for (size_t reported = 0; next.count && is_going(grounder);) {
        const IdVector round = next;
        next = (IdVector){0};
        VECTOR_EACH (id, round) {
            grounder->rules.items[*id].queued = false;
            fire(grounder, &grounder->rules.items[*id]);
            publish(grounder, &next);
            if (grounder->operator_count > reported + reported / 8) {
                reported = grounder->operator_count;
                budget_report(grounder->log->budget, "grounding: %zu operators", reported);
            }
        }
        free(round.items);
        rejoin_if_pairs_grew(grounder, &next);
    }
    free(next.items);
}
