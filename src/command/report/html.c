/* One page about the current plans, which needs no other file and no network. */

#include "command/render/page.h"
#include "command/report/slides.h"
#include "command/report/walk.h"

/* ---- The head of the page ---- */

static void write_card(Text *out, const char *label, const char *figure, bool at_least,
                       const char *note) {
    if (at_least && strcmp(figure, "0") == 0)
        text_printf(out, "<div><dt>%s</dt><dd>unknown</dd>", label);
    else
        text_printf(out, "<div><dt>%s</dt><dd>%s%s</dd>", label, at_least ? "≥ " : "", figure);
    markup_write(out, "<dd>%s</dd></div>\n", note);
}

static void write_listing_card(Text *out, const char *label, const json_t *listing, size_t per_atom,
                               const char *meaning) {
    const size_t open = length_at(listing, "undecided");
    write_card(out, label, figure_size(per_atom * length_at(listing, "atoms")).text,
               !true_at(listing, "finished"),
               open ? phrase("%s operator%s undecided", figure_size(open).text, plural(open)).text
                    : meaning);
}

static void write_horizon_card(Report *report, Text *out) {
    const json_t *info = report_part(report, PART_INFO),
                 *horizon = json_object_get(info, "horizon");
    Text note = {0};
    if (json_object_get(info, "best_found"))
        text_printf(&note, "from the best plan found; none has under %zu steps",
                    number_at(info, "shortest_at_least"));
    else
        text_append(&note, "steps at most");
    if (*string_at(info, "max_cost"))
        text_printf(&note, "; cost at most %s", string_at(info, "max_cost"));
    write_card(out, "Horizon",
               json_is_integer(horizon) ? figure_size(number_at(info, "horizon")).text : "unknown",
               false, text_string(&note));
    text_free(&note);
}

static void write_count_card(Report *report, Text *out) {
    const json_t *count = report_part(report, PART_PLAN_COUNT);
    const bool counted = report_is_whole(report, PART_PLAN_COUNT);
    const char *plans = *string_at(count, "at_least") ? string_at(count, "at_least") : "0";
    /* Only where the horizon is known does `plan` keep to it. */
    if (!counted && strcmp(plans, "0") == 0 &&
        json_is_integer(json_object_get(report_part(report, PART_INFO), "horizon")) &&
        json_is_array(json_object_get(report_part(report, PART_ANY_PLAN), "plan")))
        plans = "1";
    const Phrase figure = counted ? figure_count(plans) : figure_at_least(plans);
    Text note = {0};
    text_append(&note, counted ? "exactly" : "the count is not finished");
    if (counted && strchr(figure.text, 'e')) {
        text_append(&note, " ");
        figure_write_exact(plans, &note);
    }
    write_card(out, "Plans", figure.text, !counted, text_string(&note));
    text_free(&note);
}

static void write_cards(Report *report, Text *out) {
    text_append(out, "<dl class=cards>\n");
    write_count_card(report, out);
    write_horizon_card(report, out);
    write_listing_card(out, "Landmarks", report_part(report, PART_LANDMARKS), 1,
                       "operators in every plan");
    write_listing_card(out, "Facets", report_part(report, PART_FACETS), 2,
                       "open choices: with or without");
    text_append(out, "</dl>");
}

static void write_header(Report *report, Text *out) {
    const json_t *info = report_part(report, PART_INFO);
    /* The sizes are those after grounding, which may keep nothing of a task without a plan. */
    const bool may_have_plan = !report_has_no_plan(report);
    markup_write(out, "<header><h1>The plans of %s</h1>\n", string_at(info, "problem"));
    markup_write(out, "<p class=muted>Domain <code>%s</code>", string_at(info, "domain"));
    const size_t operators = number_at(info, "operators"), facts = number_at(info, "facts"),
                 fluents = number_at(info, "fluents");
    if (may_have_plan)
        text_printf(out, ", with %s operator%s", figure_size(operators).text, plural(operators));
    if (may_have_plan && facts)
        text_printf(out, "%s %s fact%s", fluents ? "," : " and", figure_size(facts).text,
                    plural(facts));
    if (may_have_plan && fluents)
        text_printf(out, " and %s numeric fluent%s", figure_size(fluents).text, plural(fluents));
    text_printf(out, ".%s</p>\n",
                true_at(info, "sequential") ? " Plans in which actions overlap are left out." : "");
    const json_t *entries = json_object_get(report_part(report, PART_ROUTE), "entries");
    for (size_t i = 0; i < json_array_size(entries); i++) {
        text_append(out, i ? "" : "<p class=route>Route");
        markup_write(out, "<code>%s ", string_at(json_array_get(entries, i), "kind"));
        markup_write(out, "%s</code>", string_at(json_array_get(entries, i), "argument"));
    }
    if (may_have_plan)
        write_cards(report, out);
    text_append(out, "</header>\n");
}

/* ---- The table of facets ---- */

static void write_significance_row(const json_t *row, Text *out) {
    markup_write(out, "<tr><td><code>%s</code>", string_at(row, "atom"));
    const char *plans = string_at(row, "plans");
    const double share = real_at(row, "share");
    if (*plans)
        text_printf(out,
                    "<td data-key=%s>%s<span class=bar style=--part:%.1f%%></span>"
                    "<td data-key=%s title=%s>%s",
                    plans, percent_phrase(share).text, 100 * share, plans, plans,
                    figure_count(plans).text);
    const size_t left[] = {number_at(row, "facets_if_required"),
                           number_at(row, "facets_if_forbidden")};
    for (size_t i = 0; i < COUNT_OF(left); i++)
        text_printf(out, "<td data-key=%zu>%s", left[i], figure_size(left[i]).text);
    text_append(out, "\n");
}

static void begin_table(const char *const *headings, size_t count, Text *out) {
    /* What the filter hides is said within the headings, so that each printed page has it. */
    text_append(out, "<input type=search placeholder=\"Filter: words, or (name * object)\" "
                     "aria-label=Filter hidden>\n<div class=rows><table><thead>"
                     "<tr id=matching hidden><td colspan=5><tr>");
    for (size_t i = 0; i < count; i++)
        if (headings[i])
            text_printf(out, "<th tabindex=0>%s", headings[i]);
    text_append(out, "<tbody>\n");
}

static void write_significance(const json_t *significance, Text *out) {
    const bool counted = json_object_get(significance, "count");
    const char *const headings[] = {"Operator", counted ? "Share of plans" : NULL,
                                    counted ? "Plans with it" : NULL, "Facets left if required",
                                    "If forbidden"};
    text_printf(out,
                "<p class=muted>The operators in some plans but not in all. Those that settle the "
                "most come first%s.</p>\n",
                true_at(significance, "more") ? ", and the rest are left out" : "");
    begin_table(headings, COUNT_OF(headings), out);
    for (size_t i = 0; i < length_at(significance, "rows"); i++)
        write_significance_row(json_array_get(json_object_get(significance, "rows"), i), out);
}

static void write_facet_list(const json_t *facets, Text *out) {
    const size_t proved = length_at(facets, "atoms"), all = proved + length_at(facets, "undecided");
    text_printf(
        out,
        "<p class=muted>The operators that are proved to be in some plans but not in all%s. "
        "Their shares are not known.",
        all > proved ? ", and those that still might be" : "");
    if (all > MOST_FACET_ROWS)
        text_printf(out, " These are the first %s of %s.", figure_size(MOST_FACET_ROWS).text,
                    figure_size(all).text);
    text_append(out, "</p>\n");
    begin_table((const char *[]){"Operator", "Status"}, 2, out);
    for (size_t i = 0; i < all && i < MOST_FACET_ROWS; i++) {
        const json_t *list = json_object_get(facets, i < proved ? "atoms" : "undecided");
        markup_write(out,
                     i < proved ? "<tr><td><code>%s</code><td>facet\n"
                                : "<tr><td><code>%s</code><td class=muted>undecided\n",
                     json_string_value(json_array_get(list, i < proved ? i : i - proved)));
    }
}

static bool write_facets(Report *report, Text *out) {
    const json_t *facets = report_part(report, PART_FACETS);
    text_append(out, "<section id=facets><h2>Facets</h2>\n");
    if (!length_at(facets, "atoms") && !length_at(facets, "undecided")) {
        text_printf(out, "<p class=muted>%s</p></section>\n",
                    report_is_whole(report, PART_FACETS)
                        ? "There are none: all plans use the same operators."
                        : "Not found in the time given.");
        return report_is_whole(report, PART_FACETS);
    }
    const json_t *significance = report_part(report, PART_SIGNIFICANCE);
    if (significance)
        write_significance(significance, out);
    else
        write_facet_list(facets, out);
    text_append(out, "</table></div></section>\n");
    return significance;
}

/* ---- The page ---- */

static void write_figure(const char *name, const Drawing *drawing, Text *out) {
    text_printf(out, "<figure id=%s><figcaption>", name);
    markup_write(out, "<h2>%s</h2>", text_string(&drawing->title));
    markup_write(out, "<p class=muted>%s</p><p class=legend>", text_string(&drawing->caption));
    VECTOR_EACH (entry, drawing->legend) {
        text_printf(out, "<span><svg width=%d height=%d>%s</svg>", SAMPLE_WIDTH, SAMPLE_HEIGHT,
                    entry->sample);
        markup_write(out, "%s</span>", entry->meaning);
    }
    text_printf(out, "</p></figcaption>\n<div class=drawing style=--width:%.1f;--height:%.1f>",
                drawing->width, drawing->height);
    svg_finish(drawing, out);
    text_append(out, "</div></figure>\n");
}

/* What is not found in time is only named, in `missing`. */
static bool write_slide(const Slide *slide, Report *report, Text *out, Text *missing) {
    Drawing drawing = {.medium = MEDIUM_PAGE};
    const SlideStatus status = slide_draw(slide, report, &drawing);
    if (slide_is_drawn(status))
        write_figure(slide->name, &drawing, out);
    else if (status == SLIDE_UNFINISHED && !slide->plan)
        text_printf(missing, "%s “%s”", missing->count ? "," : " Left out:", slide->title);
    drawing_free(&drawing);
    return status == SLIDE_WHOLE || status == SLIDE_EMPTY;
}

static bool write_cause(Report *report, Text *out) {
    const json_t *why = report_part(report, PART_WHY);
    Text cause = {0};
    if (why)
        command_render(why, (Style){.width = UNWRAPPED, .unicode = true}, &cause);
    else
        text_append(&cause, "The cause was not found in the time given.");
    text_append(out, "<section id=why><h2>There is no plan</h2>\n");
    for (const char *at = text_string(&cause); *at; at += *at == '\n') {
        char *line = mem_strndup(at, (size_t)(line_end(at) - at));
        markup_write(out, *line == ' ' ? "<pre>%s</pre>\n" : "<p>%s</p>\n", line);
        free(line);
        at = line_end(at);
    }
    text_append(out, "</section>\n");
    text_free(&cause);
    return why;
}

static bool write_body(Report *report, Text *out, Text *missing) {
    if (report_has_no_plan(report))
        return write_cause(report, out);
    bool whole = walk_write(report, out);
    text_append(missing, whole ? "" : " Left out: the states of a plan");
    for (size_t i = 0; slide_at(i); i++) {
        if (slide_at(i)->part == PART_TIMED_SHARES)
            whole &= write_facets(report, out);
        whole &= write_slide(slide_at(i), report, out, missing);
    }
    return whole;
}

bool html_write(Report *report, Text *out) {
    text_append(out, "<!doctype html>\n<html lang=en><meta charset=utf-8>\n"
                     "<meta name=viewport content=\"width=device-width,initial-scale=1\">\n"
                     "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
                     "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n");
    markup_write(out, "<title>The plans of %s</title>\n",
                 string_at(report_part(report, PART_INFO), "problem"));
    html_write_style(out);
    text_append(out, "<main>\n");
    write_header(report, out);
    Text body = {0}, missing = {0};
    const bool whole = write_body(report, &body, &missing) && !report->horizon_borrowed;
    if (!whole)
        text_printf(out,
                    "<p class=notice><b>This page holds what is proved so far.</b> Each part says "
                    "what it leaves open.%s%s</p>\n",
                    text_string(&missing), missing.count ? "." : "");
    text_free(&missing);
    text_printf(out, "%s<footer>Made with planscope.</footer>\n</main>\n<script>\n%s%s</script>\n",
                text_string(&body), HTML_SCRIPT, WALK_SCRIPT);
    text_free(&body);
    return whole;
}
