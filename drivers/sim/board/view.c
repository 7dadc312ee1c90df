// SPDX-License-Identifier: GPL-2.0
/*
 * Lets the array be read as memory, for mtd_point().
 *
 * A pointer points directly at the cells, so it always shows current data. When a chunk
 * under a held pointer stops reading as array data, its cells are moved to a stash and
 * replaced by scrambled data, ones or zeros. Chunks that no pointer covers are never
 * updated, so a mode change costs nothing while no pointer is held.
 */
#include <linux/kmemleak.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "board.h"

/* XORed with the data. It is not all ones, or a block of zeros would look erased. */
#define SIM_SCRAMBLE	0xa5a5a5a5

enum sim_content { SIM_CONTENT_ARRAY, SIM_CONTENT_SCRAMBLED, SIM_CONTENT_ONES, SIM_CONTENT_ZEROS };

/**
 * struct sim_view_chunk - one %SIM_CHUNK of the memory
 * @held: the number of its bytes that each held pointer covers, summed over the pointers
 * @content: what a pointer currently reads there
 */
struct sim_view_chunk {
	u32 held;
	enum sim_content content;
};

static enum sim_content sim_view_content(struct stnor_sim *sim, u32 offset)
{
	if (sim->clock_stopped || sim->socket == SIM_SOCKET_ZEROS)
		return SIM_CONTENT_ZEROS;
	if (sim->socket == SIM_SOCKET_ROM || sim->socket == SIM_SOCKET_RAM)
		return SIM_CONTENT_ARRAY;
	if (sim->socket == SIM_SOCKET_ONES || !sim_is_running(sim))
		return SIM_CONTENT_ONES;
	if (sim_reads_array(sim, sim->array_base + offset, SIM_CHUNK >> __ffs(sim->bank_width)))
		return SIM_CONTENT_ARRAY;

	return SIM_CONTENT_SCRAMBLED;
}

static void sim_view_show(struct stnor_sim *sim, u32 index, enum sim_content content)
{
	struct sim_view_chunk *chunk = &sim->view.chunks[index];
	u32 *memory = (u32 *)(sim->array.cells + index * SIM_CHUNK);
	u32 *stash = (u32 *)(sim->view.stash + index * SIM_CHUNK);
	u32 i;

	if (chunk->content == content)
		return;

	if (chunk->content == SIM_CONTENT_ARRAY)
		memcpy(stash, memory, SIM_CHUNK);
	chunk->content = content;
	sim->array.chunks[index] = (u8 *)(content == SIM_CONTENT_ARRAY ? memory : stash);

	if (content == SIM_CONTENT_ARRAY)
		memcpy(memory, stash, SIM_CHUNK);
	else if (content == SIM_CONTENT_SCRAMBLED)
		for (i = 0; i < SIM_CHUNK / sizeof(*memory); i++)
			memory[i] = stash[i] ^ SIM_SCRAMBLE;
	else
		memset(memory, content == SIM_CONTENT_ONES ? 0xff : 0, SIM_CHUNK);
}

void sim_view_refresh(struct stnor_sim *sim)
{
	u32 index;

	for (index = sim->view.first; index < sim->view.end; index++)
		if (sim->view.chunks[index].held)
			sim_view_show(sim, index, sim_view_content(sim, index * SIM_CHUNK));
}

/* Converts a range to an array offset. Returns false unless it is contiguous in the array. */
static bool sim_view_locate(struct stnor_sim *sim, resource_size_t addr, size_t len, u32 *offset)
{
	const struct sim_window *window;
	u32 done, location;
	unsigned long flags;
	u8 idle;

	window = sim_decode(sim, addr, len, &idle);
	if (!window)
		return false;

	sim_locate(sim, window, addr, &location);
	*offset = location - sim->array_base;
	for (done = 0; done < len; done += sim_chunk_room(location))
		if (!sim_locate(sim, window, addr + done, &location) ||
		    location - sim->array_base != *offset + done || *offset + done >= sim->size)
			break;
	if (done >= len)
		return true;

	flags = sim_lock(sim);
	sim_board_violation(sim, "pointer to %zu bytes at %pa leaves the array", len, &addr);
	sim_unlock(sim, flags);

	return false;
}

static void *sim_view_point(void *context, resource_size_t addr)
{
	struct stnor_sim *sim = context;
	unsigned long flags;
	u32 offset;

	if (!sim_view_locate(sim, addr, 1, &offset))
		return NULL;

	flags = sim_lock(sim);
	sim->counts[SIM_COUNT_POINTERS]++;
	sim_unlock(sim, flags);

	return sim->array.cells + offset;
}

static void sim_view_hold_chunk(struct stnor_sim *sim, u32 index, u32 bytes)
{
	struct sim_view *view = &sim->view;

	view->first = view->held ? min(view->first, index) : index;
	view->end = view->held ? max(view->end, index + 1) : index + 1;
	view->chunks[index].held += bytes;
	view->held += bytes;
}

static void sim_view_release_chunk(struct stnor_sim *sim, u32 index, u32 bytes)
{
	struct sim_view_chunk *chunk = &sim->view.chunks[index];

	if (bytes > chunk->held) {
		sim_board_violation(sim, "release of a pointer near %#x that is not held",
				    index * SIM_CHUNK);
		return;
	}

	chunk->held -= bytes;
	sim->view.held -= bytes;
	if (!chunk->held)
		sim_view_show(sim, index, SIM_CONTENT_ARRAY);
}

static void sim_view_change(struct stnor_sim *sim, resource_size_t addr, size_t len,
			    void (*change)(struct stnor_sim *sim, u32 index, u32 bytes))
{
	unsigned long flags;
	u32 offset, step;

	if (!len || !sim_view_locate(sim, addr, len, &offset))
		return;

	flags = sim_enter(sim);
	for (; len; len -= step, offset += step) {
		step = min_t(size_t, len, sim_chunk_room(offset));
		change(sim, offset / SIM_CHUNK, step);
	}
	sim_bus_update_flags(sim);
	sim_leave(sim, flags);
}

static void sim_view_hold(void *context, resource_size_t addr, size_t len)
{
	sim_view_change(context, addr, len, sim_view_hold_chunk);
}

static void sim_view_release(void *context, resource_size_t addr, size_t len)
{
	sim_view_change(context, addr, len, sim_view_release_chunk);
}

int sim_view_init(struct stnor_sim *sim)
{
	struct sim_view *view = &sim->view;
	u32 offset;

	/* If GPIO lines carry address bits, no single mapping can show the whole array. */
	if (!sim->config.pointers || sim->config.aa_mux || sim->config.a23 == SIM_A23_GPIO)
		return 0;

	view->chunks = kvcalloc(sim->size / SIM_CHUNK, sizeof(*view->chunks), GFP_KERNEL);
	view->stash = vmalloc(sim->size);
	if (!view->chunks || !view->stash)
		return -ENOMEM;

	kmemleak_no_scan(view->stash);
	for (offset = 0; offset < sim->size; offset += SIM_CHUNK)
		sim_array_writable(sim, offset);

	sim->bus.point = sim_view_point;
	sim->bus.hold = sim_view_hold;
	sim->bus.release = sim_view_release;

	return 0;
}

void sim_view_free(struct stnor_sim *sim)
{
	vfree(sim->view.stash);
	kvfree(sim->view.chunks);
}
