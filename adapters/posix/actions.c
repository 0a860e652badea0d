/* The standard input never ends, since many programs exit when it does. */
#include "actions.h"

#include <ctype.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "descriptors.h"
#include "process.h"
#include "queue.h"

#define INPUT_ACTIONS "WIRECHECK_INPUT_ACTIONS"
#define START_ACTIONS "WIRECHECK_START_ACTIONS"
#define LONGEST_ACTION 4096

static struct file input;
static struct queue input_lines;
static char input_actions[LONGEST_ACTION_NAMES / 2];
static char start_actions[LONGEST_ACTION_NAMES / 2];

/* The action that is to start the program next, or an empty text. All its processes share it. */
static char *next_start;

static void read_names(const char *variable, char *names, size_t room)
{
    const char *value = getenv(variable);
    if (value && *value) {
        snprintf(names, room, " %s", value);
    }
}

const char *actions_offered(void)
{
    static char offered[LONGEST_ACTION_NAMES];
    read_names(INPUT_ACTIONS, input_actions, sizeof input_actions);
    read_names(START_ACTIONS, start_actions, sizeof start_actions);
    snprintf(offered, sizeof offered, "%s%s", input_actions, start_actions);
    return offered;
}

static bool is_among(const char *names, const char *action)
{
    size_t length = strcspn(action, " ");
    for (; (names = strchr(names, ' ')); names++) {
        if (strcspn(names + 1, " ") == length && memcmp(names + 1, action, length) == 0) {
            return true;
        }
    }
    return false;
}

void actions_take(const char *text)
{
    char line[LONGEST_ACTION];
    size_t length = snprintf(line, sizeof line, "%s\n", text);
    if (length >= sizeof line) {
        protocol_abort("an action with its values has more than %d characters", LONGEST_ACTION - 2);
    }
    if (is_among(start_actions, text)) {
        strcpy(next_start, text);
        return;
    }
    if (input.descriptors == 0) {
        protocol_abort("the program has closed its standard input, and cannot be given the action `%s`", text);
    }
    queue_push(&input_lines, (const uint8_t *)line, length, &(union address){0});
    input.arrivals++;
}

void actions_give_way(void)
{
    if (next_start && *next_start && process_has_started()) {
        files_close_all();
        KERNEL(exit_group, 0);
    }
}

static short input_events(struct file *file)
{
    (void)file;
    return input_lines.segment_count > 0 ? POLLIN | POLLRDNORM : 0;
}

static int input_readable_bytes(struct file *file)
{
    (void)file;
    return input_lines.byte_count;
}

static long input_read(struct file *file, int fd, const struct iovec *parts, size_t count)
{
    if (!*input_actions && descriptor_blocks(fd)) {
        protocol_abort("read would wait for ever on the standard input, since " INPUT_ACTIONS " names no action");
    }
    long result = file_await(file, fd, POLLIN, NEVER);
    if (result < 0) {
        return result;
    }
    size_t length = SMALLER(parts_length(parts, count), queue_first(&input_lines)->length);
    parts_fill(parts, count, 0, queue_bytes(&input_lines), length);
    queue_drop(&input_lines, length);
    return length;
}

static const struct file_kind input_kind = {
    .events = input_events,
    .read = input_read,
    .readable_bytes = input_readable_bytes,
};

static void percent_decode(char *text)
{
    char *decoded = text;
    while (*text) {
        if (text[0] == '%' && text[1] && text[2]) {
            *decoded++ = strtol((char[]){text[1], text[2], '\0'}, NULL, 16);
            text += 3;
        } else {
            *decoded++ = *text++;
        }
    }
    *decoded = '\0';
}

/* Sets the variables that the `command` of a rig's action is given. */
static void export_action(char *text)
{
    setenv("WIRECHECK_ACTION", strsep(&text, " "), 1);
    for (char *value; (value = strsep(&text, " "));) {
        char name[LONGEST_ACTION + 16];
        snprintf(name, sizeof name, "WIRECHECK_%s", strsep(&value, "="));
        for (char *letter = name; *letter; letter++) {
            *letter = *letter == '-' ? '_' : toupper((unsigned char)*letter);
        }
        if (value) {
            percent_decode(value);
            setenv(name, value, 1);
        }
    }
}

/* A crash is the device's, and so this process ends in the same way. */
static void await_exit(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
    if (protocol_has_ended()) {
        _exit(WEXITSTATUS(status));
    }
    if (WEXITSTATUS(status) != 0) {
        protocol_note("a run of the program that an action started ended with status %d", WEXITSTATUS(status));
    }
}

/* This process keeps the clock while the program is not running. It never reaches `main` itself. */
static void start_for_each_action(void)
{
    next_start = mmap(NULL, LONGEST_ACTION, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (next_start == MAP_FAILED) {
        protocol_abort("the library has run out of memory");
    }
    for (;;) {
        while (!*next_start) {
            protocol_advance(NEVER);
        }
        pid_t child = fork();
        if (child < 0) {
            protocol_abort("the library cannot start the program for an action: %s", strerror(errno));
        }
        if (child == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            export_action(next_start);
            *next_start = '\0';
            return;
        }
        queue_free(&input_lines);
        await_exit(child);
    }
}

void actions_start(void)
{
    KERNEL(close, 0);
    file_open(&input, &input_kind, 0);
    if (*start_actions) {
        start_for_each_action();
    }
}
