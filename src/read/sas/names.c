/* `on(a, b)` and `stack a b` alike are a symbol followed by objects. */
#include "base/text/unicode.h"
#include "read/sas/file.h"

#include <string.h>

/* The length of the next word, which then starts at *at; 0 at the end. */
static size_t next_word(const char **at, const char *end) {
    static const char SEPARATORS[] = " ,()";
    while (*at < end && strchr(SEPARATORS, **at))
        ++*at;
    size_t length = 0;
    while (*at + length < end && !strchr(SEPARATORS, (*at)[length]))
        length++;
    return length;
}

uint32_t sas_name_atom(SasTranslation *sas, SasNames *names, const char *text, size_t length) {
    const char *name = text, *end = text + length;
    const size_t name_length = next_word(&name, end);
    if (!name_length)
        return NO_ID;
    Text word = {0};
    IdVector key = {0};
    VECTOR_PUSH(key, 0);
    for (const char *at = name + name_length; (length = next_word(&at, end)); at += length) {
        word.count = 0;
        unicode_append_folded(&word, at, length);
        VECTOR_PUSH(key, intern(&sas->objects, word.items, word.count));
    }
    const uint32_t arity = (uint32_t)key.count - 1;
    word.count = 0;
    text_append_bytes(&word, (const char *)&arity, sizeof arity);
    unicode_append_folded(&word, name, name_length);
    key.items[0] = intern(&names->symbols, word.items, word.count);
    const uint32_t atom = intern(&names->atoms, key.items, key.count * sizeof *key.items);
    free(key.items);
    text_free(&word);
    return atom;
}

IdList sas_atom_arguments(const SasNames *names, uint32_t atom, uint32_t *symbol) {
    *symbol = *(const uint32_t *)intern_key(&names->atoms, atom);
    return key_arguments(&names->atoms, atom);
}

static const Symbol *keep_symbols(Arena *arena, const SasNames *names, uint32_t *count) {
    *count = intern_count(&names->symbols);
    Symbol *symbols = ARENA_NEW(arena, Symbol, *count);
    for (uint32_t id = 0; id < *count; id++) {
        const uint32_t *arity = intern_key(&names->symbols, id);
        symbols[id] = (Symbol){.name = arena_strdup(arena, (const char *)(arity + 1)),
                               .parameter_types = {ARENA_NEW(arena, uint32_t, *arity), *arity}};
    }
    return symbols;
}

/* A .sas file has no types, so there is one for everything. */
void sas_fill_vocabulary(SasTranslation *sas) {
    Arena *arena = &sas->builder.arena;
    Vocabulary *vocabulary = &sas->builder.vocabulary;
    vocabulary->object_count = intern_count(&sas->objects);
    const char **objects = ARENA_NEW(arena, const char *, vocabulary->object_count);
    Word *all = ARENA_NEW(arena, Word, bitset_words(vocabulary->object_count));
    for (uint32_t id = 0; id < vocabulary->object_count; id++) {
        objects[id] = arena_strdup(arena, intern_key(&sas->objects, id));
        bitset_add(all, id);
    }
    vocabulary->objects = objects;
    vocabulary->types = arena_copy(arena, &(ObjectType){"object", all}, 1, sizeof(ObjectType));
    vocabulary->type_count = 1;
    vocabulary->actions = keep_symbols(arena, &sas->operators, &vocabulary->action_count);
    vocabulary->predicates = keep_symbols(arena, &sas->facts, &vocabulary->predicate_count);
}
