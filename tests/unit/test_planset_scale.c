/* Sets with too many plans to list: wide numbers, sampling and long routes. */
#include "plan_spaces.h"

#include "ddnnf/reason/symmetry/views.h"
#include "task/size_limits.h"

#include <math.h>
#include <string.h>

/* Three rooms that all adjoin, and a vault that can be entered from one of them, once. */
static const char ROOMS[] =
    "(define (domain rooms) (:predicates (in ?r) (door ?a ?b))"
    " (:action walk :parameters (?a ?b) :precondition (and (in ?a) (door ?a ?b))"
    "  :effect (and (not (in ?a)) (in ?b))))"
    "(define (problem a\"b\\c&d) (:domain rooms) (:objects a b c vault out)"
    " (:init (in a) (door a b) (door b a) (door b c) (door c b) (door a c) (door c a)"
    "        (door c vault) (door vault out) (door b out))"
    " (:goal (in out)))";

static size_t facet_count(PlanSet *set, AtomKind kind) {
    Verdicts verdicts;
    MUST(planset_verdicts(set, kind, &unlimited, &verdicts, &failure));
    const size_t count = verdicts_facet_count(&verdicts);
    verdicts_free(&verdicts);
    return count;
}

static void wide_counts_follow_the_closed_form(void **state) {
    (void)state;
    enum { HORIZON = 700 };
    CompiledTask rooms = compile_text(ROOMS, HORIZON);
    mpz_t by_length[HORIZON + 1], expected;
    for (size_t length = 0; length <= HORIZON; length++)
        mpz_init(by_length[length]);
    mpz_init(expected);
    MUST(planset_lengths(rooms.all, &unlimited, by_length, &failure));
    /* The walks from a to b of n - 1 steps and those to c of n - 2 add up to 2^(n - 2). */
    for (size_t length = 0; length <= HORIZON; length++) {
        if (length >= 2)
            mpz_ui_pow_ui(expected, 2, length - 2);
        assert_true(mpz_cmp(by_length[length], expected) == 0);
        mpz_clear(by_length[length]);
    }
    mpz_clear(expected);
    compiled_free(&rooms);
}

static void check_row_by_conditioning(const CompiledTask *rooms, const Significance *table,
                                      const SignificanceRow *row) {
    const AtomRange *range = &table->range;
    PlanSet *with = narrowed_by(rooms->all, atom_query(rooms->task, range, row->atom));
    PlanSet *without =
        narrowed_by(rooms->all, query_not(atom_query(rooms->task, range, row->atom)));
    mpz_t plans;
    mpz_init(plans);
    MUST(planset_count(with, &unlimited, plans, &failure));
    assert_true(mpz_cmp(plans, row->plans) == 0);
    assert_int_equal(facet_count(with, range->kind), row->facets_if_required);
    assert_int_equal(facet_count(without, range->kind), row->facets_if_forbidden);
    mpz_clear(plans);
    planset_free(without);
    planset_free(with);
}

/* Checks about so many rows, evenly spaced. */
static void check_table_by_conditioning(const CompiledTask *compiled, AtomKind kind, size_t rows) {
    Significance table;
    MUST(planset_significance(compiled->all, kind, &unlimited, &table, &failure));
    assert_true(table.rows.count > 0);
    for (size_t row = 0; row < table.rows.count; row += 1 + table.rows.count / rows)
        check_row_by_conditioning(compiled, &table, &table.rows.items[row]);
    significance_free(&table);
}

static void wide_tables_agree_with_conditioning(void **state) {
    (void)state;
    static const uint32_t HORIZONS[] = {64, 65, 66, 129, 300};
    for (size_t i = 0; i < COUNT_OF(HORIZONS); i++) {
        CompiledTask rooms = compile_text(ROOMS, HORIZONS[i]);
        for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++)
            check_table_by_conditioning(&rooms, KINDS[kind], 30);
        compiled_free(&rooms);
    }
}

static void fractions_are_extreme_only_when_exact(void **state) {
    (void)state;
    CompiledTask rooms = compile_text(ROOMS, 3000);
    Shares shares;
    MUST(planset_shares(rooms.all, (AtomKind){.facts = true}, &unlimited, &shares, &failure));
    for (FactId fact = 0; fact < rooms.task->fact_count; fact++) {
        const char *name = rooms.task->facts[fact].text;
        const double fraction = shares_fraction(&shares, fact);
        assert_int_equal(fraction == 1, !strcmp(name, "(in a)") || !strcmp(name, "(in out)"));
        assert_true(strcmp(name, "(in vault)") ? fraction > 0.999 : fabs(fraction - 1. / 3) < 1e-9);
    }
    shares_free(&shares);
    compiled_free(&rooms);
}

/* The first steps of a long plan are the top digits of its rank, and the last steps the bottom. */
static void samples_are_uniform_beyond_machine_words(void **state) {
    (void)state;
    enum { DRAWS = 3000, LENGTH = 100 };
    static const uint32_t STEPS[] = {2, 50, 97};
    CompiledTask rooms = compile_text(ROOMS, LENGTH);
    PlanSet *set = narrowed_by(rooms.all, query_from_text(rooms.task, "length = 100"));
    Shares shares;
    MUST(planset_shares(set, (AtomKind){.timed = true}, &unlimited, &shares, &failure));
    unsigned *seen = NEW_ARRAY(unsigned, shares.range.count);
    Random random = random_seeded(7);
    Plan plan = {0};
    for (unsigned draw = 0; draw < DRAWS; draw++) {
        MUST(planset_sample(set, &random, &unlimited, &plan, &failure));
        assert_int_equal(plan.count, LENGTH);
        for (uint32_t step = 1; step <= LENGTH; step++)
            seen[atom_at(&shares.range, plan.items[step - 1], step)]++;
    }
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        double chi_square = 0;
        for (OperatorId id = 0; id < rooms.task->operator_count; id++) {
            const AtomIndex atom = atom_at(&shares.range, id, STEPS[i]);
            const double expected = DRAWS * shares_fraction(&shares, atom);
            if (expected > 0)
                chi_square += pow(seen[atom] - expected, 2) / expected;
        }
        assert_true(chi_square < 20.5); /* p = 0.001 at five degrees of freedom */
    }
    free(plan.items);
    free(seen);
    shares_free(&shares);
    planset_free(set);
    compiled_free(&rooms);
}

/* A corridor of gaps, each crossed on the left or on the right, which no state remembers. */
static CompiledTask corridor(int gaps, bool both_ways) {
    Text text = {0};
    text_append(&text, "(define (domain corridor) (:predicates (at ?p) (next ?p ?q) (side ?s))"
                       " (:action cross :parameters (?s ?p ?q)"
                       "  :precondition (and (side ?s) (at ?p) (next ?p ?q))"
                       "  :effect (and (not (at ?p)) (at ?q))))"
                       "(define (problem p) (:domain corridor) (:objects left right");
    for (int place = 0; place <= gaps; place++)
        text_printf(&text, " p%d", place);
    text_append(&text, ") (:init (at p0) (side left) (side right)");
    for (int place = 0; place < gaps; place++) {
        text_printf(&text, " (next p%d p%d)", place, place + 1);
        if (both_ways)
            text_printf(&text, " (next p%d p%d)", place + 1, place);
    }
    text_printf(&text, ") (:goal (at p%d)))", gaps);
    const CompiledTask compiled = compile_text(text_string(&text), (uint32_t)gaps + 5);
    text_free(&text);
    return compiled;
}

/* With a few steps to spare each crossing can repeat, but only close by. */
static void repeats_are_counted_in_numbers_of_any_width(void **state) {
    (void)state;
    static const int GAPS[] = {30, 70, 130, 270};
    for (size_t i = 0; i < COUNT_OF(GAPS); i++) {
        CompiledTask compiled = corridor(GAPS[i], true);
        check_table_by_conditioning(&compiled, (AtomKind){0}, 25);
        compiled_free(&compiled);
    }
}

/* Lamps to be unpacked and then lit, by either of two hands. Some start lit. */
static CompiledTask reduced_lamps(int lamps, int lit, int spare_steps) {
    Text text = {0};
    text_append(
        &text,
        "(define (domain lamps) (:requirements :typing) (:types lamp hand)"
        " (:predicates (boxed ?l) (off ?l) (on ?l) (ready ?h))"
        " (:action unpack :parameters (?l - lamp) :precondition (boxed ?l)"
        "  :effect (and (not (boxed ?l)) (off ?l)))"
        " (:action raise :parameters (?h - hand) :effect (ready ?h))"
        " (:action light :parameters (?l - lamp ?h - hand) :precondition (and (off ?l) (ready ?h))"
        "  :effect (and (not (off ?l)) (on ?l)))"
        " (:action dim :parameters (?l - lamp) :precondition (on ?l)"
        "  :effect (and (not (on ?l)) (off ?l))))"
        "(define (problem p) (:domain lamps) (:objects left right - hand");
    for (int lamp = 0; lamp < lamps; lamp++)
        text_printf(&text, " l%d - lamp", lamp);
    text_append(&text, ") (:init");
    for (int lamp = 0; lamp < lamps; lamp++)
        text_printf(&text, " (%s l%d)", lamp < lit ? "on" : "boxed", lamp);
    text_append(&text, ") (:goal (and");
    for (int lamp = 0; lamp < lamps; lamp++)
        text_printf(&text, " (on l%d)", lamp);
    text_append(&text, ")))");
    setenv("PLANSCOPE_EAGER", "1", 1);
    const CompiledTask compiled =
        compile_text(text_string(&text), (uint32_t)(1 + 2 * (lamps - lit) + spare_steps));
    unsetenv("PLANSCOPE_EAGER");
    text_free(&text);
    assert_non_null(compiled.circuit->symmetry);
    return compiled;
}

/* Only the compiler is eager here, so the sizes of the graphs decide how far they are unfolded. */
static void reduced_tables_agree_with_conditioning(void **state) {
    (void)state;
    static const int SHAPES[][3] = {{5, 2, 4}, {12, 0, 0}, {14, 3, 5}};
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++) {
        CompiledTask lamps = reduced_lamps(SHAPES[i][0], SHAPES[i][1], SHAPES[i][2]);
        check_table_by_conditioning(&lamps, (AtomKind){0}, 20);
        check_table_by_conditioning(&lamps, (AtomKind){.facts = true}, 20);
        assert_int_equal(lamps.all->unfolded[true] != NULL, i == 0);
        compiled_free(&lamps);
    }
}

/* Joins twenty parts, each of which asks for a side at two neighbouring gaps. */
static PlanSet *twenty(const CompiledTask *compiled, const char *first, const char *second,
                       const char *connective) {
    Text text = {0};
    for (int part = 0; part < 20; part++)
        text_printf(&text, "%s(cross %s p%d *) & (cross %s p%d *)", part ? connective : "", first,
                    2 * part, second, 2 * part + 1);
    PlanSet *set = narrowed_by(compiled->all, query_from_text(compiled->task, text_string(&text)));
    text_free(&text);
    return set;
}

static void many_constraints_do_not_multiply_the_graph(void **state) {
    (void)state;
    CompiledTask compiled = corridor(40, false);
    PlanSet *implied = twenty(&compiled, "*", "*", " & ");
    PlanSet *every = twenty(&compiled, "left", "*", " & ");
    PlanSet *some = twenty(&compiled, "left", "right", " | ");
    assert_ptr_equal(implied, compiled.all);
    assert_int_equal(every->graph->state_count, 41);
    assert_in_range(some->graph->state_count, 41, 3 * 41);
    mpz_t plans;
    mpz_init(plans);
    MUST(planset_count(every, &unlimited, plans, &failure));
    assert_true(mpz_cmp_d(plans, pow(2, 20)) == 0);
    MUST(planset_count(some, &unlimited, plans, &failure));
    assert_true(mpz_cmp_d(plans, pow(4, 20) - pow(3, 20)) == 0);
    mpz_clear(plans);
    planset_free(implied);
    planset_free(every);
    planset_free(some);
    compiled_free(&compiled);
}

/* At this horizon the beam is narrow, and the direct roads crowd out the detour's second branch. */
static void diverse_plans_reach_facets_that_the_beam_misses(void **state) {
    (void)state;
    enum { ROADS = 60 };
    Text text = {0};
    text_append(&text, "(define (domain fan) (:predicates (at ?p) (road ?p ?q) (home ?p) (done))"
                       " (:action go :parameters (?p ?q) :precondition (and (at ?p) (road ?p ?q))"
                       "  :effect (and (not (at ?p)) (at ?q) (when (home ?q) (done)))))"
                       "(define (problem p) (:domain fan) (:objects hub detour");
    for (int road = 0; road < ROADS; road++)
        text_printf(&text, " p%d", road);
    text_append(&text, ") (:init (at hub) (road hub detour) (road detour p0) (road detour p1)");
    for (int road = 0; road < ROADS; road++)
        text_printf(&text, " (road hub p%d) (home p%d)", road, road);
    text_append(&text, ") (:goal (done)))");
    CompiledTask fan = compile_text(text_string(&text), LIMIT_HORIZON);
    DiversePlans diverse;
    MUST(planset_diverse(fan.all, 1000, &unlimited, &diverse, &failure));
    assert_int_equal(diverse.plans.count, ROADS + 2);
    assert_int_equal(diverse.facets_shown, 2 * (ROADS + 3));
    diverse_plans_free(&diverse);
    compiled_free(&fan);
    text_free(&text);
}

static void drawings_escape_names_and_refuse_large_graphs(void **state) {
    (void)state;
    CompiledTask rooms = compile_text(ROOMS, 300);
    PlanSet *unrolled = narrowed_by(rooms.all, query_from_text(rooms.task, "(in a)@290"));
    char *drawing;
    size_t size;
    FILE *out = open_memstream(&drawing, &size);
    assert_false(planset_export_dot(unrolled, &unlimited, out, &failure));
    assert_int_equal(failure.kind, ERROR_SIZE);
    assert_int_equal(ftell(out), 0);
    MUST(planset_export_dot(rooms.all, &unlimited, out, &failure));
    assert_int_equal(fclose(out), 0);
    assert_non_null(strstr(drawing, "label=\"a\\\"b\\\\c&amp;d: "));
    assert_non_null(strstr(drawing, "[label=\"(in out)\\l\", peripheries=2]"));
    free(drawing);
    error_clear(&failure);
    planset_free(unrolled);
    compiled_free(&rooms);
}

/* Enough edges to be shared out, and enough atoms for several batches of every pass. */
static void threads_share_the_batches_out(void **state) {
    (void)state;
    Text text = {0};
    text_append(&text, "(define (domain d) (:predicates (at ?p) (road ?p ?q))"
                       " (:action go :parameters (?p ?q) :precondition (and (at ?p) (road ?p ?q))"
                       "  :effect (and (not (at ?p)) (at ?q))))"
                       "(define (problem p) (:domain d) (:objects");
    enum { PLACES = 60 };
    for (unsigned place = 0; place < PLACES; place++)
        text_printf(&text, " p%u", place);
    text_append(&text, ") (:init (at p0)");
    Random random = random_seeded(1);
    for (unsigned road = 0; road < PLACES * PLACES; road++)
        if (road / PLACES != road % PLACES && random_below(&random, 3))
            text_printf(&text, " (road p%u p%u)", road / PLACES, road % PLACES);
    text_append(&text, ") (:goal (at p1)))");
    char *source = text_take(&text);
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++) {
        CompiledTask roads = compile_text(source, KINDS[kind].timed ? 5 : 16);
        assert_in_range(roads.circuit->edge_count, 2000, PLACES * PLACES);
        unlimited.threads = 3;
        check_table_by_conditioning(&roads, KINDS[kind], 12);
        compiled_free(&roads);
    }
    free(source);
}

/* The walks over a cube from one corner to the opposite, which the number of switches that are on
 * determines. They outgrow two words, and the count is stopped many times on the way. */
static void threads_share_the_nodes_of_a_count_out(void **state) {
    (void)state;
    enum { SWITCHES = 16, HORIZON = 40 };
    Text actions = {0}, facts = {0}, text = {0};
    for (int i = 0; i < SWITCHES; i++) {
        text_printf(&facts, " (on%d)", i);
        text_printf(&actions,
                    " (:action up%d :precondition (not (on%d)) :effect (on%d))"
                    " (:action down%d :precondition (on%d) :effect (not (on%d)))",
                    i, i, i, i, i, i);
    }
    text_printf(&text,
                "(define (domain d) (:requirements :adl) (:predicates%s)%s)"
                "(define (problem p) (:domain d) (:init) (:goal (and%s)))",
                text_string(&facts), text_string(&actions), text_string(&facts));
    CompiledTask cube = compile_text(text_string(&text), HORIZON);
    unlimited.threads = 3;
    PlanSet *whole = planset_unfolded(cube.all, true, SIZE_MAX,
                                      &(Work){.budget = &unlimited, .error = &failure});
    assert_int_equal(whole->graph->state_count, 1 << SWITCHES);
    mpz_t by_length[HORIZON + 1], walks[SWITCHES + 2];
    for (size_t i = 0; i <= HORIZON; i++)
        mpz_init(by_length[i]);
    Budget slice;
    do {
        error_clear(&failure);
        budget_slice(&slice, &unlimited, MEGATICKS(2));
    } while (!planset_lengths(whole, &slice, by_length, &failure));
    for (size_t on = 0; on < COUNT_OF(walks); on++)
        mpz_init_set_ui(walks[on], on == 0);
    for (size_t length = 1; length <= HORIZON; length++) {
        for (size_t on = length % 2; on <= SWITCHES; on += 2) {
            mpz_mul_ui(walks[on], walks[on + 1], on + 1);
            if (on)
                mpz_addmul_ui(walks[on], walks[on - 1], SWITCHES + 1 - on);
        }
        assert_int_equal(length % 2 ? mpz_sgn(by_length[length])
                                    : mpz_cmp(by_length[length], walks[SWITCHES]),
                         0);
    }
    assert_int_equal(mpz_size(by_length[HORIZON]), 3);
    for (size_t i = 0; i <= HORIZON; i++)
        mpz_clear(by_length[i]);
    for (size_t on = 0; on < COUNT_OF(walks); on++)
        mpz_clear(walks[on]);
    compiled_free(&cube);
    text_free(&actions);
    text_free(&facts);
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wide_counts_follow_the_closed_form),
        cmocka_unit_test(wide_tables_agree_with_conditioning),
        cmocka_unit_test(fractions_are_extreme_only_when_exact),
        cmocka_unit_test(samples_are_uniform_beyond_machine_words),
        cmocka_unit_test(many_constraints_do_not_multiply_the_graph),
        cmocka_unit_test(repeats_are_counted_in_numbers_of_any_width),
        cmocka_unit_test(reduced_tables_agree_with_conditioning),
        cmocka_unit_test(threads_share_the_batches_out),
        cmocka_unit_test(threads_share_the_nodes_of_a_count_out),
        cmocka_unit_test(diverse_plans_reach_facets_that_the_beam_misses),
        cmocka_unit_test(drawings_escape_names_and_refuse_large_graphs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
