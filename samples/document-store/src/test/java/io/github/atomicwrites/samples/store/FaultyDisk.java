package io.github.atomicwrites.samples.store;

import io.github.atomicwrites.platform.Committer;
import io.github.atomicwrites.platform.ForwardingCommitter;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.Objects;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** A bean for the application under test, whose directory syncs go wrong as a request asks. */
class FaultyDisk extends ForwardingCommitter {
  static final String HEADER = "Directory-Sync";

  FaultyDisk() {
    super(Committer.platform());
  }

  @Override
  public boolean syncDirectory(Path directory) throws IOException {
    return switch (fault()) {
      case "fails" -> throw new IOException("Input/output error");
      case "unsupported" -> false;
      case "slow" -> {
        pause();
        yield super.syncDirectory(directory);
      }
      default -> super.syncDirectory(directory);
    };
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(700);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  private static String fault() {
    return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
        ? Objects.toString(current.getRequest().getHeader(HEADER))
        : "";
  }
}
