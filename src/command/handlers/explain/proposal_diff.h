/* A proposal as a diff that `patch` applies. */
#pragma once

#include "command/handlers/explain/proposals.h"
#include "command/render/page.h"
#include "read/model.h"

/* Sets `diff`, and if `patch` applies it, the `diff_folder` from which its names start. */
void set_diff(json_t *repair, const Model *model, const Proposal *proposal);
/* Shows those keys, and how to run `patch` where `patch -p0` will not do. */
void page_diff(Page *page, unsigned indent, const json_t *repair);
