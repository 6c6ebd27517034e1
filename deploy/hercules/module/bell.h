/* A pipe with which one thread wakes another that sleeps on sockets. */

#ifndef HDT2701_BELL_H
#define HDT2701_BELL_H

#include <stdbool.h>
#include <stddef.h>

#include "clock.h"

enum {
    MOST_SOCKETS = 16,
};

struct bell {
    int ends[2];
};

#define BELL_CLOSED ((struct bell){{-1, -1}})

bool bell_open(struct bell *bell);
void bell_close(const struct bell *bell);
void bell_ring(const struct bell *bell);

/* Sleeps until one of the sockets has one of poll's `events` (true), the bell rings or the deadline
 * comes, or less. */
bool bell_sleep(const struct bell *bell, const int *sockets, size_t count, short events,
                instant deadline);

#endif
