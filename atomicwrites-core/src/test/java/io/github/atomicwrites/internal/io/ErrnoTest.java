package io.github.atomicwrites.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.FileSystemException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrnoTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          Input/output error | EIO
          I/O error | EIO
          Not supported | ENOTSUP
          Operation not supported on socket | ENOTSUP
          Stale NFS file handle | ESTALE
          Symbolic link loop | ELOOP
          Error writing extended attribute 'x': No space left on device | ENOSPC
          Error writing extended attribute 'I/O error': Argument list too long | OTHER
          """)
  void theWordsOfEachLibraryAreRecognized(String reason, Errno errno) {
    assertThat(Errno.of(new FileSystemException("Invalid argument", null, reason)))
        .isEqualTo(errno);
  }
}
