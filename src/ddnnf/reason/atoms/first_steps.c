/* When untimed atoms first hold, and in which order.
 *
 * One forward pass carries, for 64 atoms at a time, the set of those that some walk to a node still
 * lacks. An edge on which a lacked atom holds is a first occurrence of it. And atom a precedes b in
 * every plan unless some walk that lacks a goes on over an edge on which b holds. The
 * edges of first occurrences are the first achievers, and their sources have what is needed. */
#include "ddnnf/reason/atoms/first_steps.h"

#include "ddnnf/reason/graph/events.h"
#include "task/state.h"

#include <string.h>

typedef struct {
    Events events;
    FirstSteps *atoms;
    Word *holding; /* for each event, the lanes whose atom it makes true */
    Word *lacked;  /* for each event, the lanes that some walk lacks just before it */
    Word *now, *next;
    /* NULL, or the lanes whose atom can first hold by each operator, and after each node. */
    Word *by_operator, *after_node;
    const Edge *steps; /* the edges with operators for labels */
} FirstStepsPass;

static bool holds_at_start(const FirstStepsPass *pass, size_t atom) {
    return pass->atoms[atom].fact &&
           bitset_has(pass->events.graph.task->initial_state, pass->atoms[atom].id);
}

/* Returns the lanes whose atom can first hold at step time + 1. */
static Word take_step(FirstStepsPass *pass, uint32_t time, Work *work) {
    const Circuit *graph = &pass->events.graph;
    Word firsts = 0;
    WINDOW_EACH (node, graph, time) {
        const Word lacking = pass->now[node];
        if (!lacking || !circuit_visit(graph, node, 3, work))
            continue;
        pass->now[node] = 0;
        EDGES_EACH (edge, graph, node) {
            if (!circuit_in_time(graph, edge->target, time + 1))
                continue;
            pass->lacked[edge->label] |= lacking;
            const Word first = lacking & pass->holding[edge->label];
            firsts |= first;
            if (first && pass->by_operator) {
                pass->by_operator[pass->steps[edge - graph->edges].label] |= first;
                pass->after_node[node] |= first;
            }
            pass->next[edge->target] |= lacking & ~pass->holding[edge->label];
        }
    }
    Word *cleared = pass->now;
    pass->now = pass->next;
    pass->next = cleared;
    return firsts;
}

/* Returns the lanes in use. */
static Word run_batch(FirstStepsPass *pass, size_t first, Work *work) {
    const Events *events = &pass->events;
    memset(pass->holding, 0, events->count * sizeof *pass->holding);
    memset(pass->lacked, 0, events->count * sizeof *pass->lacked);
    Word lanes = 0;
    for (size_t atom = first; atom < events->atom_count && atom < first + WORD_BITS; atom++) {
        const Word lane = (Word)1 << (atom - first);
        lanes |= lane;
        VECTOR_EACH (event, events->of_atom[atom])
            pass->holding[*event] |= lane;
        if (holds_at_start(pass, atom))
            pass->atoms[atom].earliest = pass->atoms[atom].latest = 0;
        else
            pass->now[0] |= lane;
    }
    for (uint32_t time = 0; time <= events->graph.limit && work_poll(work); time++) {
        const Word firsts = take_step(pass, time, work);
        BITSET_EACH (lane, &firsts, 1) {
            FirstSteps *atom = &pass->atoms[first + lane];
            atom->latest = time + 1;
            if (atom->earliest == NO_ID)
                atom->earliest = time + 1;
        }
    }
    return lanes;
}

static void run_batches(FirstStepsPass *pass, Word *preceding, Work *work) {
    const size_t count = pass->events.atom_count, words = bitset_words(count);
    for (size_t batch = 0; batch < words && !work->failed; batch++) {
        const Word lanes = run_batch(pass, batch * WORD_BITS, work);
        for (size_t atom = 0; preceding && atom < count; atom++) {
            preceding[atom * words + batch] = lanes;
            VECTOR_EACH (event, pass->events.of_atom[atom])
                preceding[atom * words + batch] &= ~pass->lacked[*event];
        }
    }
}

/* False if there is nothing to pass over. To be freed in either case. */
static bool pass_init(FirstStepsPass *pass, const Circuit *graph, FirstSteps *atoms, size_t count,
                      Work *work) {
    Atoms asked = {0};
    for (size_t i = 0; i < count; i++) {
        atoms[i].earliest = atoms[i].latest = NO_ID;
        VECTOR_PUSH(asked, (Atom){atoms[i].fact, atoms[i].id});
    }
    *pass = (FirstStepsPass){.atoms = atoms, .steps = graph->edges};
    if (graph->state_count && events_init(&pass->events, graph, &asked, work)) {
        pass->holding = WORK_ARRAY(work, Word, pass->events.count);
        pass->lacked = WORK_ARRAY(work, Word, pass->events.count);
        pass->now = WORK_ARRAY(work, Word, graph->state_count);
        pass->next = WORK_ARRAY(work, Word, graph->state_count);
    }
    free(asked.items);
    return graph->state_count && !work->failed;
}

static void pass_free(FirstStepsPass *pass) {
    free(pass->holding);
    free(pass->lacked);
    free(pass->now);
    free(pass->next);
    free(pass->by_operator);
    free(pass->after_node);
    events_free(&pass->events);
}

void find_first_steps(const Circuit *graph, FirstSteps *atoms, size_t count, Word *preceding,
                      Work *work) {
    FirstStepsPass pass;
    if (pass_init(&pass, graph, atoms, count, work))
        run_batches(&pass, preceding, work);
    const size_t words = bitset_words(count);
    for (size_t i = 0; preceding && i < count; i++)
        if (atoms[i].earliest == NO_ID || atoms[i].earliest == 0)
            memset(preceding + i * words, 0, words * sizeof *preceding);
    pass_free(&pass);
}

/* Takes out what a batch has noted. */
static void read_achievers(FirstStepsPass *pass, Word lanes, IdList others, IdVector *achievers,
                           Word *needs, Work *work) {
    const Circuit *graph = &pass->events.graph;
    for (OperatorId id = 0; id < graph->task->operator_count; pass->by_operator[id++] = 0)
        BITSET_EACH (lane, &pass->by_operator[id], 1)
            VECTOR_PUSH(achievers[lane], id);
    Word *state = NEW_ARRAY(Word, state_words(graph->task));
    Word *needless = NEW_ARRAY(Word, others.count); /* the lanes that can do without each */
    for (NodeId node = 0; node < graph->state_count; pass->after_node[node++] = 0) {
        if (!pass->after_node[node] || !work_spend(work, 20 + others.count))
            continue;
        circuit_state(graph, node, state);
        for (size_t i = 0; i < others.count; i++)
            needless[i] |= bitset_has(state, others.items[i]) ? 0 : pass->after_node[node];
    }
    for (size_t i = 0; i < others.count; i++) {
        const Word needing = lanes & ~needless[i];
        BITSET_EACH (lane, &needing, 1)
            bitset_add(needs + lane * bitset_words(others.count), i);
    }
    free(needless);
    free(state);
}

void find_first_achievers(const Circuit *graph, FirstSteps *facts, size_t count, IdList others,
                          IdVector *achievers, Word *needs, Work *work) {
    FirstStepsPass pass;
    if (pass_init(&pass, graph, facts, count, work)) {
        pass.by_operator = WORK_ARRAY(work, Word, graph->task->operator_count);
        pass.after_node = WORK_ARRAY(work, Word, graph->state_count);
        for (size_t first = 0; first < count && !work->failed; first += WORD_BITS)
            read_achievers(&pass, run_batch(&pass, first, work), others, achievers + first,
                           needs + first * bitset_words(others.count), work);
    }
    pass_free(&pass);
}
