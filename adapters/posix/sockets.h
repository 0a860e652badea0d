/* The program's TCP and UDP sockets. */
#ifndef SOCKETS_H
#define SOCKETS_H

#include "descriptors.h"
#include "queue.h"

#define MOST_SOCKETS 256
#define MOST_OPTIONS 40
/* Ports from here on are given out by the library, and those from the second number on are wirecheck's side. */
#define FIRST_OWN_PORT 32768
#define FIRST_PEER_PORT 49152
#define PORTS_PER_SIDE 16384

enum socket_state {
    SOCKET_NEW,
    SOCKET_LISTENING,
    /* A `connect` that did not wait, and whose result a second one will give. */
    SOCKET_CONNECTING,
    SOCKET_CONNECTED,
};

struct option {
    int level;
    int name;
    socklen_t length;
    char value[16];
};

struct socket {
    struct file file;
    int family;
    /* SOCK_STREAM or SOCK_DGRAM. */
    int type;
    enum socket_state state;
    /* Its port is 0 until it is bound. */
    union address local;
    union address peer;
    bool has_chosen_port;
    /* For a connection that has not been accepted: its listener, and its place in the line. */
    struct socket *listener;
    uint64_t turn;
    struct queue received;
    bool is_peer_closed;
    bool is_read_shut;
    bool is_write_shut;
    /* It was refused, or has sent to a peer that had closed. */
    bool is_reset;
    /* What SO_ERROR gives. */
    int error;
    /* 0 is no time-out. */
    nanos receive_timeout;
    struct option options[MOST_OPTIONS];
    size_t option_count;
};

/* Null if the descriptor is not one of our sockets. */
struct socket *socket_at(int fd);

/* Goes through all sockets, from null to null. */
struct socket *sockets_next(struct socket *previous);

/* A connection has come in, and waits for `accept`. */
struct socket *socket_add_incoming(struct socket *listener, const union address *peer);

void socket_bind_if_unbound(struct socket *socket);
nanos socket_receive_deadline(const struct socket *socket);

/* Nothing listens where it has connected or sent. */
void socket_refuse(struct socket *socket);

/* Gives the pending error as a negative errno, or 0, and clears it. */
long socket_take_error(struct socket *socket);

/* In transfer.c. */
long socket_read(struct file *file, int fd, const struct iovec *parts, size_t count);
long socket_write(struct file *file, int fd, const struct iovec *parts, size_t count);
int socket_readable_bytes(struct file *file);

/* In options.c. Whether the program has switched the option on. */
bool socket_has_option(struct socket *socket, int level, int name);

#endif
