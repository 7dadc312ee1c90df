// SPDX-License-Identifier: GPL-2.0
/*
 * The M50LPW116's Address/Address Multiplexed interface, over GPIO lines.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/mutex.h>

#include "../version.h"
#include "aamux.h"

#define AAMUX_ADDRESS_LINES	11
#define AAMUX_DATA_LINES	8

/*
 * From Tables 25 and 26 of the datasheet named in chips/m50lpw116-main.c.
 * %AAMUX_SETUP_NS covers every setup, hold and release time.
 */
#define AAMUX_SETUP_NS		50
#define AAMUX_WRITE_NS		100
#define AAMUX_ACCESS_NS		150

/**
 * struct aamux - an A/A Mux bus made of GPIO lines
 * @bus: the accessors for the flash driver
 * @lock: held for a whole cycle, since several tasks may read at once
 * @address: A0 to A10
 * @data: DQ0 to DQ7
 * @rc: RC, which latches the row address as it falls and the column address as it rises
 * @oe: G, output enable
 * @we: W, write enable
 * @driving: the data lines are outputs
 */
struct aamux {
	struct stnor_bus bus;
	struct mutex lock;	/* protects the lines and @driving */
	struct gpio_descs *address;
	struct gpio_descs *data;
	struct gpio_desc *rc;
	struct gpio_desc *oe;
	struct gpio_desc *we;
	bool driving;
};

static void aamux_set(struct gpio_descs *lines, unsigned long value)
{
	gpiod_set_array_value_cansleep(lines->ndescs, lines->desc, lines->info, &value);
}

static void aamux_edge(struct gpio_desc *line, int value, unsigned int hold_ns)
{
	gpiod_set_value_cansleep(line, value);
	ndelay(hold_ns);
}

static void aamux_latch(struct aamux *mux, u32 addr)
{
	aamux_set(mux->address, addr);
	ndelay(AAMUX_SETUP_NS);
	aamux_edge(mux->rc, 0, AAMUX_SETUP_NS);
	aamux_set(mux->address, addr >> AAMUX_ADDRESS_LINES);
	ndelay(AAMUX_SETUP_NS);
	aamux_edge(mux->rc, 1, AAMUX_SETUP_NS);
}

static u32 aamux_read(void *context, resource_size_t addr, unsigned int width)
{
	struct aamux *mux = context;
	struct gpio_descs *data = mux->data;
	unsigned long value = 0;
	unsigned int i;

	mutex_lock(&mux->lock);
	for (i = 0; mux->driving && i < AAMUX_DATA_LINES; i++)
		gpiod_direction_input(data->desc[i]);
	mux->driving = false;

	aamux_latch(mux, addr);
	aamux_edge(mux->oe, 1, AAMUX_ACCESS_NS);
	/* If the GPIOs cannot be read, return what a bus without a chip would. */
	if (gpiod_get_array_value_cansleep(data->ndescs, data->desc, data->info, &value))
		value = U8_MAX;
	aamux_edge(mux->oe, 0, AAMUX_SETUP_NS);
	mutex_unlock(&mux->lock);

	return value & U8_MAX;
}

static void aamux_write(void *context, resource_size_t addr, unsigned int width, u32 value)
{
	struct aamux *mux = context;
	unsigned int i;

	mutex_lock(&mux->lock);
	aamux_latch(mux, addr);

	if (mux->driving)
		aamux_set(mux->data, value);
	for (i = 0; !mux->driving && i < AAMUX_DATA_LINES; i++)
		gpiod_direction_output(mux->data->desc[i], !!(value & BIT(i)));
	mux->driving = true;

	aamux_edge(mux->we, 1, AAMUX_WRITE_NS);
	aamux_edge(mux->we, 0, AAMUX_WRITE_NS);
	mutex_unlock(&mux->lock);
}

static void aamux_copy_from(void *context, void *to, resource_size_t addr, size_t len)
{
	u8 *bytes = to;

	while (len--)
		*bytes++ = aamux_read(context, addr++, 1);
}

static int aamux_get_line(struct device *dev, struct gpio_desc **line, const char *name,
			  enum gpiod_flags flags)
{
	*line = devm_gpiod_get(dev, name, flags);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);

	return 0;
}

static int aamux_get_lines(struct device *dev, struct gpio_descs **lines, const char *name,
			   enum gpiod_flags flags, unsigned int count)
{
	*lines = devm_gpiod_get_array(dev, name, flags);
	if (IS_ERR(*lines))
		return dev_err_probe(dev, PTR_ERR(*lines), "cannot get %s-gpios\n", name);
	if ((*lines)->ndescs != count)
		return dev_err_probe(dev, -EINVAL, "expected %u lines, found %u: check %s-gpios\n",
				     count, (*lines)->ndescs, name);

	return 0;
}

/**
 * devm_stnor_aamux_get() - create a bus from the GPIO lines in a device's node
 * @dev: the flash's device
 *
 * Return: the bus, which lasts until @dev is unbound, or an error pointer.
 */
const struct stnor_bus *devm_stnor_aamux_get(struct device *dev)
{
	struct aamux *mux;
	int err;

	mux = devm_kzalloc(dev, sizeof(*mux), GFP_KERNEL);
	if (!mux)
		return ERR_PTR(-ENOMEM);

	/*
	 * Deassert W and G first, so that the chip sees no cycle while the other lines
	 * are set up.
	 */
	err = aamux_get_line(dev, &mux->we, "we", GPIOD_OUT_LOW) ?:
	      aamux_get_line(dev, &mux->oe, "oe", GPIOD_OUT_LOW) ?:
	      aamux_get_line(dev, &mux->rc, "rc", GPIOD_OUT_HIGH) ?:
	      aamux_get_lines(dev, &mux->address, "address", GPIOD_OUT_LOW, AAMUX_ADDRESS_LINES) ?:
	      aamux_get_lines(dev, &mux->data, "data", GPIOD_IN, AAMUX_DATA_LINES);
	if (err)
		return ERR_PTR(err);

	mutex_init(&mux->lock);
	mux->bus = (struct stnor_bus) {
		.read = aamux_read,
		.write = aamux_write,
		.copy_from = aamux_copy_from,
		.context = mux,
		.can_sleep = true,
		.aa_mux = true,
	};

	return &mux->bus;
}
EXPORT_SYMBOL_GPL(devm_stnor_aamux_get);

MODULE_DESCRIPTION("A/A Mux bus over GPIO lines for the ST M50LPW116");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
