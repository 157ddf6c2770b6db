/* What the portfolio needs of an engine. A driver puts questions to one engine and writes down what
 * it proves; it knows nothing of the others. */
#pragma once

#include "analysis/analysis.h"
#include "portfolio/board.h"

/* One stretch of an engine's work on one question. */
typedef struct {
    const Question *question;
    Knowledge *knowledge; /* what is known; no other thread touches it */
    unsigned threads;
    Budget *slice; /* ends with the turn */
    Budget *race;  /* for a last piece of work that is short and cannot be resumed */
} Turn;

/* `engine` is the driver's own state. Only `work` runs beside other engines. */
typedef struct {
    bool uses_threads;
    bool keeps_one_horizon;              /* work at another horizon makes it start over */
    void *(*create)(Analysis *analysis); /* does no work */
    void (*destroy)(void *engine);
    /* True once it has answered. Otherwise it keeps its work, and the knowledge gains what it has
     * proved. */
    bool (*work)(void *engine, const Turn *turn, Error *error);
    /* Gives up the memory that it holds only to save time. */
    void (*shed)(void *engine);

    /* The rest may be NULL. */

    /* Before each turn: takes from the board what helps with the question. */
    void (*prepare)(void *engine, const Board *board, const Question *question);
    /* False, with the reason, where it cannot take the question. */
    bool (*accepts)(void *engine, const Board *board, const Question *question, Error *error);
    /* Where it may have the answer all but ready: the seconds that this may take. Otherwise 0. */
    double (*head_start)(const void *engine, const Question *question);
    /* Whether it gets on, where that does not show in what it proves. */
    bool (*gets_on)(const void *engine, const Question *question, double seconds_spent);
    /* The question was too large for it, with all the memory to itself. */
    void (*concede)(void *engine, const Question *question, const Error *cause);
} Driver;

typedef struct {
    const char *name;
    const Driver *driver;
    double first_turn;   /* in seconds */
    double when_stalled; /* the part of its share that it keeps after a turn without progress */
    /* Its time beside the others', for each kind of question; 0 where it cannot answer. */
    double shares[QUESTION_KINDS];
} EngineRow;

/* In the order in which they take their first turns. */
extern const EngineRow ENGINES[ENGINE_COUNT];
extern const Driver DDNNF_DRIVER, SEARCH_DRIVER, SAT_DRIVER;

/* Answers a question without a horizon by asking `work` for a plan at one horizon after another. */
MUST_CHECK bool climb_horizons(bool (*work)(void *engine, const Turn *turn, Error *error),
                               void *engine, const Turn *turn, Error *error);

/* Whether the work was too large, so that more time would not help. */
static inline bool error_outgrew(const Error *error) {
    return error->kind == ERROR_MEMORY || error->kind == ERROR_SIZE;
}
