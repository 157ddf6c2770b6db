#include "space/saved.h"

#include "base/system/file.h"
#include "base/text/unicode.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <unictype.h>

static const char MAGIC[] = "planscope-route";
/* Each format has all the lines of those before it, so one reader serves them all. */
enum { FORMAT = 3 };
static const char BLANKS[] = " \t\r";

void saved_route_free(SavedRoute *saved) {
    free(saved->domain_path);
    free(saved->problem_path);
    entries_free(&saved->entries);
    *saved = (SavedRoute){0};
}

/* ---- Writing ---- */

/* Escapes whatever reading the file back as text would change or take for something else. */
static void write_escaped(const char *value, Text *out) {
    for (const char *at = value; *at;) {
        uint32_t character;
        const size_t length = unicode_decode(at, strlen(at), &character);
        const bool inner_space = character == ' ' && at != value && at[1];
        const bool plain = character < 0x80 ? isgraph((int)character) && !strchr("%;", *at)
                                            : uc_is_alnum(character);
        for (const char *end = at + length; at < end; at++)
            if (plain || inner_space)
                text_append_bytes(out, at, 1);
            else
                text_printf(out, "%%%02X", (unsigned char)*at);
    }
}

/* The path is relative, so that the task and the file can be moved together, unless the two have
 * only the root in common. */
static void write_path(const char *key, const char *folder, const char *path, Text *out) {
    /* Only the folder is resolved, so that a file which is a link is named as that link. */
    char *written_folder = path_folder(path), *place = path_absolute(written_folder);
    char *absolute = path_join(place, path_name(path));
    free(written_folder);
    free(place);
    const size_t top = strcspn(absolute + 1, "/") + 1;
    const bool related =
        strncmp(absolute, folder, top) == 0 && (!folder[top] || folder[top] == '/');
    char *relative = path_relative(folder, absolute);
    text_printf(out, "%s ", key);
    write_escaped(related ? relative : absolute, out);
    text_append(out, "\n");
    free(relative);
    free(absolute);
}

/* Where the file really is, so that `..` means the same on writing and on reading. */
static char *real_folder(const char *path) {
    char *absolute = path_absolute(path), *folder = path_folder(absolute);
    char *real = path_absolute(folder);
    free(folder);
    free(absolute);
    return real;
}

/* In a file +0 stands for the default horizon. So a chosen +0, which `cheapest` obeys, is written
 * as x1. */
static void write_settings(const Settings *settings, Text *out) {
    const HorizonSpec horizon = settings->horizon;
    text_append(out, "horizon ");
    if (horizon.chosen && horizon.kind == HORIZON_PLUS && !horizon.amount)
        text_append(out, "x1");
    else
        horizon_write(horizon, out);
    if (settings->max_cost.kind != COST_NONE) {
        text_append(out, "\nmax-cost ");
        cost_spec_write(settings->max_cost, out);
    }
    text_printf(out, "\nengine %s\nkeep-noops %s\n%sseed %" PRIu64 "\n",
                engine_name(settings->engine), settings->keep_noops ? "yes" : "no",
                settings->sequential ? "sequential yes\n" : "", settings->seed);
}

static void write_entry(const Entry *entry, Text *out) {
    text_printf(out, "%s%s ", entry->reason ? "aside " : "", entry_verb(entry->kind));
    if (entry->reason && entry->kind == ENTRY_STEP)
        text_printf(out, "%" PRIu32 " %016" PRIx64 " ", entry->after.steps + 1, entry->after.hash);
    text_printf(out, "%s\n", entry->argument);
    if (entry->reason) {
        text_append(out, "  reason ");
        write_escaped(entry->reason, out);
        text_append(out, "\n");
    }
}

char *saved_route_text(const Space *space, const char *folder) {
    const LoadedTask *loaded = space_loaded(space);
    Text text = {0};
    text_printf(&text, "%s %d\n", MAGIC, FORMAT);
    if (loaded->domain_path)
        write_path("domain", folder, loaded->domain_path, &text);
    write_path("problem", folder, loaded->problem_path, &text);
    text_printf(&text, "fingerprint %016" PRIx64 "\n", loaded->fingerprint);
    write_settings(space_settings(space), &text);
    VECTOR_EACH (entry, *space_whole_route(space))
        write_entry(entry, &text);
    text_append(&text, "end\n");
    return text_take(&text);
}

bool space_save(const Space *space, const char *path, Error *error) {
    char *folder = real_folder(path), *text = saved_route_text(space, folder);
    const bool written = file_write(path, text, error);
    free(text);
    free(folder);
    return written;
}

/* ---- Reading ---- */

typedef struct {
    const char *path;
    SavedRoute *saved;
    size_t line;
    bool begun, ended;
    PrefixKey taken; /* the steps in force so far */
} Reader;

static bool is(const char *word, const char *expected) {
    return strcasecmp(word, expected) == 0;
}

static bool read_number(const char *text, int base, uint64_t *number, Error *error) {
    char *end;
    errno = 0;
    *number = strtoull(text, &end, base);
    return (isxdigit((unsigned char)*text) && !*end && !errno) ||
           FAIL(error, ERROR_INPUT, "'%s' is not a number", text);
}

/* Ends the first word of the text, and moves on to the next. */
static const char *take_word(char **text) {
    char *word = *text + strspn(*text, BLANKS), *end = word + strcspn(word, BLANKS);
    *text = end + strspn(end, BLANKS);
    *end = '\0';
    return word;
}

static char *unescaped(const char *value) {
    Text plain = {0};
    for (; *value; value++) {
        char byte = *value;
        if (byte == '%' && isxdigit((unsigned char)value[1]) && isxdigit((unsigned char)value[2])) {
            byte = (char)strtol((char[]){value[1], value[2], '\0'}, NULL, 16);
            value += 2;
        }
        text_append_bytes(&plain, &byte, 1);
    }
    return text_take(&plain);
}

static bool read_path(const Reader *reader, const char *value, char **path, Error *error) {
    if (!*value)
        return FAIL(error, ERROR_INPUT, "a file's name is missing");
    char *folder = real_folder(reader->path), *plain = unescaped(value);
    free(*path);
    *path = path_join(folder, plain);
    free(folder);
    free(plain);
    return true;
}

static bool read_version(const char *key, const char *value, Error *error) {
    uint64_t version;
    if (!is(key, MAGIC) || !read_number(value, 10, &version, error) || !version)
        return FAIL(error, ERROR_INPUT, "this is not a saved route, which begins with '%s %d'",
                    MAGIC, FORMAT);
    return version <= FORMAT ||
           FAIL(error, ERROR_INPUT,
                "this route was saved by a newer version of planscope, in format %" PRIu64
                "; this one reads up to format %d",
                version, FORMAT);
}

static bool read_setting(const char *key, const char *value, Settings *settings, Error *error) {
    if (is(key, "horizon"))
        return horizon_parse(is(value, "+0") ? "auto" : value, &settings->horizon, error);
    if (is(key, "max-cost"))
        return cost_spec_parse(value, &settings->max_cost, error);
    if (is(key, "engine"))
        return engine_parse(value, &settings->engine, error);
    if (is(key, "seed"))
        return read_number(value, 10, &settings->seed, error);
    if (!is(key, "keep-noops") && !is(key, "sequential"))
        return FAIL(error, ERROR_INPUT, "'%s' is no part of a saved route", key);
    *(is(key, "sequential") ? &settings->sequential : &settings->keep_noops) = is(value, "yes");
    return is(value, "yes") || is(value, "no") ||
           FAIL(error, ERROR_INPUT, "%s is yes or no, not '%s'", key, value);
}

static bool is_verb(const char *word, EntryKind *kind) {
    for (*kind = ENTRY_REQUIRE; !is(word, entry_verb(*kind)); ++*kind)
        if (*kind == ENTRY_STEP)
            return false;
    return true;
}

static bool read_aside(char *value, Entries *entries, Error *error) {
    Entry entry = {0};
    if (!is_verb(take_word(&value), &entry.kind))
        return FAIL(error, ERROR_INPUT, "'aside' is followed by require, forbid or step");
    uint64_t number = 1;
    if (entry.kind == ENTRY_STEP && (!read_number(take_word(&value), 10, &number, error) ||
                                     !read_number(take_word(&value), 16, &entry.after.hash, error)))
        return false;
    if (!number || number >= UINT32_MAX)
        return FAIL(error, ERROR_INPUT, "there is no step %" PRIu64, number);
    entry.after.steps = (uint32_t)number - 1;
    entry.argument = mem_strdup(value);
    entry.reason = mem_strdup("it did not fit when it was saved");
    VECTOR_PUSH(*entries, entry);
    return true;
}

static bool read_reason(const char *value, Entries *entries, Error *error) {
    if (!entries->count || !VECTOR_LAST(*entries).reason)
        return FAIL(error, ERROR_INPUT, "'reason' must follow an 'aside' line");
    free(VECTOR_LAST(*entries).reason);
    VECTOR_LAST(*entries).reason = unescaped(value);
    return true;
}

static bool read_field(Reader *reader, const char *key, char *value, Error *error) {
    SavedRoute *saved = reader->saved;
    if (!reader->begun) {
        reader->begun = true;
        return read_version(key, value, error);
    }
    if (reader->ended)
        return FAIL(error, ERROR_INPUT, "nothing may follow 'end'");
    EntryKind kind;
    if (is_verb(key, &kind)) {
        VECTOR_PUSH(saved->entries, (Entry){kind, mem_strdup(value), .after = reader->taken});
        if (kind == ENTRY_STEP)
            reader->taken = prefix_key_with(reader->taken, value);
        return true;
    }
    if (is(key, "aside"))
        return read_aside(value, &saved->entries, error);
    if (is(key, "reason"))
        return read_reason(value, &saved->entries, error);
    if (is(key, "domain")) {
        saved->domain_line = reader->line;
        return read_path(reader, value, &saved->domain_path, error);
    }
    if (is(key, "problem")) {
        saved->problem_line = reader->line;
        return read_path(reader, value, &saved->problem_path, error);
    }
    if (is(key, "fingerprint"))
        return read_number(value, 16, &saved->fingerprint, error);
    if (!is(key, "end"))
        return read_setting(key, value, &saved->settings, error);
    reader->ended = true;
    return saved->problem_path || FAIL(error, ERROR_INPUT, "the route names no problem file");
}

static bool read_line(Reader *reader, char *line, Error *error) {
    size_t length = strcspn(line, ";");
    while (length && strchr(BLANKS, line[length - 1]))
        length--;
    line[length] = '\0';
    const char *key = take_word(&line);
    return !*key || read_field(reader, key, line, error);
}

bool saved_route_parse(const char *path, const char *text, SavedRoute *saved, Error *error) {
    *saved = (SavedRoute){0};
    Reader reader = {.path = path, .saved = saved};
    char *copy = mem_strdup(text), *rest = copy;
    bool read = true;
    while (read && rest) {
        reader.line++;
        read = read_line(&reader, strsep(&rest, "\n"), error);
    }
    /* A last line that was cut off is wrong only because of that. */
    const bool foreign = !read && reader.line == 1 && strncasecmp(text, MAGIC, strlen(text)) != 0;
    if (!rest && !reader.ended && !foreign)
        read = FAIL(error, ERROR_INPUT, "this saved route is truncated: its 'end' line is missing");
    free(copy);
    if (!read) {
        error_set(error, error->kind, "%s:%zu:1: error: %s", path, reader.line, error->message);
        saved_route_free(saved);
    }
    return read;
}

bool saved_route_read(const char *path, SavedRoute *saved, Error *error) {
    *saved = (SavedRoute){0};
    char *text;
    if (!read_text_file(path, &text, error))
        return false;
    const bool read = saved_route_parse(path, text, saved, error);
    free(text);
    return read;
}
