#include "command/report/svg.h"

#include "base/text/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MARGIN = 40, SLIDE_HEIGHT = 720, NARROWEST_FRAME = 720, LEGEND_LINE = 26, GAP = 14 };
static const double CODE_ASPECT = 0.605; /* of the common fixed-width faces, the widest */

void markup_escape(Text *out, const char *string) {
    for (size_t left = strlen(string); left;) {
        uint32_t character;
        const size_t length = unicode_decode(string, left, &character);
        if (character == 0xFFFE || character == 0xFFFF || unicode_is_unsafe(character))
            character = 0xFFFD; /* XML has no way to write most of them */
        if (character < 0x80 && strchr("<>&\"", (int)character))
            text_printf(out, "&#%u;", character);
        else
            unicode_append(out, character);
        string += length;
        left -= length;
    }
}

double svg_code_width(const char *text, double size) {
    return (double)unicode_columns(text) * size * CODE_ASPECT;
}

static void write_tooltip(Text *out, const char *tooltip) {
    text_append(out, "<title>");
    markup_escape(out, tooltip);
    text_append(out, "</title>");
}

void svg_text(Drawing *drawing, double x, double y, TextStyle style, const char *text) {
    static const char *const ANCHORS[] = {"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
    Text *out = &drawing->body;
    text_printf(out, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%.3g\" fill=\"%s\"%s%s>", x,
                y + 0.35 * style.size, style.size, style.colour ? style.colour : INK,
                ANCHORS[style.anchor],
                style.code ? " font-family=\"Menlo,Consolas,'DejaVu Sans Mono',monospace\"" : "");
    const double letter = style.size * CODE_ASPECT;
    if (style.width > letter && svg_code_width(text, style.size) > style.width + 0.1) {
        Text shortened = {0};
        unicode_cut_middle(text, (size_t)(style.width / letter), &shortened);
        write_tooltip(out, text);
        markup_escape(out, text_string(&shortened));
        text_free(&shortened);
    } else {
        markup_escape(out, text);
    }
    text_append(out, "</text>\n");
}

void svg_box(Drawing *drawing, double x, double y, double width, double height, const char *fill,
             const char *tooltip) {
    text_printf(&drawing->body,
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.2f\" height=\"%.1f\" fill=\"%s\">", x, y,
                width, height, fill);
    if (tooltip)
        write_tooltip(&drawing->body, tooltip);
    text_append(&drawing->body, "</rect>\n");
}

void svg_rule(Drawing *drawing, double x1, double y1, double x2, double y2) {
    text_printf(&drawing->body, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"" RULE "\"/>\n", x1, y1,
                x2, y2);
}

void svg_arrowhead(Drawing *drawing, double x, double y, int degrees, const char *colour) {
    text_printf(&drawing->body,
                "<path d=\"M0 0l-9 4.5v-9z\" transform=\"translate(%.1f %.1f) rotate(%d)\" "
                "fill=\"%s\"/>\n",
                x, y, degrees, colour);
}

void svg_explain(Drawing *drawing, Drawing *sample, const char *meaning) {
    VECTOR_PUSH(drawing->legend, (LegendEntry){text_take(&sample->body), mem_strdup(meaning)});
}

/* ---- The frame. Each part goes below what is there. ---- */

static void add_paragraph(Drawing *frame, TextStyle style, const char *text) {
    const size_t columns = (size_t)(frame->width / (style.size * CODE_ASPECT));
    for (size_t length; *text; text += length + (text[length] == ' ')) {
        length = unicode_wrap(text, strlen(text), columns);
        char *line = mem_strndup(text, length);
        svg_text(frame, 0, frame->height + 0.7 * style.size, style, line);
        frame->height += 1.4 * style.size;
        free(line);
    }
}

static void add_legend(Drawing *frame, const Drawing *drawing) {
    const TextStyle style = {.size = 14, .colour = MUTED};
    double x = INFINITY;
    VECTOR_EACH (entry, drawing->legend) {
        const double width = SAMPLE_WIDTH + 8 + svg_code_width(entry->meaning, style.size);
        if (x + width > frame->width) {
            x = 0;
            frame->height += LEGEND_LINE;
        }
        const double top = frame->height - SAMPLE_HEIGHT;
        text_printf(&frame->body, "<g transform=\"translate(%.1f %.1f)\">%s</g>", x, top,
                    entry->sample);
        svg_text(frame, x + SAMPLE_WIDTH + 8, top + SAMPLE_HEIGHT / 2.0, style, entry->meaning);
        x += width + GAP;
    }
}

void svg_finish(const Drawing *drawing, Text *out) {
    const bool slide = is_on_slide(drawing);
    const double room = slide ? DRAWING_WIDTH : fmax(NARROWEST_FRAME, drawing->width);
    Drawing head = {.width = room, .height = 20}, foot = {.width = room, .height = GAP};
    text_append(&head.body, "<g font-weight=\"600\">");
    add_paragraph(&head, (TextStyle){.size = 27}, text_string(&drawing->title));
    text_append(&head.body, "</g>");
    add_paragraph(&head, (TextStyle){.size = 16, .colour = MUTED}, text_string(&drawing->caption));
    add_legend(&head, drawing);
    add_paragraph(&foot, (TextStyle){.size = 12, .colour = MUTED, .code = true},
                  text_string(&drawing->source));
    /* Further lines in the frame take their room from the body. */
    const double top = head.height + GAP, below = foot.height + 10;
    const double scale = slide ? fmin(1, (SLIDE_HEIGHT - top - below) / drawing->height) : 1;
    const double left = MARGIN + (room - scale * drawing->width) / 2;
    const double bottom = top + scale * drawing->height;
    const double width = round(room + 2 * MARGIN), height = round(bottom + below);
    text_printf(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                "viewBox=\"%.1f %.1f %.1f %.1f\" role=\"img\" "
                "font-family=\"system-ui,'Segoe UI',Helvetica,Arial,sans-serif\">",
                width, height, slide ? 0 : left, slide ? 0 : top, slide ? width : drawing->width,
                slide ? height : drawing->height);
    write_tooltip(out, text_string(&drawing->title));
    text_printf(
        out,
        "<g class=\"frame\"><rect width=\"%.0f\" height=\"%.0f\" fill=\"" PAPER "\"/>\n"
        "<g transform=\"translate(%d 0)\">%s<g transform=\"translate(0 %.1f)\">%s</g></g></g>\n"
        "<g transform=\"translate(%.1f %.1f) scale(%.3f)\">\n%s</g></svg>\n",
        width, height, MARGIN, text_string(&head.body), bottom, text_string(&foot.body), left, top,
        scale, text_string(&drawing->body));
    drawing_free(&head);
    drawing_free(&foot);
}

void drawing_free(Drawing *drawing) {
    text_free(&drawing->title);
    text_free(&drawing->body);
    text_free(&drawing->source);
    text_free(&drawing->caption);
    VECTOR_EACH (entry, drawing->legend) {
        free(entry->sample);
        free(entry->meaning);
    }
    VECTOR_FREE(drawing->legend);
}

void markup_write(Text *out, const char *markup, const char *text) {
    const char *place = strstr(markup, "%s");
    text_append_bytes(out, markup, (size_t)(place - markup));
    markup_escape(out, text);
    text_append(out, place + 2);
}
