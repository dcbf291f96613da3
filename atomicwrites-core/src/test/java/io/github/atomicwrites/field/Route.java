package io.github.atomicwrites.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.WriteBatch;
import io.github.atomicwrites.WriteResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The operations that give a file new content, each of which stages it in its own way. */
enum Route {
  BYTES,
  STREAM,
  FILE,
  PENDING,
  BATCH;

  WriteResult write(AtomicWriter writer, Path target, String text) throws IOException {
    return write(writer, target, text.getBytes(UTF_8));
  }

  WriteResult write(AtomicWriter writer, Path target, byte[] content) throws IOException {
    return switch (this) {
      case BYTES -> writer.write(target, content);
      case STREAM -> writer.copy(new ByteArrayInputStream(content), target);
      case FILE -> writer.writeFile(target, temp -> Files.write(temp, content));
      case PENDING -> {
        try (PendingFile pending = writer.open(target)) {
          pending.outputStream().write(content);
          yield pending.commit();
        }
      }
      case BATCH -> {
        try (WriteBatch batch = writer.batch()) {
          batch.write(target, content);
          yield batch.commit().get(0);
        }
      }
    };
  }
}
