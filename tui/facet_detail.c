#include "tui/facet_detail.h"

#include "command/page.h"
#include "tui/figures.h"

#include <string.h>

enum { ATOMS_NAMED = 12 };

static void write_atoms(const json_t *atoms, const char *label, Text *out) {
    const size_t count = json_array_size(atoms);
    if (count == 0)
        return;
    text_printf(out, FAINT "%-8s" PLAIN HANG, label);
    for (size_t i = 0; i < count && i < ATOMS_NAMED; i++)
        text_printf(out, "%s ", string_in(atoms, i));
    if (count > ATOMS_NAMED)
        text_printf(out, FAINT "and %s more", figure_size(count - ATOMS_NAMED).text);
    text_append(out, "\n");
}

static void write_outlook(const json_t *outlook, bool roomy, Text *out) {
    if (!true_at(outlook, "possible")) {
        text_append(out, "leaves no plan\n");
        return;
    }
    const char *plans = string_at(outlook, "plans");
    const size_t facets = number_at(outlook, "facet_count");
    text_append(out, "leaves ");
    if (*plans)
        text_printf(out, "%s plan%s, ", figure_count(plans).text, strcmp(plans, "1") ? "s" : "");
    text_printf(out, "%s facets", figure_size(facets).text);
    const json_t *landmarks = array_at(outlook, "landmarks");
    const json_t *never = array_at(outlook, "never");
    if (roomy) {
        text_append(out, "\n");
        write_atoms(landmarks, "forces", out);
        write_atoms(never, "bars", out);
    } else {
        text_printf(out, FAINT "; forces %s, bars %s\n",
                    figure_size(json_array_size(landmarks)).text,
                    figure_size(json_array_size(never)).text);
    }
}

void write_preview(Navigator *navigator, const ViewState *state, AtomKind kind, bool roomy,
                   Text *out) {
    static const char *const sides[][2] = {{"required", GOOD "require"},
                                           {"forbidden", BAD "forbid "}};
    const Answer *preview = schedule_ask(navigator->schedule, URGENCY_DETAIL, "preview%s %s",
                                         kind_flags(kind), state->selected);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        text_printf(out, "%s%s " PLAIN HANG, roomy ? "\n" : "", sides[i][1]);
        if (preview->result)
            write_outlook(json_object_get(preview->result, sides[i][0]), roomy, out);
        else
            text_printf(out, FAINT "%s\n", preview->error.message ? preview->error.message : "?");
    }
}
