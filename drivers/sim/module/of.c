// SPDX-License-Identifier: GPL-2.0
/*
 * Boards from the device tree. The emulator's node has an ordinary flash node as its
 * child. The board matches that child's description, unless linux,settings overrides it.
 */
#include <linux/of.h>
#include <linux/string.h>

#include "../devices/devices.h"

#define SIM_OF_AAMUX_PART	"m50lpw116"

/* An entry of the child's reg. It is in the emulator's own address space. */
struct sim_of_reg {
	u32 start;
	u32 size;
};

/* Returns the number of entries. The array's is put first, whatever the order of reg-names. */
static unsigned int sim_of_read_regs(struct device_node *flash, struct sim_of_reg *regs)
{
	unsigned int i;

	for (i = 0; i < SIM_WINDOWS; i++)
		if (of_property_read_u32_index(flash, "reg", 2 * i, &regs[i].start) ||
		    of_property_read_u32_index(flash, "reg", 2 * i + 1, &regs[i].size))
			break;
	if (of_property_match_string(flash, "reg-names", "array") == 1)
		swap(regs[0], regs[1]);

	return i;
}

/* A node that names only a part describes the wiring exactly, so build the board to match. */
static void sim_of_read_part(struct device_node *flash, const struct sim_part *part,
			     const struct sim_of_reg *regs, struct stnor_sim_config *config)
{
	u32 bank_width = part->x16 ? 2 : 1;
	u32 device_width;

	of_property_read_u32(flash, "bank-width", &bank_width);
	device_width = min(bank_width, part->x16 ? 2U : 1U);
	of_property_read_u32(flash, "device-width", &device_width);
	config->x8 = device_width == 1;
	config->interleave = config->x8 ? bank_width : bank_width / 2;

	if (part->two_dies && of_find_property(flash, "addr-gpios", NULL))
		config->a23 = SIM_A23_GPIO;
	else if (part->two_dies && regs[1].size)
		config->a23 = SIM_A23_WINDOWS;

	if (part->lpc && !config->aa_mux)
		config->lpc_id = sim_lpc_id(regs[0].start);
}

static enum sim_endian sim_of_read_endian(struct device_node *flash)
{
	if (of_property_read_bool(flash, "big-endian"))
		return SIM_BIG_ENDIAN;

	return of_property_read_bool(flash, "little-endian") ? SIM_LITTLE_ENDIAN : SIM_HOST_ENDIAN;
}

/*
 * A cfi-flash node has few details about its chips, and its device-width is often wrong.
 * Unless the settings say otherwise, assume x16 chips and one bank for each reg entry.
 */
static void sim_of_fit_cfi_flash(struct device_node *flash, unsigned int nr_regs,
				 struct stnor_sim_config *config)
{
	const struct sim_part *part = sim_find_part(config->part);
	u32 bank_width = config->x8 ? 1 : 2;

	of_property_read_u32(flash, "bank-width", &bank_width);
	config->x8 |= bank_width == 1 || (part && !part->x16);
	config->interleave = config->interleave ?: config->x8 ? bank_width : bank_width / 2;

	if (of_find_property(flash, "addr-gpios", NULL))
		config->a23 = SIM_A23_GPIO;
	config->windows = config->a23 == SIM_A23_ADDRESS ? nr_regs : 1;
	config->stacked = config->stacked ?: config->windows;
}

static unsigned int sim_of_read_wires(struct device_node *parent)
{
	struct device_node *regulators = of_get_child_by_name(parent, "regulators");
	unsigned int wires = 0;
	enum sim_pin pin;

	for (pin = SIM_PIN_VPP; regulators && pin <= SIM_PIN_VID; pin++) {
		struct device_node *supply = of_get_child_by_name(regulators, sim_pin_names[pin]);

		if (supply)
			wires |= BIT(pin);
		of_node_put(supply);
	}
	of_node_put(regulators);

	if (of_property_read_bool(parent, "interrupt-controller"))
		wires |= SIM_WIRE_IRQ;

	return wires;
}

static void sim_of_put(void *node)
{
	of_node_put(node);
}

/* Returns the first compatible that starts with "st,", without that prefix, or NULL. */
static const char *sim_of_read_type(struct device_node *flash)
{
	const char *compatible;
	struct property *property;

	of_property_for_each_string(flash, "compatible", property, compatible)
		if (str_has_prefix(compatible, SIM_VENDOR))
			return compatible + strlen(SIM_VENDOR);

	return NULL;
}

static enum sim_compatible sim_of_read_compatible(struct device_node *flash)
{
	if (!sim_is_cfi_flash(flash))
		return SIM_COMPATIBLE_PART;

	return sim_of_read_type(flash) ? SIM_COMPATIBLE_BOTH : SIM_COMPATIBLE_CFI;
}

/* Accept only a node for stnor's drivers. Any other driver would map reg as physical memory. */
static int sim_of_find_flash(struct device *parent, struct stnor_sim_config *config)
{
	struct device_node *child;
	const char *type;

	for_each_available_child_of_node(parent->of_node, child) {
		type = sim_of_read_type(child);
		if (!sim_is_cfi_flash(child) &&
		    (!type || of_property_count_strings(child, "compatible") != 1))
			continue;

		config->of_node = child;
		config->compatible = sim_of_read_compatible(child);
		config->aa_mux = type && !strcasecmp(type, SIM_AAMUX_TYPE);
		config->claim.part = type;
		config->part = config->aa_mux ? SIM_OF_AAMUX_PART : type;

		return devm_add_action_or_reset(parent, sim_of_put, child);
	}

	return dev_err_probe(parent, -ENODEV,
			     "no child node is a cfi-flash or has one compatible, \"st,...\"\n");
}

static int sim_of_apply_settings(struct device *parent, struct sim_spec *spec)
{
	const char *settings;
	char *text;

	if (of_property_read_string(parent->of_node, "linux,settings", &settings))
		return 0;

	text = devm_kstrdup(parent, settings, GFP_KERNEL);

	return text ? sim_spec_parse(spec, text) : -ENOMEM;
}

/* Fills in @spec and @regs from the flash's node and the settings. */
static int sim_of_describe(struct device *parent, struct sim_spec *spec, struct sim_of_reg *regs)
{
	struct stnor_sim_config *config = &spec->config;
	struct device_node *flash = config->of_node;
	unsigned int i, nr_regs = sim_of_read_regs(flash, regs);
	const struct sim_part *part = sim_find_part(config->part);
	int ret;

	for (i = 0; i < nr_regs; i++)
		if (!IS_ALIGNED(regs[i].start, sizeof(u32)))
			return dev_err_probe(parent, -EINVAL,
					     "the flash's reg is not aligned to 4 bytes\n");

	if (part && !sim_is_cfi_flash(flash))
		sim_of_read_part(flash, part, regs, config);
	config->endian = sim_of_read_endian(flash);
	config->wires = sim_of_read_wires(parent->of_node);

	ret = sim_of_apply_settings(parent, spec);
	if (ret)
		return ret;

	if (config->compatible != sim_of_read_compatible(flash) || config->windows)
		return dev_err_probe(parent, -EINVAL,
				     "compatible= and windows= follow from the flash's node\n");
	if (!config->part)
		return dev_err_probe(parent, -EINVAL,
				     "a cfi-flash needs its part in linux,settings\n");
	if (sim_is_cfi_flash(flash))
		sim_of_fit_cfi_flash(flash, nr_regs, config);

	return 0;
}

int sim_of_probe(struct device *parent)
{
	struct sim_spec *spec = devm_kmalloc(parent, sizeof(*spec), GFP_KERNEL);
	struct sim_of_reg regs[SIM_WINDOWS] = { };
	struct stnor_sim_config *config;
	struct stnor_sim *sim;
	int i, ret;

	if (!spec)
		return -ENOMEM;

	sim_spec_init(spec);
	config = &spec->config;
	ret = sim_of_find_flash(parent, config) ?: sim_of_describe(parent, spec, regs);
	if (ret)
		return ret;

	if (config->supply.from && !stnor_sim_find(config->supply.from))
		return -EPROBE_DEFER;

	sim = sim_register_board(parent, config);
	if (IS_ERR(sim))
		return PTR_ERR(sim);

	for (i = 0; i < SIM_WINDOWS && !config->aa_mux; i++)
		sim_place_window(sim, i, regs[i].start, regs[i].size);

	return stnor_sim_attach(sim, spec->driver);
}
