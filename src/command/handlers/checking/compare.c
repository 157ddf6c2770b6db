/* Compares the task with another one, by questions to their products. */
#include "command/handlers/checking/commands.h"

#include "command/handlers/checking/compare_text.h"
#include "command/handlers/explain/results.h"
#include "command/line.h"
#include "explain/compare/correspondence.h"
#include "explain/compare/mismatches.h"
#include "explain/compare/product.h"
#include "read/variant.h"
#include "task/state.h"

/* One of the two tasks, and what is known about the plans that it alone has. */
typedef struct ComparedTask {
    const char *name, *count_key, *witness_key;
    const LoadedTask *loaded;
    Task task; /* with the idle operators that the other keeps */
    Portfolio *portfolio;
    struct ComparedTask *other;
    json_t *report;

    TaskProduct difference;
    Portfolio *seeker; /* for the difference, once that is built */
    uint32_t at_least; /* none of those plans is shorter; NO_ID if there is none */
    Existence witness;
    bool settled; /* there is none, or the witness is a shortest one */
} ComparedTask;

typedef struct {
    Call *call;
    ComparedTask here, there;
    TaskProduct common;
    Portfolio *common_portfolio; /* once that is built */
} Comparer;

static Constraints constraints_of(const TaskProduct *product) {
    return (Constraints){(const Query *const *)&product->query, product->query != NULL};
}

static bool is_known(const Comparer *comparer, const char *key) {
    return json_object_get(comparer->call->result, key);
}

/* ---- Questions, each of which goes on from where it last stopped ---- */

static void take_witness(ComparedTask *side, Existence *found) {
    existence_free(&side->witness);
    side->witness = (Existence){found->exists, product_steps(&side->difference, &found->plan)};
    existence_free(found);
}

static bool shorten_witness(ComparedTask *side, Budget *budget, Error *error) {
    PlanScope scope = {NO_HORIZON, constraints_of(&side->difference)};
    Existence found;
    if (!portfolio_exists(side->seeker, scope, budget, &found, error))
        return false;
    take_witness(side, &found);
    if (!side->witness.exists)
        return true;
    if (!portfolio_shortest(side->seeker, scope.constraints, budget, error))
        return false;
    scope.horizon = portfolio_bounds(side->seeker, scope.constraints).at_most;
    if (!portfolio_witness(side->seeker, scope, budget, &found, &(bool){false}, error))
        return false;
    take_witness(side, &found);
    return true;
}

static bool seek_witness(Comparer *comparer, ComparedTask *side, Budget *budget, Error *error) {
    if (side->settled)
        return true;
    if (!side->seeker) {
        if (!product_difference(&side->task, &side->other->task, budget, &side->difference, error))
            return false;
        side->seeker = space_sibling(comparer->call->space, side->difference.task);
        portfolio_set_options(side->seeker, (PortfolioOptions){.impatient = true});
    }
    const bool done = shorten_witness(side, budget, error);
    if (!portfolio_values_fit(side->seeker, error))
        return false;
    /* A plan of the difference has one step more. */
    const uint32_t least =
        portfolio_bounds(side->seeker, constraints_of(&side->difference)).at_least;
    if (least > side->at_least)
        side->at_least = least == NO_ID ? NO_ID : least - 1;
    side->settled = done;
    return done;
}

static bool have_same_plans(const Comparer *comparer) {
    return comparer->here.at_least == NO_ID && comparer->there.at_least == NO_ID;
}

static bool find_solvable(Comparer *comparer, ComparedTask *side, Budget *budget, Error *error) {
    json_t *known = have_same_plans(comparer) ? json_object_get(side->other->report, "solvable")
                    : side->witness.exists    ? json_true()
                                              : NULL;
    if (!known && !portfolio_any_length(side->portfolio, (Constraints){0}, budget, error))
        return false;
    json_object_set_new(
        side->report, "solvable",
        known ? known
              : json_boolean(portfolio_bounds(side->portfolio, (Constraints){0}).at_most != NO_ID));
    return true;
}

/* One that counts from the shortest plan counts from the other task's, if this one has none. */
static bool find_horizon(Comparer *comparer, Budget *budget, uint32_t *horizon, Error *error) {
    Call *call = comparer->call;
    PlanScope scope;
    if (!space_scope(call->space, budget, &scope, error))
        return false;
    *horizon = scope.horizon;
    const HorizonSpec spec = space_settings(call->space)->horizon;
    if (spec.kind == HORIZON_FIXED ||
        portfolio_bounds(call->portfolio, (Constraints){0}).at_least != NO_ID)
        return true;
    if (!portfolio_shortest(comparer->there.portfolio, (Constraints){0}, budget, error))
        return false;
    const uint32_t shortest =
        portfolio_bounds(comparer->there.portfolio, (Constraints){0}).at_least;
    if (shortest == NO_ID)
        return true;
    call_set(call, "horizon_from", json_string("there"));
    return horizon_steps(spec, shortest, horizon, error);
}

static bool build_common(Comparer *comparer, Budget *budget, Error *error) {
    if (comparer->common_portfolio)
        return true;
    if (!product_common(&comparer->here.task, &comparer->there.task, budget, &comparer->common,
                        error))
        return false;
    comparer->common_portfolio = space_sibling(comparer->call->space, comparer->common.task);
    return true;
}

static bool count_both(Comparer *comparer, PlanScope scope, Budget *budget, mpz_t both,
                       Error *error) {
    /* A task that has no plan of its own within the horizon has just the common ones. */
    Portfolio *within = comparer->here.at_least > scope.horizon    ? comparer->here.portfolio
                        : comparer->there.at_least > scope.horizon ? comparer->there.portfolio
                                                                   : NULL;
    if ((!within && !build_common(comparer, budget, error)) ||
        !portfolio_count(within ? within : comparer->common_portfolio, scope, budget, both, error))
        return false;
    call_set(comparer->call, "both", json_count(both));
    return true;
}

static bool count_only(Comparer *comparer, ComparedTask *side, PlanScope scope, const mpz_t both,
                       Budget *budget, Error *error) {
    mpz_t only;
    mpz_init_set(only, both);
    const bool counted = side->at_least > scope.horizon ||
                         portfolio_count(side->portfolio, scope, budget, only, error);
    mpz_sub(only, only, both);
    if (counted)
        call_set(comparer->call, side->count_key, json_count(only));
    if (counted && !mpz_sgn(only) && side->at_least <= scope.horizon)
        side->at_least = scope.horizon + 1;
    mpz_clear(only);
    return counted;
}

static bool find_counts(Comparer *comparer, ComparedTask *side, Budget *budget, Error *error) {
    PlanScope scope = {0};
    if (!find_horizon(comparer, budget, &scope.horizon, error))
        return false;
    call_set(comparer->call, "horizon", json_size(scope.horizon));
    mpz_t both;
    mpz_init(both);
    const bool counted = count_both(comparer, scope, budget, both, error) &&
                         count_only(comparer, side, scope, both, budget, error) &&
                         count_only(comparer, side->other, scope, both, budget, error);
    mpz_clear(both);
    return counted;
}

/* Of a plan that both have, unless it costs the same in both: then NULL. */
static json_t *json_repriced(const Task *here, const Task *there, const Plan *plan) {
    Plan twin = plan_carried_over(here, plan, there);
    const Rational cost = plan_cost(here, plan), twin_cost = plan_cost(there, &twin);
    json_t *example = NULL;
    if (cost != rational_import(here->rationals, there->rationals, twin_cost))
        example = json_pack("{sososo}", "plan", json_plan(here, plan), "here",
                            json_cost(here, cost), "there", json_cost(there, twin_cost));
    VECTOR_FREE(twin);
    return example;
}

/* Looks at one plan with a step whose cost is stated differently. Such differences can cancel out,
 * and the costs then stay undecided. */
static bool compare_costs(Comparer *comparer, ComparedTask *side, Budget *budget, Error *error) {
    const Task *here = &side->task, *there = &side->other->task;
    if (!here->has_costs && !there->has_costs)
        return true;
    call_set(comparer->call, "costs", json_string("undecided"));
    Existence found = {0};
    if (!build_common(comparer, budget, error) ||
        (comparer->common.query->atoms.ids.count &&
         !portfolio_plan(comparer->common_portfolio,
                         (PlanScope){NO_HORIZON, constraints_of(&comparer->common)}, budget, &found,
                         &(bool){false}, error)))
        return false;
    Plan plan = product_steps(&comparer->common, &found.plan);
    json_t *example = found.exists ? json_repriced(here, there, &plan) : NULL;
    const bool fit = task_values_fit(here, error) && task_values_fit(there, error);
    if (fit && (example || !found.exists))
        call_set(comparer->call, "costs", json_string(example ? "differ" : "same"));
    if (fit && example)
        call_set(comparer->call, "cost_example", json_incref(example));
    json_decref(example);
    VECTOR_FREE(plan);
    existence_free(&found);
    return fit;
}

/* ---- Dividing the effort ---- */

typedef bool CompareQuestion(Comparer *comparer, ComparedTask *side, Budget *budget, Error *error);

/* A question that runs out of its share is left open, which is no failure. */
static bool attempt(Comparer *comparer, CompareQuestion *ask, ComparedTask *side, Budget *effort,
                    double share, Error *error) {
    Budget part;
    budget_part(&part, effort, share);
    if (ask(comparer, side, &part, error))
        return true;
    if (!error_stopped_short(error))
        return false;
    if (error_outgrew(error))
        call_set(comparer->call, "stopped_by", json_text(error->message));
    error_clear(error);
    Portfolio *const used[] = {comparer->call->portfolio, comparer->common_portfolio, side->seeker,
                               side->portfolio, side->other->portfolio};
    for (size_t i = 0; i < COUNT_OF(used); i++)
        portfolio_recover(used[i]);
    return true;
}

/* The witnesses have the effort, and all else has as much again. A deadline takes its place. */
static bool ask_all(Comparer *comparer, Error *error) {
    Call *call = comparer->call;
    Inquiry inquiry;
    if (!call_inquiry(call, &inquiry, error))
        return false;
    const bool has_deadline = call_flag(call, "--so-far");
    const Ticks effort =
        has_deadline && !call_flag(call, "--effort") ? ENDLESS_EFFORT : inquiry.effort;
    Budget seeking, counting;
    (has_deadline ? budget_slice : budget_extra)(&seeking, call->budget, effort);
    (has_deadline ? budget_slice : budget_extra)(&counting, call->budget, effort);
    ComparedTask *here = &comparer->here, *there = &comparer->there;
    return attempt(comparer, seek_witness, here, &seeking, 0.25, error) &&
           attempt(comparer, seek_witness, there, &seeking, 0.33, error) &&
           attempt(comparer, find_counts, here, &counting, 0.8, error) &&
           attempt(comparer, find_solvable, here, &counting, 0.25, error) &&
           attempt(comparer, find_solvable, there, &counting, 0.33, error) &&
           attempt(comparer, compare_costs, here, &counting, 0.5, error) &&
           attempt(comparer, seek_witness, there, &seeking, here->settled ? 1 : 0.5, error) &&
           attempt(comparer, seek_witness, here, &seeking, 1, error) &&
           attempt(comparer, seek_witness, there, &seeking, 1, error);
}

/* ---- The answer ---- */

static json_t *json_taken_strings(Strings strings) {
    json_t *array = json_strings(&strings);
    strings_free(&strings);
    return array;
}

static void report_names(const ComparedTask *side, bool has_objects) {
    const LoadedTask *loaded = side->loaded;
    const Task *task = &side->task, *other = &side->other->task;
    json_object_update_new(
        side->report,
        json_pack("{so*sososo}", "domain_file",
                  loaded->domain_path ? json_text(loaded->domain_path) : NULL, "problem_file",
                  json_text(loaded->problem_path), "own_actions",
                  json_taken_strings(unmatched_names(task, other, NAMES_OF_ACTIONS)), "own_objects",
                  has_objects ? json_taken_strings(unmatched_names(task, other, NAMES_OF_OBJECTS))
                              : json_array()));
}

static bool report_refusal(const ComparedTask *side, Budget *budget, Error *error) {
    const Task *judge = &side->other->task;
    Inquiry inquiry = {.task = judge, .model = side->other->loaded->model, .budget = budget};
    PlanRefusal refusal = {0};
    const bool done = plan_refusal(&inquiry, &side->task, &side->witness.plan, &refusal, error);
    json_t *missing = json_array(), *broken = json_array(), *reasons = json_array();
    VECTOR_EACH (item, refusal.missing) {
        char *sentence = missing_sentence(judge, item);
        json_array_append_new(item->is_constraint ? broken : missing, json_text(item->text));
        json_array_append_new(reasons, json_text(sentence));
        free(sentence);
    }
    json_t *object =
        json_pack("{sosososo}", "failed_step",
                  refusal.failed_step ? json_size(refusal.failed_step) : json_null(), "missing",
                  missing, "broken_constraints", broken, "reasons", reasons);
    set_place(object, refusal.place);
    json_object_set_new(side->report, "refusal", object);
    missing_free(&refusal.missing);
    inquiry_free(&inquiry);
    return done;
}

static bool report_witness(Call *call, const ComparedTask *side, Error *error) {
    const Existence *witness = &side->witness;
    json_t *plan = witness->exists ? json_plan(&side->task, &witness->plan) : json_null();
    if (side->at_least == (witness->exists ? witness->plan.count : NO_ID))
        call_set(call, side->witness_key, json_incref(plan));
    else
        json_object_set_new(side->report, "witness_at_least", json_size(side->at_least));
    if (witness->exists)
        json_object_set_new(side->report, "plan", plan);
    if (side->at_least == NO_ID)
        call_set(call, side->count_key, json_string("0"));
    return !witness->exists || report_refusal(side, call->request->budget, error);
}

static void report_undecided(Comparer *comparer) {
    static const char *const KEYS[] = {"both", "only_here", "only_there", "witness_here",
                                       "witness_there"};
    Call *call = comparer->call;
    json_t *undecided = json_array();
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (!is_known(comparer, KEYS[i]))
            json_array_append_new(undecided, json_string(KEYS[i]));
    call->outcome->unfinished = json_array_size(undecided);
    call_set(call, "finished", json_boolean(!call->outcome->unfinished));
    call_set(call, "undecided", undecided);
}

static void report_setting(Comparer *comparer) {
    Call *call = comparer->call;
    const ComparedTask *here = &comparer->here, *there = &comparer->there;
    /* A .sas file has no types, and names only the objects that its translator has left. */
    const bool has_objects = here->loaded->model && there->loaded->model;
    report_names(here, has_objects);
    report_names(there, has_objects);
    call_set(call, "mismatches",
             has_objects ? json_taken_strings(parameter_mismatches(&here->task, &there->task))
                         : json_array());
    if (task_has_time(&here->task) || task_has_time(&there->task))
        call_set(call, "time_differences",
                 json_taken_strings(time_mismatches(&here->task, &there->task)));
    call_set(call, "warnings", json_text(text_string(&there->loaded->warnings)));
    call_set(call, "idle_kept",
             json_size(here->task.operator_count - here->loaded->task->operator_count +
                       there->task.operator_count - there->loaded->task->operator_count));
    call_set(call, "route_ignored", json_boolean(space_route(call->space)->count));
    call_set(call, "max_cost_ignored",
             json_boolean(space_settings(call->space)->max_cost.kind != COST_NONE));
    if (there->task.sequential)
        json_object_set_new(there->report, "sequential", json_true());
}

/* ---- The command ---- */

static void side_open(Call *call, ComparedTask *side) {
    side->task = task_keeping_as(side->loaded->task, side->other->loaded->task);
    const bool is_as_open =
        side->loaded->task == call->task && side->task.operator_count == call->task->operator_count;
    side->portfolio = is_as_open ? call->portfolio : space_sibling(call->space, &side->task);
    side->report = json_object();
    call_set(call, side->name, side->report);
}

static void side_close(const Call *call, ComparedTask *side) {
    if (side->portfolio != call->portfolio)
        portfolio_free(side->portfolio);
    portfolio_free(side->seeker);
    product_free(&side->difference);
    existence_free(&side->witness);
    task_kept_free(&side->task);
}

static bool compare_with(Call *call, const LoadedTask *other, Error *error) {
    Comparer comparer = {.call = call};
    ComparedTask *here = &comparer.here, *there = &comparer.there;
    *here = (ComparedTask){"here", "only_here", "witness_here", space_loaded(call->space),
                           .other = there};
    *there = (ComparedTask){"there", "only_there", "witness_there", other, .other = here};
    side_open(call, here);
    side_open(call, there);
    report_setting(&comparer);
    const bool done = ask_all(&comparer, error) && report_witness(call, here, error) &&
                      report_witness(call, there, error);
    report_undecided(&comparer);
    portfolio_free(comparer.common_portfolio);
    product_free(&comparer.common);
    side_close(call, here);
    side_close(call, there);
    return done;
}

/* The next word as a path, or NULL at the end. */
static char *next_path(const char **words) {
    const size_t length = line_word_length(*words);
    char *word = mem_strndup(*words, length), *path = length ? call_path(word) : NULL;
    *words = skip_blanks(*words + length);
    free(word);
    return path;
}

static bool run_compare(Call *call, Error *error) {
    const char *words = call->argument;
    char *first = next_path(&words), *second = next_path(&words);
    LoadedTask other = {0};
    const bool done =
        (!*words || call_misused(call, error)) &&
        read_variant(space_loaded(call->space), first, second, call->budget, &other, error) &&
        compare_with(call, &other, error);
    loaded_task_free(&other);
    free(first);
    free(second);
    return done;
}

const Command COMPARE_COMMAND = {
    .name = "compare",
    .usage = "FILE [FILE]",
    .summary = "compare the plans with those of another domain, problem or both",
    .help = "Counts the plans within the horizon that both tasks have, and that only one has. For "
            "each side it gives a shortest plan, of any length, that the other refuses, and says "
            "why. Steps match by name, so the predicates may differ. The route and a cost bound "
            "play no part. What is not settled within the effort is called undecided.",
    .example = "compare old-domain.pddl\ncompare student/domain.pddl student/problem.pddl",
    .argument = ARGUMENT_FILE,
    .flags = (const Flag[]){EFFORT_FLAG, {0}},
    .takes = TAKES_SO_FAR,
    .generalises = true,
    .run = run_compare,
    .render = render_compare,
};
