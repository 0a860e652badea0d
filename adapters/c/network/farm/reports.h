/* Reports: sent at once while the terminal is online, and otherwise cached in flash. */
#ifndef REPORTS_H
#define REPORTS_H

void reports_start(void);
void reports_stop(void);

/* The machine begins a turn. */
void reports_turn(void);

/* The terminal has come online. */
void reports_send_cached(void);

#endif
