/* Hercules' own headers, and the little that tells 3.13 from SDL Hyperion 4. Include it first. */

#ifndef HDT2701_HEADERS_H
#define HDT2701_HEADERS_H

#include "hstdinc.h"

#include "hercules.h"

#include "devtype.h"

#ifdef SDL_HYPERION
typedef U32 ccw_count;
#else
typedef U16 ccw_count;
#endif

#endif
