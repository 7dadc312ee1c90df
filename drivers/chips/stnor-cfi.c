// SPDX-License-Identifier: GPL-2.0
/*
 * Driver for any CFI chip whose node is compatible with "cfi-flash".
 *
 * The module has no alias, so it takes a node from physmap only if the user loads it or
 * builds it in.
 */
#include <linux/kmod.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../cmdset/amd.h"
#include "../cmdset/intel.h"

/*
 * A node that also has one of these strings is left to the family's driver, so that its
 * MTD name and lock behaviour do not depend on which driver probes first.
 */
static const char * const stnor_cfi_own_drivers[] = {
	"st,m29w128gh", "st,m29w128gl", "st,m29w320db", "st,m29w320dt", "st,m30lw128d",
	"st,m50lpw116", "st,m58lr128gb", "st,m58lr128gt",
};

/*
 * These references make the module depend on the command sets that the kernel has, so that an
 * initramfs includes them.
 */
static const struct stnor_cmdset * const stnor_cfi_cmdsets[] __used = {
	IS_ENABLED(CONFIG_MTD_CFI_AMDSTD) ? &stnor_amd_cmdset : NULL,
	IS_ENABLED(CONFIG_MTD_CFI_INTELEXT) ? &stnor_intel_cmdset : NULL,
};

static int stnor_cfi_probe(struct platform_device *pdev)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stnor_cfi_own_drivers); i++) {
		const char *compatible = stnor_cfi_own_drivers[i];

		if (device_property_match_string(&pdev->dev, "compatible", compatible) >= 0) {
			request_module_nowait("platform:%s", strchr(compatible, ',') + 1);
			return -ENODEV;
		}
	}

	return stnor_probe_as(pdev, dev_get_platdata(&pdev->dev), STNOR_BIND_ANY);
}

static const struct of_device_id stnor_cfi_of_match[] = {
	{ .compatible = "cfi-flash" },
	{ }
};

static struct platform_driver stnor_cfi_driver = {
	.driver = {
		.name = "stnor-cfi",
		.of_match_table = stnor_cfi_of_match,
		/*
		 * Probe may load a family's module and wait for it, which an asynchronous
		 * probe must not do.
		 */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
	.probe = stnor_cfi_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};
module_platform_driver(stnor_cfi_driver);

MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0001 cfi_cmdset_0002");
MODULE_DESCRIPTION("stnor driver for cfi-flash nodes");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
