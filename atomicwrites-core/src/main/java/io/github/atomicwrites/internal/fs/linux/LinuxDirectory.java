package io.github.atomicwrites.internal.fs.linux;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.IoFunction;
import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.DirectoryId;
import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.ErrorKind;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.MountTable;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.PathBytes;
import io.github.atomicwrites.internal.fs.RenameErrors;
import io.github.atomicwrites.internal.fs.SourceTakenException;
import io.github.atomicwrites.internal.fs.nio.NioSystem;
import io.github.atomicwrites.internal.fs.nio.PortableCommitter;
import io.github.atomicwrites.platform.Committer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NotLinkException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A directory as a descriptor, to which every call is relative. */
final class LinuxDirectory extends Directory {
  private static final int WRITE_AND_SEARCH = 03;

  private final LinuxSystem system;
  private final @Nullable Committer custom;
  private final DirectoryHandle handle;

  LinuxDirectory(LinuxSystem system, @Nullable Committer custom, DirectoryHandle handle) {
    this.system = system;
    this.custom = custom;
    this.handle = handle;
  }

  /** Returns the descriptor of an entry's directory, which must be the system's own. */
  static DirectoryHandle.Use use(Entry entry) throws IOException {
    if (entry.directory() instanceof LinuxDirectory directory) {
      return directory.handle.use();
    }
    throw ErrorKind.CROSS_DEVICE.exception(entry.path());
  }

  @Override
  public Path path() {
    return handle.path();
  }

  @Override
  public DirectoryId id() {
    return handle.id;
  }

  @Override
  public boolean isWritable() {
    try (var at = handle.use()) {
      // A directory that was removed still grants access, but its path leads nowhere.
      return SystemCall.FACCESSAT.call(at.number(), PathBytes.of(Path.of(".")), WRITE_AND_SEARCH)
              == 0
          && !Files.notExists(path());
    } catch (IOException gone) {
      return false;
    }
  }

  @Override
  public boolean isLocal() {
    return handle.isLocal();
  }

  /** Btrfs subvolumes share a mount, differ in device, and refuse renames between them. */
  @Override
  public boolean isOnSameMount(Directory other) throws IOException {
    return other instanceof LinuxDirectory that
        && id().device() == that.id().device()
        && (handle.mount != 0
            ? handle.mount == that.handle.mount
            : NioSystem.INSTANCE.sameMount(path(), that.path()));
  }

  @Override
  public boolean hasDescriptorLocks() {
    return system.hasDescriptorLocks;
  }

  /** Only local file systems are known to take the rename of an open file well. */
  @Override
  public boolean allowsSelfLockedFiles() {
    return system.hasDescriptorLocks && isLocal();
  }

  @Override
  public @Nullable FileStatus status(Path name) throws IOException {
    return status(name, Descriptor.ALL_FIELDS);
  }

  @Override
  public boolean has(Path name) throws IOException {
    return status(name, Descriptor.ALL_BUT_TIMES) != null;
  }

  private @Nullable FileStatus status(Path name, int fields) throws IOException {
    if (!system.hasStatx) {
      return byPath(here -> Optional.ofNullable(NioSystem.status(here.resolve(name)))).orElse(null);
    }
    int how = mount().isSmb() ? Abi.AT_STATX_FORCE_SYNC : 0;
    try (var at = handle.use()) {
      ByteBuffer statx = Abi.struct(Abi.SIZEOF_STATX);
      long result = at.descriptor().statx(PathBytes.of(name), fields, statx, how);
      if (result == -Abi.ENOENT) {
        return null;
      }
      check(result, name);
      return Descriptor.parse(statx);
    }
  }

  @Override
  public List<Path> listLinksAnd(String prefix) throws IOException {
    try (LinuxFile listing = openFile(Path.of("."), Abi.O_RDONLY | Abi.O_DIRECTORY, 0)) {
      return Listing.linksAnd(prefix, listing);
    }
  }

  @Override
  protected boolean statusAsksSmbServer() {
    return system.hasStatx;
  }

  @Override
  public Directory open(Path path) throws IOException {
    return openDirectory(path, 0);
  }

  @Override
  public Directory openChild(Path name) throws IOException {
    return openDirectory(name, Abi.O_NOFOLLOW);
  }

  private Directory openDirectory(Path path, int flags) throws IOException {
    try (var at = handle.use()) {
      Path spelled = handle.lastKnownPath().resolve(path);
      return new LinuxDirectory(
          system, custom, new DirectoryHandle(system, at.descriptor(), path, spelled, flags));
    }
  }

  @Override
  public OpenFile openFile(Path name, OpenFile.Access access) throws IOException {
    int flags =
        switch (access) {
          case READ -> Abi.O_RDONLY;
          case WRITE -> Abi.O_WRONLY;
          case METADATA -> Abi.O_PATH;
        };
    return openFile(name, flags | Abi.O_NOFOLLOW, 0);
  }

  @Override
  public OpenFile createFile(Path name, int mode) throws IOException {
    return openFile(name, Abi.O_RDWR | Abi.O_CREAT | Abi.O_EXCL, mode);
  }

  private LinuxFile openFile(Path name, int flags, int mode) throws IOException {
    try (var at = handle.use()) {
      long opened = check(at.descriptor().open(PathBytes.of(name), flags, mode), name);
      return new LinuxFile(
          system, new Descriptor((int) opened), new Entry(this, name), (flags & Abi.O_PATH) != 0);
    }
  }

  @Override
  public @Nullable OpenFile createUnnamed(int mode) {
    try {
      return isLocal() ? openFile(Path.of("."), Abi.O_RDWR | Abi.O_TMPFILE, mode) : null;
    } catch (IOException e) {
      return null; // If the cause is more than a lack of support, a named create will report it.
    }
  }

  /** It pays where freeing blocks waits for the device. NFS would rename an open file away. */
  @Override
  public @Nullable Closeable retain(Path name) {
    try {
      boolean pays = isLocal() && MountTable.seemsToDiscard(this);
      return pays ? openFile(name, OpenFile.Access.METADATA) : null;
    } catch (IOException nothingToHold) {
      return null;
    }
  }

  @Override
  protected void makeDirectory(Path name, int mode) throws IOException {
    try (var at = handle.use()) {
      check(SystemCall.MKDIRAT.call(at.number(), PathBytes.of(name), mode), name);
    }
  }

  @Override
  public void setMode(Path name, int mode) throws IOException {
    try (OpenFile file = openFile(name, OpenFile.Access.METADATA)) {
      file.setMode(mode);
    }
  }

  @Override
  public void createSymbolicLink(Path name, Path text) throws IOException {
    try (var at = handle.use()) {
      check(SystemCall.SYMLINKAT.call(PathBytes.of(text), at.number(), PathBytes.of(name)), name);
    }
  }

  @Override
  public void link(Path name, Entry second) throws IOException {
    callOnBoth(SystemCall.LINKAT, name, second, 0);
  }

  @Override
  public void rename(Path name, Entry to) throws IOException {
    callOnBoth(SystemCall.RENAMEAT, name, to, 0);
  }

  @Override
  public boolean delete(Path name) throws IOException {
    try (var at = handle.use()) {
      long result = SystemCall.UNLINKAT.call(at.number(), PathBytes.of(name), 0);
      if (result == -Abi.EISDIR) {
        result = SystemCall.UNLINKAT.call(at.number(), PathBytes.of(name), Abi.AT_REMOVEDIR);
      }
      return result != -Abi.ENOENT && check(result, name) == 0;
    }
  }

  @Override
  public void checkNotMoved() throws IOException {
    if (custom != null) {
      handle.checkPath();
    }
  }

  @Override
  public void syncFile(Path name, @Nullable OpenFile writer) throws IOException {
    if (custom != null) {
      super.syncFile(name, writer);
    } else if (writer instanceof LinuxFile file && file.canSync()) {
      file.sync();
    } else {
      reopenAndSync(name);
    }
  }

  private void reopenAndSync(Path name) throws IOException {
    LinuxFile reopened;
    try {
      reopened = openFile(name, Abi.O_RDONLY, 0);
    } catch (AccessDeniedException unreadable) {
      byPath(
          here -> {
            PortableCommitter.INSTANCE.syncFile(here.resolve(name));
            return here;
          });
      return;
    }
    try (reopened) {
      reopened.sync();
    }
  }

  @Override
  public void publish(Path name, Entry to, RenameMode mode) throws IOException {
    if (custom != null) {
      super.publish(name, to, mode);
      return;
    }
    try {
      switch (mode) {
        case REPLACE -> rename(name, to);
        case CREATE -> renameWithFlag(name, to, Abi.RENAME_NOREPLACE);
        case EXCHANGE -> renameWithFlag(name, to, Abi.RENAME_EXCHANGE);
      }
    } catch (IOException e) {
      Path source = path().resolve(name);
      if (mode == RenameMode.REPLACE) {
        throw RenameErrors.failedReplace(source, to.path(), e);
      } else if (mode == RenameMode.EXCHANGE || !ErrorKind.of(e).meansUnsupported()) {
        throw RenameErrors.lacking("exchange", source, to.path(), e);
      }
      linkAndUnlink(name, to);
    }
  }

  private void renameWithFlag(Path name, Entry to, int flag) throws IOException {
    if (!system.hasRenameFlags || mount().fakesExclusiveRenames()) {
      throw ErrorKind.NOT_IMPLEMENTED.exception(to.path());
    }
    callOnBoth(SystemCall.RENAMEAT2, name, to, flag);
  }

  private void linkAndUnlink(Path name, Entry to) throws IOException {
    try {
      link(name, to);
    } catch (IOException e) {
      throw RenameErrors.failedLink(path().resolve(name), to.path(), e);
    }
    if (!delete(name)) {
      throw new SourceTakenException(path().resolve(name));
    }
  }

  @Override
  public boolean sync() throws IOException {
    if (custom != null) {
      handle.checkPath();
      return super.sync();
    }
    try (var at = handle.use()) {
      long result = at.descriptor().sync();
      return result == 0
          || PortableCommitter.rethrowUnlessUnsyncable(Descriptor.failure(result, path(), null));
    }
  }

  @Override
  protected Committer committer() {
    return requireNonNull(custom);
  }

  @Override
  public void release() {
    handle.release();
  }

  @Override
  public void close() {
    handle.close();
  }

  @Override
  protected <T> T byPath(IoFunction<Path, T> call) throws IOException {
    try (var at = handle.use()) {
      Path here = at.descriptor().procPath();
      try {
        return call.apply(here);
      } catch (FileSystemException e) {
        // That path means nothing to whoever reads the message.
        throw e instanceof NotLinkException
                || e.getFile() == null
                || !e.getFile().startsWith(here.toString())
            ? e
            : ErrorKind.of(e).exception(path(), null, ErrorKind.reason(e), e);
      }
    }
  }

  private void callOnBoth(SystemCall call, Path name, Entry to, int flags) throws IOException {
    try (var from = handle.use();
        var into = use(to)) {
      long result =
          call.call(
              from.number(), PathBytes.of(name), into.number(), PathBytes.of(to.name()), flags);
      if (result < 0) {
        throw Descriptor.failure(result, path().resolve(name), to.path());
      }
    }
  }

  private long check(long result, Path name) throws IOException {
    if (result < 0) {
      throw Descriptor.failure(result, path().resolve(name), null);
    }
    return result;
  }
}
