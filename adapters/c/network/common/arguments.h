/* The arguments of the action that is being done. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include <stdlib.h>
#include <string.h>

#include "wirecheck.h"

/* A number times `scale`, rounded. One that is missing is 0. */
static inline int32_t argument_scaled(const char *key, double scale)
{
    const char *text = wirecheck_argument(key);
    double value = text ? strtod(text, NULL) * scale : 0;
    return (int32_t)(value < 0 ? value - 0.5 : value + 0.5);
}

static inline int32_t argument_number(const char *key)
{
    return argument_scaled(key, 1);
}

static inline bool argument_is(const char *key, const char *value)
{
    const char *text = wirecheck_argument(key);
    return text && strcmp(text, value) == 0;
}

#endif
