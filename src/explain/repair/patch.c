#include "explain/repair/patch.h"

#include "explain/model/shapes.h"
#include "read/pddl/tree.h"

typedef struct {
    const Patcher *patcher;
    const Source *source;
    VECTOR(Splice) splices; /* sorted; they own their texts */
} PatchWriter;

bool patcher_init(Patcher *patcher, const Model *model, Budget *budget, Error *error) {
    *patcher = (Patcher){.model = model, .log = {.budget = budget, .error = error}};
    syntax_init(&patcher->syntax, &patcher->log);
    VECTOR_EACH (source, model->sources)
        syntax_read(&patcher->syntax, *source);
    return diagnostics_finish(&patcher->log, NULL);
}

void patcher_free(Patcher *patcher) {
    if (patcher->model)
        syntax_free(&patcher->syntax);
}

static uint32_t end_of(Place place) {
    return place.offset + place.length;
}

static bool encloses(Place outer, Place inner) {
    return outer.source == inner.source && outer.offset <= inner.offset &&
           end_of(inner) <= end_of(outer);
}

/* The innermost list that has more in it than the place. */
static const Node *list_around(const Patcher *patcher, Place place) {
    const Node *list = NULL;
    VECTOR_EACH (definition, patcher->syntax.definitions)
        for (const Node *node = *definition; node;) {
            if (encloses(node->place, place) && node->place.length > place.length) {
                list = node;
                node = node->first;
            } else {
                node = node == *definition ? NULL : node->next;
            }
        }
    return list;
}

static const Node *node_at(const Patcher *patcher, Place place) {
    const Node *list = list_around(patcher, place);
    const Node *node = list ? list->first : NULL;
    while (node && !encloses(node->place, place))
        node = node->next;
    return node;
}

static bool is_word(const Patcher *patcher, const Node *node, const char *word) {
    return node_is_word(node) && strcmp(syntax_word(&patcher->syntax, node->word), word) == 0;
}

/* Takes over the text. */
// NOLINTNEXTLINE(readability-non-const-parameter): it is freed later
static void splice(PatchWriter *writer, uint32_t from, uint32_t to, char *text) {
    VECTOR_PUSH(writer->splices, (Splice){from, to - from, text});
    for (Splice *at = &VECTOR_LAST(writer->splices);
         at > writer->splices.items &&
         (at[-1].offset > from || (at[-1].offset == from && at[-1].length > to - from));
         at--) {
        const Splice earlier = at[-1];
        at[-1] = *at;
        *at = earlier;
    }
}

/* Appends a name as its declaration spells it. */
static void write_name(Place declared, const char *name, Text *out) {
    if (declared.source && declared.length == strlen(name))
        text_append_bytes(out, declared.source->text + declared.offset, declared.length);
    else
        text_append(out, name);
}

static void write_term(const Model *model, const Scope *scope, const Term *term, Text *out) {
    if (term->is_variable)
        write_name(scope->items[term->index].place, scope->items[term->index].name, out);
    else
        write_name(model->objects.items[term->index].place, model->objects.items[term->index].name,
                   out);
}

static char *added_text(const Model *model, const Edit *edit, Timing timing) {
    const LiftedAtom *atom = edit->added.atom;
    const bool negated = role_is_negative(edit->added.role);
    Text text = {0};
    if (timing)
        text_printf(&text, "(%s ", TIMING_NAMES[timing]);
    text_append(&text, negated ? "(not (" : "(");
    if (atom->predicate == NO_ID)
        text_append(&text, "=");
    else
        write_name(model->predicates.items[atom->predicate].place,
                   model->predicates.items[atom->predicate].name, &text);
    VECTOR_EACH (term, atom->arguments) {
        text_append(&text, " ");
        write_term(model, edit_scope(model, edit), term, &text);
    }
    text_printf(&text, ")%s%s", negated ? ")" : "", timing ? ")" : "");
    return text_take(&text);
}

/* The removed literal, with its `not`. */
static Place removed_place(const Patcher *patcher, const LiftedLiteral *literal) {
    if (literal->conjunct)
        return literal->conjunct->place;
    return literal->role == ROLE_DELETES ? list_around(patcher, literal->atom->place)->place
                                         : literal->atom->place;
}

static void change_literal(PatchWriter *writer, const Edit *edit) {
    const Model *model = writer->patcher->model;
    if (edit->added.role != edit->removed.role) {
        const Place place = removed_place(writer->patcher, &edit->removed);
        splice(writer, place.offset, end_of(place), added_text(model, edit, TIMING_NONE));
        return;
    }
    for (uint32_t i = 0; i < edit->added.atom->arguments.count; i++) {
        const Term *old = &edit->removed.atom->arguments.items[i];
        const Term *term = &edit->added.atom->arguments.items[i];
        if (same_term(old, term))
            continue;
        Text text = {0};
        write_term(model, edit_scope(model, edit), term, &text);
        splice(writer, old->place.offset, end_of(old->place), text_take(&text));
    }
}

static uint32_t blanks_before(const Source *source, uint32_t offset) {
    while (offset > 0 && source->text[offset - 1] == ' ')
        offset--;
    return offset;
}

static uint32_t blanks_after(const Source *source, uint32_t offset) {
    return offset + (uint32_t)strspn(source->text + offset, " ");
}

static bool starts_line(Place place) {
    const uint32_t start = blanks_before(place.source, place.offset);
    return start == 0 || place.source->text[start - 1] == '\n';
}

static bool holds_any_number(const Node *list) {
    return node_head(list) == KEY_AND || node_head(list) == KEY_INIT;
}

static bool is_timed(const Patcher *patcher, const Node *list) {
    return (is_word(patcher, list->first, "at") || is_word(patcher, list->first, "over")) &&
           node_count_from(list->first) == 3 && node_is_list(list->first->next->next);
}

static void remove_literal(PatchWriter *writer, Place place) {
    const Source *source = writer->source;
    const Node *list = list_around(writer->patcher, place);
    if (is_timed(writer->patcher, list)) {
        remove_literal(writer, list->place);
        return;
    }
    const uint32_t before = blanks_before(source, place.offset);
    const uint32_t after = blanks_after(source, end_of(place));
    if (!holds_any_number(list))
        splice(writer, place.offset, end_of(place), mem_strdup("(and)"));
    else if (!starts_line(place))
        splice(writer, source->text[after] == '(' && after == end_of(place) ? place.offset : before,
               end_of(place), mem_strdup(""));
    else if (source->text[after] == '\n')
        splice(writer, before, after + 1, mem_strdup(""));
    else
        splice(writer, place.offset, after, mem_strdup(""));
}

/* Puts the text after a member of a list: on a line of its own, if that member has one. */
static void insert_after(PatchWriter *writer, Place member, const char *text) {
    const Source *source = writer->source;
    uint32_t at = end_of(member);
    const char next = source->text[blanks_after(source, at)];
    if (!starts_line(member) || next == '(') {
        splice(writer, at, at, text_format(" %s", text));
        return;
    }
    if (next == ';' || next == '\n')
        at += (uint32_t)strcspn(source->text + at, "\n");
    Text line = {0};
    text_append(&line, "\n");
    for (uint32_t i = blanks_before(source, member.offset); i < member.offset; i++)
        text_append(&line,
                    ids_find(source->tabs.items, source->tabs.count, i) != SIZE_MAX ? "\t" : " ");
    text_append(&line, text);
    splice(writer, at, at, text_take(&line));
}

/* Makes the text one more conjunct of a condition or an effect, or one more fact of :init. It goes
 * after the last member that starts with the word `like`, or else after the last of all. */
static void insert_into(PatchWriter *writer, const Node *node, const char *like, const char *text) {
    if (node_is_list(node) && !node->first) {
        splice(writer, node->place.offset, end_of(node->place), mem_strdup(text));
    } else if (holds_any_number(node)) {
        const Node *last = NULL, *alike = NULL;
        for (const Node *member = node->first; member; member = member->next) {
            last = member;
            alike = like && is_word(writer->patcher, member->first, like) ? member : alike;
        }
        insert_after(writer, (alike ? alike : last)->place, text);
    } else {
        splice(writer, node->place.offset, node->place.offset, mem_strdup("(and "));
        splice(writer, end_of(node->place), end_of(node->place), text_format(" %s)", text));
    }
}

/* For the precondition, or the effect under no `when` or `forall`. */
static void insert_into_action(PatchWriter *writer, const Edit *edit, const char *text) {
    const Action *action = &writer->patcher->model->actions.items[edit->action];
    const char *keyword = edit->part == EDIT_EFFECT ? ":effect"
                          : action->durative        ? ":condition"
                                                    : ":precondition";
    const Node *section = list_around(writer->patcher, action->place), *last = section->first;
    for (const Node *node = section->first; node->next; node = node->next) {
        if (is_word(writer->patcher, node, keyword)) {
            insert_into(writer, node->next, NULL, text);
            return;
        }
        last = node->next;
    }
    const Node *effect = section->first;
    while (effect && effect->word != KEY_EFFECT)
        effect = effect->next;
    if (effect)
        splice(writer, effect->place.offset, effect->place.offset,
               text_format("%s %s ", keyword, text));
    else
        splice(writer, end_of(last->place), end_of(last->place),
               text_format(" %s %s", keyword, text));
}

static bool add_to_action(PatchWriter *writer, const Edit *edit) {
    const Action *action = &writer->patcher->model->actions.items[edit->action];
    const LiftedLiteral *literal = &edit->added;
    const bool nested = literal->effect != NO_ID && literal->effect > 0;
    const Node *group =
        nested ? node_at(writer->patcher, action->effects.items[literal->effect].place) : NULL;
    if (nested && (action->durative || !group || node_count_from(group->first) != 3 ||
                   (!role_is_effect(literal->role) && node_head(group) != KEY_WHEN)))
        return false;
    char *text = added_text(writer->patcher->model, edit, literal->timing);
    if (nested)
        insert_into(writer,
                    role_is_effect(literal->role) ? group->first->next->next : group->first->next,
                    NULL, text);
    else
        insert_into_action(writer, edit, text);
    free(text);
    return true;
}

/* What shares its `(at start ...)` with others gets one of its own. */
static bool move_part(PatchWriter *writer, const Edit *edit) {
    const Patcher *patcher = writer->patcher;
    const Place place =
        edit->move->update ? edit->move->update->place : removed_place(patcher, &edit->removed);
    const char *timing = TIMING_NAMES[edit->move->to];
    const Node *list = list_around(patcher, place);
    if (is_timed(patcher, list)) {
        splice(writer, list->first->place.offset, end_of(list->first->next->place),
               mem_strdup(timing));
        return true;
    }
    while (node_head(list) == KEY_AND)
        list = list_around(patcher, list->place);
    if (!is_timed(patcher, list))
        return false;
    char *text =
        text_format("(%s %.*s)", timing, (int)place.length, writer->source->text + place.offset);
    remove_literal(writer, place);
    insert_into_action(writer, edit, text);
    free(text);
    return true;
}

static const Node *old_number(const Patcher *patcher, const Edit *edit) {
    const Node *node = node_at(patcher, edit->number->place);
    if (edit->part != EDIT_TIMED_LITERAL)
        return node && edit->part == EDIT_INIT ? node->next : node;
    while (node && !is_timed(patcher, node))
        node = list_around(patcher, node->place);
    return node ? node->first->next : NULL;
}

static bool write_edit(PatchWriter *writer, const Edit *edit) {
    const Patcher *patcher = writer->patcher;
    const Model *model = patcher->model;
    const NumberChange *number = edit->number;
    if (number && number->old_value) {
        const Node *old = old_number(patcher, edit);
        if (old)
            splice(writer, old->place.offset, end_of(old->place), mem_strdup(number->value));
        return old != NULL;
    }
    if (edit->move)
        return move_part(writer, edit);
    if (edit_removes(edit)) {
        if (edit_adds(edit))
            change_literal(writer, edit);
        else
            remove_literal(writer, removed_place(patcher, &edit->removed));
        return true;
    }
    if (edit->action != NO_ID)
        return add_to_action(writer, edit);
    const Node *node = edit->part == EDIT_INIT ? list_around(patcher, model->init_place)
                                               : node_at(patcher, model->goal.place);
    if (!node || (edit->part == EDIT_INIT && node_head(node) != KEY_INIT))
        return false;
    char *text = number ? edit_text(model, edit, true) : added_text(model, edit, TIMING_NONE);
    insert_into(writer, node, number ? "=" : edit_site(model, edit).name, text);
    free(text);
    return true;
}

/* Makes the edits that belong in the writer's source, and frees its splices. */
static bool rewrite(PatchWriter *writer, EditSet edits, Text *bytes, Place *place) {
    const Model *model = writer->patcher->model;
    bool made = true;
    for (size_t i = 0; made && i < edits.count; i++) {
        const Edit *edit = edits.items[i];
        if ((edit->action == NO_ID ? model->problem_place : model->domain_place).source !=
            writer->source)
            continue;
        made = write_edit(writer, edit);
        if (made && i == 0 && writer->splices.count > 0)
            *place = (Place){writer->source, writer->splices.items[0].offset, 0};
    }
    Splice *splices = writer->splices.items;
    for (size_t i = 1; i < writer->splices.count; i++) {
        /* Neighbours that are both removed may each claim the blanks between them. */
        if (!*splices[i - 1].text && !*splices[i].text &&
            splices[i - 1].offset + splices[i - 1].length > splices[i].offset)
            splices[i - 1].length = splices[i].offset - splices[i - 1].offset;
        made = made && splices[i - 1].offset + splices[i - 1].length <= splices[i].offset;
    }
    made = made && source_rewrite(writer->source, splices, writer->splices.count, bytes);
    VECTOR_EACH (each, writer->splices)
        free((char *)each->text);
    VECTOR_FREE(writer->splices);
    return made;
}

bool patch_make(const Patcher *patcher, EditSet edits, Patch *patch) {
    *patch = (Patch){0};
    for (size_t i = 0; i < patcher->model->sources.count; i++) {
        PatchWriter writer = {patcher, .source = patcher->model->sources.items[i]};
        if (!rewrite(&writer, edits, &patch->bytes[i], &patch->place)) {
            patch_free(patch);
            return false;
        }
    }
    return true;
}

void patch_free(Patch *patch) {
    for (size_t i = 0; i < MOST_SOURCES; i++)
        text_free(&patch->bytes[i]);
}
