#include "query/listing/pattern.h"

#include "query/syntax/names.h"
#include "task/time/event.h"

/* Whether it matches ends or timed events, and nothing else. */
static bool is_unlisted(const Task *task, const Word *operators) {
    bool any = false;
    BITSET_EACH (id, operators, bitset_words(task->operator_count)) {
        if (operator_begins_action(&task->operators[id]))
            return false;
        any = true;
    }
    return any;
}

static bool read_pattern(Scanner *scanner, AtomKind kind, Pattern *pattern) {
    const Task *task = scanner->task;
    if (*scanner->at && *scanner->at != '@' && !scan_keyword(scanner, "*")) {
        pattern->ids = bitset_new(kind.facts ? task->fact_count : task->operator_count);
        const char *start = scanner->at;
        if (!scan_pattern(scanner, kind.facts, pattern->ids))
            return false;
        if (!kind.facts && !kind.timed && is_unlisted(task, pattern->ids))
            return SCAN_FAIL(scanner, start, "ends and timed events are listed only with --timed");
    }
    const char *place = scanner->at;
    pattern->timed = scan_symbol(scanner, "@");
    if (pattern->timed && !kind.timed)
        return SCAN_FAIL(scanner, place, "a pattern can name a step only with --timed");
    return (!pattern->timed ||
            scan_steps(scanner, false, "a step number", &pattern->first, &pattern->last)) &&
           scan_end(scanner, "the pattern");
}

bool pattern_parse(const Task *task, const char *text, AtomKind kind, Pattern *pattern,
                   Error *error) {
    Scanner scanner = scanner_new(task, text, error);
    *pattern = (Pattern){0};
    if (read_pattern(&scanner, kind, pattern))
        return true;
    pattern_free(pattern);
    return false;
}

bool pattern_matches(const Pattern *pattern, const AtomRange *range, AtomIndex atom) {
    return (!pattern->ids || bitset_has(pattern->ids, atom_id(range, atom))) &&
           (!pattern->timed ||
            (pattern->first <= atom_step(range, atom) && atom_step(range, atom) <= pattern->last));
}

void pattern_free(Pattern *pattern) {
    free(pattern->ids);
    *pattern = (Pattern){0};
}
