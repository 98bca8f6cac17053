/** What the executors share. It is not API, and changes without notice. */
@NullMarked
package io.mdt.runtime.internal;

import org.jspecify.annotations.NullMarked;
