/* The search by cost under symmetry, in orders that reopen its nodes with other states. Small tasks
 * have estimates too good for that, so these are spoilt at random. */
#include "plan_spaces.h"

#include "base/random.h"
#include "search/optimal/harvest.h"

enum { ORDERS = 40, HORIZON = 9, ANY_COST = 1000 };

static const char FERRIES[] =
    "(define (domain ferries) (:requirements :action-costs)"
    " (:predicates (home ?f) (buoy ?f) (shore ?f)) (:functions (total-cost))"
    " (:action out :parameters (?f) :precondition (home ?f)"
    "  :effect (and (buoy ?f) (not (home ?f)) (increase (total-cost) 1)))"
    " (:action on :parameters (?f) :precondition (buoy ?f)"
    "  :effect (and (shore ?f) (not (buoy ?f)) (increase (total-cost) 1)))"
    " (:action race :parameters (?f) :precondition (home ?f)"
    "  :effect (and (shore ?f) (not (home ?f)) (increase (total-cost) 5)))"
    " (:action back :parameters (?f) :precondition (shore ?f)"
    "  :effect (and (home ?f) (not (shore ?f)) (increase (total-cost) 2))))"
    "(define (problem p) (:domain ferries) (:objects a b c d)"
    " (:init (home a) (buoy b) (home c) (home d))"
    " (:goal (and (shore a) (shore b) (shore c) (shore d))) (:metric minimize (total-cost)))";

/* Returns how many edges have become void. */
static size_t search_at_random(AStar *search, Random *random, Work *work) {
    while (!astar_has_all_within(search, ANY_COST)) {
        MUST(astar_wave(search, work));
        astar_raise(search, (NodeId)random_below(random, search->nodes.count),
                    (Cost)random_below(random, 60));
    }
    size_t voided = 0;
    for (uint32_t entry = 0; entry < search->arrivals.count; entry++)
        voided += entry < search->nodes.items[search->arrivals.items[entry].source].void_edges;
    return voided;
}

static void reopened_orbits_lose_and_double_no_plan(void **state) {
    (void)state;
    CompiledTask compiled = compile_text(FERRIES, HORIZON);
    Analysis *analysis = analysis_new(compiled.task);
    const PrunedTask *pruned = analysis_pruned_task(analysis, &unlimited, &failure);
    SymmetryReduction *reduction = reduction_new(pruned->fd_task);
    CostHeuristic *heuristic = cost_heuristic_new(pruned, MEASURE_COST);
    NormalScope *scope = normal_scope_new(compiled.task, (PlanScope){.horizon = NO_HORIZON});
    Work work = {.budget = &unlimited, .error = &failure};
    Random random = random_seeded(1);
    mpz_t wanted, count;
    mpz_inits(wanted, count, NULL);
    MUST(planset_count(compiled.all, &unlimited, wanted, &failure));
    size_t voided = 0;
    for (unsigned order = 0; order < ORDERS; order++) {
        AStar *search = astar_new(heuristic, scope, reduction, &work);
        voided += search_at_random(search, &random, &work);
        Crop crop = {0};
        Circuit *circuit = NULL;
        PlanSet *set = NULL;
        MUST(harvest_crop(search, ANY_COST, &crop, &work) &&
             harvest_circuit(search, &crop, HORIZON, &circuit, &work) &&
             planset_new(circuit, (Constraints){0}, &unlimited, &set, &failure) &&
             planset_count(set, &unlimited, count, &failure));
        assert_int_equal(mpz_cmp(count, wanted), 0);
        planset_free(set);
        circuit_free(circuit);
        crop_free(&crop);
        astar_free(search);
    }
    assert_true(voided > 0);
    mpz_clears(wanted, count, NULL);
    normal_scope_free(scope);
    cost_heuristic_free(heuristic);
    reduction_free(reduction);
    analysis_free(analysis);
    compiled_free(&compiled);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reopened_orbits_lose_and_double_no_plan)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
