#include "command/handlers/explain/repair.h"

#include "base/system/file.h"
#include "command/handlers/explain/apply.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/explain/proposal_diff.h"
#include "command/handlers/explain/results.h"
#include "command/session.h"
#include "explain/plans/replay.h"
#include "explain/repair/find.h"
#include "task/time/event.h"

#include <math.h>

enum { DEFAULT_REPAIRS = 3, MOST_REPAIRS = 100, MOST_STEPS_SHOWN = 12, REPAIR_INDENT = 3 };

static const struct {
    const char *flag;
    Expectation expectation;
} PLAN_FLAGS[] = {{"--accept", EXPECT_VALID},
                  {"--allow", EXPECT_APPLICABLE},
                  {"--reject", EXPECT_INVALID},
                  {"--disallow", EXPECT_INAPPLICABLE}};

/* ---- Proposals as data ---- */

static void add_edit(json_t *edits, const Model *model, const Edit *edit, bool added) {
    const LiftedLiteral *literal = added ? &edit->added : &edit->removed;
    char *text = edit_text(model, edit, added);
    if (!text)
        return;
    json_t *object = json_pack(
        "{ss ss so* so}", "change", added ? "add" : "remove", "part", edit_part_name(edit->part),
        "action", edit->action == NO_ID ? NULL : json_text(model->actions.items[edit->action].name),
        "literal", json_text(text));
    if ((literal->atom && literal_is_nested(literal)) ||
        (edit->part == EDIT_EFFECT && literal->effect > 0))
        json_object_set_new(object, "nested", json_true());
    if (edit->move) {
        json_object_set_new(object, "change", json_string("move"));
        json_object_set_new(object, "from", json_string(TIMING_NAMES[edit->removed.timing]));
        json_object_set_new(object, "to", json_string(TIMING_NAMES[edit->move->to]));
    } else if (literal->timing) {
        json_object_set_new(object, "timing", json_string(TIMING_NAMES[literal->timing]));
    }
    json_array_append_new(edits, object);
    free(text);
}

static json_t *json_edits(const Model *model, EditSet set) {
    json_t *edits = json_array();
    for (size_t i = 0; i < set.count; i++) {
        add_edit(edits, model, set.items[i], false);
        add_edit(edits, model, set.items[i], true);
    }
    return edits;
}

static Proposal proposal_of(const Model *model, const Repair *repair) {
    Proposal proposal = {.summary = edits_text(model, repair->edits)};
    for (size_t i = 0; i < model->sources.count; i++) {
        const Source *source = model->sources.items[i];
        FileChange file = {.path = path_absolute(source->path)};
        text_append_bytes(&file.before, source->bytes.items, source->bytes.count);
        text_append_bytes(&file.after, repair->patch.bytes[i].items, repair->patch.bytes[i].count);
        VECTOR_PUSH(proposal.files, file);
    }
    return proposal;
}

json_t *offer_repairs(Call *call, const Repairs *repairs, size_t count) {
    const Model *model = space_loaded(call->space)->model;
    proposals_withdraw(&call->session->proposals);
    json_t *array = json_array();
    for (const Repair *repair = repairs->best.items; count-- > 0; repair++) {
        const Proposal proposal = proposal_of(model, repair);
        char *reason = repair_reason(repair);
        json_t *object = json_pack(
            "{so so sf so so}", "summary", json_text(proposal.summary), "reason", json_text(reason),
            "plausibility", round(repair->plausibility * 4) / 4, "edits",
            json_edits(model, repair->edits), "plan", json_strings(&repair->plan));
        free(reason);
        set_diff(object, model, &proposal);
        set_place(object, repair->patch.place);
        json_array_append_new(array, object);
        VECTOR_PUSH(call->session->proposals.offered, proposal);
    }
    return array;
}

/* ---- The command ---- */

/* A value is the name of a plan file or, if it starts with a bracket, the steps themselves. */
static bool read_demands(const Call *call, Demands *demands, Error *error) {
    for (size_t i = 0; i < COUNT_OF(PLAN_FLAGS); i++)
        for (const char *at = call_flag(call, PLAN_FLAGS[i].flag); at && *at;) {
            char *value = mem_strndup(at, strcspn(at, "\n"));
            at += strlen(value);
            at += *at == '\n';
            GivenPlan plan = {.expectation = PLAN_FLAGS[i].expectation};
            const bool read =
                call_read_plan(call->task, PLAN_FLAGS[i].flag, value, &plan.file, error);
            /* First steps that are written in place are those of `step`: starts stay running. */
            plan.file.lists_events |=
                read && task_has_events(call->task) && !expectation_reads_goal(plan.expectation) &&
                !plan.file.is_timed && strcmp(plan.file.source->path, PLAN_FLAGS[i].flag) == 0;
            free(value);
            if (!read)
                return false;
            VECTOR_PUSH(demands->plans, plan);
        }
    return true;
}

static const char *sum_up(const Demands *demands, const Repairs *repairs) {
    const bool plans = demands->plans.count > 0;
    if (!repairs->needed)
        return plans ? "Each plan is already valid or not as asked, so nothing is proposed."
                     : "The task has a plan. Say what is wrong with `repair --accept PLAN` or "
                       "`repair --reject PLAN`.";
    if (repairs->best.count == 0)
        return repairs->finished ? "No small change does what is asked." : "No repair was found.";
    if (!repairs->surely_needed)
        return "No plan was found, though there may be one. With each of these changes there is:";
    return plans ? "With each of these changes, the model does what is asked:"
                 : "The task has no plan. With each of these changes it has one:";
}

/* Tells of a plan whose steps can all be taken, and that is still not valid: one to reject, or one
 * to accept that breaks only trajectory constraints. */
static bool note_unmet_end(Inquiry *inquiry, const GivenPlan *plan, json_t *broken, Text *summary,
                           Error *error) {
    Replay replay = {0};
    if (expectation_reads_goal(plan->expectation) &&
        !replay_file(inquiry, &plan->file, &replay, error))
        return false;
    if (plan->expectation == EXPECT_INVALID && !replay.failed_step && replay.missing.count)
        text_printf(
            summary,
            "The steps of %s are no plan, but only because %s is not met: each of them can be "
            "taken. To forbid that, use --disallow in place of --reject. ",
            plan->file.source->path, replay.missing.items[0].text);
    bool only_constraints = plan->expectation == EXPECT_VALID && !replay.failed_step;
    VECTOR_EACH (item, replay.missing)
        only_constraints = only_constraints && item->is_constraint;
    for (size_t i = 0; only_constraints && i < replay.missing.count; i++) {
        char *sentence = missing_sentence(inquiry->task, &replay.missing.items[i]);
        text_printf(summary, "The plan of %s reaches the goal, but %s. ", plan->file.source->path,
                    sentence);
        json_array_append_new(broken, json_text(replay.missing.items[i].text));
        free(sentence);
    }
    replay_free(&replay);
    return true;
}

static bool set_summary(Call *call, Inquiry *inquiry, const Demands *demands,
                        const Repairs *repairs, Error *error) {
    json_t *broken = json_array();
    Text summary = {0};
    bool done = true;
    VECTOR_EACH (plan, demands->plans)
        done = done && note_unmet_end(inquiry, plan, broken, &summary, error);
    if (json_array_size(broken)) {
        text_append(&summary, "`repair` leaves constraints as they are. ");
        call_set(call, "broken_constraints", json_incref(broken));
    }
    json_decref(broken);
    text_append(&summary, sum_up(demands, repairs));
    call_set(call, "summary", json_taken(&summary));
    return done;
}

static bool propose(Call *call, Error *error) {
    uint64_t count = DEFAULT_REPAIRS;
    Inquiry inquiry;
    if ((*call->argument &&
         !call_number(call->argument, "the number of proposals", 1, MOST_REPAIRS, &count, error)) ||
        !call_inquiry(call, &inquiry, error))
        return false;
    if (!inquiry.model)
        return FAIL(error, ERROR_INPUT,
                    "repair changes the model as it was written, which a .sas file does not have; "
                    "open the PDDL files");
    Demands demands = {0};
    Repairs repairs = {0};
    const bool done = read_demands(call, &demands, error) &&
                      repairs_find(&inquiry, &demands, SEEK_REPAIRS, count, &repairs, error) &&
                      set_summary(call, &inquiry, &demands, &repairs, error);
    if (done) {
        call_set(call, "repairs", offer_repairs(call, &repairs, repairs.best.count));
        call_set(call, "needed", json_boolean(repairs.needed));
        call_set(call, "finished", json_boolean(repairs.finished));
        call_set(call, "tried", json_size(repairs.tried));
    }
    repairs_free(&repairs);
    VECTOR_EACH (plan, demands.plans)
        plan_file_free(&plan->file);
    VECTOR_FREE(demands.plans);
    inquiry_free(&inquiry);
    return done;
}

static bool run_repair(Call *call, Error *error) {
    const char *apply = call_flag(call, "--apply"), *undo = call_flag(call, "--undo");
    if (!apply && !undo)
        return propose(call, error);
    bool alone = !*call->argument && !(apply && undo);
    for (size_t i = 0; i < COUNT_OF(PLAN_FLAGS); i++)
        alone = alone && !call_flag(call, PLAN_FLAGS[i].flag);
    if (!alone)
        return FAIL(error, ERROR_INPUT, "%s goes alone, after a `repair` that made proposals",
                    apply ? "--apply K" : "--undo");
    return apply ? run_repair_apply(call, apply, error) : run_repair_undo(call, error);
}

/* ---- Text ---- */

void page_repair(Page *page, const json_t *repair) {
    page_paragraph(page, REPAIR_INDENT, "%s", string_at(repair, "reason"));
    page_diff(page, REPAIR_INDENT, repair);
    const json_t *plan = json_object_get(repair, "plan");
    const size_t length = json_array_size(plan);
    Text steps = {0};
    for (size_t i = 0; i < length && i < MOST_STEPS_SHOWN; i++)
        text_printf(&steps, "%s %s", i ? "" : ":", json_string_value(json_array_get(plan, i)));
    page_paragraph(page, REPAIR_INDENT, "Then there is a plan of %zu step%s%s%s", length,
                   plural(length), text_string(&steps), length > MOST_STEPS_SHOWN ? " ..." : "");
    text_free(&steps);
}

static void render_repair(const json_t *result, Page *page) {
    if (json_object_get(result, "files"))
        render_repair_written(result, page);
    const json_t *repairs = json_object_get(result, "repairs");
    if (!repairs)
        return;
    page_paragraph(page, 0, "%s", string_at(result, "summary"));
    for (size_t i = 0; i < json_array_size(repairs); i++) {
        page_end_line(page);
        page_write(page, TONE_STRONG, "%zu. ", i + 1);
        page_hanging(page, REPAIR_INDENT, string_at(json_array_get(repairs, i), "summary"));
        page_repair(page, json_array_get(repairs, i));
    }
    if (json_array_size(repairs) > 0) {
        page_end_line(page);
        page_line(page, "`repair --apply K` makes change K in the file.");
    }
    if (!true_at(result, "finished"))
        page_paragraph(page, 0,
                       "Not finished: some changes were not tried, or not decided. "
                       "`repair --effort SECONDS` may get further.");
}

const Command REPAIR_COMMAND = {
    .name = "repair",
    .usage = "[N]",
    .summary = "propose small changes that mend the model, and apply one",
    .help = "Gives up to N changes (default 3), the most plausible first, each as a diff of your "
            "file. With each the task has a plan, and every given plan is valid or invalid as "
            "asked; that is checked on the changed text. A PLAN is a plan file, or its steps in "
            "quotes, and each of these flags may be repeated.",
    .example = "repair\nrepair --reject \"(wake-up) (go-to-aaai) (give-talk)\"",
    .argument = ARGUMENT_OTHER,
    .flags = (const Flag[]){{"--accept", "PLAN...", "this plan should work"},
                            {"--reject", "PLAN...", "this plan should not be possible"},
                            {"--allow", "PLAN...", "these first steps should be possible"},
                            {"--disallow", "PLAN...", "these first steps should not be possible"},
                            {"--apply", "K", "write proposal K of the last answer, and reload"},
                            {"--undo", NULL, "take back the last one that was applied"},
                            EFFORT_FLAG,
                            {0}},
    .rewriting_flags = "--apply|--undo",
    .generalises = true,
    .gives_fixes = true,
    .run = run_repair,
    .render = render_repair,
};
