/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Lets a module register its command set or its rows with the core. Probe searches them when a
 * node, such as a cfi-flash, does not say which part is fitted.
 */
#ifndef STNOR_CATALOG_H
#define STNOR_CATALOG_H

#include <linux/module.h>

#include "core.h"

/**
 * struct stnor_catalog - the command set or the rows that one module provides
 * @owner: the module
 * @cmdset: its command set, or NULL
 * @parts: its rows, ending with an empty one; or NULL
 * @node: entry in the core's list of catalogs
 */
struct stnor_catalog {
	struct module *owner;
	const struct stnor_cmdset *cmdset;
	const struct stnor_part *parts;
	struct list_head node;
};

int stnor_add_catalog(struct stnor_catalog *catalog);
void stnor_remove_catalog(struct stnor_catalog *catalog);

/* The rows are registered first, since the driver may probe as soon as it is registered. */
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

/* Replaces module_platform_driver() for a family whose rows are in the array @rows. */
#define module_stnor_driver(driver, rows)					\
	static struct stnor_catalog stnor_catalog = STNOR_CATALOG(rows);	\
	module_driver(driver, stnor_add_driver, stnor_remove_driver, &stnor_catalog)

/*
 * Declares an alias by which probe loads the module for a chip. The arguments are in lower-case
 * hex: the command set, the manufacturer and the low byte of the first device code. The module
 * must have a row with these codes. Otherwise a probe that runs from the module's init could
 * request that same module.
 */
#define STNOR_ALIAS(cmdset, manufacturer, device) \
	MODULE_ALIAS("stnor:c" #cmdset "m" #manufacturer "d" #device)

#define STNOR_CMDSET_ALIAS(cmdset)	MODULE_ALIAS("stnor:c" #cmdset)

#endif /* STNOR_CATALOG_H */
