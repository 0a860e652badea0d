/* Prints what a family of calls does: posix_probe FAMILY (4 | 6) PEER_PORT CLOSED_PORT OWN_PORT
 *
 * It prints the same on real sockets, however busy the machine is. posix_peer.py is on the other side. A line that
 * begins with "exact" is not compared, since it holds a time or a boundary that only lock-step can promise.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/times.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define MS 1000000
#define SHOW(call) show(#call, (long)(call))
#define READ(call) (memset(buffer, 0, sizeof buffer), SHOW(call), printf("  read \"%s\"\n", buffer))
#define TIMED(name, call) (began = now(), SHOW(call), printf("exact %s %ld\n", name, now() - began))

static const char *host;
static int family;
static int peer_port;
static int closed_port;
static int own_port;
static char buffer[64];
static long began;
static volatile sig_atomic_t signals;
/* The compiler does not know it, and so calls the fortified functions. */
static volatile size_t room = sizeof buffer - 1;
static volatile nfds_t one = 1;

static void show(const char *call, long result)
{
    printf("%s = %ld %s\n", call, result, result < 0 ? strerrorname_np(errno) : "");
}

static long now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000 * MS + time.tv_nsec;
}

static int at_port(int (*call)(int, __CONST_SOCKADDR_ARG, socklen_t), int fd, int port)
{
    char service[8];
    snprintf(service, sizeof service, "%d", port);
    struct addrinfo *found;
    getaddrinfo(host, service, &(struct addrinfo){.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM}, &found);
    int result = call(fd, found->ai_addr, found->ai_addrlen);
    freeaddrinfo(found);
    return result;
}

static int dial(int type)
{
    int fd = socket(family, type, 0);
    SHOW(at_port(connect, fd, peer_port));
    return fd;
}

static long say(int fd, const char *text)
{
    return send(fd, text, strlen(text), 0);
}

static int events(int fd, short wanted, int timeout)
{
    struct pollfd entry = {fd, wanted, 0};
    poll(&entry, one, timeout);
    return entry.revents;
}

static int events_now(int fd)
{
    return events(fd, POLLIN | POLLOUT | POLLRDHUP, 0);
}

static int option(int fd, int level, int name)
{
    int value = 0;
    return getsockopt(fd, level, name, &value, &(socklen_t){sizeof value}) < 0 ? -1 : value;
}

static int waiting(int fd)
{
    int count;
    return ioctl(fd, FIONREAD, &count) < 0 ? -1 : count;
}

static void count_signal(int number)
{
    (void)number;
    signals++;
    /* A call from a handler that blocks every signal. */
    close(dup(2));
}

static void handle(int number, int flags)
{
    struct sigaction action = {.sa_handler = count_signal, .sa_flags = flags};
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static void stream(void)
{
    int fd = dial(SOCK_STREAM);
    READ(recv(fd, buffer, room, MSG_DONTWAIT));
    SHOW(say(fd, "echo abcdefgh\n"));
    READ(recv(fd, buffer, 3, MSG_PEEK));
    SHOW(waiting(fd));
    READ(read(fd, buffer, 2));
    READ(readv(fd, (struct iovec[]){{buffer + 1, 2}, {buffer, 1}}, 2));
    READ(recvfrom(fd, buffer, room, 0, NULL, NULL));
    struct iovec parts[] = {{"ec", 2}, {"", 0}, {"ho xyz\n", 7}};
    SHOW(writev(fd, parts, 3));
    READ(read(fd, buffer, room));
    SHOW(sendmsg(fd, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 3}, 0));
    READ(recvmsg(fd, &(struct msghdr){.msg_iov = &(struct iovec){buffer, room}, .msg_iovlen = 1}, 0));
    SHOW(syscall(SYS_write, fd, "echo ab cde\n", 12));
    READ(recv(fd, buffer, 5, MSG_WAITALL));

    say(fd, "echo ab cde\n");
    while (recv(fd, buffer, 5, MSG_PEEK) < 5) {
    }
    READ(recv(fd, buffer, room, 0));

    static char large[200000];
    memset(large, 'x', sizeof large);
    SHOW(dprintf(fd, "echo %.*s\n", (int)sizeof large, large));
    memset(large, 0, sizeof large);
    SHOW(recv(fd, large, sizeof large, MSG_WAITALL));
    SHOW(memchr(large, 0, sizeof large) == NULL);

    struct timeval timeout = {0, 30000};
    SHOW(setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout));
    TIMED("SO_RCVTIMEO", recv(fd, buffer, room, 0));
    SHOW(setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)));
    SHOW(option(fd, IPPROTO_TCP, TCP_NODELAY));
    SHOW(option(fd, SOL_SOCKET, SO_TYPE));
    SHOW(at_port(connect, fd, peer_port));
}

static void segments(void)
{
    int fd = dial(SOCK_STREAM);
    say(fd, "echo ab cde\n");
    printf("exact first %ld\n", (long)recv(fd, buffer, room, 0));
}

static void duplicates(void)
{
    int fd = dial(SOCK_STREAM);
    int copy = dup(fd);
    SHOW(fcntl(copy, F_SETFL, O_NONBLOCK));
    READ(read(fd, buffer, room));
    SHOW(ioctl(fd, FIONBIO, &(int){0}));
    SHOW(close(fd));
    SHOW(say(fd, "echo closed\n"));
    SHOW(dup2(copy, 40));
    SHOW(fcntl(40, F_DUPFD_CLOEXEC, 50));
    SHOW(close_range(copy, 40, 0));
    struct stat status;
    SHOW(fstat(50, &status) == 0 && S_ISSOCK(status.st_mode));
    SHOW(isatty(50));
    FILE *file = fdopen(50, "r+");
    SHOW(fputs("echo stdio\n", file) >= 0 && fflush(file) == 0);
    READ(fgets(buffer, 6, file) != NULL);
    SHOW(fclose(file));
    SHOW(say(50, "echo closed\n"));
}

static void endings(void)
{
    handle(SIGPIPE, 0);
    int fd = dial(SOCK_STREAM);
    say(fd, "echo last\nclose\n");
    SHOW(events(fd, POLLRDHUP, -1));
    SHOW(events_now(fd));
    READ(recv(fd, buffer, room, 0));
    READ(recv(fd, buffer, room, 0));
    SHOW(say(fd, "late"));
    SHOW(events(fd, 0, -1));
    SHOW(say(fd, "later"));
    SHOW(send(fd, "x", 1, MSG_NOSIGNAL));
    SHOW(signals);
    READ(recv(fd, buffer, room, 0));

    fd = dial(SOCK_STREAM);
    SHOW(shutdown(fd, SHUT_WR));
    SHOW(send(fd, "x", 1, MSG_NOSIGNAL));
    READ(recv(fd, buffer, room, 0));
    SHOW(events_now(fd));
    fd = dial(SOCK_STREAM);
    SHOW(shutdown(fd, SHUT_RD));
    READ(recv(fd, buffer, room, 0));
}

static void connecting(void)
{
    int fd = socket(family, SOCK_STREAM, 0);
    SHOW(events_now(fd));
    READ(recv(fd, buffer, room, 0));
    SHOW(send(fd, "x", 1, MSG_NOSIGNAL));
    SHOW(shutdown(fd, SHUT_RDWR));
    SHOW(at_port(connect, socket(family, SOCK_STREAM, 0), closed_port));

    fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK, 0);
    SHOW(at_port(connect, fd, closed_port));
    SHOW(events(fd, POLLOUT, -1));
    SHOW(option(fd, SOL_SOCKET, SO_ERROR));
    SHOW(option(fd, SOL_SOCKET, SO_ERROR));
    fd = dial(SOCK_STREAM | SOCK_NONBLOCK);
    SHOW(events(fd, POLLOUT, -1));
    SHOW(option(fd, SOL_SOCKET, SO_ERROR));
    SHOW(at_port(connect, fd, peer_port));
    SHOW(at_port(connect, fd, peer_port));
    struct sockaddr_in6 peer;
    socklen_t length = sizeof peer;
    SHOW(getpeername(fd, (struct sockaddr *)&peer, &length));
    SHOW(length);
    SHOW(ntohs(peer.sin6_port) == peer_port);
}

static void listening(void)
{
    int control = dial(SOCK_STREAM);
    say(control, "call\n");
    READ(recv(control, buffer, room, 0));

    int listener = socket(family, SOCK_STREAM | SOCK_NONBLOCK, 0);
    SHOW(accept(listener, NULL, NULL));
    SHOW(at_port(bind, listener, own_port));
    SHOW(listen(listener, 4));
    SHOW(at_port(bind, socket(family, SOCK_STREAM, 0), own_port));
    SHOW(accept(listener, NULL, NULL));
    SHOW(events_now(listener));
    say(control, "call\n");
    READ(recv(control, buffer, room, 0));
    SHOW(events(listener, POLLIN, -1));
    struct sockaddr_storage peer;
    socklen_t length = sizeof peer;
    int fd = accept4(listener, (struct sockaddr *)&peer, &length, SOCK_CLOEXEC);
    READ(getnameinfo((struct sockaddr *)&peer, length, buffer, room, NULL, 0, NI_NUMERICHOST));
    SHOW(fcntl(fd, F_GETFL) & O_NONBLOCK);
    SHOW(fcntl(fd, F_GETFD));
    READ(recv(fd, buffer, room, 0));
    close(listener);
    say(fd, "echo still\n");
    READ(recv(fd, buffer, room, 0));
}

static void datagrams(void)
{
    int fd = socket(family, SOCK_DGRAM, 0);
    SHOW(say(fd, "x"));
    SHOW(at_port(connect, fd, peer_port));
    SHOW(say(fd, "echo abcdef gh ijk  l\n"));
    READ(recv(fd, buffer, 2, MSG_PEEK | MSG_TRUNC));
    SHOW(waiting(fd));
    struct msghdr message = {.msg_iov = &(struct iovec){buffer, 4}, .msg_iovlen = 1};
    READ(recvmsg(fd, &message, 0));
    SHOW(message.msg_flags);
    for (int i = 0; i < 4; i++) {
        READ(recv(fd, buffer, room, 0));
    }
    READ(recv(fd, buffer, room, MSG_DONTWAIT));
    static char large[65530];
    SHOW(send(fd, large, sizeof large, 0));

    int server = socket(family, SOCK_DGRAM, 0);
    SHOW(at_port(bind, server, own_port));
    say(fd, "ping\n");
    struct sockaddr_storage peer;
    socklen_t length = sizeof peer;
    READ(recvfrom(server, buffer, room, 0, (struct sockaddr *)&peer, &length));
    SHOW(sendto(server, "echo back\n", 10, 0, (struct sockaddr *)&peer, length));
    READ(recv(server, buffer, room, 0));

    fd = socket(family, SOCK_DGRAM, 0);
    SHOW(at_port(connect, fd, closed_port));
    SHOW(say(fd, "x"));
    READ(recv(fd, buffer, room, 0));
}

static void polling(void)
{
    int fd = dial(SOCK_STREAM);
    int ends[2];
    SHOW(pipe(ends));
    struct pollfd entries[] = {{fd, POLLIN, 0}, {ends[0], POLLIN, 0}, {-1, POLLIN, 0}, {99, POLLIN, 0}};
    TIMED("poll", poll(entries, 3, 30));
    TIMED("ppoll", ppoll(entries, one, &(struct timespec){0, 30 * MS}, NULL));
    SHOW(poll(entries, 4, -1));
    SHOW(entries[3].revents);
    fd_set set;
    FD_ZERO(&set);
    FD_SET(fd, &set);
    struct timeval timeout = {0, 30000};
    TIMED("select", select(fd + 1, &set, NULL, NULL, &timeout));
    SHOW(FD_ISSET(fd, &set) + timeout.tv_usec);
    TIMED("pselect", pselect(0, NULL, NULL, NULL, &(struct timespec){0, 30 * MS}, NULL));

    say(fd, "echo x\n");
    SHOW(poll(entries, 3, -1));
    SHOW(write(ends[1], "x", 1));
    FD_SET(fd, &set);
    FD_SET(ends[0], &set);
    fd_set writable = set;
    SHOW(select(FD_SETSIZE, &set, &writable, NULL, NULL));
    SHOW(FD_ISSET(fd, &writable) * 2 + FD_ISSET(ends[0], &writable));
    close(ends[0]);
    SHOW(select(FD_SETSIZE, &set, NULL, NULL, NULL));
}

static int watch(int set, int operation, int fd, uint32_t wanted)
{
    return epoll_ctl(set, operation, fd, &(struct epoll_event){wanted, {.u64 = 7}});
}

static long reported(int set, int timeout)
{
    struct epoll_event found[4];
    int count = epoll_wait(set, found, 4, timeout);
    return count > 0 ? count * 1000 + (long)found[0].data.u64 * 100 + found[0].events : count;
}

static void epolling(void)
{
    int fd = dial(SOCK_STREAM);
    int set = epoll_create1(EPOLL_CLOEXEC);
    SHOW(watch(set, EPOLL_CTL_MOD, fd, EPOLLIN));
    SHOW(watch(set, EPOLL_CTL_ADD, fd, EPOLLIN));
    SHOW(watch(set, EPOLL_CTL_ADD, fd, EPOLLIN));
    TIMED("epoll_wait", reported(set, 30));
    say(fd, "echo ab\n");
    SHOW(reported(set, -1));
    SHOW(reported(set, 0));
    SHOW(events(set, POLLIN, 0));
    SHOW(watch(set, EPOLL_CTL_MOD, fd, EPOLLIN | EPOLLET));
    SHOW(reported(set, 0));
    SHOW(reported(set, 0));
    say(fd, "echo cd\n");
    SHOW(reported(set, -1));
    SHOW(watch(set, EPOLL_CTL_MOD, fd, EPOLLIN | EPOLLOUT | EPOLLONESHOT));
    SHOW(reported(set, 0));
    SHOW(reported(set, 0));
    SHOW(watch(set, EPOLL_CTL_MOD, fd, EPOLLIN));
    close(fd);
    SHOW(reported(set, 0));

    int counter = eventfd(0, 0);
    SHOW(watch(set, EPOLL_CTL_ADD, counter, EPOLLIN | EPOLLET));
    SHOW(eventfd_write(counter, 1));
    SHOW(reported(set, -1));
    SHOW(reported(set, 0));
    SHOW(watch(set, EPOLL_CTL_DEL, counter, 0));
}

static void sleeping(void)
{
    TIMED("usleep", usleep(30000));
    TIMED("nanosleep", nanosleep(&(struct timespec){0, 30 * MS}, NULL));
    SHOW(nanosleep(&(struct timespec){0, 1000 * MS}, NULL));
    long end = now() + 30 * MS;
    struct timespec until = {end / (1000 * MS), end % (1000 * MS)};
    TIMED("clock_nanosleep", clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL));
    SHOW(clock_gettime(99, &until));
    for (began = now(); now() < began + 30 * MS;) {
    }
    printf("exact spinning %ld\n", (now() - began) / MS * MS);
}

/* It repeats, since on a busy machine the first signal may come before the call that it is to interrupt. */
static void ring_every(int milliseconds)
{
    struct timeval length = {0, milliseconds * 1000};
    setitimer(ITIMER_REAL, &(struct itimerval){length, length}, NULL);
}

static void timers(void)
{
    int fd = dial(SOCK_STREAM);
    handle(SIGALRM, 0);
    SHOW(alarm(1000));
    SHOW(alarm(0) > 900);
    ring_every(30);
    TIMED("pause", pause());
    TIMED("interrupted-recv", recv(fd, buffer, room, 0));
    TIMED("interrupted-sleep", usleep(900000000));
    handle(SIGALRM, SA_RESTART);
    TIMED("interrupted-poll", poll(NULL, 0, -1));

    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    uint64_t count;
    SHOW(timerfd_settime(timer, 0, &(struct itimerspec){.it_value = {0, 100 * MS}}, NULL));
    TIMED("restarted-read", read(timer, &count, sizeof count));
    SHOW(count);

    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    signals = 0;
    SHOW(usleep(80000));
    SHOW(signals);
    SHOW(ppoll(NULL, 0, NULL, &before));
    SHOW(signals > 0);
    sigemptyset(&all);
    sigaddset(&all, SIGALRM);
    TIMED("signalfd", events(signalfd(-1, &all, 0), POLLIN, -1));
    SHOW(sigwaitinfo(&all, NULL));
    TIMED("sigwaitinfo", sigwaitinfo(&all, NULL));
    TIMED("sigsuspend", sigsuspend(&before));
}

static void names(void)
{
    const char *hosts[] = {"127.0.0.2", "::1", "127.1", "no.invalid", NULL};
    for (size_t i = 0; i < sizeof hosts / sizeof *hosts; i++) {
        struct addrinfo hints = {.ai_flags = AI_NUMERICHOST | AI_PASSIVE, family, SOCK_DGRAM};
        struct addrinfo *found;
        int error = getaddrinfo(hosts[i], "502", &hints, &found);
        puts(gai_strerror(error));
        if (!error) {
            char port[8];
            getnameinfo(found->ai_addr, found->ai_addrlen, buffer, room, port, 8, NI_NUMERICHOST | NI_NUMERICSERV);
            printf("%s %s %d %d\n", buffer, port, found->ai_protocol, found->ai_next != NULL);
            freeaddrinfo(found);
        }
    }
    puts(inet_ntoa(*(struct in_addr *)gethostbyname("127.0.0.3")->h_addr));
}

/* The families from here on run only in lock-step. */
static void clocks(void)
{
    sleep(3600);
    struct timeval day;
    gettimeofday(&day, NULL);
    struct timespec utc;
    timespec_get(&utc, TIME_UTC);
    struct timespec coarse;
    clock_gettime(CLOCK_REALTIME_COARSE, &coarse);
    struct timespec raw;
    syscall(SYS_clock_gettime, CLOCK_REALTIME, &raw);
    printf("%ld %ld %ld %ld %ld\n", time(NULL), day.tv_sec, utc.tv_sec, coarse.tv_sec, raw.tv_sec);
    struct tms used;
    times(&used);
    printf("%ld %ld\n", clock() / CLOCKS_PER_SEC, used.tms_utime / sysconf(_SC_CLK_TCK));
}

static void any_name(void)
{
    struct addrinfo *found;
    getaddrinfo("broker.invalid", NULL, NULL, &found);
    getnameinfo(found->ai_addr, found->ai_addrlen, buffer, room, NULL, 0, 0);
    printf("%s %s\n", buffer, inet_ntoa(*(struct in_addr *)gethostbyname("centre.test")->h_addr));
}

static void deaf(void)
{
    int fd = dial(SOCK_STREAM);
    for (;;) {
        dprintf(fd, "echo %060000d\n", 0);
        usleep(1);
    }
}

static void input(void)
{
    while (fgets(buffer, sizeof buffer, stdin)) {
        printf("%ld %s", clock() / (CLOCKS_PER_SEC / 1000), buffer);
    }
    puts("the input has ended");
}

static void started(void)
{
    printf("%ld %s %s\n", clock() / (CLOCKS_PER_SEC / 1000), getenv("WIRECHECK_ACTION"), getenv("WIRECHECK_TEXT"));
    sleep(2);
    puts("done");
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } families[] = {
        {"stream", stream},       {"segments", segments},     {"duplicates", duplicates}, {"endings", endings},
        {"listening", listening}, {"connecting", connecting}, {"datagrams", datagrams},   {"polling", polling},
        {"epolling", epolling},   {"sleeping", sleeping},     {"timers", timers},         {"names", names},
        {"clocks", clocks},       {"any-name", any_name},     {"input", input},           {"started", started},
        {"deaf", deaf},
    };
    if (argc != 6) {
        return 2;
    }
    family = atoi(argv[2]) == 4 ? AF_INET : AF_INET6;
    host = family == AF_INET ? "127.0.0.1" : "::1";
    peer_port = atoi(argv[3]);
    closed_port = atoi(argv[4]);
    own_port = atoi(argv[5]);
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        if (strcmp(argv[1], families[i].name) == 0) {
            families[i].run();
            return 0;
        }
    }
    return 2;
}
