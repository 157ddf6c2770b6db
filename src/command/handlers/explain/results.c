#include "command/handlers/explain/results.h"

#include "base/system/file.h"

#include <string.h>

enum { DEFAULT_EFFORT = 5, MOST_EFFORT = 1000000, MOST_LINKS = 12, LINK_INDENT = 4 };

bool call_inquiry(const Call *call, Inquiry *inquiry, Error *error) {
    const char *given = call_flag(call, "--effort");
    uint64_t seconds = DEFAULT_EFFORT;
    if (given && !call_number(given, "the effort in seconds", 0, MOST_EFFORT, &seconds, error))
        return false;
    *inquiry = call->space
                   ? inquiry_new(call->space, call->budget, MEGATICKS(1000 * (double)seconds))
                   : (Inquiry){0};
    return true;
}

void set_place(json_t *object, Place place) {
    if (!place.source)
        return;
    json_object_set_new(object, "file", json_text(place.source->path));
    json_object_set_new(object, "line", json_integer(place_line(place)));
    json_object_set_new(object, "column", json_integer(place_column(place)));
}

json_t *json_strings(const Strings *strings) {
    json_t *array = json_array();
    VECTOR_EACH (string, *strings)
        json_array_append_new(array, json_text(*string));
    return array;
}

json_t *json_chain(const Remarks *chain) {
    json_t *links = json_array();
    VECTOR_EACH (remark, *chain) {
        json_t *link = json_pack("{so}", "text", json_text(remark->text));
        set_place(link, remark->place);
        json_array_append_new(links, link);
    }
    return links;
}

json_t *json_goals(const Task *task, const IdVector *parts) {
    json_t *goals = json_array();
    VECTOR_EACH (part, *parts)
        json_array_append_new(goals, json_text(task->goal_parts[*part].text));
    return goals;
}

static void set_known(json_t *object, const char *key, uint32_t number) {
    if (number != NO_ID)
        json_object_set_new(object, key, json_integer(number));
}

static void set_conflict(json_t *object, const Entries *route, const IdVector *positions) {
    json_t *queries = json_array(), *numbers = json_array(), *commands = json_array();
    VECTOR_EACH (position, *positions) {
        const Entry *entry = &route->items[*position];
        json_array_append_new(queries, json_text(entry->query->text));
        json_array_append_new(numbers, json_integer(*position + 1));
        json_array_append_new(commands,
                              json_sprintf("%s %s", entry_verb(entry->kind), entry->argument));
    }
    json_object_set_new(object, "conflict", queries);
    json_object_set_new(object, "conflict_numbers", numbers);
    json_object_set_new(object, "conflict_commands", commands);
}

json_t *json_explanation(const Task *task, const Entries *route, const Explanation *explanation) {
    json_t *object = json_pack(
        "{ss sb so so so so so so}", "reason", reason_name(explanation->reason), "finished",
        explanation->finished, "summary", json_text(explanation->summary), "details",
        json_strings(&explanation->details), "chain", json_chain(&explanation->chain), "causes",
        json_strings(&explanation->causes), "advice", json_strings(&explanation->advice), "goals",
        json_goals(task, &explanation->goals));
    set_conflict(object, route, &explanation->conflict);
    set_known(object, "shortest", explanation->shortest);
    if (explanation->constraints.count > 0)
        json_object_set_new(object, "constraints", json_strings(&explanation->constraints));
    if (explanation->cost_bounds.count > 0)
        json_object_set_new(object, "cost_bound", json_text(explanation->cost_bounds.items[0]));
    set_known(object, "shortest_at_most", explanation->shortest_at_most);
    set_known(object, "needed_horizon", explanation->needed_horizon);
    if (explanation_may_stretch(explanation))
        json_object_set_new(object, "may_stretch", json_true());
    set_known(object, "searched_to", explanation->searched_to);
    set_place(object, explanation->place);
    return object;
}

char *text_with_place(const char *text, const json_t *object) {
    const char *file = string_at(object, "file");
    return *file ? text_format("%s [%s:%zu]", text, path_name(file), number_at(object, "line"))
                 : mem_strdup(text);
}

void page_chain(Page *page, const json_t *object) {
    const json_t *chain = json_object_get(object, "chain");
    const size_t count = json_array_size(chain);
    for (size_t i = 0; i < count; i++) {
        if (count > MOST_LINKS && i == MOST_LINKS / 2) {
            page_line(page, "  - ... %zu more links ...", count - MOST_LINKS);
            i += count - MOST_LINKS;
        }
        const json_t *link = json_array_get(chain, i);
        char *text = text_with_place(string_at(link, "text"), link);
        page_write(page, TONE_FAINT, "  - ");
        page_hanging(page, LINK_INDENT, text);
        free(text);
    }
}

static void page_sentences(Page *page, const json_t *sentences) {
    for (size_t i = 0; i < json_array_size(sentences); i++)
        page_paragraph(page, 0, "%s", json_string_value(json_array_get(sentences, i)));
}

static void page_conflict(Page *page, const json_t *explanation) {
    const json_t *numbers = json_object_get(explanation, "conflict_numbers");
    const json_t *commands = json_object_get(explanation, "conflict_commands");
    const json_t *goals = json_object_get(explanation, "goals");
    const bool forced = strcmp(string_at(explanation, "reason"), reason_name(REASON_FORCED)) == 0;
    const json_t *constraints = json_object_get(explanation, "constraints");
    const char *cost_bound = string_at(explanation, "cost_bound");
    const size_t count = json_array_size(numbers) + json_array_size(constraints) +
                         (*cost_bound != '\0') + (forced ? json_array_size(goals) : 0);
    if (count == 0)
        return;
    page_line(page, "%s%s:", forced ? "Forced by" : "Ruled out by",
              count == 1 ? "" : " these together");
    for (size_t i = 0; forced && i < json_array_size(goals); i++)
        page_line(page, "  goal %s", json_string_value(json_array_get(goals, i)));
    for (size_t i = 0; i < json_array_size(constraints); i++)
        page_line(page, "  constraint %s", json_string_value(json_array_get(constraints, i)));
    if (*cost_bound)
        page_line(page, "  the cost bound: %s", cost_bound);
    for (size_t i = 0; i < json_array_size(numbers); i++) {
        const json_int_t number = json_integer_value(json_array_get(numbers, i));
        const char *command = json_string_value(json_array_get(commands, i));
        if (number)
            page_line(page, "  entry %lld: %s", number, command);
        else
            page_line(page, "  new entry: %s", command);
    }
}

void render_explanation(const json_t *explanation, Page *page) {
    page_paragraph(page, 0, "%s", string_at(explanation, "summary"));
    page_conflict(page, explanation);
    page_sentences(page, json_object_get(explanation, "details"));
    page_chain(page, explanation);
    page_sentences(page, json_object_get(explanation, "advice"));
}
