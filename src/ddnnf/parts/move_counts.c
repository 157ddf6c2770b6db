#include "ddnnf/parts/move_counts.h"

#include "ddnnf/reason/counting/wide.h"

#include <math.h>

enum { TICKS_PER_SUM = 12, LIMBS_PER_TICK = 2 };

/* The counts for each number of moves from `first` up to `end`, side by side. None overflows, so
 * they can be added as one long number. */
typedef struct {
    size_t offset;
    uint32_t first, end;
} MoveCounts;

/* The ways to a goal in exactly so many steps. */
typedef struct {
    MoveCounts *from, *by_move; /* by node: all, and those that begin with a move */
    VECTOR(Limb) store;
    size_t limbs; /* of each count */
} MoveLayer;

struct MovePass {
    const Circuit *circuit;
    OperatorId first_move;
    /* By node: one whose moves have the same targets. States that differ only in the place share
     * it, so their moves are added up once. */
    NodeId *leaders;
    size_t most_edges; /* of a node */
    uint32_t steps;    /* of the next layer */
    MoveLayer now, later;
};

typedef struct {
    const Edge *items;
    size_t count;
} EdgeList;

static EdgeList edges_of(const MovePass *pass, NodeId node, bool moves) {
    const Edge *edges = pass->circuit->edges + pass->circuit->first_edge[node];
    const size_t degree = circuit_degree(pass->circuit, node);
    size_t others = 0;
    while (others < degree && edges[others].label < pass->first_move)
        others++;
    return moves ? (EdgeList){edges + others, degree - others} : (EdgeList){edges, others};
}

static NodeId find_leader(const MovePass *pass, NodeId node) {
    const EdgeList own = edges_of(pass, node, true);
    const NodeId leader = own.count ? own.items[0].target : node;
    const EdgeList its = edges_of(pass, leader, true);
    for (size_t i = 0; i < own.count; i++)
        if (its.count != own.count || its.items[i].target != own.items[i].target)
            return node;
    return leader;
}

MovePass *move_pass_new(const Circuit *circuit, OperatorId first_move, Work *work) {
    const uint32_t nodes = circuit->state_count;
    MovePass *pass = NEW(MovePass);
    *pass = (MovePass){circuit, first_move, WORK_ARRAY(work, NodeId, nodes), .most_edges = 1};
    MoveLayer *layers[] = {&pass->now, &pass->later};
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        layers[i]->from = WORK_ARRAY(work, MoveCounts, nodes);
        layers[i]->by_move = WORK_ARRAY(work, MoveCounts, nodes);
    }
    for (NodeId node = 0; node < nodes && circuit_visit(circuit, node, 2, work); node++) {
        pass->leaders[node] = find_leader(pass, node);
        if (circuit_degree(circuit, node) > pass->most_edges)
            pass->most_edges = circuit_degree(circuit, node);
    }
    if (!work->failed)
        return pass;
    move_pass_free(pass);
    return NULL;
}

void move_pass_free(MovePass *pass) {
    if (!pass)
        return;
    MoveLayer *layers[] = {&pass->now, &pass->later};
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        free(layers[i]->from);
        free(layers[i]->by_move);
        VECTOR_FREE(layers[i]->store);
    }
    free(pass->leaders);
    free(pass);
}

/* Zeros for that range of moves, or no counts at all if the work fails. */
static MoveCounts new_counts(MoveLayer *layer, uint32_t first, uint32_t end, Work *work) {
    const size_t size = (end - first) * layer->limbs, offset = layer->store.count;
    if (first >= end || !WORK_RESERVE(work, layer->store, size))
        return (MoveCounts){0};
    memset(layer->store.items + offset, 0, size * sizeof(Limb));
    layer->store.count += size;
    return (MoveCounts){offset, first, end};
}

static Limb *count_at(const MoveLayer *layer, MoveCounts counts, uint32_t moves) {
    return layer->store.items + counts.offset + (moves - counts.first) * layer->limbs;
}

static void add_counts(const MoveLayer *layer, MoveCounts sum, const MoveLayer *source,
                       MoveCounts term, uint32_t more_moves) {
    const uint32_t at_once = source->limbs == layer->limbs ? term.end - term.first : 1;
    ticks_add(TICKS_PER_SUM + (term.end - term.first) * layer->limbs / LIMBS_PER_TICK);
    for (uint32_t moves = term.first; moves < term.end; moves += at_once) {
        Limb *target = count_at(layer, sum, moves + more_moves);
        mpn_add(target, target, (mp_size_t)(at_once * layer->limbs), count_at(source, term, moves),
                (mp_size_t)(at_once * source->limbs));
    }
}

/* Adds the ways that begin with one of the edges to counts of this layer. */
static MoveCounts add_edges(MovePass *pass, MoveCounts given, NodeId node, bool moves, Work *work) {
    const EdgeList edges = edges_of(pass, node, moves);
    uint32_t first = given.end ? given.first : UINT32_MAX, end = given.end;
    VECTOR_EACH (edge, edges) {
        const MoveCounts term = pass->later.from[edge->target];
        if (term.end && term.first + moves < first)
            first = term.first + moves;
        if (term.end && term.end + moves > end)
            end = term.end + moves;
    }
    const MoveCounts sum = new_counts(&pass->now, first, end, work);
    if (!sum.end)
        return sum;
    add_counts(&pass->now, sum, &pass->now, given, 0);
    VECTOR_EACH (edge, edges)
        add_counts(&pass->now, sum, &pass->later, pass->later.from[edge->target], moves);
    return sum;
}

static MoveCounts count_from(MovePass *pass, NodeId node, Work *work) {
    if (!pass->steps) {
        const MoveCounts ended = new_counts(&pass->now, 0, 1, work);
        if (ended.end)
            *count_at(&pass->now, ended, 0) = 1;
        return ended;
    }
    MoveCounts *by_move = &pass->now.by_move[pass->leaders[node]];
    if (!by_move->end)
        *by_move = add_edges(pass, (MoveCounts){0}, node, true, work);
    return add_edges(pass, *by_move, node, false, work);
}

bool move_pass_run(MovePass *pass, Tally *tally, Work *work) {
    const Circuit *circuit = pass->circuit;
    MoveLayer *now = &pass->now;
    for (; circuit->state_count && pass->steps <= circuit->limit; pass->steps++) {
        now->limbs = (size_t)(pass->steps * log2((double)pass->most_edges) + 1) / GMP_LIMB_BITS + 1;
        now->store.count = 0;
        memset(now->from, 0, circuit->state_count * sizeof *now->from);
        memset(now->by_move, 0, circuit->state_count * sizeof *now->by_move);
        ticks_add(circuit->state_count);
        /* Shorter plans are counted too, so a node may be reached earlier than its window says. */
        const NodeId reached = circuit->windows[circuit->limit - pass->steps].end;
        for (NodeId node = 0; node < reached && work_poll(work); node++)
            if (circuit->to_goal[node] <= pass->steps)
                now->from[node] = count_from(pass, node, work);
        if (work->failed)
            return false;
        mpz_t holder;
        for (uint32_t moves = now->from[0].first; moves < now->from[0].end; moves++)
            mpz_set(tally->cells[tally_cell(tally, moves, pass->steps - moves)],
                    wide_integer(holder, count_at(now, now->from[0], moves), now->limbs));
        const MoveLayer done = *now;
        *now = pass->later;
        pass->later = done;
    }
    return true;
}
