#include "io/expression/complex_text.h"

#include "io/expression/expression.h"
#include "io/text/buffer.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *start, *end;
} Stretch;

static Stretch without_spaces(Stretch text) {
    while (text.start < text.end && *text.start == ' ') {
        text.start++;
    }
    while (text.start < text.end && text.end[-1] == ' ') {
        text.end--;
    }
    return text;
}

static Stretch without_brackets(Stretch text) {
    int depth = 0;
    for (const char *c = text.start; c < text.end; c++) {
        depth += (*c == '(') - (*c == ')');
        if (depth == 0) {
            return c > text.start && c + 1 == text.end ? (Stretch){text.start + 1, c} : text;
        }
    }
    return text;
}

static bool is_name_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80);
}

/* Whether a sign after this text joins two terms, unlike those of 1e-3 and 2*-3. */
static bool ends_term(Stretch before) {
    const Stretch text = without_spaces(before);
    if (text.start == text.end) {
        return true;
    }
    const char *last = text.end - 1;
    const bool is_exponent = text.end == before.end && last > text.start && strchr("eEdD", *last) &&
                             (is_digit(last[-1]) || last[-1] == '.');
    return !is_exponent && !strchr("*/^+-", *last);
}

/* With its sign. */
static const char *last_term(Stretch text) {
    const char *term = text.start;
    int depth = 0;
    for (const char *c = text.start; c < text.end; c++) {
        depth += (*c == '(') - (*c == ')');
        if (depth == 0 && (*c == '+' || *c == '-') && ends_term((Stretch){text.start, c})) {
            term = c;
        }
    }
    return term;
}

/* Takes the imaginary unit, and its '*', off either end of a term that has one. */
static bool remove_unit(Stretch *term) {
    static const char units[] = "ijIJ";
    const size_t length = (size_t)(term->end - term->start);
    if (length > 0 && strchr(units, term->end[-1]) &&
        (length == 1 || !is_name_letter(term->end[-2]))) {
        *term = without_spaces((Stretch){term->start, term->end - 1});
        term->end -= term->start + 1 < term->end && term->end[-1] == '*';
        return true;
    }
    if (length > 1 && strchr(units, *term->start) && !is_name_letter(term->start[1])) {
        *term = without_spaces((Stretch){term->start + 1, term->end});
        term->start += term->start + 1 < term->end && *term->start == '*';
        return true;
    }
    return false;
}

static Status keep_part(Context *context, Pool *pool, const char *sign, Stretch part,
                        const char *if_empty, const char **text) {
    Buffer buffer = {.context = context};
    buffer_add(&buffer, sign);
    buffer_append(&buffer, part.start, (size_t)(part.end - part.start));
    buffer_add(&buffer, part.start == part.end ? if_empty : "");
    char *kept = NULL;
    TRY(buffer_to_pool(&buffer, pool, &kept));
    *text = kept;
    return HBEM_OK;
}

Status split_complex(Context *context, Pool *pool, const char *text, const char **re,
                     const char **im) {
    const Stretch whole =
        without_spaces(without_brackets(without_spaces((Stretch){text, text + strlen(text)})));
    const char *term = last_term(whole);
    Stretch factor = without_spaces((Stretch){term + (*term == '+' || *term == '-'), whole.end});
    *re = text;
    *im = "0";
    if (!remove_unit(&factor)) {
        return HBEM_OK;
    }
    TRY(keep_part(context, pool, "", without_spaces((Stretch){whole.start, term}), "0", re));
    return keep_part(context, pool, *term == '-' ? "-" : "", without_spaces(factor), "1", im);
}

static Status parse_parts(Context *context, Pool *pool, const char *text, double *re, double *im) {
    const char *parts[2];
    TRY(split_complex(context, pool, text, &parts[0], &parts[1]));
    TRY(parse_number(context, parts[0], re));
    return parse_number(context, parts[1], im);
}

Status parse_complex(Context *context, const char *text, double *re, double *im) {
    Pool pool = {0};
    const Status status = parse_parts(context, &pool, text, re, im);
    pool_free(&pool);
    return status;
}

void complex_format(double re, double im, char text[COMPLEX_CAPACITY]) {
    const size_t length = number_format(re, text);
    if (im != 0) {
        char digits[NUMBER_CAPACITY];
        number_format(im, digits);
        (void)snprintf(text + length, COMPLEX_CAPACITY - length, "%s%si", im < 0 ? "" : "+",
                       digits);
    }
}
