/* The program's clocks and sleeps. */
#ifndef CLOCKS_H
#define CLOCKS_H

#include "wait.h"

bool clocks_exists(clockid_t clock);

/* The instant at which a clock will show that reading. */
nanos clocks_instant_of(clockid_t clock, nanos reading);

#endif
