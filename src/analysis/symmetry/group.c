#include "analysis/symmetry/group.h"

#include "base/random.h"
#include "base/ticks.h"
#include "task/quantity.h"
#include "task/state.h"

typedef enum { ROLE_NEEDED, ROLE_REFUSED, ROLE_ADDED, ROLE_DELETED, ROLE_COUNT } LiteralRole;

/* An operator is known by a signature: the sum of a random number for each of its literals, plus
 * a hash of its formula, its conditional effects and its quantities, plus its position among its
 * twins. So its image is found without sorting. */
typedef struct OperatorShapes {
    uint64_t *numbers; /* for each literal: a point times ROLE_COUNT, plus a role */
    IdVector *movable; /* by operator: its literals over the points of orbits */
    uint64_t *fixed;   /* by operator: the rest of its signature */
    Interner signatures;
    IdVector operators; /* by signature */
} OperatorShapes;

static void note_rows(const SymmetryGroup *group, uint32_t point, IdVector *rows) {
    if (!group->orbits.items)
        return;
    BITSET_EACH (orbit, &group->orbits_of[point], 1)
        VECTOR_PUSH(*rows, group->orbits.items[orbit].place_of[point].row);
}

static void add_literals(SymmetryGroup *group, OperatorId id, IdList facts, LiteralRole role) {
    OperatorShapes *shapes = group->shapes;
    VECTOR_EACH (fact, facts) {
        const uint32_t point = group->point_of[*fact];
        if (point == NO_ID)
            continue;
        if (group->orbits_of[point])
            VECTOR_PUSH(shapes->movable[id], point * ROLE_COUNT + role);
        else
            shapes->fixed[id] += shapes->numbers[point * ROLE_COUNT + role];
        note_rows(group, point, &group->rows_of_operator[id]);
    }
}

/* Hashes an operator's image under `element`; or if that is NULL the operator, and notes its rows.
 */
typedef struct {
    const SymmetryGroup *group;
    const Row *element;
    IdVector *rows;
} ShapeHasher;

static uint64_t mixed(uint64_t sum) {
    return random_word(&(Random){sum});
}

static uint64_t hash_point(const ShapeHasher *hasher, uint32_t point, LiteralRole role) {
    if (hasher->element)
        point = group_point_image(hasher->group, hasher->element, point);
    else
        note_rows(hasher->group, point, hasher->rows);
    return hasher->group->shapes->numbers[point * ROLE_COUNT + role];
}

/* In a condition, a fact without a point is a constant, which counts if it is false. */
static uint64_t hash_literals(const ShapeHasher *hasher, IdList facts, LiteralRole role) {
    const SymmetryGroup *group = hasher->group;
    uint64_t sum = 0;
    ticks_add(4 + 6 * (size_t)facts.count);
    VECTOR_EACH (fact, facts) {
        const uint32_t point = group->point_of[*fact];
        if (point == NO_ID)
            sum += role ==
                   (bitset_has(group->task->initial_state, *fact) ? ROLE_REFUSED : ROLE_NEEDED);
        else
            sum += hash_point(hasher, point, role);
    }
    return sum;
}

static uint64_t hash_formula(const ShapeHasher *hasher, FormulaId id);

/* The order of a sum's terms does not count. */
static uint64_t hash_quantity(const ShapeHasher *hasher, const Quantity *quantity) {
    ticks_add(15);
    if (quantity->kind == QUANTITY_FLUENT)
        return hash_point(hasher, group_fluent_point(hasher->group, quantity->fluent), ROLE_NEEDED);
    if (!quantity->left)
        return symmetry_quantity_colour(quantity, 0);
    const uint64_t left = hash_quantity(hasher, quantity->left),
                   right = hash_quantity(hasher, quantity->right);
    if (quantity_is_sum(quantity))
        return left + right;
    return symmetry_quantity_colour(
        quantity, mixed(mixed(hash_formula(hasher, quantity->condition)) + left) + right);
}

static uint64_t hash_formula(const ShapeHasher *hasher, FormulaId id) {
    const Formula *formula = &hasher->group->task->formulas[id];
    const Comparison *comparison = formula->comparison;
    if (comparison)
        return mixed(mixed(hash_quantity(hasher, comparison->left) +
                           2 * (uint64_t)comparison->relation + (comparison->negated != 0)) +
                     hash_quantity(hasher, comparison->right));
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT)
        return mixed(hash_literals(hasher, (IdList){&formula->fact, 1},
                                   formula->kind == FORMULA_FACT ? ROLE_NEEDED : ROLE_REFUSED));
    uint64_t sum = ~(uint64_t)formula->kind;
    VECTOR_EACH (child, formula->children)
        sum += hash_formula(hasher, *child);
    return mixed(sum);
}

static uint64_t hash_nested_parts(const ShapeHasher *hasher, OperatorId id) {
    const Operator *op = &hasher->group->task->operators[id];
    uint64_t sum =
        op->precondition.rest == FORMULA_TRUE ? 0 : hash_formula(hasher, op->precondition.rest);
    for (const Effect *effect = op->effects; effect != op->effects + op->effect_count; effect++)
        sum += mixed(hash_literals(hasher, effect->condition.positive, ROLE_NEEDED) +
                     hash_literals(hasher, effect->condition.negative, ROLE_REFUSED) +
                     hash_formula(hasher, effect->condition.rest) +
                     mixed(hash_literals(hasher, effect->adds, ROLE_ADDED) +
                           hash_literals(hasher, effect->deletes, ROLE_DELETED) +
                           symmetry_effect_colour(effect, hasher->group->point_of)));
    for (const Update *update = op->updates; update != op->updates + op->update_count; update++)
        sum += mixed(
            hash_point(hasher, group_fluent_point(hasher->group, update->fluent), ROLE_ADDED) +
            hash_quantity(hasher, update->value));
    return op->varying_cost ? sum + mixed(hash_quantity(hasher, op->varying_cost)) : sum;
}

/* `twins` counts the operators seen so far that have each first twin. */
static void add_operator(SymmetryGroup *group, OperatorId id, uint32_t *twins) {
    OperatorShapes *shapes = group->shapes;
    const Operator *op = &group->task->operators[id];
    ticks_add(600);
    add_literals(group, id, op->precondition.positive, ROLE_NEEDED);
    add_literals(group, id, op->precondition.negative, ROLE_REFUSED);
    add_literals(group, id, op->adds, ROLE_ADDED);
    add_literals(group, id, op->deletes, ROLE_DELETED);
    uint64_t signature =
        hash_nested_parts(&(ShapeHasher){group, .rows = &group->rows_of_operator[id]}, id);
    ids_sort_unique(&group->rows_of_operator[id]);
    VECTOR_EACH (row, group->rows_of_operator[id])
        VECTOR_PUSH(group->atoms_of_row[*row], atom_id_of(group->task, false, id));

    signature += shapes->fixed[id];
    VECTOR_EACH (literal, shapes->movable[id])
        signature += shapes->numbers[*literal];
    const uint32_t known = intern_find(&shapes->signatures, &signature, sizeof signature);
    if (known != NO_ID)
        group->first_twin[id] = shapes->operators.items[known];
    const uint32_t position = twins[group->first_twin[id]]++;
    shapes->fixed[id] += position;
    signature += position;
    intern(&shapes->signatures, &signature, sizeof signature);
    VECTOR_PUSH(shapes->operators, id);
}

static void index_operators(SymmetryGroup *group, const Word *operators) {
    const uint32_t count = group->task->operator_count;
    OperatorShapes *shapes = group->shapes = NEW(OperatorShapes);
    shapes->numbers = NEW_ARRAY(uint64_t, group->facts.count * ROLE_COUNT);
    Random random = random_seeded(1);
    for (size_t literal = 0; literal < group->facts.count * ROLE_COUNT; literal++)
        shapes->numbers[literal] = random_word(&random);
    shapes->movable = NEW_ARRAY(IdVector, count);
    shapes->fixed = NEW_ARRAY(uint64_t, count);
    group->rows_of_operator = NEW_ARRAY(IdVector, count);
    group->first_twin = NEW_ARRAY(OperatorId, count);
    uint32_t *twins = NEW_ARRAY(uint32_t, count);
    for (OperatorId id = 0; id < count; id++) {
        group->first_twin[id] = id;
        if (bitset_has(operators, id) && symmetry_takes(group->task))
            add_operator(group, id, twins);
    }
    free(twins);
}

static AtomId atom_of_point(const SymmetryGroup *group, uint32_t point) {
    return point < group->fact_points
               ? group->facts.items[point]
               : atom_id_of_fluent(group->task, (point - group->fact_points) / WORD_BITS);
}

static void index_points(SymmetryGroup *group) {
    VECTOR_EACH (orbit, group->orbits)
        group->row_count += orbit->row_count;
    group->orbits_of = NEW_ARRAY(Word, group->facts.count);
    group->atoms_of_row = NEW_ARRAY(IdVector, group->row_count);
    for (size_t i = 0; i < group->orbits.count; i++) {
        const Orbit *orbit = &group->orbits.items[i];
        VECTOR_EACH (point, orbit->points) {
            bitset_add(&group->orbits_of[*point], i);
            if (*point < group->fact_points || (*point - group->fact_points) % WORD_BITS == 0)
                VECTOR_PUSH(group->atoms_of_row[orbit->place_of[*point].row],
                            atom_of_point(group, *point));
        }
    }
}

static void add_point(SymmetryGroup *group, size_t bit) {
    group->point_of[bit] = (uint32_t)group->facts.count;
    VECTOR_PUSH(group->facts, (uint32_t)bit);
}

static void find_orbits(SymmetryGroup *group, const Word *operators) {
    const Task *task = group->task;
    for (size_t bit = fact_words(task) * WORD_BITS; bit < state_words(task) * WORD_BITS; bit++)
        add_point(group, bit);
    const uint32_t points = (uint32_t)group->facts.count;
    Permutations generators = symmetry_find(task, operators, group->point_of, points);
    group->orbits = orbits_find(&generators, points);
    permutations_free(&generators);
}

SymmetryGroup *group_new(const Task *task, const Word *operators, const Word *facts,
                         const Word *forgotten) {
    const size_t words = bitset_words(task->fact_count);
    SymmetryGroup *group = NEW(SymmetryGroup);
    *group = (SymmetryGroup){.references = 1,
                             .task = task,
                             .point_of = ids_new_unset(state_words(task) * WORD_BITS),
                             .forgotten = mem_copy(forgotten, words, sizeof(Word))};
    BITSET_EACH (fact, facts, words)
        add_point(group, fact);
    group->fact_points = (uint32_t)group->facts.count;
    if (symmetry_takes(task))
        find_orbits(group, operators);
    index_points(group);
    index_operators(group, operators);
    return group;
}

SymmetryGroup *group_of_task(const Task *task) {
    Word *operators = bitset_new_full(task->operator_count);
    Word *facts = bitset_new_full(task->fact_count), *none = bitset_new(task->fact_count);
    SymmetryGroup *group = group_new(task, operators, facts, none);
    free(operators);
    free(facts);
    free(none);
    return group;
}

SymmetryGroup *group_share(SymmetryGroup *group) {
    if (group)
        group->references++;
    return group;
}

void group_free(SymmetryGroup *group) {
    if (!group || --group->references)
        return;
    OperatorShapes *shapes = group->shapes;
    free(shapes->numbers);
    id_vectors_free(shapes->movable, group->task->operator_count);
    free(shapes->fixed);
    intern_free(&shapes->signatures);
    free(shapes->operators.items);
    free(shapes);
    free(group->facts.items);
    free(group->point_of);
    free(group->forgotten);
    orbits_free(&group->orbits);
    free(group->orbits_of);
    id_vectors_free(group->atoms_of_row, group->row_count);
    id_vectors_free(group->rows_of_operator, group->task->operator_count);
    free(group->first_twin);
    free(group);
}

Row *group_identity(const SymmetryGroup *group) {
    Row *identity = NEW_ARRAY(Row, group->row_count);
    for (uint32_t row = 0; row < group->row_count; row++)
        identity[row] = (Row)row;
    return identity;
}

OperatorId group_operator_image(const SymmetryGroup *group, const Row *element, OperatorId id) {
    const OperatorShapes *shapes = group->shapes;
    bool moved = false;
    VECTOR_EACH (row, group->rows_of_operator[id])
        moved |= element[*row] != *row;
    if (!moved)
        return id;
    uint64_t signature =
        shapes->fixed[id] + hash_nested_parts(&(ShapeHasher){group, .element = element}, id);
    VECTOR_EACH (literal, shapes->movable[id]) {
        const uint32_t point = group_point_image(group, element, *literal / ROLE_COUNT);
        signature += shapes->numbers[point * ROLE_COUNT + *literal % ROLE_COUNT];
    }
    return shapes->operators.items[intern_find(&shapes->signatures, &signature, sizeof signature)];
}

AtomId group_atom_image(const SymmetryGroup *group, const Row *element, AtomId atom) {
    const uint32_t facts = group->task->fact_count;
    const AtomId fluents = atom_id_of_fluent(group->task, 0);
    if (atom >= fluents)
        return atom_of_point(
            group, group_point_image(group, element, group_fluent_point(group, atom - fluents)));
    if (atom >= facts)
        return facts + group_operator_image(group, element, atom - facts);
    const uint32_t point = group->point_of[atom];
    return point == NO_ID ? atom : group->facts.items[group_point_image(group, element, point)];
}
