/**
 * The system calls that sync and publish files, behind {@link
 * io.github.atomicwrites.platform.Committer}.
 */
@NullMarked
package io.github.atomicwrites.platform;

import org.jspecify.annotations.NullMarked;
