#include "analysis/symmetry/stabiliser.h"

#include "base/random.h"
#include "base/ticks.h"
#include "task/state.h"

static size_t atom_count(const Task *task) {
    return (size_t)task->fact_count + task->operator_count + task->fluent_count;
}

Stabiliser stabiliser_new(const SymmetryGroup *group) {
    const Stabiliser whole = {group, NEW_ARRAY(Row, group->row_count),
                              bitset_new(group->task->fact_count)};
    VECTOR_EACH (orbit, group->orbits)
        for (uint32_t i = 0; i < orbit->row_count; i++)
            whole.cell_of[orbit->first_row + i] = orbit->first_row;
    return whole;
}

Stabiliser stabiliser_copy(const Stabiliser *stabiliser) {
    const SymmetryGroup *group = stabiliser->group;
    return (Stabiliser){
        group, mem_copy(stabiliser->cell_of, group->row_count, sizeof(Row)),
        mem_copy(stabiliser->remembered, bitset_words(group->task->fact_count), sizeof(Word))};
}

bool stabiliser_equal(const Stabiliser *a, const Stabiliser *b) {
    return memcmp(a->cell_of, b->cell_of, a->group->row_count * sizeof(Row)) == 0 &&
           memcmp(a->remembered, b->remembered,
                  bitset_words(a->group->task->fact_count) * sizeof(Word)) == 0;
}

void stabiliser_free(Stabiliser *stabiliser) {
    free(stabiliser->cell_of);
    free(stabiliser->remembered);
}

static bool exchange_keeps(const SymmetryGroup *group, Row *identity, Row a, Row b,
                           const uint64_t *colours) {
    const IdVector *atoms = &group->atoms_of_row[a];
    bool keeps = true;
    ticks_add(10 * atoms->count);
    rows_exchange(identity, a, b);
    for (size_t i = 0; keeps && i < atoms->count; i++)
        keeps =
            colours[atoms->items[i]] == colours[group_atom_image(group, identity, atoms->items[i])];
    rows_exchange(identity, a, b);
    return keeps;
}

/* "Exchanging them keeps the colours" is an equivalence of rows. NULL colours part them all. */
static void split_cells(Stabiliser *stabiliser, const uint64_t *colours) {
    const SymmetryGroup *group = stabiliser->group;
    const uint32_t rows = group->row_count;
    Row *old = mem_copy(stabiliser->cell_of, rows, sizeof *old);
    Row *identity = group_identity(group), *next_name = group_identity(group);
    Word *done = bitset_new(rows);
    for (uint32_t leader = 0; leader < rows; leader++) {
        if (bitset_has(done, leader))
            continue;
        const Row name = stabiliser->cell_of[leader] = next_name[old[leader]]++;
        for (uint32_t row = leader + 1; colours && row < rows; row++)
            if (old[row] == old[leader] && !bitset_has(done, row) &&
                exchange_keeps(group, identity, (Row)leader, (Row)row, colours)) {
                stabiliser->cell_of[row] = name;
                next_name[old[leader]]++;
                bitset_add(done, row);
            }
    }
    free(old);
    free(identity);
    free(next_name);
    free(done);
}

static uint64_t paint_for(uint64_t seed) {
    return random_word(&(Random){seed});
}

/* A fact stays as it is if the operators that add it do, and those that delete it. */
static void paint_changes(const Stabiliser *stabiliser, uint64_t *colours) {
    const Task *task = stabiliser->group->task;
    for (OperatorId id = 0; id < task->operator_count; id++)
        for (unsigned adds = 0; adds <= 1; adds++)
            VECTOR_EACH (fact, adds ? task->operators[id].adds : task->operators[id].deletes)
                if (bitset_has(stabiliser->remembered, *fact))
                    colours[task->fact_count + id] += paint_for(~(2 * (uint64_t)*fact + adds));
}

static void split_by_colours(Stabiliser *stabiliser, uint64_t *colours) {
    const SymmetryGroup *group = stabiliser->group;
    bool remembers = false;
    BITSET_EACH (fact, group->forgotten, bitset_words(group->task->fact_count))
        if (colours[fact]) {
            bitset_add(stabiliser->remembered, fact);
            remembers = true;
        }
    if (remembers)
        paint_changes(stabiliser, colours);
    split_cells(stabiliser, colours);
}

void stabiliser_keep_colours(Stabiliser *stabiliser, uint64_t *colours) {
    split_by_colours(stabiliser, colours);
    free(colours);
}

uint64_t *stabiliser_new_colours(const Stabiliser *stabiliser) {
    return NEW_ARRAY(uint64_t, atom_count(stabiliser->group->task));
}

static void paint_start(const SymmetryGroup *group, uint64_t *colours) {
    const Task *task = group->task;
    VECTOR_EACH (fact, ((IdList){group->facts.items, group->fact_points}))
        colours[*fact] += bitset_has(task->initial_state, *fact);
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        colours[atom_id_of_fluent(task, fluent)] += task->initial_state[fact_words(task) + fluent];
}

void stabiliser_keep_start(Stabiliser *stabiliser) {
    uint64_t *colours = stabiliser_new_colours(stabiliser);
    paint_start(stabiliser->group, colours);
    stabiliser_keep_colours(stabiliser, colours);
}

static void paint_set(const uint32_t *ids, size_t count, uint64_t *colours, Random *paints) {
    const uint64_t paint = random_word(paints);
    for (size_t i = 0; i < count; i++)
        colours[ids[i]] += paint;
}

/* With costs or durations. A task with symmetries and time has no fluents, so the latter are
 * numbers. */
static void paint_amounts(const Task *task, QueryKind kind, uint64_t *colours, Random *paints) {
    const uint64_t paint = random_word(paints) | 1;
    for (OperatorId id = 0; id < task->operator_count; id++)
        colours[task->fact_count + id] +=
            paint * (kind == QUERY_COST ? (uint64_t)task->operators[id].cost
                                        : task->operators[id].event->left->number);
}

static void paint_formula(const Task *task, FormulaId id, uint64_t *colours, Random *paints);

static void paint_quantity(const Task *task, const Quantity *quantity, uint64_t *colours,
                           Random *paints) {
    if (quantity->kind == QUANTITY_FLUENT)
        colours[atom_id_of_fluent(task, quantity->fluent)] += random_word(paints);
    if (quantity->left) {
        paint_formula(task, quantity->condition, colours, paints);
        paint_quantity(task, quantity->left, colours, paints);
        paint_quantity(task, quantity->right, colours, paints);
    }
}

static void paint_comparison(const Task *task, const Comparison *comparison, uint64_t *colours,
                             Random *paints) {
    paint_quantity(task, comparison->left, colours, paints);
    paint_quantity(task, comparison->right, colours, paints);
}

static void paint_formula(const Task *task, FormulaId id, uint64_t *colours, Random *paints) {
    const Formula *formula = &task->formulas[id];
    if (formula->comparison)
        paint_comparison(task, formula->comparison, colours, paints);
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        paint_set(&formula->fact, 1, colours, paints);
    VECTOR_EACH (child, formula->children)
        paint_formula(task, *child, colours, paints);
}

/* Each set that the query reads adds a random number, so a colour says which sets have the atom. */
static void paint_query(const Task *task, const Query *query, uint64_t *colours, Random *paints) {
    paint_set(query->atoms.ids.items, query->atoms.ids.count,
              colours + atom_id_of(task, query->atoms.facts, 0), paints);
    if (atom_set_condition(&query->atoms))
        paint_query(task, atom_set_condition(&query->atoms), colours, paints);
    else if (query->atoms.test)
        paint_comparison(task, &query->atoms.test->comparison, colours, paints);
    if (query->kind == QUERY_COST || query->kind == QUERY_MAKESPAN)
        paint_amounts(task, query->kind, colours, paints);
    if (query->kind == QUERY_GOAL_PART) {
        const Condition *part = &task->goal_parts[query->goal_part].condition;
        paint_set(part->positive.items, part->positive.count, colours, paints);
        paint_set(part->negative.items, part->negative.count, colours, paints);
        paint_formula(task, part->rest, colours, paints);
    }
    VECTOR_EACH (child, query->children)
        paint_query(task, *child, colours, paints);
}

static uint64_t *colours_of_queries(const Stabiliser *stabiliser, Constraints queries) {
    uint64_t *colours = stabiliser_new_colours(stabiliser);
    Random paints = random_seeded(1);
    VECTOR_EACH (query, queries)
        paint_query(stabiliser->group->task, *query, colours, &paints);
    return colours;
}

void stabiliser_keep_costs(Stabiliser *stabiliser) {
    uint64_t *colours = stabiliser_new_colours(stabiliser);
    paint_amounts(stabiliser->group->task, QUERY_COST, colours, &(Random){0});
    stabiliser_keep_colours(stabiliser, colours);
}

void stabiliser_keep_queries(Stabiliser *stabiliser, Constraints queries) {
    stabiliser_keep_colours(stabiliser, colours_of_queries(stabiliser, queries));
}

void stabiliser_pin_all(Stabiliser *stabiliser, bool remember) {
    const SymmetryGroup *group = stabiliser->group;
    if (remember)
        bitset_unite(stabiliser->remembered, group->forgotten,
                     bitset_words(group->task->fact_count));
    split_cells(stabiliser, NULL);
}

bool stabiliser_is_trivial(const Stabiliser *stabiliser, bool remembers) {
    Stabiliser trivial = stabiliser_copy(stabiliser);
    stabiliser_pin_all(&trivial, remembers);
    const bool equal = stabiliser_equal(stabiliser, &trivial);
    stabiliser_free(&trivial);
    return equal;
}

void stabiliser_join(Stabiliser *stabiliser, Row a, Row b) {
    Row *cell_of = stabiliser->cell_of;
    const Row size = (Row)stabiliser_cell_size(stabiliser, b), from = cell_of[b], to = cell_of[a];
    for (uint32_t row = 0; row < stabiliser->group->row_count; row++) {
        const Row cell = cell_of[row] == from ? to : cell_of[row];
        cell_of[row] = (Row)(cell - (cell > from ? size : 0) + (cell > to ? size : 0));
    }
}

size_t stabiliser_cell_size(const Stabiliser *stabiliser, Row row) {
    size_t size = 0;
    for (uint32_t other = 0; other < stabiliser->group->row_count; other++)
        size += stabiliser->cell_of[other] == stabiliser->cell_of[row];
    return size;
}

Row stabiliser_leader(const Stabiliser *stabiliser, uint32_t row) {
    Row leader = 0;
    while (stabiliser->cell_of[leader] != stabiliser->cell_of[row])
        leader++;
    return leader;
}

static AtomId find_class(AtomId *classes, AtomId atom) {
    while (classes[atom] != atom)
        atom = classes[atom] = classes[classes[atom]];
    return atom;
}

static void join_classes(AtomId *classes, AtomId a, AtomId b) {
    a = find_class(classes, a);
    b = find_class(classes, b);
    classes[a > b ? a : b] = a > b ? b : a;
}

AtomId *atoms_apart(const Task *task) {
    AtomId *classes = NEW_ARRAY(AtomId, atom_count(task));
    ticks_add(4 * atom_count(task));
    for (AtomId atom = 0; atom < atom_count(task); atom++)
        classes[atom] = atom;
    return classes;
}

/* Steps through the generators, from the identity and row 0 on: `element` becomes the exchange of
 * the next row that does not lead its cell with the one that does. False after the last. */
static bool next_generator(const Stabiliser *stabiliser, Row *element, uint32_t *row) {
    if (*row)
        rows_exchange(element, element[*row], *row);
    while (++*row < stabiliser->group->row_count) {
        rows_exchange(element, stabiliser_leader(stabiliser, *row), *row);
        if (element[*row] != *row)
            return true;
    }
    return false;
}

AtomId *stabiliser_classes(const Stabiliser *stabiliser) {
    const SymmetryGroup *group = stabiliser->group;
    const size_t count = atom_count(group->task);
    AtomId *classes = atoms_apart(group->task);
    Row *element = group_identity(group);
    for (uint32_t row = 0; next_generator(stabiliser, element, &row);) {
        ticks_add(30 * group->atoms_of_row[row].count);
        VECTOR_EACH (atom, group->atoms_of_row[row])
            join_classes(classes, *atom, group_atom_image(group, element, *atom));
    }
    free(element);
    for (AtomId atom = 0; atom < count; atom++)
        classes[atom] = classes[classes[atom]];
    return classes;
}

Permutations stabiliser_generators(const Stabiliser *stabiliser) {
    const SymmetryGroup *group = stabiliser->group;
    const size_t count = atom_count(group->task);
    Permutations generators = {0};
    Row *element = group_identity(group);
    for (uint32_t row = 0; next_generator(stabiliser, element, &row);) {
        ticks_add(10 * count);
        VECTOR_PUSH(generators, NEW_ARRAY(uint32_t, count));
        for (uint32_t i = 0; i < count; i++)
            VECTOR_LAST(generators)[i] = group_atom_image(group, element, i);
    }
    free(element);
    return generators;
}

uint32_t *interchangeable_atoms(const SymmetryGroup *group, Constraints constraints, bool facts) {
    const Task *task = group->task;
    Stabiliser stabiliser = stabiliser_new(group);
    uint64_t *colours = colours_of_queries(&stabiliser, constraints);
    paint_start(group, colours);
    paint_amounts(task, QUERY_COST, colours, &(Random){0});
    split_by_colours(&stabiliser, colours);
    AtomId *classes = stabiliser_classes(&stabiliser);
    const AtomId first = atom_id_of(task, facts, 0);
    const uint32_t count = facts ? task->fact_count : task->operator_count;
    Interner twins = {0};
    OperatorId *earliest = ids_new_unset(count);
    for (OperatorId id = 0; !facts && id < count; id++) {
        const uint64_t key[] = {group->first_twin[id], colours[first + id]};
        const uint32_t known = intern(&twins, key, sizeof key);
        if (earliest[known] == NO_ID)
            earliest[known] = id;
        join_classes(classes, first + id, first + earliest[known]);
    }
    uint32_t *firsts = NEW_ARRAY(uint32_t, count);
    for (uint32_t id = 0; id < count; id++)
        firsts[id] = find_class(classes, first + id) - first;
    free(earliest);
    intern_free(&twins);
    free(classes);
    free(colours);
    stabiliser_free(&stabiliser);
    return firsts;
}
