// SPDX-License-Identifier: GPL-2.0
/*
 * Generic AMD-style chips with banks. One controller and one command interface serve all
 * banks, but only the banks of an operation show its status.
 */
#include "amd.h"

u32 sim_amd_find_bank(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;
	unsigned int bank = 0;

	while (addr >= s->family->bank_ends[bank])
		bank++;

	return BIT(bank);
}

/*
 * A read of an idle bank while another is busy.
 *
 * After Erase Suspend, the kernel's cfi_cmdset_0002 polls the address that it wants to use.
 * If that is in an idle bank, it goes on at once with a program or with Resume. A query
 * table has no suspend latency, so the model assumes that such a read is late enough.
 */
u16 sim_amd_idle_bank_read(struct sim_chip *chip, u32 addr)
{
	sim_op_hasten_suspend(chip, &chip->ops[AMD_OP_ERASE]);

	return sim_amd_idle_read(chip, addr);
}

/* Whether the chip has banks, and the range touches a block whose program is suspended. */
bool sim_amd_in_paused_block(const struct sim_chip *chip, u32 addr, u32 len)
{
	const struct sim_request *request = &chip->ops[AMD_OP_PROGRAM].request;
	const struct amd_state *s = chip->state;
	unsigned int block;

	if (!amd_suspended(chip, AMD_OP_PROGRAM) || !s->family->bank_ends || request->cells)
		return false;

	block = sim_amd_block(chip, request->offset);

	return sim_amd_block(chip, addr) <= block && block <= sim_amd_block(chip, addr + len - 1);
}
