/* Every answer about a set of plans, against a plain list of the plans of small random tasks. */
#include "plan_spaces.h"

#include "analysis/symmetry/stabiliser.h"
#include "ddnnf/variety/variety.h"
#include "task/state.h"

#include <string.h>

enum { FLAGS = 4, RANDOM_TASKS = 400, SYMMETRIC_TASKS = 120, ROUTE_LENGTH = 3 };

typedef VECTOR(Plan) Plans;

typedef struct {
    const Task *task;
    uint32_t horizon;
    Plans plans; /* in order of rank */
    PlanSet *set;
} Case;

static Random dice;

static unsigned roll(size_t bound) {
    return (unsigned)random_below(&dice, bound);
}

static void write_literal(Text *text) {
    text_printf(text, roll(3) ? " (flag%u)" : " (not (flag%u))", roll(FLAGS));
}

static void write_action(Text *text, unsigned number, bool rich) {
    text_printf(text, "(:action act%u :parameters () :precondition (and", number);
    write_literal(text);
    text_append(text, ") :effect (and");
    for (unsigned i = 0; i < 2; i++)
        write_literal(text);
    if (rich)
        text_printf(text, " (increase (total-cost) %u) (when (flag%u) (flag%u))", roll(4),
                    roll(FLAGS), roll(FLAGS));
    text_append(text, "))");
}

/* A walker on a random map, and a few actions on flags. */
static char *random_task(unsigned places, unsigned roads, unsigned actions) {
    const bool rich = roll(2);
    Text text = {0};
    text_append(&text, "(define (domain d) (:requirements :adl :derived-predicates :action-costs)"
                       "(:predicates (at ?p) (road ?p ?q) (both) (flag0) (flag1) (flag2) (flag3))"
                       "(:functions (total-cost))");
    if (rich)
        text_append(&text, "(:derived (both) (and (flag0) (not (flag1))))");
    text_append(&text, "(:action go :parameters (?p ?q) :precondition (and (at ?p) (road ?p ?q))"
                       " :effect (and (not (at ?p)) (at ?q)");
    text_append(&text, rich ? " (when (flag2) (increase (total-cost) 2))))" : "))");
    for (unsigned number = 0; number < actions; number++)
        write_action(&text, number, rich);
    text_append(&text, ")(define (problem p) (:domain d) (:objects");
    for (unsigned place = 0; place < places; place++)
        text_printf(&text, " p%u", place);
    text_printf(&text, ") (:init (at p0) (road p0 p1) (flag%u)", roll(FLAGS));
    for (unsigned road = 0; road < roads; road++) {
        const unsigned from = roll(places);
        text_printf(&text, " (road p%u p%u)", from, roll(places));
    }
    text_append(&text, ") (:goal (and (or");
    for (unsigned place = 0; place <= places / 3; place++)
        text_printf(&text, " (at p%u)", roll(places));
    text_append(&text, ")");
    if (actions && roll(2))
        write_literal(&text);
    text_append(&text, rich ? ")) (:metric minimize (total-cost)))" : ")))");
    return text_take(&text);
}

/* A porter with parcels and hands that are mostly alike. No condition reads the receipts. */
static char *symmetric_task(unsigned parcels, unsigned hands) {
    Text text = {0};
    text_printf(
        &text,
        "(define (domain d) (:requirements :typing :action-costs) (:types place parcel hand)"
        "(:predicates (at ?p) (road ?p ?q) (gives ?p) (gets ?p)"
        " (lies ?c ?p) (holds ?h ?c) (free ?h) (receipt ?x))"
        "(:functions (total-cost) (weight ?c))"
        "(:action go :parameters (?p ?q - place) :precondition (and (at ?p) (road ?p ?q))"
        " :effect (and (not (at ?p)) (at ?q)))"
        "(:action take :parameters (?h - hand ?c - parcel ?p - place)"
        " :precondition (and (at ?p) (gives ?p) (lies ?c ?p) (free ?h))"
        " :effect (and (holds ?h ?c) (not (lies ?c ?p)) (not (free ?h))"
        " (increase (total-cost) (weight ?c))))"
        "(:action hand-over :parameters (?h - hand ?c - parcel ?p - place)"
        " :precondition (and (at ?p) (gets ?p) (holds ?h ?c))"
        " :effect (and (lies ?c ?p) (free ?h) (not (holds ?h ?c)) %s)))"
        "(define (problem p) (:domain d) (:objects p0 p1 - place",
        (const char *[]){"", "", "(receipt ?c)", "(receipt ?h)"}[roll(4)]);
    for (unsigned i = 0; i < parcels + hands; i++)
        text_printf(&text, i < parcels ? " x%u - parcel" : " x%u - hand", i);
    /* Where parcels go one way only, no plan takes or hands over one twice. */
    text_printf(&text, ") (:init (at p0) (road p0 p1) (road p1 p0) (gives p0) (gets p1) %s",
                roll(3) ? "(gives p1) (gets p0)" : "");
    for (unsigned i = 0; i < parcels; i++)
        text_printf(&text, " (lies x%u p%d) (= (weight x%u) %d)", i, !roll(4), i, 1 + !roll(4));
    /* The symmetries ignore receipts, so this parcel is like the others but for what it shows. */
    text_append(&text, roll(2) ? " (receipt x0)" : "");
    for (unsigned i = 0; i < hands; i++)
        text_printf(&text, " (free x%u)", parcels + i);
    text_append(&text, ") (:goal (and (at p1)");
    for (unsigned i = roll(2) ? 0 : roll(parcels); i < parcels; i++)
        text_printf(&text, " (lies x%u p1)", i);
    text_append(&text, ")) (:metric minimize (total-cost)))");
    return text_take(&text);
}

static void write_atom(const Task *task, Text *text) {
    if (roll(8) == 0)
        text_append(text, roll(2) ? "(go * p1)" : "(road p0 *)");
    else if (roll(2) && task->fact_count)
        text_append(text, task->facts[roll(task->fact_count)].text);
    else
        text_append(text, task->operators[roll(task->operator_count)].name.text);
}

static void write_query(const Case *test, unsigned depth, bool in_state, Text *text) {
    static const char *const RELATIONS[] = {"<", "<=", "=", ">=", ">"};
    text_append(text, roll(3) ? "" : "!");
    if (depth && roll(2)) {
        text_append(text, "[");
        write_query(test, depth - 1, in_state, text);
        text_append(text, roll(3) ? " | " : " & ");
        write_query(test, depth - 1, in_state, text);
        text_append(text, "]");
        return;
    }
    const unsigned form = in_state ? 0 : roll(8);
    if (form < 5)
        write_atom(test->task, text);
    if (form == 2) {
        text_printf(text, "@%u", 1 + roll(test->horizon + 1));
    } else if (form == 3) {
        text_append(text, "@end");
    } else if (form == 4) {
        text_append(text, " before ");
        write_atom(test->task, text);
    } else if (form == 5) {
        text_append(text, roll(2) ? "sometime [" : "always [");
        write_query(test, 2, true, text);
        text_append(text, "]");
    } else if (form > 5) {
        text_printf(text, "%s %s ", form == 6 ? "length" : "cost", RELATIONS[roll(5)]);
        text_printf(text, "%u", roll(test->horizon + 2));
    }
}

static Query *random_query(const Case *test) {
    if (roll(20) == 0 && test->task->goal_part_count)
        return query_goal_part(test->task, roll(test->task->goal_part_count));
    Text text = {0};
    write_query(test, 2, false, &text);
    Query *query = query_from_text(test->task, text_string(&text));
    text_free(&text);
    return query;
}

static void list_plans(Case *test, const Word *state, Plan *plan, uint32_t length) {
    const Task *task = test->task;
    if (plan->count == length) {
        if (condition_holds(task, &task->goal, state))
            VECTOR_PUSH(test->plans,
                        (Plan){mem_copy(plan->items, length, sizeof(OperatorId)), length, length});
        return;
    }
    Word *next = state_copy(task, state);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        if (!condition_holds(task, &task->operators[id].precondition, state))
            continue;
        state_apply(task, id, state, next);
        VECTOR_PUSH(*plan, id);
        list_plans(test, next, plan, length);
        plan->count--;
    }
    free(next);
}

static bool same_plan(const Plan *a, const Plan *b) {
    return a->count == b->count &&
           (!a->count || memcmp(a->items, b->items, a->count * sizeof *a->items) == 0);
}

static void check_plans(const Case *test) {
    mpz_t number;
    mpz_init(number);
    MUST(planset_count(test->set, &unlimited, number, &failure));
    assert_int_equal(mpz_get_ui(number), test->plans.count);
    assert_int_equal(planset_is_empty(test->set), test->plans.count == 0);
    PlanCursor *cursor = plan_cursor_new(test->set);
    const Plan *streamed;
    Plan ranked = test->plans.count ? planset_shortest(test->set) : (Plan){0};
    assert_true(!test->plans.count || same_plan(&ranked, &test->plans.items[0]));
    for (size_t rank = 0; rank < test->plans.count; rank++) {
        MUST(plan_cursor_next(cursor, &unlimited, &streamed, &failure));
        assert_true(streamed && same_plan(streamed, &test->plans.items[rank]));
        mpz_set_ui(number, rank);
        MUST(planset_plan_at(test->set, number, &unlimited, &ranked, &failure));
        assert_true(same_plan(&ranked, &test->plans.items[rank]));
    }
    MUST(plan_cursor_next(cursor, &unlimited, &streamed, &failure));
    assert_null(streamed);
    plan_cursor_free(cursor);
    free(ranked.items);
    mpz_clear(number);
}

static void check_sample(const Case *test) {
    Plan drawn = {0};
    MUST(planset_sample(test->set, &dice, &unlimited, &drawn, &failure));
    size_t copies = 0;
    VECTOR_EACH (plan, test->plans)
        copies += same_plan(plan, &drawn);
    assert_int_equal(copies, 1);
    free(drawn.items);
}

static void check_next(const Case *test, uint32_t step) {
    NextSteps next;
    MUST(planset_next(test->set, step, &unlimited, &next, &failure));
    size_t listed = 0;
    for (OperatorId id = 0; id < test->task->operator_count; id++) {
        size_t plans = 0, shortest = 0;
        VECTOR_EACH (plan, test->plans)
            if (plan->count >= step && plan->items[step - 1] == id && plans++ == 0)
                shortest = plan->count;
        if (!plans)
            continue;
        assert_true(listed < next.steps.count);
        const NextStep *offered = &next.steps.items[listed++];
        assert_int_equal(offered->id, id);
        assert_int_equal(mpz_get_ui(offered->plans), plans);
        assert_int_equal(offered->steps_left, shortest - step);
    }
    assert_int_equal(listed, next.steps.count);
    assert_int_equal(next.can_stop, test->plans.count && test->plans.items[0].count < step);
    next_steps_free(&next);
}

/* For each atom, the set of the plans that have it. */
static Word *plans_by_atom(const Case *test, const AtomRange *range) {
    const size_t words = bitset_words(test->plans.count);
    Word *table = NEW_ARRAY(Word, range->count * words);
    for (size_t rank = 0; rank < test->plans.count; rank++) {
        Word *atoms = bitset_new(range->count);
        atoms_of_plan(test->task, range, &test->plans.items[rank], atoms);
        BITSET_EACH (atom, atoms, bitset_words(range->count))
            bitset_add(table + atom * words, rank);
        free(atoms);
    }
    return table;
}

static void check_row(const Case *test, const Significance *table, const SignificanceRow *row,
                      const Word *by_atom) {
    const size_t words = bitset_words(test->plans.count);
    const Word *own = by_atom + row->atom * words;
    const size_t with = bitset_count(own, words);
    size_t if_required = 0, if_forbidden = 0;
    VECTOR_EACH (other, table->rows) {
        size_t both = 0;
        for (size_t i = 0; i < words; i++)
            both += (size_t)__builtin_popcountll(own[i] & by_atom[other->atom * words + i]);
        const size_t other_alone = mpz_get_ui(other->plans) - both;
        if_required += both > 0 && both < with;
        if_forbidden += other_alone > 0 && other_alone < test->plans.count - with;
    }
    assert_int_equal(mpz_get_ui(row->plans), with);
    assert_int_equal(row->facets_if_required, 2 * if_required);
    assert_int_equal(row->facets_if_forbidden, 2 * if_forbidden);
}

static void check_atoms(const Case *test, AtomKind kind) {
    Verdicts verdicts;
    Shares shares;
    Significance table;
    MUST(planset_verdicts(test->set, kind, &unlimited, &verdicts, &failure));
    MUST(planset_shares(test->set, kind, &unlimited, &shares, &failure));
    MUST(planset_significance(test->set, kind, &unlimited, &table, &failure));
    Word *by_atom = plans_by_atom(test, &verdicts.range);
    const size_t words = bitset_words(test->plans.count);
    size_t rows = 0;
    mpz_t plans;
    mpz_init(plans);
    for (AtomIndex atom = 0; atom < verdicts.range.count; atom++) {
        const size_t with = bitset_count(by_atom + atom * words, words);
        const bool brave = with && atom_is_listed(test->task, &verdicts.range, atom);
        assert_int_equal(bitset_has(verdicts.brave, atom), brave);
        assert_int_equal(bitset_has(verdicts.cautious, atom), brave && with == test->plans.count);
        shares_plans(&shares, atom, plans);
        assert_int_equal(mpz_get_ui(plans), with);
        if (!brave || with == test->plans.count)
            continue;
        assert_true(rows < table.rows.count && table.rows.items[rows].atom == atom);
        check_row(test, &table, &table.rows.items[rows++], by_atom);
    }
    assert_int_equal(table.rows.count, rows);
    assert_int_equal(table.facet_count, 2 * rows);
    mpz_clear(plans);
    free(by_atom);
    significance_free(&table);
    shares_free(&shares);
    verdicts_free(&verdicts);
}

/* For each operator and then each fact, when it first holds; NO_ID for never. */
static void first_times(const Task *task, const Plan *plan, uint32_t *times) {
    memset(times, UINT8_MAX, (task->operator_count + task->fact_count) * sizeof *times);
    Word *states = plan_states(task, plan);
    for (uint32_t time = (uint32_t)plan->count + 1; time-- > 0;) {
        if (time)
            times[plan->items[time - 1]] = time;
        BITSET_EACH (fact, states + time * state_words(task), state_words(task))
            times[task->operator_count + fact] = time;
    }
    free(states);
}

static void check_first_steps(const Case *test) {
    const uint32_t operators = test->task->operator_count;
    const size_t count = operators + test->task->fact_count, words = bitset_words(count);
    FirstSteps *atoms = NEW_ARRAY(FirstSteps, count), *expected = NEW_ARRAY(FirstSteps, count);
    for (uint32_t i = 0; i < count; i++)
        atoms[i] = expected[i] =
            (FirstSteps){i >= operators, i < operators ? i : i - operators, NO_ID, NO_ID};
    Word *preceding = NEW_ARRAY(Word, count * words), *refuted = NEW_ARRAY(Word, count * words);
    uint32_t *times = NEW_ARRAY(uint32_t, count);
    MUST(planset_first_steps(test->set, atoms, count, preceding, &unlimited, &failure));
    VECTOR_EACH (plan, test->plans) {
        first_times(test->task, plan, times);
        for (size_t b = 0; b < count; b++) {
            if (times[b] == NO_ID)
                continue;
            if (expected[b].latest == NO_ID || times[b] > expected[b].latest)
                expected[b].latest = times[b];
            if (times[b] < expected[b].earliest)
                expected[b].earliest = times[b];
            for (size_t a = 0; a < count; a++)
                if (times[a] >= times[b])
                    bitset_add(refuted + b * words, a);
        }
    }
    for (size_t b = 0; b < count; b++) {
        assert_int_equal(atoms[b].earliest, expected[b].earliest);
        assert_int_equal(atoms[b].latest, expected[b].latest);
        for (size_t a = 0; a < count; a++)
            assert_int_equal(bitset_has(preceding + b * words, a),
                             expected[b].earliest != NO_ID && !bitset_has(refuted + b * words, a));
    }
    free(times);
    free(refuted);
    free(preceding);
    free(expected);
    free(atoms);
}

/* How many facets the plan shows that `shown`, with two bits for each operator, lacks. */
static size_t new_facets(const Case *test, const Plan *plan, Word *shown, bool record) {
    size_t count = 0;
    for (OperatorId id = 0; id < test->task->operator_count; id++) {
        size_t facet = 2 * (size_t)id;
        VECTOR_EACH (step, *plan)
            facet |= *step == id;
        count += !bitset_has(shown, facet);
        if (record)
            bitset_add(shown, facet);
    }
    return count;
}

/* The graphs are small enough for the beam to hold everything. */
static void check_diverse(const Case *test) {
    enum { WANTED = 4 };
    DiversePlans diverse;
    MUST(planset_diverse(test->set, WANTED, &unlimited, &diverse, &failure));
    assert_int_equal(diverse.plans.count, test->plans.count < WANTED ? test->plans.count : WANTED);
    Word *shown = bitset_new(2 * (size_t)test->task->operator_count);
    VECTOR_EACH (chosen, diverse.plans) {
        size_t best = 0, copies = 0;
        VECTOR_EACH (plan, test->plans) {
            const size_t gain = new_facets(test, plan, shown, false);
            best = gain > best ? gain : best;
            copies += same_plan(plan, chosen);
        }
        VECTOR_EACH (other, diverse.plans)
            copies += other != chosen && same_plan(other, chosen);
        assert_int_equal(copies, 1);
        assert_int_equal(new_facets(test, chosen, shown, true), best);
    }
    free(shown);
    diverse_plans_free(&diverse);
}

static void check_case(const Case *test) {
    check_plans(test);
    if (test->plans.count)
        check_sample(test);
    check_next(test, 1 + roll(test->horizon + 1));
    for (size_t kind = 0; kind < COUNT_OF(KINDS); kind++)
        check_atoms(test, KINDS[kind]);
    check_first_steps(test);
    check_diverse(test);
}

static void narrow_case(Case *test) {
    Query *const parts[] = {random_query(test), roll(4) ? NULL : random_query(test)};
    Query *query = query_join(QUERY_AND, parts, parts[1] ? 2 : 1);
    size_t holding = 0, kept = 0;
    VECTOR_EACH (plan, test->plans)
        holding += query_holds(test->task, query, plan);
    if (!holding && roll(8))
        query = query_not(query);
    VECTOR_EACH (plan, test->plans)
        if (query_holds(test->task, query, plan))
            test->plans.items[kept++] = *plan;
        else
            free(plan->items);
    test->plans.count = kept;
    PlanSet *wider = test->set;
    test->set = narrowed_by(wider, query);
    planset_free(wider);
}

static bool has_loop(const Task *task, const Plan *plan) {
    Word *states = plan_states(task, plan);
    Interner distinct = {0};
    for (size_t time = 0; time <= plan->count; time++)
        intern(&distinct, states + time * state_words(task), state_words(task) * sizeof *states);
    const bool has = intern_count(&distinct) <= plan->count;
    intern_free(&distinct);
    free(states);
    return has;
}

static size_t uses(const Plan *plan, OperatorId id) {
    size_t count = 0;
    VECTOR_EACH (step, *plan)
        count += *step == id;
    return count;
}

/* Whether the plan adds nothing to the variety, given one of lower rank. */
static bool is_covered(const Plan *plan, const Plan *earlier, Variety variety) {
    bool covered = variety == VARIETY_MINIMAL ||
                   (variety == VARIETY_UNORDERED && earlier->count == plan->count);
    for (size_t i = 0; covered && i < earlier->count; i++)
        covered = uses(earlier, earlier->items[i]) <= uses(plan, earlier->items[i]);
    return covered;
}

static Case variety_case(const Case *test, Variety variety) {
    Case part = {.task = test->task, .horizon = test->horizon};
    VECTOR_EACH (plan, test->plans) {
        bool belongs = variety != VARIETY_LOOPLESS || !has_loop(test->task, plan);
        VECTOR_EACH (earlier, part.plans)
            belongs = belongs && !is_covered(plan, earlier, variety);
        if (belongs) {
            VECTOR_PUSH(part.plans, *plan);
            VECTOR_DETACH(VECTOR_LAST(part.plans));
        }
    }
    MUST(planset_of_variety(test->set, variety, &unlimited, &part.set, &failure));
    return part;
}

static void case_free(Case *test) {
    VECTOR_EACH (plan, test->plans)
        free(plan->items);
    free(test->plans.items);
    planset_free(test->set);
}

/* Symmetries map the plans onto themselves, and interchangeable operators have equal shares. */
static void check_symmetries(const Case *test) {
    SymmetryGroup *group = group_of_task(test->task);
    Interner plans = {0};
    VECTOR_EACH (plan, test->plans)
        intern(&plans, plan->items, plan->count * sizeof *plan->items);
    Stabiliser of_start = stabiliser_new(group);
    stabiliser_keep_start(&of_start);
    Permutations symmetries = stabiliser_generators(&of_start);
    stabiliser_free(&of_start);
    VECTOR_EACH (images, symmetries)
        VECTOR_EACH (plan, test->plans) {
            Plan image = {0};
            VECTOR_EACH (step, *plan)
                VECTOR_PUSH(image,
                            (*images)[test->task->fact_count + *step] - test->task->fact_count);
            assert_int_not_equal(
                intern_find(&plans, image.items, image.count * sizeof *image.items), NO_ID);
            free(image.items);
        }
    uint32_t *first = interchangeable_atoms(group, (Constraints){0}, false);
    Shares shares;
    MUST(planset_shares(test->set, (AtomKind){0}, &unlimited, &shares, &failure));
    for (OperatorId id = 0; id < test->task->operator_count; id++)
        assert_true(shares_fraction(&shares, id) == shares_fraction(&shares, first[id]));
    shares_free(&shares);
    free(first);
    permutations_free(&symmetries);
    intern_free(&plans);
    group_free(group);
}

/* Takes the text over, and tells whether its circuit was reduced and has plans. */
static bool check_task(char *text, uint32_t horizon) {
    CompiledTask compiled = compile_text(text, horizon);
    Case test = {.task = compiled.task, .horizon = horizon, .set = compiled.all};
    Plan plan = {0};
    for (uint32_t length = 0; length <= horizon; length++)
        list_plans(&test, test.task->initial_state, &plan, length);
    check_case(&test);
    check_symmetries(&test);
    Case variety = {0};
    const unsigned varied_entry = roll(ROUTE_LENGTH);
    for (unsigned entry = 0; entry < ROUTE_LENGTH; entry++) {
        if (entry == varied_entry)
            variety = variety_case(&test, (Variety)(VARIETY_UNORDERED + roll(3)));
        narrow_case(&test);
        check_case(&test);
    }
    case_free(&test);
    /* A variety outlives its set, and can be narrowed. */
    check_case(&variety);
    narrow_case(&variety);
    check_case(&variety);
    case_free(&variety);
    free(plan.items);
    const bool is_reduced = compiled.circuit->symmetry && compiled.circuit->state_count;
    compiled.all = NULL;
    compiled_free(&compiled);
    free(text);
    return is_reduced;
}

static void small_tasks_agree_with_their_listed_plans(void **state) {
    (void)state;
    dice = random_seeded(1);
    for (unsigned i = 0; i < RANDOM_TASKS; i++)
        check_task(random_task(3 + i % 4, 3 + i % 7, i % 5), i % 11 ? 4 + i % 3 : i % 2);
}

static void more_atoms_than_lanes_agree_too(void **state) {
    (void)state;
    dice = random_seeded(2);
    for (unsigned i = 0; i < 2; i++)
        check_task(random_task(150, 1100, i), 4);
}

static void reduced_circuits_agree_too(void **state) {
    (void)state;
    dice = random_seeded(3);
    setenv("PLANSCOPE_EAGER", "1", 1);
    unsigned reduced = 0;
    for (unsigned i = 0; i < SYMMETRIC_TASKS; i++) {
        const unsigned parcels = 2 + i % 3, hands = 1 + roll(parcels == 3 ? 3 : 2);
        reduced += check_task(symmetric_task(parcels, hands), parcels == 3 ? 7 : 5 + roll(2));
    }
    unsetenv("PLANSCOPE_EAGER");
    assert_in_range(reduced, SYMMETRIC_TASKS / 3, SYMMETRIC_TASKS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_tasks_agree_with_their_listed_plans),
        cmocka_unit_test(more_atoms_than_lanes_agree_too),
        cmocka_unit_test(reduced_circuits_agree_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
