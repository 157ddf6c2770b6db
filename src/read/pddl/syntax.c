#include "read/pddl/syntax.h"

void syntax_init(Syntax *syntax, Diagnostics *log) {
#define KEYWORD_TEXT(name, text) text,
    static const char *const TEXTS[] = {KEYWORDS(KEYWORD_TEXT)};
    *syntax = (Syntax){.log = log};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        intern_string(&syntax->words, TEXTS[i]);
}

void syntax_free(Syntax *syntax) {
    arena_free(&syntax->arena);
    intern_free(&syntax->words);
    VECTOR_FREE(syntax->definitions);
}

uint32_t node_count_from(const Node *node) {
    uint32_t count = 0;
    for (; node; node = node->next)
        count++;
    return count;
}

bool node_equal(const Node *a, const Node *b) {
    if (a->word != b->word)
        return false;
    for (a = a->first, b = b->first; a && b; a = a->next, b = b->next)
        if (!node_equal(a, b))
            return false;
    return !a && !b;
}

size_t node_mentions(const Node *node, uint32_t word) {
    size_t count = node->word == word;
    for (const Node *child = node->first; child; child = child->next)
        count += node_mentions(child, word);
    return count;
}
