/* How a task is to be read. */
#pragma once

enum {
    READ_KEEP_NOOPS = 1,
    READ_SEQUENTIAL = 2,   /* take durative actions one at a time */
    READ_DOMAIN_ALONE = 4, /* a domain needs no problem, and then gives a model without a task */
    READ_IF_WITHIN_LIMITS = 8, /* so does PDDL whose grounding passes a limit of size or memory */
    READ_IF_QUICK = 16, /* with that, so does PDDL whose grounding takes more than a moment */
};
