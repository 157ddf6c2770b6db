/* What a command's handler is given.
 *
 * A handler adds keys to `result` and returns true, or fills the error and returns false. The keys
 * `command`, `ok` and `error` are set for it, and so is `engine` if the space's reasoner answered.
 * What it added before an ERROR_REFUSED is kept and rendered; after any other error it is not. */
#pragma once

#include "command/command.h"

enum { MOST_FLAGS = 12 };

struct Call {
    const Command *command;
    const Request *request;
    Session *session;
    Space *space;
    const Task *task;
    Reasoner *reasoner;
    Budget *budget;
    const char *argument; /* the line without the name, flags and comment; "" if nothing is left */
    json_t *result;
    Outcome *outcome;
    char *flag_values[MOST_FLAGS]; /* read them with call_flag */
    struct PlanStream *stream;     /* see plan_stream.h */
};

/* A flag's value, "" for a flag that takes none, or NULL if it was not given. */
const char *call_flag(const Call *call, const char *name);
/* From --facts and --timed. */
AtomKind call_kind(const Call *call);
/* The argument as a file's name, without quotes and with `~/` expanded. The caller frees it. */
char *call_path(const char *argument);
/* Reads a whole number within bounds; `what` names it in the message. */
MUST_CHECK bool call_number(const char *text, const char *what, uint64_t low, uint64_t high,
                            uint64_t *number, Error *error);
/* Fails with the command's usage line. */
MUST_CHECK bool call_misused(const Call *call, Error *error);

MUST_CHECK bool call_scope(Call *call, PlanScope *scope, Error *error);
/* Whether counts are to be given as an extra: the circuit is ready, and `--engine sat` is not set.
 */
bool call_has_circuit(const Call *call, PlanScope scope);
/* The circuit under the scope. It honours Request.impatient. */
MUST_CHECK bool call_view(Call *call, PlanScope scope, View **view, Error *error);

/* Sets a key of the result, and takes over the value. */
void call_set(Call *call, const char *key, json_t *value);
/* Sets `route`, `entries` and, if it is known, `horizon`. */
void call_set_route(Call *call);

/* Values for results. */
json_t *json_text(const char *string); /* also where the string is not valid UTF-8 */
json_t *json_count(const mpz_t count);
json_t *json_plan(const Task *task, const Plan *plan);
json_t *json_atom(const Task *task, const AtomRange *range, AtomIndex atom);
