#include "tui/teaching/proofread.h"

#include "command/render/page.h"
#include "tui/jobs/worker.h"
#include "tui/teaching/exercise.h"

static Outcome try_command(const LessonPage *page, Settings task, const char *command,
                           Budget *budget) {
    char *script = lesson_page_script(page, command);
    const Outcome outcome = script_run_apart(&task, script, budget);
    free(script);
    return outcome;
}

static bool check_choices(const LessonQuestion *question, const json_t *solution, Text *out,
                          Error *error) {
    size_t right = 0;
    VECTOR_EACH (choice, question->choices) {
        Text remark = {0};
        const ReplyMark mark = question_mark(question, solution, *choice, NULL, &remark);
        text_free(&remark);
        if (mark == REPLY_UNCLEAR)
            return FAIL(error, ERROR_INPUT, "the choice '%s' is no reply to this", *choice);
        if (mark == REPLY_RIGHT)
            text_printf(out, "%s%s", right++ ? " or " : "", *choice);
    }
    return right || FAIL(error, ERROR_INPUT, "none of the choices is right");
}

static bool check_question(const LessonPage *page, Settings task, Budget *budget, Text *out,
                           Error *error) {
    const LessonQuestion *question = &page->question;
    Outcome outcome = try_command(page, task, question->command, budget);
    json_t *solution = question_solution(question, &outcome, error);
    if (solution && !question->choices.count) {
        text_append(out, question->any_one ? "one of " : "");
        solution_write(solution, out);
    }
    const bool ok =
        solution && (!question->choices.count || check_choices(question, solution, out, error));
    json_decref(solution);
    outcome_free(&outcome);
    return ok;
}

/* Whether a student who hands in that domain is done. */
static bool is_solved_by(const LessonPage *page, Settings task, const char *domain, Budget *budget,
                         Error *error) {
    task.first_path = domain;
    char *command = exercise_command(page);
    Outcome outcome = script_run_apart(&task, command, budget);
    Text remark = {0};
    const bool solved = !outcome.error.kind && exercise_is_solved(outcome.result, &remark);
    if (outcome.error.kind)
        error_move(error, &outcome.error);
    else if (json_is_false(json_object_get(json_object_get(outcome.result, "there"), "solvable")))
        error_set(error, ERROR_INPUT, "the reference has no plan, so any such model matches it");
    text_free(&remark);
    outcome_free(&outcome);
    free(command);
    return solved;
}

static bool check_exercise(const LessonPage *page, Settings task, Budget *budget, Text *out,
                           Error *error) {
    const bool can_end = is_solved_by(page, task, page->reference, budget, error);
    const bool is_idle = !error->kind && is_solved_by(page, task, task.first_path, budget, error);
    text_append(out, "the reference solves it");
    return !error->kind &&
           (can_end || FAIL(error, ERROR_INPUT,
                            "the task is too large to prove even the reference itself right")) &&
           (!is_idle ||
            FAIL(error, ERROR_INPUT, "the domain matches the reference from the start"));
}

static bool check_page(const LessonPage *page, Settings task, Budget *budget, Text *out,
                       Error *error) {
    Outcome outcome = try_command(page, task, page->until_command, budget);
    const bool opens = !outcome.error.kind || json_object_get(outcome.result, "holds");
    const bool is_idle = page->until_command && !outcome.error.kind;
    if (!opens)
        error_move(error, &outcome.error);
    outcome_free(&outcome);
    if (!opens)
        return false;
    if (is_idle)
        return FAIL(error, ERROR_INPUT, "@until holds from the start");
    if (page->question.command)
        return check_question(page, task, budget, out, error);
    return !page->reference || check_exercise(page, task, budget, out, error);
}

bool lesson_proofread(const char *name, Settings settings, Budget *budget, Text *out,
                      Error *error) {
    Lesson lesson;
    if (!lesson_read(name, &lesson, error))
        return false;
    Text faults = {0};
    ErrorKind kind = ERROR_NONE;
    VECTOR_EACH (page, lesson.pages) {
        Text solution = {0};
        Error fault = {0};
        if (check_page(page, lesson_page_task(page, settings), budget, &solution, &fault)) {
            text_printf(out, "%2td  %s%s%s\n", page - lesson.pages.items + 1, page->title,
                        solution.count ? ": " : "", text_string(&solution));
        } else {
            text_printf(&faults, "%s%s:%u:1: error: %s", faults.count ? "\n" : "", lesson.path,
                        page->line, fault.message);
            kind = error_gave_up(&fault) && kind != ERROR_INPUT ? fault.kind : ERROR_INPUT;
        }
        error_clear(&fault);
        text_free(&solution);
    }
    if (kind)
        error_set(error, kind, "%s", text_string(&faults));
    text_free(&faults);
    lesson_free(&lesson);
    return !kind;
}
