package io.github.atomicwrites.samples.store;

import io.github.atomicwrites.spring.AtomicFileTemplate;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.springframework.stereotype.Component;

/** Turns the rest of a request's path into a file of a configured directory. */
@Component
class Names {
  private final AtomicFileTemplate files;
  private final HttpServletRequest currentRequest;

  Names(AtomicFileTemplate files, HttpServletRequest currentRequest) {
    this.files = files;
    this.currentRequest = currentRequest;
  }

  /** Takes what a {@code {*name}} pattern captured, which is empty or starts with a slash. */
  Path resolve(String directory, String captured) {
    String name = captured.isEmpty() ? "" : captured.substring(1);
    Path file = files.resolve(directory, name);
    if (name.contains("/")) {
      throw new InvalidPathException(name, "The store has no sub-folders");
    }
    // Spring cuts a name at a bare semicolon, so "a;b" would replace "a".
    if (currentRequest.getRequestURI().contains(";")) {
      throw new InvalidPathException(name, "A semicolon in a name must be percent-encoded");
    }
    return file;
  }
}
