package io.github.atomicwrites.spring;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.IoConsumer;
import io.github.atomicwrites.PendingFile;
import io.github.atomicwrites.WriteResult;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;

/** A pending file as a callback sees it: the template, not the callback, closes it. */
final class LentFile implements PendingFile {
  private final PendingFile file;
  private final Loan<WriteResult> loan = new Loan<>();

  private LentFile(PendingFile file) {
    this.file = file;
  }

  static WriteResult lend(AtomicWriter writer, Path target, IoConsumer<PendingFile> content)
      throws IOException {
    try (PendingFile file = writer.open(target)) {
      LentFile lent = new LentFile(file);
      return lent.loan.run(lent, content, file::commit);
    }
  }

  @Override
  public OutputStream outputStream() {
    return file.outputStream();
  }

  @Override
  public Writer writer() {
    return file.writer();
  }

  @Override
  public SeekableByteChannel channel() {
    return file.channel();
  }

  @Override
  public void prepare() throws IOException {
    loan.step(file::prepare);
  }

  @Override
  public WriteResult commit() throws IOException {
    return loan.commit(file::commit);
  }

  @Override
  public WriteResult commitOrKeep() throws IOException {
    return loan.commit(file::commitOrKeep);
  }

  @Override
  public Path keep() {
    throw new UnsupportedOperationException(
        "The template commits this file. To keep one unpublished, use AtomicWriter.open");
  }

  @Override
  public void close() {}
}
