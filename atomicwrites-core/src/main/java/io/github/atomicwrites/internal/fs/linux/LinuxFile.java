package io.github.atomicwrites.internal.fs.linux;

import io.github.atomicwrites.internal.fs.Entry;
import io.github.atomicwrites.internal.fs.FileStatus;
import io.github.atomicwrites.internal.fs.OpenFile;
import io.github.atomicwrites.internal.fs.PathBytes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file as a descriptor. */
final class LinuxFile implements OpenFile {
  private static final Descriptor CLOSED = new Descriptor(-1);
  private static final int UNCHANGED_ID = -1;
  private static final int LARGEST_READ = 256 << 10;

  private final LinuxSystem system;
  private final Entry entry;

  /** Whether it was opened with {@code O_PATH}, which most calls reach only through /proc. */
  private final boolean metadataOnly;

  private Descriptor descriptor;

  LinuxFile(LinuxSystem system, Descriptor descriptor, Entry entry, boolean metadataOnly) {
    this.system = system;
    this.descriptor = descriptor;
    this.entry = entry;
    this.metadataOnly = metadataOnly;
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    int length = Math.min(into.remaining(), LARGEST_READ);
    ByteBuffer room =
        into.hasArray() ? into.slice(into.position(), length) : ByteBuffer.allocate(length);
    int count =
        (int)
            call(
                SystemCall.PREAD64,
                descriptor.number(),
                new SystemCall.Out(room),
                length,
                position);
    if (!into.hasArray()) {
      into.put(into.position(), room, 0, count);
    }
    into.position(into.position() + count);
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public int write(ByteBuffer from, long position) throws IOException {
    ByteBuffer bytes =
        from.hasArray() ? from : ByteBuffer.allocate(from.remaining()).put(from.duplicate()).flip();
    int count =
        (int)
            call(
                SystemCall.PWRITE64,
                descriptor.number(),
                new SystemCall.In(bytes),
                bytes.remaining(),
                position);
    from.position(from.position() + count);
    return count;
  }

  @Override
  public long size() throws IOException {
    return status().size();
  }

  @Override
  public void truncate(long size) throws IOException {
    if (size < size()) {
      call(SystemCall.FTRUNCATE, descriptor.number(), size);
    }
  }

  @Override
  public void startWriteBack() {
    SystemCall.SYNC_FILE_RANGE.call(descriptor.number(), 0, 0, Abi.SYNC_FILE_RANGE_WRITE);
  }

  boolean canSync() {
    return !metadataOnly;
  }

  void sync() throws IOException {
    check(descriptor.sync());
  }

  @Override
  public @Nullable Closeable tryLock(long start, long length, boolean shared) throws IOException {
    int command = system.hasDescriptorLocks ? Abi.F_OFD_SETLK : Abi.F_SETLK;
    long result = descriptor.lock(command, shared ? Abi.F_RDLCK : Abi.F_WRLCK, start, length);
    if (result == -Abi.EAGAIN || result == -Abi.EACCES) {
      return null;
    }
    check(result);
    return () -> check(descriptor.lock(command, Abi.F_UNLCK, start, length));
  }

  @Override
  public void link(Entry name) throws IOException {
    try (var at = LinuxDirectory.use(name)) {
      call(
          SystemCall.LINKAT,
          Abi.AT_FDCWD,
          descriptor.procBytes(),
          at.number(),
          PathBytes.of(name.name()),
          Abi.AT_SYMLINK_FOLLOW);
    }
  }

  @Override
  public FileStatus status() throws IOException {
    return status(Descriptor.ALL_FIELDS);
  }

  /** NFS flushes a file only when asked for its times, and a later flush costs more requests. */
  @Override
  public FileStatus undatedStatus() throws IOException {
    return status(entry.directory().isLocal() ? Descriptor.ALL_BUT_TIMES : Descriptor.ALL_FIELDS);
  }

  private FileStatus status(int fields) throws IOException {
    if (!system.hasStatx) {
      return descriptor.statusByJdk();
    }
    ByteBuffer statx = Abi.struct(Abi.SIZEOF_STATX);
    check(descriptor.statx(Descriptor.ITSELF, fields, statx, 0));
    return Descriptor.parse(statx);
  }

  @Override
  public void setMode(int mode) throws IOException {
    if (metadataOnly) {
      call(SystemCall.FCHMODAT, Abi.AT_FDCWD, descriptor.procBytes(), mode);
    } else {
      call(SystemCall.FCHMOD, descriptor.number(), mode);
    }
  }

  @Override
  public void setOwner(int uid) throws IOException {
    call(
        SystemCall.FCHOWNAT,
        descriptor.number(),
        Descriptor.ITSELF,
        uid,
        UNCHANGED_ID,
        Abi.AT_EMPTY_PATH);
  }

  @Override
  public void setGroup(int gid) throws IOException {
    call(
        SystemCall.FCHOWNAT,
        descriptor.number(),
        Descriptor.ITSELF,
        UNCHANGED_ID,
        gid,
        Abi.AT_EMPTY_PATH);
  }

  @Override
  public void touch() throws IOException {
    call(SystemCall.UTIMENSAT, Abi.AT_FDCWD, descriptor.procBytes(), 0, 0);
  }

  @Override
  public boolean bothLackAttributes(Entry other) throws IOException {
    try (var at = LinuxDirectory.use(other)) {
      byte[] path = PathBytes.of(at.descriptor().procPath().resolve(other.name()));
      return SystemCall.FLISTXATTR.call(descriptor.number(), 0, 0) == 0
          && SystemCall.LISTXATTR.call(path, 0, 0) == 0;
    }
  }

  @Override
  public int copyAttributes(OpenFile model, Consumer<String> lost) throws IOException {
    return new LinuxAttributes(this).copyFrom(new LinuxAttributes((LinuxFile) model), lost);
  }

  @Override
  public int grantedToEveryGroup() throws IOException {
    return new LinuxAttributes(this).grantedToEveryGroup();
  }

  /** Some file systems report a failed write only now. */
  @Override
  public void close() throws IOException {
    int number = descriptor.number();
    long result = number < 0 ? 0 : SystemCall.CLOSE.call(number);
    descriptor = CLOSED; // The number may be another file's by the time of a second call.
    check(result == -Abi.EINTR ? 0 : result);
  }

  /** Reads the next entries of a directory, and returns how many bytes they take. */
  int readEntries(ByteBuffer into) throws IOException {
    return (int)
        call(
            SystemCall.GETDENTS64, descriptor.number(), new SystemCall.Out(into), into.remaining());
  }

  byte[] procBytes() {
    return descriptor.procBytes();
  }

  long call(SystemCall call, Object... arguments) throws IOException {
    return check(call.call(arguments));
  }

  private long check(long result) throws IOException {
    if (result < 0) {
      throw Descriptor.failure(result, entry.path().normalize(), null);
    }
    return result;
  }
}
