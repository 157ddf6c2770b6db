#include "sat/solver/solver.h"

#include "config.h"

#include <cryptominisat5/cryptominisat.h>

#include <algorithm>
#include <memory>
#include <vector>

namespace {

/* The library looks at its clock and its interrupt flag only every 256 conflicts, which on a large
 * formula is seconds. A limit on conflicts is kept exactly, so that is what ends a burst. */
constexpr uint64_t BURST_PROPAGATIONS = 150000;
constexpr uint64_t FEWEST_CONFLICTS = 8;
constexpr uint64_t MOST_CONFLICTS = 2000;

CMSat::Lit converted(Lit lit) {
    return CMSat::Lit::toLit(lit);
}

} // namespace

struct Solver {
    CMSat::SATSolver library;
    std::vector<CMSat::Lit> literals;
    const std::vector<CMSat::lbool> *model = nullptr;
    uint32_t variable_count = 0;
    uint64_t burst_conflicts = FEWEST_CONFLICTS;
};

namespace {

void declare(Solver *solver, uint32_t variable_count) {
    if (variable_count <= solver->variable_count)
        return;
    solver->library.new_vars(variable_count - solver->variable_count);
    solver->variable_count = variable_count;
}

void load(Solver *solver, const Lit *lits, size_t count) {
    solver->literals.resize(count);
    std::transform(lits, lits + count, solver->literals.begin(), converted);
}

/* Sizes the next burst by what a conflict cost in this one. */
void pace(Solver *solver) {
    /* Every burst assigns all variables afresh, which must stay a small part of it. */
    const uint64_t wanted = BURST_PROPAGATIONS + solver->variable_count;
    const uint64_t spent = solver->library.get_last_propagations() + 1;
    const uint64_t fitting = solver->burst_conflicts * wanted / spent;
    solver->burst_conflicts = std::clamp(fitting, FEWEST_CONFLICTS,
                                         std::min(2 * solver->burst_conflicts, MOST_CONFLICTS));
}

} // namespace

Solver *solver_new(void) {
    try {
        auto solver = std::make_unique<Solver>();
        CMSat::SATSolver &library = solver->library;
        /* These passes cannot be paused, and cost more than they save on planning formulas. */
        library.set_no_simplify();
        library.set_no_bva();
        library.set_sls(0);
        library.set_intree_probe(0);
        library.set_distill(0);
#ifdef HAVE_CMSAT_TIMEOUT_MULTIPLIER
        /* Probing cannot be switched off, only kept short. */
        library.set_orig_global_timeout_multiplier(0.1);
#endif
        /* Guessing that facts hold meets conflicts sooner than saved phases do. */
#ifdef HAVE_CMSAT_POLARITY_MODE
        library.set_polarity_mode(CMSat::PolarityMode::polarmode_pos);
#else
        library.set_default_polarity(true);
#endif
        return solver.release();
    } catch (...) {
        return nullptr;
    }
}

void solver_free(Solver *solver) {
    delete solver;
}

bool solver_add(Solver *solver, const Lit *clause, size_t length) {
    try {
        declare(solver, lit_variable(*std::max_element(clause, clause + length)) + 1);
        load(solver, clause, length);
        solver->library.add_clause(solver->literals);
        return true;
    } catch (...) {
        return false;
    }
}

SolverResult solver_burst(Solver *solver, uint32_t variable_count, const Lit *assumptions,
                          size_t count) {
    try {
        declare(solver, variable_count);
        load(solver, assumptions, count);
        solver->library.set_max_confl(solver->burst_conflicts);
        const CMSat::lbool result = solver->library.solve(&solver->literals);
        if (result == CMSat::l_Undef) {
            pace(solver);
            return SOLVER_UNDECIDED;
        }
        solver->model = &solver->library.get_model();
        return result == CMSat::l_True ? SOLVER_SATISFIABLE : SOLVER_UNSATISFIABLE;
    } catch (...) {
        return SOLVER_OUT_OF_MEMORY;
    }
}

uint64_t solver_propagations(Solver *solver) {
    return solver->library.get_last_propagations();
}

bool solver_holds(const Solver *solver, Lit lit) {
    return ((*solver->model)[lit_variable(lit)] == CMSat::l_True) != converted(lit).sign();
}

bool solver_blames(const Solver *solver, Lit assumption) {
    const std::vector<CMSat::Lit> &conflict = solver->library.get_conflict();
    return std::find(conflict.begin(), conflict.end(), ~converted(assumption)) != conflict.end();
}
