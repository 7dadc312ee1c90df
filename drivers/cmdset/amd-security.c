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

/**
 * struct amd_security_request - a read or write of one of these files
 * @seq: its commands
 * @password: the password that was given
 * @seals: the STNOR_SEAL_* bits that were given, or that were found
 */
struct amd_security_request {
	struct stnor_sequence seq;
	u64 password;
	unsigned int seals;
};

static struct amd_security_request *amd_request_of(struct stnor_sequence *seq)
{
	return container_of(seq, struct amd_security_request, seq);
}

static int amd_run_security(struct stnor *nor, struct stnor_sequence *seq, const char *what)
{
	seq->nor = nor;
	seq->what = what;

	return stnor_run_sequence(seq, 0, nor->mtd.size);
}

static int amd_freeze(struct stnor_sequence *seq)
{
	int err = seq->nor->params.security->freeze(&seq->claim);

	if (!err)
		seq->nor->record.frozen = true;

	return err;
}

static int amd_program_password(struct stnor_sequence *seq)
{
	return seq->nor->params.security->program_password(&seq->claim,
							   &amd_request_of(seq)->password);
}

static int amd_verify_password(struct stnor_sequence *seq)
{
	return seq->nor->params.security->verify_password(&seq->claim,
							  &amd_request_of(seq)->password);
}

static int amd_give_password(struct stnor_sequence *seq)
{
	int err = seq->nor->params.security->give_password(&seq->claim,
							   &amd_request_of(seq)->password);

	if (!err)
		seq->nor->record.frozen = false;

	return err;
}

static int amd_get_seals(struct stnor_sequence *seq)
{
	amd_request_of(seq)->seals = seq->nor->params.security->get_seals(seq->nor);

	return 0;
}

static int amd_seal(struct stnor_sequence *seq)
{
	struct amd_security_request *req = amd_request_of(seq);

	return seq->nor->params.security->seal(&seq->claim, req->seals, &req->password);
}

static int freeze_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return stnor_query_locks(nor) ?: sysfs_emit(buf, "%d\n", nor->record.frozen);
}

static int freeze_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			const char *end)
{
	struct stnor_sequence seq = { .run = amd_freeze };

	if (stnor_parse_flag(text, end) != 1)
		return -EINVAL;

	return amd_run_security(nor, &seq, "freeze");
}
static STNOR_ATTR(freeze, 0644, .show = freeze_show, .store = freeze_store);

static int password_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			  const char *end)
{
	struct amd_security_request req = { };
	int err = -EINVAL;

	if (stnor_take_word(&text, "program"))
		req.seq.run = amd_program_password;
	else if (stnor_take_word(&text, "verify"))
		req.seq.run = amd_verify_password;
	else if (stnor_take_word(&text, "unlock"))
		req.seq.run = amd_give_password;
	else
		return -EINVAL;

	if (stnor_take_number(&text, &req.password) &&
	    (req.seq.run != amd_program_password || stnor_take_word(&text, "permanent")) &&
	    stnor_at_end(text, end))
		err = amd_run_security(nor, &req.seq, "password");

	memzero_explicit(&req.password, sizeof(req.password));
	return err;
}
static STNOR_ATTR(password, 0200, .store = password_store);

static int lock_register_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	static const char * const names[] = { "otp", "nonvolatile", "password" };
	struct amd_security_request req = { .seq.run = amd_get_seals };
	unsigned long seals;
	int bit, len;

	len = amd_run_security(nor, &req.seq, "lock register query");
	if (len)
		return len;

	seals = req.seals;
	for_each_set_bit(bit, &seals, ARRAY_SIZE(names))
		len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "", names[bit]);

	return len + sysfs_emit_at(buf, len, "%s\n", len ? "" : "none");
}

static int lock_register_store(struct stnor *nor, const struct stnor_attribute *attr,
			       const char *text, const char *end)
{
	struct amd_security_request req = { .seq.run = amd_seal };
	int err = -EINVAL;

	if (stnor_take_word(&text, "otp"))
		req.seals |= STNOR_SEAL_OTP;
	if (stnor_take_word(&text, "nonvolatile"))
		req.seals |= STNOR_SEAL_NONVOLATILE;
	else if (stnor_take_word(&text, "password"))
		req.seals = stnor_take_number(&text, &req.password) ?
			    req.seals | STNOR_SEAL_PASSWORD : 0;

	if (req.seals && stnor_take_word(&text, "permanent") && stnor_at_end(text, end))
		err = amd_run_security(nor, &req.seq, "lock register write");

	memzero_explicit(&req.password, sizeof(req.password));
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
