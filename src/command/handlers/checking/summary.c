/* What matters most about a task, as far as a bounded effort settles it. */
#include "command/handlers/checking/summary.h"

#include "command/handlers/checking/commands.h"
#include "command/handlers/explain/results.h"
#include "command/handlers/task/solvability.h"
#include "command/so_far.h"
#include "explain/lint/lint.h"

#include <string.h>

static bool has_key(const Call *call, const char *key) {
    return json_object_get(call->result, key);
}

/* Each of these sets the keys that it proves. */

static bool settle_by(KeyProver *prove, Call *call, Inquiry *inquiry, Budget *budget,
                      Error *error) {
    if (!prove(call, inquiry_route(inquiry), budget, call->result, error))
        return false;
    if (json_is_false(json_object_get(call->result, "solvable"))) {
        call_set(call, "count", json_string("0"));
        call->generalises = true;
    }
    return true;
}

static bool settle_warnings(Call *call, Inquiry *inquiry, Budget *budget, Error *error) {
    Inquiry brief = inquiry_new(inquiry->space, budget, 0);
    Lint lint;
    const bool finished = lint_run(&brief, &lint, error);
    if (finished)
        call_set(call, "warnings", json_size(findings_count(&lint.findings, SEVERITY_WARNING)));
    lint_free(&lint);
    inquiry_free(&brief);
    return finished;
}

static bool settle_count(Call *call, Inquiry *inquiry, Budget *budget, Error *error) {
    PlanScope scope;
    if (!space_scope(inquiry->space, budget, &scope, error)) {
        /* Free loops leave a cost bound without a horizon, and so only this key without a value. */
        if (error->kind == ERROR_INPUT)
            error->kind = ERROR_SIZE;
        return false;
    }
    call_set(call, "horizon", json_size(scope.horizon));
    mpz_t count;
    mpz_init(count);
    const bool counted = portfolio_count(call->portfolio, scope, budget, count, error);
    if (counted)
        call_set_count(call, count);
    mpz_clear(count);
    return counted;
}

/* In the order of the work. Each has a share of the effort that is left. */
static const struct {
    const char *key;
    double share;
    KeyProver *prove; /* or else */
    bool (*settle)(Call *call, Inquiry *inquiry, Budget *budget, Error *error);
} PARTS[] = {{"solvable", 0.6, prove_solvable, NULL},
             {"warnings", 0.5, NULL, settle_warnings},
             {"shortest", 0.6, prove_shortest, NULL},
             {"cheapest", 0.5, prove_cheapest, NULL},
             {"count", 1, NULL, settle_count}};

static bool run_summary(Call *call, Error *error) {
    Inquiry inquiry;
    if (!call_inquiry(call, &inquiry, error))
        return false;
    bool going = true, finished = true;
    for (size_t i = 0; going && i < COUNT_OF(PARTS); i++) {
        if (has_key(call, PARTS[i].key))
            continue;
        Budget attempt;
        attempt_begin(&inquiry, PARTS[i].share, &attempt);
        const bool settled = PARTS[i].prove
                                 ? settle_by(PARTS[i].prove, call, &inquiry, &attempt, error)
                                 : PARTS[i].settle(call, &inquiry, &attempt, error);
        if (error->kind == ERROR_MEMORY) {
            portfolio_shed(call->portfolio);
            mem_recover();
        }
        going = attempt_end(&inquiry, &attempt, settled, error);
    }
    inquiry_free(&inquiry);
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        finished &= has_key(call, PARTS[i].key);
    call_set(call, "finished", json_boolean(finished));
    return going || error_stopped_short(error);
}

/* ---- As text ---- */

static const struct {
    const char *key, *heading;
} COLUMNS[] = {{"solvable", "solvable"}, {"shortest", "shortest"}, {"cheapest", "cheapest"},
               {"horizon", "horizon"},   {"count", "plans"},       {"warnings", "warnings"}};

static const char UNSETTLED[] = "? is not settled within the effort (see --effort) or the limits.";

static Phrase cell_phrase(const json_t *result, const char *key) {
    const json_t *value = json_object_get(result, key);
    if (json_is_boolean(value))
        return phrase("%s", json_is_true(value) ? "yes" : "no");
    if (json_is_integer(value))
        return phrase("%zu", number_at(result, key));
    if (json_is_string(value))
        return strcmp(key, "count") == 0 ? count_phrase(json_string_value(value))
                                         : phrase("%s", json_string_value(value));
    const bool has_none =
        json_is_false(json_object_get(result, "solvable")) && strcmp(key, "warnings") != 0;
    return phrase("%s", has_none ? "-" : "?");
}

static void render_summary(const json_t *result, Page *page) {
    for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
        page_write(page, TONE_FAINT, "%s%s ", i ? ", " : "", COLUMNS[i].heading);
        page_write(page, TONE_PLAIN, "%s", cell_phrase(result, COLUMNS[i].key).text);
    }
    page_end_line(page);
    if (is_unfinished(result))
        page_line(page, "%s", UNSETTLED);
}

void page_summaries(Page *page, const json_t *rows) {
    Table table = {.columns = "llrrrrrl", .headed = true};
    table_cell(&table, "problem");
    for (size_t i = 0; i <= COUNT_OF(COLUMNS); i++)
        table_cell(&table, "%s", i < COUNT_OF(COLUMNS) ? COLUMNS[i].heading : "");
    bool unsettled = false;
    const char *caveat = "";
    for (size_t r = 0; r < json_array_size(rows); r++) {
        const json_t *row = json_array_get(rows, r);
        table_cell(&table, "%s", string_at(row, "problem"));
        for (size_t i = 0; i < COUNT_OF(COLUMNS); i++)
            table_cell(&table, "%s",
                       true_at(row, "ok") ? cell_phrase(row, COLUMNS[i].key).text : "");
        table_cell(&table, "%s", string_at(row, "failure"));
        unsettled |= is_unfinished(row);
        caveat = *caveat ? caveat : string_at(row, "caveat");
    }
    page_table(page, &table);
    if (unsettled)
        page_line(page, "%s", UNSETTLED);
    if (*caveat)
        page_line(page, "%s", caveat);
}

const Command SUMMARY_COMMAND = {
    .name = "summary",
    .usage = "",
    .summary = "say in one line what matters most about the task",
    .help =
        "Whether it has a plan, the shortest length and the cheapest cost, all under the route "
        "and at any length; the number of current plans; and how many warnings `lint` has. What "
        "is not settled within the effort is left open. Over several problems it makes a table.",
    .example = "summary",
    .flags = (const Flag[]){EFFORT_FLAG, {0}},
    .run = run_summary,
    .render = render_summary,
};
