package io.github.atomicwrites.internal.host;

import io.github.atomicwrites.internal.io.Errno;
import io.github.atomicwrites.internal.natives.Linux;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Copies extended attributes on Linux, where ACLs and security labels are among them. */
public final class LinuxAttributes {
  private static final String ACCESS_ACL = "system.posix_acl_access";
  private static final List<String> ACLS = List.of(ACCESS_ACL, "system.posix_acl_default");
  private static final Set<String> BOUND_TO_CONTENT =
      Set.of("security.capability", "security.ima", "security.evm");

  // A stored ACL is a version and then entries of a tag, permissions and an id.
  private static final int ACL_HEADER_SIZE = 4;
  private static final int ACL_ENTRY_SIZE = 8;
  private static final int ACL_PERMISSIONS_OFFSET = 2;
  private static final byte ACL_GROUP_OBJ = 0x04;
  private static final byte ACL_GROUP = 0x08;
  private static final byte ACL_MASK = 0x10;
  private static final byte ACL_OTHER = 0x20;

  private LinuxAttributes() {}

  /** An ACL that cannot be copied is a failure, since the mode alone could grant more. */
  static void copy(Path original, Path staged, Consumer<String> lost) throws IOException {
    List<String> wanted = names(original);
    List<String> inherited = names(staged);
    for (String name : wanted) {
      if (!ACLS.contains(name) && !BOUND_TO_CONTENT.contains(name)) {
        try {
          byte[] value = Linux.attribute(original, name);
          if (!inherited.contains(name) || !Arrays.equals(value, Linux.attribute(staged, name))) {
            Linux.setAttribute(staged, name, value);
          }
        } catch (IOException e) {
          Refusals.tolerate(e, "extended attribute " + name, lost);
        }
      }
    }
    // Last, because an ACL may take away the write permission that the others need.
    for (String acl : ACLS) {
      if (wanted.contains(acl)) {
        byte[] value = Linux.attribute(original, acl);
        Linux.setAttribute(staged, acl, acl.equals(ACCESS_ACL) ? dormant(value) : value);
      } else if (inherited.contains(acl)) {
        Linux.removeAttribute(staged, acl);
      }
    }
  }

  /** Returns the permissions that no group entry of the file's ACL, if it has one, withholds. */
  public static int grantedToEveryGroup(Path file) throws IOException {
    int granted = 07;
    byte[] acl = names(file).contains(ACCESS_ACL) ? Linux.attribute(file, ACCESS_ACL) : new byte[0];
    for (int entry = ACL_HEADER_SIZE; entry < acl.length; entry += ACL_ENTRY_SIZE) {
      if (acl[entry] == ACL_GROUP_OBJ || acl[entry] == ACL_GROUP) {
        granted &= acl[entry + ACL_PERMISSIONS_OFFSET];
      }
    }
    return granted;
  }

  /** Clears the entries that mirror the mode, so that no one gains access before it is set. */
  private static byte[] dormant(byte[] acl) {
    for (int entry = ACL_HEADER_SIZE; entry < acl.length; entry += ACL_ENTRY_SIZE) {
      if (acl[entry] == ACL_MASK || acl[entry] == ACL_OTHER) {
        acl[entry + ACL_PERMISSIONS_OFFSET] = 0;
      }
    }
    return acl;
  }

  private static List<String> names(Path file) throws IOException {
    try {
      return Linux.attributeNames(file);
    } catch (IOException e) {
      if (Errno.of(e).meansUnsupported()) {
        return List.of();
      }
      throw e;
    }
  }
}
