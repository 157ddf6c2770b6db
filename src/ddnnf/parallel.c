#include "ddnnf/parallel.h"

#include "base/system/thread.h"
#include "ddnnf/eager.h"

enum { FEWEST_SHARED_EDGES = 2000 };
/* Less than about a millisecond of work is not worth moving to another core's cache. */
enum { TICKS_PER_PART = 60000, FEWEST_SHARED_PARTS = 24 };
enum { MOST_GATHERED_PARTS = 128 }; /* so that they are still in the cache */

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
    budget_spent(helper->work.budget); /* charges the work of a thread that is about to end */
}

/* Leaves the count of the batches that were taken. */
static void share_out(Work *work, Batches *batches, bool is_worth_it,
                      void (*worker)(void *context, Batches *batches, Work *work), void *context) {
    PassHelper helpers[MOST_PASS_THREADS] = {0};
    for (size_t i = 1; is_worth_it && i < pass_threads(work) && i < batches->count; i++) {
        helpers[i] = (PassHelper){.worker = worker,
                                  .context = context,
                                  .batches = batches,
                                  .work = {.budget = work->budget, .error = &helpers[i].error}};
        thread_start(&helpers[i].thread, help, &helpers[i]);
    }
    worker(context, batches, work);
    const size_t taken = atomic_exchange(&batches->next, batches->count);
    for (size_t i = 1; i < MOST_PASS_THREADS; i++) {
        thread_join(&helpers[i].thread);
        if (helpers[i].work.failed && !work->failed)
            error_move(work->error, &helpers[i].error);
        work->failed |= helpers[i].work.failed;
        error_clear(&helpers[i].error);
    }
    batches->count = taken < batches->count ? taken : batches->count;
}

void work_in_parallel(Work *work, size_t batches, size_t edges,
                      void (*worker)(void *context, Batches *batches, Work *work), void *context) {
    if (!work->failed)
        share_out(work, &(Batches){.count = batches}, edges >= FEWEST_SHARED_EDGES, worker,
                  context);
}

typedef struct {
    const PartPass *pass;
    NodeRange range;
    size_t part_size;
    atomic_uint threads; /* that have joined in */
} PartRound;

static Part part_at(const PartRound *round, size_t index, unsigned thread) {
    const size_t begin = round->range.begin + index * round->part_size;
    const size_t end = begin + round->part_size;
    return (Part){{(NodeId)begin, end < round->range.end ? (NodeId)end : round->range.end}, thread};
}

static void visit_parts(void *context, Batches *batches, Work *work) {
    PartRound *round = context;
    const unsigned thread = round->threads++;
    for (size_t index; work_note(work, budget_poll(work->budget, work->error)) &&
                       batches_take(batches, &index, work);)
        round->pass->visit(round->pass->context, part_at(round, index, thread));
}

void resume_pass(const PartPass *pass, NodeRange range, NodeId *done, Work *work) {
    const NodeId first = range.begin;
    range.begin += *done;
    const bool eager = is_eager();
    const size_t size = 1 + (eager ? 1 : TICKS_PER_PART / pass->ticks_per_node);
    while (range.begin < range.end && !work->failed) {
        PartRound round = {.pass = pass, .range = range, .part_size = size};
        Batches batches = {.count = (range.end - range.begin + size - 1) / size};
        if (pass->gather && batches.count > MOST_GATHERED_PARTS)
            batches.count = MOST_GATHERED_PARTS;
        share_out(work, &batches, eager || batches.count >= FEWEST_SHARED_PARTS, visit_parts,
                  &round);
        for (size_t index = 0; index < batches.count; index++) {
            const Part part = part_at(&round, index, 0);
            if (pass->gather)
                pass->gather(pass->context, part);
            range.begin = part.nodes.end;
        }
    }
    *done = range.begin - first;
}
