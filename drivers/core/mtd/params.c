// SPDX-License-Identifier: GPL-2.0
/*
 * Implements the debugfs file "params": the parameters in force, and the source of each.
 *
 * After each step of probe the parameters are compared with a copy from the step before. So a
 * fixup does not have to declare what it changes.
 */
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "../internal.h"

enum stnor_format { NUMBER, PAIR, RANGE, REGIONS, HOOK, KINDS, LOCKS, OTP };

static const u8 stnor_format_sizes[] = {
	[NUMBER] = sizeof(u32), [PAIR] = 2 * sizeof(u32), [RANGE] = 2 * sizeof(u32),
	[REGIONS] = sizeof_field(struct stnor_params, regions), [KINDS] = sizeof(u8),
	[HOOK] = sizeof(void *), [LOCKS] = sizeof(void *), [OTP] = sizeof(void *),
};

struct stnor_setting {
	const char *name;
	u16 offset;
	enum stnor_format format;
};

void stnor_show_lock_kinds(struct seq_file *s, u8 kinds)
{
	seq_printf(s, "%s%s%s%s", kinds & STNOR_LOCK_VOLATILE ? " volatile" : "",
		   kinds & STNOR_LOCK_NONVOLATILE ? " nonvolatile" : "",
		   kinds & STNOR_LOCK_DOWN ? " lock-down" : "",
		   kinds & STNOR_LOCK_READ ? " read-lock" : "");
}

static void stnor_show_value(struct seq_file *s, enum stnor_format format, const void *value)
{
	const void *target = format == HOOK || format >= LOCKS ? *(void * const *)value : NULL;
	const struct stnor_region *region = value;
	const struct stnor_lock_ops *locks = target;
	const struct stnor_otp_area *area = target;
	const u32 *numbers = value;
	size_t before = s->count;
	unsigned int i;

	switch (format) {
	case NUMBER:
		seq_printf(s, " %u", numbers[0]);
		break;
	case PAIR:
	case RANGE:
		seq_printf(s, format == PAIR ? " %u %u" : " 0x%x 0x%x", numbers[0], numbers[1]);
		break;
	case REGIONS:
		for (i = 0; i < STNOR_MAX_REGIONS && region[i].blocks; i++)
			seq_printf(s, " %ux%u", region[i].blocks, region[i].block_size);
		break;
	case HOOK:
		seq_puts(s, target ? " yes" : " no");
		break;
	case KINDS:
		stnor_show_lock_kinds(s, *(const u8 *)value);
		break;
	case LOCKS:
		stnor_show_lock_kinds(s, locks ? locks->kinds : 0);
		break;
	case OTP:
		for (; area && area->ops; area++)
			seq_printf(s, " %ux%u", area->regions, area->words);
	}
	if (s->count == before)
		seq_puts(s, " none");
}

#define SETTING(name, member, format)	{ name, offsetof(struct stnor_params, member), format }
#define TIME(name, type)	SETTING(name "_us", times[type], PAIR)

static const struct stnor_setting stnor_settings[] = {
	SETTING("size", size, NUMBER),
	SETTING("regions", regions, REGIONS),
	SETTING("dies", dies, NUMBER),
	SETTING("bank_size", bank_size, NUMBER),
	SETTING("buffer_size", buffer_size, NUMBER),
	SETTING("page_size", multiword_size, NUMBER),
	SETTING("writebuf_size", writebuf_size, NUMBER),
	SETTING("read_size", read_size, NUMBER),
	SETTING("wp", wp, RANGE),
	SETTING("tbl", tbl, RANGE),
	TIME("word", STNOR_OP_WORD),
	TIME("buffer", STNOR_OP_BUFFER),
	TIME("page", STNOR_OP_MULTIWORD),
	TIME("stream", STNOR_OP_FACTORY),
	TIME("erase", STNOR_OP_ERASE),
	TIME("chip_erase", STNOR_OP_CHIP_ERASE),
	TIME("suspend", STNOR_OP_SUSPEND),
	TIME("lock", STNOR_OP_LOCK),
	TIME("unlock", STNOR_OP_UNLOCK),
	SETTING("locks", locks, LOCKS),
	SETTING("memlock", lock_kind, KINDS),
	SETTING("page_program", start_multiword, HOOK),
	SETTING("stream_program", factory_program, HOOK),
	SETTING("chip_erase", start_chip_erase, HOOK),
	SETTING("security", freeze, HOOK),
	SETTING("factory_otp_words", factory_otp, OTP),
	SETTING("user_otp_words", user_otp, OTP),
};

/* Indexed by the bit numbers of &enum stnor_flag. */
static const char * const stnor_flag_names[] = {
	"vpp", "vid", "program-suspend", "no-erase-suspend", "suspend-reads-only", "x8", "x16",
	"wp", "vpph-program", "vpph-erase", "vpph-on-wp", "ready-irq", "no-small-suspend",
	"id-in-suspend", "pad-buffer", "powers-up-locked", "selective-unlock", "no-memlock",
	"named-memlock", "unlock-bypass", "single-bank", "steady-ready", "no-full-erase",
};

static_assert(BIT(ARRAY_SIZE(stnor_flag_names) - 1) == STNOR_NO_FULL_ERASE);

/* The step of probe that last changed each setting, or NULL. */
struct stnor_sources {
	struct stnor_params now;	/* the settings after the last step */
	const char *settings[ARRAY_SIZE(stnor_settings)];
	const char *flags[ARRAY_SIZE(stnor_flag_names)];	/* by bit number */
};

int stnor_init_sources(struct stnor *nor)
{
	nor->sources = stnor_zalloc(nor, 1, sizeof(*nor->sources));

	return nor->sources ? 0 : -ENOMEM;
}

/* Record @name as the source of every change since the last call. */
void stnor_note_source(struct stnor *nor, const char *name)
{
	struct stnor_sources *sources = nor->sources;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(stnor_settings); i++) {
		const struct stnor_setting *setting = &stnor_settings[i];

		if (memcmp((const void *)&nor->params + setting->offset,
			   (const void *)&sources->now + setting->offset,
			   stnor_format_sizes[setting->format]))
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
	const struct stnor_sources *sources = nor->sources;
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
		stnor_show_value(s, setting->format, (const void *)&sources->now + setting->offset);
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
