/* The plans as a smooth decision-DNNF over one variable for each operator at each step that some
 * plan has it at.
 *
 * A cell of the layers becomes a chain of decisions among its edges. An edge is the conjunction of
 * its target and of a node, shared by the whole layer, that sets every variable of the step. */
#include "ddnnf/reason/graph/layers.h"
#include "ddnnf/reason/symmetry/views.h"

/* Nodes are numbered from 1 as they are written. True needs no node inside a conjunction. */
typedef size_t NnfId;
enum { NNF_TRUE = 0 };

/* A d4 file starts with these two nodes. */
enum { D4_ROOT = 1, D4_TRUE = 2 };

typedef struct {
    NnfFormat format;
    FILE *out; /* NULL while only measuring */
    size_t nodes, edges;
} Writer;

typedef struct {
    Layers layers;
    uint32_t horizon;
    IdVector operators;     /* of each variable, which count from 0 here */
    size_t *first_variable; /* for each step 1..horizon + 1 */
} Variables;

static NnfId write_literal(Writer *writer, size_t variable, bool positive) {
    const NnfId id = ++writer->nodes;
    const char *sign = positive ? "" : "-";
    if (writer->out && writer->format == NNF_C2D)
        fprintf(writer->out, "L %s%zu\n", sign, variable + 1);
    if (writer->out && writer->format == NNF_D4)
        fprintf(writer->out, "o %zu 0\n%zu %d %s%zu 0\n", id, id, D4_TRUE, sign, variable + 1);
    return id;
}

/* An OR that decides the variable, or an AND if that is SIZE_MAX. */
static NnfId write_gate(Writer *writer, size_t variable, NnfId left, NnfId right) {
    const NnfId id = ++writer->nodes;
    writer->edges += 2;
    if (!writer->out)
        return id;
    if (writer->format == NNF_D4)
        fprintf(writer->out, "%c %zu 0\n%zu %zu 0\n%zu %zu 0\n", variable == SIZE_MAX ? 'a' : 'o',
                id, id, left, id, right);
    else if (variable == SIZE_MAX)
        fprintf(writer->out, "A 2 %zu %zu\n", left - 1, right - 1);
    else
        fprintf(writer->out, "O %zu 2 %zu %zu\n", variable + 1, left - 1, right - 1);
    return id;
}

static NnfId write_and(Writer *writer, NnfId left, NnfId right) {
    if (left == NNF_TRUE || right == NNF_TRUE)
        return left == NNF_TRUE ? right : left;
    return write_gate(writer, SIZE_MAX, left, right);
}

/* Writes, for each of `count` variables, "this one alone"; and after them, if wanted, "none". */
static void write_choices(Writer *writer, size_t first, size_t count, bool none, NnfId *choices) {
    NnfId *negatives = NEW_ARRAY(NnfId, count);
    for (size_t i = 0; i < count && (none || count > 1); i++)
        negatives[i] = write_literal(writer, first + i, false);
    NnfId none_after = NNF_TRUE, none_before = NNF_TRUE;
    for (size_t i = count; i-- > 0;) {
        choices[i] = write_and(writer, write_literal(writer, first + i, true), none_after);
        if (i > 0 || none)
            none_after = write_and(writer, negatives[i], none_after);
    }
    choices[count] = none_after;
    for (size_t i = 1; i < count; i++) {
        none_before = write_and(writer, none_before, negatives[i - 1]);
        choices[i] = write_and(writer, none_before, choices[i]);
    }
    free(negatives);
}

static bool any_plan_ended(const Layers *layers, uint32_t time) {
    for (size_t cell = layers->first_cell[time]; cell < layers->first_cell[time + 1]; cell++)
        if (layers->edges.items[layers->first_edge.items[cell + 1] - 1].label == STAY)
            return true;
    return false;
}

/* Writes the cells before a step, given the nodes of those after it. */
static void write_step(Writer *writer, const Variables *variables, uint32_t step, NnfId *cells,
                       Work *work) {
    const Layers *layers = &variables->layers;
    const size_t first = variables->first_variable[step];
    const size_t count = variables->first_variable[step + 1] - first;
    NnfId *choices = NEW_ARRAY(NnfId, count + 1);
    write_choices(writer, first, count, any_plan_ended(layers, step - 1), choices);
    const NnfId *later = cells + layers->first_cell[step];
    for (size_t cell = layers->first_cell[step - 1];
         cell < layers->first_cell[step] && visit_cell(layers, cell, 200, work); cell++) {
        const size_t end = layers->first_edge.items[cell + 1];
        for (size_t i = end; i-- > layers->first_edge.items[cell];) {
            const Edge edge = layers->edges.items[i];
            const size_t choice = edge.label == STAY ? count
                                                     : ids_find(variables->operators.items + first,
                                                                count, edge.label);
            const NnfId taken = write_and(writer, choices[choice], later[edge.target]);
            cells[cell] =
                i + 1 == end ? taken : write_gate(writer, first + choice, taken, cells[cell]);
        }
    }
    free(choices);
}

static void write_circuit(Writer *writer, const Variables *variables, Work *work) {
    NnfId *cells = WORK_ARRAY(work, NnfId, variables->layers.nodes.count);
    for (uint32_t step = variables->horizon; step > 0 && !work->failed; step--)
        write_step(writer, variables, step, cells, work);
    if (!work->failed && writer->format == NNF_D4)
        fprintf(writer->out, "%d %zu 0\n", D4_ROOT, cells[0] == NNF_TRUE ? D4_TRUE : cells[0]);
    free(cells);
}

static void write_file(const Variables *variables, NnfFormat format, FILE *out, Work *work) {
    if (format == NNF_D4) {
        fprintf(out, "o %d 0\nt %d 0\n", D4_ROOT, D4_TRUE);
        write_circuit(&(Writer){format, out, D4_TRUE, 0}, variables, work);
        return;
    }
    Writer measured = {.format = format};
    write_circuit(&measured, variables, work);
    if (measured.nodes)
        fprintf(out, "nnf %zu %zu %zu\n", measured.nodes, measured.edges,
                variables->operators.count);
    else
        fputs("nnf 1 0 0\nA 0\n", out);
    write_circuit(&(Writer){.format = format, .out = out}, variables, work);
}

static void number_variables(Variables *variables, const Task *task, const Verdicts *verdicts,
                             FILE *names) {
    const AtomRange *range = &verdicts->range;
    variables->first_variable = NEW_ARRAY(size_t, variables->horizon + 2);
    BITSET_EACH (atom, verdicts->brave, bitset_words(range->count)) {
        VECTOR_PUSH(variables->operators, atom_id(range, atom));
        variables->first_variable[atom_step(range, atom) + 1]++;
        fprintf(names, "%zu %s@%u\n", variables->operators.count,
                task->operators[atom_id(range, atom)].name.text, atom_step(range, atom));
    }
    for (uint32_t step = 1; step <= variables->horizon; step++)
        variables->first_variable[step + 1] += variables->first_variable[step];
}

bool planset_export_nnf(PlanSet *set, NnfFormat format, Budget *budget, FILE *out, FILE *names,
                        Error *error) {
    if (planset_is_empty(set)) {
        fputs(format == NNF_D4 ? "f 1 0\n" : "nnf 1 0 0\nO 0 0\n", out);
        return true;
    }
    Work work = {.budget = budget, .error = error};
    Verdicts verdicts;
    set = planset_unfolded(set, false, SIZE_MAX, &work);
    if (!set || !planset_verdicts(set, (AtomKind){.timed = true}, budget, &verdicts, error))
        return false;
    Variables variables = {.horizon = set->graph->horizon};
    budget_report(budget, "writing the circuit");
    number_variables(&variables, set->graph->task, &verdicts, names);
    if (layers_init(&variables.layers, set->graph, false, &work))
        write_file(&variables, format, out, &work);
    layers_free(&variables.layers);
    free(variables.operators.items);
    free(variables.first_variable);
    verdicts_free(&verdicts);
    return !work.failed;
}
