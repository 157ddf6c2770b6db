/* Finds the domain file that belongs to a problem file, by the names that competitions use. */
#pragma once

#include "base/text/text.h"

/* A new path, or NULL; then `tried` lists the names. `domain` is the name that the problem gives
 * its domain, or NULL. */
char *find_domain_file(const char *problem_path, const char *domain, Text *tried);
