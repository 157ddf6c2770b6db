#include "tui/views/facet_detail.h"

#include "tui/views/describe.h"

#include <string.h>

enum { ROOMY_ROWS = 12 };

static void write_outlook(Description *description, const json_t *outlook, const char *atom,
                          bool roomy) {
    Text *out = &description->prose;
    if (!true_at(outlook, "possible")) {
        text_append(out, "leaves no plan\n");
        return;
    }
    const char *plans = string_at(outlook, "plans");
    text_append(out, "leaves ");
    if (*plans)
        text_printf(out, "%s plan%s, ", figure_count(plans).text, count_plural(plans));
    text_printf(out, "%s facets%s", figure_size(number_at(outlook, "facet_count")).text,
                roomy ? "\n" : "");
    const json_t *landmarks = array_at(outlook, "landmarks"), *never = array_at(outlook, "never");
    const size_t forced = json_array_size(landmarks) - array_has(landmarks, atom);
    const size_t barred = json_array_size(never) - array_has(never, atom);
    if (roomy && forced)
        describe_names(description, "forces", landmarks, atom);
    if (roomy && barred)
        describe_names(description, "bars", never, atom);
    if (roomy)
        return;
    if (forced + barred == 0)
        text_append(out, "\n");
    else
        text_printf(out, FAINT "; forces %s other%s, bars %s\n", figure_size(forced).text,
                    plural(forced), figure_size(barred).text);
}

static void write_preview(Description *description, const Answer *preview, const char *atom,
                          bool roomy) {
    static const char *const sides[][2] = {{"required", GOOD "require"},
                                           {"forbidden", BAD "forbid "}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        text_printf(&description->prose, "%s%s " PLAIN HANG, roomy ? "\n" : "", sides[i][1]);
        if (preview->result)
            write_outlook(description, json_object_get(preview->result, sides[i][0]), atom, roomy);
        else
            text_printf(&description->prose, FAINT "%s\n",
                        preview->error.message ? preview->error.message : "?");
    }
}

void facet_detail_draw(Navigator *navigator, ViewState *state, const char *atom, Rect area) {
    /* A preview is two more listings, so it waits for the first. */
    const Answer *preview = navigator->now.has_facets
                                ? schedule_ask(navigator->schedule, URGENCY_DETAIL, "preview%s %s",
                                               kind_flags(navigator->kind), state->selected)
                                : &UNANSWERED;
    const bool roomy = area.height >= ROOMY_ROWS;
    Description description = {navigator->position, .area = area};
    text_printf(&description.prose, STRONG "%s\n", atom);
    if (!roomy && navigator->now.has_facets)
        write_preview(&description, preview, atom, false);
    describe_atom(&description, navigator->kind.facts, atom);
    if (roomy && navigator->now.has_facets)
        write_preview(&description, preview, atom, true);
    description_draw(&description, &state->pane_top);
}
