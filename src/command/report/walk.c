#include "command/report/walk.h"

#include "command/inspect.h"
#include "command/render/scene_words.h"
#include "command/report/slides.h"
#include "task/time/event.h"

/* Of all states together, which keeps the page within a few megabytes. */
enum { MOST_PARTS = 40000 };

/* One state. Its boxes are numbered alike in all states, so that they keep their order. */
typedef struct {
    const Interner *boxes;
    const json_t **rows; /* by box; NULL for one that is only a place */
    IdVector *contents, *awaited;
    const Word *is_place;
    Word *drawn;
    Text *out;
} StatePicture;

/* The part that puts a row in a box, or that wants it there; NULL if there is none. */
static const json_t *placing(const json_t *row, bool wanted) {
    for (size_t i = 0; i < length_at(row, "parts"); i++) {
        const json_t *part = json_array_get(array_at(row, "parts"), i);
        if (json_object_get(part, "place") && !true_at(part, "stacked") &&
            !part_is(part, "deleted") && part_is(part, "wanted") == wanted)
            return part;
    }
    return NULL;
}

/* A row that is no object's must not be taken for an object of its name. */
static uint32_t box_of(Interner *boxes, const char *name, bool is_object) {
    char *key = text_format("%c%s", is_object ? 'o' : 'p', name);
    const uint32_t box = intern_string(boxes, key);
    free(key);
    return box;
}

static const char *box_name(const StatePicture *picture, uint32_t box) {
    return (const char *)intern_key(picture->boxes, box) + 1;
}

static uint32_t box_of_row(Interner *boxes, const json_t *row) {
    return box_of(boxes, string_at(row, "name"), true_at(row, "is_object"));
}

/* Within its box, "lift-at f2" is "lift-at". */
static void write_part(const json_t *part, bool is_in_box, Text *out) {
    PartWords words = part_words(scene_marks(true), part);
    char *last = strrchr(words.text, ' ');
    if (is_in_box && !part_is_change(part) && last &&
        strcmp(last + 1, string_at(part, "place")) == 0)
        *last = '\0';
    text_printf(out, "<i class=%s>", string_at(part, "role"));
    markup_escape(out, words.lead);
    markup_write(out, true_at(part, "goal") ? "%s ✓</i>" : "%s</i>", words.text);
    part_words_free(&words);
}

/* What the boxes and towers do not show. The place is repeated where it is not all that is said. */
static bool is_told(const json_t *row, const json_t *part) {
    if (true_at(part, "stacked"))
        return part_is(part, "added");
    return part != placing(row, true) &&
           (part != placing(row, false) || part_is(part, "added") ||
            strcmp(string_at(part, "text"), string_at(part, "place")) != 0);
}

static void draw_box(const StatePicture *picture, uint32_t box) {
    const json_t *row = picture->rows[box], *place = placing(row, false);
    Text told = {0}, *out = picture->out;
    bool has_changed = false;
    for (size_t i = 0; i < length_at(row, "parts"); i++) {
        const json_t *part = json_array_get(array_at(row, "parts"), i);
        has_changed |= part_is_change(part);
        if (is_told(row, part))
            write_part(part, part == place, &told);
    }
    bitset_add(picture->drawn, box);
    const bool is_place = bitset_has(picture->is_place, box);
    if (is_place || place || told.count || placing(row, true)) {
        text_printf(out, "<div class=\"%s%s\">", row && (place || !is_place) ? "thing" : "place",
                    has_changed ? " changed" : "");
        markup_write(out,
                     true_at(place, "goal") && !is_told(row, place)
                         ? "<b>%s <i class=reached>✓</i></b>"
                         : "<b>%s</b>",
                     box_name(picture, box));
        text_append(out, text_string(&told));
        VECTOR_EACH (inner, picture->contents[box])
            if (!bitset_has(picture->drawn, *inner))
                draw_box(picture, *inner);
        VECTOR_EACH (awaited, picture->awaited[box])
            markup_write(out, "<div class=\"thing wanted\">○ %s</div>",
                         box_name(picture, *awaited));
        text_append(out, "</div>");
    }
    text_free(&told);
}

static void draw_towers(const json_t *towers, const char *caption, bool is_goal, Text *out) {
    if (!json_array_size(towers))
        return;
    text_append(out, "<div class=towers><div>");
    for (size_t i = 0; i < json_array_size(towers); i++) {
        const json_t *tower = json_array_get(towers, i);
        text_append(out, "<div>");
        for (size_t level = json_array_size(tower); level-- > 0;) {
            const json_t *member = json_array_get(tower, level);
            const bool is_wanted = part_is(member, "wanted");
            text_printf(out, "<div class=\"thing%s\">%s",
                        is_wanted                              ? " wanted"
                        : !is_goal && part_is(member, "added") ? " changed"
                                                               : "",
                        is_wanted ? "○ " : "");
            markup_write(out,
                         true_at(member, "goal") ? "%s <i class=reached>✓</i></div>" : "%s</div>",
                         string_at(member, "name"));
        }
        text_append(out, "</div>");
    }
    markup_write(out, "</div>%s</div>", caption);
}

static void draw_state(const json_t *scene, Interner *boxes, const Word *is_place,
                       const IdVector *order, Text *out) {
    const uint32_t count = intern_count(boxes);
    const StatePicture picture = {boxes,
                                  NEW_ARRAY(const json_t *, count),
                                  NEW_ARRAY(IdVector, count),
                                  NEW_ARRAY(IdVector, count),
                                  is_place,
                                  bitset_new(count),
                                  out};
    for (size_t i = 0; i < length_at(scene, "chains"); i++) {
        const json_t *chain = json_array_get(array_at(scene, "chains"), i);
        draw_towers(array_at(chain, "towers"), chain_caption(chain), false, out);
        draw_towers(array_at(chain, "goal"), "goal", true, out);
    }
    for (size_t i = 0; i < length_at(scene, "rows"); i++) {
        const json_t *row = json_array_get(array_at(scene, "rows"), i);
        const uint32_t box = box_of_row(boxes, row);
        picture.rows[box] = row;
        for (int wanted = 0; wanted <= 1; wanted++)
            if (placing(row, wanted))
                VECTOR_PUSH((wanted ? picture.awaited : picture.contents)[box_of(
                                boxes, string_at(placing(row, wanted), "place"), true)],
                            box);
    }
    /* What is left after the first round stands in a circle of places. */
    for (int round = 0; round < 2; round++)
        VECTOR_EACH (box, *order)
            if (!bitset_has(picture.drawn, *box) && (round || !placing(picture.rows[*box], false)))
                draw_box(&picture, *box);
    for (size_t i = 0; i < length_at(scene, "other_goals"); i++) {
        const json_t *goal = json_array_get(array_at(scene, "other_goals"), i);
        markup_write(out,
                     true_at(goal, "reached") ? "<p class=reached>✓ %s</p>"
                                              : "<p class=wanted>○ %s</p>",
                     string_at(goal, "text"));
    }
    free(picture.rows);
    id_vectors_free(picture.contents, count);
    id_vectors_free(picture.awaited, count);
    free(picture.drawn);
}

/* Gives every row and every place of the state a box. Returns how many parts it has. */
static size_t note_boxes(const json_t *scene, Interner *boxes, IdVector *places) {
    size_t parts = 1 + length_at(scene, "other_goals");
    for (size_t i = 0; i < length_at(scene, "rows"); i++) {
        const json_t *row = json_array_get(array_at(scene, "rows"), i);
        box_of_row(boxes, row);
        parts += length_at(row, "parts");
        for (int wanted = 0; wanted <= 1; wanted++)
            if (placing(row, wanted))
                VECTOR_PUSH(*places, box_of(boxes, string_at(placing(row, wanted), "place"), true));
    }
    return parts;
}

static int compare_places(const void *left, const void *right, void *boxes) {
    return natural_compare(intern_key(boxes, *(const uint32_t *)left),
                           intern_key(boxes, *(const uint32_t *)right));
}

static void write_states(const json_t *scenes, const json_t *steps, Interner *boxes,
                         IdVector *places, Text *out) {
    Word *is_place = bitset_new(intern_count(boxes));
    ids_sort_unique(places);
    if (places->count)
        sort_with(places->items, places->count, sizeof(uint32_t), compare_places, boxes);
    VECTOR_EACH (box, *places)
        bitset_add(is_place, *box);
    for (uint32_t box = 0; box < intern_count(boxes); box++)
        if (!bitset_has(is_place, box))
            VECTOR_PUSH(*places, box);
    for (size_t step = 0; step < json_array_size(scenes); step++) {
        const json_t *scene = json_array_get(scenes, step);
        text_printf(out, "<div class=state%s><p>", step ? " hidden" : "");
        if (step)
            text_printf(out, "<b>After step %zu</b> of %zu, ", step, json_array_size(steps));
        markup_write(out, step ? "<code>%s</code>" : "<b>At the start</b>%s",
                     string_in(steps, step - 1));
        text_printf(
            out, " <span class=muted>· %zu of %zu goals reached</span></p><div class=boxes>",
            number_at(scene, "reached"), number_at(scene, "reached") + number_at(scene, "open"));
        draw_state(scene, boxes, is_place, places, out);
        text_append(out, "</div></div>\n");
    }
    free(is_place);
}

bool walk_write(Report *report, Text *out) {
    const Task *task = report->call->task;
    const json_t *steps = slides_first_plan(report);
    if (!json_is_array(steps))
        return false;
    report_part(report, PART_STATE); /* which finds the mutex groups */
    Subjects *subjects =
        subjects_new(task, analysis_known_invariants(portfolio_analysis(report->call->portfolio)));
    Plan plan = plan_from_names(task, steps);
    json_t *scenes = json_array();
    Interner boxes = {0};
    IdVector places = {0};
    for (size_t step = 0, parts = 0; step <= plan.count && parts < MOST_PARTS; step++) {
        json_t *scene = inspect_scene(subjects, &(Plan){plan.items, step, step});
        parts += note_boxes(scene, &boxes, &places);
        json_array_append_new(scenes, scene);
    }
    const size_t last = json_array_size(scenes) - 1;
    text_append(out,
                "<section id=walk><h2>A plan, state by state</h2>\n<p class=muted>What the last "
                "step changed stands out. ○ marks what the goal wants, and ✓ what it has.");
    text_append(out, task_has_events(task) ? " ▸ marks an action that is running." : "");
    if (last < plan.count)
        text_printf(out, " The states are large, so this ends after step %zu.", last);
    text_printf(
        out,
        "</p>\n<nav hidden><button>← Back</button><input type=range aria-label=Step value=0 "
        "max=%zu><button>Next →</button></nav>\n",
        last);
    write_states(scenes, steps, &boxes, &places, out);
    text_append(out, "</section>\n");
    VECTOR_FREE(places);
    intern_free(&boxes);
    json_decref(scenes);
    VECTOR_FREE(plan);
    subjects_free(subjects);
    return true;
}

const char WALK_STYLE[] =
    "#walk nav{display:flex;gap:10px;margin:10px 0}\n"
    "#walk nav input{flex:1;min-width:0;padding:0}\n"
    "#walk nav button{white-space:nowrap}\n"
    ".boxes,.place,.thing{display:flex;flex-wrap:wrap;gap:4px 6px;align-content:flex-start;\n"
    " align-items:flex-start;font-size:14px}\n"
    ".boxes{gap:10px;margin-top:10px}\n"
    ".boxes p{flex-basis:100%;margin:0}\n"
    ".place,.thing{padding:2px 8px;border:1px solid var(--muted);border-radius:6px;\n"
    " background:var(--paper)}\n"
    ".place{flex:0 1 248px;min-height:70px;padding:6px 8px;\n"
    " background:var(--desk);border-color:var(--rule)}\n"
    "@media (max-width:760px){.place{flex:1 1 150px}}\n"
    ".place>b{flex-basis:100%;color:var(--muted)}\n"
    ".boxes i{font-style:normal;color:var(--muted)}\n"
    ".boxes i+i::before{content:'\\b7\\a0';color:var(--muted)}\n"
    ".thing.changed{border-color:var(--blue);background:var(--pale-blue);\n"
    " box-shadow:0 0 0 1px var(--blue)}\n"
    ".thing.wanted{border:1px dashed var(--amber);background:none}\n"
    ".boxes .wanted{color:var(--amber)}\n"
    ".boxes .added{color:var(--blue)}\n"
    ".boxes .deleted{color:var(--red)}\n"
    ".boxes .reached{color:var(--green)}\n"
    ".towers{align-self:flex-end;max-width:100%;margin-right:24px;color:var(--muted)}\n"
    ".towers>div{display:flex;flex-wrap:wrap;gap:10px;align-items:flex-end;color:var(--ink);\n"
    " border-bottom:3px solid var(--muted)}\n"
    ".towers .thing{min-width:48px;margin-bottom:1px;justify-content:center}\n";

const char WALK_SCRIPT[] =
    "for (const walk of document.querySelectorAll('#walk:has(.state+.state)')) {\n"
    "  const states = walk.querySelectorAll('.state'), slider = walk.querySelector('input');\n"
    "  slider.oninput = () => states.forEach((state, i) => state.hidden = i !== +slider.value);\n"
    "  walk.querySelectorAll('button').forEach((button, next) => button.onclick = () => {\n"
    "    slider.stepUp(next ? 1 : -1);\n"
    "    slider.oninput();\n"
    "  });\n"
    "  walk.querySelector('nav').hidden = false;\n"
    "  addEventListener('pageshow', () => setTimeout(slider.oninput));\n"
    "}\n";
