/* Small random tasks and routes as text, and all their plans by brute force. */
#pragma once

#include "task_text.h"

#include "base/random.h"
#include "query/scope.h"
#include "task/state.h"

enum { RANDOM_FACTS = 7, RANDOM_DERIVED = 2 };

static inline unsigned pick(Random *random, size_t bound) {
    return (unsigned)random_below(random, bound);
}

/* Over the basic facts and the first `derived` others. One in `negations` literals is negative. */
static inline void write_literals(Random *random, unsigned count, unsigned derived,
                                  unsigned negations, Text *out) {
    for (; count; count--)
        text_printf(out, pick(random, negations) ? " (p%u)" : " (not (p%u))",
                    pick(random, RANDOM_FACTS + derived));
}

static inline void write_condition(Random *random, bool is_adl, unsigned derived, Text *out) {
    text_append(out, " (and");
    write_literals(random, 1 + pick(random, 2), derived, is_adl ? 3 : 12, out);
    if (is_adl && !pick(random, 3)) {
        text_append(out, " (or");
        write_literals(random, 2, derived, 3, out);
        text_append(out, ")");
    }
    text_append(out, ")");
}

static inline void write_action(Random *random, unsigned number, bool is_adl, unsigned derived,
                                Text *out) {
    text_printf(out, " (:action a%u :precondition", number);
    write_condition(random, is_adl, derived, out);
    text_printf(out, " :effect (and (increase (total-cost) %u)", pick(random, 4));
    write_literals(random, 1 + pick(random, 3), 0, 3, out);
    while (is_adl && !pick(random, 3)) {
        text_append(out, " (when");
        write_condition(random, is_adl, derived, out);
        text_printf(out, " (and (increase (total-cost) %u)", pick(random, 2));
        write_literals(random, 1, 0, 2, out);
        text_append(out, "))");
    }
    text_append(out, "))");
}

static inline LoadedTask random_task(Random *random) {
    const bool is_adl = pick(random, 2);
    const unsigned derived = is_adl ? pick(random, RANDOM_DERIVED + 1) : 0;
    Text text = {0};
    text_append(&text, "(define (domain d) (:requirements :adl :derived-predicates :action-costs)"
                       " (:predicates");
    for (unsigned fact = 0; fact < RANDOM_FACTS + derived; fact++)
        text_printf(&text, " (p%u)", fact);
    text_append(&text, ") (:functions (total-cost))");
    for (unsigned rule = 0; rule < derived; rule++) {
        text_printf(&text, " (:derived (p%u)", RANDOM_FACTS + rule);
        write_condition(random, is_adl, rule, &text);
        text_append(&text, ")");
    }
    for (unsigned action = 8 + pick(random, 6); action; action--)
        write_action(random, action, is_adl, derived, &text);
    text_append(&text, ") (define (problem p) (:domain d) (:init (= (total-cost) 0) (p0)");
    for (unsigned fact = 1; fact < RANDOM_FACTS; fact++)
        if (!pick(random, 3))
            text_printf(&text, " (p%u)", fact);
    text_append(&text, ") (:goal");
    write_condition(random, is_adl, derived, &text);
    text_append(&text, ") (:metric minimize (total-cost)))");
    char *source = text_take(&text);
    const LoadedTask loaded = task_from_text(source);
    free(source);
    return loaded;
}

/* In a form, A stands for an atom, O for an operator, N for a number and Q for a query. */
static inline void write_query(Random *random, const Task *task, Text *out) {
    static const char *const FORMS[] = {"A",
                                        "A",
                                        "!A",
                                        "!O",
                                        "A@N",
                                        "O@1",
                                        "O@1 & O@2",
                                        "A@end",
                                        "A before A",
                                        "length <= N",
                                        "length = N",
                                        "length > N",
                                        "cost <= N",
                                        "cost > N",
                                        "always [!A]",
                                        "always [A]",
                                        "![Q]",
                                        "[Q] | [Q]",
                                        "[Q] & [Q]",
                                        "sometime [A & !A]",
                                        "always [A | !A]",
                                        "sometime [A | A]"};
    for (const char *form = FORMS[pick(random, COUNT_OF(FORMS))]; *form; form++)
        if (*form == 'Q')
            write_query(random, task, out);
        else if (*form == 'N')
            text_printf(out, "%u", 1 + pick(random, 5));
        else if (*form == 'A' && task->fact_count && pick(random, 2))
            text_append(out, task->facts[pick(random, task->fact_count)].text);
        else if (*form == 'A' || *form == 'O')
            text_append(out, task->operators[pick(random, task->operator_count)].name.text);
        else
            text_printf(out, "%c", *form);
}

/* The task must have an operator. */
static inline Query *random_query(Random *random, const Task *task) {
    Text text = {0};
    write_query(random, task, &text);
    char *source = text_take(&text);
    Query *query = query_from_text(task, source);
    free(source);
    return query;
}

typedef VECTOR(Plan) AllPlans;

/* Adds the plans of the task that start with `steps`, which lead to the state. */
static inline void enumerate_plans(const Task *task, const Word *state, Plan *steps,
                                   uint32_t horizon, AllPlans *plans) {
    if (condition_holds(task, &task->goal, state)) {
        VECTOR_PUSH(*plans, *steps);
        VECTOR_DETACH(VECTOR_LAST(*plans));
    }
    Word *next = state_copy(task, state);
    for (OperatorId op = 0; steps->count < horizon && op < task->operator_count; op++)
        if (condition_holds(task, &task->operators[op].precondition, state)) {
            state_apply(task, op, state, next);
            VECTOR_PUSH(*steps, op);
            enumerate_plans(task, next, steps, horizon, plans);
            steps->count--;
        }
    free(next);
}
