#include "command/handlers/checking/compare_text.h"

#include "command/handlers/explain/results.h"

/* What is known of the plans that only one side has. */
typedef enum { OWN_PLANS_UNDECIDED, OWN_PLANS_NONE, OWN_PLANS_SOME } OwnPlans;

static const char *const SIDES[] = {"here", "there"};

static const json_t *of_side(const json_t *result, const char *prefix, const char *side) {
    return json_object_get(result, phrase("%s%s", prefix, side).text);
}

static OwnPlans own_plans(const json_t *result, const char *side) {
    const char *count = json_string_value(of_side(result, "only_", side));
    if (json_is_null(of_side(result, "witness_", side)))
        return OWN_PLANS_NONE;
    return json_object_get(of_side(result, "", side), "plan") || (count && strcmp(count, "0") != 0)
               ? OWN_PLANS_SOME
               : OWN_PLANS_UNDECIDED;
}

static bool has_no_plan(const json_t *result, const char *side) {
    return json_is_false(json_object_get(of_side(result, "", side), "solvable"));
}

static const char *verdict(const json_t *result) {
    static const char *const VERDICTS[3][3] = {
        [OWN_PLANS_UNDECIDED] = {"It is undecided whether the two tasks have the same plans.",
                                 "Every plan there is a plan here; the converse is undecided.",
                                 "The other task has plans that this one lacks."},
        [OWN_PLANS_NONE] = {"Every plan here is a plan there; the converse is undecided.",
                            "The two tasks have the same plans, of every length.",
                            "The other task allows more: every plan of this one, and others."},
        [OWN_PLANS_SOME] = {"This task has plans that the other lacks.",
                            "The other task allows less: only some of the plans of this one.",
                            "Each task has plans that the other lacks."}};
    const bool none_here = has_no_plan(result, "here"), none_there = has_no_plan(result, "there");
    const OwnPlans here = own_plans(result, "here"), there = own_plans(result, "there");
    if (none_here && none_there)
        return "Neither task has a plan.";
    if (none_here && there == OWN_PLANS_SOME)
        return "This task has no plan, and the other has.";
    if (none_there && here == OWN_PLANS_SOME)
        return "The other task has no plan, and this one has.";
    return VERDICTS[here][there];
}

static void page_files(Page *page, const json_t *result) {
    for (size_t i = 0; i < COUNT_OF(SIDES); i++) {
        const json_t *side = of_side(result, "", SIDES[i]);
        const char *domain = string_at(side, "domain_file");
        page_write(page, TONE_FAINT, "  %-5s  ", SIDES[i]);
        page_line(page, "%s%s%s", domain, *domain ? "  " : "", string_at(side, "problem_file"));
    }
}

static void page_mismatches(Page *page, const json_t *result) {
    const json_t *sentences = array_at(result, "mismatches");
    size_t count = json_array_size(sentences);
    for (size_t i = 0; i < COUNT_OF(SIDES); i++)
        count += length_at(of_side(result, "", SIDES[i]), "own_actions") +
                 length_at(of_side(result, "", SIDES[i]), "own_objects");
    if (!count)
        return;
    page_end_line(page);
    page_line(page, "Steps match by their names and arguments, and these do not match:");
    for (size_t i = 0; i < 2 * COUNT_OF(SIDES); i++)
        page_run(
            page, phrase("%s only %s:", i < 2 ? "Actions" : "Objects", SIDES[i % 2]).text,
            array_at(of_side(result, "", SIDES[i % 2]), i < 2 ? "own_actions" : "own_objects"));
    for (size_t i = 0; i < json_array_size(sentences); i++)
        page_paragraph(page, 2, "%s", string_in(sentences, i));
}

static void page_counts(Page *page, const json_t *result) {
    static const char *const ROWS[][2] = {
        {"in both", "both"}, {"only here", "only_here"}, {"only there", "only_there"}};
    page_end_line(page);
    if (!json_object_get(result, "horizon")) {
        page_line(page, "The plans are not counted: the horizon is not known yet.");
        return;
    }
    const size_t horizon = number_at(result, "horizon");
    page_line(page, "Plans of at most %zu step%s%s:", horizon, plural(horizon),
              *string_at(result, "horizon_from") ? ", a horizon taken from the other task" : "");
    Table table = {.columns = "lr"};
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        const char *count = string_at(result, ROWS[i][1]);
        table_cell(&table, "%s", ROWS[i][0]);
        table_cell(&table, "%s", *count ? count : "undecided");
    }
    page_table(page, &table);
}

static void page_refusal(Page *page, const json_t *side, const char *judge) {
    const json_t *refusal = json_object_get(side, "refusal");
    const size_t step = number_at(refusal, "failed_step");
    char *place = text_with_place("", refusal);
    if (step)
        page_paragraph(page, 0, "%s, step %zu, %s, cannot be taken%s:", judge, step,
                       string_in(array_at(side, "plan"), step - 1), place);
    else
        page_line(page, "%s, every step can be taken, but %s:", judge,
                  length_at(refusal, "missing") ? "the goal is not met" : "a constraint is broken");
    free(place);
    for (size_t i = 0; i < length_at(refusal, "reasons"); i++)
        page_paragraph(page, 2, "%s", string_in(array_at(refusal, "reasons"), i));
}

static void page_witness(Page *page, const json_t *result, const char *name, const char *judge) {
    const json_t *side = of_side(result, "", name), *plan = json_object_get(side, "plan");
    const json_t *witness = of_side(result, "witness_", name);
    const size_t at_least = number_at(side, "witness_at_least");
    if (json_is_null(witness))
        return;
    page_end_line(page);
    if (plan) {
        page_plan(page, phrase("A %splan only %s", witness ? "shortest " : "", name).text, plan,
                  "");
        page_refusal(page, side, judge);
    }
    if (witness)
        return;
    const Phrase bound =
        at_least ? phrase("; none has fewer than %zu step%s", at_least, plural(at_least))
                 : phrase("%s", "");
    page_paragraph(page, 0, "Undecided: %s only %s%s.",
                   plan                                        ? "whether a shorter plan is"
                   : own_plans(result, name) == OWN_PLANS_SOME ? "which is a shortest plan"
                                                               : "whether some plan is",
                   name, bound.text);
}

static void page_costs(Page *page, const json_t *result) {
    const json_t *example = json_object_get(result, "cost_example");
    const char *costs = string_at(result, "costs");
    if (!*costs || has_no_plan(result, "here") || has_no_plan(result, "there"))
        return;
    page_end_line(page);
    if (!example) {
        page_line(page, "%s",
                  strcmp(costs, "same") == 0
                      ? "A plan that both have costs the same in both."
                      : "It is undecided whether plans cost the same in both.");
        return;
    }
    page_plan(page, "A plan of both whose cost differs", array_at(example, "plan"), "");
    page_line(page, "It costs %s here and %s there.", string_at(example, "here"),
              string_at(example, "there"));
}

static void page_notes(Page *page, const json_t *result) {
    const size_t idle = number_at(result, "idle_kept");
    const bool has_route = true_at(result, "route_ignored");
    const bool has_bound = true_at(result, "max_cost_ignored");
    if (idle || has_route || has_bound || length_at(result, "undecided"))
        page_end_line(page);
    if (idle)
        page_paragraph(page, 0, "%zu operator%s idle in only one of the tasks, and kept in both.",
                       idle, idle == 1 ? " is" : "s are");
    if (has_route)
        page_line(page, "The route plays no part in this.");
    if (has_bound)
        page_line(page, "The cost bound plays no part in this: dearer plans count too.");
    if (true_at(json_object_get(result, "there"), "sequential") && !true_at(result, "sequential"))
        page_line(page, "The other task's durative actions are taken one at a time.");
    if (!length_at(result, "undecided"))
        return;
    if (*string_at(result, "stopped_by"))
        page_paragraph(page, 0, "Stopped by a limit: %s", string_at(result, "stopped_by"));
    else
        page_line(page, "Not finished. --effort or --so-far can give it more time.");
}

void render_compare(const json_t *result, Page *page) {
    page_lines(page, 0, string_at(result, "warnings"));
    page_write(page, TONE_STRONG, "%s", verdict(result));
    page_line(page, "%s",
              json_object_get(result, "cost_example") ? " Costs differ."
              : length_at(result, "time_differences") ? " Times differ."
                                                      : "");
    page_files(page, result);
    page_mismatches(page, result);
    if (length_at(result, "time_differences")) {
        page_end_line(page);
        page_line(
            page,
            "A plan is an order of events, and has each timed event. The two differ in time:");
        page_list(page, array_at(result, "time_differences"));
    }
    if (!has_no_plan(result, "here") || !has_no_plan(result, "there"))
        page_counts(page, result);
    page_witness(page, result, "here", "There");
    page_witness(page, result, "there", "Here");
    page_costs(page, result);
    page_notes(page, result);
}
