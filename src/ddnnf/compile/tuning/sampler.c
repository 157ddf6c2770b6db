#include "ddnnf/compile/tuning/pacer.h"

/* A dive ends when this many successors in a row turn out to be pruned. */
enum { TRIES_PER_STEP = 4, VISITS_PER_SAMPLE = 12, SAMPLES_PER_DIVE = 4 };

typedef struct {
    Expander *expander;
    Random *random;
    Budget *budget;
    size_t visits_left;
    VECTOR(Word) choices; /* records of the last good state's successors */
} Diver;

static bool survives(Diver *diver, const Word *packed, Estimate allowed) {
    diver->visits_left -= diver->visits_left > 0;
    expander_reset(diver->expander);
    expander_visit(diver->expander,
                   &(Visit){.packed = packed, .allowed = allowed, .counts_landmarks = true},
                   diver->budget);
    return diver->expander->yield.expansions.items[0].bound != ESTIMATE_DEAD_END;
}

static bool step_down(Diver *diver, Estimate allowed) {
    const Expander *expander = diver->expander;
    const size_t count = expander->yield.expansions.items[0].successor_count;
    diver->choices.count = 0;
    VECTOR_EACH (word, expander->yield.successors)
        VECTOR_PUSH(diver->choices, *word);
    for (size_t tries = 0; tries < TRIES_PER_STEP && tries < count; tries++) {
        const size_t choice = random_below(diver->random, count);
        if (survives(diver, diver->choices.items + choice * expander->record_words + 1, allowed))
            return true;
    }
    return false;
}

/* Keeps a few of the states on the way, each as likely as any other. */
static void dive(Diver *diver, const Word *start, Estimate allowed, SampleVector *samples) {
    const Expander *expander = diver->expander;
    const size_t variables = expander->heuristics->fd_task->layout->variables.count,
                 first = samples->count;
    bool alive = survives(diver, start, allowed);
    for (size_t seen = 0; alive; alive = allowed && step_down(diver, --allowed)) {
        const size_t place = seen < SAMPLES_PER_DIVE ? seen : random_below(diver->random, seen + 1);
        if (seen++ < SAMPLES_PER_DIVE)
            VECTOR_PUSH(*samples, (Sample){0});
        if (place >= SAMPLES_PER_DIVE)
            continue;
        free(samples->items[first + place].values);
        samples->items[first + place] =
            (Sample){.values = mem_copy(expander->view.values, variables, sizeof(Value)),
                     .allowed = allowed,
                     .floor = expander->agenda.bound};
    }
}

SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, Budget *budget) {
    Diver diver = {.expander = expander_new(search->settings.heuristics, NULL),
                   .random = random,
                   .budget = budget,
                   .visits_left = wanted * VISITS_PER_SAMPLE};
    const size_t size = layer_size(search);
    SampleVector samples = {0};
    Error ignored = {0};
    while (samples.count < wanted && diver.visits_left && budget_poll(budget, &ignored))
        dive(&diver,
             graph_state(&search->graph, search->layer.first + (StateId)random_below(random, size)),
             search->settings.horizon - search->depth, &samples);
    error_clear(&ignored);
    VECTOR_FREE(diver.choices);
    expander_free(diver.expander);
    return samples;
}
