// SPDX-License-Identifier: GPL-2.0
/*
 * Enters and leaves CFI query mode at address 0, and reads bytes of the CFI table.
 */
#include <linux/mtd/cfi.h>

#include "internal.h"

#define STNOR_LEAVE_QUERY	0xf0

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
}

u8 stnor_query(struct stnor *nor, unsigned int offset)
{
	return cfi_read_query(&nor->map, offset * nor->stride);
}
