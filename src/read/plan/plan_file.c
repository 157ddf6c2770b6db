#include "read/plan/plan_file.h"

#include "base/text/unicode.h"
#include "read/diagnostics.h"

#include <string.h>

/* The lines of one plan. */
typedef struct {
    size_t first, last;
} LineRange;

typedef struct {
    const Task *task;
    PlanSteps steps; /* all that could be one */
    PlanLines lines;
    VECTOR(LineRange) plans;
    Diagnostics log;
} PlanFinder;

/* Bare words may just as well be prose. */
static bool is_bare(const PlanLine *line) {
    return !(line->form & ~(unsigned)FORM_LOGGED);
}

static bool names_action(const PlanFinder *finder, const PlanLine *line) {
    const Likeness likeness =
        line->step_count ? step_likeness(finder->task, &finder->steps.items[line->first_step])
                         : (Likeness){0};
    const bool is_marked =
        line->form & FORM_CALL ? line_has_only_names(line, &finder->steps) : !is_bare(line);
    return likeness.is_action && (is_marked || likeness.objects == likeness.arguments);
}

static void refuse_line(PlanLine *line) {
    line->kind = LINE_TEXT;
    if (!line->fault) {
        line->fault = "expected a step such as '(stack a b)' or '0.5: (stack a b) [2]'";
        line->fault_place = line->place;
    }
}

/* As `(G)`, with which a planner marks its progress. */
static bool is_mark(const PlanFinder *finder, const PlanLine *line) {
    return line->step_count && line->label == NO_TIME &&
           strlen(finder->steps.items[line->first_step].text) == strlen("(g)");
}

/* Where no line names an action, all steps are wrong, and lines that look like steps are taken. */
static void mark_damaged_lines(PlanFinder *finder, bool any_action) {
    VECTOR_EACH (line, finder->lines) {
        if (line->in_plan)
            continue;
        line->damage = line_damage(finder->task, line, &finder->steps);
        line->in_plan = !any_action && line->kind == LINE_TEXT &&
                        (line->form & FORM_BRACKETED || line->damage == DAMAGE_SPELLING);
        if (!line->in_plan && line->damage >= DAMAGE_PUNCTUATION) {
            line->in_plan = line->damage == DAMAGE_CERTAIN;
            refuse_line(line);
        }
    }
}

/* Takes in the neighbours of the plans' lines that could be misspelt steps, in one direction. */
static void extend_plans(PlanFinder *finder, bool forwards) {
    const PlanLine *step = NULL;
    for (size_t i = 0; i < finder->lines.count; i++) {
        PlanLine *line = &finder->lines.items[forwards ? i : finder->lines.count - 1 - i];
        const bool adjacent = step && (line + 1 == step || step + 1 == line);
        if (step && line->kind == LINE_TEXT && !line->in_plan &&
            !(step->label != NO_TIME && is_mark(finder, line))) {
            const unsigned labels = FORM_STAMPED | FORM_NUMBERED;
            line->in_plan =
                line->damage >= DAMAGE_SPELLING || line->form & FORM_BRACKETED ||
                (adjacent && line->form & step->form & labels) ||
                (line->form == step->form &&
                 (!is_bare(line) || (adjacent && line_has_only_names(line, &finder->steps))));
        }
        if (adjacent && !line->in_plan && line->damage == DAMAGE_FRAGMENT) {
            line->in_plan = true;
            refuse_line(line);
        }
        if (line->kind == LINE_TEXT)
            step = line->in_plan ? line : NULL;
    }
}

static bool line_mentions(const PlanLine *line, const char *const *words) {
    char *text = unicode_fold(line->place.source->text + line->place.offset, line->place.length);
    while (*words && !strstr(text, *words))
        words++;
    free(text);
    return *words != NULL;
}

/* Whether the time is before some step of the plan has ended. */
static bool is_during(const PlanFinder *finder, LineRange plan, PlanTime time) {
    for (size_t i = plan.first; i <= plan.last; i++) {
        const PlanLine *line = &finder->lines.items[i];
        const PlanTime lasts =
            line->step_count ? finder->steps.items[line->first_step].duration : NO_TIME;
        if (line->label != NO_TIME && time - line->label < (lasts == NO_TIME ? 0 : lasts))
            return true;
    }
    return false;
}

/* Whether the line at `next` starts another plan than the one so far. */
static bool starts_plan(const PlanFinder *finder, LineRange plan, size_t next) {
    static const char *const OF_PLANS[] = {"plan", "solution", "cost", "makespan", NULL};
    static const char *const COST_LINE[] = {"; cost = ", NULL};
    const PlanLine *lines = finder->lines.items;
    const PlanTime label = lines[next].label;
    const bool labelled = label != NO_TIME && lines[plan.last].label != NO_TIME;
    if (labelled && label > lines[plan.first].label) {
        for (const PlanLine *line = lines + plan.last + 1; line < lines + next; line++)
            if (line->kind >= LINE_HEADING && line_mentions(line, OF_PLANS))
                return is_during(finder, plan, label);
        return false;
    }
    bool apart = labelled && next > plan.last + 1 && label == lines[plan.first].label &&
                 label < lines[plan.last].label && lines[plan.first].step_count &&
                 finder->steps.items[lines[plan.first].first_step].duration == NO_TIME;
    for (const PlanLine *line = lines + plan.last + 1; line < lines + next; line++)
        apart |=
            (labelled && line->kind == LINE_TEXT) ||
            line_mentions(line, line->kind == LINE_COMMENT && !labelled ? COST_LINE : OF_PLANS);
    return apart;
}

static void separate_plans(PlanFinder *finder, bool one_line_each) {
    for (size_t i = 0; i < finder->lines.count; i++) {
        if (!finder->lines.items[i].in_plan)
            continue;
        if (one_line_each || !finder->plans.count ||
            starts_plan(finder, VECTOR_LAST(finder->plans), i))
            VECTOR_PUSH(finder->plans, (LineRange){i, i});
        VECTOR_LAST(finder->plans).last = i;
    }
}

/* Lists count only if no step stands outside them, since a log may list operators for other ends.
 */
static bool take_lists(PlanFinder *finder, const Source *source) {
    PlanLines lists = scan_plan_lists(finder->task, source, &finder->steps);
    bool covers = lists.count > 0;
    size_t next = 0;
    VECTOR_EACH (line, finder->lines) {
        const uint32_t start = line->place.offset;
        while (next < lists.count &&
               lists.items[next].place.offset + lists.items[next].place.length <= start)
            next++;
        covers &= !line->in_plan || (next < lists.count &&
                                     lists.items[next].place.offset < start + line->place.length);
    }
    free(covers ? finder->lines.items : lists.items);
    if (covers)
        finder->lines = lists;
    return covers;
}

/* Returns the number of the plan to take if none is asked for. */
static uint32_t find_plans(PlanFinder *finder, const Source *source) {
    static const char *const FIRST_OF_LIST[] = {"plan 1 ", "plan 1:", "plan #1", NULL};
    finder->lines = scan_plan_lines(finder->task, source, &finder->steps);
    bool any = false;
    VECTOR_EACH (line, finder->lines)
        any |= line->in_plan = names_action(finder, line);
    if (take_lists(finder, source)) {
        separate_plans(finder, true);
        return 1;
    }
    mark_damaged_lines(finder, any);
    extend_plans(finder, true);
    extend_plans(finder, false);
    separate_plans(finder, false);
    const size_t first = finder->plans.count ? finder->plans.items[0].first : 0;
    return first && line_mentions(&finder->lines.items[first - 1], FIRST_OF_LIST)
               ? 1
               : (uint32_t)finder->plans.count;
}

static int compare_steps(const void *left, const void *right) {
    const PlanStep *a = left, *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (a->place.offset > b->place.offset) - (a->place.offset < b->place.offset);
}

/* A step without a time stamp stays behind the one before it. */
static void take_lines(PlanFinder *finder, LineRange range, PlanFile *plan) {
    PlanSteps *steps = &plan->steps;
    PlanTime last = NO_TIME;
    bool counts_steps = false;
    for (size_t i = range.first; i <= range.last; i++) {
        const PlanLine *line = &finder->lines.items[i];
        if (line->fault)
            report_error(&finder->log, line->fault_place, "%s", line->fault);
        else if (line->form & FORM_NUMBERED && line->label < last)
            report_error(
                &finder->log, line->place,
                "this step is numbered lower than the one before it; reorder or renumber them");
        counts_steps |= last == NO_TIME && line->label != NO_TIME && !line->gives_time;
        plan->is_timed |= line->gives_time && !counts_steps;
        last = line->label == NO_TIME ? last : line->label;
        for (uint32_t j = 0; j < line->step_count; j++) {
            PlanStep *step = &finder->steps.items[line->first_step + j];
            step->start = last = step->start == NO_TIME ? last : step->start;
            plan->lists_events |= step->kind != EVENT_WHOLE;
            VECTOR_PUSH(*steps, *step);
            step->text = NULL;
        }
    }
    plan->is_timed &= !plan->lists_events && steps->count && steps->items->start != NO_TIME;
    if (steps->count)
        qsort(steps->items, steps->count, sizeof *steps->items, compare_steps);
    /* The planners that compile a goal away end their plans with the step that they made up. */
    const PlanStep *final = steps->count ? &VECTOR_LAST(*steps) : NULL;
    if (final && strcmp(final->text, "(reach-goal)") == 0 &&
        !step_likeness(finder->task, final).is_action)
        free(VECTOR_POP(*steps).text);
}

static void take_plan(PlanFinder *finder, PlanFile *plan) {
    const PlanLine *other = NULL;
    VECTOR_EACH (line, finder->lines)
        if (!other && line->kind == LINE_TEXT && !line->in_plan)
            other = line;
    plan->amid_other_text = other != NULL;
    if (other && !finder->plans.count)
        report_error(&finder->log, other->place,
                     "no plan was found in this file: no line is a step of the task, such as "
                     "'(stack a b)'");
    else if (plan->number > plan->count)
        report_error(&finder->log, (Place){plan->source, 0, 0},
                     "there is no plan %u: this file has %u", plan->number, plan->count);
    else if (finder->plans.count)
        take_lines(finder, finder->plans.items[plan->number - 1], plan);
}

static void steps_free(PlanSteps *steps) {
    VECTOR_EACH (step, *steps)
        free(step->text);
    VECTOR_FREE(*steps);
}

/* A step in a terminal's colours would pass for other output. Spaces keep every place. */
static void blank_colour_codes(char *text) {
    while ((text = strstr(text, "\033["))) {
        const size_t length = 2 + strspn(text + 2, "0123456789;:");
        if (text[length] == 'm' || text[length] == 'K')
            memset(text, ' ', length + 1);
        text += length;
    }
}

bool plan_file_find(const Task *task, Source *source, uint32_t number, PlanFile *plan,
                    Error *error) {
    blank_colour_codes(source->text);
    PlanFinder finder = {.task = task, .log = {.error = error}};
    const uint32_t usual = find_plans(&finder, source);
    /* A file without steps holds the empty plan. */
    *plan = (PlanFile){.source = source,
                       .number = number  ? number
                                 : usual ? usual
                                         : 1,
                       .count = finder.plans.count ? (uint32_t)finder.plans.count : 1};
    take_plan(&finder, plan);
    steps_free(&finder.steps);
    free(finder.lines.items);
    free(finder.plans.items);
    if (diagnostics_finish(&finder.log, NULL))
        return true;
    plan_file_free(plan);
    return false;
}

bool plan_file_load(const Task *task, const char *path, uint32_t number, PlanFile *plan,
                    Error *error) {
    *plan = (PlanFile){0};
    Source *source;
    return source_read(path, &source, error) && plan_file_find(task, source, number, plan, error);
}

void plan_file_free(PlanFile *plan) {
    steps_free(&plan->steps);
    source_free(plan->source);
    *plan = (PlanFile){0};
}

bool plan_step_refuse(const PlanStep *step, const char *problem, Error *error) {
    Text message = {0};
    char *first_line = mem_strndup(problem, strcspn(problem, "\n"));
    place_message(step->place, "error", first_line, &message);
    error_set(error, ERROR_INPUT, "%.*s", (int)message.count - 1, text_string(&message));
    free(first_line);
    text_free(&message);
    return false;
}
