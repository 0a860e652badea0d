/* `alarm`, `setitimer` and timerfd. */
#ifndef TIMERS_H
#define TIMERS_H

#include "wait.h"

/* The next instant at which a timer expires, or NEVER. */
nanos timers_next(void);

/* Counts what has expired by now, and raises SIGALRM if it is due. */
enum wake timers_fire(void);

#endif
