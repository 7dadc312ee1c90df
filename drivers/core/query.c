// SPDX-License-Identifier: GPL-2.0
/*
 * Enters and leaves CFI query mode at address 0, and reads bytes of the CFI table.
 */
#include <linux/delay.h>
#include <linux/mtd/cfi.h>

#include "internal.h"

#define STNOR_LEAVE_QUERY	0xf0

/* Some AMD-style chips ignore writes for 500 ns after that command. */
#define STNOR_LEAVE_QUERY_US	1

/* The kernel's CFI helpers decide on single reads, so each of those is checked. */
map_word stnor_map_read(struct map_info *map, unsigned long addr)
{
	struct stnor *nor = container_of(map, struct stnor, map);

	return (map_word){ { stnor_read_stable(nor, addr, nor->ones) } };
}

void stnor_map_write(struct map_info *map, const map_word word, unsigned long addr)
{
	struct stnor *nor = container_of(map, struct stnor, map);

	stnor_bus_write(nor, addr, word.x[0]);
	if ((u8)stnor_from_bus(nor, word.x[0], 0) == STNOR_LEAVE_QUERY)
		udelay(STNOR_LEAVE_QUERY_US);
}

/* Fill in the two fields that the kernel's CFI helpers need. */
static struct cfi_private *stnor_describe_layout(const struct stnor *nor, struct cfi_private *cfi)
{
	*cfi = (struct cfi_private) {
		.interleave = nor->chips,
		.device_type = nor->stride / nor->chips,
	};

	return cfi;
}

/* Returns whether the chips answer with the "QRY" signature. */
bool stnor_enter_query(struct stnor *nor)
{
	struct cfi_private cfi;

	return cfi_qry_mode_on(0, &nor->map, stnor_describe_layout(nor, &cfi));
}

/*
 * cfi_qry_mode_off() ends with FFh. An AMD-style chip has no such command, and may then ignore
 * all commands until it gets F0h.
 */
void stnor_leave_query(struct stnor *nor)
{
	struct cfi_private cfi;

	cfi_qry_mode_off(0, &nor->map, stnor_describe_layout(nor, &cfi));
	if (nor->cmdset && !nor->cmdset->read_array)
		stnor_command(nor, 0, STNOR_LEAVE_QUERY);
	udelay(STNOR_LEAVE_QUERY_US);
}

u8 stnor_query(struct stnor *nor, unsigned int offset)
{
	u32 word = stnor_read_stable(nor, offset * nor->stride, U8_MAX * nor->lanes);

	return stnor_from_bus(nor, word, 0);
}
