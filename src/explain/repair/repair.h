/* Small changes to the model as written, after which it does what the modeller demands. */
#pragma once

#include "explain/remark.h"
#include "explain/repair/candidates.h"
#include "explain/repair/trial.h"

/* A place where the mistake may be, and what speaks for it. */
typedef struct {
    Site site;
    Remark reason; /* its text may be empty */
} Suspect;

typedef struct {
    EditSet edits;
    double plausibility;
    double support; /* the same before its trial: what the text of the model alone says for it */
    VECTOR(Suspect) suspects; /* the places that it changes, the likeliest first */
    bool is_made_up;          /* the model does not say which objects or numbers are meant */
    bool stands_in;           /* its edits only neglect conditions, in place of the real cure */
    Patch patch;
    Strings plan;
} Repair;

/* Starts as {0}. */
typedef struct {
    VECTOR(Repair) best; /* the most plausible first */
    bool needed;         /* false if the model is proved to meet the demands as it is */
    bool surely_needed;  /* it is proved not to */
    bool finished;       /* nothing that was left untried or undecided could be among them */
    size_t tried;        /* candidates, by replay or by trial */
    EditList edits;      /* which the repairs point into */
} Repairs;

typedef enum {
    SEEK_REPAIRS,
    /* The model is taken not to meet the demands. Each place gets its best repair, and stand-ins
     * count too. */
    SEEK_SUSPECTS,
} RepairAim;

void repair_free(Repair *repair);
void repairs_free(Repairs *repairs);

/* What speaks for it, as sentences that the caller frees. */
char *repair_reason(const Repair *repair);
