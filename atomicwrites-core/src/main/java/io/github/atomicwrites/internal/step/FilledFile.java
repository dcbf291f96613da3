package io.github.atomicwrites.internal.step;

import io.github.atomicwrites.internal.fs.FileStatus;

/**
 * What the third step, {@link Fill}, gives: a file with all of its content.
 *
 * @param staged the file and its target
 * @param status its size and identity, but not its time
 * @param datedByCaller whether a callback has set its modification time
 */
public record FilledFile(StagedFile staged, FileStatus status, boolean datedByCaller) {}
