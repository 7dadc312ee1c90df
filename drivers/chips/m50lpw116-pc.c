// SPDX-License-Identifier: GPL-2.0
/*
 * M50LPW116 chips on a PC, whose firmware does not describe them.
 *
 * Their addresses are where the BIOS is, so none is touched unless the user
 * names it.
 */
#include <linux/moduleparam.h>

#include "m50lpw116.h"

#define M50LPW116_MAX_CHIPS	16

/* The boot memory's array. A22 low selects the registers. */
#define M50LPW116_BOOT_ARRAY	0xffe00000
#define M50LPW116_ARRAY_SELECT	BIT(22)

static unsigned int ids[M50LPW116_MAX_CHIPS];
static unsigned int id_count;
module_param_array(ids, uint, &id_count, 0444);
MODULE_PARM_DESC(ids, "ID straps (0 to 15) of the chips on the LPC bus; 0 is the boot memory");

static struct platform_device *m50lpw116_devices[M50LPW116_MAX_CHIPS];

/* A strap that is high pulls its address bit low: ID0 is A21, ID1 to ID3 A23 to A25 (Table 3). */
static resource_size_t m50lpw116_array_address(unsigned int id)
{
	return M50LPW116_BOOT_ARRAY & ~((id & 1) << 21 | (id >> 1) << 23);
}

static int m50lpw116_add_chip(unsigned int id)
{
	resource_size_t array = m50lpw116_array_address(id);
	struct resource windows[] = {
		DEFINE_RES_MEM_NAMED(array, M50LPW116_SIZE, "array"),
		DEFINE_RES_MEM_NAMED(array & ~M50LPW116_ARRAY_SELECT, M50LPW116_SIZE, "registers"),
	};
	struct platform_device *pdev;

	/*
	 * A BIOS reserves the part of the chip that it occupies. Adding a device
	 * can claim a window around that reservation, where a probe could not.
	 */
	windows[0].flags |= IORESOURCE_BUSY;
	windows[1].flags |= IORESOURCE_BUSY;

	pdev = platform_device_register_simple("m50lpw116", id, windows, ARRAY_SIZE(windows));
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	m50lpw116_devices[id] = pdev;
	return 0;
}

void m50lpw116_remove_named_chips(void)
{
	unsigned int id;

	for (id = 0; id < M50LPW116_MAX_CHIPS; id++)
		platform_device_unregister(m50lpw116_devices[id]);
}

int m50lpw116_add_named_chips(void)
{
	unsigned long seen = 0;
	unsigned int i;
	int err = 0;

	for (i = 0; i < id_count; i++) {
		if (ids[i] >= M50LPW116_MAX_CHIPS || __test_and_set_bit(ids[i], &seen)) {
			pr_err("m50lpw116: expected each of 0 to 15 at most once, found %u: check ids\n",
			       ids[i]);
			return -EINVAL;
		}
	}

	for (i = 0; i < id_count && !err; i++)
		err = m50lpw116_add_chip(ids[i]);
	if (err)
		m50lpw116_remove_named_chips();

	return err;
}
