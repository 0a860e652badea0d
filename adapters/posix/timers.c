/* Timers expire at their exact instant, from inside the call in which the program waits or spins. */
#include "timers.h"

#include <poll.h>
#include <signal.h>
#include <sys/timerfd.h>

#include "clocks.h"
#include "descriptors.h"
#include "signals.h"
#include "trap.h"

#define MOST_TIMERS 64

struct countdown {
    nanos expiry;
    nanos interval;
};

struct timer {
    struct file file;
    clockid_t clock;
    struct countdown countdown;
    uint64_t expirations;
};

static struct countdown alarm_clock = {.expiry = NEVER};
static struct timer timers[MOST_TIMERS];
static size_t timers_ever_used;

nanos timers_next(void)
{
    nanos next = alarm_clock.expiry;
    for (size_t i = 0; i < timers_ever_used; i++) {
        next = SMALLER(next, timers[i].countdown.expiry);
    }
    return next;
}

/* Gives the number of times that it has expired since it was last asked. */
static uint64_t expire(struct countdown *countdown)
{
    if (countdown->expiry > protocol_now()) {
        return 0;
    }
    if (countdown->interval == 0 || deadline_after(countdown->interval) == NEVER) {
        countdown->expiry = NEVER;
        return 1;
    }
    nanos count = 1 + (protocol_now() - countdown->expiry) / countdown->interval;
    countdown->expiry += count * countdown->interval;
    return count;
}

static void count_expirations(struct timer *timer)
{
    uint64_t count = expire(&timer->countdown);
    timer->expirations += count;
    timer->file.arrivals += count > 0;
}

enum wake timers_fire(void)
{
    for (size_t i = 0; i < timers_ever_used; i++) {
        count_expirations(&timers[i]);
    }
    return expire(&alarm_clock) ? signals_raise(SIGALRM) : WAKE_LOOK_AGAIN;
}

static nanos time_left(const struct countdown *countdown)
{
    return countdown->expiry == NEVER ? 0 : time_until(countdown->expiry);
}

#ifdef SYS_alarm
static long serve_alarm(const struct call *call)
{
    nanos left = time_left(&alarm_clock);
    unsigned seconds = call->arg[0];
    alarm_clock = (struct countdown){.expiry = seconds ? deadline_after(seconds * SECOND) : NEVER};
    /* Linux rounds to the nearest second, but never to 0. */
    return left > 0 && left < SECOND ? 1 : (left + SECOND / 2) / SECOND;
}
#endif

static long serve_getitimer(const struct call *call)
{
    if ((int)call->arg[0] != ITIMER_REAL) {
        return kernel_pass(call);
    }
    *(struct itimerval *)call->arg[1] = (struct itimerval){
        .it_interval = timeval_of(alarm_clock.interval),
        .it_value = timeval_of(time_left(&alarm_clock)),
    };
    return 0;
}

static long serve_setitimer(const struct call *call)
{
    if ((int)call->arg[0] != ITIMER_REAL) {
        protocol_abort("the program called setitimer for processor time, which the library does not serve");
    }
    const struct itimerval *given = (void *)call->arg[1];
    nanos value = given ? nanos_of_timeval(&given->it_value) : 0;
    nanos interval = given ? nanos_of_timeval(&given->it_interval) : 0;
    if (value < 0 || interval < 0) {
        return -EINVAL;
    }
    if (call->arg[2]) {
        serve_getitimer(&(struct call){.arg = {ITIMER_REAL, call->arg[2]}});
    }
    alarm_clock = value ? (struct countdown){deadline_after(value), interval} : (struct countdown){NEVER, 0};
    return 0;
}

static short timer_events(struct file *file)
{
    return ((struct timer *)file)->expirations ? POLLIN : 0;
}

static long timer_read(struct file *file, int fd, const struct iovec *parts, size_t count)
{
    struct timer *timer = (struct timer *)file;
    if (parts_length(parts, count) < sizeof timer->expirations) {
        return -EINVAL;
    }
    long result = file_await(file, fd, POLLIN, NEVER);
    if (result < 0) {
        return result;
    }
    parts_fill(parts, count, 0, &timer->expirations, sizeof timer->expirations);
    timer->expirations = 0;
    return sizeof timer->expirations;
}

static void timer_release(struct file *file)
{
    ((struct timer *)file)->countdown.expiry = NEVER;
}

static const struct file_kind timer_kind = {.events = timer_events, .read = timer_read, .release = timer_release};

static long serve_timerfd_create(const struct call *call)
{
    if (!clocks_exists(call->arg[0])) {
        return -EINVAL;
    }
    for (size_t i = 0; i < MOST_TIMERS; i++) {
        if (!timers[i].file.kind) {
            timers[i] = (struct timer){.clock = call->arg[0], .countdown.expiry = NEVER};
            timers_ever_used += i == timers_ever_used;
            return file_open(&timers[i].file, &timer_kind, call->arg[1]);
        }
    }
    protocol_abort("timerfd_create: the program has more than %d timers", MOST_TIMERS);
}

static struct timer *timer_at(int fd)
{
    struct file *file = file_at(fd);
    return file && file->kind == &timer_kind ? (struct timer *)file : NULL;
}

static struct itimerspec setting_of(const struct timer *timer)
{
    return (struct itimerspec){timespec_of(timer->countdown.interval), timespec_of(time_left(&timer->countdown))};
}

static long serve_timerfd_gettime(const struct call *call)
{
    struct timer *timer = timer_at(call->arg[0]);
    if (!timer) {
        return -EINVAL;
    }
    wait_spin(SPIN_ON_CALL);
    *(struct itimerspec *)call->arg[1] = setting_of(timer);
    return 0;
}

static long serve_timerfd_settime(const struct call *call)
{
    struct timer *timer = timer_at(call->arg[0]);
    const struct itimerspec *given = (void *)call->arg[2];
    nanos value = nanos_of_timespec(&given->it_value);
    nanos interval = nanos_of_timespec(&given->it_interval);
    if (!timer || value < 0 || interval < 0) {
        return -EINVAL;
    }
    if (call->arg[3]) {
        *(struct itimerspec *)call->arg[3] = setting_of(timer);
    }
    nanos expiry = call->arg[1] & TFD_TIMER_ABSTIME ? clocks_instant_of(timer->clock, value) : deadline_after(value);
    timer->countdown = (struct countdown){value ? expiry : NEVER, interval};
    timer->expirations = 0;
    count_expirations(timer);
    return 0;
}

const struct service timer_services[] = {
#ifdef SYS_alarm
    SERVICE(alarm, serve_alarm),
#endif
    SERVICE(getitimer, serve_getitimer),
    SERVICE(setitimer, serve_setitimer),
    SERVICE(timerfd_create, serve_timerfd_create),
    SERVICE(timerfd_gettime, serve_timerfd_gettime),
    SERVICE(timerfd_settime, serve_timerfd_settime),
    {0},
};
