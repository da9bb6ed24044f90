#include "io/table/quoted_lines.h"

#include "io/table/cells.h"
#include "io/text/buffer.h"

#include <stdlib.h>
#include <string.h>

/* The quote that closes a cell which this one opens, or NULL. */
static const char *end_of_cell(const char *row, const char *quote) {
    if (quote > row && !strchr(" \t,;|", quote[-1])) {
        return NULL;
    }
    const char *end = strchr(quote + 1, '"');
    while (end && end[1] == '"') {
        end = strchr(end + 2, '"');
    }
    return end && strchr(" \t,;|\n", end[1]) ? end : NULL;
}

/* Ditto marks pair up by chance, in lines that are each a whole row. */
static bool joins_whole_rows(Span first, const char *closing) {
    const char *last = closing;
    while (last[-1] != '\n') {
        last--;
    }
    return row_delimiter(first) && row_delimiter(take_line(&last));
}

/* Of the row that starts with this line. */
static const char *end_of_row(Span first) {
    const char *end = first.end;
    for (const char *c = first.start; (c = memchr(c, '"', (size_t)(end - c))); c++) {
        const char *closing = end_of_cell(first.start, c);
        if (closing && closing > end) {
            if (end == first.end && joins_whole_rows(first, closing)) {
                break;
            }
            end = strchrnul(closing, '\n');
        }
        c = closing ? closing : c;
    }
    return end;
}

static void append_joined(Buffer *joined, Span row) {
    size_t breaks = 0;
    for (const char *c = row.start; c < row.end; c++) {
        buffer_append(joined, *c == '\n' ? " " : c, 1);
        breaks += *c == '\n';
    }
    for (; breaks > 0; breaks--) {
        buffer_add(joined, "\n");
    }
}

Status join_quoted_lines(Context *context, char **text) {
    Buffer joined = {.context = context};
    const char *copied = *text;
    for (const char *start = *text; *start;) {
        const Span line = {start, strchrnul(start, '\n')};
        const char *end = is_comment_line(line) ? line.end : end_of_row(line);
        if (end > line.end) {
            buffer_append(&joined, copied, (size_t)(start - copied));
            append_joined(&joined, (Span){start, end});
            copied = end;
        }
        start = end + (*end != '\0');
    }
    if (copied == *text) {
        return HBEM_OK;
    }
    buffer_add(&joined, copied);
    free(*text);
    const Status status = buffer_finish(&joined);
    *text = joined.text;
    return status;
}
