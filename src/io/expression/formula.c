#include "io/expression/formula.h"

#include "io/text/number.h"
#include "io/text/suggest.h"
#include "io/text/text.h"

#include <math.h>
#include <string.h>

/* First those that take several arguments, and last the constants. */
static const char *const built_in[] = {
    "min",  "max",   "atan2", "hypot", "pow",   "mod",   "sqrt",  "cbrt", "exp",  "expm1",
    "log",  "ln",    "log2",  "log10", "log1p", "sin",   "cos",   "tan",  "asin", "acos",
    "atan", "sinh",  "cosh",  "tanh",  "asinh", "acosh", "atanh", "abs",  "sign", "floor",
    "ceil", "round", "erf",   "sind",  "cosd",  "pi",    "e"};
enum { BUILT_IN_COUNT = sizeof built_in / sizeof *built_in, SEVERAL_ARGUMENTS = 6, CONSTANTS = 2 };

typedef struct {
    Context *context;
    const char *original;
    const Variables *variables;
    Buffer *output;
    char *cursor;
    bool has_point;
    int depth;
    int argument_depth; /* of the outermost call in which commas part arguments, or 0 */
} Translator;

#define REFUSE(translator, format, ...)                                                            \
    FAIL((translator)->context, HBEM_INVALID_INPUT, "'%.200s' " format, (translator)->original,    \
         __VA_ARGS__)

/* The length of the letter that the text starts with: Latin, Greek or Cyrillic. */
static size_t letter_length(const char *text) {
    uint32_t code = 0;
    const size_t length = utf8_decode(text, &code);
    const bool is_ascii = (lower_case(*text) >= 'a' && lower_case(*text) <= 'z') || *text == '_';
    return is_ascii || (code >= 0xC0 && code < 0x500 && !plain_sign(code)) ? length : 0;
}

static size_t identifier_length(const char *text) {
    size_t length = letter_length(text);
    while (length > 0 && (is_digit(text[length]) || letter_length(text + length))) {
        length += is_digit(text[length]) ? 1 : letter_length(text + length);
    }
    return length;
}

bool is_identifier(const char *text) {
    return *text && !text[identifier_length(text)];
}

size_t find_name(const char *word, size_t count, const char *const *names) {
    size_t found = count;
    size_t matches = 0;
    for (size_t i = 0; i < count; i++) {
        if (same_name(word, names[i])) {
            if (strcmp(word, names[i]) == 0) {
                return i;
            }
            found = i;
            matches++;
        }
    }
    return matches == 1 ? found : count;
}

bool has_comma_between_digits(const char *text) {
    for (; *text; text++) {
        if (is_digit(text[0]) && text[1] == ',' && is_digit(text[2])) {
            return true;
        }
    }
    return false;
}

static Status refuse_name(const Translator *t, const char *name, size_t column, bool is_call) {
    const Variables *variables = t->variables;
    (void)REFUSE(t, "is not understood: unknown %s '%.60s' at character %zu",
                 is_call ? "function" : "name", name, column);
    if (is_call) {
        add_suggestion(t->context, name, "functions", BUILT_IN_COUNT - CONSTANTS, built_in);
    } else if (variables->count > 0) {
        add_suggestion(t->context, name, "names", variables->count, variables->names);
    } else {
        set_message(t->context, "%s; give a number, or arithmetic such as 2*pi",
                    t->context->message);
    }
    return HBEM_INVALID_INPUT;
}

static Status translate_name(Translator *t, const char *name, size_t column, bool is_call) {
    const Variables *variables = t->variables;
    const size_t variable = find_name(name, variables->count, variables->names);
    const size_t known = find_name(name, BUILT_IN_COUNT, built_in);
    const bool is_function = known < BUILT_IN_COUNT - CONSTANTS;
    const bool is_exactly_known = known < BUILT_IN_COUNT && strcmp(name, built_in[known]) == 0;
    if (variable < variables->count && !(is_call && is_function) &&
        (!is_exactly_known || strcmp(name, variables->names[variable]) == 0)) {
        variables->is_used[variable] = true;
        buffer_add(t->output, "v");
        buffer_add_number(t->output, (double)variable);
        buffer_add(t->output, " ");
        return HBEM_OK;
    }
    if (known == BUILT_IN_COUNT) {
        return refuse_name(t, name, column, is_call);
    }
    if (is_function && !is_call) {
        return REFUSE(t, "needs brackets after %s, as in %s(2)", name, built_in[known]);
    }
    if (known < SEVERAL_ARGUMENTS && t->argument_depth == 0) {
        t->argument_depth = t->depth + 1;
    }
    buffer_add(t->output, built_in[known]);
    buffer_add(t->output, is_function ? "" : " ");
    return HBEM_OK;
}

static Status take_name(Translator *t, size_t column) {
    char *name = t->cursor;
    char *end = name + identifier_length(name);
    t->cursor = end + strspn(end, " \t\n");
    const bool is_call = *t->cursor == '(';
    const char following = *end;
    *end = '\0';
    const Status status = translate_name(t, name, column, is_call);
    *end = following;
    return status;
}

/* A comma between digits is a decimal mark wherever it cannot part arguments. */
static Status take_number(Translator *t) {
    const char *after_digits = t->cursor + strspn(t->cursor, "0123456789");
    const bool has_comma =
        *after_digits == ',' && is_digit(after_digits[1]) && t->argument_depth == 0;
    if (has_comma && t->has_point) {
        return REFUSE(t, "has both a comma and a point; %s", "write one number, like 1250.5");
    }
    if (has_comma && could_be_grouped(t->cursor, ',')) {
        return REFUSE(t, "has a comma that may mark decimals or thousands; %s",
                      "write a decimal point, or leave the comma out");
    }
    Decimal decimal;
    t->cursor += decimal_scan(t->cursor, has_comma ? ',' : '.', &decimal);
    if (!isfinite(decimal.value)) {
        return REFUSE(t, "is too large; numbers end at %s", "1.8e308");
    }
    buffer_add_number(t->output, decimal.value);
    buffer_add(t->output, " ");
    return HBEM_OK;
}

static Status take_operator(Translator *t, size_t column) {
    static const struct {
        const char *typed, *translated;
    } pairs[] = {{"**", "^"},  {"<=", "<="}, {">=", ">="}, {"==", "=="},
                 {"!=", "!="}, {"&&", "& "}, {"||", "| "}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (starts_with(t->cursor, pairs[i].typed)) {
            buffer_add(t->output, pairs[i].translated);
            t->cursor += 2;
            return HBEM_OK;
        }
    }
    const char sign = *t->cursor;
    if (sign == ',' && t->argument_depth == 0) {
        return REFUSE(t, "has a comma at character %zu; one value is needed here", column);
    }
    if (!strchr("+-*/^(),<>?:", sign)) {
        uint32_t code = 0;
        const size_t length = utf8_decode(t->cursor, &code);
        return REFUSE(t, "is not understood: unexpected '%.*s' at character %zu", (int)length,
                      t->cursor, column);
    }
    t->depth += (sign == '(') - (sign == ')');
    if (t->depth < t->argument_depth) {
        t->argument_depth = 0;
    }
    buffer_append(t->output, sign == ',' ? ";" : t->cursor, 1);
    t->cursor++;
    return HBEM_OK;
}

static size_t character_count(const char *text, const char *end) {
    size_t count = 0;
    for (; text < end; text++) {
        count += (*text & 0xC0) != 0x80;
    }
    return count;
}

Status translate_formula(const char *text, const Variables *variables, Buffer *translation) {
    char plain[4 * MAX_EXPRESSION_LENGTH + 1];
    const size_t size = strlen(text);
    if (size >= sizeof plain || character_count(text, text + size) > MAX_EXPRESSION_LENGTH) {
        return FAIL(translation->context, HBEM_INVALID_INPUT,
                    "an expression is longer than the limit of %d characters",
                    MAX_EXPRESSION_LENGTH);
    }
    make_signs_plain(memcpy(plain, text, size + 1));
    Translator t = {.context = translation->context,
                    .original = text,
                    .variables = variables,
                    .output = translation,
                    .cursor = plain,
                    .has_point = strchr(plain, '.') != NULL};
    for (size_t column = 1; *t.cursor;) {
        const char *start = t.cursor;
        if (is_space(*start)) {
            t.cursor++;
        } else if (letter_length(start)) {
            TRY(take_name(&t, column));
        } else if (is_digit(*start) || (*start == '.' && is_digit(start[1]))) {
            TRY(take_number(&t));
        } else {
            TRY(take_operator(&t, column));
        }
        column += character_count(start, t.cursor);
    }
    return buffer_finish(translation);
}
