/* Socket options. One that would change what the program sees, and is not served, is refused. */
#include <netinet/tcp.h>
#include <string.h>

#include "sockets.h"
#include "trap.h"

#define BUFFER_SIZE 212992

/* These are kept and can be read back. On a line that loses nothing and takes no time, they have no other effect. */
static const struct plain_option {
    int level;
    int name;
    int at_first;
} plain_options[] = {
    {SOL_SOCKET, SO_BINDTODEVICE, 0},
    {SOL_SOCKET, SO_BROADCAST, 0},
    {SOL_SOCKET, SO_DONTROUTE, 0},
    {SOL_SOCKET, SO_KEEPALIVE, 0},
    {SOL_SOCKET, SO_LINGER, 0},
    {SOL_SOCKET, SO_MARK, 0},
    {SOL_SOCKET, SO_OOBINLINE, 0},
    {SOL_SOCKET, SO_PRIORITY, 0},
    {SOL_SOCKET, SO_RCVBUF, BUFFER_SIZE},
    {SOL_SOCKET, SO_RCVTIMEO, 0},
    {SOL_SOCKET, SO_REUSEADDR, 0},
    {SOL_SOCKET, SO_REUSEPORT, 0},
    {SOL_SOCKET, SO_SNDBUF, BUFFER_SIZE},
    {SOL_SOCKET, SO_SNDTIMEO, 0},
    {IPPROTO_TCP, TCP_KEEPCNT, 9},
    {IPPROTO_TCP, TCP_KEEPIDLE, 7200},
    {IPPROTO_TCP, TCP_KEEPINTVL, 75},
    {IPPROTO_TCP, TCP_NODELAY, 0},
    {IPPROTO_TCP, TCP_QUICKACK, 1},
    {IPPROTO_TCP, TCP_SYNCNT, 6},
    {IPPROTO_TCP, TCP_USER_TIMEOUT, 0},
    {IPPROTO_IP, IP_ADD_MEMBERSHIP, 0},
    {IPPROTO_IP, IP_DROP_MEMBERSHIP, 0},
    {IPPROTO_IP, IP_FREEBIND, 0},
    {IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_WANT},
    {IPPROTO_IP, IP_MULTICAST_IF, 0},
    {IPPROTO_IP, IP_MULTICAST_LOOP, 1},
    {IPPROTO_IP, IP_MULTICAST_TTL, 1},
    {IPPROTO_IP, IP_RECVERR, 0},
    {IPPROTO_IP, IP_TOS, 0},
    {IPPROTO_IP, IP_TTL, 64},
    {IPPROTO_IPV6, IPV6_JOIN_GROUP, 0},
    {IPPROTO_IPV6, IPV6_LEAVE_GROUP, 0},
    {IPPROTO_IPV6, IPV6_MULTICAST_HOPS, 1},
    {IPPROTO_IPV6, IPV6_RECVERR, 0},
    {IPPROTO_IPV6, IPV6_TCLASS, 0},
    {IPPROTO_IPV6, IPV6_UNICAST_HOPS, 64},
    {IPPROTO_IPV6, IPV6_V6ONLY, 0},
};
_Static_assert(COUNT(plain_options) <= MOST_OPTIONS, "a socket has room for every option");

static const struct plain_option *require_plain(const struct call *call)
{
    int level = call->arg[1];
    int name = call->arg[2];
    for (size_t i = 0; i < COUNT(plain_options); i++) {
        if (plain_options[i].level == level && plain_options[i].name == name) {
            return &plain_options[i];
        }
    }
    protocol_abort("the program called %s with level %d and option %d, which the library does not serve", call->name,
                   level, name);
}

static struct option *find_option(struct socket *socket, int level, int name)
{
    for (size_t i = 0; i < socket->option_count; i++) {
        if (socket->options[i].level == level && socket->options[i].name == name) {
            return &socket->options[i];
        }
    }
    return NULL;
}

bool socket_has_option(struct socket *socket, int level, int name)
{
    static const char off[sizeof(int)];
    const struct option *option = find_option(socket, level, name);
    return option && memcmp(option->value, off, sizeof off) != 0;
}

/* The size of the value of an option of SOL_SOCKET. */
static socklen_t size_of(int name)
{
    switch (name) {
    case SO_RCVTIMEO:
    case SO_SNDTIMEO: return sizeof(struct timeval);
    case SO_LINGER: return sizeof(struct linger);
    case SO_BINDTODEVICE: return 0;
    default: return sizeof(int);
    }
}

static long serve_setsockopt(const struct call *call)
{
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return kernel_pass(call);
    }
    const struct plain_option *plain = require_plain(call);
    const void *value = (void *)call->arg[3];
    socklen_t length = call->arg[4];
    if (plain->level == SOL_SOCKET && length < size_of(plain->name)) {
        return -EINVAL;
    }
    if (plain->level == SOL_SOCKET && plain->name == SO_RCVTIMEO) {
        nanos timeout = nanos_of_timeval(value);
        if (timeout < 0) {
            return -EDOM;
        }
        socket->receive_timeout = timeout;
    }
    struct option *option = find_option(socket, plain->level, plain->name);
    if (!option) {
        option = &socket->options[socket->option_count++];
    }
    *option = (struct option){plain->level, plain->name, SMALLER(length, sizeof option->value), ""};
    memcpy(option->value, value, option->length);
    return 0;
}

static long give(const struct call *call, const void *value, socklen_t length)
{
    socklen_t *room = (void *)call->arg[4];
    *room = SMALLER(*room, length);
    memcpy((void *)call->arg[3], value, *room);
    return 0;
}

static long give_number(const struct call *call, int number)
{
    return give(call, &number, sizeof number);
}

static long serve_getsockopt(const struct call *call)
{
    wait_spin(SPIN_ON_CALL);
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return kernel_pass(call);
    }
    if ((int)call->arg[1] == SOL_SOCKET) {
        switch ((int)call->arg[2]) {
        case SO_ERROR: return give_number(call, -socket_take_error(socket));
        case SO_TYPE: return give_number(call, socket->type);
        case SO_DOMAIN: return give_number(call, socket->family);
        case SO_PROTOCOL: return give_number(call, socket->type == SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP);
        case SO_ACCEPTCONN: return give_number(call, socket->state == SOCKET_LISTENING);
        }
    }
    const struct plain_option *plain = require_plain(call);
    const struct option *option = find_option(socket, plain->level, plain->name);
    if (option) {
        return give(call, option->value, option->length);
    }
    int at_first[4] = {plain->at_first};
    return give(call, at_first, plain->level == SOL_SOCKET ? size_of(plain->name) : sizeof(int));
}

const struct service option_services[] = {
    SERVICE(setsockopt, serve_setsockopt),
    SERVICE(getsockopt, serve_getsockopt),
    {0},
};
