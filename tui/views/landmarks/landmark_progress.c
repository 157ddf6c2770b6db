#include "tui/views/landmarks/landmark_progress.h"

#include "task/state.h"
#include "task/vocabulary.h"

enum { ROOMY_ROWS = 14 };

LandmarkAnswers landmarks_ask(Navigator *navigator, Urgency urgency, bool facts) {
    const AtomKind kind = {.facts = facts};
    const Answer *listed = navigator_listing(navigator, urgency, "landmarks", kind);
    /* The order comes whole or not at all, so it must not hold up the header's numbers. */
    const Answer *ordered =
        listed->finished && navigator->now.has_facets
            ? schedule_ask(navigator->schedule, urgency > URGENCY_DETAIL ? urgency : URGENCY_DETAIL,
                           "landmarks --order%s", kind_flags(kind))
            : &UNANSWERED;
    return (LandmarkAnswers){facts, listed, ordered,
                             ordered->result ? array_at(ordered->result, "rows")
                                             : array_at(listed->result, "atoms")};
}

Word *landmarks_reached(const Position *position, const LandmarkAnswers *answers) {
    const Task *task = position->task;
    Word *reached = bitset_new(json_array_size(answers->entries));
    if (!task)
        return reached;
    Plan steps = position->prefix;
    Word *states = plan_replay_applicable(task, &steps);
    Word *seen =
        bitset_new(answers->facts ? task->fact_count : task->operator_count + task->idle_count);
    for (size_t step = 0; step < steps.count; step++)
        if (answers->facts)
            bitset_unite(seen, states + (step + 1) * state_words(task), fact_words(task));
        else
            bitset_add(seen, steps.items[step]);
    for (size_t i = 0; steps.count && i < json_array_size(answers->entries); i++) {
        char *name = atom_name_read(landmark_atom(json_array_get(answers->entries, i)));
        const uint32_t id =
            answers->facts ? task_find_fact(task, name) : task_find_operator(task, name);
        if (id != NO_ID && bitset_has(seen, id))
            bitset_add(reached, i);
        free(name);
    }
    free(seen);
    free(states);
    return reached;
}

IdVector landmark_predecessors(const json_t *row, const Interner *positions) {
    IdVector after = {0};
    for (size_t i = 0; i < length_at(row, "after"); i++)
        VECTOR_PUSH(after, intern_find_string(positions, string_in(array_at(row, "after"), i)));
    return after;
}

/* Those that the route makes are left out, or each step would add to them. */
typedef struct {
    size_t total, reached;
    VECTOR(const char *) next;
} LandmarkTally;

static LandmarkTally tally_of(const Position *position, const LandmarkAnswers *answers) {
    LandmarkTally tally = {0};
    Word *reached = landmarks_reached(position, answers);
    Word *blocking = bitset_new(json_array_size(answers->entries));
    Interner positions = {0};
    for (size_t i = 0; i < json_array_size(answers->entries); i++) {
        const json_t *entry = json_array_get(answers->entries, i);
        intern_string(&positions, landmark_atom(entry));
        IdVector after = landmark_predecessors(entry, &positions);
        bool waits = false;
        VECTOR_EACH (earlier, after)
            waits |= bitset_has(blocking, *earlier);
        VECTOR_FREE(after);
        const bool counts = !true_at(entry, "by_route"),
                   is_open = counts && !bitset_has(reached, i);
        tally.total += counts;
        tally.reached += counts && !is_open;
        if (is_open && !waits)
            VECTOR_PUSH(tally.next, landmark_atom(entry));
        if (is_open || waits)
            bitset_add(blocking, i);
    }
    intern_free(&positions);
    free(blocking);
    free(reached);
    return tally;
}

/* As many as fit the row whole, or else the first, shortened. */
static void put_next(Pen pen, const Position *position, const LandmarkTally *tally) {
    for (size_t i = 0; i < tally->next.count; i++) {
        const size_t left = tally->next.count - i;
        const int kept = left > 1 ? text_columns(phrase(" and %zu more", left - 1).text) : 0;
        if (i && text_columns(tally->next.items[i]) + 1 + kept > pen_room(&pen)) {
            pen_printf(&pen, INK_FAINT, " and %zu more", left);
            return;
        }
        pen_take(&pen, i > 0);
        Pen name =
            pen_take(&pen, smaller(text_columns(tally->next.items[i]), pen_room(&pen) - kept));
        pen_name(&name, INK_PLAIN, &position->words, tally->next.items[i]);
    }
}

void landmark_progress_draw(Navigator *navigator, Rect *area) {
    const Position *position = navigator->position;
    LandmarkAnswers answers = landmarks_ask(navigator, URGENCY_EXTRA, navigator->kind.facts);
    LandmarkTally tally = tally_of(position, &answers);
    if (answers.ordered->result && !tally.total && !answers.facts) {
        answers = landmarks_ask(navigator, URGENCY_EXTRA, true);
        tally = tally_of(position, &answers);
    }
    const Rect rows = rect_inset(cut_bottom(area, area->height >= ROOMY_ROWS ? 2 : 1));
    Pen pen = pen_at(rows, 0);
    const bool is_ordered = answers.ordered->result;
    if (tally.next.count || (is_ordered && tally.total)) {
        pen_put(&pen, INK_STRONG, "Landmarks");
        if (is_ordered)
            pen_printf(&pen, INK_GOOD, rows.height > 1 ? "  %zu of %zu reached" : "  %zu/%zu  ",
                       tally.reached, tally.total);
        else
            pen_printf(&pen, INK_NOTICE, "  %s%zu to come  ",
                       answers.listed->finished ? "" : "at least ", tally.next.count);
        pen = rows.height > 1 ? pen_at(rows, 1) : pen;
        pen_put(&pen, INK_FAINT, tally.next.count && is_ordered ? "next  " : "");
        put_next(pen, position, &tally);
    }
    VECTOR_FREE(tally.next);
}
