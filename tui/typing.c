#include "tui/typing.h"

#include "base/file.h"
#include "base/unicode.h"
#include "command/call.h"

#include <sys/stat.h>

static void write_file(Navigator *navigator, const char *path) {
    Error error = {0};
    if (navigator->prompt.kind == PROMPT_SAVE)
        navigator_order(navigator, command_on_file("save", path), "Saved the route to %s", path);
    else if (file_write(path, navigator->plan_text, &error))
        navigator_say(navigator, INK_GOOD, "Wrote the plan to %s", path);
    else
        navigator_say(navigator, INK_BAD, "%s", error.message);
    error_clear(&error);
    terminal_forget(); /* the file may have been the terminal itself */
}

static void submit(Navigator *navigator) {
    Prompt *prompt = &navigator->prompt;
    const char *line = text_string(&prompt->line);
    if (*line && prompt->kind == PROMPT_COMMAND) {
        VECTOR_PUSH(prompt->history, mem_strdup(line));
        pager_close(&navigator->pager);
        navigator_run(navigator, line, false);
    } else if (*line && prompt->kind != PROMPT_FILTER) {
        char *path = call_path(line);
        struct stat status;
        prompt->confirming =
            !prompt->confirming && stat(path, &status) == 0 && S_ISREG(status.st_mode);
        if (prompt->confirming)
            navigator_say(navigator, INK_NOTICE, "That file exists. Enter again replaces it.");
        else
            write_file(navigator, path);
        free(path);
    }
    if (!prompt->confirming)
        prompt->kind = PROMPT_NONE;
}

static void apply_filter(const Prompt *prompt, ViewState *state) {
    char *filter = unicode_fold(text_string(&prompt->line), prompt->line.count);
    if (strcmp(filter, state->filter) != 0)
        state->pane_top = 0;
    free(state->filter);
    state->filter = filter;
}

void typing_input(Navigator *navigator, ViewState *state, const Input *input) {
    const bool filtering = navigator->prompt.kind == PROMPT_FILTER;
    prompt_input(&navigator->prompt, input, navigator->position->task);
    if (strcmp(input->key, "Enter") == 0)
        submit(navigator);
    if (filtering && (strcmp(input->key, "Up") == 0 || strcmp(input->key, "Down") == 0))
        list_move(&state->list, key_request(SCOPE_MOVING, input->key));
    if (filtering)
        apply_filter(&navigator->prompt, state);
}
