/* Structural symmetries are the automorphisms of the problem description graph, which nauty finds.
 * A fact is two joined vertices, for true and for false. An action is two as well, joined to the
 * literals that it needs and to those that it brings about, and so is a conditional effect. Each
 * formula and each body of a rule is a vertex, joined to its parts. A fluent is a vertex, and a
 * quantity is a tree whose leaves are joined to those (Shleyfman, Kuroiwa and Beck, ICAPS 2023). */
#include "analysis/symmetry/generators.h"

#include "base/budget.h"
#include "base/random.h"
#include "task/quantity.h"

#include <assert.h>
#include <nausparse.h>
#include <setjmp.h>

enum { MOST_LINKS = 4000000, MOST_GENERATORS = 512, NAUTY_BYTES_PER_VERTEX = 512 };
/* nauty is charged for each node of its search tree, and stopped after this much. */
static const Ticks MOST_TICKS = MEGATICKS(300);

typedef enum {
    COLOUR_TRUE,
    COLOUR_FALSE,
    COLOUR_GOAL,
    COLOUR_NEEDS,
    COLOUR_EFFECTS,
    COLOUR_DERIVED,
    COLOUR_BODY,
    COLOUR_WHEN,
    COLOUR_CONSTANT,
    COLOUR_LITERAL,
    COLOUR_AND,
    COLOUR_OR,
    COLOUR_FLUENT,
    COLOUR_COMPARISON,
    COLOUR_UPDATE,
} Colour;

/* Those of the sides of comparisons follow. */
enum { ROLE_NEW_VALUE, ROLE_COST, ROLE_FIRST_SIDE };

typedef struct {
    uint64_t colour;
    int vertex;
} ColouredVertex;

typedef struct {
    const Task *task;
    const uint32_t *point_of; /* by fact, or NO_ID */
    VECTOR(ColouredVertex) vertices;
    IdVector links;  /* pairs of vertices */
    Interner shapes; /* of actions; twins are one vertex, coloured by their number */
    IdVector shape;
    IdVector vertex_of_shape;
    uint32_t first_fluent, first_formula; /* vertices */
} Graph;

/* nauty's callbacks take no context, and its stop flag is global. */
static pthread_mutex_t nauty_lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    Permutations found;
    uint32_t points, fact_points, basic_points;
    Ticks node_ticks, deadline;
    jmp_buf out_of_memory;
} current;

static uint64_t colour(Colour kind, uint64_t shade) {
    return (uint64_t)kind << 32 | shade;
}

static uint32_t add_vertex(Graph *graph, uint64_t paint) {
    VECTOR_PUSH(graph->vertices, (ColouredVertex){paint, (int)graph->vertices.count});
    return (uint32_t)graph->vertices.count - 1;
}

static void link_vertices(Graph *graph, uint32_t a, uint32_t b) {
    VECTOR_PUSH(graph->links, a);
    VECTOR_PUSH(graph->links, b);
}

static void push_literals(Graph *graph, IdList positive, IdList negative) {
    VECTOR_EACH (fact, positive)
        if (graph->point_of[*fact] != NO_ID)
            VECTOR_PUSH(graph->shape, 2 * graph->point_of[*fact]);
    VECTOR_EACH (fact, negative)
        if (graph->point_of[*fact] != NO_ID)
            VECTOR_PUSH(graph->shape, 2 * graph->point_of[*fact] + 1);
}

/* Joins the vertex to those of the literals that have a point. */
static void link_literals(Graph *graph, uint32_t vertex, IdList positive, IdList negative) {
    graph->shape.count = 0;
    push_literals(graph, positive, negative);
    VECTOR_EACH (literal, graph->shape)
        link_vertices(graph, vertex, *literal);
}

static uint32_t count_false_constants(const Graph *graph, IdList facts, bool wanted) {
    uint32_t count = 0;
    VECTOR_EACH (fact, facts)
        count += graph->point_of[*fact] == NO_ID &&
                 bitset_has(graph->task->initial_state, *fact) != wanted;
    return count;
}

static uint32_t add_condition(Graph *graph, Colour role, const Condition *condition) {
    const uint32_t vertex = add_vertex(
        graph, colour(role, count_false_constants(graph, condition->positive, true) +
                                count_false_constants(graph, condition->negative, false)));
    link_literals(graph, vertex, condition->positive, condition->negative);
    if (condition->rest != FORMULA_TRUE)
        link_vertices(graph, vertex, graph->first_formula + condition->rest);
    return vertex;
}

/* The shade of a junction is its height, which tells its children from its parents. */
static void add_formula(Graph *graph, const Formula *formula) {
    const uint32_t vertex = (uint32_t)graph->vertices.count;
    if (formula->comparison) {
        add_vertex(graph, colour(COLOUR_COMPARISON, 0));
        return;
    }
    if (formula->kind == FORMULA_AND || formula->kind == FORMULA_OR) {
        uint32_t height = 1;
        assert(graph->vertices.items || !formula->children.count);
        VECTOR_EACH (child, formula->children) {
            const uint32_t below =
                (uint32_t)graph->vertices.items[graph->first_formula + *child].colour;
            height = below < height ? height : below + 1;
            link_vertices(graph, vertex, graph->first_formula + *child);
        }
        add_vertex(graph, colour(formula->kind == FORMULA_AND ? COLOUR_AND : COLOUR_OR, height));
        return;
    }
    const bool wanted = formula->kind == FORMULA_FACT;
    const uint32_t point = graph->point_of[formula->fact];
    if (point == NO_ID)
        add_vertex(graph, colour(COLOUR_CONSTANT,
                                 bitset_has(graph->task->initial_state, formula->fact) == wanted));
    else
        link_vertices(graph, add_vertex(graph, colour(COLOUR_LITERAL, 0)), 2 * point + !wanted);
}

uint64_t symmetry_quantity_colour(const Quantity *quantity, uint64_t role) {
    const uint64_t parts[] = {quantity->kind, quantity->operation, quantity->number};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        role = random_word(&(Random){role}) + parts[i];
    return random_word(&(Random){role}) | (uint64_t)1 << 63;
}

/* The terms of a sum hang side by side, so their order does not count. A colour depends on the way
 * from the root, which tells a child from its parent. */
static void add_quantity(Graph *graph, uint32_t parent, uint64_t role, const Quantity *quantity) {
    if (quantity_is_sum(quantity)) {
        add_quantity(graph, parent, role, quantity->left);
        add_quantity(graph, parent, role, quantity->right);
        return;
    }
    const uint64_t paint = symmetry_quantity_colour(quantity, role);
    const uint32_t vertex = add_vertex(graph, paint);
    link_vertices(graph, parent, vertex);
    if (quantity->kind == QUANTITY_FLUENT)
        link_vertices(graph, vertex, graph->first_fluent + quantity->fluent);
    if (quantity->kind == QUANTITY_IF)
        link_vertices(graph, vertex,
                      add_condition(graph, COLOUR_WHEN, &(Condition){.rest = quantity->condition}));
    if (quantity->left) {
        add_quantity(graph, vertex, paint, quantity->left);
        add_quantity(graph, vertex, ~paint, quantity->right);
    }
}

static void add_sides(Graph *graph, uint32_t vertex, const Comparison *comparison) {
    const uint64_t role = ROLE_FIRST_SIDE + 2 * comparison->relation + (comparison->negated != 0);
    add_quantity(graph, vertex, role, comparison->left);
    add_quantity(graph, vertex, ~role, comparison->right);
}

static void add_update(Graph *graph, uint32_t owner, const Update *update) {
    const uint32_t vertex = add_vertex(graph, colour(COLOUR_UPDATE, 0));
    link_vertices(graph, owner, vertex);
    link_vertices(graph, vertex, graph->first_fluent + update->fluent);
    add_quantity(graph, vertex, ROLE_NEW_VALUE, update->value);
}

static void add_rule(Graph *graph, const Rule *rule) {
    const uint32_t head = 2 * graph->point_of[rule->head];
    const uint32_t predicate = graph->task->facts[rule->head].symbol;
    const uint32_t derivation = add_vertex(graph, colour(COLOUR_DERIVED, predicate));
    link_vertices(graph, head, derivation);
    link_vertices(graph, derivation, add_condition(graph, COLOUR_BODY, &rule->body));
}

uint64_t symmetry_effect_colour(const Effect *effect, const uint32_t *point_of) {
    uint64_t paint = random_word(&(Random){(uint64_t)effect->cost});
    for (unsigned adds = 0; adds <= 1; adds++)
        VECTOR_EACH (fact, adds ? effect->adds : effect->deletes)
            if (point_of[*fact] == NO_ID)
                paint += random_word(&(Random){~(2 * (uint64_t)*fact + adds)});
    return paint | (uint64_t)1 << 63; /* unlike any Colour */
}

static void add_effect(Graph *graph, uint32_t owner, const Effect *effect) {
    const uint32_t condition = add_condition(graph, COLOUR_WHEN, &effect->condition);
    const uint32_t changes = add_vertex(graph, symmetry_effect_colour(effect, graph->point_of));
    link_vertices(graph, owner, condition);
    link_vertices(graph, condition, changes);
    link_literals(graph, changes, effect->adds, effect->deletes);
}

static void add_action(Graph *graph, OperatorId id) {
    const Operator *op = &graph->task->operators[id];
    graph->shape.count = 0;
    push_literals(graph, op->precondition.positive, op->precondition.negative);
    const size_t needs = graph->shape.count;
    push_literals(graph, op->adds, op->deletes);
    const size_t literals = graph->shape.count;
    VECTOR_PUSH(graph->shape, (uint32_t)needs);
    VECTOR_PUSH(graph->shape, op->precondition.rest);
    VECTOR_PUSH(graph->shape,
                op->effect_count || op->update_count || op->varying_cost ? id : NO_ID);

    const uint32_t shape =
        intern(&graph->shapes, graph->shape.items, graph->shape.count * sizeof(uint32_t));
    if (shape < graph->vertex_of_shape.count) {
        graph->vertices.items[graph->vertex_of_shape.items[shape]].colour++;
        return;
    }
    const uint32_t vertex = add_vertex(graph, colour(COLOUR_NEEDS, 0));
    VECTOR_PUSH(graph->vertex_of_shape, vertex);
    link_vertices(graph, vertex, add_vertex(graph, colour(COLOUR_EFFECTS, 0)));
    for (size_t i = 0; i < literals; i++)
        link_vertices(graph, i < needs ? vertex : vertex + 1, graph->shape.items[i]);
    if (op->precondition.rest != FORMULA_TRUE)
        link_vertices(graph, vertex, graph->first_formula + op->precondition.rest);
    for (uint32_t i = 0; i < op->effect_count; i++)
        add_effect(graph, vertex + 1, &op->effects[i]);
    for (uint32_t i = 0; i < op->update_count; i++)
        add_update(graph, vertex + 1, &op->updates[i]);
    if (op->varying_cost)
        add_quantity(graph, vertex + 1, ROLE_COST, op->varying_cost);
}

static void draw(Graph *graph, const Word *operators, uint32_t fact_points) {
    const Task *task = graph->task;
    for (uint32_t point = 0; point < fact_points; point++) {
        add_vertex(graph, colour(COLOUR_TRUE, 0));
        link_vertices(graph, 2 * point, add_vertex(graph, colour(COLOUR_FALSE, 0)));
    }
    graph->first_fluent = 2 * fact_points;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        add_vertex(graph, colour(COLOUR_FLUENT, 0));
    graph->first_formula = graph->first_fluent + task->fluent_count;
    for (FormulaId id = 0; id < task->formula_count; id++)
        add_formula(graph, &task->formulas[id]);
    for (FormulaId id = 0; id < task->formula_count; id++)
        if (task->formulas[id].comparison)
            add_sides(graph, graph->first_formula + id, task->formulas[id].comparison);
    for (uint32_t i = 0; i < task->rule_count; i++)
        add_rule(graph, &task->rules[i]);
    add_condition(graph, COLOUR_GOAL, &task->goal);
    BITSET_EACH (id, operators, bitset_words(task->operator_count))
        if (graph->links.count <= MOST_LINKS)
            add_action(graph, (OperatorId)id);
}

static sparsegraph to_nauty(const Graph *graph) {
    const size_t count = graph->vertices.count;
    sparsegraph sparse = {.nv = (int)count,
                          .nde = graph->links.count,
                          .v = NEW_ARRAY(size_t, count),
                          .d = NEW_ARRAY(int, count),
                          .e = NEW_ARRAY(int, graph->links.count),
                          .vlen = count,
                          .dlen = count,
                          .elen = graph->links.count};
    VECTOR_EACH (vertex, graph->links)
        if (*vertex + 1 < count)
            sparse.v[*vertex + 1]++;
    for (size_t vertex = 1; vertex < count; vertex++)
        sparse.v[vertex] += sparse.v[vertex - 1];
    for (size_t i = 0; i < graph->links.count; i++) {
        const uint32_t from = graph->links.items[i];
        sparse.e[sparse.v[from] + (size_t)sparse.d[from]++] = (int)graph->links.items[i ^ 1];
    }
    return sparse;
}

static int compare_colours(const void *left, const void *right) {
    const ColouredVertex *a = left, *b = right;
    return a->colour != b->colour ? (a->colour > b->colour) - (a->colour < b->colour)
                                  : a->vertex - b->vertex;
}

// NOLINTBEGIN(readability-non-const-parameter, misc-unused-parameters): nauty fixes the signatures
#define UNUSED __attribute__((unused))
static void on_generator(UNUSED int count, int *images, UNUSED int *orbits, UNUSED int orbit_count,
                         UNUSED int fixed, UNUSED int vertices) {
    uint32_t *permutation = NEW_ARRAY(uint32_t, current.points);
    bool moves_states = false;
    for (size_t point = 0; point < current.fact_points; point++) {
        permutation[point] = (uint32_t)images[2 * point] / 2;
        moves_states |= point < current.basic_points && permutation[point] != point;
    }
    const uint32_t first = current.fact_points;
    for (uint32_t bit = 0; first + bit < current.points; bit++) {
        const uint32_t fluent = (uint32_t)images[2 * first + bit / WORD_BITS] - 2 * first;
        permutation[first + bit] = first + fluent * WORD_BITS + bit % WORD_BITS;
        moves_states |= fluent != bit / WORD_BITS;
    }
    if (moves_states)
        VECTOR_PUSH(current.found, permutation);
    else
        free(permutation);
}

static void on_node(UNUSED graph *g, UNUSED int *lab, UNUSED int *ptn, UNUSED int level,
                    UNUSED int cells, UNUSED int target, UNUSED int code, UNUSED int m,
                    UNUSED int n) {
    ticks_add((size_t)current.node_ticks);
    if (ticks_now() > current.deadline || current.found.count >= MOST_GENERATORS)
        nauty_kill_request = 1;
}
// NOLINTEND(readability-non-const-parameter, misc-unused-parameters)

/* When memory runs out nauty calls this function, and its own ends the process. The dynamic linker
 * prefers ours, which leaves the search with the generators that it has found. */
__attribute__((weak)) void alloc_error(UNUSED const char *what) {
    longjmp(current.out_of_memory, 1);
}

/* For systems whose linker keeps nauty's own alloc_error. */
static bool has_room_for_nauty(size_t vertices) {
    void *volatile room = malloc((vertices + 1) * NAUTY_BYTES_PER_VERTEX);
    const bool has_room = room != NULL;
    free(room);
    return has_room;
}

static void call_nauty(sparsegraph *sparse, int *order, int *cell_goes_on, int *orbits) {
    DEFAULTOPTIONS_SPARSEGRAPH(options);
    options.defaultptn = FALSE;
    options.tc_level = 0;
    options.userautomproc = on_generator;
    options.usernodeproc = on_node;
    statsblk statistics;
    nauty_kill_request = 0;
    if (setjmp(current.out_of_memory) == 0)
        sparsenauty(sparse, order, cell_goes_on, orbits, &options, &statistics, NULL);
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
}

static Permutations run_nauty(Graph *drawn, uint32_t points) {
    const size_t count = drawn->vertices.count;
    sparsegraph sparse = to_nauty(drawn);
    int *order = NEW_ARRAY(int, count), *cell_goes_on = NEW_ARRAY(int, count),
        *orbits = NEW_ARRAY(int, count);
    const ColouredVertex *coloured = drawn->vertices.items;
    qsort(drawn->vertices.items, count, sizeof(ColouredVertex), compare_colours);
    for (size_t i = 0; i < count; i++) {
        order[i] = coloured[i].vertex;
        cell_goes_on[i] = i + 1 < count && coloured[i].colour == coloured[i + 1].colour;
    }

    ticks_add(200 * count + 30 * drawn->links.count);
    pthread_mutex_lock(&nauty_lock);
    current.found = (Permutations){0};
    current.points = points;
    current.fact_points = drawn->first_fluent / 2;
    current.basic_points = current.fact_points - drawn->task->rule_count;
    current.node_ticks = (Ticks)(1000 + count + drawn->links.count / 2);
    current.deadline = ticks_now() + MOST_TICKS;
    if (has_room_for_nauty(count))
        call_nauty(&sparse, order, cell_goes_on, orbits);
    const Permutations found = current.found;
    pthread_mutex_unlock(&nauty_lock);
    free(sparse.v);
    free(sparse.d);
    free(sparse.e);
    free(order);
    free(cell_goes_on);
    free(orbits);
    return found;
}

Permutations symmetry_find(const Task *task, const Word *operators, const uint32_t *point_of,
                           uint32_t point_count) {
    Graph drawn = {.task = task, .point_of = point_of};
    draw(&drawn, operators, point_count - WORD_BITS * task->fluent_count);
    const Permutations found =
        drawn.links.count <= MOST_LINKS ? run_nauty(&drawn, point_count) : (Permutations){0};
    VECTOR_FREE(drawn.vertices);
    VECTOR_FREE(drawn.links);
    VECTOR_FREE(drawn.shape);
    VECTOR_FREE(drawn.vertex_of_shape);
    intern_free(&drawn.shapes);
    return found;
}

void permutations_free(Permutations *permutations) {
    VECTOR_EACH (permutation, *permutations)
        free(*permutation);
    VECTOR_FREE(*permutations);
}
