// SPDX-License-Identifier: GPL-2.0
/*
 * The show and store handlers of a board's text files in debugfs.
 */
#include <linux/kstrtox.h>
#include <linux/mtd/mtd.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "controls.h"

static const char * const sim_counter_names[] = {
	"reads", "writes", "word_programs", "bypass_programs", "multi_programs",
	"buffer_programs", "unaligned_buffers", "enhanced_programs", "factory_programs",
	"otp_programs", "buffer_aborts", "block_erases", "chip_erases", "protects", "unprotects",
	"refusals", "erase_suspends", "program_suspends", "short_slices", "vpph_operations",
	"vpph_raises", "resets", "power_cuts", "interrupts", "faults", "pointers",
};

static const char * const sim_fault_names[] = {
	"program", "erase", "silent_program", "silent_erase", "hang", "buffer_abort", "vpp_loss",
	"lost_irq", "late_suspend", "reset", "power_cut", "program_cut", "erase_cut", "gpio",
	"misread", "bad_read", "repeat_read", "lost_write", "hold", "slow_erase", NULL
};

static const char * const sim_socket_names[] = {
	"chip", "ones", "zeros", "rom", "ram", "no-writes", NULL
};

static_assert(ARRAY_SIZE(sim_counter_names) == SIM_COUNTERS);
static_assert(ARRAY_SIZE(sim_fault_names) == SIM_FAULTS + 1);

static char *sim_next_word(char **text)
{
	char *word = strsep(text, " \t");

	if (*text)
		*text = skip_spaces(*text);

	return word ?: "";
}

static int sim_next_u32(char **text, u32 *value)
{
	return kstrtou32(sim_next_word(text), 0, value);
}

static int sim_next_u8(char **text, u8 *value)
{
	return kstrtou8(sim_next_word(text), 0, value);
}

static int sim_show_word(struct seq_file *out, const char *word)
{
	seq_printf(out, "%s\n", word);

	return 0;
}

static int sim_show_number(struct seq_file *out, unsigned int number)
{
	seq_printf(out, "%u\n", number);

	return 0;
}

static int sim_show_info(struct sim_file *file, struct seq_file *out)
{
	struct stnor_sim *sim = file->sim;

	seq_printf(out, "part %s\nsize %u\nbank_width %u\ninterleave %u\ndevice %s\n",
		   sim->part->name, sim->size, sim->bank_width, sim->interleave, sim->flash_name);
	seq_printf(out, "stacked %u\n", sim->config.stacked);

	return 0;
}

static int sim_show_mtd(struct sim_file *file, struct seq_file *out)
{
	struct mtd_info *mtd = stnor_sim_get_mtd(file->sim);

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	seq_printf(out, "mtd%d\n", mtd->index);
	put_mtd_device(mtd);

	return 0;
}

static int sim_show_driver(struct sim_file *file, struct seq_file *out)
{
	return sim_show_word(out, sim_driver_names[READ_ONCE(file->sim->driver)]);
}

static int sim_store_driver(struct sim_file *file, char *text)
{
	int driver = match_string(sim_driver_names, -1, text);

	return driver < 0 ? driver : stnor_sim_attach(file->sim, driver);
}

static int sim_show_timing(struct sim_file *file, struct seq_file *out)
{
	unsigned int timing = READ_ONCE(file->sim->config.timing);

	switch (timing) {
	case SIM_TIMING_INSTANT:
		return sim_show_word(out, "instant");
	case SIM_TIMING_TYPICAL:
		return sim_show_word(out, "typical");
	case SIM_TIMING_MAXIMUM:
		return sim_show_word(out, "maximum");
	default:
		return sim_show_number(out, timing);
	}
}

static int sim_store_timing(struct sim_file *file, char *text)
{
	unsigned int timing;

	if (sim_parse_timing(text, &timing))
		return -EINVAL;

	stnor_sim_set_timing(file->sim, timing);

	return 0;
}

static int sim_show_options(struct sim_file *file, struct seq_file *out)
{
	u64 options = file->sim->config.options;
	const struct sim_flag * const *table;
	const struct sim_flag *option;
	const char *separator = "";

	for (table = sim_options; *table; table++) {
		for (option = *table; option->name; option++) {
			if (options & option->flag) {
				seq_printf(out, "%s%s", separator, option->name);
				separator = "+";
			}
		}
	}

	return sim_show_word(out, options ? "" : "none");
}

static int sim_store_options(struct sim_file *file, char *text)
{
	u64 options;

	if (sim_parse_flags(text, sim_options, &options))
		return -EINVAL;

	stnor_sim_set_options(file->sim, options);

	return 0;
}

static int sim_show_power(struct sim_file *file, struct seq_file *out)
{
	return sim_show_word(out, str_on_off(stnor_sim_powered(file->sim)));
}

static int sim_store_power(struct sim_file *file, char *text)
{
	if (!strcmp(text, "reboot"))
		return stnor_sim_reboot(file->sim);

	if (!strcmp(text, "on"))
		stnor_sim_set_power(file->sim, true);
	else if (!strcmp(text, "off"))
		stnor_sim_set_power(file->sim, false);
	else if (!strcmp(text, "cycle"))
		stnor_sim_power_cycle(file->sim);
	else if (!strcmp(text, "reset"))
		stnor_sim_reset(file->sim);
	else
		return -EINVAL;

	return 0;
}

static int sim_show_violations(struct sim_file *file, struct seq_file *out)
{
	return sim_show_number(out, stnor_sim_violations(file->sim));
}

static int sim_store_violations(struct sim_file *file, char *text)
{
	if (strcmp(text, "0"))
		return -EINVAL;

	stnor_sim_take_violations(file->sim);

	return 0;
}

static int sim_show_tolerate(struct sim_file *file, struct seq_file *out)
{
	return sim_show_number(out, READ_ONCE(file->sim->violations_expected));
}

static int sim_store_tolerate(struct sim_file *file, char *text)
{
	bool expect;

	if (kstrtobool(text, &expect))
		return -EINVAL;

	stnor_sim_expect_violations(file->sim, expect);

	return 0;
}

static int sim_show_counters(struct sim_file *file, struct seq_file *out)
{
	enum sim_counter counter;

	for (counter = 0; counter < SIM_COUNTERS; counter++)
		seq_printf(out, "%s %llu\n", sim_counter_names[counter],
			   stnor_sim_count(file->sim, counter));

	return 0;
}

static int sim_store_counters(struct sim_file *file, char *text)
{
	if (strcmp(text, "0"))
		return -EINVAL;

	stnor_sim_clear_counts(file->sim);

	return 0;
}

static int sim_show_read_mode(struct sim_file *file, struct seq_file *out)
{
	return sim_show_number(out, stnor_sim_in_read_mode(file->sim));
}

static int sim_show_cycle_cost(struct sim_file *file, struct seq_file *out)
{
	return sim_measure(file->sim, out);
}

static int sim_show_cycle(struct sim_file *file, struct seq_file *out)
{
	seq_printf(out, "0x%0*x\n", 2 * file->sim->bank_width, READ_ONCE(file->value));

	return 0;
}

/*
 * "OFFSET" makes a read cycle, and "OFFSET VALUE" a write cycle. On an LPC part, an
 * offset beyond the array is taken as an LPC address.
 */
static int sim_store_cycle(struct sim_file *file, char *text)
{
	struct stnor_sim *sim = file->sim;
	u32 offset, value;
	bool lpc;

	if (sim_next_u32(&text, &offset) || (text && kstrtou32(text, 0, &value)))
		return -EINVAL;

	lpc = offset >= sim->size;
	if (lpc && !sim_on_lpc(sim))
		return -EINVAL;

	if (!text)
		WRITE_ONCE(file->value,
			   lpc ? stnor_sim_read_lpc(sim, offset) : stnor_sim_read(sim, offset));
	else if (lpc)
		stnor_sim_write_lpc(sim, offset, value);
	else
		stnor_sim_write(sim, offset, value);

	return 0;
}

static int sim_show_pin(struct sim_file *file, struct seq_file *out)
{
	return sim_show_number(out, stnor_sim_get_pin(file->sim, file->index));
}

static int sim_store_pin(struct sim_file *file, char *text)
{
	u8 level;

	if (kstrtou8(text, 0, &level) || level > (file->index == SIM_PIN_GPI ? SIM_GPI_MASK : 1))
		return -EINVAL;

	stnor_sim_set_pin(file->sim, file->index, level);

	return 0;
}

static int sim_show_ready(struct sim_file *file, struct seq_file *out)
{
	return sim_show_number(out, stnor_sim_ready(file->sim));
}

static int sim_show_fault(struct sim_file *file, struct seq_file *out)
{
	unsigned long flags = sim_enter(file->sim);
	struct sim_trigger trigger = file->sim->triggers[file->index];

	sim_leave(file->sim, flags);

	if (trigger.one_in)
		seq_printf(out, "random %u\n", trigger.one_in);
	else if (trigger.times == SIM_ALWAYS)
		seq_printf(out, "always %u\n", trigger.after);
	else
		seq_printf(out, "%u %u\n", trigger.times, trigger.after);

	return 0;
}

static int sim_store_fault(struct sim_file *file, char *text)
{
	const char *word = sim_next_word(&text);
	u32 times = SIM_ALWAYS;
	u32 after = 0, one_in;

	if (!strcmp(word, "random")) {
		if (!text || kstrtou32(text, 0, &one_in))
			return -EINVAL;

		stnor_sim_inject_randomly(file->sim, file->index, one_in);
		return 0;
	}

	if ((strcmp(word, "always") && kstrtou32(word, 0, &times)) ||
	    (text && kstrtou32(text, 0, &after)))
		return -EINVAL;

	stnor_sim_inject(file->sim, file->index, after, times);

	return 0;
}

static int sim_store_power_cut_ns(struct sim_file *file, char *text)
{
	u64 ns;

	if (kstrtou64(text, 0, &ns))
		return -EINVAL;

	stnor_sim_cut_power_in(file->sim, ns);

	return 0;
}

static int sim_store_hold_ns(struct sim_file *file, char *text)
{
	u64 ns;

	if (kstrtou64(text, 0, &ns))
		return -EINVAL;

	stnor_sim_set_hold(file->sim, ns);

	return 0;
}

static int sim_store_stuck(struct sim_file *file, char *text)
{
	u8 mask, value;
	u32 offset;

	if (sim_next_u32(&text, &offset) || sim_next_u8(&text, &mask) ||
	    sim_next_u8(&text, &value) || (text && strcmp(text, "silent")))
		return -EINVAL;

	return stnor_sim_stick(file->sim, offset, mask, value, text);
}

static int sim_store_address_line(struct sim_file *file, char *text)
{
	u8 bit, level;

	if (sim_next_u8(&text, &bit) || sim_next_u8(&text, &level) || level > 1 || text)
		return -EINVAL;

	return stnor_sim_stick_address(file->sim, bit, level);
}

static int sim_store_cfi(struct sim_file *file, char *text)
{
	u32 offset;
	u8 value;

	if (sim_next_u32(&text, &offset) || sim_next_u8(&text, &value) || text)
		return -EINVAL;

	return stnor_sim_set_cfi(file->sim, offset, value);
}

static int sim_show_socket(struct sim_file *file, struct seq_file *out)
{
	return sim_show_word(out, sim_socket_names[READ_ONCE(file->sim->socket)]);
}

static int sim_store_socket(struct sim_file *file, char *text)
{
	int socket = match_string(sim_socket_names, -1, text);

	if (socket < 0)
		return socket;

	stnor_sim_set_socket(file->sim, socket);

	return 0;
}

static int sim_show_seed(struct sim_file *file, struct seq_file *out)
{
	return sim_show_number(out, READ_ONCE(file->sim->config.seed));
}

static int sim_store_seed(struct sim_file *file, char *text)
{
	u32 seed;

	if (kstrtou32(text, 0, &seed))
		return -EINVAL;

	stnor_sim_seed(file->sim, seed);

	return 0;
}

static int sim_store_clear(struct sim_file *file, char *text)
{
	if (strcmp(text, "1"))
		return -EINVAL;

	stnor_sim_clear_faults(file->sim);

	return 0;
}

const struct sim_control sim_controls[] = {
	{ NULL, "info", NULL, sim_show_info },
	{ NULL, "mtd", NULL, sim_show_mtd },
	{ NULL, "driver", NULL, sim_show_driver, sim_store_driver },
	{ NULL, "timing", NULL, sim_show_timing, sim_store_timing },
	{ NULL, "options", NULL, sim_show_options, sim_store_options },
	{ NULL, "power", NULL, sim_show_power, sim_store_power },
	{ NULL, "violations", NULL, sim_show_violations, sim_store_violations },
	{ NULL, "tolerate", NULL, sim_show_tolerate, sim_store_tolerate },
	{ NULL, "counters", NULL, sim_show_counters, sim_store_counters },
	{ NULL, "read_mode", NULL, sim_show_read_mode },
	{ NULL, "cycle", NULL, sim_show_cycle, sim_store_cycle },
	{ NULL, "cycle_cost", NULL, sim_show_cycle_cost },
	{ "pins", NULL, sim_pin_names, sim_show_pin, sim_store_pin },
	{ "pins", "ready", NULL, sim_show_ready },
	{ "faults", NULL, sim_fault_names, sim_show_fault, sim_store_fault },
	{ "faults", "power_cut_ns", NULL, NULL, sim_store_power_cut_ns },
	{ "faults", "hold_ns", NULL, NULL, sim_store_hold_ns },
	{ "faults", "stuck", NULL, NULL, sim_store_stuck },
	{ "faults", "address_line", NULL, NULL, sim_store_address_line },
	{ "faults", "cfi", NULL, NULL, sim_store_cfi },
	{ "faults", "socket", NULL, sim_show_socket, sim_store_socket },
	{ "faults", "seed", NULL, sim_show_seed, sim_store_seed },
	{ "faults", "clear", NULL, NULL, sim_store_clear },
	{ }
};
