#include "read/bundled.h"

#include "base/system/file.h"
#include "base/system/machine.h"
#include "base/text/spelling.h"
#include "base/text/text.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static char *data_folder(void) {
    /* In a build tree, where configure makes this link, and in an installation. */
    static const char *const FROM_EXECUTABLE[] = {"planscope-data", "../share/planscope"};
    const char *chosen = getenv("PLANSCOPE_DATA");
    if (chosen && *chosen)
        return mem_strdup(chosen);
    const char *program = machine_program_path();
    char *home = program ? path_folder(program) : NULL;
    char *folder = NULL;
    for (size_t i = 0; home && !folder && i < COUNT_OF(FROM_EXECUTABLE); i++) {
        char *candidate = text_format("%s/%s", home, FROM_EXECUTABLE[i]);
        folder = realpath(candidate, NULL);
        free(candidate);
    }
    free(home);
    return folder ? folder : mem_strdup(PLANSCOPE_DATADIR);
}

char *bundled_path(const char *name) {
    char *folder = data_folder();
    char *path = text_format("%s/%s", folder, name);
    free(folder);
    return path;
}

/* The rest of the next line, if that is a comment that starts with `label`; otherwise NULL. */
static char *read_comment(FILE *file, const char *label) {
    char *line = NULL, *rest = NULL;
    size_t capacity = 0;
    if (getline(&line, &capacity, file) > 0 && line[0] == ';') {
        const char *start = line + strspn(line, "; ");
        if (strncmp(start, label, strlen(label)) == 0) {
            start += strlen(label);
            start += strspn(start, " ");
            rest = mem_strndup(start, strcspn(start, "\r\n"));
        }
    }
    free(line);
    return rest;
}

static void add_example(ExampleList *examples, const char *folder, const char *name, bool broken) {
    Example example = {.problem_path = text_format("%s/%s/problem.pddl", folder, name)};
    FILE *problem = fopen(example.problem_path, "re");
    if (!problem) {
        example_free(&example);
        return;
    }
    char *description = read_comment(problem, "");
    example.description = description ? description : mem_strdup("");
    example.horizon = read_comment(problem, "horizon:");
    char *sequential = read_comment(problem, "sequential");
    example.sequential = sequential != NULL;
    free(sequential);
    fclose(problem);
    example.name = mem_strdup(name);
    example.domain_path = text_format("%s/%s/domain.pddl", folder, name);
    example.broken = broken;
    VECTOR_PUSH(*examples, example);
}

static void add_folder(ExampleList *examples, const char *name, bool broken) {
    char *folder = bundled_path(name);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            add_example(examples, folder, entries[i]->d_name, broken);
        free(entries[i]);
    }
    free(entries);
    free(folder);
}

ExampleList examples_list(void) {
    ExampleList examples = {0};
    add_folder(&examples, "examples", false);
    add_folder(&examples, "broken", true);
    return examples;
}

void examples_free(ExampleList *examples) {
    VECTOR_EACH (example, *examples)
        example_free(example);
    VECTOR_FREE(*examples);
}

static void explain_absence(const ExampleList *examples, const char *name, Error *error) {
    Spelling spelling = {.word = name};
    Text names = {0};
    VECTOR_EACH (example, *examples) {
        spelling_offer(&spelling, example->name);
        text_printf(&names, "%s%s", names.count ? ", " : "", example->name);
    }
    const char *meant = spelling_plausible(&spelling);
    char *folder = bundled_path("examples");
    if (meant)
        error_set(error, ERROR_INPUT, "there is no example '%s'; did you mean '%s'?", name, meant);
    else if (examples->count)
        error_set(error, ERROR_INPUT, "there is no example '%s'; the examples are %s", name,
                  text_string(&names));
    else
        error_set(error, ERROR_INPUT, "no examples in %s; set PLANSCOPE_DATA to the data folder",
                  folder);
    free(folder);
    text_free(&names);
}

bool example_find(const char *name, Example *example, Error *error) {
    ExampleList examples = examples_list();
    size_t index = 0;
    while (index < examples.count && strcasecmp(examples.items[index].name, name) != 0)
        index++;
    const bool found = index < examples.count;
    if (found) {
        *example = examples.items[index];
        examples.items[index] = (Example){0};
    } else {
        explain_absence(&examples, name, error);
    }
    examples_free(&examples);
    return found;
}

void example_free(Example *example) {
    free(example->name);
    free(example->description);
    free(example->horizon);
    free(example->domain_path);
    free(example->problem_path);
    *example = (Example){0};
}
