package io.github.atomicwrites.samples.store;

import static org.springframework.http.HttpHeaders.IF_NONE_MATCH;
import static org.springframework.http.HttpStatus.CREATED;
import static org.springframework.http.HttpStatus.NO_CONTENT;
import static org.springframework.http.MediaType.APPLICATION_OCTET_STREAM_VALUE;

import io.github.atomicwrites.OverwriteMode;
import io.github.atomicwrites.spring.AtomicFileTemplate;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.http.ResponseEntity;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Streams documents in and out. An upload that fails, for any reason, leaves the old document. */
@RestController
@RequestMapping("/documents/{*name}")
class DocumentController {
  private static final String DIRECTORY = "documents";

  private final AtomicFileTemplate files;
  private final AtomicFileTemplate createOnly;
  private final Names names;
  private final DataSize limit;

  DocumentController(
      AtomicFileTemplate files, Names names, @Value("${store.max-document-size}") DataSize limit) {
    this.files = files;
    this.createOnly = files.with(settings -> settings.overwrite(OverwriteMode.FAIL));
    this.names = names;
    this.limit = limit;
  }

  @PutMapping
  ResponseEntity<Void> put(@PathVariable String name, HttpServletRequest request) {
    Path document = names.resolve(DIRECTORY, name);
    Upload upload = new Upload(request, limit);
    if ("*".equals(request.getHeader(IF_NONE_MATCH))) {
      createOnly.write(document, upload::copyTo);
      return ResponseEntity.status(CREATED).build();
    }
    boolean existed = Files.exists(document);
    files.write(document, upload::copyTo);
    return ResponseEntity.status(existed ? NO_CONTENT : CREATED).build();
  }

  @GetMapping
  void get(@PathVariable String name, HttpServletResponse response) throws IOException {
    // The length comes from the open file: by name, it could be that of a newer version.
    try (FileChannel document = FileChannel.open(names.resolve(DIRECTORY, name))) {
      response.setContentType(APPLICATION_OCTET_STREAM_VALUE);
      response.setContentLengthLong(document.size());
      Channels.newInputStream(document).transferTo(response.getOutputStream());
    }
  }

  @DeleteMapping
  @ResponseStatus(NO_CONTENT)
  void delete(@PathVariable String name) throws NoSuchFileException {
    if (!files.delete(names.resolve(DIRECTORY, name))) {
      throw new NoSuchFileException(name);
    }
  }
}
