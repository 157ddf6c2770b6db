/* Text for people. Whatever is written to a page is made safe for terminals. */
#pragma once

#include "command/command.h"
#include "command/render/figures.h"

#include <limits.h>

struct Page {
    Text *out;
    Style style; /* its width is never 0 */
};

enum { DEFAULT_WIDTH = 80 };
/* A width for text that whoever shows it will wrap. */
#define UNWRAPPED UINT_MAX

/* For text that goes into an error's message. */
Page page_for_message(const Request *request, Text *out);

/* Adds to the current line. */
PRINTF_LIKE(3) void page_write(Page *page, Tone tone, const char *format, ...);
/* Each adds to the current line and ends it; the first in TONE_STRONG. */
void page_heading(Page *page, const char *text);
PRINTF_LIKE(2) void page_line(Page *page, const char *format, ...);
void page_end_line(Page *page);
/* Lines wrapped to the page's width. An atom in parentheses is not broken. */
PRINTF_LIKE(3) void page_paragraph(Page *page, unsigned indent, const char *format, ...);
/* The same, going on from a current line that already takes `indent` columns. */
void page_hanging(Page *page, unsigned indent, const char *text);
/* A name and what it does, side by side where the name fits its columns. */
void page_pair(Page *page, const char *name, unsigned columns, const char *text);
/* Lines as they are, indented. */
void page_lines(Page *page, unsigned indent, const char *lines);
/* An array of strings, indented, one to a line. */
void page_list(Page *page, const json_t *strings);
/* Strings run together and wrapped, after a label. Nothing if there are none. */
void page_run(Page *page, const char *label, const json_t *strings);
/* A heading with its length and any cost, and its numbered steps. */
void page_plan(Page *page, const char *title, const json_t *plan, const char *cost);
/* The `schedule` of an object, as the lines of a plan file. */
void page_schedule_lines(Page *page, int indent, const json_t *object);
/* The same for the plan at a key of a result, but as its schedule where actions may overlap. */
void page_found_plan(Page *page, const char *title, const json_t *result, const char *key,
                     const char *cost);
/* Says that the route and the horizon leave no plan, and where to ask why. */
void page_no_plan(Page *page);
/* The `entries` and `set_aside` of a result, as `route` shows them. */
void page_route(Page *page, const json_t *result);

/* Aligned columns. Starts as {.columns = "lr"}: a letter for each, l or r for its alignment. */
typedef struct {
    const char *columns;
    bool headed; /* the first row holds headings */
    VECTOR(char *) cells;
} Table;

/* Makes the first row of headings, which are separated by `|`. */
void table_headings(Table *table, const char *headings);
/* Cells fill the rows from left to right. */
PRINTF_LIKE(2) void table_cell(Table *table, const char *format, ...);
/* Also frees the table. */
void page_table(Page *page, Table *table);

Phrase bar_phrase(const Page *page, double share, unsigned columns);
/* What the atoms of a result are, by its `kind` and `timed`: "operator", "timed fact". */
Phrase kind_phrase(const json_t *result);

/* A key of a result: "" or 0 where it is missing. */
const char *string_at(const json_t *object, const char *key);
size_t number_at(const json_t *object, const char *key);
double real_at(const json_t *object, const char *key);
bool true_at(const json_t *object, const char *key);
/* NULL where it is missing, which Jansson takes for an empty array. */
const json_t *array_at(const json_t *object, const char *key);
size_t length_at(const json_t *object, const char *key);
/* "" past the array's end. */
const char *string_in(const json_t *array, size_t index);
/* An array of strings on one line, which the caller frees. */
char *joined_strings(const json_t *strings, const char *separator);
