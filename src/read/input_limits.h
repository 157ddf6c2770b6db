/* The stated limits that only the readers meet; task/size_limits.h has the others. */
#pragma once

#include "task/size_limits.h"

enum {
    LIMIT_TYPES = 10000,
    LIMIT_VARIABLES = 1000, /* in force at one place of an action, rule or goal */
    LIMIT_FACTS = 5000000,
    LIMIT_INSTANCES = 20000000, /* of quantified formulas, effects and rules, in all */
    LIMIT_FLUENTS = 100000,
    LIMIT_CONSTRAINTS = 100000,
};
