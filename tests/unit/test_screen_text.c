/* The parts of the screen that need no terminal: numbers, short names, wrapping and the keys. */
#include "base/text/unicode.h"
#include "command/render/figures.h"
#include "tui/widgets/list.h"
#include "tui/widgets/prose.h"
#include "tui/widgets/shorten.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

static void counts_are_exact_or_rounded(void **state) {
    (void)state;
    assert_string_equal(figure_count("0").text, "0");
    assert_string_equal(figure_count("999").text, "999");
    assert_string_equal(figure_count("12345678").text, "12,345,678");
    assert_string_equal(figure_count("123556789").text, "1.24e8");
    assert_string_equal(figure_count("100400000000000000000").text, "1.00e20");
    assert_string_equal(figure_count("999999999").text, "1.00e9");
    assert_string_equal(figure_at_least("999999999").text, "9.99e8");
    assert_string_equal(figure_at_least("12345678").text, "12,345,678");
}

static void only_none_and_all_show_as_such(void **state) {
    (void)state;
    char huge[500] = {0};
    char less[500] = {0};
    memset(huge, '9', sizeof huge - 1);
    memset(less, '9', sizeof less - 1);
    less[sizeof less - 2] = '8';
    assert_string_equal(figure_percent(figure_share("0", huge)).text, "0%");
    assert_string_equal(figure_percent(figure_share("1", huge)).text, "<1%");
    assert_string_equal(figure_percent(figure_share(less, huge)).text, ">99%");
    assert_string_equal(figure_percent(figure_share(huge, huge)).text, "100%");
    assert_string_equal(figure_percent(figure_share("5", "20")).text, "25%");
}

static void short_names_stay_distinct(void **state) {
    (void)state;
    static const char *const objects[] = {
        "warehouse-north-shelf-upper-left", "warehouse-south-shelf-upper-left",
        "warehouse-north-shelf-lower-left", "warehouse-south-shelf-lower-left",
        "größter-lagerraum-倉庫-eins",      "größter-lagerraum-工場-eins",
    };
    Interner words = {0};
    intern_string(&words, "transport-parcel");
    for (size_t i = 0; i < COUNT_OF(objects); i++)
        intern_string(&words, objects[i]);
    for (size_t columns = 0; columns < 100; columns++) {
        Interner seen = {0};
        for (size_t pair = 0; pair < COUNT_OF(objects) * COUNT_OF(objects); pair++) {
            char *name =
                text_format("(transport-parcel %s %s)@123", objects[pair / COUNT_OF(objects)],
                            objects[pair % COUNT_OF(objects)]);
            Text shown = {0};
            shorten(&words, name, columns, &shown);
            assert_true(unicode_width(text_string(&shown), shown.count) <= columns);
            assert_null(strstr(text_string(&shown), "……"));
            if (columns >= 18) {
                assert_int_equal(intern_string(&seen, text_string(&shown)), pair);
                assert_non_null(strstr(text_string(&shown), ")@123"));
            }
            if (columns >= strlen(name))
                assert_string_equal(text_string(&shown), name);
            text_free(&shown);
            free(name);
        }
        intern_free(&seen);
    }
    intern_free(&words);
}

static void prose_breaks_between_atoms(void **state) {
    (void)state;
    ProseLines lines = prose_wrap(FAINT "needs " GOOD HANG "(on a b) (on b c)\n\nend", 19, false);
    assert_int_equal(lines.count, 4);
    assert_int_equal(lines.items[1].length, strlen("(on b c)"));
    assert_int_equal(lines.items[1].indent, strlen("needs "));
    assert_int_equal(lines.items[1].ink, INK_GOOD);
    assert_int_equal(lines.items[2].length, 0);
    VECTOR_FREE(lines);
    assert_int_equal(prose_height("倉庫x", 1), 3);
}

static void filters_match_words_in_any_order(void **state) {
    (void)state;
    assert_true(filter_matches("", "(walk cave beach)"));
    assert_true(filter_matches(" beach walk ", "(walk cave beach)"));
    assert_true(filter_matches("(walk * beach)", "(walk cave beach)"));
    assert_true(filter_matches("cave*beach", "(walk cave beach)"));
    assert_false(filter_matches("beach*cave", "(walk cave beach)"));
    assert_false(filter_matches("walk cliff", "(walk cave beach)"));
}

static void no_key_is_shadowed(void **state) {
    (void)state;
    for (size_t i = 0; i < key_binding_count; i++) {
        char *names = mem_strdup(key_bindings[i].keys);
        char *rest = names;
        for (const char *key; (key = strsep(&rest, " "));)
            assert_int_equal(key_request(key_bindings[i].scope, key), key_bindings[i].request);
        free(names);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_are_exact_or_rounded),
        cmocka_unit_test(only_none_and_all_show_as_such),
        cmocka_unit_test(short_names_stay_distinct),
        cmocka_unit_test(prose_breaks_between_atoms),
        cmocka_unit_test(filters_match_words_in_any_order),
        cmocka_unit_test(no_key_is_shadowed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
