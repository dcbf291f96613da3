/** The {@code atomicwrites.write} observation, and the means to change its name and tags. */
@NullMarked
package io.github.atomicwrites.spring.observation;

import org.jspecify.annotations.NullMarked;
