/* Completion, from the table, the glossary, the task's atoms and the file system. */
#include "base/system/file.h"
#include "base/text/unicode.h"
#include "command/handlers/help/glossary.h"
#include "command/line.h"
#include "query/listing/atoms.h"
#include "task/vocabulary.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
    const char *line;
    Completions found;
} Completer;

static const char *typed(const Completer *completer) {
    return completer->line + completer->found.start;
}

static void offer_bytes(Completer *completer, const char *word, size_t length) {
    const size_t begun = strlen(typed(completer));
    if (begun <= length && strncasecmp(word, typed(completer), begun) == 0)
        VECTOR_PUSH(completer->found.words, mem_strndup(word, length));
}

static void offer(Completer *completer, const char *word) {
    offer_bytes(completer, word, strlen(word));
}

/* The choices are separated by `|`. */
static void offer_choices(Completer *completer, const char *choices) {
    for (; *choices; choices += *choices == '|') {
        const size_t length = strcspn(choices, "|");
        offer_bytes(completer, choices, length);
        choices += length;
    }
}

static void offer_commands(Completer *completer) {
    for (size_t i = 0; command_at(i); i++)
        offer(completer, command_at(i)->name);
}

static void offer_files(Completer *completer) {
    const char *path = typed(completer), *name = path_name(path);
    char *lead = mem_strndup(path, (size_t)(name - path)), *folder = call_path(lead);
    DIR *listing = opendir(*folder ? folder : ".");
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        if (strncmp(entry->d_name, name, strlen(name)) != 0 || (*entry->d_name == '.' && !*name))
            continue;
        struct stat file;
        const bool is_folder =
            fstatat(dirfd(listing), entry->d_name, &file, 0) == 0 && S_ISDIR(file.st_mode);
        char *word = text_format("%s%s%s", lead, entry->d_name, is_folder ? "/" : "");
        char *safe = unicode_safe_lines(word);
        if (strcmp(word, safe) == 0 && !strchr(word, '\n'))
            offer(completer, word);
        free(safe);
        free(word);
    }
    if (listing)
        closedir(listing);
    free(folder);
    free(lead);
}

/* ---- Atoms ---- */

static bool ends_with(const char *line, size_t end, const char *suffix) {
    const size_t length = strlen(suffix);
    return end >= length && strncasecmp(line + end - length, suffix, length) == 0;
}

/* Where the atom or word under the cursor starts. */
static size_t atom_start(const char *line, size_t argument) {
    const char *open = strrchr(line + argument, '(');
    if (open && !strchr(open, ')'))
        return (size_t)(open - line);
    size_t start = strlen(line);
    while (start > argument && !strchr(" \t[]()!&|:@", line[start - 1]))
        start--;
    return start;
}

/* An atom is also found by its name without the opening parenthesis. */
static void offer_atoms(Completer *completer, const Task *task, bool facts, bool tell_apart) {
    const char *begun = typed(completer) + (*typed(completer) == '(');
    char *folded = unicode_fold(begun, strlen(begun));
    const size_t length = strlen(folded);
    for (uint32_t id = 0; id < (facts ? task->fact_count : task->operator_count); id++) {
        const char *text = facts ? task->facts[id].text : task->operators[id].name.text;
        /* An end completes as its start does, after `end:`. */
        if (*text != '(' || strncmp(text + 1, folded, length) != 0)
            continue;
        Text word = {0};
        if (tell_apart)
            atom_name_write(task, facts, id, &word);
        else
            text_append(&word, text);
        VECTOR_PUSH(completer->found.words, text_take(&word));
    }
    free(folded);
}

static void offer_objects(Completer *completer, const Task *task) {
    for (uint32_t id = 0; id < task->vocabulary->object_count; id++)
        offer(completer, task->vocabulary->objects[id]);
}

static void offer_actions(Completer *completer, const Task *task) {
    for (uint32_t id = 0; id < task->vocabulary->action_count; id++)
        offer(completer, task->vocabulary->actions[id].name);
}

static void complete_query(Completer *completer, const Task *task, const Command *command,
                           size_t argument) {
    const char *line = completer->line;
    const size_t start = completer->found.start = atom_start(line, argument);
    if (ends_with(line, start, "@")) {
        offer(completer, "end");
        return;
    }
    if (!task || (line[start] != '(' && ends_with(line, start, ")")))
        return;
    if (ends_with(line, start, "obj:")) {
        offer_objects(completer, task);
        return;
    }
    const bool counts = strcmp(command->name, "uses") == 0 || ends_with(line, start, "uses ");
    if (counts && line[start] != '(') {
        offer_actions(completer, task);
        offer_objects(completer, task);
        return;
    }
    const bool lists = strstr(command->usage, "PATTERN"),
               steps = command->argument == ARGUMENT_OPERATOR;
    const bool only_facts =
        lists ? strstr(line, "--facts") != NULL : ends_with(line, start, "fact:");
    const bool only_operators =
        steps || counts || (lists ? !only_facts : ends_with(line, start, "op:"));
    if (!only_facts)
        offer_atoms(completer, task, false, !only_operators);
    if (!only_operators)
        offer_atoms(completer, task, true, !only_facts);
    if (!only_facts && task_has_time(task) && line[start])
        offer_choices(completer, steps || lists ? "end:" : "end:|makespan|running:");
    if (!steps && line[start] && !completer->found.words.count)
        offer_objects(completer, task);
    if (!only_facts && !only_operators && line[start])
        offer_choices(completer, "always|before|cost|length|obj:|sometime|uses");
}

/* ---- Arguments ---- */

/* What the words before the one under the cursor say about it. */
typedef struct {
    size_t word;        /* where it starts */
    const Flag *flag;   /* it is this flag's value */
    size_t plain_words; /* before it, that are neither flags nor their values */
    size_t rest;        /* where the argument starts, after any keyword */
} WordContext;

static WordContext locate(const Command *command, const char *line, size_t from) {
    WordContext context = {0};
    for (const char *at = skip_blanks(line + from);;) {
        const size_t length = line_word_length(at);
        context.word = (size_t)(at - line);
        if (context.plain_words <= (command->keywords != NULL))
            context.rest = context.word;
        if (!length || !at[length])
            return context;
        const Flag *flag = command_flag(command, at, length);
        context.plain_words += !context.flag && *at != '-';
        context.flag = flag && flag->value ? flag : NULL;
        at = skip_blanks(at + length);
    }
}

static void complete_argument(Completer *completer, const Task *task, const Command *command,
                              size_t from) {
    const WordContext context = locate(command, completer->line, from);
    completer->found.start = context.word;
    if (context.flag) {
        if (strchr(context.flag->value, '|'))
            offer_choices(completer, context.flag->value);
        else if (flag_takes_file(context.flag))
            offer_files(completer);
    } else if (*typed(completer) == '-') {
        const Flag *flag;
        for (size_t at = 0; (flag = command_flag_at(command, at)); at++)
            offer(completer, flag->name);
    } else if (command->keywords && !context.plain_words) {
        offer_choices(completer, command->keywords);
    } else if (command->argument == ARGUMENT_FILE) {
        completer->found.start = context.rest;
        offer_files(completer);
    } else if (command->argument == ARGUMENT_TOPIC && !context.plain_words) {
        offer_commands(completer);
        for (size_t i = 0; topic_at(i); i++)
            offer(completer, topic_at(i)->name);
    } else if (command->argument == ARGUMENT_QUERY || command->argument == ARGUMENT_OPERATOR) {
        complete_query(completer, task, command, from);
    }
}

/* Of sorted words, the first and the last share the least. */
static size_t common_length(const Strings *words) {
    const char *first = words->items[0], *last = VECTOR_LAST(*words);
    size_t length = 0;
    while (first[length] && first[length] == last[length])
        length++;
    while (length && unicode_is_continuation(first[length]))
        length--;
    return length;
}

Completions command_complete(const Task *task, const char *line) {
    const char *name = skip_blanks(line);
    const size_t length = line_name_length(name);
    Completer completer = {line, {.start = (size_t)(name - line)}};
    const Command *command = command_of_line(line);
    if (!name[length])
        offer_commands(&completer);
    else if (command && !strchr(line, ';'))
        complete_argument(&completer, task, command, completer.found.start + length);
    strings_sort_unique(&completer.found.words);
    if (completer.found.words.count)
        completer.found.common = common_length(&completer.found.words);
    return completer.found;
}
