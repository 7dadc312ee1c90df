// SPDX-License-Identifier: GPL-2.0
/*
 * Boards from the device tree. The emulator's node has an ordinary flash node
 * for a child, and by default the board is just what that child describes.
 */
#include <linux/of.h>
#include <linux/string.h>

#include "../devices/host.h"

#define SIM_OF_VENDOR		"st,"
#define SIM_OF_AAMUX		"st,m50lpw116-aamux"
#define SIM_OF_AAMUX_PART	"m50lpw116"

/* An entry of the child's reg. It is in the emulator's own address space. */
struct sim_of_reg {
	u32 start;
	u32 size;
};

/* The array comes first, whatever the order of the names. */
static void sim_of_read_regs(struct device_node *flash, struct sim_of_reg *regs)
{
	unsigned int i;

	for (i = 0; i < SIM_WINDOWS; i++) {
		of_property_read_u32_index(flash, "reg", 2 * i, &regs[i].start);
		of_property_read_u32_index(flash, "reg", 2 * i + 1, &regs[i].size);
	}
	if (of_property_match_string(flash, "reg-names", "array") == 1)
		swap(regs[0], regs[1]);
}

static void sim_of_read_bus(struct device_node *flash, const struct sim_part *part,
			    const struct sim_of_reg *regs, struct stnor_sim_config *config)
{
	u32 bank_width = part->x16 ? 2 : 1;
	u32 device_width;

	of_property_read_u32(flash, "bank-width", &bank_width);
	device_width = min(bank_width, part->x16 ? 2U : 1U);
	of_property_read_u32(flash, "device-width", &device_width);
	config->x8 = device_width == 1;
	config->interleave = config->x8 ? bank_width : bank_width / 2;

	if (of_property_read_bool(flash, "big-endian"))
		config->endian = SIM_BIG_ENDIAN;
	else if (of_property_read_bool(flash, "little-endian"))
		config->endian = SIM_LITTLE_ENDIAN;

	if (part->two_dies && of_find_property(flash, "addr-gpios", NULL))
		config->a23 = SIM_A23_GPIO;
	else if (part->two_dies && regs[1].size)
		config->a23 = SIM_A23_WINDOWS;

	if (part->lpc && !config->aa_mux)
		config->lpc_id = sim_lpc_id(regs[0].start);
}

static unsigned int sim_of_read_wires(struct device_node *host)
{
	struct device_node *regulators = of_get_child_by_name(host, "regulators");
	unsigned int wires = 0;
	enum sim_pin pin;

	for (pin = SIM_PIN_VPP; regulators && pin <= SIM_PIN_VID; pin++) {
		struct device_node *supply = of_get_child_by_name(regulators, sim_pin_names[pin]);

		if (supply)
			wires |= BIT(pin);
		of_node_put(supply);
	}
	of_node_put(regulators);

	if (of_property_read_bool(host, "interrupt-controller"))
		wires |= SIM_WIRE_IRQ;

	return wires;
}

static void sim_of_put(void *node)
{
	of_node_put(node);
}

/* Only a node for one of our drivers will do: any other would map its reg. */
static int sim_of_find_flash(struct device *host, struct stnor_sim_config *config)
{
	struct device_node *child;
	const char *compatible;

	for_each_available_child_of_node(host->of_node, child) {
		if (of_property_count_strings(child, "compatible") != 1 ||
		    of_property_read_string(child, "compatible", &compatible) ||
		    !str_has_prefix(compatible, SIM_OF_VENDOR))
			continue;

		config->of_node = child;
		config->aa_mux = !strcmp(compatible, SIM_OF_AAMUX);
		config->claim.part = compatible + strlen(SIM_OF_VENDOR);
		config->part = config->aa_mux ? SIM_OF_AAMUX_PART : config->claim.part;

		return devm_add_action_or_reset(host, sim_of_put, child);
	}

	return dev_err_probe(host, -ENODEV, "no child node with one compatible, \"st,...\"\n");
}

static int sim_of_apply_settings(struct device *host, struct sim_spec *spec)
{
	const char *settings;
	char *text;

	if (of_property_read_string(host->of_node, "linux,settings", &settings))
		return 0;

	text = devm_kstrdup(host, settings, GFP_KERNEL);

	return text ? sim_spec_parse(spec, text) : -ENOMEM;
}

int sim_of_probe(struct device *host)
{
	struct sim_spec *spec = devm_kmalloc(host, sizeof(*spec), GFP_KERNEL);
	struct sim_of_reg regs[SIM_WINDOWS] = { };
	struct stnor_sim_config *config;
	const struct sim_part *part;
	struct stnor_sim *sim;
	unsigned int i;
	int ret;

	if (!spec)
		return -ENOMEM;

	sim_spec_init(spec);
	config = &spec->config;
	ret = sim_of_find_flash(host, config);
	if (ret)
		return ret;

	sim_of_read_regs(config->of_node, regs);
	if (!IS_ALIGNED(regs[0].start | regs[1].start, sizeof(u32)))
		return dev_err_probe(host, -EINVAL, "the flash's reg is not aligned to 4 bytes\n");

	part = sim_find_part(config->part);
	if (part)
		sim_of_read_bus(config->of_node, part, regs, config);
	config->wires = sim_of_read_wires(host->of_node);

	ret = sim_of_apply_settings(host, spec);
	if (ret)
		return ret;

	if (config->supply.from && !stnor_sim_find(config->supply.from))
		return -EPROBE_DEFER;

	sim = sim_host_board(host, config);
	if (IS_ERR(sim))
		return PTR_ERR(sim);

	for (i = 0; i < SIM_WINDOWS && !config->aa_mux; i++)
		sim_place_window(sim, i, regs[i].start, regs[i].size);

	return stnor_sim_attach(sim, spec->driver);
}
