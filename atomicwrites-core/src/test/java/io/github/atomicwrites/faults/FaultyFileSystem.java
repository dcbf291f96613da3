package io.github.atomicwrites.faults;

import io.github.atomicwrites.faults.Call.Kind;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.StreamSupport;

/** The real file system under other paths, whose every call passes through a {@link Faults}. */
final class FaultyFileSystem extends FileSystem {
  private static final FileSystem REAL = FileSystems.getDefault();

  private final Faults faults;
  private final Set<String> views;
  private final FaultyProvider provider;

  FaultyFileSystem(Faults faults) {
    this(faults, REAL.supportedFileAttributeViews());
  }

  FaultyFileSystem(Faults faults, Set<String> views) {
    this.faults = faults;
    this.views = views;
    this.provider = new FaultyProvider(this, faults);
  }

  Path wrap(Path real) {
    return proxy(Path.class, new Wrapped(real));
  }

  /** Returns the real path behind one of any instance, or the path itself if it is real. */
  static Path real(Path path) {
    return Proxy.isProxyClass(path.getClass())
        ? ((Wrapped) Proxy.getInvocationHandler(path)).real
        : path;
  }

  static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(Faults.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  static Object forward(Object real, Method method, Object[] arguments) throws IOException {
    try {
      return method.invoke(real, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw (RuntimeException) e.getCause();
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private final class Wrapped implements InvocationHandler {
    final Path real;

    Wrapped(Path real) {
      this.real = real;
    }

    @Override
    public Object invoke(Object self, Method method, Object[] given) throws IOException {
      Object[] arguments = given == null ? new Object[0] : given.clone();
      Arrays.setAll(arguments, i -> given[i] instanceof Path path ? real(path) : given[i]);
      Object result =
          switch (method.getName()) {
            case "getFileSystem" -> FaultyFileSystem.this;
            case "toFile" -> throw new UnsupportedOperationException("toFile");
            case "iterator" ->
                StreamSupport.stream(real.spliterator(), false).map(name -> wrap(name)).iterator();
            case "toRealPath" ->
                faults.call(Kind.STAT, real, () -> forward(real, method, arguments));
            default -> forward(real, method, arguments);
          };
      return result instanceof Path path ? wrap(path) : result;
    }
  }

  @Override
  public FaultyProvider provider() {
    return provider;
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return views;
  }

  @Override
  public Path getPath(String first, String... more) {
    return wrap(REAL.getPath(first, more));
  }

  @Override
  public String getSeparator() {
    return REAL.getSeparator();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public boolean isReadOnly() {
    return false;
  }

  @Override
  public void close() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Iterable<Path> getRootDirectories() {
    throw new UnsupportedOperationException();
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    throw new UnsupportedOperationException();
  }

  @Override
  public PathMatcher getPathMatcher(String pattern) {
    throw new UnsupportedOperationException();
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    throw new UnsupportedOperationException();
  }

  @Override
  public WatchService newWatchService() {
    throw new UnsupportedOperationException();
  }
}
