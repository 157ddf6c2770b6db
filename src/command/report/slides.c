#include "command/report/slides.h"

#include "command/commands.h"
#include "command/render/page.h"
#include "command/report/svg.h"

/* A listing of more timed operators than this would take longer than the rest of the page. */
enum { MOST_TIMED_ATOMS = 1000000 };

static SlideStatus nothing_to_draw(Drawing *drawing, const char *why) {
    text_append(&drawing->caption, why);
    return SLIDE_EMPTY;
}

static SlideStatus draw_counts(const Slide *slide, Report *report, Drawing *drawing) {
    const bool costs = slide->part == PART_COSTS;
    if (costs && !report->call->task->has_costs)
        return nothing_to_draw(drawing, "The task has no costs.");
    const json_t *counts = json_object_get(report_part(report, slide->part), slide->name);
    if (!json_object_size(counts))
        return SLIDE_UNFINISHED;
    chart_bars(counts, costs ? "cost" : "length", drawing);
    return SLIDE_WHOLE;
}

static SlideStatus draw_landmarks(const Slide *slide, Report *report, Drawing *drawing) {
    const json_t *listing = report_part(report, slide->part);
    const bool finished = report_is_whole(report, slide->part);
    if (!length_at(listing, "atoms"))
        return finished ? nothing_to_draw(drawing, "There are none.") : SLIDE_UNFINISHED;
    const ReportPart order =
        slide->part == PART_LANDMARKS ? PART_ORDERED_LANDMARKS : PART_ORDERED_FACT_LANDMARKS;
    const json_t *ordered = finished ? report_part(report, order) : NULL;
    chart_ordering(ordered ? ordered : listing, drawing);
    return ordered ? SLIDE_WHOLE : SLIDE_PARTIAL;
}

static SlideStatus draw_timeline(const Slide *slide, Report *report, Drawing *drawing) {
    const json_t *shares = report_part(report, slide->part), *timed = shares;
    const size_t horizon = number_at(report_part(report, PART_ROUTE), "horizon");
    if (!timed && horizon * report->call->task->operator_count <= MOST_TIMED_ATOMS)
        timed = report_part(report, PART_TIMED_BRAVE);
    if (!length_at(timed, shares ? "rows" : "atoms"))
        return shares ? nothing_to_draw(drawing, "The only plan has no steps.") : SLIDE_UNFINISHED;
    chart_timeline(timed, drawing);
    return shares ? SLIDE_WHOLE : SLIDE_PARTIAL;
}

/* Where no minimal plan is found in time, any plan takes the place of the first. */
static SlideStatus draw_plan(const Slide *slide, Report *report, Drawing *drawing) {
    const json_t *minimal = report_part(report, slide->part);
    const json_t *plan = json_array_get(json_object_get(minimal, "plans"), slide->plan);
    if (!minimal && !slide->plan)
        plan = json_object_get(report_part(report, PART_ANY_PLAN), "plan");
    if (!json_is_array(plan))
        return minimal ? nothing_to_draw(drawing, "There are not that many minimal plans.")
                       : SLIDE_UNFINISHED;
    const size_t length = json_array_size(plan);
    if (!length)
        return nothing_to_draw(drawing, "The goal holds at the start.");
    json_t *links = report_on_plan(report, &LINKS_COMMAND, plan);
    if (!links)
        return SLIDE_UNFINISHED;
    text_printf(&drawing->title, "%s: %zu step%s",
                minimal ? slide->title : "A plan, not proved minimal", length, plural(length));
    chart_links(links, drawing);
    json_decref(links);
    return minimal ? SLIDE_WHOLE : SLIDE_PARTIAL;
}

static SlideStatus draw_schedule(const Slide *slide, Report *report, Drawing *drawing) {
    if (!task_has_time(report->call->task))
        return nothing_to_draw(drawing, "The task has no durative actions or timed literals.");
    const json_t *plan = json_object_get(report_part(report, slide->part), "plan");
    if (json_is_array(plan) && !json_array_size(plan))
        return nothing_to_draw(drawing, "The goal holds at the start.");
    json_t *chart = json_is_array(plan) ? report_on_plan(report, &CHART_COMMAND, plan) : NULL;
    if (!chart)
        return SLIDE_UNFINISHED;
    text_printf(&drawing->title, "%s: makespan %s", slide->title, string_at(chart, "makespan"));
    chart_gantt(chart, drawing);
    json_decref(chart);
    return SLIDE_WHOLE;
}

static const Slide SLIDES[] = {
    {"schedule", "A plan over time", draw_schedule, PART_ANY_PLAN, 0},
    {"lengths", "Plans by length", draw_counts, PART_LENGTHS, 0},
    {"costs", "Plans by cost", draw_counts, PART_COSTS, 0},
    {"landmarks", "Operators in every plan", draw_landmarks, PART_LANDMARKS, 0},
    {"facts", "Facts in every plan", draw_landmarks, PART_FACT_LANDMARKS, 0},
    {"timeline", "Timeline", draw_timeline, PART_TIMED_SHARES, 0},
    {"plan", "A minimal plan", draw_plan, PART_MINIMAL_PLANS, 0},
    {"plan2", "A second minimal plan", draw_plan, PART_MINIMAL_PLANS, 1},
    {"plan3", "A third minimal plan", draw_plan, PART_MINIMAL_PLANS, 2},
};

const Slide *slide_at(size_t index) {
    return index < COUNT_OF(SLIDES) ? &SLIDES[index] : NULL;
}

/* A figure that is shown alone must still say which plans it is about. */
static void write_source(Report *report, Text *out) {
    const json_t *info = report_part(report, PART_INFO);
    const json_t *route = json_object_get(report_part(report, PART_ROUTE), "route");
    text_append(out, string_at(info, "problem"));
    if (json_is_integer(json_object_get(info, "horizon")))
        text_printf(out, " · plans of at most %zu steps", number_at(info, "horizon"));
    if (*string_at(info, "max_cost"))
        text_printf(out, " · cost at most %s", string_at(info, "max_cost"));
    if (true_at(info, "sequential"))
        text_append(out, " · no overlapping actions");
    for (size_t i = 0; i < json_array_size(route); i++)
        text_printf(out, "%s%s", i ? ", " : " · route: ", string_in(route, i));
}

SlideStatus slide_write(const Slide *slide, Report *report, Text *out) {
    Drawing drawing = {0};
    const SlideStatus status = report_has_no_plan(report)
                                   ? nothing_to_draw(&drawing, "There is no plan.")
                                   : slide->draw(slide, report, &drawing);
    if (slide_is_drawn(status)) {
        if (!drawing.title.count)
            text_append(&drawing.title, slide->title);
        write_source(report, &drawing.source);
        svg_finish(&drawing, out);
    } else {
        text_append(out, text_string(&drawing.caption));
    }
    drawing_free(&drawing);
    return status;
}
