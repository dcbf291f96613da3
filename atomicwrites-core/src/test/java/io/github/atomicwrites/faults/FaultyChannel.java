package io.github.atomicwrites.faults;

import io.github.atomicwrites.faults.Call.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;

/** An open file of the {@link FaultyProvider}. */
final class FaultyChannel extends FileChannel {
  private final FileChannel real;
  private final Path path;
  private final Faults faults;
  private final Closeable release;

  FaultyChannel(FileChannel real, Path path, Faults faults, Closeable release) {
    this.real = real;
    this.path = path;
    this.faults = faults;
    this.release = release;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return faults.call(Kind.READ, path, () -> real.read(into));
  }

  @Override
  public int read(ByteBuffer into, long position) throws IOException {
    return faults.call(Kind.READ, path, () -> real.read(into, position));
  }

  @Override
  public long read(ByteBuffer[] into, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    return faults.call(Kind.WRITE, path, () -> real.write(from));
  }

  @Override
  public int write(ByteBuffer from, long position) throws IOException {
    return faults.call(Kind.WRITE, path, () -> real.write(from, position));
  }

  @Override
  public long write(ByteBuffer[] from, int offset, int length) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long position() throws IOException {
    return real.position();
  }

  @Override
  public FileChannel position(long position) throws IOException {
    real.position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return faults.call(Kind.STAT, path, real::size);
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    faults.run(Kind.WRITE, path, () -> real.truncate(size));
    return this;
  }

  /** Only recorded: no test here could see its effect, and thousands of them take minutes. */
  @Override
  public void force(boolean metadata) throws IOException {
    faults.run(Kind.SYNC, path, () -> {});
  }

  @Override
  public FileLock tryLock(long position, long size, boolean shared) throws IOException {
    return faults.call(Kind.LOCK, path, () -> real.tryLock(position, size, shared));
  }

  @Override
  public FileLock lock(long position, long size, boolean shared) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long transferTo(long position, long count, WritableByteChannel to) throws IOException {
    return faults.call(Kind.READ, path, () -> real.transferTo(position, count, to));
  }

  @Override
  public long transferFrom(ReadableByteChannel from, long position, long count) throws IOException {
    return faults.call(Kind.WRITE, path, () -> real.transferFrom(from, position, count));
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long position, long size) {
    throw new UnsupportedOperationException();
  }

  @Override
  protected void implCloseChannel() throws IOException {
    release.close();
  }
}
