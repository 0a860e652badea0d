/* 9.2.6 to 9.2.11 */
#include "photos.h"

#include <string.h>

#include "calendar.h"
#include "camera.h"
#include "flash.h"
#include "machine.h"
#include "session.h"
#include "wirecheck.h"

enum { PERIOD_US = 10 * MINUTE * 1000000, PACKET_SIZE = 512, CAMERA = 1, MOST_PHOTOS = 8 };

/* The oldest is first, and is the one that is being sent. The camera makes its picture again from the time. */
static struct {
    unsigned count;
    struct photo {
        uint32_t time;
        int32_t longitude;
        int32_t latitude;
        bool is_cached;
    } photos[MOST_PHOTOS];
} album;

static const struct photo *const oldest = &album.photos[0];
static struct buffer picture;
static bool is_sending;
static unsigned repeats;
static struct wirecheck_timer period_timer;
static struct wirecheck_timer reply_timer;

static uint32_t packet_count(void)
{
    return (uint32_t)(picture.length + PACKET_SIZE - 1) / PACKET_SIZE;
}

/* Table 37 */
static void send_packet(uint32_t number)
{
    size_t start = (number - 1) * PACKET_SIZE;
    size_t length = number < packet_count() ? PACKET_SIZE : picture.length - start;
    struct message message = {.type = oldest->is_cached ? CACHED_PHOTO : PHOTO};
    put_number(&message.data, (uint32_t)picture.length, 4);
    put_number(&message.data, packet_count(), 2);
    put_number(&message.data, number, 2);
    put_number(&message.data, (uint32_t)length, 2);
    put_bytes(&message.data, picture.bytes + start, length);
    machine_put_time(&message.data, oldest->time);
    machine_put_position(&message.data, oldest->longitude, oldest->latitude);
    put_number(&message.data, CAMERA, 1);
    session_send(&message);
}

/* Table 38 */
static void send_end(void)
{
    if (repeats++ > MOST_REPEATS) {
        session_restart();
        return;
    }
    struct message message = {.type = oldest->is_cached ? CACHED_PHOTO_END : PHOTO_END};
    machine_put_time(&message.data, oldest->time);
    put_number(&message.data, CAMERA, 1);
    session_send(&message);
    wirecheck_timer_start(&reply_timer, REPLY_TIMEOUT_MS * 1000, send_end);
}

void photos_resume(void)
{
    if (is_sending || album.count == 0 || !session_is_online()) {
        return;
    }
    is_sending = true;
    repeats = 0;
    picture.length = 0;
    camera_put_picture(&picture, oldest->time);
    for (uint32_t number = 1; number <= packet_count(); number++) {
        send_packet(number);
    }
    send_end();
}

void photos_suspend(void)
{
    is_sending = false;
    wirecheck_timer_stop(&reply_timer);
    for (unsigned index = 0; index < album.count; index++) {
        album.photos[index].is_cached = true;
    }
}

static void finish_photo(void)
{
    is_sending = false;
    wirecheck_timer_stop(&reply_timer);
    album.count--;
    memmove(album.photos, album.photos + 1, album.count * sizeof *album.photos);
    flash_save("photos", &album, sizeof album);
    photos_resume();
}

/* Table 39 */
void photos_take_reply(const struct message *reply)
{
    const struct buffer *data = &reply->data;
    if (!is_sending || reply->type != (oldest->is_cached ? CACHED_PHOTO_REPLY : PHOTO_REPLY) || data->length < 3) {
        return;
    }
    size_t missing = number_at(data->bytes, 2);
    if (data->length != 2 + 2 * missing + 1 || data->bytes[data->length - 1] != CAMERA) {
        return;
    }
    if (missing == 0) {
        finish_photo();
        return;
    }
    for (size_t index = 0; index < missing; index++) {
        uint32_t number = number_at(data->bytes + 2 + 2 * index, 2);
        if (number >= 1 && number <= packet_count()) {
            send_packet(number);
        }
    }
    repeats = 0;
    send_end();
}

void photos_take(void)
{
    if (album.count == MOST_PHOTOS) {
        return;
    }
    struct photo *photo = &album.photos[album.count++];
    photo->time = calendar_now();
    photo->longitude = machine.longitude;
    photo->latitude = machine.latitude;
    photo->is_cached = !session_is_online();
    flash_save("photos", &album, sizeof album);
    photos_resume();
}

static void on_period(void)
{
    photos_take();
    wirecheck_timer_start(&period_timer, PERIOD_US, on_period);
}

void photos_start(void)
{
    flash_load("photos", &album, sizeof album);
    photos_suspend();
    wirecheck_timer_start(&period_timer, PERIOD_US, on_period);
}

void photos_stop(void)
{
    wirecheck_timer_stop(&period_timer);
}
