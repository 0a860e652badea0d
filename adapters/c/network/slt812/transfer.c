#include "transfer.h"

#include <string.h>

#include "link.h"

enum { PART_SIZE = 400 };

static unsigned part_count(const struct transfer *transfer)
{
    return (unsigned)(transfer->body.length + PART_SIZE - 1) / PART_SIZE;
}

static void send_part(const struct transfer *transfer, unsigned number)
{
    bool is_last = number == part_count(transfer);
    size_t start = (number - 1) * PART_SIZE;
    struct frame frame = {.function = transfer->function, .end = is_last ? ETX : ETB};
    if (transfer->has_packets) {
        frame.packets = part_count(transfer);
        frame.packet = number;
    }
    put_bytes(&frame.body, transfer->body.bytes + start, is_last ? transfer->body.length - start : PART_SIZE);
    link_send(&frame);
}

void transfer_repeat(const struct transfer *transfer)
{
    unsigned first = transfer->has_packets ? 1 : transfer->current;
    for (unsigned number = first; number <= transfer->current; number++) {
        send_part(transfer, number);
    }
}

void transfer_open(struct transfer *transfer, enum function function, bool has_packets)
{
    transfer->is_open = true;
    transfer->function = function;
    transfer->has_packets = has_packets;
    transfer->current = has_packets ? part_count(transfer) : 1;
    transfer_repeat(transfer);
}

enum progress transfer_take(struct transfer *transfer, const struct frame *reply)
{
    if (!transfer->is_open || reply->function != transfer->function) {
        return UNRELATED;
    }
    /* 7.3.3.3.1. A centre that asks for a packet may have missed the first, which has the serial number. */
    if (reply->end != NAK && memcmp(reply->body.bytes, transfer->body.bytes, SENT_AT) != 0) {
        return UNRELATED;
    }
    bool is_all_sent = transfer->current == part_count(transfer);
    unsigned wanted = transfer->has_packets ? reply->packet : transfer->current;
    if (reply->end == NAK && wanted >= 1 && wanted <= part_count(transfer)) {
        send_part(transfer, wanted);
        return CONTINUED;
    }
    if (reply->end == ACK && !is_all_sent) {
        send_part(transfer, ++transfer->current);
        return CONTINUED;
    }
    if ((reply->end == EOT || reply->end == ESC) && is_all_sent) {
        transfer->is_open = false;
        link_end_exchange(reply->end);
        return CONFIRMED;
    }
    return UNRELATED;
}
