/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The devices that represent a board in the kernel.
 *
 * Each board has a platform device, the parent. Everything that the board registers is a
 * managed resource of the parent, and the flash device is its child.
 */
#ifndef STNOR_SIM_DEVICES_H
#define STNOR_SIM_DEVICES_H

#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>

#include "../board/board.h"

#define SIM_PARENT_NAME		"stnor-sim"
#define SIM_CFI_DRIVER		"stnor-cfi"
#define SIM_CFI_FLASH		"cfi-flash"
#define SIM_VENDOR		"st,"
#define SIM_AAMUX_TYPE		"m50lpw116-aamux"
#define SIM_MAX_PROPERTIES	12
#define SIM_MAX_TEXT		SZ_8K	/* the size limit of a description or table */

#define SIM_AAMUX_ADDRESS_LINES	11
#define SIM_AAMUX_DATA_LINES	8

/* The board's GPIO lines. Device trees use these numbers. */
enum sim_line {
	SIM_LINE_RP = SIM_PIN_RP,
	SIM_LINE_WP = SIM_PIN_WP,
	SIM_LINE_TBL = SIM_PIN_TBL,
	SIM_LINE_A23 = SIM_PIN_A23,
	SIM_LINE_RC,
	SIM_LINE_G,
	SIM_LINE_W,
	SIM_LINE_A0,
	SIM_LINE_DQ0 = SIM_LINE_A0 + SIM_AAMUX_ADDRESS_LINES,
	SIM_LINES = SIM_LINE_DQ0 + SIM_AAMUX_DATA_LINES
};

#define SIM_MUX_DATA		GENMASK(SIM_LINES - 1, SIM_LINE_DQ0)

/**
 * struct sim_spec - a board as a user describes it
 * @config: the board; its strings point into the text that was parsed
 * @driver: the driver to attach when the board is created
 * @ids: the text of ids=, which is parsed once the part is known
 * @table_path: the value of table=
 * @table: storage for the text of that file
 * @properties: storage for &stnor_sim_config.properties
 * @names: storage for the names of @properties
 */
struct sim_spec {
	struct stnor_sim_config config;
	enum sim_driver driver;
	char *ids;
	const char *table_path;
	char table[SIM_MAX_TEXT];
	struct property_entry properties[SIM_MAX_PROPERTIES + 1];
	char names[SIM_MAX_PROPERTIES][48];
};

/**
 * struct sim_aamux - the state of the A/A Mux interface's pins
 * @levels: a bit for each &enum sim_line, as the driver last set it
 * @outputs: the lines that the driver has made outputs
 * @row: the latched row address
 * @address: the full latched address, row and column
 * @data: what the chip drives while G is low
 * @address_at: when an address line last changed
 * @data_at: when a data line last changed
 * @rc_at: when RC last changed
 * @g_at: when G last changed
 * @w_at: when W last changed
 */
struct sim_aamux {
	unsigned long levels;
	unsigned long outputs;
	u32 row;
	u32 address;
	u8 data;
	u64 address_at;
	u64 data_at;
	u64 rc_at;
	u64 g_at;
	u64 w_at;
};

static inline bool sim_is_cfi_flash(const struct device_node *node)
{
	return node && of_device_is_compatible(node, SIM_CFI_FLASH);
}

/* spec.c; each list ends in NULL */
extern const char * const sim_driver_names[];
extern const struct sim_flag * const sim_options[];
extern const char * const sim_pin_names[];
void sim_spec_init(struct sim_spec *spec);
int sim_spec_parse(struct sim_spec *spec, char *text);
int sim_parse_timing(const char *text, unsigned int *timing);
int sim_parse_flags(char *text, const struct sim_flag * const *tables, u64 *flags);
int sim_parse_ids(char *text, unsigned int base, u16 *ids);

/* self-check.c */
int sim_spec_load_report(struct sim_spec *spec, const char *path);

/* main.c */
int sim_add_board(const char *text);
int sim_remove_board(const char *name);

/* parent.c */
extern struct platform_driver sim_parent_driver;
struct stnor_sim *sim_register_board(struct device *parent, const struct stnor_sim_config *config);
void sim_switch_rails(struct stnor_sim *owner, enum sim_pin pin, u32 uv);
bool sim_feeds_others(struct stnor_sim *owner);

/* flash.c */
int sim_flash_name(struct stnor_sim *sim);
int sim_flash_init(struct stnor_sim *sim);

/* image.c */
int sim_load_image(struct stnor_sim *sim, const char *path);
int sim_load_text(const char *what, const char *path, char *text, size_t size);

/* aamux.c, with the lock held */
void sim_aamux_init(struct sim_aamux *mux);
void sim_aamux_drive(struct stnor_sim *sim, struct sim_aamux *mux, unsigned long levels,
		     unsigned long outputs);
u8 sim_aamux_sample(struct stnor_sim *sim, struct sim_aamux *mux);

/* These depend on kernel options. A board that needs one which is disabled is refused. */
int sim_of_probe(struct device *parent);
int sim_gpio_init(struct stnor_sim *sim);
int sim_supply_init(struct stnor_sim *sim);
int sim_irq_init(struct stnor_sim *sim);
int sim_stock_attach(struct stnor_sim *sim);
int sim_stock_detach(struct stnor_sim *sim, bool wait);

/* debugfs.c, measure.c, and the debugfs files in image.c */
struct dentry;
struct seq_file;
void sim_debugfs_init(void);
void sim_debugfs_exit(void);
int sim_debugfs_add(struct stnor_sim *sim);
void sim_image_debugfs(struct stnor_sim *sim, struct dentry *dir);
int sim_measure(const struct stnor_sim *sim, struct seq_file *out);

#endif /* STNOR_SIM_DEVICES_H */
