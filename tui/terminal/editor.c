/* The user's editor, from $VISUAL or $EDITOR. */

#include "base/text/text.h"
#include "command/render/figures.h"
#include "tui/keys.h"
#include "tui/terminal/signals.h"
#include "tui/terminal/terminal.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

enum { SHELL_NOT_FOUND = 127 };

/* How an editor is told the file, $1, and the line, $2. All others take +LINE FILE. */
static const struct {
    const char *arguments, *programs;
} EDITORS[] = {
    {"--goto \"$1:$2\"", "code code-insiders code-oss codium vscodium cursor windsurf positron "
                         "com.visualstudio.code com.vscodium.codium"},
    {"\"$1:$2\"", "subl sublime sublime_text sublime-text zed zeditor hx helix atom pulsar"},
    {"--line $2 \"$1\"", "kate kwrite mate rmate idea clion pycharm"},
};

// NOLINTNEXTLINE(readability-redundant-declaration): only GNU's headers declare it
extern char **environ;

static const char *chosen_editor(void) {
    const char *visual = getenv("VISUAL"), *editor = getenv("EDITOR");
    return visual && *visual ? visual : editor && *editor ? editor : "vi";
}

/* The program need not be the first word, as in `flatpak run NAME` or a path with spaces. */
static const char *place_arguments(const char *editor) {
    const char *arguments = "+$2 \"$1\"";
    char *words = mem_strdup(editor), *rest = words;
    for (char *word; (word = strsep(&rest, " \t\"'")) && *word != '-';) {
        char *slash = strrchr(word, '/'), *program = slash ? slash + 1 : word;
        char *dot = strrchr(program, '.');
        if (dot && key_is_among(dot, ".exe .cmd .sh"))
            *dot = '\0';
        for (size_t i = 0; i < COUNT_OF(EDITORS); i++)
            if (key_is_among(program, EDITORS[i].programs))
                arguments = EDITORS[i].arguments;
    }
    free(words);
    return arguments;
}

/* False if there is no shell. Ctrl-C and Ctrl-\ are meanwhile meant for the editor. */
static bool run_shell(char *const *arguments, int *status) {
    pid_t child;
    if (posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, environ) != 0)
        return false;
    struct sigaction on_quit;
    sigaction(SIGQUIT, &(struct sigaction){.sa_handler = SIG_IGN}, &on_quit);
    while (waitpid(child, status, 0) < 0 && errno == EINTR)
        if (signals_take_suspension())
            signals_suspend();
    sigaction(SIGQUIT, &on_quit, NULL);
    signals_take_interrupt();
    return true;
}

bool editor_open(const char *path, unsigned line, Error *error) {
    const char *editor = chosen_editor();
    /* The editor's name may hold options, so a shell splits it; the path is only an argument. The
     * trap keeps that shell from dying of a Ctrl-C which the editor survives. */
    char *script =
        text_format("trap : INT QUIT; %s %s", editor, line ? place_arguments(editor) : "\"$1\"");
    char *file = text_format("%s%s", *path == '/' ? "" : "./", path);
    Phrase number = phrase("%u", line);
    int status = 0;
    terminal_lend();
    const bool ran =
        run_shell((char *[]){"sh", "-c", script, "sh", file, number.text, NULL}, &status);
    terminal_take_back();
    free(script);
    free(file);
    if (!ran || (WIFEXITED(status) && WEXITSTATUS(status) == SHELL_NOT_FOUND))
        return FAIL(error, ERROR_SYSTEM, "cannot run the editor '%s'; set EDITOR", editor);
    return status == 0 || FAIL(error, ERROR_SYSTEM, "the editor '%s' failed", editor);
}
