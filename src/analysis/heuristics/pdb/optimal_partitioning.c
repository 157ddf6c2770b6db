#include "analysis/heuristics/pdb/optimal_partitioning.h"

#include "base/containers/radix_heap.h"

#include <math.h>

enum { MOST_DISTANCE = 30, UNITS_PER_STEP = 1 << 16, FINEST_SCALE = 1024 };
/* The cost of a label that is in no plan. */
enum { UNUSED_COST = -2 * MOST_DISTANCE * UNITS_PER_STEP };

size_t cost_program_size(const Projection *projection) {
    return 3 * projection->transition_count + projection->first_action[projection->label_count];
}

static bool is_alive(const Projection *projection, size_t state) {
    return projection->distances[state] != ESTIMATE_DEAD_END;
}

/* ---- The program ---- */

/* A label's cost is one column less another, which may be NO_ID. */
typedef struct {
    uint32_t plus, minus;
} CostTerm;

/* The cost of a label that has just one transition is the difference of two distances. */
static CostTerm *add_label_costs(LinearProgram *lp, const ProgramPart *part) {
    const Projection *projection = part->projection;
    CostTerm *terms = NEW_ARRAY(CostTerm, projection->label_count);
    uint32_t *uses = NEW_ARRAY(uint32_t, projection->label_count);
    for (uint32_t state = 0; state < projection->ranks.count; state++)
        TRANSITIONS_EACH(transition, projection, state)
    if (is_alive(projection, state) && !uses[transition->label]++)
        terms[transition->label] =
            (CostTerm){part->first_column + transition->source, part->first_column + state};
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const bool loops = bitset_has(projection->looping, label);
        if (uses[label] != 1 || loops)
            terms[label] = (CostTerm){
                lp_add_column(lp, loops ? 0 : -2 * MOST_DISTANCE, 2 * MOST_DISTANCE), NO_ID};
    }
    for (uint32_t state = 0; state < projection->ranks.count; state++)
        TRANSITIONS_EACH(transition, projection, state)
    if (is_alive(projection, state) && terms[transition->label].minus == NO_ID)
        lp_add_triangle(lp, part->first_column + transition->source, part->first_column + state,
                        terms[transition->label].plus);
    free(uses);
    return terms;
}

static void add_part(CostProgram *program, const Projection *projection, IdVector *plus,
                     IdVector *minus) {
    LinearProgram *lp = &program->lp;
    ProgramPart part = {projection, .first_column = (uint32_t)lp->columns.count,
                        .first_triangle = lp->triangles.count};
    for (size_t state = 0; state < projection->ranks.count; state++)
        lp_add_column(lp, -MOST_DISTANCE, projection->distances[state] ? MOST_DISTANCE : 0);
    CostTerm *terms = add_label_costs(lp, &part);
    ticks_add(500 + 12 * cost_program_size(projection));
    part.end_column = (uint32_t)lp->columns.count;
    part.end_triangle = lp->triangles.count;
    VECTOR_PUSH(program->parts, part);
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        VECTOR_EACH (action, actions) {
            VECTOR_PUSH(plus[*action], terms[label].plus);
            if (terms[label].minus != NO_ID)
                VECTOR_PUSH(minus[*action], terms[label].minus);
        }
    }
    free(terms);
}

CostProgram cost_program_new(const FdTask *fd_task, const Projection *const *projections,
                             size_t count) {
    const size_t actions = fd_task->actions.count;
    CostProgram program = {.fd_task = fd_task};
    IdVector *plus = NEW_ARRAY(IdVector, actions), *minus = NEW_ARRAY(IdVector, actions);
    for (size_t i = 0; i < count; i++)
        add_part(&program, projections[i], plus, minus);
    for (size_t action = 0; action < actions; action++)
        lp_add_row(&program.lp, &plus[action], &minus[action], 1);
    id_vectors_free(plus, actions);
    id_vectors_free(minus, actions);
    return program;
}

void cost_program_free(CostProgram *program) {
    VECTOR_FREE(program->parts);
    lp_free(&program->lp);
}

static void inherit_part(LinearProgram *lp, const ProgramPart *part, const LinearProgram *other,
                         const ProgramPart *same) {
    for (uint32_t i = 0; i < part->end_column - part->first_column; i++)
        lp->columns.items[part->first_column + i].value =
            other->columns.items[same->first_column + i].value;
    for (size_t i = 0; i < part->end_triangle - part->first_triangle; i++)
        lp->triangles.items[part->first_triangle + i].price =
            other->triangles.items[same->first_triangle + i].price;
}

void cost_program_inherit(CostProgram *program, const CostProgram *other) {
    for (size_t action = 0; action < other->lp.rows.count; action++)
        program->lp.rows.items[action].price = other->lp.rows.items[action].price;
    VECTOR_EACH (part, program->parts)
        VECTOR_EACH (same, other->parts)
            if (same->projection == part->projection)
                inherit_part(&program->lp, part, &other->lp, same);
}

void cost_program_aim(CostProgram *program, const Value *values, float gain) {
    VECTOR_EACH (part, program->parts) {
        const uint32_t state = projection_state(part->projection, values);
        if (state != NO_ID)
            program->lp.columns.items[part->first_column + state].gain += gain;
    }
}

/* ---- Its solution ---- */

/* The least costs of the labels under which no distance is too long. */
static int32_t *find_costs(const Projection *projection, const int32_t *distances) {
    int32_t *costs = NEW_ARRAY(int32_t, projection->label_count);
    for (uint32_t label = 0; label < projection->label_count; label++)
        costs[label] = bitset_has(projection->looping, label) ? 0 : UNUSED_COST;
    for (uint32_t state = 0; state < projection->ranks.count; state++)
        TRANSITIONS_EACH(transition, projection, state) {
            const int32_t fall = distances[transition->source] - distances[state];
            if (is_alive(projection, state) && fall > costs[transition->label])
                costs[transition->label] = fall;
        }
    return costs;
}

/* The program has no reason to raise the states that it does not aim at. With its distances taken
 * off, no cost is negative (Johnson, JACM 1977), so Dijkstra's algorithm finds what is missing. */
static void raise_distances(const Projection *projection, const int32_t *costs,
                            int32_t *distances) {
    const uint32_t most = 2 * MOST_DISTANCE * UNITS_PER_STEP;
    uint32_t *missing = ids_new_unset(projection->ranks.count);
    RadixHeap queue = {0};
    VECTOR_EACH (goal, projection->goals)
        radix_heap_push(&queue, missing[*goal] = (uint32_t)-distances[*goal], *goal);
    for (RadixEntry next; radix_heap_pop(&queue, &next) && next.key < most;)
        if (next.key == missing[next.id])
            TRANSITIONS_EACH(transition, projection, next.id) {
                const uint32_t source = transition->source;
                const uint32_t via = next.key + (uint32_t)(costs[transition->label] +
                                                           distances[next.id] - distances[source]);
                if (via < missing[source])
                    radix_heap_push(&queue, missing[source] = via, source);
            }
    radix_heap_free(&queue);
    for (size_t state = 0; state < projection->ranks.count; state++)
        distances[state] += (int32_t)(missing[state] < most ? missing[state] : most);
    free(missing);
}

/* A part's distances and its labels' costs, in units. */
typedef struct {
    int32_t *distances, *costs;
} Solution;

/* By action: what the parts charge for it, and how many of them may still raise that. */
typedef struct {
    int64_t spent;
    uint32_t takers;
} Account;

static Solution read_solution(const CostProgram *program, const ProgramPart *part,
                              Account *accounts) {
    const Projection *projection = part->projection;
    int32_t *distances = NEW_ARRAY(int32_t, projection->ranks.count);
    for (uint32_t state = 0; state < projection->ranks.count; state++)
        distances[state] =
            (int32_t)lrintf(UNITS_PER_STEP * lp_value(&program->lp, part->first_column + state));
    int32_t *costs = find_costs(projection, distances);
    ticks_add(1000 + 50 * projection->ranks.count + 6 * cost_program_size(projection));
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        VECTOR_EACH (action, actions) {
            accounts[*action].spent += costs[label];
            accounts[*action].takers++;
        }
    }
    return (Solution){distances, costs};
}

/* Raises each label's cost by its share of what is left of a step. */
static void take_leftovers(const Projection *projection, int64_t step, Account *accounts,
                           int32_t *costs) {
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        int64_t more = UNITS_PER_STEP;
        VECTOR_EACH (action, actions) {
            const int64_t share = (step - accounts[*action].spent) / accounts[*action].takers--;
            more = share < more ? share : more;
        }
        costs[label] += (int32_t)more;
        VECTOR_EACH (action, actions)
            accounts[*action].spent += more;
    }
}

/* A step has `step` units. Rounds down, as does cutting off what does not fit. */
static void add_share(ShareSum *sum, const Projection *projection, const int32_t *distances,
                      int64_t step) {
    int64_t least = 0;
    for (size_t state = 0; state < projection->ranks.count; state++)
        if (is_alive(projection, state) && distances[state] < least)
            least = distances[state];
    const int64_t base = (-least * sum->scale + step - 1) / step;
    uint16_t *scaled = NEW_ARRAY(uint16_t, projection->ranks.count);
    bool tells = base > 0;
    for (size_t state = 0; state < projection->ranks.count; state++) {
        const int64_t value = ((int64_t)distances[state] * sum->scale + base * step) / step;
        if (is_alive(projection, state))
            scaled[state] = (uint16_t)(value < MOST_PDB_DISTANCE ? value : MOST_PDB_DISTANCE);
        tells |= scaled[state] > 0;
    }
    sum->base += (uint64_t)base;
    if (tells)
        VECTOR_PUSH(sum->shares, (Share){projection, scaled});
    else
        free(scaled);
}

ShareSum cost_program_sum(const CostProgram *program, double *objective) {
    const size_t actions = program->fd_task->actions.count;
    Account *accounts = NEW_ARRAY(Account, actions);
    Solution *solutions = NEW_ARRAY(Solution, program->parts.count);
    for (size_t i = 0; i < program->parts.count; i++)
        solutions[i] = read_solution(program, &program->parts.items[i], accounts);
    int64_t step = UNITS_PER_STEP / 2;
    for (size_t action = 0; action < actions; action++)
        step = accounts[action].spent > step ? accounts[action].spent : step;
    ShareSum sum = {.scale = FINEST_SCALE, .falls = NEW_ARRAY(int32_t, actions)};
    *objective = 0;
    for (size_t i = 0; i < program->parts.count; i++) {
        const ProgramPart *part = &program->parts.items[i];
        const Solution solution = solutions[i];
        take_leftovers(part->projection, step, accounts, solution.costs);
        raise_distances(part->projection, solution.costs, solution.distances);
        for (size_t state = 0; state < part->projection->ranks.count; state++)
            *objective += (double)program->lp.columns.items[part->first_column + state].gain *
                          solution.distances[state] / (double)step;
        add_share(&sum, part->projection, solution.distances, step);
        free(solution.distances);
        free(solution.costs);
    }
    for (size_t action = 0; action < actions; action++) {
        const int64_t fall =
            accounts[action].spent > UNUSED_COST ? accounts[action].spent : UNUSED_COST;
        sum.falls[action] = (int32_t)((fall * sum.scale + step - 1) / step);
    }
    free(solutions);
    free(accounts);
    return sum;
}
