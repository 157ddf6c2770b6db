#include "ddnnf/compile/tuning_schedule.h"

/* A walk ends when this many of its successors all turn out to be pruned. */
enum { TRIES_PER_STEP = 4, SAMPLES_PER_WALK = 4, MOST_WALKS = LANE_COUNT / TRIES_PER_STEP };
enum { MOST_ROUNDS = 8, MOST_SUCCESSORS = 200000 }; /* the latter in one step of all walks */

typedef struct {
    size_t tries; /* its states in the lanes */
    size_t seen, kept[SAMPLES_PER_WALK];
} SampleWalk;

/* Walks go down side by side, in the lanes of one expander. */
typedef struct {
    Expander *expander;
    Random *random;
    ExpansionResult result;
    SampleWalk walks[MOST_WALKS];
    VECTOR(Word) now, next;
    SampleVector samples;
} Sampler;

static void push_state(Sampler *sampler, const Word *packed) {
    for (size_t i = 0; i < sampler->expander->states.layout->words; i++)
        VECTOR_PUSH(sampler->next, packed[i]);
}

/* Keeps a few of the states on the way, each as likely as any other. */
static void note_state(Sampler *sampler, SampleWalk *walk, size_t lane, Estimate allowed) {
    const StateLayout *layout = sampler->expander->states.layout;
    const size_t seen = walk->seen++;
    const size_t place = seen < SAMPLES_PER_WALK ? seen : random_below(sampler->random, seen + 1);
    if (place >= SAMPLES_PER_WALK)
        return;
    if (seen < SAMPLES_PER_WALK) {
        walk->kept[place] = sampler->samples.count;
        VECTOR_PUSH(sampler->samples,
                    (Sample){.values = NEW_ARRAY(Value, layout->variables.count)});
    }
    Sample *sample = &sampler->samples.items[walk->kept[place]];
    sample->allowed = allowed;
    ticks_add(50 + 2 * layout->variables.count);
    sample->floor = sampler->expander->landmarks[lane];
    for (size_t i = 0; i < layout->variables.count; i++)
        sample->values[i] =
            variable_read(&layout->variables.items[i], sampler->now.items + lane * layout->words);
}

static void step_down(Sampler *sampler, Estimate allowed, Budget *budget) {
    const Expander *expander = sampler->expander;
    const __typeof__(sampler->now) spare = sampler->now;
    sampler->now = sampler->next;
    sampler->next = spare;
    sampler->next.count = 0;
    const ExpansionRequest request = {.packed = sampler->now.items,
                                      .count = sampler->now.count / expander->states.layout->words,
                                      .allowed = allowed};
    expander_expand(sampler->expander, &request, &sampler->result, budget);
    const Word *records = sampler->result.successors.items;
    size_t lane = 0;
    for (SampleWalk *walk = sampler->walks; lane < request.count; walk++) {
        const size_t end = lane + walk->tries;
        for (walk->tries = 0; lane < end; lane++) {
            const Expansion expansion = sampler->result.expansions.items[lane];
            if (!walk->tries && expansion.bound != ESTIMATE_DEAD_END) {
                note_state(sampler, walk, lane, allowed);
                for (; walk->tries < TRIES_PER_STEP && walk->tries < expansion.successor_count;
                     walk->tries++)
                    push_state(sampler,
                               records + 1 +
                                   random_below(sampler->random, expansion.successor_count) *
                                       expander->record_words);
            }
            records += (size_t)expansion.successor_count * expander->record_words;
        }
    }
}

SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, Budget *budget) {
    Sampler sampler = {.expander = expander_new(search->settings.heuristics, NULL),
                       .random = random};
    const size_t branching = 1 + search->graph.edges.count / (1 + search->graph.bounds.count);
    const size_t walks = 1 + MOST_SUCCESSORS / TRIES_PER_STEP / branching;
    Error ignored = {0};
    for (size_t round = 0; round < MOST_ROUNDS && sampler.samples.count < wanted; round++) {
        const size_t missing = wanted - sampler.samples.count;
        sampler.next.count = 0;
        for (size_t i = 0; i < MOST_WALKS && i < walks && i * SAMPLES_PER_WALK < missing << round;
             i++) {
            sampler.walks[i] = (SampleWalk){.tries = TRIES_PER_STEP};
            for (size_t j = 0; j < TRIES_PER_STEP; j++)
                push_state(&sampler,
                           graph_state(&search->graph,
                                       search->layer.first +
                                           (StateId)random_below(random, layer_size(search))));
        }
        for (Estimate allowed = search->settings.horizon - search->depth;
             sampler.next.count && budget_poll(budget, &ignored); allowed--)
            step_down(&sampler, allowed, budget);
    }
    error_clear(&ignored);
    VECTOR_FREE(sampler.now);
    VECTOR_FREE(sampler.next);
    expansion_result_free(&sampler.result);
    expander_free(sampler.expander);
    return sampler.samples;
}
