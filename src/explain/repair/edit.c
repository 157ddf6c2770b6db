#include "explain/repair/edit.h"

#include "explain/model/shapes.h"
#include "explain/remark.h"

const char DURATION_NAME[] = "?duration";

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
        else if (edit->move) {
            VECTOR_PUSH(*edited, *literal);
            VECTOR_LAST(*edited).timing = edit->move->to;
        }
    if (edit_adds(edit))
        VECTOR_PUSH(*edited, edit->added);
}

bool edits_collide(const Edit *a, const Edit *b) {
    if (a->part != b->part || a->action != b->action)
        return false;
    if (a->number && b->number)
        return strcmp(a->number->before, b->number->before) == 0;
    if (a->move && b->move && a->move->update)
        return a->move->update == b->move->update;
    if (edit_adds(a) && edit_adds(b) && lifted_atoms_equal(a->added.atom, b->added.atom))
        return true;
    return edit_removes(a) && edit_removes(b) &&
           (is_same_literal(&a->removed, &b->removed) || lies_inside(&a->removed, &b->removed) ||
            lies_inside(&b->removed, &a->removed));
}

static const char *first_name(const Model *model, const Expression *formula) {
    if (formula->kind == EXPRESSION_ATOM)
        return model->predicates.items[formula->atom.predicate].name;
    if (formula->comparison && formula->comparison->functions.count)
        return model->functions.items[formula->comparison->functions.items->predicate].name;
    const char *name = NULL;
    VECTOR_EACH (child, formula->children)
        name = name ? name : first_name(model, child);
    return name;
}

Site edit_site(const Model *model, const Edit *edit) {
    const LiftedLiteral *literal = edit_literal(edit);
    const LiftedUpdate *update = edit->move ? edit->move->update : NULL;
    const char *name = edit->number ? edit->number->name
                       : update     ? model->functions.items[update->target.predicate].name
                       : literal_predicate(literal) != NO_ID
                           ? model->predicates.items[literal->atom->predicate].name
                       : literal->atom ? NULL
                                       : first_name(model, literal->conjunct);
    return (Site){edit->part, edit->action, name ? name : RELATION_SYMBOLS[RELATION_EQUAL]};
}

static char *update_text(const Model *model, const Scope *scope, const LiftedUpdate *update) {
    Text text = {0};
    text_printf(&text, "(%s ", UPDATE_NAMES[update->kind]);
    model_write_function(model, scope, &update->target, NULL, &text);
    text_append(&text, " ");
    model_write_quantity(model, scope, &update->amount, NULL, &text);
    text_append(&text, ")");
    return text_take(&text);
}

char *edit_text(const Model *model, const Edit *edit, bool added) {
    const NumberChange *number = edit->number;
    if (number) {
        const char *value = added ? number->value : number->old_value;
        return value ? text_format("%s%s%s", number->before, value, number->after) : NULL;
    }
    if (edit->move && edit->move->update)
        return added ? NULL : update_text(model, edit_scope(model, edit), edit->move->update);
    if (added ? !edit_adds(edit) : !edit_removes(edit))
        return NULL;
    return lifted_literal_text(model, edit_scope(model, edit),
                               added ? &edit->added : &edit->removed);
}

const char *edit_part_name(EditPart part) {
    static const char *const NAMES[] = {[EDIT_INIT] = "init",
                                        [EDIT_GOAL] = "goal",
                                        [EDIT_PRECONDITION] = "precondition",
                                        [EDIT_EFFECT] = "effect",
                                        [EDIT_DURATION] = "duration",
                                        [EDIT_TIMED_LITERAL] = "timed_literal",
                                        [EDIT_ACTION] = "action"};
    return NAMES[part];
}

static void write_part(const Model *model, const Edit *edit, Text *out) {
    const LiftedLiteral *literal = edit_literal(edit);
    if (edit->action == NO_ID) {
        text_append(out, edit->part == EDIT_GOAL ? "the goal" : ":init");
        return;
    }
    const Action *action = &model->actions.items[edit->action];
    if (edit->part == EDIT_PRECONDITION && action->durative)
        text_printf(out, "the condition of %s", action->name);
    else if (edit->part == EDIT_PRECONDITION || literal->effect == 0)
        text_printf(out, "the %s of %s", edit_part_name(edit->part), action->name);
    else
        text_printf(out, "%sthe effect of %s on line %u",
                    role_is_effect(literal->role) ? "" : "the condition of ", action->name,
                    place_line(action->effects.items[literal->effect].place));
}

static bool only_extends_init(const Edit *edit) {
    return edit->part == EDIT_INIT && !edit_removes(edit) &&
           !(edit->number && edit->number->old_value);
}

static void write_edit(const Model *model, const Edit *edit, Text *out) {
    char *removed = edit_text(model, edit, false), *added = edit_text(model, edit, true);
    const char *timing = TIMING_NAMES[edit_literal(edit)->timing];
    if (edit->move)
        text_printf(out, "%s %s from `%s` to `%s` in ", out->count ? ", and move" : "Move", removed,
                    timing, TIMING_NAMES[edit->move->to]);
    else if (added && !removed && *timing)
        text_printf(out, "%s (%s %s) to ", out->count ? ", and add" : "Add", timing, added);
    else if (removed && added)
        text_printf(out, "%s %s to %s in ", out->count ? ", and change" : "Change", removed, added);
    else if (added)
        text_printf(out, "%s %s to ", out->count ? ", and add" : "Add", added);
    else if (removed)
        text_printf(out, "%s %s from ", out->count ? ", and remove" : "Remove", removed);
    write_part(model, edit, out);
    free(removed);
    free(added);
}

char *edits_text(const Model *model, EditSet edits) {
    Text text = {0};
    Strings facts = {0};
    VECTOR_EACH (edit, edits)
        if (only_extends_init(*edit))
            VECTOR_PUSH(facts, edit_text(model, *edit, true));
        else
            write_edit(model, *edit, &text);
    if (facts.count) {
        text_append(&text, text.count ? ", and add " : "Add ");
        strings_write(&facts, &text);
        text_append(&text, " to :init");
    }
    strings_free(&facts);
    return text_take(&text);
}
