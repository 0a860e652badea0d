/* The parts of a message's body (7.3.2.3, 7.3.3). */
#ifndef BODY_H
#define BODY_H

#include <stdbool.h>

#include "bytes.h"

/* Annex E */
enum guide {
    TIME_STEP = 0x04,
    RAINFALL = 0x20,
    VOLTAGE = 0x38,
    LEVEL = 0x39,
    OBSERVATION_TIME = 0xF0,
    ADDRESS = 0xF1,
    JPEG = 0xF3
};

/* Empties the body, and begins it with the time and the last message's serial number, or with the next. */
void body_begin_keep_alive(struct buffer *body);
void body_begin(struct buffer *body);

void body_put_address(struct buffer *body);

/* The address, the class and the observation time, with which monitoring data begin. */
void body_put_origin(struct buffer *body, uint32_t time);

/* An element whose `value` counts units of its last decimal. */
void body_put_element(struct buffer *body, enum guide guide, int32_t value, unsigned decimals);

/* The digits of a number in `size` bytes, the first of which is FF if it is negative. */
void body_put_digits(struct buffer *body, int32_t value, size_t size);

/* A time in BCD, of which the first `size` bytes are given. False if there is no such time. */
bool body_read_time(const uint8_t *bytes, size_t size, uint32_t *time);

/* False if it is no BCD. */
bool body_read_bcd(uint8_t byte, uint8_t *value);

#endif
