/* Which descriptors are the library's: sockets, timers, epoll and the standard input. The others are the kernel's. */
#ifndef DESCRIPTORS_H
#define DESCRIPTORS_H

#include <sys/uio.h>

#include "wait.h"

#define MOST_DESCRIPTORS 1024

/* What a descriptor and its duplicates stand for. Each kind's own struct begins with this. */
struct file {
    /* Null while the struct is free. */
    const struct file_kind *kind;
    unsigned descriptors;
    /* Counts what has happened to it, for epoll's edges. */
    uint64_t arrivals;
};

/* Only `events` is needed. */
struct file_kind {
    short (*events)(struct file *file);
    long (*read)(struct file *file, int fd, const struct iovec *parts, size_t count);
    long (*write)(struct file *file, int fd, const struct iovec *parts, size_t count);
    int (*readable_bytes)(struct file *file);
    void (*release)(struct file *file);
};

/* Sends the standard output to the log, and closes any network socket that the program has inherited. */
void descriptors_start(void);

/* Null for a descriptor that is the kernel's, or closed. */
struct file *file_at(int fd);

/* Gives the file its first descriptor. `flags` may have O_NONBLOCK and O_CLOEXEC. */
long file_open(struct file *file, const struct file_kind *kind, int flags);
void files_close_all(void);

bool descriptor_blocks(int fd);

/* Waits as a call on `fd` would, until the file has one of the events. Gives 0, -EAGAIN, -EINTR or -EBADF. */
long file_await(struct file *file, int fd, short events, nanos deadline);

/* Which of the events any descriptor has now, as `poll` would say. */
short descriptor_events(int fd, short events);

/* The program is about to wait for it. Aborts if something outside the program could make it ready. */
void descriptor_check_wait(int fd, const char *call);

/* Lets the kernel read (POLLIN) or write (POLLOUT) on a descriptor of its own. Aborts if that would wait. */
long descriptor_pass(const struct call *call, short event);

size_t parts_length(const struct iovec *parts, size_t count);
void parts_fill(const struct iovec *parts, size_t count, size_t offset, const void *bytes, size_t length);

#endif
