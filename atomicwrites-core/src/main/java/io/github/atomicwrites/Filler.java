package io.github.atomicwrites;

import static io.github.atomicwrites.Arguments.required;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** The forms in which content arrives. Each checks its argument before anything is touched. */
final class Filler {
  private Filler() {}

  static IoConsumer<Sink> bytes(byte[] content) {
    required(content, "content");
    return sink -> sink.writeUnbuffered(ByteBuffer.wrap(content));
  }

  static IoConsumer<Sink> stream(IoConsumer<OutputStream> content) {
    required(content, "content");
    return sink -> content.accept(sink.stream());
  }

  static IoConsumer<Sink> string(CharSequence text) {
    required(text, "text");
    return sink -> sink.writer().append(text);
  }

  static IoConsumer<Sink> text(IoConsumer<Writer> content) {
    required(content, "content");
    return sink -> content.accept(sink.writer());
  }

  /** The source is closed before the rename, since it may be the target itself. */
  static IoConsumer<Sink> file(Path source) {
    return sink -> {
      try (InputStream in = Files.newInputStream(source)) {
        in.transferTo(sink.stream());
      } catch (IOException e) {
        throw sink.fail(e);
      }
    };
  }
}
