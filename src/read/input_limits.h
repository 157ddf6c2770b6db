/* The stated limits that only the readers meet; task/size_limits.h has the others. */
#pragma once

#include "task/size_limits.h"

enum {
    LIMIT_TYPES = 10000,
    LIMIT_VARIABLES = 1000, /* in force at one place of an action, rule or goal */
    LIMIT_FACTS = 5000000,
    LIMIT_INSTANCES = 20000000, /* of quantified formulas, effects and rules, in all */
    LIMIT_DECIMALS = 6,         /* of a number; more are rounded, with a warning */
};
