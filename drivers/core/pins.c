// SPDX-License-Identifier: GPL-2.0
/*
 * The pins beside the bus: reset, protection inputs and Ready/Busy.
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>

#include "internal.h"

/* The longest that any of the parts asks for. */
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

static int stnor_get_pin(struct stnor *nor, struct stnor_pin *pin, const char *name, bool exists)
{
	int err = exists ? stnor_get_gpio(nor, &pin->gpio, name, GPIOD_OUT_HIGH) : 0;

	pin->asserted = pin->gpio;
	return err;
}

int stnor_init_pins(struct stnor *nor)
{
	int err;

	err = stnor_get_pin(nor, &nor->wp, "wp", nor->flags & STNOR_HAS_WP) ?:
	      stnor_get_pin(nor, &nor->tbl, "tbl", nor->part->tbl.len) ?:
	      stnor_init_supplies(nor) ?:
	      stnor_get_gpio(nor, &nor->reset, "reset", GPIOD_OUT_LOW);
	if (err)
		return err;

	if (nor->reset)
		fsleep(STNOR_RESET_RECOVERY_US);

	return 0;
}

/* Only a hint to poll: the line may be shared, and reading status is the owner's job. */
static irqreturn_t stnor_interrupt(int irq, void *data)
{
	struct stnor *nor = data;
	struct stnor_die *die;
	bool ours = false;

	for (die = nor->dies; die < nor->dies + nor->family->dies; die++)
		ours |= stnor_arbiter_signal(&die->arbiter);
	if (ours)
		stnor_count(nor, STNOR_INTERRUPTS);

	return IRQ_RETVAL(ours);
}

/* The kernel's test of shared handlers warns about any that runs in a parent's thread. */
static unsigned long stnor_irq_flags(int irq)
{
	if (IS_ENABLED(CONFIG_DEBUG_SHIRQ) && irq_check_status_bit(irq, IRQ_NESTED_THREAD))
		return 0;

	return IRQF_SHARED;
}

int stnor_init_irq(struct stnor *nor)
{
	int irq = platform_get_irq_optional(to_platform_device(nor->dev), 0);
	int err;

	if (irq == -ENXIO)
		return 0;

	/* A GPIO expander delivers its interrupts from a thread. */
	err = irq < 0 ? irq : devm_request_any_context_irq(nor->dev, irq, stnor_interrupt,
							   stnor_irq_flags(irq), dev_name(nor->dev),
							   nor);
	if (err < 0)
		return dev_err_probe(nor->dev, err, "cannot get the interrupt\n");

	nor->irq = irq;
	return 0;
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
	return (nor->wp.asserted && stnor_in_range(nor, &nor->part->wp, addr)) ||
	       (nor->tbl.asserted && stnor_in_range(nor, &nor->part->tbl, addr));
}

/* A pin must not move during an operation. Parts that have these pins have one die. */
int stnor_set_pin(struct stnor *nor, struct stnor_pin *pin, bool asserted)
{
	struct stnor_claim claim;
	int err;

	err = stnor_begin_command(&claim, nor, 0, "pin change");
	if (err)
		return err;

	gpiod_set_value_cansleep(pin->gpio, asserted);
	pin->asserted = asserted;
	udelay(STNOR_PIN_SETUP_US);

	/* WP decides what a lock-down means. */
	return stnor_end(&claim, 0, stnor_refresh_locks(&claim));
}

/* Leave the chip as well protected as probe found it. */
void stnor_release_pins(struct stnor *nor)
{
	stnor_end_unprotect(nor);
	if (nor->wp.gpio)
		gpiod_set_value_cansleep(nor->wp.gpio, 1);
	if (nor->tbl.gpio)
		gpiod_set_value_cansleep(nor->tbl.gpio, 1);
}
