/* The packets of MQTT 3.1.1, whose clauses the files of this folder cite. */
#ifndef PACKET_H
#define PACKET_H

#include <stdbool.h>

#include "bytes.h"

/* 2.2.1 */
enum packet_type {
    CONNECT = 1,
    CONNACK,
    PUBLISH,
    PUBACK,
    PUBREC,
    PUBREL,
    PUBCOMP,
    SUBSCRIBE,
    SUBACK,
    UNSUBSCRIBE,
    UNSUBACK,
    PINGREQ,
    PINGRESP,
    DISCONNECT
};

/* 2.2.2: the flags of PUBLISH. */
enum { DUP = 0x08, QOS_SHIFT = 1 };

/* What a client needs to know of a server's packet. */
struct packet {
    enum packet_type type;
    unsigned qos;
    uint16_t id;
    uint8_t return_code;
};

enum reading { INCOMPLETE, MALFORMED, SOUND };

void packet_put_string(struct buffer *body, const char *text);

/* `publish_flags` are 0 for every other type. */
void packet_put(struct buffer *bytes, enum packet_type type, unsigned publish_flags, const struct buffer *body);

/* Reads what has been received so far of one packet. One that would not fit a buffer counts as malformed. */
enum reading packet_read(const struct buffer *received, struct packet *packet);

#endif
