/** What the operating system knows about files: their metadata and their mounts. Not API. */
@NullMarked
package io.github.atomicwrites.internal.host;

import org.jspecify.annotations.NullMarked;
