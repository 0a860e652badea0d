/* The seccomp filter that hands the program's system calls to the library. */
#ifndef TRAP_H
#define TRAP_H

#include "kernel.h"

extern const struct service clock_services[];
extern const struct service descriptor_services[];
extern const struct service epoll_services[];
extern const struct service option_services[];
extern const struct service poll_services[];
extern const struct service process_services[];
extern const struct service refused_services[];
extern const struct service signal_services[];
extern const struct service socket_services[];
extern const struct service timer_services[];
extern const struct service transfer_services[];

/* From now on, each call in those tables goes to its function, whoever makes it. */
void trap_install(void);

#endif
