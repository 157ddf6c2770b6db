/* A question, and what the engines have proved towards its answer. It only ever grows, so that
 * of different engines can be merged, and can answer what no engine could alone. */
#pragma once

#include "analysis/price.h"
#include "ddnnf/costs/cheapest.h"
#include "query/listing/partial_verdicts.h"
#include "query/normal_scope.h"
#include "search/time/ranking.h"

typedef enum {
    /* With NO_HORIZON: */
    ASK_SHORTEST,
    ASK_ANY_PLAN, /* or only that there is one of some length */
    ASK_CHEAPEST,
    ASK_TOP,     /* so many cheapest plans */
    ASK_LONGEST, /* the most steps within a bound on cost */
    ASK_FASTEST, /* so many plans of least makespan; also with a horizon */
    /* With a horizon: */
    ASK_EXISTS,
    ASK_FIRST_PLAN, /* in the order of `plans` */
    ASK_VERDICTS,
    ASK_TIMED_VERDICTS, /* far more atoms, each of which needs a plan of its own */
    ASK_NEXT,           /* the timed operators of one step */
    ASK_SIGNIFICANCE,
    ASK_CIRCUIT,
    ASK_LEAST_COUNT, /* a lower bound, which may come to be exact */
    /* Only asked beside another question, as a help to it: */
    ASK_USABLE, /* the operators that some plan has, to which the compiler can keep */
    ASK_SHORTER_PLAN,
    QUESTION_KINDS
} QuestionKind;

typedef struct {
    QuestionKind kind;
    const NormalScope *scope;
    Candidates wanted;   /* where the knowledge has verdicts */
    bool anytime;        /* a part of the answer is of use too */
    bool invites_all;    /* the engine that the user chose only leads */
    bool count_suffices; /* in place of the circuit */

    /* Where the search by cost puts what is too large to keep as knowledge. */
    uint64_t top_count;
    TopPlans *top;
    atomic_uint *longest; /* written only with the answer */
    Circuit **circuit;
    PlanRanking *fastest; /* likewise for the search engine */
} Question;

/* Whether it asks for all untimed atoms, and a part of them is of no use. */
static inline bool question_needs_whole_listing(const Question *question) {
    return (question->kind == ASK_VERDICTS && !question->anytime) || question->kind == ASK_USABLE;
}

static inline bool question_has_horizon(const Question *question) {
    return question->scope->plans.horizon != NO_HORIZON;
}

/* A length that no plan has. */
#define NO_LENGTH UINT32_MAX

typedef struct {
    const Task *task;
    /* The length of a shortest plan lies between these. The first is NO_LENGTH if there is proved
     * to be no plan, and the second while none is known to exist. */
    uint32_t at_least, at_most;
    Existence witness; /* the shortest plan in hand */
    bool witness_is_first;
    uint64_t witness_stamp; /* later plans have higher ones, across all knowledge */
    /* The same for costs, where the task has any. NO_COST_BOUND stands for NO_LENGTH. */
    Cost cost_at_least, cost_at_most;
    Plan cheapest; /* it costs the latter */
    mpz_t least_count;
    bool counted;               /* the lower bound is exact */
    PartialVerdicts *verdicts;  /* only for questions about atoms */
    Significance *significance; /* NULL until it is whole */
} Knowledge;

/* Nothing is known. Takes over the verdicts, which may be NULL. */
Knowledge knowledge_new(const Task *task, PartialVerdicts *verdicts);
void knowledge_free(Knowledge *knowledge);

/* A plan of the scope, which is kept if it is the shortest or the cheapest so far. */
void knowledge_add_plan(Knowledge *knowledge, const Plan *plan);
void knowledge_add_first_plan(Knowledge *knowledge, const Plan *plan);
/* Those of the same scope, or of a narrower one. */
void knowledge_add_plans_of(Knowledge *knowledge, const Knowledge *other);
/* Takes over an engine's answer to whether the scope has a plan. */
void knowledge_add_existence(Knowledge *knowledge, Existence answer);
void knowledge_add_bounds(Knowledge *knowledge, uint32_t at_least, uint32_t at_most);
void knowledge_add_least_cost(Knowledge *knowledge, Cost at_least);
/* Takes in the lower bounds. */
void knowledge_raise(Knowledge *knowledge, Price price);
/* Adds all that `other` knows, but for its significance. */
void knowledge_merge(Knowledge *knowledge, const Knowledge *other);

Price knowledge_price(const Knowledge *knowledge);
/* What is still open: the candidates that are wanted, or else what lies between the bounds. */
size_t knowledge_gap(const Knowledge *knowledge, const Question *question);
bool knowledge_answers(const Knowledge *knowledge, const Question *question);
