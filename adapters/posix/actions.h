/* The two ways in which an unchanged program can do an action: read it from its standard input, or be started by it. */
#ifndef ACTIONS_H
#define ACTIONS_H

#define LONGEST_ACTION_NAMES 1024

/* The names for `ready`, each after a space. */
const char *actions_offered(void);

/* Gives the program its standard input. If actions start the program, this returns only in a process for one. */
void actions_start(void);

/* What follows `action` in wirecheck's line. */
void actions_take(const char *text);

/* Ends this run of the program if an action has asked for the next. */
void actions_give_way(void);

#endif
