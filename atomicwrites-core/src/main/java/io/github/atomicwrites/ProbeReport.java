package io.github.atomicwrites;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What {@link AtomicWriter#probe} found. Later releases may add methods, so do not implement it.
 */
public interface ProbeReport {
  /** The verdict on a directory. */
  enum Status {
    /** Files there can be replaced atomically. */
    ATOMIC,
    /** A replacement was seen not to be atomic, is unsupported, or is known to be emulated. */
    NOT_ATOMIC,
    /** The probe could not do its work, as in a missing, read-only or full directory. */
    FAILED
  }

  /** The result of one check. */
  interface Check {
    /**
     * Returns which check this is: {@code directory}, {@code file-system}, {@code replace}, {@code
     * create-only}, {@code sync} or {@code clean-up}.
     */
    String name();

    /** Returns whether the check found what it looked for. */
    boolean passed();

    /** Returns what happened, for people to read. */
    String detail();
  }

  /** Returns the directory as the caller gave it. */
  Path directory();

  /** Returns the verdict. */
  Status status();

  /** Returns why the status is not {@code ATOMIC}, or nothing if it is. */
  Optional<String> reason();

  /** Returns the checks that ran, in order. */
  List<Check> checks();

  /** Returns the file system's type, such as {@code ext4}, or {@code unknown}. */
  String fileSystemType();

  /** Returns the name of the committer that serves this directory. */
  String committer();

  /** Returns the policy that writes reach there, which is never more than the configured one. */
  FsyncPolicy durability();

  /** Returns what is weaker there than configured or usual, for people to read. */
  List<String> limitations();

  /** Returns how long the probe took. */
  Duration duration();
}
