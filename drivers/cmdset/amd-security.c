// SPDX-License-Identifier: GPL-2.0
/*
 * sysfs: the freeze bit, the password and the lock register of Advanced Sector
 * Protection, for any family that has &struct stnor_security_ops.
 * See Documentation/ABI/testing/sysfs-bus-platform-drivers-stnor.
 */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../core/sysfs.h"
#include "amd-internal.h"

/*
 * End a request. Each of these commands can change the freeze bit, so update the record
 * from which recovery restores it.
 */
static int amd_end_security(struct stnor_claim *claim, int err)
{
	if (err != -ETIMEDOUT && !claim->die->lost)
		err = stnor_refresh_locks(claim) ?: err;

	return stnor_end(claim, 0, err);
}

static int freeze_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return stnor_query_locks(nor) ?: sysfs_emit(buf, "%d\n", nor->record.frozen);
}

static int freeze_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			const char *end)
{
	struct stnor_claim claim;
	int err;

	if (stnor_parse_flag(text, end) != 1)
		return -EINVAL;

	err = stnor_begin_command(&claim, nor, 0, "freeze");
	if (err)
		return err;

	err = nor->params.security->freeze(&claim);
	if (err)
		return amd_end_security(&claim, err);

	/* Do not read all the locks again: a reset meanwhile would undo the freeze unnoticed. */
	nor->record.frozen = true;

	return stnor_end_command(&claim, 0, 0);
}
static STNOR_ATTR(freeze, 0644, .show = freeze_show, .store = freeze_store);

static int password_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			  const char *end)
{
	const struct stnor_security_ops *ops = nor->params.security;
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
		      amd_end_security(&claim, command(&claim, &password));

	memzero_explicit(&password, sizeof(password));
	return err;
}
static STNOR_ATTR(password, 0200, .store = password_store);

static int lock_register_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	static const char * const names[] = { "otp", "nonvolatile", "password" };
	struct stnor_claim claim;
	unsigned long seals;
	int bit, len;

	len = stnor_begin_command(&claim, nor, 0, "lock register query");
	if (len)
		return len;

	seals = nor->params.security->get_seals(nor);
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
	const struct stnor_security_ops *ops = nor->params.security;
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
		      amd_end_security(&claim, ops->seal(&claim, seals, &password));

	memzero_explicit(&password, sizeof(password));
	return err;
}
static STNOR_ATTR(lock_register, 0644, .show = lock_register_show, .store = lock_register_store);

static struct attribute *amd_security_attrs[] = {
	&stnor_attr_freeze.attr.attr,
	&stnor_attr_password.attr.attr,
	&stnor_attr_lock_register.attr.attr,
	NULL
};

const struct attribute_group stnor_amd_security_files = {
	.name = STNOR_SYSFS_DIR,
	.attrs = amd_security_attrs,
};
