#include "ddnnf/parts/part_counter.h"

#include "ddnnf/compiler.h"
#include "ddnnf/parts/move_counts.h"
#include "ddnnf/parts/subtask.h"
#include "ddnnf/planset.h"

enum {
    MOST_FLAGS = 16, /* each doubles the work */
    FLAGS_PER_SPARE_STEP = 3,
    LONGEST_WITH_CENTRE = 1000, /* a tally grows with the square of it */
};
/* For a lower bound on the length of a part's plans. */
static const Ticks BOUNDING = MEGATICKS(20);

typedef struct {
    Tally *tally;      /* NULL until it is counted */
    uint32_t at_least; /* steps; 0 unless it is a part of the whole task */
    bool is_bounded;
} Solution;

/* The subtask that is being compiled. Subtasks come up in a fixed order, so the next call of
 * part_counter_run comes to the same one first. */
typedef struct {
    Arena arena;
    OperatorId first_move;
    Analysis *analysis;
    Compiler *compiler;
    Circuit *circuit;
    MovePass *pass; /* with a centre */
    PlanSet *plans; /* without one */
    Tally *tally;
} Compilation;

struct PartCounter {
    Analysis *analysis;
    Subtasks subtasks;
    uint32_t limit;
    int64_t slack; /* the steps that the parts' bounds leave over */
    Interner seen; /* subtasks */
    VECTOR(Solution) solutions;
    Compilation current;
};

static bool falls_apart(const Subtasks *subtasks, uint32_t limit) {
    const Split split = subtask_split(subtasks, subtasks->whole);
    free(split.part_of);
    if (centre_exists(&subtasks->centre))
        return split.with_operators > 1 && limit <= LONGEST_WITH_CENTRE;
    const IdVector shared = subtask_flags(subtasks, subtasks->whole, NULL);
    free(shared.items);
    return split.with_operators > 1 || (shared.count && shared.count <= MOST_FLAGS);
}

PartCounter *part_counter_new(Analysis *analysis, const Word *banned, uint32_t limit) {
    const Task *task = analysis_task(analysis);
    if (!subtasks_exist(task))
        return NULL;
    PartCounter *counter = NEW(PartCounter);
    *counter = (PartCounter){analysis, subtasks_new(task, banned), limit, .slack = limit};
    if (falls_apart(&counter->subtasks, limit))
        return counter;
    part_counter_free(counter);
    return NULL;
}

static void end_compilation(Compilation *current) {
    tally_free(current->tally);
    planset_free(current->plans);
    move_pass_free(current->pass);
    circuit_free(current->circuit);
    compiler_free(current->compiler);
    if (current->analysis)
        analysis_free(current->analysis);
    arena_free(&current->arena);
    *current = (Compilation){0};
}

void part_counter_free(PartCounter *counter) {
    if (!counter)
        return;
    end_compilation(&counter->current);
    VECTOR_EACH (solution, counter->solutions)
        tally_free(solution->tally);
    VECTOR_FREE(counter->solutions);
    intern_free(&counter->seen);
    subtasks_free(&counter->subtasks);
    free(counter);
}

/* Valid until another subtask is looked up. */
static Solution *solution_of(PartCounter *counter, const Word *subtask) {
    const uint32_t id = intern(&counter->seen, subtask, counter->subtasks.words * sizeof *subtask);
    if (id == counter->solutions.count)
        VECTOR_PUSH(counter->solutions, (Solution){0});
    return &counter->solutions.items[id];
}

/* ---- Compiling ---- */

static Compiler *compiler_of(PartCounter *counter, const Word *subtask) {
    Compilation *current = &counter->current;
    if (!current->compiler) {
        current->analysis = analysis_new(
            subtask_as_task(&counter->subtasks, subtask, &current->arena, &current->first_move));
        current->compiler = compiler_new(current->analysis, 1);
    }
    return current->compiler;
}

static bool count_circuit(Compilation *current, Work *work) {
    if (current->tally->has_centre) {
        if (!current->pass)
            current->pass = move_pass_new(current->circuit, current->first_move, work);
        return current->pass && move_pass_run(current->pass, current->tally, work);
    }
    return work_note(
        work,
        (current->plans || planset_new(current->circuit, (Constraints){0}, work->budget,
                                       &current->plans, work->error)) &&
            planset_lengths(current->plans, work->budget, current->tally->cells, work->error));
}

static Tally *compile(PartCounter *counter, const Word *subtask, uint32_t limit, Work *work) {
    Compilation *current = &counter->current;
    const Centre *centre = &counter->subtasks.centre;
    if (!current->circuit &&
        !work_note(work, compiler_compile(compiler_of(counter, subtask), limit, work->budget,
                                          &current->circuit, work->error)))
        return NULL;
    if (!current->tally)
        current->tally = tally_new(limit, centre_exists(centre),
                                   centre->end != NO_ID && bitset_has(subtask, centre->end), work);
    if (!current->tally || !count_circuit(current, work))
        return NULL;
    Tally *tally = current->tally;
    current->tally = NULL;
    end_compilation(current);
    return tally;
}

/* What one part needs at least is not left for the others. */
static void bound_part(PartCounter *counter, const Word *part, Work *work) {
    Solution *solution = solution_of(counter, part);
    if (solution->is_bounded)
        return;
    Budget glance;
    budget_slice(&glance, work->budget, BOUNDING);
    Compiler *compiler = compiler_of(counter, part);
    Error ignored = {0};
    bool solvable;
    uint32_t length;
    if (compiler_shortest(compiler, &glance, &solvable, &length, &ignored) ||
        work_note(work, budget_poll(work->budget, work->error))) {
        *solution = (Solution){.at_least = compiler_lower_bound(compiler), .is_bounded = true};
        counter->slack -= solution->at_least;
        end_compilation(&counter->current);
    }
    error_clear(&ignored);
}

/* ---- Splitting and branching ---- */

static const Tally *solve(PartCounter *counter, const Word *subtask, uint32_t limit, Work *work);

/* Each part may take `slack` steps more than its bound. */
static Tally *interleave_parts(PartCounter *counter, const Split *split, uint32_t slack,
                               Work *work) {
    Tally *product = tally_new(0, centre_exists(&counter->subtasks.centre), false, work);
    if (product)
        mpz_set_ui(product->cells[0], 1);
    uint32_t limit = slack;
    for (uint32_t i = 0; product && i < split->count; i++) {
        Word *part = subtask_part(&counter->subtasks, split, i);
        const uint32_t at_least = solution_of(counter, part)->at_least;
        const Tally *factor = solve(counter, part, at_least + slack, work);
        free(part);
        limit += at_least;
        Tally *before = product;
        product = factor ? tally_interleave(before, factor, limit, work) : NULL;
        tally_free(before);
    }
    return product;
}

static Tally *branch(PartCounter *counter, const Word *subtask, FactId flag, uint32_t limit,
                     Work *work) {
    Word *relaxed = mem_copy(subtask, counter->subtasks.words, sizeof *subtask);
    bitset_remove(relaxed, flag);
    const Tally *all = solve(counter, relaxed, limit, work);
    subtask_ban_achievers(&counter->subtasks, relaxed, flag);
    const Tally *without = all ? solve(counter, relaxed, limit, work) : NULL;
    free(relaxed);
    return without ? tally_subtract(all, without, work) : NULL;
}

/* Without its flags a subtask loses the pruning by the horizon. Around a centre that is only worth
 * it where there are some steps to spare. NO_ID if it is better compiled. */
static FactId choose_flag(const PartCounter *counter, const Word *subtask) {
    IdVector flags =
        subtask_flags(&counter->subtasks, subtask, analysis_known_invariants(counter->analysis));
    const bool is_tight = centre_exists(&counter->subtasks.centre) &&
                          (int64_t)flags.count > FLAGS_PER_SPARE_STEP * counter->slack;
    const FactId flag =
        !flags.count || flags.count > MOST_FLAGS || is_tight ? NO_ID : flags.items[0];
    VECTOR_FREE(flags);
    return flag;
}

/* Only the empty subtask can come up with several limits. NULL if the work fails. */
static const Tally *solve(PartCounter *counter, const Word *subtask, uint32_t limit, Work *work) {
    Tally *tally = solution_of(counter, subtask)->tally;
    if (tally && tally->limit == limit)
        return tally;
    tally_free(tally);
    const Split split = subtask_split(&counter->subtasks, subtask);
    if (!work_poll(work)) {
        tally = NULL;
    } else if (split.count != 1) {
        tally = interleave_parts(counter, &split, limit, work);
    } else {
        const FactId flag = choose_flag(counter, subtask);
        tally = flag != NO_ID ? branch(counter, subtask, flag, limit, work)
                              : compile(counter, subtask, limit, work);
    }
    free(split.part_of);
    return solution_of(counter, subtask)->tally = tally;
}

bool part_counter_run(PartCounter *counter, mpz_t count, Work *work) {
    if (!work_note(work, analysis_invariants(counter->analysis, work->budget, work->error) != NULL))
        return false;
    const Split split = subtask_split(&counter->subtasks, counter->subtasks.whole);
    for (uint32_t i = 0; split.count > 1 && i < split.count && work_poll(work); i++) {
        Word *part = subtask_part(&counter->subtasks, &split, i);
        bound_part(counter, part, work);
        free(part);
    }
    Tally *tally = counter->slack < 0
                       ? tally_new(0, false, false, work)
                       : interleave_parts(counter, &split, (uint32_t)counter->slack, work);
    if (tally)
        tally_total(tally, count);
    tally_free(tally);
    free(split.part_of);
    budget_report(work->budget, "counting independent parts: %zu subtasks",
                  counter->solutions.count);
    return !work->failed;
}
