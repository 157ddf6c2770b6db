#include "portfolio/board.h"

enum { MOST_RECORDS = 192, LEAST_RECORDS = 6, MOST_BYTES = 32 << 20, MOST_REPLAYED = 4 };

static void forget(Board *board, size_t position) {
    ScopeRecord *record = board->records.items[position];
    VECTOR_REMOVE(board->records, position);
    normal_scope_free(record->scope);
    knowledge_free(&record->knowledge);
    free(record);
}

void board_clear(Board *board) {
    while (board->records.count)
        forget(board, 0);
    VECTOR_FREE(board->records);
}

static size_t bytes_held(const Board *board) {
    size_t bytes = 0;
    VECTOR_EACH (record, board->records) {
        const PartialVerdicts *verdicts = (*record)->knowledge.verdicts;
        bytes += (*record)->scope->plans.constraints.count * sizeof(Query) +
                 board->task->operator_count / 8 +
                 (verdicts ? 4 * verdicts->words * sizeof(Word) : 0);
    }
    return bytes;
}

NormalScope *board_normalise(const Board *board, PlanScope scope) {
    Queries all = {0};
    VECTOR_EACH (query, board->given)
        VECTOR_PUSH(all, *query);
    VECTOR_EACH (query, scope.constraints)
        VECTOR_PUSH(all, *query);
    NormalScope *normal =
        normal_scope_new(board->task, (PlanScope){scope.horizon, {all.items, all.count}});
    VECTOR_FREE(all);
    return normal;
}

/* SIZE_MAX if there is none. `kind` is NULL for the plans as wholes. */
static size_t find(const Board *board, const NormalScope *scope, const AtomKind *kind) {
    size_t position = board->records.count;
    while (position-- > 0) {
        const ScopeRecord *record = board->records.items[position];
        const PartialVerdicts *verdicts = record->knowledge.verdicts;
        if ((kind ? verdicts && atom_kinds_equal(verdicts->range.kind, *kind) : !verdicts) &&
            strcmp(record->scope->key, scope->key) == 0)
            break;
    }
    return position;
}

/* Makes the record the latest. A new one knows nothing, and has no verdicts yet. */
static ScopeRecord *open_record(Board *board, PlanScope given, const AtomKind *kind) {
    NormalScope *scope = board_normalise(board, given);
    const size_t position = find(board, scope, kind);
    ScopeRecord *record = position == SIZE_MAX ? NEW(ScopeRecord) : board->records.items[position];
    if (position == SIZE_MAX) {
        *record = (ScopeRecord){scope, .knowledge = knowledge_new(board->task, NULL)};
    } else {
        normal_scope_free(scope);
        VECTOR_REMOVE(board->records, position);
    }
    VECTOR_PUSH(board->records, record);
    while (board->records.count > MOST_RECORDS ||
           (board->records.count > LEAST_RECORDS && bytes_held(board) > MOST_BYTES))
        forget(board, 0);
    return record;
}

static void infer_bounds(ScopeRecord *record, const ScopeRecord *other) {
    const Knowledge *known = &other->knowledge;
    const uint32_t horizon = other->scope->plans.horizon;
    if ((known->at_least || known->cost_at_least) &&
        normal_scope_as_constrained(record->scope, other->scope)) {
        knowledge_add_bounds(&record->knowledge,
                             known->at_least > horizon ? horizon + 1 : known->at_least, NO_LENGTH);
        knowledge_add_least_cost(&record->knowledge, known->cost_at_least);
    }
    if (known->witness.exists && normal_scope_as_constrained(other->scope, record->scope))
        knowledge_add_plans_of(&record->knowledge, known);
}

ScopeRecord *board_plans(Board *board, PlanScope scope) {
    ScopeRecord *record = open_record(board, scope, NULL);
    for (size_t i = 0; scope.horizon == NO_HORIZON && i + 1 < board->records.count; i++)
        infer_bounds(record, board->records.items[i]);
    return record;
}

static void show_latest_plans(const Board *board, PlanScope scope, PartialVerdicts *known) {
    size_t tried = 0;
    for (size_t i = board->records.count; i-- > 0 && tried < MOST_REPLAYED;) {
        const Existence *witness = &board->records.items[i]->knowledge.witness;
        tried += witness->exists;
        if (witness->exists && scope_admits(board->task, scope, &witness->plan))
            partial_verdicts_witness(known, board->task, &witness->plan);
    }
}

ScopeRecord *board_atoms(Board *board, PlanScope scope, AtomKind kind, Budget *budget,
                         Error *error) {
    ScopeRecord *record = open_record(board, scope, &kind);
    if (record->knowledge.verdicts)
        return record;
    PartialVerdicts *verdicts = partial_verdicts_new(
        board->task, atom_range(board->task, scope.horizon, kind), budget, error);
    if (!verdicts) {
        forget(board, board->records.count - 1);
        return NULL;
    }
    VECTOR_EACH (wider, board->records)
        if ((*wider)->knowledge.verdicts &&
            scope_within(record->scope->plans, (*wider)->scope->plans))
            partial_verdicts_inherit(verdicts, (*wider)->knowledge.verdicts);
    show_latest_plans(board, record->scope->plans, verdicts);
    record->knowledge.verdicts = verdicts;
    return record;
}

const Plan *board_next_plan(const Board *board, uint64_t *stamp) {
    const Knowledge *next = NULL;
    VECTOR_EACH (record, board->records) {
        const Knowledge *known = &(*record)->knowledge;
        if (known->witness.exists && known->witness_stamp > *stamp &&
            (!next || known->witness_stamp < next->witness_stamp))
            next = known;
    }
    if (next)
        *stamp = next->witness_stamp;
    return next ? &next->witness.plan : NULL;
}

const Word *board_usable_operators(const Board *board, uint32_t horizon) {
    NormalScope *scope = board_normalise(board, (PlanScope){.horizon = horizon});
    const size_t position = find(board, scope, &(AtomKind){0});
    normal_scope_free(scope);
    if (position == SIZE_MAX)
        return NULL;
    const PartialVerdicts *known = board->records.items[position]->knowledge.verdicts;
    const Candidates brave = {.end = known->range.count, .brave_only = true};
    return partial_verdicts_settled(known, brave) ? known->shown[true] : NULL;
}
