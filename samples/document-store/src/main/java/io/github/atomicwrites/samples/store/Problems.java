package io.github.atomicwrites.samples.store;

import static org.springframework.http.HttpStatus.BAD_REQUEST;
import static org.springframework.http.HttpStatus.INSUFFICIENT_STORAGE;
import static org.springframework.http.HttpStatus.INTERNAL_SERVER_ERROR;
import static org.springframework.http.HttpStatus.NOT_FOUND;
import static org.springframework.http.HttpStatus.PRECONDITION_FAILED;
import static org.springframework.http.ProblemDetail.forStatusAndDetail;

import io.github.atomicwrites.spring.AtomicFileException;
import io.github.atomicwrites.spring.FileExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers failures with a status, and keeps the server's paths out of the answer. */
@RestControllerAdvice
class Problems {
  private static final Logger log = LoggerFactory.getLogger(Problems.class);

  /** The JDK has no exception type for a full disk, only the system's words for it. */
  private static final Pattern DISK_FULL =
      Pattern.compile("No space left|quota exceeded|not enough space");

  @ExceptionHandler
  ProblemDetail badName(InvalidPathException e) {
    return forStatusAndDetail(BAD_REQUEST, e.getReason());
  }

  @ExceptionHandler(NoSuchFileException.class)
  ProblemDetail missing() {
    return forStatusAndDetail(NOT_FOUND, "Nothing is stored under this name");
  }

  @ExceptionHandler(FileExistsException.class)
  ProblemDetail exists() {
    return forStatusAndDetail(PRECONDITION_FAILED, "The document exists");
  }

  @ExceptionHandler
  ProblemDetail failed(AtomicFileException e) {
    String outcome = "; the file's state is " + e.state();
    if (DISK_FULL.matcher(NestedExceptionUtils.getMostSpecificCause(e).toString()).find()) {
      log.warn("The disk is full: {}", e.getMessage());
      return forStatusAndDetail(INSUFFICIENT_STORAGE, "The disk is full" + outcome);
    }
    log.error("Could not change {}", e.target(), e);
    return forStatusAndDetail(INTERNAL_SERVER_ERROR, "The storage failed" + outcome);
  }
}
