/* Runs engines in turns until a question is answered: an algorithm portfolio with shared knowledge
 * (Gomes and Selman, Artificial Intelligence 2001).
 *
 * The next turn goes to whoever is furthest behind its share, and further threads to those next in
 * line. An engine has only as much of its share as it shows promise for: by the rate at which it
 * closes the question, or by its own outlook. Turns grow, so that even work that cannot be resumed
 * gets done. An engine that outgrows the memory drops out, and if others had filled it, tries again
 * alone once they have failed. */
#pragma once

#include "portfolio/driver.h"

/* One engine at one question. */
typedef struct {
    Engine id;
    const EngineRow *row;
    void *engine;
    ScopeRecord *record;
    Question question;
    double share;
    Ticks head_start;    /* if not 0: it goes before those without, for so long; the shortest
                             first */
    bool is_helper;      /* its question is not the race's, but the answer is of use there */
    bool is_diversified; /* a second instance of an engine, at the same question */

    /* The race's own: */
    enum { RUNNING, CROWDED_OUT, RETIRED } standing;
    Error error;
} Racer;

enum { MOST_RACERS = 2 * ENGINE_COUNT };

typedef struct {
    const Board *board;
    unsigned threads;
    Racer racers[MOST_RACERS]; /* the first is no helper */
    size_t count;
} Race;

/* The winner, or ENGINE_AUTO with the error. */
MUST_CHECK Engine race_run(Race *race, Budget *budget, Error *error);
