#include "attachment.h"

#include <string.h>

#include "host.h"
#include "options.h"

enum {
    FRAME_ATTACH = 0x01,
    FRAME_COMMAND = 0x02,
    FRAME_BEGIN_CHAIN = 0x03,
    FRAME_END_CHAIN = 0x04,
    FRAME_ATTACHED = 0x81,
    FRAME_REFUSED = 0x82,
    FRAME_ENDED = 0x83,
    FRAME_INTERRUPT = 0x84,
    FRAME_CHAIN_BEGUN = 0x85,
};

enum {
    FRAME_VERSION = 1,
    ATTACHED_SIZE = 4, /* version, kind, model and features */
    ENDED_SIZE = 5,    /* status, sense, more and residual count */
};

static size_t get_count(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 8 | bytes[1];
}

static void put_count(uint8_t *bytes, size_t count)
{
    bytes[0] = (uint8_t)(count >> 8);
    bytes[1] = (uint8_t)count;
}

static enum link_result malformed(struct attachment *attachment)
{
    return link_fail(attachment->link,
                     "that is not a local 2848: start ibm2848d with --attachment local");
}

/* A frame that is cut short by the deadline goes on at the next call. */
static enum link_result read_frame(struct attachment *attachment, instant deadline)
{
    while (attachment->have < HEADER_SIZE ||
           attachment->have < HEADER_SIZE + get_count(attachment->frame + 1)) {
        enum link_result result =
            link_peek(attachment->link, deadline, &attachment->frame[attachment->have]);
        if (result != LINK_OK)
            return result;
        link_advance(attachment->link);
        attachment->have++;
        if (attachment->frame[0] < FRAME_ATTACHED || attachment->frame[0] > FRAME_CHAIN_BEGUN)
            return malformed(attachment);
    }
    attachment->body_length = attachment->have - HEADER_SIZE;
    attachment->have = 0;
    return LINK_OK;
}

static enum link_result refused(struct attachment *attachment)
{
    char reason[200];
    size_t length = smaller(attachment->body_length, sizeof reason - 1);
    for (size_t i = 0; i < length; i++) {
        uint8_t byte = attachment->frame[HEADER_SIZE + i];
        reason[i] = byte >= ' ' && byte <= '~' ? (char)byte : '?';
    }
    reason[length] = '\0';
    return link_fail(attachment->link, length ? reason : "refused");
}

/* Reads up to a frame of the type `wanted`, and keeps the interrupts that come before it. */
static enum link_result await_frame(struct attachment *attachment, uint8_t wanted, instant deadline)
{
    enum link_result result;
    while ((result = read_frame(attachment, deadline)) == LINK_OK &&
           attachment->frame[0] != wanted) {
        if (attachment->frame[0] == FRAME_REFUSED)
            return refused(attachment);
        if (attachment->frame[0] != FRAME_INTERRUPT || attachment->body_length != 1)
            return malformed(attachment);
        attachment->pending |= attachment->frame[HEADER_SIZE];
    }
    return result;
}

void attachment_catch_up(struct attachment *attachment)
{
    await_frame(attachment, 0, 0);
}

static enum link_result check_attached(struct attachment *attachment)
{
    const uint8_t *body = attachment->frame + HEADER_SIZE;
    if (attachment->body_length > 0 && body[0] != FRAME_VERSION)
        return link_fail(attachment->link,
                         "the 2848 speaks another version of the local attachment");
    if (attachment->body_length != ATTACHED_SIZE)
        return malformed(attachment);
    bool is_printer = body[1];
    if (is_printer != (attachment->options->type == TYPE_1053))
        return link_fail(attachment->link, is_printer ? "device= names the 1053, not a 2260"
                                                      : "device= names a 2260, not the 1053");
    link_works(attachment->link);
    attachment->pending |= attachment->owes_ready ? STATUS_DEVICE_END : 0;
    attachment->owes_ready = false;
    return LINK_OK;
}

enum link_result attachment_connect(struct attachment *attachment)
{
    const struct options *options = attachment->options;
    if (link_is_connected(attachment->link))
        return LINK_OK;

    const uint8_t frame[] = {FRAME_ATTACH,   0, 7, '2', '8', '4', '8', FRAME_VERSION, options->unit,
                             options->device};
    attachment->have = 0;
    attachment->chain = CHAIN_NONE;
    enum link_result result = link_connect(attachment->link);
    if (result == LINK_OK)
        result = link_send(attachment->link, frame, sizeof frame);
    if (result == LINK_OK)
        result = await_frame(attachment, FRAME_ATTACHED, now() + options->timeout_ms);
    if (result == LINK_OK)
        return check_attached(attachment);
    if (result == LINK_TIMED_OUT)
        return link_fail(attachment->link,
                         "no answer: is ibm2848d running with --attachment local?");
    link_hang_up(attachment->link);
    return result;
}

static enum link_result await_answer(struct attachment *attachment, uint8_t wanted)
{
    /* A busy printer holds its ending back for as long as it likes, so only a halt ends that. */
    if (attachment->options->type == TYPE_1053)
        return await_frame(attachment, wanted, NEVER);

    /* A display answers at once, and a read that was dropped would take its message with it. */
    instant deadline = now() + attachment->options->timeout_ms;
    enum link_result result;
    do
        result = await_frame(attachment, wanted, deadline);
    while (result == LINK_HALTED && link_override_halt(attachment->link));
    return result;
}

static enum link_result begin_chain(struct attachment *attachment)
{
    const uint8_t frame[] = {FRAME_BEGIN_CHAIN, 0, 0};
    enum link_result result = link_send(attachment->link, frame, sizeof frame);
    if (result != LINK_OK)
        return result;
    attachment->chain = CHAIN_BEGUN;
    result = await_answer(attachment, FRAME_CHAIN_BEGUN);
    if (result != LINK_DOWN || attachment->frame[0] != FRAME_REFUSED)
        return result;

    host_log(attachment->options->device_number, 'W',
             "this ibm2848d is older than the module, and may lose keys that are typed ahead");
    result = attachment_connect(attachment);
    attachment->chain = CHAIN_REFUSED;
    return result;
}

void attachment_end_chain(struct attachment *attachment)
{
    const uint8_t frame[] = {FRAME_END_CHAIN, 0, 0};
    if (attachment->chain != CHAIN_BEGUN || !link_is_connected(attachment->link))
        return;
    attachment->chain = CHAIN_NONE;
    link_send(attachment->link, frame, sizeof frame);
}

static enum link_result take_ending(struct attachment *attachment, struct command *command,
                                    size_t count, struct ending *ending)
{
    const uint8_t *body = attachment->frame + HEADER_SIZE;
    if (attachment->body_length < ENDED_SIZE || attachment->body_length - ENDED_SIZE > count ||
        get_count(body + 3) > count || (body[0] & STATUS_NORMAL) != STATUS_NORMAL)
        return malformed(attachment);
    size_t length = attachment->body_length - ENDED_SIZE;
    memcpy(command->data, body + ENDED_SIZE, length);
    *ending = (struct ending){
        .status = body[0],
        .sense = body[1],
        .more = body[2],
        .used = is_write(command->head[HEADER_SIZE]) ? count - get_count(body + 3) : length,
    };
    return LINK_OK;
}

struct ending attachment_execute(struct attachment *attachment, struct command *command,
                                 uint8_t code, size_t count, bool is_in_chain)
{
    size_t length = COMMAND_SIZE + (is_write(code) ? count : 0);
    command->head[0] = FRAME_COMMAND;
    put_count(command->head + 1, length - HEADER_SIZE);
    command->head[HEADER_SIZE] = code;
    put_count(command->head + HEADER_SIZE + 1, count);

    struct ending ending = ended_with_check(CHECK_INTERVENTION, 0);
    attachment_catch_up(attachment);
    enum link_result result = attachment_connect(attachment);
    if (result == LINK_OK && is_in_chain && attachment->chain == CHAIN_NONE)
        result = begin_chain(attachment);
    if (result == LINK_OK)
        result = link_send(attachment->link, (const uint8_t *)command, length);
    if (result == LINK_OK)
        result = await_answer(attachment, FRAME_ENDED);
    if (result == LINK_OK)
        result = take_ending(attachment, command, count, &ending);

    if (result == LINK_OK) {
        attachment_catch_up(attachment);
    } else if (result == LINK_HALTED) {
        link_hang_up(attachment->link);
        ending = (struct ending){.status = STATUS_HALTED};
    } else {
        if (result == LINK_TIMED_OUT)
            link_fail(attachment->link, "the 2848 did not end a command in time");
        attachment->owes_ready = true;
    }
    return ending;
}
