/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The seam between the drivers and a flash that is not plain memory.
 */
#ifndef STNOR_BUS_H
#define STNOR_BUS_H

#include <linux/types.h>

/**
 * struct stnor_bus - accessors that stand in for ioremap()
 * @read: read @width bytes (1, 2 or 4) at @addr, as __raw_readw() and its
 *	siblings would: stored to memory, the result is in address order
 * @write: the converse of @read
 * @copy_from: read any range, as memcpy_fromio() would
 * @point: optional, for a bus that can also be read as memory: where @addr is
 * @context: first argument of each accessor
 * @can_sleep: the accessors may sleep, so a panic cannot use them
 * @aa_mux: the chip is on its Address/Address Multiplexed interface
 * @hold: optional: @len bytes at @addr will be read through a pointer from
 *	@point, until @release. Ranges may overlap. It does not sleep.
 * @release: the converse of @hold, and present if that is. A range may be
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
