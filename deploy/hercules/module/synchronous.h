/* Has Sense run on the CPU's thread, so that it is over when START I/O returns.
 *
 * A real device senses within microseconds. OS/VS1 waits for that in a loop of TEST I/O, and
 * damages itself if it has to go round 256 times, which is less than it takes to wake a thread. */

#ifndef HDT2701_SYNCHRONOUS_H
#define HDT2701_SYNCHRONOUS_H

#include "headers.h"

#include <stdbool.h>

void synchronous_open(DEVBLK *dev);
void synchronous_close(DEVBLK *dev);
void synchronous_start_program(DEVBLK *dev);

/* True if the CCW must not hold up the CPU. The channel then hands it over again, on a thread. */
bool synchronous_declines(DEVBLK *dev, BYTE code, BYTE flags);

#endif
