#include "tui/terminal/editor.h"

#include "base/text/strings.h"
#include "base/text/text.h"
#include "tui/keys.h"
#include "tui/terminal/signals.h"
#include "tui/terminal/terminal.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>

enum { SHELL_NOT_FOUND = 127 };

/* How an editor is told the line: +8 FILE, FILE:8, --goto FILE:8, or --line 8 FILE. */
typedef enum { LINE_AFTER_PLUS, LINE_AFTER_COLON, LINE_BY_GOTO, LINE_BY_OPTION } LineSyntax;

static const struct {
    LineSyntax syntax;
    const char *programs;
} EDITORS[] = {
    {LINE_BY_GOTO, "code code-insiders code-oss codium vscodium cursor windsurf positron "
                   "com.visualstudio.code com.vscodium.codium"},
    {LINE_AFTER_COLON, "subl sublime sublime_text sublime-text zed zeditor hx helix atom pulsar"},
    {LINE_BY_OPTION, "kate kwrite mate rmate idea clion pycharm"},
};

// NOLINTNEXTLINE(readability-redundant-declaration): only GNU's headers declare it
extern char **environ;

static const char *chosen_editor(void) {
    static const char *const variables[] = {"VISUAL", "EDITOR"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *editor = getenv(variables[i]);
        if (editor && *editor)
            return editor;
    }
    return "vi";
}

/* The program need not be the first word, as in `flatpak run NAME` or a path with spaces. */
static LineSyntax line_syntax(const char *editor) {
    LineSyntax syntax = LINE_AFTER_PLUS;
    char *words = mem_strdup(editor), *rest = words;
    for (char *word; (word = strsep(&rest, " \t\"'")) && *word != '-';) {
        char *slash = strrchr(word, '/'), *program = slash ? slash + 1 : word;
        char *dot = strrchr(program, '.');
        if (dot && key_is_among(dot, ".exe .cmd .sh"))
            *dot = '\0';
        for (size_t i = 0; i < COUNT_OF(EDITORS); i++)
            if (key_is_among(program, EDITORS[i].programs))
                syntax = EDITORS[i].syntax;
    }
    free(words);
    return syntax;
}

static void add_place(const char *editor, const char *path, unsigned line, Strings *arguments) {
    const LineSyntax syntax = line_syntax(editor);
    Text file = {0};
    text_printf(&file, "%s%s", *path == '/' ? "" : "./", path);
    if (line && (syntax == LINE_BY_GOTO || syntax == LINE_BY_OPTION))
        VECTOR_PUSH(*arguments, mem_strdup(syntax == LINE_BY_GOTO ? "--goto" : "--line"));
    if (line && (syntax == LINE_BY_GOTO || syntax == LINE_AFTER_COLON))
        text_printf(&file, ":%u", line);
    else if (line)
        VECTOR_PUSH(*arguments, text_format("%s%u", syntax == LINE_AFTER_PLUS ? "+" : "", line));
    VECTOR_PUSH(*arguments, text_take(&file));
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
    Strings arguments = {0};
    VECTOR_PUSH(arguments, mem_strdup("sh"));
    VECTOR_PUSH(arguments, mem_strdup("-c"));
    VECTOR_PUSH(arguments, text_format("trap : INT QUIT; %s \"$@\"", editor));
    VECTOR_PUSH(arguments, mem_strdup("sh"));
    add_place(editor, path, line, &arguments);
    VECTOR_PUSH(arguments, NULL);
    int status = 0;
    terminal_lend();
    const bool ran = run_shell(arguments.items, &status);
    terminal_take_back();
    strings_free(&arguments);
    if (!ran || (WIFEXITED(status) && WEXITSTATUS(status) == SHELL_NOT_FOUND))
        return FAIL(error, ERROR_SYSTEM, "cannot run the editor '%s'; set EDITOR", editor);
    return status == 0 || FAIL(error, ERROR_SYSTEM, "the editor '%s' failed", editor);
}
