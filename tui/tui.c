#include "tui/tui.h"

#include "read/task_files.h"
#include "tui/menu.h"
#include "tui/screen.h"

/* An idle screen wakes too, to look at the files, and for a signal that came just before it fell
 * asleep. */
enum { BUSY_MILLISECONDS = 100, IDLE_MILLISECONDS = 500 };
/* For work to stop once the user has quit. */
static const double GRACE_SECONDS = 10;

static void run_loop(Screen *screen) {
    Navigator *navigator = &screen->navigator;
    while (!navigator->quit && !terminal_lost()) {
        navigator_collect(navigator);
        if (navigator->quit)
            break;
        screen_draw(screen);
        schedule_advance(navigator->schedule);
        const bool busy = schedule_activity(navigator->schedule);
        const double held = navigator->frame_held_until - budget_now();
        if (busy && held > 0) {
            schedule_wait(navigator->schedule, held);
            continue;
        }
        terminal_show();
        Input input;
        if (!terminal_read(&input)) {
            terminal_wait(navigator->schedule->worker.ended[0],
                          busy ? BUSY_MILLISECONDS : IDLE_MILLISECONDS);
            continue;
        }
        screen_input(screen, &input);
    }
}

/* Gives the terminal back before it waits for the worker to stop. */
static bool navigate(const TuiOptions *options, Error *error) {
    Lesson lesson = {0};
    if (options->lesson &&
        !lesson_read(*options->lesson ? options->lesson : DEFAULT_LESSON, &lesson, error))
        return false;
    /* A lesson's exercises are not worth keeping, and its pages begin with routes of their own. */
    Schedule schedule = {.worker = {options->time_limit, options->memory_limit,
                                    settings_threads(&options->settings),
                                    .keeps_routes = !options->lesson}};
    if (worker_open(&schedule.worker, error)) {
        Screen screen = {.navigator = {&schedule, &schedule.position, .ordered_horizon = NO_ID}};
        Navigator *navigator = &screen.navigator;
        tabs_reset(&screen.tabs);
        if (options->lesson) {
            screen.tutor = (Tutor){&lesson, options->settings, navigator, .tabs = &screen.tabs};
            tutor_open_page(&screen.tutor, 0);
        } else {
            navigator_open(navigator, options->settings, options->resume_path);
        }
        navigator_hold_frame(navigator);
        run_loop(&screen);
        terminal_close();
        budget_cancel(&schedule.worker.budget);
        if (!schedule_wait(&schedule, GRACE_SECONDS))
            options->give_up();
        error_move(error, &navigator->failure);
        tabs_free(&screen.tabs);
        navigator_free(navigator);
        schedule_free(&schedule);
        tutor_free(&screen.tutor);
    }
    lesson_free(&lesson);
    return error->kind == ERROR_NONE;
}

static bool navigate_chosen(TuiOptions options, Error *error) {
    Settings *settings = &options.settings;
    MenuChoice choice = {0};
    Arena strings = {0};
    bool ok = menu_choose(settings->first_path, &strings, &choice, error);
    options.lesson = choice.lesson;
    settings->first_path = choice.problem_path;
    settings->second_path = choice.domain_path;
    settings->sequential |= choice.sequential;
    if (ok && choice.horizon && !settings->horizon_given && settings->max_cost.kind == COST_NONE)
        ok = horizon_parse(choice.horizon, &settings->horizon, error);
    if (ok && (choice.lesson || choice.problem_path))
        ok = navigate(&options, error);
    arena_free(&strings);
    return ok;
}

static bool needs_menu(const TuiOptions *options) {
    const Settings *settings = &options->settings;
    return !options->resume_path && !options->lesson && !settings->second_path &&
           (!settings->first_path || path_leaves_problem_open(settings->first_path));
}

bool tui_run(const TuiOptions *options, Error *error) {
    if (!terminal_open(error))
        return false;
    const bool ok =
        needs_menu(options) ? navigate_chosen(*options, error) : navigate(options, error);
    terminal_close();
    return ok;
}
