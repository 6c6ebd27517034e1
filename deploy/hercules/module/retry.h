/* retry=skip: keeps the local 1053 from printing twice after it was not ready.
 *
 * IBM's systems run such a channel program three times. It is refused; the I/O supervisor restarts
 * it at device end; and when that has worked, error recovery (IGE0010B) retries it. No status would
 * both tell the operator and spare the retry, so the writes that have been printed are skipped.
 * A guest's own repeat looks the same, which is why this is not the default. */

#ifndef HDT2701_RETRY_H
#define HDT2701_RETRY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "clock.h"
#include "device.h"

enum {
    MOST_WRITES = 64,
};

/* Starts as zeros. */
struct retry_filter {
    enum {
        FIRST_RUN,
        REFUSED,
        RESTARTED,
        RETRIED,
    } stage;
    bool is_new_program; /* none of its writes has been seen */
    instant printed_at;
    /* The program's writes by their hashes. So many are known, printed, and passed in this run. */
    size_t known, printed, passed;
    uint64_t writes[MOST_WRITES];
};

void retry_begin_program(struct retry_filter *filter);

/* Whether an earlier run of this program has printed the write. If not, call retry_note. */
bool retry_is_printed(struct retry_filter *filter, const uint8_t *text, size_t length);
void retry_note(struct retry_filter *filter, const uint8_t *text, size_t length,
                struct ending ending);

void retry_forget(struct retry_filter *filter);

#endif
