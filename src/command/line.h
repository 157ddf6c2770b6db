/* The shape of a command line: a name, flags and an argument in any order, and a `;` comment. */
#pragma once

#include "command/call.h"

const char *skip_blanks(const char *text);
/* The length of the command's name at the start of `line`. */
size_t line_name_length(const char *line);
/* The length of the word at the start of `text`. Quotes and parentheses hold a word together. */
size_t line_word_length(const char *text);
/* Whether the flag's value can be the name of a file or a folder. */
bool flag_takes_file(const Flag *flag);
/* NULL if the command has no such flag. */
const Flag *command_flag(const Command *command, const char *name, size_t length);

/* Reads what follows the name into the call's flags and a new string, the argument. */
MUST_CHECK bool line_split(Call *call, const char *rest, char **argument, Error *error);
