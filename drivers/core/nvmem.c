// SPDX-License-Identifier: GPL-2.0
/*
 * The MTD core makes an nvmem device of each OTP area as it registers an MTD.
 * This file works around its faults in doing so.
 */
#include <linux/nvmem-consumer.h>
#include <linux/of.h>

#include "internal.h"

/**
 * struct stnor_nvmem_watch - hears of nvmem devices that are removed
 * @notifier: registered while @mtd is being registered
 * @mtd: whose devices are of interest
 */
struct stnor_nvmem_watch {
	struct notifier_block notifier;
	struct mtd_info *mtd;
};

/* The MTD core keeps these pointers when it frees the devices, and would free them again. */
void stnor_forget_otp_nvmem(struct mtd_info *mtd)
{
	mtd->otp_user_nvmem = NULL;
	mtd->otp_factory_nvmem = NULL;
}

/* If the factory area fails, 6.1 and 6.12 free the user area's device twice within one call. */
static int stnor_nvmem_notify(struct notifier_block *notifier, unsigned long event, void *nvmem)
{
	struct mtd_info *mtd = container_of(notifier, struct stnor_nvmem_watch, notifier)->mtd;

	if (event == NVMEM_REMOVE && nvmem == mtd->otp_user_nvmem)
		mtd->otp_user_nvmem = NULL;

	return NOTIFY_DONE;
}

/*
 * An area with no node of its own gets the flash's, and would then answer for that
 * node's cells in place of the array.
 */
static bool stnor_may_be_nvmem(struct device_node *flash, const char *compatible)
{
	struct device_node *layout = of_get_child_by_name(flash, "nvmem-layout");
	struct device_node *own = of_get_compatible_child(flash, compatible);
	bool has_cells = layout || of_device_is_compatible(flash, "nvmem-cells");

	of_node_put(layout);
	of_node_put(own);

	return own || !(has_cells || STNOR_OTP_NVMEM_IS_UNSAFE);
}

/* An area that is hidden for this moment gets no nvmem device, and keeps its ioctls. */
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
