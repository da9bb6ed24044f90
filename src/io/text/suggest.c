#include "io/text/suggest.h"

#include "io/text/text.h"

#include <string.h>

enum { LONGEST_NAME = 63, LONGEST_LISTING = 40 };

static char folded(char c) {
    if (c == '-' || c == ' ') {
        return '_';
    }
    return lower_case(c);
}

static size_t common_length(const char *a, const char *b) {
    size_t length = 0;
    while (a[length] && folded(a[length]) == folded(b[length])) {
        length++;
    }
    return length;
}

bool same_name(const char *a, const char *b) {
    const size_t length = common_length(a, b);
    return !a[length] && !b[length];
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            const size_t changed = above[j - 1] + (folded(a[i - 1]) != folded(b[j - 1]));
            row[j] = least(changed, least(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) &&
                folded(a[i - 2]) == folded(b[j - 1])) {
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

static bool contains(const char *whole, const char *part) {
    for (; *whole; whole++) {
        if (!part[common_length(part, whole)]) {
            return true;
        }
    }
    return false;
}

const char *nearest_name(const char *word, size_t count, const char *const *candidates) {
    const size_t length = strlen(word);
    const char *nearest = NULL;
    size_t best = 2 * (size_t)LONGEST_NAME + 1;
    for (size_t i = 0; i < count && length <= LONGEST_NAME; i++) {
        const size_t other = strlen(candidates[i]);
        if (other > LONGEST_NAME) {
            continue;
        }
        const size_t distance = edit_distance(word, length, candidates[i], other);
        const bool is_slip = distance <= (length + 2) / 3 && distance < least(length, other);
        const bool is_part = least(length, other) >= 3 &&
                             (contains(candidates[i], word) || contains(word, candidates[i]));
        const size_t score = is_slip ? distance : LONGEST_NAME + distance;
        if ((is_slip || is_part) && score < best) {
            best = score;
            nearest = candidates[i];
        }
    }
    return nearest;
}

void add_choices(Context *context, const char *kind, size_t count, const char *const *names) {
    if (count == 0) {
        set_message(context, "%s; there are no %s", context->message, kind);
        return;
    }
    set_message(context, "%s; the %s are '%.40s'", context->message, kind, names[0]);
    for (size_t i = 1; i < least(count, LONGEST_LISTING); i++) {
        set_message(context, "%s, '%.40s'", context->message, names[i]);
    }
    if (count > LONGEST_LISTING) {
        set_message(context, "%s and %zu more", context->message, count - LONGEST_LISTING);
    }
}

void add_suggestion(Context *context, const char *word, const char *kind, size_t count,
                    const char *const *candidates) {
    const char *nearest = nearest_name(word, count, candidates);
    if (nearest) {
        set_message(context, "%s; did you mean '%s'?", context->message, nearest);
    } else {
        add_choices(context, kind, count, candidates);
    }
}
