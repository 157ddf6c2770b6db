/* The stated limits. Past one, work is refused with ERROR_SIZE and a message that names it. */
#pragma once

enum {
    LIMIT_FILE_BYTES = 256 << 20,
    LIMIT_NESTING = 500, /* brackets in a file or a query */
    LIMIT_TYPES = 10000,
    LIMIT_VARIABLES = 1000, /* in force at one place of an action, rule or goal */
    LIMIT_OPERATORS = 5000000,
    LIMIT_FACTS = 5000000,
    LIMIT_INSTANCES = 20000000,      /* of quantified formulas, effects and rules, in all */
    LIMIT_QUERY_INSTANCES = 2000000, /* of the parts of one PDDL condition in a query */
    LIMIT_FLUENTS = 100000,
    LIMIT_CONSTRAINTS = 100000,
    LIMIT_HORIZON = 10000,
    LIMIT_DIGITS = 1000,         /* of a number's numerator, and of its denominator */
    LIMIT_QUANTITY_DEPTH = 5000, /* operations on top of each other in one ground expression */
};

/* The most that one step may cost, in units of 1 / cost_scale. */
#define LARGEST_STEP_COST (INT64_MAX / LIMIT_HORIZON)
