#include "bell.h"

#include <poll.h>

#include "descriptor.h"

enum {
    /* Hyperion gives commands a second to end when it quits, and does not tell their devices. */
    LONGEST_SLEEP_MS = 250,
};

bool bell_open(struct bell *bell)
{
    return pipe(bell->ends) == 0 && never_block(bell->ends[0]) && never_block(bell->ends[1]);
}

void bell_close(const struct bell *bell)
{
    close_if_open(bell->ends[0]);
    close_if_open(bell->ends[1]);
}

void bell_ring(const struct bell *bell)
{
    /* It fails only when the pipe is full, and so ringing already. */
    ssize_t written = write(bell->ends[1], "", 1);
    (void)written;
}

bool bell_sleep(const struct bell *bell, const int *sockets, size_t count, short events,
                instant deadline)
{
    struct pollfd watched[1 + MOST_SOCKETS] = {{bell->ends[0], POLLIN, 0}};
    for (size_t i = 0; i < count; i++)
        watched[1 + i] = (struct pollfd){sockets[i], events, 0};
    instant left = deadline - now();
    int ready = poll(watched, 1 + count,
                     left < 0                  ? 0
                     : left > LONGEST_SLEEP_MS ? LONGEST_SLEEP_MS
                                               : (int)left);

    bool has_rung = watched[0].revents;
    char rings[64];
    for (bool ringing = has_rung; ringing;)
        ringing = read(bell->ends[0], rings, sizeof rings) > 0;
    return ready > (has_rung ? 1 : 0);
}
