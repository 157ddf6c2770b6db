/* The cache of answers: the commands whose results the screen has wanted to draw, each with its
 * answer once the worker has given one. */
#pragma once

#include "tui/jobs/worker.h"

/* The most urgent first. */
typedef enum {
    URGENCY_INSTANT, /* it needs no engine, nor even the horizon */
    URGENCY_FIRST,
    URGENCY_VIEW,
    URGENCY_HEADER,
    URGENCY_DETAIL,
    URGENCY_EXTRA,
    URGENCY_COUNT,   /* it gets further turns only while the circuit is being compiled */
    URGENCY_FURTHER, /* any turn but the first */
    URGENCY_LAST,
} Urgency;

typedef struct {
    json_t *result; /* NULL until the command has succeeded */
    bool finished;  /* otherwise the result is only what is proved so far */
    Error error;
    uint64_t version; /* differs whenever anything above does; 0 while there is nothing */
} Answer;

extern const Answer UNANSWERED;

typedef struct {
    char *line;
    JobKind kind;
    Answer answer;
    Urgency urgency;
    uint64_t frame;   /* in which it was last asked */
    bool open;        /* the worker has yet to answer it */
    Ticks first_turn; /* 0 unless it is answered so far, in turns */
    bool had_turn;
    Ticks work;          /* of all its turns */
    double seconds;      /* likewise, for the user's time limit */
    bool before_circuit; /* it was begun without the circuit, which may have more to say */
} AskedQuestion;

/* Starts as {0}. */
typedef struct {
    VECTOR(AskedQuestion *) asked;
    uint64_t frame, version;
} Questions;

/* Finds or adds the question, and notes that this frame wants it. Takes over the line. */
AskedQuestion *questions_ask(Questions *questions, Urgency urgency, Ticks first_turn, char *line);
/* Takes over the error, which leaves what was proved before it. */
void questions_answer(Questions *questions, AskedQuestion *question, Outcome *outcome);
/* Forgets all, or else only those that are neither on the screen nor among the latest. */
void questions_forget(Questions *questions, bool all);
