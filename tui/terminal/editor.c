#include "tui/terminal/editor.h"

#include "base/text/text.h"
#include "tui/terminal/signals.h"
#include "tui/terminal/terminal.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>

enum { SHELL_NOT_FOUND = 127 };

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

bool editor_open(const char *path, unsigned line, Error *error) {
    /* The editor's name may hold options, so a shell splits it; the path is only an argument. */
    char *script = text_format("%s \"$@\"", chosen_editor());
    char *place = text_format("+%u", line);
    char *file = text_format("%s%s", *path == '/' ? "" : "./", path);
    char *arguments[] = {"sh", "-c", script, "sh", line ? place : file, line ? file : NULL, NULL};
    terminal_lend();
    pid_t child;
    int status = 0;
    const int failure = posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, environ);
    while (!failure && waitpid(child, &status, 0) < 0 && errno == EINTR)
        if (signals_take_suspension())
            signals_suspend();
    signals_take_interrupt();
    terminal_take_back();
    free(script);
    free(place);
    free(file);
    if (failure || (WIFEXITED(status) && WEXITSTATUS(status) == SHELL_NOT_FOUND))
        return FAIL(error, ERROR_SYSTEM, "cannot run the editor '%s'; set EDITOR", chosen_editor());
    return status == 0 || FAIL(error, ERROR_SYSTEM,
                               "the editor '%s' failed, so nothing was reloaded", chosen_editor());
}
