/* Reads wirecheck's lines, and writes ours. The program runs while we are answering a `run`. */
#include "protocol.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "actions.h"
#include "links.h"
#include "wait.h"

#define LONGEST_LINE (1024 * 1024)
#define LONGEST_REMARK 400
#define MOST_NOTES 32
#define BROKEN_RIG 3

/* It lies in shared memory, so that it outlasts each run of a program that an action starts. */
static struct session {
    nanos now;
    nanos run_until;
    nanos time_of_day_at_start;
    uint64_t last_connection;
    bool is_answering;
    bool has_output;
    bool has_ended;
    size_t note_count;
    char notes[MOST_NOTES][LONGEST_REMARK];
    size_t input_start;
    size_t input_end;
    size_t output_length;
    char input[LONGEST_LINE];
    char output[4 * LARGEST_SEGMENT];
} *session;

static int input_fd = -1;
static int output_fd = -1;

static _Noreturn void fail(const char *reason)
{
    KERNEL(write, 2, reason, strlen(reason));
    KERNEL(exit_group, BROKEN_RIG);
    __builtin_unreachable();
}

static void flush(void)
{
    size_t written = 0;
    while (written < session->output_length && !session->has_ended) {
        long count = KERNEL(write, output_fd, session->output + written, session->output_length - written);
        if (count < 0 && count != -EINTR) {
            break;
        }
        written += count > 0 ? count : 0;
    }
    session->output_length = 0;
}

static char *reserve(size_t count)
{
    if (session->output_length + count > sizeof session->output) {
        flush();
    }
    return session->output + session->output_length;
}

static __attribute__((format(printf, 1, 2))) void say(const char *format, ...)
{
    size_t room = LONGEST_REMARK + LONGEST_ACTION_NAMES;
    va_list arguments;
    va_start(arguments, format);
    size_t length = vsnprintf(reserve(room), room, format, arguments);
    va_end(arguments);
    session->output_length += SMALLER(length, room - 1);
}

/* Gives the length of the next line, and leaves it in the buffer. -1 is the end of the input. */
static long peek_line(void)
{
    for (;;) {
        char *start = session->input + session->input_start;
        size_t length = session->input_end - session->input_start;
        char *end = memchr(start, '\n', length);
        if (end) {
            return end - start;
        }
        if (length == LONGEST_LINE) {
            protocol_abort("wirecheck sent a segment that is too long for the library");
        }
        memmove(session->input, start, length);
        session->input_start = 0;
        session->input_end = length;
        long count = KERNEL(read, input_fd, session->input + length, LONGEST_LINE - length);
        if (count <= 0 && count != -EINTR) {
            return -1;
        }
        session->input_end += count > 0 ? count : 0;
    }
}

static char *take_line(void)
{
    long length = peek_line();
    if (length < 0) {
        return NULL;
    }
    char *line = session->input + session->input_start;
    line[length] = '\0';
    session->input_start += length + 1;
    return line;
}

static bool next_line_starts_with(const char *text)
{
    long length = (long)strlen(text);
    return peek_line() >= length && memcmp(session->input + session->input_start, text, length) == 0;
}

/* Gives what follows the word, or null if the line begins with another. */
static char *after(char *line, const char *word)
{
    size_t length = strlen(word);
    return strncmp(line, word, length) == 0 && line[length] == ' ' ? line + length + 1 : NULL;
}

static unsigned digit_value(char digit)
{
    return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

static void take_data(char *text)
{
    uint64_t connection = strtoull(text, &text, 10);
    uint8_t *bytes = (uint8_t *)text;
    size_t count = 0;
    for (; text[0] == ' ' && text[1] && text[2]; text += 3) {
        bytes[count++] = digit_value(text[1]) << 4 | digit_value(text[2]);
    }
    links_receive(connection, bytes, count);
    wait_end_spinning();
}

static void obey(char *line)
{
    char *rest;
    if ((rest = after(line, "run"))) {
        session->run_until = strtoll(rest, NULL, 10);
        session->is_answering = true;
    } else if ((rest = after(line, "data"))) {
        take_data(rest);
    } else if ((rest = after(line, "open"))) {
        uint64_t connection = strtoull(rest, &rest, 10);
        links_opened(connection, rest + strspn(rest, " "));
    } else if ((rest = after(line, "refused"))) {
        links_refused(strtoull(rest, NULL, 10));
    } else if ((rest = after(line, "close"))) {
        links_closed(strtoull(rest, NULL, 10));
    } else if ((rest = after(line, "action"))) {
        actions_take(rest);
    }
}

/* Ends the answer at this instant, and reads up to the next `run`. */
static void exchange(void)
{
    if (session->is_answering) {
        say("at %" PRId64 "\n", session->now);
        flush();
        session->is_answering = false;
        session->has_output = false;
    }
    while (!session->is_answering && !session->has_ended) {
        char *line = take_line();
        if (line) {
            obey(line);
        } else {
            session->has_ended = true;
        }
    }
}

void protocol_advance(nanos target)
{
    if (session->has_ended) {
        /* The program's exit handlers are running, and nobody is left to wait for. */
        if (target == NEVER) {
            KERNEL(exit_group, 0);
        }
        session->now = target;
        return;
    }
    if (session->is_answering && !session->has_output) {
        session->now = SMALLER(target, session->run_until);
        if (session->now == target) {
            return;
        }
    }
    exchange();
    if (session->has_ended) {
        exit(0);
    }
}

void protocol_hand_over(void)
{
    while (session->has_output && !session->has_ended) {
        exchange();
    }
    flush();
}

void protocol_settle(void)
{
    bool had_ended = session->has_ended;
    protocol_hand_over();
    if (session->has_ended && !had_ended) {
        exit(0);
    }
}

/* Moves a descriptor out of the program's way. */
static int hide(int fd)
{
    for (int lowest = 1000; lowest > 3; lowest /= 2) {
        long hidden = KERNEL(fcntl, fd, F_DUPFD_CLOEXEC, lowest);
        if (hidden >= 0) {
            return hidden;
        }
    }
    fail("wirecheck-posix: the standard input or output is closed\n");
}

void protocol_start(void)
{
    session = mmap(NULL, sizeof *session, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (session == MAP_FAILED) {
        fail("wirecheck-posix: out of memory\n");
    }
    input_fd = hide(0);
    output_fd = hide(1);
    if (!next_line_starts_with("wirecheck 1 ")) {
        fail("wirecheck-posix: this program runs only as the `command` of a lockstep:// link\n");
    }
    say("ready characters%s\nhas remarks\n", actions_offered());
    flush();
    take_line();
    /* Whatever else comes before the first `run` waits until the program has had its turn to listen. */
    for (;;) {
        if (next_line_starts_with("time ")) {
            session->time_of_day_at_start = strtoll(after(take_line(), "time"), NULL, 10);
        } else if (next_line_starts_with("link ")) {
            links_add(after(take_line(), "link"));
        } else {
            return;
        }
    }
}

bool protocol_owns(int fd)
{
    return fd == input_fd || fd == output_fd;
}

nanos protocol_now(void)
{
    return session->now;
}

nanos protocol_time_of_day_at_start(void)
{
    return session->time_of_day_at_start;
}

bool protocol_has_ended(void)
{
    return session->has_ended;
}

uint64_t protocol_open(const char *link)
{
    session->last_connection += 2;
    say("open %" PRIu64 " %s\n", session->last_connection, link);
    session->has_output = true;
    return session->last_connection;
}

void protocol_data(uint64_t connection, const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789ABCDEF";
    say("data %" PRIu64, connection);
    char *text = reserve(3 * count + 1);
    for (size_t i = 0; i < count; i++) {
        *text++ = ' ';
        *text++ = digits[bytes[i] >> 4];
        *text++ = digits[bytes[i] & 15];
    }
    *text = '\n';
    session->output_length += 3 * count + 1;
    session->has_output = true;
}

void protocol_close(uint64_t connection)
{
    say("close %" PRIu64 "\n", connection);
    session->has_output = true;
}

/* A remark may quote the program, and must stay one line of text. */
static void format_remark(char text[LONGEST_REMARK], const char *format, va_list arguments)
{
    vsnprintf(text, LONGEST_REMARK, format, arguments);
    for (; *text; text++) {
        if (*text < ' ' || *text > '~') {
            *text = '?';
        }
    }
}

void protocol_note(const char *format, ...)
{
    if (session->note_count == MOST_NOTES) {
        return;
    }
    char *text = session->notes[session->note_count];
    va_list arguments;
    va_start(arguments, format);
    format_remark(text, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < session->note_count; i++) {
        if (strcmp(session->notes[i], text) == 0) {
            return;
        }
    }
    session->note_count++;
    say("note %s\n", text);
}

void protocol_abort(const char *format, ...)
{
    char text[LONGEST_REMARK];
    va_list arguments;
    va_start(arguments, format);
    format_remark(text, format, arguments);
    va_end(arguments);
    if (session->has_ended) {
        /* An exit handler made the call. Every case is over, and a status other than 0 would fail the device. */
        KERNEL(exit_group, 0);
    }
    say("abort %s\n", text);
    flush();
    session->has_ended = true;
    /* An exit might be seen before the line, and be taken for a device that has stopped. */
    while (KERNEL(read, input_fd, session->input, LONGEST_LINE) > 0) {
    }
    fail("");
}
