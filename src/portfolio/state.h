/* The inside of a portfolio, shared by the files that implement it. */
#pragma once

#include "portfolio/drivers/ddnnf.h"
#include "portfolio/portfolio.h"
#include "portfolio/price_list.h"
#include "search/optimal/pricer.h"

/* An engine may have several instances, each with its own work. */
typedef enum {
    INSTANCE_MAIN,
    INSTANCE_UNBOUNDED,   /* for questions without a horizon, once the main one keeps to one */
    INSTANCE_DIVERSIFIED, /* with other random choices, for a spare core */
    INSTANCE_COUNT
} Instance;

/* The work of avoidance.h on one route. */
typedef struct AvoidanceList AvoidanceList;

void avoidance_list_free(AvoidanceList *list);

struct Portfolio {
    Analysis *analysis;
    Engine chosen; /* by the user */
    unsigned threads;
    PortfolioOptions options;
    void *instances[ENGINE_COUNT][INSTANCE_COUNT]; /* each driver's state, or NULL */
    bool has_used_a_horizon;
    Board board;
    Pricer *pricer; /* NULL until it is needed, as are the latest lists: */
    PriceList *next_prices, *prices_beyond;
    VECTOR(AvoidanceList *) avoidances; /* the latest comes last */
    Error spoilt;                       /* set once its engines have met a value beyond the limit */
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

/* Puts on the board what a circuit at hand says about the shortest plan. */
MUST_CHECK bool portfolio_read_shortest(Portfolio *portfolio, Constraints constraints,
                                        Budget *budget, Error *error);
/* The engine that proves a length need not have a plan of it in hand. */
MUST_CHECK bool portfolio_fetch_plan(Portfolio *portfolio, Constraints constraints, Budget *budget,
                                     Error *error);

/* Takes whether the work on a slice of the budget was done. False if more than the slice ended. */
MUST_CHECK bool turn_is_over(bool done, Budget *budget, Error *error);
/* Races for the next thing that the record's price lacks, until the work on that comes to `total`.
 */
MUST_CHECK bool portfolio_race_for_price(Portfolio *portfolio, ScopeRecord *record, Measure measure,
                                         Ticks total, Budget *budget, Error *error);

/* As portfolio_view_soon, whichever engine was chosen. */
PlanSet *portfolio_await_view(Portfolio *portfolio, PlanScope scope, Ticks effort, Budget *budget);

static inline ScopeRecord *unbounded_record(Portfolio *portfolio, Constraints constraints) {
    ScopeRecord *record = board_plans(&portfolio->board, (PlanScope){NO_HORIZON, constraints});
    price_list_tell(portfolio->next_prices, record);
    price_list_tell(portfolio->prices_beyond, record);
    return record;
}

static inline DdnnfDriver *portfolio_ddnnf(const Portfolio *portfolio) {
    return portfolio->instances[ENGINE_DDNNF][INSTANCE_MAIN];
}
