/* What in a text could be the steps of a plan: its lines, and its lists. */
#pragma once

#include "read/source.h"
#include "task/task.h"

/* In units of 1 / TIME_SCALE. */
typedef int64_t PlanTime;
enum { TIME_SCALE = 1000000000, NO_TIME = -1 };

typedef struct {
    char *text; /* as in AtomName.text: "(stack a b)" */
    Place place;
    PlanTime start, duration; /* each NO_TIME if it is not given */
} PlanStep;

typedef VECTOR(PlanStep) PlanSteps;

/* How a line is written. */
enum {
    FORM_STAMPED = 1,   /* `3:`, `0.001:` or `[time] step 0:` comes first */
    FORM_NUMBERED = 2,  /* `3.`, `3)` or `3` does */
    FORM_BRACKETED = 4, /* `(stack a b)` */
    FORM_CALL = 8,      /* `stack(a, b)` */
    FORM_COSTED = 16,   /* `stack a b (1)` */
    FORM_LOGGED = 32,   /* something in square brackets comes first */
};

typedef enum { LINE_BLANK, LINE_COMMENT, LINE_HEADING, LINE_TEXT } PlanLineKind;

typedef struct {
    PlanLineKind kind;
    unsigned form;
    Place place;
    uint32_t first_step, step_count; /* what it reads as, if it is taken for steps */
    PlanTime label;                  /* or NO_TIME */
    bool gives_time;                 /* a stamp or a duration, not only a step's number */
    const char *fault;               /* why it cannot be, or NULL */
    Place fault_place;
    bool is_garbled; /* its words are a step's, but not its punctuation */
    bool in_plan;
} PlanLine;

typedef VECTOR(PlanLine) PlanLines;

/* Each appends to `steps`. A step in brackets that goes on over several lines makes them one. */
PlanLines scan_plan_lines(const Task *task, const Source *source, PlanSteps *steps);
/* Each list of JSON or Python that names operators of the task, as one line. */
PlanLines scan_plan_lists(const Task *task, const Source *source, PlanSteps *steps);

/* The words of a stretch of text as a step, whose text is NULL if there are none. */
PlanStep step_of_words(Place place, const char *separators);

/* What a step has in common with the task. */
typedef struct {
    bool is_action, is_near_action;
    uint32_t arguments, objects; /* how many of the first are the second */
} Likeness;

Likeness step_likeness(const Task *task, const PlanStep *step);
/* The same for the words of a line, whatever stands around and between them. */
Likeness loose_likeness(const Task *task, Place line);
/* Whether the line has a whole step behind other words, the end of one that is also misspelt, or a
 * duration on its own. */
bool has_piece_of_step(const Task *task, Place line);
