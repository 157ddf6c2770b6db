/* `help`, which is made from the table and the glossary, and `quit`. */
#include "base/text/spelling.h"
#include "base/text/unicode.h"
#include "command/commands.h"
#include "command/handlers/help/glossary.h"

#include <ctype.h>
#include <string.h>

enum { USAGE_COLUMNS = 22, FLAG_COLUMNS = 12 };

static json_t *json_usage(const Command *command) {
    const char *usage = command->usage ? command->usage : "";
    return json_sprintf("%s%s%s", command->name, *usage ? " " : "", usage);
}

static void set_overview(Call *call) {
    json_t *commands = json_array(), *terms = json_array();
    const char *group = NULL;
    const Command *command;
    for (size_t i = 0; (command = command_at(i)); i++) {
        group = command_heading(command) ? command_heading(command) : group;
        json_array_append_new(commands, json_pack("{sssossss}", "name", command->name, "usage",
                                                  json_usage(command), "group", group, "summary",
                                                  command->summary));
    }
    for (size_t i = 0; topic_at(i); i++)
        json_array_append_new(terms, json_string(topic_at(i)->name));
    call_set(call, "commands", commands);
    call_set(call, "terms", terms);
}

static void set_command_help(Call *call, const Command *command) {
    json_t *flags = json_array();
    const Flag *flag;
    for (size_t at = 0; (flag = command_flag_at(command, at)); at++)
        json_array_append_new(flags, json_pack("{ssss*ss}", "name", flag->name, "value",
                                               flag->value, "help", flag->help));
    json_object_update_new(call->result,
                           json_pack("{so ss ss* so ss*}", "usage", json_usage(command), "summary",
                                     command->summary, "text", command->help, "flags", flags,
                                     "example", command->example));
}

static bool unknown_topic(const char *name, Error *error) {
    Spelling spelling = {.word = name};
    for (size_t i = 0; command_at(i); i++)
        spelling_offer(&spelling, command_at(i)->name);
    for (size_t i = 0; topic_at(i); i++)
        spelling_offer(&spelling, topic_at(i)->name);
    if (spelling_plausible(&spelling))
        return FAIL(error, ERROR_INPUT, "there is no help on '%s'; did you mean '%s'?", name,
                    spelling.best);
    return FAIL(error, ERROR_INPUT, "there is no help on '%s'; `help` lists the topics", name);
}

static bool run_help(Call *call, Error *error) {
    if (!*call->argument) {
        set_overview(call);
        return true;
    }
    char *name = unicode_fold(call->argument, strlen(call->argument));
    const Command *command = command_find(name);
    const Topic *topic = topic_find(name);
    call_set(call, "topic", json_text(name));
    if (command)
        set_command_help(call, command);
    if (topic) {
        call_set(call, "meaning", json_string(topic->meaning));
        call_set(call, "example", json_string(topic->example));
    }
    const bool found = command || topic || unknown_topic(name, error);
    free(name);
    return found;
}

static void render_overview(const json_t *result, Page *page) {
    const json_t *commands = json_object_get(result, "commands");
    const char *group = "";
    for (size_t i = 0; i < json_array_size(commands); i++) {
        const json_t *command = json_array_get(commands, i);
        if (strcmp(group, string_at(command, "group")) != 0)
            page_heading(page, string_at(command, "group"));
        group = string_at(command, "group");
        page_pair(page, string_at(command, "usage"), USAGE_COLUMNS, string_at(command, "summary"));
    }
    page_end_line(page);
    page_line(page, "Commands with a PATTERN are about operators, or take --facts and --timed.");
    page_line(page, "`help COMMAND` gives its flags and an example. `help TERM` explains a term:");
    page_run(page, "", json_object_get(result, "terms"));
}

static void render_command(const json_t *result, Page *page) {
    const char *summary = string_at(result, "summary");
    page_heading(page, string_at(result, "usage"));
    page_paragraph(page, 2, "%c%s. %s", toupper((unsigned char)*summary), summary + 1,
                   string_at(result, "text"));
    const json_t *flags = json_object_get(result, "flags");
    for (size_t i = 0; i < json_array_size(flags); i++) {
        const json_t *flag = json_array_get(flags, i);
        const char *value = string_at(flag, "value");
        if (!i)
            page_end_line(page);
        page_pair(page, phrase("%s%s%s", string_at(flag, "name"), *value ? " " : "", value).text,
                  FLAG_COLUMNS, string_at(flag, "help"));
    }
}

static void render_help(const json_t *result, Page *page) {
    if (json_object_get(result, "commands")) {
        render_overview(result, page);
        return;
    }
    const char *meaning = string_at(result, "meaning"), *example = string_at(result, "example");
    if (*meaning)
        page_paragraph(page, 0, "%s", meaning);
    if (json_object_get(result, "usage")) {
        if (*meaning)
            page_end_line(page);
        render_command(result, page);
    }
    if (*example) {
        page_end_line(page);
        page_line(page,
                  *meaning ? "For example, with `planscope --example talk -H 4`:" : "For example:");
        page_lines(page, 2, example);
    }
}

const Command HELP_COMMAND = {
    .name = "help",
    .usage = "[TOPIC]",
    .summary = "list the commands, or explain a command or a term",
    .example = "help require\nhelp facet",
    .argument = ARGUMENT_TOPIC,
    .run = run_help,
    .render = render_help,
    .needs_no_task = true,
};

static bool run_quit(Call *call, Error *error) {
    (void)error;
    call->outcome->quit = true;
    return true;
}

const Command QUIT_COMMAND = {
    .name = "quit",
    .summary = "leave",
    .run = run_quit,
    .needs_no_task = true,
};
