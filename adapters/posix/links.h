/* The rig's links, and which socket has which of their connections. */
#ifndef LINKS_H
#define LINKS_H

#include "sockets.h"

/* What wirecheck says. */
void links_add(char *description);
void links_opened(uint64_t number, const char *link);
void links_receive(uint64_t number, const uint8_t *bytes, size_t count);
void links_refused(uint64_t number);
void links_closed(uint64_t number);

bool links_are_known(void);

/* The number of the socket's open connection to that peer, or 0. */
uint64_t links_connection(const struct socket *socket, const union address *peer);

/* Opens a connection, and gives its number. 0 means that the rig has no link for it. */
uint64_t links_dial(struct socket *socket, const union address *peer);

/* Closes all connections of the socket. */
void links_hang_up(const struct socket *socket);

#endif
