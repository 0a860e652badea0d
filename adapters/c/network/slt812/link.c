#include "link.h"

#include "body.h"
#include "wirecheck.h"

/* Table 20 */
enum { HOLD_US = 600 * 1000000 };

static void (*deliver)(const struct frame *frame);
static int centre;
static struct buffer received;
static bool is_held;
static struct wirecheck_timer hold_timer;
static struct wirecheck_timer keep_alive_timer;

static void hang_up(void)
{
    wirecheck_close(centre);
    centre = 0;
    received.length = 0;
    is_held = false;
    wirecheck_timer_stop(&hold_timer);
    wirecheck_timer_stop(&keep_alive_timer);
}

static void send_keep_alive(void)
{
    struct frame frame = {.function = KEEP_ALIVE, .end = ETX};
    body_begin_keep_alive(&frame.body);
    link_send(&frame);
}

static void hold(void)
{
    is_held = true;
    wirecheck_timer_start(&hold_timer, HOLD_US, hang_up);
    wirecheck_timer_start(&keep_alive_timer, KEEP_ALIVE_MS * 1000, send_keep_alive);
}

void link_start(void (*on_frame)(const struct frame *frame))
{
    deliver = on_frame;
}

void link_send(const struct frame *frame)
{
    struct buffer bytes = {0};
    frame_put(&bytes, frame);
    if (!centre) {
        centre = wirecheck_connect("main");
    }
    wirecheck_send(centre, bytes.bytes, bytes.length);
    if (is_held) {
        wirecheck_timer_start(&keep_alive_timer, KEEP_ALIVE_MS * 1000, send_keep_alive);
    }
}

void link_end_exchange(enum end end)
{
    if (end == ESC) {
        hold();
    } else {
        hang_up();
    }
}

/* 6.3.3.3 c */
void link_give_up(void)
{
    if (!is_held) {
        hang_up();
    }
}

void link_data(int connection, const uint8_t *bytes, size_t count)
{
    static struct frame frame;
    for (size_t index = 0; index < count && connection == centre; index++) {
        put_bytes(&received, &bytes[index], 1);
        while (frame_take(&received, &frame)) {
            if (is_held && frame.end == ENQ) {
                hold();
            }
            deliver(&frame);
        }
    }
}

void link_closed(int connection)
{
    (void)connection;
    hang_up();
}
