/* VECTORISED also builds a function for AVX2, to be chosen when the program starts. That choice is
 * made before the run-time libraries of the sanitizers are ready, so their builds go without. */
#pragma once

#include "base/sanitizers.h"
#include "config.h"

/* clang has the attribute, but not together with flatten. */
#if defined(HAVE_TARGET_CLONES) && !UNDER_SANITIZER && !defined(__clang__)
#define VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define VECTORISED
#endif
