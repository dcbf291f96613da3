package io.github.atomicwrites.internal.fs.linux;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.FsyncPolicy;
import io.github.atomicwrites.testing.Jvm;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Each test is a JVM of its own, because a JVM binds only once. */
@EnabledOnOs(OS.LINUX)
class BindingTest {
  private static final String LOG_CLASSES = "-Xlog:class+load";
  private static final String CHILD_PROCESS = " java.lang.ProcessImpl ";

  @TempDir Path directory;

  @Test
  void aFirstWriteStartsNoProcess() throws IOException {
    assertThat(write(1, LOG_CLASSES)).contains("committer linux").doesNotContain(CHILD_PROCESS);
  }

  /** JNA's methods name AWT's types, so without those they cannot be listed. */
  @Test
  void whereReflectionFailsThePublicWayServes() throws IOException {
    assertThat(write(1, LOG_CLASSES, "--limit-modules=java.base,java.logging"))
        .contains("committer linux", CHILD_PROCESS);
  }

  @Test
  void writesGoOnAcrossTheDirectBindingEvenIfInterrupted() throws IOException {
    assertThat(write(200, LOG_CLASSES)).contains(Trampoline.class.getName(), "interrupted true");
  }

  private String write(int times, String... options) throws IOException {
    String output =
        Shell.run(Jvm.command(List.of(options), Child.class, directory, times).toArray());

    assertThat(directory.resolve("file")).hasContent("write " + times);
    return output;
  }

  static final class Child {
    public static void main(String[] arguments) throws IOException {
      Path directory = Path.of(arguments[0]);
      AtomicWriter writer = AtomicWriter.builder().fsync(FsyncPolicy.NONE).build();
      Thread.currentThread().interrupt();
      for (int number = 1; number <= Integer.parseInt(arguments[1]); number++) {
        writer.writeString(directory.resolve("file"), "write " + number);
      }
      // Whole lines, so that the log of loaded classes cannot split one.
      System.out.println("interrupted " + Thread.interrupted());
      System.out.println("committer " + writer.probe(directory).committer());
    }
  }
}
