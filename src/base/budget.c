#include "base/budget.h"

#include "base/memory.h"
#include "base/sanitizers.h"
#include "config.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MEBIBYTE = 1 << 20 };
/* Threads share their budgets, so charging at every poll would make them wait for each other. */
enum { TICKS_PER_POLL = 20, TICKS_CHARGED_AT_ONCE = 10000 };
static const double MEMORY_CHECK_SECONDS = 0.005;

#ifdef HAVE_COARSE_CLOCK
#define POLLED_CLOCK CLOCK_MONOTONIC_COARSE
#else
#define POLLED_CLOCK CLOCK_MONOTONIC
#endif

static pthread_mutex_t progress_lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic double next_memory_check;
static atomic_size_t resident_bytes;
_Thread_local Ticks thread_ticks;
static _Thread_local Ticks ticks_charged;

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double budget_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

/* Charges what this thread has done since it last did. Under a sanitizer all work is several times
 * slower, and counts for as much more, so that an effort takes about as long. */
static void charge(Budget *budget) {
    const Ticks pending = (thread_ticks - ticks_charged) * (UNDER_SANITIZER ? 4 : 1);
    ticks_charged = thread_ticks;
    for (; budget; budget = budget->parent)
        budget->spent += pending;
}

void budget_init(Budget *budget, Budget *parent, double seconds, size_t memory_limit) {
    charge(parent);
    *budget = (Budget){.parent = parent,
                       .deadline = seconds > 0 ? budget_now() + seconds : 0,
                       .seconds = seconds,
                       .memory_limit = memory_limit,
                       .threads = parent ? parent->threads : 1};
}

void budget_slice(Budget *budget, Budget *parent, Ticks allowance) {
    budget_init(budget, parent, 0, 0);
    budget->allowance = allowance > 0 ? allowance : 1;
}

/* Until the nearest allowance is used up; INT64_MAX if there is none. */
static Ticks ticks_left(Budget *budget) {
    charge(budget);
    Ticks left = INT64_MAX;
    for (; budget; budget = budget->parent)
        if (budget->allowance && budget->allowance - budget->spent < left)
            left = budget->allowance - budget->spent;
    return left;
}

void budget_part(Budget *budget, Budget *parent, double share) {
    const Ticks ticks = ticks_left(parent);
    const double seconds = budget_seconds_left(parent);
    budget_init(budget, parent, isfinite(seconds) && seconds > 0 ? share * seconds : 0, 0);
    if (ticks < INT64_MAX && ticks > 0)
        budget->allowance = (Ticks)ceil(share * (double)ticks);
}

void budget_extra(Budget *budget, Budget *parent, Ticks allowance) {
    budget_part(budget, parent, 0.5);
    budget->allowance = allowance > 0 ? allowance : 1;
}

void budget_ration(Budget *budget, int64_t grants, ErrorKind refusal) {
    budget->grants = grants;
    budget->refusal = refusal;
}

static bool within_ration(Budget *budget, Error *error) {
    return !budget->refusal || budget->grants-- > 0 ||
           FAIL(error, budget->refusal, "not finished: the work allowed was used up");
}

void budget_cancel(Budget *budget) {
    budget->cancelled = true;
}

static bool fits(size_t used, size_t more, size_t limit) {
    return used <= limit && more <= limit - used;
}

static bool within_memory(const Budget *budget, size_t more, Error *error) {
    const size_t limit = budget->memory_limit;
    if (!limit || fits(resident_bytes, more, limit))
        return true;
    /* The figure may date from before abandoned work was freed. */
    mem_trim();
    resident_bytes = mem_resident_bytes();
    return fits(resident_bytes, more, limit) ||
           FAIL(error, ERROR_MEMORY, "not finished: the memory limit of %zu MiB was reached",
                limit / MEBIBYTE);
}

static bool out_of_memory(Error *error) {
    return FAIL(error, ERROR_MEMORY, "not finished: the system has no more memory to give");
}

bool budget_poll(Budget *budget, Error *error) {
    ticks_add(TICKS_PER_POLL);
    if (thread_ticks - ticks_charged >= TICKS_CHARGED_AT_ONCE)
        charge(budget);
    const double now = read_clock(POLLED_CLOCK);
    if (now >= next_memory_check) {
        next_memory_check = now + MEMORY_CHECK_SECONDS;
        resident_bytes = mem_resident_bytes();
    }
    for (; budget; budget = budget->parent) {
        if (budget->cancelled)
            return FAIL(error, ERROR_CANCELLED, "not finished: cancelled");
        if (budget->deadline > 0 && now >= budget->deadline)
            return FAIL(error, ERROR_TIME, "not finished: the time limit of %g s was reached",
                        budget->seconds);
        if (budget->allowance && budget->spent >= budget->allowance)
            return FAIL(error, ERROR_TIME, "not finished: the work allowed was used up");
        if (!within_memory(budget, 0, error) || !within_ration(budget, error))
            return false;
    }
    return !mem_exhausted() || out_of_memory(error);
}

Ticks budget_spent(Budget *budget) {
    charge(budget);
    return budget->spent;
}

double budget_seconds_left(const Budget *budget) {
    double left = INFINITY;
    for (; budget; budget = budget->parent)
        if (budget->deadline > 0)
            left = fmin(left, budget->deadline - budget_now());
    return left;
}

bool budget_afford(Budget *budget, size_t bytes, Error *error) {
    if (bytes >= MEBIBYTE)
        resident_bytes = mem_resident_bytes();
    for (; budget; budget = budget->parent)
        if (!within_memory(budget, bytes, error) || !within_ration(budget, error))
            return false;
    return true;
}

static size_t saturated_product(size_t count, size_t size) {
    size_t bytes;
    return __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes;
}

void *budget_alloc(Budget *budget, size_t count, size_t size, Error *error) {
    const size_t bytes = saturated_product(count, size);
    if (!budget_afford(budget, bytes, error))
        return NULL;
    void *block = bytes <= PTRDIFF_MAX ? calloc(bytes ? bytes : 1, 1) : NULL;
    if (block)
        mem_prefer_huge_pages(block, bytes);
    else
        out_of_memory(error);
    return block;
}

bool budget_grow(Budget *budget, void *items, size_t *capacity, size_t needed, size_t size,
                 Error *error) {
    if (needed <= *capacity)
        return true;
    /* Only pages that get touched count, and polling sees those as the array fills. */
    if (!budget_afford(budget, saturated_product(needed - *capacity, size), error))
        return false;
    const size_t ample = *capacity + *capacity / 2 + 16;
    const size_t grown = needed > ample ? needed : ample;
    void *block;
    memcpy(&block, items, sizeof block);
    block = mem_try_resize(block, grown, size);
    if (!block)
        return out_of_memory(error);
    mem_prefer_huge_pages(block, grown * size);
    memcpy(items, &block, sizeof block);
    *capacity = grown;
    return true;
}

void budget_report(Budget *budget, const char *format, ...) {
    char progress[PROGRESS_LENGTH] = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(progress, sizeof progress, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&progress_lock);
    for (; budget; budget = budget->parent)
        memcpy(budget->progress, progress, sizeof progress);
    pthread_mutex_unlock(&progress_lock);
}

void budget_progress(const Budget *budget, char progress[PROGRESS_LENGTH]) {
    pthread_mutex_lock(&progress_lock);
    memcpy(progress, budget->progress, PROGRESS_LENGTH);
    pthread_mutex_unlock(&progress_lock);
}
