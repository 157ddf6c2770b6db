/* Typed lists, and the scopes of variables. */
#include "read/pddl/parser.h"

#include <string.h>

const char *keep_word(Parser *parser, uint32_t word) {
    return arena_strdup(&parser->model->arena, parser_word(parser, word));
}

bool word_is_variable(const Parser *parser, uint32_t word) {
    return word != NO_ID && parser_word(parser, word)[0] == '?';
}

void report_expected(Parser *parser, const char *what, const Node *node, const Node *parent) {
    if (!node) {
        const Place end = {parent->place.source, parent->place.offset + parent->place.length - 1,
                           1};
        report_error(parser->log, end, "expected %s before this ')'", what);
    } else if (node_is_list(node)) {
        report_error(parser->log, node->place, "expected %s, not this list", what);
    } else {
        report_error(parser->log, node->place, "expected %s, not '%s'", what,
                     parser_word(parser, node->word));
    }
}

void report_unknown_keyword(Parser *parser, const char *what, const Node *node, uint32_t first,
                            uint32_t last) {
    Spelling spelling = {.word = parser_word(parser, node->word)};
    for (uint32_t key = first; key <= last; key++)
        spelling_offer(&spelling, parser_word(parser, key));
    report_unknown(parser->log, node->place, what, &spelling);
}

static bool is_type(const Parser *parser, uint32_t word) {
    return word != NO_ID && *meaning(parser, NAME_TYPE, word) != NO_ID;
}

/* For `name- type`, the name without its dash; otherwise NO_ID. A name may also really end in a
 * dash, so an object's must occur somewhere without it. */
static uint32_t without_final_dash(const Parser *parser, const Node *node, bool variables) {
    const char *text = parser_word(parser, node->word);
    const size_t length = intern_length(&parser->syntax->words, node->word);
    if (text[length - 1] != '-' || !node->next ||
        (!is_type(parser, node->next->word) && node_head(node->next) != KEY_EITHER))
        return NO_ID;
    const uint32_t word = intern_find(&parser->syntax->words, text, length - 1);
    return word == NO_ID && variables ? node->word : word;
}

/* Gives the type to the names that have none yet. */
static void give_type(Parser *parser, TypedNames *names, const Node *type) {
    use_feature(parser, FEATURE_TYPING, type->place);
    for (size_t i = names->count; i > 0 && !names->items[i - 1].type; i--)
        names->items[i - 1].type = type;
}

static bool is_name(const Parser *parser, const Node *node, bool variable) {
    if (!node_is_word(node) || node->word == KEY_DASH)
        return false;
    const char *text = parser_word(parser, node->word);
    return variable ? text[0] == '?' && text[1] : text[0] != '?' && text[0] != ':';
}

TypedNames parse_typed_names(Parser *parser, const Node *first, bool variables) {
    TypedNames names = {0};
    for (const Node *node = first; node; node = node->next) {
        if (node->word == KEY_DASH) {
            if (is_name(parser, node->next, false) || node_head(node->next) == KEY_EITHER) {
                node = node->next;
                give_type(parser, &names, node);
            } else {
                report_error(parser->log, node->place, "expected a type after '-'");
            }
            continue;
        }
        if (!is_name(parser, node, variables)) {
            report_expected(parser, variables ? "a variable such as '?x'" : "a name", node, NULL);
            continue;
        }
        const uint32_t undashed = without_final_dash(parser, node, variables);
        VECTOR_PUSH(names,
                    (TypedName){undashed == NO_ID ? node->word : undashed, node->place, NULL});
        if (undashed != NO_ID) {
            report_warning(parser->log, node->place, "read as if there were a space before '-'");
            node = node->next;
            give_type(parser, &names, node);
        }
    }
    return names;
}

/* `?x-place` is a legal name. It means `?x - place` where only `?x` is used, and is not declared.
 * Returns that type, or NO_ID. */
static uint32_t split_off_type(Parser *parser, TypedName *name, const Node *list,
                               const Node *user) {
    const Interner *words = &parser->syntax->words;
    const char *text = parser_word(parser, name->word);
    for (const char *dash = strchr(text, '-'); dash; dash = strchr(dash + 1, '-')) {
        const uint32_t type = intern_find_string(words, dash + 1);
        const uint32_t word = intern_find(words, text, (size_t)(dash - text));
        if (is_type(parser, type) && word != NO_ID &&
            *meaning(parser, NAME_VARIABLE, word) == NO_ID && !node_mentions(list, word) &&
            node_mentions(user, word) && node_mentions(user, name->word) == 1) {
            report_warning(parser->log, name->place, "read as '%s - %s'", parser_word(parser, word),
                           dash + 1);
            name->word = word;
            return *meaning(parser, NAME_TYPE, type);
        }
    }
    return NO_ID;
}

static void declare_variable(Parser *parser, const TypedName *name, uint32_t type, size_t first) {
    uint32_t *index = meaning(parser, NAME_VARIABLE, name->word);
    if (*index != NO_ID && *index >= first)
        report_error(parser->log, name->place, "the variable '%s' is declared twice in this list",
                     parser_word(parser, name->word));
    VECTOR_PUSH(parser->visible, (VisibleVariable){name->word, *index});
    *index = (uint32_t)parser->scope.count;
    VECTOR_PUSH(parser->scope, (Variable){keep_word(parser, name->word), name->place, type});
}

IdList declare_variables(Parser *parser, const Node *list, const Node *user) {
    if (!node_is_list(list)) {
        report_expected(parser, "a list of variables such as '(?x - type)'", list, user);
        return (IdList){0};
    }
    TypedNames names = parse_typed_names(parser, list->first, true);
    if (parser->visible.count + names.count > LIMIT_VARIABLES) {
        report_limit(parser->log, list->place, "more variables are in force than the limit of %d",
                     LIMIT_VARIABLES);
        names.count = 0;
    }
    /* Backwards, since a type that is split off also goes to the names before it. */
    uint32_t *indices = ARENA_NEW(&parser->model->arena, uint32_t, names.count);
    for (size_t i = names.count; i-- > 0;) {
        TypedName *name = &names.items[i];
        const uint32_t split = split_off_type(parser, name, list, user);
        const bool shared = i + 1 < names.count && name[1].type == name->type;
        indices[i] = split != NO_ID ? split
                     : shared       ? indices[i + 1]
                                    : parse_type(parser, name->type);
    }
    const size_t first = parser->scope.count;
    for (size_t i = 0; i < names.count; i++) {
        declare_variable(parser, &names.items[i], indices[i], first);
        indices[i] = (uint32_t)(first + i);
    }
    free(names.items);
    return (IdList){indices, (uint32_t)names.count};
}

void hide_variables(Parser *parser, size_t count) {
    while (parser->visible.count > count) {
        const VisibleVariable variable = VECTOR_POP(parser->visible);
        *meaning(parser, NAME_VARIABLE, variable.word) = variable.hidden;
    }
}

Scope take_scope(Parser *parser, uint32_t parameter_count) {
    const Scope scope = {ARENA_KEEP(&parser->model->arena, parser->scope),
                         (uint32_t)parser->scope.count, parameter_count};
    hide_variables(parser, 0);
    parser->scope.count = 0;
    return scope;
}
