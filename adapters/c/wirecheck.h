/* wirecheck.h: joins a protocol stack that is compiled for the PC to wirecheck's lock-step links.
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

/* ---- Starting, the serial line, and time ------------------------------------------------------------------------- */

/* What a UART can find wrong with a character. They lie above its eight bits. */
enum { WIRECHECK_PARITY = 0x100, WIRECHECK_FRAMING = 0x200 };

enum wirecheck_level { WIRECHECK_SPACING, WIRECHECK_MARKING, WIRECHECK_RELEASED };

/* Any of these may be left out. Other hooks are given by the calls `wirecheck_use_...` below. */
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

/* Call this first, after only the calls `wirecheck_use_...`. `hooks` may be NULL. */
void wirecheck_start(const struct wirecheck_hooks *hooks);

/* The serial link's settings. */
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
uint64_t wirecheck_time_of_day_us(void); /* since 1970, UTC */

/* A timer runs once. Its memory must last, and be zero before its first use, as that of a static variable is. */
struct wirecheck_timer {
    void (*expired)(void);
    uint64_t due_ns;
    struct wirecheck_timer *next;
};

/* Starting a timer that is running starts it anew. */
void wirecheck_timer_start(struct wirecheck_timer *timer, uint32_t microseconds, void (*expired)(void));
void wirecheck_timer_stop(struct wirecheck_timer *timer);

/* ---- The line's driver ------------------------------------------------------------------------------------------- */

/* The device has a driver-enable pin, as for RS-485. The driver is off at first. */
void wirecheck_use_enable(void);

/* Switches the driver at once, even while characters are going out. */
void wirecheck_enable(bool is_on);

/* The transmit buffer is free: the last character has begun to go out, and `transmitted` comes one character later. */
void wirecheck_use_buffer_empty(void (*buffer_empty)(void));

/* ---- Connections ------------------------------------------------------------------------------------------------- */

/* A connection has a number above 0, which is not used again. Any of the hooks may be NULL.
 *
 * opened: a connection is open, whichever side dialled. Close it here to refuse it.
 * data:   one segment or datagram. The bytes last until the hook returns.
 * closed: the other side has closed a connection, or has refused it. One that is refused is never `opened`.
 */
void wirecheck_use_network(void (*opened)(int connection, const char *link),
                           void (*data)(int connection, const uint8_t *bytes, size_t count),
                           void (*closed)(int connection));

/* Dials on the link with this name, and does not wait. Gives 0 if the rig has no such link for the program to dial. */
int wirecheck_connect(const char *link);

/* One segment or datagram, or several of 65,535 bytes. It may follow wirecheck_connect at once. False if closed. */
bool wirecheck_send(int connection, const void *bytes, size_t count);

/* No hook is called for the connection after this. Closing one that is closed does nothing. */
void wirecheck_close(int connection);

/* ---- Several links ----------------------------------------------------------------------------------------------- */

enum wirecheck_transport { WIRECHECK_SERIAL, WIRECHECK_TCP, WIRECHECK_UDP };

struct wirecheck_link {
    const char *name;
    enum wirecheck_transport transport;
    /* TCP and UDP: who dials, and the port of the link's URL, or 0. */
    bool program_dials;
    uint16_t port;
    /* Serial links. */
    uint32_t baud;
    unsigned character_bits;
};

/* The rig's links, from 0. NULL after the last. */
const struct wirecheck_link *wirecheck_link_at(size_t index);

/* Serial links by name. The first one's characters come here only if there is no hook `receive`. */
void wirecheck_use_serial_links(void (*receive_on)(const char *link, uint8_t value, unsigned flaws));
void wirecheck_transmit_on(const char *link, const void *bytes, size_t count);

#ifdef __cplusplus
}
#endif

#endif

#if defined(WIRECHECK_IMPLEMENTATION) && !defined(WIRECHECK_IMPLEMENTED)
#define WIRECHECK_IMPLEMENTED

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The implementation: its settings and state ------------------------------------------------------------------ */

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
    /* The longest line of the protocol, with a NUL. */
    WIRECHECK_ORDER = 256 * 1024 + 1,
    WIRECHECK_LONGEST_SEGMENT = 65535,
    WIRECHECK_MOST_LINKS = 32,
    WIRECHECK_MOST_CONNECTIONS = 1024,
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

/* A connection that the program dials is unsaid until its `run` ends, and then may be refused until the next begins. */
enum wirecheck_stage { WIRECHECK_UNSAID, WIRECHECK_DIALLED, WIRECHECK_OPEN, WIRECHECK_REFUSED };

struct wirecheck_connection {
    int number;
    const char *link;
    enum wirecheck_stage stage;
};

enum wirecheck_news { WIRECHECK_NEWS_OPENED, WIRECHECK_NEWS_DATA, WIRECHECK_NEWS_CLOSED, WIRECHECK_NEWS_CHARACTER };

/* What has come on a connection or a further serial link, and waits for its hook. Its bytes follow it in memory. */
struct wirecheck_arrival {
    struct wirecheck_arrival *next;
    enum wirecheck_news news;
    int connection;
    const char *link;
    unsigned item;
    size_t count;
};

static struct {
    struct wirecheck_hooks hooks;
    bool is_started;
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

    bool has_enable;
    bool is_enabled;
    void (*buffer_empty)(void);
    struct wirecheck_timer buffer_emptied;

    /* The time of day and the links are known once the first `run` has come. */
    bool knows_rig;
    uint64_t time_of_day_at_start_ns;
    struct wirecheck_link links[WIRECHECK_MOST_LINKS];
    size_t link_count;
    const struct wirecheck_link *first_serial_link;
    void (*receive_on)(const char *link, uint8_t value, unsigned flaws);

    bool has_network;
    void (*opened)(int connection, const char *link);
    void (*data)(int connection, const uint8_t *bytes, size_t count);
    void (*closed)(int connection);
    struct wirecheck_connection connections[WIRECHECK_MOST_CONNECTIONS];
    size_t connection_count;
    int last_dialled;
    struct wirecheck_arrival *first_arrival;
    struct wirecheck_arrival *last_arrival;
} wirecheck;

static void wirecheck_give_up(const char *why)
{
    fprintf(stderr, "%s\n", why);
    exit(2);
}

static void *wirecheck_allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory) {
        wirecheck_give_up("out of memory");
    }
    return memory;
}

/* ---- Input and output -------------------------------------------------------------------------------------------- */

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

static void wirecheck_say_number(const char *word, int number)
{
    char digits[16];
    sprintf(digits, " %d", number);
    wirecheck_say(word);
    wirecheck_say(digits);
}

static void wirecheck_say_bytes(const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t index = 0; index < count; index++) {
        char word[4] = {' ', digits[bytes[index] >> 4], digits[bytes[index] & 15], '\0'};
        wirecheck_say(word);
    }
}

/* Ends a line that stops the `run` at the present instant. */
static void wirecheck_end_output(void)
{
    wirecheck_say("\n");
    wirecheck.has_output = true;
}

/* Reads a line without its end. What does not fit is dropped. */
static char *wirecheck_read_line(void)
{
    static char line[WIRECHECK_ORDER];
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
        } else if (length < WIRECHECK_ORDER - 1) {
            line[length++] = (char)next;
        }
    }
    line[length] = '\0';
    return line;
}

/* Ends the first word of a text, and gives the rest. */
static char *wirecheck_split(char *text)
{
    char *rest = text + strcspn(text, " ");
    if (*rest) {
        *rest++ = '\0';
    }
    return rest;
}

/* The number after a key like "baud=", or 0. */
static uint64_t wirecheck_setting(const char *settings, const char *key)
{
    const char *place = strstr(settings, key);
    return place ? strtoull(place + strlen(key), NULL, 10) : 0;
}

/* The length of a character by a setting like "frame=8E1", or 0. */
static unsigned wirecheck_bits_of(const char *settings)
{
    const char *frame = strstr(settings, "frame=");
    if (!frame || strlen(frame) < 9) {
        return 0;
    }
    return (unsigned)(1 + (frame[6] - '0') + (frame[7] != 'N') + (frame[8] - '0'));
}

/* ---- What wirecheck says: characters and actions ----------------------------------------------------------------- */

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
    for (; *text && length < WIRECHECK_LINE - 1; text++) {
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

static struct wirecheck_arrival *wirecheck_arrive(enum wirecheck_news news, int connection, size_t room)
{
    struct wirecheck_arrival *arrival = (struct wirecheck_arrival *)wirecheck_allocate(sizeof *arrival + room);
    arrival->news = news;
    arrival->connection = connection;
    if (wirecheck.first_arrival) {
        wirecheck.last_arrival->next = arrival;
    } else {
        wirecheck.first_arrival = arrival;
    }
    wirecheck.last_arrival = arrival;
    return arrival;
}

static void wirecheck_hear_on(const struct wirecheck_link *link, unsigned item)
{
    if (link && wirecheck.receive_on) {
        struct wirecheck_arrival *arrival = wirecheck_arrive(WIRECHECK_NEWS_CHARACTER, 0, 0);
        arrival->link = link->name;
        arrival->item = item;
    }
}

static void wirecheck_hear(unsigned item)
{
    if (wirecheck.receive_on && !wirecheck.hooks.receive) {
        wirecheck_hear_on(wirecheck.first_serial_link, item);
        return;
    }
    wirecheck_push(wirecheck.hooks.receive ? &wirecheck.events : &wirecheck.unread, item);
    wirecheck.was_woken = true;
}

static uint64_t wirecheck_next_character(void)
{
    bool is_left = wirecheck.ahead_taken < wirecheck.ahead_count;
    return is_left ? wirecheck.ahead[wirecheck.ahead_taken].due_ns : WIRECHECK_NEVER;
}

/* ---- What wirecheck says: links and connections ------------------------------------------------------------------ */

static void wirecheck_take_link(char *name)
{
    const char *settings = wirecheck_split(name);
    if (wirecheck.link_count == WIRECHECK_MOST_LINKS) {
        wirecheck_give_up("the rig has more links than wirecheck.h can keep");
    }
    struct wirecheck_link *link = &wirecheck.links[wirecheck.link_count++];
    link->name = strcpy((char *)wirecheck_allocate(strlen(name) + 1), name);
    link->program_dials = strstr(settings, "dials=program") != NULL;
    link->port = (uint16_t)wirecheck_setting(settings, " port=");
    link->baud = (uint32_t)wirecheck_setting(settings, "baud=");
    link->character_bits = wirecheck_bits_of(settings);
    if (strstr(settings, "transport=tcp")) {
        link->transport = WIRECHECK_TCP;
    } else if (strstr(settings, "transport=udp")) {
        link->transport = WIRECHECK_UDP;
    } else if (!wirecheck.first_serial_link) {
        wirecheck.first_serial_link = link;
    }
}

static const struct wirecheck_link *wirecheck_find_link(const char *name)
{
    for (size_t index = 0; index < wirecheck.link_count; index++) {
        if (strcmp(wirecheck.links[index].name, name) == 0) {
            return &wirecheck.links[index];
        }
    }
    return NULL;
}

static struct wirecheck_connection *wirecheck_find_connection(int number)
{
    for (size_t index = 0; index < wirecheck.connection_count; index++) {
        if (wirecheck.connections[index].number == number) {
            return &wirecheck.connections[index];
        }
    }
    return NULL;
}

static struct wirecheck_connection *wirecheck_add_connection(int number, const struct wirecheck_link *link)
{
    if (wirecheck.connection_count == WIRECHECK_MOST_CONNECTIONS) {
        wirecheck_give_up("more connections are open than wirecheck.h can keep");
    }
    struct wirecheck_connection *connection = &wirecheck.connections[wirecheck.connection_count++];
    connection->number = number;
    connection->link = link->name;
    connection->stage = WIRECHECK_UNSAID;
    return connection;
}

static void wirecheck_remove_connection(struct wirecheck_connection *connection)
{
    size_t later = --wirecheck.connection_count - (size_t)(connection - wirecheck.connections);
    memmove(connection, connection + 1, later * sizeof *connection);
}

static void wirecheck_establish(struct wirecheck_connection *connection)
{
    if (connection->stage == WIRECHECK_UNSAID || connection->stage == WIRECHECK_DIALLED) {
        connection->stage = WIRECHECK_OPEN;
        wirecheck_arrive(WIRECHECK_NEWS_OPENED, connection->number, 0)->link = connection->link;
    }
}

/* What has been dialled, and not refused before this `run`, is open. */
static void wirecheck_establish_dialled(void)
{
    for (size_t index = 0; index < wirecheck.connection_count; index++) {
        if (wirecheck.connections[index].stage == WIRECHECK_DIALLED) {
            wirecheck_establish(&wirecheck.connections[index]);
        }
    }
}

static void wirecheck_take_open(char *text)
{
    const struct wirecheck_link *link = wirecheck_find_link(wirecheck_split(text));
    if (link && wirecheck.has_network) {
        wirecheck_establish(wirecheck_add_connection(atoi(text), link));
    } else {
        wirecheck_say_number("close", atoi(text));
        wirecheck_end_output();
    }
}

static void wirecheck_take_data(char *text)
{
    char *hex = wirecheck_split(text);
    struct wirecheck_connection *connection = wirecheck_find_connection(atoi(text));
    if (!connection) {
        return;
    }
    wirecheck_establish(connection);
    size_t count = (strlen(hex) + 1) / 3;
    struct wirecheck_arrival *arrival = wirecheck_arrive(WIRECHECK_NEWS_DATA, connection->number, count);
    for (uint8_t *bytes = (uint8_t *)(arrival + 1); arrival->count < count; arrival->count++) {
        bytes[arrival->count] = (uint8_t)strtoul(hex + 3 * arrival->count, NULL, 16);
    }
}

/* Its `close` follows. */
static void wirecheck_take_refusal(const char *text)
{
    struct wirecheck_connection *connection = wirecheck_find_connection(atoi(text));
    if (connection) {
        connection->stage = WIRECHECK_REFUSED;
    }
}

static void wirecheck_take_close(const char *text)
{
    struct wirecheck_connection *connection = wirecheck_find_connection(atoi(text));
    if (connection) {
        wirecheck_establish(connection);
        wirecheck_arrive(WIRECHECK_NEWS_CLOSED, connection->number, 0);
    }
}

static void wirecheck_take_on(char *name)
{
    const char *order = wirecheck_split(name);
    if (strncmp(order, "rx ", 3) == 0) {
        wirecheck_hear_on(wirecheck_find_link(name), wirecheck_item_of(order + 3));
    }
}

/* ---- Taking turns with wirecheck --------------------------------------------------------------------------------- */

static void wirecheck_take_order(void)
{
    char *line = wirecheck_read_line();
    if (strncmp(line, "run ", 4) == 0) {
        wirecheck.run_until = strtoull(line + 4, NULL, 10);
        wirecheck.is_running = true;
        wirecheck.knows_rig = true;
        wirecheck_establish_dialled();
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
    } else if (strncmp(line, "data ", 5) == 0) {
        wirecheck_take_data(line + 5);
    } else if (strncmp(line, "open ", 5) == 0) {
        wirecheck_take_open(line + 5);
    } else if (strncmp(line, "close ", 6) == 0) {
        wirecheck_take_close(line + 6);
    } else if (strncmp(line, "refused ", 8) == 0) {
        wirecheck_take_refusal(line + 8);
    } else if (strncmp(line, "on ", 3) == 0) {
        wirecheck_take_on(line + 3);
    } else if (strncmp(line, "link ", 5) == 0) {
        wirecheck_take_link(line + 5);
    } else if (strncmp(line, "time ", 5) == 0) {
        wirecheck.time_of_day_at_start_ns = strtoull(line + 5, NULL, 10);
    }
}

static void wirecheck_require_start(void)
{
    if (!wirecheck.is_started) {
        wirecheck_give_up("call wirecheck_start first");
    }
}

/* Reads up to the first `run`, which lets no time pass. */
static void wirecheck_learn_rig(void)
{
    wirecheck_require_start();
    while (!wirecheck.knows_rig) {
        wirecheck_take_order();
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
    for (size_t index = 0; index < wirecheck.connection_count; index++) {
        if (wirecheck.connections[index].stage == WIRECHECK_UNSAID) {
            wirecheck.connections[index].stage = WIRECHECK_DIALLED;
        }
    }
}

static uint64_t wirecheck_sooner(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

static uint64_t wirecheck_next_timer(void)
{
    return wirecheck.timers && !wirecheck.is_in_hook ? wirecheck.timers->due_ns : WIRECHECK_NEVER;
}

static void wirecheck_deliver(const struct wirecheck_arrival *arrival)
{
    if (arrival->news == WIRECHECK_NEWS_CHARACTER) {
        wirecheck.receive_on(arrival->link, (uint8_t)arrival->item, arrival->item & ~0xFFu);
        return;
    }
    struct wirecheck_connection *connection = wirecheck_find_connection(arrival->connection);
    if (!connection) {
        return;
    }
    if (arrival->news == WIRECHECK_NEWS_CLOSED) {
        wirecheck_remove_connection(connection);
    }
    if (arrival->news == WIRECHECK_NEWS_OPENED && wirecheck.opened) {
        wirecheck.opened(arrival->connection, arrival->link);
    } else if (arrival->news == WIRECHECK_NEWS_DATA && wirecheck.data) {
        wirecheck.data(arrival->connection, (const uint8_t *)(arrival + 1), arrival->count);
    } else if (arrival->news == WIRECHECK_NEWS_CLOSED && wirecheck.closed) {
        wirecheck.closed(arrival->connection);
    }
}

static void wirecheck_call_hook(void)
{
    if (wirecheck.first_arrival) {
        /* It stays in the list meanwhile, so that it is no leak if the program exits inside the hook. */
        struct wirecheck_arrival *arrival = wirecheck.first_arrival;
        wirecheck_deliver(arrival);
        wirecheck.first_arrival = arrival->next;
        free(arrival);
        /* Data takes no time, so a program may be busy for long within one instant and not have hung. */
        wirecheck_show_life();
        return;
    }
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
    wirecheck_require_start();
    wirecheck.was_woken = false;
    for (;;) {
        uint64_t timer = wirecheck_next_timer();
        bool has_event = wirecheck.events.count > 0 || wirecheck.first_arrival;
        if (!wirecheck.is_in_hook && (has_event || timer <= wirecheck.now)) {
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

/* ---- The calls: starting, the serial line, and time -------------------------------------------------------------- */

void wirecheck_start(const struct wirecheck_hooks *hooks)
{
    if (hooks) {
        wirecheck.hooks = *hooks;
    }
    const char *line = wirecheck_read_line();
    wirecheck.baud = (uint32_t)wirecheck_setting(line, " baud=");
    wirecheck.character_bits = wirecheck_bits_of(line);
    bool is_serial = wirecheck.baud > 0 && wirecheck.character_bits > 0;
    if (strncmp(line, "wirecheck 1 ", 12) != 0 || !(is_serial || strstr(line, " transport="))) {
        wirecheck_give_up("this program is started by wirecheck, as the `command` of a lockstep:// link");
    }
    if (!is_serial && !wirecheck.has_network) {
        wirecheck_give_up("the rig has no serial link: call wirecheck_use_network before wirecheck_start");
    }
    wirecheck.is_started = true;
    wirecheck_open();
    wirecheck_say(wirecheck.hooks.edges ? "ready edges " : "ready characters ");
    wirecheck_say(wirecheck.hooks.actions ? wirecheck.hooks.actions : "");
    wirecheck_say(wirecheck.has_enable ? "\nhas enable" : "");
    wirecheck_say("\nbatches characters\n");
    wirecheck_send_output();
}

static void wirecheck_require_serial(void)
{
    if (wirecheck.is_started && wirecheck.baud == 0) {
        wirecheck_give_up("the program uses a serial line, and the rig has no serial link");
    }
}

uint32_t wirecheck_baud(void)
{
    wirecheck_require_serial();
    return wirecheck.baud;
}

unsigned wirecheck_character_bits(void)
{
    wirecheck_require_serial();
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
    if (count == 0 || !wirecheck.is_started) {
        return;
    }
    wirecheck_require_serial();
    wirecheck_say("tx");
    wirecheck_say_bytes((const uint8_t *)bytes, count);
    wirecheck_end_output();
    uint64_t character_ns = (wirecheck.character_bits * UINT64_C(1000000000) + wirecheck.baud / 2) / wirecheck.baud;
    uint64_t start = wirecheck.busy_until > wirecheck.now ? wirecheck.busy_until : wirecheck.now;
    wirecheck.busy_until = start + count * character_ns;
    wirecheck_timer_set(&wirecheck.transmitted, wirecheck.busy_until, wirecheck.hooks.transmitted);
    if (wirecheck.buffer_empty) {
        wirecheck_timer_set(&wirecheck.buffer_emptied, wirecheck.busy_until - character_ns, wirecheck.buffer_empty);
    }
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

uint64_t wirecheck_time_of_day_us(void)
{
    wirecheck_learn_rig();
    wirecheck_poll();
    return (wirecheck.time_of_day_at_start_ns + wirecheck.now) / 1000;
}

/* ---- The calls: the line's driver -------------------------------------------------------------------------------- */

void wirecheck_use_enable(void)
{
    if (wirecheck.is_started) {
        wirecheck_give_up("call wirecheck_use_enable before wirecheck_start");
    }
    wirecheck.has_enable = true;
}

void wirecheck_enable(bool is_on)
{
    if (!wirecheck.has_enable) {
        wirecheck_give_up("call wirecheck_use_enable before wirecheck_start");
    }
    if (is_on != wirecheck.is_enabled) {
        wirecheck_require_start();
        wirecheck_require_serial();
        wirecheck.is_enabled = is_on;
        wirecheck_say_number("enable", is_on);
        wirecheck_end_output();
    }
}

void wirecheck_use_buffer_empty(void (*buffer_empty)(void))
{
    wirecheck.buffer_empty = buffer_empty;
}

/* ---- The calls: connections and several links -------------------------------------------------------------------- */

void wirecheck_use_network(void (*opened)(int connection, const char *link),
                           void (*data)(int connection, const uint8_t *bytes, size_t count),
                           void (*closed)(int connection))
{
    wirecheck.has_network = true;
    wirecheck.opened = opened;
    wirecheck.data = data;
    wirecheck.closed = closed;
}

int wirecheck_connect(const char *name)
{
    wirecheck_learn_rig();
    const struct wirecheck_link *link = wirecheck_find_link(name);
    if (!link || !link->program_dials) {
        fprintf(stderr, "wirecheck_connect: the rig has no link `%s` that the program dials\n", name);
        return 0;
    }
    wirecheck.last_dialled += 2;
    wirecheck_add_connection(wirecheck.last_dialled, link);
    wirecheck_say_number("open", wirecheck.last_dialled);
    wirecheck_say(" ");
    wirecheck_say(link->name);
    wirecheck_end_output();
    return wirecheck.last_dialled;
}

bool wirecheck_send(int connection, const void *bytes, size_t count)
{
    if (!wirecheck_find_connection(connection)) {
        return false;
    }
    for (size_t sent = 0; sent < count; sent += WIRECHECK_LONGEST_SEGMENT) {
        size_t length = (size_t)wirecheck_sooner(count - sent, WIRECHECK_LONGEST_SEGMENT);
        wirecheck_say_number("data", connection);
        wirecheck_say_bytes((const uint8_t *)bytes + sent, length);
        wirecheck_end_output();
    }
    return true;
}

void wirecheck_close(int number)
{
    struct wirecheck_connection *connection = wirecheck_find_connection(number);
    if (connection) {
        wirecheck_remove_connection(connection);
        wirecheck_say_number("close", number);
        wirecheck_end_output();
    }
}

const struct wirecheck_link *wirecheck_link_at(size_t index)
{
    wirecheck_learn_rig();
    return index < wirecheck.link_count ? &wirecheck.links[index] : NULL;
}

void wirecheck_use_serial_links(void (*receive_on)(const char *link, uint8_t value, unsigned flaws))
{
    wirecheck.receive_on = receive_on;
}

void wirecheck_transmit_on(const char *name, const void *bytes, size_t count)
{
    wirecheck_learn_rig();
    const struct wirecheck_link *link = wirecheck_find_link(name);
    if (!link || link->transport != WIRECHECK_SERIAL) {
        fprintf(stderr, "wirecheck_transmit_on: the rig has no serial link `%s`\n", name);
    } else if (link == wirecheck.first_serial_link) {
        wirecheck_transmit(bytes, count);
    } else if (count > 0) {
        wirecheck_say("on ");
        wirecheck_say(link->name);
        wirecheck_say(" tx");
        wirecheck_say_bytes((const uint8_t *)bytes, count);
        wirecheck_end_output();
    }
}

#endif
