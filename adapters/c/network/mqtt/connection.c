#include "connection.h"

#include "wirecheck.h"

enum { RETRY_MS = 2000, GIVE_UP_MS = 10000, PROTOCOL_LEVEL = 4, HAS_USER_NAME = 0x80, HAS_PASSWORD = 0x40 };

static const struct buffer EMPTY;

static void (*accepted)(void);
static void (*deliver)(const struct packet *packet);
static int broker;
static bool is_accepted;
static struct buffer received;
static struct wirecheck_timer retry_timer;
static struct wirecheck_timer ping_timer;
static struct wirecheck_timer answer_timer;

static void hang_up(void)
{
    wirecheck_close(broker);
    broker = 0;
    is_accepted = false;
    received.length = 0;
    wirecheck_timer_stop(&ping_timer);
    wirecheck_timer_stop(&answer_timer);
}

static void come_back_later(void)
{
    hang_up();
    wirecheck_timer_start(&retry_timer, RETRY_MS * 1000, connection_open);
}

/* 3.1.2.10, 3.2: the broker has a reasonable time for its answer. */
static void ask(enum packet_type type, const struct buffer *body)
{
    connection_send(type, 0, body);
    wirecheck_timer_start(&answer_timer, GIVE_UP_MS * 1000, come_back_later);
}

static void ping(void)
{
    ask(PINGREQ, &EMPTY);
}

void connection_send(enum packet_type type, unsigned publish_flags, const struct buffer *body)
{
    struct buffer bytes = {0};
    packet_put(&bytes, type, publish_flags, body);
    wirecheck_send(broker, bytes.bytes, bytes.length);
    wirecheck_timer_start(&ping_timer, PING_MS * 1000, ping);
}

void connection_send_id(enum packet_type type, uint16_t id)
{
    struct buffer body = {0};
    put_number(&body, id, 2);
    connection_send(type, 0, &body);
}

void connection_start(void (*on_accepted)(void), void (*on_packet)(const struct packet *packet))
{
    accepted = on_accepted;
    deliver = on_packet;
    connection_open();
}

void connection_open(void)
{
    wirecheck_timer_stop(&retry_timer);
    if (!broker) {
        broker = wirecheck_connect("main");
    }
}

/* 3.14.4 */
void connection_leave(void)
{
    connection_send(DISCONNECT, 0, &EMPTY);
    hang_up();
}

bool connection_is_accepted(void)
{
    return is_accepted;
}

/* 3.1. The session is kept. */
void connection_opened(int connection, const char *link)
{
    (void)connection;
    (void)link;
    struct buffer body = {0};
    packet_put_string(&body, "MQTT");
    put_number(&body, PROTOCOL_LEVEL, 1);
    put_number(&body, HAS_USER_NAME | HAS_PASSWORD, 1);
    put_number(&body, KEEP_ALIVE_S, 2);
    packet_put_string(&body, "meter17");
    packet_put_string(&body, "lab");
    packet_put_string(&body, "example-password");
    ask(CONNECT, &body);
}

static void take(const struct packet *packet)
{
    /* 3.2: CONNACK comes first, and once. */
    if ((packet->type == CONNACK) == is_accepted || (packet->type == CONNACK && packet->return_code != 0)) {
        come_back_later();
    } else if (packet->type == CONNACK) {
        wirecheck_timer_stop(&answer_timer);
        is_accepted = true;
        accepted();
    } else if (packet->type == PINGRESP) {
        wirecheck_timer_stop(&answer_timer);
    } else {
        deliver(packet);
    }
}

void connection_data(int connection, const uint8_t *bytes, size_t count)
{
    for (size_t index = 0; index < count && connection == broker; index++) {
        struct packet packet;
        put_bytes(&received, &bytes[index], 1);
        enum reading reading = packet_read(&received, &packet);
        if (reading == MALFORMED) {
            /* 4.8 */
            come_back_later();
        } else if (reading == SOUND) {
            received.length = 0;
            take(&packet);
        }
    }
}

void connection_closed(int connection)
{
    (void)connection;
    come_back_later();
}
