/* The manual page has an entry for every option, command and key of the tables, and no other. */
#include "cli/options.h"
#include "command/command.h"
#include "read/read.h"
#include "tui/keys.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

/* Appends a line of roff without its font changes and escapes. */
static void append_plain(Text *out, const char *line) {
    for (; *line; line++) {
        if (*line == '\\' && line[1] == 'f' && line[2])
            line += 2;
        else if (*line == '\\' && line[1] == '&')
            line++;
        else if (*line != '\\')
            text_append_bytes(out, line, 1);
    }
}

/* The tags of a section's entries, one to a line, each after its subsection's name if `headed`. */
static Text entries_of(const char *section, bool headed) {
    const char *source = getenv("srcdir");
    char *path = text_format("%s/man/planscope.1", source ? source : "..");
    char *page = NULL;
    Error error = {0};
    assert_true(read_text_file(path, &page, &error));
    Text entries = {0};
    text_append(&entries, "\n");
    const char *current = "", *heading = "", *previous = "";
    for (char *rest = page, *line; (line = strsep(&rest, "\n")); previous = line) {
        if (strncmp(line, ".SH ", 4) == 0)
            current = line + 4;
        else if (strncmp(line, ".SS ", 4) == 0)
            heading = line + 4;
        if (strcmp(current, section) != 0 || strcmp(previous, ".TP") != 0)
            continue;
        if (headed)
            text_printf(&entries, "%s: ", heading);
        append_plain(&entries, line);
        text_append(&entries, "\n");
    }
    free(page);
    free(path);
    return entries;
}

/* Blanks the entry out, so that what is left in the end is in no table. Frees the tag. */
static void tick_off(Text *entries, Text *tag) {
    char *line = text_format("\n%s\n", text_string(tag));
    char *found = strstr(text_string(entries), line);
    if (found)
        memset(found, '\n', strlen(line));
    else
        text_printf(entries, "MISSING FROM THE PAGE: %s\n", text_string(tag));
    free(line);
    text_free(tag);
}

static void assert_all_ticked_off(Text *entries) {
    size_t left = 0;
    for (char *rest = entries->items, *line; (line = strsep(&rest, "\n"));) {
        if (*line) {
            print_error("man/planscope.1 is out of step: %s\n", line);
            left++;
        }
    }
    text_free(entries);
    assert_int_equal(left, 0);
}

static void test_options(void **state) {
    (void)state;
    Text entries = entries_of("OPTIONS", false), tag = {0};
    const Option *option;
    for (size_t i = 0; (option = option_at(i)); i++) {
        option_write(option, &tag);
        tick_off(&entries, &tag);
    }
    assert_all_ticked_off(&entries);
}

static void test_commands(void **state) {
    (void)state;
    Text entries = entries_of("COMMANDS", false), tag = {0};
    const Command *command;
    for (size_t i = 0; (command = command_at(i)); i++) {
        const char *usage = command->usage ? command->usage : "";
        text_append(&tag, command->name);
        const Flag *flag;
        for (size_t at = 0; (flag = command_flag_at(command, at)); at++)
            if (!strstr(usage, flag->name))
                text_printf(&tag, " [%s%s%s]", flag->name, flag->value ? " " : "",
                            flag->value ? flag->value : "");
        text_printf(&tag, "%s%s", *usage ? " " : "", usage);
        tick_off(&entries, &tag);
    }
    assert_all_ticked_off(&entries);
}

static void test_keys(void **state) {
    (void)state;
    Text entries = entries_of("KEYS", true), tag = {0};
    for (size_t i = 0; i < key_binding_count; i++) {
        text_printf(&tag, "%s: %s", key_scope_name(key_bindings[i].scope), key_bindings[i].keys);
        tick_off(&entries, &tag);
    }
    assert_all_ticked_off(&entries);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_options),
        cmocka_unit_test(test_commands),
        cmocka_unit_test(test_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
