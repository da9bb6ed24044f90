/* Books order a map's numbers as the matrix and then the shift; many programs as the rows of both.
 * The letters a to f are used for either, so the order that makes similarities is taken. */
#include "io/screen/map_columns.h"

#include "io/text/text.h"

#include <math.h>
#include <string.h>

enum { MOST_USED = MAX_AMBIENT * (MAX_AMBIENT + 1), NAME_CAPACITY = 8, MOST_ORDERS = 4 };

/* Probabilities are typed to two decimals, so their sum may miss 1 by this much. */
static const double probability_slack = 0.05;

typedef struct {
    size_t columns[MOST_USED]; /* in the order of the table, or of the names */
    int n;
    bool is_by_rows; /* each row of the matrix is followed by its shift */
} Order;

static int used_count(int n) {
    return n * (n + 1);
}

/* Its letters and digits, in lower case, without a subscript that numbers the maps, as in a_i. */
static void plain_name(Span name, char plain[NAME_CAPACITY]) {
    size_t length = 0;
    for (const char *c = name.start; c < name.end && length + 1 < NAME_CAPACITY; c++) {
        const char letter = lower_case(*c);
        const bool is_subscript = length == 1 && strchr("_{(", c[-1]) && strchr("ijkmn", letter);
        if (!is_subscript && (is_digit(letter) || (letter >= 'a' && letter <= 'z'))) {
            plain[length++] = letter;
        }
    }
    plain[length] = '\0';
}

static const char *const MATRIX_LETTERS = "am";
static const char *const SHIFT_LETTERS = "btdev";

/* As the letters of the alphabet do, or else a11, m12, b1 and tx. */
static int place_of(const char *name, int n, bool is_alphabet) {
    const size_t length = strlen(name);
    if (is_alphabet) {
        return length == 1 && *name >= 'a' && *name - 'a' < used_count(n) ? *name - 'a' : -1;
    }
    const int first = length < 2 ? -1 : name[1] - (is_digit(name[1]) ? '1' : 'x');
    if (first < 0 || first >= n) {
        return -1;
    }
    if (length == 3 && strchr(MATRIX_LETTERS, *name) && name[2] >= '1' && name[2] - '1' <= n) {
        const int second = name[2] - '1';
        return second < n ? first * n + second : n * n + first;
    }
    return length == 2 && strchr(SHIFT_LETTERS, *name) ? n * n + first : -1;
}

static bool find_names(const Cells *names, int n, bool is_alphabet, Order *order) {
    *order = (Order){.n = n};
    int uses[MOST_USED] = {0};
    for (size_t column = 0; column < names->count && column < MAX_COLUMNS; column++) {
        char name[NAME_CAPACITY] = "";
        plain_name(names->cells[column], name);
        const int place = place_of(name, n, is_alphabet);
        if (place >= 0) {
            order->columns[place] = column;
            uses[place]++;
        }
    }
    for (int place = 0; place < used_count(n); place++) {
        if (uses[place] != 1) {
            return false;
        }
    }
    return true;
}

static bool find_named_order(const Cells *names, Order *order, bool *is_alphabet) {
    for (int n = MAX_AMBIENT; n >= 2; n--) {
        *is_alphabet = find_names(names, n, true, order);
        if (*is_alphabet || find_names(names, n, false, order)) {
            return true;
        }
    }
    return false;
}

bool names_map_columns(const Cells *names) {
    Order order;
    bool is_alphabet = false;
    return find_named_order(names, &order, &is_alphabet);
}

static TypedMap map_of(const MapRow *row, const Order *order) {
    const int n = order->n;
    TypedMap map = {.line = row->line.number};
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            map.linear[i * n + j] = row->numbers[order->columns[i * (n + order->is_by_rows) + j]];
        }
        map.shift[i] =
            row->numbers[order->columns[order->is_by_rows ? i * (n + 1) + n : n * n + i]];
    }
    return map;
}

static size_t count_similarities(const MapTable *table, const Order *order) {
    size_t count = 0;
    for (size_t r = 0; r < table->count; r++) {
        const TypedMap map = map_of(&table->rows[r], order);
        count += is_contracting_similarity(order->n, &map);
    }
    return count;
}

static bool give_same_maps(const MapTable *table, const Order *a, const Order *b) {
    bool same = true;
    for (size_t r = 0; r < table->count; r++) {
        const TypedMap maps[2] = {map_of(&table->rows[r], a), map_of(&table->rows[r], b)};
        for (int i = 0; i < a->n * a->n; i++) {
            same = same && maps[0].linear[i].value == maps[1].linear[i].value &&
                   maps[0].shift[i % a->n].value == maps[1].shift[i % a->n].value;
        }
    }
    return same;
}

static Status check_numbers(Context *context, const MapTable *table, const Order *order) {
    for (size_t i = 0; i < table->count * (size_t)used_count(order->n); i++) {
        const MapRow *row = &table->rows[i / (size_t)used_count(order->n)];
        const size_t column = order->columns[i % (size_t)used_count(order->n)];
        if (column >= table->width || isnan(row->numbers[column].value)) {
            return FAIL_AT(
                context, table->file, row->line.number,
                "column %zu of '%.*s' is not a finite number; write it like -0.25 or 1/3",
                column + 1, shown_length(row->line.text), row->line.text.start);
        }
    }
    return HBEM_OK;
}

static bool counts_rows(const MapTable *table, size_t column) {
    const double first = table->rows[0].numbers[column].value;
    for (size_t r = 0; r < table->count; r++) {
        if (table->rows[r].numbers[column].value != first + (double)r) {
            return false;
        }
    }
    return first == 0 || first == 1;
}

static bool holds_probabilities(const MapTable *table, size_t column) {
    double sum = 0;
    for (size_t r = 0; r < table->count; r++) {
        const double value = table->rows[r].numbers[column].value;
        sum += value >= 0 ? value : NAN;
    }
    return fabs(sum - 1) < probability_slack;
}

/* Columns of text are labels. One number in a column makes the rest of it damaged numbers. */
static size_t list_numeric_columns(const MapTable *table, size_t *columns) {
    size_t count = 0;
    for (size_t column = 0; column < table->width; column++) {
        bool has_number = false;
        for (size_t r = 0; r < table->count; r++) {
            has_number = has_number || !isnan(table->rows[r].numbers[column].value);
        }
        columns[count] = column;
        count += has_number;
    }
    return count;
}

static void add_both_orders(Order order, Order *orders, size_t *count) {
    orders[(*count)++] = order;
    order.is_by_rows = true;
    orders[(*count)++] = order;
}

/* A map's numbers stand together, after an index or a probability, and before a probability. */
static Status list_orders(Context *context, const MapTable *table, Order *orders, size_t *count) {
    size_t columns[MAX_COLUMNS] = {0};
    const size_t numeric = list_numeric_columns(table, columns);
    const int n = numeric < MOST_USED ? 2 : MAX_AMBIENT;
    const size_t used = (size_t)used_count(n);
    const bool has_index = numeric > used && counts_rows(table, columns[0]);
    const size_t spare = numeric - used - has_index;
    if (numeric < used || spare > 1) {
        return FAIL_AT(context, table->file, table->rows[0].line.number,
                       "the row has %zu numbers, but a map has 6, or 12 in space, and perhaps a "
                       "probability; tell other columns apart by a header such as a,b,c,d,e,f,p",
                       numeric);
    }
    for (size_t skipped = 0; skipped <= spare; skipped++) {
        Order order = {.n = n};
        memcpy(order.columns, columns + has_index + skipped, used * sizeof *columns);
        if (skipped == 0 || holds_probabilities(table, columns[has_index])) {
            add_both_orders(order, orders, count);
        }
    }
    return HBEM_OK;
}

static const char *formula_of(const Order *order) {
    if (order->n == MAX_AMBIENT) {
        return order->is_by_rows ? "each row of the matrix with its shift"
                                 : "the matrix by rows, then the shift";
    }
    return order->is_by_rows ? "a b c d e f in x' = a x + b y + c, y' = d x + e y + f"
                             : "a b c d e f in x' = a x + b y + e, y' = c x + d y + f";
}

static const char *naming_example(int n) {
    return n == 2 ? "a11,a12,a21,a22,b1,b2" : "a11,a12,...,a33,b1,b2,b3";
}

/* The order that makes most rows similarities. If none makes all, the rest are refused later. */
static Status choose_order(Context *context, const MapTable *table, size_t count,
                           const Order *orders, bool is_named, const Order **chosen) {
    size_t most = 0;
    const Order *rival = NULL;
    *chosen = orders;
    for (const Order *order = orders; order < orders + count; order++) {
        const size_t similar = count_similarities(table, order);
        if (similar > most) {
            most = similar;
            *chosen = order;
        } else if (similar == table->count && !give_same_maps(table, order, *chosen)) {
            rival = order;
        }
    }
    const size_t line = table->rows[0].line.number;
    if (rival && !is_named) {
        return FAIL_AT(context, table->file, line,
                       "the order of the columns is ambiguous: they give similarities as %s from "
                       "column %zu, and as %s from column %zu; name them in a header such as %s",
                       formula_of(*chosen), (*chosen)->columns[0] + 1, formula_of(rival),
                       rival->columns[0] + 1, naming_example(rival->n));
    }
    if (rival || !is_named || *chosen != orders) {
        add_note(context,
                 "%s, line %zu: the order of the columns is %s, and is taken as %s, from column "
                 "%zu; a header such as %s names another",
                 table->file, line, rival ? "ambiguous" : "not stated", formula_of(*chosen),
                 (*chosen)->columns[0] + 1, naming_example((*chosen)->n));
    }
    return HBEM_OK;
}

static Status check_unknown_names(Context *context, const MapTable *table) {
    for (size_t i = 0; table->header.number > 0 && i < table->names.count; i++) {
        if (is_polar_name(table->names.cells[i])) {
            return FAIL_AT(context, table->file, table->header.number,
                           "the columns '%.*s' hold scales and angles, not a matrix; give a b c d "
                           "e f, or write 'ratio' and 'rotation_deg' in a screen file",
                           shown_length(table->header.text), table->header.text.start);
        }
    }
    return HBEM_OK;
}

Status take_map_columns(Context *context, const MapTable *table, TypedSystem *typed) {
    Order orders[MOST_ORDERS];
    size_t count = 0;
    Order named;
    bool is_alphabet = false;
    const bool is_named =
        table->header.number > 0 && find_named_order(&table->names, &named, &is_alphabet);
    if (is_named) {
        for (int i = 0; i < used_count(named.n) && table->width > table->names.count; i++) {
            named.columns[i] += table->width - table->names.count;
        }
        add_both_orders(named, orders, &count);
        count = is_alphabet ? count : 1;
    } else {
        TRY(check_unknown_names(context, table));
        TRY(list_orders(context, table, orders, &count));
    }
    for (size_t i = 0; i < count; i++) {
        TRY(check_numbers(context, table, &orders[i]));
    }
    const Order *chosen = NULL;
    TRY(choose_order(context, table, count, orders, is_named, &chosen));
    typed->n = chosen->n;
    for (typed->count = 0; typed->count < table->count; typed->count++) {
        typed->maps[typed->count] = map_of(&table->rows[typed->count], chosen);
    }
    return HBEM_OK;
}
