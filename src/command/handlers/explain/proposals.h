/* The repairs that a session has last offered, and those that it has applied, as changes to files.
 */
#pragma once

#include "base/containers/vector.h"
#include "base/error.h"
#include "base/text/text.h"

typedef struct {
    char *path; /* absolute */
    Text before, after;
} FileChange;

typedef struct {
    char *summary;
    VECTOR(FileChange) files; /* all of the task's, changed or not */
} Proposal;

typedef VECTOR(Proposal) ProposalList;

/* Starts as {0}. */
typedef struct {
    ProposalList offered, applied;
} Proposals;

void proposal_free(Proposal *proposal);
void proposals_withdraw(Proposals *proposals);
void proposals_free(Proposals *proposals);

bool file_change_is_real(const FileChange *change);
/* `folder` is absolute. */
bool file_change_is_within(const FileChange *change, const char *folder);
bool file_change_is_bundled(const FileChange *change);
/* Writes the proposal, or takes it back. It is refused if a file is not as it should be. After a
 * failure the files are as they were. */
MUST_CHECK bool proposal_write(const Proposal *proposal, bool backwards, Error *error);
/* Makes the proposal about copies of its files, in a new folder within `parent`. */
MUST_CHECK bool proposal_move_to_copy(Proposal *proposal, const char *parent, Error *error);
