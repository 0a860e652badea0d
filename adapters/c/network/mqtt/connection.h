/* The connection to the broker: logging in, keeping alive, and coming back. */
#ifndef CONNECTION_H
#define CONNECTION_H

#include "packet.h"

enum { KEEP_ALIVE_S = 60 };

/* The longest silence before a PINGREQ. */
#ifndef PING_MS
#define PING_MS (KEEP_ALIVE_S * 1000)
#endif

/* `on_accepted` follows CONNACK, and `on_packet` gets each later packet but PINGRESP. */
void connection_start(void (*on_accepted)(void), void (*on_packet)(const struct packet *packet));

/* Dials, unless there is a connection. */
void connection_open(void);

/* Sends DISCONNECT, and does not come back by itself. */
void connection_leave(void);

bool connection_is_accepted(void);
void connection_send(enum packet_type type, unsigned publish_flags, const struct buffer *body);

/* A packet that has only an identifier. */
void connection_send_id(enum packet_type type, uint16_t id);

/* For wirecheck_use_network. */
void connection_opened(int connection, const char *link);
void connection_data(int connection, const uint8_t *bytes, size_t count);
void connection_closed(int connection);

#endif
