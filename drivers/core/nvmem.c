// SPDX-License-Identifier: GPL-2.0
/*
 * Registers the MTD, working around bugs in the MTD core's handling of the nvmem devices that
 * it creates for the OTP areas.
 */
#include <linux/nvmem-consumer.h>
#include <linux/of.h>

#include "internal.h"

/* A notifier for the removal of an MTD's nvmem devices. */
struct stnor_nvmem_watch {
	struct notifier_block notifier;	/* registered while @mtd is being registered */
	struct mtd_info *mtd;
};

/* The MTD core frees these devices without clearing the pointers, and would free them again. */
void stnor_forget_otp_nvmem(struct mtd_info *mtd)
{
	mtd->otp_user_nvmem = NULL;
	mtd->otp_factory_nvmem = NULL;
}

/*
 * If the factory area's device cannot be added, Linux 6.1 and 6.12 free the user area's device
 * twice within one call. Clearing the pointer at the first removal prevents that.
 */
static int stnor_nvmem_notify(struct notifier_block *notifier, unsigned long event, void *nvmem)
{
	struct mtd_info *mtd = container_of(notifier, struct stnor_nvmem_watch, notifier)->mtd;

	if (event == NVMEM_REMOVE && nvmem == mtd->otp_user_nvmem)
		mtd->otp_user_nvmem = NULL;

	return NOTIFY_DONE;
}

/*
 * Whether an OTP area can safely have an nvmem device. If the area has no node of its own, its
 * device gets the flash's node. Any nvmem cells of that node would then be read from OTP
 * instead of from the array, and partitions directly below it would be taken for cells.
 */
static bool stnor_may_be_nvmem(struct device_node *flash, const char *compatible)
{
	struct device_node *layout = of_get_child_by_name(flash, "nvmem-layout");
	struct device_node *own = of_get_compatible_child(flash, compatible);
	bool has_cells = layout || of_device_is_compatible(flash, "nvmem-cells");
	struct device_node *child;

	for_each_child_of_node(flash, child)
		has_cells |= !!of_get_property(child, "reg", NULL);

	of_node_put(layout);
	of_node_put(own);

	return own || !(has_cells || STNOR_OTP_NVMEM_IS_UNSAFE);
}

/*
 * An OTP area that must not have an nvmem device is hidden from the MTD core during
 * registration. Its ioctls work afterwards as usual.
 */
int stnor_register_with_nvmem(struct mtd_info *mtd, const char * const *parsers)
{
	struct stnor_nvmem_watch watch = { { .notifier_call = stnor_nvmem_notify }, mtd };
	typeof(mtd->_get_fact_prot_info) factory_info = mtd->_get_fact_prot_info;
	typeof(mtd->_get_user_prot_info) user_info = mtd->_get_user_prot_info;
	int err;

	if (!stnor_may_be_nvmem(mtd_get_of_node(mtd), "factory-otp"))
		mtd->_get_fact_prot_info = NULL;
	if (!stnor_may_be_nvmem(mtd_get_of_node(mtd), "user-otp"))
		mtd->_get_user_prot_info = NULL;

	nvmem_register_notifier(&watch.notifier);
	err = mtd_device_parse_register(mtd, parsers, NULL, NULL, 0);
	nvmem_unregister_notifier(&watch.notifier);
	if (err)
		stnor_forget_otp_nvmem(mtd);

	mtd->_get_fact_prot_info = factory_info;
	mtd->_get_user_prot_info = user_info;

	return err;
}
