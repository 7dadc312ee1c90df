// SPDX-License-Identifier: GPL-2.0
/*
 * Emulated ST NOR flash chips: the module, and the boards that a user asks for
 * by module parameter or through debugfs.
 */
#include <linux/module.h>
#include <linux/overflow.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../../version.h"
#include "../devices/devices.h"

#define SIM_MAX_PARAM_BOARDS	32

/**
 * struct sim_user_board - a board created by the chips parameter or the add file
 * @node: in sim_user_boards
 * @sim: the board
 * @spec: its description
 * @text: the text that @spec was parsed from, and points into
 */
struct sim_user_board {
	struct list_head node;
	struct stnor_sim *sim;
	struct sim_spec spec;
	char text[];
};

static DEFINE_MUTEX(sim_user_lock);
static LIST_HEAD(sim_user_boards);

static char *sim_chips[SIM_MAX_PARAM_BOARDS];
static unsigned int sim_nr_chips;
module_param_array_named(chips, sim_chips, charp, &sim_nr_chips, 0444);
MODULE_PARM_DESC(chips, "boards to emulate, each PART[:SETTING]..., such as m29w128gh:x8,m50lpw116:lpc-id=1");

static int sim_start_board(struct sim_user_board *board)
{
	int ret = sim_spec_parse(&board->spec, board->text);

	if (ret)
		return ret;

	board->sim = stnor_sim_create(&board->spec.config);
	if (IS_ERR(board->sim))
		return PTR_ERR(board->sim);

	ret = stnor_sim_attach(board->sim, board->spec.driver);
	if (ret) {
		pr_err("stnor-sim %s: cannot attach the %s driver: %pe\n", board->sim->name,
		       sim_driver_names[board->spec.driver], ERR_PTR(ret));
		stnor_sim_destroy(board->sim);
	}

	return ret;
}

int sim_add_board(const char *text)
{
	size_t size = strlen(text) + 1;
	struct sim_user_board *board;
	int ret;

	board = kmalloc(struct_size(board, text, size), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	memcpy(board->text, text, size);
	sim_spec_init(&board->spec);
	ret = sim_start_board(board);
	if (ret) {
		kfree(board);
		return ret;
	}

	mutex_lock(&sim_user_lock);
	list_add(&board->node, &sim_user_boards);
	mutex_unlock(&sim_user_lock);

	return 0;
}

/* If @name is NULL, removes the newest board. */
int sim_remove_board(const char *name)
{
	struct sim_user_board *board, *found = NULL;
	int ret = -ENOENT;

	mutex_lock(&sim_user_lock);
	list_for_each_entry(board, &sim_user_boards, node) {
		if (name && board->sim != stnor_sim_find(name))
			continue;

		if (name && sim_feeds_others(board->sim))
			ret = -EBUSY;
		else
			ret = name ? stnor_sim_attach(board->sim, SIM_DRIVER_NONE) : 0;
		if (!ret) {
			list_del(&board->node);
			found = board;
		}
		break;
	}
	mutex_unlock(&sim_user_lock);

	if (found) {
		stnor_sim_destroy(found->sim);
		kfree(found);
	}

	return ret;
}

static void sim_remove_all(void)
{
	while (!sim_remove_board(NULL))
		;
	platform_driver_unregister(&sim_parent_driver);
}

static void sim_release_all(void)
{
	if (IS_ENABLED(CONFIG_DEBUG_FS))
		sim_debugfs_exit();
	sim_array_exit();
	sim_parts_exit();
}

static int __init sim_init(void)
{
	unsigned int i;
	int ret;

	ret = sim_parts_init();
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_DEBUG_FS))
		sim_debugfs_init();

	ret = platform_driver_register(&sim_parent_driver);
	for (i = 0; !ret && i < sim_nr_chips; i++) {
		ret = sim_add_board(sim_chips[i]);
		if (ret)
			sim_remove_all();
	}
	if (ret)
		sim_release_all();

	return ret;
}

/* When built in, start after the stock drivers, since a board may attach them at once. */
late_initcall(sim_init);

static void __exit sim_exit(void)
{
	sim_remove_all();
	sim_release_all();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Emulator of ST NOR flash chips");
MODULE_LICENSE("GPL");
MODULE_VERSION(STNOR_VERSION);
