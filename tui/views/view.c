#include "tui/views/view.h"

#include <string.h>

bool row_source_update(ViewState *state, RowSource source) {
    RowSource *last = &state->source;
    if (last->filter && strcmp(last->filter, state->filter) == 0 &&
        memcmp(last->versions, source.versions, sizeof source.versions) == 0 &&
        memcmp(last->options, source.options, sizeof source.options) == 0)
        return false;
    free(last->filter);
    *last = source;
    last->filter = mem_strdup(state->filter);
    return true;
}

static void draw_note(Rect area, char *prose) {
    prose_draw_centred(area, prose);
    free(prose);
}

bool view_draw_missing(Rect area, const Answer *answer, const char *awaited) {
    if (answer->finished)
        return false;
    if (answer->error.kind == ERROR_NONE)
        draw_note(area, text_format(FAINT "Finding %s…", awaited));
    else if (error_gave_up(&answer->error) && answer->error.kind != ERROR_SIZE)
        draw_note(area,
                  text_format(NOTICE "The search for %s was %s.\n" HEADING "c" PLAIN " goes on.",
                              awaited, answer->error.message));
    else
        draw_note(area, text_format(BAD "%s", answer->error.message));
    return true;
}

bool view_draw_awaited(Navigator *navigator, ViewState *state, Rect area, const Answer *answer,
                       const char *awaited) {
    if (answer->finished)
        return false;
    const bool known = navigator->position->horizon_known;
    const Answer *found =
        answer->result || !known ? navigator_plan(navigator, URGENCY_DETAIL) : &UNANSWERED;
    const json_t *plan = array_at(found->result, "plan");
    const Answer *search = known ? &UNANSWERED : schedule_seek_horizon(navigator->schedule);
    if (search->error.kind != ERROR_NONE)
        return view_draw_missing(area, search, plan ? "the shortest length" : "a plan");
    if (!known && !json_is_array(plan)) {
        prose_draw_centred(area, STRONG "Looking for a plan…\n\n" HEADING "2" PLAIN
                                        "  shows the steps that can be taken\n" HEADING "6" PLAIN
                                        "  looks for mistakes in the model");
        return true;
    }
    if (!json_is_array(plan) || answer->error.kind != ERROR_NONE)
        return view_draw_missing(area, answer, awaited);
    Text prose = {0};
    text_printf(&prose, FAINT "Finding %s…" PLAIN " Meanwhile:\n",
                known ? awaited : "the shortest length");
    result_write(found->result, area.width - 2, &prose);
    prose_draw(rect_inset(area), text_string(&prose), &state->pane_top);
    text_free(&prose);
    return true;
}

void view_put_so_far(Pen *pen, bool finished, size_t undecided) {
    pen_put(pen, INK_NOTICE, finished ? "" : " so far");
    if (undecided)
        pen_printf(pen, INK_NOTICE, ", %s undecided", figure_size(undecided).text);
}

bool view_draw_no_plan(Navigator *navigator, Rect area) {
    const json_t *facets = navigator_facets(navigator, URGENCY_HEADER)->result;
    if (!json_is_false(json_object_get(facets, "any_plan")))
        return false;
    const json_t *why = schedule_ask(navigator->schedule, URGENCY_DETAIL, "why")->result;
    const char *reason = string_at(why, "reason");
    const bool hopeless = navigator->position->shortest.at_least == NO_ID ||
                          strcmp(reason, "unreachable") == 0 || strcmp(reason, "exclusive") == 0;
    const uint32_t horizon = navigator->position->horizon;
    Text prose = {0};
    const bool too_dear = strcmp(reason, "cost") == 0;
    if (too_dear)
        text_printf(&prose, STRONG "There is no plan within the cost bound%s.",
                    navigator->position->in_force ? " on this route" : "");
    else if (hopeless)
        text_append(&prose, STRONG "There is no plan of any length.");
    else
        text_printf(&prose, STRONG "There is no plan of at most %u step%s%s.", horizon,
                    plural(horizon), navigator->position->in_force ? " on this route" : "");
    if (navigator->position->sequential)
        text_append(&prose, "\nPlans in which actions overlap were not considered.");
    if (strcmp(reason, "horizon") == 0)
        text_printf(&prose, "\nThe shortest has %zu.", number_at(why, "shortest"));
    if (navigator->withholds_fixes)
        text_append(&prose, "\n\nThe lesson withholds the reason.");
    else
        text_printf(&prose,
                    "\n\n" HEADING "w" PLAIN "  explains why\n%s" HEADING "p" PLAIN
                    "  proposes repairs\n" HEADING "6" PLAIN "  looks for mistakes in the model",
                    too_dear   ? HEADING "$" PLAIN "  changes the bound\n"
                    : hopeless ? ""
                               : HEADING "+" PLAIN "  allows one more step\n");
    draw_note(area, text_take(&prose));
    return true;
}

void view_draw_no_match(const ViewState *state, Rect area) {
    draw_note(area, text_format("Nothing matches " STRONG "%s" PLAIN ". " HEADING "Esc" PLAIN
                                " clears the filter.",
                                state->filter));
}

Rect view_cut_details(Rect *area, int rows, int columns) {
    if (area->width >= WIDE_WINDOW && area->width - columns > area->width / 4)
        return rect_inset(cut_side_pane(area, smaller(area->width / 3, area->width - columns - 1)));
    rows = smaller(larger(rows, area->height / 4), (area->height - 2) / 2);
    return rect_inset(cut_lower_pane(area, rows));
}

void view_put_title(Pen *pen, const ViewState *state, size_t shown, size_t total,
                    const char *noun) {
    if (*state->filter)
        pen_printf(pen, INK_STRONG, "%s of ", figure_size(shown).text);
    pen_printf(pen, INK_STRONG, "%s %s%s", figure_size(total).text, noun, plural(total));
    if (*state->filter)
        pen_printf(pen, INK_NOTICE, " /%s", state->filter);
}

Ink entry_ink(EntryKind kind) {
    return kind == ENTRY_REQUIRE ? INK_GOOD : kind == ENTRY_FORBID ? INK_BAD : INK_ACCENT;
}

int widest_string(const json_t *array) {
    int widest = 0;
    for (size_t i = 0; i < json_array_size(array); i++)
        widest = larger(widest, text_columns(string_in(array, i)));
    return widest;
}

bool array_has(const json_t *array, const char *string) {
    for (size_t i = 0; i < json_array_size(array); i++)
        if (strcmp(string_in(array, i), string) == 0)
            return true;
    return false;
}
