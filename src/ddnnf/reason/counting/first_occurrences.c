#include "ddnnf/reason/counting/first_occurrences.h"

#include "ddnnf/reason/atoms/cooccurrence.h"
#include "ddnnf/reason/counting/completions.h"
#include "ddnnf/reason/counting/flow.h"
#include "ddnnf/reason/parallel.h"

/* count_without serves eight atoms for about what following one through a sixth of the nodes takes.
 */
enum { MOST_TIMES_PER_NODE = 12, WIDESPREAD_PART = 6 };

typedef struct {
    NodeId source, target;
    uint16_t earliest, latest; /* the times at which a plan may be in the source */
} Occurrence;

/* What all threads share. */
typedef struct {
    const Events *events;
    size_t limbs;
    size_t
        *first_time; /* where a node's numbers begin, which are for its times from the earliest */
    Limb *walks, *completions;
    size_t *first_occurrence; /* by event */
    Occurrence *occurrences;
    Limb *plans;
    bool *is_widespread;
} OccurrenceTables;

/* The walks that have had one atom. */
typedef struct {
    const OccurrenceTables *tables;
    const Cooccurrence *cooccurrence;
    size_t lane;
    Limb *now, *next, *without;
    size_t words;             /* of a set of nodes */
    Word *nodes, *next_nodes; /* where `now` and `next` are not zero */
    Word *all_between;        /* for each lane */
    const Word *between;      /* for this one */
} Repeats;

static size_t times_of(const Circuit *graph, NodeId node) {
    return graph->limit + 1 - graph->from_start[node] - graph->to_goal[node];
}

bool first_occurrences_suit(const Circuit *graph) {
    size_t times = 0;
    for (NodeId node = 0; node < graph->state_count; node++)
        times += times_of(graph, node);
    return times > graph->state_count && times <= (size_t)MOST_TIMES_PER_NODE * graph->state_count;
}

static size_t place_of(const OccurrenceTables *tables, NodeId node, uint32_t time) {
    return (tables->first_time[node] + time - tables->events->graph.from_start[node]) *
           tables->limbs;
}

static void tabulate_numbers(OccurrenceTables *tables, Work *work) {
    const Circuit *graph = &tables->events->graph;
    const size_t limbs = tables->limbs;
    size_t times = 0;
    tables->first_time = WORK_ARRAY(work, size_t, graph->state_count);
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++) {
        tables->first_time[node] = times;
        times += times_of(graph, node);
    }
    tables->walks = WORK_ARRAY(work, Limb, times * limbs);
    tables->completions = WORK_ARRAY(work, Limb, times * limbs);
    Flow flow = {0};
    Rounds rounds = {0};
    if (flow_init(&flow, graph, limbs, work) &&
        rounds_ensure(&rounds, graph, (Deadline){graph->limit, false}, work))
        for (; flow.time <= graph->limit && work_tick(work); flow_advance(&flow, NULL, work)) {
            round_spread(&rounds.at[flow.time], flow.completions, limbs);
            round_free(&rounds.at[flow.time]);
            WINDOW_EACH (node, graph, flow.time) {
                if (!flow_reaches(&flow, node))
                    continue;
                const size_t place = place_of(tables, node, flow.time);
                wide_add(tables->walks + place, flow.walks + node * limbs, limbs);
                wide_add(tables->completions + place, flow.completions + node * limbs, limbs);
            }
        }
    rounds_free(&rounds);
    flow_free(&flow);
}

static void list_occurrences(OccurrenceTables *tables, Work *work) {
    const Circuit *graph = &tables->events->graph;
    size_t *first = tables->first_occurrence = WORK_ARRAY(work, size_t, tables->events->count + 2);
    tables->occurrences = WORK_ARRAY(work, Occurrence, graph->edge_count);
    if (work->failed)
        return;
    for (size_t i = 0; i < graph->edge_count; i++)
        first[graph->edges[i].label + 2]++;
    for (uint32_t event = 0; event < tables->events->count; event++)
        first[event + 2] += first[event + 1];
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++)
        EDGES_EACH (edge, graph, node)
            tables->occurrences[first[edge->label + 1]++] =
                (Occurrence){node, edge->target, graph->from_start[node],
                             (uint16_t)(graph->limit - 1 - graph->to_goal[edge->target])};
}

static inline void carry_on(Repeats *repeats, NodeId target, const Limb *walks) {
    const size_t limbs = repeats->tables->limbs;
    bitset_add(repeats->next_nodes, target);
    wide_add(repeats->next + target * limbs, walks, limbs);
}

/* Takes the edges of one of the atom's events at this time. */
static void occur(Repeats *repeats, uint32_t event, uint32_t time, Limb *plans) {
    const OccurrenceTables *tables = repeats->tables;
    const size_t limbs = tables->limbs;
    for (const Occurrence *edge = tables->occurrences + tables->first_occurrence[event],
                          *end = tables->occurrences + tables->first_occurrence[event + 1];
         edge < end && edge->earliest <= time; edge++) {
        if (edge->latest < time)
            continue;
        const Limb *walks = tables->walks + place_of(tables, edge->source, time);
        if (wide_is_zero(walks, limbs))
            continue;
        const bool may_repeat = bitset_has(repeats->nodes, edge->source);
        if (may_repeat)
            mpn_sub_n(repeats->without, walks, repeats->now + edge->source * limbs,
                      (mp_size_t)limbs);
        wide_add_product(plans, may_repeat ? repeats->without : walks,
                         tables->completions + place_of(tables, edge->target, time + 1), limbs);
        if (bitset_has(repeats->between, edge->target))
            carry_on(repeats, edge->target, walks);
    }
}

static void count_atom(Repeats *repeats, size_t atom, Work *work) {
    const OccurrenceTables *tables = repeats->tables;
    const Circuit *graph = &tables->events->graph;
    const size_t limbs = tables->limbs;
    for (uint32_t time = 0; time <= graph->limit && work_tick(work); time++) {
        VECTOR_EACH (event, tables->events->of_atom[atom])
            occur(repeats, *event, time, tables->plans + atom * limbs);
        BITSET_EACH (node, repeats->nodes, bitset_words(graph->windows[time].end)) {
            Limb *walks = repeats->now + node * limbs;
            if (!work_tick(work))
                return;
            EDGES_EACH (edge, graph, node)
                if (bitset_has(repeats->between, edge->target) &&
                    circuit_in_time(graph, edge->target, time + 1) &&
                    !lanes_has(&repeats->cooccurrence->holding[edge->label], repeats->lane))
                    carry_on(repeats, edge->target, walks);
            wide_clear(walks, limbs);
            bitset_remove(repeats->nodes, node);
        }
        const Repeats done = *repeats;
        repeats->now = done.next;
        repeats->next = done.now;
        repeats->nodes = done.next_nodes;
        repeats->next_nodes = done.nodes;
    }
}

static void count_lanes(Repeats *repeats, size_t first, Work *work) {
    const OccurrenceTables *tables = repeats->tables;
    const NodeId nodes = tables->events->graph.state_count;
    memset(repeats->all_between, 0, LANE_COUNT * repeats->words * sizeof(Word));
    for (NodeId node = 0; node < nodes && work_tick(work); node++)
        for (size_t i = 0; i < LANE_WORDS; i++)
            for (Word lanes = repeats->cooccurrence->between[node][i]; lanes; lanes &= lanes - 1)
                bitset_add(repeats->all_between +
                               (i * WORD_BITS + (size_t)__builtin_ctzll(lanes)) * repeats->words,
                           node);
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < tables->events->atom_count; lane++) {
        repeats->lane = lane;
        repeats->between = repeats->all_between + lane * repeats->words;
        if (bitset_count(repeats->between, repeats->words) > nodes / WIDESPREAD_PART)
            tables->is_widespread[first + lane] = true;
        else
            count_atom(repeats, first + lane, work);
    }
}

static void count_batches(void *context, Batches *batches, Work *work) {
    const OccurrenceTables *tables = context;
    const size_t nodes = tables->events->graph.state_count;
    Cooccurrence cooccurrence;
    Repeats repeats = {.tables = tables,
                       .cooccurrence = &cooccurrence,
                       .now = WORK_ARRAY(work, Limb, nodes * tables->limbs),
                       .next = WORK_ARRAY(work, Limb, nodes * tables->limbs),
                       .without = NEW_ARRAY(Limb, tables->limbs),
                       .words = bitset_words(nodes),
                       .nodes = WORK_ARRAY(work, Word, bitset_words(nodes)),
                       .next_nodes = WORK_ARRAY(work, Word, bitset_words(nodes)),
                       .all_between = WORK_ARRAY(work, Word, LANE_COUNT * bitset_words(nodes))};
    if (cooccurrence_init(&cooccurrence, tables->events, FIND_BETWEEN, work))
        for (size_t batch; batches_take(batches, &batch, work);) {
            budget_report(work->budget, "counting the plans of atom %zu of %zu",
                          batch * LANE_COUNT + 1, tables->events->atom_count);
            if (cooccurrence_run(&cooccurrence, batch * LANE_COUNT, work))
                count_lanes(&repeats, batch * LANE_COUNT, work);
        }
    cooccurrence_free(&cooccurrence);
    free(repeats.now);
    free(repeats.next);
    free(repeats.without);
    free(repeats.all_between);
    free(repeats.nodes);
    free(repeats.next_nodes);
}

bool count_first_occurrences(const Events *events, size_t limbs, Limb *plans, IdVector *widespread,
                             Work *work) {
    OccurrenceTables tables = {
        .events = events, .limbs = limbs, .is_widespread = NEW_ARRAY(bool, events->atom_count)};
    tables.plans = plans;
    tabulate_numbers(&tables, work);
    list_occurrences(&tables, work);
    work_in_parallel(work, (events->atom_count + LANE_COUNT - 1) / LANE_COUNT,
                     events->graph.edge_count, count_batches, &tables);
    for (uint32_t atom = 0; atom < events->atom_count; atom++)
        if (tables.is_widespread[atom])
            VECTOR_PUSH(*widespread, atom);
    free(tables.first_time);
    free(tables.walks);
    free(tables.completions);
    free(tables.first_occurrence);
    free(tables.occurrences);
    free(tables.is_widespread);
    return !work->failed;
}
