#include "analysis/symmetry/reduction.h"

static void mark_condition(const Condition *condition, Word *read) {
    VECTOR_EACH (fact, condition->positive)
        bitset_add(read, *fact);
    VECTOR_EACH (fact, condition->negative)
        bitset_add(read, *fact);
}

static Word *find_read_facts(const FdTask *fd_task) {
    const Task *task = fd_task->task;
    Word *read = bitset_new(task->fact_count);
    mark_condition(&task->goal, read);
    VECTOR_EACH (action, fd_task->actions) {
        const Operator *op = &task->operators[action->id];
        mark_condition(&op->precondition, read);
        for (uint32_t i = 0; i < op->effect_count; i++)
            mark_condition(&op->effects[i].condition, read);
    }
    for (uint32_t i = 0; i < task->rule_count; i++) {
        mark_condition(&task->rules[i].body, read);
        bitset_add(read, task->rules[i].head);
    }
    for (FormulaId id = 0; id < task->formula_count; id++)
        if (task->formulas[id].kind == FORMULA_FACT || task->formulas[id].kind == FORMULA_NOT_FACT)
            bitset_add(read, task->formulas[id].fact);
    return read;
}

/* Divides the facts that change into those that are read and the others, and tells whether some
 * variable goes unread. */
static bool divide_facts(SymmetryReduction *reduction, Word *read, Word *forgotten) {
    const StateLayout *layout = reduction->fd_task->layout;
    for (FactId fact = 0; fact < layout->task->basic_fact_count; fact++) {
        const Value value = layout->value_of[fact];
        if (value == NO_ID)
            bitset_remove(read, fact);
        else if (!bitset_has(read, fact))
            bitset_add(forgotten, fact);
        else
            reduction->read_bits[layout_variable(layout, value)->word] |=
                layout_variable(layout, value)->mask;
    }
    for (uint32_t word = layout_first_fluent(layout); word < layout->words; word++)
        reduction->read_bits[word] = ~(Word)0;
    VECTOR_EACH (variable, layout->variables)
        if (variable->fluent == NO_ID && !(reduction->read_bits[variable->word] & variable->mask))
            return true;
    return false;
}

static uint32_t variable_of_point(const SymmetryReduction *reduction, uint32_t point) {
    const StateLayout *layout = reduction->fd_task->layout;
    return layout->variable_of.items[layout->value_of[reduction->group->facts.items[point]]];
}

/* Whether the symmetry takes the variable's points to those of one that is not scattered. */
static bool stays_together(const SymmetryReduction *reduction, const Row *element, uint32_t index,
                           const Word *scattered) {
    const StateLayout *layout = reduction->fd_task->layout;
    const FdVariable *variable = &layout->variables.items[index];
    uint32_t target = NO_ID;
    for (Value value = variable->first + variable->has_none;
         value < variable->first + variable->size; value++) {
        const uint32_t point = reduction->group->point_of[layout->fact_of.items[value]];
        if (point == NO_ID)
            continue;
        const uint32_t image =
            variable_of_point(reduction, group_point_image(reduction->group, element, point));
        if (bitset_has(scattered, image) || (target != NO_ID && image != target))
            return false;
        target = image;
    }
    return true;
}

static bool scatter_by_exchange(const SymmetryReduction *reduction, const Orbit *orbit,
                                uint32_t row, Word *scattered) {
    Row *element = group_identity(reduction->group);
    rows_exchange(element, orbit->first_row, row);
    IdVector moved = {0};
    for (uint32_t column = 0; column < orbit->row_length; column++) {
        if (reduction->group->facts.items[orbit->points.items[column]] >=
            reduction->group->task->basic_fact_count)
            continue;
        VECTOR_PUSH(moved, variable_of_point(reduction, orbit->points.items[column]));
        VECTOR_PUSH(moved, variable_of_point(reduction, orbit_row(orbit, row)[column]));
    }
    ticks_add(100 * moved.count + reduction->group->row_count);
    ids_sort_unique(&moved);
    bool grew = false;
    VECTOR_EACH (variable, moved)
        if (!bitset_has(scattered, *variable) &&
            !stays_together(reduction, element, *variable, scattered)) {
            bitset_add(scattered, *variable);
            grew = true;
        }
    VECTOR_FREE(moved);
    free(element);
    return grew;
}

/* A symmetry may take the facts of one variable to several. Those that can then have several true
 * facts at once are scattered. */
static Word *find_scattered(const SymmetryReduction *reduction) {
    Word *scattered = bitset_new(reduction->fd_task->layout->variables.count);
    for (bool grew = true; grew;) {
        grew = false;
        VECTOR_EACH (orbit, reduction->group->orbits)
            for (uint32_t row = 1; row < orbit->row_count; row++)
                grew |= scatter_by_exchange(reduction, orbit, orbit->first_row + row, scattered);
    }
    return scattered;
}

/* A variable's points are numbered in binary, unless it is scattered. Returns the bits of a key. */
static uint32_t choose_codes(SymmetryReduction *reduction) {
    const StateLayout *layout = reduction->fd_task->layout;
    Word *scattered = find_scattered(reduction);
    reduction->codes = NEW_ARRAY(PointCode, reduction->group->facts.count);
    uint32_t bits = 0;
    for (size_t index = 0;
         index < layout->variables.count && layout->variables.items[index].fluent == NO_ID;
         index++) {
        const FdVariable *variable = &layout->variables.items[index];
        uint32_t number = 0;
        for (Value value = variable->first + variable->has_none;
             value < variable->first + variable->size; value++) {
            const uint32_t point = reduction->group->point_of[layout->fact_of.items[value]];
            if (point != NO_ID)
                reduction->codes[point] = bitset_has(scattered, index)
                                              ? (PointCode){bits++, 1}
                                              : (PointCode){bits, ++number};
        }
        for (; number; number /= 2)
            bits++;
    }
    for (size_t point = reduction->group->fact_points; point < reduction->group->facts.count;
         point++)
        reduction->codes[point] = (PointCode){bits++, 1};
    free(scattered);
    return bits;
}

SymmetryReduction *reduction_new(const FdTask *fd_task) {
    const Task *task = fd_task->task;
    if (!symmetry_takes(task))
        return NULL;
    const StateLayout *layout = fd_task->layout;
    SymmetryReduction *reduction = NEW(SymmetryReduction);
    *reduction =
        (SymmetryReduction){.fd_task = fd_task, .read_bits = NEW_ARRAY(Word, layout->words)};
    Word *read = find_read_facts(fd_task), *forgotten = bitset_new(task->fact_count);
    const bool forgets = divide_facts(reduction, read, forgotten);
    Word *operators = bitset_new(task->operator_count);
    VECTOR_EACH (action, fd_task->actions)
        bitset_add(operators, action->id);
    const SymmetryGroup *group = reduction->group = group_new(task, operators, read, forgotten);
    free(operators);
    free(read);
    free(forgotten);

    reduction->key_words =
        group->orbits.count ? (uint32_t)bitset_words(choose_codes(reduction)) : layout->words;
    if (forgets || group->orbits.count)
        return reduction;
    reduction_free(reduction);
    return NULL;
}

void reduction_free(SymmetryReduction *reduction) {
    if (!reduction)
        return;
    group_free(reduction->group);
    free(reduction->read_bits);
    free(reduction->codes);
    free(reduction);
}
