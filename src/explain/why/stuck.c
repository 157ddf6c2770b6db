#include "explain/why/stuck.h"

#include "explain/model/literals.h"
#include "explain/why/reach.h"
#include "query/syntax/formula_text.h"
#include "task/time/event.h"

#include <string.h>

enum { MOST_LINKS = 12 };

static bool trace_operator(Inquiry *inquiry, OperatorId id, Explanation *explanation, Error *error);
static bool trace_fact(Inquiry *inquiry, FactId fact, Explanation *explanation, Error *error);

static const char *whole_action(const Operator *op) {
    return op->name.text + (operator_event(op) == EVENT_END ? strlen(END_PREFIX) : 0);
}

/* "the end of (climb)", which the caller frees. */
static char *event_name(const Operator *op) {
    return text_format("%s%s", operator_event(op) == EVENT_END ? "the end of " : "",
                       whole_action(op));
}

/* A literal on an internal fact, or a formula, as a modeller would say it; otherwise NULL. */
static char *plain_text(const Task *task, const char *name, const Condition *part) {
    const IdList facts = part->positive.count ? part->positive : part->negative;
    const OperatorId start = facts.count ? running_operator(task, facts.items[0]) : NO_ID;
    const char *action = start == NO_ID ? NULL : task->operators[start].name.text;
    if (action && !strstr(name, action))
        return text_format("%s not running (it would break an over-all condition of that)", action);
    if (action)
        return text_format("%s %srunning", action, part->positive.count ? "" : "not ");
    const Formula *formula = &task->formulas[part->rest];
    if (formula->kind != FORMULA_AND || !formula->children.count ||
        task->time_rule != TIMES_IGNORED)
        return NULL;
    Text text = {0};
    VECTOR_EACH (child, formula->children)
        if (!formula_is_timing(&task->formulas[*child])) {
            text_append(&text, text.count ? " & " : "");
            formula_write(task, *child, &text);
        }
    return text_take(&text);
}

/* `name` is what has the condition. */
static bool stuck_condition(Inquiry *inquiry, const char *name, const Condition *condition,
                            Explanation *explanation, Error *error) {
    Literals literals = literals_of(inquiry->task, condition);
    IdVector needed = {0};
    for (uint32_t i = 0; i < literals.count; i++) {
        VECTOR_PUSH(needed, i);
        char *text = plain_text(inquiry->task, name, &literals.items[i].condition);
        if (text) {
            free((char *)literals.items[i].text);
            literals.items[i].text = text;
        }
    }
    bool minimal;
    bool finished =
        reach_shrink(inquiry, literals.items, (Constraints){0}, &needed, &minimal, error);
    if (finished) {
        const IdList sole =
            needed.count == 1 ? literals.items[needed.items[0]].condition.positive : (IdList){0};
        const OperatorId start = sole.count ? running_operator(inquiry->task, *sole.items) : NO_ID;
        char *list = goals_text(literals.items, &needed);
        if (start == NO_ID)
            remarks_add(&explanation->chain, explanation->place, "%s needs %s, which %s", name,
                        list, needed.count == 1 ? "never holds" : "never hold together");
        free(list);
        strings_free(&explanation->causes);
        VECTOR_EACH (position, needed)
            VECTOR_PUSH(explanation->causes, mem_strdup(literals.items[*position].text));
        if (start != NO_ID)
            finished = trace_operator(inquiry, start, explanation, error);
        else if (sole.count == 1)
            finished = trace_fact(inquiry, sole.items[0], explanation, error);
    }
    VECTOR_FREE(needed);
    literals_free(&literals);
    return finished;
}

static bool trace_operator(Inquiry *inquiry, OperatorId id, Explanation *explanation,
                           Error *error) {
    const Operator *op = &inquiry->task->operators[id];
    explanation->place = inquiry_action_place(inquiry, op->name.symbol);
    char *name = event_name(op);
    const bool finished = stuck_condition(inquiry, name, &op->precondition, explanation, error);
    free(name);
    return finished;
}

/* The goal part can hold, but not at rest. Names an event that must come and undoes it. */
static void explain_passing(const Inquiry *inquiry, const GoalPart *goal,
                            Explanation *explanation) {
    const Task *task = inquiry->task;
    remarks_add(&explanation->chain, explanation->place,
                "%s can hold for a while, but not once all actions have ended%s", goal->text,
                task->first_timed ? " and all timed literals have happened" : "");
    VECTOR_PUSH(explanation->causes, mem_strdup(goal->text));
    const Operator *last = NULL;
    for (const Operator *op = task->operators; op < task->operators + task->operator_count; op++)
        VECTOR_EACH (fact, goal->condition.positive)
            if (!operator_begins_action(op) && id_list_has(op->deletes, *fact) &&
                (!last || op->name.symbol > last->name.symbol))
                last = op;
    char *name = last ? event_name(last) : NULL;
    if (name)
        remarks_add(&explanation->chain, inquiry_action_place(inquiry, last->name.symbol),
                    "%s makes it false", name);
    free(name);
}

bool stuck_goal(Inquiry *inquiry, uint32_t part, Explanation *explanation, Error *error) {
    const Condition *goal = &inquiry->task->goal_parts[part].condition;
    Reach reach = {.outcome = REACH_NEVER};
    if (task_has_time(inquiry->task) &&
        !reach_find(inquiry, (ReachQuestion){*goal, .depth = DEPTH_FULL, .any_length = true},
                    &reach, error))
        return false;
    if (reach.outcome == REACH_FOUND)
        explain_passing(inquiry, &inquiry->task->goal_parts[part], explanation);
    if (reach.outcome != REACH_NEVER)
        return true;
    const bool is_fact =
        goal->positive.count == 1 && goal->negative.count == 0 && goal->rest == FORMULA_TRUE;
    return is_fact ? stuck_fact(inquiry, goal->positive.items[0], explanation, error)
                   : stuck_condition(inquiry, "the goal", goal, explanation, error);
}

/* Whether a link about the operator is already in the chain. */
static bool is_linked(const Explanation *explanation, const Operator *op) {
    char *name = event_name(op);
    bool linked = false;
    VECTOR_EACH (link, explanation->chain)
        linked = linked || strncmp(link->text, name, strlen(name)) == 0 ||
                 strncmp(link->text, whole_action(op), strlen(whole_action(op))) == 0;
    free(name);
    return linked;
}

static bool trace_fact(Inquiry *inquiry, FactId fact, Explanation *explanation, Error *error) {
    const Task *task = inquiry->task;
    const char *text = task->facts[fact].text;
    bool added = false;
    /* An operator that always adds the fact cannot apply, or the fact would hold. */
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        for (uint32_t i = 0; i < op->effect_count; i++)
            added |=
                ids_find(op->effects[i].adds.items, op->effects[i].adds.count, fact) != SIZE_MAX;
        if (ids_find(op->adds.items, op->adds.count, fact) == SIZE_MAX)
            continue;
        added = true;
        if (explanation->chain.count < MOST_LINKS && !is_linked(explanation, op)) {
            remarks_add(&explanation->chain, inquiry_action_place(inquiry, op->name.symbol),
                        "%s would come from %s", text, whole_action(op));
            return trace_operator(inquiry, id, explanation, error);
        }
    }
    const char *verdict = fact >= task->basic_fact_count ? "the rule for it never fires"
                          : added                        ? "no effect that adds it ever takes place"
                                                         : "no operator adds it";
    remarks_add(&explanation->chain, (Place){0}, "%s is false at the start, and %s", text, verdict);
    strings_free(&explanation->causes);
    VECTOR_PUSH(explanation->causes, mem_strdup(text));
    return true;
}

/* A chain speaks of no times, so there is one only if the condition never holds whatever they are.
 */
static bool trace_untimed(Inquiry *inquiry, Condition condition, uint32_t id,
                          bool (*trace)(Inquiry *, uint32_t, Explanation *, Error *),
                          Explanation *explanation, Error *error) {
    if (!task_has_time(inquiry->task) || inquiry->task->time_rule == TIMES_IGNORED)
        return trace(inquiry, id, explanation, error);
    Inquiry untimed;
    inquiry_ignore_times(inquiry, &untimed);
    Reach reach;
    const bool finished =
        reach_find(&untimed, (ReachQuestion){condition, .depth = DEPTH_FULL, .any_length = true},
                   &reach, error) &&
        (reach.outcome != REACH_NEVER || trace(&untimed, id, explanation, error));
    inquiry->effort = untimed.effort;
    inquiry_free(&untimed);
    return finished;
}

bool stuck_operator(Inquiry *inquiry, OperatorId id, Explanation *explanation, Error *error) {
    return trace_untimed(inquiry, inquiry->task->operators[id].precondition, id, trace_operator,
                         explanation, error);
}

bool stuck_fact(Inquiry *inquiry, FactId fact, Explanation *explanation, Error *error) {
    return trace_untimed(inquiry, (Condition){.positive = {&fact, 1}}, fact, trace_fact,
                         explanation, error);
}
