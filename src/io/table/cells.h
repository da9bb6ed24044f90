/* The cells of one line of a table. */
#ifndef HBEM_IO_TABLE_CELLS_H
#define HBEM_IO_TABLE_CELLS_H

#include "io/text/number.h"

enum { MAX_COLUMNS = 256 };

/* A stretch of the file's text, which is left as it is. */
typedef struct {
    const char *start, *end;
} Span;

typedef struct {
    size_t count;  /* without the empty cells at the end; MAX_COLUMNS + 1 if there are too many */
    size_t padded; /* with them */
    bool starts_quoted;
    Span cells[MAX_COLUMNS]; /* without quotes and outer spaces */
} Cells;

static inline size_t span_length(Span span) {
    return (size_t)(span.end - span.start);
}

enum { MOST_SHOWN_BYTES = 60 };

/* For "%.*s" in a message. */
static inline int shown_length(Span span) {
    return span_length(span) < MOST_SHOWN_BYTES ? (int)span_length(span) : MOST_SHOWN_BYTES;
}

/* Whether the span is one of these lower-case words, which end with NULL, in any case. */
bool is_one_of(Span span, const char *const *words);

/* The line that starts at *text, without its spaces at the end. Moves on to the next. */
Span take_line(const char **text);

/* Whether the line has nothing but spaces, delimiters, quotes and brackets. */
bool is_blank_line(Span line);
bool is_comment_line(Span line);
/* What follows the marks that start a comment. */
Span comment_text(Span line);

/* The delimiter ' ' stands for any run of spaces and tabs. A comment after a number is left out,
 * and so are brackets round the whole row. */
void split_cells(Span line, char delimiter, Cells *cells);

/* The last point or comma, or NULL. */
const char *decimal_mark(Span cell);
/* Reads a cell that holds one number, with a decimal point or comma. */
bool cell_number(Span cell, Decimal *decimal);
/* A number, or what programs write in place of one, such as NaN. */
bool is_numeric_cell(Span cell);

/* The delimiter that makes the line most like a row of two numbers or more; 0 if none does. */
char row_delimiter(Span line);

#endif
