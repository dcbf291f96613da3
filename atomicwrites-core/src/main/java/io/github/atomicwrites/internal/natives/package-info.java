/** Thin JNA bindings. Only {@code Natives} may be touched before it has said that they loaded. */
@NullMarked
package io.github.atomicwrites.internal.natives;

import org.jspecify.annotations.NullMarked;
