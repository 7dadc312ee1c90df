// SPDX-License-Identifier: GPL-2.0
/*
 * Handles the optional interrupt from the chip's Ready/Busy or STS pin.
 */
#include <linux/interrupt.h>
#include <linux/irq.h>

#include "internal.h"

/*
 * Only wakes the waiting task, which then polls. The line may be shared, and the status may be read
 * only with the die locked.
 */
static irqreturn_t stnor_interrupt(int irq, void *data)
{
	struct stnor *nor = data;
	struct stnor_die *die;
	bool ours = false;

	stnor_for_each_die(nor, die) {
		ours |= atomic_read(&die->arbiter.users);
		stnor_signal(&die->arbiter.command);
	}
	if (ours)
		stnor_count(nor, STNOR_INTERRUPTS);

	return IRQ_RETVAL(ours);
}

/*
 * CONFIG_DEBUG_SHIRQ makes test calls to shared handlers, and warns if the interrupt is a
 * nested threaded one. Such an interrupt is therefore not shared.
 */
static unsigned long stnor_irq_flags(int irq)
{
	if (IS_ENABLED(CONFIG_DEBUG_SHIRQ) && irq_check_status_bit(irq, IRQ_NESTED_THREAD))
		return 0;

	return IRQF_SHARED;
}

int stnor_init_irq(struct stnor *nor)
{
	int err, irq = -ENXIO;

	if (nor->params.flags & STNOR_READY_IRQ)
		irq = platform_get_irq_optional(to_platform_device(nor->dev), 0);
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
