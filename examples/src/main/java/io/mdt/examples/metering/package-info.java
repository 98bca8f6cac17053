/** Meters API calls by tenant under a daily quota, in several processes. */
@NullMarked
package io.mdt.examples.metering;

import org.jspecify.annotations.NullMarked;
