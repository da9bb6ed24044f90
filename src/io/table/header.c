#include "io/table/header.h"

#include "io/text/text.h"

#include <string.h>

/* How surely a name is that of an axis: "x (m)" is, more than "x error". */
typedef enum { NOT_NAMED, MENTIONED, NAMED } Certainty;

static bool is_word_character(char c) {
    return is_digit(c) || (lower_case(c) >= 'a' && lower_case(c) <= 'z') || (c & 0x80);
}

/* Takes the next word off a name. A capital after a small letter starts a word. */
static Span take_word(Span *name) {
    while (name->start < name->end && !is_word_character(*name->start)) {
        name->start++;
    }
    Span word = {name->start, name->start};
    while (word.end < name->end && is_word_character(*word.end)) {
        const bool is_capital = lower_case(*word.end) != *word.end;
        if (is_capital && word.end > word.start && word.end[-1] >= 'a') {
            break;
        }
        word.end++;
    }
    name->start = word.end;
    return word;
}

static const char *unit_of_word(Span word) {
    static const char *const units[][6] = {{"m", "metre", "metres", "meter", "meters"},
                                           {"cm", "centimetres", "centimeters"},
                                           {"mm", "millimetres", "millimeters"},
                                           {"um", "\xC2\xB5m", "\xCE\xBCm", "micron", "microns"},
                                           {"nm"},
                                           {"dm"},
                                           {"km"},
                                           {"ft", "feet"},
                                           {"in", "inch", "inches"}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (is_one_of(word, units[i])) {
            return units[i][0];
        }
    }
    return NULL;
}

/* The last one counts, as in "x in mm". */
const char *length_unit(Span name) {
    const char *unit = NULL;
    while (name.start < name.end) {
        const char *found = unit_of_word(take_word(&name));
        unit = found ? found : unit;
    }
    return unit;
}

static int axis_of_word(Span word) {
    static const char *const names[AXIS_COUNT][8] = {
        {"x", "x1", "xs", "xpos", "posx", "xcoord", "px"},
        {"y", "x2", "ys", "ypos", "posy", "ycoord", "py"},
        {"z", "x3", "zs", "zpos", "posz", "zcoord", "pz"}};
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        if (is_one_of(word, names[axis])) {
            return axis;
        }
    }
    return -1;
}

static Certainty axis_of_name(Span name, int *axis) {
    static const char *const fillers[] = {"",      "pos",  "position", "coord", "coordinate",
                                          "point", "axis", "value",    NULL};
    static const char *const subscripts[] = {"x_1", "x_2", "x_3"};
    for (*axis = 0; *axis < AXIS_COUNT; ++*axis) {
        if (span_length(name) >= 3 && starts_with(name.start, subscripts[*axis])) {
            return NAMED;
        }
    }
    *axis = -1;
    Certainty certainty = NAMED;
    while (name.start < name.end) {
        const Span word = take_word(&name);
        const int found = axis_of_word(word);
        if (found >= 0 && *axis >= 0 && found != *axis) {
            return NOT_NAMED;
        }
        if (found >= 0) {
            *axis = found;
        } else if (!unit_of_word(word) && !is_one_of(word, fillers)) {
            certainty = MENTIONED;
        }
    }
    return *axis >= 0 ? certainty : NOT_NAMED;
}

/* Between spaces, the "(mm)" of "x (mm)" is no column of its own. */
static void attach_units(Cells *names) {
    size_t kept = 0;
    for (size_t i = 0; i < names->count; i++) {
        const Span name = names->cells[i];
        if (kept > 0 && span_length(name) > 0 && strchr("([", *name.start)) {
            names->cells[kept - 1].end = name.end;
        } else {
            names->cells[kept++] = name;
        }
    }
    names->count = names->padded = kept;
}

void header_split(Span line, char delimiter, Header *header) {
    Cells *names = &header->names;
    split_cells(line, delimiter, names);
    names->count = names->count > MAX_COLUMNS ? MAX_COLUMNS : names->count;
    if (delimiter == ' ') {
        attach_units(names);
    }
    header->delimiter = delimiter;
    header->named_count = 0;
    header->repeated_axis = -1;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        Certainty best = NOT_NAMED;
        bool is_repeated = false;
        header->columns[axis] = NO_COLUMN;
        for (size_t i = 0; i < names->count; i++) {
            int named = -1;
            const Certainty certainty = axis_of_name(names->cells[i], &named);
            if (named == axis && certainty != NOT_NAMED && certainty >= best) {
                is_repeated = certainty == best;
                best = certainty;
                header->columns[axis] = i;
            }
        }
        header->named_count += best != NOT_NAMED;
        header->repeated_axis = is_repeated ? axis : header->repeated_axis;
    }
}

void header_read(Span line, Header *header) {
    char best = ' ';
    int most = 0;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        header_split(line, *delimiter, header);
        if (header->named_count > most) {
            most = header->named_count;
            best = *delimiter;
        }
    }
    header_split(line, best, header);
}

bool is_index_name(Span name) {
    static const char *const names[] = {"",    "index", "idx",   "id",      "i",      "n",
                                        "no",  "nr",    "num",   "number",  "row",    "point",
                                        "mic", "name",  "label", "unnamed", "sensor", NULL};
    const Span word = take_word(&name);
    const bool is_numbered = name.start < name.end && is_digit(name.end[-1]);
    return is_one_of(word, names) && (!is_numbered || starts_with(word.start, "unnamed"));
}

bool is_polar_name(Span name) {
    static const char *const names[] = {"r",        "rho",   "radius",   "range",     "theta",
                                        "phi",      "angle", "deg",      "azimuth",   "elevation",
                                        "lat",      "lon",   "latitude", "longitude", "\xCE\xB8",
                                        "\xCF\x86", NULL};
    while (name.start < name.end) {
        if (is_one_of(take_word(&name), names)) {
            return true;
        }
    }
    return false;
}
