#include "read/ground/join.h"

static const uint32_t UNBOUND = NO_ID;

static bool is_test(const JoinLiteral *literal) {
    return !literal->holds || literal->atom->predicate == NO_ID;
}

Join *join_new(Joiner *joiner, const Scope *scope, const JoinLiterals *literals, IdList variables,
               IdList outputs) {
    Arena *arena = &joiner->database->arena;
    size_t test_count = 0;
    VECTOR_EACH (literal, *literals)
        test_count += is_test(literal);
    JoinLiteral *tests = ARENA_NEW(arena, JoinLiteral, test_count);
    Join *join = ARENA_NEW(arena, Join, 1);
    *join = (Join){.scope = scope,
                   .variables = variables,
                   .outputs = outputs,
                   .atoms = ARENA_NEW(arena, JoinAtom, literals->count - test_count),
                   .tests = {tests, 0}};
    VECTOR_EACH (literal, *literals) {
        if (is_test(literal)) {
            tests[join->tests.count++] = *literal;
            continue;
        }
        JoinAtom *atom = &join->atoms[join->atom_count++];
        atom->view = database_view(joiner->database, scope, literal->atom, &atom->variables);
    }
    return join;
}

static uint32_t term_level(const Joiner *joiner, const Term *term) {
    return term->is_variable ? joiner->levels.items[term->index] : 0;
}

static uint32_t domain_size(const Joiner *joiner, const Join *join, uint32_t variable) {
    return joiner->database->model->types.items[join->scope->items[variable].type].members.count;
}

/* Supposing that the columns are independent, and their values evenly spread. */
static double expected_rows(const Joiner *joiner, const Join *join, const JoinAtom *atom) {
    double rows = atom->end - atom->first;
    for (uint32_t column = 0; column < atom->view->width && rows > 0; column++) {
        if (joiner->levels.items[atom->variables[column]] == UNBOUND)
            continue;
        const uint32_t objects = domain_size(joiner, join, atom->variables[column]);
        rows /= objects < atom->view->row_count ? objects : atom->view->row_count;
    }
    return rows;
}

/* The index on the columns that are bound, or NULL if none is. */
static const RowIndex *bound_index(Joiner *joiner, const JoinAtom *atom, StepSet *reads) {
    uint32_t columns[LIMIT_VARIABLES], count = 0;
    for (uint32_t column = 0; column < atom->view->width; column++) {
        const uint32_t level = joiner->levels.items[atom->variables[column]];
        if (level != UNBOUND) {
            columns[count++] = column;
            *reads |= step_bit(level);
        }
    }
    return count ? view_index(joiner->database, atom->view, (IdList){columns, count}) : NULL;
}

static bool test_is_ready(const Joiner *joiner, const JoinLiteral *test, StepSet *reads) {
    VECTOR_EACH (term, test->atom->arguments) {
        if (term_level(joiner, term) == UNBOUND)
            return false;
        *reads |= step_bit(term_level(joiner, term));
    }
    return true;
}

static bool atom_is_ready(const Joiner *joiner, const JoinAtom *atom) {
    for (uint32_t column = 0; column < atom->view->width; column++)
        if (joiner->levels.items[atom->variables[column]] == UNBOUND)
            return false;
    return true;
}

/* Appends the step, with every check that it makes possible. */
static void add_step(Joiner *joiner, Join *join, JoinStep step) {
    if (join->step_count) {
        const JoinStep *previous = &join->steps[join->step_count - 1];
        step.first_check = previous->first_check + previous->check_count;
    }
    JoinCheck *checks = join->checks + step.first_check;
    size_t kept = 0;
    VECTOR_EACH (id, joiner->waiting_tests) {
        JoinCheck check = {.test = &join->tests.items[*id]};
        if (test_is_ready(joiner, check.test, &check.reads))
            checks[step.check_count++] = check;
        else
            joiner->waiting_tests.items[kept++] = *id;
    }
    joiner->waiting_tests.count = kept;
    kept = 0;
    VECTOR_EACH (id, joiner->waiting_atoms) {
        JoinCheck check = {.atom = &join->atoms[*id]};
        if (!atom_is_ready(joiner, check.atom)) {
            joiner->waiting_atoms.items[kept++] = *id;
        } else if (check.atom != step.atom) {
            check.index = bound_index(joiner, check.atom, &check.reads);
            checks[step.check_count++] = check;
        }
    }
    joiner->waiting_atoms.count = kept;
    join->steps[join->step_count++] = step;
}

static bool add_variable_step(Joiner *joiner, Join *join, uint32_t variable, const Term *term) {
    const StepSet reads = term ? step_bit(term_level(joiner, term)) : 0;
    joiner->levels.items[variable] = join->step_count;
    add_step(joiner, join, (JoinStep){.variable = variable, .term = term, .reads = reads});
    return true;
}

static bool bind_by_equality(Joiner *joiner, Join *join) {
    VECTOR_EACH (id, joiner->waiting_tests) {
        const JoinLiteral *test = &join->tests.items[*id];
        const Term *sides = test->atom->arguments.items;
        for (int side = 0; test->holds && side < 2; side++)
            if (term_level(joiner, &sides[side]) != UNBOUND)
                return add_variable_step(joiner, join, sides[1 - side].index, &sides[side]);
    }
    return false;
}

static bool bind_by_atom(Joiner *joiner, Join *join) {
    JoinStep step = {0};
    double fewest = 0;
    VECTOR_EACH (id, joiner->waiting_atoms) {
        const double rows = expected_rows(joiner, join, &join->atoms[*id]);
        if (!step.atom || rows < fewest) {
            step.atom = &join->atoms[*id];
            fewest = rows;
        }
    }
    if (!step.atom)
        return false;
    step.index = bound_index(joiner, step.atom, &step.reads);
    for (uint32_t column = 0; column < step.atom->view->width; column++)
        if (joiner->levels.items[step.atom->variables[column]] == UNBOUND)
            joiner->levels.items[step.atom->variables[column]] = join->step_count;
    add_step(joiner, join, step);
    return true;
}

static bool bind_by_type(Joiner *joiner, Join *join) {
    VECTOR_EACH (variable, join->variables)
        if (joiner->levels.items[*variable] == UNBOUND)
            return add_variable_step(joiner, join, *variable, NULL);
    return false;
}

static void list_all(IdVector *ids, uint32_t count) {
    for (ids->count = 0; ids->count < count;)
        VECTOR_PUSH(*ids, (uint32_t)ids->count);
}

static double multiplicity(const Joiner *joiner, const Join *join) {
    StepSet read = 0;
    for (const JoinStep *step = join->steps; step < join->steps + join->step_count; step++) {
        read |= step->reads;
        for (uint32_t i = 0; i < step->check_count; i++)
            read |= join->checks[step->first_check + i].reads;
    }
    double product = 1;
    for (uint32_t level = 1; level < join->step_count; level++) {
        const JoinStep *step = &join->steps[level];
        if (step->index || step->term || !(join->output_steps & ~read & step_bit(level)) ||
            step_bit(level) == step_bit(level + 1) || (step->atom && join->pairs))
            continue;
        product *= step->atom ? step->atom->end - step->atom->first
                              : domain_size(joiner, join, step->variable);
    }
    return product;
}

void join_plan(Joiner *joiner, Join *join) {
    if (!join->steps) {
        Arena *arena = &joiner->database->arena;
        join->steps = ARENA_NEW(arena, JoinStep, join->variables.count + 1);
        join->checks = ARENA_NEW(arena, JoinCheck, join->atom_count + join->tests.count);
    }
    VECTOR_EACH (variable, join->variables)
        joiner->levels.items[*variable] = UNBOUND;
    list_all(&joiner->waiting_atoms, join->atom_count);
    list_all(&joiner->waiting_tests, join->tests.count);
    join->step_count = 0;
    add_step(joiner, join, (JoinStep){0});
    while (bind_by_equality(joiner, join) || bind_by_atom(joiner, join) ||
           bind_by_type(joiner, join))
        continue;
    join->output_steps = 0;
    VECTOR_EACH (variable, join->outputs)
        join->output_steps |= step_bit(joiner->levels.items[*variable]);
    join->multiplicity = multiplicity(joiner, join);
    VECTOR_EACH (variable, join->variables)
        joiner->levels.items[*variable] = 0;
}

void joiner_free(Joiner *joiner) {
    free(joiner->binding.items);
    free(joiner->levels.items);
    free(joiner->waiting_atoms.items);
    free(joiner->waiting_tests.items);
    free(joiner->matched.items);
    free(joiner->matched_by.items);
}
