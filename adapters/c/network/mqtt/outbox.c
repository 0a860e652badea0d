#include "outbox.h"

#include <stdio.h>
#include <string.h>

#include "connection.h"

enum { ROOM = 32 };

/* The oldest is first. */
static struct message {
    enum { UNSENT, PUBLISHED, RELEASED } stage;
    unsigned qos;
    uint16_t id;
    unsigned reading;
} messages[ROOM];
static size_t count;

static struct message *find(uint16_t id)
{
    for (size_t index = 0; index < count; index++) {
        if (messages[index].id == id) {
            return &messages[index];
        }
    }
    return NULL;
}

static void forget(struct message *message)
{
    count--;
    memmove(message, message + 1, (count - (size_t)(message - messages)) * sizeof *message);
}

uint16_t outbox_free_id(void)
{
    static uint16_t last;
    do {
        last++;
    } while (last == 0 || find(last));
    return last;
}

static void publish(struct message *message)
{
    char payload[16];
    struct buffer body = {0};
    packet_put_string(&body, "meters/17/readings");
    if (message->qos > 0) {
        put_number(&body, message->id, 2);
    }
    put_bytes(&body, payload, (size_t)sprintf(payload, "%u", message->reading));
    connection_send(PUBLISH, message->qos << QOS_SHIFT | (message->stage == PUBLISHED ? DUP : 0), &body);
    message->stage = PUBLISHED;
}

/* Gives whether the message is still in the outbox. */
static bool send(struct message *message)
{
    if (message->stage == RELEASED) {
        connection_send_id(PUBREL, message->id);
        return true;
    }
    publish(message);
    if (message->qos == 0) {
        forget(message);
        return false;
    }
    return true;
}

void outbox_publish(unsigned qos)
{
    static unsigned readings;
    if (count == ROOM || qos > 2) {
        return;
    }
    messages[count] = (struct message){.stage = UNSENT, .qos = qos, .id = outbox_free_id(), .reading = ++readings};
    count++;
    if (connection_is_accepted()) {
        send(&messages[count - 1]);
    }
}

void outbox_send_all(void)
{
    for (size_t index = 0; index < count;) {
        if (send(&messages[index])) {
            index++;
        }
    }
}

void outbox_take(const struct packet *acknowledgement)
{
    struct message *message = find(acknowledgement->id);
    if (!message) {
        return;
    }
    if (acknowledgement->type == PUBREC && message->qos == 2) {
        message->stage = RELEASED;
        send(message);
    } else if (acknowledgement->type == PUBACK && message->qos == 1) {
        forget(message);
    } else if (acknowledgement->type == PUBCOMP && message->stage == RELEASED) {
        forget(message);
    }
}
