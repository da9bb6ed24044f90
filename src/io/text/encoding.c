/* From the bytes of a file to clean UTF-8. */
#include "core/memory.h"
#include "io/text/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { CONTROL_Z = 0x1A, BYTE_ORDER_MARK = 0xFEFF, CHUNK = 1 << 16 };

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool is_big_endian;
    bool is_windows_1252;
} Encoding;

static bool is_utf8(const char *bytes, size_t size) {
    uint32_t code = 0;
    for (size_t i = 0, length = 0; i < size; i += length) {
        length = (unsigned char)bytes[i] < 0x80 ? 1 : utf8_decode(bytes + i, &code);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

/* Without a mark, wide text shows by the zero bytes in its first character. */
static Encoding detect_encoding(const char *bytes, size_t size) {
    if (size >= 4 && !bytes[2] && !bytes[3] && (!bytes[1] || !memcmp(bytes, "\xFF\xFE", 2))) {
        return (Encoding){.width = 4};
    }
    if (size >= 4 && !bytes[0] && !bytes[1]) {
        return (Encoding){.width = 4, .is_big_endian = true};
    }
    if (size >= 2 && (!bytes[1] || !memcmp(bytes, "\xFF\xFE", 2))) {
        return (Encoding){.width = 2};
    }
    if (size >= 2 && (!bytes[0] || !memcmp(bytes, "\xFE\xFF", 2))) {
        return (Encoding){.width = 2, .is_big_endian = true};
    }
    return (Encoding){.width = 1, .is_windows_1252 = !is_utf8(bytes, size)};
}

static uint32_t code_unit(const Encoding *encoding, const char *bytes) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding->width; i++) {
        const size_t byte = encoding->is_big_endian ? i : encoding->width - 1 - i;
        unit = unit << 8 | (unsigned char)bytes[byte];
    }
    return unit;
}

/* Reads one character from at least one code unit, and returns its length. */
static size_t decode_character(const Encoding *encoding, const char *bytes, size_t size,
                               uint32_t *code) {
    static const uint16_t windows_1252[32] = {
        0x20AC, '?',    0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, '?',    0x017D, '?',    '?',    0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, '?',    0x017E, 0x0178};
    if (encoding->width == 1 && !encoding->is_windows_1252) {
        return utf8_decode(bytes, code);
    }
    *code = code_unit(encoding, bytes);
    if (encoding->is_windows_1252 && *code >= 0x80 && *code < 0xA0) {
        *code = windows_1252[*code - 0x80];
    }
    if (encoding->width == 2 && *code >> 10 == 0x36 && size >= 4) {
        const uint32_t low = code_unit(encoding, bytes + 2);
        if (low >> 10 == 0x37) {
            *code = 0x10000 + ((*code & 0x3FF) << 10 | (low & 0x3FF));
            return 4;
        }
    }
    return encoding->width;
}

/* The character that stands for this one, or 0 for none. */
static uint32_t cleaned(uint32_t code) {
    if (code == '\r' || code == '\n' || code == 0x85 || code == 0x2028 || code == 0x2029) {
        return '\n';
    }
    if (code == '\f' || code == '\v' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) ||
        code == 0x202F || code == 0x205F || code == 0x3000) {
        return ' ';
    }
    if (code == BYTE_ORDER_MARK || (code >= 0x200B && code <= 0x200F) ||
        (code >= 0x202A && code <= 0x202E) || code == 0x2060) {
        return 0;
    }
    const bool is_control = (code < ' ' && code != '\t') || (code >= 0x7F && code < 0xA0);
    const bool is_invalid = code >> 11 == 0x1B || code >> 1 == 0x7FFF || code > 0x10FFFF;
    return is_control || is_invalid ? '?' : code;
}

static char *encode_utf8(char *text, uint32_t code) {
    if (code < 0x80) {
        *text = (char)code;
        return text + (code != 0);
    }
    const unsigned following = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
    *text++ = (char)((0xFF80U >> following & 0xFF) | code >> 6 * following);
    for (unsigned i = following; i-- > 0;) {
        *text++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    }
    return text;
}

/* The size without the Ctrl-Z that ends a DOS file, and without the padding after it. */
static size_t unpadded_size(const Encoding *encoding, const char *bytes, size_t size) {
    size_t kept = size;
    for (size_t end = size; end > 0; end -= encoding->width) {
        const uint32_t unit = code_unit(encoding, bytes + end - encoding->width);
        if (unit == CONTROL_Z) {
            kept = end - encoding->width;
        } else if (unit > ' ') {
            break;
        }
    }
    return kept;
}

/* The text may overwrite bytes that are UTF-8, which never grows. False for a zero character. */
static bool convert(const Encoding *encoding, const char *bytes, size_t size, char *text) {
    size_t returns = 0; /* CR LF ends one line, and so does CR CR LF */
    for (size_t i = 0; i < size;) {
        if (encoding->width == 1 && returns == 0 && bytes[i] >= ' ' && bytes[i] <= '~') {
            *text++ = bytes[i++];
            continue;
        }
        uint32_t code = 0;
        i += decode_character(encoding, bytes + i, size - i, &code);
        if (code == 0) {
            return false;
        }
        if (code == '\n') {
            text -= returns;
        }
        returns = code == '\r' ? returns + 1 : 0;
        text = encode_utf8(text, cleaned(code));
    }
    *text = '\0';
    return true;
}

/* Text that was copied from Markdown may still lie between two lines of ```. */
static void blank_fences(char *text) {
    char *opening = text + strspn(text, " \t\n");
    char *closing = starts_with(opening, "```") ? strstr(opening, "\n```") : NULL;
    if (closing) {
        memset(opening, ' ', strcspn(opening, "\n"));
        memset(closing + 1, ' ', 3);
    }
}

static Status refuse_binary(Context *context, const char *name) {
    return FAIL(context, HBEM_INVALID_INPUT,
                "%s is not a text file, or is damaged; save it as plain text or CSV", name);
}

/* Takes over the bytes, which a zero follows. */
static Status decode_owned(Context *context, const char *name, char *bytes, size_t size,
                           char **text) {
    const Encoding encoding = detect_encoding(bytes, size);
    const size_t stray = size % encoding.width;
    const bool is_whole = stray == 0 || (stray == 1 && bytes[size - 1] == CONTROL_Z);
    size = unpadded_size(&encoding, bytes, size - stray);
    const bool grows = encoding.width == 2 || encoding.is_windows_1252;
    char *result = grows ? allocate(context, size / encoding.width + 1, 3) : bytes;
    const bool is_text = result && is_whole && convert(&encoding, bytes, size, result);
    if (grows) {
        free(bytes);
    }
    if (!result) {
        return HBEM_OUT_OF_MEMORY;
    }
    if (!is_text) {
        free(result);
        return refuse_binary(context, name);
    }
    blank_fences(result);
    *text = result;
    return HBEM_OK;
}

Status text_decode(Context *context, const char *name, const char *bytes, size_t size,
                   char **text) {
    char *copy = allocate(context, size + 1, 1);
    if (!copy) {
        return HBEM_OUT_OF_MEMORY;
    }
    return decode_owned(context, name, memcpy(copy, bytes, size), size, text);
}

static Status refuse_file(Context *context, const char *name) {
    const int error = errno;
    char reason[128];
    return FAIL(context, error == ENOMEM ? HBEM_OUT_OF_MEMORY : HBEM_INVALID_INPUT,
                "cannot read %s: %s", name, strerror_r(error, reason, sizeof reason));
}

static Status read_stream(Context *context, const char *name, FILE *stream, size_t megabytes,
                          char **bytes, size_t *size) {
    struct stat file;
    const bool is_regular = fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode);
    const size_t expected = is_regular ? (size_t)file.st_size : 0;
    const size_t limit = megabytes << 20;
    size_t capacity = 0;
    while (expected <= limit && *size <= limit) {
        const size_t wanted = *size == 0 && is_regular ? expected + 1 : CHUNK;
        char *moved = grow(context, *bytes, &capacity, *size + wanted + 1, 1);
        if (!moved) {
            return HBEM_OUT_OF_MEMORY;
        }
        *bytes = moved;
        const size_t count = fread(moved + *size, 1, wanted, stream);
        *size += count;
        moved[*size] = '\0';
        if (count < wanted && *size <= limit) {
            return ferror(stream) ? refuse_file(context, name) : HBEM_OK;
        }
    }
    return FAIL(context, HBEM_INVALID_INPUT, "%s is larger than the limit of %zu MB", name,
                megabytes);
}

Status text_read(Context *context, const char *path, size_t megabytes, char **text) {
    const char *name = file_label(path);
    const bool is_standard_input = name != path;
    FILE *stream = is_standard_input ? stdin : fopen(path, "rbe");
    if (!stream) {
        return refuse_file(context, name);
    }
    char *bytes = NULL;
    size_t size = 0;
    const Status status = read_stream(context, name, stream, megabytes, &bytes, &size);
    if (!is_standard_input) {
        (void)fclose(stream);
    }
    if (status != HBEM_OK) {
        free(bytes);
        return status;
    }
    return decode_owned(context, name, bytes, size, text);
}
