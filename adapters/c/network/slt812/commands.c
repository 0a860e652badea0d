/* Modes M4 and M5, with the bodies of G.3. */
#include "commands.h"

#include <string.h>

#include "body.h"
#include "calendar.h"
#include "link.h"
#include "sensors.h"
#include "settings.h"
#include "transfer.h"
#include "wirecheck.h"

/* The standard leaves the identifier of 48H open. This is the one of SL 651. */
enum { RESET_GUIDE = 0x98, IDENTIFIER = 2, PASSWORD_GROUP = IDENTIFIER + PASSWORD_LENGTH };
/* 38H has no body in the standard. This is that of SL 651: two hours, a time step, and an identifier. */
enum { HOUR_SIZE = 4, STEP_AT = 8, STEP_SIZE = 5, ELEMENT_AT = 13, PERIOD_LENGTH = 15, MOST_LEVELS = 900 };

static const char VERSION[] = "wirecheck example 1.0";

static struct transfer answer;
/* G.3.9, G.3.10, G.3.12: the parameters that hold once the centre has confirmed the answer. */
static struct parameters proposed;
static struct wirecheck_timer confirmation_timer;

/* This and those like it add to `content` what follows the time of sending, or give false. */
static bool read_parameters(const struct buffer *request, struct buffer *content)
{
    if (request->length % IDENTIFIER != 0 || request->length > IDENTIFIER * PARAMETER_IDS) {
        return false;
    }
    body_put_address(content);
    for (size_t place = 0; place < request->length; place += IDENTIFIER) {
        parameter_put(content, &settings.parameters, request->bytes[place]);
    }
    return true;
}

static bool write_parameters(const struct buffer *request, struct buffer *content, struct parameters *changed)
{
    body_put_address(content);
    size_t place = 0;
    while (place + IDENTIFIER <= request->length) {
        unsigned id = request->bytes[place];
        size_t length = request->bytes[place + 1] >> 3;
        const uint8_t *data = request->bytes + place + IDENTIFIER;
        place += IDENTIFIER + length;
        if (place > request->length || !parameter_set(changed, id, data, length)) {
            return false;
        }
        parameter_put(content, changed, id);
    }
    return place == request->length;
}

static bool change_password(const struct buffer *request, struct buffer *content, struct parameters *changed)
{
    const uint8_t *old = request->bytes;
    const uint8_t *wanted = request->bytes + PASSWORD_GROUP;
    if (request->length != 2 * PASSWORD_GROUP || old[0] != PASSWORD || wanted[0] != PASSWORD) {
        return false;
    }
    if (memcmp(old + IDENTIFIER, parameter(PASSWORD), PASSWORD_LENGTH) != 0) {
        return false;
    }
    parameter_set(changed, PASSWORD, wanted + IDENTIFIER, PASSWORD_LENGTH);
    body_put_address(content);
    parameter_put(content, changed, PASSWORD);
    return true;
}

/* G.3.11: a clock that is more than 5 min off is set only by the second time, which the confirmation brings. */
static bool set_clock(const struct frame *command, struct buffer *content)
{
    uint32_t time;
    if (!body_read_time(command->body.bytes + SENT_AT, DATE_LENGTH, &time)) {
        return false;
    }
    uint32_t now = clock_now();
    if ((time > now ? time - now : now - time) <= 5 * MINUTE) {
        clock_set(time);
    }
    body_put_address(content);
    return true;
}

/* Table E.3. 0 if it is none. */
static uint32_t read_step(const uint8_t *group)
{
    uint8_t days;
    uint8_t hours;
    uint8_t minutes;
    if (!body_read_bcd(group[2], &days) || !body_read_bcd(group[3], &hours) || !body_read_bcd(group[4], &minutes)) {
        return 0;
    }
    return group[0] == TIME_STEP ? (uint32_t)(days * DAY + hours * HOUR + minutes * MINUTE) : 0;
}

static bool query_period(const struct buffer *request, struct buffer *content)
{
    uint32_t first;
    uint32_t last;
    if (request->length != PERIOD_LENGTH || request->bytes[ELEMENT_AT] != LEVEL) {
        return false;
    }
    if (!body_read_time(request->bytes, HOUR_SIZE, &first)) {
        return false;
    }
    if (!body_read_time(request->bytes + HOUR_SIZE, HOUR_SIZE, &last)) {
        return false;
    }
    uint32_t step = read_step(request->bytes + STEP_AT);
    if (step == 0 || last < first || (last - first) / step >= MOST_LEVELS) {
        return false;
    }
    body_put_origin(content, first);
    put_bytes(content, request->bytes + STEP_AT, STEP_SIZE);
    sensors_put_levels(content, first, step, (last - first) / step + 1);
    return true;
}

static bool serve(const struct frame *command, struct buffer *content, struct parameters *changed)
{
    struct buffer request = command->body;
    drop_bytes(&request, CONTENT_AT);
    switch (command->function) {
    case PICTURE:
        sensors_put_picture(content);
        return true;
    case QUERY_REAL_TIME:
        sensors_put_readings(content);
        return true;
    case QUERY_VERSION:
        body_put_address(content);
        put_number(content, sizeof VERSION - 1, 1);
        put_bytes(content, VERSION, sizeof VERSION - 1);
        return true;
    case QUERY_CLOCK:
        body_put_address(content);
        return true;
    case FACTORY_RESET:
        *changed = FACTORY_PARAMETERS;
        body_put_address(content);
        return request.length > 0 && request.bytes[0] == RESET_GUIDE;
    case QUERY_PERIOD: return query_period(&request, content);
    case READ_PARAMETERS: return read_parameters(&request, content);
    case WRITE_PARAMETERS: return write_parameters(&request, content, changed);
    case CHANGE_PASSWORD: return change_password(&request, content, changed);
    case SET_CLOCK: return set_clock(command, content);
    default: return false;
    }
}

/* 6.3.3.2 e: the centre began the exchange, so the station does not repeat. */
static void on_timeout(void)
{
    answer.is_open = false;
}

void commands_take(const struct frame *command)
{
    struct buffer content = {0};
    struct parameters changed = settings.parameters;
    if (!serve(command, &content, &changed)) {
        return;
    }
    proposed = changed;
    body_begin(&answer.body);
    put_bytes(&answer.body, content.bytes, content.length);
    transfer_open(&answer, command->function, command->function == PICTURE);
    wirecheck_timer_start(&confirmation_timer, TIMEOUT_MS * 1000, on_timeout);
}

static void carry_out(const struct frame *confirmation)
{
    enum function function = confirmation->function;
    uint32_t time;
    if (function == WRITE_PARAMETERS || function == CHANGE_PASSWORD || function == FACTORY_RESET) {
        settings.parameters = proposed;
        settings_save();
    } else if (function == SET_CLOCK && body_read_time(confirmation->body.bytes + SENT_AT, DATE_LENGTH, &time)) {
        clock_set(time);
    }
}

void commands_take_reply(const struct frame *reply)
{
    enum progress progress = transfer_take(&answer, reply);
    if (progress == CONTINUED) {
        wirecheck_timer_start(&confirmation_timer, TIMEOUT_MS * 1000, on_timeout);
    } else if (progress == CONFIRMED) {
        carry_out(reply);
    }
}
