// SPDX-License-Identifier: GPL-2.0
/*
 * Holds a pointer to the start of an MTD for as long as it is loaded, as cramfs does.
 */
#include <linux/err.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>

static int index;
module_param(index, int, 0);
MODULE_PARM_DESC(index, "number of the MTD");

static struct mtd_info *mtd;
static size_t length;

static int __init pointer_init(void)
{
	resource_size_t phys;
	void *virt;
	int err;

	mtd = get_mtd_device(NULL, index);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	err = mtd_point(mtd, 0, PAGE_SIZE, &length, &virt, &phys);
	if (err)
		put_mtd_device(mtd);

	return err;
}
module_init(pointer_init);

static void __exit pointer_exit(void)
{
	mtd_unpoint(mtd, 0, length);
	put_mtd_device(mtd);
}
module_exit(pointer_exit);

MODULE_DESCRIPTION("Holder of a pointer into a flash");
MODULE_LICENSE("GPL");
