#include "tui/typing.h"

#include "base/text/unicode.h"
#include "command/call.h"

/* Takes over the path. */
static void write_file(Navigator *navigator, PromptKind kind, char *path) {
    if (kind == PROMPT_WRITE) {
        schedule_order(navigator->schedule, (UserOrder){{.kind = JOB_WRITE},
                                                        path,
                                                        text_format("Wrote the plan to %s", path),
                                                        .text = mem_strdup(navigator->plan_text)});
        return;
    }
    navigator_order(navigator, command_on_file("save", path), "Saved the route to %s", path);
    free(path);
}

static void submit(Navigator *navigator) {
    Prompt *prompt = &navigator->prompt;
    const PromptKind kind = prompt->kind;
    const char *line = text_string(&prompt->line);
    prompt->kind = PROMPT_NONE;
    if (!*line || kind == PROMPT_FILTER)
        return;
    if (kind == PROMPT_COMMAND) {
        VECTOR_PUSH(prompt->history, mem_strdup(line));
        pager_close(&navigator->pager);
        navigator_run(navigator, line, false);
    } else if (kind == PROMPT_MAX_COST) {
        navigator_order(navigator, text_format("max-cost %s", line), "The bound on cost is now %s.",
                        line);
    } else if (kind == PROMPT_APPLY) {
        /* Choosing a proposal is the user's consent to change the file. */
        schedule_order(navigator->schedule,
                       (UserOrder){{JOB_COMMAND, .may_replace = true, .impatient = true},
                                   text_format("repair --apply %s", line),
                                   .may_reread = true});
    } else {
        write_file(navigator, kind, call_path(line));
    }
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
