/* Looking a name up, and finding what an unknown one was meant to be. */
#include "read/pddl/parser.h"

#include <string.h>

static const char *const KIND_NAMES[NAME_KINDS] = {"type",     "object", "predicate",
                                                   "function", "action", "variable"};

/* Notes each word below the node as read, or else as written. */
static void note_uses(Parser *parser, const Node *node, bool written) {
    if (node_is_word(node))
        bitset_add(written ? parser->written_words : parser->read_words, node->word);
    const uint32_t head = node_head(node);
    for (const Node *part = node->first; part; part = part->next) {
        const bool is_first_operand = part == node->first->next;
        const bool is_input = head == KEY_WHEN
                                  ? is_first_operand
                                  : head >= KEY_INCREASE && head <= KEY_ASSIGN && !is_first_operand;
        if (word_is_action_part(part->word))
            written = part->word == KEY_EFFECT;
        note_uses(parser, part, written && !is_input);
    }
}

/* By the text alone, as a name may be used after the mistake that is being reported. */
static void find_uses(Parser *parser) {
    if (parser->read_words)
        return;
    parser->read_words = bitset_new(intern_count(&parser->syntax->words));
    parser->written_words = bitset_new(intern_count(&parser->syntax->words));
    VECTOR_EACH (definition, parser->syntax->definitions)
        for (const Node *section = (*definition)->first; section; section = section->next) {
            const uint32_t key = node_head(section);
            if ((key >= KEY_DERIVED && key <= KEY_CONSTRAINTS) ||
                (key >= KEY_INIT && key <= KEY_METRIC))
                note_uses(parser, section, key == KEY_INIT);
        }
}

Spelling nearest_name(Parser *parser, NameKind kind, uint32_t word, const Word *excluded) {
    Spelling spelling = {.word = parser_word(parser, word)};
    const uint32_t words = diagnostics_full(parser->log) ? 0 : intern_count(&parser->syntax->words);
    for (uint32_t other = 0; other < words && diagnostics_going(parser->log); other++)
        if (*meaning(parser, kind, other) != NO_ID && !(excluded && bitset_has(excluded, other)))
            spelling_offer(&spelling, parser_word(parser, other));
    return spelling;
}

/* A declared name that lacks just the use which the unknown one has was likelier meant than one
 * that is spelt more like it, even if letters were left out of it. */
static bool suggest_unused(Parser *parser, NameKind kind, const Node *node,
                           const Spelling *nearest) {
    find_uses(parser);
    const bool is_read = bitset_has(parser->read_words, node->word);
    const Spelling unused = nearest_name(parser, kind, node->word,
                                         is_read ? parser->read_words : parser->written_words);
    const char *usual = spelling_plausible(nearest);
    if (!unused.best || unused.renumbered || unused.best == usual)
        return false;
    const size_t length = strlen(unused.word), whole = strlen(unused.best);
    const size_t left_out = whole > length ? whole - length : 0;
    const bool abbreviates = unused.distance == left_out && left_out <= length;
    if (!abbreviates && !(spelling_plausible(&unused) && unused.distance <= nearest->distance))
        return false;
    report_error(parser->log, node->place, "unknown %s '%s'; did you mean '%s', which %s%s%s%s?",
                 KIND_NAMES[kind], unused.word, unused.best,
                 is_read ? "no condition reads" : "is in no effect and not in ':init'",
                 usual ? ", or '" : "", usual ? usual : "", usual ? "'" : "");
    return true;
}

/* Whether the word would be a variable in force, had it its question mark. */
static bool lacks_question_mark(const Parser *parser, const char *word) {
    VECTOR_EACH (variable, parser->visible)
        if (strcmp(parser_word(parser, variable->word) + 1, word) == 0)
            return true;
    return false;
}

static void report_unknown_name(Parser *parser, NameKind kind, const Node *node) {
    const char *text = parser_word(parser, node->word);
    if (kind == NAME_OBJECT && lacks_question_mark(parser, text)) {
        report_error(parser->log, node->place, "unknown object '%s'; did you mean '?%s'?", text,
                     text);
        return;
    }
    Spelling spelling = nearest_name(parser, kind, node->word, NULL);
    if (kind == NAME_PREDICATE && node_is_list(node->next))
        for (uint32_t word = KEY_AND; word <= KEY_ASSIGN; word++)
            spelling_offer(&spelling, parser_word(parser, word));
    if (kind == NAME_TYPE || kind == NAME_VARIABLE ||
        !suggest_unused(parser, kind, node, &spelling))
        report_unknown(parser->log, node->place, KIND_NAMES[kind], &spelling);
}

/* Without its section every name is unknown, which is one mistake. */
static bool report_missing_section(Parser *parser, NameKind kind, const Node *node) {
    const uint32_t key = kind == NAME_PREDICATE ? KEY_PREDICATES : KEY_FUNCTIONS;
    if ((kind != NAME_PREDICATE && kind != NAME_FUNCTION) || bitset_has(&parser->sections, key) ||
        (kind == NAME_PREDICATE && node_is_list(node->next)))
        return false;
    const size_t bit = (size_t)key * NAME_KINDS + kind;
    if (!bitset_has(parser->reported, bit))
        report_error(parser->log, node->place,
                     "the domain has no '(%s ...)' section, which must declare '%s' and every "
                     "other %s",
                     parser_word(parser, key), parser_word(parser, node->word), KIND_NAMES[kind]);
    bitset_add(parser->reported, bit);
    return true;
}

/* Without the problem, an unknown object that is no evident slip may be one that it declares.
 * Having no type, it fits anywhere. */
static void assume_object(Parser *parser, const Node *node) {
    const Spelling spelling = nearest_name(parser, NAME_OBJECT, node->word, NULL);
    if (spelling_likely(&spelling) || lacks_question_mark(parser, spelling.word))
        return;
    report_doubt(parser->log, node->place,
                 "'%s' is not among the ':constants', so each problem must declare it",
                 spelling.word);
    *meaning(parser, NAME_OBJECT, node->word) = (uint32_t)parser->objects.count;
    VECTOR_PUSH(parser->objects, (ModelObject){.name = keep_word(parser, node->word),
                                               .place = node->place,
                                               .is_constant = true});
    if (parser->objects.count % WORD_BITS == 1) /* the types' sets of objects need another word */
        gather_members(parser);
}

uint32_t look_up(Parser *parser, NameKind kind, const Node *node) {
    if (parser->lacks_problem && kind == NAME_OBJECT && *meaning(parser, kind, node->word) == NO_ID)
        assume_object(parser, node);
    const uint32_t found = *meaning(parser, kind, node->word);
    const size_t bit = (size_t)node->word * NAME_KINDS + kind;
    if (found == NO_ID && !bitset_has(parser->reported, bit) &&
        !report_missing_section(parser, kind, node)) {
        /* A name that is misspelt throughout is one mistake; a stray variable is one each time. */
        if (kind != NAME_VARIABLE)
            bitset_add(parser->reported, bit);
        report_unknown_name(parser, kind, node);
    }
    return found;
}
