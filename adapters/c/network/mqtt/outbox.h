/* The client's own messages, until the broker has acknowledged them (4.3, 4.4). */
#ifndef OUTBOX_H
#define OUTBOX_H

#include "packet.h"

/* An identifier that no message in the outbox has. */
uint16_t outbox_free_id(void);

/* Publishes a reading now, or on the next connection. A full outbox loses it. */
void outbox_publish(unsigned qos);

/* On a new connection: sends all that is owed, in its order. */
void outbox_send_all(void);

/* PUBACK, PUBREC or PUBCOMP. */
void outbox_take(const struct packet *acknowledgement);

#endif
