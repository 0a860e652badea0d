/* Starts the library before `main`, and hands over the last output at the exit. */
#include "process.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "actions.h"
#include "links.h"
#include "trap.h"

extern void __lsan_do_leak_check(void) __attribute__((weak, visibility("default")));

static long own_id;

/* AddressSanitizer would refuse to run behind a library that is preloaded. */
EXPORTED const char *__asan_default_options(void)
{
    return "verify_asan_link_order=0";
}

bool process_has_leak_sanitizer(void)
{
    return __lsan_do_leak_check != NULL;
}

bool process_has_started(void)
{
    return own_id != 0;
}

__attribute__((constructor)) void process_start(void)
{
    static bool has_begun;
    if (has_begun) {
        return;
    }
    has_begun = true;
    protocol_start();
    if (!links_are_known()) {
        protocol_abort("the library serves only links with transport=tcp or udp");
    }
    descriptors_start();
    /* Each line reaches the log at once, and so stands with the case that caused it. */
    setvbuf(stdout, NULL, _IOLBF, 0);
    actions_start();
    own_id = KERNEL(getpid, 0);
    trap_install();
}

/* The constructors of other libraries run before ours, so these two must not wait for the filter. */
EXPORTED int socket(int family, int type, int protocol)
{
    process_start();
    if (family == AF_UNIX) {
        protocol_abort("the program called socket for a Unix socket; the library serves only TCP and UDP");
    }
    return syscall(SYS_socket, family, type, protocol);
}

EXPORTED int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument)
{
    (void)thread, (void)attributes, (void)run, (void)argument;
    process_start();
    protocol_abort("the program starts a second thread (pthread_create); the library serves only one");
}

/* The kernel would close the program's sockets, and deliver what it has sent. */
static long serve_exit(const struct call *call)
{
    if (KERNEL(getpid, 0) == own_id) {
        files_close_all();
        protocol_hand_over();
    }
    return kernel_pass(call);
}

const struct service process_services[] = {
    SERVICE(exit, serve_exit),
    SERVICE(exit_group, serve_exit),
    {0},
};
