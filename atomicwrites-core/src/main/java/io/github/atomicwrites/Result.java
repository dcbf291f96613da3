package io.github.atomicwrites;

import java.nio.file.Path;

/** The one implementation of {@link WriteResult}. */
record Result(Path target, boolean written, long size, FsyncPolicy durability, boolean atomic)
    implements WriteResult {
  static WriteResult skipped(Target target) {
    return new Result(target.given, false, 0, FsyncPolicy.NONE, true);
  }

  static WriteResult written(StagedFile file, FsyncPolicy durability) {
    return new Result(file.target.given, true, file.size(), durability, !file.inPlace);
  }
}
