#include "command/handlers/explain/apply.h"

#include "base/system/file.h"
#include "command/commands.h"
#include "command/session.h"
#include "read/model.h"

/* A bundled example stays as it came: the session goes on with a copy. */
static bool leave_example(Call *call, Proposal *proposal, Error *error) {
    bool bundled = false;
    VECTOR_EACH (file, proposal->files)
        bundled = bundled || (file_change_is_real(file) && file_change_is_bundled(file));
    if (!bundled)
        return true;
    char *state = state_folder();
    if (!state)
        return FAIL(error, ERROR_SYSTEM,
                    "an example is only changed in a copy, and there is no home folder for one");
    char *parent = path_join(state, "repaired");
    const FileChange *files = proposal->files.items;
    Space *space;
    Carryover carryover = {0};
    const bool done =
        proposal_move_to_copy(proposal, parent, error) &&
        space_reopen(call->space, files[0].path, proposal->files.count > 1 ? files[1].path : NULL,
                     call->budget, &space, &carryover, error);
    free(state);
    free(parent);
    if (!done)
        return false;
    carryover_free(&carryover);
    session_replace(call->session, space);
    call->space = space;
    call->task = space_task(space);
    call->portfolio = space_portfolio(space);
    call->outcome->changed = true;
    call_set(call, "copied", json_true());
    return true;
}

/* If the task cannot be read again, the files are put back. */
static bool write_and_reload(Call *call, const Proposal *proposal, bool backwards, Error *error) {
    if (!proposal_write(proposal, backwards, error))
        return false;
    if (!RELOAD_COMMAND.run(call, error)) {
        Error second = {0};
        const bool restored = proposal_write(proposal, !backwards, &second);
        error_set(error, error->kind, "%s\n%s", error->message,
                  restored ? "The files are as they were." : second.message);
        error_clear(&second);
        return false;
    }
    json_t *files = json_array();
    VECTOR_EACH (file, proposal->files)
        if (file_change_is_real(file))
            json_array_append_new(files, json_text(file->path));
    call_set(call, "files", files);
    call_set(call, backwards ? "undone" : "applied", json_text(proposal->summary));
    return true;
}

/* Whether the proposal was made for the task that is now open. */
static bool is_current(const Call *call, const Proposal *proposal) {
    const Model *model = space_loaded(call->space)->model;
    bool current = model != NULL;
    for (size_t i = 0; current && i < model->sources.count; i++) {
        char *path = path_absolute(model->sources.items[i]->path);
        current = false;
        VECTOR_EACH (file, proposal->files)
            current = current || strcmp(file->path, path) == 0;
        free(path);
    }
    return current;
}

bool run_repair_apply(Call *call, const char *number, Error *error) {
    Proposals *proposals = &call->session->proposals;
    if (proposals->offered.count == 0 || !is_current(call, proposals->offered.items))
        return FAIL(error, ERROR_INPUT, "there is no proposal to apply; `repair` makes some");
    uint64_t chosen;
    if (!call_number(number, "the proposal", 1, proposals->offered.count, &chosen, error))
        return false;
    Proposal *proposal = &proposals->offered.items[chosen - 1];
    VECTOR_EACH (file, proposal->files)
        if (file_change_is_real(file) && !file_change_is_bundled(file) &&
            !call_may_replace(call, file->path, error))
            return false;
    if (!leave_example(call, proposal, error)) {
        proposals_withdraw(proposals);
        return false;
    }
    if (!write_and_reload(call, proposal, false, error))
        return false;
    VECTOR_PUSH(proposals->applied, *proposal);
    *proposal = (Proposal){0};
    proposals_withdraw(proposals);
    return true;
}

bool run_repair_undo(Call *call, Error *error) {
    Proposals *proposals = &call->session->proposals;
    if (proposals->applied.count == 0)
        return FAIL(error, ERROR_INPUT, "no repair has been applied, so there is none to undo");
    if (!write_and_reload(call, &VECTOR_LAST(proposals->applied), true, error))
        return false;
    proposal_free(&VECTOR_POP(proposals->applied));
    proposals_withdraw(proposals);
    return true;
}

void render_repair_written(const json_t *result, Page *page) {
    const bool applied = *string_at(result, "applied");
    const json_t *files = json_object_get(result, "files");
    page_paragraph(page, 0, "%s: %s.", applied ? "Applied" : "Undone",
                   string_at(result, applied ? "applied" : "undone"));
    if (true_at(result, "copied"))
        page_line(page, "The example stays as it came; this is a copy of it.");
    for (size_t i = 0; i < json_array_size(files); i++)
        page_line(page, "Wrote %s.", json_string_value(json_array_get(files, i)));
    if (applied)
        page_line(page, "`repair --undo` takes it back.");
    RELOAD_COMMAND.render(result, page);
}
