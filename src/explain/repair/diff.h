/* Unified diffs of small changes. */
#pragma once

#include "read/source.h"

/* Appends what turns the source's file into `bytes`, under the name `path`; nothing if they are the
 * same. It is valid UTF-8. It is of the file's own bytes, so that `patch` applies it, unless the
 * changed lines are in another encoding: then it is of the decoded text, and this is false. */
bool diff_write(const Source *source, const Text *bytes, const char *path, Text *out);
