// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs files that identify the chip, and that control the kinds of protection for which
 * MTD has no ioctl. See Documentation/ABI/testing/sysfs-bus-platform-drivers-stnor.
 *
 * What users write is parsed in place and never copied, since it may hold a password.
 */
#include <linux/capability.h>
#include <linux/ctype.h>
#include <linux/overflow.h>
#include <linux/sysfs.h>

#include "../internal.h"

/* The kernel's skip_spaces() also skips the Latin-1 no-break space. This does not. */
static const char *stnor_skip_blanks(const char *text)
{
	while (isascii(*text) && isspace(*text))
		text++;

	return text;
}

/* Advance @text to @end, if white space or the end of the string follows there. */
static bool stnor_end_token(const char **text, const char *end)
{
	if (*end && stnor_skip_blanks(end) == end)
		return false;

	*text = end;
	return true;
}

/* If the next token is @word, in either letter case, consume it and return true. */
bool stnor_parse_word(const char **text, const char *word)
{
	const char *start = stnor_skip_blanks(*text);
	size_t len = strlen(word);

	return !strncasecmp(start, word, len) && stnor_end_token(text, start + len);
}
EXPORT_SYMBOL_GPL(stnor_parse_word);

/*
 * Consume a decimal number, or a hexadecimal one that starts with 0x. kstrtou64() is not used
 * because it would read "010" as octal, and would need a copy of the token.
 */
bool stnor_parse_number(const char **text, u64 *number)
{
	const char *p = stnor_skip_blanks(*text), *digits;
	u64 base = 10;

	if (p[0] == '0' && tolower(p[1]) == 'x') {
		base = 16;
		p += 2;
	}

	*number = 0;
	for (digits = p; hex_to_bin(*p) >= 0 && hex_to_bin(*p) < base; p++)
		if (check_mul_overflow(*number, base, number) ||
		    check_add_overflow(*number, (u64)hex_to_bin(*p), number))
			return false;

	return p > digits && stnor_end_token(text, p);
}
EXPORT_SYMBOL_GPL(stnor_parse_number);

/* Whether only white space is left before @end. An embedded NUL byte makes this false. */
bool stnor_at_end(const char *text, const char *end)
{
	return stnor_skip_blanks(text) == end;
}
EXPORT_SYMBOL_GPL(stnor_at_end);

/* Returns 0, 1 or -EINVAL. */
int stnor_parse_flag(const char *text, const char *end)
{
	u64 value;

	if (!stnor_parse_number(&text, &value) || !stnor_at_end(text, end) || value > 1)
		return -EINVAL;

	return value;
}
EXPORT_SYMBOL_GPL(stnor_parse_flag);

/* The length of one line of locks_show(). */
#define STNOR_RANGE_TEXT_SIZE	22

ssize_t stnor_attr_show(struct kobject *dir, struct kobj_attribute *base, char *buf)
{
	struct stnor_attribute *attr = container_of(base, struct stnor_attribute, attr);

	/* After a chmod, sysfs passes on reads and writes that the file does not have. */
	return attr->show ? attr->show(stnor_of_dir(dir), attr, buf) : -EIO;
}
EXPORT_SYMBOL_GPL(stnor_attr_show);

ssize_t stnor_attr_store(struct kobject *dir, struct kobj_attribute *base, const char *buf,
			 size_t count)
{
	struct stnor_attribute *attr = container_of(base, struct stnor_attribute, attr);
	int err = -EPERM;

	if (!attr->store)
		err = -EIO;
	else if (capable(CAP_SYS_ADMIN))
		err = attr->store(stnor_of_dir(dir), attr, buf, buf + count);

	/* The text may be a password, and sysfs frees its copy without wiping it. */
	memzero_explicit((char *)buf, count);

	return err ?: count;
}
EXPORT_SYMBOL_GPL(stnor_attr_store);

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
	unsigned int i, ids = nor->ids;
	int len = 0;

	for (i = 1; i <= ids; i++)
		len += sysfs_emit_at(buf, len, "%04x%c", nor->id[i],
				     i < ids ? ' ' : '\n');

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
	return nor->has_unique;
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
		struct stnor_block next = stnor_block_at(nor, end);

		if (!(stnor_shown_locks(nor, &block).any & attr->kind)) {
			run = end;
		} else if (!next.size || !(stnor_shown_locks(nor, &next).any & attr->kind)) {
			/* Fail rather than return a truncated list that looks complete. */
			if (len + STNOR_RANGE_TEXT_SIZE >= PAGE_SIZE)
				return -EFBIG;
			len += sysfs_emit_at(buf, len, "0x%08x 0x%08x\n", run, end - run);
		}
	}

	return len;
}

static int locks_store(struct stnor *nor, const struct stnor_attribute *attr, const char *text,
		       const char *end)
{
	bool on = stnor_parse_word(&text, "set");
	u8 kinds = attr->kind;
	u64 offset, len;

	if (!on && (kinds == STNOR_LOCK_DOWN || !stnor_parse_word(&text, "clear")))
		return -EINVAL;
	if (!stnor_parse_number(&text, &offset) || !stnor_parse_number(&text, &len) ||
	    !stnor_at_end(text, end))
		return -EINVAL;
	if (!len || offset >= nor->mtd.size || len > nor->mtd.size - offset)
		return -EINVAL;

	if (kinds == STNOR_LOCK_DOWN)
		kinds |= STNOR_LOCK_VOLATILE;

	return stnor_change_locks(nor, offset, offset + len, kinds, on);
}

/*
 * A chip with only one kind of write lock has no file for it, since MEMLOCK controls it. The
 * exception is a device that does not offer MEMLOCK.
 */
static bool locks_applies(struct stnor *nor, const struct stnor_attribute *attr)
{
	u8 needed = attr->kind & STNOR_LOCK_WRITE ? STNOR_LOCK_WRITE : attr->kind;

	if ((nor->params.flags & STNOR_NO_MEMLOCK) && nor->params.lock_kind == attr->kind)
		return true;

	return nor->params.locks && (nor->params.locks->kinds & needed) == needed;
}

#define STNOR_LOCKS_ATTR(_name, _kind)						\
	STNOR_ATTR(_name, 0644, .show = locks_show, .store = locks_store,	\
		   .applies = locks_applies, .kind = _kind)

static STNOR_LOCKS_ATTR(volatile_lock, STNOR_LOCK_VOLATILE);
static STNOR_LOCKS_ATTR(nonvolatile_lock, STNOR_LOCK_NONVOLATILE);
static STNOR_LOCKS_ATTR(lock_down, STNOR_LOCK_DOWN);
static STNOR_LOCKS_ATTR(read_lock, STNOR_LOCK_READ);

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
	NULL
};

static umode_t stnor_attr_visible(struct kobject *dir, struct attribute *base, int index)
{
	struct stnor_attribute *attr = container_of(base, struct stnor_attribute, attr.attr);
	struct stnor *nor = stnor_of_dir(dir);

	return !attr->applies || attr->applies(nor, attr) ? base->mode : 0;
}

static const struct attribute_group stnor_group = {
	.attrs = stnor_attrs,
	.is_visible = stnor_attr_visible,
};

static void stnor_remove_sysfs(void *dir)
{
	kobject_del(dir);
	kobject_put(dir);
}

/* The directory is a kobject, because a mere group cannot hold another. */
int stnor_add_sysfs(struct stnor *nor)
{
	const struct attribute_group *groups[] = { &stnor_group, nor->params.files, NULL };
	int err;

	nor->sysfs_dir = kobject_create_and_add("stnor", &nor->dev->kobj);
	if (!nor->sysfs_dir)
		return -ENOMEM;

	err = devm_add_action_or_reset(nor->dev, stnor_remove_sysfs, nor->sysfs_dir);
	if (err)
		return err;

	return sysfs_create_groups(nor->sysfs_dir, groups);
}
