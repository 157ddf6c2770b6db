#include "tui/teaching/tutor.h"

#include "tui/teaching/exercise.h"

#include <string.h>

void tutor_free(Tutor *tutor) {
    strings_free(&tutor->paths);
    free(tutor->reply);
    text_free(&tutor->remark);
}

void tutor_open_page(Tutor *tutor, size_t number) {
    Navigator *navigator = tutor->navigator;
    tutor->page = number;
    const LessonPage *page = tutor_page(tutor);
    tutor->task = lesson_page_task(page, tutor->settings);
    tutor->done = tutor->checking = false;
    tutor->hints = 0;
    text_free(&tutor->remark);
    if (page->in_copy &&
        !exercise_take_copy(tutor->lesson, &tutor->task, &tutor->paths, &navigator->failure)) {
        navigator->quit = true;
        return;
    }
    navigator->withholds_fixes = page->withholds_fixes;
    navigator_open(navigator, tutor->task, NULL);
    VECTOR_EACH (command, page->commands)
        navigator_run(navigator, *command, true);
    navigator->kind = (AtomKind){.facts = page->shows_facts};
    pager_close(&navigator->pager);
    tabs_reset(tutor->tabs);
    if (page->view >= 0)
        tabs_show(tutor->tabs, page->view);
}

static void turn_page(Tutor *tutor) {
    Navigator *navigator = tutor->navigator;
    if (tutor->page + 1 < tutor->lesson->pages.count) {
        tutor_open_page(tutor, tutor->page + 1);
        return;
    }
    if (navigator->withholds_fixes) {
        navigator->withholds_fixes = false;
        navigator_open(navigator, tutor->task, NULL);
    }
    tutor->lesson = NULL;
    navigator_say(navigator, INK_GOOD, "The lesson is over, and the screen is yours.");
}

/* ---- Keys ---- */

/* A page of text keeps a key for which it has a use of its own. */
bool tutor_takes(const Tutor *tutor, const char *key) {
    if (!tutor->lesson)
        return false;
    const LessonPage *page = tutor_page(tutor);
    const Pager *pager = &tutor->navigator->pager;
    switch (key_request(SCOPE_EXERCISE, key)) {
    case REQUEST_ANSWER:
        return page->question.command && !tutor->done && !pager_proposes(pager);
    case REQUEST_HINT:
        return page->hints.count && !tutor->done;
    case REQUEST_EDIT:
        return page->reference && !pager->file;
    default:
        return false;
    }
}

static void carry_out(Tutor *tutor, KeyRequest request) {
    Navigator *navigator = tutor->navigator;
    if (request == REQUEST_HINT) {
        tutor->hints++;
    } else if (request == REQUEST_EDIT) {
        navigator_edit(navigator, tutor->task.first_path, 0);
    } else {
        const Strings *choices = &tutor_page(tutor)->question.choices;
        prompt_open(&navigator->prompt, choices->count ? PROMPT_CHOICE : PROMPT_ANSWER, "");
        navigator->prompt.choices = choices;
    }
}

bool tutor_input(Tutor *tutor, const char *key) {
    if (!tutor->lesson)
        return false;
    const KeyRequest request = key_request(SCOPE_LESSON, key);
    if (request == REQUEST_REVISIT) {
        tutor_open_page(tutor, tutor->page - (tutor->page > 0));
    } else if (request == REQUEST_CONTINUE) {
        turn_page(tutor);
    } else if (tutor_takes(tutor, key)) {
        carry_out(tutor, key_request(SCOPE_EXERCISE, key));
    } else {
        const char *awaited = tutor_page(tutor)->until_key;
        tutor->done |= awaited && strcmp(key, awaited) == 0;
        return false;
    }
    return true;
}

/* ---- Checking ---- */

/* Takes over the script. */
static void begin_check(Tutor *tutor, char *script) {
    navigator_run_apart(tutor->navigator, "checking", tutor->task, script);
    tutor->checking = true;
    tutor->done = false;
    text_free(&tutor->remark);
}

void tutor_reply(Tutor *tutor, const char *reply) {
    const LessonPage *page = tutor_page(tutor);
    free(tutor->reply);
    tutor->reply = mem_strdup(reply);
    begin_check(tutor, lesson_page_script(page, page->question.command));
}

static void remark_unchecked(Tutor *tutor, const Error *error) {
    const MessagePlace place = message_place(error->message);
    const char *own = tutor->task.first_path;
    text_append(&tutor->remark, NOTICE "Not checked: " PLAIN);
    if (place.line && tutor_page(tutor)->in_copy && strncmp(error->message, own, strlen(own)) == 0)
        text_printf(&tutor->remark, "line %u of your domain cannot be read.", place.line);
    else
        text_append_bytes(&tutor->remark, error->message, strcspn(error->message, "\n"));
}

static void mark_reply(Tutor *tutor, const Outcome *outcome) {
    static const char *const MARKS[] = {[REPLY_RIGHT] = GOOD "Right:" PLAIN,
                                        [REPLY_WRONG] = BAD "Not right:" PLAIN,
                                        [REPLY_UNCLEAR] = NOTICE "Not understood:" PLAIN};
    const LessonQuestion *question = &tutor_page(tutor)->question;
    Error error = {0};
    json_t *solution = question_solution(question, outcome, &error);
    if (!solution) {
        remark_unchecked(tutor, &error);
        error_clear(&error);
        return;
    }
    Text advice = {0};
    const ReplyMark mark = question_mark(question, solution, tutor->reply,
                                         &tutor->navigator->position->words, &advice);
    tutor->done = mark == REPLY_RIGHT;
    /* What is typed next is another try, and must not be taken for keys. */
    if (mark == REPLY_UNCLEAR && tutor->navigator->prompt.kind == PROMPT_NONE)
        carry_out(tutor, REQUEST_ANSWER);
    text_printf(&tutor->remark, "%s %s  " FAINT "%s", MARKS[mark], tutor->reply,
                text_string(&advice));
    text_free(&advice);
    json_decref(solution);
}

/* The remark says all that the student needs of what the save has changed. */
static void mark_model(Tutor *tutor, const Outcome *outcome) {
    if (true_at(tutor->navigator->pager.result, "task_changed"))
        pager_close(&tutor->navigator->pager);
    if (outcome->error.kind)
        remark_unchecked(tutor, &outcome->error);
    else
        tutor->done = exercise_is_solved(outcome->result, &tutor->remark);
    if (outcome->error.kind == ERROR_CANCELLED)
        text_append(&tutor->remark, ". " HEADING "R" PLAIN " checks again.");
    if (tutor->done)
        text_append(&tutor->remark,
                    GOOD "Done:" PLAIN " yours has just the reference's plans, at any length.");
}

void tutor_check(Tutor *tutor) {
    if (!tutor->lesson)
        return;
    Navigator *navigator = tutor->navigator;
    const LessonPage *page = tutor_page(tutor);
    if (page->reference && tutor->checked_reading != navigator->readings) {
        tutor->checked_reading = navigator->readings;
        begin_check(tutor, exercise_command(page));
    }
    if (schedule_has_orders(navigator->schedule))
        return;
    if (tutor->checking)
        (page->reference ? mark_model : mark_reply)(tutor, &navigator->apart);
    tutor->checking = false;
    if (page->until_command && !tutor->done)
        tutor->done =
            schedule_ask(navigator->schedule, URGENCY_DETAIL, "%s", page->until_command)->result;
}
