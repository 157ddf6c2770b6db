#include "command/handlers/explain/proposal_diff.h"

#include "base/system/file.h"
#include "command/call.h"
#include "explain/repair/diff.h"

/* A pipe cannot be patched, and a bundled example should not be. */
static bool is_for_patch(const Proposal *proposal) {
    bool own = true;
    VECTOR_EACH (file, proposal->files)
        own &= !file_change_is_real(file) ||
               (file_has_content(file->path) && !file_change_is_bundled(file));
    return own;
}

/* `patch` refuses a name that is absolute or has `..`, so the names start from the nearest folder,
 * from `here` upwards, that holds every changed file. */
static char *folder_for_patch(const Proposal *proposal, const char *here) {
    char *folder = mem_strdup(here);
    VECTOR_EACH (file, proposal->files)
        while (file_change_is_real(file) && !file_change_is_within(file, folder)) {
            char *parent = path_folder(folder);
            free(folder);
            folder = parent;
        }
    return folder;
}

/* Without a folder, the files have the names that the user gave. Returns as diff_write does. */
static bool write_diffs(const Model *model, const Proposal *proposal, const char *folder,
                        Text *out) {
    bool applies = true;
    for (size_t i = 0; i < model->sources.count; i++) {
        const Source *source = model->sources.items[i];
        const FileChange *file = &proposal->files.items[i];
        char *name = folder ? path_relative(folder, file->path) : mem_strdup(source->path);
        applies &= diff_write(source, &file->after, name, out);
        free(name);
    }
    return applies;
}

void set_diff(json_t *repair, const Model *model, const Proposal *proposal) {
    char *here = path_absolute(".");
    char *folder = *here == '/' && is_for_patch(proposal) ? folder_for_patch(proposal, here) : NULL;
    Text diff = {0};
    if (folder && write_diffs(model, proposal, folder, &diff)) {
        json_object_set_new(repair, "diff_folder", json_text(strcmp(folder, here) ? folder : "."));
    } else {
        text_free(&diff);
        write_diffs(model, proposal, NULL, &diff);
    }
    json_object_set_new(repair, "diff", json_taken(&diff));
    free(folder);
    free(here);
}

static void write_shell_word(const char *word, Text *out) {
    const bool plain = !strpbrk(word, " \t\n!\"#$&'()*;<>?[\\]`{|}");
    text_append(out, plain ? "" : "'");
    for (; *word; word++)
        text_append_bytes(out, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    text_append(out, plain ? "" : "'");
}

/* A page has neither tabs nor carriage returns. `patch -l` makes up for the first only. */
static void page_patch_command(Page *page, unsigned indent, const char *diff, const char *folder) {
    const bool has_returns = strchr(diff, '\r'), has_tabs = strchr(diff, '\t');
    const bool elsewhere = strcmp(folder, ".") != 0;
    if (!*folder || (!has_returns && !has_tabs && !elsewhere))
        return;
    Text command = {0};
    text_printf(&command, "patch -p0%s", has_returns ? " --binary" : has_tabs ? " -l" : "");
    if (elsewhere) {
        text_append(&command, " -d ");
        write_shell_word(folder, &command);
    }
    page_write(page, TONE_FAINT, "%*s`%s` applies %s.", (int)indent, "", text_string(&command),
               has_returns ? "the `diff` of --json, which has the CRLF line ends" : "this");
    page_end_line(page);
    text_free(&command);
}

void page_diff(Page *page, unsigned indent, const json_t *repair) {
    const char *diff = string_at(repair, "diff");
    for (const char *line = diff; *line; line += strcspn(line, "\n") + 1) {
        const bool heading = strncmp(line, "--- ", 4) == 0 || strncmp(line, "+++ ", 4) == 0;
        const Tone tone = heading || *line == '@' ? TONE_FAINT
                          : *line == '+'          ? TONE_GOOD
                          : *line == '-'          ? TONE_BAD
                                                  : TONE_PLAIN;
        Text shown = {0};
        for (const char *at = line; *at != '\n' && *at != '\r'; at++)
            text_append_bytes(&shown, *at == '\t' ? "    " : at, *at == '\t' ? 4 : 1);
        page_write(page, tone, "%*s%s", (int)indent, "", text_string(&shown));
        page_end_line(page);
        text_free(&shown);
    }
    page_patch_command(page, indent, diff, string_at(repair, "diff_folder"));
}
