package io.github.atomicwrites.operations;

import static io.github.atomicwrites.operations.Disk.leftoversIn;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.atomicwrites.AtomicWriter;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Charsets, byte-order marks and line ends in {@code updateString}. */
class UpdateTextTest {
  private static final HexFormat HEX = HexFormat.of();

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 61, 6162",
    "UTF-8, efbbbf61, efbbbf6162",
    "ISO-8859-1, 61, 6162",
    "UTF-16, feff0061, feff00610062",
    "UTF-16, fffe6100, fffe61006200",
    "UTF-16, 0061, 00610062",
    "UTF-16LE, fffe6100, fffe61006200",
    "UTF-16LE, 6100, 61006200",
    "UTF-16BE, feff0061, feff00610062",
    "x-UTF-16LE-BOM, 6100, 61006200",
    "x-UTF-16LE-BOM, feff0061, feff00610062",
    "UTF-32, 00000061, 0000006100000062",
    "UTF-32, fffe000061000000, fffe00006100000062000000",
    "UTF-32BE, 0000feff00000061, 0000feff0000006100000062",
    "X-UTF-32LE-BOM, 61000000, 6100000062000000",
  })
  void markIsHiddenAndComesBackAsItWas(Charset charset, String before, String after)
      throws IOException {
    Path file = fileOf(before);
    writer(charset)
        .updateString(
            file,
            current -> {
              assertThat(current).contains("a");
              return "ab";
            });
    assertThat(HEX.formatHex(Files.readAllBytes(file))).isEqualTo(after);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "\uFEFF",
        "\uFEFF\uFEFFa",
        "a\r\nb\nc\rd",
        "a\r\n",
        "\n\n",
        "\0\uD83D\uDE00\uFFFD"
      })
  void unchangedTextIsUnchangedBytes(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      byte[] bytes = text.getBytes(Charset.forName(charset));
      Path file = Files.write(directory.resolve("file"), bytes);
      writer(Charset.forName(charset)).updateString(file, Optional::orElseThrow);
      assertThat(file).hasBinaryContent(bytes);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "ISO-8859-1"})
  void newFileIsWhatWriteStringMakes(Charset charset) throws IOException {
    writer(charset).updateString(directory.resolve("updated"), current -> "\u00e9");
    writer(charset).writeString(directory.resolve("written"), "\u00e9");
    assertThat(directory.resolve("updated")).hasSameBinaryContentAs(directory.resolve("written"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 61e962, 1",
    "UTF-8, efbbbf61e282, 4",
    "UTF-8, fffe6100, 0",
    "US-ASCII, 616280, 2",
    "UTF-16, feff006100, 4",
    "windows-1252, 81, 0"
  })
  void undecodableFileIsAnErrorNamingTheCharset(Charset charset, String content, int offset)
      throws IOException {
    Path file = fileOf(content);
    assertThatThrownBy(() -> writer(charset).updateString(file, current -> "replaced"))
        .isInstanceOf(CharacterCodingException.class)
        .hasMessageContainingAll(file.toString(), charset.name(), "at byte " + offset);
    assertThat(file).hasBinaryContent(HEX.parseHex(content));
    assertThat(leftoversIn(directory)).isEmpty();
  }

  @Test
  void unencodableTextIsAnErrorNamingTheCharacter() throws IOException {
    Path file = fileOf("61");
    assertThatThrownBy(() -> writer(ISO_8859_1).updateString(file, current -> "ab\uD83D\uDE00"))
        .isInstanceOf(CharacterCodingException.class)
        .hasMessageContainingAll("ISO-8859-1", "U+1F600");
    assertThatThrownBy(() -> writer(UTF_8).updateString(file, current -> "ab\uD83D"))
        .isInstanceOf(CharacterCodingException.class)
        .hasMessageContainingAll("UTF-8", "U+D83D");
    assertThat(file).hasContent("a");
  }

  private Path fileOf(String hex) throws IOException {
    return Files.write(directory.resolve("file"), HEX.parseHex(hex));
  }

  private static AtomicWriter writer(Charset charset) {
    return AtomicWriter.builder().charset(charset).build();
  }
}
