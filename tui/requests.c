/* Hands each input to whatever is on top, and carries out the requests that apply everywhere. */
#include "tui/navigator.h"

#include "command/render/page.h"
#include "tui/widgets/figures.h"
#include "tui/widgets/prose.h"

#include <string.h>

enum { WHEEL_ROWS = 3, PANE_ROWS = 3 };

static ViewState *current_state(Navigator *navigator) {
    return &navigator->states[navigator->view];
}

static void constrain(Navigator *navigator, const char *verb, const char *done) {
    const char *query = current_state(navigator)->selected;
    if (query)
        navigator_order(navigator, text_format("%s %s", verb, query), "%s %s", done, query);
}

static void explain(Navigator *navigator) {
    const char *query = current_state(navigator)->selected;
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
    const char *count = navigator_count(navigator);
    if (!count) {
        const bool hopeless = navigator->position->circuit == CIRCUIT_OUT_OF_REACH;
        navigator_say(navigator, INK_NOTICE, "%s",
                      hopeless ? "Too large to count in this memory; a shorter horizon may fit."
                               : "Counting goes on.");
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

static void cancel(Navigator *navigator) {
    ViewState *state = current_state(navigator);
    if (*state->filter)
        state->filter[0] = '\0';
    else if (schedule_stop(navigator->schedule))
        navigator_say(
            navigator, INK_NOTICE, "%s",
            navigator->position->horizon_known
                ? "Stopped. The route is intact; c goes on."
                : "Stopped the search for the shortest plan. c goes on; :horizon N needs none.");
}

static void carry_out(Navigator *navigator, KeyRequest request, const Input *input) {
    switch (request) {
    case REQUEST_NEXT_VIEW:
        navigator_show_view(navigator, (navigator->view + 1) % VIEW_COUNT);
        break;
    case REQUEST_PREVIOUS_VIEW:
        navigator_show_view(navigator, (navigator->view + VIEW_COUNT - 1) % VIEW_COUNT);
        break;
    case REQUEST_VIEW:
        navigator_show_view(navigator, input->key[0] - '1');
        break;
    case REQUEST_PANE_UP:
        current_state(navigator)->pane_top -= PANE_ROWS;
        break;
    case REQUEST_PANE_DOWN:
        current_state(navigator)->pane_top += PANE_ROWS;
        break;
    case REQUEST_FILTER:
        prompt_open(navigator, PROMPT_FILTER, current_state(navigator)->filter);
        break;
    case REQUEST_COMMAND:
        prompt_open(navigator, PROMPT_COMMAND, "");
        break;
    case REQUEST_SAVE:
        prompt_ask_save(navigator);
        break;
    case REQUEST_REQUIRE:
        constrain(navigator, "require", "Required");
        break;
    case REQUEST_FORBID:
        constrain(navigator, "forbid", "Forbade");
        break;
    case REQUEST_WHY:
        explain(navigator);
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
    case REQUEST_COUNT:
        show_count(navigator);
        break;
    case REQUEST_MOUSE:
        navigator_say(navigator, INK_PLAIN, "The mouse is %s.",
                      terminal_toggle_mouse() ? "on: click to select, and scroll" : "off");
        break;
    case REQUEST_CANCEL:
        cancel(navigator);
        break;
    case REQUEST_REDRAW:
        terminal_forget();
        break;
    case REQUEST_HELP:
        pager_show_keys(&navigator->pager, VIEWS[navigator->view]->scope);
        break;
    case REQUEST_QUIT:
        navigator->quit = true;
        break;
    default:
        break;
    }
}

static bool answer_offer(Navigator *navigator, const char *key) {
    if (strcmp(key, "y") == 0 || strcmp(key, "Enter") == 0) {
        char *line = command_on_file("load", navigator->offer.path);
        schedule_order(
            navigator->schedule,
            (Order){{.kind = JOB_COMMAND}, line, mem_strdup("Resumed."), .may_reread = true});
        const char *horizon = text_string(&navigator->offer.given_horizon);
        if (*horizon)
            navigator_order(navigator, text_format("horizon %s", horizon),
                            "Resumed, with the horizon %s.", horizon);
    } else if (strcmp(key, "n") != 0 && strcmp(key, "Esc") != 0) {
        return strcmp(key, "q") != 0;
    }
    offer_free(&navigator->offer);
    return true;
}

/* Returns whether the key only moved a cursor. */
static bool press(Navigator *navigator, const Input *input) {
    if (navigator->prompt.kind != PROMPT_NONE) {
        prompt_input(navigator, input);
        return false;
    }
    if ((navigator->offer.path && answer_offer(navigator, input->key)) ||
        tutor_input(navigator, input->key))
        return false;
    const ScreenView *view = VIEWS[navigator->view];
    ViewState *state = current_state(navigator);
    const KeyRequest request = key_request(view->scope, input->key);
    if (pager_is_open(&navigator->pager)) {
        if (!pager_input(&navigator->pager, input->key))
            carry_out(navigator, key_request(SCOPE_EVERYWHERE, input->key), input);
    } else if (!navigator->view_drawn) {
        carry_out(navigator, key_request(SCOPE_EVERYWHERE, input->key), input);
    } else if (!view->handle(navigator, state, request)) {
        if (list_move(&state->list, request)) {
            state->pane_top = 0;
            return true;
        }
        carry_out(navigator, request, input);
    }
    return false;
}

static void click(Navigator *navigator, int y, int x) {
    for (int view = 0; view < VIEW_COUNT; view++)
        if (rect_contains(navigator->tabs[view], y, x))
            navigator_show_view(navigator, view);
    if (pager_is_open(&navigator->pager))
        return;
    list_click(&current_state(navigator)->list, y, x);
    if (VIEWS[navigator->view]->click)
        VIEWS[navigator->view]->click(current_state(navigator), y, x);
}

static void turn_wheel(Navigator *navigator, const Input *input) {
    ViewState *state = current_state(navigator);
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

void navigator_input(Navigator *navigator, const Input *input) {
    if (input->kind == INPUT_RESIZE)
        return;
    free(navigator->message);
    navigator->message = NULL;
    if (input->kind == INPUT_WHEEL)
        turn_wheel(navigator, input);
    else if (input->kind == INPUT_CLICK && navigator->prompt.kind == PROMPT_NONE)
        click(navigator, input->y, input->x);
    else if (input->kind == INPUT_KEY && !press(navigator, input) &&
             navigator->prompt.kind == PROMPT_NONE)
        navigator_settle(navigator);
}
