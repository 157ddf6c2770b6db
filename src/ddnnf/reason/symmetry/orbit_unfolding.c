#include "ddnnf/reason/symmetry/orbit_unfolding.h"

#include "base/containers/digraph.h"
#include "ddnnf/eager.h"
#include "ddnnf/parallel.h"
#include "ddnnf/reason/symmetry/coset_code.h"
#include "ddnnf/trim.h"

enum { MOST_IN_BATCH = 16384, MOST_IF_EAGER = 2 };
/* The nodes of a batch lie far apart, so their memory is asked for ahead. */
enum { LEAD = 8, FAR_LEAD = 16 };

typedef struct {
    NodeId in_quotient;
    uint32_t type;
    size_t first_edge; /* of its first copy */
} BaseNode;

typedef struct {
    const Circuit *base;
    const Unfolding *coarse;
    Unfolding *finer;
    Work *work;
    BaseNode *nodes;
    NodeId *first_copy; /* by base node */
    /* The finer cosets, each with its type in a last word. Those of a type have consecutive
     * numbers. */
    Interner cosets;
    IdVector first_coset; /* by type, and for the end */
    size_t node_count, edge_count;

    Digraph by_type;        /* from each type to its nodes */
    VECTOR(IdList) batches; /* runs of `by_type`, each of one type */
    Circuit *result;
} OrbitUnfolder;

static uint32_t copies_of_type(const OrbitUnfolder *unfolder, uint32_t type) {
    return unfolder->first_coset.items[type + 1] - unfolder->first_coset.items[type];
}

static void find_in_quotient(OrbitUnfolder *unfolder) {
    const Circuit *base = unfolder->base;
    const Edge *reduced = unfolder->coarse->quotient->circuit->edges;
    for (NodeId node = 0; base->unpack && node < base->state_count; node++)
        unfolder->nodes[node].in_quotient = (NodeId)base->packed[(size_t)node * base->words];
    for (size_t edge = 0; !base->unpack && edge < base->edge_count; edge++)
        unfolder->nodes[base->edges[edge].target].in_quotient =
            reduced[unfolding_origin(unfolder->coarse, edge)].target;
}

static bool add_coset(void *context, Word *coset) {
    OrbitUnfolder *unfolder = context;
    const size_t words = unfolder->finer->code->words;
    coset[words] = unfolder->first_coset.count - 1;
    if (!WORK_RESERVE(unfolder->work, unfolder->cosets.keys, 1))
        return false;
    intern(&unfolder->cosets, coset, (words + 1) * sizeof *coset);
    return work_spend(unfolder->work, 2 * (size_t)TICKS_PER_CACHE_MISS);
}

/* Gives each node its type, and its place in the result. False if that would be too large. */
static bool lay_out(OrbitUnfolder *unfolder, size_t most_edges) {
    const Circuit *base = unfolder->base;
    CosetCode *code = unfolder->coarse->code;
    Work *work = unfolder->work;
    Interner types = {0};
    Word *key = NEW_ARRAY(Word, code->words + 1);
    VECTOR_PUSH(unfolder->first_coset, 0);
    for (NodeId id = 0; id < base->state_count && unfolder->edge_count <= most_edges &&
                        unfolder->node_count < NO_ID && work_spend(work, 30);
         id++) {
        BaseNode *node = &unfolder->nodes[id];
        for (size_t i = 0; i < code->words; i++)
            key[i] = base->packed[(size_t)id * base->words + 1 + i];
        key[code->words] = code->quotient->nodes[node->in_quotient].blocks;
        node->type = intern(&types, key, (code->words + 1) * sizeof *key);
        if (node->type + 1 == unfolder->first_coset.count) {
            coset_code_split(code, node->in_quotient, key, unfolder->finer->code, add_coset,
                             unfolder);
            VECTOR_PUSH(unfolder->first_coset, intern_count(&unfolder->cosets));
        }
        unfolder->first_copy[id] = (NodeId)unfolder->node_count;
        node->first_edge = unfolder->edge_count;
        unfolder->node_count += copies_of_type(unfolder, node->type);
        unfolder->edge_count += copies_of_type(unfolder, node->type) * circuit_degree(base, id);
    }
    intern_free(&types);
    free(key);
    if (unfolder->node_count >= NO_ID && !work->failed)
        work_note(work, FAIL(work->error, ERROR_SIZE,
                             "not finished: the graph would need more than %u nodes", NO_ID - 1));
    return !work->failed && unfolder->edge_count <= most_edges;
}

static void make_batches(OrbitUnfolder *unfolder) {
    const uint32_t types = (uint32_t)unfolder->first_coset.count - 1;
    const size_t most = is_eager() ? MOST_IF_EAGER : MOST_IN_BATCH;
    ArcVector arcs = {0};
    if (!WORK_RESERVE(unfolder->work, arcs, unfolder->base->state_count))
        return;
    for (NodeId node = 0; node < unfolder->base->state_count; node++)
        VECTOR_PUSH(arcs, (Arc){unfolder->nodes[node].type, node});
    const Digraph by_type = unfolder->by_type = digraph_take(types, &arcs);
    for (uint32_t type = 0; type < types; type++)
        for (size_t at = by_type.starts[type], end = by_type.starts[type + 1]; at < end; at += most)
            VECTOR_PUSH(unfolder->batches, (IdList){by_type.targets + at,
                                                    (uint32_t)(end - at < most ? end - at : most)});
}

typedef struct {
    uint32_t step, target_type;
} BatchStep;

/* One thread's. */
typedef struct {
    const OrbitUnfolder *unfolder;
    CosetCode *code;
    Word *key;
    VECTOR(BatchStep) steps; /* that the batch's nodes take */
    uint32_t *place_of;      /* each step's among those, plus one */
    VECTOR(Edge) edges;      /* of the batch: the step's place, and the target's first copy */
    VECTOR(Edge) images;     /* by step and copy: the label, and which copy of the target */
} CopyWriter;

static void collect_steps(CopyWriter *writer, IdList batch, Work *work) {
    const OrbitUnfolder *unfolder = writer->unfolder;
    const Circuit *base = unfolder->base;
    const uint32_t *step_of = unfolder->coarse->quotient->step_of,
                   *origins = unfolder->coarse->origins;
    VECTOR_EACH (known, writer->steps)
        writer->place_of[known->step] = 0;
    writer->steps.count = writer->edges.count = 0;
    VECTOR_EACH (node, batch) {
        if (node + FAR_LEAD < batch.items + batch.count) {
            const size_t ahead = base->first_edge[node[LEAD]];
            __builtin_prefetch(base->first_edge + node[FAR_LEAD]);
            __builtin_prefetch(unfolder->nodes + node[FAR_LEAD]);
            __builtin_prefetch(base->edges + ahead);
            __builtin_prefetch(base->edges + base->first_edge[node[LEAD] + 1]);
            __builtin_prefetch(origins ? origins + ahead : step_of + ahead);
        }
        if (!circuit_visit(base, *node, 6, work) ||
            !WORK_RESERVE(work, writer->edges, circuit_degree(base, *node)))
            return;
        EDGES_EACH (edge, base, *node) {
            const uint32_t step =
                step_of[unfolding_origin(unfolder->coarse, (size_t)(edge - base->edges))];
            if (!writer->place_of[step]) {
                VECTOR_PUSH(writer->steps, (BatchStep){step, unfolder->nodes[edge->target].type});
                writer->place_of[step] = (uint32_t)writer->steps.count;
            }
            writer->edges.items[writer->edges.count++] =
                (Edge){writer->place_of[step] - 1, unfolder->first_copy[edge->target]};
        }
    }
}

static void find_images(CopyWriter *writer, const BaseNode *node, Work *work) {
    const OrbitUnfolder *unfolder = writer->unfolder;
    CosetCode *code = writer->code;
    const uint32_t *first_coset = unfolder->first_coset.items;
    const size_t copies = copies_of_type(unfolder, node->type), steps = writer->steps.count;
    if (!WORK_RESERVE(work, writer->images, copies * steps))
        return;
    for (uint32_t copy = 0; copy < copies && work_spend(work, steps * TICKS_PER_CACHE_MISS);
         copy++) {
        coset_code_load(code, node->in_quotient,
                        intern_key(&unfolder->cosets, first_coset[node->type] + copy));
        for (size_t place = 0; place < steps; place++) {
            const BatchStep own = writer->steps.items[place];
            const QuotientStep *step = intern_key(&code->quotient->steps, own.step);
            coset_code_follow(code, step, writer->key);
            writer->key[code->words] = own.target_type;
            writer->images.items[place * copies + copy] = (Edge){
                group_operator_image(code->quotient->group, code->frame, step->label),
                intern_find(&unfolder->cosets, writer->key, (code->words + 1) * sizeof(Word)) -
                    first_coset[own.target_type]};
        }
    }
}

static void write_edges(const CopyWriter *writer, IdList batch, Work *work) {
    const OrbitUnfolder *unfolder = writer->unfolder;
    const Edge *steps = writer->edges.items, *const images = writer->images.items;
    Edge *const edges = unfolder->result->edges;
    const size_t copies = copies_of_type(unfolder, unfolder->nodes[batch.items[0]].type);
    VECTOR_EACH (node, batch) {
        const size_t degree = circuit_degree(unfolder->base, *node);
        if (!work_spend(work, 10 + 2 * copies * degree))
            return;
        if (node + LEAD < batch.items + batch.count)
            __builtin_prefetch(edges + unfolder->nodes[node[LEAD]].first_edge);
        Edge *edge = edges + unfolder->nodes[*node].first_edge;
        for (size_t copy = 0; copy < copies; copy++)
            for (size_t i = 0; i < degree; i++) {
                const Edge image = images[steps[i].label * copies + copy];
                *edge++ = (Edge){image.label, steps[i].target + image.target};
            }
        steps += degree;
    }
}

static void write_batches(void *context, Batches *batches, Work *work) {
    const OrbitUnfolder *unfolder = context;
    const Unfolding *finer = unfolder->finer;
    CopyWriter writer = {.unfolder = unfolder,
                         .code = coset_code_new(finer->quotient, &finer->stabiliser),
                         .key = NEW_ARRAY(Word, finer->code->words + 1),
                         .place_of =
                             WORK_ARRAY(work, uint32_t, intern_count(&finer->quotient->steps))};
    for (size_t index; batches_take(batches, &index, work);) {
        const IdList batch = unfolder->batches.items[index];
        collect_steps(&writer, batch, work);
        find_images(&writer, &unfolder->nodes[batch.items[0]], work);
        write_edges(&writer, batch, work);
    }
    coset_code_free(writer.code);
    void *const blocks[] = {writer.key, writer.steps.items, writer.place_of, writer.edges.items,
                            writer.images.items};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

static void write_nodes(void *context, Part part) {
    const OrbitUnfolder *unfolder = context;
    const Circuit base = *unfolder->base, result = *unfolder->result;
    uint32_t *const origins = unfolder->finer->origins;
    for (NodeId id = part.nodes.begin; id < part.nodes.end; id++) {
        const BaseNode node = unfolder->nodes[id];
        const uint32_t *cosets = unfolder->first_coset.items + node.type;
        const size_t degree = circuit_degree(&base, id);
        size_t copy = unfolder->first_copy[id], edge = node.first_edge;
        for (uint32_t coset = cosets[0]; coset < cosets[1]; coset++, copy++) {
            for (size_t i = 0; origins && i < degree; i++)
                origins[edge + i] =
                    (uint32_t)unfolding_origin(unfolder->coarse, base.first_edge[id] + i);
            result.first_edge[copy + 1] = edge += degree;
            result.from_start[copy] = base.from_start[id];
            result.to_goal[copy] = base.to_goal[id];
            const Word *key = intern_key(&unfolder->cosets, coset);
            result.packed[copy * result.words] = node.in_quotient;
            for (size_t i = 1; i < result.words; i++)
                result.packed[copy * result.words + i] = key[i - 1];
        }
        ticks_add((cosets[1] - cosets[0]) * (10 + degree));
    }
}

static void write_result(OrbitUnfolder *unfolder) {
    const Circuit *base = unfolder->base;
    Unfolding *finer = unfolder->finer;
    Work *work = unfolder->work;
    const Circuit like = {.task = base->task,
                          .horizon = base->horizon,
                          .limit = base->limit,
                          .words = 1 + finer->code->words,
                          .unpack = coset_code_unpack,
                          .code = finer->code};
    if (!stabiliser_is_trivial(&finer->stabiliser, true))
        finer->origins = WORK_ARRAY(work, uint32_t, unfolder->edge_count);
    if (work->failed ||
        !work_note(work, circuit_allocate(&like, unfolder->node_count, unfolder->edge_count,
                                          work->budget, &unfolder->result, work->error)))
        return;
    unfolder->result->state_count = (NodeId)unfolder->node_count;
    unfolder->result->edge_count = unfolder->edge_count;
    make_batches(unfolder);
    work_in_parallel(work, unfolder->batches.count, base->edge_count, write_batches, unfolder);
    pass_over_parts(
        &(PartPass){unfolder, .visit = write_nodes, .ticks_per_node = node_ticks(base, 4)},
        (NodeRange){0, base->state_count}, work);
    if (!work->failed) {
        circuit_finish(unfolder->result);
        return;
    }
    circuit_free(unfolder->result);
    unfolder->result = NULL;
}

Circuit *circuit_unfold_orbits(const Circuit *graph, const Unfolding *unfolding, Unfolding *finer,
                               size_t most_edges, Work *work) {
    OrbitUnfolder unfolder = {.base = graph,
                              .coarse = unfolding,
                              .finer = finer,
                              .work = work,
                              .nodes = WORK_ARRAY(work, BaseNode, graph->state_count),
                              .first_copy = WORK_ARRAY(work, NodeId, graph->state_count)};
    if (!work->failed)
        find_in_quotient(&unfolder);
    if (lay_out(&unfolder, most_edges))
        write_result(&unfolder);
    intern_free(&unfolder.cosets);
    digraph_free(&unfolder.by_type);
    void *const blocks[] = {unfolder.nodes, unfolder.first_copy, unfolder.first_coset.items,
                            unfolder.batches.items};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    return unfolder.result;
}
