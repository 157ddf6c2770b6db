#include "tui/views/build/build_plan.h"

enum { NUMBER_COLUMNS = 4, MARK_COLUMNS = 2, MARGINS = 3 };

void plan_pane_free(PlanPane *pane) {
    VECTOR_FREE(pane->steps);
    VECTOR_FREE(pane->before);
    VECTOR_FREE(pane->changes);
}

void plan_pane_await_edit(PlanPane *pane, OperatorId followed, size_t place) {
    pane->awaits_edit = true;
    pane->followed = followed;
    pane->followed_to = place;
}

static size_t followed_place(const PlanPane *pane) {
    const int wanted = (int)pane->followed_to;
    int nearest = 0;
    for (int place = 1; place <= (int)pane->steps.count; place++)
        if (pane->steps.items[place - 1] == pane->followed &&
            (!nearest || abs(place - wanted) <= abs(nearest - wanted)))
            nearest = place;
    return (size_t)(nearest ? nearest : smaller(wanted, (int)pane->steps.count));
}

static size_t common_start(const Plan *a, const Plan *b) {
    size_t count = 0;
    while (count < a->count && count < b->count && a->items[count] == b->items[count])
        count++;
    return count;
}

/* Steps that are only added or taken back at the end need no marks. */
static void take_steps(PlanPane *pane, const Plan *steps) {
    const size_t common = common_start(&pane->steps, steps);
    const bool is_edit = pane->awaits_edit || (common < pane->steps.count && common < steps->count);
    plan_set(&pane->before, steps_of(&pane->steps));
    plan_set(&pane->steps, steps_of(steps));
    VECTOR_FREE(pane->changes);
    if (is_edit)
        pane->changes = plans_align(steps_of(&pane->before), steps_of(steps));
    pane->place = pane->awaits_edit ? followed_place(pane)
                  : is_edit         ? (size_t)smaller((int)pane->place, (int)steps->count)
                                    : 0;
    pane->dead_from = pane->dead_from <= common ? pane->dead_from : 0;
}

bool plan_pane_update(PlanPane *pane, const Navigator *navigator) {
    const Position *position = navigator->position;
    const bool is_reloaded = position->task && position->task != pane->task;
    if (is_reloaded) {
        pane->task = position->task;
        pane->steps.count = pane->changes.count = pane->place = pane->dead_from = 0;
    }
    const size_t others = position->in_force - position->prefix.count;
    const bool has_other_steps = !plans_equal(&pane->steps, &position->prefix);
    const bool changed = is_reloaded || has_other_steps || others != pane->others;
    if (position->revision != pane->revision && (!has_other_steps || others != pane->others)) {
        VECTOR_FREE(pane->changes);
        pane->dead_from = 0;
    }
    if (has_other_steps)
        take_steps(pane, &position->prefix);
    pane->awaits_edit &= schedule_has_orders(navigator->schedule);
    pane->others = others;
    pane->revision = position->revision;
    return changed;
}

static const char *name_of(const Position *position, OperatorId id) {
    return position->task && id < position->task->operator_count
               ? position->task->operators[id].name.text
               : "…";
}

int plan_pane_columns(const Position *position) {
    int widest = text_columns("Plan so far  10 of at most 10 steps") - NUMBER_COLUMNS;
    VECTOR_EACH (step, position->prefix)
        widest = larger(widest, text_columns(name_of(position, *step)));
    return MARGINS + NUMBER_COLUMNS + MARK_COLUMNS + widest;
}

static void draw_title(const Position *position, Rect row) {
    const size_t count = position->prefix.count;
    Pen title = pen_for_row(row, 0, false);
    pen_put(&title, INK_STRONG, "Plan so far");
    if (!position->horizon_known || position->shortest.at_least == NO_ID)
        pen_printf(&title, INK_FAINT, "  %zu step%s", count, plural(count));
    else if (count > position->horizon)
        pen_printf(&title, INK_FAINT, "  %zu step%s, past the horizon", count, plural(count));
    else
        pen_printf(&title, INK_FAINT, "  %zu of at most %u step%s", count, position->horizon,
                   plural(position->horizon));
}

static void draw_step(const PlanPane *pane, const Position *position, size_t index) {
    Pen pen = list_pen(&pane->list, (int)index);
    pen_printf(&pen, INK_FAINT, "%*zu ", NUMBER_COLUMNS - 1, index + 1);
    Pen mark = pen_take(&pen, pane->changes.count ? MARK_COLUMNS : 0);
    Ink ink = index + 1 == pane->steps.count && !pane->changes.count ? INK_ACCENT : INK_PLAIN;
    VECTOR_EACH (step, pane->changes)
        if (step->fate == STEP_INSERTED && step->after == index) {
            ink = step->before == NO_ID ? INK_GOOD : INK_ACCENT;
            pen_put(&mark, ink, step->before == NO_ID ? "+" : "~");
        }
    if (index + 1 == pane->dead_from)
        pen_printf_right(&pen, INK_BAD, " ✗ dead end");
    pen_name(&pen, ink, &position->words, name_of(position, pane->steps.items[index]));
}

void plan_pane_draw(PlanPane *pane, const Position *position, Rect area) {
    List *list = &pane->list;
    draw_title(position, cut_top(&area, 1));
    list->cursor = (int)(pane->place ? pane->place : pane->steps.count) - 1;
    list->top = list->cursor - area.height / 2;
    list_place(list, area, pane->steps.count);
    list->cursor = (int)pane->place - 1;
    for (int row = list->top; row < list_end(list); row++)
        draw_step(pane, position, (size_t)row);
}

void plan_pane_describe_edit(const PlanPane *pane, Description *description) {
    Text *out = &description->prose;
    text_append(out, pane->changes.count ? STRONG "Changed by the edit\n" : "");
    VECTOR_EACH (step, pane->changes) {
        const char *name =
            name_of(description->position, step->after == NO_ID ? pane->before.items[step->before]
                                                                : pane->steps.items[step->after]);
        if (step->after == NO_ID)
            text_printf(out, BAD "− " HANG "%s" FAINT " was %u\n", name, step->before + 1);
        else if (step->before == NO_ID)
            text_printf(out, GOOD "+ " HANG "%s" FAINT " as %u\n", name, step->after + 1);
        else if (step->fate == STEP_INSERTED)
            text_printf(out, ACCENT "~ " HANG "%s" FAINT " %u→%u\n", name, step->before + 1,
                        step->after + 1);
    }
}
