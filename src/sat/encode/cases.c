#include "sat/encode/cases.h"

#include "base/ticks.h"

enum { MOST_CASES = 1024, MOST_CASE_PAIRS = 32768, TICKS_PER_CASE = 30 };

static void add_case(ValueCases *cases, Rational value, Lit holds) {
    if (holds != LIT_FALSE)
        VECTOR_PUSH(*cases, (ValueCase){value, holds});
}

void cases_add(Cnf *cnf, const ValueCases *from, Lit when, ValueCases *cases) {
    VECTOR_EACH (one, *from)
        add_case(cases, one->value, cnf_and(cnf, when, one->holds));
}

static int compare_cases(const void *left, const void *right) {
    const ValueCase *a = left, *b = right;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                                : (a->holds > b->holds) - (a->holds < b->holds);
}

void cases_merge(Cnf *cnf, ValueCases *cases) {
    ticks_add(TICKS_PER_CASE * cases->count);
    if (cases->count)
        qsort(cases->items, cases->count, sizeof(ValueCase), compare_cases);
    size_t kept = 0;
    for (size_t at = 0; at < cases->count;) {
        const Rational value = cases->items[at].value;
        const size_t mark = cnf_mark(cnf);
        while (at < cases->count && cases->items[at].value == value)
            cnf_push(cnf, cases->items[at++].holds);
        cases->items[kept++] = (ValueCase){value, cnf_close_or(cnf, mark)};
    }
    cnf->has_too_many_values |= kept > MOST_CASES;
    cases->count = kept;
}

static bool pairs_fit(Cnf *cnf, const ValueCases *left, const ValueCases *right) {
    cnf->has_too_many_values |= left->count * right->count > MOST_CASE_PAIRS;
    return !cnf->has_too_many_values;
}

/* A long value may be in no plan, so it must not get to the fault of the limit on digits. */
ValueCases cases_combine(Cnf *cnf, RationalTable *rationals, Arithmetic operation, ValueCases left,
                         ValueCases right) {
    ValueCases cases = {0};
    VECTOR_EACH (a, left)
        for (size_t i = 0; i < right.count && pairs_fit(cnf, &left, &right); i++) {
            const ValueCase *b = &right.items[i];
            if (rational_is_long(rationals, a->value) || rational_is_long(rationals, b->value))
                cnf->has_too_many_values = true;
            else
                add_case(&cases, rational_combine(rationals, operation, a->value, b->value),
                         cnf_and(cnf, a->holds, b->holds));
        }
    VECTOR_FREE(left);
    VECTOR_FREE(right);
    cases_merge(cnf, &cases);
    return cases;
}

Lit cases_compare(Cnf *cnf, RationalTable *rationals, Relation relation, ValueCases left,
                  ValueCases right) {
    const size_t mark = cnf_mark(cnf);
    for (size_t i = 0; i < left.count && pairs_fit(cnf, &left, &right); i++) {
        const size_t partners = cnf_mark(cnf);
        ticks_add(10 * right.count);
        VECTOR_EACH (other, right)
            if (rational_compare(rationals, relation, left.items[i].value, other->value))
                cnf_push(cnf, other->holds);
        const Lit has_partner = cnf_close_or(cnf, partners);
        cnf_push(cnf, cnf_and(cnf, left.items[i].holds, has_partner));
    }
    VECTOR_FREE(left);
    VECTOR_FREE(right);
    return cnf_close_or(cnf, mark);
}
