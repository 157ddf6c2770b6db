#include "base/system/thread.h"

#include "base/memory.h"

#include <signal.h>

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
