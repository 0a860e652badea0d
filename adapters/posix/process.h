/* The start and the end of the program. */
#ifndef PROCESS_H
#define PROCESS_H

#include <stdbool.h>

/* It runs when the library is loaded, or sooner if the constructor of another library needs it. */
void process_start(void);

/* Whether the program's own code is running in this process. */
bool process_has_started(void);

bool process_has_leak_sanitizer(void);

#endif
