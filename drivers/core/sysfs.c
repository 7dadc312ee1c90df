// SPDX-License-Identifier: GPL-2.0
/*
 * sysfs: identity, and the protection that the MTD ioctls cannot express.
 * See Documentation/ABI/testing/sysfs-bus-platform-drivers-stnor.
 */
#include <linux/capability.h>
#include <linux/export.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

/**
 * struct stnor_attribute - a file of the group
 * @attr: for sysfs
 * @show: fills the page and returns its length, or an error
 * @store: parses the text up to @end, and acts only if all of it is right
 * @applies: optional: whether this chip on this board has the file
 * @kind: of a file that lists locks
 */
struct stnor_attribute {
	struct device_attribute attr;
	int (*show)(struct stnor *nor, const struct stnor_attribute *attr, char *buf);
	int (*store)(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
		     const char *end);
	bool (*applies)(struct stnor *nor, const struct stnor_attribute *attr);
	u8 kind;
};

static ssize_t stnor_attr_show(struct device *dev, struct device_attribute *dev_attr, char *buf)
{
	struct stnor_attribute *attr = container_of(dev_attr, struct stnor_attribute, attr);

	return attr->show(dev_get_drvdata(dev), attr, buf);
}

static ssize_t stnor_attr_store(struct device *dev, struct device_attribute *dev_attr,
				const char *buf, size_t count)
{
	struct stnor_attribute *attr = container_of(dev_attr, struct stnor_attribute, attr);
	int err = -EPERM;

	if (capable(CAP_SYS_ADMIN))
		err = attr->store(dev_get_drvdata(dev), attr, buf, buf + count);

	/* The buffer is this write's own copy, and sysfs would free it with a password in it. */
	memzero_explicit((char *)buf, count);

	return err ?: count;
}

#define STNOR_ATTR(_name, _mode, ...)						\
	struct stnor_attribute stnor_attr_##_name = {				\
		.attr = __ATTR(_name, _mode, stnor_attr_show, stnor_attr_store),	\
		__VA_ARGS__							\
	}

static int partname_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", nor->part->name);
}
static STNOR_ATTR(partname, 0444, .show = partname_show);

static int manufacturer_id_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%04x\n", nor->id[0]);
}
static STNOR_ATTR(manufacturer_id, 0444, .show = manufacturer_id_show);

static int device_id_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	unsigned int i, ids = nor->family->ids;
	int len = 0;

	for (i = 1; i <= ids; i++)
		len += sysfs_emit_at(buf, len, "%04x%c", nor->id[i], i < ids ? ' ' : '\n');

	return len;
}
static STNOR_ATTR(device_id, 0444, .show = device_id_show);

static int unique_id_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	unsigned int i;
	int len = 0;

	for (i = 0; i < nor->chips; i++)
		len += sysfs_emit_at(buf, len, "%016llx%c", swab64(nor->unique[i]),
				     i + 1 < nor->chips ? ' ' : '\n');

	return len;
}

static bool unique_id_applies(struct stnor *nor, const struct stnor_attribute *attr)
{
	return nor->factory_otp;
}
static STNOR_ATTR(unique_id, 0444, .show = unique_id_show, .applies = unique_id_applies);

static int locks_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	struct stnor_block block;
	int len = stnor_query_locks(nor);
	u32 run = 0;

	if (len)
		return len;

	stnor_for_each_block(nor, block, 0, nor->mtd.size) {
		u32 end = block.start + block.size;

		if (!(nor->block_locks[block.index] & attr->kind))
			run = end;
		else if (end == nor->mtd.size || !(nor->block_locks[block.index + 1] & attr->kind))
			len += sysfs_emit_at(buf, len, "0x%08x 0x%08x\n", run, end - run);
	}

	return len;
}

static int locks_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
		       const char *end)
{
	bool on = stnor_take_word(&text, "set");
	u8 kinds = attr->kind;
	u64 offset, len;

	if (!on && (kinds == STNOR_LOCK_DOWN || !stnor_take_word(&text, "clear")))
		return -EINVAL;
	if (!stnor_take_number(&text, &offset) || !stnor_take_number(&text, &len) ||
	    !stnor_at_end(text, end))
		return -EINVAL;
	if (!len || offset >= nor->mtd.size || len > nor->mtd.size - offset)
		return -EINVAL;

	if (kinds == STNOR_LOCK_DOWN)
		kinds |= STNOR_LOCK_VOLATILE;

	return stnor_change_locks(nor, offset, offset + len, kinds, on);
}

/* Where there is only one kind of write lock, MEMLOCK is the way to it. */
static bool locks_applies(struct stnor *nor, const struct stnor_attribute *attr)
{
	u8 needed = attr->kind & STNOR_LOCK_WRITE ? STNOR_LOCK_WRITE : attr->kind;

	return nor->locks && (nor->locks->kinds & needed) == needed;
}

#define STNOR_LOCKS_ATTR(_name, _kind)						\
	STNOR_ATTR(_name, 0644, .show = locks_show, .store = locks_store,	\
		   .applies = locks_applies, .kind = _kind)

static STNOR_LOCKS_ATTR(volatile_lock, STNOR_LOCK_VOLATILE);
static STNOR_LOCKS_ATTR(nonvolatile_lock, STNOR_LOCK_NONVOLATILE);
static STNOR_LOCKS_ATTR(lock_down, STNOR_LOCK_DOWN);
static STNOR_LOCKS_ATTR(read_lock, STNOR_LOCK_READ);

/* Returns 0, 1 or -EINVAL. */
static int stnor_parse_flag(const char *text, const char *end)
{
	u64 value;

	if (!stnor_take_number(&text, &value) || !stnor_at_end(text, end) || value > 1)
		return -EINVAL;

	return value;
}

static struct stnor_pin *stnor_pin_of(struct stnor *nor, const struct stnor_attribute *attr)
{
	return strcmp(attr->attr.attr.name, "wp") ? &nor->tbl : &nor->wp;
}

static int pin_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", stnor_pin_of(nor, attr)->asserted);
}

static int pin_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
		     const char *end)
{
	int flag = stnor_parse_flag(text, end);

	return flag < 0 ? flag : stnor_set_pin(nor, stnor_pin_of(nor, attr), flag);
}

static bool pin_applies(struct stnor *nor, const struct stnor_attribute *attr)
{
	return stnor_pin_of(nor, attr)->gpio;
}
static STNOR_ATTR(wp, 0644, .show = pin_show, .store = pin_store, .applies = pin_applies);
static STNOR_ATTR(tbl, 0644, .show = pin_show, .store = pin_store, .applies = pin_applies);

static int unprotect_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", nor->unprotected);
}

static int unprotect_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			   const char *end)
{
	int flag = stnor_parse_flag(text, end);

	return flag < 0 ? flag : stnor_set_unprotected(nor, flag);
}

static bool unprotect_applies(struct stnor *nor, const struct stnor_attribute *attr)
{
	return nor->vid;
}
static STNOR_ATTR(temporary_unprotect, 0644, .show = unprotect_show, .store = unprotect_store,
		  .applies = unprotect_applies);

static bool security_applies(struct stnor *nor, const struct stnor_attribute *attr)
{
	return nor->family->security;
}

/* Any of these commands may have moved the freeze bit, which a recovery has to restore. */
static int stnor_end_security(struct stnor_claim *claim, int err)
{
	if (err != -ETIMEDOUT && !claim->die->lost)
		err = stnor_refresh_locks(claim) ?: err;

	return stnor_end(claim, 0, err);
}

static int freeze_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return stnor_query_locks(nor) ?: sysfs_emit(buf, "%d\n", nor->frozen);
}

static int freeze_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			const char *end)
{
	struct stnor_claim claim;

	if (stnor_parse_flag(text, end) != 1)
		return -EINVAL;

	return stnor_begin_command(&claim, nor, 0, "freeze") ?:
	       stnor_end_security(&claim, nor->family->security->freeze(&claim));
}
static STNOR_ATTR(freeze, 0644, .show = freeze_show, .store = freeze_store,
		  .applies = security_applies);

static int password_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			  const char *end)
{
	const struct stnor_security_ops *ops = nor->family->security;
	int (*command)(struct stnor_claim *claim, const u64 *password);
	struct stnor_claim claim;
	int err = -EINVAL;
	u64 password;

	if (stnor_take_word(&text, "program"))
		command = ops->program_password;
	else if (stnor_take_word(&text, "verify"))
		command = ops->verify_password;
	else if (stnor_take_word(&text, "unlock"))
		command = ops->give_password;
	else
		return -EINVAL;

	if (stnor_take_number(&text, &password) &&
	    (command != ops->program_password || stnor_take_word(&text, "permanent")) &&
	    stnor_at_end(text, end))
		err = stnor_begin_command(&claim, nor, 0, "password") ?:
		      stnor_end_security(&claim, command(&claim, &password));

	memzero_explicit(&password, sizeof(password));
	return err;
}
static STNOR_ATTR(password, 0200, .store = password_store, .applies = security_applies);

static int lock_register_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	static const char * const names[] = { "otp", "nonvolatile", "password" };
	struct stnor_claim claim;
	unsigned long seals;
	int bit, len;

	len = stnor_begin_command(&claim, nor, 0, "lock register query");
	if (len)
		return len;

	seals = nor->family->security->get_seals(nor);
	len = stnor_end_command(&claim, 0, 0);
	if (len)
		return len;

	for_each_set_bit(bit, &seals, ARRAY_SIZE(names))
		len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "", names[bit]);

	return len + sysfs_emit_at(buf, len, "%s\n", len ? "" : "none");
}

static int lock_register_store(struct stnor *nor, const struct stnor_attribute *attr,
			       const char *text, const char *end)
{
	const struct stnor_security_ops *ops = nor->family->security;
	struct stnor_claim claim;
	unsigned int seals = 0;
	int err = -EINVAL;
	u64 password = 0;

	if (stnor_take_word(&text, "otp"))
		seals |= STNOR_SEAL_OTP;
	if (stnor_take_word(&text, "nonvolatile"))
		seals |= STNOR_SEAL_NONVOLATILE;
	else if (stnor_take_word(&text, "password"))
		seals = stnor_take_number(&text, &password) ? seals | STNOR_SEAL_PASSWORD : 0;

	if (seals && stnor_take_word(&text, "permanent") && stnor_at_end(text, end))
		err = stnor_begin_command(&claim, nor, 0, "lock register write") ?:
		      stnor_end_security(&claim, ops->seal(&claim, seals, &password));

	memzero_explicit(&password, sizeof(password));
	return err;
}
static STNOR_ATTR(lock_register, 0644, .show = lock_register_show, .store = lock_register_store,
		  .applies = security_applies);

static struct attribute *stnor_attrs[] = {
	&stnor_attr_partname.attr.attr,
	&stnor_attr_manufacturer_id.attr.attr,
	&stnor_attr_device_id.attr.attr,
	&stnor_attr_unique_id.attr.attr,
	&stnor_attr_volatile_lock.attr.attr,
	&stnor_attr_nonvolatile_lock.attr.attr,
	&stnor_attr_lock_down.attr.attr,
	&stnor_attr_read_lock.attr.attr,
	&stnor_attr_wp.attr.attr,
	&stnor_attr_tbl.attr.attr,
	&stnor_attr_temporary_unprotect.attr.attr,
	&stnor_attr_freeze.attr.attr,
	&stnor_attr_password.attr.attr,
	&stnor_attr_lock_register.attr.attr,
	NULL
};

static umode_t stnor_attr_visible(struct kobject *kobj, struct attribute *base, int index)
{
	struct stnor_attribute *attr = container_of(base, struct stnor_attribute, attr.attr);
	struct stnor *nor = dev_get_drvdata(kobj_to_dev(kobj));

	return !attr->applies || attr->applies(nor, attr) ? base->mode : 0;
}

static const struct attribute_group stnor_group = {
	.name = "stnor",
	.attrs = stnor_attrs,
	.is_visible = stnor_attr_visible,
};

const struct attribute_group *stnor_groups[] = { &stnor_group, NULL };
EXPORT_SYMBOL_GPL(stnor_groups);
