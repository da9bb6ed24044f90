/* Decimal numbers, read and written exactly, whatever the locale. */
#ifndef HBEM_IO_TEXT_NUMBER_H
#define HBEM_IO_TEXT_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { NUMBER_CAPACITY = 32 };

/* Writes the shortest text that reads back as the value, and returns its length: 20, 0.25, 1e-07,
 * -0, nan, inf. For a finite value it is a JSON number. Any thread may call it. */
size_t number_format(double value, char text[NUMBER_CAPACITY]);

typedef struct {
    double value;    /* correctly rounded; infinite if too large */
    int digits;      /* significant ones, trailing zeros included */
    int last_place;  /* the last digit counts 10^last_place */
    bool is_integer; /* written with neither a decimal mark nor an exponent */
} Decimal;

/* Reads [sign] digits [mark digits] [exponent] from the start of a string, where the exponent
 * starts with e or d in either case. Returns the length read: 0 if no number starts there. */
size_t decimal_scan(const char *text, char mark, Decimal *decimal);

/* Whether the whole string is one such number. */
bool decimal_parse(const char *text, char mark, Decimal *decimal);

/* Whether the text starts like 1,250, where the mark may set off thousands or decimals. */
bool could_be_grouped(const char *text, char mark);

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

#endif
