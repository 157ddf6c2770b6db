/* The compiler's parts that only a costly search brings in, each against a plain computation. */
#include "plan_spaces.h"

#include "analysis/heuristics/landmark_count.h"
#include "analysis/heuristics/pdb/saturated_partitioning.h"
#include "base/containers/intern.h"

/* Each cake needs dough, and dough needs one of several sacks. No landmark says which, and no small
 * pattern sees that each cake needs its own. A spilt sack can leave too few. */
static const char BAKERY[] =
    "(define (domain bakery) (:predicates (full ?s) (empty ?b) (dough ?b) (baked ?c) (ordered ?c)"
    "  (hot) (cold))"
    " (:action knead :parameters (?s ?b) :precondition (and (full ?s) (empty ?b) (cold))"
    "  :effect (and (dough ?b) (not (full ?s)) (not (empty ?b))))"
    " (:action bake :parameters (?b ?c) :precondition (and (dough ?b) (ordered ?c) (hot))"
    "  :effect (and (baked ?c) (empty ?b) (not (dough ?b)) (not (ordered ?c))))"
    " (:action spill :parameters (?s) :precondition (full ?s) :effect (not (full ?s)))"
    " (:action heat :precondition (cold) :effect (and (hot) (not (cold))))"
    " (:action cool :precondition (hot) :effect (and (cold) (not (hot)))))"
    "(define (problem morning) (:domain bakery) (:objects s1 s2 s3 s4 b1 b2 b3 c1 c2 c3)"
    " (:init (cold) (full s1) (full s2) (full s3) (full s4) (empty b1) (empty b2) (empty b3)"
    "  (ordered c1) (ordered c2) (ordered c3))"
    " (:goal (and (baked c1) (baked c2) (baked c3))))";

/* Two letters cross between a and b, so the courier must call at one of them twice. */
static const char COURIER[] =
    "(define (domain courier) (:predicates (at ?p) (place ?p) (from ?l ?p) (to ?l ?p) (has ?l)"
    "  (read ?l))"
    " (:action ride :parameters (?p ?q) :precondition (and (at ?p) (place ?q) (not (= ?p ?q)))"
    "  :effect (and (at ?q) (not (at ?p))))"
    " (:action fetch :parameters (?l ?p) :precondition (and (at ?p) (from ?l ?p)) :effect (has ?l))"
    " (:action deliver :parameters (?l ?p) :precondition (and (at ?p) (to ?l ?p) (has ?l))"
    "  :effect (and (read ?l) (not (has ?l)))))"
    "(define (problem round) (:domain courier) (:objects home a b c l1 l2 l3)"
    " (:init (at home) (place home) (place a) (place b) (place c)"
    "  (from l1 a) (to l1 b) (from l2 b) (to l2 a) (from l3 c) (to l3 home))"
    " (:goal (and (read l1) (read l2) (read l3))))";

typedef struct {
    uint32_t source, target;
    FdOperatorId action;
} Move;

/* All states of the task, with their true distances. */
typedef struct {
    LoadedTask loaded;
    Analysis *analysis;
    const FdTask *fd_task;
    PatternPool pool;
    Interner states;
    VECTOR(Move) moves;
    Estimate *distances;
    StateView view;
} Space;

static const Value *values_of(Space *space, uint32_t state) {
    view_load(&space->view, space->fd_task, intern_key(&space->states, state));
    return space->view.values;
}

static void find_distances(Space *space) {
    space->distances = NEW_ARRAY(Estimate, intern_count(&space->states));
    for (uint32_t state = 0; state < intern_count(&space->states); state++) {
        values_of(space, state);
        space->distances[state] =
            view_is_goal(&space->view, space->fd_task) ? 0 : ESTIMATE_DEAD_END;
    }
    for (bool fell = true; fell;) {
        fell = false;
        VECTOR_EACH (move, space->moves) {
            const Estimate via =
                space->distances[move->target] + space->pool.projector.costs[move->action];
            if (via < space->distances[move->source]) {
                space->distances[move->source] = via;
                fell = true;
            }
        }
    }
}

/* With `has_costs`, actions cost from 0 to 6. */
static Space space_new(const char *text, bool has_costs) {
    Space space = {.loaded = task_from_text(text)};
    budget_init(&unlimited, NULL, 0, 0);
    space.analysis = analysis_new(space.loaded.task);
    const PrunedTask *pruned = analysis_pruned_task(space.analysis, &unlimited, &failure);
    MUST(pruned);
    const FdTask *fd_task = space.fd_task = pruned->fd_task;
    assert_int_equal(fd_task->layout->words, 1);
    uint32_t *costs = NEW_ARRAY(uint32_t, fd_task->actions.count);
    for (uint32_t id = 0; id < fd_task->actions.count; id++)
        costs[id] = has_costs ? (3 * id + 1) % 7 : 1;
    space.pool = patterns_new(fd_task, &pruned->mutexes, costs);
    free(costs);
    space.view = view_new(fd_task);
    FdOperatorId *applicable = NEW_ARRAY(FdOperatorId, fd_task->actions.count);
    intern(&space.states, fd_task->initial, sizeof(Word));
    for (uint32_t state = 0; state < intern_count(&space.states); state++) {
        values_of(&space, state);
        for (size_t i = successor_generator_applicable(&pruned->successor_generator, fd_task,
                                                       &space.view, applicable);
             i--;) {
            Word next = 0;
            action_apply(fd_task, &fd_task->actions.items[applicable[i]], &space.view, &next);
            const uint32_t target = intern(&space.states, &next, sizeof next);
            VECTOR_PUSH(space.moves, (Move){state, target, applicable[i]});
        }
    }
    free(applicable);
    find_distances(&space);
    return space;
}

static void space_free(Space *space) {
    view_free(&space->view);
    free(space->distances);
    VECTOR_FREE(space->moves);
    intern_free(&space->states);
    patterns_free(&space->pool);
    analysis_free(space->analysis);
    loaded_task_free(&space->loaded);
}

/* The tables must give what the shares do, and their filter must keep each step of a plan. */
static void assert_admissible(Space *space, const CostPartitioning *sum) {
    const StateLayout *layout = space->fd_task->layout;
    PdbTables tables;
    MUST(pdb_tables_new(sum, space->fd_task, &unlimited, &tables, &failure));
    Column *values = NEW_ARRAY(Column, layout->variables.count);
    LaneEstimates lanes = {&tables, layout, (const Column *)values,
                           NEW_ARRAY(Column, tables.table_count),
                           .shifts = NEW_ARRAY(uint32_t, tables.table_count)};
    VECTOR_EACH (move, space->moves) {
        const Estimate before = cost_partitioning_estimate(sum, values_of(space, move->source));
        const Estimate after = cost_partitioning_estimate(sum, values_of(space, move->target));
        assert_true(after <= space->distances[move->target]);
        state_columns(layout, intern_key(&space->states, move->source), 1, values);
        pdb_tables_evaluate(&lanes, 1);
        assert_int_equal(lanes.estimates[0], before);
        assert_int_equal(pdb_tables_estimate(&tables, 1, values_of(space, move->source)), before);
        if (space->distances[move->target] == ESTIMATE_DEAD_END)
            continue;
        const Lanes first = {1};
        Lanes kept = first;
        pdb_tables_filter(&lanes, space->fd_task, move->action, space->distances[move->target],
                          &first, &kept);
        assert_true(lanes_any(&kept));
        if (after)
            pdb_tables_filter(&lanes, space->fd_task, move->action, after - 1, &first, &kept);
        assert_true(!after || !lanes_any(&kept));
    }
    free(lanes.places);
    free(lanes.shifts);
    free(values);
    pdb_tables_free(&tables);
}

static void check_saturation(const char *text, bool has_costs) {
    Space space = space_new(text, has_costs);
    Random random = random_seeded(1);
    for (size_t round = 0; round < 6; round++) {
        const uint32_t served = (uint32_t)random_below(&random, intern_count(&space.states));
        const CegarSettings cegar = {values_of(&space, 0), 20U << round, 30, true};
        VECTOR_EACH (goal, space.pool.goals)
            patterns_cegar(&space.pool, *goal, &cegar, &random, &unlimited);
        ScpBuilder scp = scp_new(&space.pool);
        VECTOR_EACH (pooled, space.pool.entries)
            if (pooled->projection)
                scp_add(&scp, pooled->projection, 1 + random_fraction(&random));
        scp_saturate_for(&scp, values_of(&space, served), round % 2, &unlimited);
        scp_saturate_for(&scp, values_of(&space, 0), false, &unlimited);
        CostPartitioning sum = scp_finish(&scp);
        assert_admissible(&space, &sum);
        assert_true(cost_partitioning_estimate(&sum, values_of(&space, 0)) >= 3);
        cost_partitioning_free(&sum);
    }
    space_free(&space);
}

static void saturation_is_admissible_under_any_costs(void **state) {
    (void)state;
    check_saturation(BAKERY, false);
    check_saturation(BAKERY, true);
    check_saturation(COURIER, true);
}

static void orders_make_the_landmark_count_exact_for_a_courier(void **state) {
    (void)state;
    Space space = space_new(COURIER, false);
    assert_int_equal(space.distances[0], 11);
    LandmarkCount landmarks = landmark_count_new(space.fd_task);
    Demand *demands = landmark_demands_new(&landmarks);
    StateLanes lanes = state_lanes_new(space.fd_task->layout);
    VECTOR_EACH (move, space.moves) {
        state_lanes_load(&lanes, intern_key(&space.states, move->source), 1, 1);
        Estimate counts[LANE_COUNT];
        landmark_count_evaluate(&landmarks, &lanes, demands, counts);
        assert_int_equal(counts[0], space.distances[move->source]);
        const Lanes none = {0};
        Lanes falling = lanes.used, level = lanes.used;
        landmark_count_filter(&landmarks, demands, move->action, &lanes.used, &lanes.used,
                              &falling);
        landmark_count_filter(&landmarks, demands, move->action, &none, &lanes.used, &level);
        assert_true(lanes_any(&falling) || space.distances[move->target] >= counts[0]);
        assert_true(lanes_any(&level) || space.distances[move->target] > counts[0]);
    }
    state_lanes_free(&lanes);
    free(demands);
    landmark_count_free(&landmarks);
    space_free(&space);
}

static void lanes_hold_the_bits_of_their_words(void **state) {
    (void)state;
    Random random = random_seeded(1);
    for (size_t count = 1; count <= LANE_COUNT; count += 51) {
        Word words[LANE_COUNT], back[LANE_COUNT];
        for (size_t lane = 0; lane < count; lane++)
            words[lane] = random_word(&random);
        Lanes bits[WORD_BITS];
        lanes_from_words(words, 1, count, bits);
        for (size_t bit = 0; bit < WORD_BITS; bit++) {
            Lane list[LANE_LIST];
            const size_t listed = lanes_list(&bits[bit], list);
            size_t seen = 0;
            for (size_t lane = 0; lane < count; lane++)
                if (words[lane] >> bit & 1)
                    assert_int_equal(list[seen++], lane);
            assert_int_equal(seen, listed);
            assert_true(!listed || lanes_first(&bits[bit]) == list[0]);
        }
        lanes_to_words(bits, 1, count, back);
        assert_memory_equal(back, words, count * sizeof *words);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saturation_is_admissible_under_any_costs),
        cmocka_unit_test(orders_make_the_landmark_count_exact_for_a_courier),
        cmocka_unit_test(lanes_hold_the_bits_of_their_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
