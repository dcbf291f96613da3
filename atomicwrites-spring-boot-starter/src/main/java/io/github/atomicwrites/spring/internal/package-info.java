/** Background probes, sweeps and meters. Nothing here is API: any release may change it. */
@NullMarked
package io.github.atomicwrites.spring.internal;

import org.jspecify.annotations.NullMarked;
