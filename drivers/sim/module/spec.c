// SPDX-License-Identifier: GPL-2.0
/*
 * Parses a board's description, from the chips parameter, debugfs or the device tree. The
 * first line has settings of the form key or key=value, separated by colons. Any further
 * lines are the query table of a generic chip.
 */
#include <linux/ctype.h>
#include <linux/kstrtox.h>
#include <linux/moduleparam.h>
#include <linux/string.h>

#include "../devices/devices.h"

const char * const sim_driver_names[] = { "none", "stnor", "stock", NULL };
const char * const sim_pin_names[] = {
	"rp", "wp", "tbl", "a23", "vpp", "vpph", "vid", "gpi", NULL
};

static const struct sim_flag sim_common_options[] = {
	{ "locked-at-power-up", SIM_OPT_LOCKED_AT_POWER_UP },
	{ "no-enhanced", SIM_OPT_NO_ENHANCED },
	{ "factory-locked", SIM_OPT_FACTORY_LOCKED },
	{ "ff-stalls", SIM_OPT_FF_STALLS },
	{ "fragile-erase", SIM_OPT_FRAGILE_ERASE },
	{ "resume-in-read-mode", SIM_OPT_RESUME_IN_READ_MODE },
	{ "idle-suspend-reads", SIM_OPT_IDLE_SUSPEND_READS },
	{ "suspend-power-loss", SIM_OPT_SUSPEND_POWER_LOSS },
	{ "double-read", SIM_OPT_DOUBLE_READ },
	{ "suspend-limit", SIM_OPT_SUSPEND_LIMIT },
	{ "bad-suspend", SIM_OPT_BAD_SUSPEND },
	{ "bad-buffer", SIM_OPT_BAD_BUFFER },
	{ "ones-disturb", SIM_OPT_ONES_DISTURB },
	{ }
};

const struct sim_flag * const sim_options[] = {
	sim_common_options, sim_amd_options, sim_intel_options, NULL
};

static const struct sim_flag sim_wire_flags[] = {
	{ "reset", SIM_WIRE_RESET },
	{ "wp", SIM_WIRE_WP },
	{ "tbl", SIM_WIRE_TBL },
	{ "vpp", SIM_WIRE_VPP },
	{ "vpph", SIM_WIRE_VPPH },
	{ "vid", SIM_WIRE_VID },
	{ "irq", SIM_WIRE_IRQ },
	{ "expander", SIM_WIRE_EXPANDER },
	{ "gated-bus", SIM_WIRE_GATED_BUS },
	{ }
};

static const struct sim_flag * const sim_wires[] = { sim_wire_flags, NULL };

static const char * const sim_endian_names[] = { "host", "little", "big", NULL };
static const char * const sim_a23_names[] = { "address", "gpio", "windows", NULL };
static const char * const sim_compatible_names[] = { "part", SIM_CFI_FLASH, "both", NULL };
static const char * const sim_gaps_names[] = { "alias", "ones", "zeros", NULL };
static const char * const sim_registers_names[] = { "present", "absent", "zero", "upper", NULL };

static unsigned int sim_default_timing = SIM_TIMING_TYPICAL;

int sim_parse_timing(const char *text, unsigned int *timing)
{
	unsigned int percent;

	if (sysfs_streq(text, "instant"))
		*timing = SIM_TIMING_INSTANT;
	else if (sysfs_streq(text, "typical"))
		*timing = SIM_TIMING_TYPICAL;
	else if (sysfs_streq(text, "maximum"))
		*timing = SIM_TIMING_MAXIMUM;
	else if (!kstrtouint(text, 10, &percent) && percent && percent <= SIM_MAX_PERCENT)
		*timing = percent;
	else
		return -EINVAL;

	return 0;
}

static int sim_set_default_timing(const char *text, const struct kernel_param *param)
{
	return sim_parse_timing(text, param->arg);
}

static const struct kernel_param_ops sim_timing_ops = { .set = sim_set_default_timing };
module_param_cb(timing, &sim_timing_ops, &sim_default_timing, 0);
MODULE_PARM_DESC(timing, "of boards that set none: typical (default), maximum, instant, or a percentage of typical");

static u64 sim_find_flag(const struct sim_flag * const *tables, const char *name)
{
	const struct sim_flag *flag;

	for (; *tables; tables++)
		for (flag = *tables; flag->name; flag++)
			if (!strcmp(flag->name, name))
				return flag->flag;

	return 0;
}

/* Parses flag names joined by plus signs, or "none". */
int sim_parse_flags(char *text, const struct sim_flag * const *tables, u64 *flags)
{
	u64 found = 0;
	char *name;

	if (!strcmp(text, "none"))
		text = NULL;

	while ((name = strsep(&text, "+"))) {
		u64 flag = sim_find_flag(tables, name);

		if (!flag)
			return -EINVAL;
		found |= flag;
	}
	*flags = found;

	return 0;
}

/* Parses numbers separated by plus signs, or by spaces as in sysfs. */
int sim_parse_ids(char *text, unsigned int base, u16 *ids)
{
	unsigned int i;

	for (i = 0; text; i++) {
		text = skip_spaces(text);
		if (i == SIM_IDS || kstrtou16(strsep(&text, "+ "), base, &ids[i]))
			return -EINVAL;
	}

	return 0;
}

/* Parses a number of bytes, with an optional suffix of K, M or G. */
static int sim_parse_size(const char *text, u32 *size)
{
	char *end;
	u64 bytes = memparse(text, &end);

	*size = bytes;

	return !isdigit(*text) || *end || bytes > U32_MAX ? -EINVAL : 0;
}

/* Parses NAME as a flag, or NAME=VALUE as a number if possible and otherwise as a string. */
static int sim_parse_property(struct sim_spec *spec, const char *prefix, char *text)
{
	const char *name = strsep(&text, "=");
	unsigned int n = 0;
	u32 number;

	while (spec->properties[n].name)
		n++;
	if (!*name || n == SIM_MAX_PROPERTIES ||
	    snprintf(spec->names[n], sizeof(spec->names[n]), "%s%s", prefix, name) >=
	    sizeof(spec->names[n]))
		return -EINVAL;

	if (!text)
		spec->properties[n] = PROPERTY_ENTRY_BOOL(spec->names[n]);
	else if (!kstrtou32(text, 0, &number))
		spec->properties[n] = PROPERTY_ENTRY_U32(spec->names[n], number);
	else
		spec->properties[n] = PROPERTY_ENTRY_STRING(spec->names[n], text);

	return 0;
}

static int sim_parse_word(struct stnor_sim_config *config, const char *word)
{
	if (!strcmp(word, "x8"))
		config->x8 = true;
	else if (!strcmp(word, "x16"))
		config->x8 = false;
	else if (!strcmp(word, "aa-mux"))
		config->aa_mux = true;
	else if (!strcmp(word, "pointers"))
		config->pointers = true;
	else if (sim_find_part(word) || sim_is_cfi_part(word))
		config->part = word;
	else
		return -EINVAL;

	return 0;
}

static int sim_parse_supply(struct stnor_sim_config *config, const char *key, const char *value)
{
	const struct {
		const char *key;
		u32 *value;
	} numbers[] = {
		{ "rise-us", &config->supply.rise_us },
		{ "fall-us", &config->supply.fall_us },
		{ "startup-us", &config->supply.startup_us },
		{ "vpp-uv", &config->supply.uv[SIM_PIN_VPP] },
		{ "vpph-uv", &config->supply.uv[SIM_PIN_VPPH] },
		{ "vid-uv", &config->supply.uv[SIM_PIN_VID] },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!strcmp(key, numbers[i].key))
			return kstrtou32(value, 0, numbers[i].value) ?:
			       *numbers[i].value > INT_MAX ? -ERANGE : 0;

	return -EINVAL;
}

/* Returns a negative number if the setting is invalid. @spec must not be used after that. */
static int sim_parse_pair(struct sim_spec *spec, const char *key, char *value)
{
	struct stnor_sim_config *config = &spec->config;
	u64 wires = 0;
	int ret = 0;

	if (!strcmp(key, "name")) {
		config->name = value;
	} else if (!strcmp(key, "image")) {
		config->image = value;
	} else if (!strcmp(key, "claim-part")) {
		config->claim.part = value;
	} else if (!strcmp(key, "compatible")) {
		ret = match_string(sim_compatible_names, -1, value);
		config->compatible = ret;
	} else if (!strcmp(key, "claim-window")) {
		ret = sim_parse_size(value, &config->claim.window_size);
	} else if (!strcmp(key, "stacked")) {
		ret = kstrtouint(value, 0, &config->stacked);
	} else if (!strcmp(key, "windows")) {
		ret = kstrtouint(value, 0, &config->windows);
	} else if (!strcmp(key, "pitch")) {
		ret = sim_parse_size(value, &config->pitch);
	} else if (!strcmp(key, "gaps")) {
		ret = match_string(sim_gaps_names, -1, value);
		config->gaps = ret;
	} else if (!strcmp(key, "odd-bank")) {
		ret = kstrtouint(value, 0, &config->odd.bank);
	} else if (!strcmp(key, "odd-ids")) {
		ret = sim_parse_ids(value, 16, config->odd.ids);
	} else if (!strcmp(key, "claim-bank-width")) {
		ret = kstrtou32(value, 0, &config->claim.bank_width);
	} else if (!strcmp(key, "interleave")) {
		ret = kstrtouint(value, 0, &config->interleave);
	} else if (!strcmp(key, "lpc-id")) {
		ret = kstrtouint(value, 0, &config->lpc_id);
	} else if (!strcmp(key, "seed")) {
		ret = kstrtou32(value, 0, &config->seed);
	} else if (!strcmp(key, "endurance")) {
		ret = kstrtou32(value, 0, &config->endurance);
	} else if (!strcmp(key, "unique")) {
		ret = kstrtou64(value, 0, &config->unique);
	} else if (!strcmp(key, "ids")) {
		spec->ids = value;
	} else if (!strcmp(key, "table")) {
		spec->table_path = value;
	} else if (!strcmp(key, "report")) {
		ret = sim_spec_load_report(spec, value);
	} else if (!strcmp(key, "timing")) {
		ret = sim_parse_timing(value, &config->timing);
	} else if (!strcmp(key, "wires")) {
		ret = sim_parse_flags(value, sim_wires, &wires);
		config->wires = wires;
	} else if (!strcmp(key, "options")) {
		ret = sim_parse_flags(value, sim_options, &config->options);
	} else if (!strcmp(key, "prop")) {
		ret = sim_parse_property(spec, "", value);
	} else if (!strcmp(key, "st-prop")) {
		ret = sim_parse_property(spec, "st,", value);
	} else if (!strcmp(key, "endian")) {
		ret = match_string(sim_endian_names, -1, value);
		config->endian = ret;
	} else if (!strcmp(key, "a23")) {
		ret = match_string(sim_a23_names, -1, value);
		config->a23 = ret;
	} else if (!strcmp(key, "registers")) {
		ret = match_string(sim_registers_names, -1, value);
		config->registers = ret;
	} else if (!strcmp(key, "driver")) {
		ret = match_string(sim_driver_names, -1, value);
		spec->driver = ret;
	} else if (!strcmp(key, "supplies-from")) {
		config->supply.from = value;
	} else {
		ret = sim_parse_supply(config, key, value);
	}

	return ret;
}

void sim_spec_init(struct sim_spec *spec)
{
	memset(spec, 0, sizeof(*spec));
	spec->config.timing = sim_default_timing;
	spec->config.properties = spec->properties;
	spec->driver = SIM_DRIVER_STNOR;
}

/*
 * IDs are hexadecimal for the part "cfi", or if they start with "00" as they do in sysfs.
 * Otherwise each number's prefix gives its base.
 */
static int sim_spec_finish_ids(struct sim_spec *spec)
{
	struct stnor_sim_config *config = &spec->config;
	bool hex;

	if (!spec->ids)
		return 0;

	hex = sim_is_cfi_part(config->part) || str_has_prefix(spec->ids, "00");
	if (!sim_parse_ids(spec->ids, hex ? 16 : 0, config->ids))
		return 0;

	pr_err("stnor-sim: bad setting ids=: expected up to %u words, such as 0020+22ca\n",
	       SIM_IDS);

	return -EINVAL;
}

/* @pasted is what follows the line of settings. */
static int sim_spec_finish_table(struct sim_spec *spec, const char *pasted)
{
	if (pasted && *skip_spaces(pasted))
		spec->config.cfi = pasted;

	if (sim_is_cfi_part(spec->config.part) && !spec->config.cfi == !spec->table_path) {
		pr_err("stnor-sim: expected one table: give table=FILE, or its lines in the same write as the settings\n");
		return -EINVAL;
	}

	if (!spec->table_path)
		return 0;

	spec->config.cfi = spec->table;

	return sim_load_text("table", spec->table_path, spec->table, sizeof(spec->table));
}

/* Splits @text in place. @spec points into it afterwards, so it must outlive @spec. */
int sim_spec_parse(struct sim_spec *spec, char *text)
{
	char *value, *settings = strim(strsep(&text, "\n"));

	while ((value = strsep(&settings, ":"))) {
		const char *key = strsep(&value, "=");

		if (!value && sim_parse_word(&spec->config, key)) {
			pr_err("stnor-sim: \"%s\" is neither a part nor a setting\n", key);
			return -EINVAL;
		}
		if (value && sim_parse_pair(spec, key, value) < 0) {
			pr_err("stnor-sim: bad setting %s=%s\n", key, value);
			return -EINVAL;
		}
	}

	return sim_spec_finish_ids(spec) ?: sim_spec_finish_table(spec, text);
}
