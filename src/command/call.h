/* What a command's handler is given.
 *
 * A handler adds keys to `result` and returns true, or fills the error and returns false. The keys
 * `command`, `ok` and `error` are set for it, and so is `engine` if the space's portfolio answered.
 * What it added before an ERROR_REFUSED is kept and rendered; after any other error it is not. */
#pragma once

#include "command/command.h"
#include "read/plan/plan_file.h"

enum { MOST_FLAGS = 12 };

/* What the functions below make for a handler. It is freed when the call ends. */
typedef struct {
    Query *query;
    PlanScope narrowed;
    char *path;
} CallStorage;

void call_storage_free(CallStorage *storage);

struct Call {
    const Command *command;
    const Request *request;
    Session *session;
    Space *space;
    const Task *task;
    Portfolio *portfolio;
    Budget *budget;
    const char *argument; /* the line without the name, flags and comment; "" if nothing is left */
    json_t *result;
    Outcome *outcome;
    CallStorage storage;
    struct ParsedFlag {
        const Flag *flag;
        char *value;
    } flags[MOST_FLAGS]; /* read them with call_flag */
    Budget *so_far; /* NULL, or what ends at the deadline of --so-far; `budget` is then within it */
    bool generalises;  /* this answer speaks of every plan, or of none */
    bool plan_printed; /* see output.h */
};

/* A flag's value, "" for a flag that takes none, or NULL if it was not given. The values of one
 * that may be repeated come one to a line. */
const char *call_flag(const Call *call, const char *name);
/* From --facts and --timed. */
AtomKind call_kind(const Call *call);
/* The argument as a file's name, without quotes and with `~/` expanded. The caller frees it. */
char *call_path(const char *argument);
/* Whether a PLAN, as call_path gives it, is the steps themselves and not the name of a file. */
bool call_plan_is_steps(const char *text);
/* Reads a PLAN of either form. Messages call steps that are written in place `what`. */
MUST_CHECK bool call_read_plan(const Task *task, const char *what, const char *value,
                               PlanFile *file, Error *error);
/* Fails, for the user to be asked, if the request wants that and `path` holds what this run did not
 * write. Call it before any work. */
MUST_CHECK bool call_may_replace(const Call *call, const char *path, Error *error);
/* As call_path, for a file that may be written and is not one of the task's; otherwise NULL. It
 * sets `file`. */
MUST_CHECK const char *call_output_path(Call *call, const char *argument, Error *error);
/* Reads a whole number within bounds; `what` names it in the message. */
MUST_CHECK bool call_number(const char *text, const char *what, uint64_t low, uint64_t high,
                            uint64_t *number, Error *error);
/* Fails with the command's usage line. */
MUST_CHECK bool call_misused(const Call *call, Error *error);

MUST_CHECK bool call_scope(Call *call, PlanScope *scope, Error *error);
/* Reads the query that the call is about, unless the text is empty, and sets `query`. */
MUST_CHECK bool call_parse_query(Call *call, const char *text, Error *error);
/* The scope with that query. */
PlanScope call_narrow(Call *call, PlanScope scope);
/* Fails, as pending, if the request is impatient, has no deadline, and the circuit is still to be
 * compiled. */
MUST_CHECK bool call_may_count(Call *call, PlanScope scope, Error *error);
/* The circuit under the scope. It honours Request.impatient. */
MUST_CHECK bool call_view(Call *call, PlanScope scope, PlanSet **set, Error *error);

/* Sets a key of the result, and takes over the value. */
void call_set(Call *call, const char *key, json_t *value);
/* Takes out all keys of the answer, so that a part does not pass for the whole. */
void call_drop_answer(Call *call);
/* Sets `horizon` if it is known. With a relative one it also sets `solvable` and `shortest`, and
 * with a provisional one `best_found` and the bounds. */
void call_set_horizon(Call *call);
/* Sets `shortest_at_least` and `shortest_at_most`, or `solvable` to false, from what is known. */
void call_set_bounds(Call *call);
/* Set `any_plan` and `count`. */
void call_set_any_plan(Call *call, bool any_plan);
void call_set_count(Call *call, const mpz_t count);
/* Sets `engine` to the one that answered last, if any did. The first to be set stays. */
void call_set_engine(Call *call);
/* Sets `plan`, and in a task with time its `makespan` and `schedule`. */
void call_set_plan(Call *call, const Plan *plan);
/* Sets those two alone. */
void call_set_schedule(Call *call, const Plan *plan);
/* Sets `kind` and `timed`. */
void call_set_kind(Call *call, AtomKind kind);
/* Sets `route`, `entries`, `steps`, `set_aside` and, if it is known, `horizon`. */
void call_set_route(Call *call);

/* Values for results. */
json_t *json_text(const char *string); /* also where the string is not valid UTF-8 */
json_t *json_taken(Text *text);        /* leaves the text empty */
json_t *json_size(size_t number);
json_t *json_cost(const Task *task, Rational cost);
json_t *json_time(const Task *task, Rational time);
json_t *json_count(const mpz_t count);
/* Counts the plans of a scope; NULL if that fails. */
json_t *json_counted(Portfolio *portfolio, PlanScope scope, Budget *budget, Error *error);
json_t *json_plan(const Task *task, const Plan *plan);
/* The task must have time. */
json_t *json_schedule(const Task *task, const Plan *plan);
/* Facts or operators, spelt so that a query takes them. */
json_t *json_name(const Task *task, bool fact, uint32_t id);
json_t *json_names(const Task *task, bool facts, IdList ids);
json_t *json_atom(const Task *task, const AtomRange *range, AtomIndex atom);

/* Flags that several commands have. */
#define FLAG_FACTS                                                                                 \
    { "--facts", NULL, "facts instead of operators" }
#define FLAG_TIMED                                                                                 \
    { "--timed", NULL, "each at a particular step" }
extern const Flag KIND_FLAGS[];
