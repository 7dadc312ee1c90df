// SPDX-License-Identifier: GPL-2.0
/*
 * Platform devices for M50LPW116 chips on a PC, whose firmware does not describe them.
 *
 * These addresses hold the BIOS, so a chip is probed only if the user lists it in the
 * "ids" parameter.
 */
#include <linux/moduleparam.h>

#include "m50lpw116.h"

#define M50LPW116_MAX_CHIPS	16

/* The array address of the boot chip (ID 0). With A22 low, an access goes to the registers. */
#define M50LPW116_BOOT_ARRAY	0xffe00000
#define M50LPW116_ARRAY_SELECT	BIT(22)

static unsigned int ids[M50LPW116_MAX_CHIPS];
static unsigned int id_count;
module_param_array(ids, uint, &id_count, 0444);
MODULE_PARM_DESC(ids, "ID straps (0 to 15) of the chips on the LPC bus; 0 is the boot memory");

/**
 * struct m50lpw116_named_chip - a chip listed in the "ids" parameter
 * @array: the array window, as requested in the machine's address map
 * @registers: the register window, likewise
 * @pdev: the chip's platform device
 */
struct m50lpw116_named_chip {
	struct resource array;
	struct resource registers;
	struct platform_device *pdev;
};

static struct m50lpw116_named_chip m50lpw116_chips[M50LPW116_MAX_CHIPS];

/*
 * A dummy parent for the platform devices' resources. The windows are already requested
 * in iomem_resource, so the platform bus must not insert its copies there.
 */
static struct resource m50lpw116_lpc_space = { .end = U32_MAX, .flags = IORESOURCE_MEM };

/* A high ID strap clears an address bit: A21 for ID0, A23 to A25 for ID1 to ID3 (Table 3). */
static resource_size_t m50lpw116_array_address(unsigned int id)
{
	return M50LPW116_BOOT_ARRAY & ~((id & 1) << 21 | (id >> 1) << 23);
}

/* IORESOURCE_BUSY tells stnor_map_window() that the range has already been requested. */
static struct resource m50lpw116_window(resource_size_t start, const char *name)
{
	struct resource window = DEFINE_RES_MEM_NAMED(start, M50LPW116_SIZE, name);

	window.flags |= IORESOURCE_BUSY;
	return window;
}

static int m50lpw116_request_chip(unsigned int id)
{
	struct m50lpw116_named_chip *chip = &m50lpw116_chips[id];
	resource_size_t array = m50lpw116_array_address(id);

	chip->array = m50lpw116_window(array, "array");
	chip->registers = m50lpw116_window(array & ~M50LPW116_ARRAY_SELECT, "registers");

	return m50lpw116_request_window(&chip->array) ?: m50lpw116_request_window(&chip->registers);
}

static int m50lpw116_add_chip(unsigned int id)
{
	struct m50lpw116_named_chip *chip = &m50lpw116_chips[id];
	struct resource windows[] = {
		m50lpw116_window(chip->array.start, chip->array.name),
		m50lpw116_window(chip->registers.start, chip->registers.name),
	};

	windows[0].parent = &m50lpw116_lpc_space;
	windows[1].parent = &m50lpw116_lpc_space;
	chip->pdev = platform_device_register_simple("m50lpw116", id, windows, ARRAY_SIZE(windows));

	return PTR_ERR_OR_ZERO(chip->pdev);
}

void m50lpw116_remove_named_chips(void)
{
	struct m50lpw116_named_chip *chip;

	for (chip = m50lpw116_chips; chip < m50lpw116_chips + M50LPW116_MAX_CHIPS; chip++) {
		platform_device_unregister(chip->pdev);
		m50lpw116_release_window(&chip->array);
		m50lpw116_release_window(&chip->registers);
	}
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

	/* Request all windows first, so that one bad ID fails before any chip is accessed. */
	for (i = 0; i < id_count && !err; i++)
		err = m50lpw116_request_chip(ids[i]);
	for (i = 0; i < id_count && !err; i++)
		err = m50lpw116_add_chip(ids[i]);
	if (err)
		m50lpw116_remove_named_chips();

	return err;
}
