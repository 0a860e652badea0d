/* How time passes for the program: while it waits, and while it spins. */
#ifndef WAIT_H
#define WAIT_H

#include <sys/time.h>
#include <time.h>

#include "protocol.h"

enum wake {
    WAKE_LOOK_AGAIN,
    WAKE_DEADLINE,
    /* A signal handler has run: one with SA_RESTART, or one without. */
    WAKE_RESTARTING_SIGNAL,
    WAKE_SIGNAL,
};

/* Waits until something may have changed, at most until the deadline. */
enum wake wait_step(nanos deadline);

/* What one call takes, once the program has made too many without waiting. */
#define SPIN_ON_CLOCK MICROSECOND
#define SPIN_ON_CALL (20 * MICROSECOND)
#define SPIN_ON_CONNECT MILLISECOND

/* Each call that a loop might repeat until something happens comes here. */
void wait_spin(nanos cost);
void wait_end_spinning(void);

/* These give -1 for a value that is no length of time, and NEVER for one that is too long to count. */
nanos nanos_of_timespec(const struct timespec *time);
nanos nanos_of_timeval(const struct timeval *time);
struct timespec timespec_of(nanos time);
struct timeval timeval_of(nanos time);

nanos deadline_after(nanos length);
nanos time_until(nanos deadline);

#endif
