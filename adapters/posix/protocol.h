/* The lock-step protocol, on what were the program's standard input and output. */
#ifndef PROTOCOL_H
#define PROTOCOL_H

#include "kernel.h"

/* Nanoseconds. An instant counts from the start of the program. */
typedef int64_t nanos;
#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define NEVER INT64_MAX

#define LARGEST_SEGMENT 65535

/* Takes over the two descriptors, says `ready`, and reads the time of day and the links. */
void protocol_start(void);
bool protocol_owns(int fd);

nanos protocol_now(void);
nanos protocol_time_of_day_at_start(void);

/* Lets time pass towards `target`. It may return sooner, since wirecheck may have said something. */
void protocol_advance(nanos target);

/* Hands over the output of this instant, if there is any, and takes what wirecheck says to it. */
void protocol_hand_over(void);

/* The same for a program that goes on. Like `protocol_advance`, it calls `exit` at the end of wirecheck's input. */
void protocol_settle(void);

/* Gives the number of the new connection. */
uint64_t protocol_open(const char *link);
void protocol_data(uint64_t connection, const uint8_t *bytes, size_t count);
void protocol_close(uint64_t connection);

void protocol_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void protocol_abort(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Whether the library has given up, or wirecheck has ended its input. */
bool protocol_has_ended(void);

#endif
