/* The entries of a route. */
#include "space/entry.h"

#include "base/text/unicode.h"
#include "query/listing/atoms.h"

#include <xxhash.h>

PrefixKey prefix_key_with(PrefixKey key, const char *step) {
    char *name = atom_name_read(step), *folded = unicode_fold(name, strlen(name));
    free(name);
    key.steps++;
    key.hash = XXH3_64bits_withSeed("(", 1, key.hash);
    for (char *rest = folded, *word; (word = strsep(&rest, "() "));)
        if (*word)
            key.hash = XXH3_64bits_withSeed(word, strlen(word), key.hash);
    free(folded);
    return key;
}

const char *entry_verb(EntryKind kind) {
    static const char *const VERBS[] = {"require", "forbid", "step"};
    return VERBS[kind];
}

char *entry_command(const Entry *entry) {
    return text_format("%s %s", entry_verb(entry->kind), entry->argument);
}

Entry entry_step(const Task *task, OperatorId id, uint32_t step) {
    return (Entry){ENTRY_STEP, mem_strdup(task->operators[id].name.text),
                   .query = query_atom(task, QUERY_AT_STEP, false, id, step)};
}

bool entry_parse(const Task *task, EntryKind kind, const char *argument, uint32_t step,
                 Entry *entry, Error *error) {
    Query *query;
    if (kind == ENTRY_STEP) {
        if (!query_parse_step(task, argument, step, &query, error))
            return false;
        /* An operator that grounding removed has its name only in the query's text. */
        *entry = (Entry){kind, atom_name_read(query->text), .query = query};
        return true;
    }
    if (!query_parse(task, argument, &query, error))
        return false;
    *entry = (Entry){kind, mem_strdup(query->text), .query = query};
    if (kind == ENTRY_FORBID)
        entry->query = query_not(query);
    return true;
}

void entry_free(Entry *entry) {
    free(entry->argument);
    query_free(entry->query);
    free(entry->reason);
    *entry = (Entry){0};
}

void entries_free(Entries *entries) {
    VECTOR_EACH (entry, *entries)
        entry_free(entry);
    VECTOR_FREE(*entries);
}

Entries entries_detached(const Entries *entries) {
    Entries copies = {0};
    PrefixKey taken = {0};
    VECTOR_EACH (entry, *entries) {
        VECTOR_PUSH(copies, (Entry){entry->kind, mem_strdup(entry->argument),
                                    .reason = entry->reason ? mem_strdup(entry->reason) : NULL,
                                    .after = entry->reason ? entry->after : taken});
        if (entry->kind == ENTRY_STEP && !entry->reason)
            taken = prefix_key_with(taken, entry->argument);
    }
    return copies;
}

uint32_t entries_steps(const Entries *entries) {
    uint32_t steps = 0;
    VECTOR_EACH (entry, *entries)
        steps += entry->kind == ENTRY_STEP;
    return steps;
}
