#ifndef HBEM_TESTS_CLI_SUPPORT_JSON_NUMBER_H
#define HBEM_TESTS_CLI_SUPPORT_JSON_NUMBER_H

#include "cli/support/user.h"

/* Jansson alone would read a missing number as 0. */
static inline double number_in(const json_t *object, const char *key) {
    ck_assert_msg(json_is_number(json_object_get(object, key)), "%s is no number", key);
    return json_number_value(json_object_get(object, key));
}

#endif
