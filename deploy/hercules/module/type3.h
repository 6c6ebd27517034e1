/* The IBM Terminal Adapter Type III of a 2701: ASCII-8 in storage, 7-bit ASCII with VRC and LRC on
 * the line. */

#ifndef HDT2701_TYPE3_H
#define HDT2701_TYPE3_H

#include "device.h"

extern const struct device_kind type3_adapter;

#endif
