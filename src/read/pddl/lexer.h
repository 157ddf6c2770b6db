/* Cuts PDDL text into brackets and words, also where the space between two words is missing. */
#pragma once

#include "read/pddl/syntax.h"

typedef enum { TOKEN_END, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_WORD } TokenKind;

typedef struct {
    TokenKind kind;
    uint32_t word; /* NO_ID for any other kind */
    Place place;
} Token;

/* Starts as {.syntax = ..., .source = ...}. */
typedef struct {
    Syntax *syntax;
    const Source *source;
    uint32_t offset;
    Text folded;
} Lexer;

Token lexer_next(Lexer *lexer);
/* How many more closing brackets the text has than opening ones. */
long lexer_surplus(const Source *source);
/* The first tag of Jinja or a like template language outside comments; without a source if none. */
Place lexer_template_tag(const Source *source);

/* The empty place just after another. */
static inline Place place_after(Place place) {
    return (Place){place.source, place.offset + place.length, 0};
}

/* brackets.c: looks from the start of `section` up to `noticed`, the token at which a fault showed.
 * Gives the bracket to remove or, if one is `missing`, the empty place where it belongs. Of equally
 * good repairs the last is taken. */
Place likely_bracket_fault(Syntax *syntax, const Node *section, Place noticed, bool missing);
