/* The connection to the centre. The station dials when it has something to send, and stays only after ESC. */
#ifndef LINK_H
#define LINK_H

#include "frame.h"

/* G.3.2 */
#ifndef KEEP_ALIVE_MS
#define KEEP_ALIVE_MS 40000
#endif

/* The system's timeout of 6.3.3.2. */
#ifndef TIMEOUT_MS
#define TIMEOUT_MS 2000
#endif

/* `on_frame` gets each valid frame. */
void link_start(void (*on_frame)(const struct frame *frame));

void link_send(const struct frame *frame);

/* An exchange is over, by the centre's ESC or EOT. */
void link_end_exchange(enum end end);

/* An exchange has failed. */
void link_give_up(void);

/* For wirecheck_use_network. */
void link_data(int connection, const uint8_t *bytes, size_t count);
void link_closed(int connection);

#endif
