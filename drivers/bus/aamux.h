/* SPDX-License-Identifier: GPL-2.0 */
#ifndef STNOR_AAMUX_H
#define STNOR_AAMUX_H

#include <linux/device.h>
#include <linux/err.h>

#include "bus.h"

#if IS_REACHABLE(CONFIG_MTD_STNOR_AAMUX)
const struct stnor_bus *devm_stnor_aamux_get(struct device *dev);
#else
static inline const struct stnor_bus *devm_stnor_aamux_get(struct device *dev)
{
	return ERR_PTR(dev_err_probe(dev, -ENODEV, "this node needs CONFIG_MTD_STNOR_AAMUX\n"));
}
#endif

#endif /* STNOR_AAMUX_H */
