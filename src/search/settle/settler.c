#include "search/settle/settler.h"

#include "search/settle/detours.h"
#include "search/settle/outside.h"

typedef enum {
    SETTLE_QUICK_DETOURS,
    SETTLE_THOROUGH_DETOURS,
    SETTLE_AVOID,   /* a planner for the route without one atom */
    SETTLE_REQUIRE, /* and for that with one */
    SETTLE_GRAPH,
    SETTLE_PLANNER, /* a first plan, and then shorter ones, which leave more room for detours */
    SETTLE_METHOD_COUNT,
} SettleMethod;

enum { MOST_SHARE = 16, FIRST_EVALUATIONS = 60, EVALUATIONS_BEFORE_H2 = 200 };

/* The work on one candidate. */
typedef struct {
    AtomIndex atom;
    uint32_t round; /* of all candidates */
    RoutedTask *routed;
    Planner *planner;
    uint64_t work_left;
} Narrowing;

struct Settler {
    Planner *planner;
    SearchTools *tools;
    Ledger ledger;
    AtomRange range;
    size_t open_count; /* when it last stopped */
    size_t best_shown; /* the length of the planner's plan that it last showed */
    uint64_t work, analysis_due;
    bool has_refuted, has_analysed;

    Turns turns;
    double news[SETTLE_METHOD_COUNT], spent[SETTLE_METHOD_COUNT]; /* both fade */
    Detours *detours;
    Narrowing narrowings[2]; /* by value */
    InnerGraph *graph;
    size_t graph_points;
};

Settler *settler_new(Planner *planner, PartialVerdicts *known, Candidates wanted) {
    Settler *settler = NEW(Settler);
    *settler = (Settler){.planner = planner,
                         .tools = planner->routed->tools,
                         .ledger = {.routed = planner->routed, .known = known, .wanted = wanted},
                         .range = known->range,
                         .best_shown = SIZE_MAX,
                         .graph_points = 256};
    settler->analysis_due = EVALUATIONS_BEFORE_H2 * settler->tools->evaluation_work;
    if (!known->range.kind.timed)
        settler->detours = detours_new(&settler->ledger);
    return settler;
}

static void end_narrowing(Narrowing *narrowing) {
    planner_free(narrowing->planner);
    routed_task_free(narrowing->routed);
    narrowing->planner = NULL;
    narrowing->routed = NULL;
    narrowing->atom++;
}

void settler_free(Settler *settler) {
    if (!settler)
        return;
    end_narrowing(&settler->narrowings[false]);
    end_narrowing(&settler->narrowings[true]);
    inner_graph_free(settler->graph);
    detours_free(settler->detours);
    ledger_free(&settler->ledger);
    free(settler);
}

bool settler_suits(const Settler *settler, const PartialVerdicts *known, Candidates wanted) {
    const Candidates own = settler->ledger.wanted;
    return known->range.kind.facts == settler->range.kind.facts &&
           known->range.kind.timed == settler->range.kind.timed &&
           known->range.count == settler->range.count && own.first == wanted.first &&
           own.end == wanted.end && own.brave_only == wanted.brave_only &&
           partial_verdicts_open(known, wanted) <= settler->open_count;
}

static void begin_narrowing(Settler *settler, Narrowing *narrowing, bool value) {
    const Ledger *ledger = &settler->ledger;
    if ((narrowing->atom = ledger_next_open(ledger, narrowing->atom, value)) == SIZE_MAX) {
        narrowing->atom = ledger_next_open(ledger, 0, value);
        narrowing->round++;
    }
    Query *query = atom_query(settler->tools->task, &settler->range, narrowing->atom);
    if (!value)
        query = query_not(query);
    PlanScope scope = scope_with(routed_scope(ledger->routed), query);
    narrowing->routed = routed_task_new(settler->tools, scope);
    narrowing->planner = planner_new(narrowing->routed);
    narrowing->work_left = FIRST_EVALUATIONS * settler->tools->evaluation_work
                           << (narrowing->round < 16 ? 2 * narrowing->round : 32);
    scope_release(&scope);
    query_free(query);
}

static bool narrow(Settler *settler, bool value, Budget *budget, Error *error) {
    Narrowing *narrowing = &settler->narrowings[value];
    if (narrowing->planner && !ledger_is_open(&settler->ledger, narrowing->atom, value))
        end_narrowing(narrowing);
    if (!narrowing->planner)
        begin_narrowing(settler, narrowing, value);
    Planner *planner = narrowing->planner;
    const uint64_t before = work_done(settler->tools);
    const bool ok = planner_run(planner, NO_HORIZON, TURN_WORK, budget, error);
    const uint64_t spent = work_done(settler->tools) - before;
    if (planner_has_plan(planner))
        ledger_show(&settler->ledger, &planner->best.plan);
    else if (planner_has_refuted(planner))
        ledger_settle(&settler->ledger, narrowing->atom, value, false);
    if (spent >= narrowing->work_left)
        end_narrowing(narrowing);
    else
        narrowing->work_left -= spent;
    return ok;
}

static bool harvest_graph(Settler *settler, Budget *budget, Error *error) {
    Ledger *ledger = &settler->ledger;
    if (!settler->graph)
        settler->graph = planner_graph(settler->planner, settler->graph_points);
    if (!inner_graph_grow(settler->graph, TURN_WORK, budget, error))
        return false;
    if (!inner_graph_is_grown(settler->graph))
        return true;
    PlanSet *plans = inner_graph_plans(settler->graph, budget, error);
    Verdicts inner;
    settler->tools->work += 500 * inner_graph_points(settler->graph) + 4 * settler->range.count;
    if (!plans || !planset_verdicts(plans, settler->range.kind, budget, &inner, error))
        return false;
    const bool is_whole = inner_graph_whole_below(settler->graph) > ledger->routed->horizon;
    for (int value = 0; value < 2; value++)
        for (AtomIndex atom = ledger_next_open(ledger, 0, value); atom != SIZE_MAX;
             atom = ledger_next_open(ledger, atom + 1, value)) {
            const bool is_shown = value ? bitset_has(inner.brave, atom)
                                        : inner.any_plan && !bitset_has(inner.cautious, atom);
            if (is_shown || is_whole)
                ledger_settle(ledger, atom, value, is_shown);
        }
    verdicts_free(&inner);
    inner_graph_free(settler->graph);
    settler->graph = NULL;
    settler->graph_points *= 4;
    return true;
}

/* Takes in what the planner has found or proved. */
static void hear_planner(Settler *settler) {
    const Planner *planner = settler->planner;
    if (planner_has_refuted(planner)) {
        partial_verdicts_refute_all(settler->ledger.known);
    } else if (planner_has_plan(planner) && (planner->best.plan.count < settler->best_shown ||
                                             settler->ledger.known->any_plan != PLANS_SOME)) {
        settler->best_shown = planner->best.plan.count;
        plan_pool_add(&settler->tools->pool, &planner->best.plan);
        ledger_show(&settler->ledger, &planner->best.plan);
    }
}

static bool run_method(Settler *settler, SettleMethod method, Budget *budget, Error *error) {
    switch (method) {
    case SETTLE_QUICK_DETOURS:
    case SETTLE_THOROUGH_DETOURS:
        return detours_run(settler->detours, &settler->planner->best.plan,
                           method == SETTLE_THOROUGH_DETOURS, budget, error);
    case SETTLE_AVOID:
    case SETTLE_REQUIRE:
        return narrow(settler, method == SETTLE_REQUIRE, budget, error);
    case SETTLE_GRAPH:
        return harvest_graph(settler, budget, error);
    default:
        return planner_run(settler->planner, 0, TURN_WORK, budget, error);
    }
}

static double yield_of(const Settler *settler, SettleMethod method) {
    return settler->news[method] / (settler->spent[method] + TURN_WORK);
}

static void find_shares(const Settler *settler, uint32_t *shares) {
    const bool has_plan = planner_has_plan(settler->planner);
    const bool any_open[] = {ledger_next_open(&settler->ledger, 0, false) != SIZE_MAX,
                             ledger_next_open(&settler->ledger, 0, true) != SIZE_MAX};
    const bool applies[SETTLE_METHOD_COUNT] = {
        [SETTLE_QUICK_DETOURS] = has_plan && any_open[true] && settler->detours,
        [SETTLE_THOROUGH_DETOURS] = has_plan && any_open[true] && settler->detours,
        [SETTLE_AVOID] = has_plan && any_open[false],
        [SETTLE_REQUIRE] = has_plan && any_open[true],
        [SETTLE_GRAPH] = has_plan,
        [SETTLE_PLANNER] = !planner_is_done(settler->planner, 0)};
    double best = 1e-30;
    for (SettleMethod method = 0; method < SETTLE_PLANNER; method++)
        if (applies[method] && yield_of(settler, method) > best)
            best = yield_of(settler, method);
    for (SettleMethod method = 0; method < SETTLE_PLANNER; method++)
        shares[method] =
            applies[method] ? 1 + (uint32_t)(MOST_SHARE * yield_of(settler, method) / best) : 0;
    shares[SETTLE_PLANNER] = applies[SETTLE_PLANNER] ? MOST_SHARE / 3 : 0;
}

static bool take_turn(Settler *settler, Budget *budget, Error *error) {
    uint32_t shares[SETTLE_METHOD_COUNT];
    find_shares(settler, shares);
    const SettleMethod method =
        (SettleMethod)turns_next(&settler->turns, shares, SETTLE_METHOD_COUNT);
    const uint64_t before = work_done(settler->tools), news = settler->ledger.news;
    const bool ok = run_method(settler, method, budget, error);
    const uint64_t spent = work_done(settler->tools) - before;
    turns_charge(&settler->turns, method, shares[method], spent);
    settler->work += spent + TURN_WORK / 16;
    /* What counts is about the last twentieth of all the work. */
    const double kept = 1 / (1 + 20 * (double)spent / (double)settler->work);
    settler->news[method] = kept * settler->news[method] + (double)(settler->ledger.news - news);
    settler->spent[method] = kept * settler->spent[method] + (double)spent;
    return ok;
}

/* The analysis starts anew when it is stopped, so it is tried ever more rarely. */
static bool analyse(Settler *settler, Budget *budget, Error *error) {
    settler->analysis_due = 2 * settler->work;
    return settler->has_analysed =
               refute_by_analysis(&settler->ledger, &settler->planner->start, budget, error);
}

static bool is_settled(const Ledger *ledger) {
    return ledger->known->any_plan != PLANS_UNKNOWN &&
           ledger_next_open(ledger, 0, false) == SIZE_MAX &&
           ledger_next_open(ledger, 0, true) == SIZE_MAX;
}

bool settler_run(Settler *settler, PartialVerdicts *known, Budget *budget, Error *error) {
    Ledger *ledger = &settler->ledger;
    ledger->known = known;
    bool ok = planner_run(settler->planner, 0, 0, budget, error);
    for (hear_planner(settler); ok && !is_settled(ledger); hear_planner(settler)) {
        if (!settler->has_refuted) {
            refute_unreachable(ledger, &settler->planner->start);
            settler->has_refuted = true;
        } else if (!settler->has_analysed && settler->work > settler->analysis_due) {
            ok = analyse(settler, budget, error);
        } else {
            ok = budget_poll(budget, error) && take_turn(settler, budget, error);
        }
    }
    settler->open_count = partial_verdicts_open(known, ledger->wanted);
    return ok;
}
