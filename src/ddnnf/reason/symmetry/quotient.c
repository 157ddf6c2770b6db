/* The search keeps only the real state by which it first reached each node. That state and its
 * successors are sorted again here in the same way, this time following the rows. */
#include "ddnnf/reason/symmetry/quotient.h"

#include "analysis/symmetry/row_sorting.h"
#include "task/state.h"

/* Gathers states in lanes, and sorts them when the lanes are full. */
typedef struct Annotator {
    Quotient *quotient;
    size_t point_words, row_words;
    size_t count;
    NodeId nodes[LANE_COUNT];
    size_t edges[LANE_COUNT]; /* that lead from those nodes to the states, if any do */
    Word *sets;               /* of points, lane after lane */
    Word *origin_words;       /* likewise */
    Lanes *points, *origins, *differs;
    Word *state, *successor, *set;
    Row *rows;
} Annotator;

static Annotator *annotator_new(Quotient *quotient) {
    const SymmetryGroup *group = quotient->group;
    const size_t point_words = bitset_words(group->facts.count);
    const size_t row_words = bitset_words((size_t)group->row_count * ROW_BITS);
    Annotator *annotator = NEW(Annotator);
    *annotator = (Annotator){.quotient = quotient,
                             .point_words = point_words,
                             .row_words = row_words,
                             .sets = NEW_ARRAY(Word, LANE_COUNT * point_words),
                             .origin_words = NEW_ARRAY(Word, LANE_COUNT * row_words),
                             .points = NEW_ARRAY(Lanes, point_words * WORD_BITS),
                             .origins = NEW_ARRAY(Lanes, row_words * WORD_BITS),
                             .differs = NEW_ARRAY(Lanes, group->row_count),
                             .state = NEW_ARRAY(Word, state_words(group->task)),
                             .successor = NEW_ARRAY(Word, state_words(group->task)),
                             .set = NEW_ARRAY(Word, point_words),
                             .rows = group_identity(group)};
    return annotator;
}

static void annotator_free(Annotator *annotator) {
    void *const blocks[] = {annotator->sets,      annotator->origin_words, annotator->points,
                            annotator->origins,   annotator->differs,      annotator->state,
                            annotator->successor, annotator->set,          annotator->rows};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    free(annotator);
}

static uint32_t keep_rows(const Annotator *annotator) {
    Quotient *quotient = annotator->quotient;
    return intern(&quotient->arrays, annotator->rows, quotient->group->row_count * sizeof(Row));
}

VECTORISED static void sort_lanes(const Annotator *annotator) {
    for (size_t word = 0; word < annotator->point_words; word++)
        lanes_from_words(annotator->sets + word, annotator->point_words, annotator->count,
                         annotator->points + word * WORD_BITS);
    ticks_add(annotator->count * (40 + 4 * (size_t)annotator->quotient->group->row_count));
    rows_sort(annotator->quotient->group, annotator->points, annotator->origins);
    for (size_t word = 0; word < annotator->row_words; word++)
        lanes_to_words(annotator->origins + word * WORD_BITS, annotator->row_words,
                       annotator->count, annotator->origin_words + word);
}

/* The row of a lane's state that was sorted to a position. */
static inline Row row_at(const Annotator *annotator, size_t lane, uint32_t at) {
    return (Row)(annotator->origin_words[lane * annotator->row_words + at / ROWS_PER_WORD] >>
                 at % ROWS_PER_WORD * ROW_BITS);
}

static void finish_nodes(Annotator *annotator) {
    if (!annotator->count)
        return;
    const SymmetryGroup *group = annotator->quotient->group;
    sort_lanes(annotator);
    VECTOR_EACH (orbit, group->orbits) {
        annotator->differs[orbit->first_row] = ~(Lanes){0};
        for (uint32_t row = orbit->first_row + 1U; row < orbit->first_row + orbit->row_count; row++)
            rows_compare(orbit, row, annotator->points, &annotator->differs[row]);
    }
    for (size_t lane = 0; lane < annotator->count; lane++) {
        QuotientNode *node = &annotator->quotient->nodes[annotator->nodes[lane]];
        for (uint32_t at = 0; at < group->row_count; at++)
            annotator->rows[row_at(annotator, lane, at)] = (Row)at;
        node->sorting = keep_rows(annotator);
        for (uint32_t at = 0, block = 0; at < group->row_count; at++)
            annotator->rows[at] =
                (Row)(block = lanes_has(&annotator->differs[at], lane) ? at : block);
        node->blocks = keep_rows(annotator);
    }
    annotator->count = 0;
}

static void note_step(Quotient *quotient, size_t edge, QuotientStep step) {
    quotient->step_of[edge] = intern(&quotient->steps, &step, sizeof step);
}

static void finish_edges(Annotator *annotator) {
    if (!annotator->count)
        return;
    Quotient *quotient = annotator->quotient;
    sort_lanes(annotator);
    for (size_t lane = 0; lane < annotator->count; lane++) {
        const size_t edge = annotator->edges[lane];
        const QuotientNode *source = &quotient->nodes[annotator->nodes[lane]];
        const Row *sorting = quotient_rows(quotient, source->sorting);
        for (uint32_t at = 0; at < quotient->group->row_count; at++)
            annotator->rows[sorting[row_at(annotator, lane, at)]] = (Row)at;
        const Edge step = quotient->circuit->edges[edge];
        note_step(quotient, edge,
                  (QuotientStep){group_operator_image(quotient->group, sorting, step.label),
                                 keep_rows(annotator), source->blocks,
                                 quotient->nodes[step.target].blocks});
    }
    annotator->count = 0;
}

/* Turns the points of one state, or none, into those of another. */
static void change_points(const SymmetryGroup *group, const Word *from, const Word *to, Word *set) {
    for (size_t i = 0; i < state_words(group->task); i++)
        for (Word changed = (from ? from[i] : 0) ^ to[i]; changed; changed &= changed - 1) {
            const uint32_t point =
                group->point_of[i * WORD_BITS + (size_t)__builtin_ctzll(changed)];
            if (point != NO_ID && !group_point_is_derived(group, point))
                set[point / WORD_BITS] ^= (Word)1 << point % WORD_BITS;
        }
}

static void load_points(const Annotator *annotator, NodeId node, Word *set) {
    circuit_state(annotator->quotient->circuit, node, annotator->state);
    memset(set, 0, annotator->point_words * sizeof *set);
    change_points(annotator->quotient->group, NULL, annotator->state, set);
}

static void add_node(Annotator *annotator, NodeId id) {
    QuotientNode *node = &annotator->quotient->nodes[id];
    if (node->is_sorted)
        return;
    node->is_sorted = true;
    load_points(annotator, id, annotator->sets + annotator->count * annotator->point_words);
    annotator->nodes[annotator->count++] = id;
    if (annotator->count == LANE_COUNT)
        finish_nodes(annotator);
}

static void add_edges(Annotator *annotator, NodeId id) {
    const Quotient *quotient = annotator->quotient;
    const Circuit *circuit = quotient->circuit;
    load_points(annotator, id, annotator->set);
    EDGES_EACH (edge, circuit, id) {
        Word *set = annotator->sets + annotator->count * annotator->point_words;
        memcpy(set, annotator->set, annotator->point_words * sizeof *set);
        state_apply(circuit->task, edge->label, annotator->state, annotator->successor);
        change_points(quotient->group, annotator->state, annotator->successor, set);
        annotator->nodes[annotator->count] = id;
        annotator->edges[annotator->count++] = (size_t)(edge - circuit->edges);
        if (annotator->count == LANE_COUNT)
            finish_edges(annotator);
    }
    quotient->nodes[id].has_edges = true;
}

static void annotate(Quotient *quotient, NodeRange range) {
    const Circuit *circuit = quotient->circuit;
    /* Without rows, all arrays are the one empty array. */
    if (!quotient->group->row_count) {
        for (size_t edge = circuit->first_edge[range.begin]; edge < circuit->first_edge[range.end];
             edge++)
            note_step(quotient, edge, (QuotientStep){.label = circuit->edges[edge].label});
        return;
    }
    Annotator *annotator = quotient->annotator;
    for (NodeId node = range.begin; node < range.end; node++)
        EDGES_EACH (edge, circuit, node)
            add_node(annotator, edge->target);
    for (NodeId node = range.begin; node < range.end; node++)
        add_node(annotator, node);
    finish_nodes(annotator);
    for (NodeId node = range.begin; node < range.end; node++)
        if (!quotient->nodes[node].has_edges)
            add_edges(annotator, node);
    finish_edges(annotator);
}

Quotient *quotient_new(const Circuit *circuit, Work *work) {
    Quotient *quotient = NEW(Quotient);
    *quotient = (Quotient){.references = 1, .circuit = circuit, .group = circuit->symmetry};
    quotient->annotator = annotator_new(quotient);
    quotient->nodes = WORK_ARRAY(work, QuotientNode, circuit->state_count);
    quotient->step_of = WORK_ARRAY(work, uint32_t, circuit->edge_count);
    if (work->failed) {
        quotient_free(quotient);
        return NULL;
    }
    add_node(quotient->annotator, 0);
    finish_nodes(quotient->annotator);
    return quotient;
}

void quotient_free(Quotient *quotient) {
    if (--quotient->references)
        return;
    annotator_free(quotient->annotator);
    free(quotient->nodes);
    free(quotient->step_of);
    intern_free(&quotient->steps);
    intern_free(&quotient->arrays);
    free(quotient);
}

void quotient_annotate(Quotient *quotient, NodeId node) {
    if (!quotient->nodes[node].has_edges)
        annotate(quotient, (NodeRange){node, node + 1});
}

bool quotient_annotate_all(Quotient *quotient, Work *work) {
    const Circuit *circuit = quotient->circuit;
    if (quotient->annotated < circuit->state_count)
        budget_report(work->budget, "following objects over %zu edges", circuit->edge_count);
    while (quotient->annotated < circuit->state_count && !work->failed &&
           work_note(work, budget_poll(work->budget, work->error))) {
        const NodeId first = quotient->annotated, left = circuit->state_count - first;
        quotient->annotated += left < LANE_COUNT ? left : LANE_COUNT;
        annotate(quotient, (NodeRange){first, quotient->annotated});
    }
    return !work->failed;
}
