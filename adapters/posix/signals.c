/* The kernel keeps the signals. SIGSYS is never blocked, since the kernel would end the program at its next call. */
#include "signals.h"

#include <signal.h>

#include "trap.h"

#define BLOCKABLE (~(SIGNAL_BIT(SIGSYS) | SIGNAL_BIT(SIGKILL) | SIGNAL_BIT(SIGSTOP)))

struct kernel_sigaction {
    void (*handler)(int);
    unsigned long flags;
    void (*restorer)(void);
    signal_set blocked;
};

static enum wake effect_of(int number)
{
    struct kernel_sigaction action;
    KERNEL(rt_sigaction, number, NULL, &action, sizeof(signal_set));
    if (action.handler == SIG_IGN || action.handler == SIG_DFL) {
        return WAKE_LOOK_AGAIN;
    }
    return action.flags & SA_RESTART ? WAKE_RESTARTING_SIGNAL : WAKE_SIGNAL;
}

enum wake signals_raise(int number)
{
    signal_set blocked;
    KERNEL(rt_sigprocmask, SIG_BLOCK, NULL, &blocked, sizeof blocked);
    enum wake wake = blocked & SIGNAL_BIT(number) ? WAKE_LOOK_AGAIN : effect_of(number);
    KERNEL(kill, KERNEL(getpid, 0), number);
    return wake;
}

bool signals_block_during_call(const signal_set *blocked)
{
    if (!blocked) {
        return false;
    }
    signal_set mask = *blocked & BLOCKABLE;
    signal_set pending;
    KERNEL(rt_sigpending, &pending, sizeof pending);
    bool is_handled = false;
    for (int number = 1; number <= 64; number++) {
        if (pending & ~mask & SIGNAL_BIT(number)) {
            is_handled |= effect_of(number) != WAKE_LOOK_AGAIN;
        }
    }
    /* The return from SIGSYS puts the program's own mask back. */
    KERNEL(rt_sigprocmask, SIG_SETMASK, &mask, NULL, sizeof mask);
    return is_handled;
}

static long serve_sigprocmask(const struct call *call)
{
    const signal_set *given = (void *)call->arg[1];
    signal_set before = *call->blocked;
    if (given) {
        switch ((int)call->arg[0]) {
        case SIG_BLOCK: *call->blocked |= *given & BLOCKABLE; break;
        case SIG_UNBLOCK: *call->blocked &= ~*given; break;
        case SIG_SETMASK: *call->blocked = *given & BLOCKABLE; break;
        default: return -EINVAL;
        }
    }
    if (call->arg[2]) {
        *(signal_set *)call->arg[2] = before;
    }
    return 0;
}

static long serve_sigaction(const struct call *call)
{
    if (!call->arg[1]) {
        return kernel_pass(call);
    }
    struct kernel_sigaction action = *(struct kernel_sigaction *)call->arg[1];
    action.blocked &= BLOCKABLE;
    return KERNEL(rt_sigaction, call->arg[0], &action, call->arg[2], call->arg[3]);
}

static long serve_pause(const struct call *call)
{
    (void)call;
    while (wait_step(NEVER) == WAKE_LOOK_AGAIN) {
    }
    return -EINTR;
}

static long serve_sigsuspend(const struct call *call)
{
    return signals_block_during_call((void *)call->arg[0]) ? -EINTR : serve_pause(call);
}

static long serve_sigtimedwait(const struct call *call)
{
    nanos length = call->arg[2] ? nanos_of_timespec((void *)call->arg[2]) : NEVER;
    if (length < 0) {
        return -EINVAL;
    }
    wait_spin(SPIN_ON_CALL);
    nanos deadline = deadline_after(length);
    for (;;) {
        struct timespec no_time = {0, 0};
        long result = KERNEL(rt_sigtimedwait, call->arg[0], call->arg[1], &no_time, call->arg[3]);
        if (result != -EAGAIN) {
            return result;
        }
        enum wake wake = wait_step(deadline);
        if (wake != WAKE_LOOK_AGAIN) {
            return wake == WAKE_DEADLINE ? -EAGAIN : -EINTR;
        }
    }
}

const struct service signal_services[] = {
    SERVICE(rt_sigprocmask, serve_sigprocmask),
    SERVICE(rt_sigaction, serve_sigaction),
    SERVICE(rt_sigsuspend, serve_sigsuspend),
    SERVICE(rt_sigtimedwait, serve_sigtimedwait),
#ifdef SYS_pause
    SERVICE(pause, serve_pause),
#endif
    {0},
};
