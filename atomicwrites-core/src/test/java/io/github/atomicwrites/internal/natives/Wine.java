package io.github.atomicwrites.internal.natives;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import com.sun.jna.Pointer;
import io.github.atomicwrites.testing.Shell;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The Windows bindings, served by Wine's Win32 through the program {@code wine/relay.c}. */
public final class Wine implements Closeable {
  static final String COMPILER = "x86_64-w64-mingw32-gcc";

  private static final int BY_VALUE = -1;
  private static final int GENERIC_READ = 0x80000000;

  private final ThreadLocal<Integer> lastError = new ThreadLocal<>();
  private final Path prefix;
  private final Process relay;

  /** Builds the relay and starts it in a fresh Wine prefix, both in the given directory. */
  public Wine(Path home) throws IOException {
    Path source = home.resolve("relay.c");
    try (InputStream in = Wine.class.getResourceAsStream("/wine/relay.c")) {
      Files.copy(in, source);
    }
    Path program = home.resolve("relay.exe");
    Shell.run(COMPILER, "-Wall", "-Werror", "-o", program, source);
    prefix = home.resolve("prefix");
    ProcessBuilder builder = new ProcessBuilder("wine", program.toString());
    builder
        .environment()
        .putAll(
            Map.of(
                "WINEPREFIX", prefix.toString(),
                "WINEDEBUG", "-all",
                "WINEDLLOVERRIDES", "mscoree=;mshtml=;winemenubuilder.exe=",
                "LC_ALL", "C.UTF-8"));
    // From there, a Unix path is a path on the current drive, which Wine maps to the Unix root.
    relay = builder.directory(home.toFile()).redirectError(Redirect.DISCARD).start();
  }

  /** Returns the production wrapper over this Wine. */
  public Windows windows() {
    return windows(bind(Kernel32.class));
  }

  /** Returns the production wrapper over a Wine that lacks every rename by handle. */
  public Windows windowsWithoutRenameByHandle() {
    return windows(
        proxy(
            Kernel32.class,
            (method, arguments) -> {
              if (method.getName().equals("SetFileInformationByHandle")) {
                lastError.set(Win32Error.NOT_SUPPORTED.code);
                return false;
              }
              return call(method, arguments);
            }));
  }

  /** Opens a file for reading as {@code FileInputStream} does, without sharing deletion. */
  public Closeable openReader(Path file) throws IOException {
    Kernel32 kernel = bind(Kernel32.class);
    int shareMode = Kernel32.FILE_SHARE_READ | Kernel32.FILE_SHARE_WRITE;
    Pointer handle =
        kernel.CreateFileW(
            wide(file), GENERIC_READ, shareMode, null, Kernel32.OPEN_EXISTING, 0, null);
    if (Pointer.nativeValue(handle) == -1) {
      throw new IOException("Wine cannot open " + file + ": error " + lastError.get());
    }
    return () -> kernel.CloseHandle(handle);
  }

  @Override
  public void close() throws IOException {
    relay.getOutputStream().close();
    // These reach only the server of this prefix.
    Shell.attempt("env", "WINEPREFIX=" + prefix, "wineserver", "--kill");
    Shell.run("env", "WINEPREFIX=" + prefix, "wineserver", "--wait");
    // Its links to the Unix root and the home directory must not be followed.
    Shell.run("rm", "-rf", prefix);
  }

  private Windows windows(Kernel32 kernel) {
    return new Windows(kernel, bind(Advapi32.class), lastError::get, Long.BYTES);
  }

  private <T> T bind(Class<T> library) {
    return proxy(library, this::call);
  }

  private interface Call {
    Object make(Method method, Object[] arguments) throws IOException;
  }

  private static <T> T proxy(Class<T> library, Call call) {
    return library.cast(
        Proxy.newProxyInstance(
            library.getClassLoader(),
            new Class<?>[] {library},
            (self, method, arguments) -> call.make(method, arguments)));
  }

  private synchronized Object call(Method method, Object[] arguments) throws IOException {
    sendBytes(method.getDeclaringClass().getSimpleName().getBytes(US_ASCII));
    sendBytes(method.getName().getBytes(US_ASCII));
    send(arguments.length, Integer.BYTES);
    for (Object argument : arguments) {
      if (argument instanceof byte[] bytes) {
        sendBytes(bytes);
      } else {
        send(BY_VALUE, Integer.BYTES);
        send(argument instanceof Integer n ? n : Pointer.nativeValue((Pointer) argument), 8);
      }
    }
    relay.getOutputStream().flush();

    ByteBuffer reply = ByteBuffer.wrap(receive(new byte[12])).order(LITTLE_ENDIAN);
    long result = reply.getLong();
    lastError.set(reply.getInt());
    for (Object argument : arguments) {
      if (argument instanceof byte[] bytes) {
        receive(bytes);
      }
    }
    if (method.getReturnType() == Pointer.class) {
      return new Pointer(result);
    }
    return method.getReturnType() == int.class ? (Object) (int) result : (int) result != 0;
  }

  private void sendBytes(byte[] bytes) throws IOException {
    send(bytes.length, Integer.BYTES);
    relay.getOutputStream().write(bytes);
  }

  private void send(long value, int size) throws IOException {
    OutputStream out = relay.getOutputStream();
    out.write(ByteBuffer.allocate(Long.BYTES).order(LITTLE_ENDIAN).putLong(value).array(), 0, size);
  }

  private byte[] receive(byte[] into) throws IOException {
    if (relay.getInputStream().readNBytes(into, 0, into.length) < into.length) {
      throw new EOFException("The relay ended: Wine did not start, or lacks the function");
    }
    return into;
  }

  private static byte[] wide(Path path) {
    return (path + "\0").getBytes(UTF_16LE);
  }
}
