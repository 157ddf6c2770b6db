/* Decoding, names, places and plan files. */
#include "base/text/unicode.h"
#include "read/source.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

#define DECODED(literal) decoded(literal, sizeof(literal) - 1)

static Source *decoded(const char *bytes, size_t length) {
    Source *source = NULL;
    Error error = {0};
    assert_true(source_decode("file", bytes, length, &source, &error));
    return source;
}

static void assert_text(Source *source, const char *expected) {
    assert_string_equal(source->text, expected);
    source_free(source);
}

/* Frees what was found. */
static void assert_taken(char *found, const char *expected) {
    assert_string_equal(found, expected);
    free(found);
}

static void decodes_utf8_and_latin1(void **state) {
    (void)state;
    assert_text(DECODED("\xEF\xBB\xBF(\xC3\xA9)"), "(é)");
    assert_text(DECODED("(\xC3\xA9)"), "(é)");
    assert_text(DECODED("(\xE9\xDF)"), "(éß)");
    assert_text(DECODED("caf\xE9"), "café");
    assert_text(DECODED(""), "");
}

static void tidies_lines_and_spaces(void **state) {
    (void)state;
    assert_text(DECODED("a\r\nb\rc\nd\u2028e"), "a\nb\nc\nd\ne");
    assert_text(DECODED("a\tb\u00A0c\u200Bd\u3000e\x1A\0\0"), "a b cd e");
}

static void refuses_what_is_no_text(void **state) {
    (void)state;
    static const char BYTES[] = "(define\n (domain\0 x))";
    Source *source;
    Error error = {0};
    assert_false(source_decode("file", BYTES, sizeof BYTES - 1, &source, &error));
    assert_string_equal(
        error.message,
        "file:2:9: error: there is a zero byte here, so this is not text in UTF-8 or Latin-1\n"
        "If it was saved as UTF-16 (\"Unicode\" on Windows) or UTF-32, which Fast Downward and "
        "VAL refuse too, convert it:\n"
        "  iconv -f UTF-16 -t UTF-8 FILE > NEW-FILE    (or -f UTF-32)\n"
        "If it is compressed, or a word processor's document, unpack it or save it as plain "
        "text.");
    error_clear(&error);
}

static char *folded(const char *name) {
    return unicode_fold(name, strlen(name));
}

static void folds_names_and_keeps_them_apart(void **state) {
    (void)state;
    assert_taken(folded("Van-AT"), "van-at");
    assert_taken(folded("MU\u0308HLE"), "m\u00FChle");
    assert_taken(folded("a\x1B[2J"), "a\\x1b[2j");
    assert_taken(folded("a\x07"), "a\\x07");
    assert_taken(unicode_safe_lines("a\x1B\n\xFF"), "a\uFFFD\n\uFFFD");
}

static void measures_columns(void **state) {
    (void)state;
    static const char WIDE[] = "a日本e\u0301";
    assert_int_equal(unicode_width(WIDE, strlen(WIDE)), 6);
    assert_int_equal(unicode_fit(WIDE, strlen(WIDE), 4), strlen("a日"));
    assert_int_equal(unicode_fit(WIDE, strlen(WIDE), 6), strlen(WIDE));
}

static void points_at_a_place(void **state) {
    (void)state;
    Source *source = DECODED("one\r\n日本\t(two)\n");
    Text text = {0};
    place_message((Place){source, 12, 3}, "error", "100% wrong", &text);
    assert_taken(text_take(&text), "file:2:5: error: 100% wrong\n"
                                   "    2 | 日本 (two)\n"
                                   "      |       ^~~\n");
    source_free(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decodes_utf8_and_latin1),
        cmocka_unit_test(tidies_lines_and_spaces),
        cmocka_unit_test(refuses_what_is_no_text),
        cmocka_unit_test(folds_names_and_keeps_them_apart),
        cmocka_unit_test(measures_columns),
        cmocka_unit_test(points_at_a_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
