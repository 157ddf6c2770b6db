/* Puts questions to the walk through the traces of a task's plans. */
#include "ddnnf/eager.h"
#include "portfolio/driver.h"
#include "search/traces/order_counter.h"
#include "search/traces/trace_walk.h"

/* It is quick where it is of any use. */
static const double MOST_TICKS = 1e9;

typedef struct {
    Analysis *analysis;
    CostHeuristic *heuristics[MEASURE_COUNT];
    bool has_answered, has_given_up;

    /* For the latest question. */
    TraceWalk *walk;
    QuestionKind kind;
    OrderCounter *counter; /* for the walk's plan, while that is being counted */
    mpz_t count;
    uint32_t longest;
} TracesDriver;

static void *create(Analysis *analysis) {
    TracesDriver *traces = NEW(TracesDriver);
    traces->analysis = analysis;
    mpz_init(traces->count);
    return traces;
}

static void end_walk(TracesDriver *traces) {
    order_counter_free(traces->counter);
    trace_walk_free(traces->walk);
    traces->counter = NULL;
    traces->walk = NULL;
}

static void shed(void *engine) {
    TracesDriver *traces = engine;
    end_walk(traces);
    for (size_t measure = 0; measure < MEASURE_COUNT; measure++) {
        cost_heuristic_free(traces->heuristics[measure]);
        traces->heuristics[measure] = NULL;
    }
}

static void destroy(void *engine) {
    shed(engine);
    mpz_clear(((TracesDriver *)engine)->count);
    free(engine);
}

static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    (void)error;
    return !((TracesDriver *)engine)->has_given_up && !board->task->costs_outgrow_scale &&
           (question->kind != ASK_CIRCUIT || question->count_suffices) &&
           traces_suit(question->scope);
}

static bool turn_to(TracesDriver *traces, const Question *question, Work *work) {
    const NormalScope *scope = question->scope;
    if (traces->walk && traces->kind == question->kind &&
        strcmp(traces->walk->scope->key, scope->key) == 0)
        return true;
    const PrunedTask *pruned = analysis_pruned_task(traces->analysis, work->budget, work->error);
    if (!work_note(work, pruned != NULL))
        return false;
    end_walk(traces);
    traces->kind = question->kind;
    const Measure measure = scope->max_cost != NO_COST_BOUND ? MEASURE_COST : MEASURE_LENGTH;
    if (!traces->heuristics[measure])
        traces->heuristics[measure] = cost_heuristic_new(pruned, measure);
    traces->walk = trace_walk_new(traces->heuristics[measure], scope);
    mpz_set_ui(traces->count, traces->longest = 0);
    return true;
}

static bool count_plans(TracesDriver *traces, Knowledge *knowledge, Work *work) {
    TraceWalk *walk = traces->walk;
    while (traces->counter || trace_walk_next(walk, work)) {
        if (!traces->counter)
            traces->counter = order_counter_new(&walk->sets, &walk->plan);
        if (!order_counter_run(traces->counter, traces->count, work))
            return false;
        order_counter_free(traces->counter);
        traces->counter = NULL;
    }
    if (!work->failed)
        mpz_set(knowledge->least_count, traces->count);
    return knowledge->counted = !work->failed;
}

static bool find_longest(TracesDriver *traces, atomic_uint *steps, Work *work) {
    while (trace_walk_next(traces->walk, work))
        if (traces->walk->plan.count > traces->longest)
            traces->longest = (uint32_t)traces->walk->plan.count;
    if (!work->failed)
        *steps = traces->longest;
    return !work->failed;
}

static bool work(void *engine, const Turn *turn, Error *error) {
    TracesDriver *traces = engine;
    const Question *question = turn->question;
    Work work = {.budget = turn->slice, .error = error};
    const bool done =
        (turn->spent < MOST_TICKS || FAIL(error, ERROR_REFUSED, "there are too many traces")) &&
        turn_to(traces, question, &work) &&
        (question->kind == ASK_LONGEST ? find_longest(traces, question->longest, &work)
                                       : count_plans(traces, turn->knowledge, &work));
    traces->has_given_up = !done && error->kind == ERROR_REFUSED;
    traces->has_answered = done;
    if (done)
        end_walk(traces);
    else if (traces->has_given_up)
        shed(traces);
    return done;
}

/* It has mostly just walked the same traces for their longest plan. In tests, the others would
 * otherwise always win; they keep half of the tasks. */
static Ticks head_start(const void *engine, const Question *question) {
    return ((const TracesDriver *)engine)->has_answered ||
                   (is_eager() && question->scope->task->operator_count % 2)
               ? EFFORT_MOMENT
               : 0;
}

const Driver TRACES_DRIVER = {.create = create,
                              .destroy = destroy,
                              .work = work,
                              .shed = shed,
                              .accepts = accepts,
                              .head_start = head_start};
