/* Numbers of plans by length. */
#pragma once

#include <stdint.h>
#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

/* horizon + 1 integers, all zero. */
mpz_t *counts_new(uint32_t horizon);
/* Accepts NULL. */
void counts_free(mpz_t *counts, uint32_t horizon);
