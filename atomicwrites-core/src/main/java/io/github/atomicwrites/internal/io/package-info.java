/** Small I/O helpers that know nothing of writes or platforms. Not API. */
@NullMarked
package io.github.atomicwrites.internal.io;

import org.jspecify.annotations.NullMarked;
