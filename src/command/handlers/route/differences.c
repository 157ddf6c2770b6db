#include "command/handlers/route/differences.h"

static json_t *json_change(const json_t *plan, uint32_t position, const char *key, uint32_t other) {
    return json_pack("{so sO so*}", "step", json_size(position + 1), "operator",
                     json_array_get(plan, position), key,
                     other == NO_ID ? NULL : json_size(other + 1));
}

void call_set_differences(Call *call, const Alignment *alignment, const json_t *before,
                          const json_t *after) {
    json_t *deleted = json_array(), *inserted = json_array();
    VECTOR_EACH (step, *alignment)
        if (step->fate == STEP_DELETED)
            json_array_append_new(deleted,
                                  json_change(before, step->before, "moved_to", step->after));
        else if (step->fate == STEP_INSERTED)
            json_array_append_new(inserted,
                                  json_change(after, step->after, "moved_from", step->before));
    call_set(call, "deleted", deleted);
    call_set(call, "inserted", inserted);
}

Phrase differences_phrase(const json_t *result) {
    size_t moved = 0;
    for (size_t i = 0; i < length_at(result, "deleted"); i++)
        moved += number_at(json_array_get(array_at(result, "deleted"), i), "moved_to") > 0;
    const size_t counts[] = {length_at(result, "deleted") - moved,
                             length_at(result, "inserted") - moved, moved};
    static const char *const VERBS[] = {"deleted", "inserted", "moved"};
    Phrase text = {""};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        if (counts[i])
            text = phrase("%s%s%zu %s", text.text, *text.text ? ", " : "", counts[i], VERBS[i]);
    return text;
}

static Phrase number_or_blank(size_t number) {
    return number ? phrase("%zu", number) : phrase("%s", "");
}

void page_changed_steps(Page *page, const json_t *result, const char *before, const char *after) {
    const json_t *deleted = array_at(result, "deleted"), *inserted = array_at(result, "inserted");
    const size_t deletions = json_array_size(deleted), insertions = json_array_size(inserted);
    if (!deletions && !insertions)
        return;
    page_write(page, TONE_FAINT, "%7s  %7s", before, after);
    page_end_line(page);
    for (size_t i = 0, j = 0; i < deletions || j < insertions;) {
        const json_t *gone = json_array_get(deleted, i), *come = json_array_get(inserted, j);
        /* In the order of the kept steps that are before each. */
        const bool is_gone =
            !come || (gone && number_at(gone, "step") - i <= number_at(come, "step") - j);
        const json_t *row = is_gone ? gone : come;
        const size_t old = number_at(row, is_gone ? "step" : "moved_from");
        i += is_gone;
        j += !is_gone;
        if (number_at(row, "moved_to"))
            continue;
        page_write(page,
                   is_gone ? TONE_BAD
                   : old   ? TONE_PLAIN
                           : TONE_GOOD,
                   "%7s  %7s  %c %s", number_or_blank(old).text,
                   number_or_blank(is_gone ? 0 : number_at(row, "step")).text,
                   is_gone ? '-'
                   : old   ? '~'
                           : '+',
                   string_at(row, "operator"));
        page_end_line(page);
    }
}
