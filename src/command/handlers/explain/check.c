#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/results.h"
#include "command/inspect.h"
#include "explain/plans/replay.h"
#include "explain/why/conflict.h"
#include "task/time/event.h"

static void set_missing(Call *call, const Replay *replay) {
    json_t *missing = json_array(), *causes = json_array(), *broken = json_array();
    VECTOR_EACH (item, replay->missing) {
        char *sentence = missing_sentence(call->task, item);
        json_array_append_new(item->is_constraint ? broken : missing, json_text(item->text));
        json_array_append_new(
            causes,
            json_pack("{so so so* so}", "atom", json_text(item->text), "step",
                      item->step ? json_integer(item->step) : json_null(), "operator",
                      item->step ? json_text(call->task->operators[item->by].name.text) : NULL,
                      "text", json_text(sentence)));
        free(sentence);
    }
    call_set(call, "missing", missing);
    call_set(call, "causes", causes);
    if (call->task->constraint_count)
        call_set(call, "broken_constraints", json_incref(broken));
    json_decref(broken);
    if (task_own_fluent_count(call->task)) {
        json_t *state = inspect_state(call->task, &replay->plan);
        call_set(call, "values", json_incref(json_object_get(state, "values")));
        json_decref(state);
    }
}

static void set_failure(Call *call, const PlanFile *file, const Replay *replay) {
    call_set(call, "failed_step",
             replay->failed_step ? json_integer(replay->failed_step) : json_null());
    if (replay->failed_step) {
        const PlanStep *step = &file->steps.items[replay->failed_step - 1];
        call_set(call, "failed_operator", json_text(step->text));
        set_place(call->result, step->place);
    }
    set_missing(call, replay);
}

static void set_idle_steps(Call *call, const Replay *replay) {
    json_t *idle = json_array();
    for (size_t i = 0; i < replay->plan.count; i++)
        if (operator_is_dropped(call->task, replay->plan.items[i]))
            json_array_append_new(idle, json_size(i + 1));
    call_set(call, "idle_steps", idle);
}

static json_t *json_event(const PlanFile *file, PlanEvent event) {
    const char *text = file->steps.items[event.step - 1].text;
    return json_pack("{sososb}", "step", json_size(event.step), "operator", json_text(text), "end",
                     event.is_end);
}

static void set_interference(Call *call, const PlanFile *file, const Interference *found) {
    if (found->atom)
        call_set(call, "interference",
                 json_pack("{sososo}", "first", json_event(file, found->first), "second",
                           json_event(file, found->second), "atom", json_text(found->atom)));
}

static bool fail_at_step(const PlanFile *file, const Replay *replay, Error *error) {
    Text place = {0};
    place_write(file->steps.items[replay->failed_step - 1].place, &place);
    error_set(error, ERROR_REFUSED, "%s: the plan fails at step %u", text_string(&place),
              replay->failed_step);
    text_free(&place);
    return false;
}

/* NULL if there is no bound, or if it is not yet known. */
static const Query *cost_bound_query(const Call *call) {
    const CostBound *bound = space_known_cost_bound(call->space);
    return bound ? bound->query : NULL;
}

/* How a valid plan stands to the horizon and the route. */
static bool set_membership(Call *call, Inquiry *inquiry, const Replay *replay, Error *error) {
    const Plan *plan = &replay->plan;
    call_set(call, "cost", json_cost(call->task, replay->cost));
    json_t *violated = json_array();
    VECTOR_EACH (entry, *space_route(call->space))
        if (!query_holds_at_cost(call->task, entry->query, plan, replay->cost))
            json_array_append_new(violated, json_text(entry->query->text));
    call_set(call, "within_route", json_boolean(json_array_size(violated) == 0));
    call_set(call, "violated", violated);
    PlanScope scope;
    bool known;
    if (!inquiry_try_scope(inquiry, &scope, &known, error))
        return false;
    if (known) {
        call_set(call, "horizon", json_integer(scope.horizon));
        call_set(call, "within_horizon", json_boolean(plan->count <= scope.horizon));
    }
    if (cost_bound_query(call))
        call_set(call, "within_max_cost",
                 json_boolean(
                     query_holds_at_cost(call->task, cost_bound_query(call), plan, replay->cost)));
    return true;
}

static bool judge(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                  Error *error) {
    const bool valid = replay_valid(replay);
    call_set(call, "valid", json_boolean(valid));
    call_set(call, "length", json_size(file->steps.count));
    set_failure(call, file, replay);
    set_idle_steps(call, replay);
    if (valid)
        return set_membership(call, inquiry, replay, error);
    if (inquiry->model)
        call_set(call, "repairable", json_text(call->argument));
    if (replay->failed_step)
        return fail_at_step(file, replay, error);
    return FAIL(error, ERROR_REFUSED, "%s: the plan %s", file->source->path,
                replay->missing.items[0].is_constraint ? "breaks a trajectory constraint"
                                                       : "does not reach the goal");
}

static bool take_prefix(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                        Error *error) {
    if (replay->failed_step) {
        set_failure(call, file, replay);
        return fail_at_step(file, replay, error);
    }
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return false;
    Entries steps = {0};
    Queries queries = {0};
    if (cost_bound_query(call))
        VECTOR_PUSH(queries, cost_bound_query(call));
    VECTOR_EACH (entry, *space_route(call->space))
        if (entry->kind != ENTRY_STEP)
            VECTOR_PUSH(queries, entry->query);
    Plan prefix = {0};
    VECTOR_EACH (id, replay->plan) {
        if (operator_is_dropped(call->task, *id))
            continue;
        VECTOR_PUSH(prefix, *id);
        VECTOR_PUSH(steps, entry_step(call->task, *id, (uint32_t)prefix.count));
        VECTOR_PUSH(queries, VECTOR_LAST(steps).query);
    }
    scope.constraints = (Constraints){queries.items, queries.count};
    bool exists = true;
    const bool taken = (steps.count == 0 || any_plan_with(inquiry->portfolio, scope, NULL,
                                                          call->budget, &exists, error)) &&
                       (exists || refuse_prefix(call, &steps, error));
    VECTOR_FREE(queries);
    entries_free(&steps);
    if (taken) {
        space_set_prefix(call->space, &prefix);
        set_idle_steps(call, replay);
        call_set_route(call);
    }
    VECTOR_FREE(prefix);
    return taken;
}

typedef bool ReplayUser(Call *call, Inquiry *inquiry, const PlanFile *file, const Replay *replay,
                        Error *error);

/* Says which part of the file was read, unless it was all of it. */
static void set_origin(Call *call, const PlanFile *file) {
    if (!file->steps.count || (file->count == 1 && !file->amid_other_text))
        return;
    uint32_t first = UINT32_MAX, last = 0;
    VECTOR_EACH (step, file->steps) {
        const uint32_t line = place_line(step->place);
        first = line < first ? line : first;
        last = line > last ? line : last;
    }
    call_set(call, "taken",
             json_pack("{sosososo}", "plan", json_size(file->number), "plans",
                       json_size(file->count), "first_line", json_size(first), "last_line",
                       json_size(last)));
}

static bool with_replay(Call *call, ReplayUser *use, Error *error) {
    const char *which = call_flag(call, "--plan");
    uint64_t number = 0;
    Inquiry inquiry;
    if ((which && !call_number(which, "the plan's number", 1, UINT32_MAX, &number, error)) ||
        !call_inquiry(call, &inquiry, error))
        return false;
    char *path = call_path(call->argument);
    PlanFile file;
    const bool read = plan_file_load(call->task, path, (uint32_t)number, &file, error);
    free(path);
    if (!read)
        return false;
    Replay replay;
    bool done = replay_file(&inquiry, &file, &replay, error);
    if (done) {
        set_origin(call, &file);
        set_interference(call, &file, &replay.interference);
        done = use(call, &inquiry, &file, &replay, error);
        replay_free(&replay);
    }
    plan_file_free(&file);
    inquiry_free(&inquiry);
    return done;
}

static bool run_check(Call *call, Error *error) {
    return with_replay(call, judge, error);
}

static bool run_follow(Call *call, Error *error) {
    return with_replay(call, take_prefix, error);
}

static void page_failure(Page *page, const json_t *result) {
    const json_t *causes = json_object_get(result, "causes");
    if (number_at(result, "failed_step"))
        page_line(page, "Step %zu, %s, cannot be taken:", number_at(result, "failed_step"),
                  string_at(result, "failed_operator"));
    else if (!json_array_size(json_object_get(result, "missing")))
        page_line(page, "Every step can be taken and the goal is met, but not every constraint:");
    else
        page_line(page, "Every step can be taken, but the goal is not met at the end:");
    for (size_t i = 0; i < json_array_size(causes); i++)
        page_paragraph(page, 2, "%s", string_at(json_array_get(causes, i), "text"));
}

static void page_interference(Page *page, const json_t *found) {
    const json_t *first = json_object_get(found, "first"),
                 *second = json_object_get(found, "second");
    page_paragraph(
        page, 0,
        "%s %zu, %s, and %s %zu, %s, happen at the same time and interfere on %s. They were "
        "taken in the order of their lines; VAL would refuse this plan.",
        true_at(first, "end") ? "The end of step" : "Step", number_at(first, "step"),
        string_at(first, "operator"), true_at(second, "end") ? "the end of step" : "step",
        number_at(second, "step"), string_at(second, "operator"), string_at(found, "atom"));
}

/* `fate` is what became of an idle step. */
static void page_reading(Page *page, const json_t *result, const char *fate) {
    const json_t *taken = json_object_get(result, "taken");
    if (number_at(taken, "plans") > 1)
        page_line(
            page,
            "The file has %zu plans. This is plan %zu, on lines %zu to %zu; --plan takes another.",
            number_at(taken, "plans"), number_at(taken, "plan"), number_at(taken, "first_line"),
            number_at(taken, "last_line"));
    else if (taken)
        page_line(page, "The plan is on lines %zu to %zu of the file.",
                  number_at(taken, "first_line"), number_at(taken, "last_line"));
    const json_t *idle = json_object_get(result, "idle_steps");
    for (size_t i = 0; i < json_array_size(idle); i++)
        page_line(page, "Step %lld is idle%s; --keep-noops keeps such steps.",
                  json_integer_value(json_array_get(idle, i)), fate);
    if (json_object_get(result, "interference"))
        page_interference(page, json_object_get(result, "interference"));
}

static void render_check(const json_t *result, Page *page) {
    page_reading(page, result, ", so no plan of the space has it");
    if (!true_at(result, "valid")) {
        page_failure(page, result);
        if (json_object_get(result, "repairable"))
            page_paragraph(
                page, 0,
                "If this plan should work, `repair --accept %s` proposes changes to the model.",
                string_at(result, "repairable"));
        return;
    }
    const size_t length = number_at(result, "length");
    page_line(page, "The plan is valid%s: %zu step%s, cost %s.",
              json_object_get(result, "interference") ? " in that order" : "", length,
              plural(length), string_at(result, "cost"));
    if (!json_object_get(result, "within_horizon"))
        page_line(page, "Not finished: the horizon needs the shortest plan, which was not found.");
    else
        page_line(page, "It is %s the horizon of %zu.",
                  true_at(result, "within_horizon") ? "within" : "longer than",
                  number_at(result, "horizon"));
    if (json_is_false(json_object_get(result, "within_max_cost")))
        page_line(page, "It costs more than the bound.");
    if (true_at(result, "within_route")) {
        page_line(page, "It keeps to the route.");
    } else {
        page_line(page, "It leaves the route, which asks for:");
        page_list(page, json_object_get(result, "violated"));
    }
}

static void render_follow(const json_t *result, Page *page) {
    page_reading(page, result, " and was skipped");
    if (number_at(result, "failed_step"))
        page_failure(page, result);
    else if (json_object_get(result, "route"))
        page_route(page, result);
}

#define PLAN_FLAG                                                                                  \
    { "--plan", "K", "take the Kth plan of a file that has several" }

const Command CHECK_COMMAND = {
    .name = "check",
    .usage = "FILE",
    .summary = "replay a plan file, and say where and why it fails",
    .help = "Gives the first step that fails, with its missing preconditions and the step that "
            "last made each false, or the goals left unmet. For a valid plan it says whether it "
            "lies within the horizon and the route. The file may be a planner's whole output. "
            "Idle steps count like any other. Steps that share a time are taken in the order of "
            "their lines, and it says if they interfere.",
    .example = "check sas_plan",
    .argument = ARGUMENT_FILE,
    .flags = (const Flag[]){EFFORT_FLAG, PLAN_FLAG, {0}},
    .run = run_check,
    .render = render_check,
};

const Command FOLLOW_COMMAND = {
    .name = "follow",
    .usage = "FILE",
    .summary = "take a partial plan as the steps to go on from",
    .help = "The file's steps replace those of the route, whose other entries stay. It is refused "
            "if no plan starts that way.",
    .example = "follow start.plan\nnext",
    .argument = ARGUMENT_FILE,
    .flags = (const Flag[]){PLAN_FLAG, {0}},
    .run = run_follow,
    .render = render_follow,
    .moves = true,
};
