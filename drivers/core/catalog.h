/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a module offers its command set or its rows to a node that does not name them.
 */
#ifndef STNOR_CATALOG_H
#define STNOR_CATALOG_H

#include <linux/module.h>

#include "core.h"

/**
 * struct stnor_catalog - what one module offers
 * @owner: the module
 * @cmdset: its command set, or NULL
 * @parts: its rows, ending with an empty one; or NULL
 * @node: the core's
 */
struct stnor_catalog {
	struct module *owner;
	const struct stnor_cmdset *cmdset;
	const struct stnor_part *parts;
	struct list_head node;
};

int stnor_add_catalog(struct stnor_catalog *catalog);
void stnor_remove_catalog(struct stnor_catalog *catalog);

/* The rows come first, since the driver may probe at once. */
static inline int stnor_add_driver(struct platform_driver *driver, struct stnor_catalog *catalog)
{
	int err;

	stnor_add_catalog(catalog);
	err = platform_driver_register(driver);
	if (err)
		stnor_remove_catalog(catalog);

	return err;
}

static inline void stnor_remove_driver(struct platform_driver *driver,
				       struct stnor_catalog *catalog)
{
	platform_driver_unregister(driver);
	stnor_remove_catalog(catalog);
}

#define STNOR_CATALOG(rows)	{ .owner = THIS_MODULE, .parts = rows }

/* In place of module_platform_driver(), for a family whose rows are the array @rows. */
#define module_stnor_driver(driver, rows)					\
	static struct stnor_catalog stnor_catalog = STNOR_CATALOG(rows);	\
	module_driver(driver, stnor_add_driver, stnor_remove_driver, &stnor_catalog)

/*
 * Has the module loaded for a chip with these codes, in lower-case hex: its command
 * set, its manufacturer and the low byte of its first device code. The module must
 * have a row with them, or it could be asked for while it is still starting.
 */
#define STNOR_ALIAS(cmdset, manufacturer, device) \
	MODULE_ALIAS("stnor:c" #cmdset "m" #manufacturer "d" #device)

#define STNOR_CMDSET_ALIAS(cmdset)	MODULE_ALIAS("stnor:c" #cmdset)

#endif /* STNOR_CATALOG_H */
