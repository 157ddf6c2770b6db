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
    bool has_rivals;
    Budget *slice; /* ends with the turn */
    Budget *race;  /* for a last piece of work that is short and cannot be resumed */
    double spent;  /* the ticks per thread of its earlier turns at the question */
} Turn;

/* `engine` is the driver's own state. Only `work` runs beside other engines. */
typedef struct {
    bool uses_threads;
    bool keeps_one_horizon;              /* work at another horizon makes it start over */
    void *(*create)(Analysis *analysis); /* does no work */
    void (*destroy)(void *engine);
    /* True once it has answered. Otherwise it keeps its work, and the knowledge gains what it has
     * proved. ERROR_REFUSED says that it can add nothing more. */
    bool (*work)(void *engine, const Turn *turn, Error *error);
    /* Gives up the memory that it holds only to save time. */
    void (*shed)(void *engine);

    /* The rest may be NULL. */

    /* After a turn: the factor, above 0, that its share deserves even if it proves nothing. 1
     * without it. */
    double (*outlook)(void *engine, const Turn *turn, double spent);
    /* Makes a new instance choose otherwise than the first, so that it can share a listing
     * with it where there is a core to spare. */
    void (*diversify)(void *engine);
    /* Before each turn: takes from the board what helps with the question. */
    void (*prepare)(void *engine, const Board *board, const Question *question);
    /* False where it cannot take the question, with the reason if that may interest the user. */
    bool (*accepts)(void *engine, const Board *board, const Question *question, Error *error);
    /* False for a task in which it takes part only if the user chooses it. */
    bool (*volunteers)(void *engine);
    /* Where it may have the answer all but ready: the ticks that this may take. Otherwise 0. */
    Ticks (*head_start)(const void *engine, const Question *question);
    /* The question was too large for it, with all the memory to itself. */
    void (*concede)(void *engine, const Question *question, const Error *cause);
} Driver;

/* Which questions without a horizon an engine ends where there is no plan. */
typedef enum { REFUTES_NONE, REFUTES_WITHOUT_CONSTRAINTS, REFUTES_ALL } Refutes;

typedef struct {
    const char *name;
    const Driver *driver;
    Ticks first_turn;
    Ticks patience;   /* for so long it has all of its share, whatever comes of it */
    bool leads_again; /* once it has won a race, it goes first in the next */
    Refutes refutes;
    bool sees_loops; /* it ends the questions about a loopless scope too */
    /* Its work beside the others', for each kind of question; 0 where it cannot answer. The second
     * is for an anytime question, if that differs. */
    double shares[QUESTION_KINDS][2];
} EngineRow;

/* In the order in which they take their first turns. */
extern const EngineRow ENGINES[ENGINE_COUNT];
extern const Driver DDNNF_DRIVER, SEARCH_DRIVER, SAT_DRIVER, ASTAR_DRIVER, PARTS_DRIVER,
    TRACES_DRIVER;

static inline bool engine_answers(Engine engine, QuestionKind kind) {
    return ENGINES[engine].shares[kind][false] > 0;
}

/* Answers a question without a horizon by asking `work` for a plan at one horizon after another. */
MUST_CHECK bool climb_horizons(bool (*work)(void *engine, const Turn *turn, Error *error),
                               void *engine, const Turn *turn, Error *error);
