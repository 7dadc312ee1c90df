// SPDX-License-Identifier: GPL-2.0
/*
 * Turns an address in the array into a bus cycle in the right window, or into its erase block.
 *
 * A bus word is the value that a raw read returns, so array data keeps its byte order. Only
 * commands and query data depend on how the chip's data lines are wired.
 */
#include <linux/mtd/cfi.h>
#include <linux/rcupdate.h>

#include "../internal.h"

/*
 * Returns the window for @addr and sets @offset, which stay valid until stnor_unlock_segment().
 * Returns NULL if the address GPIOs cannot be set.
 */
static struct stnor_window *stnor_select(struct stnor *nor, u32 addr, u32 *offset)
{
	struct stnor_die *die = stnor_die_at(nor, addr);

	*offset = addr - die->start + die->offset;
	if (stnor_has_segments(nor) && !stnor_lock_segment(nor, die, offset))
		return NULL;

	return die->window;
}

static noinline u32 stnor_split_read(struct stnor *nor, u32 addr)
{
	u32 offset, word;
	struct stnor_window *window = stnor_select(nor, addr, &offset);

	if (!window)
		return nor->ones;

	word = stnor_window_read(window, offset);
	stnor_unlock_segment(nor, addr, false);

	return word;
}

static noinline void stnor_split_write(struct stnor *nor, u32 addr, u32 word)
{
	u32 offset;
	struct stnor_window *window = stnor_select(nor, addr, &offset);

	if (!window)
		return;

	stnor_window_write(window, offset, word);
	stnor_unlock_segment(nor, addr, true);
}

u32 stnor_bus_read(struct stnor *nor, u32 addr)
{
	if (nor->geometry.split)
		return stnor_split_read(nor, addr);

	return stnor_window_read(nor->windows, addr);
}
EXPORT_SYMBOL_GPL(stnor_bus_read);

void stnor_bus_write(struct stnor *nor, u32 addr, u32 word)
{
	if (nor->geometry.split)
		stnor_split_write(nor, addr, word);
	else
		stnor_window_write(nor->windows, addr, word);
}
EXPORT_SYMBOL_GPL(stnor_bus_write);

/* Flush posted writes with a read. The chip must be in read mode. */
void stnor_bus_flush(struct stnor *nor, u32 addr)
{
	stnor_bus_read(nor, addr);
	/* Complete the read before the caller changes a pin or resets the CPU. */
	mb();
}

/* Write whole bus words to consecutive addresses within one write buffer. */
void stnor_bus_load(struct stnor *nor, u32 addr, const u8 *data, u32 len)
{
	u32 offset, i;
	struct stnor_window *window = stnor_select(nor, addr, &offset);

	if (!window)
		return;

	for (i = 0; i < len; i += nor->width)
		stnor_window_write(window, offset + i, stnor_pack(nor, data + i));
	stnor_unlock_segment(nor, addr, true);
}
EXPORT_SYMBOL_GPL(stnor_bus_load);

/* Read any range of one die, in page or burst mode where the bus has one. */
void stnor_bus_copy(struct stnor *nor, void *to, u32 addr, u32 len)
{
	while (len) {
		u32 offset, count = len;
		struct stnor_window *window = stnor_select(nor, addr, &offset);

		if (!window) {
			memset(to, 0xff, len);
			return;
		}

		if (stnor_has_segments(nor))
			count = min_t(u32, len, BIT(nor->segments.shift) - offset);
		stnor_window_copy(window, to, offset, count);
		stnor_unlock_segment(nor, addr, false);
		to += count;
		addr += count;
		len -= count;
	}
}

/* Returns a pointer through which @addr can be read as memory, or NULL if there is none. */
void *stnor_bus_pointer(struct stnor *nor, u32 addr, resource_size_t *phys)
{
	struct stnor_window *window;
	u32 offset;

	if (stnor_has_segments(nor))
		return NULL;

	window = stnor_select(nor, addr, &offset);
	if (phys)
		*phys = window->base + offset;
	if (window->bus.point)
		return window->bus.point(window->bus.context, window->base + offset);

	return window->bus.read ? NULL : (void __force *)window->map.virt + offset;
}

/*
 * Call the bus's optional hold() or release() for a range in one die. A pointer can be released
 * after unbind, when the bus must no longer be called. RCU lets unbind wait for the calls that
 * are in progress.
 */
void stnor_bus_note_pointer(struct stnor *nor, u32 addr, u32 len, bool held)
{
	u32 offset;
	struct stnor_window *window;

	rcu_read_lock();
	if (nor->windows[0].bus.hold && stnor_phase(nor) != STNOR_UNBOUND) {
		window = stnor_select(nor, addr, &offset);
		(held ? window->bus.hold : window->bus.release)(window->bus.context,
								window->base + offset, len);
	}
	rcu_read_unlock();
}

/* The converse of stnor_pack(). */
void stnor_unpack(const struct stnor *nor, u32 word, u8 *data)
{
	if (nor->width == 1)
		*data = word;
	else if (nor->width == 2)
		put_unaligned(word, (u16 *)data);
	else
		put_unaligned(word, (u32 *)data);
}
EXPORT_SYMBOL_GPL(stnor_unpack);

static u16 stnor_swap(struct stnor *nor, u16 value)
{
	if (cfi_host(nor->map.swap))
		return value;
	if (cfi_be(nor->map.swap))
		return (__force u16)cpu_to_be16(value);

	return (__force u16)cpu_to_le16(value);
}

/* Extract one chip's value from a bus word. Chips are numbered from the lowest address. */
u16 stnor_from_bus(struct stnor *nor, u32 word, unsigned int chip)
{
	u8 data[sizeof(word)];

	stnor_unpack(nor, word, data);
	if (stnor_is_x8(nor))
		return data[chip];

	return stnor_swap(nor, get_unaligned((u16 *)data + chip));
}
EXPORT_SYMBOL_GPL(stnor_from_bus);

/* The bus word that puts @value, or in x8 mode its low byte, on every chip. */
u32 stnor_to_bus(struct stnor *nor, u16 value)
{
	if (stnor_is_x8(nor))
		return (u8)value * nor->lanes;

	return stnor_swap(nor, value) * (nor->chips == 1 ? 1U : 0x00010001U);
}
EXPORT_SYMBOL_GPL(stnor_to_bus);

/* The chips whose part of @word is all ones, as in &stnor.lanes. */
u32 stnor_blank_lanes(const struct stnor *nor, u32 word)
{
	unsigned int bits = nor->width / nor->chips * BITS_PER_BYTE;
	u32 chip, blank = 0;

	for (chip = GENMASK(bits - 1, 0); chip & nor->ones; chip <<= bits)
		if ((word & chip) == chip)
			blank |= chip;

	return blank & nor->lanes;
}
EXPORT_SYMBOL_GPL(stnor_blank_lanes);

/* For an address beyond the device, returns a block of size 0 that starts at the device's end. */
struct stnor_block stnor_block_at(const struct stnor *nor, u32 addr)
{
	struct stnor_block block = { .start = nor->mtd.size };
	const struct mtd_erase_region_info *region;

	if (addr >= nor->mtd.size)
		return block;

	for (region = nor->geometry.regions; ; region++) {
		u32 index = (addr - (u32)region->offset) >> __ffs(region->erasesize);

		if (index < region->numblocks) {
			block.index += index;
			block.start = region->offset + index * region->erasesize;
			block.size = region->erasesize;
			return block;
		}
		block.index += region->numblocks;
	}
}
EXPORT_SYMBOL_GPL(stnor_block_at);

/* Whether both ends of a range are on block boundaries. */
bool stnor_on_blocks(const struct stnor *nor, u32 start, u32 end)
{
	return stnor_block_at(nor, start).start == start && stnor_block_at(nor, end).start == end;
}
