/* Each plan prices all the atoms that it lacks, and the relaxation proves most landmarks in bulk.
 * Each of the others gets races for the scope without it, of growing length, and the one that has
 * had the fewest goes next. */
#include "portfolio/avoidance.h"

#include "analysis/relaxed/unavoidable.h"
#include "portfolio/prices.h"
#include "portfolio/state.h"

enum { MOST_LISTS = 4, MOST_GROWTH = 12 };
/* An atom's first race is long enough to repair a plan. Each later one is four times as long. */
static const Ticks FIRST_RACE = MEGATICKS(1), FIRST_RACE_PER_OPERATOR = 500;

struct AvoidanceList {
    const Task *task;
    NormalScope *scope;
    AtomId count;
    Price *without; /* these three by AtomId */
    uint8_t *races;
    Word *relaxed; /* the atoms that the relaxation has tested */
    /* For operators and for facts, the race that was stopped. Without a scope if there is none. */
    struct AtomRace {
        AtomId atom;
        ScopeRecord record;
    } stopped[2];
};

/* One call's question. */
typedef struct {
    Portfolio *portfolio;
    AvoidanceList *list;
    Price best;
    bool facts, priced;
    IdVector open; /* the wanted atoms that may still need work */
} Avoiding;

static void end_race(struct AtomRace *race) {
    if (race->record.scope)
        knowledge_free(&race->record.knowledge);
    normal_scope_free(race->record.scope);
    race->record.scope = NULL;
}

void avoidance_list_free(AvoidanceList *list) {
    end_race(&list->stopped[false]);
    end_race(&list->stopped[true]);
    normal_scope_free(list->scope);
    free(list->without);
    free(list->races);
    free(list->relaxed);
    free(list);
}

/* ---- What is known already ---- */

static void add_plan(AvoidanceList *list, const Plan *plan) {
    const Task *task = list->task;
    Knowledge alone = knowledge_new(task, NULL);
    knowledge_add_plan(&alone, plan);
    const Price price = knowledge_price(&alone);
    knowledge_free(&alone);
    const AtomRange facts = atom_range(task, 0, (AtomKind){.facts = true});
    Word *held = bitset_new(list->count);
    atoms_of_plan(task, &facts, plan, held);
    VECTOR_EACH (step, *plan)
        bitset_add(held, atom_id_of(task, false, *step));
    for (AtomId atom = 0; atom < list->count; atom++)
        if (!bitset_has(held, atom))
            price_merge(&list->without[atom], price);
    ticks_add(5 * (size_t)list->count);
    free(held);
}

static void add_plans_of(AvoidanceList *list, const Knowledge *known) {
    if (known->witness.exists)
        add_plan(list, &known->witness.plan);
    if (known->cost_at_most != NO_COST_BOUND)
        add_plan(list, &known->cheapest);
}

/* A listing within a horizon bounds the lengths by it. */
static void hear_listing(AvoidanceList *list, const ScopeRecord *record) {
    const PartialVerdicts *known = record->knowledge.verdicts;
    const Cost horizon = record->scope->plans.horizon;
    const bool has_our_plans = normal_scope_as_constrained(list->scope, record->scope),
               has_no_others = normal_scope_as_constrained(record->scope, list->scope);
    Price *without = list->without + atom_id_of(list->task, known->range.kind.facts, 0);
    for (AtomIndex atom = 0; (has_our_plans || has_no_others) && atom < known->range.count;
         atom++) {
        const bool is_shown = bitset_has(known->shown[false], atom);
        if (is_shown && has_no_others)
            price_lower(&without[atom], MEASURE_LENGTH, horizon);
        else if (!is_shown && has_our_plans && !bitset_has(known->open[false], atom) &&
                 atom_is_listed(list->task, &known->range, atom))
            price_raise(&without[atom], MEASURE_LENGTH, horizon + 1);
    }
}

static void hear_list(AvoidanceList *list, const AvoidanceList *other) {
    const bool has_our_plans = normal_scope_as_constrained(list->scope, other->scope),
               has_no_others = normal_scope_as_constrained(other->scope, list->scope);
    for (AtomId atom = 0; atom < list->count; atom++)
        MEASURES_EACH(measure, list->task) {
            const PriceBounds bounds = other->without[atom].by[measure];
            price_raise(&list->without[atom], measure, has_our_plans ? bounds.at_least : 0);
            price_lower(&list->without[atom], measure, has_no_others ? bounds.at_most : NO_PRICE);
        }
}

static AvoidanceList *new_list(const NormalScope *scope, Budget *budget, Error *error) {
    const Task *task = scope->task;
    const AtomId count = task->fact_count + task->operator_count;
    Price *without = budget_alloc(budget, count, sizeof *without, error);
    if (!without)
        return NULL;
    AvoidanceList *list = NEW(AvoidanceList);
    *list = (AvoidanceList){task,    normal_scope_share(scope), count,
                            without, NEW_ARRAY(uint8_t, count), .relaxed = bitset_new(count)};
    for (AtomId atom = 0; atom < count; atom++)
        without[atom] = UNKNOWN_PRICE;
    return list;
}

/* Makes the list for the record's scope the latest. NULL if it does not fit. */
static AvoidanceList *open_avoidances(Portfolio *portfolio, const ScopeRecord *whole,
                                      Budget *budget, Error *error) {
    AvoidanceList *list = NULL;
    for (size_t i = 0; !list && i < portfolio->avoidances.count; i++)
        if (strcmp(portfolio->avoidances.items[i]->scope->key, whole->scope->key) == 0) {
            list = portfolio->avoidances.items[i];
            VECTOR_REMOVE(portfolio->avoidances, i);
        }
    if (!list && !(list = new_list(whole->scope, budget, error)))
        return NULL;
    VECTOR_EACH (other, portfolio->avoidances)
        hear_list(list, *other);
    if (portfolio->avoidances.count == MOST_LISTS) {
        avoidance_list_free(portfolio->avoidances.items[0]);
        VECTOR_REMOVE(portfolio->avoidances, 0);
    }
    VECTOR_PUSH(portfolio->avoidances, list);
    add_plans_of(list, &whole->knowledge);
    VECTOR_EACH (record, portfolio->board.records)
        if ((*record)->knowledge.verdicts && !(*record)->knowledge.verdicts->range.kind.timed)
            hear_listing(list, *record);
    return list;
}

/* ---- The work ---- */

static void drop_settled(Avoiding *avoiding) {
    size_t kept = 0;
    VECTOR_EACH (atom, avoiding->open) {
        const Price *without = &avoiding->list->without[*atom];
        bool is_open = is_undecided(without);
        MEASURES_EACH(measure, avoiding->list->task)
        is_open |= avoiding->priced && price_is_open(without, measure);
        if (is_open)
            avoiding->open.items[kept++] = *atom;
    }
    avoiding->open.count = kept;
}

/* Tests a batch of the atoms that are still untested. False if there are none. */
static bool relax_batch(const Avoiding *avoiding) {
    AvoidanceList *list = avoiding->list;
    IdVector batch = {0};
    VECTOR_EACH (atom, avoiding->open)
        if (batch.count < WORD_BITS && !bitset_has(list->relaxed, *atom) &&
            is_undecided(&list->without[*atom]))
            VECTOR_PUSH(batch, *atom);
    if (!batch.count)
        return false;
    Word *usable = bitset_new_full(list->task->operator_count);
    bitset_subtract(usable, list->scope->banned, bitset_words(list->task->operator_count));
    const Word unavoidable =
        relaxed_unavoidable(analysis_relaxed_task(avoiding->portfolio->analysis), usable, &batch);
    for (size_t i = 0; i < batch.count; i++) {
        bitset_add(list->relaxed, batch.items[i]);
        if (bitset_has(&unavoidable, i))
            price_raise(&list->without[batch.items[i]], MEASURE_LENGTH, NO_PRICE);
    }
    free(usable);
    VECTOR_FREE(batch);
    return true;
}

static void begin_race(const Avoiding *avoiding, struct AtomRace *race, AtomId atom) {
    const Task *task = avoiding->list->task;
    Query *absent = query_not(query_atom(task, QUERY_OCCURS, avoiding->facts,
                                         atom - atom_id_of(task, avoiding->facts, 0), 0));
    end_race(race);
    *race = (struct AtomRace){
        atom,
        {normal_scope_with(avoiding->list->scope, absent), .knowledge = knowledge_new(task, NULL)}};
    query_free(absent);
}

static bool race_next_atom(const Avoiding *avoiding, Budget *budget, Error *error) {
    AvoidanceList *list = avoiding->list;
    AtomId atom = avoiding->open.items[0];
    VECTOR_EACH (other, avoiding->open)
        atom = list->races[*other] < list->races[atom] ? *other : atom;
    struct AtomRace *race = &list->stopped[avoiding->facts];
    if (!race->record.scope || race->atom != atom)
        begin_race(avoiding, race, atom);
    Price *without = &list->without[atom];
    Knowledge *known = &race->record.knowledge;
    knowledge_raise(known, avoiding->best);
    knowledge_raise(known, *without);
    if (is_avoidable(without))
        knowledge_add_bounds(known, 0, (uint32_t)without->by[MEASURE_LENGTH].at_most);
    const Ticks first = FIRST_RACE + FIRST_RACE_PER_OPERATOR * list->task->operator_count;
    const bool is_over = portfolio_race_for_price(
        avoiding->portfolio, &race->record,
        price_is_open(without, MEASURE_LENGTH) ? MEASURE_LENGTH : MEASURE_COST,
        first << 2 * least_cost(list->races[atom], MOST_GROWTH), budget, error);
    price_merge(without, knowledge_price(known));
    add_plans_of(list, known);
    if (is_over) {
        list->races[atom]++;
        end_race(race);
    }
    return is_over;
}

static bool settle_open(Avoiding *avoiding, Budget *budget, Error *error) {
    bool going = true;
    for (drop_settled(avoiding); going && avoiding->open.count; drop_settled(avoiding))
        going = budget_poll(budget, error) &&
                (relax_batch(avoiding) || race_next_atom(avoiding, budget, error));
    if (!avoiding->open.count && error->kind == ERROR_TIME)
        error_clear(error);
    return !error->kind;
}

bool portfolio_avoid(Portfolio *portfolio, Constraints constraints, bool facts, const Word *wanted,
                     bool priced, Budget *budget, Avoidance *known, Error *error) {
    *known = (Avoidance){.best = UNKNOWN_PRICE};
    Existence first;
    if (!portfolio_exists(portfolio, (PlanScope){NO_HORIZON, constraints}, budget, &first, error))
        return false;
    existence_free(&first);
    if (!first.exists) {
        known->any_plan = PLANS_NONE;
        return true;
    }
    const ScopeRecord *whole = unbounded_record(portfolio, constraints);
    Avoiding avoiding = {portfolio, open_avoidances(portfolio, whole, budget, error),
                         knowledge_price(&whole->knowledge), facts, .priced = priced};
    if (!avoiding.list)
        return false;
    const Task *task = avoiding.list->task;
    const Price *without = avoiding.list->without + atom_id_of(task, facts, 0);
    const size_t words = bitset_words(facts ? task->fact_count : task->operator_count);
    BITSET_EACH (id, wanted, words)
        VECTOR_PUSH(avoiding.open, atom_id_of(task, facts, (uint32_t)id));
    bool done = settle_open(&avoiding, budget, error), any_price = false;
    VECTOR_FREE(avoiding.open);
    BITSET_EACH (id, wanted, words)
        any_price |= priced && is_avoidable(&without[id]);
    if (done && any_price)
        done = portfolio_quote(portfolio, constraints, (Constraints){0}, budget, NULL,
                               &avoiding.best, error);
    if (!portfolio_values_fit(portfolio, error))
        return false;
    *known = (Avoidance){PLANS_SOME, avoiding.best, without};
    return done;
}
