/* Some reachable states, as witnesses: a flaw that shows in one of them is real.
 *
 * They come from random walks of a fixed seed and size, and so are the same on any machine. */
#pragma once

#include "explain/inquiry.h"

/* Starts as {0}. */
typedef struct {
    Interner states;
    Word *applied; /* the operators that apply in one of them */
} StateSample;

/* The caller frees the sample even after a failure. */
MUST_CHECK bool state_sample_draw(Inquiry *inquiry, StateSample *sample, Error *error);
void state_sample_free(StateSample *sample);
