/* From a line to its outcome. */
#include "base/text/spelling.h"
#include "base/text/unicode.h"
#include "command/handlers/questions/variety.h"
#include "command/handlers/route/change.h"
#include "command/line.h"
#include "command/render/output.h"
#include "command/session.h"
#include "command/so_far.h"
#include "read/model.h"

#include <assert.h>
#include <ctype.h>

/* How long a report of change may hold up the prompt. */
static const Ticks EFFORT_BEFORE = EFFORT_MOMENT / 2, EFFORT_AFTER = 2 * EFFORT_MOMENT;

int error_exit_status(const Error *error) {
    if (error_gave_up(error))
        return 3;
    return error->kind == ERROR_NONE ? 0 : error->kind == ERROR_REFUSED ? 1 : 2;
}

const char *error_kind_name(ErrorKind kind) {
    static const char *const KINDS[] = {
        [ERROR_NONE] = "none",           [ERROR_REFUSED] = "refused",
        [ERROR_INPUT] = "input",         [ERROR_SYSTEM] = "system",
        [ERROR_CANCELLED] = "cancelled", [ERROR_TIME] = "time",
        [ERROR_MEMORY] = "memory",       [ERROR_SIZE] = "size"};
    return KINDS[kind];
}

void outcome_free(Outcome *outcome) {
    json_decref(outcome->result);
    error_clear(&outcome->error);
    *outcome = (Outcome){0};
}

static void name_unknown_command(const char *name, Error *error) {
    Spelling spelling = {.word = name};
    for (size_t i = 0; command_at(i); i++)
        spelling_offer(&spelling, command_at(i)->name);
    if (spelling_plausible(&spelling))
        error_set(error, ERROR_INPUT, "unknown command '%s'; did you mean '%s'?", name,
                  spelling.best);
    else
        error_set(error, ERROR_INPUT, "unknown command '%s'; `help` lists the commands", name);
}

static bool needs_argument(const Command *command) {
    int depth = 0;
    for (const char *at = command->usage; at && *at; at++) {
        depth += (*at == '[') - (*at == ']');
        if (!depth && isalpha((unsigned char)*at))
            return true;
    }
    return false;
}

static void note_sequential(Call *call, Error *error) {
    const char *caveat =
        call->task->first_timed
            ? "Actions are taken one at a time; plans in which they overlap, or in which timed "
              "literals happen while one runs, are not considered."
            : "Actions are taken one at a time; plans in which they overlap are not considered.";
    call_set(call, "sequential", json_true());
    if (error->kind == ERROR_REFUSED && json_object_get(call->result, "conflict"))
        error_set(error, ERROR_REFUSED, "%s\n%s", error->message, caveat);
    else if (call->generalises || call->command->generalises)
        call_set(call, "caveat", json_string(caveat));
}

static bool run_handler(Call *call, Error *error) {
    portfolio_recover(call->portfolio);
    portfolio_take_answerer(call->portfolio);
    const Space *space = call->space;
    const uint64_t revision = space_revision(space);
    const bool loopless = call_flag(call, "--loopless");
    if (loopless)
        space_set_loopless(call->space, true);
    const bool done = call_run_to_deadline(call, error);
    if (loopless)
        space_set_loopless(call->space, false);
    call_set_variety(call);
    /* A handler that replaces the space says so itself. */
    call->outcome->changed = call->outcome->changed || space_revision(space) != revision;
    call_set_engine(call);
    if (!done && error->kind == ERROR_MEMORY)
        portfolio_shed(call->portfolio);
    if (call->task->sequential)
        note_sequential(call, error);
    return portfolio_values_fit(call->portfolio, error) && done;
}

static bool run_and_report(Call *call, Error *error) {
    Snapshot before = snapshot_take(call->space, call->budget, EFFORT_BEFORE, false);
    const bool done = run_handler(call, error);
    if (done && call->outcome->changed && !json_object_get(call->result, "change")) {
        Snapshot after = snapshot_take(call->space, call->budget, EFFORT_AFTER, false);
        call_set(call, "change", change_between(&before, &after));
        snapshot_free(&after);
    }
    snapshot_free(&before);
    return done;
}

static bool refuse_domain_alone(const Call *call, Error *error) {
    Text message = {0};
    place_message(call->session->lifted.model->domain_place, "error",
                  "this is a domain, and no problem was given with it; only `lint` needs none",
                  &message);
    error_set(error, ERROR_INPUT, "%.*s", (int)message.count - 1, message.items);
    text_free(&message);
    return false;
}

static bool dispatch(Call *call, Error *error) {
    const Command *command = call->command;
    if (*call->argument ? command->argument == ARGUMENT_NONE : needs_argument(command))
        return call_misused(call, error);
    if (command->needs_no_task)
        return command->run(call, error);
    if (!call->session)
        return FAIL(error, ERROR_INPUT, "%s needs a task, and none is open", command->name);
    if (command->gives_fixes && !session_may_give_fixes(call->session, error))
        return false;
    call->space = session_space(call->session);
    if (!call->space)
        return command->takes_domain_alone || call->session->lifted.model->problem_name
                   ? command->run(call, error)
                   : refuse_domain_alone(call, error);
    call->task = space_task(call->space);
    call->portfolio = space_portfolio(call->space);
    return command->moves && call->request->report_change ? run_and_report(call, error)
                                                          : run_handler(call, error);
}

static bool run_line(Call *call, const char *line, Error *error) {
    const size_t length = line_name_length(line);
    char *name = unicode_fold(line, length), *argument = NULL;
    call->command = command_find(name);
    call_set(call, "command", json_text(call->command ? call->command->name : name));
    call_set(call, "ok", json_true());
    if (!call->command)
        name_unknown_command(name, error);
    bool done = call->command && line_split(call, line + length, &argument, error);
    call->argument = argument;
    done = done && dispatch(call, error);
    free(argument);
    free(name);
    return done;
}

static bool run_invocation(Call *call, const Invocation *invocation, Error *error) {
    call->command = invocation->command;
    call->argument = invocation->argument ? invocation->argument : "";
    call_set(call, "command", json_string(call->command->name));
    call_set(call, "ok", json_true());
    for (size_t i = 0; i < COUNT_OF(invocation->flags) && invocation->flags[i].name; i++) {
        const char *name = invocation->flags[i].name, *value = invocation->flags[i].value;
        const Flag *flag = command_flag(call->command, name, strlen(name));
        assert(flag);
        call->flags[i] = (struct ParsedFlag){flag, mem_strdup(value ? value : "")};
    }
    return dispatch(call, error);
}

static void record_failure(Call *call, Error *error) {
    if (error->kind != ERROR_REFUSED)
        call_drop_answer(call);
    if (error->kind == ERROR_MEMORY)
        mem_recover();
    char *safe = unicode_safe_lines(error->message);
    free(error->message);
    error->message = safe;
    call_set(call, "ok", json_false());
    call_set(call, "error", json_text(safe));
    call_set(call, "error_kind", json_string(error_kind_name(error->kind)));
}

/* Runs the line, or if that is NULL the invocation. */
static Outcome run(Session *session, const char *line, const Invocation *invocation,
                   const Request *request) {
    Outcome outcome = {0};
    Call call = {.request = request,
                 .session = session,
                 .budget = request->budget,
                 .result = json_object(),
                 .outcome = &outcome};
    if (line ? run_line(&call, line, &outcome.error)
             : run_invocation(&call, invocation, &outcome.error))
        error_clear(&outcome.error);
    else
        record_failure(&call, &outcome.error);
    for (size_t i = 0; i < MOST_FLAGS; i++)
        free(call.flags[i].value);
    call_storage_free(&call.storage);
    if (request->printer && request->printer->problem_file)
        call_set(&call, "problem_file", json_text(request->printer->problem_file));
    Error unprinted = {0};
    if (request->printer && !outcome.output_closed && !output_finish(&call, &unprinted) &&
        !outcome.error.kind)
        error_move(&outcome.error, &unprinted);
    error_clear(&unprinted);
    outcome.result = call.result;
    return outcome;
}

Outcome command_run(Session *session, const char *line, const Request *request) {
    line = skip_blanks(line);
    return *line && *line != ';' ? run(session, line, NULL, request) : (Outcome){0};
}

Outcome command_invoke(Session *session, const Invocation *invocation, const Request *request) {
    return run(session, NULL, invocation, request);
}
