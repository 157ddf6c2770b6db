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
    Budget *slice;        /* ends with the turn */
    Budget *race;         /* for a last piece of work that is short and cannot be resumed */
    double seconds_spent; /* on the question, in earlier turns */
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
    /* After a turn: the factor, above 0, that its share deserves even if it proves nothing. */
    double (*outlook)(void *engine, const Turn *turn, double seconds_spent);

    /* The rest may be NULL. */

    /* Makes a new instance choose otherwise than the first, so that such a twin can share a listing
     * with it where there is a core to spare. */
    void (*vary)(void *engine);
    /* Before each turn: takes from the board what helps with the question. */
    void (*prepare)(void *engine, const Board *board, const Question *question);
    /* False, with the reason, where it cannot take the question. */
    bool (*accepts)(void *engine, const Board *board, const Question *question, Error *error);
    /* Where it may have the answer all but ready: the seconds that this may take. Otherwise 0. */
    double (*head_start)(const void *engine, const Question *question);
    /* The question was too large for it, with all the memory to itself. */
    void (*concede)(void *engine, const Question *question, const Error *cause);
} Driver;

typedef struct {
    const char *name;
    const Driver *driver;
    double first_turn; /* in seconds */
    double patience;   /* the seconds for which it has all of its share, whatever comes of them */
    bool leads_again;  /* once it has won a race, it goes first in the next */
    /* Without a horizon it also ends where constraints leave no plan, and so is never left out. */
    bool refutes_routes;
    /* Its time beside the others', for each kind of question; 0 where it cannot answer. */
    double shares[QUESTION_KINDS];
} EngineRow;

/* In the order in which they take their first turns. */
extern const EngineRow ENGINES[ENGINE_COUNT];
extern const Driver DDNNF_DRIVER, SEARCH_DRIVER, SAT_DRIVER;

static inline bool engine_answers(Engine engine, QuestionKind kind) {
    return ENGINES[engine].shares[kind] > 0;
}

/* Answers a question without a horizon by asking `work` for a plan at one horizon after another. */
MUST_CHECK bool climb_horizons(bool (*work)(void *engine, const Turn *turn, Error *error),
                               void *engine, const Turn *turn, Error *error);
