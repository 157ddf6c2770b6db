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
