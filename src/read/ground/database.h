/* The ground atoms found so far, arranged for joins.
 *
 * A view holds the atoms that match one lifted atom, with its constants, repeated variables and
 * types, as rows with a column for each distinct variable. Rows are only ever appended, so a range
 * of rows stands for what was new at some time. All views are made before any atom is added. */
#pragma once

#include "read/model.h"
#include "task/size_limits.h"

/* Chains the rows whose key columns hash alike, the newest first. */
typedef struct RowIndex {
    IdList columns;
    uint32_t *heads; /* rows, or NO_ID */
    uint32_t head_count;
    IdVector links; /* by row: the next in its chain */
    struct RowIndex *next;
} RowIndex;

/* What one argument of an atom must be to get into a view. Constants are matched beforehand. */
typedef struct {
    uint32_t column; /* NO_ID for a constant */
    uint32_t type;   /* NO_ID where an earlier argument fills the same column */
} ViewArgument;

typedef struct View {
    const ViewArgument *arguments;
    uint32_t width, row_count;
    IdVector cells;
    IdVector atoms; /* by row */
    RowIndex *indexes;
    IdVector readers;  /* the Datalog rules whose bodies have it */
    bool listed;       /* among the grown views */
    struct View *next; /* with the same predicate and constants */
} View;

/* Starts as {.model = ...}. Predicates may be numbered beyond those of the model. */
typedef struct {
    const Model *model;
    Arena arena;
    Interner atoms;     /* by atom_key; the initial ones come first */
    uint32_t published; /* how many of them the views have seen */
    Interner view_keys;
    VECTOR(View *) views;
    Interner selections; /* keys of atoms with NO_ID for each variable */
    VECTOR(View *) selected;
    Interner shapes;            /* the same with 0 for each constant */
    VECTOR(IdVector) shapes_of; /* by predicate */
    VECTOR(View *) grown;       /* since the owner last emptied this list */
    uint32_t key[LIMIT_VARIABLES + 1];
} Database;

/* The view for an atom, and the variable in each of its columns. */
View *database_view(Database *database, const Scope *scope, const LiftedAtom *atom,
                    const uint32_t **variables);
/* Shows the views one more of the atoms that were added. */
void database_publish_next(Database *database);
void database_free(Database *database);

/* Gives the atom's number. */
static inline uint32_t database_add(Database *database, const LiftedAtom *atom,
                                    const uint32_t *binding) {
    return intern(&database->atoms, database->key, atom_key(atom, binding, database->key));
}

/* The atom's number, or NO_ID. */
static inline uint32_t database_find(Database *database, const LiftedAtom *atom,
                                     const uint32_t *binding) {
    return intern_find(&database->atoms, database->key, atom_key(atom, binding, database->key));
}

static inline const uint32_t *view_row(const View *view, uint32_t row) {
    return view->cells.items + (size_t)row * view->width;
}

/* The index on these columns, up to date with the view. */
const RowIndex *view_index(Database *database, View *view, IdList columns);

static inline uint64_t row_hash_add(uint64_t hash, uint32_t object) {
    return (hash + object + 1) * UINT64_C(0x9E3779B97F4A7C15);
}

static inline uint32_t row_index_slot(const RowIndex *index, uint64_t hash) {
    return (uint32_t)((hash >> 32) * index->head_count >> 32);
}
