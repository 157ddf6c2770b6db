#include "command/render/scene_text.h"

#include "base/text/unicode.h"
#include "command/render/towers_text.h"

/* A row that is cut short keeps so many parts that are true, and as many goals. */
enum { MOST_PARTS = 8, MOST_TICKED = 8, GUTTER = 2, ROOMY = 34 };

typedef struct {
    const json_t *row;
    VECTOR(const json_t *) parts;
    size_t left_out[2]; /* of what is so, and of the goals */
    bool has_changed;
} ShownRow;

typedef VECTOR(ShownRow) ShownRows;

typedef struct {
    Page *page;
    SceneFrame frame;
    size_t name_columns;
    size_t goal_column; /* 0 where the goals follow on at once */
} SceneWriter;

static bool passes(SceneFrame frame, const char *atom) {
    return !frame.passes || frame.passes(frame.filter, atom);
}

static ShownRows choose_rows(const json_t *scene, SceneFrame frame) {
    ShownRows rows = {0};
    for (size_t i = 0; i < length_at(scene, "rows"); i++) {
        ShownRow shown = {.row = json_array_get(array_at(scene, "rows"), i)};
        size_t counts[2] = {0, 0};
        for (size_t j = 0; j < length_at(shown.row, "parts"); j++) {
            const json_t *part = json_array_get(array_at(shown.row, "parts"), j);
            const bool is_goal = part_is(part, "wanted"), changes = part_is_change(part);
            if (!passes(frame, string_at(part, "atom")) ||
                (true_at(part, "stacked") && !frame.passes && !changes))
                continue;
            shown.has_changed |= changes;
            if (frame.height && !frame.passes && !changes && counts[is_goal]++ >= MOST_PARTS)
                shown.left_out[is_goal]++;
            else
                VECTOR_PUSH(shown.parts, part);
        }
        if (shown.parts.count)
            VECTOR_PUSH(rows, shown);
    }
    return rows;
}

static size_t part_columns(const Page *page, const json_t *part) {
    PartWords words = part_words(scene_marks(page->style.unicode), part);
    const size_t columns =
        unicode_columns(words.lead) + unicode_columns(words.text) + (true_at(part, "goal") ? 2 : 0);
    part_words_free(&words);
    return columns;
}

/* One that is too long for a line is broken after its arrow. */
static void write_part(WordFlow *flow, size_t gap, const json_t *part, bool has_comma) {
    Page *page = flow->page;
    const SceneMarks *marks = scene_marks(page->style.unicode);
    PartWords words = part_words(marks, part);
    const Tone tone = part_is(part, "wanted")    ? TONE_NOTICE
                      : part_is(part, "deleted") ? TONE_BAD
                      : part_is(part, "added")   ? TONE_ACCENT
                                                 : TONE_PLAIN;
    const size_t lead = unicode_columns(words.lead), whole = part_columns(page, part) + has_comma;
    const bool has_arrow = json_object_get(part, "was");
    const bool breaks = has_arrow && flow->hang + whole > page->style.width;
    flow_reserve(flow, gap, breaks ? lead : whole);
    page_write(page, has_arrow ? TONE_FAINT : tone, "%s", words.lead);
    if (breaks)
        flow_reserve(flow, 0, whole - lead);
    page_write(page, tone, "%s", words.text);
    if (true_at(part, "goal"))
        page_write(page, TONE_GOOD, " %s", marks->reached);
    page_write(page, TONE_FAINT, "%s", has_comma ? "," : "");
    part_words_free(&words);
}

static void write_left_out(WordFlow *flow, size_t count) {
    if (!count)
        return;
    const Phrase more = phrase("and %s more", figure_size(count).text);
    flow_reserve(flow, 1, strlen(more.text));
    page_write(flow->page, TONE_FAINT, "%s", more.text);
}

/* How many of the parts come before the goals, which are last. */
static size_t parts_before_goals(const ShownRow *row) {
    size_t count = 0;
    while (count < row->parts.count && !part_is(row->parts.items[count], "wanted"))
        count++;
    return count;
}

/* A name that leaves its first part too little room has the line to itself. */
static void write_row(const SceneWriter *writer, const ShownRow *row) {
    Page *page = writer->page;
    const char *name = string_at(row->row, "name");
    const size_t indent = writer->frame.indent, goals = parts_before_goals(row);
    const size_t start = indent + (*name ? writer->name_columns + GUTTER : 0);
    size_t widest = 0;
    VECTOR_EACH (part, row->parts) {
        const size_t columns = part_columns(page, *part) + (part + 1 < row->parts.items + goals);
        widest = columns > widest ? columns : widest;
    }
    const bool is_aligned = start + widest <= page->style.width;
    WordFlow flow = {page, .hang = is_aligned ? start : indent + GUTTER};
    flow_reserve(&flow, indent, unicode_columns(name));
    page_write(page, true_at(row->row, "is_object") ? TONE_STRONG : TONE_FAINT, "%s", name);
    for (size_t i = 0; i < row->parts.count; i++) {
        size_t gap = i && i != goals ? 1 : i || *name ? GUTTER : 0;
        if (i == goals)
            write_left_out(&flow, row->left_out[false]);
        const size_t column = i == goals && writer->goal_column && true_at(row->row, "is_object")
                                  ? writer->goal_column
                              : i == 0 && is_aligned ? start
                                                     : 0;
        gap = column > flow.column + gap ? column - flow.column : gap;
        write_part(&flow, gap, row->parts.items[i], i + 1 < goals);
    }
    write_left_out(&flow, row->left_out[goals < row->parts.count]);
    page_end_line(page);
}

/* Names and goals are set in columns that suit most rows. */
static void align_rows(SceneWriter *writer, const ShownRows *rows) {
    const size_t width = writer->page->style.width - writer->frame.indent;
    size_t now_columns = 0, goal_columns = 0;
    VECTOR_EACH (row, *rows) {
        const size_t name = unicode_columns(string_at(row->row, "name"));
        if (name > writer->name_columns && name <= width / 2)
            writer->name_columns = name;
        const size_t goals = parts_before_goals(row);
        size_t columns[2] = {0, 0};
        for (size_t i = 0; i < row->parts.count; i++)
            columns[i >= goals] +=
                part_columns(writer->page, row->parts.items[i]) + 1 + (i < goals);
        if (!columns[true] || !true_at(row->row, "is_object"))
            continue;
        now_columns = columns[false] > now_columns ? columns[false] : now_columns;
        goal_columns = columns[true] > goal_columns ? columns[true] : goal_columns;
    }
    const size_t column = writer->name_columns + GUTTER + now_columns;
    if (goal_columns && column + goal_columns - 1 <= width)
        writer->goal_column = writer->frame.indent + column;
}

static void write_other_goals(const SceneWriter *writer, const json_t *scene, bool reached) {
    const json_t *goals = array_at(scene, "other_goals");
    const SceneMarks *marks = scene_marks(writer->page->style.unicode);
    for (size_t i = 0; i < json_array_size(goals); i++) {
        const json_t *goal = json_array_get(goals, i);
        if (true_at(goal, "reached") != reached || !passes(writer->frame, string_at(goal, "text")))
            continue;
        page_write(writer->page, reached ? TONE_GOOD : TONE_NOTICE, "%*s%s ",
                   (int)writer->frame.indent, "", reached ? marks->reached : marks->open);
        page_hanging(writer->page, writer->frame.indent + 2, string_at(goal, "text"));
    }
}

/* Only their predicates are named, unless a filter asks for them. */
static void write_folded(const SceneWriter *writer, const json_t *folded) {
    WordFlow flow = {writer->page, .hang = writer->frame.indent + GUTTER};
    const char *last = "";
    for (size_t i = 0; i < json_array_size(folded); i++) {
        const char *atom = string_in(folded, i);
        const size_t head = strcspn(atom, " )");
        const bool in_full = writer->frame.passes || atom[head] == ')';
        if (!passes(writer->frame, atom) || (!in_full && strncmp(atom, last, head + 1) == 0))
            continue;
        char *text = in_full ? mem_strdup(atom) : text_format("%.*s *)", (int)head, atom);
        if (!*last && !writer->frame.passes) {
            flow_reserve(&flow, writer->frame.indent, strlen("folded:"));
            page_write(writer->page, TONE_FAINT, "folded:");
        }
        flow_reserve(&flow, flow.column ? 1 : writer->frame.indent, unicode_columns(text));
        page_write(writer->page, writer->frame.passes ? TONE_PLAIN : TONE_FAINT, "%s", text);
        free(text);
        last = atom;
    }
    if (*last)
        page_end_line(writer->page);
}

static void write_scene(const SceneWriter *writer, const json_t *scene, const ShownRows *rows,
                        bool changes_first) {
    VECTOR_EACH (row, *rows)
        if (changes_first && row->has_changed)
            write_row(writer, row);
    for (size_t i = 0; !writer->frame.passes && i < length_at(scene, "chains"); i++)
        page_towers(writer->page, json_array_get(array_at(scene, "chains"), i), writer->frame);
    VECTOR_EACH (row, *rows)
        if (!changes_first || !row->has_changed)
            write_row(writer, row);
    write_other_goals(writer, scene, false);
    if (!writer->frame.height || length_at(scene, "other_goals") <= MOST_TICKED)
        write_other_goals(writer, scene, true);
}

bool page_scene(Page *page, const json_t *scene, SceneFrame frame) {
    Text *out = page->out;
    const size_t start = out->count;
    ShownRows rows = choose_rows(scene, frame);
    SceneWriter writer = {page, .frame = frame};
    align_rows(&writer, &rows);
    write_scene(&writer, scene, &rows, false);
    size_t lines = 0;
    for (size_t i = start; i < out->count; i++)
        lines += out->items[i] == '\n';
    if (frame.height && lines > frame.height) {
        out->count = start;
        write_scene(&writer, scene, &rows, true);
    }
    write_folded(&writer, array_at(scene, "folded"));
    VECTOR_EACH (row, rows)
        VECTOR_FREE(row->parts);
    VECTOR_FREE(rows);
    return out->count > start;
}

void page_goal_counts(Page *page, const json_t *scene) {
    const size_t open = number_at(scene, "open"), reached = number_at(scene, "reached");
    page_write(page, TONE_STRONG, "Goals");
    if (open)
        page_write(page, TONE_NOTICE, "  %s %s open", scene_marks(page->style.unicode)->open,
                   figure_size(open).text);
    if (reached || !open)
        page_write(page, TONE_GOOD, "  %s %s%s", scene_marks(page->style.unicode)->reached,
                   open ? figure_size(reached).text : "all",
                   open && page->style.width < ROOMY ? "" : " reached");
    page_end_line(page);
}
