#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/results.h"
#include "explain/lint/lint.h"
#include "read/bundled.h"
#include "task/vocabulary.h"

#include <string.h>

/* Text folds more findings than this of one kind and severity into the first, unless all are asked
 * for. */
enum { MOST_SHOWN = 5 };

static const char *const SEVERITIES[] = {[SEVERITY_WARNING] = "warning", [SEVERITY_NOTE] = "note"};
static const char *const USES[] = {
    [USE_ALL] = "all", [USE_SOME] = "some", [USE_NONE] = "none", [USE_UNKNOWN] = "unknown"};

static size_t add_findings(json_t *array, const Findings *findings, Severity severity) {
    const size_t before = json_array_size(array);
    VECTOR_EACH (finding, *findings) {
        if (finding->severity != severity)
            continue;
        json_t *object =
            json_pack("{ss ss so so so so*}", "severity", SEVERITIES[severity], "kind",
                      finding->kind, "subject", json_text(finding->subject), "message",
                      json_text(finding->message.text), "chain", json_chain(&finding->chain),
                      "advice", finding->advice ? json_text(finding->advice) : NULL);
        set_place(object, finding->message.place);
        json_array_append_new(array, object);
    }
    return json_array_size(array) - before;
}

static void set_lint(Call *call, const Lint *lint) {
    json_t *findings = json_array(), *actions = json_array();
    call_set(call, "warnings",
             json_size(add_findings(findings, &lint->findings, SEVERITY_WARNING)));
    call_set(call, "notes", json_size(add_findings(findings, &lint->findings, SEVERITY_NOTE)));
    call_set(call, "findings", findings);
    bool finished = true;
    const Vocabulary *vocabulary = call->task->vocabulary;
    for (uint32_t i = 0; i < vocabulary->action_count; i++) {
        const ActionUse *action = &lint->actions[i];
        finished = finished && action->use != USE_UNKNOWN;
        json_array_append_new(
            actions, json_pack("{so si ss}", "action", json_text(vocabulary->actions[i].name),
                               "operators", (int)action->operators, "used", USES[action->use]));
    }
    call_set(call, "actions", actions);
    call_set(call, "finished", json_boolean(finished));
    if (call_flag(call, "--all"))
        call_set(call, "all", json_true());
}

static bool run_lint(Call *call, Error *error) {
    Inquiry inquiry;
    if (!call_inquiry(call, &inquiry, error))
        return false;
    Lint lint;
    const bool finished = lint_run(&inquiry, &lint, error);
    if (finished)
        set_lint(call, &lint);
    lint_free(&lint);
    inquiry_free(&inquiry);
    return finished;
}

/* A bundled model goes by its name, wherever it is installed. */
static const char *shown_path(const char *path) {
    char *folder = bundled_path("");
    const size_t length = folder ? strlen(folder) : 0;
    const bool bundled = length > 0 && strncmp(path, folder, length) == 0;
    free(folder);
    return bundled ? path + length : path;
}

static void page_finding(Page *page, const json_t *finding) {
    const char *severity = string_at(finding, "severity");
    if (*string_at(finding, "file"))
        page_write(page, TONE_STRONG, "%s:%zu:%zu: ", shown_path(string_at(finding, "file")),
                   number_at(finding, "line"), number_at(finding, "column"));
    page_write(page, strcmp(severity, SEVERITIES[SEVERITY_NOTE]) == 0 ? TONE_FAINT : TONE_BAD,
               "%s: ", severity);
    page_line(page, "%s", string_at(finding, "message"));
    page_chain(page, finding);
    if (*string_at(finding, "advice"))
        page_paragraph(page, 2, "%s", string_at(finding, "advice"));
}

/* Adds to the count of the finding's severity and kind, and returns it. */
static size_t tally(json_t *counts, const json_t *finding, size_t more) {
    char *key = text_format("%s %s", string_at(finding, "severity"), string_at(finding, "kind"));
    const size_t count = number_at(counts, key) + more;
    json_object_set_new(counts, key, json_size(count));
    free(key);
    return count;
}

/* Returns the number of findings that it left out. */
static size_t page_findings(Page *page, const json_t *findings, bool all) {
    json_t *totals = json_object(), *seen = json_object();
    for (size_t i = 0; i < json_array_size(findings); i++)
        tally(totals, json_array_get(findings, i), 1);
    size_t hidden = 0;
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        const size_t number = tally(seen, finding, 1), total = tally(totals, finding, 0);
        const bool folded = !all && total > MOST_SHOWN;
        if (!folded || number == 1)
            page_finding(page, finding);
        if (folded && number == 1) {
            page_line(page, "  ... and %zu more %ss of this kind (%s)", total - 1,
                      string_at(finding, "severity"), string_at(finding, "kind"));
            hidden += total - 1;
        }
    }
    json_decref(totals);
    json_decref(seen);
    return hidden;
}

static void page_use(Page *page, const json_t *result, Use use, const char *heading) {
    const json_t *actions = json_object_get(result, "actions");
    json_t *names = json_array();
    for (size_t i = 0; i < json_array_size(actions); i++)
        if (strcmp(string_at(json_array_get(actions, i), "used"), USES[use]) == 0)
            json_array_append(names, json_object_get(json_array_get(actions, i), "action"));
    page_run(page, heading, names);
    json_decref(names);
}

static void render_lint(const json_t *result, Page *page) {
    const size_t hidden =
        page_findings(page, json_object_get(result, "findings"), true_at(result, "all"));
    page_line(page, "Actions");
    page_use(page, result, USE_ALL, "in every plan:");
    page_use(page, result, USE_SOME, "in some plans:");
    page_use(page, result, USE_NONE, "in no plan:");
    page_use(page, result, USE_UNKNOWN, "not finished (see --effort):");
    const size_t warnings = number_at(result, "warnings"), notes = number_at(result, "notes");
    page_write(page, TONE_PLAIN, "%zu warning%s, %zu note%s", warnings, plural(warnings), notes,
               plural(notes));
    if (hidden)
        page_write(page, TONE_PLAIN, "; `lint --all` also shows the %zu left out", hidden);
    page_end_line(page);
}

const Command LINT_COMMAND = {
    .name = "lint",
    .usage = "",
    .summary = "look for mistakes in the model",
    .help = "Reports goals and actions that are out of reach, declarations that serve no purpose, "
            "and deletes and inequalities that seem forgotten. A correct model seldom has a "
            "warning; a note is often meant. It also says which actions all, some or none of the "
            "current plans use.",
    .flags = (const Flag[]){{"--all", NULL, "show every finding, also where many are of one kind"},
                            EFFORT_FLAG,
                            {0}},
    .takes = TAKES_SO_FAR,
    .generalises = true,
    .run = run_lint,
    .render = render_lint,
};
