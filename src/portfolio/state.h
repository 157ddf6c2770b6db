/* The inside of a portfolio, shared by the files that implement it. */
#pragma once

#include "portfolio/drivers/ddnnf.h"
#include "portfolio/portfolio.h"

/* An engine may have several instances, each with its own work. */
typedef enum {
    INSTANCE_MAIN,
    INSTANCE_UNBOUNDED,   /* for questions without a horizon, once the main one keeps to one */
    INSTANCE_DIVERSIFIED, /* with other random choices, for a spare core */
    INSTANCE_COUNT
} Instance;

struct Portfolio {
    Analysis *analysis;
    Engine chosen; /* by the user */
    unsigned threads;
    PortfolioOptions options;
    void *instances[ENGINE_COUNT][INSTANCE_COUNT]; /* each driver's state, or NULL */
    bool has_used_a_horizon;
    Board board;
    Error spoilt; /* set once its engines have met a value beyond the limit */
    Engine answerer;
    /* Who won the last race. If it leads another, it does so with a full share. */
    Engine favourite;
    /* How much work answers have waited for the circuit, and at which horizon. */
    Ticks awaited;
    uint32_t awaited_horizon;
};

/* Races the engines until the record has the answer. The question's scope is the record's, and need
 * not be set. Unless `improved` is NULL, they look for a shorter plan for that record beside it. */
MUST_CHECK bool portfolio_race(Portfolio *portfolio, ScopeRecord *record, Question question,
                               ScopeRecord *improved, Budget *budget, Error *error);

MUST_CHECK static inline bool portfolio_ask(Portfolio *portfolio, ScopeRecord *record,
                                            QuestionKind kind, Budget *budget, Error *error) {
    return portfolio_race(portfolio, record, (Question){.kind = kind}, NULL, budget, error);
}

/* Whether some engine would still try to answer. */
bool portfolio_has_engine_for(Portfolio *portfolio, const Question *question);

/* A question without a horizon. */
MUST_CHECK bool portfolio_ask_length(Portfolio *portfolio, Constraints constraints,
                                     Question question, Budget *budget, Error *error);

/* As portfolio_view_soon, whichever engine was chosen. */
PlanSet *portfolio_await_view(Portfolio *portfolio, PlanScope scope, Ticks effort, Budget *budget);

static inline ScopeRecord *unbounded_record(Portfolio *portfolio, Constraints constraints) {
    return board_plans(&portfolio->board, (PlanScope){NO_HORIZON, constraints});
}

static inline DdnnfDriver *portfolio_ddnnf(const Portfolio *portfolio) {
    return portfolio->instances[ENGINE_DDNNF][INSTANCE_MAIN];
}
