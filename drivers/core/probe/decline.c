// SPDX-License-Identifier: GPL-2.0
/*
 * Logs why a device is refused, or left to physmap.
 */
#include <linux/export.h>

#include "probe.h"

/*
 * Log why probe fails with @err, and what the user should @check. A cfi-flash may be right and
 * only beyond these drivers, so for that the line names physmap instead, and the error is
 * -ENODEV.
 */
int stnor_refuse(struct stnor *nor, int err, const char *check, const char *format, ...)
{
	va_list args;
	struct va_format text = { format, &args };

	va_start(args, format);
	if (stnor_is_cfi_flash(nor))
		err = dev_err_probe(nor->dev, -ENODEV, "leaving the node to physmap: %pV\n", &text);
	else
		dev_err_probe(nor->dev, err, "%pV: check %s\n", &text, check);
	va_end(args);

	return err;
}
EXPORT_SYMBOL_GPL(stnor_refuse);

/*
 * Log why a working chip is left to the stock drivers. Returns -ENODEV, so that physmap can
 * bind.
 */
int stnor_decline(struct stnor *nor, const char *reason)
{
	return dev_err_probe(nor->dev, -ENODEV, "leaving chip %04x %04x to physmap: %s\n",
			     nor->id[0], nor->id[1], reason);
}
EXPORT_SYMBOL_GPL(stnor_decline);
