/* Completion for the shells. The scripts in data/completion only pass words to and fro. */
#include "cli/options.h"
#include "command/command.h"
#include "command/render/figures.h"

#include <string.h>

typedef struct {
    const char *typed;
    FILE *out;
} Offers;

static void offer(const Offers *offers, const char *word, const char *description) {
    if (strncmp(word, offers->typed, strlen(offers->typed)) == 0)
        fprintf(offers->out, "%s\t%s\n", word, description);
}

static void offer_values(const Offers *offers, const char *value) {
    if (strchr(value, '|')) {
        char *choices = mem_strdup(value);
        for (char *rest = choices; rest;)
            offer(offers, strsep(&rest, "|"), "");
        free(choices);
    } else if (strcmp(value, "NAME") == 0) {
        ExampleList examples = examples_list();
        VECTOR_EACH (example, examples)
            offer(offers, example->name, example->description);
        examples_free(&examples);
    } else if (strcmp(value, "COMMAND") == 0) {
        const Command *command;
        for (size_t i = 0; (command = command_at(i)); i++)
            offer(offers, command->name, command->summary);
    } else if (strcmp(value, "FILE") == 0) {
        fputs("<files>\n", offers->out);
    }
}

/* The option that `word` names, if the next word is its value. */
static const Option *awaiting_value(const char *word) {
    const Option *option;
    for (size_t i = 0; (option = option_at(i)); i++) {
        const char short_form[] = {'-', option->letter, '\0'};
        if ((strncmp(word, "--", 2) == 0 && strcmp(word + 2, option->name) == 0) ||
            (option->letter && strcmp(word, short_form) == 0))
            return option->value && !option->value_optional ? option : NULL;
    }
    return NULL;
}

void usage_print_completions(const char *words, FILE *out) {
    const char *space = strrchr(words, ' ');
    const Offers offers = {space ? space + 1 : words, out};
    char *previous = mem_strndup(words, space ? (size_t)(space - words) : 0);
    const Option *option = awaiting_value(previous);
    if (option)
        offer_values(&offers, option->value);
    else if (offers.typed[0] == '-')
        for (size_t i = 0; (option = option_at(i)); i++)
            offer(&offers, phrase("--%s", option->name).text, option->help);
    else
        offer_values(&offers, "FILE");
    free(previous);
}
