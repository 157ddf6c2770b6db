#include "command/handlers/explain/replayed.h"

#include "command/inspect.h"
#include "command/session.h"
#include "read/ground/ground.h"
#include "task/time/event.h"

static json_t *json_file_time(const Task *task, const PlanFile *file, PlanTime time) {
    return file_gives_times(task, file) ? json_time(task, plan_time_value(task, time)) : NULL;
}

static void set_missing(Call *call, const Replay *replay) {
    json_t *missing = json_array(), *causes = json_array(), *broken = json_array();
    VECTOR_EACH (item, replay->missing) {
        char *sentence = missing_sentence(call->task, item);
        json_array_append_new(item->is_constraint ? broken : missing, json_text(item->text));
        json_array_append_new(
            causes,
            json_pack("{so so so* so* so}", "atom", json_text(item->text), "step",
                      item->step ? json_integer(item->step) : json_null(), "operator",
                      item->by != NO_ID ? json_text(call->task->operators[item->by].name.text)
                                        : NULL,
                      "time", item->time ? json_time(call->task, item->time) : NULL, "text",
                      json_text(sentence)));
        free(sentence);
    }
    call_set(call, "missing", missing);
    call_set(call, "causes", causes);
    const Model *model = session_loaded(call->session)->model;
    if (model && model->constraints.count)
        call_set(call, "broken_constraints", json_incref(broken));
    json_decref(broken);
    if (task_own_fluent_count(call->task)) {
        json_t *state = inspect_state(call->task, &replay->plan);
        call_set(call, "values", json_incref(json_object_get(state, "values")));
        json_decref(state);
    }
}

void call_set_failure(Call *call, const PlanFile *file, const Replay *replay) {
    static const char *const PARTS[] = {
        [EVENT_WHOLE] = "over all", [EVENT_START] = "at start", [EVENT_END] = "at end"};
    const Task *task = call->task;
    const PlanEvent failure = replay->failure;
    call_set(call, "failed_step",
             replay->failed_step ? json_integer(replay->failed_step) : json_null());
    if (replay->failed_step) {
        const PlanStep *step = &file->steps.items[replay->failed_step - 1];
        const bool has_parts = !file->lists_events && !task->sequential &&
                               (failure.kind != EVENT_START ||
                                (failure.op != NO_ID && task->operators[failure.op].duration));
        call_set(call, "failed_operator", json_text(step->text));
        if (has_parts)
            call_set(call, "failed_part", json_string(PARTS[failure.kind]));
        if (file_gives_times(task, file))
            call_set(call, "failed_time", json_file_time(task, file, failure.time));
        set_place(call->result, step->place);
    }
    set_missing(call, replay);
}

bool refuse_invalid_plan(const PlanFile *file, const Replay *replay, Error *error) {
    if (!replay->failed_step)
        return FAIL(error, ERROR_REFUSED, "%s: the plan %s", file->source->path,
                    replay->missing.items[0].is_constraint ? "breaks a trajectory constraint"
                                                           : "does not reach the goal");
    Text place = {0};
    place_write(file->steps.items[replay->failed_step - 1].place, &place);
    error_set(error, ERROR_REFUSED, "%s: the plan fails at step %u", text_string(&place),
              replay->failed_step);
    text_free(&place);
    return false;
}

bool replay_is_in_space(const PlanFile *file, const Replay *replay, Error *error) {
    return replay->fit == FIT_YES ||
           FAIL(error, ERROR_REFUSED, "%s: this cannot be taken as a sequence of events: %s",
                file->source->path, replay_misfit(replay->fit));
}

static json_t *json_event(const Task *task, const PlanFile *file, PlanEvent event) {
    const char *text =
        event.step ? file->steps.items[event.step - 1].text : task->operators[event.op].name.text;
    return json_pack("{sososb}", "step", event.step ? json_size(event.step) : json_null(),
                     "operator", json_text(text), "end", event.kind == EVENT_END);
}

static void set_interference(Call *call, const PlanFile *file, const Interference *found) {
    const bool is_fatal = file_gives_times(call->task, file) && !call->task->sequential;
    if (found->atom)
        call_set(call, "interference",
                 json_pack("{sosososb}", "first", json_event(call->task, file, found->first),
                           "second", json_event(call->task, file, found->second), "atom",
                           json_text(found->atom), "fatal", is_fatal));
}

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

static bool use_replay(Call *call, Inquiry *inquiry, const PlanFile *file, ReplayUser *use,
                       Replay *replay, Error *error) {
    const bool overlaps = replay->fit == FIT_OVERLAP;
    if (!replay_file(inquiry, file, replay, error))
        return false;
    replay->fit = overlaps ? FIT_OVERLAP : replay->fit;
    set_origin(call, file);
    set_interference(call, file, &replay->interference);
    const bool done = (replay->failed_step || replay_fit(inquiry, replay, error)) &&
                      use(call, inquiry, file, replay, error);
    replay_free(replay);
    replay->fit = FIT_YES;
    return done;
}

/* A step that names no operator is left for the replay to refuse, if it gets so far. */
static Interner keys_of_steps(const Task *task, const PlanFile *file) {
    Interner keys = {0};
    IdVector key = {0};
    VECTOR_EACH (step, file->steps) {
        Error ignored = {0};
        Query *query;
        if (query_parse_step(task, step->text, 1, &query, &ignored)) {
            key.count = 0;
            VECTOR_PUSH(key, query->atoms.symbol);
            VECTOR_APPEND(key, query->atoms.arguments);
            intern(&keys, key.items, key.count * sizeof *key.items);
        }
        query_free(query);
        error_clear(&ignored);
    }
    VECTOR_FREE(key);
    return keys;
}

/* The task with the file's steps alone, whose names the call's task knows. NULL after a failure. */
static Task *ground_steps(const Call *call, unsigned flags, const PlanFile *file, Error *error) {
    Interner steps = keys_of_steps(call->task, file);
    Diagnostics log = {.budget = call->budget, .error = error};
    Task *task = ground_model(session_loaded(call->session)->model, flags, &steps, &log);
    intern_free(&steps);
    return diagnostics_finish(&log, NULL) ? task : NULL;
}

/* Takes over the task, which the call has meanwhile. */
static bool use_replay_in(Call *call, Task *task, const PlanFile *file, ReplayUser *use,
                          Replay *replay, Error *error) {
    const Task *own = call->task;
    Inquiry inquiry = {.task = call->task = task,
                       .model = session_loaded(call->session)->model,
                       .budget = call->budget};
    const bool done = task && use_replay(call, &inquiry, file, use, replay, error);
    call->task = own;
    inquiry_free(&inquiry);
    task_free(task);
    return done;
}

/* The error stays if the model can be grounded only with --sequential. */
static bool use_overlapping_replay(Call *call, const PlanFile *file, ReplayUser *use,
                                   Error *error) {
    Error ignored = {0};
    Task *task = ground_steps(call, READ_KEEP_NOOPS, file, &ignored);
    error_clear(task ? error : &ignored);
    return use_replay_in(call, task, file, use, &(Replay){.fit = FIT_OVERLAP}, error);
}

static bool replay_argument(Call *call, ReplayUser *use, bool judges_overlap, Error *error) {
    const char *which = call_flag(call, "--plan");
    uint64_t number = 0;
    Inquiry inquiry;
    if ((which && !call_number(which, "the plan's number", 1, UINT32_MAX, &number, error)) ||
        !call_inquiry(call, &inquiry, error))
        return false;
    char *path = call_path(call->argument);
    PlanFile file;
    const bool read = call_plan_is_steps(path)
                          ? call_read_plan(call->task, "the steps", call->argument, &file, error)
                          : plan_file_load(call->task, path, (uint32_t)number, &file, error);
    free(path);
    if (!read)
        return false;
    Replay replay = {0};
    bool done =
        call->space
            ? use_replay(call, &inquiry, &file, use, &replay, error)
            : use_replay_in(call, ground_steps(call, call->session->lifted.flags, &file, error),
                            &file, use, &replay, error);
    if (judges_overlap && replay.fit == FIT_OVERLAP)
        done = use_overlapping_replay(call, &file, use, error);
    plan_file_free(&file);
    inquiry_free(&inquiry);
    return done;
}

bool call_with_replay(Call *call, ReplayUser *use, bool judges_overlap, Error *error) {
    if (call->space)
        return replay_argument(call, use, judges_overlap, error);
    /* A task without any steps has the names by which to find them in the file. */
    Task *names = ground_steps(call, call->session->lifted.flags, &(PlanFile){0}, error);
    call->task = names;
    call_set(call, "grounded", json_false());
    const bool done = names && replay_argument(call, use, judges_overlap, error);
    if (names && names->sequential)
        call_set(call, "sequential", json_true());
    call->task = NULL;
    task_free(names);
    return done;
}

void page_failure(Page *page, const json_t *result) {
    const json_t *causes = json_object_get(result, "causes");
    const char *part = string_at(result, "failed_part"), *time = string_at(result, "failed_time");
    if (number_at(result, "failed_step"))
        page_line(page, "Step %zu, %s, cannot %s%s%s:", number_at(result, "failed_step"),
                  string_at(result, "failed_operator"),
                  !*part         ? "be taken"
                  : *part == 'o' ? "go on"
                                 : part + strlen("at "),
                  *time ? " at time " : "", time);
    else if (!json_array_size(json_object_get(result, "missing")))
        page_line(page, "Every step can be taken and the goal is met, but not every constraint:");
    else
        page_line(page, "Every step can be taken, but the goal is not met at the end:");
    for (size_t i = 0; i < json_array_size(causes); i++)
        page_paragraph(page, 2, "%s", string_at(json_array_get(causes, i), "text"));
}
