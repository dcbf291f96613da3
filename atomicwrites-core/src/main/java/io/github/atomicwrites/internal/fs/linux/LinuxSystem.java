package io.github.atomicwrites.internal.fs.linux;

import io.github.atomicwrites.internal.fs.Directory;
import io.github.atomicwrites.internal.fs.OperatingSystem;
import io.github.atomicwrites.internal.fs.PathBytes;
import io.github.atomicwrites.platform.Committer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Linux on x86_64 and aarch64, and what its kernel or a sandbox around it allows. */
public final class LinuxSystem implements OperatingSystem {
  /** Old kernels lack these calls, and old container profiles forbid them. */
  final boolean hasStatx;

  final boolean hasRenameFlags;
  final boolean hasDescriptorLocks;

  /** Whether a relative path means to the kernel what it means to the JDK. */
  private final boolean sharesWorkingDirectory;

  private final Committer committer = new LinuxCommitter(this);

  private LinuxSystem() throws IOException {
    sharesWorkingDirectory =
        Files.readSymbolicLink(Path.of("/proc/self/cwd")).equals(Path.of("").toAbsolutePath());
    byte[] none = Descriptor.ITSELF;
    hasRenameFlags = isAllowed(SystemCall.RENAMEAT2.call(-1, none, -1, none, Abi.RENAME_NOREPLACE));
    long opened =
        Descriptor.WORKING_DIRECTORY.open(PathBytes.of(Path.of("/dev/null")), Abi.O_RDONLY, 0);
    try (Descriptor sample = new Descriptor((int) Math.max(opened, -1))) {
      hasStatx =
          isAllowed(sample.statx(none, Descriptor.ALL_FIELDS, Abi.struct(Abi.SIZEOF_STATX), 0));
      hasDescriptorLocks = sample.lock(Abi.F_OFD_GETLK, Abi.F_RDLCK, 0, 1) == 0;
    }
  }

  /** Loads JNA, or throws why native calls cannot be made. */
  public static OperatingSystem load() {
    String architecture = System.getProperty("os.arch", "");
    if (!Set.of("amd64", "x86_64", "aarch64").contains(architecture)) {
      throw new UnsupportedOperationException("no binding for " + architecture);
    }
    try {
      return new LinuxSystem();
    } catch (IOException e) {
      throw new UncheckedIOException("/proc is not mounted", e);
    }
  }

  private static boolean isAllowed(long result) {
    return result != -Abi.ENOSYS && result != -Abi.EPERM;
  }

  @Override
  public Directory open(Path path, @Nullable Committer custom) throws IOException {
    // A relative path works even where the directories above cannot be searched.
    Path spelled =
        !sharesWorkingDirectory
            ? path.toAbsolutePath()
            : path.toString().isEmpty() ? Path.of(".") : path;
    return new LinuxDirectory(
        this, custom, new DirectoryHandle(this, Descriptor.WORKING_DIRECTORY, spelled, spelled, 0));
  }

  @Override
  public Committer committer() {
    return committer;
  }
}
