/* The way to the data server, by the other two, and keeping the connection there. */
#ifndef SESSION_H
#define SESSION_H

#include "frame.h"

/* 7.2 */
#ifndef HEARTBEAT_MS
#define HEARTBEAT_MS 60000
#endif

/* 8 */
#ifndef REPLY_TIMEOUT_MS
#define REPLY_TIMEOUT_MS 3000
#endif

/* How often a message that has no reply is sent again, before the connection counts as lost. */
enum { MOST_REPEATS = 3 };

struct session_hooks {
    void (*online)(void);
    void (*offline)(void);
    /* Any reply of the data server but that of 9.2.3. */
    void (*replied)(const struct message *reply);
};

void session_start(const struct session_hooks *hooks);

/* Closes the connection, and begins again with a registration. */
void session_restart(void);

/* Closes the connection for good. */
void session_stop(void);

bool session_is_online(void);
void session_send(const struct message *message);

/* For wirecheck_use_network. */
void session_opened(int connection, const char *link);
void session_data(int connection, const uint8_t *bytes, size_t count);
void session_closed(int connection);

#endif
