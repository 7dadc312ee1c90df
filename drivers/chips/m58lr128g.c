// SPDX-License-Identifier: GPL-2.0
/*
 * ST M58LR128GT and M58LR128GB: 16 banks that share one program/erase controller.
 *
 * The arbiter allows array reads in every bank but the busy one. Every other access that
 * Tables 13 to 15 restrict, including signature reads, waits until the controller is
 * idle or suspended.
 *
 * Table numbers refer to ST's datasheet for these parts, "128 Mbit (8Mb x16, Multiple
 * Bank, Multi-Level, Burst) 1.8V Supply Flash Memory", revision 0.4, 28 June 2005.
 */
#include <linux/bitfield.h>
#include <linux/log2.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/cfi.h>
#include <linux/property.h>

#include "../cmdset/intel.h"

#define M58LR128G_BANKS			16

#define M58LR128G_FACTORY_PROGRAM	0x80

/* The configuration register (Table 11), and its word address in the signature */
#define M58LR128G_CONFIG_WORD		5
#define M58LR128G_CR_ASYNC		BIT(15)
#define M58LR128G_CR_LATENCY		GENMASK(13, 11)
#define M58LR128G_CR_WAIT_HIGH		BIT(10)
#define M58LR128G_CR_HOLD_TWO		BIT(9)
#define M58LR128G_CR_WAIT_EARLY		BIT(8)
#define M58LR128G_CR_SEQUENTIAL		BIT(7)
#define M58LR128G_CR_RISING_EDGE	BIT(6)
#define M58LR128G_CR_NO_WRAP		BIT(3)
#define M58LR128G_CR_LENGTH		GENMASK(2, 0)
#define M58LR128G_CR_LENGTHS		(GENMASK(3, 1) | BIT(7))	/* bit n: n is valid */
#define M58LR128G_CR_RESERVED		(BIT(14) | GENMASK(5, 4))
#define M58LR128G_CR_DEFAULT		(U16_MAX & ~M58LR128G_CR_RESERVED)

/* Retry factory program for about 20 ms if VPPH rises more slowly than the board describes. */
#define M58LR128G_VPPH_TRIES		100
#define M58LR128G_VPPH_STEP_US		200

/**
 * struct m58lr128g_chip - the state of one of the chips end to end
 * @found: its configuration register at probe
 * @hung_at: if a factory program has timed out, the address after its last buffer; else 0
 */
struct m58lr128g_chip {
	u16 found;
	u32 hung_at;
};

/**
 * struct m58lr128g - the driver's private data
 * @described: the configuration that the node's properties ask for, or 0 without st,sync-burst
 * @chips: the chips end to end
 */
struct m58lr128g {
	u16 described;
	struct m58lr128g_chip *chips;
};

static struct m58lr128g_chip *m58lr128g_chip_of(struct stnor *nor, const struct stnor_die *die)
{
	struct m58lr128g *m58 = nor->priv;

	return &m58->chips[die - nor->dies];
}

/* Read the configuration register of the chips at @chip, with the reserved bits cleared. */
static u32 m58lr128g_get_config(struct stnor *nor, u32 chip)
{
	return stnor_intel_read_signature(nor, chip + M58LR128G_CONFIG_WORD * nor->stride) &
	       ~stnor_to_bus(nor, M58LR128G_CR_RESERVED);
}

/*
 * Returns the configuration found at probe. It will be written back later, so use the
 * reset value instead if it is invalid, unstable, or differs between chips side by side.
 */
static u16 m58lr128g_initial_config(struct stnor *nor, u32 chip)
{
	u32 word = m58lr128g_get_config(nor, chip);
	u16 config = stnor_from_bus(nor, word, 0);
	u16 length = FIELD_GET(M58LR128G_CR_LENGTH, config);

	if (word != stnor_to_bus(nor, config) || word != m58lr128g_get_config(nor, chip) ||
	    !(config & M58LR128G_CR_SEQUENTIAL) || FIELD_GET(M58LR128G_CR_LATENCY, config) < 2 ||
	    !(BIT(length) & M58LR128G_CR_LENGTHS))
		return M58LR128G_CR_DEFAULT;

	return config;
}

/* The chip takes the new value from the address lines, not from the data lines. */
static int m58lr128g_set_config(struct stnor_claim *claim, u16 config)
{
	struct stnor *nor = claim->nor;
	u32 chip = claim->die->start;

	stnor_command(nor, chip + config * nor->stride, INTEL_LOCK_SETUP);
	stnor_command(nor, chip + config * nor->stride, INTEL_SET_CONFIG);
	if (m58lr128g_get_config(nor, chip) != stnor_to_bus(nor, config))
		return stnor_fail(claim, -EIO, "the configuration register reads back wrong");

	return 0;
}

/*
 * Apply the node's configuration, or else restore the boot loader's. A reset of the chip
 * restores the default, but the memory controller may still be set up for bursts.
 */
static int m58lr128g_configure(struct stnor_claim *claim)
{
	struct m58lr128g *m58 = claim->nor->priv;
	u16 found = m58lr128g_chip_of(claim->nor, claim->die)->found;

	if (m58->described)
		return m58lr128g_set_config(claim, m58->described);

	return found == M58LR128G_CR_DEFAULT ? 0 : m58lr128g_set_config(claim, found);
}

/*
 * After a failed probe, restore the value that was found. At unbind and shutdown, also
 * select asynchronous reads, which a CPU uses when it comes out of reset.
 */
static void m58lr128g_release(struct stnor_claim *claim, bool bound)
{
	struct stnor *nor = claim->nor;
	struct m58lr128g *m58 = nor->priv;
	u16 config = m58lr128g_chip_of(nor, claim->die)->found | (bound ? M58LR128G_CR_ASYNC : 0);

	if (m58->described && m58lr128g_set_config(claim, config) && bound)
		dev_err(nor->dev, "cannot return to asynchronous reads\n");
}

/* Boolean properties. Each one clears a bit that is set after a reset. */
static const struct {
	const char *name;
	u16 bit;
} m58lr128g_flag_props[] = {
	{ "st,burst-wrap", M58LR128G_CR_NO_WRAP },
	{ "st,wait-active-low", M58LR128G_CR_WAIT_HIGH },
	{ "st,wait-in-wait-state", M58LR128G_CR_WAIT_EARLY },
	{ "st,clock-falling-edge", M58LR128G_CR_RISING_EDGE },
};

static int m58lr128g_parse_config(struct device *dev, u16 *result)
{
	u16 config = M58LR128G_CR_DEFAULT & ~M58LR128G_CR_ASYNC;
	u32 latency = 7, length = 0, hold = 2;
	bool described = false;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(m58lr128g_flag_props); i++) {
		if (device_property_read_bool(dev, m58lr128g_flag_props[i].name)) {
			config &= ~m58lr128g_flag_props[i].bit;
			described = true;
		}
	}
	described |= !device_property_read_u32(dev, "st,x-latency", &latency);
	described |= !device_property_read_u32(dev, "st,burst-length", &length);
	described |= !device_property_read_u32(dev, "st,data-hold-cycles", &hold);

	if (!device_property_read_bool(dev, "st,sync-burst")) {
		if (!described)
			return 0;
		return dev_err_probe(dev, -EINVAL,
				     "expected st,sync-burst, found only its settings\n");
	}

	if (latency < 2 || latency > 7)
		return dev_err_probe(dev, -EINVAL,
				     "expected 2 to 7, found %u: check st,x-latency\n", latency);
	if (length && length != 4 && length != 8 && length != 16)
		return dev_err_probe(dev, -EINVAL,
				     "expected 0, 4, 8 or 16, found %u: check st,burst-length\n",
				     length);
	if (hold != 1 && hold != 2)
		return dev_err_probe(dev, -EINVAL,
				     "expected 1 or 2, found %u: check st,data-hold-cycles\n",
				     hold);
	if (latency == 2 && hold == 2 && (config & M58LR128G_CR_WAIT_EARLY))
		return dev_err_probe(dev, -EINVAL,
				     "expected st,wait-in-wait-state with st,x-latency 2 and st,data-hold-cycles 2\n");

	config = u16_replace_bits(config, latency, M58LR128G_CR_LATENCY);
	if (length)
		config = u16_replace_bits(config, ilog2(length) - 1, M58LR128G_CR_LENGTH);
	if (hold == 1)
		config &= ~M58LR128G_CR_HOLD_TWO;

	*result = config;
	return 0;
}

static int m58lr128g_fixup_burst(struct stnor *nor)
{
	struct m58lr128g *m58 = nor->priv;
	struct stnor_die *die;

	m58->chips = stnor_zalloc(nor, nor->geometry.dies, sizeof(*m58->chips));
	if (!m58->chips)
		return -ENOMEM;

	stnor_for_each_die(nor, die)
		m58lr128g_chip_of(nor, die)->found = m58lr128g_initial_config(nor, die->start);

	return m58lr128g_parse_config(nor->dev, &m58->described);
}

/*
 * Decode the status during Buffer Enhanced Factory Program. Read Status must not be sent in this
 * mode, because it would be programmed as data.
 *
 * SR7 is set in a chip that is not in the mode. If there is one, the result is
 * -ECANCELED, and &stnor_op.data holds the lanes of those chips.
 */
static int m58lr128g_factory_state(struct stnor_op *op, u32 status)
{
	struct stnor *nor = op->claim->nor;

	op->data = stnor_lanes(nor, status, INTEL_SR_READY);
	if (stnor_lanes(nor, status, INTEL_SR_FACTORY_BUSY) & ~op->data)
		return -EBUSY;

	return op->data ? -ECANCELED : 0;
}

static int m58lr128g_poll_factory(struct stnor_op *op)
{
	return m58lr128g_factory_state(op, stnor_bus_read(op->claim->nor, op->addr));
}

/*
 * Poll for entry into factory program mode. SR7 takes a moment to clear, so SR7 alone
 * means busy, and SR7 with an error bit means that the chip has refused the command.
 */
static int m58lr128g_poll_start(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;
	u32 status = stnor_bus_read(nor, op->addr);
	u32 undecided = stnor_lanes(nor, status, INTEL_SR_READY);
	unsigned int line;

	for (line = 0; line < INTEL_SR_READY; line++)
		if (INTEL_ERRORS & BIT(line))
			undecided &= ~stnor_lanes(nor, status, line);

	return undecided && !op->overdue ? -EBUSY : m58lr128g_factory_state(op, status);
}

static int m58lr128g_wait(struct stnor_op *op, enum stnor_op_type type,
			  int (*poll)(struct stnor_op *op))
{
	op->type = type;
	op->poll = poll;

	return stnor_wait(op);
}

/*
 * Load and program one buffer. Every word is written to the start address, and only while
 * SR0 is clear. SR0 is rarely set between words, so poll once before starting a timed
 * wait.
 */
static int m58lr128g_factory_buffer(struct stnor_op *op, const u8 *data)
{
	struct stnor *nor = op->claim->nor;
	const u8 *last = data + stnor_buffer_size(nor) - nor->width;
	int err;

	for (; data < last; data += nor->width) {
		stnor_bus_write(nor, op->addr, stnor_pack(nor, data));
		err = m58lr128g_poll_factory(op);
		if (err == -EBUSY)
			err = m58lr128g_wait(op, STNOR_OP_SUSPEND, m58lr128g_poll_factory);
		if (err)
			return err;
	}
	stnor_bus_write(nor, op->addr, stnor_pack(nor, last));

	return m58lr128g_wait(op, STNOR_OP_FACTORY, m58lr128g_poll_factory);
}

/*
 * Leave factory program mode by writing all ones to another block. A chip that is not in
 * the mode would take that for Read Array, so it is sent Read Status instead. The cycle
 * goes to the start of that block, where no protection register is: a chip that was reset
 * may have taken the last word for the command that programs one.
 */
static int m58lr128g_end_factory(struct stnor_op *op)
{
	struct stnor *nor = op->claim->nor;

	stnor_bus_write(nor, round_down(op->addr, nor->mtd.erasesize) ^ nor->mtd.erasesize,
			nor->ones & ~(op->data * (u8)~INTEL_READ_STATUS));

	return m58lr128g_wait(op, STNOR_OP_SUSPEND, stnor_intel_poll);
}

/* Run one factory program command. Sets @done to the number of bytes programmed. */
static int m58lr128g_try_factory(struct stnor_claim *claim, u32 addr, const u8 *data, u32 len,
				 u32 *done)
{
	struct stnor_op op = { .claim = claim, .addr = addr };
	struct stnor *nor = claim->nor;
	u32 size = stnor_buffer_size(nor);
	int err;

	stnor_command(nor, addr, M58LR128G_FACTORY_PROGRAM);
	stnor_command(nor, addr, INTEL_CONFIRM);
	err = m58lr128g_wait(&op, STNOR_OP_SUSPEND, m58lr128g_poll_start);

	for (*done = 0; !err && *done < len; *done += err ? 0 : size)
		err = m58lr128g_factory_buffer(&op, data + *done);
	if (err == -ETIMEDOUT) {
		m58lr128g_chip_of(nor, claim->die)->hung_at = addr + *done + size;
		return err;
	}

	return m58lr128g_end_factory(&op) ?:
	       err ? stnor_fail_lost(claim, "factory program ended by itself") : 0;
}

/* The chip refuses factory program until VPPH is present, so retry unless the block is locked. */
static int m58lr128g_factory_program(struct stnor_claim *claim, u32 addr, const u8 *data, u32 *len)
{
	struct stnor_block block = stnor_block_at(claim->nor, addr);
	unsigned int tries = M58LR128G_VPPH_TRIES;
	u32 wanted = *len;
	int err;

	for (;;) {
		err = m58lr128g_try_factory(claim, addr, data, wanted, len);
		if (err != -EROFS || *len || !--tries || stnor_intel_is_locked(claim->nor, &block))
			return err;
		stnor_delay(claim->nor, M58LR128G_VPPH_STEP_US);
	}
}

/*
 * A busy chip returns its status at every address, whereas one that has been reset returns the
 * data of the last buffer.
 */
static bool m58lr128g_factory_hangs(struct stnor_claim *claim)
{
	struct stnor *nor = claim->nor;
	u32 *end = &m58lr128g_chip_of(nor, claim->die)->hung_at;
	u32 addr, word;

	for (addr = *end - stnor_buffer_size(nor); addr < *end; addr += nor->width) {
		word = stnor_bus_read(nor, addr);
		if (!stnor_lanes(nor, word, INTEL_SR_FACTORY_BUSY) ||
		    word & ~((INTEL_ERRORS | BIT(INTEL_SR_FACTORY_BUSY)) * nor->lanes))
			*end = 0;
	}

	return *end;
}

static int m58lr128g_fixup_factory_program(struct stnor *nor)
{
	if (!device_property_read_bool(nor->dev, "st,factory-program"))
		return 0;
	if (!(nor->params.flags & STNOR_VPPH_PROGRAM))
		return dev_err_probe(nor->dev, -EINVAL,
				     "expected vpph-supply with st,factory-program, found none\n");

	nor->params.factory_program = m58lr128g_factory_program;
	nor->params.factory_hangs = m58lr128g_factory_hangs;
	return 0;
}

/*
 * Allow reads in all banks but the busy one. With a wrong bank size, a read could reach
 * the busy bank and return status as data, so the size comes from the datasheet, not from
 * CFI.
 */
static int m58lr128g_fixup_multi_bank_dual_operations(struct stnor *nor)
{
	nor->params.bank_size = nor->params.size / M58LR128G_BANKS;

	return 0;
}

static const struct stnor_fixup m58lr128g_fixups[] = {
	{ "multi-bank-dual-operations", STNOR_AFTER_CFI,
	  m58lr128g_fixup_multi_bank_dual_operations },
	{ "factory-program", STNOR_AFTER_RECOVERY, m58lr128g_fixup_factory_program },
	{ "burst", STNOR_AFTER_RECOVERY, m58lr128g_fixup_burst },
	{ }
};

/* Existing data depends on the buffer size, features and protection register layout. */
static const struct stnor_cfi_byte m58lr128g_cfi[] = {
	{ STNOR_CFI_EXTENDED, 0x0a }, { STNOR_CFI_EXTENDED + 1, 1 },
	{ STNOR_CFI_BUFFER_SIZE, 6 }, { 0x10f, 0xe6 },
	{ 0x118, 2 }, { 0x119, 0x80 }, { 0x11a, 0 }, { 0x11b, 3 }, { 0x11c, 3 },
	{ 0x11d, 0x89 }, { 0x11e, 0 }, { 0x121, 0 }, { 0x124, 16 }, { 0x126, 4 },
	{ }
};

static const struct stnor_family m58lr128g_family = {
	.cmdset = &stnor_intel_cmdset,
	.manufacturer = CFI_MFR_ST,
	.flags = STNOR_HAS_X16 | STNOR_HAS_WP | STNOR_HAS_VPP | STNOR_VPPH_PROGRAM |
		 STNOR_VPPH_ERASE | STNOR_READY_IRQ | STNOR_ID_IN_SUSPEND | STNOR_PAD_BUFFER |
		 STNOR_POWERS_UP_LOCKED | STNOR_SELECTIVE_UNLOCK | STNOR_STEADY_READY |
		 STNOR_NO_FULL_ERASE,
	.fixups = m58lr128g_fixups,
	.cfi = m58lr128g_cfi,
	.times = {	/* Table 17; CFI rounds them. Factory program has no stated maximum. */
		[STNOR_OP_WORD] = { 90, 180 },
		[STNOR_OP_BUFFER] = { 440, 880 },
		[STNOR_OP_FACTORY] = { 320, 880 },
		[STNOR_OP_ERASE] = { 1200000, 4000000 },
		[STNOR_OP_SUSPEND] = { 20, 25 },
	},
	.vpp_uv = { 1300000, 3300000 },	/* Table 22 */
	.vpph_uv = { 8500000, 9500000 },
	.priv_size = sizeof(struct m58lr128g),
	.configure = m58lr128g_configure,
	.release = m58lr128g_release,
};

static const struct stnor_cfi_byte m58lr128g_size[] = { { STNOR_CFI_CHIP_SIZE, 24 }, { } };

static const struct stnor_part m58lr128g_parts[] = {
	{ "M58LR128GT", &m58lr128g_family, .id = { 0x88c4 }, .cfi = m58lr128g_size },
	{ "M58LR128GB", &m58lr128g_family, .id = { 0x88c5 }, .cfi = m58lr128g_size },
	{ }
};

static const struct of_device_id m58lr128g_of_match[] = {
	{ .compatible = "st,m58lr128gt", .data = &m58lr128g_parts[0] },
	{ .compatible = "st,m58lr128gb", .data = &m58lr128g_parts[1] },
	{ }
};
MODULE_DEVICE_TABLE(of, m58lr128g_of_match);

static const struct platform_device_id m58lr128g_ids[] = {
	{ "m58lr128g" },
	{ "m58lr128gt", (kernel_ulong_t)&m58lr128g_parts[0] },
	{ "m58lr128gb", (kernel_ulong_t)&m58lr128g_parts[1] },
	{ }
};
MODULE_DEVICE_TABLE(platform, m58lr128g_ids);

static struct platform_driver m58lr128g_driver = {
	.driver = {
		.name = "m58lr128g",
		.of_match_table = m58lr128g_of_match,
	},
	.id_table = m58lr128g_ids,
	.probe = stnor_probe,
	.remove = stnor_remove,
	.shutdown = stnor_shutdown,
};
module_stnor_driver(m58lr128g_driver, m58lr128g_parts);

STNOR_ALIAS(0001, 0020, c4);
STNOR_ALIAS(0001, 0020, c5);
MODULE_SOFTDEP("pre: cfi_probe cfi_cmdset_0001");
MODULE_DESCRIPTION("ST M58LR128G NOR flash driver");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
