/* Behind each of our descriptors lies a Unix socket that is never connected. It holds the number and the flags. */
#include "descriptors.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include "epoll.h"
#include "trap.h"

#define CLOSE_RANGE_ONLY_ON_EXEC 4

static struct file *files[MOST_DESCRIPTORS];
static struct stat log_status;

static bool is_network_socket(int fd)
{
    int family = AF_UNIX;
    KERNEL(getsockopt, fd, SOL_SOCKET, SO_DOMAIN, &family, &(socklen_t){sizeof family});
    return family == AF_INET || family == AF_INET6;
}

void descriptors_start(void)
{
    KERNEL(dup3, 2, 1);
    KERNEL(fstat, 2, &log_status);
    for (int fd = 3; fd < MOST_DESCRIPTORS; fd++) {
        if (is_network_socket(fd)) {
            KERNEL(close, fd);
        }
    }
}

struct file *file_at(int fd)
{
    return fd >= 0 && fd < MOST_DESCRIPTORS ? files[fd] : NULL;
}

static void attach(long fd, struct file *file)
{
    if (fd >= MOST_DESCRIPTORS) {
        protocol_abort("the program needs descriptor %ld, and the library serves those below %d", fd, MOST_DESCRIPTORS);
    }
    files[fd] = file;
    file->descriptors++;
}

static void detach(int fd)
{
    struct file *file = file_at(fd);
    if (!file) {
        epoll_forget_descriptor(fd);
        return;
    }
    files[fd] = NULL;
    if (--file->descriptors > 0) {
        return;
    }
    epoll_forget_file(file);
    if (file->kind->release) {
        file->kind->release(file);
    }
    file->kind = NULL;
}

long file_open(struct file *file, const struct file_kind *kind, int flags)
{
    long fd = KERNEL(socket, AF_UNIX, SOCK_STREAM | (flags & (O_NONBLOCK | O_CLOEXEC)));
    if (fd >= 0) {
        file->kind = kind;
        attach(fd, file);
    }
    return fd;
}

void files_close_all(void)
{
    for (int fd = 0; fd < MOST_DESCRIPTORS; fd++) {
        if (files[fd]) {
            detach(fd);
        }
    }
}

bool descriptor_blocks(int fd)
{
    return !(KERNEL(fcntl, fd, F_GETFL) & O_NONBLOCK);
}

long file_await(struct file *file, int fd, short events, nanos deadline)
{
    if (file->kind->events(file) & events) {
        return 0;
    }
    if (!descriptor_blocks(fd)) {
        return -EAGAIN;
    }
    do {
        enum wake wake = wait_step(deadline);
        if (wake == WAKE_DEADLINE) {
            return -EAGAIN;
        }
        /* Linux never restarts a call that has a time-out. */
        if (wake == WAKE_SIGNAL || (wake == WAKE_RESTARTING_SIGNAL && deadline != NEVER)) {
            return -EINTR;
        }
        if (file_at(fd) != file) {
            return -EBADF;
        }
    } while (!(file->kind->events(file) & events));
    return 0;
}

short descriptor_events(int fd, short events)
{
    struct file *file = file_at(fd);
    if (file) {
        return file->kind->events(file) & (events | POLLERR | POLLHUP);
    }
    struct pollfd entry = {.fd = fd, .events = events};
    struct timespec no_time = {0, 0};
    KERNEL(ppoll, &entry, 1, &no_time);
    return entry.revents;
}

static _Noreturn void refuse_wait(int fd, const char *call)
{
    char link[32];
    char target[128] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    KERNEL(readlinkat, AT_FDCWD, link, target, sizeof target - 1);
    protocol_abort("%s would wait in real time, on descriptor %d (%s)", call, fd, target);
}

void descriptor_check_wait(int fd, const char *call)
{
    struct stat status;
    if (fd < 0 || file_at(fd) || KERNEL(fstat, fd, &status) < 0) {
        return;
    }
    /* With no other process, only the program itself can write to a pipe that has no name. */
    struct statfs system;
    bool is_named_pipe = S_ISFIFO(status.st_mode) && KERNEL(fstatfs, fd, &system) == 0 && system.f_type != PIPEFS_MAGIC;
    if (S_ISCHR(status.st_mode) || is_named_pipe) {
        refuse_wait(fd, call);
    }
}

size_t parts_length(const struct iovec *parts, size_t count)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        length += parts[i].iov_len;
    }
    return length;
}

void parts_fill(const struct iovec *parts, size_t count, size_t offset, const void *bytes, size_t length)
{
    for (size_t i = 0; i < count && length > 0; i++) {
        if (offset >= parts[i].iov_len) {
            offset -= parts[i].iov_len;
            continue;
        }
        size_t taken = SMALLER(length, parts[i].iov_len - offset);
        memcpy((char *)parts[i].iov_base + offset, bytes, taken);
        bytes = (const char *)bytes + taken;
        length -= taken;
        offset = 0;
    }
}

/* wirecheck empties it in its own time, and simulated time stands still meanwhile. */
static bool is_log(int fd)
{
    struct stat status;
    return KERNEL(fstat, fd, &status) == 0 && status.st_dev == log_status.st_dev && status.st_ino == log_status.st_ino;
}

long descriptor_pass(const struct call *call, short event)
{
    int fd = call->arg[0];
    if (protocol_owns(fd)) {
        return -EBADF;
    }
    if (fd < 0 || descriptor_events(fd, event) || is_log(fd)) {
        return kernel_pass(call);
    }
    if (descriptor_blocks(fd)) {
        refuse_wait(fd, call->name);
    }
    descriptor_check_wait(fd, call->name);
    wait_spin(SPIN_ON_CALL);
    return kernel_pass(call);
}

static long transfer(const struct call *call, short event, const struct iovec *parts, size_t count)
{
    int fd = call->arg[0];
    if (file_at(fd)) {
        wait_spin(SPIN_ON_CALL);
    }
    struct file *file = file_at(fd);
    if (!file) {
        return descriptor_pass(call, event);
    }
    if (event == POLLIN) {
        return file->kind->read ? file->kind->read(file, fd, parts, count) : -EINVAL;
    }
    return file->kind->write ? file->kind->write(file, fd, parts, count) : -EINVAL;
}

static long serve_read(const struct call *call)
{
    return transfer(call, POLLIN, &(struct iovec){(void *)call->arg[1], call->arg[2]}, 1);
}

static long serve_write(const struct call *call)
{
    return transfer(call, POLLOUT, &(struct iovec){(void *)call->arg[1], call->arg[2]}, 1);
}

static long serve_readv(const struct call *call)
{
    return transfer(call, POLLIN, (void *)call->arg[1], (unsigned)call->arg[2]);
}

static long serve_writev(const struct call *call)
{
    return transfer(call, POLLOUT, (void *)call->arg[1], (unsigned)call->arg[2]);
}

static long close_descriptor(int fd)
{
    if (protocol_owns(fd)) {
        return -EBADF;
    }
    detach(fd);
    return KERNEL(close, fd);
}

static long serve_close(const struct call *call)
{
    return close_descriptor(call->arg[0]);
}

#ifdef SYS_close_range
static long serve_close_range(const struct call *call)
{
    unsigned first = call->arg[0];
    unsigned last = call->arg[1];
    if (first > last || call->arg[2] & CLOSE_RANGE_ONLY_ON_EXEC) {
        return kernel_pass(call);
    }
    for (; first <= last && first < MOST_DESCRIPTORS; first++) {
        close_descriptor(first);
    }
    return first <= last ? KERNEL(close_range, first, last) : 0;
}
#endif

static long serve_dup(const struct call *call)
{
    struct file *file = file_at(call->arg[0]);
    long fd = kernel_pass(call);
    if (fd >= 0 && file) {
        attach(fd, file);
    }
    return fd;
}

static long serve_dup_onto(const struct call *call)
{
    int from = call->arg[0];
    int to = call->arg[1];
    if (protocol_owns(to)) {
        protocol_abort("%s: the program takes descriptor %d, on which the library speaks to wirecheck", call->name, to);
    }
    long result = kernel_pass(call);
    if (result >= 0 && from != to) {
        detach(to);
        if (file_at(from)) {
            attach(to, file_at(from));
        }
    }
    return result;
}

static long serve_fcntl(const struct call *call)
{
    int command = call->arg[1];
    if (command == F_DUPFD || command == F_DUPFD_CLOEXEC) {
        return serve_dup(call);
    }
    if (command == F_SETFL && call->arg[2] & O_ASYNC) {
        protocol_abort("the program called fcntl with O_ASYNC, which the library does not serve");
    }
    return kernel_pass(call);
}

static long serve_ioctl(const struct call *call)
{
    unsigned request = call->arg[1];
    if (file_at(call->arg[0]) && request == FIONREAD) {
        wait_spin(SPIN_ON_CALL);
    }
    struct file *file = file_at(call->arg[0]);
    if (!file) {
        return kernel_pass(call);
    }
    switch (request) {
    case FIONBIO:
    case FIOCLEX:
    case FIONCLEX:
    case TIOCOUTQ: return kernel_pass(call);
    case FIONREAD:
        if (!file->kind->readable_bytes) {
            return -ENOTTY;
        }
        *(int *)call->arg[2] = file->kind->readable_bytes(file);
        return 0;
    }
    if (_IOC_TYPE(request) == 'T' && request != FIOASYNC) {
        return -ENOTTY;
    }
    protocol_abort("the program called ioctl 0x%X on a socket, which the library does not serve", request);
}

/* These move bytes between two descriptors inside the kernel. */
static long serve_copy(const struct call *call)
{
    int other = call->number == SYS_sendfile ? call->arg[1] : call->arg[2];
    if (file_at(call->arg[0]) || file_at(other)) {
        protocol_abort("the program called %s on a socket, which the library does not serve", call->name);
    }
    return kernel_pass(call);
}

const struct service descriptor_services[] = {
    SERVICE(read, serve_read),
    SERVICE(write, serve_write),
    SERVICE(readv, serve_readv),
    SERVICE(writev, serve_writev),
    SERVICE(close, serve_close),
#ifdef SYS_close_range
    SERVICE(close_range, serve_close_range),
#endif
    SERVICE(dup, serve_dup),
#ifdef SYS_dup2
    SERVICE(dup2, serve_dup_onto),
#endif
    SERVICE(dup3, serve_dup_onto),
    SERVICE(fcntl, serve_fcntl),
    SERVICE(ioctl, serve_ioctl),
    SERVICE(sendfile, serve_copy),
    SERVICE(splice, serve_copy),
    {0},
};
