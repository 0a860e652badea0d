/* The kernel's own descriptors are watched by a real epoll, which knows their edges. It is never waited on. */
#include "epoll.h"

#include <poll.h>
#include <sys/epoll.h>

#include "signals.h"
#include "trap.h"

#define MOST_SETS 16
#define MOST_WATCHES 1024

struct watch {
    /* Null while the struct is free. */
    struct set *set;
    int fd;
    /* Null for a descriptor of the kernel's. */
    struct file *file;
    struct epoll_event asked;
    bool is_spent;
    /* Whether an edge has been reported, and the file's count of arrivals at that time. */
    bool is_reported;
    uint64_t arrivals;
};

struct set {
    struct file file;
    /* The real epoll, or -1 until one is needed. */
    int inner_fd;
    /* Where the next search begins, so that a busy descriptor cannot starve the others. */
    size_t next_watch;
};

static struct set sets[MOST_SETS];
static struct watch watches[MOST_WATCHES];
static size_t watches_ever_used;

void epoll_forget_file(const struct file *file)
{
    for (size_t i = 0; i < watches_ever_used; i++) {
        if (watches[i].file == file || (struct file *)watches[i].set == file) {
            watches[i] = (struct watch){0};
        }
    }
}

void epoll_forget_descriptor(int fd)
{
    for (size_t i = 0; i < watches_ever_used; i++) {
        if (!watches[i].file && watches[i].fd == fd) {
            watches[i] = (struct watch){0};
        }
    }
    for (size_t i = 0; i < MOST_SETS; i++) {
        if (sets[i].file.kind && sets[i].inner_fd == fd) {
            sets[i].inner_fd = -1;
        }
    }
}

static uint32_t events_of(const struct watch *watch, const struct set *set)
{
    if (watch->set != set || !watch->file || watch->is_spent) {
        return 0;
    }
    if (watch->asked.events & EPOLLET && watch->is_reported && watch->arrivals == watch->file->arrivals) {
        return 0;
    }
    return watch->file->kind->events(watch->file) & (watch->asked.events | EPOLLERR | EPOLLHUP);
}

static short set_events(struct file *file)
{
    struct set *set = (struct set *)file;
    for (size_t i = 0; i < watches_ever_used; i++) {
        if (events_of(&watches[i], set)) {
            return POLLIN;
        }
    }
    return set->inner_fd < 0 ? 0 : descriptor_events(set->inner_fd, POLLIN);
}

static void set_release(struct file *file)
{
    KERNEL(close, ((struct set *)file)->inner_fd);
}

static const struct file_kind set_kind = {.events = set_events, .release = set_release};

static struct set *set_at(int fd)
{
    struct file *file = file_at(fd);
    return file && file->kind == &set_kind ? (struct set *)file : NULL;
}

static long serve_create(const struct call *call)
{
    for (size_t i = 0; i < MOST_SETS; i++) {
        if (!sets[i].file.kind) {
            sets[i] = (struct set){.inner_fd = -1};
            return file_open(&sets[i].file, &set_kind, call->number == SYS_epoll_create1 ? call->arg[0] : 0);
        }
    }
    protocol_abort("epoll_create: the program has more than %d of them", MOST_SETS);
}

static struct watch *find_watch(const struct set *set, int fd)
{
    for (size_t i = 0; i < watches_ever_used; i++) {
        if (watches[i].set == set && watches[i].fd == fd && watches[i].file == file_at(fd)) {
            return &watches[i];
        }
    }
    return NULL;
}

static struct watch *free_watch(void)
{
    for (size_t i = 0; i < MOST_WATCHES; i++) {
        if (!watches[i].set) {
            watches_ever_used += i == watches_ever_used;
            return &watches[i];
        }
    }
    protocol_abort("epoll_ctl: the program watches more than %d descriptors", MOST_WATCHES);
}

static long control_inner(struct set *set, const struct call *call)
{
    if (set->inner_fd < 0) {
        set->inner_fd = KERNEL(epoll_create1, EPOLL_CLOEXEC);
    }
    return KERNEL(epoll_ctl, set->inner_fd, call->arg[1], call->arg[2], call->arg[3]);
}

static long serve_control(const struct call *call)
{
    struct set *set = set_at(call->arg[0]);
    int operation = call->arg[1];
    int fd = call->arg[2];
    if (!set || set_at(fd) == set || operation < EPOLL_CTL_ADD || operation > EPOLL_CTL_MOD) {
        return -EINVAL;
    }
    if (set_at(fd)) {
        protocol_abort("epoll_ctl: the library does not serve one epoll inside another");
    }
    long result = file_at(fd) ? 0 : control_inner(set, call);
    if (result < 0) {
        return result;
    }
    struct watch *watch = find_watch(set, fd);
    if (operation == EPOLL_CTL_ADD) {
        if (watch) {
            return -EEXIST;
        }
        watch = free_watch();
    }
    if (!watch) {
        return -ENOENT;
    }
    *watch = (struct watch){0};
    if (operation != EPOLL_CTL_DEL) {
        const struct epoll_event *asked = (void *)call->arg[3];
        *watch = (struct watch){.set = set, .fd = fd, .file = file_at(fd), .asked = *asked};
    }
    return 0;
}

static long collect(struct set *set, struct epoll_event *found, int room)
{
    long count = 0;
    size_t first = set->next_watch;
    for (size_t i = 0; i < watches_ever_used && count < room; i++) {
        struct watch *watch = &watches[(first + i) % watches_ever_used];
        uint32_t events = events_of(watch, set);
        if (events) {
            found[count++] = (struct epoll_event){.events = events, .data = watch->asked.data};
            watch->is_spent = watch->asked.events & EPOLLONESHOT;
            watch->is_reported = true;
            watch->arrivals = watch->file->arrivals;
            set->next_watch = count == room ? (size_t)(watch - watches) + 1 : 0;
        }
    }
    if (set->inner_fd >= 0 && count < room) {
        long more = KERNEL(epoll_pwait, set->inner_fd, found + count, room - count);
        count += more > 0 ? more : 0;
    }
    return count;
}

static long await(const struct call *call, nanos length, const signal_set *blocked)
{
    struct set *set = set_at(call->arg[0]);
    struct epoll_event *found = (void *)call->arg[1];
    int room = call->arg[2];
    if (!set || room <= 0 || length < 0) {
        return -EINVAL;
    }
    nanos deadline = deadline_after(length);
    wait_spin(SPIN_ON_CALL);
    long count = collect(set, found, room);
    if (count > 0) {
        return count;
    }
    if (signals_block_during_call(blocked)) {
        return -EINTR;
    }
    for (size_t i = 0; i < watches_ever_used; i++) {
        if (watches[i].set == set && !watches[i].file) {
            descriptor_check_wait(watches[i].fd, "epoll_wait");
        }
    }
    while (count == 0) {
        enum wake wake = wait_step(deadline);
        if (wake != WAKE_LOOK_AGAIN) {
            return wake == WAKE_DEADLINE ? 0 : -EINTR;
        }
        count = collect(set, found, room);
    }
    return count;
}

static long serve_wait(const struct call *call)
{
    int milliseconds = call->arg[3];
    const signal_set *blocked = call->number == SYS_epoll_pwait ? (void *)call->arg[4] : NULL;
    return await(call, milliseconds < 0 ? NEVER : milliseconds * MILLISECOND, blocked);
}

#ifdef SYS_epoll_pwait2
static long serve_exact_wait(const struct call *call)
{
    return await(call, call->arg[3] ? nanos_of_timespec((void *)call->arg[3]) : NEVER, (void *)call->arg[4]);
}
#endif

const struct service epoll_services[] = {
#ifdef SYS_epoll_create
    SERVICE(epoll_create, serve_create),
    SERVICE(epoll_wait, serve_wait),
#endif
    SERVICE(epoll_create1, serve_create),
    SERVICE(epoll_ctl, serve_control),
    SERVICE(epoll_pwait, serve_wait),
#ifdef SYS_epoll_pwait2
    SERVICE(epoll_pwait2, serve_exact_wait),
#endif
    {0},
};
