/* The entries of a route: what the user has required, forbidden and fixed. */
#pragma once

#include "query/scope.h"

typedef enum { ENTRY_REQUIRE, ENTRY_FORBID, ENTRY_STEP } EntryKind;

typedef struct {
    EntryKind kind;
    char *argument; /* what follows the command's name, in canonical spelling */
    Query *query;   /* what it demands of a plan: Q, !Q or OP@k */
} Entry;

typedef VECTOR(Entry) Entries;

/* "require", "forbid" or "step". */
const char *entry_verb(EntryKind kind);
/* `step` is the number that an ENTRY_STEP gets. */
MUST_CHECK bool entry_parse(const Task *task, EntryKind kind, const char *argument, uint32_t step,
                            Entry *entry, Error *error);
/* The entry that fixes an operator as a step. */
Entry entry_step(const Task *task, OperatorId id, uint32_t step);
void entry_free(Entry *entry);
void entries_free(Entries *entries);
/* As scope_with, for their queries. */
PlanScope scope_with_entries(PlanScope scope, const Entries *entries);
/* How many are steps. */
uint32_t entries_steps(const Entries *entries);
