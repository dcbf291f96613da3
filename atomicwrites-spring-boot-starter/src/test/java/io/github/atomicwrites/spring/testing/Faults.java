package io.github.atomicwrites.spring.testing;

import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The real committer, with actions that a test runs before its calls. */
public final class Faults extends ForwardingCommitter {
  /** The calls of a committer. */
  public enum Call {
    SYNC_FILE,
    SYNC_DIRECTORY,
    RENAME
  }

  /** Something that happens before a call, and may fail it. */
  public interface Action {
    void run() throws IOException;
  }

  private record Rule(Call call, Path under, Action action) {}

  private final List<Rule> rules = new CopyOnWriteArrayList<>();
  private volatile boolean directoriesSync = true;

  public Faults() {
    super(Committer.platform());
  }

  /** Runs the action before each such call on the path, or on anything under it. */
  public void before(Call call, Path under, Action action) {
    rules.add(new Rule(call, under, action));
  }

  public void fail(Call call, Path under) {
    before(
        call,
        under,
        () -> {
          throw new IOException("injected " + call + " failure");
        });
  }

  public void directoriesCannotSync() {
    directoriesSync = false;
  }

  public void clear() {
    rules.clear();
  }

  public void clearAllBut(Path under) {
    rules.removeIf(rule -> !rule.under.equals(under));
    directoriesSync = true;
  }

  @Override
  public void syncFile(Path file) throws IOException {
    apply(Call.SYNC_FILE, file);
    super.syncFile(file);
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    apply(Call.SYNC_DIRECTORY, directory);
    return directoriesSync && super.syncDirectory(directory);
  }

  @Override
  public void replace(Path source, Path target) throws IOException {
    apply(Call.RENAME, target);
    super.replace(source, target);
  }

  @Override
  public void create(Path source, Path target) throws IOException {
    apply(Call.RENAME, target);
    super.create(source, target);
  }

  private void apply(Call call, Path path) throws IOException {
    for (Rule rule : rules) {
      if (rule.call == call
          && (path.toAbsolutePath().normalize().startsWith(rule.under)
              || real(path).startsWith(rule.under))) {
        rule.action.run();
      }
    }
  }

  /** A staged file may be given by a name outside its directory, such as a descriptor's link. */
  private static Path real(Path path) throws IOException {
    return Files.isSymbolicLink(path) ? Files.readSymbolicLink(path) : path;
  }
}
