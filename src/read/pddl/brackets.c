/* Guesses where a closing bracket is missing or is one too many: where the repair leaves the fewest
 * lists with a wrong shape, and the fewest lines out of step with their indentation. */
#include "read/pddl/lexer.h"
#include "task/size_limits.h"

enum {
    TAB_STOP = 8,
    SHAPE_PENALTY = 10, /* against 1 for a line's indentation */
    MOST_STEPS = 4000000,
    FEWEST_TRIALS = 8,
};

typedef struct {
    Token token;
    uint32_t column; /* as an editor shows it */
    bool starts_line;
} IndentedToken;

typedef VECTOR(IndentedToken) IndentedTokens;

static IndentedTokens read_items(Syntax *syntax, Place first, Place last) {
    const Source *source = first.source;
    Lexer lexer = {.syntax = syntax, .source = source, .offset = first.offset};
    IndentedTokens items = {0};
    uint32_t at = source->line_starts.items[place_line(first) - 1], column = 0;
    do {
        IndentedToken item = {.token = lexer_next(&lexer)};
        for (; at < item.token.place.offset; at++) {
            const bool tab = source->text[at] == ' ' &&
                             ids_find(source->tabs.items, source->tabs.count, at) != SIZE_MAX;
            item.starts_line |= source->text[at] == '\n';
            column =
                source->text[at] == '\n' ? 0 : column + (tab ? TAB_STOP - column % TAB_STOP : 1);
        }
        item.column = column;
        VECTOR_PUSH(items, item);
    } while (VECTOR_LAST(items).token.place.offset < last.offset);
    text_free(&lexer.folded);
    return items;
}

typedef struct {
    uint32_t head, parts; /* the head is no part */
    uint32_t column, part_column;
    Token previous;
} OpenList;

typedef struct {
    size_t penalty;
    size_t first_misshapen; /* an item, or the last one */
    size_t depth;
    OpenList lists[LIMIT_NESTING + 2];
} RepairTrial;

/* NO_ID for any number. */
static uint32_t parts_wanted(uint32_t head) {
    if (head == KEY_NOT || head == KEY_GOAL || (head >= KEY_ALWAYS && head <= KEY_AT_MOST_ONCE))
        return 1;
    return (head >= KEY_IMPLY && head <= KEY_DIVIDE) || head == KEY_SOMETIME_BEFORE ||
                   head == KEY_SOMETIME_AFTER
               ? 2
               : NO_ID;
}

static bool is_misplaced(const OpenList *list, Token part) {
    const bool nested = part.kind == TOKEN_OPEN;
    if (list->parts > parts_wanted(list->head))
        return true;
    if (word_is_action(list->head))
        return nested && list->previous.kind == TOKEN_OPEN;
    if (list->head >= KEY_AND && list->head <= KEY_WHEN)
        return !nested;
    if (list->head == NO_ID || (list->head >= KEY_AND && list->head < KEYWORD_COUNT))
        return false;
    /* An atom, a list of variables, a difference, or something like `(at start ...)`. */
    const uint32_t previous = list->previous.word;
    return nested && previous != KEY_DASH && list->head != KEY_DASH &&
           (previous < KEY_START || previous > KEY_ALL || list->parts != 2);
}

/* Parts line up with each other, and lie to the right of their list's bracket. */
static size_t indentation_penalty(OpenList *list, const IndentedToken *item) {
    const bool astray = item->starts_line && list->parts > 1 && item->column != list->part_column;
    if (item->starts_line || list->parts == 1)
        list->part_column = item->column;
    return (size_t)astray + (item->starts_line && item->column <= list->column);
}

/* Each tells whether it shows a list to be misshapen. */
static bool take_closing(RepairTrial *trial) {
    if (!trial->depth)
        return false;
    const OpenList *list = &trial->lists[--trial->depth];
    return parts_wanted(list->head) != NO_ID && list->parts < parts_wanted(list->head);
}

static bool take_part(RepairTrial *trial, const IndentedToken *item) {
    OpenList *list = trial->depth ? &trial->lists[trial->depth - 1] : NULL;
    bool misshapen = !list && trial->lists[0].previous.kind != TOKEN_END;
    if (list && list->previous.kind == TOKEN_END) {
        list->head = item->token.word;
    } else if (list) {
        list->parts++;
        misshapen = is_misplaced(list, item->token);
        trial->penalty += indentation_penalty(list, item);
    }
    if (list)
        list->previous = item->token;
    if (item->token.kind == TOKEN_OPEN && trial->depth < COUNT_OF(trial->lists))
        trial->lists[trial->depth++] = (OpenList){.head = NO_ID, .column = item->column};
    return misshapen;
}

/* Reads the items with a bracket put before the `repaired` one, or with that one left out. */
static void run_trial(RepairTrial *trial, const IndentedTokens *items, size_t repaired,
                      bool missing) {
    trial->penalty = trial->depth = 0;
    trial->first_misshapen = items->count - 1;
    trial->lists[0] = (OpenList){0};
    for (size_t i = 0; i < items->count; i++) {
        const Token token = items->items[i].token;
        size_t misshapen = i == repaired && missing && take_closing(trial);
        if (token.kind == TOKEN_CLOSE)
            misshapen += (i != repaired || missing) && take_closing(trial);
        else if (token.kind != TOKEN_END && (trial->depth || i + 1 < items->count))
            misshapen += take_part(trial, &items->items[i]);
        trial->penalty += misshapen * SHAPE_PENALTY;
        if (misshapen && i < trial->first_misshapen)
            trial->first_misshapen = i;
    }
}

static bool can_repair(const IndentedTokens *items, size_t i, bool missing) {
    const TokenKind kind = items->items[i].token.kind;
    return missing ? kind != TOKEN_CLOSE && items->items[i - 1].token.kind != TOKEN_OPEN
                   : kind == TOKEN_CLOSE;
}

Place likely_bracket_fault(Syntax *syntax, const Node *section, Place noticed, bool missing) {
    if (!section || diagnostics_full(syntax->log) || !diagnostics_going(syntax->log))
        return noticed;
    IndentedTokens items = read_items(syntax, section->place, noticed);
    RepairTrial *trial = NEW(RepairTrial);
    run_trial(trial, &items, SIZE_MAX, missing);
    /* In a very long section, only the repairs just before the first sign of trouble are tried. */
    size_t trials = FEWEST_TRIALS + MOST_STEPS / items.count, least = SIZE_MAX;
    Place likely = noticed;
    for (size_t i = trials < items.count ? trial->first_misshapen : items.count - 1; i && trials;
         i--) {
        if (!can_repair(&items, i, missing))
            continue;
        trials--;
        run_trial(trial, &items, i, missing);
        if (trial->penalty < least) {
            least = trial->penalty;
            likely =
                missing ? place_after(items.items[i - 1].token.place) : items.items[i].token.place;
        }
    }
    free(trial);
    free(items.items);
    return likely;
}
