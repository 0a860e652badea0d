/* Frame format I in HEX/BCD. The files of this folder cite the clauses of SL/T 812.1-2021. */
#ifndef FRAME_H
#define FRAME_H

#include <stdbool.h>

#include "bytes.h"

/* Table 20 */
enum end { ETX = 0x03, EOT = 0x04, ENQ = 0x05, ACK = 0x06, NAK = 0x15, ETB = 0x17, ESC = 0x1B };

/* Annex H */
enum function {
    KEEP_ALIVE = 0x2F,
    TEST_REPORT = 0x30,
    TIMED_REPORT = 0x32,
    TRIGGERED_REPORT = 0x33,
    PICTURE = 0x36,
    QUERY_REAL_TIME = 0x37,
    QUERY_PERIOD = 0x38,
    WRITE_PARAMETERS = 0x40,
    READ_PARAMETERS = 0x41,
    QUERY_VERSION = 0x45,
    FACTORY_RESET = 0x48,
    CHANGE_PASSWORD = 0x49,
    SET_CLOCK = 0x4A,
    QUERY_CLOCK = 0x51
};

/* Table 14: a body begins with a serial number and the time of sending. */
enum { SENT_AT = 2, CONTENT_AT = 8 };

struct frame {
    enum function function;
    /* Both are 0 unless it is a numbered packet (M3, M5). */
    unsigned packets;
    unsigned packet;
    struct buffer body;
    enum end end;
};

void frame_put(struct buffer *bytes, const struct frame *frame);

/* Takes the next valid frame for this station out of what has been received. False if there is none yet. */
bool frame_take(struct buffer *received, struct frame *frame);

#endif
