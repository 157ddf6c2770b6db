#include "ddnnf/compile/tuning/pacer.h"

/* A dive ends when this many of its successors all turn out to be pruned. */
enum { TRIES_PER_STEP = 4, SAMPLES_PER_DIVE = 4, MOST_DIVES = LANE_COUNT / TRIES_PER_STEP };
enum { MOST_ROUNDS = 8, MOST_SUCCESSORS = 200000 }; /* the latter in one step of all dives */

typedef struct {
    size_t tries; /* its states in the lanes */
    size_t seen, kept[SAMPLES_PER_DIVE];
    bool found_plan;
} Dive;

/* Dives go down side by side, in the lanes of one expander. */
typedef struct {
    Expander *expander;
    Random *random;
    Yield yield;
    Dive dives[MOST_DIVES];
    VECTOR(Word) now, next;
    SampleVector samples;
    size_t starts, successes, steps; /* of all dives */
} Diver;

static void push_state(Diver *diver, const Word *packed) {
    for (size_t i = 0; i < diver->expander->states.layout->words; i++)
        VECTOR_PUSH(diver->next, packed[i]);
}

/* Keeps a few of the states on the way, each as likely as any other. */
static void note_state(Diver *diver, Dive *dive, size_t lane, Estimate allowed) {
    const StateLayout *layout = diver->expander->states.layout;
    const size_t seen = dive->seen++;
    const size_t place = seen < SAMPLES_PER_DIVE ? seen : random_below(diver->random, seen + 1);
    if (place >= SAMPLES_PER_DIVE)
        return;
    if (seen < SAMPLES_PER_DIVE) {
        dive->kept[place] = diver->samples.count;
        VECTOR_PUSH(diver->samples, (Sample){.values = NEW_ARRAY(Value, layout->variables.count)});
    }
    Sample *sample = &diver->samples.items[dive->kept[place]];
    sample->allowed = allowed;
    ticks_add(50 + 2 * layout->variables.count);
    sample->floor = diver->expander->landmarks[lane];
    for (size_t i = 0; i < layout->variables.count; i++)
        sample->values[i] =
            variable_read(&layout->variables.items[i], diver->now.items + lane * layout->words);
}

static void step_down(Diver *diver, Estimate allowed, Budget *budget) {
    const Expander *expander = diver->expander;
    const __typeof__(diver->now) spare = diver->now;
    diver->now = diver->next;
    diver->next = spare;
    diver->next.count = 0;
    const Visit visit = {.packed = diver->now.items,
                         .count = diver->now.count / expander->states.layout->words,
                         .allowed = allowed};
    expander_visit(diver->expander, &visit, &diver->yield, budget);
    const Word *records = diver->yield.successors.items;
    size_t lane = 0;
    for (Dive *dive = diver->dives; lane < visit.count; dive++) {
        const size_t end = lane + dive->tries;
        for (dive->tries = 0; lane < end; lane++) {
            const Expansion expansion = diver->yield.expansions.items[lane];
            if (!dive->tries && expansion.bound != ESTIMATE_DEAD_END) {
                note_state(diver, dive, lane, allowed);
                diver->successes += !expansion.bound && !dive->found_plan;
                dive->found_plan |= !expansion.bound;
                diver->starts += dive->seen == 1;
                diver->steps++;
                for (; dive->tries < TRIES_PER_STEP && dive->tries < expansion.successor_count;
                     dive->tries++)
                    push_state(diver, records + 1 +
                                          random_below(diver->random, expansion.successor_count) *
                                              expander->record_words);
            }
            records += (size_t)expansion.successor_count * expander->record_words;
        }
    }
}

SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, double *failure_rate,
                          Budget *budget) {
    Diver diver = {.expander = expander_new(search->settings.heuristics, NULL), .random = random};
    const size_t branching = 1 + search->graph.edges.count / (1 + search->graph.bounds.count);
    const size_t dives = 1 + MOST_SUCCESSORS / TRIES_PER_STEP / branching;
    Error ignored = {0};
    for (size_t round = 0; round < MOST_ROUNDS && diver.samples.count < wanted; round++) {
        const size_t missing = wanted - diver.samples.count;
        diver.next.count = 0;
        for (size_t i = 0; i < MOST_DIVES && i < dives && i * SAMPLES_PER_DIVE < missing << round;
             i++) {
            diver.dives[i] = (Dive){.tries = TRIES_PER_STEP};
            for (size_t j = 0; j < TRIES_PER_STEP; j++)
                push_state(&diver,
                           graph_state(&search->graph,
                                       search->layer.first +
                                           (StateId)random_below(random, layer_size(search))));
        }
        for (Estimate allowed = search->settings.horizon - search->depth;
             diver.next.count && budget_poll(budget, &ignored); allowed--)
            step_down(&diver, allowed, budget);
    }
    error_clear(&ignored);
    VECTOR_FREE(diver.now);
    VECTOR_FREE(diver.next);
    yield_free(&diver.yield);
    expander_free(diver.expander);
    *failure_rate = (double)(diver.starts - diver.successes) / (double)(diver.steps + 1);
    return diver.samples;
}
