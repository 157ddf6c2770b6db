#include "ddnnf/reason/parallel.h"

#include "base/system/thread.h"

/* Each thread needs memory in proportion to the graph, and they share the memory bus. */
enum { FEWEST_SHARED_EDGES = 2000, MOST_THREADS = 4 };

typedef struct {
    void (*worker)(void *context, Batches *batches, Work *work);
    void *context;
    Batches *batches;
    Work work;
    Error error;
    Thread thread;
} PassHelper;

static void help(void *argument) {
    PassHelper *helper = argument;
    helper->worker(helper->context, helper->batches, &helper->work);
}

void work_in_parallel(Work *work, size_t batches, size_t edges,
                      void (*worker)(void *context, Batches *batches, Work *work), void *context) {
    if (work->failed)
        return;
    Batches shared = {.count = batches};
    PassHelper helpers[MOST_THREADS] = {0};
    for (size_t i = 1;
         i < MOST_THREADS && i < work->threads && i < batches && edges >= FEWEST_SHARED_EDGES;
         i++) {
        helpers[i] = (PassHelper){.worker = worker,
                                  .context = context,
                                  .batches = &shared,
                                  .work = {.budget = work->budget, .error = &helpers[i].error}};
        thread_start(&helpers[i].thread, help, &helpers[i]);
    }
    worker(context, &shared, work);
    shared.next = batches;
    for (size_t i = 1; i < MOST_THREADS; i++) {
        thread_join(&helpers[i].thread);
        if (helpers[i].work.failed && !work->failed)
            error_move(work->error, &helpers[i].error);
        work->failed |= helpers[i].work.failed;
        error_clear(&helpers[i].error);
    }
}
