/* Finds a system reset that came while the device was idle, of which Hercules 3.13 says nothing. */

#ifndef HDT2701_SYSTEM_RESET_H
#define HDT2701_SYSTEM_RESET_H

#include <stdbool.h>

struct device_block;

/* Whether there has been one since the last call. Hercules' start counts, and devinit does not. */
bool system_reset_has_come(struct device_block *block);

#endif
