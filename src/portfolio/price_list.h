/* What is known about the prices of many operators under some constraints, and what each of them
 * says about the others. The rows keep their records off the board, so that they displace none. */
#pragma once

#include "analysis/analysis.h"
#include "ddnnf/planset.h"
#include "portfolio/board.h"

typedef struct ListRow {
    OperatorId id; /* NO_ID for the constraints alone */
    bool is_wanted;
    Price price;
    struct ListRow *twin;          /* NULL, or an earlier row that is symmetric to it */
    Ticks searched[MEASURE_COUNT]; /* by the pricer */
    ScopeRecord *record;           /* NULL until it has a plan, and without a scope until a race */
} ListRow;

typedef struct {
    Analysis *analysis;
    const Task *task;
    NormalScope *scope;
    ListRow whole;
    VECTOR(ListRow) rows;
    Price spread; /* of the whole, when its plans were last tried on the rows */
    bool has_twins;
    bool skips_pricer; /* the scope is loopless, or the pricer outgrew a limit */

    /* For the next step: */
    uint32_t step; /* otherwise 0 */
    Plan prefix;
    NormalScope *unfixed; /* the scope without those steps, which later ones then share */
    char *counted_key;    /* NULL, or the scope that these count: */
    NextSteps counts;
    Error limit; /* on numeric values, which the search for these prices has met */
} PriceList;

/* Both accept a NULL list. The second adds what it knows about the scope, if that is a row's. */
void price_list_free(PriceList *list);
void price_list_tell(const PriceList *list, ScopeRecord *record);

/* Passes bounds and plans on between the rows and the whole, and returns how many prices are open.
 */
size_t price_list_share(PriceList *list, Budget *budget);
void price_list_find_twins(PriceList *list);

Knowledge *price_row_knowledge(const PriceList *list, ListRow *row);
/* After that knowledge has grown. */
void price_row_update(PriceList *list, ListRow *row);
void price_row_add_plan(PriceList *list, ListRow *row, const Plan *plan);

/* Whether it needs work of its own. */
static inline bool price_row_is_due(const ListRow *row, Measure measure) {
    return row->is_wanted && !(row->twin && row->twin->is_wanted) &&
           price_is_open(&row->price, measure);
}

/* The one operator that the query asks for at the step, or at any if that is 0. Otherwise NO_ID. */
OperatorId operator_asked(const Query *query, uint32_t step);
