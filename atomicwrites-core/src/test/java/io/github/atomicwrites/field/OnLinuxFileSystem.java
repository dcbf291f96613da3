package io.github.atomicwrites.field;

import static io.github.atomicwrites.field.Disk.acl;
import static io.github.atomicwrites.field.Disk.attributes;
import static io.github.atomicwrites.field.Disk.chmod;
import static io.github.atomicwrites.field.Disk.chown;
import static io.github.atomicwrites.field.Disk.names;
import static io.github.atomicwrites.field.Disk.old;
import static io.github.atomicwrites.field.Disk.permissions;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.atomicwrites.AtomicWriter;
import io.github.atomicwrites.Flavor;
import io.github.atomicwrites.testing.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Adds what holds where there are ACLs, extended attributes and unnamed files. */
abstract class OnLinuxFileSystem extends OnFileSystem {
  /** A label as SELinux stores it. Where no policy is loaded, it is an attribute like any other. */
  private static final String LABEL = "system_u:object_r:etc_t:s0";

  @Test
  void attributesAclAndLabelAreKeptButNotWhatWasBoundToTheOldContent() throws IOException {
    Path target = chmod(chown(old(directory.resolve("file")), Child.USER, Child.TEAM), "600");
    Shell.run("setfattr", "-n", "user.origin", "-v", "0x00ff00", target);
    Shell.run("setfattr", "-n", "user.empty", target);
    Shell.run("setfattr", "-n", "trusted.mark", "-v", "1", target);
    Shell.run("setfattr", "-n", "security.selinux", "-v", LABEL, target);
    Shell.run("setfacl", "-m", "u:60003:rw,g:60004:r", target);
    List<String> attributes = attributes(target);
    String acl = acl(target);
    Shell.run("setcap", "cap_net_bind_service+p", target);
    Shell.run("setfattr", "-n", "security.ima", "-v", "0x0404" + "00".repeat(32), target);

    for (Path tempDir : List.of(Path.of(""), Path.of(".staging"))) {
      for (Route route : Route.values()) {
        route.write(AtomicWriter.builder().tempDir(tempDir).build(), target, "new");

        assertThat(attributes(target)).isEqualTo(attributes);
      }
    }
    assertThat(acl(target)).isEqualTo(acl);
  }

  @Test
  void thePortableWriterKeepsUserAttributes() throws IOException {
    Path target = old(directory.resolve("file"));
    Shell.run("setfattr", "-n", "user.origin", "-v", "0x00ff00", target);

    Flavor.PORTABLE.writer().writeString(target, "new");

    assertThat(attributes(target)).containsExactly("user.origin=0x00ff00");
  }

  @Test
  void aReplacedFileGainsNothingFromADefaultAcl() throws IOException {
    Path target = chmod(old(directory.resolve("file")), "640");
    String acl = acl(target);
    Shell.run("setfacl", "-d", "-m", "u:60003:rw", directory);

    for (Route route : Route.values()) {
      route.write(AtomicWriter.create(), target, "new");

      assertThat(acl(target)).isEqualTo(acl);
    }
  }

  @Test
  void aFileThatDiffersFromAPlainOneInAnAttributeAloneKeepsIt() throws IOException {
    Path target = old(directory.resolve("file"));
    Shell.run("setfattr", "-n", "user.origin", "-v", "0x01", target);

    AtomicWriter.create().writeString(target, "new");

    assertThat(attributes(target)).containsExactly("user.origin=0x01");
  }

  @Test
  void permissionsSetTheMaskOfAKeptAclAsChmodDoes() throws IOException {
    Path target = old(directory.resolve("file"));
    Path model = old(directory.resolve("model"));
    Shell.run("setfacl", "-m", "u:60003:rw", target, model);

    AtomicWriter.builder().permissions(permissions("rw-r-----")).build().writeString(target, "new");

    assertThat(acl(target)).isEqualTo(acl(chmod(model, "640")));
  }

  @Test
  void aNewFileInheritsFromItsOwnDirectoryWhereverItIsStaged() throws IOException {
    Path shared =
        chmod(chown(Files.createDirectory(directory.resolve("shared")), 0, Child.TEAM), "2770");
    Shell.run("setfacl", "-d", "-m", "u:60003:rw,o::-", shared);
    Path bare = Files.createDirectory(directory.resolve("bare"));

    for (Path parent : List.of(shared, bare)) {
      String plain = acl(old(parent.resolve("plain")));
      for (Path tempDir : List.of(Path.of(""), shared, bare)) {
        for (Route route : List.of(Route.BYTES, Route.FILE, Route.BATCH)) {
          Path target = parent.resolve("file");
          route.write(AtomicWriter.builder().tempDir(tempDir).build(), target, "new");

          assertThat(acl(target)).as("%s in %s by %s", parent, tempDir, route).isEqualTo(plain);
          Files.delete(target);
        }
      }
    }
  }

  @Test
  void aStreamThatIsKilledHalfwayLeavesNothing() throws IOException {
    Path target = old(directory.resolve("file"));

    try (Child child = Child.start()) {
      child.run(
          () ->
              Child.hold(AtomicWriter.create().open(target))
                  .outputStream()
                  .write(new byte[8 << 20]));
      child.kill();
    }

    assertThat(names(directory)).containsExactly("file");
    assertThat(target).hasContent("old");
  }
}
