/* Text for people. Whatever is written to a page is made safe for terminals. */
#pragma once

#include "command/command.h"

struct Page {
    Text *out;
    Style style; /* its width is never 0 */
};

typedef enum { TONE_PLAIN, TONE_STRONG, TONE_FAINT, TONE_GOOD, TONE_BAD } Tone;

/* Adds to the current line. */
PRINTF_LIKE(3) void page_write(Page *page, Tone tone, const char *format, ...);
/* Adds to the current line and ends it. */
PRINTF_LIKE(2) void page_line(Page *page, const char *format, ...);
void page_end_line(Page *page);
/* Lines wrapped to the page's width. An atom in parentheses is not broken. */
PRINTF_LIKE(3) void page_paragraph(Page *page, unsigned indent, const char *format, ...);
/* An array of strings, one to a line: indented, or numbered from 1. */
void page_list(Page *page, const json_t *strings);
void page_numbered(Page *page, const json_t *strings);
/* The `entries` of a result, as `route` shows them. */
void page_route(Page *page, const json_t *result);

/* Aligned columns. Starts as {.columns = "lr"}: a letter for each, l or r for its alignment. */
typedef struct {
    const char *columns;
    bool headed; /* the first row holds headings */
    VECTOR(char *) cells;
} Table;

/* Cells fill the rows from left to right. */
PRINTF_LIKE(2) void table_cell(Table *table, const char *format, ...);
/* Also frees the table. */
void page_table(Page *page, Table *table);

/* "" for 1, and otherwise "s". */
const char *plural(size_t count);

/* A key of a result: "" or 0 where it is missing. */
const char *string_at(const json_t *object, const char *key);
size_t number_at(const json_t *object, const char *key);
bool true_at(const json_t *object, const char *key);
