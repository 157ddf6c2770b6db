#include "base/system/thread.h"

#include "base/budget.h"
#include "base/memory.h"
#include "config.h"

#include <signal.h>
#include <time.h>

#ifdef HAVE_PTHREAD_CONDATTR_SETCLOCK
#define WAITING_CLOCK CLOCK_MONOTONIC
#else
#define WAITING_CLOCK CLOCK_REALTIME
#endif

enum { MAIN_STACK_BYTES = 8 << 20 };

static void *enter(void *argument) {
    const Thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

bool thread_start(Thread *thread, void (*run)(void *argument), void *argument) {
    static const int FAULTS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++)
        sigdelset(&blocked, FAULTS[i]);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes,
                              thread->stack_bytes ? thread->stack_bytes : MAIN_STACK_BYTES);
    thread->run = run;
    thread->argument = argument;
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    thread->running = pthread_create(&thread->id, &attributes, enter, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return thread->running;
}

void thread_join(Thread *thread) {
    if (thread->running)
        pthread_join(thread->id, NULL);
    thread->running = false;
}

void thread_condition_init(pthread_cond_t *condition) {
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
#ifdef HAVE_PTHREAD_CONDATTR_SETCLOCK
    pthread_condattr_setclock(&attributes, WAITING_CLOCK);
#endif
    pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
}

bool thread_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, double deadline) {
    static const double LONGEST_WAIT = 3600; /* a deadline may be infinite */
    const double left = deadline - budget_now();
    if (left <= 0)
        return false;
    struct timespec until;
    clock_gettime(WAITING_CLOCK, &until);
    const double seconds =
        (double)until.tv_nsec * 1e-9 + (left < LONGEST_WAIT ? left : LONGEST_WAIT);
    until.tv_sec += (time_t)seconds;
    until.tv_nsec = (long)((seconds - (double)(time_t)seconds) * 1e9);
    pthread_cond_timedwait(condition, lock, &until);
    return budget_now() < deadline;
}
