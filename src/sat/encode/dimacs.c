/* The encoding as a DIMACS file. */
#include "sat/encode/definitions.h"
#include "sat/engine.h"

#include <errno.h>
#include <string.h>

static long dimacs_number(Lit lit) {
    const long variable = (long)lit_variable(lit) + 1;
    return lit & 1 ? -variable : variable;
}

static bool encode(Definitions *definitions, Constraints constraints, Budget *budget,
                   Error *error) {
    Encoding *encoding = definitions->encoding;
    Cnf *cnf = &encoding->cnf;
    while (!encoding_complete(encoding)) {
        budget_report(budget, "encoding: step %u of %u", encoding->state_count, encoding->horizon);
        const size_t before = cnf->clauses.count;
        encoding_extend(encoding);
        const size_t steps_left = encoding->horizon + 1 - encoding->state_count;
        const size_t bytes_left = (cnf->clauses.count - before) * sizeof(Lit) * steps_left;
        if (!cnf_intact(cnf, error) || !budget_poll(budget, error) ||
            !budget_afford(budget, bytes_left, error))
            return false;
    }
    VECTOR_EACH (query, constraints) {
        Lit lit;
        if (!define_query(definitions, *query, budget, &lit, error))
            return false;
        CLAUSE(cnf, lit);
    }
    return cnf_intact(cnf, error);
}

static bool write_names(Definitions *definitions, bool facts, Budget *budget, FILE *out,
                        Error *error) {
    const Task *task = definitions->encoding->task;
    const AtomRange range =
        atom_range(task, definitions->encoding->horizon, (AtomKind){.facts = facts, .timed = true});
    for (AtomIndex atom = 0; atom < range.count; atom++) {
        const Lit lit = define_atom(definitions, &range, atom);
        if (lit == LIT_FALSE)
            continue;
        if (!budget_poll(budget, error))
            return false;
        Text name = {0};
        atom_write(task, &range, atom, &name);
        fprintf(out, "c %ld %s%s\n", dimacs_number(lit), facts ? "fact:" : "", text_string(&name));
        text_free(&name);
    }
    return true;
}

static bool write_clauses(const Cnf *cnf, Budget *budget, FILE *out, Error *error) {
    fprintf(out, "p cnf %u %zu\n", cnf->variable_count, cnf->clause_count);
    for (size_t at = 0; at < cnf->clauses.count && !ferror(out);) {
        if (!budget_poll(budget, error))
            return false;
        for (uint32_t left = cnf->clauses.items[at++]; left; left--)
            fprintf(out, "%ld ", dimacs_number(cnf->clauses.items[at++]));
        fputs("0\n", out);
    }
    return !ferror(out) || FAIL(error, ERROR_SYSTEM, "cannot write the CNF: %s", strerror(errno));
}

static bool write_file(Definitions *definitions, Budget *budget, FILE *out, Error *error) {
    budget_report(budget, "writing the CNF");
    fprintf(out,
            "c Each model, over all variables, is one plan of at most %u steps.\n"
            "c The literals of operators and facts follow. Those left out are false.\n",
            definitions->encoding->horizon);
    return write_names(definitions, false, budget, out, error) &&
           write_names(definitions, true, budget, out, error) &&
           write_clauses(&definitions->encoding->cnf, budget, out, error);
}

bool sat_export_cnf(Analysis *analysis, uint32_t horizon, Constraints constraints, Budget *budget,
                    FILE *out, Error *error) {
    if (!sat_accepts(analysis_task(analysis), constraints, error))
        return false;
    EncodingTask encoding_task = {.task = analysis_task(analysis), .analysis = analysis};
    Encoding *encoding = encoding_task_complete(&encoding_task, budget, error)
                             ? encoding_new(&encoding_task, horizon, budget, error)
                             : NULL;
    Definitions definitions = {.encoding = encoding};
    const bool written = encoding && encode(&definitions, constraints, budget, error) &&
                         write_file(&definitions, budget, out, error);
    definitions_free(&definitions);
    encoding_free(encoding);
    encoding_task_free(&encoding_task);
    return written;
}
