#include "command/render/scene_words.h"

const SceneMarks *scene_marks(bool unicode) {
    static const SceneMarks UNICODE = {"○", "✓", "→", "−", "▸", "─"};
    static const SceneMarks ASCII = {"?", "*", "->", "-", "running:", "-"};
    return unicode ? &UNICODE : &ASCII;
}

/* The text without the words with which it began before too. */
static const char *news_in(const char *text, const char *was) {
    const char *news = text;
    for (size_t i = 0; text[i] && text[i] == was[i]; i++)
        news = text[i] == ' ' ? text + i + 1 : news;
    return news;
}

PartWords part_words(const SceneMarks *marks, const json_t *part) {
    const char *was = string_at(part, "was");
    const bool runs = true_at(part, "running");
    char *lead = *was ? text_format("%s%s %s ", true_at(part, "was_running") ? marks->running : "",
                                    was, marks->arrow)
                 : part_is(part, "wanted") ? text_format("%s ", marks->open)
                                           : mem_strdup(part_is(part, "deleted") ? marks->lost
                                                        : part_is(part, "added") && !runs ? "+"
                                                                                          : "");
    return (PartWords){lead, text_format("%s%s", runs ? marks->running : "",
                                         news_in(string_at(part, "text"),
                                                 runs || true_at(part, "was_running") ? "" : was))};
}

void part_words_free(PartWords *words) {
    free(words->lead);
    free(words->text);
}

const char *chain_caption(const json_t *chain) {
    return string_at(chain, json_object_get(chain, "ground") ? "ground" : "relation");
}

void flow_reserve(WordFlow *flow, size_t gap, size_t columns) {
    if (flow->column > flow->hang && flow->column + gap + columns > flow->page->style.width) {
        page_end_line(flow->page);
        flow->column = 0;
        gap = flow->hang;
    }
    page_write(flow->page, TONE_PLAIN, "%*s", (int)gap, "");
    flow->column += gap + columns;
}
