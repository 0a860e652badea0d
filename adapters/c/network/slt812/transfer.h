/* One message on its way to the centre, in one frame or several (6.3.2.4). */
#ifndef TRANSFER_H
#define TRANSFER_H

#include "frame.h"

struct transfer {
    bool is_open;
    enum function function;
    struct buffer body;
    /* Numbered packets go out all at once (M3, M5). Other frames each wait for an ACK (M2, M4). */
    bool has_packets;
    /* The frame that waits, from 1. */
    unsigned current;
};

/* What a frame of the centre has done to a transfer. */
enum progress { UNRELATED, CONTINUED, CONFIRMED };

/* Sends the body, which the caller has filled. */
void transfer_open(struct transfer *transfer, enum function function, bool has_packets);

/* Sends again what has not been confirmed. */
void transfer_repeat(const struct transfer *transfer);

enum progress transfer_take(struct transfer *transfer, const struct frame *reply);

#endif
