/** The benchmarks of mdt-cluster. Each trial has a PostgreSQL server of its own, on loopback and with its default settings. */
@NullMarked
package io.mdt.jmh.cluster;

import org.jspecify.annotations.NullMarked;
