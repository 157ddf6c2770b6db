/* The entries of a route: what the user has required, forbidden and fixed.
 *
 * An entry is in force, or it is set aside because it does not fit the task as that now is. */
#pragma once

#include "query/scope.h"

typedef enum { ENTRY_REQUIRE, ENTRY_FORBID, ENTRY_STEP } EntryKind;

/* Identifies the first steps of a plan by their names, so that it outlasts an edit of the task. {0}
 * is the empty sequence. */
typedef struct {
    uint32_t steps;
    uint64_t hash; /* of their names */
} PrefixKey;

typedef struct {
    EntryKind kind;
    char *argument;  /* what follows the command's name, in canonical spelling */
    Query *query;    /* what it demands of a plan: Q, !Q or OP@k; NULL unless it is in force */
    char *reason;    /* why it is set aside; NULL if it is not */
    PrefixKey after; /* of a step without a query: the only steps that it may follow */
} Entry;

typedef VECTOR(Entry) Entries;

/* The key with one more step. How the step is spelt makes no difference. */
PrefixKey prefix_key_with(PrefixKey key, const char *step);

static inline bool prefix_keys_equal(PrefixKey a, PrefixKey b) {
    return a.steps == b.steps && a.hash == b.hash;
}

/* "require", "forbid" or "step". */
const char *entry_verb(EntryKind kind);
/* As a command, in a new string: "forbid (sleep)". */
char *entry_command(const Entry *entry);
/* `step` is the number that an ENTRY_STEP gets. */
MUST_CHECK bool entry_parse(const Task *task, EntryKind kind, const char *argument, uint32_t step,
                            Entry *entry, Error *error);
/* The entry that fixes an operator as a step. */
Entry entry_step(const Task *task, OperatorId id, uint32_t step);
void entry_free(Entry *entry);
void entries_free(Entries *entries);
/* A copy without the queries, which outlives the task. */
Entries entries_detached(const Entries *entries);
/* As scope_with, for their queries. */
PlanScope scope_with_entries(PlanScope scope, const Entries *entries);
/* How many are steps. */
uint32_t entries_steps(const Entries *entries);
