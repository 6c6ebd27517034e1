/* The TCP connection to a 2848, made when it is needed. Every wait can be cut short.
 *
 * One thread at a time may use a link. Any thread may call those marked "from any thread". */

#ifndef HDT2701_LINK_H
#define HDT2701_LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "clock.h"

struct link;
struct options;

enum link_result {
    LINK_OK,
    LINK_TIMED_OUT,
    LINK_HALTED,
    LINK_DOWN,
};

/* Looks up the address, and binds it if it listens. Logs why and returns NULL if it cannot. */
struct link *link_open(const struct options *options);
void link_free(struct link *link);

/* A descriptor that stays open as long as the link does. */
int link_descriptor(const struct link *link);

/* Dials or takes a call, unless it is connected. Never gives LINK_TIMED_OUT. */
enum link_result link_connect(struct link *link);

/* Closes the connection, and with it every byte still on the way here. */
void link_hang_up(struct link *link);

/* Hangs up on a 2848 that may take until `deadline` to get through what it was sent. It has no room
 * for a new connection before then, so link_connect first waits for it to close this one. */
void link_hang_up_by(struct link *link, instant deadline);

/* Hangs up and logs why, unless that reason is the last one logged. Gives LINK_DOWN. */
enum link_result link_fail(struct link *link, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Logs that the 2848 answers, the first time and after each failure. */
void link_works(struct link *link);

/* Hangs up unless all of it went. */
enum link_result link_send(struct link *link, const uint8_t *bytes, size_t length);

/* Gives the next byte and leaves it there, until link_advance. */
enum link_result link_peek(struct link *link, instant deadline, uint8_t *byte);
void link_advance(struct link *link);

/* From any thread. */
bool link_is_connected(struct link *link);

/* From any thread: ends every wait with LINK_HALTED, until link_resume. */
void link_halt(struct link *link);
void link_resume(struct link *link);
bool link_is_halted(struct link *link);

/* From any thread: a halt that cannot be overridden. */
void link_abort(struct link *link);

/* Lets waits go on in spite of a halt. False if it was an abort. */
bool link_override_halt(struct link *link);

/* From any thread: ends the connection, the listening and every wait, for good.
 * A link also counts as stopped once Hercules is quitting. */
void link_stop(struct link *link);
bool link_is_stopped(struct link *link);

/* From any thread: link_idle sleeps until input, a nudge, a stop or the deadline, or less. */
void link_idle(struct link *link, instant deadline);
void link_nudge(struct link *link);

#endif
