/* Calls that would let time pass, or code run, outside wirecheck's clock. */
#include <linux/futex.h>
#include <linux/sched.h>

#include "process.h"
#include "protocol.h"
#include "trap.h"

static long refuse(const struct call *call)
{
    protocol_abort("the program called %s, which the library does not serve", call->name);
}

static long refuse_process(const struct call *call)
{
    protocol_abort("the program starts a second process (%s, as from fork, system, popen or daemon); "
                   "the library serves only one",
                   call->name);
}

static long refuse_clone(const struct call *call)
{
    uint64_t flags = call->number == SYS_clone ? (uint64_t)call->arg[0] : *(uint64_t *)call->arg[0];
    if (flags & CLONE_THREAD) {
        protocol_abort("the program starts a second thread (%s); the library serves only one", call->name);
    }
    return refuse_process(call);
}

static long refuse_exec(const struct call *call)
{
    const char *path = (void *)call->arg[call->number == SYS_execve ? 0 : 1];
    protocol_abort("the program called %s for %s; `command` must name the program itself, and not a script", call->name,
                   path);
}

static long serve_futex(const struct call *call)
{
    int operation = call->arg[1] & FUTEX_CMD_MASK;
    bool waits = operation == FUTEX_WAIT || operation == FUTEX_WAIT_BITSET;
    bool waits_for_sanitizer = waits && !call->arg[3] && process_has_leak_sanitizer();
    if (operation == FUTEX_WAKE || operation == FUTEX_WAKE_BITSET || waits_for_sanitizer) {
        return kernel_pass(call);
    }
    protocol_abort("the program waits for a lock, condition or semaphore (futex), which the library does not serve");
}

const struct service refused_services[] = {
    SERVICE(clone, refuse_clone),
#ifdef SYS_clone3
    SERVICE(clone3, refuse_clone),
#endif
#ifdef SYS_fork
    SERVICE(fork, refuse_process),
    SERVICE(vfork, refuse_process),
#endif
    SERVICE(execve, refuse_exec),
    SERVICE(execveat, refuse_exec),
    SERVICE(futex, serve_futex),
#ifdef SYS_futex_waitv
    SERVICE(futex_waitv, refuse),
#endif
    SERVICE(timer_create, refuse),
    SERVICE(adjtimex, refuse),
    SERVICE(clock_adjtime, refuse),
    SERVICE(recvmmsg, refuse),
    SERVICE(sendmmsg, refuse),
    SERVICE(io_setup, refuse),
#ifdef SYS_io_uring_setup
    SERVICE(io_uring_setup, refuse),
#endif
#ifdef SYS_inotify_init
    SERVICE(inotify_init, refuse),
#endif
    SERVICE(inotify_init1, refuse),
    SERVICE(mq_open, refuse),
    SERVICE(msgrcv, refuse),
    SERVICE(msgsnd, refuse),
    SERVICE(semop, refuse),
    SERVICE(semtimedop, refuse),
    /* A device that restarts itself must not restart the machine. */
    SERVICE(reboot, refuse),
    {0},
};
