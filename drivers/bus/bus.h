/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The interface between the drivers and a flash that cannot be accessed as plain memory.
 */
#ifndef STNOR_BUS_H
#define STNOR_BUS_H

#include <linux/types.h>

/**
 * struct stnor_bus - accessors to use instead of an ioremap() mapping
 * @read: read @width bytes (1, 2 or 4) at @addr without byte swapping, like
 *	__raw_readw(). Stored to memory, the result has its bytes in address order.
 * @write: write @width bytes at @addr, in the same byte order
 * @copy_from: read any range, as memcpy_fromio() would
 * @point: optional, for a bus that can also be read as memory: returns a pointer to @addr
 * @context: first argument of each accessor
 * @can_sleep: the accessors may sleep, so they cannot be used during a panic
 * @aa_mux: the chip is on its Address/Address Multiplexed interface
 * @hold: optional: announces that @len bytes at @addr will be read through a pointer from
 *	@point, until @release. Ranges may overlap. Must not sleep.
 * @release: ends a @hold, and is required if @hold is set. A range may be
 *	released in pieces.
 *
 * Whoever creates a flash's platform device passes this structure as its
 * platform data, or passes none for a memory-mapped flash. The device's memory
 * resources describe the windows in both cases, and @addr lies inside one.
 *
 * The drivers copy the structure, and call no accessor once they are unbound.
 * Accessors need CONFIG_MTD_COMPLEX_MAPPINGS.
 */
struct stnor_bus {
	u32 (*read)(void *context, resource_size_t addr, unsigned int width);
	void (*write)(void *context, resource_size_t addr, unsigned int width, u32 value);
	void (*copy_from)(void *context, void *to, resource_size_t addr, size_t len);
	void *(*point)(void *context, resource_size_t addr);
	void *context;
	bool can_sleep;
	bool aa_mux;
	void (*hold)(void *context, resource_size_t addr, size_t len);
	void (*release)(void *context, resource_size_t addr, size_t len);
};

#endif /* STNOR_BUS_H */
