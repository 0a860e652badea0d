/* What a socket has received and the program has not read, with its boundaries. */
#ifndef QUEUE_H
#define QUEUE_H

#include "address.h"

#define MOST_QUEUED_BYTES (4 * 1024 * 1024)
#define MOST_QUEUED_SEGMENTS 16384

struct segment {
    size_t length;
    union address sender;
};

/* All zeros is an empty queue. */
struct queue {
    struct queue_storage *storage;
    size_t first_byte;
    size_t byte_count;
    size_t first_segment;
    size_t segment_count;
};

void queue_push(struct queue *queue, const uint8_t *bytes, size_t count, const union address *sender);

/* The first segment and its bytes. The queue must have one. */
const struct segment *queue_first(const struct queue *queue);
const uint8_t *queue_bytes(const struct queue *queue);

/* Drops bytes of the first segment, and that segment once it has none left. */
void queue_drop(struct queue *queue, size_t count);

/* Joins segments until the first has so many bytes, or is the only one. */
void queue_join(struct queue *queue, size_t count);

void queue_free(struct queue *queue);

#endif
