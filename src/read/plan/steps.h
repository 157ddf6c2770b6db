/* What in a text could be the steps of a plan: its lines, and its lists. */
#pragma once

#include "read/source.h"
#include "task/task.h"

/* In units of 1 / TIME_SCALE. */
typedef int64_t PlanTime;
enum { TIME_SCALE = 1000000000, NO_TIME = -1 };

typedef struct {
    char *text; /* as in AtomName.text: "(stack a b)", "end:(bake a)" or "at:9" */
    Place place;
    PlanTime start, duration; /* each NO_TIME if it is not given */
    EventKind kind; /* EVENT_END or EVENT_TIMED if it is written so; otherwise EVENT_WHOLE */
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

/* How surely a line that names no action is a step with a slip in it. Such a line must be refused,
 * and never be taken for a planner's other output. */
typedef enum {
    DAMAGE_NONE,
    DAMAGE_FRAGMENT, /* it has a piece of a step, which counts only right beside a plan */
    DAMAGE_SPELLING, /* it is written as a step, with a name near an action's or with an object */
    DAMAGE_PUNCTUATION, /* its words are mostly a step's, but what stands between them is not */
    DAMAGE_CERTAIN,     /* the same, where its words are exactly an action and objects */
} StepDamage;

typedef struct {
    PlanLineKind kind;
    unsigned form;
    Place place;
    uint32_t first_step, step_count; /* what it reads as, if it is taken for steps */
    PlanTime label;                  /* or NO_TIME */
    bool gives_time;                 /* a stamp or a duration, not only a step's number */
    const char *fault;               /* why it cannot be, or NULL */
    Place fault_place;
    StepDamage damage;
    bool in_plan;
} PlanLine;

typedef VECTOR(PlanLine) PlanLines;

/* Each appends to `steps`. A step in brackets that goes on over several lines makes them one. */
PlanLines scan_plan_lines(const Task *task, const Source *source, PlanSteps *steps);
/* Each list of JSON or Python that names operators of the task, as one line. */
PlanLines scan_plan_lists(const Task *task, const Source *source, PlanSteps *steps);

/* What a step has in common with the task. */
typedef struct {
    bool is_action, is_near_action;
    uint32_t arguments, objects; /* how many of the first are the second */
} Likeness;

Likeness step_likeness(const Task *task, const PlanStep *step);
/* Whether the line reads as a step whose words could all be names. `steps` are those of the scan.
 */
bool line_has_only_names(const PlanLine *line, const PlanSteps *steps);
StepDamage line_damage(const Task *task, const PlanLine *line, const PlanSteps *steps);
