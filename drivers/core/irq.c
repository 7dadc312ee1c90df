// SPDX-License-Identifier: GPL-2.0
/*
 * The interrupt from the Ready/Busy or STS pin.
 */
#include <linux/interrupt.h>
#include <linux/irq.h>

#include "internal.h"

/* Only a hint to poll: the line may be shared, and reading status is the owner's job. */
static irqreturn_t stnor_interrupt(int irq, void *data)
{
	struct stnor *nor = data;
	struct stnor_die *die;
	bool ours = false;

	stnor_for_each_die(nor, die)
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
