/* A 2260 or 1053 on a 2848 that is cabled to the channel. Each data chain becomes one command of
 * ibm2848d's local attachment. */

#ifndef HDT2701_LOCAL_H
#define HDT2701_LOCAL_H

#include "device.h"

extern const struct device_kind local_device;

#endif
