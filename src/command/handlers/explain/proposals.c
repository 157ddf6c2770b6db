#include "command/handlers/explain/proposals.h"

#include "base/system/file.h"
#include "read/bundled.h"
#include "read/source.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

void proposal_free(Proposal *proposal) {
    free(proposal->summary);
    VECTOR_EACH (file, proposal->files) {
        free(file->path);
        text_free(&file->before);
        text_free(&file->after);
    }
    VECTOR_FREE(proposal->files);
}

static void list_free(ProposalList *list) {
    VECTOR_EACH (proposal, *list)
        proposal_free(proposal);
    VECTOR_FREE(*list);
}

void proposals_withdraw(Proposals *proposals) {
    list_free(&proposals->offered);
}

void proposals_free(Proposals *proposals) {
    list_free(&proposals->offered);
    list_free(&proposals->applied);
}

static bool same_bytes(const Text *a, const Text *b) {
    return a->count == b->count && memcmp(text_string(a), text_string(b), a->count) == 0;
}

bool file_change_is_real(const FileChange *change) {
    return !same_bytes(&change->before, &change->after);
}

bool file_change_is_within(const FileChange *change, const char *folder) {
    char *start = path_join(folder, "");
    const bool within = strncmp(change->path, start, strlen(start)) == 0;
    free(start);
    return within;
}

bool file_change_is_bundled(const FileChange *change) {
    char *data = bundled_path(""), *folder = path_absolute(data);
    const bool bundled = file_change_is_within(change, folder);
    free(data);
    free(folder);
    return bundled;
}

static bool check_file(const FileChange *file, bool backwards, Error *error) {
    struct stat status;
    if (stat(file->path, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(error, ERROR_INPUT, "%s is no regular file, so it cannot be changed",
                    file->path);
    Source *source;
    if (!source_read(file->path, &source, error))
        return false;
    const bool same = same_bytes(&source->bytes, backwards ? &file->after : &file->before);
    source_free(source);
    if (!same && backwards)
        return FAIL(error, ERROR_REFUSED,
                    "refused: %s has changed since the repair was applied, and is left as it is",
                    file->path);
    return same || FAIL(error, ERROR_REFUSED,
                        "refused: %s has changed since it was read, and is left as it is\n"
                        "`reload` and `repair` give proposals for what it holds now.",
                        file->path);
}

static bool write_bytes(const char *path, const Text *bytes, Error *error) {
    NewFile file;
    if (!file_begin(&file, path, error))
        return false;
    fwrite(text_string(bytes), 1, bytes->count, file.stream);
    return file_commit(&file, error);
}

bool proposal_write(const Proposal *proposal, bool backwards, Error *error) {
    VECTOR_EACH (file, proposal->files)
        if ((!backwards || file_change_is_real(file)) && !check_file(file, backwards, error))
            return false;
    VECTOR_EACH (file, proposal->files) {
        if (!file_change_is_real(file) ||
            write_bytes(file->path, backwards ? &file->before : &file->after, error))
            continue;
        Error second = {0};
        for (const FileChange *done = proposal->files.items; done != file; done++)
            if (file_change_is_real(done) &&
                !write_bytes(done->path, backwards ? &done->after : &done->before, &second))
                error_set(error, error->kind, "%s\n%s was changed, and could not be put back.",
                          error->message, done->path);
        error_clear(&second);
        return false;
    }
    return true;
}

bool proposal_move_to_copy(Proposal *proposal, const char *parent, Error *error) {
    char *example = path_folder(proposal->files.items[0].path);
    char *folder = text_format("%s%s-XXXXXX", parent, strrchr(example, '/'));
    free(example);
    bool done = folder_make(parent, error) &&
                (mkdtemp(folder) || FAIL(error, ERROR_SYSTEM, "cannot make a folder in %s: %s",
                                         parent, strerror(errno)));
    VECTOR_EACH (file, proposal->files) {
        char *copy = text_format("%s%s", folder, strrchr(file->path, '/'));
        done = done && write_bytes(copy, &file->before, error);
        free(file->path);
        file->path = copy;
    }
    free(folder);
    return done;
}
