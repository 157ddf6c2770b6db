/* View 6: what may be wrong with the model, each thing with its reason. */
#include "base/system/file.h"
#include "tui/views/view.h"

#include <string.h>

enum {
    DETAIL_ROWS = 7,
    LABEL_COLUMNS = 9,
    MARK_COLUMNS = 2,
    REASON_COLUMNS = 30,
    MOST_PREVIEWED = 3
};

/* An ITEM_ACTION stands for several operators of one action that are in no plan. */
typedef enum {
    ITEM_READER,
    ITEM_NO_PLAN,
    ITEM_FINDING,
    ITEM_CONFLICT,
    ITEM_ACTION,
    ITEM_NEVER
} ItemKind;

typedef struct {
    ItemKind kind;
    char *text;
    const json_t *finding;
    const char *action; /* of an ITEM_ACTION and of its operators below it; otherwise NULL */
} ModelItem;

typedef struct {
    VECTOR(ModelItem) items;
    size_t total, findings; /* of all, and of the items; an unfolded action counts once */
    json_t *never;          /* by action, its operators that are in no plan */
    json_t *unfolded;       /* has those actions as keys */
    int folds;              /* how often that has changed */
    const json_t *uses;     /* the `actions` of lint */
    int widest;             /* the columns of the longest name */
    bool linted;
    const json_t *place; /* of the selection: a result or finding, which may have a file and line */
} ModelReport;

static void add_item(ViewState *state, ItemKind kind, const char *text, const json_t *finding) {
    ModelReport *report = state->own;
    report->total++;
    if (!filter_matches(state->filter, text))
        return;
    report->findings++;
    VECTOR_PUSH(report->items,
                (ModelItem){.kind = kind, .text = mem_strdup(text), .finding = finding});
}

static json_t *group_by_action(const json_t *operators) {
    json_t *groups = json_object();
    for (size_t i = 0; i < json_array_size(operators); i++) {
        const char *name = string_in(operators, i);
        name += strcspn(name, "(");
        name += *name == '(';
        char *action = mem_strndup(name, strcspn(name, " )"));
        if (!json_object_get(groups, action))
            json_object_set_new(groups, action, json_array());
        json_array_append(json_object_get(groups, action), json_array_get(operators, i));
        free(action);
    }
    return groups;
}

/* A filter looks among the operators themselves. */
static void add_never(ViewState *state, const json_t *atoms) {
    ModelReport *report = state->own;
    report->never = group_by_action(atoms);
    report->widest = 0;
    const char *action;
    json_t *operators;
    json_object_foreach (report->never, action, operators) {
        const size_t count = json_array_size(operators);
        const bool is_grouped = count > 1 && !*state->filter;
        const bool is_unfolded = json_object_get(report->unfolded, action);
        report->widest =
            larger(report->widest, is_grouped && !is_unfolded ? text_columns(action) + MARK_COLUMNS
                                                              : widest_string(operators));
        if (!is_grouped) {
            for (size_t i = 0; i < count; i++)
                add_item(state, ITEM_NEVER, string_in(operators, i), NULL);
            continue;
        }
        add_item(state, ITEM_ACTION, action, NULL);
        VECTOR_LAST(report->items).action = action;
        for (size_t i = 0; is_unfolded && i < count; i++)
            VECTOR_PUSH(report->items,
                        (ModelItem){ITEM_NEVER, mem_strdup(string_in(operators, i)), NULL, action});
    }
}

static void add_findings(ViewState *state, const json_t *findings, const char *severity) {
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        if (strcmp(string_at(finding, "severity"), severity) == 0)
            add_item(state, ITEM_FINDING, string_at(finding, "message"), finding);
    }
}

static void add_conflicts(ViewState *state, const json_t *conflicts) {
    for (size_t i = 0; i < json_array_size(conflicts); i++) {
        const json_t *goals = json_array_get(conflicts, i);
        Text text = {0};
        for (size_t j = 0; j < json_array_size(goals); j++)
            text_printf(&text, "%s ", string_in(goals, j));
        text_append(&text,
                    json_array_size(goals) == 1 ? "is out of reach" : "cannot be reached together");
        add_item(state, ITEM_CONFLICT, text_string(&text), NULL);
        text_free(&text);
    }
}

static void forget_items(ModelReport *report) {
    VECTOR_EACH (item, report->items)
        free(item->text);
    report->items.count = report->total = report->findings = 0;
    json_decref(report->never);
}

/* Returns an answer that is still missing, or NULL. */
static const Answer *gather(Navigator *navigator, ViewState *state) {
    ModelReport *report = state->own;
    const Answer *never = navigator_listing(navigator, URGENCY_VIEW, "never", (AtomKind){0});
    const Answer *lint = schedule_ask(navigator->schedule, URGENCY_INSTANT, "lint --effort 0");
    const bool no_plan = json_is_false(json_object_get(never->result, "any_plan"));
    /* Where there is a plan, it shows that no goals conflict. */
    const Answer *goals =
        no_plan ? schedule_ask(navigator->schedule, URGENCY_EXTRA, "goals") : never;
    const RowSource source = {.versions = {never->version, lint->version, goals->version},
                              .options = {report->folds}};
    if (row_source_update(state, source)) {
        forget_items(report);
        if (no_plan)
            add_item(state, ITEM_NO_PLAN, "There is no plan.", NULL);
        add_findings(state, array_at(lint->result, "findings"), "warning");
        if (*navigator->warnings)
            add_item(state, ITEM_READER, "Reading the files drew warnings.", NULL);
        add_conflicts(state, array_at(goals->result, "conflicts"));
        add_findings(state, array_at(lint->result, "findings"), "note");
        add_never(state, no_plan ? NULL : array_at(never->result, "atoms"));
    }
    report->linted = lint->result;
    report->uses = array_at(lint->result, "actions");
    return !never->finished ? never : !lint->finished ? lint : !goals->finished ? goals : NULL;
}

/* NULL for an item that carries its own reason. */
static const Answer *ask_reason(Navigator *navigator, const ModelItem *item, Urgency urgency) {
    if (item->kind == ITEM_NO_PLAN)
        return schedule_ask(navigator->schedule, urgency, "why");
    return item->kind == ITEM_NEVER
               ? schedule_ask(navigator->schedule, urgency, "why %s", item->text)
               : NULL;
}

/* The reason in a few words. */
static Phrase gist(const json_t *why) {
    static const char *const gists[][2] = {
        {"idle", "changes nothing"},           {"static", "a fixed precondition is false"},
        {"unreachable", "can never be taken"}, {"dead_end", "leads only to dead ends"},
        {"route", "ruled out by the route"},   {"unsettled", "not within the horizon"},
    };
    if (strcmp(string_at(why, "reason"), "horizon") == 0)
        return phrase("needs a horizon of %zu", number_at(why, "shortest"));
    for (size_t i = 0; i < COUNT_OF(gists); i++)
        if (strcmp(string_at(why, "reason"), gists[i][0]) == 0)
            return phrase("%s", gists[i][1]);
    return phrase("%s", why ? string_at(why, "summary") : "?");
}

/* "12 of its 40 operators". */
static Phrase never_phrase(const ModelReport *report, const char *action) {
    const size_t count = length_at(report->never, action);
    size_t all = 0;
    for (size_t i = 0; i < json_array_size(report->uses); i++)
        if (strcmp(string_at(json_array_get(report->uses, i), "action"), action) == 0)
            all = number_at(json_array_get(report->uses, i), "operators");
    return count < all ? phrase("%zu of its %zu operators", count, all)
                       : phrase("%s%zu operators", all ? "all its " : "", count);
}

static void draw_item(Navigator *navigator, const ViewState *state, const ModelItem *item,
                      Pen pen) {
    const ModelReport *report = state->own;
    const List *list = &state->list;
    static const char *const labels[] = {[ITEM_READER] = "warning",
                                         [ITEM_NO_PLAN] = "no plan",
                                         [ITEM_CONFLICT] = "conflict",
                                         [ITEM_ACTION] = "never",
                                         [ITEM_NEVER] = "never"};
    const char *label = item->finding ? string_at(item->finding, "severity") : labels[item->kind];
    const bool is_never = item->kind == ITEM_ACTION || item->kind == ITEM_NEVER;
    const bool mild = is_never || strcmp(label, "note") == 0;
    Pen column = list_first_line(list, pen_take(&pen, LABEL_COLUMNS));
    pen_put(&column,
            mild                            ? INK_FAINT
            : strcmp(label, "warning") == 0 ? INK_NOTICE
                                            : INK_BAD,
            item->kind == ITEM_NEVER && item->action ? "" : label);
    const Answer *why = ask_reason(navigator, item, URGENCY_FURTHER);
    if (!is_never) {
        list_put_name(list, pen, INK_PLAIN, NULL,
                      why && why->result ? string_at(why->result, "summary") : item->text);
        return;
    }
    Pen reason = pen_take_right(&pen, smaller(pen_room(&pen) / 2, REASON_COLUMNS));
    pen_take_right(&pen, 2);
    if (item->kind == ITEM_ACTION) {
        Pen mark = list_first_line(list, pen_take(&pen, MARK_COLUMNS));
        pen_put(&mark, INK_FAINT, json_object_get(report->unfolded, item->action) ? "-" : "+");
    }
    list_put_name(list, pen, INK_PLAIN, why ? &navigator->position->words : NULL, item->text);
    pen_put(&reason, INK_FAINT, (why ? gist(why->result) : never_phrase(report, item->text)).text);
}

static void write_finding(const json_t *finding, Text *out) {
    for (size_t i = 0; i < length_at(finding, "details"); i++)
        text_printf(out, "%s\n", string_in(array_at(finding, "details"), i));
    const json_t *chain = array_at(finding, "chain");
    for (size_t i = 0; i < json_array_size(chain); i++)
        text_printf(out, "  %s\n", string_at(json_array_get(chain, i), "text"));
    if (*string_at(finding, "advice"))
        text_printf(out, "%s\n", string_at(finding, "advice"));
    const char *file = string_at(finding, "file");
    if (*file)
        text_printf(out, FAINT "%s:%zu  " HEADING "e" FAINT " edits\n", path_name(file),
                    number_at(finding, "line"));
}

static void write_action(const ModelReport *report, const char *action, Text *out) {
    const json_t *operators = array_at(report->never, action);
    text_printf(out, STRONG "%s: %s are in no plan.\n", action, never_phrase(report, action).text);
    text_printf(out, HEADING "Enter" FAINT " %s\n",
                json_object_get(report->unfolded, action) ? "folds them"
                                                          : "lists them, each with its reason");
    for (size_t i = 0; i < json_array_size(operators) && i < MOST_PREVIEWED; i++)
        text_printf(out, "  %s\n", string_in(operators, i));
    text_append(out, json_array_size(operators) > MOST_PREVIEWED ? "  ...\n" : "");
}

static void draw_detail(Navigator *navigator, ViewState *state, const ModelItem *item, Rect area) {
    ModelReport *report = state->own;
    const Answer *why = ask_reason(navigator, item, URGENCY_DETAIL);
    report->place = why ? why->result : item->finding;
    if (why && view_draw_missing(area, why, "the reason"))
        return;
    Text prose = {0};
    if (why)
        result_write(why->result, area.width, &prose);
    else if (item->kind == ITEM_READER)
        text_append(&prose, navigator->warnings);
    else if (item->kind == ITEM_ACTION)
        write_action(report, item->text, &prose);
    else
        text_printf(&prose, STRONG "%s\n", item->text);
    if (item->kind == ITEM_CONFLICT)
        text_append(&prose, "That is so within the horizon and under the route. Without any one of "
                            "these goals, the rest of them can be reached.");
    write_finding(item->finding, &prose);
    prose_draw(area, text_string(&prose), &state->pane_top);
    text_free(&prose);
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    ModelReport *report = state->own;
    const Answer *missing = gather(navigator, state);
    report->place = NULL;
    if (report->items.count == 0 || (missing && navigator->withholds_fixes)) {
        if (missing)
            view_draw_missing(area, missing,
                              report->linted ? "operators that are in no plan (lint found nothing)"
                                             : "what may be wrong");
        else if (report->total)
            view_draw_no_match(state, area);
        else
            prose_draw_centred(area, GOOD
                               "✓" PLAIN " Nothing to report, and every operator is in some plan.");
        return;
    }
    const Rect detail = view_cut_details(&area, DETAIL_ROWS, 0);
    Pen title = pen_for_row(cut_top(&area, 1), 0, false);
    view_put_title(&title, state, report->findings, report->total, "finding");
    pen_put(&title, INK_NOTICE, missing ? " so far" : "");
    list_fit_names(&state->list, area, report->widest,
                   area.width - LABEL_COLUMNS - REASON_COLUMNS - 5);
    list_place(&state->list, area, report->items.count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_item(navigator, state, &report->items.items[row], list_pen(&state->list, row));
    const ModelItem *item = &report->items.items[state->list.cursor];
    state->selected = item->kind == ITEM_NEVER ? mem_strdup(item->text) : NULL;
    draw_detail(navigator, state, item, detail);
}

/* Enter folds and unfolds an action, as do Left and Right. Left also does among its operators. */
static bool handle_fold(ViewState *state, KeyRequest request) {
    ModelReport *report = state->own;
    const ModelItem *item = report->items.count ? &report->items.items[state->list.cursor] : NULL;
    if (!item || !item->action ||
        (request != REQUEST_LEFT &&
         (item->kind != ITEM_ACTION || (request != REQUEST_RIGHT && request != REQUEST_EDIT))))
        return false;
    for (; item->kind != ITEM_ACTION; item--)
        state->list.cursor--;
    if (!report->unfolded)
        report->unfolded = json_object();
    const bool was_unfolded = json_object_del(report->unfolded, item->action) == 0;
    if (request == REQUEST_RIGHT || (request == REQUEST_EDIT && !was_unfolded))
        json_object_set_new(report->unfolded, item->action, json_true());
    report->folds++;
    return true;
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    const json_t *place = ((const ModelReport *)state->own)->place;
    if (handle_fold(state, request))
        return true;
    if (request == REQUEST_EDIT)
        navigator_edit(navigator, string_at(place, "file"), (unsigned)number_at(place, "line"));
    return request == REQUEST_EDIT;
}

static void release(void *own) {
    ModelReport *report = own;
    forget_items(report);
    VECTOR_FREE(report->items);
    json_decref(report->unfolded);
}

const ScreenView MODEL_VIEW = {SCOPE_MODEL, sizeof(ModelReport), draw, handle, .release = release};
