/* What the program says about itself. */
#include "cli/options.h"
#include "command/render/page.h"
#include "config.h"

enum { OPTION_COLUMNS = 27, HELP_WIDTH = 79 };

static void print_tables(FILE *out) {
    Text text = {0}, names = {0};
    Page page = {&text, {.width = HELP_WIDTH}};
    const Option *option;
    for (size_t i = 0; (option = option_at(i)); i++) {
        if (option->group)
            text_printf(&text, "\n%s:\n", option->group);
        text_append(&names, option->letter ? "" : "    ");
        option_write(option, &names);
        text_append(&names, " ");
        page_pair(&page, text_string(&names), OPTION_COLUMNS, option->help);
        text_free(&names);
    }
    for (size_t i = 0; command_at(i); i++)
        text_printf(&names, "%s ", command_at(i)->name);
    text_append(&text, "\nCommands (try -c help, or -c 'help COMMAND'):\n");
    page_paragraph(&page, 2, "%s", text_string(&names));
    fputs(text_string(&text), out);
    text_free(&names);
    text_free(&text);
}

void usage_print_help(FILE *out) {
    fputs("Usage: planscope [OPTION]... [DOMAIN] PROBLEM...\n"
          "  or:  planscope [OPTION]... [DOMAIN] FOLDER\n"
          "  or:  planscope [OPTION]... TASK.sas\n"
          "  or:  planscope [OPTION]... --example NAME\n"
          "  or:  planscope [OPTION]... --resume FILE\n"
          "Navigate, count and explain all plans of a planning task.\n"
          "\n"
          "On a terminal, open the full-screen navigator. With -c, -f or piped input, run\n"
          "the commands and stop at the first that fails. Without DOMAIN, the domain is\n"
          "looked for beside the problem. Given a folder or a domain alone, the navigator\n"
          "lists its problems. A batch run does its commands on each problem that is named\n"
          "or in the folder, and {} in a command stands for the problem's name.\n",
          out);
    print_tables(out);
    fputs("\n"
          "Examples:\n"
          "  planscope --tutorial\n"
          "  planscope --example island\n"
          "  planscope -H +2 problem.pddl -c 'forbid (fly * *)' -c count -c landmarks\n"
          "  planscope domain.pddl problems/ -c summary\n"
          "  planscope domain.pddl -c 'lint --strict'\n"
          "\n"
          "Exit status:\n"
          "  0  done (\"no plans\" is an answer)\n"
          "  1  an assert or a check failed, a constraint would leave no plan, or\n"
          "     --plan-file found that there is none\n"
          "  2  bad usage, input or command\n"
          "  3  a time, memory or size limit was reached\n"
          "With several problems it is the highest of theirs.\n"
          "\n"
          "The full manual is 'man planscope'.\n",
          out);
}

void usage_print_version(FILE *out) {
    fputs(PACKAGE_STRING "\n"
                         "Copyright (C) 2026 The planscope developers\n"
                         "License MIT. This binary links GNU Readline, and so falls under the GNU "
                         "GPL,\nversion 3 or later.\n"
                         "This is free software: you are free to change and redistribute it.\n"
                         "There is NO WARRANTY, to the extent permitted by law.\n",
          out);
}

void usage_print_examples(FILE *out) {
    ExampleList examples = examples_list();
    Text text = {0};
    Page page = {&text, {.width = HELP_WIDTH}};
    for (int broken = 0; broken <= 1; broken++) {
        Table table = {.columns = "ll"};
        VECTOR_EACH (example, examples) {
            if (example->broken != broken)
                continue;
            table_cell(&table, "%s", example->name);
            table_cell(&table, "%s", example->description);
        }
        page_line(&page, broken ? "Models with a mistake to find:" : "Examples:");
        page_table(&page, &table);
    }
    fputs(text_string(&text), out);
    text_free(&text);
    examples_free(&examples);
}
