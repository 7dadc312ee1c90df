// SPDX-License-Identifier: GPL-2.0
/*
 * The M29W320D's sysfs file for temporary unprotect, which holds RP at VID.
 * See Documentation/ABI/testing/sysfs-bus-platform-drivers-stnor.
 */
#include <linux/sysfs.h>

#include "m29w320d.h"

static int m29w320d_start_unprotect(struct stnor_sequence *seq)
{
	int err = seq->nor->unprotected ? 0 : stnor_vid_on(&seq->claim);

	seq->nor->unprotected = !err;
	return err;
}

static int m29w320d_stop_unprotect(struct stnor_sequence *seq)
{
	if (seq->nor->unprotected)
		stnor_vid_off(&seq->claim);
	seq->nor->unprotected = false;

	return 0;
}

static int unprotect_show(struct stnor *nor, const struct stnor_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", nor->unprotected);
}

static int unprotect_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
			   const char *end)
{
	int on = stnor_parse_flag(text, end);
	struct stnor_sequence seq = {
		.nor = nor,
		.what = "temporary unprotect",
		.run = on ? m29w320d_start_unprotect : m29w320d_stop_unprotect,
	};

	return on < 0 ? on : stnor_run_sequence(&seq, 0, nor->mtd.size);
}
static STNOR_ATTR(temporary_unprotect, 0644, .show = unprotect_show, .store = unprotect_store);

static struct attribute *m29w320d_attrs[] = {
	&stnor_attr_temporary_unprotect.attr.attr,
	NULL
};

const struct attribute_group m29w320d_files = {
	.attrs = m29w320d_attrs,
};
