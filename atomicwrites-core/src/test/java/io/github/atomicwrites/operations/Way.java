package io.github.atomicwrites.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Each operation that gives a file new content. */
enum Way {
  BYTES,
  STRING,
  STREAM,
  TEXT,
  FILE,
  COPY,
  MOVE,
  OPEN,
  UPDATE,
  BATCH;

  /** Writes the text, and uses the scratch directory for a source file if it needs one. */
  WriteResult write(AtomicWriter writer, Path target, String text, Path scratch)
      throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    return switch (this) {
      case BYTES -> writer.write(target, bytes);
      case STRING -> writer.writeString(target, text);
      case STREAM -> writer.write(target, out -> out.write(bytes));
      case TEXT -> writer.writeText(target, out -> out.write(text));
      case FILE -> writer.writeFile(target, temp -> Files.write(temp, bytes));
      case COPY -> writer.copy(Files.write(scratch.resolve("source"), bytes), target);
      case MOVE -> writer.move(Files.write(scratch.resolve("source"), bytes), target);
      case UPDATE -> writer.updateString(target, current -> text);
      case OPEN -> {
        try (PendingFile pending = writer.open(target)) {
          pending.writer().write(text);
          yield pending.commit();
        }
      }
      case BATCH -> {
        try (WriteBatch batch = writer.batch()) {
          batch.write(target, bytes);
          yield batch.commit().get(0);
        }
      }
    };
  }
}
