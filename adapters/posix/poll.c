/* `poll` and `select`. */
#include <poll.h>
#include <sys/select.h>

#include "descriptors.h"
#include "signals.h"
#include "trap.h"

#define BITS_PER_WORD 64

static long count_ready(struct pollfd *entries, size_t count)
{
    long ready = 0;
    for (size_t i = 0; i < count; i++) {
        entries[i].revents = entries[i].fd < 0 ? 0 : descriptor_events(entries[i].fd, entries[i].events);
        ready += entries[i].revents != 0;
    }
    return ready;
}

/* Waits until `look` finds something. `entries` are all that it looks at. */
static long await(const char *name, long (*look)(struct pollfd *, size_t), struct pollfd *entries, size_t count,
                  nanos deadline, const signal_set *blocked)
{
    wait_spin(SPIN_ON_CALL);
    long ready = look(entries, count);
    if (ready != 0) {
        return ready;
    }
    if (signals_block_during_call(blocked)) {
        return -EINTR;
    }
    for (size_t i = 0; i < count; i++) {
        descriptor_check_wait(entries[i].fd, name);
    }
    while (ready == 0) {
        enum wake wake = wait_step(deadline);
        if (wake != WAKE_LOOK_AGAIN) {
            return wake == WAKE_DEADLINE ? 0 : -EINTR;
        }
        ready = look(entries, count);
    }
    return ready;
}

#ifdef SYS_poll
static long serve_poll(const struct call *call)
{
    int milliseconds = call->arg[2];
    nanos deadline = milliseconds < 0 ? NEVER : deadline_after(milliseconds * MILLISECOND);
    return await("poll", count_ready, (void *)call->arg[0], (unsigned)call->arg[1], deadline, NULL);
}
#endif

static long serve_ppoll(const struct call *call)
{
    struct timespec *timeout = (void *)call->arg[2];
    nanos length = timeout ? nanos_of_timespec(timeout) : NEVER;
    if (length < 0) {
        return -EINVAL;
    }
    nanos deadline = deadline_after(length);
    const signal_set *blocked = (void *)call->arg[3];
    long result = await("poll", count_ready, (void *)call->arg[0], (unsigned)call->arg[1], deadline, blocked);
    if (deadline != NEVER) {
        *timeout = timespec_of(time_until(deadline));
    }
    return result;
}

/* For each of the three sets of `select`: what it asks for, and what makes a descriptor count in it. */
static const struct {
    short asked;
    short counted;
} select_sets[3] = {{POLLIN, POLLIN | POLLHUP | POLLERR}, {POLLOUT, POLLOUT | POLLERR}, {POLLPRI, POLLPRI}};

static bool is_selected(const struct pollfd *entry, int set)
{
    return entry->events & select_sets[set].asked && entry->revents & select_sets[set].counted;
}

static long count_selected(struct pollfd *entries, size_t count)
{
    count_ready(entries, count);
    long ready = 0;
    for (size_t i = 0; i < count; i++) {
        if (entries[i].revents & POLLNVAL) {
            return -EBADF;
        }
        for (int set = 0; set < 3; set++) {
            ready += is_selected(&entries[i], set);
        }
    }
    return ready;
}

static long select_until(const struct call *call, nanos deadline, const signal_set *blocked)
{
    int limit = SMALLER((int)call->arg[0], MOST_DESCRIPTORS);
    if (limit < 0) {
        return -EINVAL;
    }
    uint64_t *sets[3] = {(void *)call->arg[1], (void *)call->arg[2], (void *)call->arg[3]};
    struct pollfd entries[MOST_DESCRIPTORS];
    size_t count = 0;
    for (int fd = 0; fd < limit; fd++) {
        entries[count] = (struct pollfd){.fd = fd};
        for (int set = 0; set < 3; set++) {
            if (sets[set] && sets[set][fd / BITS_PER_WORD] >> fd % BITS_PER_WORD & 1) {
                entries[count].events |= select_sets[set].asked;
            }
        }
        count += entries[count].events != 0;
    }
    long ready = await("select", count_selected, entries, count, deadline, blocked);
    for (size_t i = 0; i < count && ready >= 0; i++) {
        for (int set = 0; set < 3; set++) {
            if (sets[set] && !is_selected(&entries[i], set)) {
                sets[set][entries[i].fd / BITS_PER_WORD] &= ~(UINT64_C(1) << entries[i].fd % BITS_PER_WORD);
            }
        }
    }
    return ready;
}

#ifdef SYS_select
static long serve_select(const struct call *call)
{
    struct timeval *timeout = (void *)call->arg[4];
    nanos length = NEVER;
    if (timeout) {
        /* Unlike other calls, `select` takes a million microseconds and more. */
        const long million = SECOND / MICROSECOND;
        struct timeval carried = {timeout->tv_sec + timeout->tv_usec / million, timeout->tv_usec % million};
        length = nanos_of_timeval(&carried);
    }
    if (length < 0) {
        return -EINVAL;
    }
    nanos deadline = deadline_after(length);
    long result = select_until(call, deadline, NULL);
    if (deadline != NEVER) {
        *timeout = timeval_of(time_until(deadline));
    }
    return result;
}
#endif

static long serve_pselect(const struct call *call)
{
    struct timespec *timeout = (void *)call->arg[4];
    nanos length = timeout ? nanos_of_timespec(timeout) : NEVER;
    if (length < 0) {
        return -EINVAL;
    }
    nanos deadline = deadline_after(length);
    const signal_set *const *blocked = (void *)call->arg[5];
    long result = select_until(call, deadline, blocked ? *blocked : NULL);
    if (deadline != NEVER) {
        *timeout = timespec_of(time_until(deadline));
    }
    return result;
}

const struct service poll_services[] = {
#ifdef SYS_poll
    SERVICE(poll, serve_poll),
#endif
#ifdef SYS_select
    SERVICE(select, serve_select),
#endif
    SERVICE(ppoll, serve_ppoll),
    SERVICE(pselect6, serve_pselect),
    {0},
};
