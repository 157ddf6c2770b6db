/* `edit`: deleting, inserting, replacing or moving one of the steps so far. */
#include "command/commands.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/route/differences.h"
#include "command/handlers/route/mend.h"
#include "command/line.h"

#include <strings.h>

typedef enum { VERB_DELETE, VERB_INSERT, VERB_REPLACE, VERB_MOVE, VERB_COUNT } EditVerb;

static const char *const VERBS[VERB_COUNT] = {"delete", "insert", "replace", "move"};

static bool read_place(const char **text, size_t most, uint32_t *place, Error *error) {
    const size_t length = strcspn(*text, " \t(");
    char *word = mem_strndup(*text, length);
    uint64_t number;
    const bool read = call_number(word, "the step", 1, most, &number, error);
    free(word);
    *place = (uint32_t)number;
    *text = skip_blanks(*text + length);
    return read;
}

static bool read_operator(Call *call, const char *text, uint32_t place, OperatorId *id,
                          Error *error) {
    char *written = text_format(strpbrk(text, "():") ? "%s" : "(%s)", text);
    Entry entry;
    const bool parsed = entry_parse(call->task, ENTRY_STEP, written, place, &entry, error);
    free(written);
    if (!parsed)
        return false;
    const IdVector *ids = &entry.query->atoms.ids;
    *id = ids->count ? ids->items[0] : NO_ID;
    const bool exists = ids->count || refuse_prefix(call, &(Entries){&entry, 1, 1}, error);
    entry_free(&entry);
    return exists;
}

/* Fills in all but `before`. */
static bool read_edit(Call *call, StepEdit *edit, Error *error) {
    const size_t length = line_word_length(call->argument), count = edit->before.count;
    EditVerb verb = 0;
    while (verb < VERB_COUNT &&
           (strlen(VERBS[verb]) != length || strncasecmp(VERBS[verb], call->argument, length) != 0))
        verb++;
    const char *rest = skip_blanks(call->argument + length);
    if (verb == VERB_COUNT || !*rest)
        return call_misused(call, error);
    if (!count && verb != VERB_INSERT)
        return FAIL(error, ERROR_INPUT, "there is no step to %s; `step` and `finish` take some",
                    VERBS[verb]);
    uint32_t place;
    if (!read_place(&rest, count + (verb == VERB_INSERT), &place, error))
        return false;
    edit->from = verb == VERB_INSERT ? 0 : place;
    edit->to = verb == VERB_DELETE ? 0 : place;
    edit->is_move = verb == VERB_MOVE;
    if ((verb == VERB_DELETE) != !*rest)
        return call_misused(call, error);
    OperatorId id = edit->from ? edit->before.items[place - 1] : NO_ID;
    if (edit->is_move ? !read_place(&rest, count, &edit->to, error)
                      : edit->to && !read_operator(call, rest, place, &id, error))
        return false;
    if (edit->is_move && *rest)
        return call_misused(call, error);
    for (uint32_t old = 1; old <= count + 1; old++) {
        if (edit->after.count + 1 == edit->to)
            VECTOR_PUSH(edit->after, id);
        if (old <= count && old != edit->from)
            VECTOR_PUSH(edit->after, edit->before.items[old - 1]);
    }
    call_set(call, "edit", json_string(VERBS[verb]));
    call_set(call, "operator", json_text(call->task->operators[id].name.text));
    return !plans_equal(&edit->before, &edit->after) ||
           FAIL(error, ERROR_INPUT, "that would change nothing");
}

/* Steps keep the numbers that they had before the edit. */
static void set_mending(Call *call, const StepEdit *edit, const Mended *mended) {
    const IdList edited = steps_of(&edit->after), steps = steps_of(&mended->steps);
    Alignment alignment =
        edit->to ? plans_align_around(edited, steps,
                                      (AlignedStep){STEP_KEPT, edit->to - 1, mended->place - 1})
                 : plans_align(edited, steps);
    VECTOR_EACH (step, alignment)
        if (step->fate != STEP_KEPT && step->before != NO_ID) {
            step->before -= edit->to && step->before >= edit->to;
            step->before += edit->from && step->before + 1 >= edit->from;
        }
    json_t *before = json_plan(call->task, &edit->before);
    call_set_differences(call, &alignment, before, array_at(call->result, "steps"));
    json_decref(before);
    VECTOR_FREE(alignment);
}

static void adopt(Call *call, const StepEdit *edit, const Mended *mended) {
    space_set_prefix(call->space, &mended->steps);
    room_take(call, mended->room);
    call_set_route(call);
    if (edit->from)
        call_set(call, "from", json_size(edit->from));
    if (edit->to) {
        call_set(call, "wanted", json_size(edit->to));
        call_set(call, "to", json_size(mended->place));
    }
    set_mending(call, edit, mended);
    call_set(call, "nearest", json_boolean(mended->is_proved));
    if (mended->room.kind == ROOM_NONE)
        call_set(call, "dead_end", json_true());
    call->generalises = mended->room.kind == ROOM_NONE;
}

static bool run_edit(Call *call, Error *error) {
    StepEdit edit = {0};
    Mended mended = {0};
    const bool done = replay_prefix(call, &edit.before, error) && read_edit(call, &edit, error) &&
                      mend_edit(call, &edit, &mended, error);
    if (done)
        adopt(call, &edit, &mended);
    else
        call_set_route(call);
    if (error->kind == ERROR_REFUSED && edit.from && edit.to && !edit.is_move && edit.after.count)
        error_set(error, ERROR_REFUSED,
                  "%s\nTo keep step %u as well, insert the new one before it.", error->message,
                  edit.from);
    VECTOR_FREE(edit.before);
    VECTOR_FREE(edit.after);
    VECTOR_FREE(mended.steps);
    return done;
}

static void render_edit(const json_t *result, Page *page) {
    if (!true_at(result, "ok"))
        return;
    const char *name = string_at(result, "operator");
    const size_t from = number_at(result, "from"), to = number_at(result, "to");
    const size_t wanted = number_at(result, "wanted");
    const Phrase missed =
        to == wanted ? phrase("%s", "")
                     : phrase(", the nearest place to %zu %s", wanted,
                              true_at(result, "nearest") ? "that it can have" : "that was found");
    if (!to)
        page_paragraph(page, 0, "Deleted step %zu, %s.", from, name);
    else if (!from)
        page_paragraph(page, 0, "Inserted %s as step %zu%s.", name, to, missed.text);
    else if (strcmp(string_at(result, "edit"), VERBS[VERB_MOVE]) == 0)
        page_paragraph(page, 0, "Moved %s from step %zu to %zu%s.", name, from, to, missed.text);
    else
        page_paragraph(page, 0, "Replaced step %zu by %s%s%s.", from, name,
                       to == from ? "" : phrase(", as step %zu", to).text, missed.text);
    const Phrase mending = differences_phrase(result);
    if (*mending.text)
        page_line(page, "To mend the rest: %s%s.", mending.text,
                  true_at(result, "nearest") ? "" : "; less may do");
    else
        page_line(page, "Nothing else changed.");
    page_changed_steps(page, result, "was", "now");
    page_stretch(page, result);
    if (true_at(result, "dead_end"))
        page_line(page, "No plan of any length goes on from here. `why` explains.");
}

const Command EDIT_COMMAND = {
    .name = "edit",
    .usage = "delete K | insert K OPERATOR | replace K OPERATOR | move K J",
    .summary = "change one of the steps so far, and mend the others",
    .help = "A deleted or replaced step is not put back, and an inserted or moved one gets the "
            "nearest place that it can have. The nearest plan then mends the rest, at a longer "
            "horizon if need be. An unfinished plan stays unfinished. It is one change for `undo`.",
    .example = "finish\nedit insert 2 (get-ready)\nedit delete 2",
    .argument = ARGUMENT_OPERATOR,
    .keywords = "delete|insert|replace|move",
    .run = run_edit,
    .render = render_edit,
    .moves = true,
    .extends_route = true,
};
