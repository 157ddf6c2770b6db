/* Exact rational numbers, each in one word, so that a state can hold them.
 *
 * A small number is stored in the word itself, and a large one is interned in a table. Within one
 * table, equal numbers are equal words. Any thread may use a table. */
#pragma once

#include "base/containers/bitset.h"
#include "base/text/text.h"

typedef Word Rational;
typedef struct RationalTable RationalTable;

/* What has no value. Arithmetic on it gives it again, and so does a division by zero. */
#define RATIONAL_UNDEFINED ((Rational)0)

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE
} Arithmetic;
typedef enum {
    RELATION_LESS,
    RELATION_AT_MOST,
    RELATION_EQUAL,
    RELATION_AT_LEAST,
    RELATION_GREATER
} Relation;

/* As PDDL spells them. */
extern const char *const ARITHMETIC_SYMBOLS[ARITHMETIC_DIVIDE + 1];
extern const char *const RELATION_SYMBOLS[RELATION_GREATER + 1];

RationalTable *rational_table_new(void);
/* Accepts NULL. */
void rational_table_free(RationalTable *table);

/* A number that breaks a limit is given as undefined, which spoils all that is computed from it. So
 * the table keeps the first such fault until it is taken. `message` must outlive the table. */
void rational_set_fault(RationalTable *table, const char *message);
bool rational_has_fault(RationalTable *table);
/* NULL if there was none. */
const char *rational_take_fault(RationalTable *table);

static inline Rational rational_of(int32_t whole) {
    return (Rational)(uint32_t)whole << 32 | 1;
}

/* The inverse of that. */
static inline int32_t rational_whole(Rational number) {
    return (int32_t)(number >> 32);
}

/* Neither is negative. */
static inline int64_t greatest_common_divisor(int64_t a, int64_t b) {
    return b ? greatest_common_divisor(b, a % b) : a;
}

/* The denominator is not 0. */
Rational rational_fraction(RationalTable *table, int64_t numerator, int64_t denominator);
/* A number of another table, as one of this. */
Rational rational_import(RationalTable *table, RationalTable *from, Rational number);
/* In lowest terms; 0 if the number is undefined, or that is no int64_t. */
int64_t rational_denominator(RationalTable *table, Rational number);
Rational rational_combine(RationalTable *table, Arithmetic operation, Rational a, Rational b);
/* False if either is undefined. */
bool rational_compare(RationalTable *table, Relation relation, Rational a, Rational b);
/* Whether it has about a tenth of the digits that the limit allows, or more. */
bool rational_is_long(RationalTable *table, Rational number);
/* As a double, which lies on the same side of every int32_t or on it. NaN if it is undefined. */
double rational_approximate(RationalTable *table, Rational number);
/* The number times `scale`, rounded to the nearest integer. False if that is no int64_t. */
bool rational_scale(RationalTable *table, Rational number, int64_t scale, int64_t *units,
                    bool *exact);

/* Reads `-2`, `0.25`, `1e-3` or `1/3`, whatever the locale. False for any other text. One with more
 * digits than the limit is read as undefined. */
bool rational_parse(RationalTable *table, const char *text, size_t length, Rational *number);
/* Appends it as a decimal where that is exact, and otherwise as a fraction; or "undefined". */
void rational_write(RationalTable *table, Rational number, Text *out);
/* Whether it is a finite decimal, and with how many places. It must be defined. */
bool rational_is_decimal(RationalTable *table, Rational number, unsigned *places);
/* Appends it as a decimal with exactly so many places, rounded. It must be defined. */
void rational_write_rounded(RationalTable *table, Rational number, unsigned places, Text *out);
