#include "body.h"

#include <stdlib.h>

#include "calendar.h"
#include "settings.h"

enum { MINUS = 0xFF, TO_THE_MINUTE = 5 };

static void put_bcd(struct buffer *body, unsigned long value, size_t size)
{
    if (size > 1) {
        put_bcd(body, value / 100, size - 1);
    }
    put_number(body, (uint32_t)(value / 10 % 10 << 4 | value % 10), 1);
}

static void put_time(struct buffer *body, uint32_t time, size_t size)
{
    uint8_t date[DATE_LENGTH];
    calendar_to_date(time, date);
    for (size_t index = 0; index < size; index++) {
        put_bcd(body, date[index], 1);
    }
}

/* Table E.1, notes a and b: the guide is its own definition byte. */
static void put_fixed_guide(struct buffer *body, enum guide guide)
{
    put_number(body, guide, 1);
    put_number(body, guide, 1);
}

void body_begin_keep_alive(struct buffer *body)
{
    body->length = 0;
    put_number(body, settings.serial, 2);
    put_time(body, clock_now(), DATE_LENGTH);
}

/* 7.3.3.3.1: FFFFH is followed by 1. */
void body_begin(struct buffer *body)
{
    settings.serial = (uint16_t)(settings.serial % 0xFFFF + 1);
    settings_save();
    body_begin_keep_alive(body);
}

void body_put_address(struct buffer *body)
{
    put_fixed_guide(body, ADDRESS);
    put_bytes(body, parameter(STATION), STATION_LENGTH);
}

void body_put_origin(struct buffer *body, uint32_t time)
{
    body_put_address(body);
    put_bytes(body, parameter(CLASS), 1);
    put_fixed_guide(body, OBSERVATION_TIME);
    put_time(body, time, TO_THE_MINUTE);
}

void body_put_digits(struct buffer *body, int32_t value, size_t size)
{
    if (value < 0) {
        put_number(body, MINUS, 1);
        size--;
    }
    put_bcd(body, (unsigned long)labs(value), size);
}

/* 7.3.2.3.4: in as few bytes as it takes. */
void body_put_element(struct buffer *body, enum guide guide, int32_t value, unsigned decimals)
{
    size_t size = value < 0 ? 2 : 1;
    for (long rest = labs(value) / 100; rest > 0; rest /= 100) {
        size++;
    }
    put_number(body, guide, 1);
    put_number(body, (uint32_t)size << 3 | decimals, 1);
    body_put_digits(body, value, size);
}

bool body_read_bcd(uint8_t byte, uint8_t *value)
{
    *value = (uint8_t)(byte / 16 * 10 + byte % 16);
    return byte / 16 <= 9 && byte % 16 <= 9;
}

bool body_read_time(const uint8_t *bytes, size_t size, uint32_t *time)
{
    uint8_t date[DATE_LENGTH] = {0};
    for (size_t index = 0; index < size; index++) {
        if (!body_read_bcd(bytes[index], &date[index])) {
            return false;
        }
    }
    return calendar_from_date(date, time);
}
