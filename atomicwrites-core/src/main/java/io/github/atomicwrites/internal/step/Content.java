package io.github.atomicwrites.internal.step;

import static io.github.atomicwrites.internal.support.Arguments.required;

import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.internal.fs.Source;
import io.github.atomicwrites.internal.fs.Sparse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * What a caller wants written. Each factory checks its argument before anything is touched.
 *
 * @param writer writes it
 * @param origin where it comes from
 */
public record Content(IoConsumer<Sink> writer, Origin origin) {
  /** In bytes or characters. */
  private static final int LARGEST_SMALL = 64 << 10;

  /** Where content comes from. */
  public enum Origin {
    /** It can be written any number of times. */
    MEMORY,
    /** The same, and so little that writing it takes a moment. */
    SMALL,
    FILE,
    /** The caller's code, which may have forgotten to flush. */
    CALLBACK;

    static Origin inMemory(int length) {
      return length <= LARGEST_SMALL ? SMALL : MEMORY;
    }

    boolean isInMemory() {
      return this == MEMORY || this == SMALL;
    }
  }

  public static Content bytes(byte[] content) {
    return bytes(ByteBuffer.wrap(required(content, "content")));
  }

  public static Content bytes(ByteBuffer content) {
    return new Content(
        sink -> sink.writeUnbuffered(content.duplicate()), Origin.inMemory(content.remaining()));
  }

  public static Content string(CharSequence text) {
    required(text, "text");
    return new Content(sink -> sink.writer().append(text), Origin.inMemory(text.length()));
  }

  public static Content stream(IoConsumer<OutputStream> content) {
    required(content, "content");
    return new Content(sink -> content.accept(sink.stream()), Origin.CALLBACK);
  }

  public static Content text(IoConsumer<Writer> content) {
    required(content, "content");
    return new Content(sink -> content.accept(sink.writer()), Origin.CALLBACK);
  }

  /** The source is closed before the rename, since it may be the target itself. */
  public static Content file(Path source) {
    return new Content(
        sink -> {
          try (InputStream in = Files.newInputStream(source)) {
            Sparse.copy(inOrder(in), sink::writeAt);
          } catch (IOException e) {
            throw sink.fail(e);
          }
        },
        Origin.FILE);
  }

  /** The source may be a pipe, or of another provider. */
  private static Source inOrder(InputStream in) {
    return (into, position) -> {
      int count = in.read(into.array(), into.arrayOffset() + into.position(), into.remaining());
      into.position(into.position() + Math.max(count, 0));
      return count;
    };
  }
}
