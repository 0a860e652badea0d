/* Clauses 7 and 8. */
#include "session.h"

#include <stdlib.h>
#include <string.h>

#include "calendar.h"
#include "wirecheck.h"

/* 5.1.1 */
enum { AUTH_PORT = 27501, DISPATCH_PORT = 29001 };
enum { RETRY_MS = 1000, SUCCESS = 1, INDEPENDENT_HARDWARE = 0x59, TEXT_LENGTH = 20 };

static const char SIM_CARD[TEXT_LENGTH + 1] = "89860412345678901234";
static const char SOFTWARE[TEXT_LENGTH] = "v1.0.0";
static const char MODEL[TEXT_LENGTH] = "EXAMPLE";

static struct session_hooks hooks;
static enum { OFFLINE, AT_AUTH, AT_DISPATCH, DIALLING_DATA, ONLINE } stage;
static int server;
static struct buffer received;
static uint8_t token[TOKEN_LENGTH];
static uint32_t sequence;
static uint32_t day_of_sequence;
static bool has_sent_information;
static bool is_iccid_confirmed;

/* The message that waits for its reply. */
static struct message awaited;
static bool is_awaiting;
static unsigned repeats;

static struct wirecheck_timer retry_timer;
static struct wirecheck_timer reply_timer;
static struct wirecheck_timer heartbeat_timer;

static void send_heartbeat(void);

/* 6.3: the count begins again at midnight. */
static uint32_t next_sequence(void)
{
    uint32_t today = calendar_now() / DAY;
    if (today != day_of_sequence) {
        day_of_sequence = today;
        sequence = 0;
    }
    return ++sequence;
}

void session_send(const struct message *message)
{
    struct buffer frame = {0};
    frame_put(&frame, message, next_sequence(), stage == AT_AUTH ? NULL : token);
    wirecheck_send(server, frame.bytes, frame.length);
    if (stage == ONLINE) {
        wirecheck_timer_start(&heartbeat_timer, HEARTBEAT_MS * 1000, send_heartbeat);
    }
}

static void on_no_reply(void)
{
    if (repeats++ == MOST_REPEATS) {
        session_restart();
        return;
    }
    session_send(&awaited);
    wirecheck_timer_start(&reply_timer, REPLY_TIMEOUT_MS * 1000, on_no_reply);
}

static void ask(enum packet_type type, const char *data)
{
    awaited.type = type;
    awaited.data.length = 0;
    put_bytes(&awaited.data, data, strlen(data));
    is_awaiting = true;
    repeats = 0;
    session_send(&awaited);
    wirecheck_timer_start(&reply_timer, REPLY_TIMEOUT_MS * 1000, on_no_reply);
}

static void stop_awaiting(void)
{
    is_awaiting = false;
    wirecheck_timer_stop(&reply_timer);
}

static void send_heartbeat(void)
{
    ask(HEARTBEAT, "");
}

/* 9.2.12 */
static void send_information(void)
{
    struct message message = {.type = TERMINAL_INFORMATION};
    put_number(&message.data, MANUFACTURER, 2);
    put_number(&message.data, INDEPENDENT_HARDWARE, 1);
    put_bytes(&message.data, SOFTWARE, TEXT_LENGTH);
    put_bytes(&message.data, MODEL, TEXT_LENGTH);
    session_send(&message);
    has_sent_information = true;
}

static void hang_up(void)
{
    wirecheck_close(server);
    server = 0;
    received.length = 0;
    stop_awaiting();
    wirecheck_timer_stop(&heartbeat_timer);
}

/* A modem would dial a host and a port. Here the port tells which of the rig's links that is. */
static void dial(unsigned long port)
{
    hang_up();
    const struct wirecheck_link *link;
    for (size_t index = 0; !server && (link = wirecheck_link_at(index)); index++) {
        if (link->port == port) {
            server = wirecheck_connect(link->name);
        }
    }
    if (!server) {
        session_restart();
    }
}

static void dial_auth(void)
{
    stage = AT_AUTH;
    dial(AUTH_PORT);
}

void session_start(const struct session_hooks *given)
{
    hooks = *given;
    dial_auth();
}

void session_stop(void)
{
    bool was_online = stage == ONLINE;
    hang_up();
    stage = OFFLINE;
    wirecheck_timer_stop(&retry_timer);
    if (was_online) {
        hooks.offline();
    }
}

void session_restart(void)
{
    session_stop();
    wirecheck_timer_start(&retry_timer, RETRY_MS * 1000, dial_auth);
}

bool session_is_online(void)
{
    return stage == ONLINE;
}

static void go_online(void)
{
    stage = ONLINE;
    wirecheck_timer_start(&heartbeat_timer, HEARTBEAT_MS * 1000, send_heartbeat);
    if (!is_iccid_confirmed) {
        ask(ICCID, SIM_CARD);
    }
    if (!has_sent_information) {
        send_information();
    }
    hooks.online();
}

void session_opened(int connection, const char *link)
{
    (void)connection;
    (void)link;
    if (stage == AT_AUTH) {
        ask(REGISTER, "");
    } else if (stage == AT_DISPATCH) {
        ask(DISPATCH, "");
    } else {
        go_online();
    }
}

/* Table 6 */
static void take_token(const struct buffer *data)
{
    if (data->length != 1 + TOKEN_LENGTH || data->bytes[0] != SUCCESS) {
        session_restart();
        return;
    }
    memcpy(token, data->bytes + 1, TOKEN_LENGTH);
    stage = AT_DISPATCH;
    dial(DISPATCH_PORT);
}

/* Table 9 */
static void take_address(const struct buffer *data)
{
    struct buffer text = *data;
    put_number(&text, '\0', 1);
    const char *colon = strrchr((const char *)text.bytes, ':');
    if (!colon) {
        session_restart();
        return;
    }
    stage = DIALLING_DATA;
    dial(strtoul(colon + 1, NULL, 10));
}

/* Table 11. After a failure the message is sent again, as if there were no reply. */
static void take_confirmation(const struct buffer *data)
{
    if (is_awaiting && data->length == 2 && data->bytes[0] == awaited.type && data->bytes[1] == SUCCESS) {
        is_iccid_confirmed |= awaited.type == ICCID;
        stop_awaiting();
    }
}

static void take_reply(const struct message *reply)
{
    if (stage == AT_AUTH && reply->type == REGISTER_REPLY) {
        take_token(&reply->data);
    } else if (stage == AT_DISPATCH && reply->type == DISPATCH_REPLY) {
        take_address(&reply->data);
    } else if (stage == ONLINE && reply->type == REPLY) {
        take_confirmation(&reply->data);
    } else if (stage == ONLINE) {
        hooks.replied(reply);
    }
}

void session_data(int connection, const uint8_t *bytes, size_t count)
{
    static struct message reply;
    for (size_t index = 0; index < count && connection == server; index++) {
        put_bytes(&received, &bytes[index], 1);
        while (frame_take(&received, &reply)) {
            take_reply(&reply);
        }
    }
}

void session_closed(int connection)
{
    (void)connection;
    session_restart();
}
