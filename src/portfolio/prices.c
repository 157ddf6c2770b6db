/* The prices of many operators: as the next step, or at any step.
 *
 * Most come from the circuit, from the best plan with the operator put into it, or from the pricer.
 * The others get a race each. All work is done in rounds that double, so that no hard row holds up
 * the easy ones. */
#include "portfolio/prices.h"

#include "portfolio/state.h"

static const Ticks FIRST_ROUND = MEGATICKS(2);
/* Races and symmetries take a while to set up. */
static const Ticks ROUND_OF_SYMMETRY = MEGATICKS(4), ROUND_OF_RACES = MEGATICKS(16);
/* The most rows whose work together the constraints alone get in a round. */
enum { MOST_WEIGHT = 32 };

/* ---- Turns. Each goes on until its work on the row comes to `total`. ---- */

static bool race(Portfolio *portfolio, PriceList *list, ListRow *row, Measure measure, Ticks total,
                 Budget *budget, Error *error) {
    Knowledge *known = price_row_knowledge(list, row);
    if (!row->record->scope) {
        Query *choice = query_atom(list->task, list->step ? QUERY_AT_STEP : QUERY_OCCURS, false,
                                   row->id, list->step);
        row->record->scope = normal_scope_with(list->scope, choice);
        query_free(choice);
    }
    knowledge_raise(known, row->price);
    const bool going =
        portfolio_race_for_price(portfolio, row->record, measure, total, budget, error);
    price_row_update(list, row);
    return going;
}

static bool end_search(Portfolio *portfolio, PriceList *list, const Work *work, Budget *budget) {
    if (work->failed && error_outgrew(work->error)) {
        portfolio_shed(portfolio);
        list->skips_pricer = true;
    }
    portfolio->answerer = ENGINE_ASTAR;
    return turn_is_over(!work->failed || list->skips_pricer, budget, work->error) &&
           portfolio_values_fit(portfolio, work->error);
}

/* The steps are for the caller to free. */
static Beginning beginning_of(const PriceList *list, const ListRow *row, Measure measure,
                              Plan *steps) {
    plan_set(steps, steps_of(&list->prefix));
    if (row->id != NO_ID)
        VECTOR_PUSH(*steps, row->id);
    return (Beginning){list->unfixed, measure, steps};
}

/* A step that is undone or overridden leads to the state of another row. */
static void note_neighbours(Pricer *pricer, const PriceList *list, Measure measure, Work *work) {
    Plan steps = {0};
    for (size_t i = 0; i <= list->rows.count && work_poll(work); i++) {
        const ListRow *row = i ? &list->rows.items[i - 1] : &list->whole;
        pricer_note(pricer, beginning_of(list, row, measure, &steps),
                    row->price.by[measure].at_least, work);
    }
    VECTOR_FREE(steps);
}

static void complete(Pricer *pricer, PriceList *list, ListRow *row, Measure measure, Work *work) {
    const Cost best = row->price.by[measure].at_most;
    Plan steps = {0};
    pricer_complete(pricer, beginning_of(list, row, measure, &steps), &row->price, work);
    if (row->price.by[measure].at_most < best)
        price_row_add_plan(list, row, &steps);
    VECTOR_FREE(steps);
}

static void survey(Pricer *pricer, PriceList *list, const PrunedTask *pruned, Measure measure,
                   Work *work) {
    Cost *least = WORK_ARRAY(work, Cost, list->task->operator_count), frontier;
    for (bool open = true; open && !work->failed &&
                           pricer_survey(pricer, list->scope, measure, least, &frontier, work);) {
        open = false;
        VECTOR_EACH (row, list->rows) {
            price_lower(&row->price, measure, least[row->id]);
            price_raise(&row->price, measure,
                        bitset_has(pruned->usable, row->id) ? least_cost(least[row->id], frontier)
                                                            : NO_PRICE);
            open |= price_row_is_due(row, measure);
        }
        ticks_add(10 * list->rows.count);
    }
    free(least);
}

/* Operators at any step are all surveyed in the turn of the whole. */
static bool search(Portfolio *portfolio, PriceList *list, ListRow *row, Measure measure,
                   Ticks total, Budget *budget, Error *error) {
    if (list->skips_pricer || row->searched[measure] >= total)
        return true;
    if (!portfolio->pricer)
        portfolio->pricer = pricer_new(portfolio->analysis);
    Budget turn;
    budget_slice(&turn, budget, total - row->searched[measure]);
    Work work = {.budget = &turn, .error = error};
    const PrunedTask *pruned = analysis_pruned_task(portfolio->analysis, &turn, error);
    if (work_note(&work, pruned != NULL) && !list->step)
        survey(portfolio->pricer, list, pruned, measure, &work);
    if (!work.failed && list->step && row == &list->whole)
        note_neighbours(portfolio->pricer, list, measure, &work);
    if (!work.failed && list->step && price_row_is_due(row, measure))
        complete(portfolio->pricer, list, row, measure, &work);
    row->searched[measure] += budget_spent(&turn);
    return end_search(portfolio, list, &work, budget);
}

static bool lacks_plan(const ListRow *row) {
    return price_row_is_due(row, MEASURE_LENGTH) &&
           row->price.by[MEASURE_LENGTH].at_most == NO_PRICE;
}

static bool has_due_rows(const PriceList *list, Measure measure) {
    VECTOR_EACH (row, list->rows)
        if (price_row_is_due(row, measure))
            return true;
    return false;
}

static bool run_round(Portfolio *portfolio, PriceList *list, Measure measure, Ticks round,
                      Budget *budget, Error *error) {
    ListRow *whole = &list->whole;
    const Ticks ample = round * least_cost((Cost)price_list_share(list, budget), MOST_WEIGHT);
    bool going = !lacks_plan(whole) || race(portfolio, list, whole, measure, ample, budget, error);
    price_list_share(list, budget);
    if (has_due_rows(list, measure))
        going = going && search(portfolio, list, whole, measure, ample, budget, error);
    price_list_share(list, budget);
    if (price_row_is_due(whole, measure))
        going = going && race(portfolio, list, whole, measure, ample, budget, error);
    price_list_share(list, budget);
    VECTOR_EACH (row, list->rows)
        if (going && list->step && price_row_is_due(row, measure))
            going = search(portfolio, list, row, measure, round, budget, error);
    price_list_share(list, budget);
    VECTOR_EACH (row, list->rows)
        if (going && price_row_is_due(row, measure) && (lacks_plan(row) || round >= ROUND_OF_RACES))
            going = race(portfolio, list, row, measure, lacks_plan(row) ? 4 * round : round / 2,
                         budget, error);
    return going;
}

static bool prove_list(Portfolio *portfolio, PriceList *list, Constraints constraints,
                       Budget *budget, OperatorPrices *prices, Error *error) {
    bool going = true;
    for (Ticks round = FIRST_ROUND; going && price_list_share(list, budget); round *= 2) {
        going = list->limit.kind ? FAIL(error, list->limit.kind, "%s", list->limit.message)
                                 : budget_poll(budget, error);
        if (going && round >= ROUND_OF_SYMMETRY && !list->has_twins)
            price_list_find_twins(list);
        MEASURES_EACH(measure, list->task)
        going = going && run_round(portfolio, list, measure, round, budget, error);
    }
    const bool proved = !price_list_share(list, budget);
    Knowledge *known = &unbounded_record(portfolio, constraints)->knowledge;
    knowledge_raise(known, prices->whole = list->whole.price);
    knowledge_add_plans_of(known, price_row_knowledge(list, &list->whole));
    if (!going && proved && error->kind == ERROR_TIME)
        error_clear(error);
    return !error->kind && portfolio_values_fit(portfolio, error);
}

/* The list in that place if it is for these constraints, and otherwise a new one without rows. */
static PriceList *open_list(Portfolio *portfolio, PriceList **place, Constraints constraints,
                            uint32_t step) {
    const ScopeRecord *record = unbounded_record(portfolio, constraints);
    PriceList *list = *place;
    if (!list || list->step != step || strcmp(list->scope->key, record->scope->key) != 0) {
        price_list_free(list);
        list = *place = NEW(PriceList);
        *list = (PriceList){.analysis = portfolio->analysis,
                            .task = portfolio->board.task,
                            .scope = normal_scope_share(record->scope),
                            .whole = {.id = NO_ID, .is_wanted = true, .price = UNKNOWN_PRICE},
                            .skips_pricer = record->scope->loopless,
                            .step = step,
                            .spread = UNKNOWN_PRICE};
        list->whole.record = NEW(ScopeRecord);
        *list->whole.record = (ScopeRecord){normal_scope_share(record->scope),
                                            .knowledge = knowledge_new(list->task, NULL)};
    }
    knowledge_merge(price_row_knowledge(list, &list->whole), &record->knowledge);
    price_row_update(list, &list->whole);
    return list;
}

/* Of a plan that is not among the current ones. */
static Cost least_length_beyond(Constraints constraints, PlanScope current) {
    return current.constraints.count == constraints.count ? (Cost)current.horizon + 1 : 0;
}

/* ---- The next step ---- */

static NormalScope *scope_without(const NormalScope *scope, const Plan *prefix) {
    Queries others = {0};
    VECTOR_EACH (query, scope->plans.constraints) {
        const uint32_t step = (*query)->step;
        if (step - 1 >= prefix->count || operator_asked(*query, step) != prefix->items[step - 1])
            VECTOR_PUSH(others, *query);
    }
    NormalScope *wider =
        normal_scope_new(scope->task, (PlanScope){NO_HORIZON, {others.items, others.count}});
    VECTOR_FREE(others);
    return wider;
}

static void add_next_rows(PriceList *list, const Plan *prefix, const NextOperators *next) {
    plan_set(&list->prefix, steps_of(prefix));
    list->unfixed = scope_without(list->scope, prefix);
    VECTOR_EACH (id, next->undecided) {
        VECTOR_PUSH(list->rows, (ListRow){.id = *id, .is_wanted = true, .price = UNKNOWN_PRICE});
        price_raise(&VECTOR_LAST(list->rows).price, MEASURE_LENGTH, list->step);
    }
    if (next->can_stop)
        price_row_add_plan(list, &list->whole, prefix);
}

/* False if the circuit is not at hand, or takes long to read. */
static bool read_circuit(Portfolio *portfolio, PriceList *list, Constraints constraints,
                         PlanScope current, Budget *budget) {
    if (current.horizon == NO_HORIZON || !portfolio_counts_at_hand(portfolio, current))
        return false;
    char *key = scope_key(current);
    const bool is_read = list->counted_key && strcmp(list->counted_key, key) == 0;
    Budget moment;
    budget_extra(&moment, budget, 2 * EFFORT_MOMENT);
    Error stop = {0};
    PlanSet *set;
    NextSteps counts;
    if (is_read || !portfolio_view(portfolio, current, &moment, &set, &stop) ||
        !planset_next(set, list->step, &moment, &counts, &stop)) {
        error_clear(&stop);
        free(key);
        return is_read;
    }
    free(list->counted_key);
    next_steps_free(&list->counts);
    list->counted_key = key;
    list->counts = counts;
    const Cost beyond = least_length_beyond(constraints, current);
    const NextStep *counted = counts.steps.items;
    VECTOR_EACH (row, list->rows) {
        Cost length = NO_PRICE;
        if (counted != counts.steps.items + counts.steps.count && counted->id == row->id)
            length = list->step + counted++->steps_left;
        price_lower(&row->price, MEASURE_LENGTH, length);
        price_raise(&row->price, MEASURE_LENGTH, least_cost(length, beyond));
    }
    if (!planset_is_empty(set)) {
        Plan shortest = planset_shortest(set);
        price_row_add_plan(list, &list->whole, &shortest);
        VECTOR_FREE(shortest);
    }
    return true;
}

static bool price_next_steps(Portfolio *portfolio, Constraints constraints, PlanScope current,
                             const Plan *prefix, Budget *budget, OperatorPrices *prices,
                             Error *error) {
    NextOperators next;
    bool done = portfolio_next(portfolio, (PlanScope){NO_HORIZON, constraints}, prefix, budget,
                               &next, error);
    PriceList *list =
        open_list(portfolio, &portfolio->next_prices, constraints, (uint32_t)prefix->count + 1);
    if (!list->unfixed)
        add_next_rows(list, prefix, &next);
    *prices = (OperatorPrices){.can_stop = next.can_stop};
    next_operators_free(&next);
    if (done && list->limit.kind && current.horizon != NO_HORIZON)
        done = portfolio_view(portfolio, current, budget, &(PlanSet *){NULL}, error);
    if (read_circuit(portfolio, list, constraints, current, budget))
        prices->counts = &list->counts;
    return done && prove_list(portfolio, list, constraints, budget, prices, error);
}

bool portfolio_next_prices(Portfolio *portfolio, Constraints constraints, PlanScope current,
                           const Plan *prefix, Budget *budget, OperatorPrices *prices,
                           Error *error) {
    const uint32_t step = (uint32_t)prefix->count + 1;
    bool done = price_next_steps(portfolio, constraints, current, prefix, budget, prices, error);
    if (!done && portfolio->spoilt.kind) {
        /* That spoils all that was found. The circuit still prices the steps within the horizon. */
        portfolio_recover(portfolio);
        error_move(&open_list(portfolio, &portfolio->next_prices, constraints, step)->limit, error);
        done = price_next_steps(portfolio, constraints, current, prefix, budget, prices, error);
    }
    const PriceList *list = open_list(portfolio, &portfolio->next_prices, constraints, step);
    VECTOR_EACH (row, list->rows)
        VECTOR_PUSH(prices->rows, (PricedOperator){row->id, row->price});
    return done;
}

/* ---- Any step ---- */

bool portfolio_prices_beyond(Portfolio *portfolio, Constraints constraints, PlanScope current,
                             const Word *operators, Budget *budget, OperatorPrices *prices,
                             Error *error) {
    Budget moment;
    budget_extra(&moment, budget, EFFORT_GLANCE);
    if (!portfolio_read_shortest(portfolio, constraints, &moment, error))
        error_clear(error);
    PriceList *list = open_list(portfolio, &portfolio->prices_beyond, constraints, 0);
    *prices = (OperatorPrices){.whole = list->whole.price};
    if (!VECTOR_TRY_RESERVE(list->rows, list->task->operator_count, budget, error))
        return false;
    for (OperatorId id = (OperatorId)list->rows.count; id < list->task->operator_count; id++)
        VECTOR_PUSH(list->rows, (ListRow){.id = id, .price = UNKNOWN_PRICE});
    VECTOR_EACH (row, list->rows) {
        row->is_wanted = bitset_has(operators, row->id);
        if (row->is_wanted)
            price_raise(&row->price, MEASURE_LENGTH,
                        bitset_has(list->scope->banned, row->id)
                            ? NO_PRICE
                            : least_length_beyond(constraints, current));
    }
    const bool done = prove_list(portfolio, list, constraints, budget, prices, error);
    VECTOR_EACH (row, list->rows)
        if (bitset_has(operators, row->id))
            VECTOR_PUSH(prices->rows, (PricedOperator){row->id, row->price});
    return done;
}
