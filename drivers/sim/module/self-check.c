// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the report of scripts/self-check, to emulate the chip that it describes.
 *
 * Only the lines that describe the chip are used. The report comes from somebody else,
 * so it cannot give other settings, such as a file to load.
 */
#include <linux/ctype.h>
#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../devices/devices.h"
#include "../generic/generic.h"

#define SIM_MAX_REPORT		SZ_256K

/* Returns what follows @key, or NULL if @line does not start with it. */
static char *sim_report_value(char *line, const char *key)
{
	size_t len = str_has_prefix(line, key);

	return len ? strim(line + len) : NULL;
}

static bool sim_is_table_line(const char *line)
{
	return isxdigit(line[0]) && isxdigit(line[1]) && isxdigit(line[2]) && line[3] == ':';
}

static int sim_append_table_line(struct sim_spec *spec, const char *line)
{
	size_t used = strlen(spec->table), room = sizeof(spec->table) - used;

	return snprintf(spec->table + used, room, "%s\n", line) < room ? 0 : -EFBIG;
}

static int sim_parse_report_line(struct sim_spec *spec, char *line)
{
	struct stnor_sim_config *config = &spec->config;
	const struct sim_part *part;
	char *value;

	if (sim_is_table_line(line))
		return sim_append_table_line(spec, line);

	value = sim_report_value(line, "part:");
	if (value) {
		part = sim_find_part(value);
		config->part = part ? part->name : NULL;
		return 0;
	}
	value = sim_report_value(line, "ids:");
	if (value)
		return sim_parse_ids(value, 16, config->ids);
	value = sim_report_value(line, "mode:");
	if (value) {
		config->x8 = !strcmp(value, "x8");
		return config->x8 || !strcmp(value, "x16") ? 0 : -EINVAL;
	}
	value = sim_report_value(line, "side by side:");
	if (value)
		return kstrtouint(value, 10, &config->interleave);
	value = sim_report_value(line, "end to end:");

	return value ? kstrtouint(value, 10, &config->stacked) : 0;
}

/* Turn what mail and editors add, such as quote marks and no-break spaces, into spaces. */
static void sim_blank_filler(char *line)
{
	while (*line) {
		unsigned int len = sim_table_filler(line);

		memset(line, ' ', len);
		line += len ?: 1;
	}
}

static int sim_parse_report(struct sim_spec *spec, const char *path, char *text)
{
	unsigned int number;
	char *line;

	spec->config.part = NULL;
	spec->table[0] = '\0';
	for (number = 1; (line = strsep(&text, "\n")); number++) {
		sim_blank_filler(line);
		if (sim_parse_report_line(spec, skip_spaces(line))) {
			pr_err("stnor-sim: line %u of the report %s is not as the self-check prints it\n",
			       number, path);
			return -EINVAL;
		}
	}

	/* Without a table, the part's name has to do. The M50LPW116 has no table. */
	if (spec->table[0]) {
		spec->config.part = SIM_PART_CFI;
		spec->config.cfi = spec->table;
	} else if (!spec->config.part) {
		pr_err("stnor-sim: the report %s has neither a CFI table nor a known part\n", path);
		return -EINVAL;
	}

	return 0;
}

/* Sets the part, its IDs and table, its mode and the number of chips in @spec. */
int sim_spec_load_report(struct sim_spec *spec, const char *path)
{
	char *text = kvmalloc(SIM_MAX_REPORT, GFP_KERNEL);
	int ret;

	if (!text)
		return -ENOMEM;

	ret = sim_load_text("report", path, text, SIM_MAX_REPORT) ?:
	      sim_parse_report(spec, path, text);
	kvfree(text);

	return ret;
}
