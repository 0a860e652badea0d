/* wirecheck-avr: unchanged AVR firmware on simavr, as the program of a lock-step link.
 *
 * This source is MIT OR Apache-2.0. simavr is GPL-3.0-or-later, and so is a program that is linked with it.
 */
#define _POSIX_C_SOURCE 200809L

#include <ctype.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "enable.h"
#include "line.h"

#define NS_PER_SECOND UINT64_C(1000000000)
/* The most edges that wirecheck announces ahead. */
#define MOST_AHEAD 256

static const char USAGE[] =
    "usage: wirecheck-avr [--mcu atmega328p] [--clock 16000000] [--uart 0 | --pin D7 [--inverted]]\n"
    "                     [--enable D2 [--enable-low]] FIRMWARE\n"
    "FIRMWARE is an .elf or .hex file. This is the `command` of a lockstep:// link, and wirecheck starts it.\n";

struct options {
    const char *mcu;
    uint32_t clock;
    const char *uart;
    const char *pin;
    bool is_inverted;
    const char *enable;
    bool is_enable_active_low;
    const char *firmware;
};

static avr_t *avr;
static FILE *protocol;
static enum drive driven = DRIVE_RELEASED;
static struct enable enable;
static bool is_enabled;
/* The changes that wirecheck has not yet been told. That of the driver is at the present, and so never the earlier. */
static bool has_new_drive;
static avr_cycle_count_t driven_since;
static bool has_new_enable;
static bool has_output;
/* The present, as wirecheck is told it. */
static avr_cycle_count_t present;

static void refuse(const char *subject, const char *why)
{
    fprintf(stderr, "wirecheck-avr: %s: %s\n", subject, why);
    exit(2);
}

/* A sleeping chip skips to its next timer, so a timer that is always due keeps it where it is. */
static avr_cycle_count_t hold(avr_t *chip, avr_cycle_count_t when, void *parameter)
{
    (void)when;
    (void)parameter;
    return chip->cycle + 1;
}

static void stop_for_output(avr_cycle_count_t cycle)
{
    has_output = true;
    present = cycle > present ? cycle : present;
    avr_cycle_timer_register(avr, 1, hold, NULL);
}

void line_drive(enum drive drive, avr_cycle_count_t cycle)
{
    if (drive != driven) {
        stop_for_output(cycle);
        driven = drive;
        driven_since = present;
        has_new_drive = true;
    }
}

static void watch_enable(void)
{
    if (enable_is_on(&enable) != is_enabled) {
        stop_for_output(avr->cycle);
        is_enabled = !is_enabled;
        has_new_enable = true;
    }
}

static void skip_sleep(avr_t *chip, avr_cycle_count_t cycles)
{
    (void)chip;
    (void)cycles;
}

static uint64_t ns_at(avr_cycle_count_t cycle)
{
    return cycle / avr->frequency * NS_PER_SECOND + cycle % avr->frequency * NS_PER_SECOND / avr->frequency;
}

/* The first cycle that is not before an instant. */
static avr_cycle_count_t cycle_at(uint64_t ns)
{
    uint64_t part = ns % NS_PER_SECOND * avr->frequency;
    return ns / NS_PER_SECOND * avr->frequency + (part + NS_PER_SECOND - 1) / NS_PER_SECOND;
}

static avr_cycle_count_t goal;

static void set_hold(avr_io_t *io)
{
    (void)io;
    avr_cycle_timer_register(avr, goal > avr->cycle ? goal - avr->cycle : 1, hold, NULL);
}

/* Until this cycle, or until the chip has output. */
static void run_to(struct port *port, avr_cycle_count_t cycle)
{
    goal = cycle;
    set_hold(NULL);
    while (avr->cycle < goal && !has_output) {
        avr->run(avr);
        if (avr->state != cpu_Running && avr->state != cpu_Sleeping) {
            const char *how = avr->state == cpu_Done ? "sleeps with interrupts off" : "has crashed";
            fprintf(stderr, "wirecheck-avr: the firmware %s, at address 0x%" PRIx32 "\n", how, avr->pc);
            exit(1);
        }
        if (port->watch) {
            port->watch(port);
        }
        watch_enable();
    }
    if (!has_output) {
        present = avr->cycle;
    }
}

static void hear(struct port *port, bool marking)
{
    bool was_asleep = avr->state == cpu_Sleeping;
    port->hear(port, marking);
    /* The handler that wakes the chip runs before the instruction after SLEEP. */
    if (was_asleep && avr->state == cpu_Running) {
        avr_service_interrupts(avr);
    }
}

/* The edges that wirecheck has announced, in a ring. */
static struct {
    avr_cycle_count_t cycle;
    bool marking;
} coming[MOST_AHEAD];
static unsigned first_coming;
static unsigned coming_count;

static void expect_edge(uint64_t at_ns, bool marking)
{
    if (coming_count == MOST_AHEAD) {
        refuse("edge", "more are announced than the protocol allows");
    }
    unsigned place = (first_coming + coming_count++) % MOST_AHEAD;
    coming[place].cycle = cycle_at(at_ns);
    coming[place].marking = marking;
}

static void hear_due_edges(struct port *port)
{
    for (; coming_count > 0 && coming[first_coming].cycle <= present; coming_count--) {
        hear(port, coming[first_coming].marking);
        first_coming = (first_coming + 1) % MOST_AHEAD;
    }
}

static uint64_t sooner(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static void say_drive(bool is_batched)
{
    if (has_new_drive && is_batched) {
        fprintf(protocol, "edge %" PRIu64 " %c\n", ns_at(driven_since), "01z"[driven]);
    } else if (has_new_drive) {
        fprintf(protocol, "line %c\n", "01z"[driven]);
    }
    has_new_drive = false;
}

static void say_enable(bool is_batched)
{
    if (has_new_enable && is_batched) {
        fprintf(protocol, "enable %d %" PRIu64 "\n", is_enabled, ns_at(present));
    } else if (has_new_enable) {
        fprintf(protocol, "enable %d\n", is_enabled);
    }
    has_new_enable = false;
}

/* Within one instant, the driver goes on before the line is driven, and off after it is let go. */
static void say_output(bool is_batched)
{
    if (is_enabled && driven_since == present) {
        say_enable(is_batched);
    }
    say_drive(is_batched);
    say_enable(is_batched);
}

/* Without a span, it stops at its first output and says that with `line`. */
static void run(struct port *port, uint64_t until_ns, const uint64_t *span_ns)
{
    do {
        run_to(port, sooner(cycle_at(until_ns), coming_count > 0 ? coming[first_coming].cycle : UINT64_MAX));
        if (has_output) {
            say_output(span_ns != NULL);
            until_ns = sooner(until_ns, ns_at(present) + (span_ns ? *span_ns : 0));
            has_output = false;
        }
        hear_due_edges(port);
    } while (ns_at(present) < until_ns);
    fprintf(protocol, "at %" PRIu64 "\n", ns_at(present));
    fflush(protocol);
}

static void obey(struct port *port, char *line)
{
    char *rest;
    if (strncmp(line, "run ", 4) == 0) {
        uint64_t until_ns = strtoull(line + 4, &rest, 10);
        uint64_t span_ns = strtoull(rest, NULL, 10);
        run(port, until_ns, *rest == ' ' ? &span_ns : NULL);
    } else if (strncmp(line, "edge ", 5) == 0) {
        uint64_t at_ns = strtoull(line + 5, &rest, 10);
        expect_edge(at_ns, strncmp(rest, " 0", 2) != 0);
    } else if (strncmp(line, "line ", 5) == 0) {
        hear(port, line[5] != '0');
    }
}

static struct options read_options(int count, char **words)
{
    static const struct option known[] = {
        {"mcu", required_argument, NULL, 'm'}, {"clock", required_argument, NULL, 'c'},
        {"uart", required_argument, NULL, 'u'}, {"pin", required_argument, NULL, 'p'},
        {"inverted", no_argument, NULL, 'i'},  {"help", no_argument, NULL, 'h'},
        {"enable", required_argument, NULL, 'e'}, {"enable-low", no_argument, NULL, 'l'},
        {NULL, 0, NULL, 0},
    };
    struct options options = {.mcu = "atmega328p", .clock = 16000000};
    for (int letter; (letter = getopt_long(count, words, "", known, NULL)) != -1;) {
        char *end;
        unsigned long clock;
        switch (letter) {
        case 'm': options.mcu = optarg; break;
        case 'u': options.uart = optarg; break;
        case 'p': options.pin = optarg; break;
        case 'i': options.is_inverted = true; break;
        case 'e': options.enable = optarg; break;
        case 'l': options.is_enable_active_low = true; break;
        case 'c':
            clock = strtoul(optarg, &end, 10);
            if (*end != '\0' || clock < 32768 || clock > 100000000) {
                refuse("--clock", "expected hertz from 32768 to 100000000, like 16000000");
            }
            options.clock = (uint32_t)clock;
            break;
        default: fputs(USAGE, letter == 'h' ? stdout : stderr); exit(letter == 'h' ? 0 : 2);
        }
    }
    if (optind != count - 1) {
        fputs(USAGE, stderr);
        exit(2);
    }
    if (options.pin && options.uart) {
        refuse("--pin", "the line is on a pin or on a UART, not on both");
    }
    if (options.is_inverted && !options.pin) {
        refuse("--inverted", "it goes with --pin; a UART is taken to have its inverter");
    }
    if (options.is_enable_active_low && !options.enable) {
        refuse("--enable-low", "it goes with --enable and a pin");
    }
    options.firmware = words[optind];
    return options;
}

static const char NO_PIN[] = "expected a port of this chip and a bit, like D7";

struct pin_name {
    char port;
    unsigned bit;
};

/* D7 or PD7, in either case. */
static struct pin_name read_pin(const char *option, const char *text)
{
    const char *name = text + (strlen(text) == 3 && toupper((unsigned char)text[0]) == 'P');
    if (strlen(name) != 2 || name[1] < '0' || name[1] > '7') {
        refuse(option, NO_PIN);
    }
    return (struct pin_name){.port = (char)toupper((unsigned char)name[0]), .bit = (unsigned)(name[1] - '0')};
}

/* The pin that is on the line is its own driver, and on while it is an output. */
static void attach_enable(const struct options *options)
{
    const char *text = options->enable;
    if (!text) {
        return;
    }
    struct pin_name pin = read_pin("--enable", text);
    enum enable_sense sense = options->is_enable_active_low ? ENABLE_LOW : ENABLE_HIGH;
    if (options->pin) {
        struct pin_name on_line = read_pin("--pin", options->pin);
        sense = on_line.port == pin.port && on_line.bit == pin.bit ? ENABLE_EITHER : sense;
    }
    if (!enable_attach(&enable, avr, pin.port, pin.bit, sense)) {
        refuse("--enable", NO_PIN);
    }
}

static struct port *attach(const struct options *options)
{
    if (!options->pin) {
        const char *name = options->uart ? options->uart : "0";
        struct port *port = strlen(name) == 1 ? usart_attach(avr, name[0]) : NULL;
        if (!port) {
            refuse("--uart", "the chip has no such USART, or none of the ATmega328P's kind");
        }
        return port;
    }
    struct pin_name pin = read_pin("--pin", options->pin);
    struct port *port = pin_attach(avr, pin.port, pin.bit, options->is_inverted);
    if (!port) {
        refuse("--pin", NO_PIN);
    }
    usart_attach(avr, '\0');
    return port;
}

int main(int count, char **words)
{
    static avr_io_t after_reset = {.kind = "clock", .reset = set_hold};
    struct options options = read_options(count, words);
    /* simavr prints on standard output, which is the protocol's. */
    protocol = fdopen(dup(STDOUT_FILENO), "w");
    if (!protocol || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) {
        refuse("standard output", "it cannot be used");
    }
    setvbuf(stdout, NULL, _IONBF, 0);
    avr = avr_make_mcu_by_name(options.mcu);
    if (!avr || avr_init(avr) != 0) {
        refuse("--mcu", "simavr has no such chip; `simavr --list-cores` names them");
    }
    avr->frequency = options.clock;
    avr->sleep = skip_sleep;
    const char *why = load_firmware(avr, options.firmware);
    if (why) {
        refuse(options.firmware, why);
    }
    avr_register_io(avr, &after_reset);
    struct port *port = attach(&options);
    attach_enable(&options);
    fprintf(protocol, "ready edges\n%sbatches edges\n", enable.mask ? "has enable\n" : "");
    fflush(protocol);
    for (char line[256]; fgets(line, sizeof line, stdin);) {
        obey(port, line);
    }
    return 0;
}
