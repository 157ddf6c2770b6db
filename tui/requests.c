/* Hands each input to whatever is on top, and carries out the requests that apply everywhere. */
#include "base/system/file.h"
#include "base/text/unicode.h"
#include "command/call.h"
#include "tui/navigator.h"
#include "tui/screen.h"
#include "tui/views/uses.h"

#include <string.h>

enum { WHEEL_ROWS = 3, PANE_ROWS = 3 };
static const char UNCHANGED[] = "The files have not changed.";

static ViewState *current_state(Screen *screen) {
    return &screen->tabs.states[screen->tabs.current];
}

static void ask_save(Navigator *navigator) {
    const char *problem = navigator->position->problem_path;
    if (!problem)
        return;
    const char *name = path_name(problem);
    const char *dot = strrchr(name, '.');
    char *path = text_format("%.*s.route", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
    prompt_open(&navigator->prompt, PROMPT_SAVE, path);
    free(path);
}

static void constrain(Navigator *navigator, const char *query, const char *verb, const char *done) {
    if (query)
        navigator_order(navigator, text_format("%s %s", verb, query), "%s %s", done, query);
}

static void explain(Navigator *navigator, const char *query) {
    pager_ask(&navigator->pager, text_format("why%s%s", query ? " " : "", query ? query : ""));
}

static void move_horizon(Navigator *navigator, int change) {
    uint32_t horizon = navigator->ordered_horizon;
    if (horizon == NO_ID && !navigator->position->horizon_known) {
        navigator_say(navigator, INK_NOTICE, "The horizon is not known yet; :horizon N sets one.");
        return;
    }
    horizon = horizon == NO_ID ? navigator->position->horizon : horizon;
    if (horizon == 0 && change < 0)
        return;
    navigator->ordered_horizon = horizon += (uint32_t)change;
    navigator_order(navigator, text_format("horizon %u", horizon), "Plans may now have %u step%s.",
                    horizon, plural(horizon));
}

static void show_count(Navigator *navigator) {
    schedule_resume(navigator->schedule);
    const char *count = navigator->now.plans;
    if (!count) {
        const bool hopeless = navigator->position->circuit == CIRCUIT_OUT_OF_REACH;
        navigator_say(navigator, INK_NOTICE, "%s",
                      hopeless ? "Too large to count in this memory; a shorter horizon may fit."
                               : "The work goes on.");
        return;
    }
    Text exact = {0};
    text_append(&exact, "Exactly ");
    figure_write_exact(count, &exact);
    text_append(&exact, strcmp(count, "1") == 0 ? " plan." : " plans.");
    if ((int)exact.count + 2 <= terminal_width())
        navigator_say(navigator, INK_STRONG, "%s", text_string(&exact));
    else
        pager_open(&navigator->pager, "count", text_take(&exact));
    text_free(&exact);
}

static void cancel(Navigator *navigator, ViewState *state) {
    if (*state->filter)
        state->filter[0] = '\0';
    else if (schedule_stop(navigator->schedule))
        navigator_say(
            navigator, INK_NOTICE, "%s",
            navigator->position->horizon_known
                ? "Stopped. The route is intact; c goes on."
                : "Stopped the search for the shortest plan. c goes on; :horizon N needs none.");
}

static void carry_out(Screen *screen, KeyRequest request, const Input *input) {
    Navigator *navigator = &screen->navigator;
    ViewState *state = current_state(screen);
    if (uses_carry_out(navigator, &screen->tabs, request))
        return;
    if (tabs_carry_out(&screen->tabs, request, input->key)) {
        pager_close(&navigator->pager);
        return;
    }
    switch (request) {
    case REQUEST_PANE_UP:
        state->pane_top -= PANE_ROWS;
        break;
    case REQUEST_PANE_DOWN:
        state->pane_top += PANE_ROWS;
        break;
    case REQUEST_FILTER:
        prompt_open(&navigator->prompt, PROMPT_FILTER, state->filter);
        break;
    case REQUEST_COMMAND:
        prompt_open(&navigator->prompt, PROMPT_COMMAND, "");
        break;
    case REQUEST_SAVE:
        ask_save(navigator);
        break;
    case REQUEST_REQUIRE:
        constrain(navigator, state->selected, "require", "Required");
        break;
    case REQUEST_FORBID:
        constrain(navigator, state->selected, "forbid", "Forbade");
        break;
    case REQUEST_WHY:
        explain(navigator, state->selected);
        break;
    case REQUEST_UNDO:
        navigator_order(navigator, mem_strdup("undo"), "Undone.");
        break;
    case REQUEST_REDO:
        navigator_order(navigator, mem_strdup("redo"), "Redone.");
        break;
    case REQUEST_LONGER:
    case REQUEST_SHORTER:
        move_horizon(navigator, request == REQUEST_LONGER ? 1 : -1);
        break;
    case REQUEST_MAX_COST:
        prompt_open(&navigator->prompt, PROMPT_MAX_COST, "");
        break;
    case REQUEST_BEST:
        navigator_order(navigator, mem_strdup("horizon best again"),
                        "The horizon now follows the best plan found on this route.");
        break;
    case REQUEST_COUNT:
        show_count(navigator);
        break;
    case REQUEST_RELOAD:
        navigator_reload(navigator, UNCHANGED);
        break;
    case REQUEST_REPAIR:
        pager_ask(&navigator->pager, mem_strdup("repair"));
        break;
    case REQUEST_MOUSE:
        navigator_say(navigator, INK_PLAIN, "The mouse is %s.",
                      terminal_toggle_mouse() ? "on: click rows, views and the keys below" : "off");
        break;
    case REQUEST_CANCEL:
        cancel(navigator, state);
        break;
    case REQUEST_REDRAW:
        terminal_forget();
        break;
    case REQUEST_HELP:
        pager_show_keys(&navigator->pager, VIEWS[screen->tabs.current]->scope,
                        screen->tutor.lesson);
        break;
    case REQUEST_QUIT:
        navigator->quit = true;
        break;
    default:
        break;
    }
}

/* ---- The typed line filters a view, runs a command, or names a file to write ---- */

/* Takes over the path. */
static void write_file(Navigator *navigator, PromptKind kind, char *path) {
    if (kind == PROMPT_WRITE) {
        const WorkerJob job = {JOB_WRITE, path, .text = mem_strdup(navigator->plan_text)};
        schedule_order(navigator->schedule,
                       (UserOrder){job, .report = text_format("Wrote the plan to %s", path)});
        return;
    }
    navigator_order(navigator, command_on_file("save", path), "Saved the route to %s", path);
    free(path);
}

static void submit(Screen *screen) {
    Navigator *navigator = &screen->navigator;
    Prompt *prompt = &navigator->prompt;
    const PromptKind kind = prompt->kind;
    const char *line = text_string(&prompt->line);
    prompt->kind = kind == PROMPT_CHOICE && !*line ? kind : PROMPT_NONE;
    if (!*line || kind == PROMPT_FILTER)
        return;
    if (kind == PROMPT_COMMAND) {
        VECTOR_PUSH(prompt->history, mem_strdup(line));
        pager_close(&navigator->pager);
        if (!uses_open_line(&screen->tabs, line))
            navigator_run(navigator, line, false);
    } else if (kind == PROMPT_ANSWER || kind == PROMPT_CHOICE) {
        tutor_reply(&screen->tutor, line);
    } else if (kind == PROMPT_MAX_COST) {
        navigator_order(navigator, text_format("max-cost %s", line), "The bound on cost is now %s.",
                        line);
    } else if (kind == PROMPT_APPLY) {
        /* Choosing a proposal is the user's consent to change the file. */
        const WorkerJob job = {
            .line = text_format("repair --apply %s", line), .may_replace = true, .impatient = true};
        schedule_order(navigator->schedule, (UserOrder){job, .may_reread = true});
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

/* Hands an input to the open prompt. */
static void typing_input(Screen *screen, const Input *input) {
    Navigator *navigator = &screen->navigator;
    ViewState *state = current_state(screen);
    const bool filtering = navigator->prompt.kind == PROMPT_FILTER;
    prompt_input(&navigator->prompt, input, navigator->position->task);
    if (strcmp(input->key, "Enter") == 0)
        submit(screen);
    if (filtering && (strcmp(input->key, "Up") == 0 || strcmp(input->key, "Down") == 0))
        list_move(&state->list, key_request(SCOPE_MOVING, input->key));
    if (filtering)
        apply_filter(&navigator->prompt, state);
}

/* ---- Who gets an input ---- */

static void answer_dialog(Navigator *navigator, const char *key) {
    if (offer_input(navigator, key))
        return;
    const KeyRequest move = key_request(SCOPE_MOVING, key);
    navigator->dialog.top += move == REQUEST_PANE_DOWN ? PANE_ROWS
                             : move == REQUEST_PANE_UP
                                 ? -PANE_ROWS
                                 : (move == REQUEST_DOWN) - (move == REQUEST_UP);
    const bool yes = key_is_among(key, navigator->dialog.harmless ? "y Enter" : "y");
    if (!yes && !key_is_among(key, "n q Esc Ctrl-C"))
        return;
    navigator->quit = !yes && (!navigator->position->problem_name ||
                               (navigator->dialog.harmless && strcmp(key, "q") == 0));
    navigator_answer(navigator, yes);
    left_routes_free(&navigator->offer.routes);
}

static void ask_apply(Navigator *navigator) {
    Pager *pager = &navigator->pager;
    if (navigator->schedule->proposals == pager->result) {
        prompt_open(&navigator->prompt, PROMPT_APPLY, "1");
        return;
    }
    navigator_run(navigator, pager->title, false);
    navigator_say(navigator, INK_NOTICE,
                  "These proposals were out of date; a applies the new ones.");
}

static void build_trace(Screen *screen) {
    Navigator *navigator = &screen->navigator;
    char *steps = joined_strings(pager_trace(&navigator->pager), " ");
    navigator_order(navigator, text_format("step --anyway --anew %s", steps),
                    "These are now the steps so far; u undoes that.");
    free(steps);
    int view = 0;
    while (VIEWS[view]->scope != SCOPE_BUILD)
        view++;
    tabs_show(&screen->tabs, view);
    pager_close(&navigator->pager);
}

static void rule_out_trace(Pager *pager) {
    char *steps = joined_strings(pager_trace(pager), " ");
    pager_ask(pager, command_on_file(pager_trace_repair(pager), steps));
    free(steps);
}

/* False for a key that it leaves to the rest of the screen. */
static bool press_on_page(Screen *screen, const char *key) {
    Navigator *navigator = &screen->navigator;
    Pager *pager = &navigator->pager;
    const KeyRequest request = key_request(SCOPE_PAGE, key);
    if (request == REQUEST_EDIT && pager->file) {
        navigator_edit(navigator, pager->file, pager->line);
    } else if (request == REQUEST_APPLY && pager_proposes(pager)) {
        ask_apply(navigator);
    } else if (request == REQUEST_STRETCH && pager->stretch) {
        navigator_order(navigator, mem_strdup(pager->stretch), "Done.");
        pager_close(pager);
    } else if (request == REQUEST_BUILD && pager_trace(pager)) {
        build_trace(screen);
    } else if (request == REQUEST_REJECT && pager_trace_repair(pager)) {
        rule_out_trace(pager);
    } else if (request == REQUEST_REPAIR && pager->repair) {
        pager_ask(pager, mem_strdup(pager->repair));
    } else if (request == REQUEST_UNDO && json_object_get(pager->result, "applied")) {
        navigator_run(navigator, "repair --undo", false);
    } else if (navigator->failure.kind == ERROR_NONE) {
        return pager_input(pager, key);
    } else if (request == REQUEST_RELOAD) {
        navigator_reload(navigator, UNCHANGED);
    } else if (request == REQUEST_QUIT || (request == REQUEST_CANCEL && !screen->tutor.lesson)) {
        navigator->quit = true;
    } else if (request != REQUEST_NONE && request <= REQUEST_LAST) {
        pager_input(pager, key);
    }
    return true;
}

/* Returns whether the key only moved a cursor. */
static bool press(Screen *screen, const Input *input) {
    Navigator *navigator = &screen->navigator;
    if (navigator->prompt.kind != PROMPT_NONE) {
        typing_input(screen, input);
        return false;
    }
    if (navigator->dialog.prose) {
        answer_dialog(navigator, input->key);
        return false;
    }
    if (tutor_input(&screen->tutor, input->key))
        return false;
    const ScreenView *view = VIEWS[screen->tabs.current];
    ViewState *state = current_state(screen);
    const KeyRequest request = key_request(view_keys(view, state), input->key);
    if (pager_is_open(&navigator->pager)) {
        if (!press_on_page(screen, input->key))
            carry_out(screen, key_request(SCOPE_EVERYWHERE, input->key), input);
    } else if (!screen->tabs.drawn) {
        carry_out(screen, key_request(SCOPE_EVERYWHERE, input->key), input);
    } else if (!view->handle(navigator, state, request)) {
        if (list_move(&state->list, request)) {
            state->pane_top = 0;
            return true;
        }
        carry_out(screen, request, input);
    }
    return false;
}

static void click(Screen *screen, int y, int x) {
    if (pager_is_open(&screen->navigator.pager))
        return;
    list_click(&current_state(screen)->list, y, x);
    if (VIEWS[screen->tabs.current]->click)
        VIEWS[screen->tabs.current]->click(current_state(screen), y, x);
}

static void turn_wheel(Screen *screen, const Input *input) {
    Navigator *navigator = &screen->navigator;
    ViewState *state = current_state(screen);
    const KeyRequest request = key_request(SCOPE_MOVING, input->key);
    for (int row = 0; row < WHEEL_ROWS; row++) {
        if (pager_is_open(&navigator->pager))
            pager_input(&navigator->pager, input->key);
        else if (rect_contains(state->list.area, input->y, input->x))
            list_move(&state->list, request);
        else
            state->pane_top += request == REQUEST_UP ? -1 : 1;
    }
}

void screen_input(Screen *screen, const Input *input) {
    Navigator *navigator = &screen->navigator;
    if (input->kind == INPUT_RESIZE)
        return;
    free(navigator->message);
    navigator->message = NULL;
    if (input->kind == INPUT_PASTE && navigator->prompt.kind != PROMPT_NONE)
        typing_input(screen, input);
    else if (input->kind == INPUT_PASTE)
        navigator_say(navigator, INK_NOTICE, "Pasted text is not run. Press : or / first.");
    else if (input->kind == INPUT_WHEEL)
        turn_wheel(screen, input);
    else if (input->kind == INPUT_CLICK && navigator->prompt.kind == PROMPT_NONE)
        click(screen, input->y, input->x);
    else if (input->kind == INPUT_KEY && !press(screen, input) &&
             navigator->prompt.kind == PROMPT_NONE)
        navigator_hold_frame(navigator);
}
