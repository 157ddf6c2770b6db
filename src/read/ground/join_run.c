/* Each level of the search returns the earlier steps that its outcome depended on: until one of
 * those changes, it has no new output to give. The empty set therefore ends the search. */
#include "read/ground/join.h"

enum { ROWS_PER_POLL = 1024 };

typedef struct {
    Joiner *joiner;
    const Join *join;
    uint32_t *binding;
    bool (*visit)(void *context);
    void *context;
} Backjumping;

/* The first row of the chain from `row` on that takes part and matches the binding, or NO_ID. */
static uint32_t next_match(const Backjumping *search, const JoinAtom *atom, const RowIndex *index,
                           uint32_t row) {
    for (; row != NO_ID && row >= atom->first; row = index->links.items[row]) {
        ticks_add(5);
        const uint32_t *cells = view_row(atom->view, row);
        bool matches = row < atom->end;
        VECTOR_EACH (column, index->columns)
            matches &= cells[*column] == search->binding[atom->variables[*column]];
        if (matches)
            return row;
    }
    return NO_ID;
}

static uint32_t first_match(const Backjumping *search, const JoinAtom *atom,
                            const RowIndex *index) {
    if (!index)
        return atom->first < atom->end ? atom->first : NO_ID;
    uint64_t hash = 0;
    VECTOR_EACH (column, index->columns)
        hash = row_hash_add(hash, search->binding[atom->variables[*column]]);
    return next_match(search, atom, index, index->heads[row_index_slot(index, hash)]);
}

/* Notes the row as a part of the binding. If it cannot hold together with an earlier part, gives
 * the steps that chose the two, and otherwise none. */
static StepSet match_row(const Backjumping *search, const JoinAtom *atom, uint32_t row,
                         StepSet reads) {
    const ReachedPairs *pairs = search->join->pairs;
    const uint32_t slot = pairs ? reached_pairs_slot(pairs, atom->view->atoms.items[row]) : NO_ID;
    if (slot == NO_ID)
        return 0;
    Joiner *joiner = search->joiner;
    for (size_t i = 0; i < joiner->matched.count; i++)
        if (!bitset_has(reached_pairs_row(pairs, slot), joiner->matched.items[i]))
            return reads | joiner->matched_by.items[i];
    joiner->matched_by.count = joiner->matched.count;
    VECTOR_PUSH(joiner->matched, slot);
    VECTOR_PUSH(joiner->matched_by, reads);
    return 0;
}

static bool passes(const Backjumping *search, const JoinLiteral *test) {
    const LiftedAtom *atom = test->atom;
    Database *database = search->joiner->database;
    if (atom->predicate != NO_ID)
        return database_find(database, atom, search->binding) >= database->model->init.count;
    return (term_object(&atom->arguments.items[0], search->binding) ==
            term_object(&atom->arguments.items[1], search->binding)) == test->holds;
}

/* The steps that are to blame if the check fails, and otherwise none. */
static StepSet objection(const Backjumping *search, const JoinCheck *check) {
    const StepSet reads = check->reads | step_bit(0);
    if (check->test)
        return passes(search, check->test) ? 0 : reads;
    const uint32_t row = first_match(search, check->atom, check->index);
    return row == NO_ID ? reads : match_row(search, check->atom, row, reads);
}

static StepSet bind_step(const Backjumping *search, uint32_t level);

/* Goes on from a step that has just bound its variables. */
static StepSet proceed(const Backjumping *search, uint32_t level) {
    if (++search->joiner->rows_tried % ROWS_PER_POLL == 0 &&
        !diagnostics_going(search->joiner->log))
        return 0;
    const Join *join = search->join;
    const JoinStep *step = &join->steps[level];
    ticks_add(15 + 10 * (size_t)step->check_count);
    for (uint32_t i = step->first_check; i < step->first_check + step->check_count; i++) {
        const StepSet blamed = objection(search, &join->checks[i]);
        if (blamed)
            return blamed;
    }
    if (level + 1 < join->step_count)
        return bind_step(search, level + 1);
    return search->visit(search->context) ? join->output_steps : 0;
}

/* Tries the values that the step has just bound, from that row if it has an atom. False if no
 * others of its values can help. */
static bool try_values(const Backjumping *search, uint32_t level, uint32_t row, StepSet *depends) {
    const JoinStep *step = &search->join->steps[level];
    const size_t matched = search->joiner->matched.count;
    const StepSet blamed =
        step->atom ? match_row(search, step->atom, row, step->reads | step_bit(level)) : 0;
    const StepSet outcome = blamed ? blamed : proceed(search, level);
    search->joiner->matched.count = matched;
    const bool involved = outcome & step_bit(level);
    *depends = involved ? *depends | outcome : outcome;
    return involved;
}

static void bind_rows(const Backjumping *search, uint32_t level, StepSet *depends) {
    const JoinStep *step = &search->join->steps[level];
    const JoinAtom *atom = step->atom;
    for (uint32_t row = first_match(search, atom, step->index); row < atom->end;
         row = step->index ? next_match(search, atom, step->index, step->index->links.items[row])
                           : row + 1) {
        const uint32_t *cells = view_row(atom->view, row);
        for (uint32_t column = 0; column < atom->view->width; column++)
            search->binding[atom->variables[column]] = cells[column];
        if (!try_values(search, level, row, depends))
            return;
    }
}

static void bind_objects(const Backjumping *search, uint32_t level, StepSet *depends) {
    const JoinStep *step = &search->join->steps[level];
    const uint32_t type_id = search->join->scope->items[step->variable].type;
    const ModelType *type = &search->joiner->database->model->types.items[type_id];
    const uint32_t only = step->term ? term_object(step->term, search->binding) : NO_ID;
    const IdList objects =
        step->term ? (IdList){&only, bitset_has(type->objects, only)} : type->members;
    VECTOR_EACH (object, objects) {
        search->binding[step->variable] = *object;
        if (!try_values(search, level, NO_ID, depends))
            return;
    }
}

static StepSet bind_step(const Backjumping *search, uint32_t level) {
    const JoinStep *step = &search->join->steps[level];
    StepSet depends = step->reads;
    if (step->atom)
        bind_rows(search, level, &depends);
    else
        bind_objects(search, level, &depends);
    const bool shares_bit = step_bit(level) == step_bit(level - 1);
    return shares_bit ? depends : depends & ~step_bit(level);
}

void join_run(Joiner *joiner, const Join *join, bool (*visit)(void *context), void *context) {
    joiner->matched.count = 0;
    proceed(&(Backjumping){joiner, join, joiner->binding.items, visit, context}, 0);
}
