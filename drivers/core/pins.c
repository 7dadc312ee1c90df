// SPDX-License-Identifier: GPL-2.0
/*
 * Drives the chip's reset pin (RP) and its protection pins (WP and TBL) through GPIOs.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "internal.h"

/* Each of these is the longest time that any supported part requires. */
#define STNOR_RESET_PULSE_US	50
#define STNOR_RESET_RECOVERY_US	500
#define STNOR_PIN_SETUP_US	1

static int stnor_get_gpio(struct stnor *nor, struct gpio_desc **gpio, const char *name,
			  enum gpiod_flags flags)
{
	*gpio = devm_gpiod_get_optional(nor->dev, name, flags);
	if (IS_ERR(*gpio))
		return dev_err_probe(nor->dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);

	return 0;
}

/* Request a protection pin's optional GPIO, and assert it. */
int stnor_get_pin(struct stnor *nor, struct stnor_pin *pin, const char *name)
{
	int err = stnor_get_gpio(nor, &pin->gpio, name, GPIOD_OUT_HIGH);

	pin->asserted = pin->gpio;
	return err;
}

/* Request the optional reset GPIO, deassert it, and wait until the chip is ready. */
int stnor_get_reset(struct stnor *nor)
{
	int err = stnor_get_gpio(nor, &nor->reset, "reset", GPIOD_OUT_LOW);

	if (!err && nor->reset)
		fsleep(STNOR_RESET_RECOVERY_US);

	return err;
}

void stnor_pulse_reset(struct stnor *nor)
{
	dev_warn_ratelimited(nor->dev, "resetting the chip, which is stuck\n");
	stnor_count(nor, STNOR_RESETS);

	stnor_end_unprotect(nor);
	gpiod_set_value_cansleep(nor->reset, 1);
	fsleep(STNOR_RESET_PULSE_US);
	gpiod_set_value_cansleep(nor->reset, 0);
	fsleep(STNOR_RESET_RECOVERY_US);
}

bool stnor_pin_protects(const struct stnor *nor, u32 addr)
{
	return (nor->wp.asserted && stnor_in_range(nor, &nor->params.wp, addr)) ||
	       (nor->tbl.asserted && stnor_in_range(nor, &nor->params.tbl, addr));
}

void stnor_drive_pin(struct stnor_pin *pin, bool asserted)
{
	gpiod_set_value_cansleep(pin->gpio, asserted);
	pin->asserted = asserted;
	udelay(STNOR_PIN_SETUP_US);
}

/* End temporary unprotect and assert the protection pins, as they were after probe. */
void stnor_release_pins(struct stnor *nor)
{
	stnor_end_unprotect(nor);
	if (nor->wp.gpio)
		gpiod_set_value_cansleep(nor->wp.gpio, 1);
	if (nor->tbl.gpio)
		gpiod_set_value_cansleep(nor->tbl.gpio, 1);
}
