#include "explain/repair/edit.h"

#include "explain/model/shapes.h"

const Scope *edit_scope(const Model *model, const Edit *edit) {
    return edit->action == NO_ID ? &model->goal_scope : &model->actions.items[edit->action].scope;
}

static bool is_same_literal(const LiftedLiteral *a, const LiftedLiteral *b) {
    return a->atom == b->atom && a->conjunct == b->conjunct;
}

static bool lies_inside(const LiftedLiteral *inner, const LiftedLiteral *formula) {
    if (formula->atom || !formula->conjunct || !inner->atom)
        return false;
    const Place whole = formula->conjunct->place, part = inner->atom->place;
    return part.source == whole.source && part.offset - whole.offset < whole.length;
}

void edit_apply(const Edit *edit, const LiftedLiterals *literals, LiftedLiterals *edited) {
    edited->count = 0;
    VECTOR_EACH (literal, *literals)
        if (!is_same_literal(literal, &edit->removed) && !lies_inside(literal, &edit->removed))
            VECTOR_PUSH(*edited, *literal);
    if (edit_adds(edit))
        VECTOR_PUSH(*edited, edit->added);
}

bool edits_collide(const Edit *a, const Edit *b) {
    if (a->part != b->part || a->action != b->action)
        return false;
    if (edit_adds(a) && edit_adds(b) && lifted_atoms_equal(a->added.atom, b->added.atom))
        return true;
    return edit_removes(a) && edit_removes(b) &&
           (is_same_literal(&a->removed, &b->removed) || lies_inside(&a->removed, &b->removed) ||
            lies_inside(&b->removed, &a->removed));
}

const char *edit_part_name(EditPart part) {
    static const char *const NAMES[] = {[EDIT_INIT] = "init",
                                        [EDIT_GOAL] = "goal",
                                        [EDIT_PRECONDITION] = "precondition",
                                        [EDIT_EFFECT] = "effect"};
    return NAMES[part];
}

static void write_part(const Model *model, const Edit *edit, Text *out) {
    const LiftedLiteral *literal = edit_literal(edit);
    if (edit->action == NO_ID) {
        text_append(out, edit->part == EDIT_INIT ? ":init" : "the goal");
        return;
    }
    const Action *action = &model->actions.items[edit->action];
    if (edit->part == EDIT_PRECONDITION || literal->effect == 0)
        text_printf(out, "the %s of %s", edit_part_name(edit->part), action->name);
    else
        text_printf(out, "%sthe effect of %s on line %u",
                    role_is_effect(literal->role) ? "" : "the condition of ", action->name,
                    place_line(action->effects.items[literal->effect].place));
}

static void write_edit(const Model *model, const Edit *edit, bool first, Text *out) {
    const Scope *scope = edit_scope(model, edit);
    char *removed = edit_removes(edit) ? lifted_literal_text(model, scope, &edit->removed) : NULL;
    char *added = edit_adds(edit) ? lifted_literal_text(model, scope, &edit->added) : NULL;
    if (removed && added)
        text_printf(out, "%s %s to %s in ", first ? "Change" : ", and change", removed, added);
    else if (added)
        text_printf(out, "%s %s to ", first ? "Add" : ", and add", added);
    else if (removed)
        text_printf(out, "%s %s from ", first ? "Remove" : ", and remove", removed);
    write_part(model, edit, out);
    free(removed);
    free(added);
}

char *edits_text(const Model *model, EditSet edits) {
    Text text = {0};
    for (size_t i = 0; i < edits.count; i++)
        write_edit(model, edits.items[i], i == 0, &text);
    return text_take(&text);
}
