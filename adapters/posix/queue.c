/* The storage is mapped and not allocated, since a signal handler may make a call while `malloc` is running. */
#include "queue.h"

#include <string.h>
#include <sys/mman.h>

#include "protocol.h"

struct queue_storage {
    uint8_t bytes[MOST_QUEUED_BYTES];
    struct segment segments[MOST_QUEUED_SEGMENTS];
};

static struct segment *segment_at(const struct queue *queue, size_t index)
{
    return &queue->storage->segments[(queue->first_segment + index) % MOST_QUEUED_SEGMENTS];
}

void queue_push(struct queue *queue, const uint8_t *bytes, size_t count, const union address *sender)
{
    if (queue->byte_count + count > MOST_QUEUED_BYTES || queue->segment_count == MOST_QUEUED_SEGMENTS) {
        protocol_abort("the program has left more than %d bytes or %d segments unread on one socket",
                       MOST_QUEUED_BYTES, MOST_QUEUED_SEGMENTS);
    }
    if (!queue->storage) {
        queue->storage = mmap(NULL, sizeof *queue->storage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    }
    if (queue->storage == MAP_FAILED) {
        protocol_abort("the library has run out of memory");
    }
    if (queue->segment_count == 0) {
        queue->first_segment = 0;
    }
    if (queue->byte_count == 0 || queue->first_byte + queue->byte_count + count > MOST_QUEUED_BYTES) {
        memmove(queue->storage->bytes, queue_bytes(queue), queue->byte_count);
        queue->first_byte = 0;
    }
    memcpy(queue->storage->bytes + queue->first_byte + queue->byte_count, bytes, count);
    queue->byte_count += count;
    *segment_at(queue, queue->segment_count++) = (struct segment){count, *sender};
}

const struct segment *queue_first(const struct queue *queue)
{
    return segment_at(queue, 0);
}

const uint8_t *queue_bytes(const struct queue *queue)
{
    return queue->storage->bytes + queue->first_byte;
}

static void drop_first_segment(struct queue *queue)
{
    queue->first_segment++;
    queue->segment_count--;
}

void queue_drop(struct queue *queue, size_t count)
{
    queue->first_byte += count;
    queue->byte_count -= count;
    segment_at(queue, 0)->length -= count;
    if (segment_at(queue, 0)->length == 0) {
        drop_first_segment(queue);
    }
}

void queue_join(struct queue *queue, size_t count)
{
    while (queue->segment_count > 1 && segment_at(queue, 0)->length < count) {
        segment_at(queue, 1)->length += segment_at(queue, 0)->length;
        drop_first_segment(queue);
    }
}

void queue_free(struct queue *queue)
{
    if (queue->storage) {
        munmap(queue->storage, sizeof *queue->storage);
    }
    *queue = (struct queue){0};
}
