/* Code takes no time. Only a program that keeps asking without ever waiting is charged for its calls. */
#include "wait.h"

#include "actions.h"
#include "timers.h"

#define FREE_CALLS 1000
/* About a hundred years. A length of up to this, and a time of day of up to twice this, cannot overflow. */
#define LONGEST_SECONDS INT64_C(3200000000)

static unsigned calls_without_waiting;

static enum wake step(nanos deadline)
{
    if (protocol_now() >= deadline) {
        return WAKE_DEADLINE;
    }
    actions_give_way();
    nanos next_timer = timers_next();
    protocol_advance(SMALLER(deadline, next_timer));
    actions_give_way();
    return timers_fire();
}

enum wake wait_step(nanos deadline)
{
    nanos before = protocol_now();
    enum wake wake = step(deadline);
    if (protocol_now() > before) {
        wait_end_spinning();
    }
    return wake;
}

void wait_spin(nanos cost)
{
    if (calls_without_waiting < FREE_CALLS) {
        /* Each connection is a stop, and wirecheck allows only so many at one instant. */
        calls_without_waiting += cost == SPIN_ON_CONNECT ? FREE_CALLS / 100 : 1;
        return;
    }
    static bool is_noted;
    if (!is_noted) {
        is_noted = true;
        protocol_note("the program polls without waiting, so some of its calls took simulated time");
    }
    nanos deadline = deadline_after(cost);
    while (step(deadline) != WAKE_DEADLINE) {
    }
}

void wait_end_spinning(void)
{
    calls_without_waiting = 0;
}

nanos nanos_of_timespec(const struct timespec *time)
{
    if (time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec >= SECOND) {
        return -1;
    }
    return time->tv_sec > 2 * LONGEST_SECONDS ? NEVER : time->tv_sec * SECOND + time->tv_nsec;
}

nanos nanos_of_timeval(const struct timeval *time)
{
    if (time->tv_usec < 0 || time->tv_usec >= SECOND / MICROSECOND) {
        return -1;
    }
    return nanos_of_timespec(&(struct timespec){time->tv_sec, time->tv_usec * MICROSECOND});
}

struct timespec timespec_of(nanos time)
{
    return (struct timespec){time / SECOND, time % SECOND};
}

struct timeval timeval_of(nanos time)
{
    return (struct timeval){time / SECOND, time % SECOND / MICROSECOND};
}

nanos deadline_after(nanos length)
{
    return length > LONGEST_SECONDS * SECOND ? NEVER : protocol_now() + length;
}

nanos time_until(nanos deadline)
{
    return deadline > protocol_now() ? deadline - protocol_now() : 0;
}
