#include "read/pddl/lexer.h"

#include "base/text/unicode.h"

#include <string.h>
#include <strings.h>

static bool is_boundary(char c) {
    return c == ' ' || c == '\n' || c == '(' || c == ')' || c == ';' || c == '?' || c == '\0';
}

/* A comma in the middle of a word is part of it. */
static bool ends_word(const char *text) {
    return is_boundary(text[text[0] == ',']);
}

static bool starts_action_part(const Syntax *syntax, const char *text) {
    for (uint32_t key = KEY_PARAMETERS; key <= KEY_EFFECT; key++) {
        const size_t length = intern_length(&syntax->words, key);
        if (strncasecmp(text, syntax_word(syntax, key), length) == 0 && ends_word(text + length))
            return true;
    }
    return false;
}

/* A hyphen that is no minus sign, or the en dash, em dash or minus that a word processor made of
 * it. No name starts with one. */
static size_t dash_length(const char *text) {
    if (text[0] == '-')
        return (text[1] >= '0' && text[1] <= '9') || text[1] == '.' ? 0 : 1;
    static const char *const DASHES[] = {"\u2013", "\u2014", "\u2212"};
    for (size_t i = 0; i < COUNT_OF(DASHES) && text[0] == DASHES[i][0]; i++)
        if (strncmp(text, DASHES[i], strlen(DASHES[i])) == 0)
            return strlen(DASHES[i]);
    return 0;
}

/* Where Latin-1 has these, Windows has dashes and quotes, which must not pass for names. */
static bool has_c1_control(const char *text, size_t length) {
    for (size_t at = 0; at < length;) {
        uint32_t character;
        at += unicode_decode(text + at, length - at, &character);
        if (character >= 0x80 && character < 0xA0)
            return true;
    }
    return false;
}

static void read_word(Lexer *lexer, Token *token) {
    Syntax *syntax = lexer->syntax;
    const char *text = lexer->source->text + lexer->offset;
    size_t length = dash_length(text);
    if (length) {
        token->word = KEY_DASH;
        token->place.length = (uint32_t)length;
        if (length > 1)
            report_warning(syntax->log, token->place, "this dash is read as '-'");
        else if (!ends_word(text + 1))
            report_warning(syntax->log, token->place, "other planners want a space after '-'");
        return;
    }
    bool plain = true;
    do {
        plain &= text[length] > ' ' && text[length] <= '~';
        length++;
    } while (
        !ends_word(text + length) &&
        !(text[length] == ':' && (text[0] == ':' || starts_action_part(syntax, text + length))));
    token->place.length = (uint32_t)length;
    lexer->folded.count = 0;
    unicode_append_folded(&lexer->folded, text, length);
    token->word = intern(&syntax->words, lexer->folded.items, lexer->folded.count);
    if (lexer->source->is_latin1 && has_c1_control(text, length))
        report_error(syntax->log, token->place,
                     "this has a byte that is no character of UTF-8 or Latin-1; if the file was "
                     "saved as Windows-1252, convert it: iconv -f CP1252 -t UTF-8 FILE > NEW-FILE");
    else if (!plain)
        report_warning(syntax->log, token->place,
                       "other planners accept only ASCII names; this one is read as '%s'",
                       lexer->folded.items);
}

static const char *skip_blanks(Lexer *lexer) {
    const char *text = lexer->source->text, *at = text + lexer->offset;
    for (;; at = *at == ';' ? line_end(at) : at + 1) {
        lexer->offset = (uint32_t)(at - text);
        if (*at == ',' && ends_word(at))
            report_warning(lexer->syntax->log, (Place){lexer->source, lexer->offset, 1},
                           "other planners want no commas between words");
        else if (*at != ' ' && *at != '\n' && *at != ';')
            return at;
    }
}

Token lexer_next(Lexer *lexer) {
    const char *at = skip_blanks(lexer);
    Token token = {TOKEN_WORD, NO_ID, {lexer->source, lexer->offset, *at != '\0'}};
    if (*at == '\0')
        token.kind = TOKEN_END;
    else if (*at == '(' || *at == ')')
        token.kind = *at == '(' ? TOKEN_OPEN : TOKEN_CLOSE;
    else
        read_word(lexer, &token);
    lexer->offset += token.place.length;
    return token;
}

long lexer_surplus(const Source *source) {
    long surplus = 0;
    for (const char *at = source->text; *at; at = *at == ';' ? line_end(at) : at + 1)
        surplus += (*at == ')') - (*at == '(');
    return surplus;
}

Place lexer_template_tag(const Source *source) {
    static const char *const TAGS[] = {"{{", "{%", "{#", "${", "<%"};
    for (const char *at = source->text; *(at += strcspn(at, ";{$<"));
         at = *at == ';' ? line_end(at) : at + 1)
        for (size_t i = 0; i < COUNT_OF(TAGS); i++)
            if (strncmp(at, TAGS[i], 2) == 0)
                return (Place){source, (uint32_t)(at - source->text), 2};
    return (Place){0};
}
