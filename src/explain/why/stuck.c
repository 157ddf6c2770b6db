#include "explain/why/stuck.h"

#include "explain/model/literals.h"
#include "explain/why/reach.h"

#include <string.h>

enum { MOST_LINKS = 12 };

/* `name` is what has the condition. */
static bool stuck_condition(Inquiry *inquiry, const char *name, const Condition *condition,
                            Explanation *explanation, Error *error) {
    Literals literals = literals_of(inquiry->task, condition);
    IdVector needed = {0};
    for (uint32_t i = 0; i < literals.count; i++)
        VECTOR_PUSH(needed, i);
    bool minimal;
    bool finished =
        reach_shrink(inquiry, literals.items, (Constraints){0}, &needed, &minimal, error);
    if (finished) {
        char *list = goals_text(literals.items, &needed);
        remarks_add(&explanation->chain, explanation->place, "%s needs %s, which %s", name, list,
                    needed.count == 1 ? "never holds" : "never hold together");
        free(list);
        strings_free(&explanation->causes);
        VECTOR_EACH (position, needed)
            VECTOR_PUSH(explanation->causes, mem_strdup(literals.items[*position].text));
        const IdList sole =
            needed.count == 1 ? literals.items[needed.items[0]].condition.positive : (IdList){0};
        if (sole.count == 1)
            finished = stuck_fact(inquiry, sole.items[0], explanation, error);
    }
    VECTOR_FREE(needed);
    literals_free(&literals);
    return finished;
}

bool stuck_operator(Inquiry *inquiry, OperatorId id, Explanation *explanation, Error *error) {
    const Operator *op = &inquiry->task->operators[id];
    explanation->place = inquiry_action_place(inquiry, op->name.symbol);
    return stuck_condition(inquiry, op->name.text, &op->precondition, explanation, error);
}

bool stuck_goal(Inquiry *inquiry, uint32_t part, Explanation *explanation, Error *error) {
    const Condition *goal = &inquiry->task->goal_parts[part].condition;
    const bool is_fact =
        goal->positive.count == 1 && goal->negative.count == 0 && goal->rest == FORMULA_TRUE;
    return is_fact ? stuck_fact(inquiry, goal->positive.items[0], explanation, error)
                   : stuck_condition(inquiry, "the goal", goal, explanation, error);
}

/* Whether a link about the operator is already in the chain. */
static bool is_linked(const Explanation *explanation, const Operator *op) {
    VECTOR_EACH (link, explanation->chain)
        if (strncmp(link->text, op->name.text, strlen(op->name.text)) == 0)
            return true;
    return false;
}

bool stuck_fact(Inquiry *inquiry, FactId fact, Explanation *explanation, Error *error) {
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
                        "%s would come from %s", text, op->name.text);
            return stuck_operator(inquiry, id, explanation, error);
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
