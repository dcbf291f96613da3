/** File locks that hold among processes, threads and class loaders. Not API. */
@NullMarked
package io.github.atomicwrites.internal.lock;

import org.jspecify.annotations.NullMarked;
