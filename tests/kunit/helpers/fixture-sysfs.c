// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and writes the drivers' files in sysfs and debugfs. It uses private mounts, so that
 * the cases also run where there is no user space.
 */
#include <linux/device.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/mount.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "fixture.h"

#define TEXT_SIZE	SZ_16K

static __printf(3, 4) struct file *open_file(const char *fs, int flags, const char *format, ...)
{
	struct file_system_type *type = get_fs_type(fs);
	struct vfsmount *mount;
	struct file *file;
	char path[128];
	va_list args;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);

	if (!type)
		return ERR_PTR(-ENODEV);

	mount = vfs_kern_mount(type, SB_KERNMOUNT, fs, NULL);
	if (IS_ERR(mount))
		return ERR_CAST(mount);

	file = file_open_root_mnt(mount, path, flags, 0);
	mntput(mount);

	return file;
}

static const char *board_device_name(struct board *b)
{
	struct device *dev = stnor_sim_device(b->sim);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, dev);

	return dev_name(dev);
}

static struct file *open_attribute(struct board *b, const char *name, int flags)
{
	return open_file("sysfs", flags, "bus/platform/devices/%s/stnor/%s", board_device_name(b),
			 name);
}

/* Debugfs has no ->read_iter() for kernel_read(), but these are all seq_files. */
static int read_into(struct board *b, struct file *file, const char *name, char *text)
{
	struct kvec vec = { text, TEXT_SIZE - 1 };
	struct iov_iter iter;
	struct kiocb iocb;
	ssize_t ret;

	KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG(b->test, file, "opening %s", name);
	iov_iter_kvec(&iter, ITER_DEST, &vec, 1, vec.iov_len);
	init_sync_kiocb(&iocb, file);
	do {
		ret = seq_read_iter(&iocb, &iter);
	} while (ret > 0);
	__fput_sync(file);

	return ret;
}

static const char *read_and_close(struct board *b, struct file *file, const char *name)
{
	char *text = board_buffer(b, TEXT_SIZE, 0);

	KUNIT_ASSERT_EQ_MSG(b->test, read_into(b, file, name, text), 0, "reading %s", name);

	return text;
}

static int write_and_close(struct file *file, const char *text)
{
	loff_t pos = 0;
	ssize_t ret;

	if (IS_ERR(file))
		return PTR_ERR(file);

	ret = kernel_write(file, text, strlen(text), &pos);
	__fput_sync(file);
	if (ret < 0)
		return ret;

	return ret == strlen(text) ? 0 : -EMSGSIZE;
}

/* Return: the permission bits, or -ENOENT. */
int board_sysfs_mode(struct board *b, const char *name)
{
	struct file *file = open_attribute(b, name, O_PATH);
	int mode;

	if (IS_ERR(file))
		return PTR_ERR(file);

	mode = file_inode(file)->i_mode & 0777;
	__fput_sync(file);

	return mode;
}

void board_sysfs_chmod(struct board *b, const char *name, umode_t mode)
{
	struct file *file = open_attribute(b, name, O_PATH);
	struct iattr change = { .ia_valid = ATTR_MODE, .ia_mode = S_IFREG | mode };

	KUNIT_ASSERT_NOT_ERR_OR_NULL(b->test, file);
	inode_lock(file_inode(file));
	KUNIT_EXPECT_EQ(b->test, notify_change(file_mnt_idmap(file), file->f_path.dentry, &change,
					       NULL), 0);
	inode_unlock(file_inode(file));
	__fput_sync(file);
}

/* Return: the error with which a read fails, or 0. */
int board_show_error(struct board *b, const char *name)
{
	return read_into(b, open_attribute(b, name, O_RDONLY), name, board_buffer(b, TEXT_SIZE, 0));
}

const char *board_show(struct board *b, const char *name)
{
	return read_and_close(b, open_attribute(b, name, O_RDONLY), name);
}

/* One read of a binary file. Return: as kernel_read(). */
ssize_t board_show_part(struct board *b, const char *name, loff_t pos, char *text, size_t len)
{
	struct file *file = open_attribute(b, name, O_RDONLY);
	ssize_t ret;

	KUNIT_ASSERT_NOT_ERR_OR_NULL_MSG(b->test, file, "opening %s", name);
	ret = kernel_read(file, text, len, &pos);
	__fput_sync(file);

	return ret;
}

int board_store(struct board *b, const char *name, const char *format, ...)
{
	char text[128];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	return write_and_close(open_attribute(b, name, O_WRONLY), text);
}

int board_store_range(struct board *b, const char *name, const char *verb, u32 offset, u32 len)
{
	return board_store(b, name, "%s %#x %#x\n", verb, offset, len);
}

/* Return: the line with which a lock file shows this range. */
const char *board_range_text(struct board *b, u32 offset, u32 len)
{
	char *text = (char *)board_buffer(b, 32, 0);

	snprintf(text, 32, "0x%08x 0x%08x\n", offset, len);

	return text;
}

const char *board_debugfs(struct board *b, const char *name)
{
	struct file *file = open_file("debugfs", O_RDONLY, "stnor/%s/%s", board_device_name(b),
				      name);

	return read_and_close(b, file, name);
}

/* For a board whose configuration gives it a name. */
const char *board_emulator_file(struct board *b, const char *name)
{
	struct file *file = open_file("debugfs", O_RDONLY, "stnor-sim/%s/%s", b->config.name, name);

	return read_and_close(b, file, name);
}

u64 board_driver_count(struct board *b, const char *counter)
{
	char *text = (char *)board_debugfs(b, "counters");
	char *line, name[32];
	u64 value = 0;

	while ((line = strsep(&text, "\n")))
		if (sscanf(line, "%31s %llu", name, &value) == 2 && !strcmp(name, counter))
			break;

	KUNIT_ASSERT_NOT_NULL_MSG(b->test, line, "no counter \"%s\"", counter);

	return value;
}

/* Return: the variable behind a file that takes only user memory, or NULL. */
void *debugfs_variable(const char *path)
{
	struct file *file = open_file("debugfs", O_RDONLY, "%s", path);
	void *variable;

	if (IS_ERR(file))
		return NULL;

	variable = file_inode(file)->i_private;
	__fput_sync(file);

	return variable;
}

void set_module_flag(struct kunit *test, const char *module, const char *name, bool value)
{
	struct file *file = open_file("sysfs", O_WRONLY, "module/%s/parameters/%s", module, name);

	KUNIT_EXPECT_EQ_MSG(test, write_and_close(file, value ? "1" : "0"), 0, "%s.%s", module,
			    name);
}
