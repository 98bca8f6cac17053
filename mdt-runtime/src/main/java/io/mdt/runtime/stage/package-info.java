/** Pipelines of stages with bounded queues, on the workers of a keyed executor. */
@NullMarked
package io.mdt.runtime.stage;

import org.jspecify.annotations.NullMarked;
