// SPDX-License-Identifier: GPL-2.0
/*
 * CFI query mode, at the start of the array.
 */
#include <linux/mtd/cfi.h>

#include "internal.h"

#define STNOR_LEAVE_QUERY	0xf0

/* The layout, as the kernel's helpers want it. */
static struct cfi_private *stnor_describe_layout(const struct stnor *nor, struct cfi_private *cfi)
{
	*cfi = (struct cfi_private) {
		.interleave = nor->chips,
		.device_type = nor->stride / nor->chips,
	};

	return cfi;
}

/* Returns whether the chips show the start of a table. */
bool stnor_enter_query(struct stnor *nor)
{
	struct cfi_private cfi;

	return cfi_qry_mode_on(0, &nor->map, stnor_describe_layout(nor, &cfi));
}

/* The kernel's helper ends with FFh. A chip that has no such command may be deaf until F0h. */
void stnor_leave_query(struct stnor *nor)
{
	struct cfi_private cfi;

	cfi_qry_mode_off(0, &nor->map, stnor_describe_layout(nor, &cfi));
	if (nor->cmdset && !nor->cmdset->read_array)
		stnor_command(nor, 0, STNOR_LEAVE_QUERY);
}

u8 stnor_query(struct stnor *nor, unsigned int offset)
{
	return cfi_read_query(&nor->map, offset * nor->stride);
}
