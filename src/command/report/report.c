#include "command/report/report.h"

#include "command/commands.h"
#include "command/handlers/explain/commands.h"

#include <math.h>

/* Under a time limit, a part leaves most of what is left to the later ones. */
static const double SHARE_OF_TIME_LEFT = 0.2;

#define QUOTED(text) #text
#define SPELT(number) QUOTED(number)

typedef enum {
    WHOLE,
    SO_FAR,
    OWN_EFFORT, /* the command bounds its own work */
    IF_COUNTED, /* it needs the circuit, so it is not tried unless the plans were counted */
} PartMode;

static const struct {
    PartMode mode;
    Invocation invocation;
} PARTS[PART_COUNT] = {
    [PART_INFO] = {WHOLE, {.command = &INFO_COMMAND}},
    [PART_ROUTE] = {WHOLE, {.command = &ROUTE_COMMAND}},
    [PART_STATE] = {WHOLE, {.command = &STATE_COMMAND}},
    [PART_WHY] = {OWN_EFFORT, {.command = &WHY_COMMAND}},
    [PART_ANY_PLAN] = {WHOLE, {.command = &PLAN_COMMAND}},
    [PART_PLAN_COUNT] = {SO_FAR, {.command = &COUNT_COMMAND}},
    [PART_FACETS] = {SO_FAR, {.command = &FACETS_COMMAND}},
    [PART_LANDMARKS] = {SO_FAR, {.command = &LANDMARKS_COMMAND}},
    [PART_ORDERED_LANDMARKS] = {WHOLE, {&LANDMARKS_COMMAND, .flags = {{.name = "--order"}}}},
    [PART_ANY_LENGTH_LANDMARKS] = {SO_FAR,
                                   {&LANDMARKS_COMMAND, .flags = {{.name = "--any-length"}}}},
    [PART_FACT_LANDMARKS] = {SO_FAR, {&LANDMARKS_COMMAND, .flags = {{.name = "--facts"}}}},
    [PART_ORDERED_FACT_LANDMARKS] = {WHOLE,
                                     {&LANDMARKS_COMMAND,
                                      .flags = {{.name = "--facts"}, {.name = "--order"}}}},
    [PART_ANY_LENGTH_FACT_LANDMARKS] = {SO_FAR,
                                        {&LANDMARKS_COMMAND,
                                         .flags = {{.name = "--facts"}, {.name = "--any-length"}}}},
    [PART_TIMED_BRAVE] = {SO_FAR, {&BRAVE_COMMAND, .flags = {{.name = "--timed"}}}},
    [PART_TIMED_SHARES] = {IF_COUNTED, {&SHARES_COMMAND, .flags = {{.name = "--timed"}}}},
    [PART_SIGNIFICANCE] = {IF_COUNTED,
                           {&SIGNIFICANCE_COMMAND, .flags = {{"--top", SPELT(MOST_FACET_ROWS)}}}},
    [PART_LENGTHS] = {IF_COUNTED, {.command = &LENGTHS_COMMAND}},
    [PART_COSTS] = {IF_COUNTED, {.command = &COSTS_COMMAND}},
    [PART_MINIMAL_PLANS] = {IF_COUNTED, {&PLANS_COMMAND, "3", {{.name = "--minimal"}}}},
    [PART_CHEAPEST] = {SO_FAR, {.command = &CHEAPEST_COMMAND}},
    [PART_CHEAPEST_WITHIN_HORIZON] = {IF_COUNTED, {&PLANS_COMMAND, "1", {{.name = "--by-cost"}}}},
};

/* Only the user's limits in seconds. */
static void limit_part(const Report *report, Budget *budget) {
    const double left = SHARE_OF_TIME_LEFT * budget_seconds_left(report->call->budget);
    const double seconds = fmax(0.001, fmin(report->seconds, left));
    budget_init(budget, report->call->budget, isfinite(seconds) ? seconds : 0, 0);
}

Report report_open(Call *call, double seconds) {
    Report report = {.call = call, .seconds = seconds};
    if (space_known_horizon(call->space, &(uint32_t){0}))
        return report;
    Budget budget;
    limit_part(&report, &budget);
    Error error = {0};
    if (!session_seek_horizon(call->session, isfinite(seconds) ? ENDLESS_EFFORT : EFFORT_WAIT,
                              &budget, &error))
        error_clear(&error); /* the parts meet it again */
    report.horizon_borrowed = space_provisional(call->space, &(uint32_t){0});
    return report;
}

bool report_close(Report *report, Error *error) {
    Space *space = report->call->space;
    if (report->horizon_borrowed)
        space_unset_horizon(space, space_margin(space));
    for (ReportPart part = 0; part < PART_COUNT; part++)
        json_decref(report->parts[part].result);
    const bool sound = budget_poll(report->call->budget, error) && !report->failure.kind;
    if (!sound && !error->kind)
        error_move(error, &report->failure);
    error_clear(&report->failure);
    return sound;
}

/* NULL if it fails. The default effort is in ticks, so that the same run gives the same report. */
static json_t *ask(Report *report, Invocation invocation, PartMode mode, bool *finished) {
    const bool so_far = mode == SO_FAR;
    Budget budget;
    limit_part(report, &budget);
    Request request = {.budget = &budget};
    const Phrase seconds = phrase("%g", budget.seconds);
    if (so_far && isfinite(report->seconds)) {
        GivenFlag *unused = invocation.flags;
        while (unused->name)
            unused++;
        *unused = (GivenFlag){"--so-far", seconds.text};
        request.budget = report->call->budget;
    } else if (so_far) {
        request.effort = EFFORT_WAIT;
    } else if (!isfinite(report->seconds) && mode != OWN_EFFORT) {
        budget.allowance = EFFORT_WAIT;
    }
    Outcome outcome = command_invoke(report->call->session, &invocation, &request);
    json_t *result = outcome.error.kind ? NULL : json_incref(outcome.result);
    *finished = result && !outcome.unfinished;
    report->has_no_plan |= result && outcome.counted_none;
    if (!report->failure.kind &&
        (!error_gave_up(&outcome.error) || invocation.command == &INFO_COMMAND))
        error_move(&report->failure, &outcome.error);
    outcome_free(&outcome);
    return result;
}

const json_t *report_part(Report *report, ReportPart part) {
    const PartMode mode = PARTS[part].mode;
    if (!report->parts[part].asked &&
        (mode != IF_COUNTED || report_is_whole(report, PART_PLAN_COUNT)))
        report->parts[part].result =
            ask(report, PARTS[part].invocation, mode, &report->parts[part].finished);
    report->parts[part].asked = true;
    return report->parts[part].result;
}

bool report_is_whole(Report *report, ReportPart part) {
    return report_part(report, part) && report->parts[part].finished;
}

json_t *report_on_plan(Report *report, const Command *command, const json_t *plan) {
    char *steps = joined_strings(plan, " ");
    json_t *answer = ask(report, (Invocation){command, .argument = steps}, WHOLE, &(bool){0});
    free(steps);
    return answer;
}

bool report_has_no_plan(Report *report) {
    return report_part(report, PART_PLAN_COUNT) && report->has_no_plan;
}
