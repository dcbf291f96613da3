package io.github.atomicwrites.internal.natives;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.testing.Jvm;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares the Linux binding with the kernel's headers for each architecture, and with musl. */
@Tag("system")
class LinuxHeadersTest {
  private static final String PRELUDE =
      """
      #include <asm/errno.h>
      #include <asm/unistd.h>
      #include <linux/fcntl.h>
      #include <linux/fs.h>
      #include <linux/stat.h>
      #define SYS_RENAMEAT2 __NR_renameat2
      #define SYS_STATX __NR_statx
      #define STATX_BASIC_STATS_AND_MNT_ID (STATX_BASIC_STATS | STATX_MNT_ID)
      #define FLOCK_SIZE sizeof(struct flock)
      #define ENOTSUP EOPNOTSUPP
      #define stx_dev stx_dev_major
      """;

  @ParameterizedTest
  @CsvSource({"amd64, x86_64", "aarch64, aarch64"})
  void everyNumberIsTheKernels(String javaName, String gnuName, @TempDir Path directory)
      throws Exception {
    assertThat(Natives.linux()).isTrue();
    String checks =
        checksOfErrors()
            + checksOf(Class.forName("io.github.atomicwrites.internal.host.LinuxHost"))
            + Shell.run(Jvm.command(List.of("-Dos.arch=" + javaName), Child.class).toArray());
    Path source = Files.writeString(directory.resolve("check.c"), PRELUDE + checks + "\n");

    Shell.Result result =
        Shell.attempt(
            "gcc",
            "-fsyntax-only",
            "-nostdinc",
            "-I/usr/" + gnuName + "-linux-gnu/include",
            "-I/usr/include/" + gnuName + "-linux-gnu",
            "-I/usr/include",
            source);

    assertThat(checks).contains("O_TMPFILE", "SYS_RENAMEAT2", "stx_mnt_id", "ESTALE");
    assertThat(result.exitCode()).as(result.output()).isZero();
  }

  @Test
  void muslExportsEveryFunction() throws IOException {
    String symbols = Shell.run("sh", "-c", "nm --dynamic --defined-only -j /lib/ld-musl-*.so.1");

    List<String> bound =
        Stream.of(LibC.class.getDeclaredMethods())
            .filter(method -> Modifier.isNative(method.getModifiers()))
            .map(Method::getName)
            .toList();

    assertThat(bound).isNotEmpty().isSubsetOf(symbols.lines().toList());
  }

  private static String checksOf(Class<?> owner) throws IllegalAccessException {
    StringBuilder checks = new StringBuilder();
    for (Field field : owner.getDeclaredFields()) {
      if (field.getType() == int.class || field.getType() == byte.class) {
        field.setAccessible(true);
        checks.append(check(inC(field.getName()), field.getInt(null)));
      }
    }
    return checks.toString();
  }

  private static String checksOfErrors() {
    StringBuilder checks = new StringBuilder();
    for (Errno errno : Errno.values()) {
      IntStream.range(1, 200)
          .filter(errno::isOnLinux)
          .forEach(number -> checks.append(check(errno.name(), number)));
    }
    return checks.toString();
  }

  private static String inC(String name) {
    if (name.startsWith("STX_")) {
      return "__builtin_offsetof(struct statx, " + name.toLowerCase(Locale.ROOT) + ")";
    }
    // The headers use this name for a bit of the mask.
    return name.equals("STATX_SIZE") ? "sizeof(struct statx)" : name;
  }

  private static String check(String expression, int value) {
    return "_Static_assert(%s == %d, \"Java has %2$d\");%n".formatted(expression, value);
  }

  /** Prints the checks of the numbers that depend on the architecture that the JVM claims. */
  static final class Child {
    public static void main(String[] arguments) throws IllegalAccessException {
      System.out.print(checksOf(Linux.class));
    }
  }
}
