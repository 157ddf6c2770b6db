#include "sat/encode/cnf.h"

enum {
    MOST_VARIABLES = (1 << 28) - 1, /* CryptoMiniSat ends the process beyond this */
};

/* Room for a clause of up to `length` literals. A failure is remembered rather than returned, to
 * keep it out of every gate. */
static bool make_room(Cnf *cnf, size_t length) {
    IdVector *clauses = &cnf->clauses;
    const size_t needed = clauses->count + length + 1;
    if (needed <= clauses->capacity)
        return true;
    uint32_t *grown =
        cnf->overflowed ? NULL : mem_try_resize(clauses->items, 2 * needed, sizeof *grown);
    if (!grown) {
        cnf->overflowed = true;
        return false;
    }
    clauses->items = grown;
    clauses->capacity = 2 * needed;
    return true;
}

/* Accepts the literals that were written after the end of the clauses. */
static void commit(Cnf *cnf, uint32_t length) {
    cnf->clauses.items[cnf->clauses.count] = length;
    cnf->clauses.count += length + 1;
    cnf->clause_count++;
    cnf->literal_count += length;
}

void cnf_init(Cnf *cnf) {
    *cnf = (Cnf){.variable_count = 1};
    VECTOR_RESERVE(cnf->stack, 1);
    VECTOR_RESERVE(cnf->clauses, 2);
    cnf->clauses.items[1] = LIT_TRUE;
    commit(cnf, 1);
}

void cnf_free(Cnf *cnf) {
    VECTOR_FREE(cnf->clauses);
    VECTOR_FREE(cnf->stack);
}

bool cnf_intact(const Cnf *cnf, Error *error) {
    if (cnf->has_too_many_values)
        return FAIL(error, ERROR_SIZE,
                    "not finished: numeric fluents take too many or too long values for the SAT "
                    "encoding at this horizon");
    return !cnf->overflowed ||
           FAIL(error, ERROR_MEMORY, "not finished: the SAT encoding does not fit in memory");
}

Lit cnf_variable(Cnf *cnf) {
    if (cnf->variable_count < MOST_VARIABLES)
        return 2 * cnf->variable_count++;
    cnf->overflowed = true;
    return LIT_FALSE;
}

void cnf_clause(Cnf *cnf, const Lit *lits, size_t count) {
    if (!make_room(cnf, count + 1))
        return;
    Lit *kept = cnf->clauses.items + cnf->clauses.count + 1;
    uint32_t length = 0;
    for (size_t i = 0; i < count; i++) {
        if (lits[i] == LIT_TRUE)
            return;
        if (lits[i] != LIT_FALSE)
            kept[length++] = lits[i];
    }
    if (!length)
        kept[length++] = LIT_FALSE;
    commit(cnf, length);
}

void cnf_close_clause(Cnf *cnf, size_t mark) {
    cnf_clause(cnf, cnf->stack.items + mark, cnf->stack.count - mark);
    cnf_discard(cnf, mark);
}

/* Removes the false operands, and tells how many are left. */
static size_t drop_false(Cnf *cnf, size_t mark) {
    size_t end = mark;
    for (size_t i = mark; i < cnf->stack.count; i++)
        if (cnf->stack.items[i] != LIT_FALSE)
            cnf->stack.items[end++] = cnf->stack.items[i];
    cnf->stack.count = end;
    return end - mark;
}

Lit cnf_close_or(Cnf *cnf, size_t mark) {
    const size_t count = drop_false(cnf, mark);
    const Lit *operands = cnf->stack.items + mark;
    bool all_same = true, any_true = false;
    for (size_t i = 0; i < count; i++) {
        all_same &= operands[i] == operands[0];
        any_true |= operands[i] == LIT_TRUE || operands[i] == lit_not(operands[0]);
    }
    if (any_true || all_same) {
        cnf_discard(cnf, mark);
        return any_true ? LIT_TRUE : count ? operands[0] : LIT_FALSE;
    }
    const Lit gate = cnf_variable(cnf);
    for (size_t i = 0; i < count; i++)
        if (!i || operands[i] != operands[i - 1])
            CLAUSE(cnf, lit_not(operands[i]), gate);
    cnf_push(cnf, lit_not(gate));
    cnf_close_clause(cnf, mark);
    return gate;
}

Lit cnf_close_and(Cnf *cnf, size_t mark) {
    for (size_t i = mark; i < cnf->stack.count; i++)
        cnf->stack.items[i] = lit_not(cnf->stack.items[i]);
    return lit_not(cnf_close_or(cnf, mark));
}

/* Lays the operands out in a grid, and allows at most one of its rows, or of its columns. */
static void at_most_one_line(Cnf *cnf, size_t mark, size_t width, bool rows, size_t most_pairwise) {
    const size_t end = cnf_mark(cnf);
    const size_t between_lines = rows ? width : 1, within_line = rows ? 1 : width;
    for (size_t first = mark; first < (rows ? end : mark + width); first += between_lines) {
        const size_t line = cnf_mark(cnf);
        for (size_t i = 0; i < width && first + i * within_line < end; i++)
            cnf_push(cnf, cnf->stack.items[first + i * within_line]);
        cnf_push(cnf, cnf_close_or(cnf, line));
    }
    cnf_at_most_one(cnf, end, most_pairwise);
    cnf_discard(cnf, end);
}

void cnf_at_most_one(Cnf *cnf, size_t mark, size_t most_pairwise) {
    const size_t count = drop_false(cnf, mark);
    if (count <= most_pairwise) {
        const Lit *operands = cnf->stack.items + mark;
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; j < i; j++)
                CLAUSE(cnf, lit_not(operands[i]), lit_not(operands[j]));
        return;
    }
    size_t width = 2;
    while (width * width < count)
        width++;
    at_most_one_line(cnf, mark, width, true, most_pairwise);
    at_most_one_line(cnf, mark, width, false, most_pairwise);
}

Lit cnf_or(Cnf *cnf, Lit a, Lit b) {
    const size_t mark = cnf_mark(cnf);
    cnf_push(cnf, a);
    cnf_push(cnf, b);
    return cnf_close_or(cnf, mark);
}

Lit cnf_and(Cnf *cnf, Lit a, Lit b) {
    return lit_not(cnf_or(cnf, lit_not(a), lit_not(b)));
}

static bool is_constant(Lit lit) {
    return lit_variable(lit) == 0;
}

Lit cnf_xor(Cnf *cnf, Lit a, Lit b) {
    if (is_constant(a) || is_constant(b) || lit_variable(a) == lit_variable(b))
        return a ^ b;
    const Lit gate = cnf_variable(cnf);
    CLAUSE(cnf, lit_not(gate), a, b);
    CLAUSE(cnf, lit_not(gate), lit_not(a), lit_not(b));
    CLAUSE(cnf, gate, lit_not(a), b);
    CLAUSE(cnf, gate, a, lit_not(b));
    return gate;
}

Lit cnf_majority(Cnf *cnf, Lit a, Lit b, Lit c) {
    const Lit inputs[] = {a, b, c, a, b};
    for (size_t i = 0; i < 3; i++)
        if (is_constant(inputs[i]))
            return (inputs[i] == LIT_TRUE ? cnf_or : cnf_and)(cnf, inputs[i + 1], inputs[i + 2]);
    const Lit gate = cnf_variable(cnf);
    for (size_t i = 0; i < 3; i++) {
        CLAUSE(cnf, lit_not(gate), inputs[i], inputs[i + 1]);
        CLAUSE(cnf, gate, lit_not(inputs[i]), lit_not(inputs[i + 1]));
    }
    return gate;
}
