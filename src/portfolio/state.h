/* The inside of a portfolio, shared by the files that implement it. */
#pragma once

#include "portfolio/drivers/ddnnf.h"
#include "portfolio/portfolio.h"

struct Portfolio {
    Analysis *analysis;
    Engine chosen; /* by the user */
    unsigned threads;
    Manner manner;
    void *engines[ENGINE_COUNT]; /* each driver's state */
    /* For the shortest length, once an engine that keeps to one horizon is at work at another. */
    void *scouts[ENGINE_COUNT];
    void *twins[ENGINE_COUNT]; /* of the engines that can be varied */
    bool has_used_a_horizon;
    Board board;
    Error spoilt; /* set once its engines have met a value beyond the limit */
    Engine answerer;
    /* Who won the last race. If it leads another, it does so with a full share. */
    Engine favourite;
    /* How long answers have been held back for the circuit, and at which horizon. */
    double seconds_awaited;
    uint32_t awaited_horizon;
};

/* Races the engines until the record has the answer. */
MUST_CHECK bool portfolio_ask(Portfolio *portfolio, ScopeRecord *record, QuestionKind kind,
                              Candidates wanted, Budget *budget, Error *error);

/* The same with a race for a shorter plan under `improved` beside it, unless that is NULL. */
MUST_CHECK bool portfolio_ask_beside(Portfolio *portfolio, ScopeRecord *record, Question question,
                                     ScopeRecord *improved, Budget *budget, Error *error);
/* A question without a horizon. */
MUST_CHECK bool portfolio_ask_length(Portfolio *portfolio, Constraints constraints,
                                     QuestionKind kind, Budget *budget, Error *error);
/* Fills `next` with what is known, also where it fails. */
MUST_CHECK bool portfolio_sort_next(Portfolio *portfolio, PlanScope scope, const Plan *prefix,
                                    Budget *budget, NextSoFar *next, Error *error);

/* As portfolio_view_soon, for up to `seconds`, which for compiling are given once for a horizon. */
PlanSet *portfolio_await_view(Portfolio *portfolio, PlanScope scope, double seconds,
                              Budget *budget);

static inline DdnnfDriver *portfolio_ddnnf(const Portfolio *portfolio) {
    return portfolio->engines[ENGINE_DDNNF];
}
