/* What any file may ask of Hercules, with no need of Hercules' own headers. */

#ifndef HDT2701_HOST_H
#define HDT2701_HOST_H

#include <stdbool.h>
#include <stdint.h>

struct device_block;

/* Writes a line to Hercules' log. The severity is I, W or E. */
void host_log(unsigned device_number, char severity, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether Hercules has begun to shut down. */
bool host_is_quitting(void);

/* Raises an interrupt that no command asked for. False if the channel cannot take it yet. */
bool host_interrupt(struct device_block *block, uint8_t status);

#endif
