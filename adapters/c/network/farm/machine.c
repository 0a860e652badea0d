/* 9.2.4.1 to 9.2.4.3 */
#include "machine.h"

#include <stdlib.h>

#include "calendar.h"
#include "flash.h"

enum { NO_FIX = 1 << 0, SOUTH = 1 << 1, WEST = 1 << 2, TURNING = 1 << 3, WORKING = 1 << 6 };
enum { ROTARY_TILLAGE = 0x07, SUBSOILING = 0x09, PLOUGHING = 0x0A, MAIZE_SOWING = 0x35, WHEAT_SOWING = 0x45 };
enum { SATELLITES = 14, HDOP_TENTHS = 8, VDOP_TENTHS = 12 };
enum { WIDTH_CM = 250, DEPTH_MM = 280, ROW_SPACING_CM = 60, PLANT_SPACING_CM = 25 };
/* The area, the seeds and their faults of table 34 have no sensors here. */
enum { MAIZE_COUNTERS = 6, INVALID_WORD = 0xFFFF };

static const uint8_t IMPLEMENT_ID[15] = {[12] = 0x12, 0x34, 0x56};

struct machine machine = {
    .longitude = 116397128,
    .latitude = 39916527,
    .speed = 72,
    .heading = 900,
    .altitude = 435,
    .voltage = 126,
    .has_fix = true,
};

struct totals {
    uint32_t day;
    uint32_t seconds;
    uint32_t centimetres;
};

/* The day's totals outlast a power cycle. */
static struct totals add_work(uint32_t seconds)
{
    uint32_t today = calendar_now() / DAY;
    struct totals totals;
    if (!flash_load("totals", &totals, sizeof totals) || totals.day != today) {
        totals = (struct totals){.day = today};
    }
    totals.seconds += seconds;
    totals.centimetres += seconds * (uint32_t)machine.speed * 100 / 36;
    flash_save("totals", &totals, sizeof totals);
    return totals;
}

/* Tables 14 to 36 differ only in what stands between the width and the totals. */
static void put_job(struct buffer *data, struct totals totals)
{
    put_number(data, machine.job, 1);
    put_number(data, WIDTH_CM, 2);
    switch (machine.job) {
    case ROTARY_TILLAGE:
    case SUBSOILING:
    case PLOUGHING:
        put_number(data, DEPTH_MM, 2);
        break;
    case MAIZE_SOWING:
        put_number(data, ROW_SPACING_CM, 2);
        put_number(data, PLANT_SPACING_CM, 2);
        for (int counter = 0; counter < MAIZE_COUNTERS; counter++) {
            put_number(data, INVALID_WORD, 2);
        }
        break;
    case WHEAT_SOWING:
        put_number(data, INVALID_WORD, 2);
        put_number(data, ROW_SPACING_CM, 2);
        /* No row is blocked. */
        put_number(data, 0, 4);
        break;
    }
    put_number(data, totals.seconds / MINUTE, 2);
    put_number(data, totals.centimetres / 100, 4);
}

static uint8_t status(void)
{
    unsigned bits = machine.has_fix ? 0 : NO_FIX;
    bits |= machine.latitude < 0 ? SOUTH : 0;
    bits |= machine.longitude < 0 ? WEST : 0;
    bits |= machine.is_turning ? TURNING : 0;
    bits |= machine.job ? WORKING : 0;
    return (uint8_t)bits;
}

void machine_put_time(struct buffer *data, uint32_t time)
{
    uint8_t date[DATE_LENGTH];
    calendar_to_date(time, date);
    put_bytes(data, date, sizeof date);
}

void machine_put_position(struct buffer *data, int32_t longitude, int32_t latitude)
{
    put_number(data, (uint32_t)labs(longitude), 4);
    put_number(data, (uint32_t)labs(latitude), 4);
}

void machine_put_report(struct buffer *data, uint32_t seconds)
{
    machine_put_time(data, calendar_now());
    put_number(data, status(), 1);
    machine_put_position(data, machine.longitude, machine.latitude);
    put_number(data, (uint32_t)machine.speed, 2);
    put_number(data, (uint32_t)machine.heading, 2);
    put_number(data, (uint32_t)machine.altitude, 4);
    put_number(data, machine.has_fix ? SATELLITES : 0, 1);
    put_number(data, HDOP_TENTHS, 2);
    put_number(data, VDOP_TENTHS, 2);
    put_number(data, (uint32_t)machine.voltage, 2);
    put_bytes(data, IMPLEMENT_ID, sizeof IMPLEMENT_ID);
    if (machine.job) {
        put_job(data, add_work(seconds));
    }
}
