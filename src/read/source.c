/* Reading a file and decoding its text. */
#include "read/source.h"

#include "base/text/unicode.h"
#include "task/size_limits.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unictype.h>
#include <unistr.h>

enum {
    CHUNK_BYTES = 1 << 16,
    END_OF_FILE_MARK = 0x1A, /* of MS-DOS */
    BYTE_ORDER_MARK = 0xFEFF,
    GREEK_QUESTION_MARK = 0x37E, /* which normalising a name would turn into a semicolon */
    SNIFFED_UNITS = 64,
};

/* UTF-8 where the unit is one byte, and otherwise UTF-16 or UTF-32. */
typedef struct {
    size_t unit;
    bool big_endian;
} TextEncoding;

static uint32_t read_unit(const uint8_t *bytes, TextEncoding encoding) {
    uint32_t value = 0;
    for (size_t i = 0; i < encoding.unit; i++)
        value = value << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
    return value;
}

/* Without a byte-order mark, a wide encoding shows in that most of the first units are ASCII. */
static bool looks_like(const uint8_t *bytes, size_t length, TextEncoding encoding) {
    size_t units = 0, ascii = 0;
    for (; units < SNIFFED_UNITS && (units + 1) * encoding.unit <= length; units++) {
        const uint32_t value = read_unit(bytes + units * encoding.unit, encoding);
        if (units == 0 && value == BYTE_ORDER_MARK)
            return true;
        ascii += value > 0 && value < 0x80;
    }
    return 2 * ascii > units;
}

static TextEncoding detect_encoding(const uint8_t *bytes, size_t length) {
    static const TextEncoding WIDE[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(WIDE); i++)
        if (looks_like(bytes, length, WIDE[i]))
            return WIDE[i];
    return (TextEncoding){1, false};
}

/* A byte that is no part of valid UTF-8 is read as Windows-1252, which extends Latin-1. */
static uint32_t legacy_character(uint8_t byte) {
    static const uint16_t FROM_0X80[] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

/* Returns the bytes used. */
static size_t decode_one(const uint8_t *bytes, size_t length, TextEncoding encoding,
                         uint32_t *character) {
    if (encoding.unit == 1) {
        const int used = u8_mbtoucr(character, bytes, length);
        if (used < 0)
            *character = legacy_character(bytes[0]);
        return used < 0 ? 1 : (size_t)used;
    }
    *character = read_unit(bytes, encoding);
    if (encoding.unit == 4 || length < 4)
        return encoding.unit;
    const uint16_t pair[] = {(uint16_t)*character, (uint16_t)read_unit(bytes + 2, encoding)};
    return 2 * (size_t)u16_mbtouc(character, pair, COUNT_OF(pair));
}

static bool is_line_end(uint32_t character) {
    return character == '\n' || character == '\r' || character == 0x85 || character == 0x2028 ||
           character == 0x2029;
}

/* Byte-order marks, zero-width spaces, soft hyphens and direction marks. */
static bool is_invisible(uint32_t character) {
    return character == BYTE_ORDER_MARK || character == 0x200B || character == 0x2060 ||
           character == 0xAD || character == 0x200E || character == 0x200F;
}

static size_t plain_run(const uint8_t *bytes, size_t length) {
    size_t run = 0;
    while (run < length && bytes[run] >= ' ' && bytes[run] < 0x80)
        run++;
    return run;
}

static bool is_padding(const uint8_t *unit, TextEncoding encoding) {
    const uint32_t value = read_unit(unit, encoding);
    return value == 0 || value == END_OF_FILE_MARK;
}

typedef struct {
    Source *source;
    Text text;
    bool in_comment;
    bool after_return;
    bool is_legacy;    /* some byte was read as Windows-1252 */
    IdVector *origins; /* if set: for each byte of the text and its end, the offset in the file */
} Decoder;

static void note_oddity(Decoder *decoder, const char *oddity) {
    if (decoder->source->oddity || decoder->in_comment)
        return;
    decoder->source->oddity = oddity;
    decoder->source->oddity_offset = (uint32_t)decoder->text.count;
}

static void put_plain(Decoder *decoder, const uint8_t *bytes, size_t length) {
    text_append_bytes(&decoder->text, (const char *)bytes, length);
    decoder->in_comment |= memchr(bytes, ';', length) != NULL;
    decoder->after_return = false;
}

static void put(Decoder *decoder, uint32_t character) {
    const bool ends_pair = decoder->after_return && character == '\n';
    decoder->after_return = character == '\r';
    if (is_invisible(character)) {
        note_oddity(decoder,
                    character == BYTE_ORDER_MARK ? "a byte-order mark" : "an invisible character");
    } else if (is_line_end(character)) {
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
        put_plain(decoder, (const uint8_t *)";", 1);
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
static bool decode(Decoder *decoder, const uint8_t *bytes, size_t length) {
    const TextEncoding encoding = detect_encoding(bytes, length);
    if (encoding.unit > 1)
        note_oddity(decoder, encoding.unit == 2 ? "the UTF-16 encoding" : "the UTF-32 encoding");
    length -= length % encoding.unit;
    while (length && is_padding(bytes + length - encoding.unit, encoding))
        length -= encoding.unit;
    for (size_t at = 0, used; at < length; at += used) {
        used = encoding.unit == 1 ? plain_run(bytes + at, length - at) : 0;
        if (used) {
            put_plain(decoder, bytes + at, used);
            note_origin(decoder, at, true);
            continue;
        }
        uint32_t character;
        used = decode_one(bytes + at, length - at, encoding, &character);
        if (character == 0)
            return false;
        decoder->is_legacy |= used == 1 && character >= 0x80;
        put(decoder, character);
        note_origin(decoder, at, false);
    }
    if (decoder->origins)
        VECTOR_PUSH(*decoder->origins, (uint32_t)length);
    return true;
}

static bool refuse_binary(const Source *source, const char *bytes, Error *error) {
    Text place = {0};
    place_write((Place){source, (uint32_t)source->length, 0}, &place);
    const bool packed = bytes[0] == '\x1F' || strncmp(bytes, "PK\3", 3) == 0;
    error_set(error, ERROR_INPUT, "%s: error: this is not a text file: %s", text_string(&place),
              packed ? "it is compressed, or a word processor's document; unpack it, or save it as "
                       "plain text"
                     : "there is a zero byte here");
    text_free(&place);
    return false;
}

bool source_decode(const char *path, const char *bytes, size_t length, Source **source,
                   Error *error) {
    Source *decoded = NEW(Source);
    Decoder decoder = {.source = decoded};
    VECTOR_PUSH(decoded->line_starts, 0);
    const bool is_text = decode(&decoder, (const uint8_t *)bytes, length);
    decoded->path = mem_strdup(path);
    text_append_bytes(&decoded->bytes, bytes, length);
    decoded->length = decoder.text.count;
    decoded->text = text_take(&decoder.text);
    if (!is_text) {
        refuse_binary(decoded, bytes, error);
        source_free(decoded);
        return false;
    }
    *source = decoded;
    return true;
}

static void write_unit(uint32_t value, TextEncoding encoding, Text *out) {
    for (size_t i = 0; i < encoding.unit; i++) {
        const char byte = (char)(value >> 8 * (encoding.big_endian ? encoding.unit - 1 - i : i));
        text_append_bytes(out, &byte, 1);
    }
}

static void encode(uint32_t character, TextEncoding encoding, bool is_legacy, Text *out) {
    for (unsigned byte = 0x80; is_legacy && byte <= UINT8_MAX; byte++)
        if (legacy_character((uint8_t)byte) == character) {
            write_unit(byte, encoding, out);
            return;
        }
    uint16_t pair[2];
    if (encoding.unit == 1 && character >= 0x80)
        unicode_append(out, character);
    else if (encoding.unit != 2)
        write_unit(character, encoding, out);
    else
        for (int i = 0, count = u16_uctomb(pair, character, COUNT_OF(pair)); i < count; i++)
            write_unit(pair[i], encoding, out);
}

/* That of the line at `offset`, or of the one before it where it is the last and has none. */
static const char *line_end_at(const Source *source, const IdVector *origins, size_t offset,
                               TextEncoding encoding) {
    const char *end = strchr(source->text + offset, '\n');
    end = end ? end : strrchr(source->text, '\n');
    const size_t at = end ? origins->items[end - source->text] : 0;
    const uint8_t *bytes = (const uint8_t *)source->bytes.items;
    if (!end || read_unit(bytes + at, encoding) != '\r')
        return "\n";
    const bool paired = at + 2 * encoding.unit <= source->bytes.count &&
                        read_unit(bytes + at + encoding.unit, encoding) == '\n';
    return paired ? "\r\n" : "\r";
}

Text source_rewrite(const Source *source, const Splice *splices, size_t count) {
    const char *bytes = text_string(&source->bytes);
    const TextEncoding encoding = detect_encoding((const uint8_t *)bytes, source->bytes.count);
    IdVector origins = {0};
    Decoder decoder = {.source = NEW(Source), .origins = &origins};
    decode(&decoder, (const uint8_t *)bytes, source->bytes.count);
    source_free(decoder.source);
    text_free(&decoder.text);

    Text out = {0};
    size_t copied = 0;
    for (size_t i = 0; i < count; i++) {
        const Splice *splice = &splices[i];
        text_append_bytes(&out, bytes + copied, origins.items[splice->offset] - copied);
        copied = origins.items[splice->offset + splice->length];
        const char *line_end = line_end_at(source, &origins, splice->offset, encoding);
        for (const char *at = splice->text, *end = at + strlen(at); at < end;) {
            uint32_t character;
            at += unicode_decode(at, (size_t)(end - at), &character);
            if (character != '\n')
                encode(character, encoding, decoder.is_legacy, &out);
            for (const char *unit = line_end; character == '\n' && *unit; unit++)
                write_unit((uint32_t)*unit, encoding, &out);
        }
    }
    text_append_bytes(&out, bytes + copied, source->bytes.count - copied);
    free(origins.items);
    return out;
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
