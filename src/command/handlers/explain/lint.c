#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/results.h"
#include "command/session.h"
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
/* The kinds of finding that need a problem. */
static const char *const UNCHECKED[] = {
    "unreachable_goal",  "exclusive_goals",      "times_do_not_fit", "simultaneous_only",
    "goal_at_start",     "dead_action",          "idle_action",      "forgotten_delete",
    "unrequired_delete", "forgotten_inequality", "never_true",       "never_read",
    "one_way",           "unused_object",        "unused_type"};

static void add_findings(json_t *array, const Task *task, const Findings *findings,
                         Severity severity) {
    VECTOR_EACH (finding, *findings) {
        if (finding->severity != severity)
            continue;
        json_t *object = json_pack(
            "{ss ss so so so so so*}", "severity", SEVERITIES[severity], "kind", finding->kind,
            "subject", json_text(finding->subject), "message", json_text(finding->message.text),
            "details", json_strings(&finding->details), "chain", json_chain(&finding->chain),
            "advice", finding->advice ? json_text(finding->advice) : NULL);
        set_place(object, finding->message.place);
        if (finding->witness.count) {
            json_object_set_new(object, "plan", json_plan(task, &finding->witness));
            json_object_set_new(object, "schedule", json_schedule(task, &finding->witness));
        }
        json_array_append_new(array, object);
    }
}

static void set_findings(Call *call, const Findings *findings) {
    json_t *array = json_array();
    add_findings(array, call->task, findings, SEVERITY_WARNING);
    add_findings(array, call->task, findings, SEVERITY_NOTE);
    call_set(call, "warnings", json_size(findings_count(findings, SEVERITY_WARNING)));
    call_set(call, "notes", json_size(findings_count(findings, SEVERITY_NOTE)));
    call_set(call, "findings", array);
    if (call_flag(call, "--all"))
        call_set(call, "all", json_true());
}

static void set_lint(Call *call, const Lint *lint) {
    set_findings(call, &lint->findings);
    json_t *actions = json_array();
    bool finished = true;
    const Vocabulary *vocabulary = call->task->vocabulary;
    for (uint32_t i = 0; i < vocabulary->action_count; i++) {
        const ActionUse *action = &lint->actions[i];
        if (vocabulary->actions[i].is_timed)
            continue;
        finished = finished && action->use != USE_UNKNOWN;
        json_array_append_new(
            actions, json_pack("{so si ss}", "action", json_text(vocabulary->actions[i].name),
                               "operators", (int)action->operators, "used", USES[action->use]));
    }
    call_set(call, "actions", actions);
    call_set(call, "finished", json_boolean(finished));
}

static bool run_on_domain(Call *call, Error *error) {
    Findings findings = {0};
    const bool finished = lint_domain(call->session->lifted.model, call->budget, &findings, error);
    set_findings(call, &findings);
    findings_free(&findings);
    json_t *unchecked = json_array();
    for (size_t i = 0; i < COUNT_OF(UNCHECKED); i++)
        json_array_append_new(unchecked, json_string(UNCHECKED[i]));
    call_set(call, "unchecked", unchecked);
    call_set(call, "actions", json_array());
    call_set(call, "finished", json_true());
    return finished;
}

static bool run_on_task(Call *call, Error *error) {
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

static bool run_lint(Call *call, Error *error) {
    const bool strict = call_flag(call, "--strict");
    /* Findings that the deadline cut off would pass for none. */
    if (strict && call_flag(call, "--so-far"))
        return FAIL(error, ERROR_INPUT,
                    "--strict needs all findings, so it cannot go with --so-far");
    if (!(call->space ? run_on_task : run_on_domain)(call, error))
        return false;
    const size_t warnings = number_at(call->result, "warnings");
    return !strict || !warnings ||
           FAIL(error, ERROR_REFUSED, "lint has %zu warning%s", warnings, plural(warnings));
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
    for (size_t i = 0; i < length_at(finding, "details"); i++)
        page_paragraph(page, 2, "%s", string_in(array_at(finding, "details"), i));
    page_schedule_lines(page, 4, finding);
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
    if (length_at(result, "unchecked"))
        page_paragraph(page, 0,
                       "Not checked without a problem: whether goals and actions are within reach, "
                       "forgotten deletes, preconditions, inequalities and initial facts, and "
                       "unused predicates, objects and types.");
    else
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
            "deletes, inequalities and costs that seem forgotten, and levels that one action "
            "counts the other way. In durative actions it finds arrivals at the start and "
            "resources that are taken only at the end. A correct model seldom has a "
            "warning; a note is often meant. It also says which actions all, some or none of the "
            "current plans use. A batch run may give it a domain alone.",
    .flags = (const Flag[]){{"--all", NULL, "show every finding, also where many are of one kind"},
                            {"--strict", NULL, "fail if there is a warning"},
                            EFFORT_FLAG,
                            {0}},
    .takes = TAKES_SO_FAR,
    .generalises = true,
    .takes_domain_alone = true,
    .gives_fixes = true,
    .run = run_lint,
    .render = render_lint,
};
