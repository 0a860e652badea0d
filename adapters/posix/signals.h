/* The program's signals: which it blocks, and whether one ends a wait. */
#ifndef SIGNALS_H
#define SIGNALS_H

#include "wait.h"

/* Its handler runs before this returns, unless the signal is blocked. */
enum wake signals_raise(int number);

/* Blocks just these for the rest of the call, as `ppoll` does. Null changes nothing. Tells whether a handler ran. */
bool signals_block_during_call(const signal_set *blocked);

#endif
