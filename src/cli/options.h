/* The command line. Every option is declared once, in a table from which parsing, --help and the
 * shells' completion all come. */
#pragma once

#include "read/bundled.h"
#include "read/task_files.h"
#include "space/settings.h"

/* The argument of a -c or a -f. */
typedef struct {
    bool is_file;
    const char *text;
} ScriptOption;

/* Strings are borrowed from the arguments. */
typedef struct {
    void (*print)(FILE *out); /* NULL, or all that is to be done, as for --help */
    Settings settings;        /* without a first path if no task was named */
    Example example; /* without a name if none was; the paths of `settings` point into it */
    Paths paths;
    bool several;             /* the paths name several problems; see many.h */
    FoundTasks tasks;         /* those, once they have been looked for */
    const char *problem_file; /* NULL, or the one of them that this process is for */
    const char *resume_path;
    const char *plan_file;
    VECTOR(ScriptOption) scripts;
    const char *lesson;         /* "" for the first one; NULL without --tutorial */
    const char *checked_lesson; /* NULL without --check-lesson */
    const char *partial_line;   /* NULL without --complete */
    enum { COLOUR_AUTO, COLOUR_ALWAYS, COLOUR_NEVER } colour;
    bool repl, json, keep_going, quiet;
    double time_limit;   /* 0 for none */
    size_t memory_limit; /* never 0 */
} Options;

typedef struct {
    const char *group; /* set on the first option under each heading */
    const char *name;
    const char *value; /* "FILE", or "a|b" for a choice; NULL if it takes none */
    const char *help;
    /* It does one of three things: calls `apply`, chooses `print`, or sets the member of Options at
     * that offset, which is a string if it takes a value and otherwise a bool. */
    bool (*apply)(Options *options, const char *value, Error *error);
    void (*print)(FILE *out);
    size_t member;
    char letter; /* 0 if it has no short form */
    bool value_optional;
} Option;

/* In the order of --help; NULL past the last. */
const Option *option_at(size_t index);
/* Appends "-H, --horizon=H". */
void option_write(const Option *option, Text *out);

/* Reads on past a mistake, so that --json is known when the first mistake is reported. The options
 * are to be freed either way. */
MUST_CHECK bool options_parse(int count, char **arguments, Options *options, Error *error);
void options_free(Options *options);

static inline bool options_name_task(const Options *options) {
    return options->settings.first_path || options->resume_path;
}

/* Whether they say what is to be done, so that no commands are awaited. */
static inline bool options_give_work(const Options *options) {
    return options->scripts.count || options->plan_file;
}

/* ---- What the program says about itself (usage.c) ---- */

void usage_print_help(FILE *out);
void usage_print_version(FILE *out);
void usage_print_examples(FILE *out);

/* `words` is the word before the cursor's, a space, and the word so far. Each candidate is printed
 * as "WORD<tab>DESCRIPTION" on a line. The one line "<files>" leaves the choice to the shell. */
void usage_print_completions(const char *words, FILE *out);
