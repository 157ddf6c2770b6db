/* The search keeps only the real state by which it first reached each node. Its keys are found
 * again here in the same way, this time following the rows. */
#include "ddnnf/reason/symmetry/quotient.h"

#include "analysis/symmetry/reduction.h"
#include "task/state.h"

#include <assert.h>

typedef struct {
    Word *state, *key;
    Row *row_at; /* for each position, the row of `state` that was sorted there */
} SortedRows;

typedef struct {
    Quotient *quotient;
    SortedRows source, target;
    Row *position_of; /* the inverse of the source's `row_at` */
    Row *rows;
    Word *stored;
} Annotator;

static SortedRows sorted_rows_new(const SymmetryGroup *group) {
    return (SortedRows){NEW_ARRAY(Word, state_words(group->task)), bitset_new(group->facts.count),
                        group_identity(group)};
}

static Annotator annotator_new(Quotient *quotient) {
    const SymmetryGroup *group = quotient->group;
    return (Annotator){quotient,
                       sorted_rows_new(group),
                       sorted_rows_new(group),
                       group_identity(group),
                       group_identity(group),
                       NEW_ARRAY(Word, state_words(group->task))};
}

static void annotator_free(Annotator *annotator) {
    const SortedRows both[] = {annotator->source, annotator->target};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        free(both[i].state);
        free(both[i].key);
        free(both[i].row_at);
    }
    free(annotator->position_of);
    free(annotator->rows);
    free(annotator->stored);
}

static uint32_t keep_rows(Annotator *annotator) {
    Quotient *quotient = annotator->quotient;
    return intern(&quotient->arrays, annotator->rows, quotient->group->row_count * sizeof(Row));
}

static void note_sorting(Annotator *annotator, const SortedRows *sorted, QuotientNode *node) {
    for (uint32_t at = 0; at < annotator->quotient->group->row_count; at++)
        annotator->rows[sorted->row_at[at]] = (Row)at;
    node->sorting = keep_rows(annotator);
    node->has_sorting = true;
}

static bool equals_row_before(const Orbit *orbit, uint32_t row, const Word *key) {
    const uint32_t *points = orbit_row(orbit, row), *before = points - orbit->row_length;
    uint32_t column = 0;
    while (column < orbit->row_length &&
           bitset_has(key, points[column]) == bitset_has(key, before[column]))
        column++;
    return column == orbit->row_length;
}

static void note_blocks(Annotator *annotator, const Word *key, QuotientNode *node) {
    Row *blocks = annotator->rows;
    VECTOR_EACH (orbit, annotator->quotient->group->orbits)
        for (uint32_t row = orbit->first_row; row < orbit->first_row + orbit->row_count; row++)
            blocks[row] = row > orbit->first_row && equals_row_before(orbit, row, key)
                              ? blocks[row - 1]
                              : (Row)row;
    node->blocks = keep_rows(annotator);
    node->has_blocks = true;
}

static void sort_source(Annotator *annotator, NodeId node) {
    const SymmetryGroup *group = annotator->quotient->group;
    const SortedRows *source = &annotator->source;
    circuit_state(annotator->quotient->circuit, node, source->state);
    memset(source->key, 0, bitset_words(group->facts.count) * sizeof(Word));
    BITSET_EACH (fact, source->state, bitset_words(group->task->fact_count))
        if (group->point_of[fact] != NO_ID)
            bitset_add(source->key, group->point_of[fact]);
    for (uint32_t row = 0; row < group->row_count; row++)
        source->row_at[row] = (Row)row;
    reduction_sort(group, group_all_orbits(group), source->key, source->row_at);
    for (uint32_t at = 0; at < group->row_count; at++)
        annotator->position_of[source->row_at[at]] = (Row)at;
}

static void sort_target(Annotator *annotator, OperatorId label) {
    const SymmetryGroup *group = annotator->quotient->group;
    const SortedRows *source = &annotator->source, *target = &annotator->target;
    state_apply(group->task, label, source->state, target->state);
    memcpy(target->key, source->key, bitset_words(group->facts.count) * sizeof(Word));
    memcpy(target->row_at, source->row_at, group->row_count * sizeof(Row));
    Word touched = 0;
    for (size_t i = 0; i < bitset_words(group->task->fact_count); i++)
        for (Word changed = source->state[i] ^ target->state[i]; changed; changed &= changed - 1) {
            uint32_t point = group->point_of[i * WORD_BITS + (size_t)__builtin_ctzll(changed)];
            if (point == NO_ID)
                continue;
            point = group_point_image(group, annotator->position_of, point);
            target->key[point / WORD_BITS] ^= (Word)1 << point % WORD_BITS;
            touched |= group->orbits_of[point];
        }
    reduction_sort(group, touched, target->key, target->row_at);
}

static void note_target(Annotator *annotator, NodeId target) {
    const Quotient *quotient = annotator->quotient;
    QuotientNode *node = &quotient->nodes[target];
    if (!node->has_blocks)
        note_blocks(annotator, annotator->target.key, node);
    if (node->has_sorting)
        return;
    circuit_state(quotient->circuit, target, annotator->stored);
    if (memcmp(annotator->stored, annotator->target.state,
               state_words(quotient->group->task) * sizeof(Word)) == 0)
        note_sorting(annotator, &annotator->target, node);
}

/* The edges need the node's own sorting, which only the edge that first reached it can tell. */
static void visit(Annotator *annotator, NodeId id) {
    Quotient *quotient = annotator->quotient;
    const Circuit *circuit = quotient->circuit;
    QuotientNode *node = &quotient->nodes[id];
    const Row *sorting = node->has_sorting ? quotient_rows(quotient, node->sorting) : NULL;
    sort_source(annotator, id);
    EDGES_EACH (edge, circuit, id) {
        sort_target(annotator, edge->label);
        note_target(annotator, edge->target);
        if (!sorting)
            continue;
        for (uint32_t at = 0; at < quotient->group->row_count; at++)
            annotator->rows[sorting[annotator->target.row_at[at]]] = (Row)at;
        quotient->edges[edge - circuit->edges] = (QuotientEdge){
            group_operator_image(quotient->group, sorting, edge->label), keep_rows(annotator)};
    }
    node->has_edges = sorting != NULL;
}

static void annotate(Annotator *annotator, NodeId id) {
    Quotient *quotient = annotator->quotient;
    const Circuit *circuit = quotient->circuit;
    const QuotientNode *node = &quotient->nodes[id];
    for (NodeId parent = id; !node->has_sorting;) {
        assert(parent > 0);
        parent--;
        quotient->scanned += circuit_degree(circuit, parent);
        EDGES_EACH (edge, circuit, parent)
            if (edge->target == id && circuit->from_start[parent] < circuit->from_start[id]) {
                visit(annotator, parent);
                break;
            }
    }
    if (!node->has_edges)
        visit(annotator, id);
}

Quotient *quotient_new(const Circuit *circuit, Work *work) {
    Quotient *quotient = NEW(Quotient);
    *quotient = (Quotient){.references = 1, .circuit = circuit, .group = circuit->symmetry};
    quotient->nodes = WORK_ARRAY(work, QuotientNode, circuit->state_count);
    quotient->edges = WORK_ARRAY(work, QuotientEdge, circuit->edge_count);
    if (work->failed) {
        quotient_free(quotient);
        return NULL;
    }
    Annotator annotator = annotator_new(quotient);
    sort_source(&annotator, 0);
    note_sorting(&annotator, &annotator.source, &quotient->nodes[0]);
    note_blocks(&annotator, annotator.source.key, &quotient->nodes[0]);
    annotator_free(&annotator);
    return quotient;
}

void quotient_free(Quotient *quotient) {
    if (--quotient->references)
        return;
    free(quotient->nodes);
    free(quotient->edges);
    intern_free(&quotient->arrays);
    free(quotient);
}

void quotient_annotate(Quotient *quotient, NodeId node) {
    if (quotient->nodes[node].has_edges)
        return;
    Annotator annotator = annotator_new(quotient);
    annotate(&annotator, node);
    annotator_free(&annotator);
}

bool quotient_annotate_all(Quotient *quotient, Work *work) {
    const Circuit *circuit = quotient->circuit;
    Annotator annotator = annotator_new(quotient);
    if (quotient->annotated < circuit->state_count)
        budget_report(work->budget, "following objects over %zu edges", circuit->edge_count);
    /* Without rows, all arrays are the one empty array. */
    for (; quotient->annotated < circuit->state_count && work_tick(work); quotient->annotated++)
        if (quotient->group->row_count)
            annotate(&annotator, quotient->annotated);
        else
            EDGES_EACH (edge, circuit, quotient->annotated)
                quotient->edges[edge - circuit->edges].label = edge->label;
    annotator_free(&annotator);
    return !work->failed;
}
