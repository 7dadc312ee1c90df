// SPDX-License-Identifier: GPL-2.0
/*
 * Implements mtd_read(), mtd_point() and mtd_unpoint().
 */
#include "../internal.h"

/*
 * How many pieces of &stnor_params.read_size are read under one claim, if nobody is waiting. That
 * takes about 2 ms, for which an erase may have to stay suspended.
 */
#define STNOR_READS_PER_CLAIM	4

int stnor_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	u32 piece = nor->params.read_size;
	u32 addr = from, end = from + len;
	int err = 0;

	stnor_count(nor, STNOR_READS);

	while (addr < end && !err) {
		u32 limit = min3(end, addr + STNOR_READS_PER_CLAIM * piece,
				 stnor_die_at(nor, addr)->end);
		struct stnor_claim claim;
		u32 start = addr, stop = addr;

		err = stnor_begin(&claim, nor, STNOR_READ, addr, limit, "read");
		if (err)
			break;

		err = stnor_check_readable(&claim, &stop, limit);
		while (addr < stop) {
			u32 count = min(stop - addr, piece);

			stnor_bus_copy(nor, buf + (addr - from), addr, count);
			addr += count;
			if (!err && stnor_should_yield(&claim))
				break;
		}
		if (READ_ONCE(claim.die->unreachable))
			addr = start;
		err = stnor_end(&claim, addr, err);
		stnor_cond_resched(nor);
	}

	*retlen = addr - from;
	return err;
}

/*
 * Maps less than @len if the next die does not follow in memory.
 *
 * A caller that asks for the physical address, as cramfs does, or for more than a block, as
 * JFFS2 does at mount, is likely to hold the pointer for long. It is not served during an erase
 * suspend, since the erase could not resume until the pointer was released.
 */
int stnor_point(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, void **virt,
		resource_size_t *phys)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	enum stnor_access access = phys || len > mtd->erasesize ? STNOR_MAP : STNOR_POINT;
	u32 addr = from, end = from + len;
	int err;

	if (nor->geometry.split)
		end = min(end, stnor_die_at(nor, addr)->end);

	while (addr < end) {
		u32 limit = min(end, stnor_die_at(nor, addr)->end);
		struct stnor_claim claim;
		u32 stop = addr;

		err = stnor_begin(&claim, nor, access, addr, limit, "point");
		if (!err) {
			err = stnor_check_readable(&claim, &stop, limit);
			if (!err) {
				stnor_count_pointer(nor, addr, limit, true);
				stnor_bus_note_pointer(nor, addr, limit - addr, true);
				if (addr == from)
					*virt = stnor_bus_pointer(nor, addr, phys);
			}
			stnor_end(&claim, stop, err);
		}
		if (err) {
			stnor_unpoint(mtd, from, addr - from);
			return err;
		}
		addr = limit;
	}

	*retlen = end - from;
	return 0;
}

int stnor_unpoint(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct stnor *nor = mtd_to_stnor(mtd);
	u32 addr, limit, end = from + len;
	int err = 0;

	for (addr = from; addr < end; addr = limit) {
		limit = min(end, stnor_die_at(nor, addr)->end);
		if (stnor_count_pointer(nor, addr, limit, false))
			err = -EINVAL;
		else
			stnor_bus_note_pointer(nor, addr, limit - addr, false);
	}

	return err;
}
