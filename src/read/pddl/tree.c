/* Definitions, sections and the parts of an action each belong at one depth, so
 * meeting one at another depth shows a bracket fault close to where it was made. */
#include "read/pddl/tree.h"

#include "read/pddl/lexer.h"
#include "task/size_limits.h"

enum { DEPTH_FILE, DEPTH_DEFINITION, DEPTH_SECTION };

typedef struct {
    Node *list, *last;
} TreeLevel;

typedef struct {
    Syntax *syntax;
    Lexer lexer;
    Token token, following;
    Place end_of_previous;
    long surplus; /* of closing brackets in the rest of the file, over those that are needed */
    size_t depth;
    TreeLevel levels[LIMIT_NESTING + 1]; /* the first stands for the file */
} SyntaxBuilder;

static Node *append(SyntaxBuilder *tree, uint32_t word) {
    Node *node = ARENA_NEW(&tree->syntax->arena, Node, 1);
    node->word = word;
    node->place = tree->token.place;
    TreeLevel *level = &tree->levels[tree->depth];
    *(level->last ? &level->last->next : &level->list->first) = node;
    return level->last = node;
}

static void close_list(SyntaxBuilder *tree, Place end) {
    Node *list = tree->levels[tree->depth--].list;
    list->place.length = end.offset - list->place.offset;
}

/* The section that is open, or else the one that ended last; NULL if there is none. */
static Node *current_section(const SyntaxBuilder *tree) {
    if (tree->depth >= DEPTH_SECTION)
        return tree->levels[DEPTH_SECTION].list;
    const Node *definition = tree->levels[DEPTH_FILE].last;
    /* Its level is still as it was left. */
    Node *last = node_is_list(definition) ? tree->levels[DEPTH_DEFINITION].last : NULL;
    return node_is_list(last) ? last : NULL;
}

static void mark_damaged(SyntaxBuilder *tree) {
    if (current_section(tree))
        current_section(tree)->damaged = true;
}

static Place locate_fault(SyntaxBuilder *tree, bool missing) {
    mark_damaged(tree);
    return likely_bracket_fault(tree->syntax, current_section(tree), tree->token.place, missing);
}

static const char *title(const SyntaxBuilder *tree, const Node *list) {
    return node_head(list) == NO_ID ? "" : syntax_word(tree->syntax, node_head(list));
}

/* The token belongs at `depth`, so all deeper lists should have ended. */
static void close_missing(SyntaxBuilder *tree, size_t depth) {
    if (tree->depth <= depth)
        return;
    const size_t missing = tree->depth - depth;
    const Node *outer = tree->levels[depth + 1].list;
    const Place likely = locate_fault(tree, true);
    while (tree->depth > depth)
        close_list(tree, tree->end_of_previous);
    tree->surplus += (long)missing;

    Diagnostics *log = tree->syntax->log;
    if (missing == 1)
        report_error(log, likely, "a closing bracket ')' is missing, most likely here");
    else
        report_error(log, likely,
                     "%zu closing brackets ')' are missing, the first most likely here", missing);
    if (tree->token.kind == TOKEN_END)
        report_note(log, outer->place, "the file ends while this '(%s' is still open",
                    title(tree, outer));
    else
        report_note(log, tree->token.place, "this begins while the '(%s' of line %u is still open",
                    title(tree, outer), place_line(outer->place));
}

/* Whether the token cannot stand where it does, but could inside the list that has just ended. */
static bool continues_last_list(const SyntaxBuilder *tree) {
    const TreeLevel *level = &tree->levels[tree->depth];
    const uint32_t opened = tree->token.kind == TOKEN_OPEN ? tree->following.word : NO_ID;
    if (tree->surplus <= 0 || !node_is_list(level->last) || opened == KEY_DEFINE)
        return false;
    if (tree->depth == DEPTH_FILE)
        return node_head(level->last) == KEY_DEFINE;
    if (tree->depth == DEPTH_DEFINITION)
        return word_is_section(node_head(level->last)) && !word_is_section(opened);
    const uint32_t section = node_head(level->list);
    return tree->depth == DEPTH_SECTION && tree->token.kind == TOKEN_OPEN &&
           (word_is_action(section) || section == KEY_GOAL) && !word_is_section(opened);
}

static void report_surplus(SyntaxBuilder *tree) {
    report_error(tree->syntax->log, locate_fault(tree, false),
                 "there is one closing bracket ')' too many, most likely this one");
    tree->surplus--;
}

/* The level of the list that ended last is still as it was left. */
static void reopen_last_list(SyntaxBuilder *tree) {
    report_surplus(tree);
    const Node *list = tree->levels[++tree->depth].list;
    report_note(tree->syntax->log, tree->token.place, "this is left outside the '(%s' of line %u",
                title(tree, list), place_line(list->place));
}

static bool in_action(const SyntaxBuilder *tree) {
    return tree->depth >= DEPTH_SECTION &&
           word_is_action(node_head(tree->levels[DEPTH_SECTION].list));
}

/* Whether the token is a word that can only be the head of a list. */
static bool lacks_opening(const SyntaxBuilder *tree) {
    const TreeLevel *level = &tree->levels[tree->depth];
    const uint32_t word = tree->token.word, head = node_head(level->list);
    if (tree->surplus <= 0 || word == NO_ID || word_is_action_part(word))
        return false;
    if (tree->depth == DEPTH_FILE || !level->last)
        return tree->depth == DEPTH_FILE && word == KEY_DEFINE;
    return word_is_section(word) || word_is_action_part(level->last->word) || head == KEY_DEFINE ||
           (head >= KEY_AND && head <= KEY_WHEN) || head == KEY_PREDICATES || head == KEY_DERIVED ||
           head == KEY_INIT || head == KEY_GOAL;
}

static void open_list(SyntaxBuilder *tree) {
    Node *list = append(tree, NO_ID);
    if (tree->depth == LIMIT_NESTING)
        report_limit(tree->syntax->log, list->place,
                     "brackets are nested deeper than the limit of %d", LIMIT_NESTING);
    else
        tree->levels[++tree->depth] = (TreeLevel){list, NULL};
}

static void open_missing(SyntaxBuilder *tree) {
    report_error(tree->syntax->log, tree->token.place,
                 "an opening bracket '(' is missing, most likely here");
    open_list(tree);
    tree->surplus--;
    mark_damaged(tree);
}

static void mend_depth(SyntaxBuilder *tree) {
    const uint32_t opened = tree->token.kind == TOKEN_OPEN ? tree->following.word : NO_ID;
    if (word_is_section(opened))
        close_missing(tree, DEPTH_DEFINITION);
    else if (word_is_action_part(tree->token.word) && in_action(tree))
        close_missing(tree, DEPTH_SECTION);
    else if (opened == KEY_DEFINE && tree->surplus < 0)
        close_missing(tree, DEPTH_FILE);
    while (!lacks_opening(tree) && continues_last_list(tree))
        reopen_last_list(tree);
    if (lacks_opening(tree))
        open_missing(tree);
}

static void take_token(SyntaxBuilder *tree) {
    if (tree->token.kind == TOKEN_CLOSE) {
        if (tree->depth > DEPTH_FILE)
            close_list(tree, place_after(tree->token.place));
        else
            report_surplus(tree);
        return;
    }
    mend_depth(tree);
    if (tree->token.kind == TOKEN_OPEN)
        open_list(tree);
    else
        append(tree, tree->token.word);
}

static void collect_definitions(Syntax *syntax, const Source *source, Node *first) {
    const size_t before = syntax->definitions.count;
    for (Node *node = first; node; node = node->next)
        if (node_head(node) == KEY_DEFINE)
            VECTOR_PUSH(syntax->definitions, node);
    if (syntax->definitions.count == before) {
        report_error(syntax->log, first ? first->place : (Place){source, 0, 0},
                     "%s; expected '(define (domain ...' or '(define (problem ...'",
                     first ? "this is neither PDDL nor a .sas file" : "the file is empty");
        return;
    }
    for (const Node *node = first; node; node = node->next) {
        const uint32_t head = node_head(node);
        if (head == KEY_DEFINE || head == KEY_IN_PACKAGE)
            continue;
        /* Prose around the definitions is harmless; a piece of the model is not. */
        if (node_is_list(node) && (word_is_section(head) || !node_is_word(first)))
            report_error(syntax->log, node->place, "this stands outside '(define ...)'");
        else
            report_warning(syntax->log, node->place, "text outside '(define ...)' is ignored");
    }
}

void syntax_read(Syntax *syntax, const Source *source) {
    const Place tag = lexer_template_tag(source);
    if (tag.source) {
        report_error(syntax->log, tag,
                     "this file is a template, for Jinja or its like, and not yet PDDL; render it "
                     "first, and open the result");
        return;
    }
    Node file = {.word = NO_ID};
    SyntaxBuilder tree = {.syntax = syntax,
                          .lexer = {.syntax = syntax, .source = source},
                          .surplus = lexer_surplus(source),
                          .levels = {{&file, NULL}}};
    tree.following = lexer_next(&tree.lexer);
    while (diagnostics_going(syntax->log)) {
        tree.end_of_previous = place_after(tree.token.place);
        tree.token = tree.following;
        ticks_add(70);
        if (tree.token.kind == TOKEN_END) {
            close_missing(&tree, DEPTH_FILE);
            collect_definitions(syntax, source, file.first);
            break;
        }
        tree.following = lexer_next(&tree.lexer);
        take_token(&tree);
    }
    text_free(&tree.lexer.folded);
}
