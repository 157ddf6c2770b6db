/* The commands that frames have asked, each with its answer once the worker has given one. */
#pragma once

#include "command/command.h"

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
    Answer answer;
    Urgency urgency;
    uint64_t frame; /* in which it was last asked */
    bool open;      /* the worker has yet to answer it */
    bool so_far;
    double first_seconds, spent; /* of a question with --so-far */
    bool had_turn;
    bool provisional; /* it was begun without the circuit, which may have more to say */
} AskedQuestion;

/* Starts as {0}. */
typedef struct {
    VECTOR(AskedQuestion *) asked;
    uint64_t frame, version;
} Questions;

/* Finds or adds the question, and notes that this frame wants it. */
AskedQuestion *questions_ask(Questions *questions, Urgency urgency, bool so_far, const char *format,
                             va_list arguments);
/* An error leaves what was proved before it. */
void questions_answer(Questions *questions, AskedQuestion *question, Outcome *outcome);
void questions_reopen_provisional(Questions *questions);
/* Forgets all, or else only those that are neither on the screen nor among the latest. */
void questions_forget(Questions *questions, bool all);
