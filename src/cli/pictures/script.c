#include "cli/pictures/script.h"

#include "io/text/number.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* The assembler reads the file, from the top of the source tree. */
#define EMBED(name)                                                                                \
    __asm__(".pushsection .rodata\n"                                                               \
            ".global GNUPLOT_" #name "\n"                                                          \
            "GNUPLOT_" #name ": .incbin \"src/cli/pictures/gnuplot/" #name ".gp\"\n"               \
            ".byte 0\n"                                                                            \
            ".popsection")

EMBED(style);
EMBED(run);
EMBED(far_polar);
EMBED(far_line);
EMBED(far_hemisphere);
EMBED(far_map);
EMBED(backscatter_map);
EMBED(near_plane);
EMBED(near_line);
EMBED(sweep);
EMBED(density);
EMBED(mesh);
EMBED(screen_line);
EMBED(screen_plane);
EMBED(screen_space);

enum { COMMENT_COLUMN = 24, MOST_CHARACTERS = 48 };

void script_heading(FILE *script, const char *heading) {
    fprintf(script, "\n# ---- %s ----\n\n", heading);
}

static void end_line(FILE *script, int length, const char *comment) {
    if (comment != NULL) {
        fprintf(script, "%*s # %s", length < COMMENT_COLUMN ? COMMENT_COLUMN - length : 0, "",
                comment);
    }
    fputc('\n', script);
}

void script_count(FILE *script, const char *name, size_t value, const char *comment) {
    end_line(script, fprintf(script, "%s = %zu", name, value), comment);
}

void script_number(FILE *script, const char *name, double value, const char *comment) {
    char text[NUMBER_CAPACITY];
    number_format(value, text);
    /* Without the point, gnuplot would divide as integers. */
    const char *point = strpbrk(text, ".e") == NULL ? ".0" : "";
    end_line(script, fprintf(script, "%s = %s%s", name, text, point), comment);
}

void script_markup(FILE *script, const char *name, const char *markup) {
    fprintf(script, "%s = \"%s\"\n", name, markup);
}

/* Two readers see the text. The parser runs what is in backquotes and expands @, but not when they
 * are written in octal, for which it takes four digits after a zero. The terminal then reads
 * markup, unless a backslash comes first. */
static void write_character(FILE *script, unsigned char character) {
    if (character < ' ' || character == 0x7f) {
        fputc(' ', script);
        return;
    }
    if (strchr("\\^_@&~{}", character) != NULL) {
        fputs("\\\\", script);
    }
    if (strchr("\\\"`@", character) != NULL) {
        fprintf(script, character < 0100 ? "\\%04o" : "\\%o", character);
    } else {
        fputc(character, script);
    }
}

void script_text(FILE *script, const char *name, const char *text) {
    fprintf(script, "%s = \"", name);
    int characters = 0;
    for (const unsigned char *byte = (const unsigned char *)text; *byte != '\0'; byte++) {
        const bool continues_character = (*byte & 0xc0) == 0x80;
        if (!continues_character && ++characters > MOST_CHARACTERS) {
            fputs("…", script);
            break;
        }
        write_character(script, *byte);
    }
    fputs("\"\n", script);
}

/* In spans of an axis. From here on, neighbouring tic labels share their first digits. */
static const double FAR_FROM_ZERO = 1000;

void script_axis(FILE *script, const char *role, Axis axis) {
    const double span = axis.high - axis.low;
    double origin = 0;
    if (span > 0 && fabs(axis.low) > FAR_FROM_ZERO * span) {
        const double unit = pow(10, ceil(log10(span)) + 1);
        origin = unit * round(axis.low / unit);
    }
    fprintf(script, "%s_axis = %d; %s_label = \"{/:Italic %c}", role, axis.coordinate + 1, role,
            "xyz"[axis.coordinate]);
    if (origin != 0) {
        fprintf(script, " %s %.15g", origin > 0 ? "−" : "+", fabs(origin));
    }
    fprintf(script, "\"; %s_origin = %.15g\n", role, origin);
    fprintf(script, "%s_low = %.8e; %s_high = %.8e\n", role, axis.low - origin, role,
            axis.high - origin);
}
