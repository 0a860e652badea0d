/* 9.2.4 and 9.2.5 */
#include "reports.h"

#include <string.h>

#include "flash.h"
#include "machine.h"
#include "session.h"
#include "wirecheck.h"

enum { STRAIGHT_PERIOD_S = 5, TURNING_PERIOD_S = 1, CACHED_PERIOD_S = 1, TURN_S = 15, US_PER_S = 1000000 };
enum { CACHE_ROOM = 120, LONGEST_REPORT = 80 };

/* A ring. When it is full, the oldest report is lost. */
static struct {
    unsigned first;
    unsigned count;
    struct cached {
        uint8_t length;
        uint8_t bytes[LONGEST_REPORT];
    } reports[CACHE_ROOM];
} cache;

static struct wirecheck_timer report_timer;
static struct wirecheck_timer cache_timer;
static struct wirecheck_timer turn_timer;
static uint32_t period_s;

static void forget_oldest(void)
{
    cache.first = (cache.first + 1) % CACHE_ROOM;
    cache.count--;
}

static void keep(const struct buffer *data)
{
    if (cache.count == CACHE_ROOM) {
        forget_oldest();
    }
    struct cached *report = &cache.reports[(cache.first + cache.count++) % CACHE_ROOM];
    report->length = (uint8_t)data->length;
    memcpy(report->bytes, data->bytes, data->length);
    flash_save("reports", &cache, sizeof cache);
}

void reports_send_cached(void)
{
    if (cache.count == 0 || !session_is_online()) {
        return;
    }
    struct message message = {.type = CACHED_REPORT};
    put_bytes(&message.data, cache.reports[cache.first].bytes, cache.reports[cache.first].length);
    session_send(&message);
    forget_oldest();
    flash_save("reports", &cache, sizeof cache);
    wirecheck_timer_start(&cache_timer, CACHED_PERIOD_S * US_PER_S, reports_send_cached);
}

static void report(void);

static void plan_report(void)
{
    period_s = machine.is_turning ? TURNING_PERIOD_S : STRAIGHT_PERIOD_S;
    wirecheck_timer_start(&report_timer, period_s * US_PER_S, report);
}

static void report(void)
{
    struct message message = {.type = REPORT};
    machine_put_report(&message.data, period_s);
    if (session_is_online()) {
        session_send(&message);
    } else {
        keep(&message.data);
    }
    plan_report();
}

void reports_start(void)
{
    flash_load("reports", &cache, sizeof cache);
    plan_report();
}

void reports_stop(void)
{
    wirecheck_timer_stop(&report_timer);
}

static void end_turn(void)
{
    machine.is_turning = false;
}

void reports_turn(void)
{
    machine.is_turning = true;
    wirecheck_timer_start(&turn_timer, TURN_S * US_PER_S, end_turn);
    plan_report();
}
