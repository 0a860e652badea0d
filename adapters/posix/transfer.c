/* Sending and receiving on a socket. Sending never waits, since wirecheck takes everything at once. */
#include <poll.h>
#include <signal.h>
#include <string.h>

#include "links.h"
#include "signals.h"
#include "trap.h"

#define LARGEST_DATAGRAM_V4 65507
#define LARGEST_DATAGRAM_V6 65527
#define HAS_NEWS (POLLIN | POLLERR | POLLHUP)

static long await_news(struct socket *socket, int fd, int flags, nanos deadline)
{
    if (flags & MSG_DONTWAIT) {
        return socket->file.kind->events(&socket->file) & HAS_NEWS ? 0 : -EAGAIN;
    }
    return file_await(&socket->file, fd, HAS_NEWS, deadline);
}

static long receive_datagram(struct socket *socket, int fd, struct msghdr *message, int flags)
{
    long result = await_news(socket, fd, flags, socket_receive_deadline(socket));
    if (result < 0) {
        return result;
    }
    if (socket->error || socket->received.segment_count == 0) {
        return socket_take_error(socket);
    }
    struct segment datagram = *queue_first(&socket->received);
    size_t room = parts_length(message->msg_iov, message->msg_iovlen);
    parts_fill(message->msg_iov, message->msg_iovlen, 0, queue_bytes(&socket->received), datagram.length);
    address_write(&datagram.sender, message->msg_name, &message->msg_namelen);
    if (datagram.length > room) {
        message->msg_flags |= MSG_TRUNC;
    }
    if (!(flags & MSG_PEEK)) {
        queue_drop(&socket->received, datagram.length);
    }
    return flags & MSG_TRUNC ? datagram.length : SMALLER(datagram.length, room);
}

/* Takes from the first segment, and gives the number of bytes. */
static size_t take_segment(struct socket *socket, const struct msghdr *message, size_t offset, size_t room, int flags)
{
    struct queue *queue = &socket->received;
    if (flags & MSG_PEEK) {
        /* A program may peek until a whole header is there, and must then be able to read what it saw. */
        queue_join(queue, room);
    }
    size_t count = SMALLER(room, queue_first(queue)->length);
    if (!(flags & MSG_TRUNC)) {
        parts_fill(message->msg_iov, message->msg_iovlen, offset, queue_bytes(queue), count);
    }
    if (!(flags & MSG_PEEK)) {
        queue_drop(queue, count);
    }
    /* A program may take a short read to mean that nothing is left, so the next segment is a new edge for epoll. */
    socket->file.arrivals += count < room && !(flags & MSG_PEEK) && queue->segment_count > 0;
    return count;
}

static long receive_stream(struct socket *socket, int fd, struct msghdr *message, int flags)
{
    if (socket->state == SOCKET_NEW || socket->state == SOCKET_LISTENING) {
        return -ENOTCONN;
    }
    if (flags & MSG_PEEK && flags & MSG_WAITALL) {
        protocol_abort("the program called recv with both MSG_PEEK and MSG_WAITALL, which the library does not serve");
    }
    message->msg_namelen = 0;
    size_t room = parts_length(message->msg_iov, message->msg_iovlen);
    nanos deadline = socket_receive_deadline(socket);
    size_t taken = 0;
    do {
        long result = await_news(socket, fd, flags, deadline);
        if (result < 0) {
            return taken > 0 ? (long)taken : result;
        }
        if (socket->received.segment_count == 0) {
            return socket->error == ECONNREFUSED ? socket_take_error(socket) : (long)taken;
        }
        taken += take_segment(socket, message, taken, room - taken, flags);
    } while (flags & MSG_WAITALL && taken < room);
    return taken;
}

static long receive(struct socket *socket, int fd, struct msghdr *message, int flags)
{
    message->msg_flags = 0;
    message->msg_controllen = 0;
    if (flags & MSG_ERRQUEUE) {
        return -EAGAIN;
    }
    if (socket->type == SOCK_DGRAM) {
        return receive_datagram(socket, fd, message, flags);
    }
    return flags & MSG_OOB ? -EINVAL : receive_stream(socket, fd, message, flags);
}

/* Sends the parts as one segment, or as several if they are too long for one. */
static void emit(uint64_t connection, const struct msghdr *message)
{
    static uint8_t segment[LARGEST_SEGMENT];
    size_t length = 0;
    for (size_t i = 0; i < message->msg_iovlen; i++) {
        const struct iovec *part = &message->msg_iov[i];
        for (size_t offset = 0; offset < part->iov_len;) {
            if (length == sizeof segment) {
                protocol_data(connection, segment, length);
                length = 0;
            }
            size_t count = SMALLER(part->iov_len - offset, sizeof segment - length);
            memcpy(segment + length, (const char *)part->iov_base + offset, count);
            length += count;
            offset += count;
        }
    }
    protocol_data(connection, segment, length);
}

static long send_datagram(struct socket *socket, const struct msghdr *message, size_t length)
{
    union address peer = socket->peer;
    if (message->msg_name) {
        long result = address_read(&peer, socket->family, message->msg_name, message->msg_namelen);
        if (result < 0) {
            return result;
        }
    } else if (socket->state != SOCKET_CONNECTED) {
        return -EDESTADDRREQ;
    }
    if (length > (socket->family == AF_INET ? LARGEST_DATAGRAM_V4 : LARGEST_DATAGRAM_V6)) {
        return -EMSGSIZE;
    }
    if (socket->error || socket->is_write_shut) {
        return socket->error ? socket_take_error(socket) : -EPIPE;
    }
    socket_bind_if_unbound(socket);
    uint64_t connection = links_connection(socket, &peer);
    if (!connection) {
        connection = links_dial(socket, &peer);
    }
    if (connection) {
        emit(connection, message);
    } else {
        socket_refuse(socket);
    }
    return length;
}

static long send_stream(struct socket *socket, const struct msghdr *message, size_t length, int flags)
{
    if (socket->error == ECONNREFUSED) {
        return socket_take_error(socket);
    }
    if (socket->state == SOCKET_NEW || socket->state == SOCKET_LISTENING || socket->is_reset || socket->is_write_shut) {
        socket->error = 0;
        if (!(flags & MSG_NOSIGNAL)) {
            signals_raise(SIGPIPE);
        }
        return -EPIPE;
    }
    if (length == 0) {
        return 0;
    }
    if (socket->is_peer_closed) {
        /* As on Linux, the first send succeeds, and the peer's reset fails the next. */
        socket->is_reset = true;
        socket->error = EPIPE;
        socket->file.arrivals++;
    } else {
        emit(links_connection(socket, &socket->peer), message);
    }
    return length;
}

static long transmit(struct socket *socket, const struct msghdr *message, int flags)
{
    bool joins_datagrams = socket->type == SOCK_DGRAM && flags & MSG_MORE;
    if (flags & (MSG_OOB | MSG_FASTOPEN) || joins_datagrams) {
        protocol_abort("the program called send with the flags 0x%X, which the library does not serve", flags);
    }
    size_t length = parts_length(message->msg_iov, message->msg_iovlen);
    if (socket->type == SOCK_DGRAM) {
        return send_datagram(socket, message, length);
    }
    return send_stream(socket, message, length, flags);
}

long socket_read(struct file *file, int fd, const struct iovec *parts, size_t count)
{
    struct msghdr message = {.msg_iov = (struct iovec *)parts, .msg_iovlen = count};
    return parts_length(parts, count) == 0 ? 0 : receive((struct socket *)file, fd, &message, 0);
}

long socket_write(struct file *file, int fd, const struct iovec *parts, size_t count)
{
    (void)fd;
    struct msghdr message = {.msg_iov = (struct iovec *)parts, .msg_iovlen = count};
    return transmit((struct socket *)file, &message, 0);
}

int socket_readable_bytes(struct file *file)
{
    struct socket *socket = (struct socket *)file;
    if (socket->type == SOCK_STREAM) {
        /* The program may count on one read to give all that it is told of. */
        queue_join(&socket->received, SIZE_MAX);
    }
    return socket->received.segment_count > 0 ? queue_first(&socket->received)->length : 0;
}

/* For one of a pair of Unix sockets, which is the kernel's. */
static long pass(const struct call *call, short event, int flags, const void *destination)
{
    if (destination) {
        return -EISCONN;
    }
    return flags & MSG_DONTWAIT ? kernel_pass(call) : descriptor_pass(call, event);
}

static long serve_recvfrom(const struct call *call)
{
    wait_spin(SPIN_ON_CALL);
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return pass(call, POLLIN, call->arg[3], NULL);
    }
    struct iovec part = {(void *)call->arg[1], call->arg[2]};
    struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
    socklen_t *name_length = call->arg[4] ? (void *)call->arg[5] : NULL;
    if (name_length) {
        message.msg_name = (void *)call->arg[4];
        message.msg_namelen = *name_length;
    }
    long result = receive(socket, call->arg[0], &message, call->arg[3]);
    if (result >= 0 && name_length) {
        *name_length = message.msg_namelen;
    }
    return result;
}

static long serve_recvmsg(const struct call *call)
{
    wait_spin(SPIN_ON_CALL);
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return pass(call, POLLIN, call->arg[2], NULL);
    }
    return receive(socket, call->arg[0], (void *)call->arg[1], call->arg[2]);
}

static long serve_sendto(const struct call *call)
{
    wait_spin(SPIN_ON_CALL);
    struct socket *socket = socket_at(call->arg[0]);
    if (!socket) {
        return pass(call, POLLOUT, call->arg[3], (void *)call->arg[4]);
    }
    struct iovec part = {(void *)call->arg[1], call->arg[2]};
    struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
    message.msg_name = (void *)call->arg[4];
    message.msg_namelen = call->arg[5];
    return transmit(socket, &message, call->arg[3]);
}

static long serve_sendmsg(const struct call *call)
{
    wait_spin(SPIN_ON_CALL);
    struct socket *socket = socket_at(call->arg[0]);
    const struct msghdr *message = (void *)call->arg[1];
    return socket ? transmit(socket, message, call->arg[2]) : pass(call, POLLOUT, call->arg[2], message->msg_name);
}

const struct service transfer_services[] = {
    SERVICE(recvfrom, serve_recvfrom),
    SERVICE(recvmsg, serve_recvmsg),
    SERVICE(sendto, serve_sendto),
    SERVICE(sendmsg, serve_sendmsg),
    {0},
};
