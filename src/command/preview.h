#pragma once

#include "command/command.h"

extern const Command PREVIEW_COMMAND;
