package io.github.atomicwrites;

import static java.util.Objects.requireNonNull;

import io.github.atomicwrites.internal.host.MountTable;
import io.github.atomicwrites.internal.io.Names;
import io.github.atomicwrites.internal.natives.Natives;
import io.github.atomicwrites.platform.Committer;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a directory's checks in order, and stops at the first that fails. */
final class Probe {
  /** Their rename is a copy and a delete, which one client's cache can hide from a probe. */
  private static final List<String> EMULATORS =
      List.of(
          "s3fs", "rclone", "gcsfuse", "goofys", "blobfuse", "mountpoint-s3", "geesefs", "davfs");

  private final Settings settings;
  private final Operation operation;
  private final Path directory;
  private final Report report;
  private @Nullable Rehearsal rehearsal;

  private Probe(Settings settings, Path directory) {
    this.settings = settings;
    this.operation = new Operation(settings);
    this.directory = directory.toAbsolutePath();
    this.report = new Report(directory);
  }

  static ProbeReport run(Settings configured, Path directory) {
    Settings settings = configured.copy();
    settings.events = Events.NONE;
    settings.overwrite = OverwriteMode.REPLACE;
    settings.validator = null;
    settings.backups = 0;
    settings.inPlaceFallback = false;
    return new Probe(settings, directory).run(configured.createOnly());
  }

  private ProbeReport run(boolean needsCreateOnly) {
    try {
      describeCommitter();
      if (report.check("directory", this::enter)
          && report.check("file-system", this::identify)
          && report.check("replace", () -> rehearsal().replace())
          && report.check("create-only", () -> rehearsal().createOnly(needsCreateOnly))) {
        report.check("sync", this::sync);
      }
    } finally {
      report.check("clean-up", this::cleanUp);
    }
    return report.finish();
  }

  private void describeCommitter() {
    boolean foreign = !Natives.isNative(directory);
    String portable = Committer.portable().name();
    report.committer =
        foreign && settings.committer == null ? portable : settings.committer().name();
    if (report.committer.equals(portable)) {
      report.limitations.add(
          "no native calls: ACLs and security labels are not kept, and a killed writer leaves a"
              + " temp file");
    }
  }

  /** Works under the temp directory if there is one, so that watchers of this one see nothing. */
  private String enter() throws IOException {
    Path workplace;
    try {
      workplace = makeWorkplace(Target.itself(operation, directory.resolve(Names.kept())));
    } catch (IOException e) {
      throw Failures.explain(directory, e);
    }
    if (!Files.isWritable(directory)) {
      throw new AccessDeniedException(directory.toString(), null, directory + " is not writable");
    }
    rehearsal = new Rehearsal(settings, workplace, report.limitations::add);
    return "writable";
  }

  private Path makeWorkplace(Target inside) throws IOException {
    try {
      Path workplace = operation.newTemp(Staging.directory(operation, inside));
      operation.hold(() -> Trees.delete(workplace));
      return Files.createDirectory(workplace);
    } catch (IOException e) {
      throw Staging.explain(settings, inside, e);
    }
  }

  private String identify() throws IOException {
    Path real = directory.toRealPath();
    Optional<MountTable.Entry> mount = MountTable.seenFrom(real).holding(real);
    report.fileSystemType = mount.isPresent() ? mount.get().type() : storeType(real);
    String type = report.fileSystemType.toLowerCase(Locale.ROOT);
    String source = type.startsWith("fuse") ? mount.map(MountTable.Entry::source).orElse("") : "";
    for (String emulator : EMULATORS) {
      if (type.contains(emulator) || source.startsWith(emulator)) {
        throw Rehearsal.notAtomic(emulator + " emulates a rename with a copy and a delete");
      }
    }
    if (type.equals("tmpfs") || type.equals("ramfs")) {
      report.limitations.add(type + " is held in memory, so nothing there survives a power cut");
    }
    return report.fileSystemType;
  }

  private static String storeType(Path path) {
    try {
      return Files.getFileStore(path).type();
    } catch (IOException | UnsupportedOperationException e) {
      return Report.UNKNOWN;
    }
  }

  private String sync() throws IOException {
    rehearsal().syncFile();
    boolean unsyncable =
        settings.fsync == FsyncPolicy.FULL && !settings.committer().syncDirectory(directory);
    report.durability = unsyncable ? FsyncPolicy.FILE : settings.fsync;
    if (unsyncable) {
      report.limitations.add("the directory cannot be synced, so a power cut may undo a write");
    }
    return switch (report.durability) {
      case FULL -> "the file and the directory were synced";
      case FILE -> "the file was synced";
      case NONE -> "nothing was synced, as configured";
    };
  }

  private String cleanUp() throws IOException {
    operation.close();
    return "nothing is left";
  }

  private Rehearsal rehearsal() {
    return requireNonNull(rehearsal);
  }
}
