#include "portfolio/board.h"

enum { MOST_RECORDS = 96, LEAST_RECORDS = 6, MOST_BYTES = 32 << 20, MOST_REPLAYED = 4 };

static void forget_oldest(Board *board) {
    ScopeRecord *record = board->records.items[0];
    VECTOR_REMOVE(board->records, 0);
    VECTOR_EACH (query, record->scope.constraints)
        query_free((Query *)*query);
    scope_release(&record->scope);
    knowledge_free(&record->knowledge);
    free(record->key);
    free(record);
}

void board_clear(Board *board) {
    while (board->records.count)
        forget_oldest(board);
    VECTOR_FREE(board->records);
}

static size_t bytes_held(const Board *board) {
    size_t bytes = 0;
    VECTOR_EACH (record, board->records) {
        const PartialVerdicts *verdicts = (*record)->knowledge.verdicts;
        bytes += (*record)->scope.constraints.count * sizeof(Query) + strlen((*record)->key) +
                 (verdicts ? 4 * verdicts->words * sizeof(Word) : 0);
    }
    return bytes;
}

/* `kind` is NULL for the plans as wholes. */
static size_t find(const Board *board, PlanScope scope, const AtomKind *kind) {
    char *key = scope_key(scope);
    size_t position = board->records.count;
    while (position-- > 0) {
        const ScopeRecord *record = board->records.items[position];
        const PartialVerdicts *verdicts = record->knowledge.verdicts;
        if ((kind ? verdicts && atom_kinds_equal(verdicts->range.kind, *kind) : !verdicts) &&
            strcmp(record->key, key) == 0)
            break;
    }
    free(key);
    return position;
}

static ScopeRecord *recall(Board *board, PlanScope scope, const AtomKind *kind) {
    const size_t position = find(board, scope, kind);
    if (position == SIZE_MAX)
        return NULL;
    ScopeRecord *record = board->records.items[position];
    VECTOR_REMOVE(board->records, position);
    VECTOR_PUSH(board->records, record);
    return record;
}

static ScopeRecord *post(Board *board, PlanScope scope, PartialVerdicts *verdicts) {
    const size_t given = board->given.count, count = given + scope.constraints.count;
    const Query **queries = NEW_ARRAY(const Query *, count);
    for (size_t i = 0; i < count; i++)
        queries[i] =
            query_copy(i < given ? board->given.items[i] : scope.constraints.items[i - given]);
    ScopeRecord *record = NEW(ScopeRecord);
    *record = (ScopeRecord){.scope = {scope.horizon, {queries, count}},
                            .key = scope_key(scope),
                            .knowledge = knowledge_new(verdicts)};
    VECTOR_PUSH(board->records, record);
    while (board->records.count > MOST_RECORDS ||
           (board->records.count > LEAST_RECORDS && bytes_held(board) > MOST_BYTES))
        forget_oldest(board);
    return record;
}

static bool constrains_more(const ScopeRecord *record, const ScopeRecord *other) {
    return scope_within((PlanScope){0, record->scope.constraints}, other->scope);
}

static void infer_bounds(ScopeRecord *record, const ScopeRecord *other) {
    const Knowledge *known = &other->knowledge;
    const uint32_t horizon = other->scope.horizon;
    if (known->at_least && constrains_more(record, other))
        knowledge_add_bounds(&record->knowledge,
                             known->at_least > horizon ? horizon + 1 : known->at_least, NO_LENGTH);
    if (known->witness.exists && constrains_more(other, record))
        knowledge_add_plan(&record->knowledge, &known->witness.plan);
}

ScopeRecord *board_plans(Board *board, PlanScope scope) {
    ScopeRecord *record = recall(board, scope, NULL);
    if (!record)
        record = post(board, scope, NULL);
    for (size_t i = 0; scope.horizon == NO_HORIZON && i + 1 < board->records.count; i++)
        infer_bounds(record, board->records.items[i]);
    return record;
}

static void show_latest_plans(const Board *board, PlanScope scope, PartialVerdicts *known) {
    size_t tried = 0;
    for (size_t i = board->records.count; i-- > 0 && tried < MOST_REPLAYED;) {
        const Existence *witness = &board->records.items[i]->knowledge.witness;
        tried += witness->exists;
        if (!witness->exists || !scope_admits(board->task, scope, &witness->plan))
            continue;
        Word *atoms = bitset_new(known->range.count);
        atoms_of_plan(board->task, &known->range, &witness->plan, atoms);
        partial_verdicts_witness(known, atoms);
        free(atoms);
    }
}

ScopeRecord *board_atoms(Board *board, PlanScope scope, AtomKind kind, Budget *budget,
                         Error *error) {
    ScopeRecord *record = recall(board, scope, &kind);
    if (record)
        return record;
    PartialVerdicts *verdicts = partial_verdicts_new(
        board->task, atom_range(board->task, scope.horizon, kind), budget, error);
    if (!verdicts)
        return NULL;
    record = post(board, scope, verdicts);
    VECTOR_EACH (wider, board->records)
        if ((*wider)->knowledge.verdicts && scope_within(record->scope, (*wider)->scope))
            partial_verdicts_inherit(verdicts, (*wider)->knowledge.verdicts);
    show_latest_plans(board, record->scope, verdicts);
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
    const size_t position = find(board, (PlanScope){.horizon = horizon}, &(AtomKind){0});
    if (position == SIZE_MAX)
        return NULL;
    const PartialVerdicts *known = board->records.items[position]->knowledge.verdicts;
    const Candidates brave = {.end = known->range.count, .brave_only = true};
    return partial_verdicts_settled(known, brave) ? known->shown[true] : NULL;
}
