/* Modes M2 and M3 */
#include "reports.h"

#include <string.h>

#include "body.h"
#include "link.h"
#include "sensors.h"
#include "settings.h"
#include "transfer.h"
#include "wirecheck.h"

#define TIMED_PERIOD_US UINT32_C(3600000000)

/* 6.3.3.3 a */
enum { MOST_REPEATS = 2, MOST_WAITING = 8 };

static struct waiting {
    enum function function;
    bool has_packets;
} waiting[MOST_WAITING];
static size_t waiting_count;

static struct transfer report;
static unsigned repeats;
static struct wirecheck_timer reply_timer;
static struct wirecheck_timer timed_timer;

static void on_timeout(void);

static void await_reply(void)
{
    wirecheck_timer_start(&reply_timer, TIMEOUT_MS * 1000, on_timeout);
}

static void compose(enum function function)
{
    body_begin(&report.body);
    if (function == PICTURE) {
        sensors_put_picture(&report.body);
    } else if (function == READ_PARAMETERS) {
        body_put_address(&report.body);
        parameter_put(&report.body, &settings.parameters, MODEM);
    } else {
        sensors_put_readings(&report.body);
    }
}

static void send_next(void)
{
    if (report.is_open || waiting_count == 0) {
        return;
    }
    struct waiting next = waiting[0];
    memmove(waiting, waiting + 1, --waiting_count * sizeof *waiting);
    compose(next.function);
    transfer_open(&report, next.function, next.has_packets);
    repeats = 0;
    await_reply();
}

static void on_timeout(void)
{
    if (repeats++ < MOST_REPEATS) {
        transfer_repeat(&report);
        await_reply();
        return;
    }
    report.is_open = false;
    link_give_up();
    send_next();
}

void reports_add(enum function function, bool has_packets)
{
    if (waiting_count < MOST_WAITING) {
        waiting[waiting_count++] = (struct waiting){.function = function, .has_packets = has_packets};
    }
    send_next();
}

void reports_take_reply(const struct frame *reply)
{
    enum progress progress = transfer_take(&report, reply);
    if (progress == CONTINUED) {
        repeats = 0;
        await_reply();
    } else if (progress == CONFIRMED) {
        wirecheck_timer_stop(&reply_timer);
        send_next();
    }
}

static void on_timed(void)
{
    reports_add(TIMED_REPORT, false);
    reports_start();
}

void reports_start(void)
{
    wirecheck_timer_start(&timed_timer, TIMED_PERIOD_US, on_timed);
}
