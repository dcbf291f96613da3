package io.github.atomicwrites;

import static io.github.atomicwrites.Arguments.required;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Turns a change of text into a change of bytes that keeps the byte-order mark and byte order. */
final class TextChange implements IoBiConsumer<Optional<InputStream>, OutputStream> {
  private final Path target;
  private final Charset configured;
  private final IoFunction<Optional<String>, String> change;

  /** Whether a file has a mark, and the charset that codes what follows it. */
  private record Form(boolean marked, Charset charset) {
    byte[] mark() {
      return marked ? "\uFEFF".getBytes(charset) : new byte[0];
    }
  }

  TextChange(Path target, Charset configured, IoFunction<Optional<String>, String> change) {
    this.target = target;
    this.configured = configured;
    this.change = change;
  }

  @Override
  public void accept(Optional<InputStream> current, OutputStream next) throws IOException {
    byte[] bytes = current.isPresent() ? current.get().readAllBytes() : new byte[0];
    Form form = formOf(bytes);
    Optional<String> before =
        current.isPresent() ? Optional.of(decode(bytes, form)) : Optional.empty();
    CharBuffer after = CharBuffer.wrap(required(change.apply(before), "the updated text"));
    ByteBuffer encoded;
    try {
      encoded = form.charset().newEncoder().encode(after);
    } catch (CharacterCodingException e) {
      throw TextException.unencodable(target, configured, Character.codePointAt(after, 0));
    }
    next.write(form.mark());
    next.write(encoded.array(), encoded.arrayOffset(), encoded.limit());
  }

  private String decode(byte[] bytes, Form form) throws TextException {
    ByteBuffer content = ByteBuffer.wrap(bytes).position(form.mark().length);
    try {
      return form.charset().newDecoder().decode(content).toString();
    } catch (CharacterCodingException e) {
      throw TextException.undecodable(target, configured, content.position());
    }
  }

  private Form formOf(byte[] bytes) {
    List<Charset> orders = byteOrders();
    for (Charset order : orders) {
      Form marked = new Form(true, order);
      byte[] mark = marked.mark();
      if (Arrays.equals(mark, 0, mark.length, bytes, 0, Math.min(mark.length, bytes.length))) {
        return marked;
      }
    }
    return new Form(false, orders.isEmpty() || bytes.length == 0 ? configured : orders.get(0));
  }

  /** Returns the Unicode forms that the charset reads, with its default first. */
  private List<Charset> byteOrders() {
    List<String> names =
        switch (configured.name()) {
          case "UTF-8", "UTF-16BE", "UTF-16LE", "UTF-32BE", "UTF-32LE" ->
              List.of(configured.name());
          case "UTF-16" -> List.of("UTF-16BE", "UTF-16LE");
          case "x-UTF-16LE-BOM" -> List.of("UTF-16LE", "UTF-16BE");
          case "UTF-32", "X-UTF-32BE-BOM" -> List.of("UTF-32BE", "UTF-32LE");
          case "X-UTF-32LE-BOM" -> List.of("UTF-32LE", "UTF-32BE");
          default -> List.of();
        };
    return names.stream().map(Charset::forName).toList();
  }
}
