#include "command/report/slides.h"

#include "command/commands.h"
#include "command/handlers/explain/commands.h"
#include "command/render/page.h"
#include "command/report/diagram.h"

#include <string.h>

/* A listing of more timed operators than this would take longer than the rest of the page. */
enum { MOST_TIMED_ATOMS = 1000000 };
enum { SOURCE_ON_SLIDE = 400 }; /* bytes: about three lines */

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
    if (json_object_size(counts) == 1 && !is_on_slide(drawing))
        return nothing_to_draw(drawing, "One bar says no more than the plans do.");
    chart_bars(counts, costs ? "cost" : "length", drawing);
    return SLIDE_WHOLE;
}

static SlideStatus draw_landmarks(const Slide *slide, Report *report, Drawing *drawing) {
    const json_t *listing = report_part(report, slide->part);
    const bool finished = report_is_whole(report, slide->part);
    if (!length_at(listing, "atoms"))
        return finished ? nothing_to_draw(drawing, "There are none.") : SLIDE_UNFINISHED;
    const bool facts = slide->part == PART_FACT_LANDMARKS;
    const ReportPart order = facts ? PART_ORDERED_FACT_LANDMARKS : PART_ORDERED_LANDMARKS,
                     beyond = facts ? PART_ANY_LENGTH_FACT_LANDMARKS : PART_ANY_LENGTH_LANDMARKS;
    const json_t *ordered = finished ? report_part(report, order) : NULL;
    const size_t open = length_at(listing, "undecided");
    if (ordered)
        text_append(&drawing->caption, "Each with the steps where it first occurs.");
    else if (open)
        text_printf(&drawing->caption,
                    "Those proved so far; %zu more might be. Their order is not known.", open);
    else
        text_append(&drawing->caption, "Their order was not found in time.");
    /* What holds at any length under a route may be the route's doing. */
    const bool has_route = space_route(report->call->space)->count;
    Diagram graph =
        ordered ? diagram_new(ordered)
                : diagram_without_order(listing, has_route ? NULL : report_part(report, beyond));
    if (drawing->medium == MEDIUM_GRAPHVIZ)
        graphviz_landmarks(&graph, drawing);
    else
        chart_ordering(&graph, drawing);
    diagram_free(&graph);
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

typedef struct {
    const json_t *steps; /* no array where none was found */
    const char *title;
    bool proved; /* to be what the figure is about */
} ChosenPlan;

static SlideStatus draw_steps(ChosenPlan chosen, Report *report, Drawing *drawing) {
    const json_t *plan = chosen.steps;
    if (!json_is_array(plan))
        return SLIDE_UNFINISHED;
    const size_t length = json_array_size(plan);
    if (!length)
        return nothing_to_draw(drawing, "The goal holds at the start.");
    json_t *links = report_on_plan(report, &LINKS_COMMAND, plan);
    if (!links)
        return SLIDE_UNFINISHED;
    json_t *check =
        report->call->task->has_costs ? report_on_plan(report, &CHECK_COMMAND, plan) : NULL;
    text_printf(&drawing->title, "%s: %zu step%s%s%s", chosen.title, length, plural(length),
                check ? ", cost " : "", string_at(check, "cost"));
    const json_t *horizon = json_object_get(report_part(report, PART_INFO), "horizon");
    if (json_is_integer(horizon) && length > (size_t)json_integer_value(horizon))
        text_append(&drawing->caption, "It is longer than the horizon, and so is not counted. ");
    chart_links(links, drawing);
    json_decref(check);
    json_decref(links);
    return chosen.proved ? SLIDE_WHOLE : SLIDE_PARTIAL;
}

static const json_t *plan_at(Report *report, ReportPart part, size_t index) {
    return json_array_get(array_at(report_part(report, part), "plans"), index);
}

/* That of `cheapest`, or failing that the cheapest of the plans that were counted. */
static ChosenPlan cheapest_plan(Report *report) {
    const json_t *answer = report_part(report, PART_CHEAPEST),
                 *plan = plan_at(report, PART_CHEAPEST, 0);
    if (plan && !json_object_get(answer, "horizon"))
        return (ChosenPlan){plan, "A cheapest plan", true};
    plan = plan ? plan : plan_at(report, PART_CHEAPEST_WITHIN_HORIZON, 0);
    if (plan)
        return (ChosenPlan){plan, "A cheapest plan within the horizon", true};
    return (ChosenPlan){json_object_get(answer, "best"), "A plan, not proved cheapest", false};
}

const json_t *slides_first_plan(Report *report) {
    const json_t *plan = task_has_time(report->call->task) ? NULL
                         : report->call->task->has_costs   ? cheapest_plan(report).steps
                                                           : plan_at(report, PART_MINIMAL_PLANS, 0);
    return json_is_array(plan) ? plan : json_object_get(report_part(report, PART_ANY_PLAN), "plan");
}

static SlideStatus draw_cheapest(const Slide *slide, Report *report, Drawing *drawing) {
    (void)slide;
    return report->call->task->has_costs ? draw_steps(cheapest_plan(report), report, drawing)
                                         : nothing_to_draw(drawing, "The task has no costs.");
}

/* Where no minimal plan is found in time, any plan takes the place of the first. */
static SlideStatus draw_plan(const Slide *slide, Report *report, Drawing *drawing) {
    ChosenPlan chosen = {plan_at(report, slide->part, slide->plan), slide->title, true};
    if (!chosen.steps && report_part(report, slide->part))
        return nothing_to_draw(drawing, "There are not that many minimal plans.");
    if (!chosen.steps && !slide->plan)
        chosen = (ChosenPlan){json_object_get(report_part(report, PART_ANY_PLAN), "plan"),
                              "A plan, not proved minimal", false};
    if (!is_on_slide(drawing) && report->call->task->has_costs &&
        json_equal(chosen.steps, cheapest_plan(report).steps))
        return nothing_to_draw(drawing, "The page has it already, as the cheapest.");
    return draw_steps(chosen, report, drawing);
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
    if (report->call->task->has_costs)
        text_printf(&drawing->title, ", cost %s",
                    string_at(report_part(report, slide->part), "cost"));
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
    {"cheapest", "A cheapest plan", draw_cheapest, PART_CHEAPEST, 0},
    {"plan", "A minimal plan", draw_plan, PART_MINIMAL_PLANS, 0},
    {"plan2", "Another minimal plan", draw_plan, PART_MINIMAL_PLANS, 1},
    {"plan3", "Another minimal plan", draw_plan, PART_MINIMAL_PLANS, 2},
};

const Slide *slide_at(size_t index) {
    return index < COUNT_OF(SLIDES) ? &SLIDES[index] : NULL;
}

/* A figure that is shown alone must still say which plans it is about. A part of an entry could
 * say the opposite of the whole, so those that do not fit a slide are only counted. */
static void write_source(Report *report, Drawing *drawing) {
    Text *out = &drawing->source;
    const json_t *info = report_part(report, PART_INFO);
    const json_t *route = json_object_get(report_part(report, PART_ROUTE), "route");
    text_append(out, string_at(info, "problem"));
    if (json_is_integer(json_object_get(info, "horizon")))
        text_printf(out, " · plans of at most %zu steps", number_at(info, "horizon"));
    if (*string_at(info, "max_cost"))
        text_printf(out, " · cost at most %s", string_at(info, "max_cost"));
    if (true_at(info, "sequential"))
        text_append(out, " · no overlapping actions");
    const size_t all = json_array_size(route),
                 room = is_on_slide(drawing) ? SOURCE_ON_SLIDE : SIZE_MAX;
    size_t shown = 0;
    for (; shown < all && out->count + strlen(string_in(route, shown)) <= room; shown++)
        text_printf(out, "%s%s", shown ? ", " : " · route: ", string_in(route, shown));
    if (shown < all)
        text_printf(out, " · route entries not shown: %zu of %zu", all - shown, all);
}

bool slide_is_graph(const Slide *slide) {
    return slide->draw == draw_landmarks;
}

SlideStatus slide_draw(const Slide *slide, Report *report, Drawing *drawing) {
    const SlideStatus status = report_has_no_plan(report)
                                   ? nothing_to_draw(drawing, "There is no plan.")
                                   : slide->draw(slide, report, drawing);
    if (!drawing->title.count)
        text_append(&drawing->title, slide->title);
    if (slide_is_drawn(status))
        write_source(report, drawing);
    return status;
}
