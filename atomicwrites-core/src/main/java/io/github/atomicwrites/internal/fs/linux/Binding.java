package io.github.atomicwrites.internal.fs.linux;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Reaches the kernel through JNA, so that nothing keeps the application loaded. */
final class Binding {
  /** Binding takes tens of milliseconds and saves about a microsecond on each call. */
  private static final int CALLS_BEFORE_BINDING = 1000;

  private static final long RTLD_DEFAULT = 0;
  private static final Function SYSCALL = Function.getFunction(new Pointer(findSymbol("syscall")));

  /** Only an estimate, since threads do not share it exactly. */
  private static int calls;

  private Binding() {}

  /** Calls the C library's {@code syscall} with a number and five arguments. */
  static long syscall(long[] words) {
    if (calls >= CALLS_BEFORE_BINDING) {
      return Bound.TRAMPOLINE.applyAsLong(words);
    }
    calls++;
    return callUnbound(words);
  }

  /** Returns native memory, or 0 if there is none. It is here so that JNA is loaded only here. */
  static long allocate(long size) {
    return Native.malloc(size);
  }

  private static long callUnbound(long[] words) {
    return SYSCALL.invokeLong(
        new Object[] {words[0], words[1], words[2], words[3], words[4], words[5]});
  }

  /** JNA's public way to a symbol first runs ldconfig, so it is the second choice. */
  private static long findSymbol(String name) {
    loadJna();
    try {
      Method dlsym = Native.class.getDeclaredMethod("findSymbol", long.class, String.class);
      dlsym.setAccessible(true);
      return (Long) dlsym.invoke(null, RTLD_DEFAULT, name);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError onlySlower) {
      // An open library would keep JNA's cleaner thread running. The C library stays mapped anyway.
      try (NativeLibrary process = openProcess()) {
        return Pointer.nativeValue(process.getFunction(name));
      }
    }
  }

  private static final class Bound {
    static final ToLongFunction<long[]> TRAMPOLINE = bind();

    private static ToLongFunction<long[]> bind() {
      if (!isNeverUnloaded(Binding.class.getClassLoader())) {
        return Binding::callUnbound;
      }
      try (NativeLibrary process = openProcess()) {
        Native.register(Trampoline.class, process);
        return new Trampoline();
      } catch (RuntimeException | LinkageError | OutOfMemoryError onlySlower) {
        return Binding::callUnbound;
      }
    }

    /** JNA never lets go of a class that it has bound, and so of its loader. */
    private static boolean isNeverUnloaded(@Nullable ClassLoader loader) {
      ClassLoader system = ClassLoader.getSystemClassLoader();
      return loader == null
          || loader == system
          || (loader.getParent() == system
              && loader.getClass().getName().startsWith("org.springframework.boot.loader."));
    }
  }

  /** Without a home directory, JNA would unpack itself under "?" in the working directory. */
  private static void loadJna() {
    boolean homeless =
        System.getProperty("jna.tmpdir") == null
            && !System.getProperty("user.home", "").startsWith("/");
    if (homeless) {
      System.setProperty("jna.tmpdir", System.getProperty("java.io.tmpdir"));
    }
    try {
      Native.getLastError(); // Any call of that class will do.
    } finally {
      if (homeless) {
        System.clearProperty("jna.tmpdir");
      }
    }
  }

  /** With options of its own, the instance is not one that the application shares. */
  private static NativeLibrary openProcess() {
    boolean interrupted = Thread.interrupted(); // JNA's wait for ldconfig would swallow it.
    try {
      return NativeLibrary.getProcess(Map.of("user", "atomicwrites"));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
