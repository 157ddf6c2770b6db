/* A timed atom is decided in one layer: some cells or edges there have it, and the others lack it.
 * Each lane records that for one atom, and is carried forwards. At a later atom's layer it shows in
 * which of the four combinations the two occur. That serves both atoms of the pair, so no backward
 * pass is needed. */
#include "ddnnf/parallel.h"
#include "ddnnf/reason/atoms/lanes.h"
#include "ddnnf/reason/atoms/significance.h"
#include "ddnnf/reason/graph/layers.h"
#include "task/state.h"

#include <string.h>

/* Facts are tallied four at a time: a cell adds its lanes to one of sixteen sums. */
enum { GROUP_BITS = 4, GROUP_SUMS = 1 << GROUP_BITS, GROUPS_PER_WORD = WORD_BITS / GROUP_BITS };

/* The facets of one step. A column is a position among them. */
typedef struct {
    size_t first_row, columns;
    Word *cell_facts; /* for each cell after the step, the set of its true columns */
} StepFacets;

typedef struct {
    Layers layers; /* an operator's label is its column, and any other label one past the last */
    uint32_t horizon;
    StepFacets *steps;
    const Significance *table;
    SignificanceRow *rows;
    size_t most_cells, most_sums;

    /* The rest is each thread's own. */
    Sides *now, *next; /* for the cells of two layers */
    Sides *sums;
    size_t first, end; /* the rows in the lanes */
    Lanes earlier;     /* the lanes that were set before this step */
    LaneCounters if_required, if_forbidden;
} TimedPass;

/* Several threads may add to one figure. */
// NOLINTNEXTLINE(readability-non-const-parameter): the builtin writes to it
static inline void add_facets(size_t *figure, size_t atoms) {
    __atomic_fetch_add(figure, 2 * atoms, __ATOMIC_RELAXED);
}

/* `with` and `without` are the sides of the plans that have and lack the row's atom. */
static inline void tally(TimedPass *pass, size_t row, const Sides *with, const Sides *without) {
    ticks_add(30);
    const Lanes if_required = with->has & without->has, if_forbidden = with->lacks & without->lacks;
    lane_counters_increment(&pass->if_required, &if_required);
    lane_counters_increment(&pass->if_forbidden, &if_forbidden);
    const Lanes open_with = with->has & with->lacks & pass->earlier;
    const Lanes open_without = without->has & without->lacks & pass->earlier;
    add_facets(&pass->rows[row].facets_if_required, lanes_count(&open_with));
    add_facets(&pass->rows[row].facets_if_forbidden, lanes_count(&open_without));
}

/* A plan lacks an operator at a step if it has any other label there. */
static inline void tally_operators(TimedPass *pass, const StepFacets *step) {
    Sides once = {0}, twice = {0};
    for (size_t label = 0; label <= step->columns; label++) {
        twice.has |= once.has & pass->sums[label].has;
        twice.lacks |= once.lacks & pass->sums[label].lacks;
        sides_unite(&once, &pass->sums[label]);
    }
    for (size_t column = 0; column < step->columns; column++) {
        const Sides *with = &pass->sums[column];
        const Sides without = {twice.has | (once.has & ~with->has),
                               twice.lacks | (once.lacks & ~with->lacks)};
        tally(pass, step->first_row + column, with, &without);
    }
}

static inline void tally_facts(TimedPass *pass, const StepFacets *step) {
    for (size_t column = 0; column < step->columns; column++) {
        const Sides *sums = pass->sums + column / GROUP_BITS * GROUP_SUMS;
        Sides with = {0}, without = {0};
        for (unsigned value = 0; value < GROUP_SUMS; value++)
            if (value >> (column % GROUP_BITS) & 1)
                sides_unite(&with, &sums[value]);
            else
                sides_unite(&without, &sums[value]);
        tally(pass, step->first_row + column, &with, &without);
    }
}

static inline void set_lane(const TimedPass *pass, size_t row, Lanes *lanes) {
    if (row >= pass->first && row < pass->end)
        lanes_add(lanes, row - pass->first);
}

/* `starting` are the lanes of this step's own atoms. */
static inline void cross_operators(TimedPass *pass, uint32_t time, const Lanes *starting,
                                   Work *work) {
    const StepFacets *step = &pass->steps[time + 1];
    const bool any_starting = lanes_any(starting);
    const size_t first_cell = pass->layers.first_cell[time];
    memset(pass->sums, 0, (step->columns + 1) * sizeof *pass->sums);
    for (size_t cell = 0; cell < layer_size(&pass->layers, time) &&
                          visit_cell(&pass->layers, first_cell + cell, 4, work);
         cell++) {
        const Sides before = pass->now[cell];
        CELL_EDGES_EACH (edge, &pass->layers, first_cell + cell) {
            Sides sides = before;
            if (any_starting) {
                Lanes own = {0};
                set_lane(pass, step->first_row + edge->label, &own);
                sides.has |= *starting & own;
                sides.lacks |= *starting & ~own;
            }
            sides_unite(&pass->next[edge->target], &sides);
            sides_unite(&pass->sums[edge->label], &sides);
        }
    }
    tally_operators(pass, step);
}

static inline void start_fact_lanes(const TimedPass *pass, const StepFacets *step,
                                    const Word *facts, const Lanes *starting, Sides *sides) {
    const size_t words = bitset_words(step->columns);
    Lanes own = {0};
    for (size_t column = bitset_next(
             facts, words, pass->first > step->first_row ? pass->first - step->first_row : 0);
         column != SIZE_MAX && step->first_row + column < pass->end;
         column = bitset_next(facts, words, column + 1))
        set_lane(pass, step->first_row + column, &own);
    sides->has |= own;
    sides->lacks |= *starting & ~own;
}

static inline void cross_facts(TimedPass *pass, uint32_t time, const Lanes *starting, Work *work) {
    const StepFacets *step = &pass->steps[time + 1];
    const size_t first_cell = pass->layers.first_cell[time];
    for (size_t cell = 0; cell < layer_size(&pass->layers, time) &&
                          visit_cell(&pass->layers, first_cell + cell, 2, work);
         cell++)
        CELL_EDGES_EACH (edge, &pass->layers, first_cell + cell)
            sides_unite(&pass->next[edge->target], &pass->now[cell]);
    const size_t groups = (step->columns + GROUP_BITS - 1) / GROUP_BITS;
    memset(pass->sums, 0, groups * GROUP_SUMS * sizeof *pass->sums);
    for (size_t cell = 0;
         cell < layer_size(&pass->layers, time + 1) && work_spend(work, 5 + 2 * groups); cell++) {
        const Word *facts = step->cell_facts + cell * bitset_words(step->columns);
        if (lanes_any(starting))
            start_fact_lanes(pass, step, facts, starting, &pass->next[cell]);
        const Sides sides = pass->next[cell];
        for (size_t group = 0; group < groups; group++) {
            const Word rest =
                facts[group / GROUPS_PER_WORD] >> group % GROUPS_PER_WORD * GROUP_BITS;
            sides_unite(&pass->sums[group * GROUP_SUMS + rest % GROUP_SUMS], &sides);
        }
    }
    tally_facts(pass, step);
}

VECTORISED static void run_batch(TimedPass *pass, uint32_t first_step, Work *work) {
    memset(pass->now, 0, layer_size(&pass->layers, first_step - 1) * sizeof *pass->now);
    pass->earlier = (Lanes){0};
    pass->if_required = pass->if_forbidden = (LaneCounters){0};
    for (uint32_t time = first_step - 1; time < pass->horizon && !work->failed; time++) {
        const StepFacets *step = &pass->steps[time + 1];
        const size_t step_end = step->first_row + step->columns;
        Lanes starting;
        lanes_set_first(&starting, (step_end < pass->end ? step_end : pass->end) - pass->first);
        starting &= ~pass->earlier;
        memset(pass->next, 0, layer_size(&pass->layers, time + 1) * sizeof *pass->next);
        if (step->cell_facts)
            cross_facts(pass, time, &starting, work);
        else
            cross_operators(pass, time, &starting, work);
        pass->earlier |= starting;
        Sides *spare = pass->now;
        pass->now = pass->next;
        pass->next = spare;
    }
    for (size_t lane = 0; lane < pass->end - pass->first; lane++) {
        SignificanceRow *row = &pass->rows[pass->first + lane];
        add_facets(&row->facets_if_required, lane_counters_read(&pass->if_required, lane));
        add_facets(&row->facets_if_forbidden, lane_counters_read(&pass->if_forbidden, lane));
    }
}

/* `columns` has the column of each operator or fact plus one, or zero. */
static void relabel_edges(TimedPass *pass, uint32_t step, const uint32_t *columns, Work *work) {
    const Layers *layers = &pass->layers;
    for (size_t cell = layers->first_cell[step - 1];
         cell < layers->first_cell[step] && visit_cell(layers, cell, 2, work); cell++)
        CELL_EDGES_EACH (edge, layers, cell)
            edge->label = edge->label != STAY && columns[edge->label]
                              ? columns[edge->label] - 1
                              : (uint32_t)pass->steps[step].columns;
}

static void find_cell_facts(TimedPass *pass, const Circuit *circuit, uint32_t step,
                            const uint32_t *columns, Work *work) {
    const Layers *layers = &pass->layers;
    const size_t words = bitset_words(pass->steps[step].columns), cells = layer_size(layers, step);
    Word *facts = pass->steps[step].cell_facts = WORK_ARRAY(work, Word, cells * words);
    Word *state = NEW_ARRAY(Word, state_words(circuit->task));
    for (size_t cell = 0; cell < cells && work_poll(work); cell++) {
        circuit_state(circuit, layers->nodes.items[layers->first_cell[step] + cell], state);
        BITSET_EACH (fact, state, fact_words(circuit->task))
            if (columns[fact])
                bitset_add(facts + cell * words, columns[fact] - 1);
    }
    free(state);
}

static void prepare_steps(TimedPass *pass, const Circuit *circuit, const Significance *table,
                          Work *work) {
    const AtomRange *range = &table->range;
    uint32_t *columns = NEW_ARRAY(uint32_t, range->width);
    size_t row = 0, most_cells = 1, most_columns = 0;
    for (uint32_t number = 1; number <= pass->horizon && !work->failed; number++) {
        StepFacets *step = &pass->steps[number];
        step->first_row = row;
        for (; row < table->rows.count && atom_step(range, pass->rows[row].atom) == number; row++)
            columns[atom_id(range, pass->rows[row].atom)] = (uint32_t)++step->columns;
        if (range->kind.facts)
            find_cell_facts(pass, circuit, number, columns, work);
        else
            relabel_edges(pass, number, columns, work);
        for (size_t i = step->first_row; i < row; i++)
            columns[atom_id(range, pass->rows[i].atom)] = 0;
        if (layer_size(&pass->layers, number) > most_cells)
            most_cells = layer_size(&pass->layers, number);
        if (step->columns > most_columns)
            most_columns = step->columns;
    }
    free(columns);
    pass->most_cells = most_cells;
    pass->most_sums =
        range->kind.facts ? (most_columns / GROUP_BITS + 1) * GROUP_SUMS : most_columns + 1;
}

static void run_batches(void *context, Batches *batches, Work *work) {
    TimedPass pass = *(const TimedPass *)context;
    const size_t rows = pass.table->rows.count;
    pass.now = WORK_LINES(work, Sides, pass.most_cells);
    pass.next = WORK_LINES(work, Sides, pass.most_cells);
    pass.sums = WORK_LINES(work, Sides, pass.most_sums);
    for (size_t batch; batches_take(batches, &batch, work);) {
        pass.first = batch * LANE_COUNT;
        pass.end = rows - pass.first < LANE_COUNT ? rows : pass.first + LANE_COUNT;
        budget_report(work->budget, "weighing facet %zu of %zu", pass.first + 1, rows);
        run_batch(&pass, atom_step(&pass.table->range, pass.rows[pass.first].atom), work);
    }
    work_free_lines(pass.now);
    work_free_lines(pass.next);
    work_free_lines(pass.sums);
}

void find_timed_significance(const Circuit *graph, Significance *table, Work *work) {
    TimedPass pass = {.horizon = graph->horizon, .table = table, .rows = table->rows.items};
    pass.steps = NEW_ARRAY(StepFacets, pass.horizon + 1);
    if (layers_init(&pass.layers, graph, table->range.kind.facts, work))
        prepare_steps(&pass, graph, table, work);
    work_in_parallel(work, lane_batches(table->rows.count), graph->edge_count, run_batches, &pass);
    for (uint32_t step = 1; step <= pass.horizon; step++)
        free(pass.steps[step].cell_facts);
    free(pass.steps);
    layers_free(&pass.layers);
}
