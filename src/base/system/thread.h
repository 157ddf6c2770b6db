/* The one way to start a thread. It gets no signals but its own faults, so the others reach the
 * main thread, which expects them. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}, and must stay at its address while it runs. */
typedef struct {
    size_t stack_bytes; /* may be set before the start; 0 for as much as a main thread has */
    bool running;       /* started, and not yet joined */
    pthread_t id;
    void (*run)(void *argument);
    void *argument;
} Thread;

/* False if the system has no thread to give. */
bool thread_start(Thread *thread, void (*run)(void *argument), void *argument);
/* Does nothing unless the thread is running. */
void thread_join(Thread *thread);
