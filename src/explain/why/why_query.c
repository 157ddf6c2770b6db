#include "explain/why/why.h"

#include "explain/plans/missing.h"
#include "explain/why/blame.h"
#include "explain/why/mistake.h"
#include "explain/why/reach.h"
#include "explain/why/stuck.h"
#include "explain/why/times.h"
#include "task/time/event.h"

/* Of the effort, for finding the horizon, and whether a plan within it satisfies the query. */
static const double STATUS_SHARE = 0.7;

static bool is_atom(const Query *query) {
    return query->atoms.symbol != NO_ID &&
           (query->kind == QUERY_OCCURS || query->kind == QUERY_AT_STEP ||
            query->kind == QUERY_IN_RANGE || query->kind == QUERY_AT_END);
}

static bool is_removed(const Query *query) {
    return is_atom(query) && query->atoms.ids.count == 0 && !query->atoms.always_true;
}

static bool has_wildcard(const AtomSet *atoms) {
    VECTOR_EACH (argument, atoms->arguments)
        if (*argument == NO_ID)
            return true;
    return false;
}

static bool explain_removed(Inquiry *inquiry, const Query *query, Explanation *explanation,
                            Error *error) {
    const AtomSet *atoms = &query->atoms;
    const char *name = query->text;
    if (atoms->idle.count) {
        explanation_sum_up(explanation, REASON_IDLE,
                           "%s is idle: it never changes a state, so it was dropped.", name);
        if (has_wildcard(atoms))
            explanation_detail(explanation, "That goes for each match that can apply, such as %s.",
                               inquiry->task->operators[atoms->idle.items[0]].name.text);
        explanation_advise(explanation, "--keep-noops keeps idle operators.");
        explanation->place = inquiry_action_place(inquiry, atoms->symbol);
        return true;
    }
    if (!inquiry->model) {
        explanation_sum_up(explanation, REASON_UNREACHABLE, "%s is not in the task.", name);
        explanation_advise(explanation, "A .sas file does not say what its translator left out. "
                                        "Open the PDDL files to see why.");
        return true;
    }
    if (!explain_mistake(inquiry, query, PROOF_GROUNDING, explanation, error))
        return false;
    const Edit *hint = explanation_edit(explanation);
    const FactIndex *index = inquiry_index(inquiry);
    const Chain chain = atoms->facts
                            ? chain_of_fact(index, atoms->symbol, atoms->arguments.items, hint)
                            : chain_of_action(index, atoms->symbol, atoms->arguments.items, hint);
    if (chain.is_static)
        explanation_sum_up(explanation, REASON_STATIC,
                           "%s can never apply: a precondition that no action changes is false.",
                           name);
    else
        explanation_sum_up(explanation, REASON_UNREACHABLE, "%s is unreachable: it can never %s.",
                           name, atoms->facts ? "be true" : "apply");
    explanation_add_chain(explanation, chain);
    return true;
}

static bool reach_with(Inquiry *inquiry, Condition goal, const Query *query, uint32_t least,
                       Reach *reach, Error *error) {
    return reach_find(inquiry, (ReachQuestion){goal, {&query, 1}, least, .depth = DEPTH_FULL},
                      reach, error);
}

static const Condition ANYWHERE = {.rest = FORMULA_TRUE};

/* No sequence of steps satisfies the query, which is one atom or pattern that grounding kept. */
static bool explain_stuck_atom(Inquiry *inquiry, const Query *query, Explanation *explanation,
                               Error *error) {
    const AtomSet *atoms = &query->atoms;
    const uint32_t first = atoms->ids.items[0];
    if (query->kind == QUERY_AT_STEP || query->kind == QUERY_IN_RANGE) {
        Query *untimed = query_of_atoms(inquiry->task, QUERY_OCCURS, atom_set_copy(atoms), 0);
        Reach reach;
        const bool finished = reach_with(inquiry, ANYWHERE, untimed, 0, &reach, error);
        if (finished && reach.outcome == REACH_FOUND)
            explanation_detail(explanation, "The earliest %s for %s is %u.",
                               atoms->facts ? "state" : "step", untimed->text, reach.length);
        query_free(untimed);
        if (!finished || reach.outcome != REACH_NEVER)
            return finished;
    }
    return (atoms->facts ? stuck_fact(inquiry, first, explanation, error)
                         : stuck_operator(inquiry, first, explanation, error)) &&
           explain_mistake(inquiry, query, PROOF_SEARCH, explanation, error);
}

/* The first atom that the query demands and that grounding removed, or NULL. */
static const Query *removed_part(const Query *query) {
    if (query->kind == QUERY_AND || query->kind == QUERY_BEFORE)
        VECTOR_EACH (child, query->children) {
            const Query *part = removed_part(*child);
            if (part)
                return part;
        }
    return is_removed(query) ? query : NULL;
}

static bool explain_unreachable(Inquiry *inquiry, const Query *query, Explanation *explanation,
                                Error *error) {
    const Query *part = removed_part(query);
    if (part) {
        if (!explain_removed(inquiry, part, explanation, error))
            return false;
        explanation_detail(explanation, "%s", explanation->summary);
    }
    explanation_sum_up(explanation, REASON_UNREACHABLE,
                       "%s is unreachable: no sequence of steps has it, whatever the goal.",
                       query->text);
    return !is_atom(query) || explain_stuck_atom(inquiry, query, explanation, error);
}

/* For an atom that can be had, and that leads only to dead ends. */
static void explain_harm(Inquiry *inquiry, const AtomSet *atoms, Explanation *explanation) {
    const Task *task = inquiry->task;
    const OperatorId id = atoms->facts || !atoms->ids.count ? NO_ID : atoms->ids.items[0];
    const EventKind kind = id == NO_ID ? EVENT_WHOLE : operator_event(&task->operators[id]);
    if (kind == EVENT_START && !has_wildcard(atoms) && operator_partner(task, id) == NO_ID)
        explanation_add_chain(explanation, chain_of_action(inquiry_index(inquiry), atoms->symbol,
                                                           atoms->arguments.items, NULL));
    else if (kind <= EVENT_START && (explanation->goals.count || !task_has_time(task)))
        explanation_advise(explanation, "If it should be harmless, an action that undoes it may be "
                                        "missing.");
}

static bool explain_dead_end(Inquiry *inquiry, const Query *query, Reach way_there,
                             Explanation *explanation, Error *error) {
    const bool reached = way_there.outcome == REACH_FOUND;
    const bool negated = query->kind == QUERY_NOT;
    if (negated)
        explanation_sum_up(explanation, REASON_DEAD_END, "Every plan, of any length, has %s.",
                           query->children.items[0]->text);
    else
        explanation_sum_up(explanation, REASON_DEAD_END,
                           "%s leads only to dead ends: no plan of any length has it.",
                           query->text);
    if (!negated && reached && way_there.length > 0)
        explanation_detail(explanation, "It can be had in %u step%s.", way_there.length,
                           plural(way_there.length));
    explanation->goals = inquiry_goal_parts(inquiry);
    bool minimal;
    if (!reach_shrink(inquiry, inquiry->task->goal_parts, (Constraints){&query, 1},
                      &explanation->goals, &minimal, error))
        return false;
    char *goals = goals_text(inquiry->task->goal_parts, &explanation->goals);
    if (explanation->goals.count > 0)
        explanation_detail(explanation, "%s it, %s can never be reached%s.",
                           negated ? "Without" : "With", goals,
                           explanation->goals.count > 1 ? " together" : "");
    else if (task_has_time(inquiry->task) && reached)
        explanation_detail(explanation, "%s it, some action cannot end%s.",
                           negated ? "Without" : "With",
                           inquiry->task->first_timed ? ", or a timed literal cannot happen" : "");
    free(goals);
    if (!minimal)
        explanation_doubt_minimal(explanation);
    if (is_atom(query) && reached)
        explain_harm(inquiry, &query->atoms, explanation);
    return true;
}

/* No plan of any length satisfies the query. */
static bool explain_hopeless(Inquiry *inquiry, const Query *query, Explanation *explanation,
                             Error *error) {
    Reach way_there, any_plan = {.outcome = REACH_OPEN};
    if (!reach_with(inquiry, ANYWHERE, query, 0, &way_there, error))
        return false;
    const bool unreachable = way_there.outcome == REACH_NEVER;
    if ((!unreachable || task_has_time(inquiry->task)) &&
        !reach_find(inquiry, (ReachQuestion){inquiry->task->goal, .depth = DEPTH_GLANCE}, &any_plan,
                    error))
        return false;
    ReachOutcome untimed = REACH_OPEN;
    /* Of a step that cannot come next the details say so, and other ways to it would distract. */
    const bool asks_times = !explanation->details.count;
    if (asks_times && (any_plan.outcome != REACH_NEVER || unreachable) &&
        !explain_times(inquiry, inquiry->task->goal, query, &untimed, explanation, error))
        return false;
    if (asks_times && unreachable && untimed != REACH_FOUND &&
        !explain_times(inquiry, ANYWHERE, query, &untimed, explanation, error))
        return false;
    if (untimed == REACH_FOUND)
        return true;
    if (unreachable)
        return explain_unreachable(inquiry, query, explanation, error);
    if (any_plan.outcome != REACH_NEVER)
        return explain_dead_end(inquiry, query, way_there, explanation, error);
    explanation_sum_up(explanation, REASON_NO_PLAN,
                       "%s is in no plan, because the task has none of any length.", query->text);
    explanation_advise(explanation, "`why` alone says what is wrong with the goal.");
    return true;
}

/* For an operator as the step after those that are fixed, says which preconditions are false. */
static bool add_missing(Inquiry *inquiry, const Plan *steps, const Query *query,
                        Explanation *explanation, Error *error) {
    if (query->kind != QUERY_AT_STEP || query->atoms.facts || !is_atom(query) ||
        has_wildcard(&query->atoms) || query->step != steps->count + 1)
        return true;
    MissingList missing = {0};
    const bool finished = missing_preconditions(inquiry, steps, &query->atoms, &missing, error);
    VECTOR_EACH (item, missing) {
        char *sentence = missing_remark(inquiry->task, item);
        explanation_detail(explanation, "%s", sentence);
        free(sentence);
    }
    if (missing.count > 0)
        explanation_advise(explanation, "`next` lists the steps that can be taken.");
    missing_free(&missing);
    return finished;
}

bool why_never(Inquiry *inquiry, PlanScope scope, const Plan *steps, const Query *query,
               Explanation *explanation, Error *error) {
    if (is_removed(query))
        return explain_removed(inquiry, query, explanation, error);
    if (is_atom(query) && !query->atoms.facts)
        explanation->place = inquiry_action_place(inquiry, query->atoms.symbol);
    bool hopeless;
    return add_missing(inquiry, steps, query, explanation, error) &&
           blame_limits(inquiry, scope, query, &hopeless, explanation, error) &&
           (!hopeless || explain_hopeless(inquiry, query, explanation, error));
}

/* Whether a current plan satisfies the query was not settled in time, so this is about any length.
 */
static bool explain_at_any_length(Inquiry *inquiry, const Query *query, Explanation *explanation,
                                  Error *error) {
    Reach reach;
    uint32_t at_most;
    const ReachQuestion question = {inquiry->task->goal, {&query, 1}, .any_length = true};
    if (!reach_plan(inquiry, question, &reach, &at_most, error))
        return false;
    if (reach.outcome == REACH_NEVER)
        return explain_hopeless(inquiry, query, explanation, error);
    const bool is_limited = inquiry->hard.count + space_constraints(inquiry->space).count > 0;
    if (at_most == NO_ID)
        explanation_sum_up(explanation, REASON_UNSETTLED,
                           "No plan with %s was found, and none was ruled out.", query->text);
    else
        explanation_sum_up(explanation, REASON_UNSETTLED, "A plan of %u step%s has %s%s.", at_most,
                           plural(at_most), query->text,
                           is_limited ? ", route, cost and constraints aside" : "");
    explanation->shortest_at_most = at_most;
    uint32_t horizon;
    if (space_known_horizon(inquiry->space, &horizon)) {
        explanation_detail(
            explanation,
            "Not finished: whether one of the current plans, of at most %u step%s, has it is open.",
            horizon, plural(horizon));
    } else {
        explanation_detail(
            explanation,
            "Not finished: the shortest length, and so the horizon, is not yet known.");
        explanation_advise(explanation, "`horizon best` takes the best plan found as the horizon.");
    }
    explanation_leave_open(explanation, 0);
    return true;
}

bool why_query(Inquiry *inquiry, const Query *query, Explanation *explanation, Error *error) {
    /* This needs no horizon, which a broken model may never settle. */
    if (is_removed(query))
        return explain_removed(inquiry, query, explanation, error);
    PlanScope scope;
    bool brave = false;
    Budget attempt;
    budget_extra(&attempt, inquiry->budget,
                 EFFORT_MOMENT + (Ticks)(STATUS_SHARE * (double)inquiry->effort));
    const bool is_known = space_scope(inquiry->space, &attempt, &scope, error) &&
                          inquiry_scope(inquiry, &scope, error) &&
                          any_plan_with(inquiry->portfolio, scope, query, &attempt, &brave, error);
    if (!attempt_end(inquiry, &attempt, is_known, error))
        return false;
    if (!is_known)
        return explain_at_any_length(inquiry, query, explanation, error);
    explanation->status = brave ? STATUS_IN_SOME : STATUS_IN_NONE;
    if (brave)
        return why_brave(inquiry, scope, query, explanation, error);
    Plan steps = space_prefix(inquiry->space);
    const bool finished = why_never(inquiry, scope, &steps, query, explanation, error);
    VECTOR_FREE(steps);
    return finished;
}
