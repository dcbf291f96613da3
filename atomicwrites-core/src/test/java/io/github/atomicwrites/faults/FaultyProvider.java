package io.github.atomicwrites.faults;

import static io.github.atomicwrites.faults.FaultyFileSystem.real;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;

import io.github.atomicwrites.faults.Call.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Passes each call to the real provider, by way of the faults, and knows what is still open. */
final class FaultyProvider extends FileSystemProvider {
  private static final FileSystemProvider REAL = FileSystems.getDefault().provider();

  private final FaultyFileSystem fileSystem;
  private final Faults faults;
  private final Map<Closeable, Path> open = new ConcurrentHashMap<>();

  FaultyProvider(FaultyFileSystem fileSystem, Faults faults) {
    this.fileSystem = fileSystem;
    this.faults = faults;
  }

  List<Path> stillOpen() {
    return List.copyOf(open.values());
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return newFileChannel(path, options, attributes);
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    Path file = real(path);
    Kind kind = options.contains(CREATE_NEW) || options.contains(CREATE) ? Kind.CREATE : Kind.OPEN;
    FileChannel channel =
        faults.call(kind, file, () -> REAL.newFileChannel(file, options, attributes));
    open.put(channel, file);
    return new FaultyChannel(channel, file, faults, () -> release(channel));
  }

  private void release(Closeable resource) throws IOException {
    Path path = open.remove(resource);
    if (path != null) {
      faults.run(Kind.CLOSE, path, resource);
    }
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path path, DirectoryStream.Filter<? super Path> filter) throws IOException {
    Path directory = real(path);
    DirectoryStream<Path> stream =
        faults.call(
            Kind.LIST,
            directory,
            () -> REAL.newDirectoryStream(directory, e -> filter.accept(fileSystem.wrap(e))));
    open.put(stream, directory);
    return new DirectoryStream<>() {
      @Override
      public Iterator<Path> iterator() {
        List<Path> entries = new ArrayList<>();
        try {
          faults.run(
              Kind.LIST, directory, () -> stream.forEach(e -> entries.add(fileSystem.wrap(e))));
        } catch (IOException e) {
          throw new DirectoryIteratorException(e);
        }
        return entries.iterator();
      }

      @Override
      public void close() throws IOException {
        release(stream);
      }
    };
  }

  @Override
  public void createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
    faults.run(Kind.NAME, real(path), () -> REAL.createDirectory(real(path), attributes));
  }

  @Override
  public void createSymbolicLink(Path link, Path text, FileAttribute<?>... attributes)
      throws IOException {
    faults.run(
        Kind.NAME, real(link), () -> REAL.createSymbolicLink(real(link), real(text), attributes));
  }

  @Override
  public void createLink(Path link, Path existing) throws IOException {
    faults.run(Kind.NAME, real(link), () -> REAL.createLink(real(link), real(existing)));
  }

  @Override
  public void move(Path source, Path target, CopyOption... options) throws IOException {
    faults.run(Kind.NAME, real(target), () -> REAL.move(real(source), real(target), options));
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) throws IOException {
    faults.run(Kind.CREATE, real(target), () -> REAL.copy(real(source), real(target), options));
  }

  @Override
  public void delete(Path path) throws IOException {
    faults.run(Kind.DELETE, real(path), () -> REAL.delete(real(path)));
  }

  @Override
  public Path readSymbolicLink(Path link) throws IOException {
    return fileSystem.wrap(
        faults.call(Kind.STAT, real(link), () -> REAL.readSymbolicLink(real(link))));
  }

  @Override
  public boolean isSameFile(Path first, Path second) throws IOException {
    return faults.call(Kind.STAT, real(first), () -> REAL.isSameFile(real(first), real(second)));
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    return faults.call(Kind.STAT, real(path), () -> REAL.getFileStore(real(path)));
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    faults.run(Kind.STAT, real(path), () -> REAL.checkAccess(real(path), modes));
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    return faults.call(Kind.STAT, real(path), () -> REAL.readAttributes(real(path), type, options));
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options)
      throws IOException {
    return faults.call(
        Kind.STAT, real(path), () -> REAL.readAttributes(real(path), names, options));
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options)
      throws IOException {
    faults.run(
        Kind.SET_ATTRIBUTE, real(path), () -> REAL.setAttribute(real(path), name, value, options));
  }

  @Override
  public <V extends FileAttributeView> V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    V view = REAL.getFileAttributeView(real(path), type, options);
    if (view == null || !fileSystem.supportedFileAttributeViews().contains(view.name())) {
      return null;
    }
    return FaultyFileSystem.proxy(
        type,
        (self, method, arguments) ->
            faults.call(
                method.getName().matches("set.*|write|delete") ? Kind.SET_ATTRIBUTE : Kind.STAT,
                real(path),
                () -> FaultyFileSystem.forward(view, method, arguments)));
  }

  @Override
  public boolean isHidden(Path path) throws IOException {
    return REAL.isHidden(real(path));
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
    throw new UnsupportedOperationException();
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path getPath(URI uri) {
    throw new UnsupportedOperationException();
  }
}
