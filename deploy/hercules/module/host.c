#include "headers.h"

#include "host.h"

void host_log(unsigned device_number, char severity, const char *format, ...)
{
    char text[640];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    logmsg("HDT2701%c %04X: %s\n", severity, device_number, text);
}

bool host_is_quitting(void)
{
    return sysblk.shutdown;
}

bool host_interrupt(struct device_block *block, uint8_t status)
{
    return device_attention((DEVBLK *)block, status) == 0;
}
