#include "tui/tui.h"

#include "tui/frame.h"
#include "tui/menu.h"
#include "tui/terminal/signals.h"

/* An idle screen wakes too, for a signal that came just before it fell asleep. */
enum { BUSY_MILLISECONDS = 100, IDLE_MILLISECONDS = 1000 };

static void run_loop(Navigator *navigator) {
    while (!navigator->quit && !terminal_lost()) {
        navigator_collect(navigator);
        if (navigator->quit)
            break;
        frame_draw(navigator);
        schedule_advance(navigator->schedule);
        const Activity activity = schedule_activity(navigator->schedule);
        const double unsettled = navigator->settles_at - budget_now();
        if (activity.busy && unsettled > 0) {
            schedule_wait(navigator->schedule, unsettled);
            continue;
        }
        terminal_show();
        Input input;
        if (terminal_read(&input))
            navigator_input(navigator, &input);
        else
            terminal_wait(activity.descriptor,
                          activity.busy ? BUSY_MILLISECONDS : IDLE_MILLISECONDS);
    }
}

/* Gives the terminal back before it waits for the worker to stop. */
static bool navigate(const TuiOptions *options, Error *error) {
    Lesson lesson = {0};
    if (options->lesson && !lesson_read(options->lesson, &lesson, error))
        return false;
    Worker *worker = worker_new(options, error);
    if (worker) {
        Navigator navigator;
        navigator_init(&navigator, schedule_new(worker));
        if (options->lesson)
            tutor_begin(&navigator, &lesson, options->settings);
        else
            navigator_open(&navigator, options->settings, options->resume_path);
        navigator_settle(&navigator);
        run_loop(&navigator);
        terminal_close();
        error_move(error, &navigator.failure);
        navigator_free(&navigator);
    }
    lesson_free(&lesson);
    return error->kind == ERROR_NONE;
}

static bool navigate_chosen(TuiOptions options, Error *error) {
    MenuChoice choice = menu_choose();
    const Example *example = &choice.example;
    options.lesson = choice.lesson;
    options.settings.first_path = example->domain_path;
    options.settings.second_path = example->problem_path;
    const bool suggests = example->horizon && !options.settings.horizon_given;
    const bool ok =
        (!choice.lesson && !example->name) ||
        ((!suggests || horizon_parse(example->horizon, &options.settings.horizon, error)) &&
         navigate(&options, error));
    menu_choice_free(&choice);
    return ok;
}

bool tui_run(const TuiOptions *options, Error *error) {
    if (!terminal_open(error))
        return false;
    const bool chosen = options->settings.first_path || options->resume_path || options->lesson;
    const bool ok = chosen ? navigate(options, error) : navigate_chosen(*options, error);
    terminal_close();
    return ok;
}

void tui_abandon_terminal(void) {
    signals_restore_terminal();
}
