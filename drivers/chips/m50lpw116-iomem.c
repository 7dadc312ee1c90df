// SPDX-License-Identifier: GPL-2.0
/*
 * Requesting a window in a PC's address map, provided that it overlaps nothing but
 * firmware reservations.
 *
 * The resource tree cannot hold partial overlaps, and a BIOS often reserves a range that
 * starts in the middle of a window. So the window is requested in pieces, each wholly
 * inside or outside every reservation. The kernel refuses a piece that overlaps a busy
 * resource. Otherwise it inserts the piece below the resources that contain it, so the
 * piece's ancestors reveal any device without a driver, such as an unused PCI BAR.
 */
#include <linux/ioport.h>
#include <linux/log2.h>
#include <linux/string.h>
#include <linux/xarray.h>

#include "m50lpw116.h"

/* The chipset decodes this range even if the kernel does not use it or list it in /proc/iomem. */
static const struct resource m50lpw116_apics =
	DEFINE_RES_MEM_NAMED(0xfec00000, 3 * SZ_1M, "the range of the APICs and the HPET");

/*
 * Name prefixes of firmware reservations. Only the name distinguishes a reservation from
 * a device without a driver.
 */
static const char * const m50lpw116_reservations[] = {
	"Reserved",	/* the e820 map */
	"pnp ",		/* motherboard resources, from the PNP system driver */
	"PNP0C01:",	/* the same, where the ACPI core reserves them */
	"PNP0C02:",
	"INT0800:",	/* the firmware hub, which is this chip */
	"PCI Bus ",	/* a bridge's window */
};

/* The requested pieces of all windows, indexed by start address. */
static DEFINE_XARRAY(m50lpw116_pieces);

static bool m50lpw116_is_reservation(const struct resource *res)
{
	unsigned int i;

	for (i = 0; res->name && i < ARRAY_SIZE(m50lpw116_reservations); i++)
		if (str_has_prefix(res->name, m50lpw116_reservations[i]))
			return true;

	return false;
}

static int m50lpw116_refuse(const struct resource *window, const char *found, resource_size_t addr)
{
	pr_err("m50lpw116: expected only firmware reservations in %pR, found %s at 0x%08x: check ids and /proc/iomem\n",
	       window, found ?: "a device", (u32)addr);

	return -EBUSY;
}

/* Request a piece at @addr, trying ever smaller sizes. Returns NULL if even one byte fails. */
static struct resource *m50lpw116_request_piece(const struct resource *window, resource_size_t addr)
{
	u32 size = window->end + 1 - addr;
	struct resource *piece;

	for (;;) {
		piece = request_mem_region(addr, size, KBUILD_MODNAME);
		if (piece || size == 1)
			return piece;
		size = rounddown_pow_of_two(size - 1);
	}
}

/* Does not access the chip. Call m50lpw116_release_window() afterwards, even on failure. */
int m50lpw116_request_window(struct resource *window)
{
	struct resource *piece, *owner;
	resource_size_t done, addr;
	int err;

	if (window->start <= m50lpw116_apics.end && window->end >= m50lpw116_apics.start)
		return m50lpw116_refuse(window, m50lpw116_apics.name, window->start);

	for (done = 0; done < resource_size(window); done += resource_size(piece)) {
		addr = window->start + done;
		piece = m50lpw116_request_piece(window, addr);
		if (!piece)
			return m50lpw116_refuse(window, "a range in use", addr);

		err = xa_insert(&m50lpw116_pieces, addr, piece, GFP_KERNEL);
		if (err) {
			release_mem_region(addr, resource_size(piece));
			return err;
		}

		for (owner = piece->parent; owner != &iomem_resource; owner = owner->parent)
			if (!m50lpw116_is_reservation(owner))
				return m50lpw116_refuse(window, owner->name, addr);
	}

	/* Also show the whole window in /proc/iomem. This fails harmlessly on a partial overlap. */
	insert_resource(&iomem_resource, window);

	return 0;
}

void m50lpw116_release_window(struct resource *window)
{
	struct resource *piece;
	unsigned long addr;

	/* release_resource() would take the reservations inside the window out of the tree too. */
	if (window->parent)
		remove_resource(window);

	xa_for_each_range(&m50lpw116_pieces, addr, piece, window->start, window->end) {
		xa_erase(&m50lpw116_pieces, addr);
		release_mem_region(addr, resource_size(piece));
	}
}
