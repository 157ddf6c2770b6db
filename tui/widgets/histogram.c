#include "tui/widgets/histogram.h"

#include "command/render/figures.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef struct {
    Phrase label;
    char *plans;
} Bar;

/* Jansson keeps the keys in the order in which they were set, which is that of the lengths. */
static Bar sum_lengths(json_t *lengths, void **iterator, int count) {
    const char *first = json_object_iter_key(*iterator), *last = first;
    mpz_t sum, part;
    mpz_inits(sum, part, NULL);
    for (; *iterator && count > 0; count--, *iterator = json_object_iter_next(lengths, *iterator)) {
        last = json_object_iter_key(*iterator);
        mpz_set_str(part, json_string_value(json_object_iter_value(*iterator)), 10);
        mpz_add(sum, sum, part);
    }
    Bar bar = {.plans = mpz_get_str(NULL, 10, sum)};
    bar.label = phrase(first == last ? "%s" : "%s-%s", first, last);
    mpz_clears(sum, part, NULL);
    return bar;
}

int histogram_draw(Rect area, const json_t *lengths) {
    const int count = (int)json_object_size(lengths);
    if (count == 0 || area.height <= 0)
        return 0;
    VECTOR(Bar) bars = {0};
    for (void *iterator = json_object_iter((json_t *)lengths); iterator;) {
        const Bar bar = sum_lengths((json_t *)lengths, &iterator, (count - 1) / area.height + 1);
        VECTOR_PUSH(bars, bar);
    }
    const char *most = "0";
    int label_columns = 0;
    int number_columns = 0;
    VECTOR_EACH (bar, bars) {
        most = figure_compare(bar->plans, most) > 0 ? bar->plans : most;
        label_columns = larger(label_columns, text_columns(bar->label.text));
        number_columns = larger(number_columns, text_columns(figure_count(bar->plans).text));
    }
    VECTOR_EACH (bar, bars) {
        Pen pen = pen_for_row(area, (int)(bar - bars.items), false);
        pen_printf(&pen, INK_PLAIN, "%*s ", label_columns, bar->label.text);
        pen_put_right(&pen, number_columns + 1, INK_FAINT, figure_count(bar->plans).text);
        pen_bar(pen, INK_ACCENT, figure_share(bar->plans, most));
    }
    VECTOR_EACH (bar, bars)
        free(bar->plans);
    free(bars.items);
    return (int)bars.count;
}
