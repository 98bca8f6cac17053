/** Replicas on Apache Ratis that apply the log on several cores. Start at {@link io.mdt.ratis.ParallelStateMachine}. */
@NullMarked
package io.mdt.ratis;

import org.jspecify.annotations.NullMarked;
