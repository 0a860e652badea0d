/* A link is found by its transport, by who dials, and by its port. The host that the program names does not count. */
#include "links.h"

#include <stdlib.h>
#include <string.h>

#define MOST_LINKS 16
#define LONGEST_NAME 128
#define MOST_CONNECTIONS 256
#define FIRST_DEFAULT_PORT 10000

struct link {
    char name[LONGEST_NAME];
    int type;
    bool is_dialled_by_program;
    uint16_t port;
    /* The port that the program has dialled for it, or 0. */
    uint16_t dialled_port;
};

struct connection {
    /* 0 while the struct is free. */
    uint64_t number;
    struct socket *socket;
    union address peer;
};

static struct link links[MOST_LINKS];
static size_t link_count;
static struct connection connections[MOST_CONNECTIONS];
static size_t connections_ever_used;

void links_add(char *description)
{
    const char *name = strsep(&description, " ");
    if (link_count == MOST_LINKS || strlen(name) >= LONGEST_NAME) {
        protocol_abort("the library serves %d links, with names of less than %d characters", MOST_LINKS, LONGEST_NAME);
    }
    struct link *link = &links[link_count++];
    strcpy(link->name, name);
    for (const char *word; (word = strsep(&description, " "));) {
        if (strcmp(word, "transport=tcp") == 0) {
            link->type = SOCK_STREAM;
        } else if (strcmp(word, "transport=udp") == 0) {
            link->type = SOCK_DGRAM;
        } else if (strcmp(word, "dials=program") == 0) {
            link->is_dialled_by_program = true;
        } else if (strncmp(word, "port=", 5) == 0) {
            link->port = atoi(word + 5);
        }
    }
    if (!link->type) {
        protocol_abort("the link `%s` is serial, and the library serves only transport=tcp and udp", name);
    }
}

bool links_are_known(void)
{
    return link_count > 0;
}

static const char *transport_name(int type)
{
    return type == SOCK_STREAM ? "TCP" : "UDP";
}

/* Whether the rig's URL has no port, so that wirecheck has chosen one. */
static bool has_default_port(const struct link *link)
{
    return link->port >= FIRST_DEFAULT_PORT && link->port < FIRST_DEFAULT_PORT + MOST_LINKS;
}

/* The link with that port. A link that is the only one of its kind, and has a default port, takes any port. */
static struct link *link_for_port(int type, bool is_dialled_by_program, uint16_t port)
{
    struct link *last = NULL;
    size_t count = 0;
    for (struct link *link = links; link < links + link_count; link++) {
        if (link->type != type || link->is_dialled_by_program != is_dialled_by_program) {
            continue;
        }
        if (link->port == port) {
            return link;
        }
        last = link;
        count++;
    }
    return count == 1 && has_default_port(last) && last->dialled_port != last->port ? last : NULL;
}

/* Whether the program has yet to reach any link, and the rig leaves open which one it means. */
static bool is_rig_unclear(int type)
{
    size_t count = 0;
    for (const struct link *link = links; link < links + link_count; link++) {
        if (link->type != type || !link->is_dialled_by_program) {
            continue;
        }
        if (link->dialled_port || !has_default_port(link)) {
            return false;
        }
        count++;
    }
    return count > 1;
}

static struct connection *find_connection(uint64_t number)
{
    for (size_t i = 0; i < connections_ever_used; i++) {
        if (connections[i].number == number) {
            return &connections[i];
        }
    }
    return NULL;
}

static void add_connection(struct connection added)
{
    struct connection *connection = find_connection(0);
    if (!connection && connections_ever_used == MOST_CONNECTIONS) {
        protocol_abort("more than %d connections are open", MOST_CONNECTIONS);
    }
    *(connection ? connection : &connections[connections_ever_used++]) = added;
}

static _Noreturn void refuse_two_ports(const struct link *link, const char *verb, int one, int other)
{
    protocol_abort("the program %s the %s ports %d and %d; say with port= in its URL which is the link `%s`", verb,
                   transport_name(link->type), one, other, link->name);
}

static bool serves(const struct socket *socket, const struct link *link)
{
    bool takes_callers = link->type == SOCK_STREAM ? socket->state == SOCKET_LISTENING : socket->has_chosen_port;
    if (socket->type != link->type || !takes_callers) {
        return false;
    }
    return link_for_port(link->type, link->is_dialled_by_program, address_port(&socket->local)) == link;
}

static struct socket *socket_serving(const struct link *link)
{
    struct socket *found = NULL;
    struct socket *other = NULL;
    for (struct socket *socket = NULL; (socket = sockets_next(socket));) {
        if (!serves(socket, link)) {
            continue;
        }
        if (address_port(&socket->local) == link->port) {
            return socket;
        }
        if (!found) {
            found = socket;
        } else if (address_port(&found->local) != address_port(&socket->local)) {
            other = socket;
        }
    }
    if (other) {
        refuse_two_ports(link, "listens on", address_port(&found->local), address_port(&other->local));
    }
    return found;
}

void links_opened(uint64_t number, const char *name)
{
    struct socket *socket = NULL;
    for (struct link *link = links; link < links + link_count; link++) {
        if (strcmp(link->name, name) == 0) {
            socket = socket_serving(link);
        }
    }
    if (!socket) {
        protocol_note("a connection on the link `%s` was refused, since the program did not listen for it", name);
        protocol_close(number);
        return;
    }
    union address peer = address_loopback(socket->family, FIRST_PEER_PORT + number / 2 % PORTS_PER_SIDE);
    if (socket->type == SOCK_STREAM) {
        socket = socket_add_incoming(socket, &peer);
    } else if (socket->state == SOCKET_CONNECTED && !links_connection(socket, &socket->peer)) {
        /* It takes datagrams from one address only, and so wirecheck has that address. */
        peer = socket->peer;
    }
    add_connection((struct connection){number, socket, peer});
}

void links_receive(uint64_t number, const uint8_t *bytes, size_t count)
{
    struct connection *connection = find_connection(number);
    if (!connection) {
        return;
    }
    struct socket *socket = connection->socket;
    bool is_from_stranger = socket->state == SOCKET_CONNECTED && !address_equals(&socket->peer, &connection->peer);
    if (is_from_stranger || (socket->type == SOCK_STREAM && count == 0)) {
        return;
    }
    queue_push(&socket->received, bytes, count, &connection->peer);
    socket->file.arrivals++;
}

void links_refused(uint64_t number)
{
    const struct connection *connection = find_connection(number);
    if (connection) {
        socket_refuse(connection->socket);
    }
}

void links_closed(uint64_t number)
{
    struct connection *connection = find_connection(number);
    if (!connection) {
        return;
    }
    struct socket *socket = connection->socket;
    if (socket->type == SOCK_STREAM) {
        socket->is_peer_closed = true;
        socket->file.arrivals++;
    }
    *connection = (struct connection){0};
}

uint64_t links_connection(const struct socket *socket, const union address *peer)
{
    for (size_t i = 0; i < connections_ever_used; i++) {
        if (connections[i].socket == socket && address_equals(&connections[i].peer, peer)) {
            return connections[i].number;
        }
    }
    return 0;
}

/* Whether the program means a socket of its own, as one does that wakes its loop over loopback. */
static bool dials_itself(const struct socket *caller, const union address *peer, const struct link *link)
{
    for (struct socket *socket = NULL; (socket = sockets_next(socket));) {
        bool takes_callers = socket->type == SOCK_DGRAM || socket->state == SOCKET_LISTENING;
        bool has_port = socket->type == caller->type && address_port(&socket->local) == address_port(peer);
        /* A gateway may listen on the port that it dials elsewhere. */
        bool may_be_link = link && (link->port == address_port(peer) || socket->has_chosen_port);
        if (takes_callers && has_port && address_is_loopback(peer) && !may_be_link) {
            return true;
        }
    }
    return false;
}

uint64_t links_dial(struct socket *socket, const union address *peer)
{
    uint16_t port = address_port(peer);
    struct link *link = link_for_port(socket->type, true, port);
    if (dials_itself(socket, peer, link)) {
        protocol_abort("the program connects to its own %s port %d, which the library does not serve",
                       transport_name(socket->type), port);
    }
    if (!link && is_rig_unclear(socket->type)) {
        protocol_abort("the program dials the %s port %d; say with port= in its URL which link that is",
                       transport_name(socket->type), port);
    }
    if (!link) {
        protocol_note("the program dialled the %s port %d, for which the rig has no link", transport_name(socket->type),
                      port);
        return 0;
    }
    if (link->dialled_port && link->dialled_port != port) {
        refuse_two_ports(link, "dials", link->dialled_port, port);
    }
    link->dialled_port = port;
    uint64_t number = protocol_open(link->name);
    add_connection((struct connection){number, socket, *peer});
    return number;
}

void links_hang_up(const struct socket *socket)
{
    for (size_t i = 0; i < connections_ever_used; i++) {
        if (connections[i].socket == socket) {
            protocol_close(connections[i].number);
            connections[i] = (struct connection){0};
        }
    }
}
