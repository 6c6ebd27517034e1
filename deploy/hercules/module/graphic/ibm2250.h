/* A 2250 or a 3250. It is a local device whose control commands may send data, whose sense bytes
 * are the daemon's, and whose buffer runs on by itself until a command or a reset stops it. */

#ifndef HDT2701_IBM2250_H
#define HDT2701_IBM2250_H

#include "../device.h"

extern const struct device_kind ibm2250_device;

/* 1 for each command that moves no data. */
extern uint8_t ibm2250_immediate_commands[256];

#endif
