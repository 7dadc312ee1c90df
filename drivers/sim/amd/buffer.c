// SPDX-License-Identifier: GPL-2.0
/*
 * Write to Buffer Program, and the M29W128G's Enhanced Buffered Program
 * (sections 6.2.1 to 6.2.5).
 */
#include <linux/minmax.h>

#include "amd.h"

#define AMD_LATE_CYCLES		2U

static void amd_buffer_abort(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	sim_count(chip, SIM_COUNT_BUFFER_ABORTS);
	sim_amd_show_program(chip, AMD_BUFFER_ABORTED, s->buffer.last);
	s->idle_banks = ~amd_bank(chip, sim_amd_block_start(chip, s->buffer.block));
}

/* Discards the cycles between a bad load and its delayed abort. */
static void amd_buffer_await_abort(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (--s->buffer.left)
		s->next = amd_buffer_await_abort;
	else
		amd_buffer_abort(chip);
}

/* Section 6.2.3 specifies an abort, but not on which cycle. By default it is immediate. */
static noinline void amd_buffer_bad_load(struct sim_chip *chip)
{
	struct amd_state *s = chip->state;

	if (!(chip->options & (SIM_OPT_LATE_ABORT | SIM_OPT_ABORT_AT_CONFIRM))) {
		amd_buffer_abort(chip);
		return;
	}
	if (!(chip->options & SIM_OPT_ABORT_AT_CONFIRM))
		s->buffer.left = min(s->buffer.left, AMD_LATE_CYCLES);
	s->next = amd_buffer_await_abort;
}

static bool amd_in_buffer_block(const struct sim_chip *chip, u32 addr)
{
	const struct amd_state *s = chip->state;

	return sim_amd_block(chip, addr) == s->buffer.block;
}

static void amd_buffer_program(struct sim_chip *chip)
{
	const struct amd_state *s = chip->state;
	const struct amd_buffer *buffer = &s->buffer;
	const struct sim_time *time = buffer->enhanced ? s->family->enhanced : s->family->buffer;
	bool unaligned = s->family->slow_unaligned && buffer->start & (s->family->buffer_size - 1);
	struct sim_request request = {
		.kind = SIM_OP_PROGRAM,
		.time = time[sim_at_vpph(chip)],
		.offset = buffer->start,
		.len = buffer->span,
		.data = buffer->data,
		.strict = amd_strict(chip),
		.buffered = true,
	};

	if (unaligned) {
		request.time.typical *= 2;
		request.time.maximum *= 2;
	}
	if (!sim_amd_program(chip, &request, buffer->last))
		return;

	sim_count(chip, buffer->enhanced ? SIM_COUNT_ENHANCED_PROGRAMS : SIM_COUNT_BUFFER_PROGRAMS);
	if (unaligned)
		sim_count(chip, SIM_COUNT_UNALIGNED_BUFFERS);
}

static void amd_buffer_confirm(struct sim_chip *chip, u32 addr, u16 value)
{
	const struct amd_state *s = chip->state;

	if (amd_code(value) != AMD_CONFIRM || !amd_in_buffer_block(chip, addr) ||
	    (s->buffer.enhanced && addr % AMD_ENHANCED_SIZE) ||
	    sim_chip_should_fail(chip, SIM_FAULT_BUFFER_ABORT))
		amd_buffer_abort(chip);
	else
		amd_buffer_program(chip);
}

static void amd_buffer_loaded(struct amd_state *s, u16 value, amd_cycle_fn *load)
{
	s->buffer.last = value;
	s->next = --s->buffer.left ? load : amd_buffer_confirm;
}

static void amd_buffer_load(struct sim_chip *chip, u32 addr, u16 value);

/*
 * Handles a data cycle outside the range that the first address and the count define. If
 * it is beyond the aligned buffer, the load aborts. If it is within, step 5 of section
 * 6.2.1 forbids the address but section 6.2.3 specifies no abort, so it is a violation.
 * All ones are exempt, since they would change no cell.
 */
static noinline void amd_buffer_load_outside(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if ((addr ^ s->buffer.start) >= s->family->buffer_size) {
		amd_buffer_bad_load(chip);
		return;
	}
	if (value != sim_ones(chip))
		sim_violation(chip, "buffer load at %#x, outside the %u bytes from %#x",
			      addr, s->buffer.span, s->buffer.start);
	amd_buffer_loaded(s, value, amd_buffer_load);
}

static void amd_buffer_load(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	u32 offset = addr - s->buffer.start;

	if (unlikely(offset >= s->buffer.span)) {
		amd_buffer_load_outside(chip, addr, value);
		return;
	}
	s->buffer.data[offset >> amd_shift(chip)] = value;
	amd_buffer_loaded(s, value, amd_buffer_load);
}

/*
 * A driver may load one address twice and skip another. The skipped word must not count
 * as a 1 programmed over a 0, so it is filled from the cells. Reading them is slow, so
 * this is done only at the first out-of-order cycle, when the buffer holds just the first
 * @loaded bytes.
 */
static noinline void amd_buffer_load_unordered(struct sim_chip *chip, u32 addr, u16 value,
					       u32 loaded)
{
	struct amd_state *s = chip->state;
	u32 offset;

	for (offset = loaded; offset < s->buffer.span; offset += 1 << amd_shift(chip)) {
		u32 cell = s->buffer.start + offset;

		s->buffer.data[offset >> amd_shift(chip)] =
			s->extended && cell < AMD_EXTENDED_SIZE ?
			sim_nv_read(chip, amd_otp(chip)->extended, cell) :
			sim_array_read(chip, cell);
	}
	amd_buffer_load(chip, addr, value);
}

static void amd_buffer_load_in_order(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	struct amd_buffer *buffer = &s->buffer;
	u32 offset = buffer->loaded << amd_shift(chip);

	if (likely(addr - buffer->start == offset && offset < buffer->span)) {
		buffer->data[buffer->loaded++] = value;
		amd_buffer_loaded(s, value, amd_buffer_load_in_order);
	} else if (buffer->enhanced) {
		amd_buffer_bad_load(chip);
	} else {
		amd_buffer_load_unordered(chip, addr, value, offset);
	}
}

static void amd_buffer_first_load(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	struct amd_buffer *buffer = &s->buffer;
	u32 size = s->family->buffer_size;

	if (!amd_in_buffer_block(chip, addr) || (buffer->enhanced && addr % AMD_ENHANCED_SIZE)) {
		amd_buffer_bad_load(chip);
		return;
	}

	buffer->start = addr;
	buffer->loaded = 0;
	buffer->span = buffer->left << amd_shift(chip);
	if (!buffer->enhanced)
		buffer->span = min(buffer->span, size - (addr & (size - 1)));
	amd_buffer_load_in_order(chip, addr, value);
}

static void amd_buffer_count(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;

	if (value >= s->family->buffer_size >> amd_shift(chip) ||
	    !amd_in_buffer_block(chip, addr)) {
		amd_buffer_abort(chip);
		return;
	}
	s->buffer.left = value + 1;
	s->next = amd_buffer_first_load;
}

static bool amd_enhanced_available(struct sim_chip *chip)
{
	if (!amd_variant(chip)->family->enhanced[0].typical) {
		sim_amd_unsupported(chip, "Enhanced Buffered Program");
		return false;
	}
	if (chip->options & SIM_OPT_NO_ENHANCED)
		return false;
	if (chip->x8) {
		sim_violation(chip, "Enhanced Buffered Program in x8 mode");
		return false;
	}
	return !sim_amd_forbidden_in_suspend(chip, "Enhanced Buffered Program");
}

/* Handles the setup cycle of either buffer command. Returns false if no load has started. */
bool sim_amd_buffer_command(struct sim_chip *chip, u32 addr, u16 value)
{
	struct amd_state *s = chip->state;
	struct amd_buffer *buffer = &s->buffer;

	if (amd_code(value) != AMD_BUFFER && amd_code(value) != AMD_ENHANCED)
		return false;
	if (!s->family->buffer_size) {
		sim_amd_unsupported(chip, "a buffer program");
		return false;
	}
	if (chip->options & SIM_OPT_EARLY_REFUSAL && !s->extended &&
	    sim_amd_protected(chip, sim_amd_block(chip, addr)))
		return false;

	if (amd_code(value) == AMD_BUFFER) {
		s->next = amd_buffer_count;
	} else if (amd_enhanced_available(chip)) {
		buffer->left = AMD_ENHANCED_SIZE / sizeof(u16);
		s->next = amd_buffer_first_load;
	} else {
		return false;
	}
	buffer->enhanced = amd_code(value) == AMD_ENHANCED;
	buffer->block = sim_amd_block(chip, addr);
	buffer->last = sim_ones(chip);
	return true;
}
