/* Effects whose timing lets another step in too soon. On a task, each finding has a schedule in
 * which that happens, and there is none where it is proved that it cannot. */
#include "explain/lint/rules.h"

#include "analysis/refutation.h"
#include "explain/model/mistimings.h"
#include "explain/model/shapes.h"
#include "explain/why/reach.h"
#include "task/state.h"
#include "task/time/event.h"

/* The pairs of steps that a search looks for, and the searches that get more than a glance. */
enum { MOST_PAIRS = 64, MOST_SEARCHES = 4 };

typedef struct {
    const Model *model;
    Inquiry *inquiry; /* NULL for a domain alone */
    const LiftedLiterals *actions;
    Findings *findings;
    unsigned searches;
} OverlapChecker;

/* An effect that seems mistimed. */
typedef struct {
    uint32_t action;
    const LiftedLiteral *effect;
    const LiftedAtom *origin; /* of an arrival; NULL for a resource */
} Mistiming;

/* The second begins while the first is running. */
typedef struct {
    OperatorId first, second;
    FactId running, fact;
} Intrusion;

typedef VECTOR(Intrusion) Intrusions;

/* ---- What the text shows ---- */

static bool has_role(const LiftedLiterals *literals, Role role, uint32_t predicate) {
    VECTOR_EACH (literal, *literals)
        if (literal->role == role && literal_predicate(literal) == predicate)
            return true;
    return false;
}

static bool has_other_add(const LiftedLiterals *literals, const LiftedLiteral *effect) {
    VECTOR_EACH (other, *literals)
        if (other->role == ROLE_ADDS && other->atom->predicate != effect->atom->predicate &&
            !lifted_literals_have(literals, ROLE_DELETES, other->atom))
            return true;
    return false;
}

/* A counter is read only to be changed, beside other effects, and is rightly set at once. */
static bool is_position(const OverlapChecker *checker, Mistiming suspect) {
    const uint32_t predicate = suspect.effect->atom->predicate;
    bool found = !has_other_add(&checker->actions[suspect.action], suspect.effect);
    for (uint32_t id = 0; !found && id < checker->model->actions.count; id++)
        found = has_role(&checker->actions[id], ROLE_REQUIRES, predicate) &&
                !has_role(&checker->actions[id], ROLE_DELETES, predicate);
    return found;
}

/* To check that the work is not yet done takes nothing. A flag that serves other work does. */
static bool is_resource(const OverlapChecker *checker, Mistiming suspect) {
    const LiftedLiteral *effect = suspect.effect;
    return effect->role == ROLE_DELETES ||
           (checker->model->predicates.items[effect->atom->predicate].is_deleted &&
            has_other_add(&checker->actions[suspect.action], effect));
}

static Role needed_role(Mistiming suspect) {
    return suspect.origin || suspect.effect->role == ROLE_DELETES ? ROLE_REQUIRES : ROLE_FORBIDS;
}

static bool has_only_variables_of(const LiftedAtom *atom, const LiftedAtom *other) {
    VECTOR_EACH (term, atom->arguments)
        if (term->is_variable && !atom_mentions(other, term->index))
            return false;
    return true;
}

/* Whether the start undoes something that the other action needs, or the other would break one of
 * its lasting conditions. Either may keep the two apart. */
static bool may_lock_out(const OverlapChecker *checker, Mistiming suspect, uint32_t other) {
    const LiftedLiterals *theirs = &checker->actions[other];
    VECTOR_EACH (literal, checker->actions[suspect.action]) {
        const uint32_t predicate = literal_predicate(literal);
        const bool negative = role_is_negative(literal->role);
        if (predicate == NO_ID || !has_only_variables_of(literal->atom, suspect.effect->atom) ||
            (suspect.origin && predicate == suspect.origin->predicate))
            continue;
        if (role_is_effect(literal->role)
                ? literal->timing == TIMING_START &&
                      has_role(theirs, negative ? ROLE_REQUIRES : ROLE_FORBIDS, predicate)
                : literal->timing > TIMING_START &&
                      lifted_atoms_equal(literal->atom, suspect.effect->atom))
            return true;
    }
    return false;
}

static bool seems_open(const OverlapChecker *checker, Mistiming suspect) {
    const uint32_t predicate = suspect.effect->atom->predicate;
    for (uint32_t id = 0; id < checker->model->actions.count; id++)
        if (has_role(&checker->actions[id], needed_role(suspect), predicate) &&
            (suspect.origin || has_role(&checker->actions[id], suspect.effect->role, predicate)) &&
            !may_lock_out(checker, suspect, id))
            return true;
    return false;
}

/* ---- A schedule that shows it ---- */

static bool intrudes(const Task *task, Mistiming suspect, FactId fact, OperatorId id) {
    const Operator *op = &task->operators[id];
    const bool positive = needed_role(suspect) == ROLE_REQUIRES;
    if (!operator_begins_action(op) ||
        !id_list_has(positive ? op->precondition.positive : op->precondition.negative, fact))
        return false;
    if (suspect.origin || id_list_has(positive ? op->deletes : op->adds, fact))
        return true;
    const OperatorId end = operator_partner(task, id);
    return end != NO_ID &&
           id_list_has(positive ? task->operators[end].deletes : task->operators[end].adds, fact);
}

static bool may_begin_during(const Task *task, const Invariants *invariants, OperatorId id,
                             FactId running) {
    Condition condition = task->operators[id].precondition;
    IdVector facts = {0};
    VECTOR_APPEND(facts, condition.positive);
    ids_insert(&facts, running);
    condition.positive = (IdList){facts.items, (uint32_t)facts.count};
    const bool possible =
        !id_list_has(condition.negative, running) && !refute_condition(invariants, &condition);
    VECTOR_FREE(facts);
    return possible;
}

/* Takes the first MOST_PAIRS of those that are not known to be impossible, and one more if there is
 * one. */
static Intrusions list_intrusions(const OverlapChecker *checker, Mistiming suspect,
                                  const Invariants *invariants) {
    const Task *task = checker->inquiry->task;
    Intrusions found = {0};
    for (FactId running = 0; running < task->fact_count && found.count <= MOST_PAIRS; running++) {
        const OperatorId first = running_operator(task, running);
        if (first == NO_ID || task->operators[first].name.symbol != suspect.action)
            continue;
        const Operator *op = &task->operators[first];
        const FactId fact = operator_fact(checker->inquiry, op, suspect.effect->atom);
        if (fact == NO_ID ||
            (suspect.origin && fact == operator_fact(checker->inquiry, op, suspect.origin)))
            continue;
        ticks_add(10 * (size_t)task->operator_count);
        for (OperatorId id = 0; id < task->operator_count && found.count <= MOST_PAIRS; id++)
            if (id != first && intrudes(task, suspect, fact, id) &&
                may_begin_during(task, invariants, id, running))
                VECTOR_PUSH(found, (Intrusion){first, id, running, fact});
    }
    return found;
}

/* A search may let time pass first for no reason. */
static void postpone_timed_events(const Task *task, const Query *query, Plan *plan) {
    Plan tried = {0};
    for (size_t from = plan->count; from-- > 0;) {
        const OperatorId id = plan->items[from];
        bool stays = operator_event(&task->operators[id]) != EVENT_TIMED;
        for (size_t to = plan->count - 1; !stays && to > from; to--) {
            plan_set(&tried, steps_of(plan));
            memmove(tried.items + from, tried.items + from + 1, (to - from) * sizeof id);
            tried.items[to] = id;
            stays = plan_applies(task, &tried) && query_holds(task, query, &tried);
            if (stays)
                plan_set(plan, steps_of(&tried));
        }
    }
    VECTOR_FREE(tried);
}

/* Steps that have one of the intrusions, and end at rest. */
static bool find_witness(OverlapChecker *checker, const Intrusions *intrusions,
                         ReachOutcome *outcome, Plan *witness, Error *error) {
    Task task = *checker->inquiry->task;
    task.goal = task.at_rest;
    task.constraint_count = 0;
    task.storage = NULL;
    VECTOR(Query *) pairs = {0};
    VECTOR_EACH (each, *intrusions) {
        Query *parts[] = {query_atom(&task, QUERY_NOW, true, each->running, 0),
                          query_atom(&task, QUERY_NOW, false, each->second, 0)};
        VECTOR_PUSH(pairs, query_join(QUERY_AND, parts, COUNT_OF(parts)));
    }
    Query *query =
        query_over_states(QUERY_SOMETIME, query_join(QUERY_OR, pairs.items, pairs.count));
    const bool finished =
        reach_example(checker->inquiry, &task, (Constraints){(const Query *const[]){query}, 1},
                      checker->searches++ < MOST_SEARCHES ? EFFORT_MOMENT : EFFORT_GLANCE, outcome,
                      witness, error);
    postpone_timed_events(&task, query, witness);
    query_free(query);
    VECTOR_FREE(pairs);
    return finished;
}

static const Intrusion *first_intrusion(const Task *task, const Intrusions *intrusions,
                                        const Plan *witness) {
    Word *states = plan_states(task, witness);
    const Intrusion *found = NULL;
    for (size_t step = 0; !found; step++)
        VECTOR_EACH (each, *intrusions)
            if (each->second == witness->items[step] &&
                bitset_has(states + step * state_words(task), each->running))
                found = each;
    free(states);
    return found;
}

/* Takes over the witness. */
static void show(const Task *task, Mistiming suspect, const Intrusions *intrusions, Plan witness,
                 Finding *finding) {
    const Intrusion *shown = first_intrusion(task, intrusions, &witness);
    const char *first = task->operators[shown->first].name.text,
               *second = task->operators[shown->second].name.text,
               *fact = task->facts[shown->fact].text;
    VECTOR_PUSH(
        finding->details,
        suspect.origin
            ? text_format("Here %s uses %s while %s is still under way:", second, fact, first)
            : text_format("Here %s and %s both take %s, and run at once:", first, second, fact));
    Text advice = {0};
    text_printf(&advice, "%s `repair --disallow \"", finding->advice);
    for (size_t i = 0; i < witness.count; i++)
        text_printf(&advice, "%s%s", i ? " " : "", task->operators[witness.items[i]].name.text);
    text_append(&advice, "\"` proposes changes.");
    free(finding->advice);
    finding->advice = text_take(&advice);
    finding->witness = witness;
}

static Finding *report(const OverlapChecker *checker, Mistiming suspect, Severity severity) {
    const Action *action = &checker->model->actions.items[suspect.action];
    char *atom = lifted_text(checker->model, &action->scope, suspect.effect->atom),
         *effect = lifted_literal_text(checker->model, &action->scope, suspect.effect);
    const Place place = suspect.effect->atom->place;
    Finding *finding =
        suspect.origin
            ? findings_add(checker->findings, severity, "early_arrival", action->name, place,
                           "%s adds %s at its start, so that it holds before the arrival",
                           action->name, atom)
            : findings_add(
                  checker->findings, severity, "late_resource", action->name, place,
                  "%s takes %s only at its end, so that another step can take it meanwhile",
                  action->name, atom);
    finding->advice =
        text_format("Should it be (at %s %s)?", suspect.origin ? "end" : "start", effect);
    free(atom);
    free(effect);
    return finding;
}

static void report_unshown(const OverlapChecker *checker, Mistiming suspect, Severity severity,
                           const char *why) {
    Finding *finding = report(checker, suspect, severity);
    VECTOR_PUSH(finding->details, mem_strdup(why));
}

static bool check_on_task(OverlapChecker *checker, Mistiming suspect, Error *error) {
    Inquiry *inquiry = checker->inquiry;
    const Invariants *invariants =
        analysis_invariants(portfolio_analysis(inquiry->portfolio), inquiry->budget, error);
    if (!invariants)
        return false;
    Intrusions intrusions = list_intrusions(checker, suspect, invariants);
    ReachOutcome outcome = REACH_NEVER;
    Plan witness = {0};
    const bool finished =
        !intrusions.count || find_witness(checker, &intrusions, &outcome, &witness, error);
    if (outcome == REACH_FOUND) {
        show(inquiry->task, suspect, &intrusions, witness,
             report(checker, suspect, SEVERITY_WARNING));
    } else if ((outcome == REACH_OPEN || intrusions.count > MOST_PAIRS) &&
               seems_open(checker, suspect)) {
        report_unshown(checker, suspect, SEVERITY_NOTE,
                       "A schedule that shows it was neither found nor ruled out.");
    }
    VECTOR_FREE(intrusions);
    return finished && budget_poll(inquiry->budget, error);
}

bool lint_overlaps(const Model *model, Inquiry *inquiry, Findings *findings, Error *error) {
    if (!model->is_durative)
        return true;
    LiftedLiterals *actions = model_literals(model);
    OverlapChecker checker = {model, inquiry, actions, .findings = findings};
    bool finished = true;
    for (uint32_t id = 0; id < model->actions.count; id++)
        VECTOR_EACH (literal, actions[id]) {
            const Mistiming suspect = {id, literal, early_arrival(&actions[id], literal)};
            if (!(suspect.origin
                      ? is_position(&checker, suspect)
                      : is_taken_late(&actions[id], literal) && is_resource(&checker, suspect)))
                continue;
            if (inquiry)
                finished = finished && check_on_task(&checker, suspect, error);
            else if (seems_open(&checker, suspect))
                report_unshown(&checker, suspect, SEVERITY_WARNING,
                               "Whether a step can get in there depends on the problem.");
        }
    model_literals_free(model, actions);
    return finished;
}
