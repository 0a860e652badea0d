/* Every clock runs with wirecheck's. The C library reads most without a system call, so those are replaced by name. */
#include "clocks.h"

#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <sys/times.h>

#include "process.h"
#include "trap.h"

/* No machine starts a program at 0, and programs take 0 for "not yet". */
#define UPTIME_AT_START (1000 * SECOND)
#define TICK (10 * MILLISECOND)

/* By how much the program has set its time of day. The machine's is never touched. */
static nanos adjustment;

bool clocks_exists(clockid_t clock)
{
    /* A negative number is the processor time of a process or a thread. */
    return clock <= CLOCK_BOOTTIME_ALARM || clock == CLOCK_TAI;
}

static nanos reading_at_start(clockid_t clock)
{
    switch (clock) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_REALTIME_ALARM:
    case CLOCK_TAI: return protocol_time_of_day_at_start() + adjustment;
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
    case CLOCK_BOOTTIME_ALARM: return UPTIME_AT_START;
    default: return 0;
    }
}

nanos clocks_instant_of(clockid_t clock, nanos reading)
{
    return reading == NEVER ? NEVER : reading - reading_at_start(clock);
}

static nanos look(clockid_t clock, nanos cost)
{
    process_start();
    wait_spin(cost);
    return reading_at_start(clock) + protocol_now();
}

EXPORTED int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!clocks_exists(clock)) {
        errno = EINVAL;
        return -1;
    }
    *time = timespec_of(look(clock, SPIN_ON_CLOCK));
    return 0;
}

/* Under another name in C, since the header forbids the null pointer that Linux allows. */
EXPORTED int get_time_of_day(struct timeval *time, struct timezone *zone) __asm__("gettimeofday");
int get_time_of_day(struct timeval *time, struct timezone *zone)
{
    if (time) {
        *time = timeval_of(look(CLOCK_REALTIME, SPIN_ON_CLOCK));
    }
    if (zone) {
        *zone = (struct timezone){0, 0};
    }
    return 0;
}

EXPORTED time_t time(time_t *copy)
{
    time_t seconds = look(CLOCK_REALTIME, SPIN_ON_CLOCK) / SECOND;
    if (copy) {
        *copy = seconds;
    }
    return seconds;
}

EXPORTED int timespec_get(struct timespec *time, int base)
{
    if (base != TIME_UTC) {
        return 0;
    }
    *time = timespec_of(look(CLOCK_REALTIME, SPIN_ON_CLOCK));
    return base;
}

EXPORTED clock_t clock(void)
{
    return look(CLOCK_PROCESS_CPUTIME_ID, SPIN_ON_CLOCK) / (SECOND / CLOCKS_PER_SEC);
}

/* The header of this old call is deprecated, and missing from some systems. */
struct timeb {
    time_t seconds;
    unsigned short milliseconds;
    short zone;
    short is_summer;
};

EXPORTED int ftime(struct timeb *time)
{
    nanos reading = look(CLOCK_REALTIME, SPIN_ON_CLOCK);
    *time = (struct timeb){.seconds = reading / SECOND, .milliseconds = reading % SECOND / MILLISECOND};
    return 0;
}

static long serve_clock_gettime(const struct call *call)
{
    if (!clocks_exists(call->arg[0])) {
        return -EINVAL;
    }
    *(struct timespec *)call->arg[1] = timespec_of(look(call->arg[0], SPIN_ON_CALL));
    return 0;
}

static long serve_gettimeofday(const struct call *call)
{
    return get_time_of_day((void *)call->arg[0], (void *)call->arg[1]);
}

#ifdef SYS_time
static long serve_time(const struct call *call)
{
    return time((void *)call->arg[0]);
}
#endif

static long serve_times(const struct call *call)
{
    nanos uptime = look(CLOCK_MONOTONIC, SPIN_ON_CALL);
    if (call->arg[0]) {
        *(struct tms *)call->arg[0] = (struct tms){.tms_utime = protocol_now() / TICK};
    }
    return uptime / TICK;
}

static long serve_getrusage(const struct call *call)
{
    struct rusage *usage = (void *)call->arg[1];
    long result = kernel_pass(call);
    if (result == 0 && (int)call->arg[0] != RUSAGE_CHILDREN) {
        usage->ru_utime = timeval_of(look(CLOCK_PROCESS_CPUTIME_ID, SPIN_ON_CALL));
        usage->ru_stime = timeval_of(0);
    }
    return result;
}

static long serve_sysinfo(const struct call *call)
{
    long result = kernel_pass(call);
    if (result == 0) {
        ((struct sysinfo *)call->arg[0])->uptime = look(CLOCK_BOOTTIME, SPIN_ON_CALL) / SECOND;
    }
    return result;
}

static long set_time_of_day(nanos reading)
{
    if (reading < 0 || reading == NEVER) {
        return -EINVAL;
    }
    adjustment = reading - protocol_now() - protocol_time_of_day_at_start();
    return 0;
}

static long serve_clock_settime(const struct call *call)
{
    if ((clockid_t)call->arg[0] != CLOCK_REALTIME) {
        return -EINVAL;
    }
    return set_time_of_day(nanos_of_timespec((void *)call->arg[1]));
}

static long serve_settimeofday(const struct call *call)
{
    return call->arg[0] ? set_time_of_day(nanos_of_timeval((void *)call->arg[0])) : 0;
}

static long sleep_on(clockid_t clock, bool is_absolute, const struct timespec *request, struct timespec *left)
{
    nanos time = nanos_of_timespec(request);
    if (time < 0 || !clocks_exists(clock)) {
        return -EINVAL;
    }
    nanos deadline = is_absolute ? clocks_instant_of(clock, time) : deadline_after(time);
    if (deadline <= protocol_now()) {
        wait_spin(SPIN_ON_CALL);
    }
    enum wake wake;
    while ((wake = wait_step(deadline)) == WAKE_LOOK_AGAIN) {
    }
    if (wake == WAKE_DEADLINE || protocol_now() >= deadline) {
        return 0;
    }
    if (left && !is_absolute) {
        *left = timespec_of(time_until(deadline));
    }
    return -EINTR;
}

static long serve_nanosleep(const struct call *call)
{
    return sleep_on(CLOCK_MONOTONIC, false, (void *)call->arg[0], (void *)call->arg[1]);
}

static long serve_clock_nanosleep(const struct call *call)
{
    return sleep_on(call->arg[0], call->arg[1] & TIMER_ABSTIME, (void *)call->arg[2], (void *)call->arg[3]);
}

const struct service clock_services[] = {
    SERVICE(clock_gettime, serve_clock_gettime),
    SERVICE(gettimeofday, serve_gettimeofday),
#ifdef SYS_time
    SERVICE(time, serve_time),
#endif
    SERVICE(times, serve_times),
    SERVICE(getrusage, serve_getrusage),
    SERVICE(sysinfo, serve_sysinfo),
    SERVICE(clock_settime, serve_clock_settime),
    SERVICE(settimeofday, serve_settimeofday),
    SERVICE(nanosleep, serve_nanosleep),
    SERVICE(clock_nanosleep, serve_clock_nanosleep),
    {0},
};
