// SPDX-License-Identifier: GPL-2.0
/*
 * File access: loads a board's image, query table or report, and provides the debugfs
 * files "array" and "nonvolatile".
 */
#include <linux/debugfs.h>
#include <linux/fs.h>
#include <linux/initrd.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../devices/devices.h"

/* Opens only a regular file, since reading a pipe or a device could block forever. */
static struct file *sim_open_regular(const char *path)
{
	struct file *file;

	wait_for_initramfs();
	file = filp_open(path, O_RDONLY | O_NONBLOCK, 0);
	if (IS_ERR(file) || S_ISREG(file_inode(file)->i_mode))
		return file;

	filp_close(file, NULL);

	return ERR_PTR(-EINVAL);
}

/* Reads a whole file into @text, which holds @size bytes. Returns its length, or an error. */
static int sim_read_text(const char *path, char *text, size_t size)
{
	struct file *file = sim_open_regular(path);
	loff_t pos = 0;
	ssize_t len;

	if (IS_ERR(file))
		return PTR_ERR(file);

	do {
		len = kernel_read(file, text + pos, size - pos, &pos);
	} while (len > 0 && pos < size);
	filp_close(file, NULL);
	if (len)
		return len > 0 ? -EFBIG : len;

	text[pos] = '\0';

	return pos;
}

/* As sim_read_text(), but returns 0 or an error, and logs the error. @what names the file. */
int sim_load_text(const char *what, const char *path, char *text, size_t size)
{
	int len = sim_read_text(path, text, size);

	if (len < 0) {
		pr_err("stnor-sim: cannot load the %s %s: %pe\n", what, path, ERR_PTR(len));
		return len;
	}
	if (strlen(text) < len) {
		pr_err("stnor-sim: the %s %s has a zero byte: save it as ASCII or UTF-8\n", what,
		       path);
		return -EINVAL;
	}

	return 0;
}

static int sim_read_image(struct stnor_sim *sim, struct file *file)
{
	loff_t pos = 0;
	void *buffer;
	ssize_t len;

	buffer = kmalloc(SIM_CHUNK, GFP_KERNEL);
	if (!buffer)
		return -ENOMEM;

	while ((len = kernel_read(file, buffer, SIM_CHUNK, &pos)) > 0 && pos <= sim->size) {
		stnor_sim_poke(sim, pos - len, buffer, len);
		cond_resched();
	}
	kfree(buffer);

	return len > 0 ? -EFBIG : len;
}

/* A short image leaves the rest of the array blank. */
int sim_load_image(struct stnor_sim *sim, const char *path)
{
	struct file *file = sim_open_regular(path);
	int ret;

	if (IS_ERR(file)) {
		ret = PTR_ERR(file);
	} else {
		ret = sim_read_image(sim, file);
		filp_close(file, NULL);
	}
	if (ret)
		pr_err("stnor-sim %s: cannot load %s into %u bytes: %pe\n", sim->name, path,
		       sim->size, ERR_PTR(ret));

	return ret;
}

static u32 sim_nv_size(const struct stnor_sim *sim)
{
	return sim->part->nv_size * (sim->chips_end - sim->chips);
}

/* The "nonvolatile" file is &sim_chip.nv of each chip in turn. */
static void sim_nv_access(struct stnor_sim *sim, u32 offset, u8 *bytes, u32 len, bool write)
{
	unsigned long flags = sim_enter(sim);
	u32 size = sim->part->nv_size;

	for (; len; len--, offset++, bytes++) {
		u8 *cell = sim->chips[offset / size].nv + offset % size;

		if (write)
			*cell = *bytes;
		else
			*bytes = *cell;
	}
	sim_leave(sim, flags);
}

/**
 * struct sim_image - the debugfs file "array" or "nonvolatile"
 * @sim: the board
 * @size: the file's size in bytes
 * @nv: the file is "nonvolatile"
 */
struct sim_image {
	struct stnor_sim *sim;
	u32 size;
	bool nv;
};

/* Reads one chunk into @to or, if that is NULL, writes one from @from. */
static int sim_image_move(const struct sim_image *image, u32 offset, u32 len, void *bounce,
			  char __user *to, const char __user *from)
{
	if (!to && copy_from_user(bounce, from, len))
		return -EFAULT;

	if (image->nv)
		sim_nv_access(image->sim, offset, bounce, len, !to);
	else if (to)
		stnor_sim_peek(image->sim, offset, bounce, len);
	else
		stnor_sim_poke(image->sim, offset, bounce, len);

	return to && copy_to_user(to, bounce, len) ? -EFAULT : 0;
}

static ssize_t sim_image_transfer(struct file *file, char __user *to, const char __user *from,
				  size_t count, loff_t *pos)
{
	const struct sim_image *image = file->private_data;
	size_t done, step;
	void *bounce;
	int ret = 0;

	if (*pos >= image->size)
		return to || !count ? 0 : -ENOSPC;

	bounce = kmalloc(SIM_CHUNK, GFP_KERNEL);
	if (!bounce)
		return -ENOMEM;

	count = min_t(size_t, count, image->size - *pos);
	for (done = 0; done < count; done += step) {
		step = min_t(size_t, count - done, SIM_CHUNK);
		ret = sim_image_move(image, *pos + done, step, bounce, to ? to + done : NULL,
				     from + done);
		if (ret)
			break;
		cond_resched();
	}
	kfree(bounce);
	*pos += done;

	return done ? (ssize_t)done : ret;
}

static ssize_t sim_image_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	return to ? sim_image_transfer(file, to, NULL, count, pos) : -EFAULT;
}

static ssize_t sim_image_write(struct file *file, const char __user *from, size_t count,
			       loff_t *pos)
{
	return sim_image_transfer(file, NULL, from, count, pos);
}

static loff_t sim_image_seek(struct file *file, loff_t offset, int whence)
{
	const struct sim_image *image = file->private_data;

	return fixed_size_llseek(file, offset, whence, image->size);
}

static const struct file_operations sim_image_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = sim_image_read,
	.write = sim_image_write,
	.llseek = sim_image_seek,
};

/* As usual with debugfs, errors are ignored. The board works without these files. */
void sim_image_debugfs(struct stnor_sim *sim, struct dentry *dir)
{
	struct sim_image *images = devm_kcalloc(sim->parent, 2, sizeof(*images), GFP_KERNEL);

	if (!images)
		return;

	images[0] = (struct sim_image) { .sim = sim, .size = sim->size };
	images[1] = (struct sim_image) { .sim = sim, .size = sim_nv_size(sim), .nv = true };
	debugfs_create_file("array", 0600, dir, &images[0], &sim_image_fops);
	debugfs_create_file("nonvolatile", 0600, dir, &images[1], &sim_image_fops);
}
