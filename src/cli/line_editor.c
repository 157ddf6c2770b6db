#include "cli/line_editor.h"

#include "base/system/file.h"
#include "cli/watchdog.h"
#include "command/command.h"

#include <poll.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { HISTORY_LINES = 1000, INTERRUPT_MILLISECONDS = 100 };
static const char PASTE_START[] = "\033[200~", PASTE_END[] = "\033[201~";

/* Readline's hooks take no context. */
static const Task *current_task;
static bool interrupted;   /* the line that is being read */
static bool in_paste;      /* its start has been read, and its end has not */
static char *history_path; /* NULL where no history is kept */

static void open_history(void) {
    char *folder = state_folder();
    Error error = {0};
    if (folder && folder_make_private(folder, &error)) {
        history_path = path_join(folder, "history");
        history_truncate_file(history_path, HISTORY_LINES);
        read_history(history_path);
    }
    error_clear(&error); /* a prompt without history is still a prompt */
    free(folder);
}

/* Appends at once, so that neither a crash nor a second prompt loses lines. */
static void remember(const char *line) {
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!line[strspn(line, " \t")] || (last && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    if (history_path && append_history(1, history_path) != 0)
        write_history(history_path);
}

/* Readline's own idea of a word cannot span the spaces in an atom. So it is told of no breaks at
 * all, and each match is the whole line up to the cursor. */
static size_t unchanged_length;

static char **complete(const char *line, int start, int end) {
    (void)start;
    rl_attempted_completion_over = 1;
    Completions completions = command_complete(current_task, line);
    const size_t count = completions.words.count;
    char **matches = count ? NEW_ARRAY(char *, count + 2) : NULL;
    if (matches) {
        const char *first = completions.words.items[0];
        const int kept = (int)(unchanged_length = completions.start);
        const int common = (int)completions.common;
        matches[0] = count == 1 || kept + common >= end
                         ? text_format("%.*s%.*s", kept, line, common, first)
                         : mem_strdup(line);
        for (size_t i = 0; count > 1 && i < count; i++)
            matches[i + 1] = text_format("%.*s%s", kept, line, completions.words.items[i]);
        rl_completion_suppress_append = !*first || strchr("/ (", first[strlen(first) - 1]);
    }
    strings_free(&completions.words);
    return matches;
}

static void list_matches(char **matches, int count, int longest) {
    enum { MOST_LISTED = 120 };
    const int listed = count < MOST_LISTED ? count : MOST_LISTED;
    char **words = NEW_ARRAY(char *, (size_t)listed + 2);
    for (int i = 0; i <= listed; i++)
        words[i] = matches[i] + unchanged_length;
    rl_display_match_list(words, listed, longest - (int)unchanged_length);
    if (listed < count)
        fprintf(rl_outstream, "and %d more\n", count - listed);
    free(words);
    rl_forced_update_display();
}

static int note_paste(int key) {
    static char latest[sizeof PASTE_START];
    memmove(latest, latest + 1, sizeof latest - 2);
    latest[sizeof latest - 2] = (char)key;
    if (strcmp(latest, in_paste ? PASTE_END : PASTE_START) == 0)
        in_paste = !in_paste;
    return key;
}

/* Readline 8 reads beyond its buffer if the input fails inside a paste. */
static int end_paste(void) {
    in_paste = false;
    for (const char *key = PASTE_END + 1; *key; key++)
        rl_stuff_char(*key);
    return *PASTE_END;
}

/* After Ctrl-C it fails as a lost terminal does, which makes Readline leave any search, argument or
 * key sequence that it is in, and return. The wait is in slices, for the signal may come just
 * before it or go to another thread. */
static int read_key(FILE *input) {
    struct pollfd key = {fileno(input), POLLIN, 0};
    for (bool ready = false;; ready = poll(&key, 1, INTERRUPT_MILLISECONDS) > 0) {
        rl_check_signals();
        interrupted |= watchdog_take_interrupt();
        if (interrupted && in_paste)
            return end_paste();
        if (interrupted)
            return RL_ISSTATE(RL_STATE_READCMD) ? READERR : EOF;
        if (ready)
            return note_paste(rl_getc(input));
    }
}

/* NULL at the end of input, and if it was interrupted. */
static char *read_once(const char *prompt) {
    interrupted = false;
    char *line = readline(prompt);
    const char *pasting = rl_variable_value("enable-bracketed-paste");
    if (!line && (!pasting || strcmp(pasting, "on") != 0)) /* with it, Readline ends the line */
        rl_crlf();
    /* Ctrl-C can break off an echo, which must not pass for output that nobody reads. */
    clearerr(rl_outstream);
    if (!interrupted)
        return line;
    free(line);
    return NULL;
}

void line_editor_start(void) {
    static char no_breaks[] = "";
    rl_readline_name = "planscope";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_completer_word_break_characters = no_breaks;
    rl_attempted_completion_function = complete;
    rl_completion_display_matches_hook = list_matches;
    rl_variable_bind("show-all-if-ambiguous", "on");
    using_history();
    if (!isatty(STDIN_FILENO))
        return;
    rl_getc_function = read_key;
    open_history();
}

char *line_editor_read(const char *prompt, const Task *task) {
    current_task = task;
    (void)watchdog_take_interrupt();
    char *line;
    do
        line = read_once(prompt);
    while (interrupted);
    if (line)
        remember(line);
    return line;
}

bool line_editor_confirm(const char *question) {
    char *answer = read_once(question);
    const bool yes = answer && (strcasecmp(answer, "y") == 0 || strcasecmp(answer, "yes") == 0);
    free(answer);
    return yes;
}

void line_editor_abandon(void) {
    rl_deprep_terminal();
}
