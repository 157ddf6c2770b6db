/* What the program says about itself: to people, and to a shell that completes its arguments. */
#pragma once

#include <stdio.h>

void usage_print_help(FILE *out);
void usage_print_version(FILE *out);
void usage_print_examples(FILE *out);

/* `words` is the word before the cursor's, a space, and the word so far. Each candidate is printed
 * as "WORD<tab>DESCRIPTION" on a line. The one line "<files>" leaves the choice to the shell. */
void usage_print_completions(const char *words, FILE *out);
