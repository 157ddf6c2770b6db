#include "command/report/svg.h"

#include "base/text/unicode.h"

#include <string.h>

enum { TITLE_HEIGHT = 104, FOOT_HEIGHT = 40 };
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
    return (double)unicode_width(text, strlen(text)) * size * CODE_ASPECT;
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

void svg_finish(const Drawing *drawing, Text *out) {
    const char *title = text_string(&drawing->title);
    const int height = TITLE_HEIGHT + (int)drawing->height + FOOT_HEIGHT;
    text_printf(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" role=\"img\" "
                "font-family=\"system-ui,'Segoe UI',Helvetica,Arial,sans-serif\">",
                SLIDE_WIDTH, height, SLIDE_WIDTH, height);
    write_tooltip(out, title);
    Drawing head = {0};
    svg_box(&head, 0, 0, SLIDE_WIDTH, height, "#fff", NULL);
    text_append(&head.body, "<g font-weight=\"600\">");
    svg_text(&head, SLIDE_MARGIN, 40, (TextStyle){.size = 27}, title);
    text_append(&head.body, "</g>");
    svg_text(&head, SLIDE_MARGIN, 74, (TextStyle){.size = 16, .colour = MUTED},
             text_string(&drawing->caption));
    svg_text(&head, SLIDE_MARGIN, height - 17,
             (TextStyle){12, MUTED, ANCHOR_START, true, DRAWING_WIDTH},
             text_string(&drawing->source));
    text_printf(out, "%s<g transform=\"translate(%d %d)\">\n%s</g></svg>\n",
                text_string(&head.body), SLIDE_MARGIN, TITLE_HEIGHT, text_string(&drawing->body));
    drawing_free(&head);
}

void drawing_free(Drawing *drawing) {
    text_free(&drawing->title);
    text_free(&drawing->body);
    text_free(&drawing->source);
    text_free(&drawing->caption);
}
