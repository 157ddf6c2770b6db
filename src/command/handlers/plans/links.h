/* The command that shows what each step of a plan is for. */
#pragma once

#include "command/call.h"

extern const Command LINKS_COMMAND;
