/** Auto-configuration from the {@code atomicwrites} properties. */
@NullMarked
package io.github.atomicwrites.spring.autoconfigure;

import org.jspecify.annotations.NullMarked;
