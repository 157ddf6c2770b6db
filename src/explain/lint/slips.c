#include "explain/lint/rules.h"

#include "analysis/refutation.h"
#include "explain/model/shapes.h"
#include "explain/why/root_cause.h"
#include "task/time/event.h"

/* A connection is worth a note if at most this many facts, and this share of all, go one way. */
enum { MOST_ONE_WAY = 2, LEAST_TWO_WAY_FOR_EACH = 4 };
/* The actions with a cost that it takes for the one without to stand out. */
enum { LEAST_COSTLY_FOR_NOTE = 2, LEAST_COSTLY_FOR_WARNING = 4 };

typedef struct {
    const Model *model;
    const Task *task;
    const Invariants *invariants;
    StateSample sample;
    Findings *findings;
} Linter;

static void check_add_and_delete(const Model *model, const Action *action,
                                 const LiftedEffect *effect, Findings *findings) {
    VECTOR_EACH (deleted, effect->deletes)
        VECTOR_EACH (added, effect->adds) {
            if (!lifted_atoms_equal(added, deleted))
                continue;
            char *atom = lifted_text(model, &action->scope, added);
            /* Deleting and adding a precondition is an idiom for locking out parallel steps. */
            findings_add(findings, is_required(action, added) ? SEVERITY_NOTE : SEVERITY_WARNING,
                         "add_and_delete", action->name, deleted->place,
                         "%s%s both adds and deletes %s; the add wins",
                         action->time ? "the timed event " : "", action->name, atom);
            free(atom);
            break;
        }
}

void lint_add_and_delete(const Model *model, Findings *findings) {
    VECTOR_EACH (action, model->actions) {
        const LiftedEffects effects = action_effects(action);
        VECTOR_EACH (effect, effects)
            check_add_and_delete(model, action, effect, findings);
    }
}

static bool updates_function(const Action *action, uint32_t function) {
    VECTOR_EACH (effect, action->effects)
        VECTOR_EACH (update, effect->updates)
            if (update->target.predicate == function)
                return true;
    return false;
}

static bool is_cost(const Predicate *function) {
    return (function->is_in_metric || function_is_total_cost(function)) &&
           function->updates == 1U << UPDATE_INCREASE;
}

void lint_missing_cost(const Model *model, Findings *findings) {
    const Action *free_action = NULL;
    uint32_t others = 0;
    VECTOR_EACH (action, model->actions) {
        if (action->time)
            break;
        bool costs = false;
        for (uint32_t id = 0; id < model->functions.count; id++)
            costs = costs || (is_cost(&model->functions.items[id]) && updates_function(action, id));
        if (!costs && free_action)
            return;
        free_action = costs ? free_action : action;
        others += costs;
    }
    if (!free_action || model->is_durative || others < LEAST_COSTLY_FOR_NOTE)
        return;
    /* An action without parameters is often only there to set things up. */
    const bool stands_out =
        others >= LEAST_COSTLY_FOR_WARNING && free_action->scope.parameter_count;
    findings_add(findings, stands_out ? SEVERITY_WARNING : SEVERITY_NOTE, "missing_cost",
                 free_action->name, free_action->place,
                 "%s has no cost, unlike the %u other actions", free_action->name, others)
        ->advice = mem_strdup("Its steps are free. If that is meant, an increase by 0 says so.");
}

static bool is_ever_reflexive(const Model *model, uint32_t predicate) {
    VECTOR_EACH (atom, model->init)
        for (uint32_t b = 1; atom->predicate == predicate && b < atom->arguments.count; b++)
            for (uint32_t a = 0; a < b; a++)
                if (same_term(&atom->arguments.items[a], &atom->arguments.items[b]))
                    return true;
    return false;
}

/* An added fact that relates the two parameters, where :init relates no object to itself. */
static const LiftedAtom *find_relation(const Model *model, const Action *action, uint32_t a,
                                       uint32_t b) {
    VECTOR_EACH (added, action->effects.items[0].adds)
        if (atom_mentions(added, a) && atom_mentions(added, b) &&
            !is_ever_reflexive(model, added->predicate))
            return added;
    return NULL;
}

/* Whether the action moves something from one of the parameters to the other. */
static bool moves_between(const Action *action, uint32_t a, uint32_t b) {
    VECTOR_EACH (added, action->effects.items[0].adds)
        VECTOR_EACH (deleted, action->effects.items[0].deletes) {
            const uint32_t position = sole_difference(added, deleted);
            if (position == NO_ID)
                continue;
            const Term *to = &added->arguments.items[position];
            const Term *from = &deleted->arguments.items[position];
            if (to->is_variable && from->is_variable &&
                ((to->index == a && from->index == b) || (to->index == b && from->index == a)))
                return true;
        }
    return false;
}

/* A static fact about both says that the modeller chose which pairs are allowed. */
static bool is_pair_chosen(const Model *model, const Action *action, uint32_t a, uint32_t b) {
    VECTOR_EACH (conjunct, action->precondition.children)
        if (expression_mentions(conjunct, a) && expression_mentions(conjunct, b) &&
            expression_is_static(model, conjunct))
            return true;
    return false;
}

static bool repeats(const Operator *op, uint32_t action, uint32_t a, uint32_t b) {
    return op->name.symbol == action && operator_begins_action(op) &&
           op->name.arguments.items[a] == op->name.arguments.items[b];
}

/* An operator with one object for both parameters that is not known to be inapplicable, or NULL.
 * One that is known to apply is preferred. */
static const AtomName *find_repeat(const Linter *linter, uint32_t action, uint32_t a, uint32_t b,
                                   bool *applies) {
    const Task *task = linter->task;
    *applies = true;
    BITSET_EACH (id, linter->sample.applied, bitset_words(task->operator_count))
        if (repeats(&task->operators[id], action, a, b))
            return &task->operators[id].name;
    *applies = false;
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (repeats(&task->operators[id], action, a, b) &&
            !refute_condition(linter->invariants, &task->operators[id].precondition))
            return &task->operators[id].name;
    for (OperatorId id = task->operator_count; id < task->operator_count + task->idle_count; id++)
        if (repeats(&task->operators[id], action, a, b))
            return &task->operators[id].name;
    return NULL;
}

static void check_pair(const Linter *linter, uint32_t id, uint32_t a, uint32_t b) {
    const Model *model = linter->model;
    const Action *action = &model->actions.items[id];
    if (is_pair_chosen(model, action, a, b))
        return;
    const LiftedAtom *relation = find_relation(model, action, a, b);
    bool applies = false;
    const AtomName *repeat =
        relation || moves_between(action, a, b) ? find_repeat(linter, id, a, b, &applies) : NULL;
    if (!repeat)
        return;
    const Variable *first = &action->scope.items[a], *second = &action->scope.items[b];
    Text outcome = {0};
    text_append(&outcome, relation ? "adds " : "moves nothing");
    if (relation)
        model_write_atom(model, &action->scope, relation, repeat->arguments.items, &outcome);
    const bool sure = relation && applies;
    Finding *finding = findings_add(linter->findings, sure ? SEVERITY_WARNING : SEVERITY_NOTE,
                                    "forgotten_inequality", action->name, second->place,
                                    "%s %s one object as both %s and %s: %s %s", action->name,
                                    applies || !relation ? "allows" : "may allow", first->name,
                                    second->name, repeat->text, text_string(&outcome));
    finding->advice = text_format("Is (not (= %s %s)) missing from the %s?", first->name,
                                  second->name, action->durative ? "condition" : "precondition");
    text_free(&outcome);
}

static void check_connection(const FactIndex *index, uint32_t predicate, Findings *findings) {
    VECTOR(const LiftedAtom *) one_way = {0};
    size_t two_way = 0;
    VECTOR_EACH (atom, index->model->init) {
        if (atom->predicate != predicate ||
            same_term(&atom->arguments.items[0], &atom->arguments.items[1]))
            continue;
        if (holds_both_ways(index, atom, 0, 1))
            two_way++;
        else
            VECTOR_PUSH(one_way, atom);
    }
    if (one_way.count <= MOST_ONE_WAY && two_way >= one_way.count * LEAST_TWO_WAY_FOR_EACH)
        VECTOR_EACH (atom, one_way) {
            char *fact = lifted_text(index->model, NULL, *atom);
            findings_add(findings, SEVERITY_NOTE, "one_way", fact, (*atom)->place,
                         "%s holds one way only, unlike %zu others", fact, two_way);
            free(fact);
        }
    VECTOR_FREE(one_way);
}

static void check_action(const Linter *linter, uint32_t id) {
    const Action *action = &linter->model->actions.items[id];
    for (uint32_t b = 1; b < action->scope.parameter_count; b++)
        for (uint32_t a = 0; a < b; a++)
            check_pair(linter, id, a, b);
}

bool lint_slips(Inquiry *inquiry, Findings *findings, Error *error) {
    const Model *model = inquiry->model;
    Linter linter = {model, inquiry->task, .findings = findings,
                     .invariants = analysis_invariants(portfolio_analysis(inquiry->portfolio),
                                                       inquiry->budget, error)};
    bool finished = linter.invariants && state_sample_draw(inquiry, &linter.sample, error) &&
                    lint_deletes(model, inquiry->budget, findings, error) &&
                    lint_unrequired(inquiry, &linter.sample, findings, error);
    for (uint32_t id = 0; finished && id < model->actions.count; id++) {
        check_action(&linter, id);
        finished = budget_poll(inquiry->budget, error);
    }
    state_sample_free(&linter.sample);
    for (uint32_t id = 0; id < model->predicates.count; id++)
        if (predicate_is_static(&model->predicates.items[id]) &&
            model->predicates.items[id].parameters.count == 2)
            check_connection(inquiry_index(inquiry), id, findings);
    return finished;
}
