/* Commands that weigh the facets against each other. */
#include "base/share.h"
#include "command/commands.h"
#include "query/listing/pattern.h"

#include <string.h>

/* The table for the flags' kind, with only the rows that match the argument. */
typedef struct {
    Significance table;
    VECTOR(const SignificanceRow *) rows;
    mpz_t count; /* of all plans, if the table has plans */
} Weights;

static bool find_table(Call *call, Weights *weights, Error *error) {
    Significance *table = &weights->table;
    PlanScope scope;
    bool any_plan = true;
    if (!call_scope(call, &scope, error) ||
        !portfolio_significance(call->portfolio, scope, call_kind(call),
                                !call_flag(call, "--no-counts"), call->budget, table, error))
        return false;
    call_set_engine(call);
    if (!table->facet_count &&
        !any_plan_with(call->portfolio, scope, NULL, call->budget, &any_plan, error))
        return false;
    if (table->has_plans) {
        if (!portfolio_count(call->portfolio, scope, call->budget, weights->count, error))
            return false;
        call_set_count(call, weights->count);
    }
    call_set(call, "facet_count", json_size(table->facet_count));
    call_set_any_plan(call, any_plan);
    call_set_kind(call, table->range.kind);
    return true;
}

/* The weights are to be freed whatever the outcome. */
static bool weigh(Call *call, Weights *weights, Error *error) {
    *weights = (Weights){0};
    mpz_init(weights->count);
    Pattern pattern;
    if (!pattern_parse(call->task, call->argument, call_kind(call), &pattern, error))
        return false;
    const bool done = find_table(call, weights, error);
    if (done)
        VECTOR_EACH (row, weights->table.rows)
            if (pattern_matches(&pattern, &weights->table.range, row->atom))
                VECTOR_PUSH(weights->rows, row);
    pattern_free(&pattern);
    return done;
}

static void weights_free(Weights *weights) {
    significance_free(&weights->table);
    VECTOR_FREE(weights->rows);
    mpz_clear(weights->count);
}

/* Says why a result has no rows. */
static void render_no_facets(const json_t *result, Page *page) {
    if (!true_at(result, "any_plan"))
        page_no_plan(page);
    else
        page_line(page, "No %s%s is a facet: there is nothing to choose.",
                  number_at(result, "facet_count") ? "matching " : "", kind_phrase(result).text);
}

/* ---- significance ---- */

typedef enum { BY_SIGNIFICANCE, BY_FORBIDDEN, BY_SHARE, BY_ATOM } RowOrder;

static bool parse_order(const char *name, RowOrder *order, Error *error) {
    static const char *const NAMES[] = {"significance", "forbidden", "share", "atom"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (!name || strcmp(name, NAMES[i]) == 0) {
            *order = (RowOrder)i;
            return true;
        }
    return FAIL(error, ERROR_INPUT, "--sort takes significance, forbidden, share or atom, not '%s'",
                name);
}

static int compare_sizes(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_rows(const void *first, const void *second, void *context) {
    const SignificanceRow *a = *(const SignificanceRow *const *)first;
    const SignificanceRow *b = *(const SignificanceRow *const *)second;
    const RowOrder order = *(const RowOrder *)context;
    const int difference =
        order == BY_SIGNIFICANCE ? compare_sizes(a->facets_if_required, b->facets_if_required)
        : order == BY_FORBIDDEN  ? compare_sizes(a->facets_if_forbidden, b->facets_if_forbidden)
        : order == BY_SHARE      ? mpz_cmp(b->plans, a->plans)
                                 : 0;
    return difference ? difference : compare_sizes(a->atom, b->atom);
}

static json_t *json_row(const Task *task, const Weights *weights, const SignificanceRow *row) {
    json_t *object = json_pack("{so}", "atom", json_atom(task, &weights->table.range, row->atom));
    if (weights->table.has_plans) {
        json_object_set_new(object, "plans", json_count(row->plans));
        json_object_set_new(object, "share", json_real(share_of(row->plans, weights->count)));
    }
    json_object_set_new(object, "facets_if_required", json_size(row->facets_if_required));
    json_object_set_new(object, "facets_if_forbidden", json_size(row->facets_if_forbidden));
    return object;
}

static bool run_significance(Call *call, Error *error) {
    RowOrder order;
    uint64_t most = UINT64_MAX;
    const char *top = call_flag(call, "--top");
    if (!parse_order(call_flag(call, "--sort"), &order, error) ||
        (top && !call_number(top, "--top", 1, UINT32_MAX, &most, error)))
        return false;
    Weights weights;
    bool done = weigh(call, &weights, error);
    order = order == BY_SHARE && !weights.table.has_plans ? BY_ATOM : order;
    if (weights.rows.count)
        sort_with(weights.rows.items, weights.rows.count, sizeof *weights.rows.items, compare_rows,
                  &order);
    json_t *rows = json_array();
    for (size_t i = 0; done && i < weights.rows.count && i < most; i++) {
        json_array_append_new(rows, json_row(call->task, &weights, weights.rows.items[i]));
        done = budget_poll(call->budget, error);
    }
    call_set(call, "rows", rows);
    call_set(call, "more", json_boolean(weights.rows.count > most));
    weights_free(&weights);
    return done;
}

static void add_settled(Table *table, const json_t *row, const char *key, size_t facets) {
    const size_t left = number_at(row, key);
    table_cell(table, "%s", percent_phrase((double)(facets - left) / (double)facets).text);
}

static void render_significance(const json_t *result, Page *page) {
    const json_t *rows = json_object_get(result, "rows");
    const size_t facets = number_at(result, "facet_count");
    const bool counted = json_object_get(result, "count");
    if (!json_array_size(rows)) {
        render_no_facets(result, page);
        return;
    }
    page_line(page, "The part of the %zu facets that each choice settles%s:", facets,
              counted ? ", and the plans that have it" : "");
    Table table = {.columns = counted ? "rrrrl" : "rrl"};
    table_headings(&table, counted ? "require|forbid|plans|share|atom" : "require|forbid|atom");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        add_settled(&table, row, "facets_if_required", facets);
        add_settled(&table, row, "facets_if_forbidden", facets);
        if (counted) {
            table_cell(&table, "%s", count_phrase(string_at(row, "plans")).text);
            table_cell(&table, "%s", percent_phrase(real_at(row, "share")).text);
        }
        table_cell(&table, "%s", string_at(row, "atom"));
    }
    page_table(page, &table);
    if (true_at(result, "more"))
        page_line(page, "There are more rows.");
    if (!counted)
        page_line(page, "The plan counts, which need the circuit, are left out.");
}

static const Flag SIGNIFICANCE_FLAGS[] = {
    FLAG_FACTS,
    FLAG_TIMED,
    {"--sort", "significance|forbidden|share|atom",
     "by significance when required (the default) or when forbidden, by share of plans, or by "
     "name"},
    {"--top", "N", "only the first N rows"},
    {"--no-counts", NULL, "leave the plan counts out, rather than wait for them"},
    {0},
};

const Command SIGNIFICANCE_COMMAND = {
    .name = "significance",
    .usage = "[PATTERN]",
    .summary = "show how much each choice would settle",
    .help = "Where the circuit is out of reach, SAT answers and the plan counts are left out.",
    .example = "significance --timed --sort share",
    .argument = ARGUMENT_QUERY,
    .flags = SIGNIFICANCE_FLAGS,
    .takes = TAKES_QUESTION,
    .simpler = &FACETS_COMMAND,
    .run = run_significance,
    .render = render_significance,
};

/* ---- suggest ---- */

typedef struct {
    const SignificanceRow *row;
    bool forbid;
} Choice;

static size_t facets_left(Choice choice) {
    return choice.forbid ? choice.row->facets_if_forbidden : choice.row->facets_if_required;
}

static json_t *json_choice(const Task *task, const Weights *weights, Choice choice) {
    json_t *atom = json_atom(task, &weights->table.range, choice.row->atom);
    json_t *object =
        json_pack("{sssoso}", "kind", entry_verb(choice.forbid ? ENTRY_FORBID : ENTRY_REQUIRE),
                  "atom", atom, "facet_count", json_size(facets_left(choice)));
    if (weights->table.has_plans) {
        mpz_t plans;
        mpz_init_set(plans, choice.row->plans);
        if (choice.forbid)
            mpz_sub(plans, weights->count, plans);
        json_object_set_new(object, "plans", json_count(plans));
        mpz_clear(plans);
    }
    return object;
}

static Choice most_even(const Weights *weights) {
    Choice best = {0};
    mpz_t gap, least;
    mpz_inits(gap, least, NULL);
    VECTOR_EACH (row, weights->rows) {
        mpz_mul_2exp(gap, (*row)->plans, 1);
        mpz_sub(gap, gap, weights->count);
        if (!best.row || mpz_cmpabs(gap, least) < 0) {
            best.row = *row;
            mpz_set(least, gap);
        }
    }
    mpz_clears(gap, least, NULL);
    return best;
}

/* Ties go to the first atom, so that all engines suggest the same. */
static void set_suggestions(Call *call, const Weights *weights) {
    Choice fewest = {weights->rows.items[0], false}, most = fewest;
    for (size_t i = 0; i < 2 * weights->rows.count; i++) {
        const Choice choice = {weights->rows.items[i / 2], i % 2};
        fewest = facets_left(choice) < facets_left(fewest) ? choice : fewest;
        most = facets_left(choice) > facets_left(most) ? choice : most;
    }
    call_set(call, "settles_most", json_choice(call->task, weights, fewest));
    call_set(call, "keeps_most", json_choice(call->task, weights, most));
    if (weights->table.has_plans)
        call_set(call, "splits_evenly", json_choice(call->task, weights, most_even(weights)));
}

static bool run_suggest(Call *call, Error *error) {
    Weights weights;
    const bool done = weigh(call, &weights, error);
    if (weights.rows.count)
        set_suggestions(call, &weights);
    weights_free(&weights);
    return done;
}

static void render_choice(const json_t *result, const char *key, const char *aim, Page *page) {
    const json_t *choice = json_object_get(result, key);
    if (!choice)
        return;
    page_write(page, TONE_PLAIN, "%-22s", aim);
    page_write(page, TONE_STRONG, "%s %s", string_at(choice, "kind"), string_at(choice, "atom"));
    page_end_line(page);
    page_write(page, TONE_FAINT, "%22sleaves %zu of %zu facets", "",
               number_at(choice, "facet_count"), number_at(result, "facet_count"));
    if (json_object_get(choice, "plans"))
        page_write(page, TONE_FAINT, " and %s of %s", count_phrase(string_at(choice, "plans")).text,
                   plans_phrase(string_at(result, "count")).text);
    page_end_line(page);
}

static void render_suggest(const json_t *result, Page *page) {
    if (!json_object_get(result, "settles_most")) {
        render_no_facets(result, page);
        return;
    }
    render_choice(result, "settles_most", "Settles the most:", page);
    render_choice(result, "keeps_most", "Keeps the most open:", page);
    render_choice(result, "splits_evenly", "Splits most evenly:", page);
    if (!json_object_get(result, "splits_evenly"))
        page_line(page, "The most even split, which needs the circuit, is left out.");
}

const Command SUGGEST_COMMAND = {
    .name = "suggest",
    .usage = "[PATTERN]",
    .summary = "propose a next choice, for each of three aims",
    .help = "It gives the choice that settles the most facets, the one that keeps the most open, "
            "and the one that splits the plans most evenly.",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_QUESTION,
    .simpler = &FACETS_COMMAND,
    .run = run_suggest,
    .render = render_suggest,
};
