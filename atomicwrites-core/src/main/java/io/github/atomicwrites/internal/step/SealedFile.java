package io.github.atomicwrites.internal.step;

import io.github.atomicwrites.FileVersion;
import io.github.atomicwrites.internal.fs.FileStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the fourth step, {@link Seal}, gives: a named file with its final metadata.
 *
 * @param target where it is bound, as it was when the metadata was taken from it
 * @param temp the file
 * @param status its size and identity, but not its time
 * @param inPlace whether it is known that no rename can publish it
 * @param datedByCaller whether its modification time is to stay as it is
 * @param version its version, for a conditional write
 */
public record SealedFile(
    Target target,
    TempFile temp,
    FileStatus status,
    boolean inPlace,
    boolean datedByCaller,
    @Nullable FileVersion version) {
  SealedFile boundFor(Target seenAgain) {
    return with(seenAgain, status);
  }

  SealedFile with(Target seenAgain, FileStatus newStatus) {
    return new SealedFile(seenAgain, temp, newStatus, inPlace, datedByCaller, version);
  }

  /** Puts the content under a name that sweeps and closing leave alone, and returns that. */
  public Path keep(Operation operation) throws IOException {
    return temp.keep(operation, target, !inPlace).path();
  }

  /** Keeps the content after a failure, and returns where, by its target. It may be nowhere. */
  public Map<Path, Path> rescue(Operation operation, Throwable failure) {
    return temp.rescue(operation, target, !inPlace, failure)
        .map(path -> Map.of(target.given(), path))
        .orElse(Map.of());
  }
}
