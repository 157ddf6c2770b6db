#include "explain/model/literals.h"

#include "query/syntax/formula_text.h"

Literals literals_of(const Task *task, const Condition *condition) {
    Literals literals = {0};
    VECTOR_EACH (fact, condition->positive)
        VECTOR_PUSH(literals,
                    (GoalPart){mem_strdup(task->facts[*fact].text), {.positive = {fact, 1}}});
    VECTOR_EACH (fact, condition->negative)
        VECTOR_PUSH(literals, (GoalPart){text_format("(not %s)", task->facts[*fact].text),
                                         {.negative = {fact, 1}}});
    if (condition->rest != FORMULA_TRUE) {
        Text text = {0};
        formula_write(task, condition->rest, &text);
        VECTOR_PUSH(literals, (GoalPart){text_take(&text), {.rest = condition->rest}});
    }
    return literals;
}

void literals_free(Literals *literals) {
    VECTOR_EACH (literal, *literals)
        free((char *)literal->text);
    VECTOR_FREE(*literals);
}
