#include "query/listing/atoms.h"

#include "task/state.h"
#include "task/time/event.h"

void atom_name_write(const Task *task, bool fact, uint32_t id, Text *out) {
    const AtomName *name = fact ? &task->facts[id] : &task->operators[id].name;
    if (*name->text == '(')
        text_append(out, symbol_prefix(task->vocabulary, fact, name->symbol));
    text_append(out, name->text);
}

char *atom_name_read(const char *written) {
    const bool is_told_apart = !strncmp(written, "op:", 3) || !strncmp(written, "fact:", 5);
    const char *name = is_told_apart ? strchr(written, ':') + 1 : written;
    const char *closing = strrchr(name, ')');
    return mem_strndup(name, closing ? (size_t)(closing + 1 - name) : strcspn(name, "@"));
}

AtomRange atom_range(const Task *task, uint32_t horizon, AtomKind kind) {
    const uint32_t width = kind.facts ? task->fact_count : task->operator_count;
    return (AtomRange){kind, width, kind.timed, (size_t)width * (kind.timed ? horizon : 1)};
}

bool atom_is_listed(const Task *task, const AtomRange *range, AtomIndex atom) {
    const uint32_t id = atom_id(range, atom);
    if (!range->kind.facts)
        return range->kind.timed || operator_begins_action(&task->operators[id]);
    return !fact_is_internal(task, id) &&
           (range->kind.timed || !bitset_has(task->initial_state, id));
}

void atoms_keep_listed(const Task *task, const AtomRange *range, Word *atoms) {
    for (uint32_t id = 0; id < range->width && id < range->count; id++)
        if (!atom_is_listed(task, range, id))
            for (AtomIndex atom = id; atom < range->count; atom += range->width)
                bitset_remove(atoms, atom);
}

void atom_write(const Task *task, const AtomRange *range, AtomIndex atom, Text *out) {
    atom_name_write(task, range->kind.facts, atom_id(range, atom), out);
    if (range->kind.timed)
        text_printf(out, "@%u", atom_step(range, atom));
}

Query *atom_query(const Task *task, const AtomRange *range, AtomIndex atom) {
    return query_atom(task, range->kind.timed ? QUERY_AT_STEP : QUERY_OCCURS, range->kind.facts,
                      atom_id(range, atom), atom_step(range, atom));
}

static void facts_of_plan(const Task *task, const AtomRange *range, const Plan *plan, Word *atoms) {
    const size_t words = state_words(task);
    Word *states = plan_states(task, plan);
    if (range->kind.timed) {
        for (uint32_t step = 1; atom_at(range, 0, step) < range->count; step++) {
            const Word *state = states + (step < plan->count ? step : plan->count) * words;
            BITSET_EACH (fact, state, fact_words(task))
                bitset_add(atoms, atom_at(range, (uint32_t)fact, step));
        }
    } else {
        for (size_t time = 0; time <= plan->count; time++)
            bitset_unite(atoms, states + time * words, bitset_words(range->count));
    }
    free(states);
}

void atoms_of_plan(const Task *task, const AtomRange *range, const Plan *plan, Word *atoms) {
    if (range->kind.facts) {
        facts_of_plan(task, range, plan, atoms);
        return;
    }
    for (uint32_t i = 0; i < plan->count; i++) {
        const OperatorId id = plan->items[i];
        bitset_add(atoms, range->kind.timed ? atom_at(range, id, i + 1) : id);
    }
}

Verdicts verdicts_new(AtomRange range) {
    return (Verdicts){range, false, bitset_new(range.count), bitset_new(range.count)};
}

size_t verdicts_facet_count(const Verdicts *verdicts) {
    const size_t words = bitset_words(verdicts->range.count);
    return 2 * (bitset_count(verdicts->brave, words) - bitset_count(verdicts->cautious, words));
}

void verdicts_free(Verdicts *verdicts) {
    free(verdicts->brave);
    free(verdicts->cautious);
    *verdicts = (Verdicts){0};
}

void significance_free(Significance *table) {
    VECTOR_EACH (row, table->rows)
        mpz_clear(row->plans);
    free(table->rows.items);
    *table = (Significance){0};
}
