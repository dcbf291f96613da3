/*
 * Shows a directory through FUSE, with the habits of network and object-store mounts.
 * Usage: quirky BACKING_DIRECTORY QUIRK[,QUIRK...] FUSE_ARGUMENTS...
 *
 *   no-rename     rename answers ENOSYS
 *   copy-rename   rename deletes the target, copies the source, and deletes the source
 *   keep-times    such a copy keeps the modification time
 *   by-name       writes go to whatever has the file's name now, not to the file that was opened
 *   busy-source   a file that is open for writing cannot be renamed
 *   busy-target   a file that is open cannot be replaced
 *   no-flags      RENAME_NOREPLACE and RENAME_EXCHANGE answer EINVAL
 *   no-link       link answers EPERM
 *   no-dir-sync   the sync of a directory answers EINVAL
 *   full-at-close closing a file with content answers ENOSPC
 */
#define _GNU_SOURCE
#define FUSE_USE_VERSION 31
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define MAX_OPEN 1024
#define RESULT(call) ((call) < 0 ? -errno : 0)

static const char *backing, *quirks;

/* By descriptor. A file counts as closed at its flush, since its release comes some time later. */
static struct { ino_t inode; int writing; } open_files[MAX_OPEN];

static int has(const char *quirk) { return strstr(quirks, quirk) != NULL; }

static const char *real(const char *path) { return path[1] ? path + 1 : "."; }

static int is_open(const char *path, int writing) {
  struct stat st;
  if (lstat(real(path), &st) < 0) return 0;
  for (int fd = 0; fd < MAX_OPEN; fd++)
    if (open_files[fd].inode == st.st_ino && open_files[fd].writing >= writing) return 1;
  return 0;
}

static void *q_init(struct fuse_conn_info *connection, struct fuse_config *config) {
  config->use_ino = 1;
  config->hard_remove = 1;
  config->nullpath_ok = !has("by-name");
  config->entry_timeout = config->attr_timeout = config->negative_timeout = 0;
  umask(0);
  if (chdir(backing) < 0) fuse_exit(fuse_get_context()->fuse);
  return NULL;
}

static int q_getattr(const char *path, struct stat *st, struct fuse_file_info *fi) {
  return RESULT(fi ? fstat(fi->fh, st) : lstat(real(path), st));
}

static int q_create(const char *path, mode_t mode, struct fuse_file_info *fi) {
  struct stat st;
  int fd = open(real(path), fi->flags, mode);
  if (fd < 0 || fstat(fd, &st) < 0) return -errno;
  if (fd >= MAX_OPEN) return -EMFILE;
  open_files[fd].inode = st.st_ino;
  open_files[fd].writing = (fi->flags & O_ACCMODE) != O_RDONLY;
  fi->fh = fd;
  return 0;
}

static int q_open(const char *path, struct fuse_file_info *fi) { return q_create(path, 0, fi); }

static int q_read(const char *path, char *to, size_t size, off_t at, struct fuse_file_info *fi) {
  ssize_t count = pread(fi->fh, to, size, at);
  return count < 0 ? -errno : count;
}

static int q_write(const char *path, const char *from, size_t size, off_t at,
                   struct fuse_file_info *fi) {
  int fd = has("by-name") ? open(real(path), O_WRONLY) : dup(fi->fh);
  ssize_t count = pwrite(fd, from, size, at);
  int result = count < 0 ? -errno : count;
  close(fd);
  return result;
}

static int q_flush(const char *path, struct fuse_file_info *fi) {
  open_files[fi->fh].inode = 0;
  int filled = open_files[fi->fh].writing && lseek(fi->fh, 0, SEEK_END) > 0;
  return has("full-at-close") && filled ? -ENOSPC : 0;
}

static int q_release(const char *path, struct fuse_file_info *fi) { return RESULT(close(fi->fh)); }

static int copy_and_delete(const char *from, const char *to) {
  struct stat st;
  int in = open(from, O_RDONLY);
  if (in < 0 || fstat(in, &st) < 0) return -errno;
  unlink(to);
  int out = open(to, O_WRONLY | O_CREAT | O_EXCL, st.st_mode);
  int result = RESULT(copy_file_range(in, NULL, out, NULL, st.st_size, 0));
  if (has("keep-times")) futimens(out, (struct timespec[]){st.st_atim, st.st_mtim});
  close(in);
  close(out);
  return result ? result : RESULT(unlink(from));
}

static int q_rename(const char *from, const char *to, unsigned flags) {
  if (has("no-rename")) return -ENOSYS;
  if (flags && (has("no-flags") || has("copy-rename"))) return -EINVAL;
  if (has("busy-source") && is_open(from, 1)) return -EBUSY;
  if (has("busy-target") && is_open(to, 0)) return -EBUSY;
  if (has("copy-rename")) return copy_and_delete(real(from), real(to));
  return RESULT(renameat2(AT_FDCWD, real(from), AT_FDCWD, real(to), flags));
}

static int q_link(const char *from, const char *to) {
  return has("no-link") ? -EPERM : RESULT(link(real(from), real(to)));
}

static int q_opendir(const char *path, struct fuse_file_info *fi) {
  int fd = open(real(path), O_RDONLY | O_DIRECTORY);
  fi->fh = fd;
  return RESULT(fd);
}

static int q_readdir(const char *path, void *buffer, fuse_fill_dir_t fill, off_t at,
                     struct fuse_file_info *fi, enum fuse_readdir_flags flags) {
  DIR *directory = fdopendir(openat(fi->fh, ".", O_RDONLY));
  if (!directory) return -errno;
  for (struct dirent *entry; (entry = readdir(directory));) fill(buffer, entry->d_name, NULL, 0, 0);
  return RESULT(closedir(directory));
}

static int q_fsyncdir(const char *path, int data_only, struct fuse_file_info *fi) {
  return has("no-dir-sync") ? -EINVAL : 0;
}

static int q_truncate(const char *path, off_t size, struct fuse_file_info *fi) {
  return RESULT(fi ? ftruncate(fi->fh, size) : truncate(real(path), size));
}

static int q_chmod(const char *path, mode_t mode, struct fuse_file_info *fi) {
  return RESULT(fi ? fchmod(fi->fh, mode) : chmod(real(path), mode));
}

static int q_chown(const char *path, uid_t uid, gid_t gid, struct fuse_file_info *fi) {
  return RESULT(fi ? fchown(fi->fh, uid, gid) : lchown(real(path), uid, gid));
}

static int q_utimens(const char *path, const struct timespec times[2], struct fuse_file_info *fi) {
  return RESULT(fi ? futimens(fi->fh, times) : utimensat(AT_FDCWD, real(path), times, 0));
}

static int q_readlink(const char *path, char *to, size_t size) {
  memset(to, 0, size);
  return RESULT(readlink(real(path), to, size - 1));
}

static int q_symlink(const char *to, const char *path) { return RESULT(symlink(to, real(path))); }
static int q_mkdir(const char *path, mode_t mode) { return RESULT(mkdir(real(path), mode)); }
static int q_rmdir(const char *path) { return RESULT(rmdir(real(path))); }
static int q_unlink(const char *path) { return RESULT(unlink(real(path))); }

static const struct fuse_operations operations = {
    .init = q_init,         .getattr = q_getattr,   .create = q_create,   .open = q_open,
    .read = q_read,         .write = q_write,       .flush = q_flush,     .release = q_release,
    .rename = q_rename,     .link = q_link,         .opendir = q_opendir, .readdir = q_readdir,
    .releasedir = q_release, .fsyncdir = q_fsyncdir, .truncate = q_truncate, .chmod = q_chmod,
    .chown = q_chown,       .utimens = q_utimens,   .readlink = q_readlink, .symlink = q_symlink,
    .mkdir = q_mkdir,       .rmdir = q_rmdir,       .unlink = q_unlink,
};

int main(int argc, char **argv) {
  backing = argv[1];
  quirks = argv[2];
  argv[2] = argv[0];
  return fuse_main(argc - 2, argv + 2, &operations, NULL);
}
