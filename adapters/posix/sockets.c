/* The life of a socket, from `socket` to `close`. */
#include "sockets.h"

#include <fcntl.h>
#include <poll.h>

#include "links.h"
#include "trap.h"

#define TYPE_FLAGS (SOCK_NONBLOCK | SOCK_CLOEXEC)
#define READABLE (POLLIN | POLLRDNORM)
#define WRITABLE (POLLOUT | POLLWRNORM)

static struct socket sockets[MOST_SOCKETS];
static size_t sockets_ever_used;

struct socket *sockets_next(struct socket *previous)
{
    for (struct socket *socket = previous ? previous + 1 : sockets; socket < sockets + sockets_ever_used; socket++) {
        if (socket->file.kind) {
            return socket;
        }
    }
    return NULL;
}

static struct socket *first_incoming(const struct socket *listener)
{
    struct socket *first = NULL;
    for (struct socket *socket = NULL; (socket = sockets_next(socket));) {
        if (socket->listener == listener && (!first || socket->turn < first->turn)) {
            first = socket;
        }
    }
    return first;
}

static short socket_events(struct file *file)
{
    struct socket *socket = (struct socket *)file;
    if (socket->state == SOCKET_LISTENING) {
        return first_incoming(socket) ? READABLE : 0;
    }
    short events = WRITABLE;
    bool has_input_ended = socket->is_peer_closed || socket->is_read_shut;
    if (socket->received.segment_count > 0) {
        events |= READABLE;
    }
    if (has_input_ended) {
        events |= READABLE | POLLRDHUP;
    }
    if (socket->error) {
        events |= POLLERR;
    }
    if (socket->is_reset || (has_input_ended && socket->is_write_shut)) {
        events |= POLLHUP;
    }
    if (socket->type == SOCK_STREAM && socket->state == SOCKET_NEW) {
        events |= POLLHUP;
    }
    return events;
}

static void socket_release(struct file *file);

static void drop_incoming(const struct socket *listener)
{
    for (struct socket *incoming; (incoming = first_incoming(listener));) {
        socket_release(&incoming->file);
        incoming->file.kind = NULL;
    }
}

static void socket_release(struct file *file)
{
    struct socket *socket = (struct socket *)file;
    drop_incoming(socket);
    links_hang_up(socket);
    queue_free(&socket->received);
}

static const struct file_kind socket_kind = {
    .events = socket_events,
    .read = socket_read,
    .write = socket_write,
    .readable_bytes = socket_readable_bytes,
    .release = socket_release,
};

struct socket *socket_at(int fd)
{
    struct file *file = file_at(fd);
    return file && file->kind == &socket_kind ? (struct socket *)file : NULL;
}

static struct socket *free_socket(void)
{
    for (size_t i = 0; i < MOST_SOCKETS; i++) {
        if (!sockets[i].file.kind) {
            sockets_ever_used += i == sockets_ever_used;
            return &sockets[i];
        }
    }
    protocol_abort("the program has more than %d sockets, with the connections that it has not accepted", MOST_SOCKETS);
}

static void use_loopback_if_wildcard(union address *address)
{
    if (address_is_wildcard(address)) {
        *address = address_loopback(address->any.sa_family, address_port(address));
    }
}

struct socket *socket_add_incoming(struct socket *listener, const union address *peer)
{
    static uint64_t turns;
    struct socket *socket = free_socket();
    *socket = *listener;
    socket->file = (struct file){.kind = &socket_kind};
    socket->state = SOCKET_CONNECTED;
    socket->peer = *peer;
    socket->listener = listener;
    socket->turn = turns++;
    use_loopback_if_wildcard(&socket->local);
    listener->file.arrivals++;
    return socket;
}

static bool is_taken(struct socket *socket, const union address *address)
{
    for (struct socket *other = NULL; (other = sockets_next(other));) {
        if (other->type != socket->type || other->family != socket->family) {
            continue;
        }
        if (address_port(&other->local) != address_port(address)) {
            continue;
        }
        bool is_any = address_is_wildcard(address) || address_is_wildcard(&other->local);
        bool is_shared = socket_has_option(socket, SOL_SOCKET, SO_REUSEPORT) ||
                         (socket_has_option(socket, SOL_SOCKET, SO_REUSEADDR) && other->state != SOCKET_LISTENING);
        if ((is_any || address_equals(address, &other->local)) && !is_shared) {
            return true;
        }
    }
    return false;
}

void socket_bind_if_unbound(struct socket *socket)
{
    static unsigned ports_given;
    union address address = socket->local;
    while (address_port(&socket->local) == 0) {
        address_set_port(&address, FIRST_OWN_PORT + ports_given++ % PORTS_PER_SIDE);
        if (!is_taken(socket, &address)) {
            socket->local = address;
        }
    }
}

nanos socket_receive_deadline(const struct socket *socket)
{
    return socket->receive_timeout ? deadline_after(socket->receive_timeout) : NEVER;
}

void socket_refuse(struct socket *socket)
{
    /* A UDP socket learns of it only if it is connected. */
    if (socket->state == SOCKET_NEW) {
        return;
    }
    if (socket->type == SOCK_STREAM) {
        socket->is_peer_closed = true;
        socket->is_reset = true;
    }
    socket->error = ECONNREFUSED;
    socket->file.arrivals++;
}

long socket_take_error(struct socket *socket)
{
    int error = socket->error;
    socket->error = 0;
    return -error;
}

static long serve_socket(const struct call *call)
{
    int family = call->arg[0];
    int type = call->arg[1] & ~TYPE_FLAGS;
    int protocol = call->arg[2];
    if (family == AF_UNIX) {
        /* The C library asks for one to reach syslog or a name service, and does without. */
        protocol_note("the C library asked for a Unix socket, as for syslog, and was given none");
        return -EAFNOSUPPORT;
    }
    bool is_tcp = type == SOCK_STREAM && (protocol == 0 || protocol == IPPROTO_TCP);
    bool is_udp = type == SOCK_DGRAM && (protocol == 0 || protocol == IPPROTO_UDP);
    if ((family != AF_INET && family != AF_INET6) || !(is_tcp || is_udp)) {
        protocol_abort("the program called socket(%d, %d, %d)%s; the library serves only TCP and UDP", family, type,
                       protocol, family == AF_NETLINK ? " for netlink, as getifaddrs does" : "");
    }
    struct socket *socket = free_socket();
    *socket = (struct socket){.family = family, .type = type, .local = address_wildcard(family, 0)};
    return file_open(&socket->file, &socket_kind, call->arg[1]);
}

/* The kernel is not asked, since one of a pair of sockets could be connected to a service of the machine. */
static long no_socket(int fd)
{
    return KERNEL(fcntl, fd, F_GETFD) < 0 ? -EBADF : -ENOTSOCK;
}

static long serve_bind(const struct call *call)
{
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return no_socket(call->arg[0]);
    }
    union address address;
    long result = address_read(&address, socket->family, (void *)call->arg[1], call->arg[2]);
    if (result < 0) {
        return result;
    }
    if (address_port(&socket->local) != 0) {
        return -EINVAL;
    }
    if (address_port(&address) != 0 && is_taken(socket, &address)) {
        return -EADDRINUSE;
    }
    socket->local = address;
    socket->has_chosen_port = address_port(&address) != 0;
    socket_bind_if_unbound(socket);
    return 0;
}

static long serve_listen(const struct call *call)
{
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return no_socket(call->arg[0]);
    }
    if (socket->type != SOCK_STREAM) {
        return -EOPNOTSUPP;
    }
    if (socket->state != SOCKET_NEW && socket->state != SOCKET_LISTENING) {
        return -EINVAL;
    }
    socket_bind_if_unbound(socket);
    socket->state = SOCKET_LISTENING;
    socket->is_read_shut = false;
    return 0;
}

static long serve_accept(const struct call *call)
{
    wait_spin(SPIN_ON_CALL);
    struct socket *listener = socket_at(call->arg[0]);
    if (!listener) {
        return no_socket(call->arg[0]);
    }
    if (listener->state != SOCKET_LISTENING) {
        return listener->type == SOCK_STREAM ? -EINVAL : -EOPNOTSUPP;
    }
    long result = file_await(&listener->file, call->arg[0], POLLIN | POLLHUP, socket_receive_deadline(listener));
    struct socket *socket = first_incoming(listener);
    if (result < 0 || !socket) {
        return result < 0 ? result : -EINVAL;
    }
    long fd = file_open(&socket->file, &socket_kind, call->number == SYS_accept4 ? call->arg[3] : 0);
    if (fd >= 0) {
        socket->listener = NULL;
        address_write(&socket->peer, (void *)call->arg[1], (void *)call->arg[2]);
    }
    return fd;
}

static long finish_connecting(struct socket *socket)
{
    if (!socket->is_reset) {
        socket->state = SOCKET_CONNECTED;
        return 0;
    }
    socket->state = SOCKET_NEW;
    socket->is_reset = false;
    socket->is_peer_closed = false;
    socket->is_write_shut = false;
    return socket->error ? socket_take_error(socket) : -ECONNABORTED;
}

static long connect_stream(struct socket *socket, int fd)
{
    socket->state = SOCKET_CONNECTING;
    socket->is_read_shut = false;
    if (!links_dial(socket, &socket->peer)) {
        socket_refuse(socket);
    }
    protocol_settle();
    socket->file.arrivals++;
    return descriptor_blocks(fd) ? finish_connecting(socket) : -EINPROGRESS;
}

static long serve_connect(const struct call *call)
{
    wait_spin(SPIN_ON_CONNECT);
    struct socket *socket = socket_at(call->arg[0]);
    const struct sockaddr *given = (void *)call->arg[1];
    if (!socket) {
        return no_socket(call->arg[0]);
    }
    if (socket->type == SOCK_DGRAM && given && given->sa_family == AF_UNSPEC) {
        socket->state = SOCKET_NEW;
        return 0;
    }
    if (socket->type == SOCK_STREAM && socket->state != SOCKET_NEW) {
        return socket->state == SOCKET_CONNECTING ? finish_connecting(socket) : -EISCONN;
    }
    union address peer;
    long result = address_read(&peer, socket->family, given, call->arg[2]);
    if (result < 0) {
        return result;
    }
    socket->peer = peer;
    socket_bind_if_unbound(socket);
    use_loopback_if_wildcard(&socket->local);
    if (socket->type == SOCK_STREAM) {
        return connect_stream(socket, call->arg[0]);
    }
    socket->state = SOCKET_CONNECTED;
    return 0;
}

static bool has_peer(const struct socket *socket)
{
    return (socket->state == SOCKET_CONNECTING || socket->state == SOCKET_CONNECTED) && !socket->is_reset;
}

static long serve_shutdown(const struct call *call)
{
    struct socket *socket = socket_at(call->arg[0]);
    int how = call->arg[1];
    if (!socket) {
        return kernel_pass(call);
    }
    if (how != SHUT_RD && how != SHUT_WR && how != SHUT_RDWR) {
        return -EINVAL;
    }
    if (socket->state == SOCKET_LISTENING) {
        if (how != SHUT_WR) {
            drop_incoming(socket);
            socket->state = SOCKET_NEW;
        }
        return 0;
    }
    if (!has_peer(socket)) {
        return -ENOTCONN;
    }
    socket->is_read_shut |= how != SHUT_WR;
    socket->is_write_shut |= how != SHUT_RD;
    if (socket->is_write_shut && socket->type == SOCK_STREAM) {
        /* The protocol has no half-closed connection: wirecheck closes its side in turn. */
        links_hang_up(socket);
        socket->is_peer_closed = true;
    }
    socket->file.arrivals++;
    return 0;
}

static long serve_getsockname(const struct call *call)
{
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return kernel_pass(call);
    }
    address_write(&socket->local, (void *)call->arg[1], (void *)call->arg[2]);
    return 0;
}

static long serve_getpeername(const struct call *call)
{
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return kernel_pass(call);
    }
    if (!has_peer(socket)) {
        return -ENOTCONN;
    }
    address_write(&socket->peer, (void *)call->arg[1], (void *)call->arg[2]);
    return 0;
}

const struct service socket_services[] = {
    SERVICE(socket, serve_socket),
    SERVICE(bind, serve_bind),
    SERVICE(listen, serve_listen),
    SERVICE(accept, serve_accept),
    SERVICE(accept4, serve_accept),
    SERVICE(connect, serve_connect),
    SERVICE(shutdown, serve_shutdown),
    SERVICE(getsockname, serve_getsockname),
    SERVICE(getpeername, serve_getpeername),
    {0},
};
