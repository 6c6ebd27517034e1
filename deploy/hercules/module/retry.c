#include "retry.h"

enum {
    /* The retry follows the restart at once. The same text any later is the guest's own. */
    LATEST_RETRY_MS = 2000,
};

/* 64-bit FNV-1a. */
static uint64_t hash(const uint8_t *text, size_t length)
{
    uint64_t sum = 0xCBF29CE484222325;
    for (size_t i = 0; i < length; i++)
        sum = (sum ^ text[i]) * 0x100000001B3;
    return sum;
}

void retry_forget(struct retry_filter *filter)
{
    *filter = (struct retry_filter){.stage = FIRST_RUN};
}

void retry_begin_program(struct retry_filter *filter)
{
    filter->is_new_program = true;
}

static void begin_run(struct retry_filter *filter)
{
    if (filter->stage == REFUSED)
        filter->stage = RESTARTED;
    else if (filter->stage == RESTARTED && now() - filter->printed_at <= LATEST_RETRY_MS)
        filter->stage = RETRIED;
    else
        retry_forget(filter);
    filter->is_new_program = false;
    filter->passed = 0;
}

bool retry_is_printed(struct retry_filter *filter, const uint8_t *text, size_t length)
{
    if (filter->is_new_program)
        begin_run(filter);
    if (filter->passed < filter->known && filter->writes[filter->passed] != hash(text, length)) {
        /* It is another program after all. */
        filter->stage = FIRST_RUN;
        filter->known = filter->printed = filter->passed;
    }
    if (filter->passed == filter->printed)
        return false;
    filter->passed++;
    return true;
}

void retry_note(struct retry_filter *filter, const uint8_t *text, size_t length,
                struct ending ending)
{
    bool is_refused = ending.sense & CHECK_INTERVENTION;
    if (filter->passed == MOST_WRITES || (!is_refused && ending.status != STATUS_NORMAL)) {
        filter->stage = FIRST_RUN;
        return;
    }
    filter->writes[filter->passed] = hash(text, length);
    filter->known = filter->passed + 1;
    if (is_refused) {
        filter->stage = REFUSED;
    } else {
        filter->printed = ++filter->passed;
        filter->printed_at = now();
    }
}
