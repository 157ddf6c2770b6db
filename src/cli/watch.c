#include "cli/watch.h"

#include "base/system/thread.h"
#include "base/text/unicode.h"
#include "cli/console.h"
#include "command/restart.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { TICK_MICROSECONDS = 100000, STACK_BYTES = 256 << 10 };
static const double TERMINAL_DELAY = 0.4; /* so that quick answers do not flicker */
static const double LOG_INTERVAL = 10;    /* between lines, where stderr is no terminal */
static const double GRACE_SECONDS = 0.5;  /* for a batch run to stop by itself */

/* Shared with the signal handler. */
static Budget whole_run, work;
static atomic_bool working, batch, interrupted;
static atomic_int fatal_signal;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t work_began = PTHREAD_COND_INITIALIZER;
/* Under the lock. */
static const Options *settings;
static const char *work_name = "open";
static double began, next_progress, signalled;
static bool on_terminal, line_shown, answering;

static void die_by(int number) {
    signal(number, SIG_DFL);
    raise(number);
}

static void on_signal(int number) {
    if (batch && (!working || atomic_exchange(&fatal_signal, number))) {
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
    snprintf(line, sizeof line, "[%.0f s] %s", now - began, *progress ? progress : "working");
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

static void tell_failure(ErrorKind kind, const char *message) {
    char line[2 * PROGRESS_LENGTH];
    if (settings && settings->json) {
        snprintf(line, sizeof line,
                 "{\"command\":\"%s\",\"ok\":false,\"error\":\"%s\",\"error_kind\":\"%s\"}\n",
                 work_name, message, error_kind_name(kind));
        write_directly(STDOUT_FILENO, line);
    }
    snprintf(line, sizeof line, "%splanscope: %s\n", line_shown ? "\r\033[K" : "", message);
    write_directly(STDERR_FILENO, line);
}

static _Noreturn void end_for(ErrorKind kind) {
    _exit(error_exit_status(&(Error){.kind = kind}));
}

void watch_out_of_memory(void) {
    /* A second thread that comes here waits for the first to replace or end the process. */
    static _Thread_local bool mine;
    static atomic_bool taken;
    mine = mine || !atomic_exchange(&taken, true);
    if (!mine)
        for (;;)
            pause();
    const bool restarting = !batch && restart_prepare(working);
    if (working || !restarting)
        tell_failure(ERROR_MEMORY, "not finished: the system has no more memory to give");
    if (restarting)
        restart_now();
    end_for(ERROR_MEMORY);
}

static void end_if_overdue(double now) {
    if (fatal_signal && signalled == 0)
        signalled = now;
    if (fatal_signal && now > signalled + GRACE_SECONDS) {
        erase_line();
        die_by(fatal_signal);
    }
    /* An answer that waits for a slow reader is not torn off. */
    if (whole_run.deadline > 0 && now > whole_run.deadline + GRACE_SECONDS && !answering) {
        char message[PROGRESS_LENGTH];
        snprintf(message, sizeof message, "not finished: the time limit of %g s was reached",
                 whole_run.seconds);
        tell_failure(ERROR_TIME, message);
        end_for(ERROR_TIME);
    }
}

static void keep_watch(void *unused) {
    (void)unused;
    for (;;) {
        usleep(TICK_MICROSECONDS);
        pthread_mutex_lock(&lock);
        while (!working && !batch)
            pthread_cond_wait(&work_began, &lock);
        const double now = budget_now();
        if (batch)
            end_if_overdue(now);
        if (working && !answering && !settings->quiet && now >= next_progress)
            show_progress(now);
        pthread_mutex_unlock(&lock);
    }
}

void watch_start(const Options *options, WatchMode mode) {
    pthread_mutex_lock(&lock);
    /* If there is no thread to be had, work goes on unwatched: budgets still keep the limits. */
    static Thread watcher = {.stack_bytes = STACK_BYTES};
    if (!watcher.running)
        thread_start(&watcher, keep_watch, NULL);
    settings = options;
    batch = mode == WATCH_BATCH;
    on_terminal = console_is_terminal(STDERR_FILENO);
    budget_init(&whole_run, NULL, batch ? options->time_limit : 0, options->memory_limit);
    catch_signals();
    pthread_mutex_unlock(&lock);
}

Budget *watch_begin(const char *name) {
    pthread_mutex_lock(&lock);
    budget_init(&work, &whole_run, batch ? 0 : settings->time_limit, 0);
    work_name = name;
    began = budget_now();
    next_progress = began + (on_terminal ? TERMINAL_DELAY : LOG_INTERVAL);
    interrupted = false;
    working = true;
    pthread_cond_signal(&work_began);
    pthread_mutex_unlock(&lock);
    return &work;
}

void watch_make_way(void *unused) {
    (void)unused;
    pthread_mutex_lock(&lock);
    erase_line();
    answering = true;
    pthread_mutex_unlock(&lock);
}

void watch_end(void) {
    pthread_mutex_lock(&lock);
    erase_line();
    working = answering = false;
    work_name = "input";
    pthread_mutex_unlock(&lock);
}

bool watch_take_interrupt(void) {
    return atomic_exchange(&interrupted, false);
}

bool watch_signalled(void) {
    return fatal_signal;
}

void watch_pass_on_signal(void) {
    if (fatal_signal)
        die_by(fatal_signal);
}
