/* Reading a file and decoding its text. */
#include "read/source.h"

#include "base/text/unicode.h"
#include "task/size_limits.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <uniconv.h>
#include <unictype.h>

enum {
    CHUNK_BYTES = 1 << 16,
    END_OF_FILE_MARK = 0x1A, /* of MS-DOS */
    NEXT_LINE = 0x85,        /* as one byte, it is far likelier Windows' ellipsis */
    BYTE_ORDER_MARK = 0xFEFF,
    GREEK_QUESTION_MARK = 0x37E, /* which normalising a name would turn into a semicolon */
};

/* The file as UTF-8, ending in a zero byte; NULL with errno set if the system cannot convert. That
 * byte is converted too, as the library would drop a last letter of Latin-1 as unfinished UTF-8. */
static char *as_utf8(const Text *bytes, size_t *length) {
    char *utf8 = (char *)u8_conv_from_encoding("autodetect_utf8", iconveh_error, text_string(bytes),
                                               bytes->count + 1, NULL, NULL, length);
    --*length;
    return utf8;
}

static bool is_line_end(uint32_t character) {
    return character == '\n' || character == '\r' || character == 0x2028 || character == 0x2029;
}

/* Byte-order marks, zero-width spaces, soft hyphens and direction marks. */
static bool is_invisible(uint32_t character) {
    return character == BYTE_ORDER_MARK || character == 0x200B || character == 0x2060 ||
           character == 0xAD || character == 0x200E || character == 0x200F;
}

static size_t plain_run(const char *bytes, size_t length) {
    size_t run = 0;
    while (run < length && (uint8_t)bytes[run] >= ' ' && (uint8_t)bytes[run] < 0x80)
        run++;
    return run;
}

typedef struct {
    Source *source;
    Text text;
    bool in_comment;
    bool after_return;
    IdVector *origins; /* if set: for each byte of the text and its end, the offset in the UTF-8 */
} Decoder;

static void note_oddity(Decoder *decoder, const char *oddity) {
    if (decoder->source->oddity || decoder->in_comment)
        return;
    decoder->source->oddity = oddity;
    decoder->source->oddity_offset = (uint32_t)decoder->text.count;
}

static void put_plain(Decoder *decoder, const char *bytes, size_t length) {
    text_append_bytes(&decoder->text, bytes, length);
    decoder->in_comment |= memchr(bytes, ';', length) != NULL;
    decoder->after_return = false;
}

static void put(Decoder *decoder, uint32_t character) {
    const bool ends_pair = decoder->after_return && character == '\n';
    decoder->after_return = character == '\r';
    if (is_invisible(character)) {
        note_oddity(decoder,
                    character == BYTE_ORDER_MARK ? "a byte-order mark" : "an invisible character");
    } else if (is_line_end(character) || (character == NEXT_LINE && !decoder->source->is_latin1)) {
        if (ends_pair)
            return;
        text_append_bytes(&decoder->text, "\n", 1);
        VECTOR_PUSH(decoder->source->line_starts, (uint32_t)decoder->text.count);
        decoder->in_comment = false;
    } else if (uc_is_property_white_space(character)) {
        if (character == '\t')
            VECTOR_PUSH(decoder->source->tabs, (uint32_t)decoder->text.count);
        if (character > ' ')
            note_oddity(decoder, "a no-break or other special space");
        text_append_bytes(&decoder->text, " ", 1);
    } else if (character == ';' || character == GREEK_QUESTION_MARK) {
        put_plain(decoder, ";", 1);
    } else {
        unicode_append(&decoder->text, character);
    }
}

/* The text that was just put came from `at`, and byte for byte if it is a `run`. */
static void note_origin(Decoder *decoder, size_t at, bool run) {
    for (; decoder->origins && decoder->origins->count < decoder->text.count; at += run)
        VECTOR_PUSH(*decoder->origins, (uint32_t)at);
}

/* Stops, and returns false, at a zero character. */
static bool tidy(Decoder *decoder, const char *utf8, size_t length) {
    while (length && (!utf8[length - 1] || utf8[length - 1] == END_OF_FILE_MARK))
        length--;
    for (size_t at = 0, used; at < length; at += used) {
        used = plain_run(utf8 + at, length - at);
        if (used) {
            put_plain(decoder, utf8 + at, used);
            note_origin(decoder, at, true);
            continue;
        }
        uint32_t character;
        used = unicode_decode(utf8 + at, length - at, &character);
        if (character == 0)
            return false;
        put(decoder, character);
        note_origin(decoder, at, false);
    }
    if (decoder->origins)
        VECTOR_PUSH(*decoder->origins, (uint32_t)length);
    return true;
}

static void refuse_zero_byte(const Source *source, Error *error) {
    Text place = {0};
    place_write((Place){source, (uint32_t)source->length, 0}, &place);
    error_set(
        error, ERROR_INPUT,
        "%s: error: there is a zero byte here, so this is not text in UTF-8 or Latin-1\n"
        "If it was saved as UTF-16 (\"Unicode\" on Windows) or UTF-32, which Fast Downward and "
        "VAL refuse too, convert it:\n"
        "  iconv -f UTF-16 -t UTF-8 FILE > NEW-FILE    (or -f UTF-32)\n"
        "If it is compressed, or a word processor's document, unpack it or save it as plain "
        "text.",
        text_string(&place));
    text_free(&place);
}

bool source_decode(const char *path, const char *bytes, size_t length, Source **source,
                   Error *error) {
    return source_decode_piece(path, 0, bytes, length, source, error);
}

bool source_decode_piece(const char *path, size_t lines_before, const char *bytes, size_t length,
                         Source **source, Error *error) {
    Source *decoded = NEW(Source);
    decoded->path = mem_strdup(path);
    decoded->lines_before = lines_before;
    text_append_bytes(&decoded->bytes, bytes, length);
    VECTOR_PUSH(decoded->line_starts, 0);
    size_t utf8_length = 0;
    char *utf8 = as_utf8(&decoded->bytes, &utf8_length);
    if (!utf8) {
        error_set(error, errno == ENOMEM ? ERROR_MEMORY : ERROR_SYSTEM, "cannot decode %s: %s",
                  path, strerror(errno));
        source_free(decoded);
        return false;
    }
    decoded->is_latin1 = utf8_length != length;
    Decoder decoder = {.source = decoded};
    const bool is_text = tidy(&decoder, utf8, utf8_length);
    free(utf8);
    decoded->length = decoder.text.count;
    decoded->text = text_take(&decoder.text);
    if (!is_text) {
        refuse_zero_byte(decoded, error);
        source_free(decoded);
        return false;
    }
    *source = decoded;
    return true;
}

/* That of the line at `offset`, or of the one before it where it is the last and has none. */
static const char *line_end_at(const Source *source, const char *utf8, const IdVector *origins,
                               size_t offset) {
    const char *end = strchr(source->text + offset, '\n');
    end = end ? end : strrchr(source->text, '\n');
    const char *written = end ? utf8 + origins->items[end - source->text] : "\n";
    return *written != '\r' ? "\n" : written[1] == '\n' ? "\r\n" : "\r";
}

static Text spliced(const Source *source, const char *utf8, size_t length, const Splice *splices,
                    size_t count) {
    IdVector origins = {0};
    Decoder decoder = {.source = NEW(Source), .origins = &origins};
    decoder.source->is_latin1 = source->is_latin1;
    tidy(&decoder, utf8, length);
    source_free(decoder.source);
    text_free(&decoder.text);

    Text out = {0};
    size_t copied = 0;
    for (const Splice *splice = splices; splice < splices + count; splice++) {
        text_append_bytes(&out, utf8 + copied, origins.items[splice->offset] - copied);
        copied = origins.items[splice->offset + splice->length];
        const char *line_end = line_end_at(source, utf8, &origins, splice->offset);
        for (const char *at = splice->text; *at; at++)
            text_append_bytes(&out, *at == '\n' ? line_end : at,
                              *at == '\n' ? strlen(line_end) : 1);
    }
    text_append_bytes(&out, utf8 + copied, length - copied);
    free(origins.items);
    return out;
}

bool source_rewrite(const Source *source, const Splice *splices, size_t count, Text *bytes) {
    size_t length = 0;
    char *utf8 = as_utf8(&source->bytes, &length);
    if (!utf8)
        return false;
    *bytes = spliced(source, utf8, length, splices, count);
    free(utf8);
    if (!source->is_latin1)
        return true;
    char *latin1 = u8_conv_to_encoding("ISO-8859-1", iconveh_error, (const uint8_t *)bytes->items,
                                       bytes->count, NULL, NULL, &length);
    const bool converted = latin1 != NULL;
    bytes->count = 0;
    text_append_bytes(bytes, latin1, converted ? length : 0);
    free(latin1);
    return converted;
}

/* Reads to the end, or to just past the limit: the file may be a pipe that never ends. */
static void read_bytes(FILE *file, Text *bytes) {
    size_t got;
    do {
        VECTOR_RESERVE(*bytes, bytes->count + CHUNK_BYTES + 1);
        got = fread(bytes->items + bytes->count, 1, CHUNK_BYTES, file);
        bytes->count += got;
    } while (got == CHUNK_BYTES && bytes->count <= LIMIT_FILE_BYTES);
    bytes->items[bytes->count] = '\0';
}

static bool is_too_large(FILE *file) {
    struct stat status;
    return fstat(fileno(file), &status) == 0 && status.st_size > LIMIT_FILE_BYTES;
}

bool source_read(const char *path, Source **source, Error *error) {
    FILE *file = fopen(path, "rbe");
    Text bytes = {0};
    const bool too_large = file && is_too_large(file);
    if (file && !too_large)
        read_bytes(file, &bytes);
    const int reason = errno;
    char *name = unicode_safe_lines(path);
    bool done = false;
    if (!file || ferror(file))
        error_set(error, ERROR_SYSTEM, "cannot read %s: %s", name, strerror(reason));
    else if (too_large || bytes.count > LIMIT_FILE_BYTES)
        error_set(error, ERROR_SIZE, "%s is larger than the limit of %d MiB on a file's size", name,
                  LIMIT_FILE_BYTES >> 20);
    else
        done = source_decode(path, bytes.items, bytes.count, source, error);
    if (file)
        fclose(file);
    free(name);
    text_free(&bytes);
    return done;
}

void source_free(Source *source) {
    if (!source)
        return;
    free(source->path);
    free(source->text);
    text_free(&source->bytes);
    free(source->line_starts.items);
    free(source->tabs.items);
    free(source);
}
