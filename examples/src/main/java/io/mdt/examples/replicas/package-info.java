/** A sharded key-value store on three replicas, each of which applies the log on several cores. */
@NullMarked
package io.mdt.examples.replicas;

import org.jspecify.annotations.NullMarked;
