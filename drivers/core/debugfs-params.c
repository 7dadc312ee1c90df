// SPDX-License-Identifier: GPL-2.0
/*
 * Implements the debugfs file "params": the parameters in force, and the source of each.
 *
 * After each step of probe the parameters are compared with a copy from the step before. So a
 * fixup does not have to declare what it changes.
 */
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "internal.h"

struct stnor_setting {
	const char *name;
	u16 offset;
	u16 size;
	void (*show)(struct seq_file *s, const void *value);
};

void stnor_show_lock_kinds(struct seq_file *s, u8 kinds)
{
	seq_printf(s, "%s%s%s%s", kinds & STNOR_LOCK_VOLATILE ? " volatile" : "",
		   kinds & STNOR_LOCK_NONVOLATILE ? " nonvolatile" : "",
		   kinds & STNOR_LOCK_DOWN ? " lock-down" : "",
		   kinds & STNOR_LOCK_READ ? " read-lock" : "");
}

static void show_number(struct seq_file *s, const void *value)
{
	seq_printf(s, " %u", *(const u32 *)value);
}

static void show_regions(struct seq_file *s, const void *value)
{
	const struct stnor_region *regions = value;
	unsigned int i;

	for (i = 0; i < STNOR_MAX_REGIONS && regions[i].blocks; i++)
		seq_printf(s, " %ux%u", regions[i].blocks, regions[i].block_size);
}

static void show_range(struct seq_file *s, const void *value)
{
	const struct stnor_range *range = value;

	seq_printf(s, " 0x%x 0x%x", range->start, range->len);
}

static void show_time(struct seq_file *s, const void *value)
{
	const struct stnor_time *time = value;

	seq_printf(s, " %u %u", time->typical_us, time->max_us);
}

static void show_hook(struct seq_file *s, const void *value)
{
	seq_puts(s, *(void * const *)value ? " yes" : " no");
}

static void show_kinds(struct seq_file *s, const void *value)
{
	u8 kinds = *(const u8 *)value;

	stnor_show_lock_kinds(s, kinds);
	if (!kinds)
		seq_puts(s, " none");
}

static void show_locks(struct seq_file *s, const void *value)
{
	const struct stnor_lock_ops *locks = *(const struct stnor_lock_ops * const *)value;
	u8 kinds = locks ? locks->kinds : 0;

	show_kinds(s, &kinds);
}

static void show_otp(struct seq_file *s, const void *value)
{
	const struct stnor_otp_area *area = *(const struct stnor_otp_area * const *)value;

	if (!area)
		seq_puts(s, " none");
	for (; area && area->ops; area++)
		seq_printf(s, " %ux%u", area->regions, area->words);
}

#define SETTING(name, member, type) {					\
	name, offsetof(struct stnor_params, member),			\
	sizeof_field(struct stnor_params, member), show_##type		\
}

#define TIME(name, step)	SETTING(name "_us", times[step], time)

static const struct stnor_setting stnor_settings[] = {
	SETTING("size", size, number),
	SETTING("regions", regions, regions),
	SETTING("dies", dies, number),
	SETTING("bank_size", bank_size, number),
	SETTING("buffer_size", buffer_size, number),
	SETTING("page_size", page_size, number),
	SETTING("writebuf_size", writebuf_size, number),
	SETTING("read_size", read_size, number),
	SETTING("wp", wp, range),
	SETTING("tbl", tbl, range),
	TIME("word", STNOR_STEP_WORD),
	TIME("buffer", STNOR_STEP_BUFFER),
	TIME("page", STNOR_STEP_PAGE),
	TIME("stream", STNOR_STEP_STREAM),
	TIME("erase", STNOR_STEP_ERASE),
	TIME("chip_erase", STNOR_STEP_CHIP_ERASE),
	TIME("suspend", STNOR_STEP_SUSPEND),
	TIME("lock", STNOR_STEP_LOCK),
	TIME("unlock", STNOR_STEP_UNLOCK),
	SETTING("locks", locks, locks),
	SETTING("memlock", lock_kind, kinds),
	SETTING("page_program", start_page, hook),
	SETTING("stream_program", stream, hook),
	SETTING("chip_erase", start_chip_erase, hook),
	SETTING("security", freeze, hook),
	SETTING("factory_otp_words", factory_otp, otp),
	SETTING("user_otp_words", user_otp, otp),
};

/* Indexed by the bit numbers of &enum stnor_flag. */
static const char * const stnor_flag_names[] = {
	"vpp", "vid", "program-suspend", "no-erase-suspend", "suspend-reads-only", "x8", "x16",
	"wp", "vpph-program", "vpph-erase", "vpph-on-wp", "ready-irq", "no-small-suspend",
	"id-in-suspend", "pad-buffer", "powers-up-locked", "selective-unlock", "no-memlock",
	"named-memlock", "unlock-bypass", "single-bank", "steady-ready", "no-full-erase",
};

static_assert(BIT(ARRAY_SIZE(stnor_flag_names) - 1) == STNOR_NO_FULL_ERASE);

/**
 * struct stnor_sources - the step of probe that last changed each setting, or NULL
 * @now: the settings after the last step
 * @settings: the step's name for each entry of stnor_settings[]
 * @flags: the step's name for each flag, by bit number
 */
struct stnor_sources {
	struct stnor_params now;
	const char *settings[ARRAY_SIZE(stnor_settings)];
	const char *flags[ARRAY_SIZE(stnor_flag_names)];
};

int stnor_init_sources(struct stnor *nor)
{
	nor->debug.sources = stnor_zalloc(nor, 1, sizeof(*nor->debug.sources));

	return nor->debug.sources ? 0 : -ENOMEM;
}

/* Record @name as the source of every change since the last call. */
void stnor_note_source(struct stnor *nor, const char *name)
{
	struct stnor_sources *sources = nor->debug.sources;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stnor_settings); i++) {
		const struct stnor_setting *setting = &stnor_settings[i];

		if (memcmp((const void *)&nor->params + setting->offset,
			   (const void *)&sources->now + setting->offset, setting->size))
			sources->settings[i] = name;
	}
	for (i = 0; i < ARRAY_SIZE(stnor_flag_names); i++)
		if ((nor->params.flags ^ sources->now.flags) & BIT(i))
			sources->flags[i] = name;

	sources->now = nor->params;
}

static void stnor_show_source(struct seq_file *s, const char *source)
{
	if (source)
		seq_printf(s, " (%s)", source);
	seq_putc(s, '\n');
}

int stnor_params_show(struct seq_file *s, void *unused)
{
	struct stnor *nor = s->private;
	const struct stnor_sources *sources = nor->debug.sources;
	const struct stnor_fixup *fixup;
	unsigned int i;

	seq_printf(s, "part %s\ncommand_set %04x\n", nor->part->name, nor->cmdset->cfi_id);
	seq_printf(s, "bus_width %u\nside_by_side %u\nend_to_end %u\n", nor->width, nor->chips,
		   stnor_chips_end_to_end(nor));
	seq_puts(s, "family_fixups");
	for (fixup = nor->part->family->fixups; fixup && fixup->name; fixup++)
		seq_printf(s, " %s", fixup->name);
	seq_putc(s, '\n');

	for (i = 0; i < ARRAY_SIZE(stnor_settings); i++) {
		const struct stnor_setting *setting = &stnor_settings[i];

		seq_puts(s, setting->name);
		setting->show(s, (const void *)&sources->now + setting->offset);
		stnor_show_source(s, sources->settings[i]);
	}
	for (i = 0; i < ARRAY_SIZE(stnor_flag_names); i++) {
		if (!sources->flags[i])
			continue;
		seq_printf(s, "flag %s %s", stnor_flag_names[i],
			   str_yes_no(sources->now.flags & BIT(i)));
		stnor_show_source(s, sources->flags[i]);
	}

	return 0;
}
