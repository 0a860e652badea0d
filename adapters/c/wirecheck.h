/* wirecheck.h: joins a protocol stack that is compiled for the PC to wirecheck's lock-step link.
 *
 * C99 or C++, with nothing to link. Exactly one source file defines WIRECHECK_IMPLEMENTATION before it includes this.
 *
 * Time is simulated. It passes only inside the calls under "Letting time pass" and "Polling", so code takes none.
 * Hooks and timers are called from inside those calls, one at a time, like interrupts of one priority.
 * What the program prints goes to its log, which wirecheck keeps with each case. It exits when wirecheck is done.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 */
#ifndef WIRECHECK_H
#define WIRECHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a UART can find wrong with a character. They lie above its eight bits. */
enum { WIRECHECK_PARITY = 0x100, WIRECHECK_FRAMING = 0x200 };

enum wirecheck_level { WIRECHECK_SPACING, WIRECHECK_MARKING, WIRECHECK_RELEASED };

/* Any of these may be left out. */
struct wirecheck_hooks {
    /* The UART has a character: it is the middle of its first stop bit. Without this hook, use wirecheck_read. */
    void (*receive)(uint8_t value, unsigned flaws);
    /* The last stop bit of all that was transmitted is over. */
    void (*transmitted)(void);
    /* A break begins or ends. Without this hook, a break arrives as 00 with a framing error, when it ends. */
    void (*line)(bool marking);
    /* For a bit-banged port: `line` is told every edge, and no character is received. */
    bool edges;
    /* The names of the actions that the program offers, with spaces between, and what does them. */
    const char *actions;
    void (*action)(const char *name);
};

/* Call this first. `hooks` may be NULL. */
void wirecheck_start(const struct wirecheck_hooks *hooks);

/* The link's settings. */
uint32_t wirecheck_baud(void);
unsigned wirecheck_character_bits(void);

/* Inside the action hook: the value of an argument, or NULL. */
const char *wirecheck_argument(const char *key);

/* Sending. Characters go out back to back, after any that still are; the call does not wait. */
void wirecheck_transmit(const void *bytes, size_t count);
void wirecheck_drive(enum wirecheck_level level);

/* Letting time pass. */
void wirecheck_delay_us(uint32_t microseconds);
void wirecheck_idle(void);                      /* until something is received, or a hook or timer has run */
void wirecheck_flush(void);                     /* until all characters are out */
void wirecheck_break_us(uint32_t microseconds); /* that, and then spacing for so long */

/* Polling. Outside a hook each of these takes WIRECHECK_POLL_NS, so that a loop which waits on them comes to an end. */
uint64_t wirecheck_micros(void);
size_t wirecheck_available(void);
int wirecheck_read(void); /* the next character with its flaws, or -1 */
bool wirecheck_transmitting(void);

/* A timer runs once. Its memory must last, and be zero before its first use, as that of a static variable is. */
struct wirecheck_timer {
    void (*expired)(void);
    uint64_t due_ns;
    struct wirecheck_timer *next;
};

/* Starting a timer that is running starts it anew. */
void wirecheck_timer_start(struct wirecheck_timer *timer, uint32_t microseconds, void (*expired)(void));
void wirecheck_timer_stop(struct wirecheck_timer *timer);

#ifdef __cplusplus
}
#endif

#endif

#if defined(WIRECHECK_IMPLEMENTATION) && !defined(WIRECHECK_IMPLEMENTED)
#define WIRECHECK_IMPLEMENTED

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* How long one poll takes. A longer one makes a polling loop faster to simulate, and its times coarser. */
#ifndef WIRECHECK_POLL_NS
#define WIRECHECK_POLL_NS 1000
#endif

/* After this much processor time without a call that lets time pass, the program exits as a device that has hung. */
#ifndef WIRECHECK_STUCK_MS
#define WIRECHECK_STUCK_MS 1000
#endif

#if defined(__unix__) || defined(__APPLE__)
#define WIRECHECK_POSIX
#include <errno.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>
#endif

enum {
    WIRECHECK_QUEUE = 4096,
    WIRECHECK_LINE = 4096,
    /* The most characters that wirecheck announces for one `run`. */
    WIRECHECK_MOST_AHEAD = 256,
    /* A hook that polls more often than this is waiting for something. */
    WIRECHECK_FREE_POLLS = 100,
    /* In the queue of events, beside characters. */
    WIRECHECK_EVENT_SPACING = 0x1000,
    WIRECHECK_EVENT_MARKING,
    WIRECHECK_EVENT_ACTION
};

#define WIRECHECK_NEVER UINT64_MAX

struct wirecheck_queue {
    uint16_t items[WIRECHECK_QUEUE];
    size_t first;
    size_t count;
};

static struct {
    struct wirecheck_hooks hooks;
    uint32_t baud;
    unsigned character_bits;
    uint64_t now;
    /* Whether a `run` is being answered, and how far it allows us to go. */
    bool is_running;
    uint64_t run_until;
    bool has_output;
    /* The characters of that `run`, and how many of them have come. */
    struct {
        uint64_t due_ns;
        unsigned item;
    } ahead[WIRECHECK_MOST_AHEAD];
    size_t ahead_count;
    size_t ahead_taken;
    uint64_t busy_until;
    struct wirecheck_timer transmitted;
    struct wirecheck_timer *timers;
    bool is_in_hook;
    unsigned polls_in_hook;
    bool was_woken;
    struct wirecheck_queue events;
    struct wirecheck_queue unread;
    /* The last action's name and arguments, each ended by a NUL. */
    char action[WIRECHECK_LINE];
    size_t action_length;
    char output[WIRECHECK_LINE];
    size_t output_length;
    int output_descriptor;
} wirecheck;

#ifdef WIRECHECK_POSIX

static volatile sig_atomic_t wirecheck_idle_ticks;

static void wirecheck_tick(int number)
{
    static const char message[] = "the firmware has hung: it has let no time pass for WIRECHECK_STUCK_MS\n";
    signal(number, wirecheck_tick);
    wirecheck_idle_ticks = wirecheck_idle_ticks + 1;
    if (wirecheck_idle_ticks > 4) {
        _exit(write(2, message, sizeof message - 1) < 0 ? 2 : 1);
    }
}

static void wirecheck_show_life(void)
{
    wirecheck_idle_ticks = 0;
}

/* Keeps standard output for the protocol, and sends what the program prints to the log. */
static void wirecheck_open(void)
{
    struct itimerval period;
    period.it_value.tv_sec = WIRECHECK_STUCK_MS / 4000;
    period.it_value.tv_usec = WIRECHECK_STUCK_MS % 4000 * 250;
    period.it_interval = period.it_value;
    wirecheck.output_descriptor = dup(1);
    dup2(2, 1);
    setvbuf(stdout, NULL, _IONBF, 0);
    /* This timer counts only processor time, so neither a busy machine nor a debugger sets it off. */
    signal(SIGVTALRM, wirecheck_tick);
    setitimer(ITIMER_VIRTUAL, &period, NULL);
}

static void wirecheck_write(const char *text, size_t length)
{
    while (length > 0) {
        ssize_t count = write(wirecheck.output_descriptor, text, length);
        if (count < 0 && errno != EINTR) {
            exit(0);
        }
        text += count > 0 ? count : 0;
        length -= (size_t)(count > 0 ? count : 0);
    }
}

#else

static void wirecheck_show_life(void) {}

static void wirecheck_open(void) {}

static void wirecheck_write(const char *text, size_t length)
{
    fwrite(text, 1, length, stdout);
    fflush(stdout);
}

#endif

static void wirecheck_send_output(void)
{
    wirecheck_write(wirecheck.output, wirecheck.output_length);
    wirecheck.output_length = 0;
}

static void wirecheck_say(const char *text)
{
    for (; *text; text++) {
        if (wirecheck.output_length == sizeof wirecheck.output) {
            wirecheck_send_output();
        }
        wirecheck.output[wirecheck.output_length++] = *text;
    }
}

/* Reads a line without its end. What does not fit is dropped. */
static void wirecheck_read_line(char *line)
{
    size_t length = 0;
    for (;;) {
        int next = getchar();
        if (next == EOF && feof(stdin)) {
            exit(0);
        } else if (next == EOF) {
#ifdef WIRECHECK_POSIX
            if (errno == EINTR) {
                clearerr(stdin);
                continue;
            }
#endif
            exit(1);
        } else if (next == '\n') {
            break;
        } else if (length < WIRECHECK_LINE - 1) {
            line[length++] = (char)next;
        }
    }
    line[length] = '\0';
}

/* A queue that is full loses what comes, as a UART does. */
static void wirecheck_push(struct wirecheck_queue *queue, unsigned item)
{
    if (queue->count < WIRECHECK_QUEUE) {
        queue->items[(queue->first + queue->count++) % WIRECHECK_QUEUE] = (uint16_t)item;
    }
}

static unsigned wirecheck_pop(struct wirecheck_queue *queue)
{
    unsigned item = queue->items[queue->first];
    queue->first = (queue->first + 1) % WIRECHECK_QUEUE;
    queue->count--;
    return item;
}

static void wirecheck_keep_action(const char *text)
{
    size_t length = 0;
    for (; *text; text++) {
        char next = *text == ' ' ? '\0' : *text;
        if (text[0] == '%' && text[1] && text[2]) {
            char digits[3] = {text[1], text[2], '\0'};
            next = (char)strtoul(digits, NULL, 16);
            text += 2;
        }
        wirecheck.action[length++] = next;
    }
    wirecheck.action[length] = '\0';
    wirecheck.action_length = length;
}

const char *wirecheck_argument(const char *key)
{
    size_t length = strlen(key);
    const char *end = wirecheck.action + wirecheck.action_length;
    for (const char *word = wirecheck.action; word < end; word += strlen(word) + 1) {
        if (strncmp(word, key, length) == 0 && word[length] == '=') {
            return word + length + 1;
        }
    }
    return NULL;
}

/* A character in hex, and its flaws in words. */
static unsigned wirecheck_item_of(const char *text)
{
    unsigned item = (unsigned)strtoul(text, NULL, 16) & 0xFF;
    item |= strstr(text, " parity") ? WIRECHECK_PARITY : 0;
    item |= strstr(text, " framing") ? WIRECHECK_FRAMING : 0;
    return item;
}

static void wirecheck_hear(unsigned item)
{
    wirecheck_push(wirecheck.hooks.receive ? &wirecheck.events : &wirecheck.unread, item);
    wirecheck.was_woken = true;
}

static uint64_t wirecheck_next_character(void)
{
    bool is_left = wirecheck.ahead_taken < wirecheck.ahead_count;
    return is_left ? wirecheck.ahead[wirecheck.ahead_taken].due_ns : WIRECHECK_NEVER;
}

static void wirecheck_take_order(void)
{
    static char line[WIRECHECK_LINE];
    wirecheck_read_line(line);
    if (strncmp(line, "run ", 4) == 0) {
        wirecheck.run_until = strtoull(line + 4, NULL, 10);
        wirecheck.is_running = true;
    } else if (strncmp(line, "rx ", 3) == 0) {
        wirecheck_hear(wirecheck_item_of(line + 3));
    } else if (strncmp(line, "character ", 10) == 0 && wirecheck.ahead_count < WIRECHECK_MOST_AHEAD) {
        char *rest;
        wirecheck.ahead[wirecheck.ahead_count].due_ns = strtoull(line + 10, &rest, 10);
        wirecheck.ahead[wirecheck.ahead_count++].item = wirecheck_item_of(rest);
    } else if (strncmp(line, "line ", 5) == 0 && wirecheck.hooks.line) {
        wirecheck_push(&wirecheck.events, line[5] == '0' ? WIRECHECK_EVENT_SPACING : WIRECHECK_EVENT_MARKING);
    } else if (strncmp(line, "line 1", 6) == 0) {
        wirecheck_hear(WIRECHECK_FRAMING);
    } else if (strncmp(line, "action ", 7) == 0 && wirecheck.hooks.action) {
        wirecheck_keep_action(line + 7);
        wirecheck_push(&wirecheck.events, WIRECHECK_EVENT_ACTION);
    }
}

static void wirecheck_end_run(void)
{
    char line[32];
    sprintf(line, "at %llu\n", (unsigned long long)wirecheck.now);
    wirecheck_say(line);
    wirecheck_send_output();
    wirecheck.is_running = false;
    wirecheck.has_output = false;
    wirecheck.ahead_count = 0;
    wirecheck.ahead_taken = 0;
}

static uint64_t wirecheck_sooner(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

static uint64_t wirecheck_next_timer(void)
{
    return wirecheck.timers && !wirecheck.is_in_hook ? wirecheck.timers->due_ns : WIRECHECK_NEVER;
}

static void wirecheck_call_hook(void)
{
    if (wirecheck.events.count == 0) {
        struct wirecheck_timer *timer = wirecheck.timers;
        wirecheck.timers = timer->next;
        if (timer->expired) {
            timer->expired();
        }
        return;
    }
    unsigned event = wirecheck_pop(&wirecheck.events);
    if (event == WIRECHECK_EVENT_ACTION) {
        wirecheck.hooks.action(wirecheck.action);
    } else if (event >= WIRECHECK_EVENT_SPACING) {
        wirecheck.hooks.line(event == WIRECHECK_EVENT_MARKING);
    } else {
        wirecheck.hooks.receive((uint8_t)event, event & ~0xFFu);
    }
}

/* Lets time pass until an instant or, if `is_wakeful`, until something has happened. */
static void wirecheck_pass(uint64_t until, bool is_wakeful)
{
    if (wirecheck.baud == 0) {
        fputs("call wirecheck_start first\n", stderr);
        exit(2);
    }
    wirecheck.was_woken = false;
    for (;;) {
        uint64_t timer = wirecheck_next_timer();
        if (!wirecheck.is_in_hook && (wirecheck.events.count > 0 || timer <= wirecheck.now)) {
            wirecheck.is_in_hook = true;
            wirecheck.polls_in_hook = 0;
            wirecheck_call_hook();
            wirecheck.is_in_hook = false;
            wirecheck.was_woken = true;
        } else if (wirecheck.now >= until || (is_wakeful && wirecheck.was_woken)) {
            return;
        } else if (!wirecheck.is_running) {
            wirecheck_take_order();
        } else if (wirecheck_next_character() <= wirecheck.now) {
            wirecheck_hear(wirecheck.ahead[wirecheck.ahead_taken++].item);
        } else if (wirecheck.has_output || wirecheck.now >= wirecheck.run_until) {
            wirecheck_end_run();
        } else {
            uint64_t allowed = wirecheck_sooner(wirecheck.run_until, wirecheck_next_character());
            wirecheck.now = wirecheck_sooner(wirecheck_sooner(timer, until), allowed);
            wirecheck_show_life();
        }
    }
}

static void wirecheck_poll(void)
{
    if (!wirecheck.is_in_hook || wirecheck.polls_in_hook++ >= WIRECHECK_FREE_POLLS) {
        wirecheck_pass(wirecheck.now + WIRECHECK_POLL_NS, false);
    }
}

void wirecheck_start(const struct wirecheck_hooks *hooks)
{
    static char line[WIRECHECK_LINE];
    if (hooks) {
        wirecheck.hooks = *hooks;
    }
    wirecheck_read_line(line);
    const char *baud = strstr(line, " baud=");
    const char *frame = strstr(line, " frame=");
    if (strncmp(line, "wirecheck 1 ", 12) != 0 || !baud || !frame || strlen(frame) < 10) {
        fputs("this program is started by wirecheck, as the `command` of a lockstep:// link\n", stderr);
        exit(2);
    }
    wirecheck.baud = (uint32_t)strtoul(baud + 6, NULL, 10);
    wirecheck.character_bits = (unsigned)(1 + (frame[7] - '0') + (frame[8] != 'N') + (frame[9] - '0'));
    wirecheck_open();
    wirecheck_say(wirecheck.hooks.edges ? "ready edges " : "ready characters ");
    wirecheck_say(wirecheck.hooks.actions ? wirecheck.hooks.actions : "");
    wirecheck_say("\nbatches characters\n");
    wirecheck_send_output();
}

uint32_t wirecheck_baud(void)
{
    return wirecheck.baud;
}

unsigned wirecheck_character_bits(void)
{
    return wirecheck.character_bits;
}

void wirecheck_timer_stop(struct wirecheck_timer *timer)
{
    struct wirecheck_timer **link = &wirecheck.timers;
    while (*link && *link != timer) {
        link = &(*link)->next;
    }
    if (*link) {
        *link = timer->next;
    }
}

static void wirecheck_timer_set(struct wirecheck_timer *timer, uint64_t due_ns, void (*expired)(void))
{
    struct wirecheck_timer **link = &wirecheck.timers;
    wirecheck_timer_stop(timer);
    while (*link && (*link)->due_ns <= due_ns) {
        link = &(*link)->next;
    }
    timer->expired = expired;
    timer->due_ns = due_ns;
    timer->next = *link;
    *link = timer;
}

void wirecheck_timer_start(struct wirecheck_timer *timer, uint32_t microseconds, void (*expired)(void))
{
    wirecheck_timer_set(timer, wirecheck.now + (uint64_t)microseconds * 1000, expired);
}

void wirecheck_transmit(const void *bytes, size_t count)
{
    if (count == 0 || wirecheck.baud == 0) {
        return;
    }
    wirecheck_say("tx");
    for (size_t index = 0; index < count; index++) {
        char word[4];
        sprintf(word, " %02X", (unsigned)((const uint8_t *)bytes)[index]);
        wirecheck_say(word);
    }
    wirecheck_say("\n");
    wirecheck.has_output = true;
    uint64_t character_ns = (wirecheck.character_bits * UINT64_C(1000000000) + wirecheck.baud / 2) / wirecheck.baud;
    uint64_t start = wirecheck.busy_until > wirecheck.now ? wirecheck.busy_until : wirecheck.now;
    wirecheck.busy_until = start + count * character_ns;
    wirecheck_timer_set(&wirecheck.transmitted, wirecheck.busy_until, wirecheck.hooks.transmitted);
}

void wirecheck_drive(enum wirecheck_level level)
{
    wirecheck_say(level == WIRECHECK_SPACING ? "line 0\n" : level == WIRECHECK_MARKING ? "line 1\n" : "line z\n");
    wirecheck.has_output = true;
}

void wirecheck_delay_us(uint32_t microseconds)
{
    wirecheck_pass(wirecheck.now + (uint64_t)microseconds * 1000, false);
}

void wirecheck_idle(void)
{
    wirecheck_pass(WIRECHECK_NEVER, true);
}

void wirecheck_flush(void)
{
    while (wirecheck.now < wirecheck.busy_until) {
        wirecheck_pass(wirecheck.busy_until, false);
    }
}

void wirecheck_break_us(uint32_t microseconds)
{
    wirecheck_flush();
    wirecheck_drive(WIRECHECK_SPACING);
    wirecheck_delay_us(microseconds);
    wirecheck_drive(WIRECHECK_MARKING);
}

uint64_t wirecheck_micros(void)
{
    wirecheck_poll();
    return wirecheck.now / 1000;
}

size_t wirecheck_available(void)
{
    wirecheck_poll();
    return wirecheck.unread.count;
}

int wirecheck_read(void)
{
    return wirecheck_available() > 0 ? (int)wirecheck_pop(&wirecheck.unread) : -1;
}

bool wirecheck_transmitting(void)
{
    wirecheck_poll();
    return wirecheck.now < wirecheck.busy_until;
}

#endif
