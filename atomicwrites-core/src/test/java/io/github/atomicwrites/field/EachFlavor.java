package io.github.atomicwrites.field;

import io.github.atomicwrites.Flavor;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs a test with a native and with a portable writer. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(Flavor.class)
@interface EachFlavor {}
