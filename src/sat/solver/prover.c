#include "sat/solver/prover.h"

#include <string.h>

/* What CryptoMiniSat takes, as measured. */
enum { BYTES_PER_VARIABLE = 200, BYTES_PER_CLAUSE = 28, BYTES_PER_LITERAL = 4 };
enum {
    TICKS_PER_CLAUSE = 200,
    TICKS_PER_PROPAGATION = 90,
    TICKS_PER_VARIABLE = 40,
    TICKS_PER_CALL = 50000
};
/* Rebuilding is not worth it for less. */
enum { TOLERATED_BYTES = 4 << 20 };
enum { CLAUSES_BETWEEN_POLLS = 256, MOST_BLAMED = 4 };

static size_t solver_bytes(const Cnf *cnf) {
    return (size_t)cnf->variable_count * BYTES_PER_VARIABLE + cnf->clause_count * BYTES_PER_CLAUSE +
           cnf->literal_count * BYTES_PER_LITERAL;
}

void prover_clear(Prover *prover) {
    solver_free(prover->solver);
    definitions_free(&prover->definitions);
    encoding_free(prover->encoding);
    VECTOR_FREE(prover->assumptions);
    VECTOR_FREE(prover->wanted);
    *prover = (Prover){.encoding_task = prover->encoding_task};
}

static bool solver_exhausted(Error *error) {
    return FAIL(error, ERROR_MEMORY, "not finished: the SAT solver ran out of memory");
}

bool prover_give_up(Prover *prover, const Error *error) {
    if (error->kind == ERROR_MEMORY || error->kind == ERROR_SIZE)
        prover_clear(prover);
    if (error->kind == ERROR_MEMORY)
        mem_recover();
    return false;
}

/* Hands the waiting clauses to the solver. */
static bool load_clauses(Prover *prover, Budget *budget, Error *error) {
    if (!cnf_intact(&prover->encoding->cnf, error))
        return false;
    IdVector *clauses = &prover->encoding->cnf.clauses;
    for (size_t count = 1; prover->loaded < clauses->count; count++) {
        const uint32_t *clause = clauses->items + prover->loaded;
        if (!solver_add(prover->solver, clause + 1, clause[0]))
            return solver_exhausted(error);
        prover->loaded += clause[0] + 1;
        ticks_add(TICKS_PER_CLAUSE);
        if (count % CLAUSES_BETWEEN_POLLS == 0 && !budget_poll(budget, error))
            return false;
    }
    prover->loaded = clauses->count = 0;
    return true;
}

static bool encode(Prover *prover, Budget *budget, Error *error) {
    Encoding *encoding = prover->encoding;
    while (!encoding_complete(encoding)) {
        budget_report(budget, "SAT: encoding step %u of %u", encoding->state_count,
                      encoding->horizon);
        if (!load_clauses(prover, budget, error) || !budget_poll(budget, error))
            return false;
        const size_t before = solver_bytes(&encoding->cnf);
        encoding_extend(encoding);
        /* Steps only grow, so what cannot fit is refused after the first few. */
        const size_t steps = encoding->horizon + 2 - encoding->state_count;
        if (!budget_afford(budget, (solver_bytes(&encoding->cnf) - before) * steps, error))
            return false;
    }
    return true;
}

static bool is_cluttered(const Prover *prover) {
    return prover->settled_bytes && !prover->paused &&
           solver_bytes(&prover->encoding->cnf) > 2 * prover->settled_bytes + TOLERATED_BYTES;
}

static bool start(Prover *prover, uint32_t horizon, Budget *budget, Error *error) {
    if (prover->solver && prover->encoding->horizon == horizon && !is_cluttered(prover))
        return true;
    prover_clear(prover);
    if (!encoding_task_complete(prover->encoding_task, budget, error))
        return false;
    prover->encoding = encoding_new(prover->encoding_task, horizon, budget, error);
    if (!prover->encoding)
        return false;
    /* The solver tries variables as true first. Were that to choose an operator, it would fill the
     * steps at random and then find too few left for those that the route requires. */
    prover->encoding->negates_operators = true;
    prover->definitions.encoding = prover->encoding;
    prover->solver = solver_new();
    return prover->solver || solver_exhausted(error);
}

bool prover_focus(Prover *prover, uint32_t horizon, Constraints constraints, Budget *budget,
                  Error *error) {
    if (!start(prover, horizon, budget, error) || !encode(prover, budget, error))
        return prover_give_up(prover, error);
    prover->assumptions.count = 0;
    VECTOR_EACH (query, constraints) {
        Lit lit;
        if (!define_query(&prover->definitions, *query, budget, &lit, error))
            return prover_give_up(prover, error);
        VECTOR_PUSH(prover->assumptions, lit);
    }
    return true;
}

/* A literal that asks for one of `wanted`. A paused search gets the same again, and so keeps what
 * it has learnt about it. */
static Lit wish_for(Prover *prover, const IdVector *wanted) {
    if (wanted->count == 1)
        return wanted->items[0];
    const size_t bytes = wanted->count * sizeof(Lit);
    if (prover->wanted.count == wanted->count &&
        (!bytes || memcmp(prover->wanted.items, wanted->items, bytes) == 0))
        return prover->wish;
    Cnf *cnf = &prover->encoding->cnf;
    CLAUSE(cnf, lit_not(prover->wish));
    prover->wish = cnf_variable(cnf);
    prover->wanted.count = 0;
    const size_t mark = cnf_mark(cnf);
    cnf_push(cnf, lit_not(prover->wish));
    VECTOR_EACH (lit, *wanted) {
        VECTOR_PUSH(prover->wanted, *lit);
        cnf_push(cnf, *lit);
    }
    cnf_close_clause(cnf, mark);
    return prover->wish;
}

static bool search(Prover *prover, Budget *budget, bool *found, Error *error) {
    const Cnf *cnf = &prover->encoding->cnf;
    prover->paused = true;
    if (!load_clauses(prover, budget, error))
        return false;
    for (;;) {
        if (!budget_poll(budget, error))
            return false;
        const SolverResult result =
            solver_burst(prover->solver, cnf->variable_count, prover->assumptions.items,
                         prover->assumptions.count);
        if (result == SOLVER_OUT_OF_MEMORY)
            return solver_exhausted(error);
        ticks_add(TICKS_PER_CALL + TICKS_PER_PROPAGATION * solver_propagations(prover->solver) +
                  TICKS_PER_VARIABLE * (size_t)cnf->variable_count);
        if (result != SOLVER_UNDECIDED) {
            *found = result == SOLVER_SATISFIABLE;
            break;
        }
    }
    prover->paused = false;
    if (!prover->settled_bytes)
        prover->settled_bytes = solver_bytes(cnf);
    return true;
}

static void read_plan(const Prover *prover, Plan *plan) {
    const Encoding *encoding = prover->encoding;
    plan->count = 0;
    for (uint32_t step = 1; solver_holds(prover->solver, encoding_taken(encoding, step)); step++) {
        const Lit *operators = encoding_operators(encoding, step);
        OperatorId op = 0;
        while (operators[op] == LIT_FALSE || !solver_holds(prover->solver, operators[op]))
            op++;
        VECTOR_PUSH(*plan, op);
    }
}

/* The solver has learnt only that the wish fails. Each literal's failure, under the few constraints
 * that are to blame, is worth more to later questions. */
static void keep_refutation(Prover *prover, const IdVector *wanted) {
    Lit clause[MOST_BLAMED + 1];
    size_t length = 1;
    for (size_t position = 0; position < prover->assumptions.count; position++) {
        if (!solver_blames(prover->solver, prover->assumptions.items[position]))
            continue;
        if (length > MOST_BLAMED)
            return;
        clause[length++] = lit_not(prover->assumptions.items[position]);
    }
    VECTOR_EACH (lit, *wanted) {
        clause[0] = lit_not(*lit);
        cnf_clause(&prover->encoding->cnf, clause, length);
    }
}

bool prover_solve(Prover *prover, const IdVector *wanted, Budget *budget, bool *found, Plan *plan,
                  Error *error) {
    const size_t constraint_count = prover->assumptions.count;
    if (wanted) {
        const Lit wish = wish_for(prover, wanted);
        VECTOR_PUSH(prover->assumptions, wish);
    }
    const bool decided = search(prover, budget, found, error);
    prover->assumptions.count = constraint_count;
    if (!decided)
        return prover_give_up(prover, error);
    if (*found)
        read_plan(prover, plan);
    else if (wanted)
        keep_refutation(prover, wanted);
    return true;
}
