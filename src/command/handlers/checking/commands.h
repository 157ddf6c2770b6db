/* The commands that check a model as a whole. */
#pragma once

#include "command/command.h"

extern const Command REACH_COMMAND, INVARIANTS_COMMAND, DEADENDS_COMMAND, COMPARE_COMMAND,
    SUMMARY_COMMAND;
