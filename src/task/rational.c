/* The upper half of a word is a numerator and the lower half its denominator, in lowest terms. With
 * the lower half LARGE, the upper one is an id in the table. */
#include "task/rational.h"

#include "base/containers/intern.h"
#include "task/size_limits.h"

#include <gmp.h>
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>

enum { KEY_BASE = 32, LONGEST_EXPONENT = 3 };
static const uint32_t LARGE = UINT32_MAX;
static const char DIGITS[] = "0123456789";

const char *const ARITHMETIC_SYMBOLS[] = {"+", "-", "*", "/"};
const char *const RELATION_SYMBOLS[] = {"<", "<=", "=", ">=", ">"};

struct RationalTable {
    pthread_mutex_t lock;
    Interner large;
    mpz_t too_long; /* the least number with more digits than the limit */
    char *too_long_message;
    _Atomic(const char *) fault;
};

RationalTable *rational_table_new(void) {
    RationalTable *table = NEW(RationalTable);
    pthread_mutex_init(&table->lock, NULL);
    mpz_init(table->too_long);
    mpz_ui_pow_ui(table->too_long, 10, LIMIT_DIGITS);
    table->too_long_message =
        text_format("a numeric value has outgrown the limit of %d digits", LIMIT_DIGITS);
    return table;
}

void rational_table_free(RationalTable *table) {
    if (!table)
        return;
    pthread_mutex_destroy(&table->lock);
    intern_free(&table->large);
    mpz_clear(table->too_long);
    free(table->too_long_message);
    free(table);
}

void rational_set_fault(RationalTable *table, const char *message) {
    const char *none = NULL;
    atomic_compare_exchange_strong(&table->fault, &none, message);
}

bool rational_has_fault(RationalTable *table) {
    return table->fault != NULL;
}

const char *rational_take_fault(RationalTable *table) {
    return atomic_exchange(&table->fault, NULL);
}

static bool is_small(Rational number) {
    return (uint32_t)number != LARGE;
}

static int64_t numerator(Rational small) {
    return (int32_t)(small >> 32);
}

static int64_t denominator(Rational small) {
    return (uint32_t)small;
}

/* Initialises `value`. */
static void load(RationalTable *table, Rational number, mpq_t value) {
    mpq_init(value);
    if (is_small(number)) {
        mpq_set_si(value, (long)numerator(number), (unsigned long)denominator(number));
        return;
    }
    pthread_mutex_lock(&table->lock);
    const char *key = intern_key(&table->large, (uint32_t)(number >> 32));
    pthread_mutex_unlock(&table->lock);
    mpq_set_str(value, key, KEY_BASE);
}

static bool is_too_long(const RationalTable *table, const mpq_t value) {
    return mpz_cmpabs(mpq_numref(value), table->too_long) >= 0 ||
           mpz_cmp(mpq_denref(value), table->too_long) >= 0;
}

static Rational store(RationalTable *table, const mpq_t value) {
    mpz_srcptr top = mpq_numref(value), bottom = mpq_denref(value);
    Rational number = RATIONAL_UNDEFINED;
    if (mpz_fits_sint_p(top) && mpz_fits_sint_p(bottom)) {
        number = (Rational)(uint32_t)mpz_get_si(top) << 32 | mpz_get_ui(bottom);
    } else if (is_too_long(table, value)) {
        rational_set_fault(table, table->too_long_message);
    } else {
        char key[2 * LIMIT_DIGITS];
        mpq_get_str(key, KEY_BASE, value);
        pthread_mutex_lock(&table->lock);
        number = (Rational)intern_string(&table->large, key) << 32 | LARGE;
        pthread_mutex_unlock(&table->lock);
    }
    return number;
}

Rational rational_import(RationalTable *table, RationalTable *from, Rational number) {
    if (is_small(number))
        return number;
    mpq_t value;
    load(from, number, value);
    const Rational imported = store(table, value);
    mpq_clear(value);
    return imported;
}

/* False if the fraction, whose `bottom` is not 0, is no small number. */
static bool reduce(int64_t top, int64_t bottom, Rational *number) {
    if (bottom != 1) {
        const int64_t divisor =
            (bottom < 0 ? -1 : 1) * greatest_common_divisor(llabs(bottom), llabs(top));
        top /= divisor;
        bottom /= divisor;
    }
    *number = (Rational)(uint32_t)top << 32 | (uint32_t)bottom;
    return top >= INT32_MIN && top <= INT32_MAX && bottom <= INT32_MAX;
}

Rational rational_fraction(RationalTable *table, int64_t numerator, int64_t denominator) {
    Rational number;
    if (reduce(numerator, denominator, &number))
        return number;
    mpq_t value;
    mpq_init(value);
    mpz_set_si(mpq_numref(value), numerator);
    mpz_set_si(mpq_denref(value), denominator);
    mpq_canonicalize(value);
    number = store(table, value);
    mpq_clear(value);
    return number;
}

int64_t rational_denominator(RationalTable *table, Rational number) {
    if (is_small(number))
        return denominator(number);
    mpq_t value;
    load(table, number, value);
    const int64_t result = mpz_fits_slong_p(mpq_denref(value)) ? mpz_get_si(mpq_denref(value)) : 0;
    mpq_clear(value);
    return result;
}

static bool combine_small(Arithmetic operation, Rational a, Rational b, Rational *result) {
    const int64_t left = numerator(a) * denominator(b), right = numerator(b) * denominator(a);
    const int64_t common = denominator(a) * denominator(b);
    if (operation == ARITHMETIC_DIVIDE)
        return reduce(left, right, result);
    if (operation == ARITHMETIC_MULTIPLY)
        return reduce(numerator(a) * numerator(b), common, result);
    return reduce(operation == ARITHMETIC_ADD ? left + right : left - right, common, result);
}

Rational rational_combine(RationalTable *table, Arithmetic operation, Rational a, Rational b) {
    static void (*const OPERATIONS[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul,
                                                                          mpq_div};
    if (!a || !b || (operation == ARITHMETIC_DIVIDE && b == rational_of(0)))
        return RATIONAL_UNDEFINED;
    Rational result;
    if (is_small(a) && is_small(b) && combine_small(operation, a, b, &result))
        return result;
    mpq_t left, right;
    load(table, a, left);
    load(table, b, right);
    OPERATIONS[operation](left, left, right);
    result = store(table, left);
    mpq_clears(left, right, NULL);
    return result;
}

static bool is_less(RationalTable *table, Rational a, Rational b) {
    if (is_small(a) && is_small(b))
        return numerator(a) * denominator(b) < numerator(b) * denominator(a);
    mpq_t left, right;
    load(table, a, left);
    load(table, b, right);
    const bool less = mpq_cmp(left, right) < 0;
    mpq_clears(left, right, NULL);
    return less;
}

bool rational_compare(RationalTable *table, Relation relation, Rational a, Rational b) {
    if (!a || !b)
        return false;
    if (a == b)
        return relation != RELATION_LESS && relation != RELATION_GREATER;
    return relation != RELATION_EQUAL && is_less(table, a, b) == (relation < RELATION_EQUAL);
}

bool rational_is_long(RationalTable *table, Rational number) {
    if (is_small(number))
        return false;
    pthread_mutex_lock(&table->lock);
    const size_t length = intern_length(&table->large, (uint32_t)(number >> 32));
    pthread_mutex_unlock(&table->lock);
    return length > LIMIT_DIGITS / 15;
}

double rational_approximate(RationalTable *table, Rational number) {
    if (is_small(number))
        return number ? (double)numerator(number) / (double)denominator(number) : NAN;
    mpq_t value;
    load(table, number, value);
    const double result = mpq_get_d(value);
    mpq_clear(value);
    return result;
}

/* Multiplies `units` by the number and rounds, halves upwards. Tells whether nothing was lost. */
static bool multiply_rounding(RationalTable *table, Rational number, mpz_t units) {
    mpq_t value;
    load(table, number, value);
    mpz_mul(units, units, mpq_numref(value));
    const bool exact = mpz_divisible_p(units, mpq_denref(value));
    mpz_mul_2exp(units, units, 1);
    mpz_add(units, units, mpq_denref(value));
    mpz_fdiv_q(units, units, mpq_denref(value));
    mpz_fdiv_q_2exp(units, units, 1);
    mpq_clear(value);
    return exact;
}

bool rational_scale(RationalTable *table, Rational number, int64_t scale, int64_t *units,
                    bool *exact) {
    if (!number)
        return false;
    if (is_small(number) && scale % denominator(number) == 0) {
        *exact = true;
        return !__builtin_mul_overflow(numerator(number), scale / denominator(number), units);
    }
    mpz_t scaled;
    mpz_init_set_si(scaled, scale);
    *exact = multiply_rounding(table, number, scaled);
    const bool fits = mpz_fits_slong_p(scaled);
    *units = mpz_get_si(scaled);
    mpz_clear(scaled);
    return fits;
}

/* ---- Text ---- */

static bool is_digits(const char *text) {
    return *text && !text[strspn(text, DIGITS)];
}

/* Reads all that follows the sign, and spoils the text. */
static bool read_magnitude(char *text, mpq_t value) {
    char *end = text + strspn(text, DIGITS);
    long exponent = 0;
    if (*end == '.') {
        memmove(end, end + 1, strlen(end));
        exponent = -(long)strspn(end, DIGITS);
        end -= exponent;
    }
    if (*end == '/')
        return end > text && !exponent && is_digits(end + 1) && mpq_set_str(value, text, 10) == 0 &&
               mpz_sgn(mpq_denref(value)) != 0;
    if (*end) {
        const char *power = end + 1 + (end[1] == '+' || end[1] == '-');
        if (!strchr("eE", *end) || !is_digits(power) || strlen(power) > LONGEST_EXPONENT)
            return false;
        exponent += strtol(end + 1, NULL, 10);
        *end = '\0';
    }
    if (mpz_set_str(mpq_numref(value), text, 10) != 0)
        return false;
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    return true;
}

bool rational_parse(RationalTable *table, const char *text, size_t length, Rational *number) {
    char *copy = mem_strndup(text, length);
    const bool negative = *copy == '-';
    mpq_t value;
    mpq_init(value);
    const bool read = read_magnitude(copy + (negative || *copy == '+'), value);
    free(copy);
    if (read) {
        mpq_canonicalize(value);
        if (negative)
            mpq_neg(value, value);
        /* A number that is merely written too long is the text's fault, and not the table's. */
        *number = is_too_long(table, value) ? RATIONAL_UNDEFINED : store(table, value);
    }
    mpq_clear(value);
    return read;
}

void rational_write_rounded(RationalTable *table, Rational number, unsigned places, Text *out) {
    mpz_t units, unit, fraction;
    mpz_inits(units, unit, fraction, NULL);
    mpz_ui_pow_ui(unit, 10, places);
    mpz_set(units, unit);
    multiply_rounding(table, number, units);
    text_append(out, mpz_sgn(units) < 0 ? "-" : "");
    mpz_abs(units, units);
    mpz_tdiv_qr(units, fraction, units, unit);
    char *digits;
    gmp_asprintf(&digits, places ? "%Zd.%0*Zd" : "%Zd", units, (int)places, fraction);
    text_append(out, digits);
    free(digits);
    mpz_clears(units, unit, fraction, NULL);
}

bool rational_is_decimal(RationalTable *table, Rational number, unsigned *places) {
    mpq_t value;
    load(table, number, value);
    mpz_ptr rest = mpq_denref(value);
    const unsigned twos = (unsigned)mpz_scan1(rest, 0);
    mpz_tdiv_q_2exp(rest, rest, twos);
    unsigned fives = 0;
    for (; mpz_divisible_ui_p(rest, 5); fives++)
        mpz_divexact_ui(rest, rest, 5);
    const bool is_decimal = mpz_cmp_ui(rest, 1) == 0;
    mpq_clear(value);
    *places = twos > fives ? twos : fives;
    return is_decimal;
}

void rational_write(RationalTable *table, Rational number, Text *out) {
    unsigned places;
    if (!number) {
        text_append(out, "undefined");
    } else if (denominator(number) == 1) {
        text_printf(out, "%" PRId64, numerator(number));
    } else if (rational_is_decimal(table, number, &places)) {
        rational_write_rounded(table, number, places, out);
    } else {
        mpq_t value;
        load(table, number, value);
        char *fraction = mpq_get_str(NULL, 10, value);
        text_append(out, fraction);
        free(fraction);
        mpq_clear(value);
    }
}
