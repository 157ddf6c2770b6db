/* A list of strings that it owns. It starts as {0}. */
#pragma once

#include "base/containers/vector.h"

#include <stdbool.h>

typedef VECTOR(char *) Strings;

void strings_free(Strings *strings);
bool strings_have(const Strings *strings, const char *string);
/* Sorts by bytes and frees repeats. */
void strings_sort_unique(Strings *strings);
/* As strcmp, but "p2" comes before "p10". */
int natural_compare(const char *a, const char *b);
