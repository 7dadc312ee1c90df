// SPDX-License-Identifier: GPL-2.0
/*
 * The M29W128G's sysfs files for its freeze bit, its password and its lock register.
 * See Documentation/ABI/testing/sysfs-bus-platform-drivers-stnor.
 */
#include <linux/string.h>
#include <linux/sysfs.h>

#include "m29w128g.h"

/**
 * struct m29w128g_request - a read or write of one of these files
 * @seq: its commands
 * @password: the password that was given
 * @lr_bits: the AMD_LR_* bits that were given, or that were found
 */
struct m29w128g_request {
	struct stnor_sequence seq;
	u64 password;
	unsigned int lr_bits;
};

static struct m29w128g_request *request_of(struct stnor_sequence *seq)
{
	return container_of(seq, struct m29w128g_request, seq);
}

static int m29w128g_run(struct stnor *nor, struct stnor_sequence *seq, const char *what)
{
	seq->nor = nor;
	seq->what = what;

	return stnor_run_sequence(seq, 0, nor->mtd.size);
}

static int run_freeze(struct stnor_sequence *seq)
{
	int err = m29w128g_freeze(&seq->claim);

	if (!err)
		stnor_set_frozen(&seq->claim, true);

	return err;
}

static int run_program_password(struct stnor_sequence *seq)
{
	return m29w128g_program_password(&seq->claim, &request_of(seq)->password);
}

static int run_verify_password(struct stnor_sequence *seq)
{
	return m29w128g_verify_password(&seq->claim, &request_of(seq)->password);
}

static int run_give_password(struct stnor_sequence *seq)
{
	int err = m29w128g_give_password(&seq->claim, &request_of(seq)->password);

	if (!err)
		stnor_set_frozen(&seq->claim, false);

	return err;
}

static int run_get_lr_bits(struct stnor_sequence *seq)
{
	request_of(seq)->lr_bits = m29w128g_get_lr_bits(seq->nor);

	return 0;
}

static int run_set_lr_bits(struct stnor_sequence *seq)
{
	struct m29w128g_request *req = request_of(seq);

	return m29w128g_set_lr_bits(&seq->claim, req->lr_bits, &req->password);
}

static int freeze_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return stnor_query_locks(nor) ?: sysfs_emit(buf, "%d\n", stnor_is_frozen(nor));
}

static int freeze_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			const char *end)
{
	struct stnor_sequence seq = { .run = run_freeze };

	if (stnor_parse_flag(text, end) != 1)
		return -EINVAL;

	return m29w128g_run(nor, &seq, "freeze");
}
static STNOR_ATTR(freeze, 0644, .show = freeze_show, .store = freeze_store);

static int password_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			  const char *end)
{
	struct m29w128g_request req = { };
	int err = -EINVAL;

	if (stnor_parse_word(&text, "program"))
		req.seq.run = run_program_password;
	else if (stnor_parse_word(&text, "verify"))
		req.seq.run = run_verify_password;
	else if (stnor_parse_word(&text, "unlock"))
		req.seq.run = run_give_password;
	else
		return -EINVAL;

	if (stnor_parse_number(&text, &req.password) &&
	    (req.seq.run != run_program_password || stnor_parse_word(&text, "permanent")) &&
	    stnor_at_end(text, end))
		err = m29w128g_run(nor, &req.seq, "password");

	memzero_explicit(&req.password, sizeof(req.password));
	return err;
}
static STNOR_ATTR(password, 0200, .store = password_store);

static int lock_register_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	static const char * const names[] = { "otp", "nonvolatile", "password" };
	struct m29w128g_request req = { .seq.run = run_get_lr_bits };
	unsigned long lr_bits;
	int bit, len;

	len = m29w128g_run(nor, &req.seq, "lock register query");
	if (len)
		return len;

	lr_bits = req.lr_bits;
	for_each_set_bit(bit, &lr_bits, ARRAY_SIZE(names))
		len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "", names[bit]);

	return len + sysfs_emit_at(buf, len, "%s\n", len ? "" : "none");
}

static int lock_register_store(struct stnor *nor, const struct stnor_attribute *attr,
			       const char *text, const char *end)
{
	struct m29w128g_request req = { .seq.run = run_set_lr_bits };
	int err = -EINVAL;

	if (stnor_parse_word(&text, "otp"))
		req.lr_bits |= AMD_LR_OTP;
	if (stnor_parse_word(&text, "nonvolatile"))
		req.lr_bits |= AMD_LR_NONVOLATILE;
	else if (stnor_parse_word(&text, "password"))
		req.lr_bits = stnor_parse_number(&text, &req.password) ?
			    req.lr_bits | AMD_LR_PASSWORD : 0;

	if (req.lr_bits && stnor_parse_word(&text, "permanent") && stnor_at_end(text, end))
		err = m29w128g_run(nor, &req.seq, "lock register write");

	memzero_explicit(&req.password, sizeof(req.password));
	return err;
}
static STNOR_ATTR(lock_register, 0644, .show = lock_register_show, .store = lock_register_store);

static struct attribute *m29w128g_attrs[] = {
	&stnor_attr_freeze.attr.attr,
	&stnor_attr_password.attr.attr,
	&stnor_attr_lock_register.attr.attr,
	NULL
};

static const struct attribute_group m29w128g_files = {
	.attrs = m29w128g_attrs,
};

/* These commands take no address, so they would reach only the first of chips end to end. */
int m29w128g_fixup_password(struct stnor *nor)
{
	if (stnor_chips_end_to_end(nor) > 1)
		return 0;

	nor->params.files = &m29w128g_files;
	nor->params.is_frozen = m29w128g_is_frozen;
	nor->params.freeze = m29w128g_freeze;

	return 0;
}
