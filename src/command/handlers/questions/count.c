/* Commands that count plans. */
#include "base/share.h"
#include "command/commands.h"
#include "command/handlers/questions/variety.h"
#include "command/so_far.h"
#include "query/listing/pattern.h"

#include <float.h>
#include <string.h>

enum { WIDE_BAR = 30, NARROW_BAR = 12 };

/* ---- count ---- */

bool count_plans(Call *call, const char *text, mpz_t count, Error *error) {
    PlanScope scope;
    return call_parse_query(call, text, error) && call_scope(call, &scope, error) &&
           call_count(call, call_narrow(call, scope), count, error);
}

static bool run_count(Call *call, Error *error) {
    PlanScope scope;
    bool exact;
    if (!call_parse_query(call, call->argument, error) ||
        !call_scope_so_far(call, &scope, &exact, error))
        return false;
    /* Plans within a longer horizon prove nothing. */
    call->outcome->unfinished = !exact;
    mpz_t count;
    mpz_init(count);
    const bool done =
        !exact ||
        call_accept_part(call, call_count(call, call_narrow(call, scope), count, error), error);
    if (call->so_far)
        call_set(call, "at_least", json_count(count));
    if (!call->outcome->unfinished)
        call_set_count(call, count);
    mpz_clear(count);
    return done;
}

static void render_least_count(const json_t *result, Page *page) {
    const char *at_least = string_at(result, "at_least");
    if (strcmp(at_least, "0") == 0) {
        page_write(page, TONE_PLAIN, "No plan is counted yet");
    } else {
        page_write(page, TONE_STRONG, "At least %s", figure_at_least(at_least).text);
        page_write(page, TONE_PLAIN, " plan%s", count_plural(at_least));
    }
    page_line(page, ": the count is not finished.");
    render_open_horizon(result, page);
}

static void render_count(const json_t *result, Page *page) {
    if (is_unfinished(result)) {
        render_least_count(result, page);
        return;
    }
    const char *count = string_at(result, "count");
    const Phrase rounded = count_phrase(count);
    page_write(page, TONE_STRONG, "%s", count);
    page_write(page, TONE_PLAIN, " %splan%s", variety_phrase(result).text, count_plural(count));
    if (strcmp(rounded.text, count) != 0)
        page_write(page, TONE_FAINT, " (about %s)", rounded.text);
    if (strcmp(count, "0") == 0 && !json_object_get(result, "query") &&
        !json_object_get(result, "variety"))
        page_write(page, TONE_PLAIN, ". `why` explains.");
    page_end_line(page);
}

const Command COUNT_COMMAND = {
    .name = "count",
    .usage = "[QUERY]",
    .summary = "count the plans, exactly",
    .example = "count\ncount length <= 3",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_LISTING,
    .answers_in_part = true,
    .run = run_count,
    .render = render_count,
};

/* ---- lengths ---- */

static bool run_lengths(Call *call, Error *error) {
    PlanSet *set;
    uint32_t horizon;
    if (!call_plans(call, &set, error))
        return false;
    space_known_horizon(call->space, &horizon);
    mpz_t *by_length = NEW_ARRAY(mpz_t, (size_t)horizon + 1), total;
    mpz_init(total);
    for (uint32_t length = 0; length <= horizon; length++)
        mpz_init(by_length[length]);
    const bool done = planset_lengths(set, call->budget, by_length, error);
    json_t *lengths = json_object();
    for (uint32_t length = 0; length <= horizon; length++) {
        if (mpz_sgn(by_length[length]))
            json_object_set_new(lengths, phrase("%u", length).text, json_count(by_length[length]));
        mpz_add(total, total, by_length[length]);
        mpz_clear(by_length[length]);
    }
    call_set(call, "lengths", lengths);
    call_set_count(call, total);
    mpz_clear(total);
    free(by_length);
    planset_free(set);
    return done;
}

void page_histogram(Page *page, const json_t *result, const char *key, const char *headings) {
    json_t *bars = json_object_get(result, key), *value;
    if (!json_object_size(bars)) {
        page_no_plan(page);
        return;
    }
    Table table = {.columns = "rrrl"};
    table_headings(&table, headings);
    const char *label;
    json_object_foreach (bars, label, value) {
        const double share = figure_share(json_string_value(value), string_at(result, "count"));
        table_cell(&table, "%s", label);
        table_cell(&table, "%s", count_phrase(json_string_value(value)).text);
        table_cell(&table, "%s", percent_phrase(share).text);
        table_cell(&table, "%s", bar_phrase(page, share, WIDE_BAR).text);
    }
    page_table(page, &table);
}

static void render_lengths(const json_t *result, Page *page) {
    page_histogram(page, result, "lengths", "steps|plans|share|");
}

const Command LENGTHS_COMMAND = {
    .name = "lengths",
    .summary = "count the plans of each length",
    .takes = TAKES_LISTING,
    .simpler = &COUNT_COMMAND,
    .run = run_lengths,
    .render = render_lengths,
};

/* ---- probability ---- */

bool find_probability(Call *call, const char *text, mpq_t probability, Error *error) {
    mpz_ptr part = mpq_numref(probability), whole = mpq_denref(probability);
    if (!count_plans(call, text, part, error) || !count_plans(call, "", whole, error))
        return false;
    call_set(call, "plans", json_count(part));
    call_set_count(call, whole);
    call_set(call, "share", json_real(share_of(part, whole)));
    if (!mpz_sgn(whole))
        mpz_set_ui(whole, 1);
    mpq_canonicalize(probability);
    return true;
}

json_t *json_fraction(const mpq_t fraction) {
    char *digits;
    gmp_asprintf(&digits, "%Zd/%Zd", mpq_numref(fraction), mpq_denref(fraction));
    json_t *text = json_string(digits);
    free(digits);
    return text;
}

static bool run_probability(Call *call, Error *error) {
    mpq_t probability;
    mpq_init(probability);
    const bool done = find_probability(call, call->argument, probability, error);
    if (done)
        call_set(call, "probability", json_fraction(probability));
    mpq_clear(probability);
    return done;
}

static void render_probability(const json_t *result, Page *page) {
    const double share = real_at(result, "share");
    page_write(page, TONE_STRONG, "%s", string_at(result, "probability"));
    if (share > 0.9999 && share < 1)
        page_write(page, TONE_PLAIN, " > 0.9999");
    else if (share > 0 && share <= DBL_MIN)
        page_write(page, TONE_PLAIN, " < 1e-307");
    else
        page_write(page, TONE_PLAIN, " = %.4g", share);
    page_line(page, " (%s of %s)", count_phrase(string_at(result, "plans")).text,
              plans_phrase(string_at(result, "count")).text);
}

const Command PROBABILITY_COMMAND = {
    .name = "probability",
    .usage = "QUERY",
    .summary = "give the exact share of plans that satisfy the query",
    .example = "probability (get-ready)",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_QUESTION,
    .simpler = &COUNT_COMMAND,
    .run = run_probability,
    .render = render_probability,
};

/* ---- shares ---- */

static json_t *share_row(const Task *task, const Shares *shares, AtomIndex atom, mpz_t plans) {
    const AtomRange *range = &shares->range;
    shares_plans(shares, atom, plans);
    json_t *row = json_pack("{sososf}", "atom", json_atom(task, range, atom), "plans",
                            json_count(plans), "share", shares_fraction(shares, atom));
    if (range->kind.timed) {
        const uint32_t id = atom_id(range, atom);
        const AtomName *name = range->kind.facts ? &task->facts[id] : &task->operators[id].name;
        json_object_set_new(row, "name", json_text(name->text));
        json_object_set_new(row, "step", json_size(atom_step(range, atom)));
    }
    return row;
}

static bool set_shares(Call *call, PlanSet *set, const Pattern *pattern, Error *error) {
    Shares shares;
    if (!planset_shares(set, call_kind(call), call->budget, &shares, error))
        return false;
    mpz_t plans;
    mpz_init(plans);
    bool done = planset_count(set, call->budget, plans, error);
    call_set_count(call, plans);
    json_t *rows = json_array();
    for (AtomIndex atom = 0; done && atom < shares.range.count; atom++) {
        if (pattern_matches(pattern, &shares.range, atom) && shares_fraction(&shares, atom) > 0 &&
            atom_is_listed(call->task, &shares.range, atom))
            json_array_append_new(rows, share_row(call->task, &shares, atom, plans));
        done = budget_poll(call->budget, error);
    }
    call_set(call, "rows", rows);
    call_set_kind(call, shares.range.kind);
    mpz_clear(plans);
    shares_free(&shares);
    return done;
}

static bool run_shares(Call *call, Error *error) {
    Pattern pattern;
    if (!pattern_parse(call->task, call->argument, call_kind(call), &pattern, error))
        return false;
    PlanSet *set;
    const bool done = call_plans(call, &set, error) && set_shares(call, set, &pattern, error);
    planset_free(set);
    pattern_free(&pattern);
    return done;
}

static void render_shares(const json_t *result, Page *page) {
    const json_t *rows = json_object_get(result, "rows");
    if (strcmp(string_at(result, "count"), "0") == 0) {
        page_no_plan(page);
        return;
    }
    if (!json_array_size(rows)) {
        page_line(page, "No such %s is in a plan.", kind_phrase(result).text);
        return;
    }
    page_line(page, "Of %s:", plans_phrase(string_at(result, "count")).text);
    Table table = {.columns = "rrll"};
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        table_cell(&table, "%s", count_phrase(string_at(row, "plans")).text);
        table_cell(&table, "%s", percent_phrase(real_at(row, "share")).text);
        table_cell(&table, "%s", bar_phrase(page, real_at(row, "share"), NARROW_BAR).text);
        table_cell(&table, "%s", string_at(row, "atom"));
    }
    page_table(page, &table);
}

const Command SHARES_COMMAND = {
    .name = "shares",
    .usage = "[PATTERN]",
    .summary = "give each operator's or fact's share of the plans",
    .help = "It has a row for everything that is in some plan, landmarks included.",
    .example = "shares --timed",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_LISTING,
    .simpler = &BRAVE_COMMAND,
    .run = run_shares,
    .render = render_shares,
};
