#include "search/settle/settler.h"

#include "search/settle/detours.h"
#include "search/settle/outside.h"
#include "search/settle/projections.h"

typedef enum {
    SETTLE_QUICK_DETOURS,
    SETTLE_THOROUGH_DETOURS,
    SETTLE_AVOID,      /* a planner for the route without one atom */
    SETTLE_REQUIRE,    /* and for that with one */
    SETTLE_NEAR_GRAPH, /* in the end it has all plans */
    SETTLE_WIDE_GRAPH,
    SETTLE_PROJECTIONS,
    SETTLE_PLANNER, /* a first plan, and then shorter ones, which leave more room for detours */
    SETTLE_METHOD_COUNT,
} SettleMethod;

enum { FIRST_STATES = 256, MOST_WIDE_WORDS = 1 << 22, MOST_SHARE = 16, FIRST_EVALUATIONS = 60 };

/* Each is asked for only after so much work, in evaluations, has not made it needless. */
typedef enum { ANALYSIS_H2, ANALYSIS_SYMMETRY, ANALYSIS_LANDMARKS, ANALYSIS_COUNT } AnalysisKind;
static const Ticks EVALUATIONS_BEFORE[ANALYSIS_COUNT] = {300, 600, 1200};

/* The work on one candidate. */
typedef struct {
    AtomIndex atom;
    uint32_t round; /* of all candidates */
    SearchProblem *problem;
    Planner *planner;
    Ticks work_left;
} Narrowing;

struct Settler {
    Planner *planner;
    const Incumbent *incumbent;
    SearchTools *tools;
    VerdictTracker tracker;
    AtomRange range;
    size_t open_count; /* when it last stopped */
    size_t best_shown; /* the length of the planner's plan that it last showed */
    Ticks work, work_at_best;
    bool has_refuted;
    AnalysisKind next_analysis;

    Turns turns;
    double news[SETTLE_METHOD_COUNT], spent[SETTLE_METHOD_COUNT]; /* both fade */
    Detours *detours;
    Narrowing narrowings[2]; /* by value */
    InnerGraph *graphs[2];   /* near and wide */
    size_t graph_states[2];
    Projections *projections;
};

Settler *settler_new(Planner *planner, PartialVerdicts *known, Candidates wanted) {
    Settler *settler = NEW(Settler);
    const Incumbent *incumbent = planner_incumbent(planner);
    *settler = (Settler){.planner = planner,
                         .incumbent = incumbent,
                         .tools = incumbent->problem->tools,
                         .tracker = tracker_new(incumbent->problem, known, wanted),
                         .range = known->range,
                         .best_shown = SIZE_MAX,
                         .graph_states = {FIRST_STATES, FIRST_STATES}};

    if (!known->range.kind.timed)
        settler->detours = detours_new(&settler->tracker);
    return settler;
}

static void end_narrowing(Narrowing *narrowing) {
    planner_free(narrowing->planner);
    problem_free(narrowing->problem);
    narrowing->planner = NULL;
    narrowing->problem = NULL;
    narrowing->atom++;
}

void settler_free(Settler *settler) {
    if (!settler)
        return;
    end_narrowing(&settler->narrowings[false]);
    end_narrowing(&settler->narrowings[true]);
    inner_graph_free(settler->graphs[false]);
    inner_graph_free(settler->graphs[true]);
    projections_free(settler->projections);
    detours_free(settler->detours);
    tracker_free(&settler->tracker);
    free(settler);
}

bool settler_suits(const Settler *settler, const PartialVerdicts *known, Candidates wanted) {
    const Candidates own = settler->tracker.wanted;
    return known->range.kind.facts == settler->range.kind.facts &&
           known->range.kind.timed == settler->range.kind.timed &&
           known->range.count == settler->range.count && own.first == wanted.first &&
           own.end == wanted.end && own.brave_only == wanted.brave_only &&
           partial_verdicts_open(known, wanted) <= settler->open_count;
}

static void begin_narrowing(Settler *settler, Narrowing *narrowing, bool value) {
    const VerdictTracker *tracker = &settler->tracker;
    if ((narrowing->atom = tracker_next_open(tracker, narrowing->atom, value)) == SIZE_MAX) {
        narrowing->atom = tracker_next_open(tracker, 0, value);
        narrowing->round++;
    }
    Query *query = atom_query(settler->tools->task, &settler->range, narrowing->atom);
    if (!value)
        query = query_not(query);
    NormalScope *scope = normal_scope_with(tracker->problem->scope, query);
    narrowing->problem = problem_new(settler->tools, scope);
    narrowing->planner = planner_new(narrowing->problem);
    narrowing->work_left = FIRST_EVALUATIONS * settler->tools->evaluation_ticks
                           << (narrowing->round < 12 ? 2 * narrowing->round : 24);
    normal_scope_free(scope);
    query_free(query);
}

static bool narrow(Settler *settler, bool value, Budget *budget, Error *error) {
    Narrowing *narrowing = &settler->narrowings[value];
    if (narrowing->planner && !tracker_is_open(&settler->tracker, narrowing->atom, value))
        end_narrowing(narrowing);
    if (!narrowing->planner)
        begin_narrowing(settler, narrowing, value);
    const Incumbent *incumbent = planner_incumbent(narrowing->planner);
    const Ticks before = ticks_now();
    const bool ok = planner_run(narrowing->planner, NO_HORIZON, TURN_TICKS, budget, error);
    const Ticks spent = ticks_now() - before;
    if (incumbent_has_plan(incumbent))
        tracker_show(&settler->tracker, &incumbent->best.plan);
    else if (incumbent_is_refuted(incumbent))
        tracker_settle(&settler->tracker, narrowing->atom, value, false);
    if (spent >= narrowing->work_left)
        end_narrowing(narrowing);
    else
        narrowing->work_left -= spent;
    return ok;
}

static InnerGraph *start_graph(Settler *settler, bool is_wide, Budget *budget, Error *error) {
    const Task *task = settler->tools->task;
    InnerGraph *graph =
        incumbent_graph(settler->incumbent, settler->graph_states[is_wide], budget, error);
    if (graph && is_wide) {
        Word *sought = bitset_new(task->operator_count);
        if (!settler->range.kind.facts)
            memcpy(sought, settler->tracker.known->open[true],
                   settler->tracker.known->words * sizeof(Word));
        inner_graph_seek(graph, sought);
    }
    return graph;
}

static bool harvest_graph(Settler *settler, bool is_wide, Budget *budget, Error *error) {
    if (!settler->graphs[is_wide])
        settler->graphs[is_wide] = start_graph(settler, is_wide, budget, error);
    InnerGraph *graph = settler->graphs[is_wide];
    if (!graph || !inner_graph_grow(graph, TURN_TICKS, budget, error))
        return false;
    if (!inner_graph_is_grown(graph))
        return true;
    if (!tracker_show_graph(&settler->tracker, graph, budget, error))
        return false;
    inner_graph_free(graph);
    settler->graphs[is_wide] = NULL;
    if (!is_wide ||
        settler->graph_states[true] * settler->incumbent->problem->scoped->words < MOST_WIDE_WORDS)
        settler->graph_states[is_wide] *= 4;
    return true;
}

/* Takes in what the planner has found or proved. */
static void hear_planner(Settler *settler) {
    const Incumbent *incumbent = settler->incumbent;
    if (incumbent_is_refuted(incumbent)) {
        partial_verdicts_refute_all(settler->tracker.known);
    } else if (incumbent_has_plan(incumbent) && (incumbent->best.plan.count < settler->best_shown ||
                                                 settler->tracker.known->any_plan != PLANS_SOME)) {
        settler->best_shown = incumbent->best.plan.count;
        settler->work_at_best = settler->work;
        plan_pool_add(&settler->tools->pool, &incumbent->best.plan);
        tracker_show(&settler->tracker, &incumbent->best.plan);
    }
}

static bool run_method(Settler *settler, SettleMethod method, Budget *budget, Error *error) {
    switch (method) {
    case SETTLE_QUICK_DETOURS:
    case SETTLE_THOROUGH_DETOURS:
        return detours_run(settler->detours, &settler->incumbent->best.plan,
                           method == SETTLE_THOROUGH_DETOURS, budget, error);
    case SETTLE_AVOID:
    case SETTLE_REQUIRE:
        return narrow(settler, method == SETTLE_REQUIRE, budget, error);
    case SETTLE_NEAR_GRAPH:
    case SETTLE_WIDE_GRAPH:
        return harvest_graph(settler, method == SETTLE_WIDE_GRAPH, budget, error);
    case SETTLE_PROJECTIONS:
        if (projections_try(settler->projections, budget))
            refute_unreachable(&settler->tracker, &settler->incumbent->start);
        return true;
    default:
        return planner_run(settler->planner, 0, TURN_TICKS, budget, error);
    }
}

static double yield_of(const Settler *settler, SettleMethod method) {
    /* The half evens the shares out once nothing gets anywhere. */
    return (settler->news[method] + 0.5) / (settler->spent[method] + TURN_TICKS);
}

/* Much while the plan leaves little room for detours and still gets shorter. */
static uint32_t planner_share(const Settler *settler) {
    const Incumbent *incumbent = settler->incumbent;
    const bool is_tight =
        !incumbent_has_plan(incumbent) || 5 * (uint64_t)incumbent->best.plan.count >
                                              4 * (uint64_t)incumbent->problem->scope->max_length;
    const bool is_gaining =
        !incumbent_has_plan(incumbent) || settler->work < 4 * settler->work_at_best;
    return planner_is_done(settler->planner, 0) ? 0
           : is_tight && is_gaining             ? 2 * MOST_SHARE
           : is_tight                           ? MOST_SHARE / 2
                                                : MOST_SHARE / 8;
}

static void find_shares(const Settler *settler, uint32_t *shares) {
    const bool has_plan = incumbent_has_plan(settler->incumbent);
    const bool any_open[] = {tracker_next_open(&settler->tracker, 0, false) != SIZE_MAX,
                             tracker_next_open(&settler->tracker, 0, true) != SIZE_MAX};
    const bool applies[SETTLE_METHOD_COUNT] = {
        [SETTLE_QUICK_DETOURS] = has_plan && any_open[true] && settler->detours,
        [SETTLE_THOROUGH_DETOURS] = has_plan && any_open[true] && settler->detours,
        [SETTLE_AVOID] = has_plan && any_open[false],
        [SETTLE_REQUIRE] = has_plan && any_open[true],
        [SETTLE_NEAR_GRAPH] = has_plan,
        [SETTLE_WIDE_GRAPH] = has_plan && any_open[true] && settler->detours,
        [SETTLE_PROJECTIONS] = any_open[true] && settler->projections};
    double best = 1e-30;
    for (SettleMethod method = 0; method < SETTLE_PLANNER; method++)
        if (applies[method] && yield_of(settler, method) > best)
            best = yield_of(settler, method);
    for (SettleMethod method = 0; method < SETTLE_PLANNER; method++)
        shares[method] =
            applies[method] ? 1 + (uint32_t)(MOST_SHARE * yield_of(settler, method) / best) : 0;
    shares[SETTLE_PLANNER] = planner_share(settler);
}

static bool take_turn(Settler *settler, Budget *budget, Error *error) {
    uint32_t shares[SETTLE_METHOD_COUNT];
    find_shares(settler, shares);
    const SettleMethod method =
        (SettleMethod)turns_next(&settler->turns, shares, SETTLE_METHOD_COUNT);
    const Ticks before = ticks_now();
    const uint64_t news = settler->tracker.news;
    const bool ok = run_method(settler, method, budget, error);
    const Ticks spent = ticks_now() - before;
    turns_charge(&settler->turns, method, shares[method], spent);
    settler->work += spent + TURN_TICKS / 16;
    /* What counts is about the last twentieth of all the work. */
    const double kept = 1 / (1 + 20 * (double)spent / (double)settler->work);
    settler->news[method] = kept * settler->news[method] + (double)(settler->tracker.news - news);
    settler->spent[method] = kept * settler->spent[method] + (double)spent;
    return ok;
}

static bool is_analysis_due(const Settler *settler) {
    return settler->next_analysis < ANALYSIS_COUNT &&
           settler->work >
               EVALUATIONS_BEFORE[settler->next_analysis] * settler->tools->evaluation_ticks;
}

static bool analyse(Settler *settler, Budget *budget, Error *error) {
    VerdictTracker *tracker = &settler->tracker;
    SearchTools *tools = settler->tools;

    if (settler->next_analysis == ANALYSIS_H2 && !tools_prune(tools, budget, error))
        return false;
    if (settler->next_analysis == ANALYSIS_SYMMETRY)
        tracker_use_symmetries(tracker, analysis_symmetry(tools->analysis));
    if (settler->next_analysis == ANALYSIS_LANDMARKS && !settler->range.kind.facts &&
        !settler->range.kind.timed) {
        const ActionLandmarks *landmarks = analysis_landmarks(tools->analysis, budget, error);
        if (!landmarks)
            return false;
        settler->projections = projections_new(tracker, landmarks);
    }
    settler->next_analysis++;
    refute_unreachable(tracker, &settler->incumbent->start);
    return true;
}

static bool is_settled(const VerdictTracker *tracker) {
    return tracker->known->any_plan != PLANS_UNKNOWN &&
           tracker_next_open(tracker, 0, false) == SIZE_MAX &&
           tracker_next_open(tracker, 0, true) == SIZE_MAX;
}

bool settler_run(Settler *settler, PartialVerdicts *known, Budget *budget, Error *error) {
    VerdictTracker *tracker = &settler->tracker;
    tracker->known = known;
    bool ok = planner_run(settler->planner, 0, 0, budget, error);
    for (hear_planner(settler); ok && !is_settled(tracker); hear_planner(settler)) {
        if (!settler->has_refuted) {
            refute_unreachable(tracker, &settler->incumbent->start);
            settler->has_refuted = true;
        } else if (is_analysis_due(settler)) {
            ok = analyse(settler, budget, error);
        } else {
            ok = budget_poll(budget, error) && take_turn(settler, budget, error);
        }
    }
    settler->open_count = partial_verdicts_open(known, tracker->wanted);
    return ok;
}
