package io.github.atomicwrites.spring.autoconfigure;

import static io.github.atomicwrites.spring.testing.Eventually.eventually;
import static io.github.atomicwrites.spring.testing.Folders.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.spring.AtomicFileTemplate;
import io.github.atomicwrites.spring.testing.WebApplication;
import io.github.atomicwrites.testing.Mount;
import io.github.atomicwrites.testing.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Health on real mounts that are frozen, full, read-only or apart from their temp directory. */
@Tag("system")
@Tag("one-boot-line")
class BadMountsTest {
  @TempDir Path root;

  @Test
  void aFrozenMountStallsNothingElseAndItsRecoveryIsNoticed() throws Exception {
    Path good = Files.createDirectory(root.resolve("good"));
    try (Mount mount = Mount.loop(root.resolve("frozen"), "ext4", 32)) {
      Shell.run("fsfreeze", "--freeze", mount.root());
      try {
        // Whatever waited for the mount would wait for good, so this limit can be generous.
        assertTimeoutPreemptively(Duration.ofMinutes(3), () -> liveThroughFreezes(mount, good));
      } finally {
        Shell.attempt("fsfreeze", "--unfreeze", mount.root());
        eventually(() -> assertThat(probeThreads("frozen")).isEmpty());
      }
      assertThat(names(mount.root())).containsExactly("lost+found");
    }
  }

  private static void liveThroughFreezes(Mount mount, Path good) throws Exception {
    try (WebApplication application =
        new WebApplication(
            Committer.platform(),
            "atomicwrites.health.interval=200ms",
            "atomicwrites.health.timeout=2s",
            "atomicwrites.directories.good.path=" + good,
            "atomicwrites.directories.frozen.path=" + mount.root())) {
      eventually(() -> assertThat(application.detail("frozen", "reason")).contains("timed out"));
      assertThat(application.get("health").statusCode()).isEqualTo(503);
      assertThat(probeThreads("frozen")).hasSize(1);

      String probedAt = application.detail("good", "probedAt");
      eventually(
          () -> {
            assertThat(application.detail("good", "probedAt")).isNotEqualTo(probedAt);
            assertThat(application.status("good")).isEqualTo("UP");
          });
      AtomicFileTemplate template = application.bean(AtomicFileTemplate.class);
      assertThat(template.writeString(template.resolve("good", "a"), "a").written()).isTrue();

      Shell.run("fsfreeze", "--unfreeze", mount.root());
      eventually(() -> assertThat(application.get("health").statusCode()).isEqualTo(200));

      Shell.run("fsfreeze", "--freeze", mount.root());
      eventually(() -> assertThat(application.detail("frozen", "reason")).contains("running for"));
    }
  }

  @Test
  void aMountThatCannotTakeAWriteIsDownWithTheReason() throws Exception {
    try (Mount readOnly = Mount.at(root.resolve("read-only"), "-t", "tmpfs", "-o", "ro", "tmpfs");
        Mount full = Mount.tmpfs(root.resolve("full"), "64k");
        Mount apart = Mount.tmpfs(root.resolve("apart"), "8m")) {
      Files.write(full.root().resolve("filler"), new byte[64 * 1024]);
      try (WebApplication application =
          new WebApplication(
              Committer.platform(),
              "atomicwrites.directories.readonly.path=" + readOnly.root(),
              "atomicwrites.directories.full.path=" + full.root(),
              "atomicwrites.directories.apart.path=" + apart.root(),
              "atomicwrites.directories.apart.temp-dir=" + root)) {
        eventually(() -> assertDown(application, "readonly", "read-only"));
        eventually(() -> assertDown(application, "full", "no space"));
        eventually(() -> assertDown(application, "apart", "not on the same mount"));
      }
    }
  }

  private static void assertDown(WebApplication application, String directory, String reason)
      throws Exception {
    assertThat(application.status(directory)).isEqualTo("DOWN");
    assertThat(application.detail(directory, "reason")).containsIgnoringCase(reason);
  }

  private static List<Thread> probeThreads(String directory) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("atomicwrites-probe-" + directory))
        .toList();
  }
}
