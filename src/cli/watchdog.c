#include "cli/watchdog.h"

#include "base/system/file.h"
#include "base/system/thread.h"
#include "base/text/unicode.h"
#include "cli/console.h"
#include "space/recovery.h"

#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NAP_MICROSECONDS = 100000, STACK_BYTES = 256 << 10 };
static const double TERMINAL_DELAY = 0.4; /* so that quick answers do not flicker */
static const double LOG_INTERVAL = 10;    /* between lines, where stderr is no terminal */
/* For work to stop by itself. A batch run has nothing to keep, so it waits less. */
static const double BATCH_GRACE_SECONDS = 0.5, INTERACTIVE_GRACE_SECONDS = 10;

static void (*restore_terminal)(void);

/* Shared with the signal handler. */
static Budget whole_run, work;
static atomic_bool working, batch, interrupted, finished;
static atomic_int fatal_signal;
static _Atomic pid_t child, parent; /* with several problems; otherwise 0 */

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t work_began = PTHREAD_COND_INITIALIZER;
/* Under the lock. */
static const Options *settings;
static const char *work_name = "open";
static double began, next_progress, told_to_stop;
static bool on_terminal, line_shown, answering;

static void die_by(int number) {
    signal(number, SIG_DFL);
    kill(getpid(), number); /* the watching thread has it blocked, so raise would not do */
}

static void on_signal(int number) {
    const pid_t running = child;
    if (running > 0) {
        fatal_signal = number;
        kill(running, number);
        return;
    }
    /* Under a parent, one Ctrl-C comes twice. */
    if (batch && (!working || (atomic_exchange(&fatal_signal, number) && !parent))) {
        die_by(number);
        return;
    }
    interrupted = true;
    if (working)
        budget_cancel(&work);
}

static void catch_signals(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++) {
        struct sigaction action;
        sigaction(SIGNALS[i], NULL, &action);
        const bool cancels = !batch && SIGNALS[i] == SIGINT;
        if (action.sa_handler == SIG_IGN && !cancels)
            continue; /* as under nohup */
        action = (struct sigaction){.sa_handler = batch || cancels ? on_signal : SIG_DFL,
                                    .sa_flags = SA_RESTART};
        sigaction(SIGNALS[i], &action, NULL);
    }
}

static void erase_line(void) {
    if (line_shown)
        fputs("\r\033[K", stderr);
    line_shown = false;
}

static void show_progress(double now) {
    char progress[PROGRESS_LENGTH], line[2 * PROGRESS_LENGTH];
    budget_progress(&work, progress);
    const char *problem = settings->problem_file;
    snprintf(line, sizeof line, "[%.0f s] %s%s%s", now - began, problem ? path_name(problem) : "",
             problem ? ": " : "", *progress ? progress : "working");
    char *safe = unicode_safe_lines(line);
    if (on_terminal) {
        const unsigned width = console_width(STDERR_FILENO);
        const size_t length = unicode_fit(safe, strlen(safe), width ? width - 1 : SIZE_MAX);
        fprintf(stderr, "\r%.*s\033[K", (int)length, safe);
        line_shown = true;
    } else {
        fprintf(stderr, "planscope: %s\n", safe);
        next_progress = now + LOG_INTERVAL;
    }
    free(safe);
}

/* Allocates nothing and waits for no stream: the state of the other threads is unknown. */
static void write_directly(int descriptor, const char *text) {
    const ssize_t written = write(descriptor, text, strlen(text));
    (void)written; /* there is nobody left to tell */
}

/* Closes the string before it, and leaves its own open. Nothing if the text is NULL. */
static void write_json_member(const char *key, const char *text) {
    if (!text)
        return;
    write_directly(STDOUT_FILENO, "\",\"");
    write_directly(STDOUT_FILENO, key);
    write_directly(STDOUT_FILENO, "\":\"");
    for (char piece[8]; *text; text++) {
        const bool plain = (unsigned char)*text >= ' ' && !strchr("\"\\", *text);
        snprintf(piece, sizeof piece, plain ? "%c" : "\\u%04x", *text);
        write_directly(STDOUT_FILENO, piece);
    }
}

static void answer_with_failure(ErrorKind kind, const char *message, const char *route_file) {
    char line[2 * PROGRESS_LENGTH];
    snprintf(line, sizeof line,
             "{\"command\":\"%s\",\"ok\":false,\"error\":\"%s\",\"error_kind\":\"%s", work_name,
             message, error_kind_name(kind));
    write_directly(STDOUT_FILENO, line);
    write_json_member("route_file", route_file);
    write_json_member("problem_file", settings->problem_file);
    write_directly(STDOUT_FILENO, "\"}\n");
}

static _Noreturn void give_up(ErrorKind kind, const char *message) {
    /* A second thread that comes here waits for the first to end the process. */
    static atomic_bool taken;
    while (atomic_exchange(&taken, true))
        pause();
    const RescuedRoute route = recovery_rescue();
    if (restore_terminal)
        restore_terminal();
    if (settings && settings->json)
        answer_with_failure(kind, message, route.path);
    char lines[2 * PROGRESS_LENGTH + PATH_MAX];
    snprintf(lines, sizeof lines, "%splanscope: %s\n%s%s", line_shown ? "\r\033[K" : "", message,
             route.path   ? "The route is saved. To go on: planscope --resume "
             : route.text ? "The route could not be saved. A file with these lines resumes it:\n"
                          : "",
             route.path ? route.path : "");
    write_directly(STDERR_FILENO, lines);
    write_directly(STDERR_FILENO, route.path ? "\n" : route.text ? route.text : "");
    _exit(error_exit_status(&(Error){.kind = kind}));
}

static void on_out_of_memory(void) {
    give_up(ERROR_MEMORY, "not finished: the system has no more memory to give");
}

/* Our libraries call exit when the system refuses them memory. */
static void on_exit_call(void) {
    if (!finished)
        give_up(ERROR_MEMORY, "not finished: a library has ended the process");
}

void watchdog_give_up_stuck(void) {
    give_up(ERROR_CANCELLED, "not finished: the work could not be stopped");
}

void watchdog_setup(void (*restore)(void)) {
    restore_terminal = restore;
    mem_setup(on_out_of_memory);
    atexit(on_exit_call);
}

static void end_if_overdue(double now) {
    const bool is_told = batch ? fatal_signal : interrupted || budget_seconds_left(&work) <= 0;
    if (is_told && told_to_stop == 0)
        told_to_stop = now;
    const double grace = batch ? BATCH_GRACE_SECONDS : INTERACTIVE_GRACE_SECONDS;
    const bool is_stuck = is_told && now > told_to_stop + grace;
    if (is_stuck && batch) {
        erase_line();
        die_by(fatal_signal);
    }
    if (answering) /* an answer that waits for a slow reader is not torn off */
        return;
    if (is_stuck)
        watchdog_give_up_stuck();
    if (whole_run.deadline > 0 && now > whole_run.deadline + grace) {
        char message[PROGRESS_LENGTH];
        snprintf(message, sizeof message, "not finished: the time limit of %g s was reached",
                 whole_run.seconds);
        give_up(ERROR_TIME, message);
    }
}

static void keep_watch(void *unused) {
    (void)unused;
    for (;;) {
        usleep(NAP_MICROSECONDS);
        pthread_mutex_lock(&lock);
        while (!working && !batch)
            pthread_cond_wait(&work_began, &lock);
        const double now = budget_now();
        if (parent && getppid() != parent)
            on_signal(SIGTERM);
        end_if_overdue(now);
        if (working && !answering && !settings->quiet && now >= next_progress)
            show_progress(now);
        pthread_mutex_unlock(&lock);
    }
}

void watchdog_start(const Options *options, bool is_batch) {
    pthread_mutex_lock(&lock);
    /* If there is no thread to be had, work goes on unwatched: budgets still keep the limits. */
    static Thread watcher = {.stack_bytes = STACK_BYTES};
    thread_start(&watcher, keep_watch, NULL);
    settings = options;
    batch = is_batch;
    on_terminal = console_is_terminal(STDERR_FILENO);
    budget_init(&whole_run, NULL, batch ? options->time_limit : 0, options->memory_limit);
    whole_run.threads = settings_threads(&options->settings);
    catch_signals();
    pthread_mutex_unlock(&lock);
}

pid_t watchdog_fork(void) {
    batch = true;
    catch_signals();
    signal(SIGCHLD, SIG_DFL); /* were it ignored, the status would be lost */
    const pid_t self = getpid();
    child = fork();
    parent = child == 0 ? self : 0;
    return child;
}

int watchdog_wait(void) {
    int status = 0;
    waitpid(child, &status, 0);
    child = 0;
    return status;
}

Budget *watchdog_begin(const char *name) {
    pthread_mutex_lock(&lock);
    budget_init(&work, &whole_run, batch ? 0 : settings->time_limit, 0);
    work_name = name;
    began = budget_now();
    next_progress = began + (on_terminal ? TERMINAL_DELAY : LOG_INTERVAL);
    told_to_stop = 0;
    interrupted = false;
    working = true;
    pthread_cond_signal(&work_began);
    pthread_mutex_unlock(&lock);
    return &work;
}

void watchdog_hide_progress(void) {
    pthread_mutex_lock(&lock);
    erase_line();
    answering = true;
    pthread_mutex_unlock(&lock);
}

void watchdog_end(void) {
    pthread_mutex_lock(&lock);
    erase_line();
    working = answering = false;
    work_name = "input";
    pthread_mutex_unlock(&lock);
}

bool watchdog_take_interrupt(void) {
    return atomic_exchange(&interrupted, false);
}

bool watchdog_signalled(void) {
    return fatal_signal;
}

void watchdog_finish(void) {
    finished = true;
    if (fatal_signal)
        die_by(fatal_signal);
}
