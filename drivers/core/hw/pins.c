// SPDX-License-Identifier: GPL-2.0
/*
 * Drives the reset pin (RP) and the protection pins (WP and TBL), and switches the supplies: VPP,
 * which enables program and erase; VPPH, a high voltage that speeds them up; and VID, a high
 * voltage on RP that overrides protection.
 *
 * A rail takes time to rise and fall. The regulator core waits for the rise time that the board
 * describes, but not for the fall. So a switch is followed by polling the chip, if the change
 * can be detected there, and otherwise by a fixed delay.
 */
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "../internal.h"

/* Long enough to charge the 0.1 uF on the pin through a switch that passes 60 mA. */
#define STNOR_VPP_RISE_US	8
#define STNOR_RISE_US		25

/* How long to poll for VPPH to reach the chip, and the shortest interval between polls. */
#define STNOR_MAX_RISE_US	(20 * USEC_PER_MSEC)
#define STNOR_RAIL_STEP_US	20

/*
 * Whether VPPH is on at a combined VPP/WP pin. That holds the chip in unlock bypass mode, in
 * which it accepts few commands.
 */
bool stnor_vpph_is_held(struct stnor *nor)
{
	return nor->supplies.vpph && (nor->params.flags & STNOR_VPPH_ON_WP) &&
	       regulator_is_enabled(nor->supplies.vpph) > 0;
}

static int stnor_supply_on(struct stnor_claim *claim, struct regulator *supply, unsigned int us)
{
	int err = regulator_enable(supply);

	if (err)
		return stnor_fail(claim, err, "a supply does not come on");

	stnor_delay(claim->nor, us);
	return 0;
}

static void stnor_supply_off(struct stnor *nor, struct regulator *supply)
{
	regulator_disable(supply);
	stnor_delay(nor, nor->supplies.fall_us);
}

int stnor_vid_on(struct stnor_claim *claim)
{
	return stnor_supply_on(claim, claim->nor->vid, STNOR_RISE_US);
}
EXPORT_SYMBOL_GPL(stnor_vid_on);

void stnor_vid_off(struct stnor_claim *claim)
{
	stnor_supply_off(claim->nor, claim->nor->vid);
}
EXPORT_SYMBOL_GPL(stnor_vid_off);

static void stnor_end_unprotect(struct stnor *nor)
{
	if (nor->unprotected)
		stnor_supply_off(nor, nor->vid);
	nor->unprotected = false;
}

/*
 * Switch VPP on until the claim ends. A caller that cannot sleep cannot switch a regulator, and
 * tries its command anyway.
 */
int stnor_vpp_on(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	int err;

	if (!IS_ENABLED(CONFIG_REGULATOR) || !nor->supplies.vpp || claim->vpp ||
	    stnor_device_is_atomic(nor))
		return 0;

	err = stnor_supply_on(claim, nor->supplies.vpp, STNOR_VPP_RISE_US);
	claim->vpp = !err;
	return err;
}

/* @use is %STNOR_VPPH_PROGRAM or %STNOR_VPPH_ERASE. */
bool stnor_may_use_vpph(const struct stnor *nor, unsigned int use, u32 addr)
{
	if (!IS_ENABLED(CONFIG_REGULATOR) || !(nor->params.flags & use) || !stnor_fast(nor) ||
	    READ_ONCE(nor->supplies.vpph_banned))
		return false;
	if (!(nor->params.flags & STNOR_VPPH_ON_WP))
		return true;

	/*
	 * VPPH on the WP pin overrides its protection, so it is not used while WP is asserted.
	 * Without a GPIO, WP may be strapped low, so the blocks that it protects get no VPPH.
	 */
	if (nor->wp.gpio)
		return !READ_ONCE(nor->wp.asserted);

	return !stnor_in_range(nor, &nor->params.wp, addr);
}

/* Poll until @shown returns true, at intervals of an eighth of the time spent so far. */
static bool stnor_await_rail(struct stnor_claim *claim, bool (*shown)(struct stnor_claim *claim),
			     u32 limit_us)
{
	u32 us, step;

	for (us = 0; !shown(claim); us += step) {
		if (us >= limit_us || claim->die->lost)
			return false;
		step = max_t(u32, us / 8, STNOR_RAIL_STEP_US);
		stnor_delay(claim->nor, step);
	}

	return true;
}

/*
 * A chip may ignore a buffer program command in a locked block, and then take the data for
 * commands. VPPH puts it in unlock bypass mode, in which two data words could start a chip
 * erase. So read the lock from the chip: a reset may have made the record stale.
 */
static bool stnor_vpph_is_unsafe(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	struct stnor_block block = stnor_block_at(nor, claim->start);

	return (nor->params.flags & STNOR_VPPH_ON_WP) && nor->params.buffer_size &&
	       nor->params.locks && nor->params.locks->is_locked(nor, &block);
}

/*
 * Raise VPPH if it is allowed and worthwhile, and set &stnor_claim.vpph if it is on. The caller
 * must be able to do without. VPPH may be raised only in read mode, and so never during a
 * suspend.
 */
void stnor_vpph_on(struct stnor_claim *claim, unsigned int use)
{
	struct stnor *nor = claim->nor;

	if (claim->in_suspend || !stnor_may_use_vpph(nor, use, claim->start))
		return;

	/* With waiters, a writer yields after one batch, which saves less than switching costs. */
	if (claim->access == STNOR_PROGRAM && atomic_read(&claim->die->arbiter.contenders))
		return;
	if (use == STNOR_VPPH_PROGRAM && stnor_vpph_is_unsafe(claim))
		return;

	stnor_bus_flush(nor, claim->start);
	claim->die->vpph = true;
	claim->vpph = !stnor_supply_on(claim, nor->supplies.vpph, STNOR_RISE_US);
	claim->die->vpph = claim->vpph;
	if (!claim->vpph || !nor->params.at_vpph ||
	    stnor_await_rail(claim, nor->params.at_vpph, STNOR_MAX_RISE_US))
		return;

	dev_warn_ratelimited(nor->dev, "the chip does not see VPPH: check vpph-supply and its startup-delay-us\n");
	stnor_vpph_off(claim);
}
EXPORT_SYMBOL_GPL(stnor_vpph_on);

void stnor_vpph_off(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;

	if (!IS_ENABLED(CONFIG_REGULATOR) || !claim->vpph)
		return;

	claim->vpph = false;
	if (!nor->params.left_vpph || claim->die->lost) {
		stnor_supply_off(nor, nor->supplies.vpph);
	} else {
		regulator_disable(nor->supplies.vpph);
		if (!stnor_await_rail(claim, nor->params.left_vpph, STNOR_MAX_FALL_US))
			dev_warn_ratelimited(nor->dev, "the chip does not show that VPPH has gone: check vpph-supply\n");
	}
	claim->die->vpph = false;
}

void stnor_supplies_off(struct stnor_claim *claim)
{
	stnor_vpph_off(claim);
	if (claim->vpp)
		regulator_disable(claim->nor->supplies.vpp);
	claim->vpp = false;
}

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
