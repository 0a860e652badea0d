#include "calendar.h"

#include <string.h>

#include "wirecheck.h"

/* From 1970 to 2000 in UTC, less the eight hours by which Beijing is ahead. */
#define EPOCH (UINT32_C(946684800) - 8 * HOUR)

/* Up to 2099. */
static uint32_t seconds_in_month(unsigned months_since_2000)
{
    static const uint8_t days[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap_february = months_since_2000 % 48 == 1;
    return (uint32_t)(days[months_since_2000 % 12] + is_leap_february) * DAY;
}

uint32_t calendar_now(void)
{
    return (uint32_t)(wirecheck_time_of_day_us() / 1000000 - EPOCH);
}

void calendar_to_date(uint32_t time, uint8_t date[DATE_LENGTH])
{
    unsigned months = 0;
    while (time >= seconds_in_month(months)) {
        time -= seconds_in_month(months++);
    }
    date[DATE_YEAR] = (uint8_t)(months / 12);
    date[DATE_MONTH] = (uint8_t)(months % 12 + 1);
    date[DATE_DAY] = (uint8_t)(time / DAY + 1);
    date[DATE_HOUR] = (uint8_t)(time % DAY / HOUR);
    date[DATE_MINUTE] = (uint8_t)(time % HOUR / MINUTE);
    date[DATE_SECOND] = (uint8_t)(time % MINUTE);
}

bool calendar_from_date(const uint8_t date[DATE_LENGTH], uint32_t *time)
{
    *time = (date[DATE_DAY] - 1u) * DAY + date[DATE_HOUR] * HOUR + date[DATE_MINUTE] * MINUTE + date[DATE_SECOND];
    for (int month = 0; month < 12 * date[DATE_YEAR] + date[DATE_MONTH] - 1; month++) {
        *time += seconds_in_month((unsigned)month);
    }
    /* One that does not exist comes back as another. */
    uint8_t again[DATE_LENGTH];
    calendar_to_date(*time, again);
    return memcmp(date, again, DATE_LENGTH) == 0;
}
