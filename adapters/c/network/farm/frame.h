/* The frames of the Beidou farm terminal protocol V1.0.13, whose clauses the files of this folder cite. */
#ifndef FRAME_H
#define FRAME_H

#include <stdbool.h>

#include "bytes.h"

enum { MANUFACTURER = 1, TOKEN_LENGTH = 32 };

/* Table 3. The three servers use some numbers twice. */
enum packet_type {
    REGISTER = 0x01,
    REGISTER_REPLY = 0x09,
    DISPATCH = 0x23,
    DISPATCH_REPLY = 0x24,
    ICCID = 0x01,
    HEARTBEAT = 0x02,
    PHOTO = 0x05,
    PHOTO_END = 0x06,
    CACHED_PHOTO = 0x07,
    CACHED_PHOTO_END = 0x08,
    REPORT = 0x09,
    CACHED_REPORT = 0x0A,
    TERMINAL_INFORMATION = 0x0B,
    REPLY = 0x80,
    PHOTO_REPLY = 0xA0,
    CACHED_PHOTO_REPLY = 0xA1
};

struct message {
    enum packet_type type;
    struct buffer data;
};

/* `token` is NULL in a registration. */
void frame_put(struct buffer *frame, const struct message *message, uint32_t sequence, const uint8_t *token);

/* Takes the next sound reply for this terminal out of what has been received. False if there is none yet. */
bool frame_take(struct buffer *received, struct message *reply);

#endif
