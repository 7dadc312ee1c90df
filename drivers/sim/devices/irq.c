// SPDX-License-Identifier: GPL-2.0
/*
 * An interrupt controller with one line: the rising edge of Ready/Busy or STS.
 *
 * This is the only part of the emulator that runs without being called by a driver or a
 * user. An hrtimer expires at the board's next event, and the interrupt is delivered from
 * that timer's handler.
 */
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/irqdomain.h>

#include "../../compat.h"
#include "devices.h"

#define SIM_AT_ONCE	0

void sim_irq_edge(struct stnor_sim *sim)
{
	if (sim_should_fail(sim, SIM_FAULT_LOST_IRQ))
		return;

	sim->counts[SIM_COUNT_INTERRUPTS]++;
	sim->irq_pending = true;
}

void sim_irq_update(struct stnor_sim *sim)
{
	bool ready = sim_is_ready(sim);
	u64 due = SIM_NEVER;

	if (ready && !sim->was_ready)
		sim_irq_edge(sim);
	sim->was_ready = ready;

	if (sim->irq_pending)
		due = SIM_AT_ONCE;
	else if (sim->next_event < KTIME_MAX && !sim->manual_clock)
		due = sim->next_event - sim->skew;

	/* The timer is never cancelled here. An unneeded expiry is harmless. */
	if (due != sim->timer_due && due != SIM_NEVER && !oops_in_progress) {
		bool traced = sim_trace_irqs_off();

		hrtimer_start(&sim->timer, ns_to_ktime(due), HRTIMER_MODE_ABS_HARD);
		sim_trace_irqs_restore(traced);
	}
	sim->timer_due = due;
}

static enum hrtimer_restart sim_irq_timer(struct hrtimer *timer)
{
	struct stnor_sim *sim = container_of(timer, struct stnor_sim, timer);
	unsigned long flags = sim_lock(sim);
	unsigned int irq = 0;

	/*
	 * This call delivers any edge that it finds, so keep sim_irq_update() from
	 * rearming for it.
	 */
	sim->timer_due = SIM_AT_ONCE;
	sim->now = sim_clock(sim);
	sim_run_events(sim);

	if (sim->irq_pending)
		irq = sim->irq;
	sim->irq_pending = false;
	sim_leave(sim, flags);

	if (irq && sim->config.wires & SIM_WIRE_EXPANDER)
		schedule_work(&sim->expander);
	else if (irq)
		generic_handle_irq(irq);

	return HRTIMER_NORESTART;
}

static void sim_irq_expander(struct work_struct *work)
{
	unsigned int irq = READ_ONCE(container_of(work, struct stnor_sim, expander)->irq);

	if (irq)
		handle_nested_irq(irq);
}

static int sim_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t hwirq)
{
	struct stnor_sim *sim = domain->host_data;

	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
	irq_set_nested_thread(irq, sim->config.wires & SIM_WIRE_EXPANDER);

	return 0;
}

static const struct irq_domain_ops sim_irq_domain_ops = {
	.map = sim_irq_map,
	.xlate = irq_domain_xlate_twocell,
};

static void sim_irq_connect(struct stnor_sim *sim, unsigned int irq)
{
	unsigned long flags = sim_enter(sim);

	sim->irq = irq;
	sim->was_ready = true;
	sim->timer_due = SIM_NEVER;
	sim_leave(sim, flags);
}

static void sim_irq_release(void *data)
{
	struct irq_domain *domain = data;
	struct stnor_sim *sim = domain->host_data;
	unsigned int irq = sim->irq;

	sim_irq_connect(sim, 0);
	hrtimer_cancel(&sim->timer);
	cancel_work_sync(&sim->expander);
	irq_dispose_mapping(irq);
	irq_domain_remove(domain);
}

int sim_irq_init(struct stnor_sim *sim)
{
	struct irq_domain *domain;
	int ret;

	hrtimer_setup(&sim->timer, sim_irq_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	INIT_WORK(&sim->expander, sim_irq_expander);

	domain = irq_domain_create_linear(dev_fwnode(sim->parent), 1, &sim_irq_domain_ops, sim);
	if (!domain)
		return -ENOMEM;

	ret = devm_add_action_or_reset(sim->parent, sim_irq_release, domain);
	if (ret)
		return ret;

	sim_irq_connect(sim, irq_create_mapping(domain, 0));

	return sim->irq ? 0 : -ENOMEM;
}
