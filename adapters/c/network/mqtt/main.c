/* The example MQTT client: its subscription, the messages that it gets, and the actions by which the rig works it. */
#define WIRECHECK_IMPLEMENTATION
#include "wirecheck.h"

#include <stdio.h>

#include "arguments.h"
#include "connection.h"
#include "outbox.h"

static const char ACTIONS[] = "publish subscribe unsubscribe disconnect";
static const char FILTER[] = "meters/17/commands/#";

/* What an action has asked for, until there is a connection to do it on. */
static bool wants_to_unsubscribe;
static bool wants_to_leave;

/* 4.3.3: the messages at QoS 2 that wait for PUBREL, by their identifier. */
static bool is_unreleased[UINT16_MAX + 1];

/* 3.8, 3.10 */
static void send_filter(enum packet_type type)
{
    struct buffer body = {0};
    put_number(&body, outbox_free_id(), 2);
    packet_put_string(&body, FILTER);
    if (type == SUBSCRIBE) {
        put_number(&body, 2, 1);
    }
    connection_send(type, 0, &body);
}

static void do_what_is_wanted(void)
{
    if (wants_to_unsubscribe) {
        send_filter(UNSUBSCRIBE);
    }
    if (wants_to_leave) {
        connection_leave();
    }
    wants_to_unsubscribe = false;
    wants_to_leave = false;
}

static void on_accepted(void)
{
    send_filter(SUBSCRIBE);
    outbox_send_all();
    do_what_is_wanted();
}

static void take_message(const struct packet *message)
{
    if (message->qos < 2 || !is_unreleased[message->id]) {
        printf("a command has come at QoS %u\n", message->qos);
    }
    if (message->qos == 1) {
        connection_send_id(PUBACK, message->id);
    } else if (message->qos == 2) {
        is_unreleased[message->id] = true;
        connection_send_id(PUBREC, message->id);
    }
}

static void on_packet(const struct packet *packet)
{
    if (packet->type == PUBLISH) {
        take_message(packet);
    } else if (packet->type == PUBREL) {
        is_unreleased[packet->id] = false;
        connection_send_id(PUBCOMP, packet->id);
    } else if (packet->type == PUBACK || packet->type == PUBREC || packet->type == PUBCOMP) {
        outbox_take(packet);
    }
}

static void on_action(const char *name)
{
    if (strcmp(name, "publish") == 0) {
        int32_t count = wirecheck_argument("count") ? argument_number("count") : 1;
        while (count-- > 0) {
            outbox_publish((unsigned)argument_number("qos"));
        }
    } else if (strcmp(name, "subscribe") == 0 && connection_is_accepted()) {
        send_filter(SUBSCRIBE);
    } else if (strcmp(name, "unsubscribe") == 0) {
        wants_to_unsubscribe = true;
    } else if (strcmp(name, "disconnect") == 0) {
        wants_to_leave = true;
    }
    if (connection_is_accepted()) {
        do_what_is_wanted();
    } else {
        connection_open();
    }
}

int main(void)
{
    wirecheck_use_network(connection_opened, connection_data, connection_closed);
    wirecheck_start(&(struct wirecheck_hooks){.actions = ACTIONS, .action = on_action});
    connection_start(on_accepted, on_packet);
    for (;;) {
        wirecheck_idle();
    }
}
