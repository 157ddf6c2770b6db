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
    Board board;
    Engine answerer;
    Engine favourite; /* it won the last race, so it goes first and gets a full share */
    /* How long answers have been held back for the circuit, and at which horizon. */
    double seconds_awaited;
    uint32_t awaited_horizon;
};

/* Races the engines until the record has the answer. */
MUST_CHECK bool portfolio_ask(Portfolio *portfolio, ScopeRecord *record, QuestionKind kind,
                              Candidates wanted, Budget *budget, Error *error);

/* As portfolio_view_soon, for up to `seconds`, which for compiling are given once for a horizon. */
PlanSet *portfolio_await_view(Portfolio *portfolio, PlanScope scope, double seconds,
                              Budget *budget);

static inline DdnnfDriver *portfolio_ddnnf(const Portfolio *portfolio) {
    return portfolio->engines[ENGINE_DDNNF];
}
