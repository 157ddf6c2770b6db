#include "explain/lint/lint.h"

#include "analysis/refutation.h"
#include "explain/lint/rules.h"
#include "explain/plans/disjunctive_landmarks.h"
#include "explain/why/stuck.h"
#include "explain/why/why.h"
#include "task/state.h"
#include "task/time/event.h"

/* Generated domains can have thousands of actions that never apply. `why` traces the others. */
enum { MOST_TRACED = 20 };

/* Gives the finding the chain and the first advice, unless an earlier one has the same cause. */
static void adopt(Finding *finding, Explanation *explanation, Strings *causes) {
    if (explanation->causes.count > 0) {
        const char *cause = explanation->causes.items[0];
        if (strings_have(causes, cause)) {
            char *message = text_format("%s, again for lack of %s", finding->message.text, cause);
            free(finding->message.text);
            finding->message.text = message;
            finding->severity = SEVERITY_NOTE;
            return;
        }
        VECTOR_PUSH(*causes, mem_strdup(cause));
    }
    finding->chain = explanation->chain;
    explanation->chain = (Remarks){0};
    if (explanation->advice.count > 0)
        finding->advice = mem_strdup(explanation->advice.items[0]);
}

static Place goal_place(const Inquiry *inquiry) {
    return inquiry->model ? inquiry->model->goal.place : (Place){0};
}

static void report_misfit(const Inquiry *inquiry, Explanation *explanation, Lint *lint) {
    const bool ties = explanation->reason == REASON_SIMULTANEOUS;
    Finding *finding = findings_add(
        &lint->findings, SEVERITY_WARNING, ties ? "simultaneous_only" : "times_do_not_fit",
        inquiry->task->problem_name, explanation->place, "%s",
        ties ? "every plan needs two events at one instant"
             : "there is no plan, but there would be if any times would do");
    if (explanation->misfit.clause)
        VECTOR_PUSH(finding->details,
                    text_format("In %s, %s.", ties ? "one of them" : "the nearest miss",
                                explanation->misfit.clause));
    adopt(finding, explanation, &lint->causes);
}

static bool check_solvable(Inquiry *inquiry, Lint *lint, bool *unsolvable, Error *error) {
    Explanation explanation = explanation_new();
    const bool finished = why_unsolvable(inquiry, unsolvable, &explanation, error);
    if (finished && *unsolvable && !explanation.goals.count) {
        report_misfit(inquiry, &explanation, lint);
    } else if (finished && *unsolvable) {
        char *goals = goals_text(inquiry->task->goal_parts, &explanation.goals);
        const bool exclusive = explanation.reason == REASON_EXCLUSIVE;
        Finding *finding = findings_add(
            &lint->findings, SEVERITY_WARNING, exclusive ? "exclusive_goals" : "unreachable_goal",
            goals, inquiry_goal_place(inquiry, explanation.goals.items[0]), "the %s %s %s",
            explanation.goals.count == 1 ? "goal" : "goals", goals,
            exclusive && task_has_time(inquiry->task) ? "never hold together in the end"
            : exclusive                               ? "never hold together"
                                                      : "can never be reached");
        adopt(finding, &explanation, &lint->causes);
        const Diagnosis *diagnosis = &explanation.diagnosis;
        if (diagnosis->suspects.count && diagnosis->has_miss)
            VECTOR_PUSH(explanation.details, diagnosis_miss_text(inquiry->task, diagnosis));
        finding->details = explanation.details;
        explanation.details = (Strings){0};
        if (inquiry->model && (exclusive || !finding->advice)) {
            free(finding->advice);
            finding->advice =
                mem_strdup("`why` names the suspects, and `repair` proposes changes.");
        }
        free(goals);
    }
    explanation_free(&explanation);
    return finished;
}

static void check_goals_at_start(const Inquiry *inquiry, Findings *findings) {
    const Task *task = inquiry->task;
    IdVector parts = inquiry_goal_parts(inquiry), holding = {0};
    VECTOR_EACH (part, parts)
        if (condition_holds(task, &task->goal_parts[*part].condition, task->initial_state))
            VECTOR_PUSH(holding, *part);
    char *goals = goals_text(task->goal_parts, &holding);
    if (holding.count == parts.count && !task->constraint_count)
        findings_add(findings, SEVERITY_WARNING, "goal_at_start", goals, goal_place(inquiry),
                     "the whole goal is true at the start, so the empty plan reaches it");
    else if (holding.count > 0)
        findings_add(findings, SEVERITY_NOTE, "goal_at_start", goals, goal_place(inquiry),
                     holding.count == 1 ? "the goal %s is true at the start"
                                        : "the goals %s are true at the start",
                     goals);
    free(goals);
    VECTOR_FREE(parts);
    VECTOR_FREE(holding);
}

/* What is known of an action's operators. */
typedef struct {
    OperatorId sample; /* NO_ID if there is none */
    bool may_apply, has_idle;
} ActionOperators;

static ActionOperators *summarise_actions(const Task *task, const Invariants *invariants,
                                          Lint *lint) {
    ActionOperators *instances = NEW_ARRAY(ActionOperators, task->vocabulary->action_count);
    for (uint32_t action = 0; action < task->vocabulary->action_count; action++)
        instances[action].sample = NO_ID;
    for (OperatorId id = task->operator_count; id-- > 0;) {
        const Operator *op = &task->operators[id];
        ActionOperators *of_action = &instances[op->name.symbol];
        lint->actions[op->name.symbol].operators += operator_begins_action(op);
        /* A start is of no use without its end. */
        const OperatorId end = operator_partner(task, id);
        if (operator_event(op) == EVENT_END || (operator_event(op) == EVENT_START && end == NO_ID &&
                                                op->event->right->kind == QUANTITY_NUMBER))
            continue;
        const bool starts = !refute_condition(invariants, &op->precondition);
        of_action->sample = starts && end != NO_ID ? end : id;
        of_action->may_apply =
            of_action->may_apply ||
            !refute_condition(invariants, &task->operators[of_action->sample].precondition);
    }
    for (uint32_t i = 0; i < task->idle_count; i++)
        instances[task->operators[task->operator_count + i].name.symbol].has_idle = true;
    return instances;
}

/* One problem seldom uses all of a domain, so only a suspicious cause makes it a warning. */
static bool trace_dead_action(Inquiry *inquiry, uint32_t action, OperatorId sample, Lint *lint,
                              Error *error) {
    Finding *finding = &VECTOR_LAST(lint->findings);
    Explanation explanation = explanation_new();
    bool finished = true;
    if (sample != NO_ID) {
        finished = stuck_operator(inquiry, sample, &explanation, error);
        /* Where preconditions exclude each other, none of them is lacking by itself. */
        if (explanation.causes.count > 1)
            strings_free(&explanation.causes);
    } else if (inquiry->model) {
        Query *pattern = pattern_of_action(inquiry->task, action);
        const Chain chain =
            chain_of_action(inquiry_index(inquiry), action, pattern->atoms.arguments.items, NULL);
        if (chain.kind == CAUSE_ONE_WAY || chain.kind == CAUSE_CIRCLE ||
            chain.kind == CAUSE_EMPTY_CIRCLE)
            finding->severity = SEVERITY_WARNING;
        explanation_add_chain(&explanation, chain);
        query_free(pattern);
    }
    adopt(finding, &explanation, &lint->causes);
    explanation_free(&explanation);
    return finished;
}

static bool check_actions(Inquiry *inquiry, bool unsolvable, Lint *lint, Error *error) {
    const Invariants *invariants =
        analysis_invariants(portfolio_analysis(inquiry->portfolio), inquiry->budget, error);
    if (!invariants)
        return false;
    const Vocabulary *vocabulary = inquiry->task->vocabulary;
    ActionOperators *instances = summarise_actions(inquiry->task, invariants, lint);
    bool finished = true;
    for (uint32_t action = 0, traced = 0; finished && action < vocabulary->action_count; action++) {
        const char *name = vocabulary->actions[action].name;
        const Place place = inquiry_action_place(inquiry, action);
        if (unsolvable || !instances[action].may_apply)
            lint->actions[action].use = USE_NONE;
        if (instances[action].may_apply || vocabulary->actions[action].is_timed)
            continue;
        if (instances[action].has_idle) {
            findings_add(&lint->findings, SEVERITY_WARNING, "idle_action", name, place,
                         "%s never changes a state: wherever it can apply, it is idle", name);
            continue;
        }
        Finding *finding = findings_add(&lint->findings, SEVERITY_NOTE, "dead_action", name, place,
                                        "%s can never apply", name);
        if (traced++ < MOST_TRACED)
            finished = trace_dead_action(inquiry, action, instances[action].sample, lint, error) &&
                       budget_poll(inquiry->budget, error);
        else
            finding->advice = mem_strdup("`why` with one of its operators gives the cause.");
    }
    free(instances);
    return finished;
}

static bool settle_use(Inquiry *inquiry, Budget *budget, ActionUse *actions, Error *error) {
    const Task *task = inquiry->task;
    PlanScope scope;
    Verdicts verdicts;
    if (!space_scope(inquiry->space, budget, &scope, error) ||
        !portfolio_verdicts(inquiry->portfolio, scope, (AtomKind){0}, budget, &verdicts, error))
        return false;
    Word *used = bitset_new(task->vocabulary->action_count);
    BITSET_EACH (id, verdicts.brave, bitset_words(task->operator_count))
        bitset_add(used, task->operators[id].name.symbol);
    for (uint32_t action = 0; action < task->vocabulary->action_count; action++)
        if (!bitset_has(used, action))
            actions[action].use = USE_NONE;
    bool finished = true;
    BITSET_EACH (action, used, bitset_words(task->vocabulary->action_count)) {
        Query *pattern = pattern_of_action(task, (uint32_t)action);
        bool landmark;
        finished =
            budget_poll(budget, error) &&
            pattern_is_landmark(inquiry, scope, &verdicts, pattern, budget, &landmark, error);
        query_free(pattern);
        if (!finished)
            break;
        actions[action].use = landmark ? USE_ALL : USE_SOME;
    }
    free(used);
    verdicts_free(&verdicts);
    return finished;
}

static bool check_effects(const Model *model, Budget *budget, Findings *findings, Error *error) {
    lint_add_and_delete(model, findings);
    lint_missing_cost(model, findings);
    return lint_directions(model, budget, findings, error);
}

bool lint_domain(const Model *model, Budget *budget, Findings *findings, Error *error) {
    lint_parameters(model, findings);
    return check_effects(model, budget, findings, error) &&
           lint_overlaps(model, NULL, findings, error);
}

bool lint_run(Inquiry *inquiry, Lint *lint, Error *error) {
    *lint = (Lint){.actions = NEW_ARRAY(ActionUse, inquiry->task->vocabulary->action_count)};
    /* With no effort, searches have a fixed size, so findings are the same on any machine. */
    const Ticks effort = inquiry->effort;
    inquiry->effort = 0;
    inquiry->diagnosis_effort = effort > 0 ? EFFORT_MOMENT : 0;
    bool unsolvable;
    if (!check_solvable(inquiry, lint, &unsolvable, error) ||
        (inquiry->model &&
         (!check_effects(inquiry->model, inquiry->budget, &lint->findings, error) ||
          !lint_slips(inquiry, &lint->findings, error) ||
          (!inquiry->task->sequential &&
           !lint_overlaps(inquiry->model, inquiry, &lint->findings, error)))) ||
        !check_actions(inquiry, unsolvable, lint, error))
        return false;
    check_goals_at_start(inquiry, &lint->findings);
    if (inquiry->model)
        lint_declarations(inquiry->model, inquiry->task, unsolvable, &lint->findings);
    if (unsolvable)
        return true;
    inquiry->effort = effort;
    Budget attempt;
    attempt_begin(inquiry, 1, &attempt);
    const bool finished = settle_use(inquiry, &attempt, lint->actions, error);
    if (!attempt_end(inquiry, &attempt, finished, error))
        return false;
    /* That longer search may have proved what the glance did not. */
    inquiry->effort = 0;
    return portfolio_bounds(inquiry->portfolio, (Constraints){0}).at_least != NO_ID ||
           check_solvable(inquiry, lint, &unsolvable, error);
}

void lint_free(Lint *lint) {
    findings_free(&lint->findings);
    free(lint->actions);
    strings_free(&lint->causes);
}
