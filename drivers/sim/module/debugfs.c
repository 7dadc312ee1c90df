// SPDX-License-Identifier: GPL-2.0
/*
 * The emulator's tree in debugfs: a directory for each board.
 */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "controls.h"

static struct dentry *sim_debugfs_root;

static int sim_file_show(struct seq_file *out, void *unused)
{
	struct sim_file *file = out->private;

	return file->control->show ? file->control->show(file, out) : -EINVAL;
}

static int sim_file_open(struct inode *inode, struct file *filp)
{
	return single_open(filp, sim_file_show, inode->i_private);
}

static ssize_t sim_file_write(struct file *filp, const char __user *from, size_t count,
			      loff_t *pos)
{
	struct sim_file *file = file_inode(filp)->i_private;
	char *text;
	int ret;

	if (!file->control->store || count > SIM_MAX_TEXT)
		return -EINVAL;

	text = memdup_user_nul(from, count);
	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = file->control->store(file, strim(text));
	kfree(text);

	return ret ?: (ssize_t)count;
}

static const struct file_operations sim_file_fops = {
	.owner = THIS_MODULE,
	.open = sim_file_open,
	.read = seq_read,
	.write = sim_file_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static void sim_file_create(struct sim_file *file, const char *name, struct dentry *dir)
{
	umode_t mode = (file->control->show ? 0400 : 0) | (file->control->store ? 0200 : 0);

	debugfs_create_file(name, mode, dir, file, &sim_file_fops);
}

static int sim_control_create(struct stnor_sim *sim, const struct sim_control *control,
			      struct dentry *dir)
{
	const char * const single[] = { control->name, NULL };
	const char * const *names = control->names ?: single;
	struct sim_file *file;
	unsigned int i;

	for (i = 0; names[i]; i++) {
		file = devm_kmalloc(sim->parent, sizeof(*file), GFP_KERNEL);
		if (!file)
			return -ENOMEM;

		*file = (struct sim_file) { .sim = sim, .control = control, .index = i };
		sim_file_create(file, names[i], dir);
	}

	return 0;
}

static void sim_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

int sim_debugfs_add(struct stnor_sim *sim)
{
	struct dentry *top = debugfs_create_dir(sim->name, sim_debugfs_root);
	const struct sim_control *control;
	struct dentry *dir = top;
	const char *dir_name = "";
	int ret = 0;

	sim_image_debugfs(sim, top);
	for (control = sim_controls; !ret && (control->name || control->names); control++) {
		if (control->dir && strcmp(control->dir, dir_name)) {
			dir_name = control->dir;
			dir = debugfs_create_dir(dir_name, top);
		}
		ret = sim_control_create(sim, control, dir);
	}

	/* Registered last, so that the files are removed before their data is freed. */
	return devm_add_action_or_reset(sim->parent, sim_debugfs_remove, top) ?: ret;
}

static int sim_store_add(struct sim_file *file, char *text)
{
	return sim_add_board(text);
}

static int sim_store_remove(struct sim_file *file, char *text)
{
	return sim_remove_board(text);
}

void sim_debugfs_init(void)
{
	static const struct sim_control controls[] = {
		{ .name = "add", .store = sim_store_add },
		{ .name = "remove", .store = sim_store_remove },
	};
	static struct sim_file files[ARRAY_SIZE(controls)];
	unsigned int i;

	sim_debugfs_root = debugfs_create_dir(SIM_PARENT_NAME, NULL);
	for (i = 0; i < ARRAY_SIZE(controls); i++) {
		files[i].control = &controls[i];
		sim_file_create(&files[i], controls[i].name, sim_debugfs_root);
	}
}

void sim_debugfs_exit(void)
{
	debugfs_remove_recursive(sim_debugfs_root);
}
